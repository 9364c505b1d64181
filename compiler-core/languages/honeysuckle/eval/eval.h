/* Evaluation for the user, and what a value depends on. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"

typedef enum {
  HS_ANSWER_VALUE,
  HS_ANSWER_REFUSED, /* The expression, or the program, has errors; or it needs an object. */
  HS_ANSWER_FAULT,
  HS_ANSWER_STOPPED,
} HsAnswerKind;

typedef struct {
  HsAnswerKind kind;
  char *value;            /* As it would be written in a program; NULL if there is none. */
  const char *class_name; /* Likewise. */
  GPtrArray *steps;       /* char *: each prior evaluation, inset by its depth, in verbose mode. */
  HsDiagnostics problems; /* In the arena of the analysis. */
} HsAnswer;

typedef struct {
  const char *expression;
  guint32 offset; /* The names in sight at this place in the entry file may be used. */
  gboolean verbose;
  gsize longest; /* About how many characters of the value to give; 0 for all. */
} HsQuestion;

/* This adds to the analysis, so only its sole owner may call it. */
HsAnswer *hs_evaluate(HsAnalysis *analysis, const HsQuestion *question, GCancellable *cancellable);
void hs_answer_free(HsAnswer *answer);

/* A row of a tree, in the order in which it is read. */
typedef struct {
  const HsSymbol *symbol; /* A value, or a variable. */
  guint depth;
  gboolean repeated; /* What it depends on is listed further up. */
} HsDependency;

/* The values and objects that an expression depends on, and what those depend on, as
 * HsDependency; or NULL, with the reason in `problems`. For the sole owner of the analysis. */
GArray *hs_dependencies(HsAnalysis *analysis, const HsQuestion *question, HsDiagnostics *problems);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsAnswer, hs_answer_free)
