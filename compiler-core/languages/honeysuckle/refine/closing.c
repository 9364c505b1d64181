/* Where ports are closed: see closing.h. */
#include "compiler-core/languages/honeysuckle/refine/closing.h"
#include "compiler-core/languages/honeysuckle/refine/alternation.h"
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/communication.h"
#include "compiler-core/languages/honeysuckle/refine/protocol.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

static gboolean is_needed_open(const HsWalker *walker, gconstpointer node, const HsPort *port) {
  return hs_port_table_has(walker->found.annotations.needed_open, node, port) ||
         hs_port_table_has(walker->refinement->annotations.needed_open, node, port);
}

static void mark_needed_open(HsWalker *walker, gconstpointer node, const HsPort *port) {
  hs_port_table_add(walker->arena, walker->found.annotations.needed_open, node,
                    (HsClosing){port, NULL});
  walker->status.must_repeat |= hs_port_table_has(walker->found.annotations.closings, node, port);
}

void hs_keep_open_along(HsWalker *walker, const HsPath *path) {
  for (; path; path = path->earlier)
    mark_needed_open(walker, path->node, path->port);
  walker->status.must_repeat = TRUE;
}

gboolean hs_can_leave(HsWalker *walker, const HsState *state, const HsSession *session) {
  const HsClause *otherwise = hs_cont_otherwise(session->remaining);
  if (!otherwise || session->slot->port->role != HS_ROLE_CLIENT)
    return FALSE;
  HsSession leaving = *session;
  leaving.remaining = hs_cont_push_process(walker, otherwise->body, session->remaining->rest);
  g_autoptr(HsStates) after = hs_advance_service(walker, hs_state_copy(state), leaving);
  for (guint i = 0; i < after->len; i++)
    if (hs_state_is_open(after->pdata[i], session->slot))
      return FALSE;
  return TRUE;
}

/* One closing serves all the states at a node, in all the walks that come there, and with no index
 * it takes that of the guard around it. So it may be for another instance than the session's. */
static void check_closed_instance(HsWalker *walker, const HsSession *session, GHashTable *table,
                                  gconstpointer node) {
  const HsList *closings = g_hash_table_lookup(table, node);
  if (!closings)
    return;
  HS_FOREACH (HsClosing, closing, *closings) {
    const HsTerm *closed = closing->instance ? closing->instance : walker->scope.instance;
    if (closing->port == session->slot->local && !hs_term_equal(closed, session->instance) &&
        hs_is_strict(walker, HS_CHECK_INSTANCE))
      session->slot->needs_plain = session->last_span;
  }
}

/* Records a closing at the node, and ends the session, or marks it as left. */
static void close_port(HsWalker *walker, HsState *state, HsSession session, gconstpointer node) {
  HsSlot *slot = session.slot;
  if (session.instance_changed)
    hs_slot_needs_plain(walker, slot, session.last_span);
  /* A callee cannot work out an index that its caller wrote, and has been given that element. */
  gboolean is_callers = session.depth != walker->scope.call_depth ||
                        session.instance == walker->scope.callers_instance;
  const HsTerm *instance = session.instance_changed || is_callers ? NULL : session.instance;
  hs_port_table_add(walker->arena, walker->found.annotations.closings, node,
                    (HsClosing){slot->local, instance});
  check_closed_instance(walker, &session, walker->found.annotations.closings, node);
  check_closed_instance(walker, &session, walker->refinement->annotations.closings, node);
  if (session.status == HS_SESSION_COMPLETE) {
    hs_state_drop_session(walker, state, slot);
    return;
  }
  session.status = HS_SESSION_LEFT;
  session.path_since_left = hs_path_add(walker, (HsPath){.node = node, .port = slot->local});
  hs_state_set_session(walker, state, session);
}

static void close_if_possible(HsWalker *walker, HsState *state, HsSession session,
                              gconstpointer node) {
  const HsPort *port = session.slot->local;
  if (session.status == HS_SESSION_LEFT) {
    session.path_since_left =
        hs_path_add(walker, (HsPath){node, port, .earlier = session.path_since_left});
    hs_state_set_session(walker, state, session);
  } else if (session.status == HS_SESSION_OPEN && !hs_can_leave(walker, state, &session)) {
    if (walker->refinement->has_closings)
      mark_needed_open(walker, node, port);
  } else if (!is_needed_open(walker, node, port)) {
    close_port(walker, state, session, node);
  }
}

static gboolean is_consumed(const HsRegion *region, const HsSlot *slot) {
  HS_FOREACH (HsConsumed, consumed, region->consumed)
    if (consumed->slot == slot)
      return TRUE;
  return FALSE;
}

/* Whether the provided port belongs to another clause than the one that is walked: to one that it
 * guards, or to `quiet`. */
static gboolean is_provided_elsewhere(const HsWalker *walker, const HsSlot *slot) {
  gboolean found = FALSE;
  for (const HsAlternation *around = walker->scope.alternation; around; around = around->outer) {
    if (around->current && around->current->slot == slot)
      return FALSE;
    for (guint i = 0; i < around->leaves->len; i++) {
      const Leaf *leaf = leaf_at(around, i);
      found |=
          leaf != around->current && (leaf->slot == slot || leaf->clause->kind == HS_CLAUSE_QUIET);
    }
  }
  return found;
}

/* Whether the walk is in one copy of a clause, and the closing may be of another copy's element.
 * Lowering keeps it to one's own only by an index, or by the instance of a guard around it, which a
 * recursion may not have been given. */
static gboolean may_close_for_other_copy(const HsWalker *walker, const HsClosing *closing) {
  gboolean is_copy = FALSE;
  for (const HsAlternation *around = walker->scope.alternation; around; around = around->outer)
    is_copy |= around->current && around->current->range;
  return is_copy && !hs_term_mentions_index(closing->instance) &&
         (!walker->scope.instance || (closing->instance && walker->recursion.active));
}

/* A closing is there for all who come to its node: other callers, other depths of a recursion and
 * later responses too. Another clause may then have the port open, so it counts as a use. */
static void use_closed_ports(HsWalker *walker, const HsStates *states, gconstpointer node) {
  if (!walker->scope.alternation || !walker->refinement->has_closings ||
      !hs_is_strict(walker, HS_CHECK_DEPENDENCY))
    return;
  const HsList *closings = g_hash_table_lookup(walker->refinement->annotations.closings, node);
  for (guint i = 0; closings && i < states->len; i++) {
    const HsState *state = states->pdata[i];
    HS_FOREACH (HsClosing, closing, *closings) {
      HsSlot *slot = walker->ports.by_id[closing->port->id];
      if (slot && slot->port->origin != HS_PORT_FED_BACK && hs_check_is_on(HS_CHECK_INSTANCE) &&
          may_close_for_other_copy(walker, closing))
        slot->needs_plain = closing->port->span;
      if (!slot || !state->region || hs_state_session(state, slot))
        continue;
      if (slot->port->role == HS_ROLE_CLIENT && !is_consumed(state->region, slot))
        hs_record_use(walker, state, slot, closing->port->span);
      else if (slot->port->role == HS_ROLE_CLIENT)
        slot->uses++; /* The region may be that of several clauses, and each has its own uses. */
      else if (is_provided_elsewhere(walker, slot))
        hs_refuse(walker, NULL, closing->port->span, "protocol.unproved",
                  _("it cannot be told where the services of %s end"), walker->level->name);
    }
  }
}

HsStates *hs_close_ports(HsWalker *walker, HsStates *states, gconstpointer node) {
  gboolean changed = FALSE;
  use_closed_ports(walker, states, node);
  for (guint i = 0; i < states->len; i++) {
    HsState *state = states->pdata[i];
    const HsSession *sessions = state->sessions;
    guint count = state->n_sessions;
    for (guint j = 0; j < count; j++)
      if (sessions[j].slot->depth == walker->scope.call_depth)
        close_if_possible(walker, state, sessions[j], node);
    changed |= state->sessions != sessions || state->n_sessions != count;
  }
  if (!changed)
    return states;
  HsStates *merged = hs_states_new();
  hs_states_merge(walker, merged, states);
  return merged;
}

void hs_refuse_incomplete(HsWalker *walker, const HsState *state, const HsSession *session,
                          HsSpan span, const char *format) {
  if (!hs_check_is_on(HS_CHECK_COMPLETION))
    return;
  HsDiagnostic *error =
      hs_refuse(walker, state, span, "protocol.incomplete", format, session->slot->port->name);
  if (session->last_span.start != span.start)
    hs_note(error, session->last_span, _("its last communication is here"));
  hs_note_expected(walker, error, session);
}
