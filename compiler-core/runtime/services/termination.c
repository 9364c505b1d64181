/* Ending idle providers that are only each other's clients.
 *
 * A service closes when its last client ends, and a provider that waits only for closed services
 * ends too. That counting fails for an idle group: providers that wait for requests, and whose
 * remaining clients are all in the group. So now and then, and always before a stall is reported,
 * this module builds a graph of who could make whom run. A process leads to its parent and to the
 * services that it is a client of, and a service leads to the processes that wait at it. Whatever
 * no busy process leads to is asleep for good. Of that, only a group that nothing else leads to
 * may be closed, since its members may yet use the others on their way out. One provider in the
 * group, a `when` if there is one, has its services closed, and the rest follow by counting.
 *
 * For example, A and B are idle and are each other's clients, and B is also a client of an idle
 * Log:
 *
 *   User --> A <--> B --> Log
 *
 * While User is busy it leads to all three, and nothing is done. Once User has ended, none is
 * reached. Log is left alone, because B leads to it. A's services are closed, so A ends; then B
 * has no client and ends, perhaps writing to Log first; and then Log ends. */
#include "compiler-core/runtime/services/termination.h"
#include "compiler-core/runtime/services/process-tree.h"

#include <stdlib.h>

/* A running program is searched at most this often, and spends about 1% of its time on it. */
enum { LEAST_INTERVAL = 20000000, INTERVAL_A_PROCESS = 100000 };

/* The tree's nodes are the first vertices. Services follow, each at the index of its first port. */
typedef struct {
  RtProcessTree tree;
  size_t *first, *next, *target; /* Each vertex's arcs, as a list that ends with 0. */
  size_t vertices, arcs;
  bool *reached;
  size_t *stack;
} Graph;

static void add_arc(Graph *graph, size_t from, size_t to) {
  size_t arc = ++graph->arcs;
  graph->target[arc] = to;
  graph->next[arc] = graph->first[from];
  graph->first[from] = arc;
}

static size_t vertex_of(const Graph *graph, const RtPort *port) {
  return graph->tree.nodes.count + rt_tree_ports_of(&graph->tree, port->service);
}

static void graph_init(Graph *graph) {
  const RtProcessTree *tree = &graph->tree;
  rt_tree_build(&graph->tree);
  graph->vertices = tree->nodes.count + tree->ports.count;
  size_t most_arcs = graph->vertices + tree->wait_count + 1;
  graph->first = rt_zeroed(graph->vertices * sizeof(size_t));
  graph->stack = rt_zeroed(graph->vertices * sizeof(size_t));
  graph->reached = rt_zeroed(graph->vertices * sizeof(bool));
  graph->next = rt_zeroed(most_arcs * sizeof(size_t));
  graph->target = rt_zeroed(most_arcs * sizeof(size_t));
  for (size_t i = 0; i < tree->nodes.count; i++)
    add_arc(graph, i, tree->nodes.items[i].parent);
  for (size_t i = 0; i < tree->ports.count; i++) {
    const RtOwnedPort *owned = &tree->ports.items[i];
    if (owned->port->role == RT_CLIENT)
      add_arc(graph, owned->owner, vertex_of(graph, owned->port));
  }
  for (size_t i = 0; i < tree->wait_count; i++)
    add_arc(graph, vertex_of(graph, tree->waits[i].port), tree->waits[i].owner);
}

static void graph_clear(Graph *graph) {
  rt_tree_clear(&graph->tree);
  rt_free(graph->first);
  rt_free(graph->stack);
  rt_free(graph->reached);
  rt_free(graph->next);
  rt_free(graph->target);
}

/* Marks all that a vertex leads to. Returns false if the vertex had been reached already. */
static bool reach(Graph *graph, size_t vertex) {
  if (graph->reached[vertex])
    return false;
  size_t depth = 0;
  graph->reached[graph->stack[depth++] = vertex] = true;
  while (depth) {
    for (size_t arc = graph->first[graph->stack[--depth]]; arc; arc = graph->next[arc]) {
      if (!graph->reached[graph->target[arc]])
        graph->reached[graph->stack[depth++] = graph->target[arc]] = true;
    }
  }
  return true;
}

/* Whether a leaf waits for clients to start a service, and for nothing else. */
static bool is_idle(const RtProcessTree *tree, size_t node) {
  const RtProcess *process = tree->nodes.items[node].process;
  if (process->choice && (process->choice->timing || process->choice->awaited_devices))
    return false;
  size_t first = rt_tree_waits_of(tree, node), i = first;
  for (; i < tree->wait_count && tree->waits[i].owner == node; i++) {
    const RtPort *port = tree->waits[i].port;
    if (port->role != RT_PROVIDER || (port->open && !(port->how & RT_FIRST)) ||
        (port->how & RT_WATCHING && process->wake_state != RT_ASLEEP))
      return false;
  }
  /* A `when` with no guard to watch is as idle as its responses. */
  return i > first || (process->role == RT_ROLE_ALTERNATION && process->wake_state == RT_ASLEEP);
}

static void reach_from_busy_processes(Graph *graph) {
  for (size_t i = 0; i < graph->vertices; i++)
    graph->reached[i] = false;
  for (size_t i = 0; i < graph->tree.nodes.count; i++) {
    if (graph->tree.nodes.items[i].leaf && !is_idle(&graph->tree, i))
      reach(graph, i);
  }
}

static void close_services(RtThread *t, const RtProcessTree *tree, size_t node) {
  for (size_t i = rt_tree_waits_of(tree, node);
       i < tree->wait_count && tree->waits[i].owner == node; i++) {
    RtPort *port = tree->waits[i].port;
    port->service->force_closed = true;
    if (port->peer)
      rt_unbind(t, port->peer);
    rt_flush_queue(t, port->service, RT_PROVIDER);
  }
}

/* Searches from each idle provider not yet reached. The last search starts in a group that nothing
 * leads to, and so does each earlier one that no later one reaches. A service that is fed back
 * stays on offer to its own `when` once it is closed, and there is nothing more to do about it. */
static size_t end_idle_groups(RtThread *t, size_t *processes) {
  Graph graph = {0};
  graph_init(&graph);
  const RtProcessTree *tree = &graph.tree;
  RT_VECTOR(size_t) roots = {0};
  reach_from_busy_processes(&graph);
  for (int whens = 1; whens >= 0; whens--) {
    for (size_t i = 0; i < tree->wait_count; i++) {
      size_t node = tree->waits[i].owner;
      bool is_when = tree->nodes.items[node].process->role == RT_ROLE_ALTERNATION;
      if (is_when == whens && !tree->waits[i].port->service->force_closed && reach(&graph, node))
        RT_PUSH(roots, node);
    }
  }
  reach_from_busy_processes(&graph);
  size_t ended = 0;
  for (size_t i = roots.count; i--;) {
    if (reach(&graph, roots.items[i])) {
      close_services(t, tree, roots.items[i]);
      ended++;
    }
  }
  *processes = tree->nodes.count;
  rt_free(roots.items);
  graph_clear(&graph);
  return ended;
}

bool rt_end_idle_groups(RtThread *t) {
  size_t processes;
  return end_idle_groups(t, &processes) > 0;
}

uint64_t rt_end_idle_groups_if_due(RtThread *t) {
  static uint64_t due;
  if (!RT_PEEK(rt.may_have_idle_groups))
    return RT_NEVER;
  uint64_t now = rt_clock();
  if (!due)
    due = now + LEAST_INTERVAL;
  if (now < due)
    return due;
  size_t processes;
  end_idle_groups(t, &processes);
  due = now + LEAST_INTERVAL + processes * INTERVAL_A_PROCESS;
  return RT_NEVER;
}
