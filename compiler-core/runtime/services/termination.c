/* Ending idle providers that are only each other's clients.
 *
 * Counting clients closes a service, except round a ring. So now and then, and always before a
 * stall is reported, this draws a graph of who could make whom run: a process leads to its parent
 * and to the services that it is a client of, and a service to its idle providers. What no busy
 * process leads to is asleep for good. Of that, only a ring that nothing else leads to may be
 * closed, since its members may yet use the others on their way out. One provider in it, a `when`
 * if there is one, has its services closed, and the rest follow in the ordinary way. */
#include "compiler-core/runtime/services/process-tree.h"
#include "compiler-core/runtime/debug/report.h"

#include <stdlib.h>

/* A running program is searched at most this often, and spends about 1% of its time on it. */
enum { LEAST_INTERVAL = 20000000, INTERVAL_A_PROCESS = 100000 };

/* The members are the first nodes. A service follows, at the index of its first end. */
typedef struct {
  RtCensus census;
  size_t *first, *next, *target; /* Each node's arcs, as a list that ends with 0. */
  size_t nodes, arcs;
  bool *reached;
  size_t *stack;
} Graph;

static void add_arc(Graph *graph, size_t from, size_t to) {
  size_t arc = ++graph->arcs;
  graph->target[arc] = to;
  graph->next[arc] = graph->first[from];
  graph->first[from] = arc;
}

static size_t node_of(const Graph *graph, const RtPort *port) {
  return graph->census.members.count + rt_census_ends_of(&graph->census, port->service);
}

static void graph_init(Graph *graph) {
  const RtCensus *census = &graph->census;
  rt_census_take(&graph->census);
  graph->nodes = census->members.count + census->ends.count;
  size_t most_arcs = graph->nodes + census->wait_count + 1;
  graph->first = rt_zeroed(graph->nodes * sizeof(size_t));
  graph->stack = rt_zeroed(graph->nodes * sizeof(size_t));
  graph->reached = rt_zeroed(graph->nodes * sizeof(bool));
  graph->next = rt_zeroed(most_arcs * sizeof(size_t));
  graph->target = rt_zeroed(most_arcs * sizeof(size_t));
  for (size_t i = 0; i < census->members.count; i++)
    add_arc(graph, i, census->members.items[i].parent);
  for (size_t i = 0; i < census->ends.count; i++) {
    const RtEnd *end = &census->ends.items[i];
    if (end->port->role == RT_CLIENT)
      add_arc(graph, end->owner, node_of(graph, end->port));
  }
  for (size_t i = 0; i < census->wait_count; i++)
    add_arc(graph, node_of(graph, census->waits[i].port), census->waits[i].owner);
}

static void graph_clear(Graph *graph) {
  rt_census_clear(&graph->census);
  free(graph->first);
  free(graph->stack);
  free(graph->reached);
  free(graph->next);
  free(graph->target);
}

/* Returns false if the node had been reached already. */
static bool reach(Graph *graph, size_t node) {
  if (graph->reached[node])
    return false;
  size_t depth = 0;
  graph->reached[graph->stack[depth++] = node] = true;
  while (depth) {
    for (size_t arc = graph->first[graph->stack[--depth]]; arc; arc = graph->next[arc]) {
      if (!graph->reached[graph->target[arc]])
        graph->reached[graph->stack[depth++] = graph->target[arc]] = true;
    }
  }
  return true;
}

/* Whether a leaf waits for clients to start a service, and for nothing else. */
static bool is_idle(const RtCensus *census, size_t member) {
  const RtProcess *process = census->members.items[member].process;
  if (process->choice && (process->choice->timing || process->choice->awaited_devices))
    return false;
  size_t first = rt_census_waits_of(census, member), i = first;
  for (; i < census->wait_count && census->waits[i].owner == member; i++) {
    const RtPort *port = census->waits[i].port;
    if (port->role != RT_PROVIDER || (port->open && !(port->how & RT_FIRST)) ||
        (port->how & RT_WATCHING && process->signal != RT_SIGNAL_ASLEEP))
      return false;
  }
  /* A `when` with no guard to watch is as idle as its responses. */
  return i > first || (process->role == RT_ROLE_ALTERNATION && process->signal == RT_SIGNAL_ASLEEP);
}

static void reach_from_the_busy(Graph *graph) {
  for (size_t i = 0; i < graph->nodes; i++)
    graph->reached[i] = false;
  for (size_t i = 0; i < graph->census.members.count; i++) {
    if (graph->census.members.items[i].leaf && !is_idle(&graph->census, i))
      reach(graph, i);
  }
}

static void forsake(RtThread *t, const RtCensus *census, size_t member) {
  for (size_t i = rt_census_waits_of(census, member);
       i < census->wait_count && census->waits[i].owner == member; i++) {
    RtPort *port = census->waits[i].port;
    port->service->forsaken = true;
    if (port->peer)
      rt_unbind(t, port->peer);
    rt_dismiss(t, port->service, RT_PROVIDER);
  }
}

/* Searches from each idle provider not yet reached. The last search starts in a ring that nothing
 * leads to, and so does each earlier one that no later one reaches. */
static size_t end_rings(RtThread *t, size_t *processes) {
  Graph graph = {0};
  graph_init(&graph);
  const RtCensus *census = &graph.census;
  RT_VECTOR(size_t) roots = {0};
  reach_from_the_busy(&graph);
  for (int whens = 1; whens >= 0; whens--) {
    for (size_t i = 0; i < census->wait_count; i++) {
      size_t member = census->waits[i].owner;
      bool is_when = census->members.items[member].process->role == RT_ROLE_ALTERNATION;
      if (is_when == whens && reach(&graph, member))
        RT_PUSH(roots, member);
    }
  }
  reach_from_the_busy(&graph);
  size_t ended = 0;
  for (size_t i = roots.count; i--;) {
    if (reach(&graph, roots.items[i])) {
      forsake(t, census, roots.items[i]);
      ended++;
    }
  }
  *processes = census->members.count;
  free(roots.items);
  graph_clear(&graph);
  return ended;
}

bool rt_rings_end(RtThread *t) {
  size_t processes;
  return end_rings(t, &processes) > 0;
}

uint64_t rt_rings_end_if_due(RtThread *t) {
  static uint64_t due;
  if (!RT_PEEK(rt.may_ring))
    return RT_NEVER;
  uint64_t now = rt_clock();
  if (!due)
    due = now + LEAST_INTERVAL;
  if (now < due)
    return due;
  size_t processes;
  end_rings(t, &processes);
  due = now + LEAST_INTERVAL + processes * INTERVAL_A_PROCESS;
  return RT_NEVER;
}
