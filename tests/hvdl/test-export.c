/* hplc draw, and the files that it writes. */
#include <cgraph.h>

#include "tests/hvdl/pictures.h"

#define FORMS HS_SOURCE_ROOT "/tests/hvdl/forms.hdl"

static void test_formats(void) {
  static const char *const formats[][2] = {
      {"a.pdf", "%PDF-"}, {"a.PNG", "\x89PNG"}, {"é b.svg", "<?xml"}};
  for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
    const char *path = hs_test_path(formats[i][0]);
    g_auto(HsOutcome) outcome = HS_TEST_HPLC(NULL, "draw", FORMS, "--level", "all", "-o", path);
    g_assert_cmpint(outcome.status, ==, 0);
    g_autofree char *content = hs_test_read(path);
    g_assert_true(g_str_has_prefix(content, formats[i][1]));
  }
}

static void test_svg_is_described(void) {
  g_autoptr(HsScene) scene =
      hs_test_scene("network\n  alternate for 2\n    Größe > b\n", HS_DETAIL_NETWORK, NULL);
  g_autoptr(GBytes) svg = hs_export_scene(scene, HS_FORMAT_SVG, FALSE, NULL);
  gsize size = 0;
  const char *text = g_bytes_get_data(svg, &size);
  g_autoptr(GMarkupParseContext) parser =
      g_markup_parse_context_new(&(GMarkupParser){0}, 0, NULL, NULL);
  g_assert_true(g_markup_parse_context_parse(parser, text, size, NULL));
  g_assert_nonnull(g_strstr_len(text, size, "Größe depends on b, interstitial."));
}

static void test_breach_in_dot(void) {
  const char *design =
      hs_test_write("circuit.hdl", "network\n  node > edge\n  edge > node; c\n", -1);
  const char *path = hs_test_path("circuit.dot");
  g_auto(HsOutcome) outcome = HS_TEST_HPLC(NULL, "draw", design, "-o", path);
  g_assert_cmpint(outcome.status, ==, 1);
  g_assert_nonnull(strstr(outcome.err, "rule-1"));
  g_autofree char *dot = hs_test_read(path);
  Agraph_t *graph = agmemread(dot);
  g_assert_cmpint(agnnodes(graph), ==, 3);
  g_assert_cmpint(agnedges(graph), ==, 3);
  Agedge_t *edge =
      agedge(graph, agnode(graph, "node", FALSE), agnode(graph, "edge", FALSE), NULL, 0);
  g_assert_cmpstr(agget(edge, "style"), ==, "dashed");
  agclose(graph);
}

static void test_suspicion_is_amber(void) {
  const char *program = HS_SOURCE_ROOT "/tests/cases/proof/lock-by-input.hpl";
  const char *path = hs_test_path("suspicion.dot");
  g_auto(HsOutcome) outcome = HS_TEST_HPLC(NULL, "draw", program, "--process", "meet", "-o", path);
  g_assert_cmpint(outcome.status, ==, 0);
  g_autofree char *dot = hs_test_read(path);
  g_assert_nonnull(strstr(dot, "\"darkgoldenrod\""));
  g_assert_null(strstr(dot, "\"red\""));
}

static void test_process(void) {
  const char *path = hs_test_path("store.dot");
  g_auto(HsOutcome) outcome = HS_TEST_HPLC(NULL, "draw", FORMS, "--process", "store", "-o", path);
  g_assert_cmpint(outcome.status, ==, 0);
  g_autofree char *dot = hs_test_read(path);
  g_assert_nonnull(strstr(dot, "\"Stock\" -> \"Cellar\" [label=\"2\""));
  g_assert_null(strstr(dot, "Sale"));
}

static void assert_refused(HsOutcome outcome, int status, const char *words) {
  g_assert_cmpint(outcome.status, ==, status);
  if (strstr(outcome.err, words) == NULL)
    g_error("“%s” is not in: %s", words, outcome.err);
  hs_outcome_clear(&outcome);
}

static void test_refusals(void) {
  const char *kept = hs_test_write("kept.svg", "earlier", -1);
  const char *broken = hs_test_write("broken.hdl", "network\n  z >\n", -1);
  assert_refused(HS_TEST_HPLC(NULL, "draw", FORMS), 2, "-o OUT");
  assert_refused(HS_TEST_HPLC(NULL, "draw", FORMS, "-o", hs_test_path("a.jpg")), 2, ".svg, .pdf");
  assert_refused(HS_TEST_HPLC(NULL, "draw", FORMS, "-o", hs_test_path("no/a.svg")), 2, "no/a.svg");
  assert_refused(HS_TEST_HPLC(NULL, "draw", FORMS, "--process", "nil", "-o", kept), 2, "“nil”");
  assert_refused(HS_TEST_HPLC(NULL, "draw", broken, "-o", kept), 1, "syntax");
  g_autofree char *content = hs_test_read(kept);
  g_assert_cmpstr(content, ==, "earlier");
}

void hs_test_add_export(void) {
  g_test_add_func("/export/formats", test_formats);
  g_test_add_func("/export/svg-is-described", test_svg_is_described);
  g_test_add_func("/export/breach-in-dot", test_breach_in_dot);
  g_test_add_func("/export/suspicion-is-amber", test_suspicion_is_amber);
  g_test_add_func("/export/process", test_process);
  g_test_add_func("/export/refusals", test_refusals);
}
