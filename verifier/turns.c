/* The check that no cycle of waiting passes through a turn at a synchronized service.
 *
 * To the two waits of each link in waiting.c, it adds four:
 *
 *   turn(c,t)  c has had its turn at t in this round. Any wait to open t may be this one.
 *   late(c,t)  the round of t waits for c to take its turn, or to end.
 *   idle(c,t)  t is closed, and its process does nothing until c comes, or ends.
 *   busy(c,t)  c has come for its turn, but the provider of t is busy: a down that is no turn.
 *
 * A turn leads to each other seat of the cycle being late. A late or absent client leads to every
 * wait of its process, but for those that it cannot be in: a late one is not waiting for this turn,
 * and an absent one is not waiting for the process that is idle (though it may be for another
 * provider of a distributed service). A late one may be busy, if the cycle has services in several
 * bunches. In one bunch, the client that waits for it has all those waits already.
 *
 * For example, A and B both say `> Lock, Gate`. Then turn(A,Gate) leads to late(B,Gate),
 * down(B,Lock), up(A,Lock), down(A,Gate), and so back to turn(A,Gate).
 *
 * A cycle whose links are all HS_LINK_IN_STEP cannot happen, and is allowed. Along such a link,
 * nobody waits for a process in a later lap, and whoever waits for a turn is in a later lap than
 * the late client. So two barriers may be used alternately. */
#include "verifier/checks.h"
#include "verifier/rules.h"

typedef enum { TURN, LATE, IDLE, BUSY, N_WAITS } Wait;

/* Sorted items in segments of equal keys[0], with hubs for any start or end of a segment. Within a
 * segment, items with equal keys[1] are a run; the id of each is a link. */
typedef struct {
  HsSortItem *items;
  guint32 count;
  guint32 up_to; /* Hub i leads to item i and to those before it in its segment. */
  guint32 from;  /* Hub i leads to item i and to those after it. */
} Row;

typedef struct {
  HsRules *rules;
  const HsDigraph *graph;
  HsGraph *arcs;
  guint32 others; /* The hub for each process, of its waits as a provider. */
} Turns;

static guint32 vertex_of(const Turns *t, Wait wait, HsLinkId link) {
  return (2 + wait) * t->graph->n_links + link;
}

static HsLinkId link_of(const Turns *t, guint32 vertex) {
  return vertex < 2 * t->graph->n_links ? vertex / 2 : vertex % t->graph->n_links;
}

static gboolean is_turn(const Turns *t, guint32 vertex) {
  return vertex / t->graph->n_links == 2 + TURN;
}

/* Whether a vertex is a wait that may be for a process in a later lap. The provider of a
 * synchronized service has no laps, so each of its own waits is such. */
static gboolean is_out_of_step(const Turns *t, guint32 vertex) {
  if (vertex >= t->arcs->n_real)
    return FALSE;
  HsLinkId l = link_of(t, vertex);
  gboolean providers = vertex == HS_WAIT_UP(l) || vertex == vertex_of(t, IDLE, l);
  return !(t->graph->links[l].flags & HS_LINK_IN_STEP) ||
         (providers && t->graph->nodes[t->graph->links[l].to].cycle);
}

static gboolean agree(const Row *row, guint32 one, guint32 other, guint n_keys) {
  for (guint k = 0; k < n_keys; k++)
    if (row->items[one].keys[k] != row->items[other].keys[k])
      return FALSE;
  return TRUE;
}

/* The end of the items from `start` that agree in their first keys. */
static guint32 run_end(const Row *row, guint32 start, guint n_keys) {
  guint32 end = start + 1;
  while (end < row->count && agree(row, start, end, n_keys))
    end++;
  return end;
}

/* Sorts a row and makes its hubs. Each item's vertex is in keys[3]. */
static void seal_row(Turns *t, Row *row) {
  hs_sort_items(row->items, row->count);
  row->up_to = hs_graph_add_hubs(t->arcs, row->count);
  row->from = hs_graph_add_hubs(t->arcs, row->count);
  for (guint32 i = 0; i < row->count; i++) {
    if (row->items[i].keys[3] != HS_NO_ID) {
      hs_graph_add(t->arcs, row->up_to + i, row->items[i].keys[3]);
      hs_graph_add(t->arcs, row->from + i, row->items[i].keys[3]);
    }
    if (i > 0 && agree(row, i - 1, i, 1)) {
      hs_graph_add(t->arcs, row->up_to + i, row->up_to + i - 1);
      hs_graph_add(t->arcs, row->from + i - 1, row->from + i);
    }
  }
}

/* Leads to the whole segment around the items from `start` up to `end`, with or without them. */
static void lead_around(Turns *t, guint32 tail, const Row *row, guint32 start, guint32 end,
                        gboolean with_them) {
  if (start > 0 && agree(row, start - 1, start, 1))
    hs_graph_add(t->arcs, tail, row->up_to + start - 1);
  if (with_them)
    hs_graph_add(t->arcs, tail, row->from + start);
  else if (end < row->count && agree(row, start, end, 1))
    hs_graph_add(t->arcs, tail, row->from + end);
}

static void lead_from_late_to_busy(Turns *t, const Row *seats) {
  const HsGraphShape *shape = &t->rules->shape;
  for (guint32 start = 0, end; start < seats->count; start = end) {
    end = run_end(seats, start, 1);
    gboolean several_bunches = FALSE;
    for (guint32 i = start; i < end; i++)
      several_bunches |= hs_shape_target(shape, seats->items[i].id) !=
                         hs_shape_target(shape, seats->items[start].id);
    for (guint32 i = start; i < end && several_bunches; i++) {
      HsLinkId l = seats->items[i].id;
      if (!(t->graph->links[l].flags & HS_LINK_UNUSED))
        hs_graph_add(t->arcs, vertex_of(t, LATE, l), vertex_of(t, BUSY, l));
    }
  }
}

static void lead_from_turns(Turns *t) {
  const HsDigraph *graph = t->graph;
  g_autofree HsSortItem *items = g_new(HsSortItem, graph->n_links);
  Row seats = {.items = items};
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    const HsDigraphLink *link = &graph->links[l];
    if (hs_digraph_is_seat(graph, l))
      items[seats.count++] =
          (HsSortItem){{graph->nodes[link->to].cycle, hs_digraph_process(graph, link->from),
                        link->to, vertex_of(t, LATE, l)},
                       l};
  }
  seal_row(t, &seats);
  lead_from_late_to_busy(t, &seats);
  for (guint32 start = 0, end; start < seats.count; start = end) {
    end = run_end(&seats, start, 3);
    for (guint32 i = start; i < end; i++) {
      HsLinkId l = items[i].id;
      gboolean several = (graph->links[l].flags & HS_LINK_SEVERAL) ||
                         t->rules->shape.distributed[hs_shape_source(&t->rules->shape, l)];
      hs_graph_add(t->arcs, HS_WAIT_DOWN(l), vertex_of(t, TURN, l));
      lead_around(t, vertex_of(t, TURN, l), &seats, start, end, several);
    }
  }
}

/* Leads from one kind of wait for the client of each link to what its process can be waiting for.
 * The downs that agree with the link in `n_keys` are left out. */
static void lead_to_process(Turns *t, const Row *downs, Wait wait, guint n_keys) {
  for (guint32 start = 0, end; start < downs->count; start = end) {
    end = run_end(downs, start, n_keys);
    for (guint32 i = start; i < end; i++) {
      const HsDigraphLink *link = &t->graph->links[downs->items[i].id];
      const HsDigraphNode *target = &t->graph->nodes[link->to];
      if (wait == LATE ? !target->cycle : !(target->flags & HS_NODE_CLOSED))
        continue;
      guint32 tail = vertex_of(t, wait, downs->items[i].id);
      const HsGraphShape *shape = &t->rules->shape;
      lead_around(t, tail, downs, start, end,
                  wait == LATE ? link->flags & HS_LINK_COUPLED
                               : shape->distributed[shape->bunch_of[link->to]]);
      hs_graph_add(t->arcs, tail, t->others + downs->items[i].keys[0]);
    }
  }
}

/* A client that does not come to an idle provider may yet be waiting for its turn there. */
static void lead_from_idle_to_turns(Turns *t, const Row *downs) {
  const HsDigraph *graph = t->graph;
  for (guint32 start = 0, end; start < downs->count; start = end) {
    end = run_end(downs, start, 2);
    gboolean closed = FALSE;
    for (guint32 i = start; i < end; i++)
      closed |= (graph->nodes[downs->items[i].keys[2]].flags & HS_NODE_CLOSED) != 0;
    for (guint32 i = start; i < end && closed; i++) {
      HsLinkId l = downs->items[i].id;
      if (graph->nodes[graph->links[l].to].cycle && !(graph->links[l].flags & HS_LINK_UNUSED))
        hs_graph_add(t->arcs, vertex_of(t, IDLE, l), vertex_of(t, TURN, l));
    }
  }
}

static void lead_from_absent_clients(Turns *t) {
  const HsDigraph *graph = t->graph;
  g_autofree HsSortItem *items = g_new(HsSortItem, graph->n_links);
  t->others = hs_graph_add_hubs(t->arcs, graph->n_components);
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    const HsDigraphLink *link = &graph->links[l];
    guint32 client = hs_digraph_process(graph, link->from);
    guint32 provider = hs_digraph_process(graph, link->to);
    guint32 down = link->flags & HS_LINK_UNUSED ? HS_NO_ID : HS_WAIT_DOWN(l);
    items[l] = (HsSortItem){{client, provider, link->to, down}, l};
    hs_graph_add(t->arcs, t->others + provider, HS_WAIT_UP(l));
    if (client != provider && hs_check_is_on(HS_CHECK_IDLE_CLIENT))
      hs_graph_add(t->arcs, t->others + provider, vertex_of(t, IDLE, l));
  }
  Row downs = {.items = items, .count = graph->n_links};
  seal_row(t, &downs);
  lead_to_process(t, &downs, LATE, 3);
  lead_to_process(t, &downs, IDLE, 2);
  lead_from_idle_to_turns(t, &downs);
}

/* A state of the search for a cycle is a vertex, and whether the way to it has been out of step. */
#define STATE(vertex, out_of_step) (2 * (vertex) + (out_of_step))

/* Sets `previous` along a shortest way from a turn back to itself that is somewhere out of step,
 * and returns the last state before it gets back. Hubs add nothing to the length. */
static guint32 find_cycle(const Turns *t, const guint32 *component, guint32 turn,
                          guint32 *previous) {
  const HsGraph *arcs = t->arcs;
  g_auto(GQueue) queue = G_QUEUE_INIT;
  guint32 first = STATE(turn, is_out_of_step(t, turn));
  previous[first] = first;
  g_queue_push_tail(&queue, GUINT_TO_POINTER(first));
  for (;;) {
    g_assert(queue.length > 0);
    guint32 state = GPOINTER_TO_UINT(g_queue_pop_head(&queue));
    for (guint32 a = arcs->first[state / 2]; a < arcs->first[state / 2 + 1]; a++) {
      guint32 head = arcs->heads[a];
      guint32 next = STATE(head, state % 2 || is_out_of_step(t, head));
      if (next == STATE(turn, 1))
        return state;
      if (component[head] != component[turn] || previous[next] != HS_NO_ID)
        continue;
      previous[next] = state;
      (head < arcs->n_real ? g_queue_push_tail : g_queue_push_head)(&queue, GUINT_TO_POINTER(next));
    }
  }
}

static void report_cycle(Turns *t, const guint32 *previous, guint32 last) {
  static const HsStepKind kinds[N_WAITS] = {HS_STEP_TURN, HS_STEP_LATE, HS_STEP_IDLE,
                                            HS_STEP_DEPENDS};
  g_autoptr(GArray) backwards = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (guint32 state = last, later = HS_NO_ID; state != later; state = previous[later = state]) {
    guint32 vertex = state / 2;
    if (vertex < t->arcs->n_real)
      g_array_append_val(backwards, vertex);
  }
  const guint32 *waits = (const guint32 *)backwards->data;
  for (guint i = backwards->len; i-- > 0;) {
    guint32 next = waits[i > 0 ? i - 1 : backwards->len - 1];
    if (is_turn(t, next) && waits[i] < vertex_of(t, TURN, 0))
      continue; /* This is the down of the same link. */
    hs_rules_add_step(t->rules,
                      waits[i] >= vertex_of(t, TURN, 0) ? kinds[waits[i] / t->graph->n_links - 2]
                      : waits[i] % 2                    ? HS_STEP_HELD
                                                        : HS_STEP_DEPENDS,
                      link_of(t, waits[i]));
  }
  hs_rules_close_cycle(t->rules);
  hs_rules_report(t->rules, HS_BREACH_TURN, 2);
}

/* The turn from which to tell a cycle in a component; HS_NO_ID if it has none that can happen. */
static guint32 choose_turn(const Turns *t, const HsStrongComponents *components, guint32 number) {
  guint32 best = HS_NO_ID;
  gboolean out_of_step = FALSE;
  for (guint32 i = components->first[number]; i < components->first[number + 1]; i++) {
    guint32 vertex = components->members[i];
    out_of_step |= is_out_of_step(t, vertex);
    if (is_turn(t, vertex))
      best = MIN(best, vertex);
  }
  return out_of_step && best != HS_NO_ID && hs_on_cycle(components, best) ? best : HS_NO_ID;
}

void hs_find_turns(HsRules *rules) {
  const HsDigraph *graph = rules->shape.graph;
  if (graph->n_links == 0 || !hs_digraph_has_turns(graph))
    return;
  g_autoptr(HsGraph) arcs = hs_waiting_arcs(&rules->shape, N_WAITS * graph->n_links);
  Turns t = {.rules = rules, .graph = graph, .arcs = arcs};
  lead_from_turns(&t);
  lead_from_absent_clients(&t);
  hs_graph_seal(arcs);
  g_autoptr(HsStrongComponents) components = hs_graph_components(arcs);
  g_autofree guint32 *previous = hs_ids_new(2 * (gsize)arcs->n_vertices);
  g_autofree guint8 *chosen = g_new0(guint8, graph->n_links);
  for (guint32 c = 0; c < components->count; c++) {
    guint32 turn = choose_turn(&t, components, c);
    if (turn != HS_NO_ID)
      chosen[link_of(&t, turn)] = TRUE;
  }
  /* Of two mirror images, the one told is that in which the earlier client is ahead. */
  for (HsLinkId l = 0; l < graph->n_links && hs_rules_spend(rules, 1); l++)
    if (chosen[l])
      report_cycle(&t, previous, find_cycle(&t, components->of, vertex_of(&t, TURN, l), previous));
}
