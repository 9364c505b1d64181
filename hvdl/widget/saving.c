#include "hvdl/widget/saving.h"

#include "compiler-core/base/replace.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

typedef struct {
  HsSaveable saveable;
  GtkWidget *widget; /* Weak. */
  GFile *file;       /* NULL for the clipboard. */
} Saving;

static Saving *new_saving(GtkWidget *widget, HsSaveable saveable) {
  Saving *saving = g_new0(Saving, 1);
  saving->saveable = saveable;
  g_set_weak_pointer(&saving->widget, widget);
  return saving;
}

static void free_saving(Saving *saving) {
  saving->saveable.free_subject(saving->saveable.subject);
  g_clear_weak_pointer(&saving->widget);
  g_clear_object(&saving->file);
  g_free(saving);
}

static gboolean write_file(const Saving *saving, GError **error) {
  g_autofree char *name = g_file_get_basename(saving->file);
  HsFormat format = HS_FORMAT_SVG;
  if (!hs_format_for_path(name, &format, error))
    return FALSE;
  const char *path = g_file_peek_path(saving->file);
  if (path == NULL) {
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                        _("Only files on this computer, or on a mounted drive, can be used."));
    return FALSE;
  }
  g_autoptr(GBytes) bytes = saving->saveable.render(saving->saveable.subject, format, error);
  return bytes != NULL && hs_replace_file(path, g_bytes_get_data(bytes, NULL),
                                          g_bytes_get_size(bytes), HS_REPLACE_SENTENCE, error);
}

/* The result is a texture for the clipboard, or NULL. */
static void render(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                   G_GNUC_UNUSED GCancellable *cancellable) {
  const Saving *saving = data;
  GError *error = NULL;
  GdkTexture *texture = NULL;
  if (saving->file != NULL) {
    write_file(saving, &error);
  } else {
    g_autoptr(GBytes) png =
        saving->saveable.render(saving->saveable.subject, HS_FORMAT_PNG, &error);
    texture = png != NULL ? gdk_texture_new_from_bytes(png, &error) : NULL;
  }
  if (error != NULL)
    g_task_return_error(task, error);
  else
    g_task_return_pointer(task, texture, texture != NULL ? g_object_unref : NULL);
}

static void on_rendered(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data) {
  Saving *saving = data;
  g_autoptr(GError) error = NULL;
  g_autoptr(GdkTexture) texture = g_task_propagate_pointer(G_TASK(result), &error);
  if (texture != NULL)
    gdk_clipboard_set_texture(gdk_display_get_clipboard(gdk_display_get_default()), texture);
  if (error != NULL) {
    GtkRoot *root = saving->widget != NULL ? gtk_widget_get_root(saving->widget) : NULL;
    GtkWidget *dialog =
        adw_message_dialog_new(GTK_WINDOW(root), _("Could Not Export the Picture"), error->message);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    gtk_window_present(GTK_WINDOW(dialog));
  }
  free_saving(saving);
}

static void start(Saving *saving) {
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_rendered, saving);
  g_task_set_task_data(task, saving, NULL);
  g_task_run_in_thread(task, render);
}

void hs_saving_copy(GtkWidget *widget, HsSaveable saveable) {
  start(new_saving(widget, saveable));
}

static void on_chosen(GtkNativeDialog *dialog, int response, Saving *saving) {
  if (response == GTK_RESPONSE_ACCEPT)
    saving->file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog));
  if (saving->file != NULL)
    start(saving);
  else
    free_saving(saving);
  g_object_unref(dialog);
}

void hs_saving_export(GtkWidget *widget, HsSaveable saveable, const char *stem,
                      gboolean offer_dot) {
  GtkFileChooserNative *dialog =
      gtk_file_chooser_native_new(_("Export a Picture"), GTK_WINDOW(gtk_widget_get_root(widget)),
                                  GTK_FILE_CHOOSER_ACTION_SAVE, _("_Export"), NULL);
  g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
  gtk_file_filter_set_name(filter, offer_dot ? "SVG, PDF, PNG, DOT" : "SVG, PDF, PNG");
  gtk_file_filter_add_suffix(filter, "svg");
  gtk_file_filter_add_suffix(filter, "pdf");
  gtk_file_filter_add_suffix(filter, "png");
  if (offer_dot)
    gtk_file_filter_add_suffix(filter, "dot");
  gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(dialog), filter);
  g_autofree char *name = g_strconcat(stem, ".svg", NULL);
  gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), name);
  g_signal_connect(dialog, "response", G_CALLBACK(on_chosen), new_saving(widget, saveable));
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}
