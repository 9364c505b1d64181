/* Evaluation for the user, and what a value depends on. */
#pragma once

#include "compiler-core/languages/evaluation.h"
#include "compiler-core/languages/honeysuckle/check/check.h"

/* This adds to the analysis, so only its sole owner may call it. */
HsAnswer *hs_evaluate(HsAnalysis *analysis, const HsQuestion *question, GCancellable *cancellable);

/* A row of a tree, in the order in which it is read. */
typedef struct {
  const HsSymbol *symbol; /* A value, or a variable. */
  guint depth;
  gboolean repeated; /* What it depends on is listed further up. */
} HsDependency;

/* The values and objects that an expression depends on, and what those depend on, as
 * HsDependency; or NULL, with the reason in `problems`. For the sole owner of the analysis. */
GArray *hs_dependencies(HsAnalysis *analysis, const HsQuestion *question, HsDiagnostics *problems);
