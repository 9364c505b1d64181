#include "tests/window/app/tests.h"

HsWindow *start_example(const char *name) {
  HsWindow *window = hs_test_app_start();
  gtk_widget_activate_action(GTK_WIDGET(window), "win.open-example", "s", name);
  HS_WAIT_UNTIL(hs_window_get_page(window));
  hs_test_app_wait(hs_window_get_page(window));
  return window;
}

void answer_dialog(HsWindow *window, const char *button) {
  GtkWidget *dialog = NULL;
  HS_WAIT_UNTIL((dialog = hs_test_find_type(NULL, ADW_TYPE_MESSAGE_DIALOG)));
  g_autoptr(GtkWidget) kept = g_object_ref(dialog);
  hs_test_click_text(dialog, button);
  HS_WAIT_UNTIL(!gtk_widget_get_mapped(kept));
  if (window)
    hs_test_focus(GTK_WINDOW(window));
}

const char *read_scratch(const char *name) {
  static char *text;
  g_autofree char *path = hs_test_scratch_path(name);
  g_clear_pointer(&text, g_free);
  return g_file_get_contents(path, &text, NULL, NULL) ? text : "";
}

gboolean has_child_process(void) {
  g_autoptr(GDir) threads = g_dir_open("/proc/self/task", 0, NULL);
  guint count = 0;
  for (const char *thread; (thread = g_dir_read_name(threads));) {
    g_autofree char *path = g_strdup_printf("/proc/self/task/%s/children", thread);
    g_autofree char *children = NULL;
    if (g_file_get_contents(path, &children, NULL, NULL))
      for (const char *space = children; (space = strchr(space, ' ')); space++)
        count++;
  }
  return count > 0;
}

guint caret_line(HsPage *page) {
  guint line, column;
  hs_editor_get_position(hs_page_get_editor(page), &line, &column);
  return line;
}

HsCanvas *canvas_of(HsPage *page) {
  return HS_CANVAS(hs_test_find_type(page, HS_TYPE_CANVAS));
}

const HsSceneElement *find_service(HsPage *page, const char *name) {
  return hs_scene_find_service(hs_canvas_get_scene(canvas_of(page)), name);
}

HsPoint service_point(HsPage *page, const char *name) {
  return hs_canvas_to_view(canvas_of(page), hs_scene_element_anchor(find_service(page, name)));
}

void click_service(HsPage *page, const char *name) {
  HsPoint point = service_point(page, name);
  hs_test_click_at(GTK_WIDGET(canvas_of(page)), point.x, point.y, GDK_BUTTON_PRIMARY);
}

int main(int argc, char **argv) {
  hs_test_app_init(&argc, &argv);
  add_main_job_tests();
  add_file_tests();
  add_running_tests();
  add_deadlock_tests();
  add_navigation_tests();
  add_chrome_tests();
  add_tutorial_tests();
  add_folding_tests();
  add_frame_tests();
  add_drawing_tests();
  add_language_tests();
  add_monkey_tests();
  return g_test_run();
}
