#include "app/window/saving.h"

#include <glib/gi18n-lib.h>

#include "app/window/examples.h"
#include "app/window/settings.h"
#include "app/window/window-private.h"
#include "compiler-core/base/replace.h"

/* The key, on a task, of the other page whose file is being saved over. */
#define REPLACED "replaced"

static void choose_location(GTask *task);
static void write_file(GTask *task, GFile *location, gboolean overwrite);

/* Each step below owns the task that it is given, and passes it on or finishes it. */
static void finish(GTask *task, gboolean done) {
  g_task_return_boolean(task, done);
  g_object_unref(task);
}

gboolean hs_save_finish(GAsyncResult *result) {
  return g_task_propagate_boolean(G_TASK(result), NULL);
}

static GFile *own_location(HsPage *page) {
  GFile *location = hs_file_get_location(hs_page_get_file(page));
  return location && !hs_examples_contain(location) ? location : NULL;
}

GFile *hs_save_find_folder(HsPage *page) {
  return own_location(page) ? g_file_get_parent(own_location(page)) : NULL;
}

static void on_failure_answered(GTask *task, const char *response) {
  if (g_str_equal(response, "overwrite"))
    write_file(task, NULL, TRUE);
  else if (g_str_equal(response, "elsewhere"))
    choose_location(task);
  else
    finish(task, FALSE);
}

static void report_failure(GTask *task, const GError *error) {
  HsPage *page = g_task_get_source_object(task);
  gboolean conflict = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);
  g_autofree char *body =
      conflict ? g_strdup_printf(_("Another program has changed “%s” since it was opened. "
                                   "Overwriting it loses those changes."),
                                 hs_page_get_name(page))
               : g_strdup_printf(_("%s\n\nYour work is still here."), error->message);
  AdwMessageDialog *dialog = hs_question_new(
      GTK_WIDGET(page), conflict ? _("File Changed on Disk") : _("Could Not Save"), body);
  adw_message_dialog_add_response(dialog, "elsewhere", _("Save _As…"));
  if (conflict) {
    adw_message_dialog_add_response(dialog, "overwrite", _("_Overwrite"));
    adw_message_dialog_set_response_appearance(dialog, "overwrite", ADW_RESPONSE_DESTRUCTIVE);
  }
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_failure_answered), task);
  gtk_window_present(GTK_WINDOW(dialog));
}

/* An example would not work in its new folder without the files that it imports. */
static void bring_example_imports(HsPage *page, GFile *location) {
  const HsResult *analysis = hs_page_get_analysis(page);
  g_autoptr(GFile) folder = g_file_get_parent(location);
  for (guint i = 1; analysis && folder && i < analysis->sources.length; i++) {
    const HsSource *import = analysis->sources.items[i];
    g_autoptr(GFile) original = g_file_new_for_path(import->path);
    g_autofree char *name = g_file_get_basename(original);
    g_autoptr(GFile) copy = g_file_get_child(folder, name);
    g_autoptr(GError) error = NULL;
    if (hs_examples_contain(original) &&
        !hs_replace_file(g_file_peek_path(copy), import->text, import->length,
                         HS_REPLACE_ONLY_NEW | HS_REPLACE_SENTENCE, &error) &&
        error->code != G_IO_ERROR_EXISTS)
      g_signal_emit_by_name(page, "notice", error->message);
  }
}

/* A file has one tab. If this one has been edited since, closing it asks first. */
static void close_replaced(GtkWidget *replaced) {
  GtkWidget *tabs = replaced ? gtk_widget_get_ancestor(replaced, ADW_TYPE_TAB_VIEW) : NULL;
  if (tabs)
    adw_tab_view_close_page(ADW_TAB_VIEW(tabs),
                            adw_tab_view_get_page(ADW_TAB_VIEW(tabs), replaced));
}

static void on_written(GObject *file, GAsyncResult *result, gpointer task) {
  HsPage *page = g_task_get_source_object(task);
  g_autoptr(GError) error = NULL;
  gboolean saved = hs_file_save_finish(HS_FILE(file), result, &error);
  if (!gtk_widget_get_root(GTK_WIDGET(page))) {
    finish(task, saved);
  } else if (!saved) {
    report_failure(task, error);
  } else {
    bring_example_imports(page, hs_file_get_location(HS_FILE(file)));
    hs_settings_add_recent(hs_file_get_location(HS_FILE(file)));
    hs_page_saved(page);
    close_replaced(g_object_get_data(task, REPLACED));
    finish(task, TRUE);
  }
}

static void write_file(GTask *task, GFile *location, gboolean overwrite) {
  HsPage *page = g_task_get_source_object(task);
  hs_file_save_async(hs_page_get_file(page), location, overwrite, on_written, task);
}

/* The suffix says what a file is, so a name with none is given the page's own, unless that would
 * replace a file about which the user has not been asked. */
static GFile *add_suffix(HsPage *page, GFile *chosen) {
  g_autofree char *name = g_file_get_basename(chosen);
  g_autofree char *uri = g_file_get_uri(chosen);
  g_autofree char *longer = g_strconcat(uri, strrchr(hs_page_get_name(page), '.'), NULL);
  g_autoptr(GFile) suffixed = g_file_new_for_uri(longer);
  gboolean keep = strchr(name, '.') || !g_regex_match_simple("\\.h[pd]l$", longer, 0, 0) ||
                  g_file_query_exists(chosen, NULL) || g_file_query_exists(suffixed, NULL);
  return g_object_ref(keep ? chosen : suffixed);
}

static HsPage *find_other_page(HsPage *page, GFile *location) {
  HsWindow *window = HS_WINDOW(gtk_widget_get_root(GTK_WIDGET(page)));
  const char *path = g_file_peek_path(location);
  HsPage *found = window && window->workspace && path ? hs_window_find_page(window, path) : NULL;
  return found == page ? NULL : found;
}

static void on_location_chosen(GObject *page, GAsyncResult *result, gpointer task) {
  g_autoptr(GListModel) files = hs_choose_files_finish(result);
  if (!files) {
    finish(task, FALSE);
    return;
  }
  g_autoptr(GFile) chosen = g_list_model_get_item(files, 0);
  g_autoptr(GFile) location = add_suffix(HS_PAGE(page), chosen);
  HsPage *other = find_other_page(HS_PAGE(page), location);
  if (other && hs_page_has_unsaved_work(other)) {
    g_autoptr(GError) error = g_error_new(
        G_IO_ERROR, G_IO_ERROR_BUSY,
        _("“%s” has unsaved changes in another tab. Close that tab first, or choose another name."),
        hs_page_get_name(other));
    report_failure(task, error);
    return;
  }
  g_object_set_data_full(task, REPLACED, other ? g_object_ref(other) : NULL,
                         other ? g_object_unref : NULL);
  write_file(task, location, FALSE);
}

static void choose_location(GTask *task) {
  HsPage *page = g_task_get_source_object(task);
  g_autoptr(GFile) folder = hs_save_find_folder(page);
  hs_choose_files_async(GTK_WIDGET(page), _("Save As"), folder, hs_page_get_name(page),
                        on_location_chosen, task);
}

void hs_save_async(HsPage *page, gboolean choose, GAsyncReadyCallback callback, gpointer data) {
  GTask *task = g_task_new(page, NULL, callback, data);
  if (choose || !own_location(page))
    choose_location(task);
  else
    write_file(task, NULL, FALSE);
}

static void save_next(G_GNUC_UNUSED GObject *source, GAsyncResult *last, gpointer task) {
  GPtrArray *pages = g_task_get_task_data(task);
  gboolean failed = last && !hs_save_finish(last);
  if (failed || pages->len == 0) {
    finish(task, !failed);
    return;
  }
  g_autoptr(HsPage) page = g_ptr_array_steal_index(pages, 0);
  if (gtk_widget_get_root(GTK_WIDGET(page)))
    hs_save_async(page, FALSE, save_next, task);
  else
    save_next(NULL, NULL, task);
}

static GTask *task_for_pages(GtkWidget *parent, GPtrArray *pages, GAsyncReadyCallback callback,
                             gpointer data) {
  GTask *task = g_task_new(parent, NULL, callback, data);
  GPtrArray *kept = g_ptr_array_new_with_free_func(g_object_unref);
  for (guint i = 0; i < pages->len; i++)
    g_ptr_array_add(kept, g_object_ref(pages->pdata[i]));
  g_task_set_task_data(task, kept, (GDestroyNotify)g_ptr_array_unref);
  return task;
}

void hs_save_all_async(GtkWidget *parent, GPtrArray *pages, GAsyncReadyCallback callback,
                       gpointer data) {
  save_next(NULL, NULL, task_for_pages(parent, pages, callback, data));
}

static void on_closing_answered(GTask *task, const char *response) {
  if (g_str_equal(response, "save"))
    save_next(NULL, NULL, task);
  else
    finish(task, g_str_equal(response, "discard"));
}

void hs_save_before_closing_async(GtkWidget *parent, GPtrArray *pages, GAsyncReadyCallback callback,
                                  gpointer data) {
  g_autoptr(GString) body = g_string_new(
      ngettext("This file has changes that will be lost unless it is saved:",
               "These files have changes that will be lost unless they are saved:", pages->len));
  g_string_append_c(body, '\n');
  for (guint i = 0; i < pages->len; i++)
    g_string_append_printf(body, "\n%s", hs_page_get_name(pages->pdata[i]));
  AdwMessageDialog *dialog = hs_question_new(parent, _("Save Changes?"), body->str);
  adw_message_dialog_add_responses(dialog, "discard", _("_Discard"), "save", _("_Save"), NULL);
  adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "save");
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_closing_answered),
                           task_for_pages(parent, pages, callback, data));
  gtk_window_present(GTK_WINDOW(dialog));
}
