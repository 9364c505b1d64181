/* Scroll bars that move in the middle of a frame. The harness fails a test if GTK then warns that a
 * widget has no current allocation. */
#include "editor/view.h"
#include "tests/window/app/tests.h"

static GtkWidget *view_of(HsPage *page) {
  return GTK_WIDGET(hs_editor_get_view(hs_page_get_editor(page)));
}

/* An overlaid scroll bar is painted only for a while after it has moved. */
static GtkAdjustment *show_scroll_bar(GtkWidget *scrollable) {
  GtkScrolledWindow *scroller = GTK_SCROLLED_WINDOW(gtk_widget_get_parent(scrollable));
  gtk_scrolled_window_set_overlay_scrolling(scroller, FALSE);
  hs_test_settle();
  return gtk_scrolled_window_get_vadjustment(scroller);
}

static gboolean set_flag(gpointer flag) {
  *(gboolean *)flag = TRUE;
  return G_SOURCE_REMOVE;
}

/* By then, every line has been measured and parsed. */
static void wait_until_idle(void) {
  gboolean idle = FALSE;
  g_idle_add_full(G_PRIORITY_LOW + 1, set_flag, &idle, NULL);
  HS_WAIT_UNTIL(idle);
}

/* Text is highlighted as it is first painted. In this font that makes the widest line wider. */
static void test_highlighting_widens(void) {
  g_autofree char *text = g_strnfill(300, '\n');
  g_autoptr(GString) wide = g_string_new(NULL);
  for (guint i = 0; i < 60; i++)
    g_string_append(wide, "process ");
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "wide.hpl", text);
  GtkWidget *view = view_of(page);
  hs_view_set_font(HS_VIEW(view), "DejaVu Sans 11");
  GtkAdjustment *lines = show_scroll_bar(view);
  GtkAdjustment *columns = gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(view));
  wait_until_idle();
  HsEdit edit = {.start = 300, .end = 300, .text = wide->str};
  hs_document_apply(hs_page_get_document(page), &edit, 1);
  hs_test_app_wait(page);
  wait_until_idle();
  double plain = gtk_adjustment_get_upper(columns);
  gtk_adjustment_set_value(lines, gtk_adjustment_get_upper(lines));
  HS_WAIT_UNTIL(gtk_adjustment_get_upper(columns) > plain);
  hs_test_app_end(window);
}

void add_frame_tests(void) {
  g_test_add_func("/window/frames/highlighting-widens", test_highlighting_widens);
}
