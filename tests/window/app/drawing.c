/* The diagram, by pointer. */
#include "hvdl/widget/diagram-private.h"
#include "tests/window/app/tests.h"

static void expect(HsPage *page, const char *text) {
  hs_test_app_wait(page);
  g_assert_cmpstr(hs_test_app_text(page), ==, text);
}

static HsPoint head_of(HsPage *page, const char *name) {
  return hs_canvas_to_view(canvas_of(page), find_service(page, name)->head);
}

static void drag(HsPage *page, HsPoint from, HsPoint to) {
  hs_test_drag(GTK_WIDGET(canvas_of(page)), from.x, from.y, to.x, to.y);
  hs_test_app_wait(page);
}

static void name_it(HsPage *page, const char *name) {
  hs_test_app_wait(page);
  hs_test_keys("F2");
  hs_test_type(name);
  hs_test_keys("Return");
  hs_test_app_wait(page);
  hs_test_click_text(page, "Fit the Picture");
  hs_test_app_wait(page);
}

static void add(HsPage *page, const char *name) {
  hs_test_double_click_at(GTK_WIDGET(canvas_of(page)), 30, 12);
  name_it(page, name);
}

static void group(HsPage *page, const char *one, const char *other, const char *tool) {
  click_service(page, one);
  hs_test_key_down("shift");
  click_service(page, other);
  hs_test_key_up("shift");
  hs_test_click_text(page, tool);
  hs_test_app_wait(page);
}

static void assert_refused(HsWindow *window, const char *one, const char *other, const char *rule) {
  HsPage *page = hs_window_get_page(window);
  HsPoint from = head_of(page, one), to = service_point(page, other);
  hs_test_move(GTK_WIDGET(canvas_of(page)), from.x, from.y);
  hs_test_press(GDK_BUTTON_PRIMARY);
  hs_test_move(GTK_WIDGET(canvas_of(page)), to.x, to.y);
  HS_WAIT_UNTIL(
      g_strcmp0(hs_linking_get_verdict(hs_page_get_diagram(page), find_service(page, other)),
                rule) == 0);
  hs_test_app_portray(window, "drawing-drag");
  hs_test_release(GDK_BUTTON_PRIMARY);
  HS_WAIT_FOR_TEXT("This would break rule");
  hs_test_keys("Escape");
  hs_test_app_wait(page);
}

/* Each waits for the one before, whose edit is made only once the disk has been checked. */
static void test_gestures_in_a_rush(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "rush.hdl", "network\n  Sale > Till\n");
  const char *const names[] = {"Refund", "Alarm", "Ledger"};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++)
    hs_drawing_make(hs_page_get_diagram(page),
                    (HsGesture){.kind = HS_GESTURE_ADD_SERVICE, .name = names[i]});
  expect(page, "network\n  Sale > Till\n  Refund\n  Alarm\n  Ledger\n");
  hs_test_app_end(window);
}

static void test_from_nothing(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "empty.hdl", "");
  hs_test_click_text(page, "Add a Service");
  name_it(page, "Sale");
  HsPoint head = head_of(page, "Sale");
  drag(page, head, (HsPoint){head.x + 90, head.y + 40});
  name_it(page, "Till");
  add(page, "Refund");
  drag(page, head_of(page, "Refund"), service_point(page, "Till"));
  expect(page, "network\n  Sale > Till\n  Refund > Till\n");

  group(page, "Sale", "Refund", "Group into a Bunch");
  add(page, "Alarm");
  group(page, "Alarm", "Till", "Group into an Alternation");
  drag(page, service_point(page, "Alarm"),
       (HsPoint){service_point(page, "Till").x, service_point(page, "Till").y - 25});
  drag(page, head_of(page, "Till"), service_point(page, "Alarm"));
  click_service(page, "Till");
  hs_test_click_text(page, "Sharing");
  hs_test_click_text(page, "Shared");
  const char *drawn = "network\n  select\n    Sale > Till\n    Refund > Till\n  alternate\n   "
                      "-Alarm\n    shared Till > Alarm-\n";
  hs_test_app_wait(page);
  hs_test_app_portray(window, "drawing");
  expect(page, drawn);

  assert_refused(window, "Till", "Sale", "Rule 4");
  assert_refused(window, "Refund", "Sale", "Rule 1");
  expect(page, drawn);

  while (hs_document_can_undo(hs_page_get_document(page)))
    hs_test_keys("ctrl+z");
  expect(page, "");
  hs_test_app_end(window);
}

static void test_selection_follows(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page =
      hs_test_app_open(window, "band.hdl", "network\n  // kept\n  Sale > Till\n  Audit\n");
  click_service(page, "Audit");
  g_assert_cmpuint(caret_line(page), ==, 4);
  hs_test_app_go_after(page, "Sal");
  HS_WAIT_UNTIL(hs_selection_has(hs_page_get_diagram(page), find_service(page, "Sale")));
  HsPoint corner = service_point(page, "Audit");
  drag(page, (HsPoint){30, corner.y + 12}, (HsPoint){corner.x, corner.y - 4});
  hs_test_click_at(GTK_WIDGET(canvas_of(page)), corner.x, corner.y, GDK_BUTTON_SECONDARY);
  hs_test_click_text(hs_test_find_type(page, GTK_TYPE_POPOVER), "Delete");
  expect(page, "network\n  // kept\n  Sale > Till\n");
  hs_test_app_go_after(page, "Till");
  hs_test_type(" >");
  HS_WAIT_FOR_TEXT("last good");
  g_assert_nonnull(find_service(page, "Sale"));
  hs_test_app_end(window);
}

static void test_counterexample(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "played.hdl",
                                  "network\n  Sale > Till, Ledger\n  Refund > Till, Ledger\n");
  hs_test_click_text(window, "Show in Diagram");
  for (int step = 0; step < 2; step++) {
    HS_WAIT_UNTIL(g_action_group_get_action_enabled(
        hs_diagram_get_actions(hs_page_get_diagram(page)), "step-forward"));
    hs_test_click_text(page, "Step Forward");
  }
  HS_WAIT_FOR_TEXT("2 of ");
  hs_test_app_portray(window, "player");
  hs_test_click_text(page, "Step Back");
  HS_WAIT_FOR_TEXT("1 of ");
  hs_test_app_end(window);
}

static void test_hierarchy(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "levels.hdl",
                                  "network\n  Sale > Till\n  Till > Ledger\n  Ledger > Bank\n");
  group(page, "Till", "Ledger", "Make a Component");
  hs_test_type("office\n");
  hs_test_app_wait(page);
  HS_WAIT_FOR_TEXT("Cannot Deadlock");
  g_assert_nonnull(strstr(hs_test_app_text(page), "provider of Till\n        client of Bank\n"));
  g_assert_null(find_service(page, "Ledger"));
  hs_test_keys("e");
  hs_test_app_wait(page);
  hs_test_app_portray(window, "expanded");
  hs_test_keys("alt+Right");
  hs_test_app_wait(page);
  g_assert_nonnull(find_service(page, "Ledger"));
  g_assert_null(find_service(page, "Sale"));
  hs_test_keys("alt+Left");
  hs_test_app_wait(page);
  g_assert_nonnull(find_service(page, "Sale"));
  hs_test_app_end(window);
}

static void count(guint *counter) {
  ++*counter;
}

/* The view moves in a frame in which the text beside it is laid out afresh, as when a fold closes.
 * The canvas must be painted in the frames that follow. */
static void test_moves_while_text_changes(void) {
  HsWindow *window = start_example("bank.hpl");
  HsPage *page = hs_window_get_page(window);
  HsCanvas *canvas = canvas_of(page);
  guint paintings = 0;
  gulong counter = g_signal_connect_swapped(canvas, "decorate", G_CALLBACK(count), &paintings);
  for (guint step = 0; step < 8; step++) {
    guint before = paintings;
    hs_canvas_zoom(canvas, 1.5, (HsPoint){100, 100});
    if (step % 2 == 0)
      gtk_widget_queue_resize(GTK_WIDGET(hs_page_get_editor(page)));
    hs_test_settle();
    g_assert_cmpuint(paintings, >, before);
  }
  g_signal_handler_disconnect(canvas, counter);
  hs_test_app_end(window);
}

void add_drawing_tests(void) {
  g_test_add_func("/window/drawing/moves-while-text-changes", test_moves_while_text_changes);
  g_test_add_func("/window/drawing/gestures-in-a-rush", test_gestures_in_a_rush);
  g_test_add_func("/window/drawing/from-nothing", test_from_nothing);
  g_test_add_func("/window/drawing/selection-follows", test_selection_follows);
  g_test_add_func("/window/drawing/counterexample", test_counterexample);
  g_test_add_func("/window/drawing/hierarchy", test_hierarchy);
}
