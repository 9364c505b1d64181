#include "app/window/widgets.h"

#include <glib/gi18n-lib.h>

#include "compiler-core/languages/registry.h"

GtkWidget *hs_label_new(const char *text, gboolean wrap, const char *style) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", wrap,
                                  "wrap-mode", PANGO_WRAP_WORD_CHAR, "ellipsize",
                                  wrap ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END, NULL);
  if (style)
    gtk_widget_add_css_class(label, style);
  return label;
}

void hs_widget_set_title(GtkWidget *widget, const char *title) {
  gtk_widget_set_tooltip_text(widget, title);
  gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
}

void hs_widget_set_style(GtkWidget *widget, const char *style, gboolean on) {
  if (on)
    gtk_widget_add_css_class(widget, style);
  else
    gtk_widget_remove_css_class(widget, style);
}

/* At least that of any list. */
#define LIST_PADDING 6

void hs_list_box_scroll_to(GtkListBox *list, GtkListBoxRow *row) {
  GtkWidget *scroller = gtk_widget_get_ancestor(GTK_WIDGET(list), GTK_TYPE_SCROLLED_WINDOW);
  graphene_rect_t bounds;
  if (gtk_widget_compute_bounds(GTK_WIDGET(row), GTK_WIDGET(list), &bounds))
    gtk_adjustment_clamp_page(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller)),
                              bounds.origin.y - LIST_PADDING,
                              bounds.origin.y + bounds.size.height + LIST_PADDING);
}

void hs_list_box_clear(GtkListBox *list) {
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list, 0));)
    gtk_list_box_remove(list, GTK_WIDGET(row));
}

static AdwMessageDialog *dialog_new(GtkWidget *parent, const char *heading, const char *body,
                                    const char *way_out) {
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
      adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(parent)), heading, body));
  adw_message_dialog_add_response(dialog, "cancel", way_out);
  adw_message_dialog_set_close_response(dialog, "cancel");
  adw_message_dialog_set_default_response(dialog, "cancel");
  return dialog;
}

void hs_show_error(GtkWidget *parent, const char *heading, const char *sentence) {
  gtk_window_present(GTK_WINDOW(dialog_new(parent, heading, sentence, _("_Close"))));
}

AdwMessageDialog *hs_question_new(GtkWidget *parent, const char *heading, const char *body) {
  return dialog_new(parent, heading, body, _("_Cancel"));
}

static void on_chosen(GtkFileChooser *chooser, int response, gpointer data) {
  g_autoptr(GTask) task = data;
  g_autoptr(GListModel) files =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_files(chooser) : NULL;
  gboolean any = files && g_list_model_get_n_items(files) > 0;
  g_task_return_pointer(task, any ? g_steal_pointer(&files) : NULL, g_object_unref);
  g_object_unref(chooser);
}

static void add_filters(GtkFileChooser *chooser) {
  g_autoptr(GtkFileFilter) ours = gtk_file_filter_new();
  gtk_file_filter_set_name(ours, _("Honeysuckle Programs and Designs"));
  for (guint i = 0; hs_language_at(i); i++)
    for (const char *const *suffix = hs_language_at(i)->suffixes; *suffix; suffix++)
      gtk_file_filter_add_suffix(ours, *suffix + strlen("."));
  gtk_file_chooser_add_filter(chooser, ours);
  g_autoptr(GtkFileFilter) all = gtk_file_filter_new();
  gtk_file_filter_set_name(all, _("All Files"));
  gtk_file_filter_add_pattern(all, "*");
  gtk_file_chooser_add_filter(chooser, all);
}

void hs_choose_files_async(GtkWidget *parent, const char *title, GFile *folder, const char *name,
                           GAsyncReadyCallback callback, gpointer data) {
  GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
      title, GTK_WINDOW(gtk_widget_get_root(parent)),
      name ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER(dialog);
  if (folder)
    gtk_file_chooser_set_current_folder(chooser, folder, NULL);
  if (name) {
    gtk_file_chooser_set_current_name(chooser, name);
  } else {
    gtk_file_chooser_set_select_multiple(chooser, TRUE);
    add_filters(chooser);
  }
  g_signal_connect(dialog, "response", G_CALLBACK(on_chosen),
                   g_task_new(parent, NULL, callback, data));
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

GListModel *hs_choose_files_finish(GAsyncResult *result) {
  return g_task_propagate_pointer(G_TASK(result), NULL);
}

char *hs_describe_folder(GFile *file) {
  g_autoptr(GFile) folder = g_file_get_parent(file);
  g_autoptr(GFile) home = g_file_new_for_path(g_get_home_dir());
  if (folder && g_file_equal(folder, home))
    return g_strdup("~");
  g_autofree char *below_home = folder ? g_file_get_relative_path(home, folder) : NULL;
  if (!below_home)
    return g_file_get_parse_name(folder ? folder : file);
  g_autofree char *path = g_build_filename("~", below_home, NULL);
  return g_filename_display_name(path);
}

char *hs_describe_file(GFile *file) {
  g_autofree char *name = g_file_get_basename(file);
  return g_filename_display_name(name ? name : "");
}
