/* An object can be *absent meanwhile*, when one clause of a `when` finds another half-way through
 * its response. flow.c allows for a lower clause that transfers it. This adds one that lends it to
 * a process that does; a higher clause that lets lower ones run; and a copy under `for any` that
 * runs between two commands of another. */
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/check/strict-flow.h"
#include "verifier/checks.h"

/* Whether a lower clause can be the client of the guard, with more than one communication. */
static gboolean waits_for_lower_clause(const HsProcess *when, const HsProcess *guard) {
  HS_FOREACH (HsPort, client, when->checked->ports)
    if (client->outer == guard->checked->port)
      return client->service->process->kind < HS_PROCESS_SEND ||
             client->service->process->kind > HS_PROCESS_ACQUIRE;
  return FALSE;
}

static gboolean lets_lower_clauses_run(const HsProcess *when, const HsClause *clause) {
  HS_FOREACH (HsClause, inner, clause->clauses)
    if (lets_lower_clauses_run(when, inner))
      return TRUE;
  return (clause->guard && waits_for_lower_clause(when, clause->guard)) ||
         hs_process_can_idle(clause->body);
}

/* What is left by the higher clauses that can be half-way through while a lower one runs. Each
 * clause's result is built on that of the one above. */
static const guint64 *kept_down_to(const Flow *flow, const HsProcess *when, guint index) {
  gpointer *cache = hs_flow_strict_cache(flow, (gpointer *)&when->items);
  if (!*cache) {
    State *all = *cache = HS_NEW_ARRAY(flow->checker->arena, State, when->items.length);
    g_autofree State kept = new_full(flow);
    for (guint i = 0; i < when->items.length; i++) {
      g_autofree State own = new_full(flow);
      g_autofree State none_lost = new_full(flow);
      hs_flow_lose(flow, when->items.items[i], own);
      if (memcmp(own, none_lost, flow->words * sizeof *own) != 0 &&
          lets_lower_clauses_run(when, when->items.items[i]))
        meet(flow, kept, own);
      all[i] = keep(flow, kept);
    }
  }
  return ((State *)*cache)[index];
}

void hs_flow_start_clause(Flow *flow, const HsProcess *when, guint index) {
  StrictFlow *strict = flow->strict;
  HsClause *clause = when->items.items[index];
  strict->kept_by_copies = strict->kept_outside;
  if (!hs_check_is_on(HS_CHECK_ABSENT_MEANWHILE))
    return;
  if (index > 0)
    meet(flow, flow->now, kept_down_to(flow, when, index - 1));
  if (clause->kind != HS_CLAUSE_REPLICATION)
    return;
  State kept = keep(
      flow, hs_flow_survivors(flow, &clause->checked->flow, hs_flow_responses, clause->clauses));
  meet(flow, kept, kept_down_to(flow, when, index));
  HS_FOREACH (HsSymbol, object, strict->objects)
    if (object->span.start > when->span.start) /* Each copy has its own. */
      set_existence(kept, object, TRUE);
  if (strict->kept_outside)
    meet(flow, kept, strict->kept_outside);
  strict->kept_by_copies = kept;
}

static gboolean guards_give_way(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if (clause->guard || clause->timing || clause->range || hs_clause_line_gives_way(clause) ||
        guards_give_way(clause->clauses))
      return TRUE;
  return FALSE;
}

/* Whether a higher clause can run before the process has had its own effects on objects. */
static gboolean gives_way_first(const HsProcess *process) {
  switch (process->kind) {
  case HS_PROCESS_IF:
    return guards_give_way(process->items);
  case HS_PROCESS_RECEIVE:
  case HS_PROCESS_ACQUIRE:
  case HS_PROCESS_REPEAT:
  case HS_PROCESS_WHEN:
  case HS_PROCESS_PARALLEL:
  case HS_PROCESS_REFERENCE:
  case HS_PROCESS_RECURSION:
    return TRUE;
  default:
    return hs_line_gives_way(process);
  }
}

/* Or after them. */
static gboolean gives_way_last(const HsProcess *process) {
  return process->kind == HS_PROCESS_SEND || process->kind == HS_PROCESS_TRANSFER ||
         process->kind == HS_PROCESS_WAIT || process->kind == HS_PROCESS_REPEAT ||
         process->kind == HS_PROCESS_WHEN || process->kind == HS_PROCESS_PARALLEL ||
         process->kind == HS_PROCESS_REFERENCE;
}

/* A process that is lent an object is followed as if nothing else could take it away. */
static void check_loans_are_kept(const Flow *flow, const HsProcess *call, const guint64 *kept) {
  for (guint i = 0; i < call->checked->arguments.length && !flow->silent; i++) {
    const HsTerm *argument = call->checked->arguments.items[i];
    if (hs_is_object(parameters_of(call).items[i]) && !exists_in(kept, argument->symbol))
      hs_flow_suspect_absent(flow, argument->symbol, argument->span);
  }
}

void hs_flow_before_process(Flow *flow, const HsProcess *process) {
  const guint64 *kept = flow->strict->kept_by_copies;
  if (kept && gives_way_first(process))
    meet(flow, flow->now, kept);
  if (kept)
    check_loans_are_kept(flow, process, kept);
}

void hs_flow_after_process(Flow *flow, const HsProcess *process) {
  if (flow->strict->kept_by_copies && gives_way_last(process))
    meet(flow, flow->now, flow->strict->kept_by_copies);
}

/* Marks the arguments whose parameters may be lost. TRUE if an object is newly found to be lost. */
static gboolean note_losing_loans(HsChecker *checker, const HsProcess *call) {
  gboolean is_news = FALSE;
  for (guint i = 0; i < call->checked->arguments.length; i++) {
    const HsSymbol *parameter = parameters_of(call).items[i];
    HsTerm *argument = call->checked->arguments.items[i];
    if (!hs_is_object(parameter) || !parameter->detail->lost.source)
      continue;
    HsSymbolDetail *detail = hs_term_variable(argument)->detail;
    gboolean is_noted = FALSE;
    HS_FOREACH (HsTerm, noted, detail->losing_loans)
      is_noted |= noted == argument;
    if (!is_noted)
      hs_list_append(checker->arena, &detail->losing_loans, argument);
    is_news |= !detail->lost.source;
    if (!detail->lost.source)
      detail->lost = parameter->detail->lost;
  }
  return is_news;
}

void hs_find_losing_loans(HsChecker *checker) {
  for (gboolean again = TRUE; again;) {
    again = FALSE;
    HS_FOREACH (HsProcess, call, checker->calls)
      again |= note_losing_loans(checker, call);
  }
}
