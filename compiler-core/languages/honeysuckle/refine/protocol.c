/* Places in a service, and running it on from one communication to the next. */
#include "compiler-core/languages/honeysuckle/check/effect.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

#include <string.h>

enum { DEEPEST_PLACE = 1000, LONGEST_SILENCE = 400 };

const HsProtocolRest *hs_place(HsWalker *walker, HsPlaceKind kind, gconstpointer node, guint index,
                               const HsProtocolRest *rest) {
  HsProtocolRest wanted = {kind, index, node, rest, rest ? rest->depth + 1 : 1};
  HsProtocolRest *place = g_hash_table_lookup(walker->interned, &wanted);
  if (!place)
    g_hash_table_add(walker->interned,
                     place = hs_arena_copy(walker->arena, &wanted, sizeof wanted));
  return place;
}

const HsProtocolRest *hs_place_do(HsWalker *walker, const HsProcess *process,
                                  const HsProtocolRest *rest) {
  return process ? hs_place(walker, HS_PLACE_DO, process, 0, rest) : rest;
}

static const HsProtocolRest *from_index(HsWalker *walker, HsPlaceKind kind, const HsList *list,
                                        guint index, const HsProtocolRest *rest) {
  return index < list->length ? hs_place(walker, kind, list, index, rest) : rest;
}

/* One run from a communication to the next. */
typedef struct {
  HsWalker *walker;
  HsSession session;
  HsStates *arrived;
  guint silence;           /* How many steps the present branch has taken. */
  const HsTrail *repeated; /* The repetitions that it has gone round. */
} Run;

static void run_from(Run run, HsStates *states, const HsProtocolRest *place);

static void arrive(Run run, HsStates *states, const HsProtocolRest *place) {
  run.session.at = place;
  run.session.standing = place ? HS_STANDING_OPEN : HS_STANDING_STALE;
  for (HsState *state; (state = hs_states_next(&states));) {
    hs_state_set(run.walker, state, run.session);
    if (!place && run.walker->pool)
      hs_know_forget_ghosts(&state->known, run.session.slot);
    hs_states_add(run.walker, run.arrived, state, FALSE);
  }
}

/* Returns the states in which no clause is taken for its condition. */
static HsStates *run_conditions(Run run, HsStates *states, HsList clauses,
                                const HsProtocolRest *rest) {
  HS_FOREACH (HsClause, clause, clauses) {
    const HsCheckedClause *checked = clause->checked;
    for (guint i = 0; checked->held && i < states->len; i++)
      hs_state_assign(run.walker, states->pdata[i], checked->held, checked->subject,
                      run.session.slot);
    states = run_conditions(run, states, clause->clauses, rest);
    if (!checked->test)
      continue;
    HsStates *others = hs_states_split(run.walker, &states, checked->test, run.session.slot);
    run_from(run, states, hs_place_do(run.walker, clause->body, rest));
    states = others;
  }
  return states;
}

static void run_selection(Run run, HsStates *states, const HsProcess *process,
                          const HsProtocolRest *rest) {
  const HsProtocolRest *choice = hs_place(run.walker, HS_PLACE_CHOICE, process, 0, rest);
  const HsClause *otherwise = hs_place_otherwise(choice);
  states = run_conditions(run, states, process->items, rest);
  if (hs_place_count(choice) > 0)
    arrive(run, states, choice);
  else if (otherwise)
    run_from(run, states, hs_place_do(run.walker, otherwise->body, rest));
  else
    g_ptr_array_unref(states);
}

static void run_reference(Run run, HsStates *states, const HsProcess *process,
                          const HsProtocolRest *rest) {
  const HsSymbol *service = process->checked->symbol;
  run.walker->counts |= service->parameters.length > 0;
  for (guint i = 0; i < states->len; i++)
    hs_state_bind(run.walker, states->pdata[i], service->parameters, process->checked->arguments,
                  run.session.slot);
  if (service->recursive && rest && rest->kind != HS_PLACE_RETURN && rest->kind != HS_PLACE_CUT)
    rest = hs_place(run.walker, HS_PLACE_RETURN, NULL, 0, rest);
  run_from(run, states, hs_place_do(run.walker, service->process, rest));
}

static void run_process(Run run, HsStates *states, const HsProtocolRest *place) {
  const HsProcess *process = place->node;
  HsWalker *walker = run.walker;
  switch (process->kind) {
  case HS_PROCESS_SKIP:
    run_from(run, states, place->rest);
    break;
  case HS_PROCESS_SEQUENCE:
    run_from(run, states, from_index(walker, HS_PLACE_ITEMS, &process->items, 0, place->rest));
    break;
  case HS_PROCESS_COMPOSITION:
    for (guint i = 0; process->checked->arguments.length > 0 && i < states->len; i++)
      hs_state_bind(walker, states->pdata[i], process->composition->checked->parameters,
                    process->checked->arguments, run.session.slot);
    run_from(run, states, hs_place_do(walker, process->composition->body, place->rest));
    break;
  case HS_PROCESS_IF:
    run_selection(run, states, process, place->rest);
    break;
  case HS_PROCESS_REPEAT:
    run_from(run, states,
             from_index(walker, HS_PLACE_CLAUSES, &process->items, 0,
                        hs_place(walker, HS_PLACE_AGAIN, process, 0, place->rest)));
    break;
  case HS_PROCESS_REFERENCE:
    run_reference(run, states, process, place->rest);
    break;
  default:
    arrive(run, states, place);
  }
}

static void run_count(Run run, HsStates *states, const HsProtocolRest *next) {
  const HsClause *clause = next->node;
  HsStates *done =
      hs_states_split_count(run.walker, &states, clause->range->checked, run.session.slot);
  run_from(run, states, from_index(run.walker, HS_PLACE_CLAUSES, &clause->clauses, 0, next));
  if (run.walker->pool)
    run.session.exhausted = run.session.exhausted * 31 + clause->span.start;
  run_from(run, done, next->rest);
}

static void run_clause(Run run, HsStates *states, const HsProtocolRest *place) {
  const HsList *clauses = place->node;
  const HsClause *clause = clauses->items[place->index];
  const HsProtocolRest *rest =
      from_index(run.walker, HS_PLACE_CLAUSES, clauses, place->index + 1, place->rest);
  if (clause->kind == HS_CLAUSE_REPLICATION) {
    run.walker->counts = TRUE;
    for (guint i = 0; i < states->len; i++)
      hs_count_start(run.walker, states->pdata[i], clause->range->checked, run.session.slot);
    run_count(run, states, hs_place(run.walker, HS_PLACE_NEXT, clause, 0, rest));
    return;
  }
  if (clause->kind == HS_CLAUSE_WHILE) {
    const HsProtocolRest *end = rest;
    while (end->kind != HS_PLACE_AGAIN)
      end = end->rest;
    run_from(run, hs_states_split(run.walker, &states, clause->checked->test, run.session.slot),
             end->rest);
  }
  run_from(run, states, hs_place_do(run.walker, clause->body, rest));
}

/* A turn with no communication changes nothing, so the next would be the same. */
static gboolean turns_idly(Run run, const HsProtocolRest *place) {
  for (const HsTrail *turn = run.repeated; turn; turn = turn->earlier)
    if (turn->node == place)
      return TRUE;
  return FALSE;
}

static void strike_out(HsSymbol *variable, HsEffect effect, HsSpan span G_GNUC_UNUSED,
                       gpointer data) {
  const HsSymbol **unread = data;
  if (effect == HS_EFFECT_READ && variable == *unread)
    *unread = NULL;
}

static gboolean reads_index(const HsClause *replication) {
  const HsSymbol *unread = replication->range->checked->index;
  hs_clause_effects(replication, strike_out, (gpointer)&unread);
  return !unread;
}

static void run_next(Run run, HsStates *states, const HsProtocolRest *place) {
  const HsClause *clause = place->node;
  if (turns_idly(run, place) && !reads_index(clause)) {
    run_from(run, states, place->rest);
    return;
  }
  HsTrail turn = {.node = place, .earlier = run.repeated};
  run.repeated = &turn;
  for (guint i = 0; i < states->len; i++)
    hs_count_on(run.walker, states->pdata[i], clause->range->checked, run.session.slot);
  run_count(run, states, place);
}

static void run_again(Run run, HsStates *states, const HsProtocolRest *place) {
  const HsProcess *repetition = place->node;
  gboolean is_counted = TRUE;
  HS_FOREACH (HsClause, clause, repetition->items)
    is_counted &= clause->kind == HS_CLAUSE_REPLICATION;
  gboolean is_idle = !is_counted && turns_idly(run, place);
  HsTrail turn = {.node = place, .earlier = run.repeated};
  run.repeated = &turn;
  if (is_idle)
    g_ptr_array_unref(states);
  else
    run_from(run, states,
             is_counted ? place->rest
                        : from_index(run.walker, HS_PLACE_CLAUSES, &repetition->items, 0, place));
}

static gboolean can_run(Run run, const HsStates *states, const HsProtocolRest *place) {
  const HsSymbol *service = run.session.slot->port->service;
  if (states->len == 0 || !hs_spend_step(run.walker, run.session.since))
    return FALSE;
  if (run.silence < LONGEST_SILENCE && (!place || place->depth < DEEPEST_PLACE))
    return TRUE;
  hs_note(hs_refuse(run.walker, states->pdata[0], run.session.since, "protocol.unproved",
                    _("the recursion or repetition in %s cannot be matched with this process; give "
                      "them the same shape"),
                    service->name),
          service->span, _("the service is defined here"));
  return FALSE;
}

static void run_from(Run run, HsStates *states, const HsProtocolRest *place) {
  run.silence++;
  if (!can_run(run, states, place)) {
    g_ptr_array_unref(states);
  } else if (!place || place->kind == HS_PLACE_CUT || place->kind == HS_PLACE_CHOICE) {
    arrive(run, states, place);
  } else if (place->kind == HS_PLACE_DO) {
    run_process(run, states, place);
  } else if (place->kind == HS_PLACE_ITEMS) {
    const HsList *items = place->node;
    run_from(
        run, states,
        hs_place_do(run.walker, items->items[place->index],
                    from_index(run.walker, HS_PLACE_ITEMS, items, place->index + 1, place->rest)));
  } else if (place->kind == HS_PLACE_CLAUSES) {
    run_clause(run, states, place);
  } else if (place->kind == HS_PLACE_AGAIN) {
    run_again(run, states, place);
  } else if (place->kind == HS_PLACE_NEXT) {
    run_next(run, states, place);
  } else {
    for (guint i = 0; run.walker->pool && i < states->len; i++)
      hs_know_forget_ghosts(&((HsState *)states->pdata[i])->known, run.session.slot);
    run_from(run, states, place->rest);
  }
}

HsStates *hs_advance_service(HsWalker *walker, HsState *state, HsSession session) {
  session.exhausted = 0;
  Run run = {walker, session, hs_states_new(), 0, NULL};
  run_from(run, hs_states_of(state), session.at);
  return run.arrived;
}

HsStates *hs_start_service(HsWalker *walker, HsState *state, HsSession session) {
  session.at = hs_place_do(walker, session.slot->port->service->process, NULL);
  return hs_advance_service(walker, state, session);
}

/* The guards of a choice stand together, after any conditions and before any `otherwise`. */
static guint first_guard(const HsProcess *selection) {
  guint index = 0;
  while (index < selection->items.length &&
         !((const HsClause *)selection->items.items[index])->guard)
    index++;
  return index;
}

static const HsClause *clause_at(const HsProtocolRest *place, guint index) {
  const HsProcess *selection = place->node;
  return selection->items.items[first_guard(selection) + index];
}

const HsClause *hs_place_otherwise(const HsProtocolRest *place) {
  if (!place || place->kind != HS_PLACE_CHOICE)
    return NULL;
  const HsList *clauses = &((const HsProcess *)place->node)->items;
  const HsClause *last = clauses->items[clauses->length - 1];
  return last->kind == HS_CLAUSE_OTHERWISE ? last : NULL;
}

guint hs_place_count(const HsProtocolRest *place) {
  if (!place || place->kind != HS_PLACE_CHOICE)
    return place && place->kind == HS_PLACE_DO;
  const HsProcess *selection = place->node;
  guint count = selection->items.length - first_guard(selection);
  return count > 0 && hs_place_otherwise(place) ? count - 1 : count;
}

const HsProcess *hs_place_step(const HsProtocolRest *place, guint index) {
  return place->kind == HS_PLACE_DO ? place->node : clause_at(place, index)->guard;
}

const HsProtocolRest *hs_place_after(HsWalker *walker, const HsProtocolRest *place, guint index) {
  return place->kind == HS_PLACE_DO
             ? place->rest
             : hs_place_do(walker, clause_at(place, index)->body, place->rest);
}

const char *hs_step_text(HsWalker *walker, const HsSlot *slot, const HsProcess *step) {
  const HsClass *class = step->checked->message;
  const char *verb = hs_communication_verb(
      slot->port->role == HS_ROLE_PROVIDER ? step->kind : hs_other_side(step->kind));
  if (!class || step->checked->value)
    return hs_arena_printf(walker->arena, "%s %s", verb,
                           hs_span_text(walker->arena, step->value->span));
  return hs_arena_printf(walker->arena, "%s %s %s", verb,
                         strchr("AEIOU", *class->name) ? "an" : "a", class->name);
}

gboolean hs_slot_is_momentary(const HsSlot *slot) {
  const HsProcess *process = slot->port->service->process;
  for (guint i = 0; i < LONGEST_SILENCE && process && process->kind == HS_PROCESS_REFERENCE; i++)
    process = process->checked->symbol->process;
  return process && process->kind >= HS_PROCESS_SEND && process->kind <= HS_PROCESS_ACQUIRE;
}
