/* `if`. */
#include "compiler-core/languages/honeysuckle/refine/walker.h"

typedef struct {
  HsWalker *walker;
  HsSiblings siblings;
  HsStates *after;
  gboolean provides; /* Some guard is a provider's. */
} Selection;

/* The slot of a guard, if this process is its provider. */
static HsSlot *provided_by(const Selection *selection, guint index) {
  const HsProcess *guard = ((const HsClause *)selection->siblings.guards->pdata[index])->guard;
  HsSlot *slot = hs_slot_of(selection->walker, guard->checked->port);
  return slot && slot->port->role == HS_ROLE_PROVIDER ? slot : NULL;
}

/* What an idle provider does instead of responding belongs to no response. */
static void step_aside(const Selection *selection, const HsClause *clause, HsStates *states) {
  const HsPort *port = clause->guard ? clause->guard->checked->port : NULL;
  for (guint i = 0; i < states->len && !(port && port->role == HS_ROLE_PROVIDER); i++) {
    HsState *state = states->pdata[i];
    for (guint j = 0; j < selection->siblings.guards->len; j++) {
      const HsSlot *slot = provided_by(selection, j);
      if (slot && !hs_state_is_open(state, slot)) {
        state->actor->delays = TRUE;
        state->actor = hs_actor(selection->walker, HS_ACTOR_BETWEEN, clause);
        break;
      }
    }
  }
}

/* Where the client may pass over a choice, the provider's `otherwise` waits until it has. */
static HsStates *see_client_decline(const Selection *selection, HsState *state) {
  HsWalker *walker = selection->walker;
  for (guint i = 0; i < selection->siblings.guards->len; i++) {
    HsSlot *slot = provided_by(selection, i);
    if (!slot || !hs_state_is_open(state, slot))
      continue;
    HsSession session = *hs_state_session(state, slot);
    const HsClause *otherwise = hs_place_otherwise(session.at);
    if (!otherwise)
      continue;
    hs_note_use(walker, state, slot, selection->siblings.construction->span);
    session.at = hs_place_do(walker, otherwise->body, session.at->rest);
    HsStates *states = hs_advance_service(walker, state, session);
    for (guint j = 0; j < states->len; j++)
      if (!hs_state_is_open(states->pdata[j], slot))
        hs_state_drop(walker, states->pdata[j], slot);
    return states;
  }
  return hs_states_of(state);
}

static void respond(const Selection *selection, const HsClause *clause, HsStates *states) {
  HsWalker *walker = selection->walker;
  if (!clause->checked->test)
    step_aside(selection, clause, states);
  if (clause->kind == HS_CLAUSE_OTHERWISE) {
    HsStates *declined = hs_states_new();
    for (HsState *state; (state = hs_states_next(&states));)
      hs_states_merge(walker, declined, see_client_decline(selection, state));
    states = declined;
  }
  hs_states_merge(walker, selection->after,
                  hs_walk_response(walker, clause, states, &selection->siblings));
}

/* The states that come to the guards. It no longer matters what an idle provider was doing before,
 * so those that differ only in that are merged. */
static HsStates *come_to_guards(const Selection *selection, const HsStates *states) {
  HsStates *merged = hs_states_new();
  for (guint i = 0; i < states->len; i++) {
    HsState *state = hs_state_copy(states->pdata[i]);
    if (selection->provides && state->count == 0) {
      state->actor->delays = TRUE;
      state->actor =
          hs_actor(selection->walker, HS_ACTOR_OUTSIDE, selection->siblings.construction);
    }
    hs_states_add(selection->walker, merged, state, FALSE);
  }
  return merged;
}

/* Returns the states that go on to the next clause. */
static HsStates *select_among(const Selection *selection, HsList clauses, HsStates *states) {
  HsWalker *walker = selection->walker;
  g_autoptr(GPtrArray) waiting = NULL;
  HS_FOREACH (HsClause, clause, clauses) {
    const HsCheckedClause *checked = clause->checked;
    const HsSymbol *set = clause->range ? clause->range->checked->index : checked->held;
    for (guint i = 0; set && i < states->len; i++)
      hs_state_assign(walker, states->pdata[i], set, checked->subject, NULL);
    if (clause->kind == HS_CLAUSE_REPLICATION) {
      for (guint i = 0; i < states->len; i++)
        hs_state_wait(walker, states->pdata[i]);
      g_ptr_array_unref(select_among(selection, clause->clauses, hs_states_copy(states)));
    } else if (clause->kind == HS_CLAUSE_CASES) {
      states = select_among(selection, clause->clauses, states);
    } else if (checked->test) {
      HsStates *others = hs_states_split(walker, &states, checked->test, NULL);
      respond(selection, clause, states);
      states = others;
    } else {
      waiting = waiting ? waiting : come_to_guards(selection, states);
      respond(selection, clause, hs_states_copy(waiting));
      continue;
    }
    g_clear_pointer(&waiting, g_ptr_array_unref);
  }
  return states;
}

HsStates *hs_walk_selection(HsWalker *walker, const HsProcess *process, HsStates *states) {
  g_autoptr(GPtrArray) guards = g_ptr_array_new();
  Selection selection = {walker, {process, guards, FALSE}, hs_states_new(), FALSE};
  hs_gather_guards(&selection.siblings, process->items);
  for (guint i = 0; i < guards->len && !selection.provides; i++)
    selection.provides = provided_by(&selection, i) != NULL;
  for (guint i = 0; guards->len > 0 && i < states->len; i++)
    hs_state_wait(walker, states->pdata[i]);
  g_ptr_array_unref(select_among(&selection, process->items, states));
  return selection.after;
}
