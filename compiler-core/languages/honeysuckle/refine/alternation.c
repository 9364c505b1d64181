/* The transfer function of `when`.
 *
 * At run time a higher clause can pre-empt a lower one in the middle of its response. The walk
 * does not explore those interleavings. It treats the `when` as a loop that runs one whole
 * clause in each iteration, which is enough for protocols because a clause has to complete the
 * sessions that it starts, and no two clauses may hold one port open. What that leaves out is added
 * by preemption.c, for values, and by interruption.c, for responses that start late or end early.
 *
 * A guard may also continue a session that was open before the `when`. Then it matters which
 * clauses are still enabled, so each such clause, and the `when` itself, gets a bit in
 * HsState.disabled. */
#include "compiler-core/languages/honeysuckle/refine/alternation.h"
#include "compiler-core/languages/honeysuckle/refine/closing.h"
#include "compiler-core/languages/honeysuckle/refine/communication.h"
#include "compiler-core/languages/honeysuckle/refine/interruption.h"
#include "compiler-core/languages/honeysuckle/refine/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/skipping.h"
#include "compiler-core/languages/honeysuckle/refine/walk.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

/* The next free bit of HsState.disabled. If there is none, the walk runs out of fuel. */
static guint64 take_bit(HsWalker *walker, HsAlternation *alternation) {
  if (walker->scope.bits_used == 64) {
    walker->status.fuel = 0;
    return 0;
  }
  alternation->all_bits |= (guint64)1 << walker->scope.bits_used;
  return (guint64)1 << walker->scope.bits_used++;
}

static void add_leaves(HsWalker *walker, HsAlternation *alternation, HsList clauses, guint64 copies,
                       const HsClause *around) {
  HS_FOREACH (HsClause, clause, clauses) {
    if (clause->kind == HS_CLAUSE_REPLICATION) {
      const HsCheckedRange *range = clause->range->checked;
      guint64 product = 0;
      gboolean is_known = range->is_static && g_uint64_checked_mul(&product, MAX(copies, 1),
                                                                   (guint64)range->count->whole);
      add_leaves(walker, alternation, clause->clauses,
                 is_known && product > 0 ? product : HS_UNCOUNTED,
                 around || (is_known && product == 1) ? around : clause);
      continue;
    }
    Leaf leaf = {clause, copies, around,
                 .slot = clause->guard ? hs_slot_of(walker, clause->guard->checked->port) : NULL};
    if (leaf.slot && list_contains(alternation->open, leaf.slot))
      leaf.bit = take_bit(walker, alternation);
    else
      leaf.provides = leaf.slot && leaf.slot->port->role == HS_ROLE_PROVIDER;
    alternation->has_watchman |=
        leaf.slot && (leaf.slot->port->service->device_traits & RT_DEVICE_TAKES_FAULTS);
    g_array_append_val(alternation->leaves, leaf);
    g_hash_table_insert(alternation->positions, clause, GUINT_TO_POINTER(alternation->leaves->len));
  }
}

static gboolean clauses_use_provided_port(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if (hs_uses_provided_port(clause->guard) || hs_uses_provided_port(clause->body) ||
        clauses_use_provided_port(clause->clauses))
      return TRUE;
  return FALSE;
}

gboolean hs_uses_provided_port(const HsProcess *process) {
  if (!process || !process->checked)
    return FALSE;
  if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT)
    return clauses_use_provided_port(process->items);
  HS_FOREACH (HsPort, port, process->checked->ports)
    if (port->role == HS_ROLE_PROVIDER)
      return TRUE;
  if (process->kind == HS_PROCESS_SEQUENCE)
    HS_FOREACH (HsProcess, item, process->items)
      if (hs_uses_provided_port(item))
        return TRUE;
  return process->composition
             ? hs_uses_provided_port(process->composition->body)
             : process->checked->port && process->checked->port->role == HS_ROLE_PROVIDER;
}

HsOffer *hs_offer_here(HsWalker *walker, const HsProcess *construction) {
  const HsAlternation *outer = walker->scope.alternation;
  if (!outer)
    return hs_offer_of(walker, construction);
  if (outer->offer && outer->current->clause->kind == HS_CLAUSE_QUIET)
    return outer->offer;
  if (!hs_check_is_on(HS_CHECK_IDLE))
    return hs_offer_of(walker, construction);
  hs_note(
      hs_refuse(walker, NULL, construction->span, "protocol.busy",
                _("a service is offered here, within a clause of an alternation; give it a clause "
                  "of its own, or offer it under “quiet”")),
      outer->current->clause->span, _("the clause starts here"));
  return NULL;
}

const HsOffered *hs_enclosing_entry(const HsWalker *walker) {
  const HsAlternation *alternation = walker->scope.alternation;
  while (alternation && !alternation->offer)
    alternation = alternation->outer;
  return alternation ? alternation->current->offered : NULL;
}

static gboolean is_pure_client(const HsWalker *walker) {
  HS_FOREACH (HsNetPort, port, walker->level->ports)
    if (port->provider)
      return FALSE;
  return TRUE;
}

/* A `when` that provides services, or is the outermost of a pure client, is an offer, and each
 * of its clauses is a region. Any other is just a part of the region around it. */
static void make_offer(HsWalker *walker, HsAlternation *alternation) {
  gboolean offers =
      alternation->open.length == 0 && clauses_use_provided_port(alternation->when->items);
  for (guint i = 0; i < alternation->leaves->len; i++)
    offers |= leaf_at(alternation, i)->provides;
  if (offers || (alternation->open.length == 0 && !alternation->outer && is_pure_client(walker)))
    alternation->offer = hs_offer_here(walker, alternation->when);
  for (guint i = 0; alternation->offer && i < alternation->leaves->len; i++) {
    Leaf *leaf = leaf_at(alternation, i);
    HsRegion *region = leaf->provides ? hs_region_for(walker, HS_REGION_RESPONSE, leaf->slot)
                                      : hs_region_for(walker, HS_REGION_WHEN_CLAUSE, leaf->clause);
    leaf->offered =
        hs_offer_add(walker, alternation->offer,
                     (HsOffered){leaf->provides ? leaf->slot : NULL, region, leaf->clause,
                                 alternation->when, .copies = leaf->copies, .range = leaf->range});
  }
}

/* Checks that the current clause has completed the sessions that it started. `idle` is the
 * region to return to, or NULL. */
static void end_response(HsWalker *walker, const HsAlternation *alternation, HsState *state,
                         HsRegion *idle) {
  const HsSession *sessions = state->sessions;
  for (guint i = 0, count = state->n_sessions; i < count; i++) {
    if (list_contains(alternation->open, sessions[i].slot))
      continue;
    if (sessions[i].status == HS_SESSION_OPEN)
      hs_refuse_incomplete(
          walker, state, &sessions[i], alternation->current->clause->span,
          _("this clause can end while %s is still open; it has to complete what it starts"));
    else if (sessions[i].status == HS_SESSION_LEFT &&
             !list_contains(alternation->left, sessions[i].slot))
      hs_state_drop_session(walker, state, sessions[i].slot);
  }
  if (idle)
    state->region = idle;
}

/* Records that the command, obeyed in these states, ends the offer of the leaf. */
static void withdraw(HsWalker *walker, const HsAlternation *alternation, const Leaf *leaf,
                     const HsProcess *command, const HsStates *states) {
  for (guint i = 0; leaf->offered && i < states->len; i++)
    hs_record_withdrawal(walker, (HsWithdrawal){command, command->kind != HS_PROCESS_DISABLE,
                                                leaf->offered, alternation->current->offered,
                                                ((const HsState *)states->pdata[i])->region});
}

/* Walks one clause, from copies of those `ready` states in which it is enabled. */
static HsStates *walk_leaf(HsWalker *walker, HsAlternation *alternation, Leaf *leaf,
                           const HsStates *ready) {
  HsStates *states = hs_states_new();
  for (guint i = 0; i < ready->len; i++) {
    const HsState *state = ready->pdata[i];
    if (hs_leaf_may_run(alternation, leaf, state))
      hs_states_append(states, hs_state_copy(state));
  }
  for (guint i = 0; leaf->offered && i < states->len; i++)
    ((HsState *)states->pdata[i])->region = leaf->offered->region;
  alternation->current = leaf;
  if (hs_fault_can_terminate(alternation))
    withdraw(walker, alternation, leaf_at(alternation, 0), alternation->when, states);
  HsWalkScope scope = walker->scope;
  walker->scope.response = leaf->clause;
  walker->scope.next = NULL;
  hs_preemption_at_start(walker, states);
  hs_interruption_begin(walker, states);
  states = hs_walk_clause(walker, leaf->clause, states, &alternation->siblings);
  states = hs_interruption_end(walker, hs_close_ports(walker, states, leaf->clause));
  walker->scope = scope;
  HsRegion *idle =
      alternation->offer ? hs_region_for(walker, HS_REGION_OUTSIDE, alternation->when) : NULL;
  for (guint i = 0; i < states->len; i++)
    end_response(walker, alternation, states->pdata[i], idle);
  return states;
}

/* Adds to the leaf (if not NULL) each slot whose count of uses differs from that in `uses`, and
 * brings `uses` up to date. */
static void record_used_slots(HsWalker *walker, Leaf *leaf, GArray *uses) {
  g_array_set_size(uses, walker->ports.slots.length);
  for (guint i = 0; i < walker->ports.slots.length; i++) {
    HsSlot *slot = walker->ports.slots.items[i];
    if (leaf && slot->uses != g_array_index(uses, guint, i) && !list_contains(leaf->used, slot))
      hs_list_append(walker->arena, &leaf->used, slot);
    g_array_index(uses, guint, i) = slot->uses;
  }
}

/* At the first clause under a `for any`: those written after it are above its later copies. */
static void preempt_from_later_leaves(HsWalker *walker, const HsAlternation *alternation,
                                      guint index) {
  const HsClause *range = leaf_at(alternation, index)->range;
  if (!range || (index > 0 && leaf_at(alternation, index - 1)->range == range))
    return;
  for (guint i = index + 1; i < alternation->leaves->len && leaf_at(alternation, i)->range == range;
       i++)
    if (hs_is_strict(walker, HS_CHECK_PREEMPTION))
      hs_add_preemptible(walker, leaf_at(alternation, i)->clause);
}

/* One iteration of the loop: each clause from the `ready` states, highest first. What a clause
 * writes becomes pre-emptible for those below, and for itself if it is replicated. */
static HsStates *walk_leaves(HsWalker *walker, HsAlternation *alternation, HsStates *ready) {
  HsStates *after = hs_states_new();
  HsList outer_preemptible = walker->scope.preemptible;
  g_autoptr(GArray) uses = g_array_new(FALSE, TRUE, sizeof(guint));
  walker->scope.preemptible = (HsList){0};
  HS_FOREACH (HsSymbol, variable, outer_preemptible)
    hs_list_append(walker->arena, &walker->scope.preemptible, variable);
  record_used_slots(walker, NULL, uses);
  for (guint i = 0; i < alternation->leaves->len; i++) {
    Leaf *leaf = leaf_at(alternation, i);
    if (leaf->copies)
      hs_add_preemptible(walker, leaf->clause);
    preempt_from_later_leaves(walker, alternation, i);
    hs_states_merge(walker, after, walk_leaf(walker, alternation, leaf, ready));
    hs_add_preemptible(walker, leaf->clause);
    if (!alternation->offer)
      record_used_slots(walker, leaf, uses);
  }
  hs_preemption_at_ends(walker, after);
  walker->scope.preemptible = outer_preemptible;
  hs_states_free(ready);
  return after;
}

/* A higher clause can run while a lower one has any of its ports open, so each port of the one
 * overlaps each port of the other. */
static void overlap_leaves(HsWalker *walker, HsRegion *region, const Leaf *higher,
                           const Leaf *lower) {
  HS_FOREACH (HsSlot, first, lower->used) {
    HS_FOREACH (HsSlot, second, higher->used) {
      gboolean shares = first == second && !hs_slot_is_single_step(first) &&
                        hs_check_is_on(HS_CHECK_CLAUSES_SHARE_PORT);
      if (shares && higher != lower)
        hs_note(
            hs_refuse(
                walker, NULL, higher->clause->span, "protocol.busy",
                _("this clause can interrupt a lower one while that has %s open, and uses it too"),
                first->port->name),
            lower->clause->span, _("the other is here"));
      else if (shares && first != higher->slot)
        first->needs_array = higher->clause->span;
      if (first == second || first->port->role != HS_ROLE_CLIENT)
        continue;
      if (second->port->role == HS_ROLE_CLIENT)
        hs_region_overlap(walker, region, first, second, higher->clause->span);
      else
        hs_region_consume(walker, region, first, lower->clause->span)->interleaved_at =
            higher->clause->span;
    }
  }
}

static void overlap_all(HsWalker *walker, const HsAlternation *alternation, const HsStates *head) {
  for (guint i = 0; i < head->len; i++) {
    HsRegion *region = ((HsState *)head->pdata[i])->region;
    for (guint high = 0; high < alternation->leaves->len; high++) {
      const Leaf *leaf = leaf_at(alternation, high);
      for (guint low = high + !leaf->copies; low < alternation->leaves->len; low++) {
        const Leaf *lower = leaf_at(alternation, low);
        overlap_leaves(walker, region, leaf, lower);
        if (low > high && leaf_can_be_above(lower, leaf) &&
            hs_is_strict(walker, HS_CHECK_PREEMPTION))
          overlap_leaves(walker, region, lower, leaf);
      }
    }
  }
}

/* A `before` guard is not disabled when its moment has passed, so it keeps its `when` alive. */
static void find_dead_guard(HsWalker *walker, const HsAlternation *alternation) {
  for (guint i = 0; i < alternation->leaves->len && !alternation->terminated; i++) {
    const Leaf *leaf = leaf_at(alternation, i);
    if (leaf->clause->timing && leaf->clause->timing->before && !leaf->disabled)
      walker->found.dead_guard = leaf->clause->span;
  }
}

/* Whether some guard starts a service that has a port of the process. */
static gboolean serves_clients(const HsAlternation *alternation) {
  for (guint i = 0; i < alternation->leaves->len; i++) {
    const Leaf *leaf = leaf_at(alternation, i);
    if (leaf->provides && leaf->slot->port->origin != HS_PORT_FED_BACK)
      return TRUE;
  }
  return FALSE;
}

/* A timing guard or `quiet` keeps a `when` going until it is disabled, if it is sure to exist. */
static gboolean keeps_going(const Leaf *leaf) {
  return !leaf->clause->guard && leaf->copies != HS_UNCOUNTED;
}

/* Whether the `when` can end before there has been any response. */
static gboolean can_end_unanswered(const HsAlternation *alternation) {
  for (guint i = 0; i < alternation->leaves->len; i++)
    if (keeps_going(leaf_at(alternation, i)))
      return FALSE;
  return TRUE;
}

static void record_client_when(HsWalker *walker, const HsAlternation *alternation) {
  HsClientWhen *entry = HS_NEW(walker->arena, HsClientWhen);
  entry->when = alternation->when;
  entry->comes_again = hs_when_comes_again(walker, alternation->when) || alternation->outer;
  for (guint i = 0; i < alternation->leaves->len; i++) {
    HsSlot *slot = leaf_at(alternation, i)->slot;
    if (slot && slot->port->role == HS_ROLE_CLIENT && slot->port->origin != HS_PORT_FED_BACK &&
        !slot->port->service->device_traits)
      hs_list_append(walker->arena, &entry->slots, slot);
  }
  hs_list_append(walker->arena, &walker->found.client_whens, entry);
}

/* The states after the `when`, from those at the head of its loop. Almost any clause can be
 * disabled by the closing of some service, so the `when` is taken to be able to end, unless a
 * clause that continues an earlier session is still enabled. */
static HsStates *exit_states(HsWalker *walker, const HsAlternation *alternation, HsStates *head) {
  /* Without `terminate`, a `when` that offers services ends only once each has closed or been
   * disabled, and withdrawal.c answers for the second. One that has a clause which nothing disables
   * does not end at all. */
  gboolean outlives_clients = alternation->offer != NULL;
  for (guint i = 0; i < alternation->leaves->len; i++) {
    const Leaf *leaf = leaf_at(alternation, i);
    outlives_clients |= keeps_going(leaf) && !leaf->disabled;
  }
  HsStates *after = hs_states_new();
  guint64 continuing = alternation->all_bits & ~alternation->bit;
  for (HsState *state; (state = hs_states_pop(&head));) {
    gboolean terminated =
        alternation->bit ? (state->disabled & alternation->bit) != 0 : alternation->terminated;
    gboolean ends = terminated || (state->disabled & continuing) == continuing;
    state->disabled &= ~alternation->all_bits;
    state->clients_gone |= outlives_clients && !terminated;
    if (ends)
      hs_states_add(walker, after, state, FALSE);
    else
      hs_state_free(state);
  }
  return after;
}

/* Fills in the alternation from its clauses, and from the states on entry. */
static void prepare(HsWalker *walker, HsAlternation *alternation, HsStates *states) {
  for (guint i = 0; i < states->len; i++) {
    const HsState *state = states->pdata[i];
    for (guint j = 0; j < state->n_sessions; j++) {
      const HsSession *session = &state->sessions[j];
      HsList *list = session->status == HS_SESSION_OPEN ? &alternation->open : &alternation->left;
      if (session->status != HS_SESSION_COMPLETE && !list_contains(*list, session->slot))
        hs_list_append(walker->arena, list, session->slot);
    }
  }
  hs_gather_guards(&alternation->siblings, alternation->when->items);
  add_leaves(walker, alternation, alternation->when->items, 0, NULL);
  hs_find_writers(walker, alternation);
  if (alternation->all_bits)
    alternation->bit = take_bit(walker, alternation);
  hs_interruption_prepare(walker, alternation);
  make_offer(walker, alternation);
  for (guint i = 0; alternation->offer && i < states->len; i++) {
    HsState *state = states->pdata[i];
    state->region->precedes_offer = TRUE;
    state->region = hs_region_for(walker, HS_REGION_OUTSIDE, alternation->when);
    if (state->clients_gone && !alternation->outer)
      walker->found.offer_after_closing = alternation->when->span;
    state->region->when = alternation->when;
    state->region->quiet = hs_enclosing_entry(walker);
  }
}

HsStates *hs_walk_alternation(HsWalker *walker, const HsProcess *when, HsStates *states) {
  g_autoptr(GPtrArray) guards = g_ptr_array_new();
  g_autoptr(GArray) leaves = g_array_new(FALSE, FALSE, sizeof(Leaf));
  g_autoptr(GHashTable) positions = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) writers = g_hash_table_new(NULL, NULL);
  HsAlternation alternation = {walker->scope.alternation, when,
                               {when, guards, FALSE},     leaves,
                               .positions = positions,    .writers = writers};
  guint bits = walker->scope.bits_used, turns = walker->scope.turns;
  prepare(walker, &alternation, states);
  HsStates *head = hs_states_new();
  walker->scope.alternation = &alternation;
  walker->scope.turns = 0;
  while ((states = hs_states_join_loop_head(walker, head, hs_preemption_while_idle(walker, states)))
             ->len > 0)
    states = walk_leaves(walker, &alternation, states);
  hs_states_free(states);
  hs_preemption_at_exit(walker, head);
  hs_interruption_finish(&alternation, head);
  walker->scope.alternation = alternation.outer;
  walker->scope.bits_used = bits;
  walker->scope.turns = turns;
  if (!alternation.offer)
    overlap_all(walker, &alternation, head);
  find_dead_guard(walker, &alternation);
  if (serves_clients(&alternation))
    hs_skipping_when(walker, when, alternation.terminated && can_end_unanswered(&alternation));
  else if (can_end_unanswered(&alternation))
    record_client_when(walker, &alternation);
  return exit_states(walker, &alternation, head);
}

/* Marks as disabled those of the clauses that are in this alternation, and returns their bits. */
static guint64 disable_leaves(HsWalker *walker, const HsAlternation *alternation,
                              const HsProcess *command, HsList clauses, const HsStates *states) {
  guint64 bits = 0;
  HS_FOREACH (HsClause, clause, clauses) {
    guint position = GPOINTER_TO_UINT(g_hash_table_lookup(alternation->positions, clause));
    bits |= disable_leaves(walker, alternation, command, clause->clauses, states);
    if (position == 0)
      continue;
    Leaf *leaf = leaf_at(alternation, position - 1);
    leaf->disabled = TRUE;
    bits |= leaf->bit;
    if (leaf->offered)
      leaf->offered->disabled_by = command;
    withdraw(walker, alternation, leaf, command, states);
  }
  return bits;
}

void hs_walk_disable(HsWalker *walker, const HsProcess *command, HsStates *states) {
  guint64 bits = 0;
  for (HsAlternation *alternation = walker->scope.alternation; alternation;
       alternation = alternation->outer) {
    if (command->kind == HS_PROCESS_TERMINATE && alternation->when == command->checked->when) {
      alternation->terminated = TRUE;
      bits |= alternation->bit;
      withdraw(walker, alternation, leaf_at(alternation, 0), command, states);
    }
    bits |= disable_leaves(walker, alternation, command, command->checked->clauses, states);
  }
  for (guint i = 0; i < states->len; i++)
    ((HsState *)states->pdata[i])->disabled |= bits;
}
