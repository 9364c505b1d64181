/* The list of errors and warnings, each with its fixes and the notes that explain it.
 *
 * Signals, whose arguments belong to the analysis on show:
 *   "reveal" (const HsSpan *span)
 *   "fix" (const HsFix *fix)
 *   "isolate" (const HsSpan *span)  show in the diagram the breach that is reported there
 *   "explain" (const char *code) */
#pragma once

#include <adwaita.h>

#include "compiler-core/languages/language.h"

#define HS_TYPE_PROBLEMS (hs_problems_get_type())
G_DECLARE_FINAL_TYPE(HsProblems, hs_problems, HS, PROBLEMS, AdwBin)

/* Keeps a reference to `analysis`, which may be NULL. */
void hs_problems_show(HsProblems *self, HsResult *analysis);

/* Shows the notes of a diagnostic of the analysis on show, and brings it into view. */
void hs_problems_open(HsProblems *self, const HsDiagnostic *diagnostic);

/* "Line 12" in the entry file, else "Stock.hpl:12". Free it. */
char *hs_describe_place(const HsResult *analysis, HsSpan span);

/* The design rule that a diagnostic says is broken, or may be; or 0. */
guint hs_rule_concerned(const HsDiagnostic *diagnostic);
