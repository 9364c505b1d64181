/* The keys for the window's commands, and the window that lists them with those of the editor and
 * the diagram. */
#pragma once

#include <gtk/gtk.h>

void hs_commands_bind_keys(GtkApplication *application);

/* Lets the editor's commands that make sense anywhere, such as undo, be reached from any widget of
 * `window` that has no other use for their keys. */
void hs_commands_share_editor_keys(GtkWidget *window);

void hs_commands_present(GtkWindow *parent);
