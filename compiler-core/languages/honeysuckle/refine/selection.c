/* The transfer function of `if`.
 *
 * Conditions are tried in order: each takes the states in which it may hold, and passes on those
 * in which it may fail. Any guard may become ready, so each guard, and `otherwise`, is walked
 * with all of the states that are left. The result is the union of the states at the ends of the
 * clauses. */
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/communication.h"
#include "compiler-core/languages/honeysuckle/refine/interruption.h"
#include "compiler-core/languages/honeysuckle/refine/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/protocol.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/values.h"
#include "compiler-core/languages/honeysuckle/refine/walk.h"

#include <glib/gi18n-lib.h>

typedef struct {
  HsWalker *walker;
  HsSiblings siblings;
  HsStates *after;      /* Collects the states at the ends of the clauses. */
  gboolean provides;    /* Some guard is a provider's. */
  GPtrArray *snapshots; /* HsSymbol: see hs_selection_snapshots(). NULL if none can change. */
} Selection;

/* The slot of a guard, if this process is its provider. */
static HsSlot *provided_by(const Selection *selection, guint index) {
  const HsProcess *guard = ((const HsClause *)selection->siblings.guards->pdata[index])->guard;
  HsSlot *slot = hs_slot_of(selection->walker, guard->checked->port);
  return slot && slot->port->role == HS_ROLE_PROVIDER ? slot : NULL;
}

/* Where an idle provider takes a clause that provides nothing, instead of responding, that
 * clause is a region of its own. */
static void enter_clause_region(const Selection *selection, const HsClause *clause,
                                HsStates *states) {
  const HsPort *port = clause->guard ? clause->guard->checked->port : NULL;
  for (guint i = 0; i < states->len && !(port && port->role == HS_ROLE_PROVIDER); i++) {
    HsState *state = states->pdata[i];
    for (guint j = 0; j < selection->siblings.guards->len; j++) {
      const HsSlot *slot = provided_by(selection, j);
      if (slot && !hs_state_is_open(state, slot)) {
        state->region->precedes_offer = TRUE;
        state->region = hs_region_for(selection->walker, HS_REGION_IF_CLAUSE, clause);
        break;
      }
    }
  }
}

/* Where a client may pass over a choice, the provider's `otherwise` waits until the client has
 * done so. So the session moves on through the service's own `otherwise`. Consumes the state. */
static HsStates *follow_service_otherwise(const Selection *selection, HsState *state) {
  HsWalker *walker = selection->walker;
  for (guint i = 0; i < selection->siblings.guards->len; i++) {
    HsSlot *slot = provided_by(selection, i);
    if (!slot || !hs_state_is_open(state, slot))
      continue;
    HsSession session = *hs_state_session(state, slot);
    const HsClause *otherwise = hs_cont_otherwise(session.remaining);
    if (!otherwise)
      continue;
    hs_record_use(walker, state, slot, selection->siblings.construction->span);
    session.remaining = hs_cont_push_process(walker, otherwise->body, session.remaining->rest);
    HsStates *states = hs_advance_service(walker, state, session);
    for (guint j = 0; j < states->len; j++)
      if (!hs_state_is_open(states->pdata[j], slot))
        hs_state_drop_session(walker, states->pdata[j], slot);
    return states;
  }
  return hs_states_of(state);
}

/* Walks one clause, and adds the states at its end to the result. */
static void walk_branch(const Selection *selection, const HsClause *clause, HsStates *states) {
  HsWalker *walker = selection->walker;
  /* The conditions have read these before the last point of pre-emption. */
  for (guint i = 0; selection->snapshots && i < selection->snapshots->len; i++)
    if (list_contains(walker->scope.preemptible, selection->snapshots->pdata[i]) &&
        hs_is_strict(walker, HS_CHECK_PREEMPTION))
      for (guint j = 0; j < states->len; j++)
        hs_state_assign(walker, states->pdata[j], selection->snapshots->pdata[i], NULL, NULL);
  if (!clause->checked->test)
    enter_clause_region(selection, clause, states);
  if (clause->kind == HS_CLAUSE_OTHERWISE) {
    HsStates *declined = hs_states_new();
    for (HsState *state; (state = hs_states_pop(&states));)
      hs_states_merge(walker, declined, follow_service_otherwise(selection, state));
    states = declined;
  }
  hs_states_merge(walker, selection->after,
                  hs_walk_clause(walker, clause, states, &selection->siblings));
}

/* Copies of the states that reach the guards. An idle provider's previous region ends here, so
 * states that differ only in their region are merged. */
static HsStates *states_at_guards(const Selection *selection, const HsStates *states) {
  HsStates *merged = hs_states_new();
  for (guint i = 0; i < states->len; i++) {
    HsState *state = hs_state_copy(states->pdata[i]);
    if (selection->provides && state->n_sessions == 0) {
      state->region->precedes_offer = TRUE;
      state->region =
          hs_region_for(selection->walker, HS_REGION_OUTSIDE, selection->siblings.construction);
    }
    hs_states_add(selection->walker, merged, state, FALSE);
  }
  return merged;
}

static gboolean may_be_empty(HsWalker *walker, const HsCheckedRange *range, const HsState *state) {
  if (range->is_static)
    return range->count->whole == 0;
  HsStates *some = hs_states_of(hs_state_copy(state));
  hs_count_start(walker, some->pdata[0], range, NULL);
  g_autoptr(HsStates) none = hs_states_split_count(walker, &some, range, NULL);
  hs_states_free(some);
  return none->len > 0;
}

/* Whether a clause that is under no `for any` is sure to be chosen in the end. */
static gboolean has_steady_guard(const Selection *selection) {
  HS_FOREACH (HsClause, clause, selection->siblings.construction->items)
    if (clause->guard || clause->kind == HS_CLAUSE_OTHERWISE ||
        (clause->timing && !clause->timing->before))
      return TRUE;
  return FALSE;
}

/* Under an empty `for any` a guard is never offered. That is wrong for a provider in the middle of
 * its service, and for a client that has nothing else to wait for. Guards that start a provided
 * service are compared with the network instead. */
static void check_not_empty(const Selection *selection, const HsClause *replication,
                            const HsState *state) {
  HsWalker *walker = selection->walker;
  g_autoptr(GPtrArray) guards = g_ptr_array_new();
  hs_gather_guards(&(HsSiblings){NULL, guards, FALSE}, replication->clauses);
  for (guint i = 0; i < guards->len; i++) {
    const HsProcess *guard = ((const HsClause *)guards->pdata[i])->guard;
    const HsSlot *slot = hs_slot_of(walker, guard->checked->port);
    gboolean is_needed = slot && (slot->port->role == HS_ROLE_PROVIDER
                                      ? hs_state_is_open(state, slot)
                                      : !selection->provides && !has_steady_guard(selection));
    if (is_needed && may_be_empty(walker, replication->range->checked, state) &&
        hs_is_strict(walker, HS_CHECK_CHOICE))
      hs_refuse(walker, state, replication->span, "protocol.choice",
                _("this range may be empty, and then nothing waits for %s"), slot->port->name);
  }
}

/* Returns the states that go on to the next clause. */
static HsStates *walk_clauses(const Selection *selection, HsList clauses, HsStates *states) {
  HsWalker *walker = selection->walker;
  g_autoptr(HsStates) waiting = NULL;
  HS_FOREACH (HsClause, clause, clauses) {
    const HsCheckedClause *checked = clause->checked;
    if (walker->scope.watched_response && hs_clause_line_can_fault(clause))
      hs_states_may_fault(walker, states);
    const HsSymbol *set = clause->range ? clause->range->checked->index : checked->held;
    for (guint i = 0; set && i < states->len; i++)
      hs_state_assign(walker, states->pdata[i], set, checked->subject, NULL);
    if (clause->kind == HS_CLAUSE_REPLICATION) {
      for (guint i = 0; i < states->len; i++) {
        check_not_empty(selection, clause, states->pdata[i]);
        hs_state_allow_preemption(walker, states->pdata[i]);
      }
      hs_states_free(walk_clauses(selection, clause->clauses, hs_states_copy(states)));
    } else if (clause->kind == HS_CLAUSE_CASES) {
      states = walk_clauses(selection, clause->clauses, states);
    } else if (checked->test) {
      HsStates *others = hs_states_split(walker, &states, checked->test, NULL);
      walk_branch(selection, clause, states);
      states = others;
    } else {
      waiting = waiting ? waiting : states_at_guards(selection, states);
      walk_branch(selection, clause, hs_states_copy(waiting));
      continue;
    }
    g_clear_pointer(&waiting, hs_states_free);
  }
  return states;
}

static gboolean has_timing(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if (clause->timing || has_timing(clause->clauses))
      return TRUE;
  return FALSE;
}

/* An `if` that has waited tests its conditions again, from the first. */
static void allow_clauses_while_waiting(const Selection *selection, HsStates *states) {
  HsWalker *walker = selection->walker;
  if (has_timing(selection->siblings.construction->items))
    hs_states_allow_strict_preemption(walker, states);
  for (guint i = 0; i < selection->siblings.guards->len; i++) {
    const HsSlot *slot = provided_by(selection, i);
    for (guint j = 0; slot && j < states->len && hs_may_serve_lower_clause(walker, slot); j++)
      hs_state_allow_any_clause(walker, states->pdata[j]);
  }
}

HsStates *hs_walk_selection(HsWalker *walker, const HsProcess *process, HsStates *states) {
  g_autoptr(GPtrArray) guards = g_ptr_array_new();
  g_autoptr(GPtrArray) snapshots =
      walker->scope.preemptible.length > 0 ? hs_selection_snapshots(process) : NULL;
  Selection selection = {walker, {process, guards, FALSE}, hs_states_new(), FALSE, snapshots};
  hs_gather_guards(&selection.siblings, process->items);
  for (guint i = 0; i < guards->len && !selection.provides; i++)
    selection.provides = provided_by(&selection, i) != NULL;
  for (guint i = 0; guards->len > 0 && i < states->len; i++)
    hs_state_allow_preemption(walker, states->pdata[i]);
  if (walker->scope.alternation)
    allow_clauses_while_waiting(&selection, states);
  hs_states_free(walk_clauses(&selection, process->items, states));
  return selection.after;
}
