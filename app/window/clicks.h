/* Keeps GTK from losing a click that ends just as a frame begins.
 *
 * After a layout, GTK 4.8 makes up a motion event from the state that the pointer has on the
 * display server. If a button's release is still on its way, that event overtakes it and says that
 * no button is down, and the widget that was pressed gives up the click. */
#pragma once

#include <gtk/gtk.h>

/* Hides such events from the widgets in `window`. */
void hs_window_keep_clicks(GtkWindow *window);
