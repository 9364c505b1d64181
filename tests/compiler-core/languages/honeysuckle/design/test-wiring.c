/* The network that a program builds is the one that is verified.
 *
 * In each random program, every component sends the name of its own node on each of its client
 * ports, and every provider prints what it receives beside its own name. Those lines are the real
 * links, and are compared with the links of the flattened digraph. */
#include "compiler-core/languages/honeysuckle/design/design.h"
#include "tests/support/support.h"

enum { PROGRAMS = 60 };

static const char preamble[] =
    "collection Wired\n"
    "imports\n"
    "  from Environment\n"
    "    service Console\n"
    "    value text\n"
    "service Note is\n"
    "  receive a String\n"
    "process desk is\n"
    "  {\n"
    "    received Natural ranks\n"
    "    interface\n"
    "      provider of Note alias input\n"
    "      client of Console\n"
    "    named String sender\n"
    "    when\n"
    "      for any Natural from 1 for ranks\n"
    "        receive sender from input\n"
    "          send (sender + \">Desk:\" + text of ( Natural ) + \"\\n\") to Console\n"
    "  }\n"
    "process visitor is\n"
    "  {\n"
    "    received String name\n"
    "    interface\n"
    "      client of Note alias output\n"
    "    send name to output\n"
    "  }\n";

/* A provider with `outputs` client ports. */
static void add_relay(GString *text, guint outputs) {
  g_string_append_printf(text,
                         "process relay%u is\n  {\n    received String name\n    interface\n"
                         "      provider of Note alias input\n      client of Console\n",
                         outputs);
  for (guint i = 0; i < outputs; i++)
    g_string_append_printf(text, "      client of Note alias output%u\n", i);
  g_string_append(text, "    named String sender\n    sequence\n");
  for (guint i = 0; i < outputs; i++)
    g_string_append_printf(text, "      send name to output%u\n", i);
  g_string_append(text, "      repeat always\n        sequence\n"
                        "          receive sender from input\n"
                        "          send (sender + \">\" + name + \"\\n\") to Console\n  }\n");
}

typedef struct {
  guint rows; /* Each has a chain of its own. With 0, there is just one chain. */
  guint length;
  gboolean shares_log;    /* Otherwise each stage has its own. */
  gboolean has_exit;      /* The last stage is like the others, and leads to Exit. */
  gboolean reversed;      /* The stages name their instances, and are written last first. */
  guint declared, tapped; /* The instance that Tap consumes, by the network and by its part. */
  guint ranks, visitors;
} Shape;

static guint pick(GRand *random, guint low, guint high) {
  return g_rand_int_range(random, (gint32)low, (gint32)high + 1);
}

static Shape random_shape(GRand *random) {
  Shape shape = {0};
  shape.rows = pick(random, 0, 1) == 0 ? 0 : pick(random, 1, 3);
  shape.length = pick(random, 1, 5);
  shape.shares_log = g_rand_boolean(random);
  shape.has_exit = g_rand_boolean(random);
  shape.reversed = g_rand_boolean(random);
  shape.declared = pick(random, 1, shape.length);
  shape.tapped = pick(random, 1, shape.length);
  shape.ranks = pick(random, 1, 4);
  shape.visitors = pick(random, 1, shape.ranks);
  return shape;
}

/* ":2:3" or ":3", for instance 3 in row 2. Free it. */
static char *indices_of(const Shape *shape, guint row, guint instance) {
  return shape->rows > 0 ? g_strdup_printf(":%u:%u", row, instance)
                         : g_strdup_printf(":%u", instance);
}

static void add_network(GString *text, const Shape *shape) {
  g_autofree char *declared = indices_of(shape, shape->rows, shape->declared);
  g_string_append(text, "    network\n      named\n        Note : Stage\n        Note : Log\n"
                        "        Note : Tap\n        Note : Desk\n");
  if (shape->has_exit)
    g_string_append(text, "        Note : Exit\n");
  if (shape->rows > 0)
    g_string_append_printf(text, "        Note : Row\n      repeat for %u\n        Row > Stage\n",
                           shape->rows);
  g_string_append_printf(text, "      repeat for %u\n        Stage > Stage; Log\n", shape->length);
  if (shape->has_exit)
    g_string_append_printf(text, "      Stage:%u > Exit\n", shape->length);
  if (shape->shares_log)
    g_string_append(text, "      shared Log\n");
  g_string_append_printf(text, "      Tap > Stage%s\n      alternate for %u\n        Desk\n",
                         declared, shape->ranks);
}

static void add_row(GString *text, const Shape *shape, guint row) {
  if (shape->rows > 0)
    g_string_append_printf(text, "      relay1 \"Row:%u\" ; Row, Stage\n", row);
  for (guint i = 1; i <= shape->length; i++) {
    guint instance = shape->reversed ? shape->length + 1 - i : i;
    g_autofree char *own = indices_of(shape, row, instance);
    g_autofree char *log = indices_of(shape, row, i);
    gboolean goes_on = instance < shape->length || shape->has_exit;
    g_string_append_printf(text, "      relay%u \"Stage%s\" ; Stage%s, %sLog\n", goes_on ? 2 : 1,
                           own, shape->reversed ? own : "", goes_on ? "Stage, " : "");
    if (!shape->shares_log)
      g_string_append_printf(text, "      relay0 \"Log%s\" ; Log\n", log);
  }
}

static char *program_for(const Shape *shape) {
  g_autofree char *tapped = indices_of(shape, shape->rows, shape->tapped);
  GString *text = g_string_new(preamble);
  for (guint outputs = 0; outputs <= 2; outputs++)
    add_relay(text, outputs);
  g_string_append(text, "process main is\n  {\n    interface\n      client of Console\n");
  add_network(text, shape);
  g_string_append(text, "    parallel\n");
  for (guint row = 1; row <= MAX(shape->rows, 1); row++)
    add_row(text, shape, row);
  if (shape->shares_log)
    g_string_append(text, "      relay0 \"Log\" ; Log\n");
  if (shape->has_exit)
    g_string_append(text, "      relay0 \"Exit\" ; Exit\n");
  g_string_append_printf(text,
                         "      relay1 \"Tap\" ; Tap, Stage%s\n      desk %u ; Desk\n"
                         "      for each Natural from 1 for %u\n"
                         "        visitor (\"visitor:\" + text of ( Natural )) ; Desk\n  }\n",
                         tapped, shape->ranks, shape->visitors);
  return g_string_free(text, FALSE);
}

/* The set of "FROM>TO". */
static GHashTable *flattened_links(const HsAnalysis *analysis) {
  GHashTable *links = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(HsSystem) system =
      hs_design_flatten(analysis->design, analysis->design->entry, TRUE, NULL);
  const HsDigraph *graph = hs_system_digraph(system);
  for (HsLinkId id = 0; id < graph->n_links; id++) {
    g_autofree char *from = hs_system_node_name(system, graph->links[id].from);
    g_autofree char *to = hs_system_node_name(system, graph->links[id].to);
    if (!g_str_equal(to, "Console"))
      g_hash_table_add(links, g_strconcat(from, ">", to, NULL));
  }
  return links;
}

static void compare(const Shape *shape) {
  g_autofree char *text = program_for(shape);
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("Wired.hpl", text);
  g_auto(HsOutcome) run = HS_TEST_HPLC(NULL, "run", hs_test_write("Wired.hpl", text, -1));
  if (run.status != 0 || analysis->verdict != HS_VERDICT_FREE)
    g_error("%s\n%s", text, run.err);
  g_autoptr(GHashTable) links = flattened_links(analysis);
  g_auto(GStrv) real = g_strsplit(g_strchomp(run.out), "\n", -1);
  for (char **link = real; *link != NULL; link++) {
    if (!g_hash_table_remove(links, *link))
      g_error("the digraph lacks %s:\n%s", *link, text);
  }
  /* All that may be left is the link that the network declares, and the part overrides. */
  g_autofree char *indices = indices_of(shape, shape->rows, shape->declared);
  g_autofree char *declared = g_strconcat("Tap>Stage", indices, NULL);
  g_assert_cmpint(g_hash_table_remove(links, declared), ==, shape->declared != shape->tapped);
  g_autofree char **left = (char **)g_hash_table_get_keys_as_array(links, NULL);
  if (left[0] != NULL)
    g_error("the program lacks %s:\n%s", left[0], text);
}

static void test_built_network_is_the_flattened_one(void) {
  g_autoptr(GRand) random = hs_test_random(1);
  for (guint i = hs_test_setting("HS_PROGRAMS", PROGRAMS); i > 0; i--) {
    Shape shape = random_shape(random);
    compare(&shape);
  }
}

/* No copy of `whole` is a part of `main`, so verifying `main` says nothing about it. */
static void test_start_is_verified_though_it_is_a_part(void) {
  static const char text[] = "collection Started\n"
                             "service Tick is\n  receive signal\n"
                             "process clock is\n  {\n    interface\n      provider of Tick\n"
                             "    repeat always\n      receive signal from Tick\n  }\n"
                             "process user is\n  {\n    interface\n"
                             "      client of Tick alias one\n      client of Tick alias other\n"
                             "    sequence\n      send signal to one\n      send signal to one\n"
                             "      send signal to other\n  }\n"
                             "process whole is\n  {\n    network\n      synchronized Tick\n"
                             "    parallel\n      clock\n      user ; Tick, Tick\n  }\n"
                             "process main is\n  parallel\n    skip\n"
                             "    for each Natural from 1 for 0\n      whole\n";
  const char *path = hs_test_write("started.hpl", text, -1);
  g_autoptr(HsAnalysis) analysis =
      hs_analyse(&(HsRequest){.path = path, .process = "whole"}, NULL, NULL);
  const HsDiagnostics *sink = &analysis->diagnostics;
  hs_test_assert_diagnosed(sink, hs_test_diagnostic(sink, HS_ERROR, "rule-2") != NULL, "rule-2");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/wiring/built-network-is-the-flattened-one",
                  test_built_network_is_the_flattened_one);
  g_test_add_func("/wiring/start-is-verified-though-it-is-a-part",
                  test_start_is_verified_though_it_is_a_part);
  return g_test_run();
}
