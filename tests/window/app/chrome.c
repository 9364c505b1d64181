/* The welcome page, the dialogs, the menus, and the window at its smallest. */
#include "app/window/examples.h"
#include "app/window/preferences.h"
#include "app/window/settings.h"
#include "app/window/window-private.h"
#include "tests/window/app/tests.h"

static guint count_pictures(GtkWidget *widget) {
  guint count = GTK_IS_PICTURE(widget) && gtk_picture_get_paintable(GTK_PICTURE(widget)) ? 1 : 0;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child))
    count += count_pictures(child);
  return count;
}

static void test_welcome(void) {
  g_autoptr(GKeyFile) index = hs_examples_load_index();
  gsize examples;
  g_strfreev(g_key_file_get_groups(index, &examples));
  HsWindow *window = hs_test_app_start();
  HS_WAIT_UNTIL(count_pictures(GTK_WIDGET(window->welcome)) == examples);
  hs_test_app_portray(window, "welcome");
  hs_test_click_text(window, "New Design");
  g_assert_cmpstr(hs_page_get_name(window->page), ==, "Untitled.hdl");
  hs_test_app_end(window);
}

static GtkWidget *wait_for_dialog(GType type, const char *picture) {
  GtkWidget *dialog = NULL;
  HS_WAIT_UNTIL((dialog = hs_test_find_type(NULL, type)));
  hs_test_focus(GTK_WINDOW(dialog));
  hs_test_app_portray(dialog, picture);
  return dialog;
}

static void close_dialog(HsWindow *window, GType type) {
  hs_test_keys("Escape");
  HS_WAIT_UNTIL(!hs_test_find_type(NULL, type));
  hs_test_focus(GTK_WINDOW(window));
}

static void test_dialogs(void) {
  HsWindow *window = hs_test_app_start();
  hs_test_keys("ctrl+n ctrl+comma");
  GtkWidget *dialog = wait_for_dialog(HS_TYPE_PREFERENCES, "preferences");
  hs_test_click_text(dialog, "Mathematical Symbols");
  hs_test_click_text(dialog, "Colour Scheme");
  hs_test_click_text(dialog, "Dark");
  HS_WAIT_UNTIL(adw_style_manager_get_dark(adw_style_manager_get_default()));
  close_dialog(window, HS_TYPE_PREFERENCES);
  hs_test_keys("ctrl+End");
  hs_test_type("2 * 3");
  g_assert_true(g_str_has_suffix(hs_test_app_text(window->page), "2 * 3"));

  hs_test_keys("ctrl+question");
  dialog = wait_for_dialog(GTK_TYPE_SHORTCUTS_WINDOW, "shortcuts");
  g_assert_nonnull(hs_test_find_text(dialog, "Run with Tracing"));
  close_dialog(window, GTK_TYPE_SHORTCUTS_WINDOW);

  hs_test_keys("F10");
  hs_test_app_portray(window, "menu");
  hs_test_click_text(window, "About Honeysuckle");
  dialog = wait_for_dialog(ADW_TYPE_ABOUT_WINDOW, "about");
  g_assert_nonnull(hs_test_find_text(dialog, "Ian East"));
  close_dialog(window, ADW_TYPE_ABOUT_WINDOW);
  hs_test_app_end(window);
}

static void assert_actions_exist(HsWindow *window, GMenuModel *menu) {
  for (int i = 0; i < g_menu_model_get_n_items(menu); i++) {
    g_autofree char *action = NULL;
    if (g_menu_model_get_item_attribute(menu, i, G_MENU_ATTRIBUTE_ACTION, "s", &action)) {
      GActionGroup *group = G_ACTION_GROUP(window);
      if (g_str_has_prefix(action, "app."))
        group = G_ACTION_GROUP(g_application_get_default());
      else if (g_str_has_prefix(action, "editor."))
        group = hs_editor_get_actions(hs_page_get_editor(window->page));
      else if (g_str_has_prefix(action, "diagram."))
        group = hs_diagram_get_actions(hs_page_get_diagram(window->page));
      if (!g_action_group_has_action(group, strchr(action, '.') + 1))
        g_test_fail_printf("the menu offers %s, which does not exist", action);
    }
    g_autoptr(GMenuLinkIter) links = g_menu_model_iterate_item_links(menu, i);
    for (GMenuModel *link; g_menu_link_iter_get_next(links, NULL, &link); g_object_unref(link))
      assert_actions_exist(window, link);
  }
}

/* A button that shows only an icon must say what it is. */
static void assert_named(GtkWidget *widget) {
  gboolean mute = GTK_IS_MENU_BUTTON(widget)
                      ? !gtk_menu_button_get_label(GTK_MENU_BUTTON(widget))
                      : GTK_IS_BUTTON(widget) && gtk_button_get_icon_name(GTK_BUTTON(widget));
  if (mute && gtk_widget_get_mapped(widget) &&
      !gtk_test_accessible_has_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL))
    g_test_fail_printf("a button (%s) has no accessible name", gtk_widget_get_tooltip_text(widget));
  if (GTK_IS_MENU_BUTTON(widget) || GTK_IS_WINDOW_CONTROLS(widget) || ADW_IS_SPLIT_BUTTON(widget))
    return;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child))
    assert_named(child);
}

static void test_small_screen(void) {
  g_settings_set_int(hs_settings(), "window-width", 1024);
  g_settings_set_int(hs_settings(), "window-height", 600);
  HsWindow *window = start_example("bakery.hpl");
  hs_test_keys("ctrl+b shift+F7");
  HS_WAIT_FOR_TEXT("Paused");
  g_assert_cmpint(gtk_widget_get_allocated_width(GTK_WIDGET(window)), <=, 1024);
  g_assert_cmpint(gtk_widget_get_allocated_height(GTK_WIDGET(window)), <=, 600);
  g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(hs_page_get_editor(window->page))), >, 300);
  g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(window->page)), >, 250);
  hs_test_app_portray(window, "small");
  assert_named(GTK_WIDGET(window));
  assert_actions_exist(window, gtk_menu_button_get_menu_model(window->menu_button));
  hs_test_app_end(window);
}

/* As when a key that is refused is held down. */
static void test_notices_in_a_burst(void) {
  HsWindow *window = start_example("hello.hpl");
  hs_test_set_animated(TRUE);
  for (guint i = 0; i < 5; i++)
    hs_window_tell(window, "Notice %u", i);
  g_assert_true(adw_get_enable_animations(GTK_WIDGET(window)));
  HS_WAIT_UNTIL(!hs_test_find_text(window, "Notice 3"));
  hs_window_tell(window, "The last notice");
  g_assert_nonnull(hs_test_find_text(window, "The last notice"));
  /* So the last is gone at once, however little of its entrance it has made. */
  hs_test_set_animated(FALSE);
  hs_test_app_end(window);
}

/* The main loop does not run between the release and the frame, so the frame comes first. */
static void test_click_ends_as_frame_begins(void) {
  HsWindow *window = start_example("hello.hpl");
  hs_test_keys("ctrl+f");
  GtkWidget *button = hs_test_find_text(window, "Close Search");
  hs_test_move(button, 8, 8);
  hs_test_press(GDK_BUTTON_PRIMARY);
  g_assert_true(g_spawn_command_line_sync("xdotool mouseup 1", NULL, NULL, NULL, NULL));
  GdkFrameClock *clock = gtk_widget_get_frame_clock(button);
  gtk_widget_queue_resize(button);
  g_signal_emit_by_name(clock, "layout");
  g_signal_emit_by_name(clock, "flush-events");
  g_signal_emit_by_name(clock, "resume-events");
  hs_test_settle();
  g_assert_false(gtk_widget_get_mapped(button));
  hs_test_app_end(window);
}

void add_chrome_tests(void) {
  g_test_add_func("/window/chrome/click-ends-as-frame-begins", test_click_ends_as_frame_begins);
  g_test_add_func("/window/chrome/notices-in-a-burst", test_notices_in_a_burst);
  g_test_add_func("/window/chrome/welcome", test_welcome);
  g_test_add_func("/window/chrome/dialogs", test_dialogs);
  g_test_add_func("/window/chrome/small-screen", test_small_screen);
}
