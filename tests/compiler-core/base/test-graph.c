/* The graph search, against distances that Floyd and Warshall's method gives for random graphs. */
#include "compiler-core/base/graph.h"
#include "tests/support/seed.h"

enum { SEED = 12, GRAPHS = 3000, MOST_VERTICES = 16, UNREACHABLE = 1000 };

typedef struct {
  HsGraph *graph;
  /* The fewest real vertices that a path of one arc or more enters. */
  guint distance[MOST_VERTICES][MOST_VERTICES];
  guint cycles_seen;
} Sample;

static void close_distances(Sample *sample) {
  guint n = sample->graph->n_vertices;
  for (guint via = 0; via < n; via++)
    for (guint from = 0; from < n; from++)
      for (guint to = 0; to < n; to++)
        sample->distance[from][to] = MIN(sample->distance[from][to],
                                         sample->distance[from][via] + sample->distance[via][to]);
}

/* It may be empty, and may have hubs, removed vertices, repeated arcs and (if `loops`) self-arcs.
 */
static Sample random_sample(GRand *random, gboolean loops) {
  guint n_real = g_rand_int_range(random, 0, MOST_VERTICES - 2);
  Sample sample = {.graph = hs_graph_new(n_real)};
  hs_graph_add_hubs(sample.graph, g_rand_int_range(random, 0, 4));
  gint32 n = (gint32)sample.graph->n_vertices;
  for (guint i = 0; i < MOST_VERTICES * MOST_VERTICES; i++)
    sample.distance[i / MOST_VERTICES][i % MOST_VERTICES] = UNREACHABLE;
  for (guint i = 0; i < n_real; i++)
    sample.graph->removed[i] = g_rand_int_range(random, 0, 10) == 0;
  for (gint32 arcs = g_rand_int_range(random, 0, 3 * n + 1); arcs > 0; arcs--) {
    guint tail = g_rand_int_range(random, 0, n);
    guint head = g_rand_int_range(random, 0, n);
    if ((head >= n_real && tail >= head) || (tail == head && !loops))
      continue;
    hs_graph_add(sample.graph, tail, head);
    if (tail >= n_real || !sample.graph->removed[tail])
      sample.distance[tail][head] = head < n_real ? 1 : 0;
  }
  hs_graph_seal(sample.graph);
  close_distances(&sample);
  return sample;
}

static gboolean reaches(const Sample *sample, guint from, guint to) {
  return from == to || sample->distance[from][to] < UNREACHABLE;
}

static void check_vertex(const Sample *sample, const HsStrongComponents *components, guint vertex) {
  guint component = components->of[vertex];
  guint size = 0;
  for (guint other = 0; other < sample->graph->n_vertices; other++) {
    gboolean mutual = reaches(sample, vertex, other) && reaches(sample, other, vertex);
    g_assert_cmpint(components->of[other] == component, ==, mutual);
    if (reaches(sample, vertex, other))
      g_assert_cmpuint(components->of[other], <=, component);
    size += mutual ? 1 : 0;
  }
  g_assert_cmpuint(components->first[component + 1] - components->first[component], ==, size);
  g_assert_cmpint(hs_on_cycle(components, vertex), ==, size > 1);
  guint listed = 0;
  for (guint i = components->first[component]; i < components->first[component + 1]; i++)
    listed += components->members[i] == vertex ? 1 : 0;
  g_assert_cmpuint(listed, ==, 1);
}

static void test_components_match_closure(void) {
  g_autoptr(GRand) random = hs_test_random(SEED);
  guint cyclic = 0;
  for (guint i = 0; i < GRAPHS; i++) {
    Sample sample = random_sample(random, TRUE);
    g_autoptr(HsStrongComponents) components = hs_graph_components(sample.graph);
    g_assert_cmpuint(components->first[components->count], ==, sample.graph->n_vertices);
    for (guint vertex = 0; vertex < sample.graph->n_vertices; vertex++)
      check_vertex(&sample, components, vertex);
    cyclic += components->count < sample.graph->n_vertices ? 1 : 0;
    hs_graph_free(sample.graph);
  }
  g_assert_cmpuint(cyclic, >, GRAPHS / 4);
  g_assert_cmpuint(cyclic, <, GRAPHS * 3 / 4);
}

static void check_cycle(const guint32 *vertices, guint32 length, gpointer data) {
  Sample *sample = data;
  guint shortest = UNREACHABLE;
  g_assert_cmpuint(length, >, 0);
  for (guint other = 0; other < sample->graph->n_real; other++)
    if (reaches(sample, vertices[0], other) && reaches(sample, other, vertices[0]))
      shortest = MIN(shortest, sample->distance[other][other]);
  g_assert_cmpuint(length, ==, shortest);
  for (guint i = 0; i < length; i++)
    g_assert_cmpuint(sample->distance[vertices[i]][vertices[(i + 1) % length]], ==, 1);
  sample->cycles_seen++;
}

static void test_cycles_are_shortest(void) {
  g_autoptr(GRand) random = hs_test_random(SEED);
  for (guint i = 0; i < GRAPHS; i++) {
    Sample sample = random_sample(random, FALSE);
    g_autoptr(HsStrongComponents) components = hs_graph_components(sample.graph);
    guint expected = 0;
    for (guint c = 0; c < components->count; c++)
      expected += components->first[c + 1] - components->first[c] > 1 ? 1 : 0;
    guint given = hs_graph_each_cycle(sample.graph, components, check_cycle, &sample);
    g_assert_cmpuint(given, ==, expected);
    g_assert_cmpuint(sample.cycles_seen, ==, expected);
    hs_graph_free(sample.graph);
  }
}

/* A search that recursed would overflow the stack. */
static void test_long_ring(void) {
  enum { LENGTH = 1000000 };
  g_autoptr(HsGraph) graph = hs_graph_new(LENGTH);
  for (guint32 i = 0; i < LENGTH; i++)
    hs_graph_add(graph, i, (i + 1) % LENGTH);
  hs_graph_seal(graph);
  g_autoptr(HsStrongComponents) ring = hs_graph_components(graph);
  g_assert_cmpuint(ring->count, ==, 1);
  graph->removed[LENGTH - 1] = TRUE;
  g_autoptr(HsStrongComponents) chain = hs_graph_components(graph);
  g_assert_cmpuint(chain->count, ==, LENGTH);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/graph/components-match-closure", test_components_match_closure);
  g_test_add_func("/graph/cycles-are-shortest", test_cycles_are_shortest);
  g_test_add_func("/graph/long-ring", test_long_ring);
  return g_test_run();
}
