/* Noticing that the disk is not as an analysis found it. The disk is asked, and not watched: that
 * also works for a folder that is not there yet, a link that is redirected, and a network drive. */
#include "compiler-core/workspace/open-file.h"

gboolean hs_open_file_check_disk(HsOpenFile *file, HsComparison comparison) {
  if (!file->fresh || hs_result_holds(file->result, comparison))
    return FALSE;
  hs_open_file_outdate(file);
  return TRUE;
}

void hs_open_file_distrust(HsOpenFile *file, const HsResult *stale) {
  if (file->fresh && file->result == stale)
    hs_open_file_outdate(file);
}

/* Leaves only the results that are stale. */
static void compare_in_thread(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                              G_GNUC_UNUSED GCancellable *cancellable) {
  g_autoptr(GPtrArray) results = data;
  for (guint i = results->len; i-- > 0;)
    if (hs_result_holds(results->pdata[i], HS_COMPARE_STATUS))
      g_ptr_array_remove_index_fast(results, i);
  g_task_return_pointer(task, g_steal_pointer(&results), (GDestroyNotify)g_ptr_array_unref);
}

/* If the task was cancelled, the workspace is gone. */
static void on_compared(G_GNUC_UNUSED GObject *source, GAsyncResult *outcome, gpointer data) {
  g_autoptr(GPtrArray) stale = g_task_propagate_pointer(G_TASK(outcome), NULL);
  if (!stale)
    return;
  HsWorkspace *self = data;
  HsOpenFile *file;
  for (guint i = 0; (file = hs_workspace_file_at(self, i)); i++)
    if (file->fresh && g_ptr_array_find(stale, file->result, NULL))
      hs_open_file_outdate(file);
  hs_workspace_watch_disk(self);
}

static gboolean on_comparison_due(gpointer data) {
  HsWorkspace *self = data;
  GPtrArray *results = g_ptr_array_new_with_free_func((GDestroyNotify)hs_result_unref);
  const HsOpenFile *file;
  for (guint i = 0; (file = hs_workspace_file_at(self, i)); i++)
    if (file->fresh)
      g_ptr_array_add(results, hs_result_ref(file->result));
  g_autoptr(GTask) task = g_task_new(NULL, self->lifetime, on_compared, self);
  g_task_set_task_data(task, results, NULL);
  g_task_run_in_thread(task, compare_in_thread);
  self->watch_timer = 0;
  return G_SOURCE_REMOVE;
}

void hs_workspace_watch_disk(HsWorkspace *self) {
  self->watch_timer = g_timeout_add_seconds(HS_WATCH_SECONDS, on_comparison_due, self);
}
