#include "compiler-core/languages/honeysuckle/analysis.h"

#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/design/design.h"
#include "compiler-core/languages/honeysuckle/honeysuckle.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"
#include "compiler-core/languages/honeysuckle/syntax/format.h"
#include "compiler-core/languages/honeysuckle/syntax/lookalike.h"

static void conclude(HsAnalysis *analysis) {
  if (analysis->diagnostics.errors > 0 && analysis->verdict != HS_VERDICT_BREACH)
    analysis->verdict = HS_VERDICT_UNKNOWN;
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

static void run_in_thread(GTask *task, gpointer source G_GNUC_UNUSED, gpointer request,
                          GCancellable *cancellable) {
  GError *error = NULL;
  HsAnalysis *analysis = hs_analyse(request, cancellable, &error);
  if (analysis)
    g_task_return_pointer(task, analysis, (GDestroyNotify)hs_analysis_unref);
  else
    g_task_return_error(task, error);
}

void hs_analyse_async(const HsRequest *request, GCancellable *cancellable,
                      GAsyncReadyCallback callback, gpointer user_data) {
  g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, user_data);
  HsArena *arena = hs_arena_new();
  HsRequest copy = hs_request_copy(request, arena);
  g_object_set_data_full(G_OBJECT(task), "arena", arena, (GDestroyNotify)hs_arena_free);
  g_task_set_task_data(task, hs_arena_copy(arena, &copy, sizeof copy), NULL);
  g_task_run_in_thread(task, run_in_thread);
}

HsAnalysis *hs_analyse_finish(GAsyncResult *result, GError **error) {
  return g_task_propagate_pointer(G_TASK(result), error);
}
