/* States, and sets of them. */
#include "compiler-core/languages/honeysuckle/refine/walker.h"

enum {
  MOST_STATES = 2000,
  MOST_APART = 40,
  WORK_A_STEP = 32,
  PATH_SHOWN = 6,
  EXACT_JOINS = 2,
  WIDE_JOINS = 16
};

void hs_state_free(HsState *state) {
  hs_know_clear(&state->known);
  g_free(state);
}

HsState *hs_state_copy(const HsState *state) {
  HsState *copy = g_memdup2(state, sizeof *state);
  copy->joins = 0;
  if (state->known.beliefs)
    copy->known = hs_know_copy(&state->known);
  return copy;
}

HsStates *hs_states_new(void) {
  return g_ptr_array_new_with_free_func((GDestroyNotify)hs_state_free);
}

HsStates *hs_states_of(HsState *state) {
  HsStates *states = hs_states_new();
  g_ptr_array_add(states, state);
  return states;
}

HsStates *hs_states_copy(const HsStates *states) {
  HsStates *copy = hs_states_new();
  for (guint i = 0; i < states->len; i++)
    g_ptr_array_add(copy, hs_state_copy(states->pdata[i]));
  return copy;
}

HsState *hs_states_next(HsStates **states) {
  if ((*states)->len > 0)
    return g_ptr_array_steal_index(*states, 0);
  g_clear_pointer(states, g_ptr_array_unref);
  return NULL;
}

gboolean hs_state_same(const HsState *one, const HsState *other) {
  if (one->actor != other->actor || one->disabled != other->disabled ||
      one->count != other->count || one->clients_gone != other->clients_gone)
    return FALSE;
  for (guint i = 0; i < one->count; i++) {
    const HsSession *a = &one->sessions[i], *b = &other->sessions[i];
    if (a->slot != b->slot || a->at != b->at || a->standing != b->standing ||
        a->instance != b->instance || a->moved != b->moved || a->exhausted != b->exhausted)
      return FALSE;
  }
  return TRUE;
}

HsState *hs_states_add(HsWalker *walker, HsStates *states, HsState *state, gboolean widen) {
  guint apart = walker->method.unrolls && state->count > 0 ? MOST_APART : 0;
  for (guint i = 0; i < states->len; i++) {
    HsState *twin = states->pdata[i];
    if (!hs_state_same(twin, state))
      continue;
    if (apart > 0 && hs_know_counts(&twin->known) != hs_know_counts(&state->known)) {
      apart--;
      continue;
    }
    HsJoin how = !widen || twin->joins < EXACT_JOINS ? HS_JOIN_EXACT
                 : twin->joins < WIDE_JOINS          ? HS_JOIN_WIDE
                                                     : HS_JOIN_FINAL;
    gboolean changed = twin->known.beliefs && hs_know_join(&twin->known, &state->known, how);
    twin->joins += changed && widen;
    hs_state_free(state);
    return changed ? twin : NULL;
  }
  if (states->len >= MOST_STATES)
    walker->steps = 0;
  g_ptr_array_add(states, state);
  return state;
}

void hs_states_merge(HsWalker *walker, HsStates *into, HsStates *from) {
  for (HsState *state; (state = hs_states_next(&from));)
    hs_states_add(walker, into, state, FALSE);
}

HsStates *hs_states_return(HsWalker *walker, HsStates *head, HsStates *from) {
  HsStates *changed = hs_states_new();
  for (HsState *state; (state = hs_states_next(&from));)
    if ((state = hs_states_add(walker, head, state, TRUE)) && !walker->stopped)
      g_ptr_array_add(changed, hs_state_copy(state));
  return changed;
}

const HsSession *hs_state_session(const HsState *state, const HsSlot *slot) {
  for (guint i = 0; i < state->count; i++)
    if (state->sessions[i].slot == slot)
      return &state->sessions[i];
  return NULL;
}

gboolean hs_state_is_open(const HsState *state, const HsSlot *slot) {
  const HsSession *session = hs_state_session(state, slot);
  return session && session->standing == HS_STANDING_OPEN;
}

static void replace(HsWalker *walker, HsState *state, const HsSlot *slot, const HsSession *added) {
  HsSession *sessions = HS_NEW_ARRAY(walker->arena, HsSession, state->count + (added != NULL));
  guint count = 0;
  for (guint i = 0; i < state->count; i++) {
    if (added && state->sessions[i].slot->port->id >= slot->port->id)
      sessions[count++] = *(const HsSession *)g_steal_pointer(&added);
    if (state->sessions[i].slot != slot)
      sessions[count++] = state->sessions[i];
  }
  if (added)
    sessions[count++] = *added;
  state->sessions = sessions;
  state->count = count;
}

void hs_state_set(HsWalker *walker, HsState *state, HsSession session) {
  replace(walker, state, session.slot, &session);
}

void hs_state_drop(HsWalker *walker, HsState *state, const HsSlot *slot) {
  if (state->count == 1 && state->sessions->slot == slot)
    state->count = 0;
  else if (hs_state_session(state, slot))
    replace(walker, state, slot, NULL);
}

const HsTrail *hs_trail_add(HsWalker *walker, HsTrail step) {
  return hs_arena_copy(walker->arena, &step, sizeof step);
}

static void note_path(HsDiagnostic *error, const HsTrail *path, guint room) {
  if (!path || room == 0)
    return;
  note_path(error, path->earlier, room - 1);
  if (path->span.source != error->span.source || path->span.start != error->span.start)
    hs_note(error, path->span, _("the path that fails passes here"))->kind = HS_NOTE_SCHEDULE;
}

HsDiagnostic *hs_refuse(HsWalker *walker, const HsState *state, HsSpan span, const char *code,
                        const char *format, ...) {
  HsDiagnostics ignored = {.arena = walker->arena};
  va_list arguments;
  va_start(arguments, format);
  HsDiagnostic *error = hs_report(walker->stopped ? &ignored : &walker->problems, HS_ERROR, span,
                                  code, format, arguments);
  va_end(arguments);
  note_path(error, state ? state->path : NULL, PATH_SHOWN);
  for (guint i = 0; state && i < state->count && !walker->stopped; i++)
    walker->doubt = state->sessions[i].doubt ? state->sessions[i].doubt : walker->doubt;
  walker->stopped = TRUE;
  return error;
}

gboolean hs_spend_step(HsWalker *walker, HsSpan span) {
  if (walker->pool) {
    walker->steps -= MIN(walker->steps, walker->pool->work / WORK_A_STEP);
    walker->pool->work %= WORK_A_STEP;
  }
  if ((walker->pool || walker->steps % 1024 == 0) && hs_analysis_cancelled(walker->analysis))
    walker->stopped = TRUE;
  if (walker->steps == 0)
    hs_refuse(walker, NULL, span, "limit.paths",
              _("there are too many ways through this process to prove that it keeps to its "
                "protocols; complete each service sooner"));
  else
    walker->steps--;
  return !walker->stopped;
}
