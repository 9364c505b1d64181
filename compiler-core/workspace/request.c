#include "compiler-core/workspace/request.h"

#include "compiler-core/languages/registry.h"

HsFrozenRequest *hs_request_freeze(const HsRequest *request) {
  HsArena *arena = hs_arena_new();
  HsFrozenRequest frozen = {hs_language_for_path(request->path), hs_request_copy(request, arena),
                            arena};
  return hs_arena_copy(arena, &frozen, sizeof frozen);
}

void hs_frozen_request_free(HsFrozenRequest *frozen) {
  hs_arena_free(frozen->arena);
}

static void analyse_in_thread(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                              GCancellable *cancellable) {
  g_autoptr(HsFrozenRequest) frozen = data;
  GError *error = NULL;
  HsResult *result = frozen->language->analyse(&frozen->request, cancellable, &error);
  if (result)
    g_task_return_pointer(task, result, (GDestroyNotify)hs_result_unref);
  else
    g_task_return_error(task, error);
}

void hs_analyse_async(HsFrozenRequest *frozen, GCancellable *cancellable,
                      GAsyncReadyCallback callback, gpointer data) {
  g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
  g_task_set_task_data(task, frozen, NULL);
  g_task_run_in_thread(task, analyse_in_thread);
}

HsResult *hs_analyse_finish(GAsyncResult *result, GError **error) {
  return g_task_propagate_pointer(G_TASK(result), error);
}
