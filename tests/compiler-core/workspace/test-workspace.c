/* The workspace, mostly with Tally, which counts its analyses and can be held up. */
#include "compiler-core/languages/registry.h"
#include "compiler-core/workspace/workspace.h"
#include "tests/support/support.h"
#include "tests/support/tally.h"

#include <glib/gstdio.h>

typedef struct {
  const char *text;
  HsOpenFile *file;
  guint fresh, stale; /* How often the owner has been told so. */
  guint errors;       /* In the last result that it was given. */
} Buffer;

static GBytes *get_text(gpointer data) {
  const Buffer *buffer = data;
  return g_bytes_new_static(buffer->text, strlen(buffer->text));
}

static void on_analysed(gpointer data, HsResult *result) {
  Buffer *buffer = data;
  buffer->fresh += result != NULL;
  buffer->stale += result == NULL;
  if (result)
    buffer->errors = result->diagnostics.errors;
}

static const HsFileOwner ON_DEMAND = {.get_text = get_text};
static const HsFileOwner LIVE = {.get_text = get_text, .analysed = on_analysed};

static void open_buffer(HsWorkspace *workspace, const char *name, const HsFileOwner *owner,
                        Buffer *buffer) {
  buffer->file = hs_workspace_open(workspace, hs_test_path(name), owner, buffer);
}

static void edit(Buffer *buffer, const char *text) {
  buffer->text = text;
  hs_open_file_edited(buffer->file);
}

/* The file keeps it until its next analysis. */
static const HsResult *analyse(const Buffer *buffer) {
  g_autoptr(GError) error = NULL;
  g_autoptr(HsResult) result = hs_open_file_analyse(buffer->file, NULL, &error);
  g_assert_no_error(error);
  return result;
}

static const char *imported_text(const Buffer *buffer) {
  const HsResult *result = analyse(buffer);
  return result->sources.length > 1 ? ((HsSource *)result->sources.items[1])->text : NULL;
}

static void test_cache(void) {
  g_autoptr(HsWorkspace) workspace = hs_workspace_new(NULL);
  Buffer one = {.text = "a = 1"}, other = {.text = "b = 2"};
  open_buffer(workspace, "one.tally", &ON_DEMAND, &one);
  open_buffer(workspace, "other.tally", &ON_DEMAND, &other);
  guint before = hs_tally_count_analyses();
  g_autoptr(HsResult) first = hs_result_ref(analyse(&one));
  edit(&other, "b = 3");
  hs_workspace_disk_changed(workspace, NULL);
  g_assert_true(analyse(&one) == first);
  edit(&one, "a =");
  edit(&one, "a");
  g_assert_cmpuint(analyse(&one)->diagnostics.errors, ==, 1);
  g_assert_cmpuint(hs_tally_count_analyses() - before, ==, 2);
  g_assert_cmpstr(first->entry->text, ==, "a = 1");
}

static void test_unsaved(void) {
  g_autoptr(HsWorkspace) workspace = hs_workspace_new(NULL);
  Buffer user = {.text = "use lib.tally"}, library = {.text = "a = 2"};
  hs_test_write("lib.tally", "a = 1", -1);
  open_buffer(workspace, "user.tally", &ON_DEMAND, &user);
  g_assert_cmpstr(imported_text(&user), ==, "a = 1");
  open_buffer(workspace, "lib.tally", &ON_DEMAND, &library);
  g_assert_cmpstr(imported_text(&user), ==, "a = 2");
  edit(&library, "a = 3");
  g_assert_cmpstr(imported_text(&user), ==, "a = 3");
  g_assert_true(hs_open_file_find_entry(library.file) == user.file);
  hs_open_file_close(library.file);
  g_assert_cmpstr(imported_text(&user), ==, "a = 1");
}

static void test_disk(void) {
  g_autoptr(HsWorkspace) workspace = hs_workspace_new(NULL);
  Buffer user = {.text = "use late.tally"};
  open_buffer(workspace, "user.tally", &ON_DEMAND, &user);
  g_assert_null(imported_text(&user));
  const char *path = hs_test_write("late.tally", "a = 1", -1);
  hs_workspace_disk_changed(workspace, hs_test_path("unrelated.tally"));
  g_assert_null(imported_text(&user));
  hs_workspace_disk_changed(workspace, path);
  g_assert_cmpstr(imported_text(&user), ==, "a = 1");
  hs_test_write("late.tally", "a = 2", -1);
  hs_workspace_disk_changed(workspace, NULL);
  g_assert_cmpstr(imported_text(&user), ==, "a = 2");
  g_assert_cmpint(g_remove(path), ==, 0);
  hs_workspace_disk_changed(workspace, NULL);
  g_assert_null(imported_text(&user));
}

static void test_move(void) {
  g_autoptr(HsWorkspace) workspace = hs_workspace_new(NULL);
  Buffer buffer = {.text = "a = 1"};
  open_buffer(workspace, "moving.tally", &ON_DEMAND, &buffer);
  g_assert_true(analyse(&buffer)->language == &hs_tally);
  hs_open_file_move(buffer.file, hs_test_path("moving.hpl"));
  g_assert_cmpstr(analyse(&buffer)->language->id, ==, "honeysuckle");
  g_assert_null(hs_workspace_find(workspace, hs_test_path("moving.tally")));
  g_assert_true(hs_workspace_find(workspace, hs_test_path("./moving.hpl")) == buffer.file);
}

static gpointer cancel_when_stalled(gpointer cancellable) {
  hs_tally_await_stall();
  g_cancellable_cancel(cancellable);
  return NULL;
}

static void test_cancel(void) {
  g_autoptr(HsWorkspace) workspace = hs_workspace_new(NULL);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(GError) error = NULL;
  Buffer buffer = {.text = "stall"};
  open_buffer(workspace, "slow.tally", &ON_DEMAND, &buffer);
  GThread *thread = g_thread_new("canceller", cancel_when_stalled, cancellable);
  g_assert_null(hs_open_file_analyse(buffer.file, cancellable, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_thread_join(thread);
  edit(&buffer, "a = 1");
  g_assert_cmpuint(analyse(&buffer)->diagnostics.errors, ==, 0);
}

typedef enum { WAITING, ANSWERED, DISAPPOINTED } Wait;

static void on_waited(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer wait) {
  *(Wait *)wait = hs_open_file_wait_finish(result) ? ANSWERED : DISAPPOINTED;
}

static Wait finish(const Wait *wait) {
  while (*wait == WAITING)
    g_main_context_iteration(NULL, TRUE);
  return *wait;
}

static void test_overtaken(void) {
  g_autoptr(HsWorkspace) workspace = hs_workspace_new(NULL);
  Buffer buffer = {.text = "stall"};
  Wait wait = WAITING;
  open_buffer(workspace, "live.tally", &LIVE, &buffer);
  hs_open_file_wait_async(buffer.file, NULL, on_waited, &wait);
  hs_tally_await_stall();
  edit(&buffer, "wrong");
  g_assert_cmpint(finish(&wait), ==, ANSWERED);
  g_assert_cmpuint(buffer.fresh, ==, 1);
  g_assert_cmpuint(buffer.errors, ==, 1);

  edit(&buffer, "stall");
  wait = WAITING;
  hs_open_file_wait_async(buffer.file, NULL, on_waited, &wait);
  hs_tally_await_stall();
  hs_open_file_close(buffer.file);
  g_assert_cmpint(finish(&wait), ==, DISAPPOINTED);
  g_assert_cmpuint(buffer.fresh, ==, 1);
}

/* A change on disk gives a new result without first calling the old one stale. */
static void test_live_disk(void) {
  g_autoptr(HsWorkspace) workspace = hs_workspace_new(NULL);
  Buffer buffer = {.text = "use pulled.tally"};
  open_buffer(workspace, "live.tally", &LIVE, &buffer);
  while (buffer.fresh < 1)
    g_main_context_iteration(NULL, TRUE);
  g_assert_cmpuint(buffer.errors, ==, 1);
  guint stale = buffer.stale;
  hs_workspace_disk_changed(workspace, hs_test_write("pulled.tally", "a = 1", -1));
  while (buffer.fresh < 2)
    g_main_context_iteration(NULL, TRUE);
  g_assert_cmpuint(buffer.errors, ==, 0);
  g_assert_cmpuint(buffer.stale, ==, stale);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  hs_language_register(&hs_tally);
  g_test_add_func("/workspace/cache", test_cache);
  g_test_add_func("/workspace/unsaved", test_unsaved);
  g_test_add_func("/workspace/disk", test_disk);
  g_test_add_func("/workspace/move", test_move);
  g_test_add_func("/workspace/cancel", test_cancel);
  g_test_add_func("/workspace/overtaken", test_overtaken);
  g_test_add_func("/workspace/live-disk", test_live_disk);
  return g_test_run();
}
