/* The dispatch on the kind of a process, and the transfer functions of commands and repetitions.
 *
 * A loop keeps the states that have reached its *head*. Its body is walked with those that are
 * new or have changed, until there are none. In these functions `done` collects the states that
 * leave the repetition because a `while` fails. */
#include "compiler-core/languages/honeysuckle/refine/walk.h"
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/closing.h"
#include "compiler-core/languages/honeysuckle/refine/communication.h"
#include "compiler-core/languages/honeysuckle/refine/interruption.h"
#include "compiler-core/languages/honeysuckle/refine/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/probe.h"
#include "compiler-core/languages/honeysuckle/refine/skipping.h"
#include "compiler-core/languages/honeysuckle/refine/values.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

#include <glib/gi18n-lib.h>

static void walk_command(HsWalker *walker, const HsProcess *process, HsStates *states) {
  const HsCheckedProcess *checked = process->checked;
  gboolean is_whole =
      process->kind == HS_PROCESS_CREATE ||
      (process->kind == HS_PROCESS_ASSIGN && checked->target->kind == HS_TERM_VARIABLE);
  if (walker->scope.watched_response && hs_line_can_fault(process))
    hs_states_may_fault(walker, states);
  for (guint i = 0; i < states->len; i++) {
    /* An index or the value of a part may call a value, and so be pre-empted. */
    if (process->kind == HS_PROCESS_WAIT || (process->kind == HS_PROCESS_ASSIGN && !is_whole))
      hs_state_allow_preemption(walker, states->pdata[i]);
    if (process->kind != HS_PROCESS_WAIT && checked->symbol)
      hs_state_assign(walker, states->pdata[i], checked->symbol, is_whole ? checked->value : NULL,
                      NULL);
  }
}

static HsStates *walk_iteration(HsWalker *walker, HsList clauses, HsStates *states, HsStates *done);

/* Returns the states with which the body has to be walked again. A loop can be pre-empted
 * between iterations. */
static HsStates *join_at_head(HsWalker *walker, HsStates *head, HsStates *states) {
  for (guint i = 0; i < states->len; i++)
    hs_state_allow_preemption(walker, states->pdata[i]);
  return hs_states_join_loop_head(walker, head, states);
}

/* A counted loop. Returns the states in which its count has run out. */
static HsStates *walk_replication(HsWalker *walker, const HsClause *clause, HsStates *states,
                                  HsStates *done) {
  const HsCheckedRange *range = clause->range->checked;
  g_autoptr(HsStates) head = hs_states_new();
  HsStates *counted = hs_states_new();
  for (guint i = 0; i < states->len; i++)
    hs_count_start(walker, states->pdata[i], range, NULL);
  /* The first test is made apart, so that a loop that must iterate is known to have done so. */
  HsStates *none = hs_states_split_count(walker, &states, range, NULL);
  if (range->is_static && range->count->whole > 0)
    hs_states_clear(none);
  hs_states_merge(walker, counted, none);
  while ((states = join_at_head(walker, head, states))->len > 0) {
    states = walk_iteration(walker, clause->clauses, states, done);
    for (guint i = 0; i < states->len; i++)
      hs_count_increment(walker, states->pdata[i], range, NULL);
    hs_states_merge(walker, counted, hs_states_split_count(walker, &states, range, NULL));
    hs_skipping_turn(walker, states);
  }
  hs_states_free(states);
  return counted;
}

/* The first process beneath the clauses from `start` on; failing that, `after`. */
static const HsProcess *first_body(HsList clauses, guint start, const HsProcess *after) {
  for (guint i = start; i < clauses.length; i++) {
    const HsClause *clause = clauses.items[i];
    const HsProcess *body = clause->body ? clause->body : first_body(clause->clauses, 0, NULL);
    if (body)
      return body;
  }
  return after;
}

/* One pass through the clauses of a repetition. */
static HsStates *walk_iteration(HsWalker *walker, HsList clauses, HsStates *states,
                                HsStates *done) {
  const HsProcess *after = walker->scope.next;
  walker->scope.loops++;
  walker->scope.turns++;
  for (guint i = 0; i < clauses.length; i++) {
    const HsClause *clause = clauses.items[i];
    walker->scope.next = first_body(clauses, i + 1, after);
    if (walker->scope.watched_response && hs_clause_line_can_fault(clause))
      hs_states_may_fault(walker, states);
    if (clause->kind == HS_CLAUSE_REPLICATION) {
      states = walk_replication(walker, clause, states, done);
      continue;
    }
    if (clause->kind == HS_CLAUSE_WHILE)
      hs_states_merge(walker, done, hs_states_split(walker, &states, clause->checked->test, NULL));
    if (walker->probe)
      hs_probe(walker, clause->span, FALSE, states);
    states = hs_walk(walker, clause->body, states);
  }
  walker->scope.loops--;
  walker->scope.turns--;
  walker->scope.next = after;
  return states;
}

/* A loop with no way out must at least use each port that is open at its head. `uses` has
 * HsSlot.uses for the first `count` slots, from before the loop. */
static void check_endless(HsWalker *walker, const HsProcess *process, const HsStates *head,
                          const guint *uses, guint count) {
  for (guint i = 0; i < count && !walker->status.must_repeat; i++) {
    const HsSlot *slot = walker->ports.slots.items[i];
    for (guint j = 0; j < head->len && slot->uses == uses[i]; j++)
      if (hs_state_is_open(head->pdata[j], slot))
        hs_refuse_incomplete(walker, head->pdata[j], hs_state_session(head->pdata[j], slot),
                             process->span,
                             _("this repetition never ends, so %s is never completed"));
  }
}

/* Whether a provider's port has been used since `uses` was taken, as for check_endless(). */
static gboolean has_served(const HsWalker *walker, const guint *uses) {
  HS_FOREACH (HsNetPort, port, walker->level->ports) {
    const HsSlot *slot = walker->ports.slots.items[port->index];
    if (port->provider && slot->uses != uses[port->index])
      return TRUE;
  }
  return FALSE;
}

static HsStates *walk_repetition(HsWalker *walker, const HsProcess *process, HsStates *states) {
  HsStates *done = hs_states_new();
  gboolean is_counted = TRUE;
  HS_FOREACH (HsClause, clause, process->items)
    is_counted &= clause->kind == HS_CLAUSE_REPLICATION;
  HsServing before = walker->found.serving;
  if (is_counted) {
    hs_states_merge(walker, done, walk_iteration(walker, process->items, states, done));
    hs_skipping_after_loop(walker, before, process, FALSE);
    return done;
  }
  g_autoptr(HsStates) head = hs_states_new();
  guint count = walker->ports.slots.length;
  g_autofree guint *uses = g_new(guint, count + 1);
  for (guint i = 0; i < count; i++)
    uses[i] = ((const HsSlot *)walker->ports.slots.items[i])->uses;
  while ((states = join_at_head(walker, head, states))->len > 0) {
    states = walk_iteration(walker, process->items, states, done);
    hs_skipping_turn(walker, states);
  }
  hs_states_free(states);
  if (done->len == 0)
    check_endless(walker, process, head, uses, count);
  hs_skipping_after_loop(walker, before, process, done->len == 0 && has_served(walker, uses));
  return done;
}

static HsStates *walk_sequence(HsWalker *walker, const HsProcess *process, HsStates *states) {
  const HsProcess *after = walker->scope.next;
  HsList items = process->items;
  if (walker->probe)
    hs_probe(walker, process->span, FALSE, states);
  HsEarlier earlier = {walker->found.whens.length, .outer = walker->scope.earlier};
  walker->scope.earlier = &earlier;
  for (guint i = 0; i < items.length; i++) {
    earlier.to = walker->found.whens.length;
    walker->scope.next = i + 1 < items.length ? items.items[i + 1] : after;
    states = hs_walk(walker, items.items[i], states);
  }
  walker->scope.earlier = earlier.outer;
  return states;
}

static HsStates *walk_kind(HsWalker *walker, const HsProcess *process, HsStates *states) {
  switch (process->kind) {
  case HS_PROCESS_STOP:
    hs_states_clear(states);
    return states;
  case HS_PROCESS_SEND:
  case HS_PROCESS_RECEIVE:
  case HS_PROCESS_TRANSFER:
  case HS_PROCESS_ACQUIRE:
    return process->checked->port || !walker->probe
               ? hs_walk_communication(walker, states, process, NULL)
               : states;
  case HS_PROCESS_DISABLE:
  case HS_PROCESS_TERMINATE:
    hs_walk_disable(walker, process, states);
    return states;
  case HS_PROCESS_SEQUENCE:
    return walk_sequence(walker, process, states);
  case HS_PROCESS_PARALLEL:
    return hs_walk_parallel(walker, process, states);
  case HS_PROCESS_IF:
    return hs_walk_selection(walker, process, states);
  case HS_PROCESS_WHEN:
    hs_states_may_fault(walker, states);
    return hs_walk_alternation(walker, process, states);
  case HS_PROCESS_REPEAT:
    return walk_repetition(walker, process, states);
  case HS_PROCESS_COMPOSITION:
    return hs_walk_composition(walker, process, states);
  case HS_PROCESS_RECURSION:
  case HS_PROCESS_REFERENCE:
    HS_FOREACH (HsPort, port,
                process->composition ? process->composition->checked->ports
                                     : process->checked->ports)
      hs_inherit_instance(walker, port, process->span);
    return hs_walk_call(walker, process, states);
  default:
    walk_command(walker, process, states);
    return states;
  }
}

HsStates *hs_walk(HsWalker *walker, const HsProcess *process, HsStates *states) {
  if (!process || !process->checked || states->len == 0)
    return states;
  if (!hs_spend_fuel(walker, process->span)) {
    hs_states_clear(states);
    return states;
  }
  walker->scope.nesting++;
  states = walk_kind(walker, process, hs_close_ports(walker, states, process));
  walker->scope.nesting--;
  if (walker->probe)
    hs_probe(walker, process->extent, TRUE, states);
  return states;
}

HsStates *hs_walk_clause(HsWalker *walker, const HsClause *clause, HsStates *states,
                         const HsSiblings *siblings) {
  const HsTerm *instance = walker->scope.instance;
  for (guint i = 0; i < states->len; i++) {
    HsState *state = states->pdata[i];
    state->path = hs_path_add(walker, (HsPath){.span = clause->span, .earlier = state->path});
    if (!clause->checked->test)
      hs_pass_over_guards(walker, state, clause, siblings);
    if (clause->timing)
      hs_state_allow_preemption(walker, state);
  }
  if (clause->guard && clause->guard->checked->instance)
    walker->scope.instance = clause->guard->checked->instance;
  if (clause->guard)
    states = hs_walk_communication(walker, states, clause->guard, siblings);
  if (walker->probe)
    hs_probe(walker, clause->span, FALSE, states);
  states = hs_walk(walker, clause->body, states);
  walker->scope.instance = instance;
  return states;
}

void hs_gather_guards(HsSiblings *siblings, HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses) {
    if (clause->guard)
      g_ptr_array_add(siblings->guards, clause);
    siblings->has_otherwise |= clause->kind == HS_CLAUSE_OTHERWISE;
    hs_gather_guards(siblings, clause->clauses);
  }
}
