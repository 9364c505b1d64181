/* The requests of a loop, from those of one turn: see counter.h. */
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/counter.h"
#include "compiler-core/languages/honeysuckle/refine/endings.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"

/* One pass through the clauses of a repetition. Nothing is sure after a `while`, nor after a turn
 * that may find no client. */
static HsRequests count_pass(HsCounter *counter, GHashTable *marks, HsList clauses) {
  HsRequests all = {0};
  HS_FOREACH (HsClause, clause, clauses) {
    all.may_end |= clause->kind == HS_CLAUSE_WHILE;
    if (clause->kind != HS_CLAUSE_REPLICATION) {
      all = hs_requests_in_sequence(
          all, hs_count_reentered(hs_count_process(counter, marks, clause->body)));
      continue;
    }
    guint offers = counter->provider.offers;
    guint64 served = counter->provider.served;
    HsTurns turns = hs_turns_of_range(&counter->sizes, clause->range);
    HsRequests once = count_pass(counter, marks, clause->clauses);
    once.may_end |= counter->provider.offers != offers && hs_take_turns(counter, served, turns);
    all = hs_requests_in_sequence(all, hs_requests_replicated(once, turns));
  }
  return all;
}

/* How many requests come to the outermost part in all, if they all come from its own level. */
static HsTurns requests_received(HsCounter *counter) {
  const HsPart *part = counter->outermost;
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->port->provider &&
        (!hs_is_sole_provider(binding) || binding->service->provided_port))
      return (HsTurns){HS_UNBOUNDED, NULL};
    hs_marks_add(marks, binding->service, binding->port->provider ? HS_MARK_COUNTED : 0);
  }
  HsRequests all = {0};
  HS_FOREACH (HsPart, client, part->network->parts) {
    g_auto(HsCounter) inner = hs_counter_new(counter->analysis, HS_ROLE_CLIENT);
    inner.trusts_last_offers = TRUE;
    inner.outermost = client;
    inner.depth = counter->depth + 1;
    inner.visits = counter->visits;
    all = hs_requests_together(all, client->process ? hs_count_part(&inner, marks, client, TRUE)
                                                    : hs_count_anything(&inner));
    counter->visits = inner.visits;
  }
  gboolean is_exact = all.least == all.most && all.most != HS_UNBOUNDED && !all.has_guards;
  return is_exact ? (HsTurns){all.most, all.factor} : (HsTurns){HS_UNBOUNDED, NULL};
}

/* A *relay* repeats always, and takes one client at the start of each turn and no other. So it
 * takes as many turns as it has requests. Sets the size of `*all`, if the loop is one. */
static void count_relay(HsCounter *counter, GHashTable *marks, HsList clauses, HsRequests *all) {
  const HsClause *clause = clauses.length == 1 ? clauses.items[0] : NULL;
  const HsProcess *turn = clause && clause->kind == HS_CLAUSE_ALWAYS ? clause->body : NULL;
  if (!turn || turn->kind != HS_PROCESS_SEQUENCE || turn->items.length == 0)
    return;
  const HsProcess *first = turn->items.items[0];
  if (first->kind < HS_PROCESS_SEND || first->kind > HS_PROCESS_ACQUIRE || !first->checked ||
      !hs_offering_of(counter->analysis, first) ||
      !(hs_refine_comm_flags(counter->analysis->refinement, first) & HS_COMM_FIRST))
    return;
  guint offers = counter->provider.offers;
  HsRequests response = {0};
  for (guint i = 1; i < turn->items.length; i++)
    response = hs_requests_in_sequence(
        response, hs_count_reentered(hs_count_process(counter, marks, turn->items.items[i])));
  if (counter->provider.offers != offers || response.may_end || response.most == HS_UNBOUNDED)
    return;
  HsTurns turns = requests_received(counter);
  if (turns.count == HS_UNBOUNDED)
    return;
  HsRequests responses = hs_requests_replicated(response, turns);
  all->least = responses.least;
  all->most = responses.most;
  all->factor = responses.factor;
}

HsRequests hs_count_repetition(HsCounter *counter, GHashTable *marks, HsList clauses) {
  gboolean may_relay = counter->provider.part && counter->provider.part == counter->outermost &&
                       counter->provider.served == 0 && counter->loops == 0;
  gboolean is_counted = TRUE;
  HS_FOREACH (HsClause, clause, clauses)
    is_counted &= clause->kind == HS_CLAUSE_REPLICATION;
  guint offers = counter->provider.offers;
  counter->loops++;
  HsRequests pass = count_pass(counter, marks, clauses);
  HsRequests all = is_counted ? pass : hs_requests_repeated(pass, HS_UNBOUNDED);
  all.least = pass.least;
  all.may_end = counter->provider.offers != offers && (pass.may_end || !is_counted) &&
                hs_take_all_clients(counter);
  if (may_relay && all.most > 0)
    count_relay(counter, marks, clauses, &all);
  counter->loops--;
  return all;
}

HsRequests hs_count_item(HsCounter *counter, GHashTable *marks, HsList items, guint at) {
  HsCounterLoop loop;
  HsTurns turns = {HS_UNBOUNDED, NULL};
  if (hs_is_counter_loop(counter->owner, items, at, &loop))
    turns = hs_turns_of_counter(&counter->sizes, &loop);
  if (turns.count == HS_UNBOUNDED)
    return hs_count_process(counter, marks, items.items[at]);
  guint offers = counter->provider.offers;
  guint64 served = counter->provider.served;
  counter->loops++;
  HsRequests once = hs_count_reentered(hs_count_process(counter, marks, loop.body));
  counter->loops--;
  once.may_end |= counter->provider.offers != offers && hs_take_turns(counter, served, turns);
  if (once.may_end)
    hs_take_all_clients(counter);
  if (counter->passages)
    hs_marks_add(counter->passages, items.items[at], once.may_end ? HS_MAY_END_WITHIN : HS_PASSED);
  return hs_requests_replicated(once, turns);
}
