/* An interpreter for the code of a service, which runs from one step to the next.
 *
 * Between two steps a service makes *silent moves*: it enters sequences, tests conditions,
 * counts loops and refers to other services. A test that the state's knowledge cannot decide
 * forks the state. For example, just after the `receive` in
 *
 *     sequence
 *       receive n
 *       repeat
 *         for each Natural from 1 for n
 *           send a String
 *
 * the run stops in two states: at the `send`, knowing that n > 0, and at the end of the service,
 * knowing that n = 0.
 *
 * Each run_* function consumes its states, and adds those that reach a step to Run.results. */
#include "compiler-core/languages/honeysuckle/refine/protocol.h"
#include "compiler-core/languages/honeysuckle/check/effect.h"
#include "compiler-core/languages/honeysuckle/refine/values.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

#include <glib/gi18n-lib.h>

/* A service that goes beyond either of these is not proved. */
enum { DEEPEST_CONTINUATION = 1000, MOST_SILENT_MOVES = 400 };

/* Pushes what is left of a list from `index`, if anything is. */
static const HsContinuation *from_index(HsWalker *walker, HsContinuationKind kind,
                                        const HsList *list, guint index,
                                        const HsContinuation *rest) {
  return index < list->length ? hs_cont_push(walker, kind, list, index, rest) : rest;
}

/* One run from a step to the next. It is passed by value, so each branch has its own copy. */
typedef struct {
  HsWalker *walker;
  HsSession session;
  HsStates *results;
  guint silent_moves;     /* How many this branch has made. */
  const HsPath *repeated; /* The ends of iterations that this branch has passed. */
} Run;

static void run_from(Run run, HsStates *states, const HsContinuation *cont);

/* Ends a branch at a step, at a choice, or if `cont` is NULL at the end of the service. */
static void stop_at(Run run, HsStates *states, const HsContinuation *cont) {
  run.session.remaining = cont;
  run.session.status = cont ? HS_SESSION_OPEN : HS_SESSION_COMPLETE;
  for (HsState *state; (state = hs_states_pop(&states));) {
    hs_state_set_session(run.walker, state, run.session);
    if (!cont && run.walker->pool)
      hs_know_forget_ghosts(&state->known, run.session.slot);
    hs_states_add(run.walker, run.results, state, FALSE);
  }
}

/* Runs each clause that has a condition, with the states in which it is the first to hold.
 * Returns the states in which none holds. */
static HsStates *run_conditions(Run run, HsStates *states, HsList clauses,
                                const HsContinuation *rest) {
  HS_FOREACH (HsClause, clause, clauses) {
    const HsCheckedClause *checked = clause->checked;
    for (guint i = 0; checked->held && i < states->len; i++)
      hs_state_assign(run.walker, states->pdata[i], checked->held, checked->subject,
                      run.session.slot);
    states = run_conditions(run, states, clause->clauses, rest);
    if (!checked->test)
      continue;
    HsStates *others = hs_states_split(run.walker, &states, checked->test, run.session.slot);
    run_from(run, states, hs_cont_push_process(run.walker, clause->body, rest));
    states = others;
  }
  return states;
}

static void run_selection(Run run, HsStates *states, const HsProcess *process,
                          const HsContinuation *rest) {
  const HsContinuation *choice = hs_cont_push(run.walker, HS_CONT_CHOICE, process, 0, rest);
  const HsClause *otherwise = hs_cont_otherwise(choice);
  states = run_conditions(run, states, process->items, rest);
  if (hs_cont_step_count(choice) > 0)
    stop_at(run, states, choice);
  else if (otherwise)
    run_from(run, states, hs_cont_push_process(run.walker, otherwise->body, rest));
  else
    hs_states_free(states);
}

/* A recursive service that is not in tail position gets an HS_CONT_RETURN, which marks where
 * call.c may remove the rest. */
static void run_reference(Run run, HsStates *states, const HsProcess *process,
                          const HsContinuation *rest) {
  const HsSymbol *service = process->checked->symbol;
  run.walker->status.saw_counts |= service->parameters.length > 0;
  for (guint i = 0; i < states->len; i++)
    hs_state_bind(run.walker, states->pdata[i], service->parameters, process->checked->arguments,
                  run.session.slot);
  if (service->recursive && rest && rest->kind != HS_CONT_RETURN &&
      rest->kind != HS_CONT_PLACEHOLDER)
    rest = hs_cont_push(run.walker, HS_CONT_RETURN, NULL, 0, rest);
  run_from(run, states, hs_cont_push_process(run.walker, service->process, rest));
}

static void run_process(Run run, HsStates *states, const HsContinuation *cont) {
  const HsProcess *process = cont->node;
  HsWalker *walker = run.walker;
  switch (process->kind) {
  case HS_PROCESS_SKIP:
    run_from(run, states, cont->rest);
    break;
  case HS_PROCESS_SEQUENCE:
    run_from(run, states, from_index(walker, HS_CONT_ITEMS, &process->items, 0, cont->rest));
    break;
  case HS_PROCESS_COMPOSITION:
    for (guint i = 0; process->checked->arguments.length > 0 && i < states->len; i++)
      hs_state_bind(walker, states->pdata[i], process->composition->checked->parameters,
                    process->checked->arguments, run.session.slot);
    run_from(run, states, hs_cont_push_process(walker, process->composition->body, cont->rest));
    break;
  case HS_PROCESS_IF:
    run_selection(run, states, process, cont->rest);
    break;
  case HS_PROCESS_REPEAT:
    run_from(run, states,
             from_index(walker, HS_CONT_CLAUSES, &process->items, 0,
                        hs_cont_push(walker, HS_CONT_REPEAT, process, 0, cont->rest)));
    break;
  case HS_PROCESS_REFERENCE:
    run_reference(run, states, process, cont->rest);
    break;
  default:
    stop_at(run, states, cont);
  }
}

/* Tests a counted loop for another iteration. `next` is the loop's HS_CONT_NEXT_INDEX. */
static void run_count(Run run, HsStates *states, const HsContinuation *next) {
  const HsClause *clause = next->node;
  HsStates *done =
      hs_states_split_count(run.walker, &states, clause->range->checked, run.session.slot);
  run_from(run, states, from_index(run.walker, HS_CONT_CLAUSES, &clause->clauses, 0, next));
  if (run.walker->pool)
    run.session.finished_loops = run.session.finished_loops * 31 + clause->span.start;
  run_from(run, done, next->rest);
}

static void run_clause(Run run, HsStates *states, const HsContinuation *cont) {
  const HsList *clauses = cont->node;
  const HsClause *clause = clauses->items[cont->index];
  const HsContinuation *rest =
      from_index(run.walker, HS_CONT_CLAUSES, clauses, cont->index + 1, cont->rest);
  if (clause->kind == HS_CLAUSE_REPLICATION) {
    run.walker->status.saw_counts = TRUE;
    for (guint i = 0; i < states->len; i++)
      hs_count_start(run.walker, states->pdata[i], clause->range->checked, run.session.slot);
    run_count(run, states, hs_cont_push(run.walker, HS_CONT_NEXT_INDEX, clause, 0, rest));
    return;
  }
  if (clause->kind == HS_CLAUSE_WHILE) {
    const HsContinuation *end = rest;
    while (end->kind != HS_CONT_REPEAT)
      end = end->rest;
    run_from(run, hs_states_split(run.walker, &states, clause->checked->test, run.session.slot),
             end->rest);
  }
  run_from(run, states, hs_cont_push_process(run.walker, clause->body, rest));
}

/* Whether the branch has gone all round this loop with no step. Such an iteration changes
 * nothing, so the next would be the same. */
static gboolean iterated_silently(Run run, const HsContinuation *cont) {
  for (const HsPath *iteration = run.repeated; iteration; iteration = iteration->earlier)
    if (iteration->node == cont)
      return TRUE;
  return FALSE;
}

static void clear_if_read(HsSymbol *variable, HsEffect effect, HsSpan span G_GNUC_UNUSED,
                          gpointer data) {
  const HsSymbol **unread = data;
  if (effect == HS_EFFECT_READ && variable == *unread)
    *unread = NULL;
}

static gboolean reads_index(const HsClause *replication) {
  const HsSymbol *unread = replication->range->checked->index;
  hs_clause_effects(replication, clear_if_read, (gpointer)&unread);
  return !unread;
}

static void run_next_index(Run run, HsStates *states, const HsContinuation *cont) {
  const HsClause *clause = cont->node;
  if (iterated_silently(run, cont) && !reads_index(clause)) {
    run_from(run, states, cont->rest);
    return;
  }
  HsPath iteration = {.node = cont, .earlier = run.repeated};
  run.repeated = &iteration;
  for (guint i = 0; i < states->len; i++)
    hs_count_increment(run.walker, states->pdata[i], clause->range->checked, run.session.slot);
  run_count(run, states, cont);
}

static void run_repeat(Run run, HsStates *states, const HsContinuation *cont) {
  const HsProcess *repetition = cont->node;
  gboolean is_counted = TRUE;
  HS_FOREACH (HsClause, clause, repetition->items)
    is_counted &= clause->kind == HS_CLAUSE_REPLICATION;
  gboolean is_silent = !is_counted && iterated_silently(run, cont);
  HsPath iteration = {.node = cont, .earlier = run.repeated};
  run.repeated = &iteration;
  if (is_silent && hs_is_strict(run.walker, HS_CHECK_ORDER))
    hs_note(hs_refuse(run.walker, states->pdata[0], run.session.last_span, "protocol.unproved",
                      _("after this, %s may repeat for ever with no communication"),
                      run.session.slot->port->service->name),
            repetition->span, _("the repetition is here"));
  if (is_silent)
    hs_states_free(states);
  else
    run_from(run, states,
             is_counted ? cont->rest
                        : from_index(run.walker, HS_CONT_CLAUSES, &repetition->items, 0, cont));
}

/* FALSE if there is nothing to run, or the run has met a limit. */
static gboolean can_run(Run run, const HsStates *states, const HsContinuation *cont) {
  const HsSymbol *service = run.session.slot->port->service;
  if (states->len == 0 || !hs_spend_fuel(run.walker, run.session.last_span))
    return FALSE;
  if (run.silent_moves < MOST_SILENT_MOVES && (!cont || cont->depth < DEEPEST_CONTINUATION))
    return TRUE;
  hs_note(hs_refuse(run.walker, states->pdata[0], run.session.last_span, "protocol.unproved",
                    _("the recursion or repetition in %s cannot be matched with this process; give "
                      "them the same shape"),
                    service->name),
          service->span, _("the service is defined here"));
  return FALSE;
}

static void run_from(Run run, HsStates *states, const HsContinuation *cont) {
  run.silent_moves++;
  if (!can_run(run, states, cont)) {
    hs_states_free(states);
  } else if (!cont || cont->kind == HS_CONT_PLACEHOLDER || cont->kind == HS_CONT_CHOICE) {
    stop_at(run, states, cont);
  } else if (cont->kind == HS_CONT_PROCESS) {
    run_process(run, states, cont);
  } else if (cont->kind == HS_CONT_ITEMS) {
    const HsList *items = cont->node;
    run_from(run, states,
             hs_cont_push_process(
                 run.walker, items->items[cont->index],
                 from_index(run.walker, HS_CONT_ITEMS, items, cont->index + 1, cont->rest)));
  } else if (cont->kind == HS_CONT_CLAUSES) {
    run_clause(run, states, cont);
  } else if (cont->kind == HS_CONT_REPEAT) {
    run_repeat(run, states, cont);
  } else if (cont->kind == HS_CONT_NEXT_INDEX) {
    run_next_index(run, states, cont);
  } else {
    /* HS_CONT_RETURN. The recursion has overwritten the service's variables. */
    for (guint i = 0; run.walker->pool && i < states->len; i++)
      hs_know_forget_ghosts(&((HsState *)states->pdata[i])->known, run.session.slot);
    run_from(run, states, cont->rest);
  }
}

HsStates *hs_advance_service(HsWalker *walker, HsState *state, HsSession session) {
  session.finished_loops = 0;
  Run run = {walker, session, hs_states_new(), 0, NULL};
  run_from(run, hs_states_of(state), session.remaining);
  return run.results;
}

HsStates *hs_start_service(HsWalker *walker, HsState *state, HsSession session) {
  session.remaining = hs_cont_push_process(walker, session.slot->port->service->process, NULL);
  return hs_advance_service(walker, state, session);
}
