#include "compiler-core/base/graph.h"

#include <string.h>

#define NONE G_MAXUINT32

/* An array of `n` numbers, each NONE. */
static guint32 *new_unset(guint32 n) {
  return memset(g_new(guint32, n + 1), 0xFF, (n + 1) * sizeof(guint32));
}

typedef struct {
  guint32 tail;
  guint32 head;
} Pair;

HsGraph *hs_graph_new(guint32 n_real) {
  HsGraph *graph = g_new0(HsGraph, 1);
  graph->n_real = graph->n_vertices = n_real;
  graph->removed = g_new0(guint8, n_real + 1);
  graph->pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
  return graph;
}

void hs_graph_free(HsGraph *graph) {
  g_clear_pointer(&graph->pairs, g_array_unref);
  g_free(graph->removed);
  g_free(graph->first);
  g_free(graph->heads);
  g_free(graph);
}

guint32 hs_graph_add_hubs(HsGraph *graph, guint32 n) {
  graph->n_vertices += n;
  return graph->n_vertices - n;
}

void hs_graph_add(HsGraph *graph, guint32 tail, guint32 head) {
  Pair pair = {tail, head};
  g_array_append_val(graph->pairs, pair);
}

void hs_graph_seal(HsGraph *graph) {
  g_autoptr(GArray) pairs = g_steal_pointer(&graph->pairs);
  graph->first = g_new0(guint32, graph->n_vertices + 2);
  graph->heads = g_new(guint32, pairs->len + 1);
  for (guint i = 0; i < pairs->len; i++)
    graph->first[g_array_index(pairs, Pair, i).tail + 2]++;
  for (guint32 v = 0; v < graph->n_vertices; v++)
    graph->first[v + 2] += graph->first[v + 1];
  for (guint i = 0; i < pairs->len; i++) {
    Pair pair = g_array_index(pairs, Pair, i);
    graph->heads[graph->first[pair.tail + 1]++] = pair.head;
  }
}

static guint32 arcs_end(const HsGraph *graph, guint32 vertex) {
  gboolean removed = vertex < graph->n_real && graph->removed[vertex];
  return graph->first[removed ? vertex : vertex + 1];
}

/* Tarjan's algorithm. The depth-first search keeps its own stack, `path`, so that a long chain
 * cannot overflow the C stack. */

typedef struct {
  guint32 vertex;
  guint32 next_arc;
  guint32 index; /* How many vertices were visited before this one. */
} Visit;

typedef struct {
  const HsGraph *graph;
  HsStrongComponents *found;
  guint32 *low;     /* By vertex: the least index it is known to reach; NONE until it is visited. */
  guint32 *pending; /* A stack of the visited vertices that have no component yet. */
  guint32 n_pending;
  Visit *path;
  guint32 depth;
  guint32 n_visited;
} Tarjan;

static void enter(Tarjan *t, guint32 vertex) {
  t->low[vertex] = t->n_visited++;
  t->pending[t->n_pending++] = vertex;
  t->path[t->depth++] = (Visit){vertex, t->graph->first[vertex], t->low[vertex]};
}

static void close_component(Tarjan *t, guint32 root) {
  HsStrongComponents *found = t->found;
  guint32 end = found->first[found->count];
  guint32 member;
  do {
    member = t->pending[--t->n_pending];
    found->of[member] = found->count;
    found->members[end++] = member;
  } while (member != root);
  found->first[++found->count] = end;
}

static void search_from(Tarjan *t, guint32 root) {
  enter(t, root);
  while (t->depth > 0) {
    Visit *visit = &t->path[t->depth - 1];
    if (visit->next_arc == arcs_end(t->graph, visit->vertex)) {
      if (t->low[visit->vertex] == visit->index)
        close_component(t, visit->vertex);
      t->depth--;
      continue;
    }
    guint32 head = t->graph->heads[visit->next_arc];
    if (t->low[head] == NONE) {
      enter(t, head); /* The same arc is looked at again when that visit is over. */
      continue;
    }
    if (t->found->of[head] == NONE)
      t->low[visit->vertex] = MIN(t->low[visit->vertex], t->low[head]);
    visit->next_arc++;
  }
}

HsStrongComponents *hs_graph_components(const HsGraph *graph) {
  guint32 n = graph->n_vertices;
  HsStrongComponents *found = g_new0(HsStrongComponents, 1);
  found->of = new_unset(n);
  found->members = g_new(guint32, n + 1);
  found->first = g_new0(guint32, n + 1);
  g_autofree guint32 *low = new_unset(n);
  g_autofree guint32 *pending = g_new(guint32, n + 1);
  g_autofree Visit *path = g_new(Visit, n + 1);
  Tarjan t = {.graph = graph, .found = found, .low = low, .pending = pending, .path = path};
  for (guint32 v = 0; v < n; v++)
    if (low[v] == NONE)
      search_from(&t, v);
  return found;
}

void hs_strong_components_free(HsStrongComponents *components) {
  g_free(components->of);
  g_free(components->members);
  g_free(components->first);
  g_free(components);
}

/* Shortest cycles: a breadth-first search from each vertex in turn, while the effort lasts. */

#define BASE_EFFORT 200000
#define EFFORT_PER_VERTEX 8

typedef struct {
  const HsGraph *graph;
  const HsStrongComponents *components;
  guint32 *seen_from; /* By vertex: the start of the last search that reached it. */
  guint32 *previous;  /* By real vertex. */
  guint32 *queue;
  guint32 n_queued;
  guint32 *hubs;
  GArray *best;
  gint64 effort;
} CycleSearch;

/* Queues the real vertices one step from `vertex`. TRUE if `start` is among them. */
static gboolean expand(CycleSearch *s, guint32 vertex, guint32 start) {
  const HsGraph *graph = s->graph;
  guint32 n_hubs = 0;
  s->hubs[n_hubs++] = vertex;
  while (n_hubs > 0) {
    guint32 tail = s->hubs[--n_hubs];
    for (guint32 a = graph->first[tail]; a < graph->first[tail + 1]; a++) {
      guint32 head = graph->heads[a];
      s->effort--;
      if (head == start)
        return TRUE;
      if (s->seen_from[head] == start || s->components->of[head] != s->components->of[start])
        continue;
      s->seen_from[head] = start;
      if (head >= graph->n_real) {
        s->hubs[n_hubs++] = head;
      } else {
        s->previous[head] = vertex;
        s->queue[s->n_queued++] = head;
      }
    }
  }
  return FALSE;
}

static void keep_cycle(CycleSearch *s, guint32 last, guint32 length) {
  g_array_set_size(s->best, length);
  for (guint32 i = length; i-- > 0; last = s->previous[last])
    g_array_index(s->best, guint32, i) = last;
}

static void try_start(CycleSearch *s, guint32 start) {
  s->queue[0] = s->previous[start] = start;
  s->n_queued = 1;
  guint32 next = 0;
  for (guint32 length = 1; next < s->n_queued; length++) {
    if (s->best->len > 0 && length >= s->best->len)
      return;
    for (guint32 end = s->n_queued; next < end; next++) {
      if (expand(s, s->queue[next], start)) {
        keep_cycle(s, s->queue[next], length);
        return;
      }
    }
  }
}

static void find_shortest(CycleSearch *s, guint32 component) {
  guint32 first = s->components->first[component];
  guint32 end = s->components->first[component + 1];
  s->effort = BASE_EFFORT + (gint64)EFFORT_PER_VERTEX * (end - first);
  g_array_set_size(s->best, 0);
  for (guint32 i = end; i-- > first && s->effort > 0;)
    if (s->components->members[i] < s->graph->n_real)
      try_start(s, s->components->members[i]);
}

guint hs_graph_each_cycle(const HsGraph *graph, const HsStrongComponents *components,
                          HsCycleFunc func, gpointer data) {
  if (components->count == graph->n_vertices)
    return 0;
  g_autofree guint32 *seen_from = new_unset(graph->n_vertices);
  g_autofree guint32 *previous = g_new(guint32, graph->n_real);
  g_autofree guint32 *queue = g_new(guint32, graph->n_real);
  g_autofree guint32 *hubs = g_new(guint32, graph->n_vertices);
  g_autoptr(GArray) best = g_array_new(FALSE, FALSE, sizeof(guint32));
  CycleSearch s = {graph, components, seen_from, previous, queue, 0, hubs, best, 0};
  guint n_cycles = 0;
  for (guint32 c = 0; c < components->count; c++) {
    if (components->first[c + 1] - components->first[c] == 1)
      continue;
    find_shortest(&s, c);
    func((const guint32 *)best->data, best->len, data);
    n_cycles++;
  }
  return n_cycles;
}
