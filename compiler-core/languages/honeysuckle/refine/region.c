/* What each stretch of a process consumes, and what it offers when it is idle. */
#include "compiler-core/languages/honeysuckle/refine/walker.h"

HsActor *hs_actor(HsWalker *walker, HsActorKind kind, gconstpointer key) {
  HsActor *actor = g_hash_table_lookup(walker->made, key);
  if (actor)
    return actor;
  actor = HS_NEW(walker->arena, HsActor);
  actor->kind = kind;
  actor->slot = kind == HS_ACTOR_RESPONSE ? (HsSlot *)key : NULL;
  actor->clause = kind >= HS_ACTOR_BETWEEN ? key : NULL;
  g_hash_table_insert(walker->made, (gpointer)key, actor);
  hs_list_append(walker->arena, &walker->actors, actor);
  return actor;
}

HsConsumed *hs_actor_consume(HsWalker *walker, HsActor *actor, HsSlot *slot, HsSpan span) {
  HS_FOREACH (HsConsumed, consumed, actor->consumed)
    if (consumed->slot == slot)
      return consumed;
  HsConsumed *consumed = HS_NEW(walker->arena, HsConsumed);
  *consumed = (HsConsumed){.slot = slot, .span = span};
  hs_list_append(walker->arena, &actor->consumed, consumed);
  return consumed;
}

void hs_actor_overlap(HsWalker *walker, HsActor *actor, HsSlot *one, HsSlot *other, HsSpan span) {
  HS_FOREACH (HsOverlap, overlap, actor->overlaps)
    if ((overlap->first == one && overlap->second == other) ||
        (overlap->first == other && overlap->second == one))
      return;
  hs_actor_consume(walker, actor, one, span);
  hs_actor_consume(walker, actor, other, span);
  hs_list_append(walker->arena, &actor->overlaps,
                 hs_arena_copy(walker->arena, &(HsOverlap){one, other, span}, sizeof(HsOverlap)));
}

void hs_note_use(HsWalker *walker, const HsState *state, HsSlot *slot, HsSpan span) {
  slot->uses++;
  if (slot->port->role == HS_ROLE_CLIENT)
    hs_actor_consume(walker, state->actor, slot, span);
  for (guint i = 0; i < state->count; i++) {
    const HsSession *session = &state->sessions[i];
    HsSlot *open = session->slot;
    if (open == slot || session->standing != HS_STANDING_OPEN || open->port->role != HS_ROLE_CLIENT)
      continue;
    if (slot->port->role == HS_ROLE_CLIENT)
      hs_actor_overlap(walker, state->actor, open, slot, span);
    else if (open->port->origin != HS_PORT_FED_BACK || open->port->outer != slot->port)
      hs_actor_consume(walker, state->actor, open, session->since)->across = span;
  }
}

HsOffer *hs_offer_of(HsWalker *walker, const HsProcess *construction) {
  HsOffer *offer = g_hash_table_lookup(walker->made, &construction->items);
  if (!offer) {
    offer = HS_NEW(walker->arena, HsOffer);
    offer->construction = construction;
    g_hash_table_insert(walker->made, (gpointer)&construction->items, offer);
    hs_list_append(walker->arena, &walker->offers, offer);
  }
  return offer;
}

HsOffered *hs_offer_add(HsWalker *walker, HsOffer *offer, HsOffered entry) {
  gpointer key = entry.clause ? (gpointer)entry.clause : entry.slot;
  entry.offer = offer;
  entry.namesake = g_hash_table_lookup(walker->offered, key);
  for (HsOffered *known = entry.namesake; known; known = known->namesake)
    if (known->offer == offer && known->slot == entry.slot &&
        known->construction == entry.construction)
      return known;
  HsOffered *added = hs_arena_copy(walker->arena, &entry, sizeof entry);
  g_hash_table_insert(walker->offered, key, added);
  hs_list_append(walker->arena, &offer->entries, added);
  return added;
}

static void require_idle(HsWalker *walker, HsState *state, const HsSlot *slot, HsSpan span) {
  const HsSession *sessions = state->sessions;
  for (guint i = 0, count = state->count; i < count; i++) {
    const HsSession *session = &sessions[i];
    if (session->standing == HS_STANDING_LEFT)
      hs_state_drop(walker, state, session->slot);
    if (session->standing != HS_STANDING_OPEN)
      continue;
    HsDiagnostic *error =
        hs_refuse(walker, state, span, "protocol.busy",
                  _("%s is offered here while %s is still open; a provider completes "
                    "one response before it waits for the next"),
                  slot->port->name, session->slot->port->name);
    hs_note(error, session->since, _("its last communication is here"));
    hs_note_expected(walker, error, session);
  }
}

void hs_start_response(HsWalker *walker, HsState *state, HsSlot *slot,
                       const HsProcess *construction, HsSpan span) {
  require_idle(walker, state, slot, span);
  state->actor->delays = TRUE;
  state->actor = hs_actor(walker, HS_ACTOR_RESPONSE, slot);
  state->clients_gone = FALSE;
  if (construction->kind == HS_PROCESS_WHEN)
    return;
  HsOffer *offer = hs_offer_here(walker, construction);
  if (offer)
    hs_offer_add(walker, offer, (HsOffered){slot, state->actor, .construction = construction});
}
