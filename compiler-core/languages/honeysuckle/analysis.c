#include "compiler-core/languages/honeysuckle/analysis.h"

#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/confirm.h"
#include "compiler-core/languages/honeysuckle/design/design.h"
#include "compiler-core/languages/honeysuckle/honeysuckle.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"
#include "compiler-core/languages/honeysuckle/syntax/format.h"
#include "compiler-core/languages/honeysuckle/syntax/lookalike.h"
#include "compiler-core/languages/honeysuckle/verdict.h"

static void conclude(HsAnalysis *analysis) {
  hs_confirm_suspicions(analysis);
  hs_settle_verdict(analysis);
  if (analysis->request.strict && !analysis->entry->broken)
    hs_format_check(analysis->entry->source, &analysis->diagnostics);
  hs_lookalike_explain_joins(&analysis->diagnostics);
  hs_diagnostics_sort(&analysis->diagnostics);
  analysis->result.diagnostics = analysis->diagnostics;
  analysis->result.verdict = analysis->verdict;
}

HsAnalysis *hs_analyse(const HsRequest *request, GCancellable *cancellable, GError **error) {
  void (*const stages[])(HsAnalysis *) = {hs_check, hs_design_build, hs_refine, hs_design_verify,
                                          conclude};
  g_autoptr(HsAnalysis) analysis = hs_analysis_new(&hs_honeysuckle, request, error);
  if (!analysis)
    return NULL;
  analysis->cancellable = cancellable;
  for (guint i = 0; i < G_N_ELEMENTS(stages) && !hs_analysis_cancelled(analysis); i++)
    stages[i](analysis);
  analysis->cancellable = NULL;
  if (g_cancellable_set_error_if_cancelled(cancellable, error))
    return NULL;
  return g_steal_pointer(&analysis);
}
