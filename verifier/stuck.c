/* Whether a state of the model is a deadlock: every active service can commit to a blocked step.
 *
 * The model does not count rounds. So where a service is synchronized, each seat of its cycle is
 * tried as the "late" one, with all the others served. A late seat blocks them only if it cannot
 * come: its process is active, and so stuck like the rest; or it is idle, and waits at a closed
 * service for a client that cannot come either. */
#include "verifier/model-state.h"
#include "verifier/shape.h"

/* The choice of a late seat for one cycle. */
typedef struct {
  guint32 cycle;
  HsLinkId seat; /* HS_NO_ID while it is not chosen, when any other seat might be late. */
  guint32 copy;  /* Of a distributed client; else 0. */
  guint32 cause; /* The active entry that keeps it from coming. */
  gboolean in_step;
} Late;

struct HsSeating {
  GArray *seats;           /* HsLinkId: every link to a synchronized service. */
  HsLinkId *first_request; /* By process: the links to its closed services. */
  HsLinkId *next_request;  /* By link. */
  GArray *lates;           /* Late: one for each cycle at which a service could wait. */
  /* For the search upstream from an idle process: */
  GArray *queue;     /* Processes. */
  HsLinkId *reached; /* By process: the link by which it was reached, or HS_NO_ID. */
};

HsSeating *hs_seating_new(const HsDigraph *graph) {
  HsSeating *seating = g_new(HsSeating, 1);
  *seating = (HsSeating){.seats = g_array_new(FALSE, FALSE, sizeof(HsLinkId)),
                         .first_request = hs_ids_new(graph->n_components),
                         .next_request = hs_ids_new(graph->n_links),
                         .lates = g_array_new(FALSE, FALSE, sizeof(Late)),
                         .queue = g_array_new(FALSE, FALSE, sizeof(guint32)),
                         .reached = hs_ids_new(graph->n_components)};
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    HsNodeId target = graph->links[l].to;
    if (hs_digraph_is_seat(graph, l))
      g_array_append_val(seating->seats, l);
    if (graph->nodes[target].flags & HS_NODE_CLOSED) {
      seating->next_request[l] = seating->first_request[hs_digraph_process(graph, target)];
      seating->first_request[hs_digraph_process(graph, target)] = l;
    }
  }
  return seating;
}

void hs_seating_free(HsSeating *seating) {
  g_array_unref(seating->seats);
  g_free(seating->first_request);
  g_free(seating->next_request);
  g_array_unref(seating->lates);
  g_array_unref(seating->queue);
  g_free(seating->reached);
  g_free(seating);
}

static guint32 client_process(const HsModel *model, HsLinkId link) {
  return hs_digraph_process(model->graph, model->graph->links[link].from);
}

/* At a synchronized service, the clients are in step with one another but not with the provider. */
static gboolean is_in_step(const HsModel *model, HsLinkId link, gboolean for_turn) {
  const HsDigraph *graph = model->graph;
  return link != HS_NO_ID && (graph->links[link].flags & HS_LINK_IN_STEP) &&
         (for_turn || !graph->nodes[graph->links[link].to].cycle);
}

/* The last entry of a process, or HS_NO_ID. `copy` may be 0 for any. */
static guint32 find_active(const HsModel *model, guint32 process, guint32 copy) {
  for (guint32 e = model->n_entries; e-- > 0;) {
    const HsActive *active = &model->entries[e].is;
    if (hs_digraph_process(model->graph, active->node) == process &&
        (copy == 0 || active->copy == copy))
      return e;
  }
  return HS_NO_ID;
}

/* Sets why the late seat cannot come; FALSE if it can. If its process is idle, inserts an HsMove
 * for each idle process on the way to the cause at the end of `moves`, which may be NULL. */
static gboolean find_cause(HsModel *model, Late *late, GArray *moves) {
  HsSeating *seating = model->seating;
  const HsDigraph *graph = model->graph;
  guint32 first = client_process(model, late->seat);
  late->in_step = is_in_step(model, late->seat, TRUE);
  if ((late->cause = find_active(model, first, late->copy)) != HS_NO_ID)
    return TRUE;
  GArray *queue = g_array_append_val(g_array_set_size(seating->queue, 0), first);
  seating->reached[first] = late->seat;
  guint32 last = first;
  for (guint i = 0; i < queue->len && late->cause == HS_NO_ID; i++) {
    HsLinkId l = seating->first_request[g_array_index(queue, guint32, i)];
    for (; l != HS_NO_ID && late->cause == HS_NO_ID; l = seating->next_request[l]) {
      if (seating->reached[last = client_process(model, l)] != HS_NO_ID)
        continue;
      seating->reached[last] = l;
      g_array_append_val(queue, last);
      late->cause = find_active(model, last, 0);
    }
  }
  guint end = moves ? moves->len : 0;
  while (late->cause != HS_NO_ID && last != first) {
    HsLinkId l = seating->reached[last];
    HsMove idle = {HS_MOVE_WAIT_IDLE, graph->links[l].to, graph->links[l].from, HS_NO_ID, l, 0, 0};
    late->in_step &= is_in_step(model, l, FALSE);
    if (moves)
      g_array_insert_val(moves, end, idle);
    last = hs_digraph_process(graph, idle.node);
  }
  for (guint i = 0; i < queue->len; i++)
    seating->reached[g_array_index(queue, guint32, i)] = HS_NO_ID;
  return late->cause != HS_NO_ID;
}

static gboolean wait_for(HsModel *model, guint32 index, HsMoveKind kind, HsActive other,
                         HsLinkId link, guint32 awaited) {
  HsModelEntry *entry = &model->entries[index];
  entry->stuck = hs_model_move_between(kind, entry->is, other, link);
  entry->awaited = awaited;
  entry->in_step = is_in_step(model, link, kind == HS_MOVE_WAIT_TURN);
  return TRUE;
}

static gboolean stick_on_opening(HsModel *model, guint32 index) {
  HsModelEntry *entry = &model->entries[index];
  for (HsLinkId l = model->first_link[entry->is.node]; l != HS_NO_ID; l = model->next_link[l]) {
    HsNodeId target = model->graph->links[l].to;
    if (hs_model_can_start(model, target) || !hs_model_may_open(model, index, l))
      continue;
    guint32 busy = model->latest[model->graph->nodes[target].component];
    wait_for(model, index, HS_MOVE_WAIT_OPEN, (HsActive){.node = target}, l, busy);
    entry->stuck.blocker = model->entries[busy].is.node;
    return TRUE;
  }
  return FALSE;
}

/* The choice for a cycle, or NULL if it has none. */
static Late *find_late(const HsSeating *seating, guint32 cycle) {
  for (guint i = 0; i < seating->lates->len; i++)
    if (g_array_index(seating->lates, Late, i).cycle == cycle)
      return &g_array_index(seating->lates, Late, i);
  return NULL;
}

static gboolean stick_on_turn(HsModel *model, guint32 index) {
  HsModelEntry *entry = &model->entries[index];
  const HsDigraphLink *links = model->graph->links;
  for (HsLinkId l = model->first_link[entry->is.node]; l != HS_NO_ID; l = model->next_link[l]) {
    const Late *late = find_late(model->seating, model->graph->nodes[links[l].to].cycle);
    if (!late || !hs_model_may_open(model, index, l))
      continue;
    if (late->seat != HS_NO_ID && links[late->seat].to == links[l].to &&
        client_process(model, late->seat) == client_process(model, l) &&
        late->copy == entry->is.copy)
      continue;
    wait_for(model, index, HS_MOVE_WAIT_TURN, (HsActive){.node = links[l].to}, l, late->cause);
    entry->stuck.blocker = late->seat != HS_NO_ID ? links[late->seat].from : HS_NO_ID;
    entry->in_step &= late->in_step;
    return TRUE;
  }
  return FALSE;
}

/* Finds a blocked step for a service, given those of all that it has open. It waits for its client
 * only as a last resort, since the client then cannot be left waiting for it. */
static gboolean stick(HsModel *model, guint32 index) {
  const HsModelEntry *entries = model->entries;
  guint32 higher = hs_model_find_pre_emptor(model, index);
  if (higher != HS_NO_ID)
    return wait_for(model, index, HS_MOVE_PREEMPTED, entries[higher].is, HS_NO_ID, higher);
  for (guint32 e = hs_model_first_open(model, index); e != HS_NO_ID;
       e = hs_model_next_open(model, e))
    if (entries[e].stuck.kind != HS_MOVE_WAIT_CLIENT)
      return wait_for(model, index, HS_MOVE_WAIT_FINISH, entries[e].is, entries[e].is.link, e);
  if (stick_on_opening(model, index) || (model->seating && stick_on_turn(model, index)))
    return TRUE;
  const HsActive *self = &entries[index].is;
  if (self->client == HS_NO_ID || entries[index].finished ||
      !hs_model_may_answer_client(model, index))
    return FALSE;
  return wait_for(model, index, HS_MOVE_WAIT_CLIENT, entries[self->client].is, self->link,
                  self->client);
}

static gboolean stick_all(HsModel *model) {
  for (guint32 e = model->n_entries; e-- > 0;)
    if (!stick(model, e))
      return FALSE;
  return model->n_entries > 0;
}

/* Whoever waits for a turn is a lap ahead of the late client, so processes that are all in step
 * cannot wait for one another in this way. */
static gboolean has_cycle_in_step(const HsModel *model) {
  const HsModelEntry *entries = model->entries;
  for (guint32 start = 0; start < model->n_entries; start++) {
    if (entries[start].stuck.kind != HS_MOVE_WAIT_TURN)
      continue;
    for (guint32 n = 0, e = start; n < model->n_entries && entries[e].in_step; n++)
      if ((e = entries[e].awaited) == start)
        return TRUE;
  }
  return FALSE;
}

/* Tries each choice for the cycles from `first` on. */
static gboolean choose_lates(HsModel *model, guint first) {
  const HsDigraph *graph = model->graph;
  HsSeating *seating = model->seating;
  if (!stick_all(model))
    return FALSE;
  if (first == seating->lates->len)
    return !has_cycle_in_step(model);
  Late *late = &g_array_index(seating->lates, Late, first);
  guint32 cycle = late->cycle;
  for (guint i = 0; i < seating->seats->len; i++) {
    late->seat = g_array_index(seating->seats, HsLinkId, i);
    const HsDigraphLink *link = &graph->links[late->seat];
    if (graph->nodes[link->to].cycle != cycle)
      continue;
    guint32 copies = model->providers[graph->nodes[link->from].component];
    for (late->copy = copies > 1; late->copy <= (copies > 1 ? copies : 0); late->copy++)
      if (find_cause(model, late, NULL) && choose_lates(model, first + 1))
        return TRUE;
  }
  /* Last, nobody is late. */
  *late = (Late){.cycle = HS_NO_ID, .seat = HS_NO_ID};
  if (choose_lates(model, first + 1))
    return TRUE;
  late->cycle = cycle;
  return FALSE;
}

gboolean hs_model_is_deadlocked(HsModel *model) {
  HsSeating *seating = model->seating;
  if (seating)
    g_array_set_size(seating->lates, 0);
  gboolean without_turns = stick_all(model);
  if (without_turns || !seating)
    return without_turns;
  for (guint32 e = 0; e < model->n_entries; e++) {
    HsNodeId node = model->entries[e].is.node;
    for (HsLinkId l = model->first_link[node]; l != HS_NO_ID; l = model->next_link[l]) {
      Late late = {.cycle = model->graph->nodes[model->graph->links[l].to].cycle, .seat = HS_NO_ID};
      if (late.cycle && !find_late(seating, late.cycle))
        g_array_append_val(seating->lates, late);
    }
  }
  return choose_lates(model, 0);
}

guint hs_model_tell_deadlock(HsModel *model, GArray *moves) {
  for (guint32 e = 0; e < model->n_entries; e++) {
    HsMove turn = model->entries[e].stuck;
    if (turn.kind != HS_MOVE_WAIT_TURN)
      continue;
    turn.kind = HS_MOVE_TURN;
    turn.blocker = HS_NO_ID;
    g_array_append_val(moves, turn);
  }
  guint n_schedule = moves->len;
  for (guint32 e = 0; e < model->n_entries; e++) {
    const HsMove *stuck = &model->entries[e].stuck;
    g_array_append_vals(moves, stuck, 1);
    if (stuck->kind == HS_MOVE_WAIT_TURN)
      find_cause(model, find_late(model->seating, model->graph->nodes[stuck->other].cycle), moves);
  }
  return n_schedule;
}
