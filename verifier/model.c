#include "verifier/model-state.h"
#include "verifier/shape.h"

guint32 *hs_count_providers(const HsDigraph *graph) {
  guint32 *providers = g_new0(guint32, graph->n_components + 1);
  g_autofree guint32 *level = g_new0(guint32, graph->n_components + 1);
  for (HsNodeId n = 0; n < graph->n_nodes; n++) {
    const HsDigraphNode *node = &graph->nodes[n];
    guint32 degree = node->flags & HS_NODE_DISTRIBUTED ? MAX(node->degree, 2) : 1;
    providers[node->component] = MAX(providers[node->component], degree);
    level[node->component] = node->level;
  }
  for (HsNodeId n = 0; n < graph->n_nodes; n++)
    if (graph->nodes[n].level != level[graph->nodes[n].component])
      providers[graph->nodes[n].component] = 1;
  return providers;
}

static gboolean starts_unasked(const HsModel *model, HsNodeId node) {
  return (model->graph->nodes[node].flags & (HS_NODE_CLOSED | HS_NODE_EAGER)) != HS_NODE_CLOSED;
}

static void find_live_nodes(HsModel *model) {
  const HsDigraph *graph = model->graph;
  g_autofree HsNodeId *queue = hs_ids_new(graph->n_nodes);
  guint32 n_queued = 0;
  model->live = g_new0(guint8, graph->n_nodes + 1);
  for (HsNodeId n = 0; n < graph->n_nodes; n++)
    if ((model->live[n] = starts_unasked(model, n)))
      queue[n_queued++] = n;
  for (guint32 i = 0; i < n_queued; i++) {
    for (HsLinkId l = model->first_link[queue[i]]; l != HS_NO_ID; l = model->next_link[l]) {
      if (!model->live[graph->links[l].to])
        queue[n_queued++] = graph->links[l].to;
      model->live[graph->links[l].to] = TRUE;
    }
  }
}

HsModel *hs_model_new(const HsDigraph *graph) {
  HsModel *model = g_new0(HsModel, 1);
  model->graph = graph;
  model->providers = hs_count_providers(graph);
  model->first_link = hs_ids_new(graph->n_nodes);
  model->next_link = hs_ids_new(graph->n_links);
  model->latest = hs_ids_new(graph->n_components);
  model->first_client = hs_ids_new(graph->n_nodes);
  model->next_client = hs_ids_new(graph->n_links);
  for (HsLinkId l = graph->n_links; l-- > 0;) {
    if (graph->links[l].flags & HS_LINK_UNUSED)
      continue;
    model->next_client[l] = model->first_client[graph->links[l].to];
    model->first_client[graph->links[l].to] = l;
    model->next_link[l] = model->first_link[graph->links[l].from];
    model->first_link[graph->links[l].from] = l;
  }
  find_live_nodes(model);
  model->seating = hs_digraph_has_turns(graph) ? hs_seating_new(graph) : NULL;
  return model;
}

void hs_model_free(HsModel *model) {
  g_free(model->providers);
  g_free(model->first_link);
  g_free(model->next_link);
  g_free(model->first_client);
  g_free(model->next_client);
  g_free(model->live);
  g_clear_pointer(&model->seating, hs_seating_free);
  g_free(model->latest);
  g_free(model->entries);
  g_free(model);
}

static guint32 component_of(const HsModel *model, HsNodeId node) {
  return model->graph->nodes[node].component;
}

gboolean hs_model_is_starter(const HsModel *model, HsNodeId node) {
  return model->first_link[node] != HS_NO_ID;
}

guint32 hs_model_count_active(const HsModel *model) {
  return model->n_entries;
}

/* The providers of a distributed service are alike, so they are taken in order. */
static guint32 next_copy(const HsModel *model, HsNodeId node) {
  guint32 component = component_of(model, node);
  guint32 latest = model->latest[component];
  if (model->providers[component] == 1)
    return 0;
  return latest == HS_NO_ID ? 1 : model->entries[latest].is.copy + 1;
}

gboolean hs_model_can_start(const HsModel *model, HsNodeId node) {
  guint32 component = component_of(model, node);
  guint32 latest = model->latest[component];
  if (latest == HS_NO_ID)
    return TRUE;
  const HsActive *active = &model->entries[latest].is;
  if (active->copy > 0)
    return active->copy < model->providers[component];
  return model->graph->nodes[node].level < model->graph->nodes[active->node].level;
}

static gboolean is_held_by(const HsModel *model, guint32 entry, guint32 client) {
  return model->entries[entry].is.client == client && !model->entries[entry].finished;
}

guint32 hs_model_find_pre_emptor(const HsModel *model, guint32 entry) {
  if (model->entries[entry].is.copy > 0)
    return HS_NO_ID;
  guint32 higher = model->latest[component_of(model, model->entries[entry].is.node)];
  for (; higher != entry; higher = model->entries[higher].is.previous)
    if (!is_held_by(model, higher, entry))
      return higher;
  return HS_NO_ID;
}

static guint32 skip_finished(const HsModel *model, guint32 entry) {
  while (entry != HS_NO_ID && model->entries[entry].finished)
    entry = model->entries[entry].opened_before;
  return entry;
}

guint32 hs_model_first_open(const HsModel *model, guint32 client) {
  return skip_finished(model, model->entries[client].last_opened);
}

guint32 hs_model_next_open(const HsModel *model, guint32 entry) {
  return skip_finished(model, model->entries[entry].opened_before);
}

gboolean hs_model_may_open(const HsModel *model, guint32 client, HsLinkId link) {
  const HsDigraphLink *links = model->graph->links;
  for (guint32 e = hs_model_first_open(model, client); e != HS_NO_ID;
       e = hs_model_next_open(model, e)) {
    HsLinkId open = model->entries[e].is.link;
    HsOrderFunc order = model->graph->order;
    if (open == link || links[open].group != links[link].group ||
        (order && !order(links[open].origin, links[link].origin)))
      return FALSE;
  }
  return TRUE;
}

gboolean hs_model_may_answer_client(const HsModel *model, guint32 entry) {
  for (guint32 e = hs_model_first_open(model, entry); e != HS_NO_ID;
       e = hs_model_next_open(model, e))
    if (!model->graph->links[model->entries[e].is.link].interleaved)
      return FALSE;
  return TRUE;
}

/* Whether the client of a link could open it, and go on. One that is idle could come and go. */
static gboolean could_call(const HsModel *model, HsLinkId link) {
  HsNodeId client = model->graph->links[link].from;
  if (model->live[client] && hs_model_can_start(model, client))
    return TRUE;
  guint32 e = model->latest[component_of(model, client)];
  for (; e != HS_NO_ID; e = model->entries[e].is.previous)
    if (model->entries[e].is.node == client && hs_model_find_pre_emptor(model, e) == HS_NO_ID &&
        hs_model_may_open(model, e, link))
      return TRUE;
  return FALSE;
}

/* A client that could start a closed service and leave it active; or HS_NO_ID. */
static HsNodeId find_caller(const HsModel *model, HsNodeId node) {
  if (!(model->graph->nodes[node].flags & HS_NODE_CLOSED))
    return HS_NO_ID;
  for (HsLinkId l = model->first_client[node]; l != HS_NO_ID; l = model->next_client[l])
    if (model->graph->links[l].from != node && could_call(model, l))
      return model->graph->links[l].from;
  return HS_NO_ID;
}

gboolean hs_model_can_be_started(const HsModel *model, HsNodeId node) {
  return hs_model_can_start(model, node) &&
         (starts_unasked(model, node) || find_caller(model, node) != HS_NO_ID);
}

void hs_model_list_actions(HsModel *model, guint32 actor, GArray *actions) {
  if (hs_model_find_pre_emptor(model, actor) != HS_NO_ID)
    return;
  HsNodeId node = model->entries[actor].is.node;
  for (HsLinkId l = model->first_link[node]; l != HS_NO_ID; l = model->next_link[l]) {
    HsNodeId target = model->graph->links[l].to;
    HsAction open = {HS_MOVE_OPEN, actor, l};
    if (!(model->graph->nodes[target].flags & HS_NODE_MOMENTARY) &&
        hs_model_can_start(model, target) && hs_model_may_open(model, actor, l))
      g_array_append_val(actions, open);
  }
  for (guint32 e = hs_model_first_open(model, actor); e != HS_NO_ID;
       e = hs_model_next_open(model, e)) {
    HsAction finish = {HS_MOVE_FINISH, actor, e};
    if (model->entries[e].is.copy == 0 &&
        component_of(model, model->entries[e].is.node) == component_of(model, node) &&
        hs_model_find_pre_emptor(model, e) == HS_NO_ID && hs_model_may_answer_client(model, e))
      g_array_append_val(actions, finish);
  }
}

/* The service that a START or an OPEN makes active. */
static HsActive newcomer(const HsModel *model, HsAction action) {
  gboolean opens = action.kind == HS_MOVE_OPEN;
  HsNodeId node = opens ? model->graph->links[action.object].to : action.actor;
  return (HsActive){node, next_copy(model, node), opens ? action.actor : HS_NO_ID,
                    opens ? action.object : HS_NO_ID, model->latest[component_of(model, node)]};
}

/* The finaliser of SplitMix64. */
static guint64 mix(guint64 x) {
  x = (x ^ (x >> 30)) * G_GUINT64_CONSTANT(0xbf58476d1ce4e5b9);
  x = (x ^ (x >> 27)) * G_GUINT64_CONSTANT(0x94d049bb133111eb);
  return x ^ (x >> 31);
}

/* Adds an active service to a fingerprint, or takes it out. */
static void toggle(const HsModel *model, HsFingerprint *print, HsActive active) {
  guint32 client_copy = active.client == HS_NO_ID ? 0 : model->entries[active.client].is.copy;
  guint64 what = (guint64)active.node << 32 | active.link;
  guint64 copies = (guint64)active.copy << 32 | client_copy;
  for (guint i = 0; i < 2; i++)
    print->halves[i] ^= mix(mix(what + (i + 1) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15)) + copies);
}

HsFingerprint hs_model_fingerprint_after(const HsModel *model, HsFingerprint now, HsAction action) {
  if (action.kind != HS_MOVE_FINISH) {
    toggle(model, &now, newcomer(model, action));
    return now;
  }
  HsActive active = model->entries[action.object].is;
  toggle(model, &now, active);
  active.client = active.link = HS_NO_ID;
  toggle(model, &now, active);
  return now;
}

HsMove hs_model_move_between(HsMoveKind kind, HsActive one, HsActive other, HsLinkId link) {
  return (HsMove){kind, one.node, other.node, HS_NO_ID, link, one.copy, other.copy};
}

HsMove hs_model_describe(const HsModel *model, HsAction action) {
  if (action.kind == HS_MOVE_START)
    return hs_model_move_between(action.kind, newcomer(model, action),
                                 (HsActive){.node = find_caller(model, action.actor)}, HS_NO_ID);
  HsActive other =
      action.kind == HS_MOVE_OPEN ? newcomer(model, action) : model->entries[action.object].is;
  return hs_model_move_between(action.kind, model->entries[action.actor].is, other, other.link);
}

void hs_model_take(HsModel *model, HsAction action) {
  if (action.kind == HS_MOVE_FINISH) {
    model->entries[action.object].finished = TRUE;
    return;
  }
  if (model->n_entries == model->capacity) {
    model->capacity = MAX(16, 2 * model->capacity);
    model->entries = g_renew(HsModelEntry, model->entries, model->capacity);
  }
  HsModelEntry *entry = &model->entries[model->n_entries];
  entry->is = newcomer(model, action);
  entry->last_opened = entry->opened_before = HS_NO_ID;
  entry->finished = FALSE;
  if (action.kind == HS_MOVE_OPEN) {
    entry->opened_before = model->entries[action.actor].last_opened;
    model->entries[action.actor].last_opened = model->n_entries;
  }
  model->latest[component_of(model, entry->is.node)] = model->n_entries++;
}

void hs_model_undo(HsModel *model, HsAction action) {
  if (action.kind == HS_MOVE_FINISH) {
    model->entries[action.object].finished = FALSE;
    return;
  }
  const HsModelEntry *entry = &model->entries[--model->n_entries];
  model->latest[component_of(model, entry->is.node)] = entry->is.previous;
  if (action.kind == HS_MOVE_OPEN)
    model->entries[action.actor].last_opened = entry->opened_before;
}
