/* A search limited to the services that matter to a breach.
 *
 * First come those that the breach names, with only the links that it names. If they cannot
 * deadlock so, their other links are added, with the services that could wait in a cycle with them.
 * If there are too many states, as round a long ring, the one schedule that the breach itself
 * suggests is tried. */
#include "verifier/model.h"
#include "verifier/rules.h"

/* Some nodes of a digraph, and the links between them, as a digraph of their own. */
typedef struct {
  HsDigraph *graph;
  GArray *nodes; /* The original of each, in rising order. */
  GArray *links;
  HsNodeId *callers; /* By original node: a client that is left out, if it is closed. */
} Extract;

static void extract_clear(Extract *extract) {
  hs_digraph_free(extract->graph);
  g_array_unref(extract->nodes);
  g_array_unref(extract->links);
  g_free(extract->callers);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Extract, extract_clear)

static int compare_ids(gconstpointer first, gconstpointer second) {
  guint32 a = *(const guint32 *)first;
  guint32 b = *(const guint32 *)second;
  return (a > b) - (a < b);
}

static guint32 find_id(GArray *originals, guint32 original) {
  guint index = 0;
  g_array_binary_search(originals, &original, compare_ids, &index);
  return index;
}

/* `components` has the new number of each component, from 1. */
static guint32 map_component(Extract *extract, guint32 *components, guint32 original) {
  if (!components[original])
    components[original] = hs_digraph_add_component(extract->graph) + 1;
  return components[original] - 1;
}

/* `wanted_links` may be NULL, for all the links between the wanted nodes. */
static Extract extract_new(const HsDigraph *graph, const guint8 *wanted,
                           const guint8 *wanted_links) {
  Extract extract = {hs_digraph_new(), g_array_new(FALSE, FALSE, sizeof(HsNodeId)),
                     g_array_new(FALSE, FALSE, sizeof(HsLinkId)), hs_ids_new(graph->n_nodes)};
  extract.graph->order = graph->order;
  g_autofree guint32 *components = g_new0(guint32, graph->n_components);
  for (HsNodeId n = 0; n < graph->n_nodes; n++) {
    if (!wanted[n])
      continue;
    HsDigraphNode node = graph->nodes[n];
    node.component = map_component(&extract, components, node.component);
    if (node.process)
      node.process = map_component(&extract, components, node.process - 1) + 1;
    hs_digraph_add_node(extract.graph, node);
    g_array_append_val(extract.nodes, n);
  }
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    HsDigraphLink link = graph->links[l];
    if (!wanted[link.to])
      continue;
    HsNodeId target = find_id(extract.nodes, link.to);
    if (wanted[link.from] && (!wanted_links || wanted_links[l])) {
      link.from = find_id(extract.nodes, link.from);
      link.to = target;
      hs_digraph_add_link(extract.graph, link);
      g_array_append_val(extract.links, l);
    } else if (!wanted[link.from] && (graph->nodes[link.to].flags & HS_NODE_CLOSED) &&
               !(link.flags & HS_LINK_UNUSED) && extract.callers[link.to] == HS_NO_ID) {
      extract.graph->nodes[target].flags |= HS_NODE_EAGER;
      extract.callers[link.to] = link.from;
    }
  }

  /* A bunch is as distributed as it was, whichever of its members are left. */
  g_autofree guint32 *providers = hs_count_providers(graph);
  for (HsNodeId n = 0; n < extract.graph->n_nodes; n++) {
    HsDigraphNode *node = &extract.graph->nodes[n];
    node->degree = providers[graph->nodes[g_array_index(extract.nodes, HsNodeId, n)].component];
    node->flags =
        (node->flags & ~HS_NODE_DISTRIBUTED) | (node->degree > 1 ? HS_NODE_DISTRIBUTED : 0);
  }
  return extract;
}

static void restore_id(const GArray *originals, guint32 *id) {
  if (*id != HS_NO_ID)
    *id = g_array_index(originals, guint32, *id);
}

static void restore_ids(const Extract *extract, HsSearch *search) {
  for (guint i = 0; i < search->n_moves; i++) {
    restore_id(extract->nodes, &search->moves[i].node);
    restore_id(extract->nodes, &search->moves[i].other);
    restore_id(extract->nodes, &search->moves[i].blocker);
    restore_id(extract->links, &search->moves[i].link);
    if (search->moves[i].kind == HS_MOVE_START && search->moves[i].other == HS_NO_ID)
      search->moves[i].other = extract->callers[search->moves[i].node];
  }
}

typedef struct {
  HsModel *model;
  guint8 *to_open; /* By link. */
  GArray *moves;
  GArray *actions;
} Attempt;

static void take(Attempt *a, HsAction action) {
  HsMove move = hs_model_describe(a->model, action);
  g_array_append_val(a->moves, move);
  hs_model_take(a->model, action);
}

static gboolean open_one(Attempt *a, guint32 actor) {
  g_array_set_size(a->actions, 0);
  hs_model_list_actions(a->model, actor, a->actions);
  for (guint i = 0; i < a->actions->len; i++) {
    HsAction action = g_array_index(a->actions, HsAction, i);
    if (action.kind == HS_MOVE_OPEN && a->to_open[action.object]) {
      take(a, action);
      return TRUE;
    }
  }
  return FALSE;
}

static void start_and_open(Attempt *a, HsNodeId node) {
  guint32 actor = hs_model_count_active(a->model);
  take(a, (HsAction){HS_MOVE_START, node, 0});
  while (actor < hs_model_count_active(a->model))
    if (!open_one(a, actor))
      actor++;
}

/* Opens the links of the HELD steps, and of the steps from `first` up to `end`, and starts every
 * other service that waits for something, lowest first. TRUE if that is a deadlock. */
static gboolean try_schedule(const Extract *extract, const HsFinding *breach, guint first,
                             guint end, HsSearch *search) {
  const HsDigraph *graph = extract->graph;
  g_autoptr(HsModel) model = hs_model_new(graph);
  g_autofree guint8 *to_open = g_new0(guint8, graph->n_links);
  g_autofree guint8 *opened = g_new0(guint8, graph->n_nodes);
  g_autofree HsSortItem *starters = g_new(HsSortItem, breach->n_steps);
  guint32 n_starters = 0;
  for (guint i = 0; i < breach->n_steps; i++) {
    if (breach->steps[i].link == HS_NO_ID)
      continue;
    HsLinkId l = find_id(extract->links, breach->steps[i].link);
    const HsDigraphLink *link = &graph->links[l];
    if (breach->steps[i].kind == HS_STEP_HELD || (i >= first && i < end))
      to_open[l] = opened[link->to] = TRUE;
    starters[n_starters++] = (HsSortItem){{~graph->nodes[link->from].level}, link->from};
  }
  hs_sort_items(starters, n_starters);

  g_autoptr(GArray) moves = g_array_new(FALSE, FALSE, sizeof(HsMove));
  g_autoptr(GArray) actions = g_array_new(FALSE, FALSE, sizeof(HsAction));
  Attempt attempt = {model, to_open, moves, actions};
  for (guint32 i = 0; i < n_starters; i++)
    if (!opened[starters[i].id] && hs_model_can_be_started(model, starters[i].id))
      start_and_open(&attempt, starters[i].id);
  if (!hs_model_is_deadlocked(model))
    return FALSE;
  g_free(search->moves);
  search->outcome = HS_SEARCH_DEADLOCK;
  search->n_schedule = hs_model_tell_deadlock(model, moves);
  search->n_moves = moves->len;
  search->moves = g_array_steal(moves, NULL);
  return TRUE;
}

static void try_suggested_schedules(const Extract *extract, const HsFinding *breach,
                                    HsSearch *search) {
  if (!try_schedule(extract, breach, breach->fork, breach->n_steps, search) &&
      breach->fork < breach->n_steps)
    try_schedule(extract, breach, 0, breach->fork, search);
}

typedef enum { NAMED_LINKS, NAMED_NODES, WAITING_WITH } Scope;

HsSearch *hs_explore_breach(const HsDigraph *graph, const HsFinding *breach,
                            const HsSearchOptions *options) {
  g_autofree guint8 *wanted = g_new0(guint8, graph->n_nodes);
  g_autofree guint8 *links = g_new0(guint8, graph->n_links);
  for (guint i = 0; i < breach->n_steps; i++) {
    wanted[breach->steps[i].from] = wanted[breach->steps[i].to] = TRUE;
    if (breach->steps[i].link != HS_NO_ID)
      links[breach->steps[i].link] = TRUE;
  }
  guint32 n_searched = 0; /* The links of the last search. */
  g_autoptr(HsSearch) search = NULL;
  for (Scope scope = NAMED_LINKS; scope <= WAITING_WITH; scope++) {
    if (scope == WAITING_WITH)
      hs_mark_waiting_with(graph, breach, wanted);
    g_auto(Extract) extract = extract_new(graph, wanted, scope == NAMED_LINKS ? links : NULL);
    if (search && extract.links->len == n_searched)
      continue;
    n_searched = extract.links->len;
    hs_search_free(search);
    search = hs_explore(extract.graph, options);
    if (search->outcome == HS_SEARCH_LIMIT && scope != WAITING_WITH)
      try_suggested_schedules(&extract, breach, search);
    restore_ids(&extract, search);
    if (search->outcome != HS_SEARCH_FREE)
      break;
  }
  return g_steal_pointer(&search);
}
