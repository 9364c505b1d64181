/* From opening a file, through its verdict, to its output. */
#include "app/window/verdict.h"
#include "tests/window/app/tests.h"

static void wait_for_verdict(HsWindow *window, const char *words) {
  HS_WAIT_UNTIL(hs_test_find_text(hs_test_find_type(window, HS_TYPE_VERDICT_BUTTON), words));
}

static void test_edit_verify_run(void) {
  HsWindow *window = hs_test_app_start();
  hs_test_click_text(window, "Bakery");
  wait_for_verdict(window, "Cannot Deadlock");
  HsPage *page = hs_window_get_page(window);
  g_autofree char *original = g_strdup(hs_test_app_text(page));
  hs_test_keys("F5");
  HS_WAIT_FOR_OUTPUT(window, "has finished");
  g_assert_nonnull(strstr(hs_test_app_output(window), "Good morning!\nBaking 3 loaves.\n"));

  hs_test_app_go_after(page, "Bake > Console");
  hs_test_app_portray(window, "window");
  hs_test_type("; Order");
  wait_for_verdict(window, "Breaks Rule 1");
  hs_test_keys("F5");
  HS_WAIT_FOR_TEXT("breaks a design rule cannot run");
  HS_WAIT_FOR_TEXT("rule-1");
  hs_test_app_wait(page);
  hs_test_app_portray(window, "circuit");

  while (hs_document_can_undo(hs_page_get_document(page)))
    hs_test_keys("ctrl+z");
  g_assert_cmpstr(hs_test_app_text(page), ==, original);
  wait_for_verdict(window, "Cannot Deadlock");

  hs_test_app_go_after(page, "Good morning");
  hs_test_keys("ctrl+slash F5");
  HS_WAIT_UNTIL(g_str_has_prefix(hs_test_app_output(window), "Baking 3 loaves.\nThat is 360"));
  hs_test_app_end(window);
}

static void test_fix_and_explain(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "shop.hdl",
                                  "network\n  Sale > Till, Ledger\n  Refund > Till, Ledger\n");
  wait_for_verdict(window, "Breaks Rule 2");
  hs_test_click_text(window, "Show in Diagram");
  hs_test_app_portray(window, "breach");

  hs_test_click_text(window, "Explain rule-2");
  GtkWidget *heading = NULL;
  HS_WAIT_UNTIL((heading = hs_test_find_text(NULL, "Mended")));
  hs_test_focus(GTK_WINDOW(gtk_widget_get_root(heading)));
  hs_test_app_portray(gtk_widget_get_root(heading), "explanation");
  hs_test_keys("Escape");
  HS_WAIT_UNTIL(!hs_test_find_text(NULL, "Mended"));
  hs_test_focus(GTK_WINDOW(window));

  hs_test_click_text(window, "Fix: ");
  wait_for_verdict(window, "Cannot Deadlock");
  g_assert_nonnull(strstr(hs_test_app_text(page), "Till; Ledger"));
  hs_test_keys("ctrl+z");
  wait_for_verdict(window, "Breaks Rule 2");
  hs_test_keys("shift+F8");
  wait_for_verdict(window, "Cannot Deadlock");
  hs_test_app_end(window);
}

static void test_format(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "loose.hdl", "network\n     Sale   >Till // why\n");
  hs_test_keys("ctrl+alt+f");
  HS_WAIT_UNTIL(g_str_equal(hs_test_app_text(page), "network\n  // why\n  Sale > Till\n"));
  hs_test_keys("ctrl+alt+f");
  HS_WAIT_FOR_TEXT("strict already");
  hs_test_app_go_after(page, "Till");
  hs_test_type(" > >");
  hs_test_keys("ctrl+alt+f");
  HS_WAIT_FOR_TEXT("Mend the syntax errors");
  hs_test_app_end(window);
}

static void test_new_program_runs(void) {
  HsWindow *window = hs_test_app_start();
  hs_test_keys("ctrl+n F5");
  HS_WAIT_FOR_OUTPUT(window, "Hello!\nThe program has finished.");
  g_assert_cmpuint(hs_page_get_analysis(hs_window_get_page(window))->diagnostics.warnings, ==, 0);
  hs_test_app_end(window);
}

void add_main_job_tests(void) {
  g_test_add_func("/window/main-job/edit-verify-run", test_edit_verify_run);
  g_test_add_func("/window/main-job/fix-and-explain", test_fix_and_explain);
  g_test_add_func("/window/main-job/format", test_format);
  g_test_add_func("/window/main-job/new-program-runs", test_new_program_runs);
}
