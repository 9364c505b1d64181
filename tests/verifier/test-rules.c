#include "tests/verifier/designs.h"

/* Each breach as its rule and steps: `>` depends on, `<` is held by, `=` mate, `^` pre-empted. */
static char *tell(const HsDigraph *graph, const HsFindings *findings) {
  GString *text = g_string_new(NULL);
  for (guint b = 0; b < findings->n_breaches; b++) {
    const HsFinding *breach = &findings->breaches[b];
    g_string_append_printf(text, "%s%u:", b ? "; " : "", breach->rule);
    for (guint i = 0; i < breach->n_steps; i++) {
      HsStep step = breach->steps[i];
      if (i == 0 || i == breach->fork)
        g_string_append_printf(text, " %c", GPOINTER_TO_INT(graph->nodes[step.from].origin));
      g_string_append_printf(text, "%c%c", "><=^"[step.kind],
                             GPOINTER_TO_INT(graph->nodes[step.to].origin));
    }
  }
  return g_string_free(text, FALSE);
}

static void test_small_designs(void) {
  static const char *const cases[][2] = {
      {"", ""},
      {"a>a", "1: a>a"},
      {"a>b b>c c>d;a d>a", "1: a>b>c>a"},
      {"a>b b>a c>d d>c", "1: a>b>a; 1: c>d>c"},
      {"a>x+b x>b", "1: a>x>b=a"},
      {"a>d/b c>b/d", "1: a>d^c>b^a"},
      {"h>l/l", "4: h>l^h"},
      {"h/l>h", ""},
      {"h/l>|h", "4: l>h"},
      {"h2/l>h", "4: l>h"},
      {"c>t,u t>s u>s", "2: c>t>s c>u>s"},
      {"c>t;u t>s u>s", ""},
      {"c>t,u t>s u>s s!", ""},
      {"c>t,u t>s u>s s!>r", "2: c>t>s>r c>u>s>r"},
      {"c>a,b,x,y a+b x+y", "2: c>a c>b; 2: c>x c>y"},
      {"h>|f/l>h,s f/s", "4: l>h>f l>s"},
      {"h>|f/l>h;s f/s", ""},
      {"h>p/l>q p/q", ""},
      {"h>p/l>q q/p", "3: h>p l>q"},
      {"h>s/l>s", "3: h>s l>s"},
      {"h>s/l>s s!", ""},
      {"a>h/b>l h>p/l>q q/p", "3: h>p l>q"},
      {"p>f,g q>f,g", "2: g<p>f<q>g"},
      {"p>f,g+q>f,g", ""},
      {"p2>f,g", "2: f<p>g<p>f"},
      {"h/l>x x>|h", "4: x<l^h<x"},
      {"h/l>|x x>h", ""},
      {"s>t,u v>u/t", "2: u<s>t^v>u"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(HsDigraph) graph = design_parse(cases[i][0]);
    g_autoptr(HsFindings) findings = hs_verify(graph, NULL, NULL);
    g_autofree char *told = tell(graph, findings);
    if (!g_str_equal(told, cases[i][1]))
      g_test_fail_printf("%s gives \"%s\", not \"%s\"", cases[i][0], told, cases[i][1]);
  }
}

static void test_instances_are_told_once(void) {
  g_autoptr(HsDigraph) graph = design_parse("a>b b>a c>d d>c e>e");
  static const char lines[3] = {0};
  for (HsLinkId l = 0; l < graph->n_links; l++)
    graph->links[l].origin = &lines[l < 4 ? l % 2 : 2];
  g_autoptr(HsFindings) findings = hs_verify(graph, NULL, NULL);
  g_autofree char *told = tell(graph, findings);
  g_assert_cmpstr(told, ==, "1: a>b>a; 1: e>e");
}

static void test_long_cycle(void) {
  const guint size = 100000;
  g_autoptr(HsDigraph) safe = design_ring(size, TRUE);
  g_autoptr(HsFindings) none = hs_verify(safe, NULL, NULL);
  g_assert_cmpuint(none->n_breaches, ==, 0);
  g_autoptr(HsDigraph) ring = design_ring(size, FALSE);
  g_autoptr(HsFindings) one = hs_verify(ring, NULL, NULL);
  g_assert_cmpuint(one->n_breaches, ==, 1);
  g_assert_cmpuint(one->breaches[0].n_steps, ==, 2 * size);
  g_assert_false(one->partial);
}

static gboolean count_poll(gpointer data) {
  (*(guint *)data)++;
  return FALSE;
}

/* Work is polled for at even intervals, so the polls measure it without a clock. */
static void test_ladder_needs_no_search(void) {
  g_autoptr(HsDigraph) ladder = hs_digraph_new();
  const guint width = 3;
  for (guint n = 0; n < 30000; n++) {
    guint32 component = n % width ? n / width : hs_digraph_add_component(ladder);
    hs_digraph_add_node(ladder, (HsDigraphNode){.component = component, .level = n % width});
    if (n >= width)
      hs_digraph_add_link(ladder, (HsDigraphLink){.from = n - width, .to = n});
  }
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  g_autoptr(HsDigraph) shuffled = design_shuffle(ladder, rand);
  guint polls = 0;
  g_autoptr(HsFindings) findings = hs_verify(shuffled, count_poll, &polls);
  g_assert_cmpuint(findings->n_breaches, ==, 0);
  g_assert_cmpuint(polls, <, 10);
}

static gboolean always(gpointer data G_GNUC_UNUSED) {
  return TRUE;
}

static void test_stop(void) {
  g_autoptr(HsDigraph) graph = design_parse("a>a");
  g_assert_null(hs_verify(graph, always, NULL));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/rules/small-designs", test_small_designs);
  g_test_add_func("/rules/instances-are-told-once", test_instances_are_told_once);
  g_test_add_func("/rules/long-cycle", test_long_cycle);
  g_test_add_func("/rules/ladder-needs-no-search", test_ladder_needs_no_search);
  g_test_add_func("/rules/stop", test_stop);
  return g_test_run();
}
