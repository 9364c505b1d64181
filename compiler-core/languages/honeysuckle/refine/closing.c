/* Where a port is closed: when its service is over, or when its client leaves by `otherwise`. */
#include "compiler-core/languages/honeysuckle/refine/walker.h"

static gboolean is_held(const HsWalker *walker, gconstpointer node, const HsPort *port) {
  return hs_facts_has(walker->facts.held, node, port) ||
         hs_facts_has(walker->refinement->facts.held, node, port);
}

static void hold(HsWalker *walker, gconstpointer node, const HsPort *port) {
  hs_facts_add(walker->arena, walker->facts.held, node, (HsClosing){port, NULL});
  walker->again |= hs_facts_has(walker->facts.closings, node, port);
}

void hs_hold_trail(HsWalker *walker, const HsTrail *trail) {
  for (; trail; trail = trail->earlier)
    hold(walker, trail->node, trail->port);
  walker->again = TRUE;
}

gboolean hs_can_leave(HsWalker *walker, const HsState *state, const HsSession *session) {
  const HsClause *otherwise = hs_place_otherwise(session->at);
  if (!otherwise || session->slot->port->role != HS_ROLE_CLIENT)
    return FALSE;
  HsSession leaving = *session;
  leaving.at = hs_place_do(walker, otherwise->body, session->at->rest);
  g_autoptr(GPtrArray) after = hs_advance_service(walker, hs_state_copy(state), leaving);
  for (guint i = 0; i < after->len; i++)
    if (hs_state_is_open(after->pdata[i], session->slot))
      return FALSE;
  return TRUE;
}

static void close_port(HsWalker *walker, HsState *state, HsSession session, gconstpointer node) {
  HsSlot *slot = session.slot;
  if (session.moved)
    slot->needs_plain = session.since;
  const HsTerm *instance =
      session.moved || session.depth != walker->depth ? NULL : session.instance;
  hs_facts_add(walker->arena, walker->facts.closings, node, (HsClosing){slot->local, instance});
  if (session.standing == HS_STANDING_STALE) {
    hs_state_drop(walker, state, slot);
    return;
  }
  session.standing = HS_STANDING_LEFT;
  session.trail = hs_trail_add(walker, (HsTrail){.node = node, .port = slot->local});
  hs_state_set(walker, state, session);
}

static void consider(HsWalker *walker, HsState *state, HsSession session, gconstpointer node) {
  const HsPort *port = session.slot->local;
  if (session.standing == HS_STANDING_LEFT) {
    session.trail = hs_trail_add(walker, (HsTrail){node, port, .earlier = session.trail});
    hs_state_set(walker, state, session);
  } else if (session.standing == HS_STANDING_OPEN && !hs_can_leave(walker, state, &session)) {
    if (walker->refinement->careful)
      hold(walker, node, port);
  } else if (!is_held(walker, node, port)) {
    close_port(walker, state, session, node);
  }
}

HsStates *hs_close_ports(HsWalker *walker, HsStates *states, gconstpointer node) {
  gboolean changed = FALSE;
  for (guint i = 0; i < states->len; i++) {
    HsState *state = states->pdata[i];
    const HsSession *sessions = state->sessions;
    guint count = state->count;
    for (guint j = 0; j < count; j++)
      if (sessions[j].slot->depth == walker->depth)
        consider(walker, state, sessions[j], node);
    changed |= state->sessions != sessions || state->count != count;
  }
  if (!changed)
    return states;
  HsStates *merged = hs_states_new();
  hs_states_merge(walker, merged, states);
  return merged;
}

void hs_refuse_incomplete(HsWalker *walker, const HsState *state, const HsSession *session,
                          HsSpan span, const char *format) {
  HsDiagnostic *error =
      hs_refuse(walker, state, span, "protocol.incomplete", format, session->slot->port->name);
  if (session->since.start != span.start)
    hs_note(error, session->since, _("its last communication is here"));
  hs_note_expected(walker, error, session);
}
