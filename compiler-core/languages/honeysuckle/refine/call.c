/* The transfer functions of compositions, and of calls to other processes.
 *
 * A process that is given ports is walked as if it were written in line, with its ports mapped
 * to the caller's slots. A *summary* caches the states in which the callee can return, for one
 * state on entry. That saves work, and lets a recursion reach a fixed point: an inner call uses
 * the summary as it stands, and the outermost repeats until no summary grows. Only a call that
 * is not recursive, in a walk that tracks values, does without a summary.
 *
 * A process may recur together with its service, as when it sends a tree:
 *
 *     the service Tree         on entry to the process, the session has left
 *       ...                      at depth 0:  Tree
 *       sequence                 at depth 1:  Tree, RETURN, Tree
 *         Tree                   at depth 2:  Tree, RETURN, Tree, RETURN, Tree
 *         Tree
 *
 * Each depth would need a summary of its own. So the *tail* of the continuation, from its first
 * HS_CONT_RETURN, is replaced by a placeholder for the call, and put back afterwards. Every
 * depth but 0 then enters with "Tree, PLACEHOLDER". */
#include "compiler-core/languages/honeysuckle/check/effect.h"
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/interruption.h"
#include "compiler-core/languages/honeysuckle/refine/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/probe.h"
#include "compiler-core/languages/honeysuckle/refine/protocol.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/skipping.h"
#include "compiler-core/languages/honeysuckle/refine/values.h"
#include "compiler-core/languages/honeysuckle/refine/walk.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

enum { DEEPEST_NESTING = 2000 };

/* After a call, each object that was passed other than as `received` has the value of its
 * parameter if `is_exact`, and otherwise an unknown one. */
static void copy_back_arguments(HsWalker *walker, HsStates *states, HsList parameters,
                                HsList arguments, gboolean is_exact) {
  for (guint i = 0; i < states->len; i++) {
    for (guint j = 0; j < MIN(parameters.length, arguments.length); j++) {
      HsSymbol *parameter = parameters.items[j];
      const HsSymbol *object = hs_term_variable(arguments.items[j]);
      HsTerm value = {.kind = HS_TERM_VARIABLE, .class = parameter->class, .symbol = parameter};
      if (parameter->kind != HS_SYMBOL_RECEIVED && object)
        hs_state_assign(walker, states->pdata[i], object, is_exact ? &value : NULL, NULL);
    }
  }
}

/* A composition in line uses the indices of the code around it, and can change them under the names
 * of its parameters. */
static void change_lent_instances(HsWalker *walker, HsState *state, HsList parameters,
                                  HsList arguments) {
  for (guint i = 0; i < MIN(parameters.length, arguments.length); i++)
    if (hs_is_object(parameters.items[i]))
      hs_state_change_instances(walker, state, hs_term_variable(arguments.items[i]));
}

/* Adds to HsWalkScope.preemptible, which the caller restores. A call gives way between the
 * evaluation of its arguments and the callee's first command. */
static void pass_arguments(HsWalker *walker, const HsProcess *process, HsList parameters,
                           HsStates *states) {
  HsList arguments = process->checked->arguments;
  gboolean is_call = process->kind != HS_PROCESS_COMPOSITION;
  if (walker->scope.watched_response && hs_line_can_fault(process))
    hs_states_may_fault(walker, states);
  for (guint i = 0; i < states->len; i++) {
    hs_state_bind(walker, states->pdata[i], parameters, arguments, NULL);
    if (!is_call && walker->strategy.strict)
      change_lent_instances(walker, states->pdata[i], parameters, arguments);
  }
  hs_preempt_through_loans(walker, parameters, arguments);
  if (walker->scope.preemptible.length > 0 && (is_call || hs_line_gives_way(process)))
    hs_states_allow_strict_preemption(walker, states);
}

/* A port that is closed after a composition cannot take its index from what that has freed. */
static void free_instances(HsWalker *walker, HsStates *states, HsList symbols) {
  HS_FOREACH (HsSymbol, symbol, symbols)
    if (symbol->kind != HS_SYMBOL_BORROWED && symbol->kind != HS_SYMBOL_RETURNED && symbol->class &&
        !hs_class_is_scalar(symbol->class))
      for (guint i = 0; i < states->len; i++)
        hs_state_change_instances(walker, states->pdata[i], symbol);
}

HsStates *hs_walk_composition(HsWalker *walker, const HsProcess *process, HsStates *states) {
  HsList parameters = process->composition->checked->parameters;
  HsList arguments = process->checked->arguments;
  HsList preemptible = walker->scope.preemptible;
  if (arguments.length > 0)
    pass_arguments(walker, process, parameters, states);
  if (walker->probe)
    hs_probe(walker, process->composition->extent, FALSE, states);
  states = hs_walk(walker, process->composition->body, states);
  free_instances(walker, states, parameters);
  free_instances(walker, states, process->composition->checked->objects);
  copy_back_arguments(walker, states, parameters, arguments, TRUE);
  walker->scope.preemptible = preemptible;
  return states;
}

typedef struct {
  HsWalker *walker;
  const HsProcess *process;
  const HsSymbol *callee;
  HsList slots;  /* HsSlot: one for each of the callee's ports. */
  HsList around; /* HsSlot: for the other ports that a recursion in line can reach. */
} Call;

/* What a callee does from one state on entry. The fields up to `entry` are the key. */
typedef struct {
  HsList slots, around;
  const HsAlternation *alternation;
  const HsTerm *instance;
  const HsClause *response; /* Which decides what can pre-empt the callee. */
  guint watched_response;   /* A summary does not keep the states in which a fault is taken. */
  HsStates *entry;          /* Just one state. */
  HsStates *exits;
  guint round; /* The HsWalkRecursion.round in which the callee was last walked for it. */
  gboolean offers, serves_endlessly; /* Walking the callee has added to that count of HsServing. */
  guint first_when, end_of_whens;    /* Its stretch of HsWalkFindings.client_whens. */
} Summary;

static const HsProcess *body_of(const HsSymbol *callee) {
  return callee->composition ? callee->composition->body : callee->process;
}

static gboolean holds(HsList list, gconstpointer item) {
  for (guint i = 0; i < list.length; i++)
    if (list.items[i] == item)
      return TRUE;
  return FALSE;
}

/* HsWalkScope.passed_ports within the callee. */
static HsList ports_within(HsWalker *walker, const HsSymbol *callee) {
  if (callee->definition)
    return callee->ports;
  HsList ports = {0};
  HS_FOREACH (HsPort, port, walker->scope.passed_ports)
    if (!holds(callee->ports, port))
      hs_list_append(walker->arena, &ports, port);
  HS_FOREACH (HsPort, port, callee->ports)
    hs_list_append(walker->arena, &ports, port);
  return ports;
}

/* Walks the callee with its ports mapped to the call's slots. */
static HsStates *walk_body(const Call *call, HsStates *states) {
  HsWalker *walker = call->walker;
  gboolean is_item = call->callee->definition != NULL;
  guint count = call->slots.length;
  g_autofree HsSlot *before = g_new(HsSlot, count + 1);
  g_autofree HsSlot **bound = g_new(HsSlot *, count + 1);
  HsList passed_ports = walker->scope.passed_ports;
  walker->scope.passed_ports = ports_within(walker, call->callee);
  const HsTerm *callers_instance = walker->scope.callers_instance;
  walker->scope.callers_instance = walker->scope.instance;
  walker->scope.call_depth += is_item;
  if (is_item && call->callee->recursive && !holds(walker->found.recursions, call->callee))
    hs_list_append(walker->arena, &walker->found.recursions, (gpointer)call->callee);
  for (guint i = 0; i < count; i++) {
    const HsPort *port = call->callee->ports.items[i];
    HsSlot *slot = call->slots.items[i];
    before[i] = *slot;
    bound[i] = walker->ports.by_id[port->id];
    walker->ports.by_id[port->id] = slot;
    slot->local = is_item ? port : slot->local;
    slot->depth = walker->scope.call_depth;
  }
  states = hs_walk(walker, body_of(call->callee), states);
  for (guint i = 0; i < count; i++) {
    HsSlot *slot = call->slots.items[i];
    walker->ports.by_id[((const HsPort *)call->callee->ports.items[i])->id] = bound[i];
    slot->local = before[i].local;
    slot->depth = before[i].depth;
  }
  walker->scope.call_depth -= is_item;
  walker->scope.callers_instance = callers_instance;
  walker->scope.passed_ports = passed_ports;
  return states;
}

static gboolean same_slots(HsList one, HsList other) {
  for (guint i = 0; i < one.length && i < other.length; i++)
    if (one.items[i] != other.items[i])
      return FALSE;
  return one.length == other.length;
}

static gboolean summary_matches(const Call *call, const Summary *summary, const HsState *state) {
  if (!same_slots(summary->slots, call->slots) || (!same_slots(summary->around, call->around) &&
                                                   hs_is_strict(call->walker, HS_CHECK_DEPENDENCY)))
    return FALSE;
  const HsWalkScope *scope = &call->walker->scope;
  if ((summary->response != scope->response && call->walker->strategy.strict) ||
      summary->watched_response != scope->watched_response)
    return FALSE;
  return summary->alternation == call->walker->scope.alternation &&
         summary->instance == call->walker->scope.instance &&
         hs_state_can_merge(summary->entry->pdata[0], state);
}

static Summary *summary_for(const Call *call, const HsState *state) {
  HsWalker *walker = call->walker;
  HsList *summaries = g_hash_table_lookup(walker->caches.summaries, call->callee);
  if (!summaries)
    g_hash_table_insert(walker->caches.summaries, (gpointer)call->callee,
                        summaries = HS_NEW(walker->arena, HsList));
  HS_FOREACH (Summary, summary, *summaries)
    if (summary_matches(call, summary, state))
      return summary;
  Summary *summary = HS_NEW(walker->arena, Summary);
  *summary =
      (Summary){call->slots,
                call->around,
                walker->scope.alternation,
                walker->scope.instance,
                walker->scope.response,
                walker->scope.watched_response,
                hs_arena_adopt(walker->arena, hs_states_of(hs_state_copy(state)),
                               (GDestroyNotify)hs_states_free),
                hs_arena_adopt(walker->arena, hs_states_new(), (GDestroyNotify)hs_states_free),
                .round = 0};
  hs_list_append(walker->arena, summaries, summary);
  return summary;
}

/* Walks the callee, and adds to the summary's exits. Those know nothing of values, because the
 * walk has one set of variables for all the depths of a recursion. */
static void update_summary(const Call *call, Summary *summary) {
  HsWalker *walker = call->walker;
  summary->round = walker->recursion.round;
  HsServing before = walker->found.serving;
  summary->first_when = walker->found.client_whens.length;
  HsStates *exits = walk_body(call, hs_states_copy(summary->entry));
  summary->end_of_whens = walker->found.client_whens.length;
  summary->offers |= walker->found.serving.offers != before.offers;
  summary->serves_endlessly |= walker->found.serving.endless_loops != before.endless_loops;
  for (HsState *state; (state = hs_states_pop(&exits));) {
    if (walker->pool)
      g_array_set_size(state->known.facts, 0);
    walker->recursion.changed |= hs_states_add(walker, summary->exits, state, FALSE) != NULL;
  }
}

/* The states after the call, from its summary. Consumes the state. */
static HsStates *summarise(const Call *call, HsState *state) {
  HsWalker *walker = call->walker;
  Summary *summary = summary_for(call, state);
  walker->recursion.changed |= hs_states_add(walker, summary->entry, state, TRUE) != NULL;
  if (call->callee->recursive && !walker->recursion.active) {
    walker->recursion.active = TRUE;
    do {
      walker->recursion.round++;
      walker->recursion.changed = FALSE;
      update_summary(call, summary);
    } while (walker->recursion.changed && !walker->status.stopped);
    walker->recursion.active = FALSE;
  } else if (summary->round != walker->recursion.round) {
    update_summary(call, summary);
  } else {
    if (summary->offers)
      hs_skipping_offer(walker, call->process);
    for (guint i = summary->first_when; i < summary->end_of_whens; i++)
      ((HsClientWhen *)walker->found.client_whens.items[i])->comes_again = TRUE;
    walker->found.serving.endless_loops += summary->serves_endlessly;
  }
  return hs_states_copy(summary->exits);
}

/* A copy of `cont` that has `end` in place of `tail`. */
static const HsContinuation *replace_tail(HsWalker *walker, const HsContinuation *cont,
                                          const HsContinuation *tail, const HsContinuation *end) {
  if (!cont || cont == tail)
    return cont ? end : NULL;
  return hs_cont_push(walker, cont->kind, cont->node, cont->index,
                      replace_tail(walker, cont->rest, tail, end));
}

/* Puts the tail back in the slot's session of each state, and runs the service on into it. */
static HsStates *restore_tail(HsWalker *walker, HsStates *states, HsSlot *slot,
                              const HsContinuation *tail) {
  const HsContinuation *placeholder = hs_cont_push(walker, HS_CONT_PLACEHOLDER, NULL, 0, NULL);
  HsStates *restored = hs_states_new();
  for (HsState *state; (state = hs_states_pop(&states));) {
    if (!hs_state_is_open(state, slot)) {
      hs_states_add(walker, restored, state, FALSE);
      continue;
    }
    HsSession session = *hs_state_session(state, slot);
    session.remaining = replace_tail(walker, session.remaining, placeholder, tail);
    hs_states_merge(walker, restored, hs_advance_service(walker, state, session));
  }
  return restored;
}

/* Calls summarise(), with the tails removed from the state's sessions from `index` on. */
static HsStates *summarise_without_tails(const Call *call, HsState *state, guint index) {
  HsWalker *walker = call->walker;
  if (index == state->n_sessions)
    return summarise(call, state);
  HsSession session = state->sessions[index];
  const HsContinuation *tail =
      session.status == HS_SESSION_OPEN && call->callee->recursive ? session.remaining : NULL;
  while (tail && tail->kind != HS_CONT_RETURN)
    tail = tail->rest;
  if (!tail)
    return summarise_without_tails(call, state, index + 1);
  session.remaining = replace_tail(walker, session.remaining, tail,
                                   hs_cont_push(walker, HS_CONT_PLACEHOLDER, NULL, 0, NULL));
  hs_state_set_session(walker, state, session);
  return restore_tail(walker, summarise_without_tails(call, state, index + 1), session.slot, tail);
}

/* Finds the slots for the callee's ports. FALSE if the callee is not to be walked here: one that
 * declares and is given only the Environment is proved on its own. */
static gboolean gather_slots(Call *call) {
  gboolean in_line = call->process->kind == HS_PROCESS_RECURSION,
           needs_walk = !call->callee->definition;
  HS_FOREACH (HsPort, port, in_line ? call->callee->ports : call->process->checked->ports) {
    /* The ports of a recursion that is a component are the walk's own, and have no outer ones. */
    HsSlot *slot = hs_slot_of(call->walker, in_line && port->outer ? port->outer : port);
    if (!slot)
      return FALSE;
    slot->uses++;
    needs_walk |= !slot->port->service->builtin;
    hs_list_append(call->walker->arena, &call->slots, slot);
  }
  HS_FOREACH (HsPort, port, call->callee->ports)
    needs_walk |= port->service && !port->service->builtin;
  HS_FOREACH (HsPort, port, call->walker->scope.passed_ports)
    if (!call->callee->definition && !holds(call->callee->ports, port))
      hs_list_append(call->walker->arena, &call->around, call->walker->ports.by_id[port->id]);
  return needs_walk;
}

static HsStates *walk_callee(const Call *call, HsStates *states) {
  HsWalker *walker = call->walker;
  gboolean is_exact = walker->pool && !call->callee->recursive;
  HsList parameters = call->callee->parameters, arguments = call->process->checked->arguments;
  HsList preemptible = walker->scope.preemptible;
  pass_arguments(walker, call->process, parameters, states);
  HsServing before = walker->found.serving;
  if (call->callee->recursive && walker->recursion.active)
    hs_skipping_turn(walker, states);
  walker->scope.turns += call->callee->recursive;
  HsStates *after = is_exact ? walk_body(call, states) : hs_states_new();
  for (HsState *state; !is_exact && (state = hs_states_pop(&states));)
    hs_states_merge(walker, after, summarise_without_tails(call, state, 0));
  walker->scope.turns -= call->callee->recursive;
  hs_skipping_after_call(walker, before, call->process, after->len > 0);
  copy_back_arguments(walker, after, parameters, arguments, is_exact);
  hs_states_allow_strict_preemption(walker, after);
  walker->scope.preemptible = preemptible;
  return after;
}

HsStates *hs_walk_call(HsWalker *walker, const HsProcess *process, HsStates *states) {
  Call call = {.walker = walker, .process = process, .callee = process->checked->symbol};
  if (!call.callee || call.callee->parameters.length != process->checked->arguments.length)
    return states;
  for (guint i = 0; i < states->len; i++)
    hs_state_allow_preemption(walker, states->pdata[i]);
  if (!gather_slots(&call)) {
    hs_states_may_fault(walker, states);
    hs_states_allow_clauses_during(walker, states, process);
    for (guint i = 0; i < states->len; i++)
      HS_FOREACH (HsSlot, slot, call.slots)
        hs_record_use(walker, states->pdata[i], slot, process->span);
    copy_back_arguments(walker, states, call.callee->parameters, process->checked->arguments,
                        FALSE);
    return states;
  }
  if (walker->scope.nesting > DEEPEST_NESTING)
    hs_refuse(walker, NULL, process->span, "limit.paths",
              _("ports are passed on through too many references here"));
  walker->status.stopped |= call.callee->faulty || !body_of(call.callee) ||
                            call.slots.length != call.callee->ports.length;
  return walker->status.stopped ? states : walk_callee(&call, states);
}
