#include "tests/verifier/designs.h"

static char *tell(const HsDigraph *graph, const HsSearch *search) {
  static const char *const verbs[] = {"starts", "opens",  "finishes",  "takes",     "wants",
                                      "awaits", "serves", "yields to", "queues at", "idles for"};
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < search->n_moves; i++) {
    HsMove move = search->moves[i];
    const char *separator = i == search->n_schedule ? ": " : ", ";
    g_string_append_printf(text, "%s%c %s", i ? separator : "",
                           GPOINTER_TO_INT(graph->nodes[move.node].origin), verbs[move.kind]);
    if (move.other != HS_NO_ID)
      g_string_append_printf(text, " %c", GPOINTER_TO_INT(graph->nodes[move.other].origin));
  }
  return g_string_free(text, FALSE);
}

static void test_schedules(void) {
  static const char *const cases[][2] = {
      {"", ""},
      {"g!= a#>g b#>g u>a;b",
       "u starts, u opens a, a takes g: u awaits a, a queues at g, b idles for u"},
      {"a>a", "a starts: a wants a"},
      {"p>f,g q>f,g",
       "p starts, p opens f, q starts, q opens g: p wants g, f serves p, q wants f, g serves q"},
      {"p>f,g q>f,g f!", ""},
      {"p>f,g q>f,g f2 g2", ""},
      {"h>s/l>s", "l starts, l opens s, h starts: l yields to h, s serves l, h wants s"},
      {"u>g/r>c c>g", ""},
      {"p>f,g q>f,g x>y y>z z>x",
       "x starts, x opens y, y opens z: x awaits y, y awaits z, z wants x"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(HsDigraph) graph = design_parse(cases[i][0]);
    g_autoptr(HsSearch) search = hs_explore(graph, NULL);
    g_autofree char *told = tell(graph, search);
    g_assert_cmpstr(told, ==, cases[i][1]);
    g_assert_cmpint(search->outcome, ==, *told ? HS_SEARCH_DEADLOCK : HS_SEARCH_FREE);
    g_assert_cmpint(search->shortest, ==, *told != '\0');
  }
}

static void note_progress(guint64 n_states, guint depth G_GNUC_UNUSED, gpointer data) {
  *(guint64 *)data = n_states;
}

static gboolean has_progressed(gpointer data) {
  return *(guint64 *)data > 0;
}

static void test_limit_progress_and_stop(void) {
  g_autoptr(HsDigraph) ring = design_ring(30, TRUE);
  guint64 seen = 0;
  HsSearchOptions options = {.limit = 10000, .progress = note_progress, .progress_data = &seen};
  g_autoptr(HsSearch) limited = hs_explore(ring, &options);
  g_assert_cmpint(limited->outcome, ==, HS_SEARCH_LIMIT);
  g_assert_cmpuint(limited->n_states, ==, 10000);
  g_assert_cmpuint(seen, >, 0);

  options.stop = has_progressed;
  options.stop_data = &seen;
  g_autoptr(HsSearch) stopped = hs_explore(ring, &options);
  g_assert_cmpint(stopped->outcome, ==, HS_SEARCH_STOPPED);
}

static HsSearch *explore_only_breach(const HsDigraph *graph) {
  g_autoptr(HsFindings) findings = hs_verify(graph, NULL, NULL);
  g_assert_cmpuint(findings->n_breaches, ==, 1);
  return hs_explore_breach(graph, findings->breaches,
                           &(HsSearchOptions){.limit = HS_SEARCH_QUICK_LIMIT});
}

static void test_small_fault_in_large_design(void) {
  static const char *const faults[] = {"h>s/l>s", "h>s/l>c c>s"};
  for (guint i = 0; i < G_N_ELEMENTS(faults); i++) {
    g_autoptr(HsDigraph) graph = design_parse(faults[i]);
    for (HsNodeId n = 0, last = 0; n < 5000; n++) {
      HsNodeId next =
          hs_digraph_add_node(graph, (HsDigraphNode){.component = hs_digraph_add_component(graph)});
      hs_digraph_add_link(graph, (HsDigraphLink){.from = next, .to = last});
      last = next;
    }
    g_autoptr(HsSearch) search = explore_only_breach(graph);
    g_assert_cmpint(search->outcome, ==, i == 0 ? HS_SEARCH_DEADLOCK : HS_SEARCH_FREE);
  }
}

static void test_long_ring_gets_a_schedule(void) {
  g_autoptr(HsDigraph) ring = design_ring(500, FALSE);
  g_autoptr(HsSearch) search = explore_only_breach(ring);
  g_assert_cmpint(search->outcome, ==, HS_SEARCH_DEADLOCK);
  g_assert_cmpuint(search->n_schedule, ==, 1000);
  g_assert_false(search->shortest);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/explore/schedules", test_schedules);
  g_test_add_func("/explore/limit-progress-and-stop", test_limit_progress_and_stop);
  g_test_add_func("/explore/small-fault-in-large-design", test_small_fault_in_large_design);
  g_test_add_func("/explore/long-ring-gets-a-schedule", test_long_ring_gets_a_schedule);
  return g_test_run();
}
