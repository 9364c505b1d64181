/* The steps of docs/tutorial.md: from an empty window, by drawing, to a running program. */
#include "app/window/window-private.h"
#include "tests/window/app/tests.h"

static void wait_for_design(HsPage *page, const char *text) {
  HS_WAIT_UNTIL(strstr(hs_test_app_text(page), text));
  hs_test_app_wait(page);
}

static void add_service(HsPage *page, const char *name) {
  hs_test_click_text(page, "Add a Service");
  hs_test_app_wait(page);
  hs_test_keys("F2");
  hs_test_type(name);
  hs_test_keys("Return");
  wait_for_design(page, name);
}

static void depend(HsPage *page, const char *from, const char *to) {
  click_service(page, from);
  hs_test_keys("d");
  hs_test_type(to);
  hs_test_keys("Return");
  hs_test_app_wait(page);
}

static void test_tutorial(void) {
  HsWindow *window = hs_test_app_start();
  hs_test_click_text(window, "New Design");
  HsPage *design = window->page;
  hs_test_app_wait(design);
  add_service(design, "Sale");
  depend(design, "Sale", "Till");
  depend(design, "Sale", "Ledger");
  add_service(design, "Refund");
  depend(design, "Refund", "Till");
  depend(design, "Refund", "Ledger");
  wait_for_design(design, "network\n  Sale > Till; Ledger\n  Refund > Till; Ledger\n");
  HS_WAIT_FOR_TEXT("Cannot Deadlock");
  hs_test_keys("ctrl+s");
  hs_test_app_choose(window, "Shop.hdl");
  HS_WAIT_UNTIL(!hs_page_has_unsaved_work(design));
  hs_test_app_wait(design);
  hs_test_app_portray(window, "tutorial-design");

  depend(design, "Ledger", "Sale");
  g_assert_false(hs_page_has_unsaved_work(design));
  hs_test_app_portray(window, "tutorial-refusal");

  hs_test_keys("Escape F5");
  hs_test_click_text(window, "Generate");
  HS_WAIT_UNTIL(window->page != design);
  g_assert_cmpstr(hs_page_get_name(window->page), ==, "Shop.hpl");
  g_assert_cmpint(hs_test_app_wait(window->page)->verdict, ==, HS_VERDICT_FREE);
  g_assert_cmpstr(read_scratch("Shop.hpl"), ==, "");
  hs_test_keys("F5");
  HS_WAIT_FOR_OUTPUT(window, "The program has finished.");
  hs_test_app_portray(window, "tutorial-program");
  hs_test_app_end(window);
}

void add_tutorial_tests(void) {
  g_test_add_func("/window/tutorial", test_tutorial);
}
