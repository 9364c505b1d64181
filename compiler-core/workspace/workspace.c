#include "app/window/workspace.h"

/* An analysis waits for a pause in typing, which is longer for a file that takes longer. */
#define MIN_PAUSE_MILLISECONDS 60
#define MAX_PAUSE_MILLISECONDS 700

struct HsWorkspace {
  GPtrArray *members;
};

typedef struct {
  HsWorkspace *workspace;
  HsPage *page;
  guint timer;
  GCancellable *running; /* NULL when no analysis is under way */
  gint64 started;
  guint pause;
  GQueue waiters; /* GTask */
} Member;

/* It outlives its member, which is gone if the job has been cancelled. */
typedef struct {
  Member *member;
  GCancellable *cancellable;
} Job;

static Member *member_at(HsWorkspace *self, guint index) {
  return g_ptr_array_index(self->members, index);
}

static Member *member_for(HsWorkspace *self, HsPage *page) {
  for (guint i = 0; i < self->members->len; i++)
    if (member_at(self, i)->page == page)
      return member_at(self, i);
  return NULL;
}

static void answer_waiters(Member *member) {
  GQueue waiters = member->waiters;
  g_queue_init(&member->waiters);
  for (GTask *task; (task = g_queue_pop_head(&waiters)); g_object_unref(task))
    g_task_return_boolean(task, TRUE);
}

static void stop(Member *member) {
  g_clear_handle_id(&member->timer, g_source_remove);
  if (member->running)
    g_cancellable_cancel(member->running);
  g_clear_object(&member->running);
}

static void on_analysed(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data) {
  g_autofree Job *job = data;
  g_autoptr(GCancellable) cancellable = job->cancellable;
  g_autoptr(HsAnalysis) analysis = hs_analyse_finish(result, NULL);
  if (g_cancellable_is_cancelled(cancellable))
    return;
  Member *member = job->member;
  g_clear_object(&member->running);
  member->pause = MIN((g_get_monotonic_time() - member->started) / G_TIME_SPAN_MILLISECOND,
                      MAX_PAUSE_MILLISECONDS);
  hs_page_set_analysis(member->page, analysis);
  answer_waiters(member);
}

static const char *borrow_text(HsPage *page, GPtrArray *snapshots) {
  GBytes *text = hs_document_snapshot(hs_page_get_document(page));
  g_ptr_array_add(snapshots, text);
  return g_bytes_get_size(text) > 0 ? g_bytes_get_data(text, NULL) : "";
}

void hs_workspace_analyse_aside(HsWorkspace *self, HsPage *page, gboolean brief,
                                GCancellable *cancellable, GAsyncReadyCallback callback,
                                gpointer data) {
  g_autoptr(GPtrArray) snapshots = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  g_autoptr(GHashTable) unsaved = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < self->members->len; i++) {
    HsPage *other = member_at(self, i)->page;
    if (other != page && hs_page_has_unsaved_work(other))
      g_hash_table_insert(unsaved, (char *)hs_page_get_path(other),
                          (char *)borrow_text(other, snapshots));
  }
  HsRequest request = {.path = hs_page_get_path(page),
                       .text = borrow_text(page, snapshots),
                       .unsaved = unsaved,
                       .brief = brief};
  hs_analyse_async(&request, cancellable, callback, data);
}

static void start(Member *member) {
  stop(member);
  member->running = g_cancellable_new();
  member->started = g_get_monotonic_time();
  Job *job = g_new(Job, 1);
  *job = (Job){member, g_object_ref(member->running)};
  hs_workspace_analyse_aside(member->workspace, member->page, FALSE, member->running, on_analysed,
                             job);
}

static gboolean on_pause(gpointer data) {
  Member *member = data;
  member->timer = 0;
  start(member);
  return G_SOURCE_REMOVE;
}

static void invalidate(Member *member) {
  stop(member);
  member->timer = g_timeout_add(MAX(member->pause, MIN_PAUSE_MILLISECONDS), on_pause, member);
  hs_page_set_analysis(member->page, NULL);
}

static gboolean lacks_an_import(const HsAnalysis *analysis) {
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list)
    if (hs_diagnostic_is(diagnostic, "import"))
      return TRUE;
  return FALSE;
}

/* What a stale page imports is not known. */
static gboolean may_import(HsPage *page, const char *path) {
  const HsAnalysis *analysis = hs_page_get_analysis(page);
  return !hs_page_is_analysed(page) || hs_analysis_find_file(analysis, path) ||
         lacks_an_import(analysis);
}

static void invalidate_importers(HsWorkspace *self, HsPage *page) {
  for (guint i = 0; i < self->members->len; i++) {
    Member *member = member_at(self, i);
    if (member->page == page || may_import(member->page, hs_page_get_path(page)))
      invalidate(member);
  }
}

static void on_changed(Member *member) {
  invalidate_importers(member->workspace, member->page);
}

static void on_moved(Member *member) {
  for (guint i = 0; i < member->workspace->members->len; i++)
    invalidate(member_at(member->workspace, i));
}

static gboolean reads_from_disk(HsWorkspace *self, const HsAnalysis *analysis) {
  HS_FOREACH (HsFileSyntax, file, analysis->files)
    if (!hs_workspace_find(self, file->source->path))
      return TRUE;
  return lacks_an_import(analysis);
}

void hs_workspace_recheck_imports(HsWorkspace *self) {
  for (guint i = 0; i < self->members->len; i++) {
    Member *member = member_at(self, i);
    if (hs_page_is_analysed(member->page) &&
        reads_from_disk(self, hs_page_get_analysis(member->page)))
      start(member);
  }
}

void hs_workspace_add(HsWorkspace *self, HsPage *page) {
  Member *member = g_new(Member, 1);
  *member = (Member){.workspace = self, .page = g_object_ref(page)};
  invalidate_importers(self, page);
  g_ptr_array_add(self->members, member);
  g_signal_connect_swapped(hs_page_get_document(page), "changed", G_CALLBACK(on_changed), member);
  g_signal_connect_swapped(page, "moved", G_CALLBACK(on_moved), member);
  g_signal_connect_swapped(page, "drawn", G_CALLBACK(start), member);
  start(member);
}

static void member_free(gpointer data) {
  Member *member = data;
  stop(member);
  g_signal_handlers_disconnect_by_data(hs_page_get_document(member->page), member);
  g_signal_handlers_disconnect_by_data(member->page, member);
  for (GTask *task; (task = g_queue_pop_head(&member->waiters)); g_object_unref(task))
    g_task_return_boolean(task, FALSE);
  g_object_unref(member->page);
  g_free(member);
}

void hs_workspace_remove(HsWorkspace *self, HsPage *page) {
  g_autoptr(HsPage) kept = g_object_ref(page);
  g_ptr_array_remove(self->members, member_for(self, page));
  invalidate_importers(self, kept);
}

HsWorkspace *hs_workspace_new(void) {
  HsWorkspace *self = g_new(HsWorkspace, 1);
  self->members = g_ptr_array_new_with_free_func(member_free);
  return self;
}

void hs_workspace_free(HsWorkspace *self) {
  g_ptr_array_unref(self->members);
  g_free(self);
}

HsPage *hs_workspace_find(HsWorkspace *self, const char *path) {
  g_autofree char *canonical = g_canonicalize_filename(path, NULL);
  for (guint i = 0; i < self->members->len; i++)
    if (g_str_equal(hs_page_get_path(member_at(self, i)->page), canonical))
      return member_at(self, i)->page;
  return NULL;
}

HsPage *hs_workspace_find_entry(HsWorkspace *self, HsPage *page) {
  HsPage *entry = page;
  guint size = hs_page_get_analysis(page) ? hs_page_get_analysis(page)->files.length : 1;
  for (guint i = 0; i < self->members->len; i++) {
    const HsAnalysis *other = hs_page_get_analysis(member_at(self, i)->page);
    if (other && other->files.length > size &&
        hs_analysis_find_file(other, hs_page_get_path(page))) {
      entry = member_at(self, i)->page;
      size = other->files.length;
    }
  }
  return entry;
}

void hs_workspace_analyse_async(HsWorkspace *self, HsPage *page, GAsyncReadyCallback callback,
                                gpointer data) {
  Member *member = member_for(self, page);
  g_queue_push_tail(&member->waiters, g_task_new(page, NULL, callback, data));
  if (member->timer)
    start(member);
  else if (!member->running)
    answer_waiters(member);
}

HsAnalysis *hs_workspace_analyse_finish(GAsyncResult *result) {
  HsPage *page = g_task_get_source_object(G_TASK(result));
  gboolean answered = g_task_propagate_boolean(G_TASK(result), NULL);
  if (!answered || !hs_page_get_analysis(page) || !gtk_widget_get_root(GTK_WIDGET(page)))
    return NULL;
  return hs_analysis_ref(hs_page_get_analysis(page));
}
