#include "editor/text-frames.h"

/* The class's method is called, since gtk_widget_allocate() skips it when the size is the same. */
static void allocate_again(GtkWidget *widget) {
  int width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget);
  if (width > 0 && height > 0)
    GTK_WIDGET_GET_CLASS(widget)->size_allocate(widget, width, height, -1);
}

/* Allocation is the only public way to make the view measure its lines. */
static void measure_lines(GtkWidget *view) {
  allocate_again(view);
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

static void place_slider(GtkWidget *scroll_bar) {
  GtkWidget *range = gtk_widget_get_first_child(scroll_bar);
  if (gtk_widget_get_mapped(range))
    allocate_again(range);
}

void hs_text_view_place_sliders(GtkTextView *view) {
  GtkWidget *parent = gtk_widget_get_parent(GTK_WIDGET(view));
  if (!GTK_IS_SCROLLED_WINDOW(parent))
    return;
  place_slider(gtk_scrolled_window_get_hscrollbar(GTK_SCROLLED_WINDOW(parent)));
  place_slider(gtk_scrolled_window_get_vscrollbar(GTK_SCROLLED_WINDOW(parent)));
}
