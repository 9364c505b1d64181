/* Programs that read, flood, fail, are traced, and are built. */
#include "app/window/settings.h"
#include "app/window/window-private.h"
#include "tests/window/app/tests.h"

#include <sys/resource.h>

#define FULL_SPEED 3

/* The body starts on line 16. */
static HsPage *open_program(HsWindow *window, const char *name, const char *body) {
  g_autofree char *text = g_strconcat("collection Sample\n"
                                      "\n"
                                      "  imports\n"
                                      "    from Environment\n"
                                      "      service Console\n"
                                      "      service Keyboard\n"
                                      "      value number\n"
                                      "      value text\n"
                                      "\n"
                                      "  process main is\n"
                                      "    {\n"
                                      "      interface\n"
                                      "        client of Console\n"
                                      "        client of Keyboard\n"
                                      "      named String line\n",
                                      body, "    }\n", NULL);
  HsPage *page = hs_test_app_open(window, name, text);
  g_assert_cmpuint(hs_page_get_analysis(page)->diagnostics.errors, ==, 0);
  return page;
}

static GtkTextBuffer *output_buffer(HsWindow *window) {
  return gtk_text_view_get_buffer(GTK_TEXT_VIEW(hs_output_get_console(window->output)));
}

static void test_keyboard_and_fault(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = open_program(window, "divide.hpl",
                              "      repeat\n"
                              "        always\n"
                              "          sequence\n"
                              "            receive line from Keyboard\n"
                              "            send text of ( (84 / number of ( line )) ) to Console\n"
                              "            send \" each\\n\" to Console\n");
  hs_test_keys("F5");
  HS_WAIT_UNTIL(hs_test_find_named(window, "keyboard"));
  hs_test_type("2\n");
  HS_WAIT_FOR_OUTPUT(window, "2\n42 each\n");
  hs_test_app_portray(window, "keyboard");
  hs_test_type("0\n");
  HS_WAIT_FOR_OUTPUT(window, "The program has failed.");
  g_assert_nonnull(strstr(hs_test_app_output(window), "\ndivide.hpl:20:"));
  HS_WAIT_UNTIL(caret_line(page) == 20);
  hs_test_app_end(window);
}

static gboolean shows_end_of_output(HsWindow *window) {
  GtkAdjustment *scroll =
      gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(hs_output_get_console(window->output)));
  return gtk_adjustment_get_value(scroll) + gtk_adjustment_get_page_size(scroll) + 10 >=
         gtk_adjustment_get_upper(scroll);
}

static void test_flood(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = open_program(window, "flood.hpl",
                              "      repeat\n"
                              "        always\n"
                              "          send \"more and more\\n\" to Console\n");
  hs_test_keys("F5");
  HS_WAIT_UNTIL(gtk_text_buffer_get_line_count(output_buffer(window)) >= HS_CONSOLE_MAX_LINES);
  hs_test_app_go_after(page, "collection Sample");
  hs_test_type(" // alive");
  g_assert_nonnull(strstr(hs_test_app_text(page), "Sample // alive"));
  hs_test_click_text(window, "Stop");
  HS_WAIT_FOR_OUTPUT(window, "has been stopped");
  g_assert_cmpint(gtk_text_buffer_get_line_count(output_buffer(window)), ==, HS_CONSOLE_MAX_LINES);
  HS_WAIT_UNTIL(!has_child_process() && shows_end_of_output(window));
  HsConsole *console = hs_output_get_console(window->output);
  for (int turn = 0; turn < 3; turn++)
    hs_test_click_at(GTK_WIDGET(console), 50, 20, 4);
  hs_console_say(console, HS_VOICE_REMARK, "unseen");
  HS_WAIT_FOR_OUTPUT(window, "unseen");
  hs_test_settle();
  g_assert_false(shows_end_of_output(window));

  hs_test_keys("ctrl+s F5");
  HS_WAIT_UNTIL(has_child_process() && !hs_page_has_unsaved_work(page));
  hs_test_app_end(window);
  HS_WAIT_UNTIL(!has_child_process());
}

static void test_colours(void) {
  HsWindow *window = hs_test_app_start();
  hs_test_keys("ctrl+n");
  const char *output = "old\033[2Jplain \033[31mr\303\251d\033[0m\n10%\r99%\n";
  for (const char *byte = output; *byte; byte++)
    hs_console_write(hs_output_get_console(window->output), byte, 1);
  HS_WAIT_UNTIL(g_str_equal(hs_test_app_output(window), "plain réd\n99%\n"));
  GtkTextIter iter;
  gtk_text_buffer_get_start_iter(output_buffer(window), &iter);
  g_assert_true(gtk_text_iter_forward_to_tag_toggle(&iter, NULL));
  g_assert_cmpint(gtk_text_iter_get_offset(&iter), ==, strlen("plain "));
  g_autoptr(GSList) tags = gtk_text_iter_get_tags(&iter);
  g_autoptr(GdkRGBA) ink = NULL;
  g_object_get(tags->data, "foreground-rgba", &ink, NULL);
  g_assert_cmpfloat(ink->red, >, 2 * ink->green);
  hs_test_app_end(window);
}

static void wait_for_pause(HsWindow *window, guint64 events) {
  HS_WAIT_UNTIL(window->trace && hs_trace_get_model(window->trace)->state == HS_TRACE_PAUSED &&
                hs_trace_get_model(window->trace)->n_events == events);
}

static void test_trace_to_breakpoint(void) {
  g_settings_set_uint(hs_settings(), "trace-speed", FULL_SPEED);
  g_settings_set_int(hs_settings(), "panel-height", 270);
  HsWindow *window = start_example("bakery.hpl");
  HsPage *page = hs_window_get_page(window);
  hs_test_app_go_after(page, "send (loaves");
  guint line = caret_line(page);
  hs_test_keys("F9 ctrl+Home shift+F7");
  wait_for_pause(window, 1);
  hs_test_click_text(window, "Step One Communication");
  wait_for_pause(window, 2);
  hs_test_click_text(window, "Continue");
  HS_WAIT_FOR_TEXT("Paused at a breakpoint");
  HS_WAIT_FOR_TEXT("loaves = 3");
  HS_WAIT_FOR_TEXT("counter has come this far");
  g_assert_cmpuint(caret_line(page), ==, line);
  HS_WAIT_FOR_OUTPUT(window, "Baking 3 loaves.");
  g_assert_null(strstr(hs_test_app_output(window), "pence"));
  hs_test_app_portray(window, "trace");

  hs_test_keys("F7");
  HS_WAIT_FOR_OUTPUT(window, "360 pence.\nThe program has finished.");
  hs_test_click_text(window, "Export Sequence Chart");
  hs_test_app_choose(window, "chart.svg");
  HS_WAIT_UNTIL(strstr(read_scratch("chart.svg"), "</svg>"));

  struct rlimit limit;
  g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &limit));
  rlim_t too_small = strlen(read_scratch("chart.svg")) - 1;
  hs_test_focus(GTK_WINDOW(window));
  hs_test_click_text(window, "Export Sequence Chart");
  g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){too_small, limit.rlim_max}));
  hs_test_app_choose(NULL, "cut.svg");
  HS_WAIT_FOR_TEXT("Could not save “cut.svg”");
  g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &limit));
  answer_dialog(window, "Close");
  g_assert_cmpstr(read_scratch("cut.svg"), ==, "");
  hs_test_app_end(window);
}

static void test_build_executable(void) {
  HsWindow *window = start_example("bakery.hpl");
  hs_test_keys("ctrl+shift+b");
  hs_test_app_choose(window, "bakery");
  HS_WAIT_FOR_TEXT("Built “");
  g_autofree char *path = hs_test_scratch_path("bakery");
  g_autofree char *output = NULL;
  g_assert_true(
      g_spawn_sync(NULL, (char *[]){path, NULL}, NULL, 0, NULL, NULL, &output, NULL, NULL, NULL));
  g_assert_nonnull(strstr(output, "That is 360 pence."));
  hs_test_app_end(window);
}

void add_running_tests(void) {
  g_test_add_func("/window/running/keyboard-and-fault", test_keyboard_and_fault);
  g_test_add_func("/window/running/flood", test_flood);
  g_test_add_func("/window/running/colours", test_colours);
  g_test_add_func("/window/running/trace-to-breakpoint", test_trace_to_breakpoint);
  g_test_add_func("/window/running/build-executable", test_build_executable);
}
