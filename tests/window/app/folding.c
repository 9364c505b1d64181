/* The folding editor, by key and pointer. */
#include "tests/window/app/tests.h"

#define FOLD "  {{{ refunds\n  Refund > Till\n  Audit > Ledger\n  }}}\n"
#define DESIGN "network\n  Sale > Till\n" FOLD "  Stock > Ledger\n"
#define CLOSED "network\n  Sale > Till\n  ... refunds\n  Stock > Ledger\n"

static GtkTextView *view_of(HsPage *page) {
  return GTK_TEXT_VIEW(hs_editor_get_view(hs_page_get_editor(page)));
}

static const char *shown(HsPage *page) {
  static char *text;
  g_free(text);
  g_object_get(gtk_text_view_get_buffer(view_of(page)), "text", &text, NULL);
  return text;
}

static graphene_point_t locate(HsPage *page, int row, int column) {
  GtkTextIter iter;
  GdkRectangle cell;
  gtk_text_buffer_get_iter_at_line_offset(gtk_text_view_get_buffer(view_of(page)), &iter, row,
                                          column);
  gtk_text_view_get_iter_location(view_of(page), &iter, &cell);
  gtk_text_view_buffer_to_window_coords(view_of(page), GTK_TEXT_WINDOW_WIDGET, cell.x, cell.y,
                                        &cell.x, &cell.y);
  return GRAPHENE_POINT_INIT(cell.x + 2, cell.y + cell.height / 2.0F);
}

static void click_gutter(HsPage *page, const char *column, int row) {
  hs_test_click_at(hs_test_find_named(page, column), 8, locate(page, row, 0).y, GDK_BUTTON_PRIMARY);
}

static HsPage *open_closed(HsWindow *window, const char *name) {
  HsPage *page = hs_test_app_open(window, name, DESIGN);
  click_gutter(page, "fold-marks", 2);
  g_assert_cmpstr(shown(page), ==, CLOSED);
  return page;
}

static void test_gutter(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = open_closed(window, "gutter.hdl");
  click_gutter(page, "comment-marks", 2);
  g_assert_nonnull(strstr(shown(page), "  ... // refunds\n  Stock"));
  g_assert_nonnull(strstr(hs_test_app_text(page), "{{{// refunds\n  Refund > Till\n"));
  hs_test_app_wait(page);
  g_assert_null(find_service(page, "Refund"));
  hs_test_keys("ctrl+z");
  hs_test_app_wait(page);
  g_assert_nonnull(find_service(page, "Refund"));
  g_assert_cmpstr(shown(page), ==, CLOSED);

  hs_test_keys("ctrl+w");
  HS_WAIT_UNTIL(!hs_window_get_page(window));
  page = hs_test_app_open(window, "gutter.hdl", NULL);
  g_assert_cmpstr(shown(page), ==, CLOSED);
  hs_test_app_end(window);
}

static void test_clipboard(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = open_closed(window, "clip.hdl");
  hs_test_keys("ctrl+Home Down Down ctrl+x");
  g_autofree char *cut = hs_test_clipboard();
  g_assert_cmpstr(cut, ==, FOLD);
  hs_test_keys("Up ctrl+v");
  HS_WAIT_UNTIL(
      g_str_has_prefix(hs_test_app_text(page), "network\n" FOLD "  Sale > Till\n  Stock"));
  g_assert_true(g_str_has_prefix(shown(page), "network\n  ... refunds\n  Sale"));
  hs_test_keys("ctrl+z ctrl+z ctrl+a ctrl+c");
  g_autofree char *all = hs_test_clipboard();
  g_assert_cmpstr(all, ==, DESIGN);
  hs_test_app_end(window);
}

static void test_drag(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = open_closed(window, "drag.hdl");
  hs_test_keys("ctrl+Home Down Down shift+Down");
  graphene_point_t from = locate(page, 2, 8), to = locate(page, 1, 0);
  hs_test_drag(GTK_WIDGET(view_of(page)), from.x, from.y, to.x, to.y);
  HS_WAIT_UNTIL(
      g_str_equal(hs_test_app_text(page), "network\n" FOLD "  Sale > Till\n  Stock > Ledger\n"));
  hs_test_app_end(window);
}

static void test_search(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = open_closed(window, "search.hdl");
  hs_test_keys("ctrl+Home ctrl+f");
  hs_test_type("ledger");
  HS_WAIT_FOR_TEXT("1 of 2");
  g_assert_nonnull(strstr(shown(page), "Audit > Ledger"));
  hs_test_app_portray(window, "search");
  hs_test_keys("Return");
  HS_WAIT_UNTIL(g_str_equal(shown(page), CLOSED));

  hs_test_keys("ctrl+h");
  hs_test_click(hs_test_find_named(page, "replacement"));
  hs_test_type("Books");
  hs_test_click_text(page, "Replace All");
  HS_WAIT_UNTIL(strstr(hs_test_app_text(page), "Audit > Books\n  }}}\n  Stock > Books"));
  hs_test_click_text(page, "Close Search");
  g_assert_null(hs_test_find_named(page, "replacement"));
  g_assert_true(gtk_widget_is_focus(GTK_WIDGET(view_of(page))));
  hs_test_keys("ctrl+z");
  g_assert_cmpstr(hs_test_app_text(page), ==, DESIGN);
  hs_test_app_end(window);
}

static void test_add_and_enter(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "enter.hdl", DESIGN);
  hs_test_keys("Down ctrl+k");
  hs_test_type("sales\n");
  HS_WAIT_UNTIL(strstr(hs_test_app_text(page), "  {{{ sales\n"));
  hs_test_app_go_after(page, "refunds");
  hs_test_keys("alt+Return");
  g_assert_cmpstr(shown(page), ==, "Refund > Till\nAudit > Ledger");
  hs_test_keys("ctrl+End");
  hs_test_type("\nCaf");
  hs_test_keys("dead_acute e");
  g_assert_nonnull(strstr(hs_test_app_text(page), "Ledger\n  Café\n  }}}"));
  hs_test_app_wait(page);
  hs_test_app_portray(window, "entered");
  hs_test_click_text(page, "Whole File");
  g_assert_true(g_str_has_prefix(shown(page), "network\n"));

  hs_test_keys("alt+Home ctrl+i");
  hs_test_type("7\n");
  HS_WAIT_UNTIL(caret_line(page) == 7 && strstr(shown(page), "Audit"));
  hs_test_app_end(window);
}

static void test_menus(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = open_closed(window, "menus.hdl");
  hs_test_click_text(page, "Folds");
  hs_test_click_text(page, "Open All Folds");
  g_assert_cmpstr(shown(page), ==, DESIGN);
  hs_test_click_text(window, "Main Menu");
  hs_test_click_text(hs_test_find_type(window, GTK_TYPE_POPOVER), "Folds");
  hs_test_click_text(window, "Close All Folds");
  g_assert_cmpstr(shown(page), ==, "network ...\n");
  hs_test_keys("alt+End");
  graphene_point_t at = locate(page, 3, 4);
  hs_test_click_at(GTK_WIDGET(view_of(page)), at.x, at.y, GDK_BUTTON_SECONDARY);
  hs_test_click_text(hs_test_find_type(page, GTK_TYPE_POPOVER), "Folds");
  hs_test_click_text(page, "Toggle Comment");
  g_assert_nonnull(strstr(hs_test_app_text(page), "{{{// refunds"));
  hs_test_app_end(window);
}

void add_folding_tests(void) {
  g_test_add_func("/window/folding/gutter", test_gutter);
  g_test_add_func("/window/folding/clipboard", test_clipboard);
  g_test_add_func("/window/folding/drag", test_drag);
  g_test_add_func("/window/folding/search", test_search);
  g_test_add_func("/window/folding/add-and-enter", test_add_and_enter);
  g_test_add_func("/window/folding/menus", test_menus);
}
