/* When an open file is analysed, and who hears of the result. */
#include "compiler-core/workspace/open-file.h"

/* An analysis waits for a pause in typing, which is longer for a file that takes longer. */
enum { MIN_PAUSE_MILLISECONDS = 60, MAX_PAUSE_MILLISECONDS = 700 };

/* A background analysis. If it has been cancelled, its file may be gone. */
typedef struct {
  HsOpenFile *file;
  GCancellable *cancellable;
  gint64 started;
} Job;

static void answer_waiters(HsOpenFile *file, gboolean answer) {
  GQueue waiters = file->waiters;
  g_queue_init(&file->waiters);
  for (GTask *task; (task = g_queue_pop_head(&waiters)); g_object_unref(task))
    g_task_return_boolean(task, answer);
}

static void stop(HsOpenFile *file) {
  g_clear_handle_id(&file->timer, g_source_remove);
  g_cancellable_cancel(file->running);
  g_clear_object(&file->running);
}

void hs_open_file_abandon(HsOpenFile *file) {
  stop(file);
  answer_waiters(file, FALSE);
}

static void keep(HsOpenFile *file, HsResult *result) {
  stop(file);
  g_clear_pointer(&file->result, hs_result_unref);
  file->result = hs_result_ref(result);
  file->fresh = TRUE;
  if (file->owner.analysed)
    file->owner.analysed(file->data, result);
  answer_waiters(file, TRUE);
}

static void on_analysed(G_GNUC_UNUSED GObject *source, GAsyncResult *outcome, gpointer data) {
  g_autofree Job *job = data;
  g_autoptr(GCancellable) cancellable = job->cancellable;
  g_autoptr(HsResult) result = hs_analyse_finish(outcome, NULL);
  if (g_cancellable_is_cancelled(cancellable))
    return;
  gint64 taken = (g_get_monotonic_time() - job->started) / G_TIME_SPAN_MILLISECOND;
  job->file->pause = MIN(taken, MAX_PAUSE_MILLISECONDS);
  if (result)
    keep(job->file, result);
  else
    hs_open_file_abandon(job->file);
}

static void start(HsOpenFile *file) {
  stop(file);
  file->running = g_cancellable_new();
  Job *job = g_new(Job, 1);
  *job = (Job){file, g_object_ref(file->running), g_get_monotonic_time()};
  hs_analyse_async(hs_open_file_freeze(file), file->running, on_analysed, job);
}

static gboolean on_pause(gpointer data) {
  HsOpenFile *file = data;
  file->timer = 0;
  start(file);
  return G_SOURCE_REMOVE;
}

static gboolean works_in_background(const HsOpenFile *file) {
  return file->owner.analysed || file->waiters.length > 0;
}

void hs_open_file_outdate(HsOpenFile *file) {
  stop(file);
  file->fresh = FALSE;
  if (works_in_background(file))
    file->timer = g_timeout_add(MAX(file->pause, MIN_PAUSE_MILLISECONDS), on_pause, file);
  if (file->owner.analysed)
    file->owner.analysed(file->data, NULL);
}

void hs_open_file_refresh(HsOpenFile *file) {
  file->fresh = FALSE;
  if (works_in_background(file))
    start(file);
}

void hs_open_file_hurry(HsOpenFile *file) {
  if (!file->fresh && !file->running)
    start(file);
}

void hs_open_file_wait_async(HsOpenFile *file, gpointer source_object, GAsyncReadyCallback callback,
                             gpointer data) {
  g_queue_push_tail(&file->waiters, g_task_new(source_object, NULL, callback, data));
  if (file->fresh)
    answer_waiters(file, TRUE);
  else
    hs_open_file_hurry(file);
}

gboolean hs_open_file_wait_finish(GAsyncResult *result) {
  return g_task_propagate_boolean(G_TASK(result), NULL);
}

HsResult *hs_open_file_analyse(HsOpenFile *file, GCancellable *cancellable, GError **error) {
  if (file->fresh)
    return hs_result_ref(file->result);
  g_autoptr(HsFrozenRequest) frozen = hs_open_file_freeze(file);
  HsResult *result = frozen->language->analyse(&frozen->request, cancellable, error);
  if (result)
    keep(file, result);
  return result;
}
