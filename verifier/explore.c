/* A breadth-first search of the model. Parts of a design that share nothing are searched one by
 * one, smallest first. A state is kept as its fingerprint and the action that first led to it. */
#include "verifier/model.h"

#define POLL_INTERVAL 4096
/* State numbers must fit in 32 bits. */
#define GREATEST_LIMIT 1000000000

typedef struct {
  HsFingerprint print;
  guint32 parent;
  HsAction action;
} State;

typedef struct {
  HsModel *model;
  HsSearchOptions options;
  HsSearch *result;
  GArray *moves;    /* The best schedule so far. */
  guint best_depth; /* How many actions it has. */
  gboolean halted;

  State *states; /* Of the present part. The first has nothing active. */
  guint32 n_states;
  guint32 *table; /* State numbers, by fingerprint; 0 is free. */
  guint32 table_size;
  guint32 loaded; /* The state that the model is in. */
  guint depth;
  GArray *actions;
  GArray *trail;
} Explorer;

static guint32 *find_slot(const Explorer *x, HsFingerprint print) {
  for (guint32 i = (guint32)print.halves[0];; i++) {
    guint32 *slot = &x->table[i & (x->table_size - 1)];
    const HsFingerprint *other = &x->states[*slot].print;
    if (*slot == 0 || (other->halves[0] == print.halves[0] && other->halves[1] == print.halves[1]))
      return slot;
  }
}

/* Makes room for half as many states as `size`. FALSE if there is not the memory. */
static gboolean resize(Explorer *x, guint32 size) {
  State *states = g_try_renew(State, x->states, size / 2);
  if (!states)
    return FALSE;
  x->states = states;
  guint32 *table = g_try_new0(guint32, size);
  if (!table)
    return FALSE;
  g_free(x->table);
  x->table = table;
  x->table_size = size;
  for (guint32 s = 1; s < x->n_states; s++)
    *find_slot(x, x->states[s].print) = s;
  return TRUE;
}

/* Moves the model back to a state that both come from, and forward to this one. */
static void load(Explorer *x, guint32 state) {
  g_array_set_size(x->trail, 0);
  for (guint32 goal = state; goal != x->loaded;) {
    if (goal > x->loaded) {
      g_array_append_val(x->trail, goal);
      goal = x->states[goal].parent;
    } else {
      hs_model_undo(x->model, x->states[x->loaded].action);
      x->loaded = x->states[x->loaded].parent;
    }
  }
  for (guint i = x->trail->len; i-- > 0;)
    hs_model_take(x->model, x->states[g_array_index(x->trail, guint32, i)].action);
  x->loaded = state;
}

static void keep_schedule(Explorer *x, guint32 state) {
  g_array_set_size(x->moves, x->depth + 1);
  x->best_depth = x->depth + 1;
  x->result->outcome = HS_SEARCH_DEADLOCK;
  load(x, state);
  hs_model_is_deadlocked(x->model);
  x->result->n_schedule = hs_model_tell_deadlock(x->model, x->moves);
  for (guint i = x->best_depth; i-- > 0; state = x->states[state].parent) {
    load(x, x->states[state].parent);
    g_array_index(x->moves, HsMove, i) = hs_model_describe(x->model, x->states[state].action);
  }
}

static gboolean halt(Explorer *x, HsSearchOutcome outcome) {
  if (outcome == HS_SEARCH_STOPPED || x->result->outcome != HS_SEARCH_DEADLOCK)
    x->result->outcome = outcome;
  x->halted = TRUE;
  return FALSE;
}

static gboolean count_state(Explorer *x) {
  const HsSearchOptions *options = &x->options;
  if (x->result->n_states >= options->limit ||
      (x->n_states == x->table_size / 2 && !resize(x, 2 * x->table_size)))
    return halt(x, HS_SEARCH_LIMIT);
  if (++x->result->n_states % POLL_INTERVAL != 0)
    return TRUE;
  if (options->progress)
    options->progress(x->result->n_states, x->depth + 1, options->progress_data);
  return options->stop && options->stop(options->stop_data) ? halt(x, HS_SEARCH_STOPPED) : TRUE;
}

/* FALSE when the search of this part is over. */
static gboolean try_action(Explorer *x, HsAction action) {
  HsFingerprint print = hs_model_fingerprint_after(x->model, x->states[x->loaded].print, action);
  if (*find_slot(x, print) != 0)
    return TRUE;
  if (!count_state(x))
    return FALSE;
  x->states[x->n_states] = (State){print, x->loaded, action};
  *find_slot(x, print) = x->n_states++;

  hs_model_take(x->model, action);
  gboolean deadlocked = hs_model_is_deadlocked(x->model);
  hs_model_undo(x->model, action);
  if (deadlocked)
    keep_schedule(x, x->n_states - 1);
  return !deadlocked;
}

/* Steps of active services come first, so that of two schedules of one length the one found has
 * fewer outside clients. */
static gboolean expand(Explorer *x, guint32 state, const HsNodeId *starters, guint32 n_starters) {
  load(x, state);
  g_array_set_size(x->actions, 0);
  for (guint32 a = 0; a < hs_model_count_active(x->model); a++)
    hs_model_list_actions(x->model, a, x->actions);
  for (guint i = 0; i < x->actions->len; i++)
    if (!try_action(x, g_array_index(x->actions, HsAction, i)))
      return FALSE;
  for (guint32 i = 0; i < n_starters; i++)
    if (hs_model_can_be_started(x->model, starters[i]) &&
        !try_action(x, (HsAction){HS_MOVE_START, starters[i], 0}))
      return FALSE;
  return TRUE;
}

static gboolean could_be_shorter(const Explorer *x) {
  return x->result->outcome != HS_SEARCH_DEADLOCK || x->depth + 1 < x->best_depth;
}

static void search_part(Explorer *x, const HsNodeId *starters, guint32 n_starters) {
  x->n_states = 1;
  if (!resize(x, 64)) {
    halt(x, HS_SEARCH_LIMIT);
    return;
  }
  x->states[0] = (State){0};
  x->depth = 0;
  for (guint32 state = 0, depth_end = 1; state < x->n_states; state++) {
    if (state == depth_end) {
      x->depth++;
      depth_end = x->n_states;
    }
    if (!could_be_shorter(x) || !expand(x, state, starters, n_starters))
      break;
  }
  load(x, 0);
}

static guint32 find_root(guint32 *parents, guint32 component) {
  while (parents[component] != component)
    component = parents[component] = parents[parents[component]];
  return component;
}

/* Joins the components of each process, and those of each synchronized cycle. */
static void join_for_turns(const HsDigraph *graph, guint32 *parents, guint8 *active) {
  g_autoptr(GHashTable) cycles = g_hash_table_new(NULL, NULL); /* To a node of each. */
  for (const HsDigraphNode *node = graph->nodes; node < graph->nodes + graph->n_nodes; node++) {
    guint32 root = find_root(parents, node->component);
    if (node->process) {
      active[node->component] = active[node->process - 1] = TRUE;
      parents[find_root(parents, node->process - 1)] = root;
    }
    if (!node->cycle)
      continue;
    const HsDigraphNode *other = g_hash_table_lookup(cycles, GUINT_TO_POINTER(node->cycle));
    g_hash_table_insert(cycles, GUINT_TO_POINTER(node->cycle), (gpointer)node);
    active[node->component] = TRUE;
    if (other)
      parents[find_root(parents, other->component)] = root;
  }
}

/* Joins components that can affect each other. One that is never active affects nothing. */
static guint32 *join_components(const HsDigraph *graph) {
  guint32 *parents = g_new(guint32, graph->n_components + 1);
  g_autofree guint8 *active = g_new0(guint8, graph->n_components + 1);
  for (guint32 c = 0; c < graph->n_components; c++)
    parents[c] = c;
  join_for_turns(graph, parents, active);
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    const HsDigraphNode *target = &graph->nodes[graph->links[l].to];
    active[graph->nodes[graph->links[l].from].component] = TRUE;
    active[target->component] |= !(target->flags & HS_NODE_MOMENTARY);
  }
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    guint32 target = graph->nodes[graph->links[l].to].component;
    guint32 root = find_root(parents, graph->nodes[graph->links[l].from].component);
    if (active[target])
      parents[find_root(parents, target)] = root;
  }
  return parents;
}

static int compare_sizes(gconstpointer first, gconstpointer second) {
  guint a = (*(GArray *const *)first)->len;
  guint b = (*(GArray *const *)second)->len;
  return (a > b) - (a < b);
}

/* For each part, a GArray of the nodes that start by themselves. */
static GPtrArray *list_parts(const HsDigraph *graph, const HsModel *model) {
  GPtrArray *parts = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  g_autofree guint32 *parents = join_components(graph);
  g_autofree GArray **part_of = g_new0(GArray *, graph->n_components + 1);
  /* Closed services come last, so that a schedule would rather show a client start, and open one.
   */
  for (guint64 i = 0; i < 2 * (guint64)graph->n_nodes; i++) {
    HsNodeId n = i % graph->n_nodes;
    gboolean closed = (graph->nodes[n].flags & HS_NODE_CLOSED) != 0;
    if (!hs_model_is_starter(model, n) || closed != (i >= graph->n_nodes))
      continue;
    GArray **part = &part_of[find_root(parents, graph->nodes[n].component)];
    if (!*part) {
      *part = g_array_new(FALSE, FALSE, sizeof(HsNodeId));
      g_ptr_array_add(parts, *part);
    }
    g_array_append_val(*part, n);
  }
  g_ptr_array_sort(parts, compare_sizes);
  return parts;
}

HsSearch *hs_explore(const HsDigraph *graph, const HsSearchOptions *options) {
  g_autoptr(HsModel) model = hs_model_new(graph);
  g_autoptr(GArray) actions = g_array_new(FALSE, FALSE, sizeof(HsAction));
  g_autoptr(GArray) trail = g_array_new(FALSE, FALSE, sizeof(guint32));
  Explorer x = {
      .model = model,
      .options = options ? *options : (HsSearchOptions){0},
      .result = g_new0(HsSearch, 1),
      .moves = g_array_new(FALSE, FALSE, sizeof(HsMove)),
      .actions = actions,
      .trail = trail,
  };
  x.options.limit =
      x.options.limit ? MIN(x.options.limit, GREATEST_LIMIT) : HS_SEARCH_DEFAULT_LIMIT;

  g_autoptr(GPtrArray) parts = list_parts(graph, model);
  for (guint i = 0; i < parts->len && !x.halted; i++) {
    const GArray *starters = g_ptr_array_index(parts, i);
    search_part(&x, (const HsNodeId *)starters->data, starters->len);
  }
  g_free(x.states);
  g_free(x.table);
  x.result->shortest = x.result->outcome == HS_SEARCH_DEADLOCK && !x.halted;
  x.result->n_moves = x.moves->len;
  x.result->moves = (HsMove *)g_array_free(x.moves, FALSE);
  return x.result;
}

void hs_search_free(HsSearch *search) {
  if (!search)
    return;
  g_free(search->moves);
  g_free(search);
}
