/* The actions that make, open, save and close files. */
#include <glib/gi18n-lib.h>

#include "app/window/examples.h"
#include "app/window/saving.h"
#include "app/window/settings.h"
#include "app/window/window-private.h"

static const char first_design[] = "network\n";

static const char first_program[] = "collection Untitled\n"
                                    "\n"
                                    "  imports\n"
                                    "    service Console from Environment\n"
                                    "\n"
                                    "  process main is\n"
                                    "    {\n"
                                    "      interface\n"
                                    "        client of Console\n"
                                    "\n"
                                    "      sequence\n"
                                    "        send \"Hello!\\n\" to Console\n"
                                    "    }\n";

static gboolean is_name_taken(GPtrArray *pages, const char *name) {
  for (guint i = 0; i < pages->len; i++)
    if (g_str_equal(hs_page_get_name(pages->pdata[i]), name))
      return TRUE;
  return FALSE;
}

char *hs_window_name_untitled(HsWindow *self, const char *suffix) {
  g_autoptr(GPtrArray) pages = hs_window_list_pages(self);
  /* Translators: the name of a file that has not been saved yet. */
  const char *stem = _("Untitled");
  char *name = g_strdup_printf("%s.%s", stem, suffix);
  for (guint number = 2; is_name_taken(pages, name); number++) {
    g_free(name);
    name = g_strdup_printf("%s-%u.%s", stem, number, suffix);
  }
  return name;
}

static void start_file(HsWindow *self, const char *suffix, const char *text, guint line) {
  g_autoptr(HsFile) file = hs_file_new(text);
  g_autofree char *name = hs_window_name_untitled(self, suffix);
  HsPage *page = hs_window_add_page(self, file, name);
  guint caret = hs_document_line_span(hs_page_get_document(page), line).end;
  hs_window_select(self, page);
  hs_editor_select(hs_page_get_editor(page), (HsSpan){.start = caret, .end = caret});
}

HS_ACTION(new_design) {
  start_file(self, "hdl", first_design, 0);
}

HS_ACTION(new_program) {
  start_file(self, "hpl", first_program, 11);
}

static void on_files_chosen(GObject *window, GAsyncResult *result, G_GNUC_UNUSED gpointer data) {
  g_autoptr(GListModel) files = hs_choose_files_finish(result);
  for (guint i = 0; files && i < g_list_model_get_n_items(files); i++) {
    g_autoptr(GFile) file = g_list_model_get_item(files, i);
    hs_window_open_existing(HS_WINDOW(window), file);
  }
}

HS_ACTION(open_file) {
  g_autoptr(GFile) folder = self->page ? hs_save_find_folder(self->page) : NULL;
  hs_choose_files_async(GTK_WIDGET(self), _("Open"), folder, NULL, on_files_chosen, NULL);
}

HS_ACTION(open_recent) {
  g_autoptr(GFile) file = g_file_new_for_uri(g_variant_get_string(parameter, NULL));
  hs_window_open_existing(self, file);
}

HS_ACTION(open_example) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GFile) file = hs_examples_unpack(g_variant_get_string(parameter, NULL), &error);
  if (file)
    hs_window_open_existing(self, file);
  else
    hs_window_tell(self, "%s", error->message);
}

static GPtrArray *list_unsaved(HsWindow *self) {
  GPtrArray *pages = hs_window_list_pages(self);
  for (guint i = pages->len; i > 0; i--)
    if (!hs_page_has_unsaved_work(pages->pdata[i - 1]))
      g_ptr_array_remove_index(pages, i - 1);
  return pages;
}

HS_ACTION(save) {
  hs_save_async(self->page, FALSE, NULL, NULL);
}

HS_ACTION(save_as) {
  hs_save_async(self->page, TRUE, NULL, NULL);
}

HS_ACTION(save_all) {
  g_autoptr(GPtrArray) pages = list_unsaved(self);
  hs_save_all_async(GTK_WIDGET(self), pages, NULL, NULL);
}

HS_ACTION(close_page) {
  adw_tab_view_close_page(self->tabs, adw_tab_view_get_selected_page(self->tabs));
}

static void finish_closing(HsWindow *self, AdwTabPage *tab, gboolean confirmed) {
  adw_tab_view_close_page_finish(self->tabs, tab, confirmed);
  if (self->page)
    gtk_widget_grab_focus(GTK_WIDGET(self->page));
}

static void on_page_settled(GObject *window, GAsyncResult *result, gpointer data) {
  g_autoptr(AdwTabPage) tab = data;
  gboolean confirmed = hs_save_finish(result);
  if (HS_WINDOW(window)->workspace)
    finish_closing(HS_WINDOW(window), tab, confirmed);
}

static gboolean on_close_page(HsWindow *self, AdwTabPage *tab) {
  g_autoptr(GPtrArray) pages = g_ptr_array_new();
  g_ptr_array_add(pages, adw_tab_page_get_child(tab));
  if (hs_page_has_unsaved_work(pages->pdata[0]))
    hs_save_before_closing_async(GTK_WIDGET(self), pages, on_page_settled, g_object_ref(tab));
  else
    finish_closing(self, tab, TRUE);
  return GDK_EVENT_STOP;
}

static void close_for_good(HsWindow *self) {
  int width, height;
  gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
  g_settings_set_int(hs_settings(), "window-width", width);
  g_settings_set_int(hs_settings(), "window-height", height);
  g_settings_set_boolean(hs_settings(), "window-maximized",
                         gtk_window_is_maximized(GTK_WINDOW(self)));
  hs_window_shut(self);
  gtk_window_destroy(GTK_WINDOW(self));
}

static void on_all_settled(GObject *window, GAsyncResult *result, G_GNUC_UNUSED gpointer data) {
  if (hs_save_finish(result) && HS_WINDOW(window)->workspace)
    close_for_good(HS_WINDOW(window));
}

static gboolean on_close_request(HsWindow *self) {
  g_autoptr(GPtrArray) pages = list_unsaved(self);
  if (pages->len > 0)
    hs_save_before_closing_async(GTK_WIDGET(self), pages, on_all_settled, NULL);
  else
    close_for_good(self);
  return GDK_EVENT_STOP;
}

static gboolean on_drop(HsWindow *self, const GValue *value) {
  for (GSList *file = g_value_get_boxed(value); file; file = file->next)
    hs_window_open_existing(self, file->data);
  return TRUE;
}

void hs_window_init_files(HsWindow *self) {
  static const GActionEntry actions[] = {
      {.name = "new-design", .activate = new_design},
      {.name = "new-program", .activate = new_program},
      {.name = "open", .activate = open_file},
      {.name = "open-recent", .activate = open_recent, .parameter_type = "s"},
      {.name = "open-example", .activate = open_example, .parameter_type = "s"},
      {.name = "save", .activate = save},
      {.name = "save-as", .activate = save_as},
      {.name = "save-all", .activate = save_all},
      {.name = "close-page", .activate = close_page},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
  HS_LISTEN(self, self->tabs, "close-page", on_close_page);
  g_signal_connect(self, "close-request", G_CALLBACK(on_close_request), NULL);
  GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  HS_LISTEN(self, target, "drop", on_drop);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}
