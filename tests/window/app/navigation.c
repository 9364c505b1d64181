/* A program in two files: its sidebar, completion, definitions, uses, renaming and evaluation. */
#include "app/window/window-private.h"
#include "tests/window/app/tests.h"

static const char prices[] = "collection Prices\n"
                             "\n"
                             "  // What one loaf costs.\n"
                             "  Natural value tariff is\n"
                             "    120\n"
                             "\n"
                             "  Natural value dozen is\n"
                             "    (12 × tariff)\n";

static const char till[] = "collection Till\n"
                           "\n"
                           "  imports\n"
                           "    from Prices\n"
                           "      value tariff\n"
                           "      value dozen\n"
                           "    from Environment\n"
                           "      service Console\n"
                           "      value text\n"
                           "\n"
                           "  process main is\n"
                           "    {\n"
                           "      interface\n"
                           "        client of Console\n"
                           "\n"
                           "      send text of ( (dozen + 1) ) to Console\n"
                           "    }\n";

static HsPage *open_till(HsWindow *window) {
  g_free(hs_test_scratch_file("Prices.hpl", prices));
  HsPage *page = hs_test_app_open(window, "Till.hpl", till);
  g_assert_cmpuint(hs_page_get_analysis(page)->diagnostics.errors, ==, 0);
  return page;
}

static void test_complete_and_rename(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = open_till(window);
  hs_test_app_go_after(page, "dozen + 1");
  hs_test_keys("BackSpace");
  hs_test_type("tar");
  hs_test_keys("ctrl+space");
  HS_WAIT_UNTIL(hs_test_find_text(hs_page_get_editor(page), "tariff"));
  hs_test_app_portray(window, "completion");
  hs_test_keys("Return");
  HS_WAIT_UNTIL(strstr(hs_test_app_text(page), "(dozen + tariff)"));

  hs_test_keys("F2");
  HS_WAIT_FOR_TEXT("in every file that uses it");
  hs_test_focus(GTK_WINDOW(hs_test_find_type(NULL, ADW_TYPE_MESSAGE_DIALOG)));
  hs_test_type("cost\n");
  HS_WAIT_UNTIL(strstr(hs_test_app_text(page), "(dozen + cost)"));
  g_assert_null(strstr(hs_test_app_text(page), "tariff"));
  g_assert_cmpuint(hs_test_app_wait(page)->diagnostics.errors, ==, 0);
  g_assert_cmpstr(read_scratch("Prices.hpl"), ==, prices);
  hs_test_click_text(window, "Save All");
  HS_WAIT_UNTIL(strstr(read_scratch("Prices.hpl"), "(12 × cost)"));
  HS_WAIT_UNTIL(strstr(read_scratch("Till.hpl"), "value cost"));
  hs_test_app_end(window);
}

static void test_definition_uses_and_unsaved_import(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *entry = open_till(window);
  hs_test_app_go_after(entry, "value tar");
  hs_test_keys("ctrl+b shift+F12");
  HS_WAIT_UNTIL(hs_test_find_text(window->uses, "(12 × tariff)"));
  HS_WAIT_UNTIL(hs_test_find_text(window->sidebar, "Prices.hpl"));
  hs_test_keys("F12");
  HS_WAIT_UNTIL(window->page != entry);
  g_assert_cmpstr(hs_page_get_name(window->page), ==, "Prices.hpl");
  g_assert_cmpuint(caret_line(window->page), ==, 4);
  hs_test_app_wait(window->page);
  hs_test_app_portray(window, "uses");

  hs_test_app_go_after(window->page, "120");
  hs_test_keys("0 F5");
  HS_WAIT_FOR_OUTPUT(window, "14401");
  g_assert_cmpstr(read_scratch("Prices.hpl"), ==, prices);
  hs_test_click_text(window->sidebar, "main");
  HS_WAIT_UNTIL(window->page == entry && caret_line(entry) == 11);
  hs_test_app_end(window);
}

static gboolean transcript_has(HsWindow *window, const char *words) {
  g_autofree char *text = NULL;
  g_object_get(
      gtk_text_view_get_buffer(GTK_TEXT_VIEW(hs_test_find_named(window->evaluator, "transcript"))),
      "text", &text, NULL);
  return strstr(text, words) != NULL;
}

static void test_evaluate(void) {
  HsWindow *window = hs_test_app_start();
  g_autofree char *text = g_strconcat(
      prices, "\n  Natural value spin of Natural n is spin of ( ((n + 1) \\ 2) )\n", NULL);
  hs_test_app_open(window, "Prices.hpl", text);
  hs_test_keys("ctrl+alt+e");
  hs_test_type("spin of ( 0 )\n");
  hs_test_click(hs_test_find_named(window->evaluator, "stop_evaluation"));
  HS_WAIT_UNTIL(transcript_has(window, "Stopped."));
  hs_test_type("dozen - 2000\n");
  HS_WAIT_UNTIL(transcript_has(window, "overflows"));
  hs_test_click_text(window->evaluator, "Show Steps");
  hs_test_type("dozen\n");
  HS_WAIT_UNTIL(transcript_has(window, "  tariff = 120\ndozen = 1440\n1440 : Natural"));
  hs_test_click_text(window->evaluator, "Dependencies");
  HS_WAIT_UNTIL(transcript_has(window, "Natural value dozen\n└ Natural value tariff"));
  hs_test_app_portray(window, "evaluate");
  hs_test_app_end(window);
}

void add_navigation_tests(void) {
  g_test_add_func("/window/navigation/evaluate", test_evaluate);
  g_test_add_func("/window/navigation/complete-and-rename", test_complete_and_rename);
  g_test_add_func("/window/navigation/definition-uses-and-unsaved-import",
                  test_definition_uses_and_unsaved_import);
}
