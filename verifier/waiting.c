/* The check that there is no cycle of waiting, which refuses what the four rules let through.
 *
 * Each link gives two vertices: "down", where the client waits for its dependency, and "up", where
 * the open dependency waits for its client. One wait leads to whole sets of others, so the waits
 * are laid out in a row of slots in which each such set is a few ranges, and a segment tree of hubs
 * stands for any range in a logarithmic number of arcs.
 *
 * The downs come first, in the order of shape->out. The ups follow, in order of target bunch,
 * client bunch, client and target. Some sets leave out the ups of one client bunch, which are a run
 * of slots at each level of an alternation; each run has a hub for what precedes it. */
#include "verifier/rules.h"

#define DOWN HS_WAIT_DOWN
#define UP HS_WAIT_UP
#define LINK_OF(wait) ((wait) / 2)
#define IS_UP(wait) ((wait) % 2)

enum { KEY_TARGET_BUNCH, KEY_CLIENT_BUNCH, KEY_CLIENT, KEY_TARGET };

/* Runs of ups from one client, or one client bunch, to one bunch. */
enum { RUN_OWNER, RUN_START, RUN_END, RUN_COMPONENT_START };

typedef struct {
  HsSortItem *items; /* Sorted by the RUN keys. The id is the hub for what precedes it. */
  guint32 count;
} Runs;

typedef struct {
  const HsGraphShape *shape;
  HsGraph *arcs;
  HsSortItem *ups; /* Those that lead anywhere. */
  guint32 n_ups;
  guint32 *up_first; /* By bunch, and one more: where the ups of its services start. */
  guint32 n_slots;
  guint32 *tree; /* The hub of each inner node of the segment tree, made when first needed. */
  Runs others;   /* By client bunch; a hub has the earlier ups of every other bunch. */
  Runs own;      /* By client; a hub has its own earlier ups. */
} Waits;

static guint32 tree_vertex(Waits *w, guint32 node) {
  guint32 n_links = w->shape->graph->n_links;
  if (node >= w->n_slots) {
    guint32 slot = node - w->n_slots;
    return slot < n_links ? DOWN(w->shape->out[slot]) : UP(w->ups[slot - n_links].id);
  }
  if (w->tree[node] == HS_NO_ID) {
    w->tree[node] = hs_graph_add_hubs(w->arcs, 1);
    hs_graph_add(w->arcs, w->tree[node], tree_vertex(w, 2 * node));
    hs_graph_add(w->arcs, w->tree[node], tree_vertex(w, 2 * node + 1));
  }
  return w->tree[node];
}

static void lead_to_slots(Waits *w, guint32 tail, guint32 start, guint32 end) {
  for (start += w->n_slots, end += w->n_slots; start < end; start /= 2, end /= 2) {
    if (start % 2)
      hs_graph_add(w->arcs, tail, tree_vertex(w, start++));
    if (end % 2)
      hs_graph_add(w->arcs, tail, tree_vertex(w, --end));
  }
}

static void lead_to_ups(Waits *w, guint32 tail, guint32 start, guint32 end) {
  lead_to_slots(w, tail, w->shape->graph->n_links + start, w->shape->graph->n_links + end);
}

static void list_ups(Waits *w) {
  const HsGraphShape *shape = w->shape;
  w->ups = g_new(HsSortItem, shape->graph->n_links + 1);
  w->up_first = g_new0(guint32, shape->n_bunches + 1);
  for (guint32 first = 0, end; first < shape->graph->n_links; first = end) {
    end = hs_shape_group_end(shape, first);
    for (guint32 i = first; i < end; i++) {
      HsLinkId l = shape->out[i];
      const HsDigraphLink *link = hs_shape_link(shape, l);
      HsBunchId client = hs_shape_source(shape, l);
      gboolean leads = end - first > 1 || link->interleaved || shape->top[client] != client;
      if (!leads || !hs_shape_holds(shape, l))
        continue;
      HsBunchId target = hs_shape_target(shape, l);
      w->ups[w->n_ups++] = (HsSortItem){{target, client, link->from, link->to}, l};
      w->up_first[target + 1]++;
    }
  }
  hs_sort_items(w->ups, w->n_ups);
  for (HsBunchId b = 0; b < shape->n_bunches; b++)
    w->up_first[b + 1] += w->up_first[b];
}

static Runs list_runs(const Waits *w, guint key) {
  Runs runs = {g_new(HsSortItem, w->n_ups + 1), 0};
  for (guint32 start = 0, end = 0; start < w->n_ups; start = end) {
    const guint32 *keys = w->ups[start].keys;
    while (end < w->up_first[keys[KEY_TARGET_BUNCH] + 1] && w->ups[end].keys[key] == keys[key])
      end++;
    guint32 component_start = w->up_first[w->shape->top[keys[KEY_TARGET_BUNCH]]];
    runs.items[runs.count++] = (HsSortItem){{keys[key], start, end, component_start}, HS_NO_ID};
  }
  hs_sort_items(runs.items, runs.count);
  return runs;
}

/* The owner's last run among these ups, or NULL. */
static const HsSortItem *last_run(const Runs *runs, guint32 owner, guint32 start, guint32 end) {
  guint32 low = 0;
  for (guint32 high = runs->count; low < high;) {
    guint32 middle = low + (high - low) / 2;
    const guint32 *keys = runs->items[middle].keys;
    if (keys[RUN_OWNER] < owner || (keys[RUN_OWNER] == owner && keys[RUN_START] < end))
      low = middle + 1;
    else
      high = middle;
  }
  const HsSortItem *run = low > 0 ? &runs->items[low - 1] : NULL;
  return run && run->keys[RUN_OWNER] == owner && run->keys[RUN_START] >= start ? run : NULL;
}

static void lead_before_run(Waits *w, guint32 tail, const HsSortItem *run) {
  if (run->id != HS_NO_ID)
    hs_graph_add(w->arcs, tail, run->id);
}

/* Leads to the ups from the start of a component's up to `end`, but for one client bunch's. */
static void lead_to_others(Waits *w, guint32 tail, HsBunchId client, guint32 start, guint32 end) {
  const HsSortItem *run = start < end ? last_run(&w->others, client, start, end) : NULL;
  if (run)
    lead_before_run(w, tail, run);
  lead_to_ups(w, tail, run ? run->keys[RUN_END] : start, end);
}

static void make_run_hubs(Waits *w) {
  for (guint32 i = 0; i < w->others.count; i++) {
    const guint32 *keys = w->others.items[i].keys;
    if (keys[RUN_START] == keys[RUN_COMPONENT_START])
      continue;
    guint32 hub = w->others.items[i].id = hs_graph_add_hubs(w->arcs, 1);
    lead_to_others(w, hub, keys[RUN_OWNER], keys[RUN_COMPONENT_START], keys[RUN_START]);
  }
  for (guint32 i = 1; i < w->own.count; i++) {
    HsSortItem *run = &w->own.items[i];
    const HsSortItem *previous = run - 1;
    if (previous->keys[RUN_OWNER] != run->keys[RUN_OWNER] ||
        previous->keys[RUN_START] < run->keys[RUN_COMPONENT_START])
      continue;
    run->id = hs_graph_add_hubs(w->arcs, 1);
    lead_before_run(w, run->id, previous);
    lead_to_ups(w, run->id, previous->keys[RUN_START], previous->keys[RUN_END]);
  }
}

/* The first up of a client's run whose target is not less than this one. */
static guint32 find_target(const Waits *w, const HsSortItem *run, HsNodeId target) {
  guint32 low = run->keys[RUN_START];
  for (guint32 high = run->keys[RUN_END]; low < high;) {
    guint32 middle = low + (high - low) / 2;
    if (w->ups[middle].keys[KEY_TARGET] < target)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* The lowest bunch that can keep the link's client waiting for its dependency to start. */
static HsBunchId lowest_awaited(const HsGraphShape *shape, HsLinkId l) {
  HsBunchId bunch = hs_shape_target(shape, l);
  if ((shape->graph->nodes[hs_shape_link(shape, l)->to].flags & HS_NODE_WITHDRAWN) &&
      shape->top[hs_shape_source(shape, l)] != shape->top[bunch])
    while (!hs_shape_is_lowest(shape, bunch))
      bunch++;
  return bunch;
}

static gboolean has_withdrawn(const HsDigraph *graph) {
  for (HsNodeId node = 0; node < graph->n_nodes; node++)
    if (graph->nodes[node].flags & HS_NODE_WITHDRAWN)
      return TRUE;
  return FALSE;
}

/* A client waits for whatever keeps its dependency, a mate of it or a higher service busy. */
static void lead_from_down(Waits *w, HsLinkId l, guint32 tail) {
  const HsGraphShape *shape = w->shape;
  const HsDigraphLink *link = hs_shape_link(shape, l);
  HsBunchId client = hs_shape_source(shape, l);
  HsBunchId target = lowest_awaited(shape, l);
  HsBunchId top = shape->top[target];
  lead_to_slots(w, tail, shape->out_first[top], shape->out_first[target + 1]);

  guint32 start = w->up_first[top];
  guint32 end = w->up_first[target + 1];
  if (start == end || shape->distributed[client]) {
    lead_to_ups(w, tail, start, end);
    return;
  }
  lead_to_others(w, tail, client, start, end);
  const HsSortItem *run = last_run(&w->own, link->from, start, end);
  if (!run)
    return;
  lead_before_run(w, tail, run);
  lead_to_ups(w, tail, run->keys[RUN_START], find_target(w, run, link->to));
  lead_to_ups(w, tail, find_target(w, run, link->to + 1), run->keys[RUN_END]);
}

static void lead_to_pre_emption(Waits *w, HsLinkId l) {
  const HsGraphShape *shape = w->shape;
  HsBunchId client = hs_shape_source(shape, l);
  HsBunchId target = hs_shape_target(shape, l);
  HsBunchId top = shape->top[client];
  HsBunchId level = shape->top[target] == top ? target : client;
  lead_to_slots(w, UP(l), shape->out_first[top], shape->out_first[level]);
  lead_to_others(w, UP(l), client, w->up_first[top], w->up_first[level]);
}

/* An open dependency waits for whatever keeps its client from answering. */
static void lead_from_ups(Waits *w) {
  const HsGraphShape *shape = w->shape;
  g_autofree guint32 *held = hs_ids_new(shape->graph->n_nodes);
  for (guint32 i = 0; i < w->n_ups; i++) {
    HsNodeId target = w->ups[i].keys[KEY_TARGET];
    if (held[target] == HS_NO_ID)
      held[target] = hs_graph_add_hubs(w->arcs, 1);
    hs_graph_add(w->arcs, held[target], UP(w->ups[i].id));
  }
  for (guint32 first = 0, end; first < shape->graph->n_links; first = end) {
    end = hs_shape_group_end(shape, first);
    for (guint32 i = first; i < end; i++) {
      HsLinkId l = shape->out[i];
      const HsDigraphLink *link = hs_shape_link(shape, l);
      if (!hs_shape_holds(shape, l))
        continue;
      lead_to_slots(w, UP(l), first, i);
      lead_to_slots(w, UP(l), i + 1, end);
      if (link->interleaved && held[link->from] != HS_NO_ID)
        hs_graph_add(w->arcs, UP(l), held[link->from]);
      lead_to_pre_emption(w, l);
    }
  }
}

/* With `n_more` 0, NULL if no open service can be kept waiting, when any cycle is one of rule 1.
 * Otherwise the last of the further vertices are one for each link. That of a seat leads to the
 * same waits as its down. */
HsGraph *hs_waiting_arcs(const HsGraphShape *shape, guint32 n_more) {
  Waits w = {.shape = shape};
  list_ups(&w);
  if (w.n_ups > 0 || n_more > 0 || has_withdrawn(shape->graph)) {
    w.arcs = hs_graph_new(2 * shape->graph->n_links + n_more);
    w.n_slots = shape->graph->n_links + w.n_ups;
    w.tree = hs_ids_new(w.n_slots);
    w.others = list_runs(&w, KEY_CLIENT_BUNCH);
    w.own = list_runs(&w, KEY_CLIENT);
    make_run_hubs(&w);
    for (HsLinkId l = 0; l < shape->graph->n_links; l++) {
      lead_from_down(&w, l, DOWN(l));
      if (n_more > 0 && hs_digraph_is_seat(shape->graph, l))
        lead_from_down(&w, l, w.arcs->n_real - shape->graph->n_links + l);
    }
    lead_from_ups(&w);
  }
  g_free(w.ups);
  g_free(w.up_first);
  g_free(w.tree);
  g_free(w.others.items);
  g_free(w.own.items);
  return w.arcs;
}

static HsGraph *build_arcs(const HsGraphShape *shape) {
  HsGraph *arcs = hs_waiting_arcs(shape, 0);
  if (arcs)
    hs_graph_seal(arcs);
  return arcs;
}

typedef struct {
  HsRules *rules;
  HsGraph *arcs;
} Cycles;

static void remove_link(HsGraph *arcs, HsLinkId link) {
  arcs->removed[DOWN(link)] = arcs->removed[UP(link)] = TRUE;
}

static guint rule_of_cycle(const HsRules *rules) {
  if (hs_rules_steps_use_feedback(rules))
    return 4;
  const HsStep *steps = (const HsStep *)rules->steps->data;
  for (guint i = 1; i < rules->steps->len; i++)
    if (steps[i - 1].kind == HS_STEP_HELD && steps[i].kind == HS_STEP_PREEMPTED)
      return 3;
  return 2;
}

static void report_cycle(const guint32 *waits, guint32 length, gpointer data) {
  Cycles *c = data;
  /* The mirror image of a cycle has other waits, but the same links. */
  for (guint32 i = 0; i < length; i++)
    if (c->arcs->removed[waits[i]])
      return;
  guint32 start = 0;
  for (guint32 i = 1; i < length; i++)
    if (IS_UP(waits[i]) && (!IS_UP(waits[start]) || waits[i] < waits[start]))
      start = i;
  for (guint32 i = 0; i < length; i++) {
    guint32 wait = waits[(start + i) % length];
    hs_rules_add_step(c->rules, IS_UP(wait) ? HS_STEP_HELD : HS_STEP_DEPENDS, LINK_OF(wait));
    remove_link(c->arcs, LINK_OF(wait));
  }
  hs_rules_close_cycle(c->rules);
  hs_rules_report(c->rules, HS_BREACH_WAITING, rule_of_cycle(c->rules));
}

void hs_find_waiting(HsRules *rules) {
  g_autoptr(HsGraph) arcs = build_arcs(&rules->shape);
  if (!arcs)
    return;
  for (HsLinkId l = 0; l < rules->shape.graph->n_links; l++)
    if (rules->blame[l])
      remove_link(arcs, l);
  hs_rules_drain_cycles(rules, arcs, report_cycle, &(Cycles){rules, arcs});
}

void hs_mark_waiting_with(const HsDigraph *graph, const HsFinding *breach, guint8 *nodes) {
  HsGraphShape shape;
  hs_shape_init(&shape, graph);
  g_autoptr(HsGraph) arcs = build_arcs(&shape);
  hs_shape_clear(&shape);
  if (!arcs)
    return;
  g_autoptr(HsStrongComponents) components = hs_graph_components(arcs);
  g_autofree guint8 *touched = g_new0(guint8, components->count);
  for (guint i = 0; i < breach->n_steps; i++) {
    HsLinkId link = breach->steps[i].link;
    if (link != HS_NO_ID)
      touched[components->of[DOWN(link)]] = touched[components->of[UP(link)]] = TRUE;
  }
  for (guint32 wait = 0; wait < arcs->n_real; wait++) {
    const HsDigraphLink *link = &graph->links[LINK_OF(wait)];
    if (touched[components->of[wait]])
      nodes[link->from] = nodes[link->to] = TRUE;
  }
}
