#include "editor/text-frames.h"

/* Allocation is the only public way to make the view measure its lines. The class's method is
 * called, since gtk_widget_allocate() skips it when the size is the same. */
static void measure_lines(GtkWidget *view) {
  int width = gtk_widget_get_width(view), height = gtk_widget_get_height(view);
  if (width > 0 && height > 0)
    GTK_WIDGET_GET_CLASS(view)->size_allocate(view, width, height, -1);
}

static void on_map(GtkWidget *view) {
  g_signal_connect_swapped(gtk_widget_get_frame_clock(view), "before-paint",
                           G_CALLBACK(measure_lines), view);
}

static void on_unmap(GtkWidget *view) {
  g_signal_handlers_disconnect_by_func(gtk_widget_get_frame_clock(view), measure_lines, view);
}

void hs_text_view_measure_before_frames(GtkTextView *view) {
  g_signal_connect(view, "map", G_CALLBACK(on_map), NULL);
  g_signal_connect(view, "unmap", G_CALLBACK(on_unmap), NULL);
}
