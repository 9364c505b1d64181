/* The verdict "not proved", and Find a Deadlock. */
#include "app/window/settings.h"
#include "app/window/window-private.h"
#include "tests/window/app/tests.h"

#define FULL_SPEED 3
#define FIND "ctrl+shift+F5"

static char *read_case(const char *name) {
  g_autofree char *path = g_test_build_filename(G_TEST_DIST, "cases", "proof", name, NULL);
  char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  return text;
}

static HsPage *open_case(HsWindow *window, const char *name) {
  g_autofree char *text = read_case(name);
  return hs_test_app_open(window, name, text);
}

static HsWindow *start_quickly(void) {
  g_settings_set_uint(hs_settings(), "trace-speed", FULL_SPEED);
  return hs_test_app_start();
}

static const HsTraceModel *model_of(HsWindow *window) {
  return hs_trace_get_model(window->trace);
}

static void wait_for_ending(HsWindow *window) {
  HS_WAIT_UNTIL(window->replay && model_of(window)->fault);
  g_assert_false(hs_window_replay_plays(window));
}

static void test_play_and_save(void) {
  g_settings_set_uint(hs_settings(), "trace-speed", FULL_SPEED);
  HsWindow *window = start_example("philosophers-refused.hpl");
  HsPage *page = window->page;
  hs_test_click_text(window->problems, "Find a Deadlock");
  wait_for_ending(window);
  HS_WAIT_FOR_TEXT("It Can Deadlock");
  HS_WAIT_FOR_TEXT("philosopher 1 waits for fork 2 to provide Silver");
  g_assert_cmpuint(model_of(window)->n_events, ==, 3);
  g_assert_cmpuint(caret_line(page), ==, 58);
  hs_test_app_portray(window, "deadlock");

  hs_test_click_text(window, "Step Back");
  hs_test_keys("ctrl+shift+F7");
  g_assert_null(model_of(window)->fault);
  g_assert_cmpuint(model_of(window)->n_events, ==, 2);
  g_assert_cmpuint(caret_line(page), ==, 57);
  hs_test_app_portray(window, "deadlock-step");
  hs_test_keys("shift+F7");
  g_assert_cmpuint(model_of(window)->n_events, ==, 3);
  hs_test_click_text(window->search_pane,
                     ((HsStoryLine *)window->search->steps.items[0])->sentence);
  g_assert_cmpuint(model_of(window)->n_events, ==, 1);
  hs_test_keys("F7");
  wait_for_ending(window);

  hs_test_click_text(window, "Save Schedule…");
  hs_test_app_choose(window, "stall.schedule");
  HS_WAIT_UNTIL(g_str_equal(read_scratch("stall.schedule"), window->search->schedule));
  hs_test_app_go_after(page, "collection RefusedPhilosophers");
  hs_test_type(" ");
  HS_WAIT_FOR_TEXT("The Text Has Changed");
  g_assert_null(window->trace);
  hs_test_click_text(window, "Search Again");
  wait_for_ending(window);
  hs_test_app_end(window);
}

static void test_not_proved(void) {
  HsWindow *window = start_quickly();
  HsPage *page = open_case(window, "lock-by-input.hpl");
  const HsDiagnostic *reason = hs_find_first_reason(hs_page_get_analysis(page));
  hs_test_keys("ctrl+End");
  hs_test_click_text(window->verdict, "Not Proved");
  HS_WAIT_UNTIL(caret_line(page) == hs_span_line(reason->span));
  g_assert_nonnull(hs_test_find_text(window->problems, "Not Proved"));
  g_assert_nonnull(hs_test_find_text(window->status_bar, reason->message));
  hs_test_app_wait(page);
  hs_test_app_portray(window, "not-proved");
  hs_test_keys("F5");
  HS_WAIT_UNTIL(hs_test_find_named(window, "keyboard"));
  hs_test_type("no\n");
  HS_WAIT_FOR_OUTPUT(window, "The program has finished.");

  hs_test_keys(FIND);
  HS_WAIT_FOR_TEXT("This holds only for empty input. It is still not proved.");
  hs_test_settle();
  hs_test_click(hs_test_find_named(window->search_pane, "input"));
  hs_test_type("go");
  hs_test_app_portray(window, "deadlock-input");
  hs_test_click_text(window, "Search with This Input");
  wait_for_ending(window);
  HS_WAIT_FOR_TEXT("Keyboard sends \"go");
  hs_test_app_portray(window, "deadlock-by-input");
  hs_test_keys("ctrl+w");
  HS_WAIT_UNTIL(!window->page);
  g_assert_true(!window->search && !window->replay && !window->trace);
  hs_test_app_end(window);
}

/* The main loop does not run between the edit and the look, so no analysis can have come. */
static void test_stale_verdict(void) {
  HsWindow *window = start_example("bakery.hpl");
  HS_WAIT_FOR_TEXT("Cannot Deadlock");
  hs_document_apply(hs_page_get_document(window->page), &(HsEdit){0, 0, "\n"}, 1);
  g_assert_false(gtk_widget_has_css_class(GTK_WIDGET(window->verdict), "free"));
  g_assert_null(hs_test_find_text(window->verdict, "Cannot"));
  g_assert_null(hs_test_find_text(window->status_bar, "Cannot"));
  HS_WAIT_FOR_TEXT("Cannot Deadlock");
  hs_test_keys(FIND);
  HS_WAIT_FOR_TEXT("All schedules were searched");
  hs_test_app_end(window);
}

/* Its counter gives it more states than any search can cover. */
#define ENDLESS                                                                                    \
  "collection Endless\n"                                                                           \
  "  process main is\n"                                                                            \
  "    {\n"                                                                                        \
  "      named Natural n\n"                                                                        \
  "      sequence\n"                                                                               \
  "        create n : 0\n"                                                                         \
  "        repeat\n"                                                                               \
  "          always\n"                                                                             \
  "            assign n (n + 1)\n"                                                                 \
  "    }\n"

/* The search is given a limit that it cannot reach, so it is sure to be running. */
static void search_without_end(HsWindow *window) {
  hs_test_keys(FIND);
  HS_WAIT_FOR_TEXT("The search reached its limit");
  window->search->limit = G_MAXUINT32;
  hs_test_click_text(window, "Search Further");
  HS_WAIT_UNTIL(window->searching && has_child_process());
}

static void test_interruptions(void) {
  HsWindow *window = start_quickly();
  HsPage *page = hs_test_app_open(window, "endless.hpl", ENDLESS);
  search_without_end(window);
  hs_test_app_portray(window, "deadlock-searching");
  hs_test_click_text(window->search_pane, "Stop");
  HS_WAIT_FOR_TEXT("Search Stopped");
  HS_WAIT_UNTIL(!has_child_process());
  search_without_end(window);
  hs_test_app_go_after(page, "collection Endless");
  hs_test_type(" ");
  HS_WAIT_FOR_TEXT("The Text Has Changed");
  HS_WAIT_UNTIL(!has_child_process());
  search_without_end(window);
  hs_test_app_end(window);
  HS_WAIT_UNTIL(!has_child_process());
}

static void test_long_run(void) {
  g_autofree char *text = read_case("sync-lock.hpl");
  g_autoptr(GString) late = g_string_new(text);
  g_assert_cmpuint(
      g_string_replace(
          late, "      repeat\n        for each Natural from 1 for 20\n",
          "      sequence\n        repeat\n          for each Natural from 1 for 300\n            "
          "send signal to Gate\n        repeat\n          for each Natural from 1 for 20\n",
          1),
      ==, 1);
  g_string_replace(late, "          sequence\n            send",
                   "            sequence\n            send", 1);
  g_string_replace(late, "send signal to Lock\n            send signal to Gate\n            send",
                   "  send signal to Lock\n              send signal to Gate\n              send",
                   1);
  HsWindow *window = start_quickly();
  hs_test_app_open(window, "late.hpl", late->str);
  hs_test_keys(FIND);
  HS_WAIT_FOR_TEXT("earlier steps are not shown");
  hs_test_keys("shift+F7");
  hs_window_seek_replay(window, window->search->recording->moments->len - 1);
  g_assert_nonnull(model_of(window)->fault);
  g_assert_cmpuint(model_of(window)->n_events, ==, HS_RECORDING_MOST_COMMUNICATIONS);
  g_assert_cmpuint(window->search->recording->omitted, >, 400);
  hs_test_app_portray(window, "deadlock-late");
  hs_test_app_end(window);
}

static void test_designs(void) {
  HsWindow *window = start_quickly();
  HsPage *page = hs_test_app_open(window, "crossed.hdl",
                                  "network\n  Sale > Till, Ledger\n  Refund > Till, Ledger\n");
  hs_test_keys(FIND);
  HS_WAIT_FOR_TEXT("this is a schedule of the design");
  HS_WAIT_UNTIL(hs_test_find_text(hs_page_get_diagram(page), "Step "));
  hs_test_app_portray(window, "deadlock-design");
  hs_test_app_open(window, "safe.hdl", "network\n  Sale > Till; Ledger\n");
  hs_test_keys(FIND);
  HS_WAIT_FOR_TEXT("All schedules of the design were searched");
  hs_test_app_open(window, "broken.hdl", "network\n  Sale > > Till\n");
  hs_test_keys(FIND);
  HS_WAIT_FOR_TEXT("Mend the errors before searching");
  hs_test_app_end(window);
}

void add_deadlock_tests(void) {
  g_test_add_func("/window/deadlock/play-and-save", test_play_and_save);
  g_test_add_func("/window/deadlock/not-proved", test_not_proved);
  g_test_add_func("/window/deadlock/stale-verdict", test_stale_verdict);
  g_test_add_func("/window/deadlock/designs", test_designs);
  g_test_add_func("/window/deadlock/long-run", test_long_run);
  g_test_add_func("/window/deadlock/interruptions", test_interruptions);
}
