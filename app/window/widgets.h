/* Small things that the window's widgets have in common. */
#pragma once

#include <adwaita.h>

#define HS_RESOURCES "/honeysuckle/window"

/* Declares a signal with no result. The rest is the number of its parameters, and their types. */
#define HS_SIGNAL(klass, name, ...)                                                                \
  g_signal_new(name, G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,             \
               G_TYPE_NONE, __VA_ARGS__)

/* Has `handler` called with `self` first, for as long as both objects live. */
#define HS_LISTEN(self, object, signal, handler)                                                   \
  g_signal_connect_object(object, signal, G_CALLBACK(handler), self, G_CONNECT_SWAPPED)

/* Plain text at the start of its space, which wraps or else is cut short. `style` may be NULL. */
GtkWidget *hs_label_new(const char *text, gboolean wrap, const char *style);

/* Gives a widget that shows no words its tooltip and its accessible name. */
void hs_widget_set_title(GtkWidget *widget, const char *title);

void hs_widget_set_style(GtkWidget *widget, const char *style, gboolean on);

void hs_list_box_clear(GtkListBox *list);
/* Brings a row into view, and leaves the focus where it is. */
void hs_list_box_scroll_to(GtkListBox *list, GtkListBoxRow *row);

/* A message that says why something failed. */
void hs_show_error(GtkWidget *parent, const char *heading, const char *sentence);

/* A question, not yet presented, that has a "cancel" response. */
AdwMessageDialog *hs_question_new(GtkWidget *parent, const char *heading, const char *body);

/* Asks for a file to write, starting in `folder` (or NULL) with `name`; or, if `name` is NULL, for
 * Honeysuckle files to open. The answer is a new list of GFile, or NULL if the user cancels. */
void hs_choose_files_async(GtkWidget *parent, const char *title, GFile *folder, const char *name,
                           GAsyncReadyCallback callback, gpointer data);
GListModel *hs_choose_files_finish(GAsyncResult *result);

/* Where a file is, as a user would write it: "~/Designs". Free it. */
char *hs_describe_folder(GFile *file);

/* A file's name without its folder, fit to be shown. Free it. */
char *hs_describe_file(GFile *file);
