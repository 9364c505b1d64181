/* The harness itself: what it sends is what arrives. */
#include "tests/window/harness.h"

static void test_keys(void) {
  GtkWidget *entry = gtk_entry_new();
  GtkWindow *window = hs_test_show(entry, 400, 100);
  hs_test_type("A > b; {c} × é≤ |1\"");
  g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(entry)), ==, "A > b; {c} × é≤ |1\"");
  hs_test_keys("ctrl+a BackSpace dead_circumflex o ctrl+a ctrl+x");
  g_autofree char *cut = hs_test_clipboard();
  g_assert_cmpstr(cut, ==, "ô");
  gtk_window_destroy(window);
}

static void record_press(G_GNUC_UNUSED GtkGesture *gesture, int count, double x, double y,
                         GString *log) {
  g_string_append_printf(log, "%d:%.0f,%.0f ", count, x, y);
}

static void test_clicks(void) {
  g_autoptr(GString) log = g_string_new(NULL);
  GtkWidget *label = gtk_label_new("Target");
  GtkGesture *gesture = gtk_gesture_click_new();
  g_signal_connect(gesture, "pressed", G_CALLBACK(record_press), log);
  gtk_widget_add_controller(label, GTK_EVENT_CONTROLLER(gesture));
  GtkWindow *window = hs_test_show(label, 400, 300);
  g_assert_true(hs_test_find_text(NULL, "Targ") == label);
  hs_test_click_at(label, 30, 40, GDK_BUTTON_PRIMARY);
  hs_test_click_at(label, 30, 40, GDK_BUTTON_PRIMARY);
  hs_test_double_click_at(label, 200, 100);
  g_assert_cmpstr(log->str, ==, "1:30,40 1:30,40 1:200,100 2:200,100 ");
  hs_test_screenshot(window, "harness");
  gtk_window_destroy(window);
}

int main(int argc, char **argv) {
  hs_test_display_init(&argc, &argv);
  g_test_add_func("/harness/keys", test_keys);
  g_test_add_func("/harness/clicks", test_clicks);
  return g_test_run();
}
