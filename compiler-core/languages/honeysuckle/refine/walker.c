/* One walk of one process, from its start to its end, and the facts that it gathers. */
#include "compiler-core/languages/honeysuckle/refine/walker.h"

/* A walk may take this many steps, and more for each byte of its process. A second try
 * gets only a share of them. */
enum { LEAST_STEPS = 300 * 1000, STEPS_A_BYTE = 20, RETRY_SHARE = 16 };

static GHashTable *new_table(HsArena *arena) {
  return hs_arena_adopt(arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
}

HsFacts hs_facts_new(HsArena *arena) {
  return (HsFacts){new_table(arena), new_table(arena), new_table(arena), new_table(arena)};
}

gboolean hs_facts_has(GHashTable *table, gconstpointer node, const HsPort *port) {
  const HsList *list = g_hash_table_lookup(table, node);
  if (list)
    HS_FOREACH (HsClosing, closing, *list)
      if (closing->port == port)
        return TRUE;
  return FALSE;
}

void hs_facts_add(HsArena *arena, GHashTable *table, gconstpointer node, HsClosing closing) {
  HsList *list = g_hash_table_lookup(table, node);
  if (!list)
    g_hash_table_insert(table, (gpointer)node, list = HS_NEW(arena, HsList));
  if (!hs_facts_has(table, node, closing.port))
    hs_list_append(arena, list, hs_arena_copy(arena, &closing, sizeof closing));
}

gboolean hs_turn_is_ambiguous(guint may) {
  guint manner = may & (HS_MAY_BE_OPTIONAL | HS_MAY_BE_PLAIN);
  return (manner & (manner - 1)) != 0 || ((may & HS_MAY_START) && (may & HS_MAY_FOLLOW) &&
                                          (may & (HS_MAY_START_STALE | HS_IS_EVENT)));
}

static guint hash_place(gconstpointer key) {
  const HsProtocolRest *place = key;
  return (g_direct_hash(place->node) * 31 + place->index) * 31 + g_direct_hash(place->rest) +
         place->kind;
}

static gboolean same_place(gconstpointer left, gconstpointer right) {
  const HsProtocolRest *one = left, *other = right;
  return one->kind == other->kind && one->index == other->index && one->node == other->node &&
         one->rest == other->rest;
}

HsWalker *hs_walker_new(HsAnalysis *analysis, HsArena *arena, const HsNetwork *level,
                        HsSlot **by_port) {
  HsWalker *walker = HS_NEW(arena, HsWalker);
  *walker = (HsWalker){.analysis = analysis,
                       .refinement = analysis->refinement,
                       .arena = arena,
                       .level = level,
                       .by_port = by_port,
                       .facts = hs_facts_new(arena),
                       .round = 1,
                       .steps = LEAST_STEPS +
                                (guint64)STEPS_A_BYTE * (level->span.end - level->span.start),
                       .problems = {.arena = analysis->arena}};
  return walker;
}

static void reach_end(HsWalker *walker, const HsState *state) {
  walker->can_end |= !state->clients_gone;
  for (guint i = 0; i < state->count; i++) {
    const HsSession *session = &state->sessions[i];
    if (session->standing == HS_STANDING_OPEN && !hs_can_leave(walker, state, session))
      hs_refuse_incomplete(walker, state, session, session->since,
                           _("the process can end after this, with %s still open"));
  }
}

static void walk_level(HsWalker *walker) {
  const HsNetwork *level = walker->level;
  HsState *start = g_new0(HsState, 1);
  start->actor = hs_actor(walker, HS_ACTOR_OUTSIDE, level);
  if (walker->pool)
    start->known = hs_know_nothing(walker->pool);
  HsStates *states = hs_walk(walker, level->process, hs_states_of(start));
  for (guint i = 0; i < states->len; i++)
    reach_end(walker, states->pdata[i]);
  g_ptr_array_unref(states);
}

void hs_walker_run(HsWalker *walker, HsMethod method) {
  walker->method = method;
  if (method.unrolls || method.restarts)
    walker->steps /= RETRY_SHARE;
  walker->interned = g_hash_table_new(hash_place, same_place);
  walker->made = g_hash_table_new(NULL, NULL);
  walker->offered = g_hash_table_new(NULL, NULL);
  walker->summaries = g_hash_table_new(NULL, NULL);
  g_autoptr(HsArena) scratch = hs_arena_new();
  if (method.knows)
    walker->pool = hs_pool_new(scratch, walker->analysis->program);
  HS_FOREACH (HsNetPort, port, walker->level->ports) {
    HsSlot *slot = HS_NEW(walker->arena, HsSlot);
    slot->port = slot->local = port->checked;
    slot->index = walker->slots.length;
    hs_list_append(walker->arena, &walker->slots, slot);
    walker->stopped |= !port->checked;
    if (port->checked)
      walker->by_port[port->checked->id] = slot;
  }
  if (!walker->stopped)
    walk_level(walker);
  HS_FOREACH (HsNetPort, port, walker->level->ports)
    if (port->checked)
      walker->by_port[port->checked->id] = NULL;
  walker->pool = NULL;
  g_clear_pointer(&walker->interned, g_hash_table_unref);
  g_clear_pointer(&walker->offered, g_hash_table_unref);
  g_clear_pointer(&walker->made, g_hash_table_unref);
  g_clear_pointer(&walker->summaries, g_hash_table_unref);
}
