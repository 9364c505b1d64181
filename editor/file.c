/* Everything that touches the disk is a job, run on a worker thread. A file's jobs run one at a
 * time and in order, and each takes what it needs from the document only as it starts. So a check
 * of the disk never mistakes a save in progress for another program's change. */
#include "editor/file.h"

#include "compiler-core/base/path.h"
#include "editor/folds.h"
#include "editor/state.h"

#include <glib/gi18n-lib.h>

enum { KEEP_DELAY_MS = 1000, CHECK_DELAY_MS = 150 };

struct _HsFile {
  GObject parent_instance;
  HsDocument *document;
  GFile *location;
  char *digest; /* of what was loaded or saved; NULL if there was no file */
  HsDiskState disk_state;
  GFileMonitor *monitor;
  HsDraft *draft;
  GQueue jobs; /* GTask; the first is running */
  guint keep_timer, check_timer;
  gboolean draft_failed, closed;
};

G_DEFINE_FINAL_TYPE(HsFile, hs_file, G_TYPE_OBJECT)

enum { DISK_CHANGED, RELOADED, DRAFT_FAILED, SIGNAL_COUNT };
static guint signals[SIGNAL_COUNT];

typedef struct Job Job;

typedef struct {
  void (*start)(HsFile *self, Job *job);
  void (*run)(Job *job); /* on the worker */
  void (*finish)(HsFile *self, Job *job);
} JobKind;

struct Job {
  const JobKind *kind;
  GFile *location;
  gboolean overwrite;
  guint64 state;
  HsWork *work;
  GError *error;
};

static void free_job(gpointer data) {
  Job *job = data;
  g_clear_object(&job->location);
  g_clear_pointer(&job->work, hs_work_free);
  g_clear_error(&job->error);
  g_free(job);
}

static void run_job(GTask *task, G_GNUC_UNUSED gpointer self, gpointer data,
                    G_GNUC_UNUSED GCancellable *cancellable) {
  Job *job = data;
  job->kind->run(job);
  g_task_return_boolean(task, TRUE);
}

static void start_job(HsFile *self);

static void on_job_done(G_GNUC_UNUSED GObject *source, G_GNUC_UNUSED GAsyncResult *result,
                        gpointer data) {
  HsFile *self = data;
  g_autoptr(GTask) task = g_queue_peek_head(&self->jobs);
  Job *job = g_task_get_task_data(task);
  job->kind->finish(self, job);
  g_queue_pop_head(&self->jobs);
  if (self->jobs.length > 0)
    start_job(self);
  if (job->error)
    g_task_return_error(task, g_steal_pointer(&job->error));
  else
    g_task_return_boolean(task, TRUE);
}

/* The worker's task holds no object, so none can be finalized off the main thread. */
static void start_job(HsFile *self) {
  Job *job = g_task_get_task_data(g_queue_peek_head(&self->jobs));
  g_autoptr(GTask) worker = g_task_new(NULL, NULL, on_job_done, self);
  if (!job->location && self->location)
    job->location = g_object_ref(self->location);
  if (job->kind->start)
    job->kind->start(self, job);
  g_task_set_task_data(worker, job, NULL);
  g_task_run_in_thread(worker, run_job);
}

static void add_job(HsFile *self, Job job, GAsyncReadyCallback callback, gpointer data) {
  GTask *task = g_task_new(self, NULL, callback, data);
  job.work = g_new0(HsWork, 1);
  g_task_set_task_data(task, g_memdup2(&job, sizeof job), free_job);
  g_queue_push_tail(&self->jobs, task);
  if (self->jobs.length == 1)
    start_job(self);
}

static const char *get_path(Job *job) {
  const char *path = job->location ? g_file_peek_path(job->location) : NULL;
  if (!path)
    g_set_error_literal(&job->error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                        _("Only files on this computer, or on a mounted drive, can be used."));
  return path;
}

static void set_disk_state(HsFile *self, HsDiskState state) {
  if (self->disk_state == state)
    return;
  self->disk_state = state;
  g_signal_emit(self, signals[DISK_CHANGED], 0);
}

static void discard_draft(HsFile *self) {
  if (self->draft)
    hs_draft_discard(self->draft);
  g_clear_pointer(&self->draft, hs_draft_unref);
}

/* Keeping the draft and the fold state. */

static void start_keep(HsFile *self, Job *job) {
  if (self->closed)
    return;
  job->work->uri = self->location ? g_file_get_uri(self->location) : NULL;
  job->work->closed = hs_folds_list_closed(self->document);
  if (!hs_document_is_modified(self->document)) {
    discard_draft(self);
    return;
  }
  self->draft = self->draft ? self->draft : hs_draft_new();
  job->work->draft = hs_draft_ref(self->draft);
  job->work->digest = g_strdup(self->digest);
  job->work->content = hs_document_dup_content(self->document);
}

static void run_keep(Job *job) {
  if (job->work->draft)
    hs_draft_write(job->work, &job->error);
  else if (job->work->uri)
    hs_fold_state_write(job->work->uri, job->work->closed);
}

static void finish_keep(HsFile *self, Job *job) {
  if (job->error && !self->draft_failed) {
    g_autofree char *sentence = g_strdup_printf(
        _("Unsaved work cannot be kept safe from a crash: %s."), job->error->message);
    g_signal_emit(self, signals[DRAFT_FAILED], 0, sentence);
  }
  self->draft_failed = job->error != NULL;
}

static gboolean on_keep_due(gpointer data) {
  static const JobKind KEEP = {start_keep, run_keep, finish_keep};
  HsFile *self = data;
  self->keep_timer = 0;
  add_job(self, (Job){.kind = &KEEP}, NULL, NULL);
  return G_SOURCE_REMOVE;
}

static void keep_soon(HsFile *self) {
  if (!self->keep_timer && !self->closed)
    self->keep_timer = g_timeout_add(KEEP_DELAY_MS, on_keep_due, self);
}

/* Reading. */

static void run_read(Job *job) {
  const char *path = get_path(job);
  if (path)
    job->work->content = hs_disk_read(path, &job->work->digest, &job->error);
}

static void take_digest(HsFile *self, Job *job) {
  g_free(self->digest);
  self->digest = g_steal_pointer(&job->work->digest);
  set_disk_state(self, HS_DISK_SAME);
}

static void finish_reload(HsFile *self, Job *job) {
  if (job->error)
    return;
  hs_document_set_content(self->document, job->work->content);
  hs_document_set_saved(self->document, hs_document_take_state(self->document));
  take_digest(self, job);
}

static void finish_check(HsFile *self, Job *job) {
  if (self->closed)
    return;
  if (g_error_matches(job->error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND)) {
    set_disk_state(self, self->digest ? HS_DISK_GONE : HS_DISK_SAME);
  } else if (!job->error && g_strcmp0(job->work->digest, self->digest) == 0) {
    set_disk_state(self, HS_DISK_SAME);
  } else if (job->error || hs_document_is_modified(self->document)) {
    set_disk_state(self, HS_DISK_CHANGED);
  } else {
    finish_reload(self, job);
    g_signal_emit(self, signals[RELOADED], 0);
  }
}

static const JobKind CHECK = {NULL, run_read, finish_check};

static gboolean on_check_due(gpointer data) {
  HsFile *self = data;
  self->check_timer = 0;
  add_job(self, (Job){.kind = &CHECK}, NULL, NULL);
  return G_SOURCE_REMOVE;
}

/* Waits for the other program to fall quiet. */
static void check_soon(HsFile *self) {
  g_clear_handle_id(&self->check_timer, g_source_remove);
  self->check_timer = g_timeout_add(CHECK_DELAY_MS, on_check_due, self);
}

void hs_file_follow_disk_async(HsFile *self, GAsyncReadyCallback callback, gpointer data) {
  if (self->location && !self->closed && !hs_document_is_modified(self->document)) {
    add_job(self, (Job){.kind = &CHECK}, callback, data);
    return;
  }
  g_autoptr(GTask) task = g_task_new(self, NULL, callback, data);
  g_task_return_boolean(task, TRUE);
}

static void stop_watching(HsFile *self) {
  g_clear_handle_id(&self->check_timer, g_source_remove);
  if (self->monitor)
    g_file_monitor_cancel(self->monitor);
  g_clear_object(&self->monitor);
}

static void set_location(HsFile *self, GFile *location) {
  stop_watching(self);
  g_set_object(&self->location, location);
  const char *path = g_file_peek_path(location);
  if (!path || self->closed)
    return;
  g_autofree char *target = hs_path_resolve(path);
  g_autoptr(GFile) watched = g_file_new_for_path(target);
  self->monitor = g_file_monitor_file(watched, G_FILE_MONITOR_NONE, NULL, NULL);
  if (self->monitor)
    g_signal_connect_object(self->monitor, "changed", G_CALLBACK(check_soon), self,
                            G_CONNECT_SWAPPED);
}

void hs_file_reload_async(HsFile *self, GAsyncReadyCallback callback, gpointer data) {
  static const JobKind RELOAD = {NULL, run_read, finish_reload};
  add_job(self, (Job){.kind = &RELOAD}, callback, data);
}

gboolean hs_file_reload_finish(G_GNUC_UNUSED HsFile *self, GAsyncResult *result, GError **error) {
  return g_task_propagate_boolean(G_TASK(result), error);
}

/* Saving. */

static gboolean is_own_location(HsFile *self, Job *job) {
  return self->location && g_file_equal(job->location, self->location);
}

static void start_save(HsFile *self, Job *job) {
  job->state = hs_document_take_state(self->document);
  job->work->content = hs_document_dup_content(self->document);
  if (!job->overwrite && is_own_location(self, job))
    job->work->digest = g_strdup(self->digest ? self->digest : "");
}

static void run_save(Job *job) {
  g_autofree char *expected = g_steal_pointer(&job->work->digest);
  const char *path = get_path(job);
  if (path)
    job->work->digest = hs_disk_write(path, job->work->content, expected, &job->error);
}

static void finish_save(HsFile *self, Job *job) {
  if (g_error_matches(job->error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG))
    set_disk_state(self, HS_DISK_CHANGED);
  if (job->error)
    return;
  if (!is_own_location(self, job))
    set_location(self, job->location);
  take_digest(self, job);
  hs_document_set_saved(self->document, job->state);
  if (!hs_document_is_modified(self->document))
    discard_draft(self);
}

void hs_file_save_async(HsFile *self, GFile *location, gboolean overwrite,
                        GAsyncReadyCallback callback, gpointer data) {
  static const JobKind SAVE = {start_save, run_save, finish_save};
  Job job = {&SAVE, location ? g_object_ref(location) : NULL, .overwrite = overwrite};
  add_job(self, job, callback, data);
}

gboolean hs_file_save_finish(G_GNUC_UNUSED HsFile *self, GAsyncResult *result, GError **error) {
  return g_task_propagate_boolean(G_TASK(result), error);
}

/* Coming and going. */

static void hs_file_finalize(GObject *object) {
  HsFile *self = HS_FILE(object);
  stop_watching(self);
  g_clear_handle_id(&self->keep_timer, g_source_remove);
  g_clear_pointer(&self->draft, hs_draft_unref);
  g_clear_object(&self->document);
  g_clear_object(&self->location);
  g_free(self->digest);
  G_OBJECT_CLASS(hs_file_parent_class)->finalize(object);
}

static void hs_file_class_init(HsFileClass *class) {
  G_OBJECT_CLASS(class)->finalize = hs_file_finalize;
  signals[DISK_CHANGED] = g_signal_new("disk-changed", HS_TYPE_FILE, G_SIGNAL_RUN_LAST, 0, NULL,
                                       NULL, NULL, G_TYPE_NONE, 0);
  signals[RELOADED] = g_signal_new("reloaded", HS_TYPE_FILE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 0);
  signals[DRAFT_FAILED] = g_signal_new("draft-failed", HS_TYPE_FILE, G_SIGNAL_RUN_LAST, 0, NULL,
                                       NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void hs_file_init(G_GNUC_UNUSED HsFile *self) {
}

HsFile *hs_file_new(const char *text) {
  HsFile *self = g_object_new(HS_TYPE_FILE, NULL);
  self->document = hs_document_new(text);
  g_signal_connect_object(self->document, "state-changed", G_CALLBACK(keep_soon), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->document, "folds-changed", G_CALLBACK(keep_soon), self,
                          G_CONNECT_SWAPPED);
  return self;
}

HsFile *hs_file_new_at(GFile *location) {
  HsFile *self = hs_file_new(NULL);
  set_location(self, location);
  return self;
}

static HsFile *new_from_work(HsWork *work) {
  HsFile *self = hs_file_new(NULL);
  hs_document_load(self->document, work->content);
  hs_folds_close_listed(self->document, work->closed);
  self->digest = g_steal_pointer(&work->digest);
  self->draft = g_steal_pointer(&work->draft);
  if (work->uri) {
    g_autoptr(GFile) location = g_file_new_for_uri(work->uri);
    set_location(self, location);
  }
  if (self->draft)
    hs_document_set_saved(self->document, HS_NO_STATE);
  if (self->draft && self->location)
    check_soon(self);
  return self;
}

static void open_in_thread(GTask *task, G_GNUC_UNUSED gpointer source, gpointer location,
                           G_GNUC_UNUSED GCancellable *cancellable) {
  g_autoptr(HsWork) work = g_new0(HsWork, 1);
  Job job = {.location = location, .work = work};
  run_read(&job);
  if (job.error) {
    g_task_return_error(task, job.error);
    return;
  }
  work->uri = g_file_get_uri(location);
  work->closed = hs_fold_state_read(work->uri);
  g_task_return_pointer(task, g_steal_pointer(&work), (GDestroyNotify)hs_work_free);
}

void hs_file_open_async(GFile *location, GCancellable *cancellable, GAsyncReadyCallback callback,
                        gpointer data) {
  g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
  g_task_set_task_data(task, g_object_ref(location), g_object_unref);
  g_task_run_in_thread(task, open_in_thread);
}

HsFile *hs_file_open_finish(GAsyncResult *result, GError **error) {
  g_autoptr(HsWork) work = g_task_propagate_pointer(G_TASK(result), error);
  return work ? new_from_work(work) : NULL;
}

static void recover_in_thread(GTask *task, G_GNUC_UNUSED gpointer source,
                              G_GNUC_UNUSED gpointer data,
                              G_GNUC_UNUSED GCancellable *cancellable) {
  g_task_return_pointer(task, hs_draft_claim_all(), (GDestroyNotify)g_ptr_array_unref);
}

void hs_file_recover_async(GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data) {
  g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
  g_task_run_in_thread(task, recover_in_thread);
}

GPtrArray *hs_file_recover_finish(GAsyncResult *result, GError **error) {
  g_autoptr(GPtrArray) found = g_task_propagate_pointer(G_TASK(result), error);
  if (!found)
    return NULL;
  GPtrArray *files = g_ptr_array_new_with_free_func(g_object_unref);
  for (guint i = 0; i < found->len; i++)
    g_ptr_array_add(files, new_from_work(found->pdata[i]));
  return files;
}

HsDocument *hs_file_get_document(HsFile *self) {
  return self->document;
}

GFile *hs_file_get_location(HsFile *self) {
  return self->location;
}

HsDiskState hs_file_get_disk_state(HsFile *self) {
  return self->disk_state;
}

void hs_file_close(HsFile *self) {
  self->closed = TRUE;
  stop_watching(self);
  g_clear_handle_id(&self->keep_timer, g_source_remove);
  discard_draft(self);
  if (self->location) {
    g_autofree char *uri = g_file_get_uri(self->location);
    g_autoptr(GPtrArray) closed = hs_folds_list_closed(self->document);
    hs_fold_state_write(uri, closed);
  }
}
