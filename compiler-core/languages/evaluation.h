/* Evaluating the expressions that a user types, in any language. */
#pragma once

#include "compiler-core/languages/result.h"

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
  HsDiagnostics problems; /* Valid as long as the evaluation. */
} HsAnswer;

typedef struct {
  const char *expression;
  guint32 offset; /* The names in sight at this place in the entry file may be used. */
  gboolean verbose;
  gsize longest; /* About how many characters of the value to give; 0 for all. */
} HsQuestion;

/* A row of a tree, in the order in which it is read. */
typedef struct {
  char *description;
  guint depth;
  gboolean repeated; /* What it depends on is listed further up. */
} HsDependencyRow;

/* A series of questions about one program. Each may add to what the language knows, so an
 * evaluation has an analysis of its own, and is used by one thread at a time. */
typedef struct HsEvaluation {
  HsResult *program; /* Read its diagnostics and sources, but do not share it. */
  HsAnswer *(*evaluate)(struct HsEvaluation *self, const HsQuestion *question,
                        GCancellable *cancellable);
  /* May be NULL. The HsDependencyRows of what an expression depends on; or NULL, with the reason
   * in `problems`. */
  GArray *(*dependencies)(struct HsEvaluation *self, const HsQuestion *question,
                          HsDiagnostics *problems);
} HsEvaluation;

void hs_answer_free(HsAnswer *answer);
/* Frees the evaluation with g_free(), and its program, whose arena may hold any further state. */
void hs_evaluation_free(HsEvaluation *evaluation);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsAnswer, hs_answer_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsEvaluation, hs_evaluation_free)
