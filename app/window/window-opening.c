/* Files are opened one at a time, so that tabs come in the order asked for and none comes twice. */
#include <glib/gi18n-lib.h>

#include "app/window/examples.h"
#include "app/window/settings.h"
#include "app/window/window-private.h"

typedef enum { MISSING_IS_ERROR, MISSING_IS_NEW, MISSING_IS_SKIPPED } Missing;

typedef struct {
  GFile *location;
  Missing missing;
  HsOpenedFunc then;
  gpointer data;
} Opening;

static void open_next(HsWindow *self);

static HsPage *find_page(HsWindow *self, GFile *location) {
  g_autoptr(GPtrArray) pages = hs_window_list_pages(self);
  for (guint i = 0; i < pages->len; i++) {
    GFile *other = hs_file_get_location(hs_page_get_file(pages->pdata[i]));
    if (other && g_file_equal(other, location))
      return pages->pdata[i];
  }
  const char *path = g_file_peek_path(location);
  return path ? hs_window_find_page(self, path) : NULL;
}

/* It stays at the head while it is answered, in case the answer asks for another file. */
static void finish_opening(HsWindow *self, HsPage *page) {
  Opening *opening = g_queue_peek_head(&self->openings);
  opening->then(self, page, opening->data);
  g_queue_pop_head(&self->openings);
  g_object_unref(opening->location);
  g_free(opening);
}

static HsFile *stand_in(HsWindow *self, const Opening *opening, const GError *error) {
  gboolean missing = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
  if (missing)
    hs_settings_remove_recent(opening->location);
  if (missing && opening->missing == MISSING_IS_NEW) {
    g_autofree char *name = g_file_get_parse_name(opening->location);
    hs_window_tell(self, _("“%s” does not exist yet. Saving will create it."), name);
    return hs_file_new_at(opening->location);
  }
  if (!missing || opening->missing == MISSING_IS_ERROR)
    hs_window_tell(self, "%s", error->message);
  return NULL;
}

static void on_opened(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(HsWindow) self = data;
  g_autoptr(GError) error = NULL;
  g_autoptr(HsFile) file = hs_file_open_finish(result, &error);
  const Opening *opening = g_queue_peek_head(&self->openings);
  if (file && !self->workspace)
    hs_file_close(file);
  else if (!file)
    file = stand_in(self, opening, error);
  else if (opening->missing != MISSING_IS_SKIPPED && !hs_examples_contain(opening->location))
    hs_settings_add_recent(opening->location);
  finish_opening(self, file && self->workspace ? hs_window_add_page(self, file, NULL) : NULL);
  open_next(self);
}

static void open_next(HsWindow *self) {
  for (Opening *opening; (opening = g_queue_peek_head(&self->openings));) {
    HsPage *page = self->workspace ? find_page(self, opening->location) : NULL;
    if (!page && self->workspace) {
      hs_file_open_async(opening->location, NULL, on_opened, g_object_ref(self));
      return;
    }
    finish_opening(self, page);
  }
  if (self->workspace)
    hs_window_changed_pages(self);
}

static void enqueue(HsWindow *self, GFile *location, Missing missing, HsOpenedFunc then,
                    gpointer data) {
  Opening *opening = g_new(Opening, 1);
  *opening = (Opening){g_object_ref(location), missing, then, data};
  g_queue_push_tail(&self->openings, opening);
  if (self->openings.length == 1 && !self->recovering)
    open_next(self);
}

void hs_window_with_page(HsWindow *self, GFile *location, HsOpenedFunc then, gpointer data) {
  enqueue(self, location, MISSING_IS_ERROR, then, data);
}

static void show_line(HsWindow *self, HsPage *page, gpointer line) {
  if (!page)
    return;
  hs_window_select(self, page);
  if (line)
    hs_editor_go_to_line(hs_page_get_editor(page), GPOINTER_TO_UINT(line), 1);
}

void hs_window_open(HsWindow *self, GFile *location, guint line) {
  enqueue(self, location, MISSING_IS_NEW, show_line, GUINT_TO_POINTER(line));
}

void hs_window_open_existing(HsWindow *self, GFile *location) {
  enqueue(self, location, MISSING_IS_ERROR, show_line, NULL);
}

/* Recovered work stays in front. */
static void show_restored(HsWindow *self, HsPage *page, gpointer was_in_front) {
  if (page && (was_in_front || page == self->page) && !hs_page_has_unsaved_work(self->page))
    hs_window_select(self, page);
}

void hs_window_restore(HsWindow *self) {
  if (!g_settings_get_boolean(hs_settings(), "restore-files"))
    return;
  g_auto(GStrv) uris = g_settings_get_strv(hs_settings(), "open-files");
  g_autofree char *selected = g_settings_get_string(hs_settings(), "selected-file");
  for (char **uri = uris; *uri; uri++) {
    g_autoptr(GFile) location = g_file_new_for_uri(*uri);
    enqueue(self, location, MISSING_IS_SKIPPED, show_restored,
            GINT_TO_POINTER(g_str_equal(*uri, selected)));
  }
}

void hs_window_store_session(HsWindow *self) {
  if (self->recovering || !g_queue_is_empty(&self->openings))
    return;
  g_autoptr(GPtrArray) pages = hs_window_list_pages(self);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_autofree char *selected = NULL;
  for (guint i = 0; i < pages->len; i++) {
    GFile *location = hs_file_get_location(hs_page_get_file(pages->pdata[i]));
    g_autofree char *uri = location ? g_file_get_uri(location) : NULL;
    if (uri)
      g_strv_builder_add(builder, uri);
    if (pages->pdata[i] == self->page)
      selected = g_steal_pointer(&uri);
  }
  g_auto(GStrv) uris = g_strv_builder_end(builder);
  g_settings_set_strv(hs_settings(), "open-files", (const char *const *)uris);
  g_settings_set_string(hs_settings(), "selected-file", selected ? selected : "");
}

/* A draft with no name does not say what it is. Only a design can start with a network. */
static const char *guess_suffix(HsFile *file) {
  g_autoptr(GBytes) text = hs_document_snapshot(hs_file_get_document(file));
  gboolean bare = g_bytes_get_size(text) > 0 &&
                  g_regex_match_simple("^(network|interface)\\b", g_bytes_get_data(text, NULL),
                                       G_REGEX_MULTILINE, 0);
  return bare ? "hdl" : "hpl";
}

static void on_recovered(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(HsWindow) self = data;
  g_autoptr(GError) error = NULL;
  g_autoptr(GPtrArray) files = hs_file_recover_finish(result, &error);
  if (error)
    hs_window_tell(self, "%s", error->message);
  for (guint i = 0; files && self->workspace && i < files->len; i++) {
    g_autofree char *name = hs_window_name_untitled(self, guess_suffix(files->pdata[i]));
    HsPage *page = hs_window_add_page(self, files->pdata[i], name);
    hs_page_announce_recovery(page);
    hs_window_select(self, page);
  }
  self->recovering = FALSE;
  open_next(self);
}

void hs_window_recover(HsWindow *self) {
  self->recovering = TRUE;
  hs_file_recover_async(NULL, on_recovered, g_object_ref(self));
}
