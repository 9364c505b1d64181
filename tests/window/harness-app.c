#include "tests/window/harness-app.h"

#include "app/window/application.h"
#include "app/window/settings.h"
#include "app/window/window-private.h"

static HsApplication *application;

void hs_test_app_init(int *argc, char ***argv) {
  hs_test_display_init(argc, argv);
  g_autoptr(GError) error = NULL;
  application = hs_application_new();
  g_application_register(G_APPLICATION(application), NULL, &error);
  g_assert_no_error(error);
}

HsWindow *hs_test_app_start(void) {
  HsWindow *window = hs_window_new(GTK_APPLICATION(application));
  hs_test_focus(GTK_WINDOW(window));
  return window;
}

HsResult *hs_test_app_wait(HsPage *page) {
  HS_WAIT_UNTIL(hs_page_is_analysed(page) &&
                (!hs_page_get_diagram(page) || hs_diagram_is_settled(hs_page_get_diagram(page))));
  hs_test_settle();
  return hs_page_get_analysis(page);
}

HsPage *hs_test_app_open(HsWindow *window, const char *name, const char *text) {
  g_autofree char *path = text ? hs_test_scratch_file(name, text) : hs_test_scratch_path(name);
  g_autoptr(GFile) file = g_file_new_for_path(path);
  hs_window_open(window, file, 0);
  HS_WAIT_UNTIL(window->page && g_str_equal(hs_page_get_path(window->page), path));
  hs_test_app_wait(window->page);
  return window->page;
}

void hs_test_app_end(HsWindow *window) {
  hs_window_shut(window);
  gtk_window_destroy(GTK_WINDOW(window));
  hs_test_settle();
  g_autoptr(GSettingsSchema) schema = NULL;
  g_object_get(hs_settings(), "settings-schema", &schema, NULL);
  g_auto(GStrv) keys = g_settings_schema_list_keys(schema);
  for (char **key = keys; *key; key++)
    g_settings_reset(hs_settings(), *key);
}

const char *hs_test_app_text(HsPage *page) {
  static char *text;
  HsDocument *document = hs_page_get_document(page);
  g_free(text);
  text = hs_document_dup_span(document, hs_range(0, hs_document_get_length(document)));
  return text;
}

void hs_test_app_go_after(HsPage *page, const char *needle) {
  const char *text = hs_test_app_text(page);
  const char *found = strstr(text, needle);
  g_assert_nonnull(found);
  guint offset = found - text + strlen(needle);
  hs_editor_select(hs_page_get_editor(page), hs_range(offset, offset));
  gtk_widget_grab_focus(GTK_WIDGET(page));
  hs_test_settle();
}

const char *hs_test_app_output(HsWindow *window) {
  static char *text;
  g_free(text);
  g_object_get(gtk_text_view_get_buffer(GTK_TEXT_VIEW(hs_output_get_console(window->output))),
               "text", &text, NULL);
  return text;
}

static void answer_chooser(const char *name) {
  GtkWidget *dialog = NULL;
  HS_WAIT_UNTIL((dialog = hs_test_find_type(NULL, GTK_TYPE_FILE_CHOOSER_DIALOG)));
  hs_test_focus(GTK_WINDOW(dialog));
  g_autofree char *path = hs_test_scratch_path(name);
  gboolean opens =
      gtk_file_chooser_get_action(GTK_FILE_CHOOSER(dialog)) == GTK_FILE_CHOOSER_ACTION_OPEN;
  if (opens)
    hs_test_keys("ctrl+l");
  /* Typed keys would race with the chooser's own completion of names. */
  gtk_editable_set_text(GTK_EDITABLE(gtk_window_get_focus(GTK_WINDOW(dialog))), path);
  GtkWidget *accept = gtk_dialog_get_widget_for_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
  HS_WAIT_UNTIL(gtk_widget_is_sensitive(accept));
  hs_test_click(accept);
}

void hs_test_app_choose_existing(const char *name) {
  answer_chooser(name);
  GtkWidget *question = NULL;
  HS_WAIT_UNTIL((question = hs_test_find_type(NULL, GTK_TYPE_MESSAGE_DIALOG)));
  hs_test_focus(GTK_WINDOW(question));
  hs_test_click(gtk_dialog_get_widget_for_response(GTK_DIALOG(question), GTK_RESPONSE_ACCEPT));
  HS_WAIT_UNTIL(!hs_test_find_type(NULL, GTK_TYPE_FILE_CHOOSER_DIALOG));
}

void hs_test_app_choose(HsWindow *window, const char *name) {
  answer_chooser(name);
  HS_WAIT_UNTIL(!hs_test_find_type(NULL, GTK_TYPE_FILE_CHOOSER_DIALOG));
  if (window)
    hs_test_focus(GTK_WINDOW(window));
}

void hs_test_app_portray(gpointer widget, const char *name) {
  if (!g_getenv("HS_SCREENSHOTS"))
    return;
  g_autofree char *dark = g_strconcat(name, "-dark", NULL);
  hs_test_set_dark(TRUE);
  hs_test_screenshot(widget, dark);
  hs_test_set_dark(FALSE);
  hs_test_screenshot(widget, name);
}
