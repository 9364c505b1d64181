/* A page in a language that has no design, and none of the optional parts of the table. */
#include "app/window/window-private.h"
#include "compiler-core/languages/registry.h"
#include "tests/support/tally.h"
#include "tests/window/app/tests.h"

static gboolean is_enabled(HsWindow *window, const char *action) {
  return g_action_group_get_action_enabled(G_ACTION_GROUP(window), action);
}

static void test_no_diagram(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "fruit.tally", "apples = 3\npears\n");
  g_assert_null(hs_page_get_diagram(page));
  g_assert_cmpuint(hs_page_get_analysis(page)->diagnostics.errors, ==, 1);
  g_assert_false(is_enabled(window, "rename"));
  g_assert_false(is_enabled(window, "generate"));
  g_assert_false(is_enabled(window, "show-diagram"));
  g_assert_null(hs_test_find_named(window, "diagram_toggle"));
  hs_test_app_portray(window, "no-diagram");

  hs_test_app_go_after(page, "pears");
  hs_test_keys("F2 F12 F6");
  hs_test_type(" = 4");
  HS_WAIT_UNTIL(strstr(hs_test_app_text(page), "pears = 4"));
  g_assert_cmpuint(hs_test_app_wait(page)->diagnostics.errors, ==, 0);
  hs_test_keys("F5");
  HS_WAIT_FOR_OUTPUT(window, "The program has finished.");
  hs_test_app_end(window);
}

static void test_notation(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "notation.tally", "start");
  hs_test_app_go_after(page, "start");
  hs_test_type(" * is\nnext ->\nend");
  HS_WAIT_UNTIL(strstr(hs_test_app_text(page), "end"));
  g_assert_cmpstr(hs_test_app_text(page), ==, "start * is\nnext ->\n  end");
  hs_test_app_end(window);
}

static void test_comment_out(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "spoilt.tally", "apples = 3\npears\n");
  hs_test_app_go_after(page, "pears");
  hs_test_keys("ctrl+slash");
  HS_WAIT_UNTIL(strstr(hs_test_app_text(page), "{{{#"));
  g_assert_cmpuint(hs_test_app_wait(page)->diagnostics.errors, ==, 0);
  hs_test_app_end(window);
}

static void save_as(HsWindow *window, HsPage *page, const char *name) {
  gtk_widget_activate_action(GTK_WIDGET(window), "win.save-as", NULL);
  hs_test_app_choose(window, name);
  HS_WAIT_UNTIL(g_str_equal(hs_page_get_name(page), name));
  hs_test_app_wait(page);
}

static void test_change_of_language(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "before.hdl", "network\n  S > T\n");
  save_as(window, page, "after.tally");
  g_assert_null(hs_page_get_diagram(page));
  g_assert_cmpuint(hs_page_get_analysis(page)->diagnostics.errors, ==, 2);
  save_as(window, page, "again.hdl");
  g_assert_nonnull(find_service(page, "T"));
  g_assert_true(is_enabled(window, "generate"));
  hs_test_click(hs_test_find_named(window, "diagram_toggle"));
  HS_WAIT_UNTIL(!gtk_widget_get_visible(GTK_WIDGET(hs_page_get_diagram(page))));
  hs_test_app_end(window);
}

void add_language_tests(void) {
  hs_language_register(&hs_tally);
  g_test_add_func("/window/languages/no-diagram", test_no_diagram);
  g_test_add_func("/window/languages/notation", test_notation);
  g_test_add_func("/window/languages/comment-out", test_comment_out);
  g_test_add_func("/window/languages/change", test_change_of_language);
}
