/* States, and sets of them: see state.h. */
#include "compiler-core/languages/honeysuckle/refine/state.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

#include <string.h>

enum {
  /* In one set: one for each service of the largest bunch, and one in which none is open. A process
   * that needs more is refused. */
  MOST_STATES = 2000 + 1,
  MOST_UNMERGED = 40, /* States that unrolling keeps apart, though they could be merged. */
  EXACT_JOINS = 2,    /* Changes to a state at a loop's head, before widening starts. */
  WIDE_JOINS = 16,    /* And before widening ignores its thresholds. */
};

void hs_state_free(HsState *state) {
  hs_know_clear(&state->known);
  g_free(state);
}

HsState *hs_state_copy(const HsState *state) {
  HsState *copy = g_memdup2(state, sizeof *state);
  copy->joins = 0;
  if (state->known.facts)
    copy->known = hs_know_copy(&state->known);
  return copy;
}

HsStates *hs_states_new(void) {
  HsStates *states = g_new(HsStates, 1);
  *states = (HsStates){.pdata = states->few, .room = G_N_ELEMENTS(states->few)};
  return states;
}

void hs_states_clear(HsStates *states) {
  while (states->len > 0)
    hs_state_free(states->pdata[--states->len]);
}

void hs_states_free(HsStates *states) {
  hs_states_clear(states);
  if (states->pdata != states->few)
    g_free(states->pdata);
  g_free(states);
}

void hs_states_append(HsStates *states, HsState *state) {
  if (states->len == states->room) {
    HsState **old = states->pdata;
    states->room *= 4;
    states->pdata = memcpy(g_new(HsState *, states->room), old, states->len * sizeof(HsState *));
    if (old != states->few)
      g_free(old);
  }
  states->pdata[states->len++] = state;
}

HsState *hs_states_take(HsStates *states, guint index) {
  HsState *state = states->pdata[index];
  if (index < --states->len)
    memmove(&states->pdata[index], &states->pdata[index + 1],
            (states->len - index) * sizeof(HsState *));
  return state;
}

HsStates *hs_states_of(HsState *state) {
  HsStates *states = hs_states_new();
  hs_states_append(states, state);
  return states;
}

HsStates *hs_states_copy(const HsStates *states) {
  HsStates *copy = hs_states_new();
  for (guint i = 0; i < states->len; i++)
    hs_states_append(copy, hs_state_copy(states->pdata[i]));
  return copy;
}

HsState *hs_states_pop(HsStates **states) {
  if ((*states)->len > 0)
    return hs_states_take(*states, 0);
  g_clear_pointer(states, hs_states_free);
  return NULL;
}

gboolean hs_state_can_merge(const HsState *one, const HsState *other) {
  if (one->region != other->region || one->disabled != other->disabled ||
      one->n_sessions != other->n_sessions || one->clients_gone != other->clients_gone ||
      one->made_final_request != other->made_final_request)
    return FALSE;
  for (guint i = 0; i < one->n_sessions; i++) {
    const HsSession *a = &one->sessions[i], *b = &other->sessions[i];
    if (a->slot != b->slot || a->remaining != b->remaining || a->status != b->status ||
        a->instance != b->instance || a->instance_changed != b->instance_changed ||
        a->finished_loops != b->finished_loops)
      return FALSE;
  }
  return TRUE;
}

HsState *hs_states_add(HsWalker *walker, HsStates *states, HsState *state, gboolean widen) {
  guint unmerged = walker->strategy.unrolls && state->n_sessions > 0 ? MOST_UNMERGED : 0;
  for (guint i = 0; i < states->len; i++) {
    HsState *existing = states->pdata[i];
    if (!hs_state_can_merge(existing, state))
      continue;
    if (unmerged > 0 &&
        hs_know_hash_counters(&existing->known) != hs_know_hash_counters(&state->known)) {
      unmerged--;
      continue;
    }
    HsJoin how = !widen || existing->joins < EXACT_JOINS ? HS_JOIN_EXACT
                 : existing->joins < WIDE_JOINS          ? HS_JOIN_WIDE
                                                         : HS_JOIN_FINAL;
    gboolean changed = existing->known.facts && hs_know_join(&existing->known, &state->known, how);
    existing->joins += changed && widen;
    hs_state_free(state);
    return changed ? existing : NULL;
  }
  if (states->len >= MOST_STATES)
    walker->status.fuel = 0;
  hs_states_append(states, state);
  return state;
}

void hs_states_merge(HsWalker *walker, HsStates *into, HsStates *from) {
  for (HsState *state; (state = hs_states_pop(&from));)
    hs_states_add(walker, into, state, FALSE);
}

HsStates *hs_states_join_loop_head(HsWalker *walker, HsStates *head, HsStates *from) {
  HsStates *changed = hs_states_new();
  for (HsState *state; (state = hs_states_pop(&from));)
    if ((state = hs_states_add(walker, head, state, TRUE)) && !walker->status.stopped)
      hs_states_append(changed, hs_state_copy(state));
  return changed;
}

const HsSession *hs_state_session(const HsState *state, const HsSlot *slot) {
  for (guint i = 0; i < state->n_sessions; i++)
    if (state->sessions[i].slot == slot)
      return &state->sessions[i];
  return NULL;
}

gboolean hs_state_is_open(const HsState *state, const HsSlot *slot) {
  const HsSession *session = hs_state_session(state, slot);
  return session && session->status == HS_SESSION_OPEN;
}

/* Gives the state a new array of sessions, without the slot's own, and with `added` unless that
 * is NULL. */
static void replace_session(HsWalker *walker, HsState *state, const HsSlot *slot,
                            const HsSession *added) {
  HsSession *sessions = HS_NEW_ARRAY(walker->arena, HsSession, state->n_sessions + (added != NULL));
  guint count = 0;
  for (guint i = 0; i < state->n_sessions; i++) {
    if (added && state->sessions[i].slot->port->id >= slot->port->id)
      sessions[count++] = *(const HsSession *)g_steal_pointer(&added);
    if (state->sessions[i].slot != slot)
      sessions[count++] = state->sessions[i];
  }
  if (added)
    sessions[count++] = *added;
  state->sessions = sessions;
  state->n_sessions = count;
}

void hs_state_set_session(HsWalker *walker, HsState *state, HsSession session) {
  replace_session(walker, state, session.slot, &session);
}

void hs_state_drop_session(HsWalker *walker, HsState *state, const HsSlot *slot) {
  if (state->n_sessions == 1 && state->sessions->slot == slot)
    state->n_sessions = 0;
  else if (hs_state_session(state, slot))
    replace_session(walker, state, slot, NULL);
}

const HsPath *hs_path_add(HsWalker *walker, HsPath step) {
  return hs_arena_copy(walker->arena, &step, sizeof step);
}
