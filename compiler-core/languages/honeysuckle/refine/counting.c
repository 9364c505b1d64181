/* Counting requests: see counting.h. */
#include "compiler-core/languages/honeysuckle/refine/counting.h"
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/alternation.h"
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/counter.h"
#include "compiler-core/languages/honeysuckle/refine/endings.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"

/* A count that would visit more processes, or nest deeper, gives up and allows anything. */
enum { MOST_VISITS = 100000, DEEPEST = 400 };

HsCounter hs_counter_new(const HsAnalysis *analysis, HsRole role) {
  return (HsCounter){analysis, role, .sizes = hs_turn_counts_new(),
                     .entered = g_hash_table_new(NULL, NULL)};
}

void hs_counter_clear(HsCounter *counter) {
  hs_turn_counts_clear(&counter->sizes);
  g_hash_table_unref(counter->entered);
}

static guint port_marks(GHashTable *marks, const HsPort *port) {
  while (port && !g_hash_table_contains(marks, port))
    port = port->outer;
  return port ? hs_marks_of(marks, port) : 0;
}

/* Whether a component may end without an object that it has to make, and so end its parent. */
static gboolean owes_objects(const HsProcess *parallel) {
  HS_FOREACH (HsProcess, component, parallel->items) {
    const HsSymbol *callee =
        component->kind == HS_PROCESS_REFERENCE ? component->checked->symbol : NULL;
    if (!callee && component->checked->changes.length > 0)
      return TRUE;
    for (guint i = 0; callee && i < callee->parameters.length; i++)
      if (((const HsSymbol *)callee->parameters.items[i])->kind == HS_SYMBOL_RETURNED)
        return TRUE;
  }
  return FALSE;
}

HsRequests hs_count_anything(HsCounter *counter) {
  return (HsRequests){0, HS_UNBOUNDED, .may_finish = TRUE, .goes_on = TRUE,
                      .may_end = hs_take_all_clients(counter)};
}

HsRequests hs_count_reentered(HsRequests requests) {
  requests.most = requests.has_guards ? HS_UNBOUNDED : requests.most;
  requests.has_guards = FALSE;
  return requests;
}

static HsRequests count_communication(HsCounter *counter, GHashTable *marks,
                                      const HsProcess *communication) {
  const HsPort *port = communication->checked->port;
  if (counter->provider.part && hs_offering_of(counter->analysis, communication))
    return (HsRequests){.may_end = hs_take_client(counter)};
  guint flags = port && port->role == counter->role ? port_marks(marks, port) : 0;
  HsCommFlags how = flags ? hs_refine_comm_flags(counter->analysis->refinement, communication) : 0;
  gboolean must = (how & HS_COMM_FIRST) != 0, may = must || (how & HS_COMM_FIRST_UNLESS_OPEN);
  return (HsRequests){must, may, may && (flags & (HS_MARK_FINAL | HS_MARK_SENTINEL)),
                      .must_finish = must && (flags & HS_MARK_FINAL)};
}

/* Joins to `*any` each branch of an `if`, which the component enters having `served` so many. */
static void count_branches(HsCounter *counter, GHashTable *marks, HsList clauses, guint64 served,
                           HsRequests *any) {
  HS_FOREACH (HsClause, clause, clauses) {
    count_branches(counter, marks, clause->clauses, served, any);
    if (clause->clauses.length > 0)
      continue;
    guint64 by_others = counter->provider.served;
    counter->provider.served = served;
    HsRequests guard = hs_count_process(counter, marks, clause->guard);
    *any = hs_requests_either(
        *any, hs_requests_in_sequence(guard, hs_count_process(counter, marks, clause->body)));
    counter->provider.served = MAX(counter->provider.served, by_others);
  }
}

static gboolean clauses_withdraw(HsList clauses);

/* Whether the process has a `terminate` or a `disable`. Neither can reach out of a named process.
 */
static gboolean withdraws(const HsProcess *process) {
  if (!process)
    return FALSE;
  if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT)
    return clauses_withdraw(process->items);
  if (process->kind == HS_PROCESS_SEQUENCE)
    HS_FOREACH (HsProcess, item, process->items)
      if (withdraws(item))
        return TRUE;
  if (process->kind == HS_PROCESS_COMPOSITION)
    return withdraws(process->composition->body);
  return process->kind == HS_PROCESS_TERMINATE || process->kind == HS_PROCESS_DISABLE;
}

static gboolean clauses_withdraw(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if (withdraws(clause->body) || clauses_withdraw(clause->clauses))
      return TRUE;
  return FALSE;
}

/* A guard that is pre-empted in the middle of its line gives its provider back, and then makes its
 * request like any other. `highest` is the first clause of the `when`. */
static HsRequests count_alternation(HsCounter *counter, GHashTable *marks, HsList clauses,
                                    const HsClause *highest) {
  HsRequests all = {0};
  HS_FOREACH (HsClause, clause, clauses) {
    HsRequests guard = hs_count_process(counter, marks, clause->guard);
    guard = (HsRequests){.may_finish = guard.may_finish, .has_guards = guard.most > 0};
    if (guard.has_guards && clause != highest && hs_line_gives_way(clause->guard))
      guard = hs_count_reentered(guard);
    HsRequests response = hs_requests_in_sequence(
        guard, hs_count_reentered(hs_count_process(counter, marks, clause->body)));
    all = hs_requests_together(all, hs_requests_repeated(response, HS_UNBOUNDED));
    all = hs_requests_together(all, count_alternation(counter, marks, clause->clauses, highest));
    all.drains |= guard.has_guards;
  }
  return all;
}

/* A `when` is not cut short at its first visit, and what is under `quiet` ends only that clause. */
static HsRequests count_when(HsCounter *counter, GHashTable *marks, const HsProcess *when) {
  gboolean is_again = !g_hash_table_add(counter->entered, (gpointer)when);
  gboolean offers = counter->provider.part && hs_uses_provided_port(when);
  if (offers)
    hs_take_all_clients(counter);
  HsRequests all = count_alternation(counter, marks, when->items, when->items.items[0]);
  all.may_end = offers && is_again;
  all.drains = all.drains && !clauses_withdraw(when->items);
  return is_again ? hs_count_reentered(all) : all;
}

static HsRequests count_call(HsCounter *counter, GHashTable *marks, const HsProcess *call) {
  const HsSymbol *callee = call->checked->symbol;
  /* A process that is defined in line can see the ports around it, and may call itself. */
  if (!callee || !callee->definition)
    return hs_count_anything(counter);
  HsList given = call->checked->ports;
  g_autoptr(GHashTable) inner = g_hash_table_new(NULL, NULL);
  guint all = 0;
  for (guint i = 0; i < MIN(given.length, callee->ports.length); i++) {
    guint flags = port_marks(marks, given.items[i]);
    hs_marks_add(inner, callee->ports.items[i], flags);
    all |= flags;
  }
  gboolean offers = counter->provider.part && hs_uses_provided_port(call);
  if (!callee->recursive && (all || offers))
    return hs_count_process(counter, inner,
                            callee->composition ? callee->composition->body : callee->process);
  gboolean is_final = (all & (HS_MARK_FINAL | HS_MARK_SENTINEL)) != 0;
  return (HsRequests){.most = all ? HS_UNBOUNDED : 0,
                      .may_finish = is_final,
                      .goes_on = is_final,
                      .may_end = offers && hs_take_all_clients(counter)};
}

static gboolean may_be_cut_short(const HsCounter *counter, const HsPart *part) {
  if (counter->role == HS_ROLE_PROVIDER)
    return FALSE;
  return counter->trusts_last_offers
             ? g_hash_table_contains(counter->analysis->refinement->cut_short, part->process)
             : hs_level_provides(part->process);
}

/* One copy of a part, whose ports are marked by HsPort. */
HsRequests hs_count_copy(HsCounter *counter, GHashTable *marks, const HsPart *part) {
  guint outer_known = counter->sizes.known->len;
  HsCountedProvider outer = counter->provider;
  hs_turn_counts_bind(&counter->sizes, part->node);
  counter->provider = (HsCountedProvider){may_be_cut_short(counter, part) ? part : NULL, 0, 0};
  HsNetStage stage = part->process->stage;
  HsRequests requests = stage == HS_NET_IMPLEMENTED || stage == HS_NET_COMPOSED
                            ? hs_count_process(counter, marks, part->process->process)
                            : hs_count_anything(counter);
  if (counter->sentinel && stage == HS_NET_IMPLEMENTED && requests.may_finish)
    hs_find_sentinels_sent(counter->sentinel, part->process, marks, &requests);
  requests.may_end = FALSE;
  counter->provider = outer;
  g_array_set_size(counter->sizes.known, outer_known);
  return requests;
}

HsRequests hs_count_part(HsCounter *counter, GHashTable *marks, const HsPart *part,
                         gboolean all_copies) {
  g_autoptr(GHashTable) inner = g_hash_table_new(NULL, NULL);
  gboolean only_last_asks = FALSE;
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->port->provider != (counter->role == HS_ROLE_PROVIDER))
      continue;
    guint after_chain = hs_marks_of(marks, binding->after_chain);
    hs_marks_add(inner, binding->port->checked, hs_marks_of(marks, binding->service) | after_chain);
    only_last_asks |= after_chain != 0;
  }
  if (g_hash_table_size(inner) == 0)
    return (HsRequests){0};
  HsRequests requests = hs_count_copy(counter, inner, part);
  if (!all_copies)
    return requests;
  HS_FOREACH (HsPartRange, range, part->ranges)
    requests =
        hs_requests_replicated(requests, hs_turns_of_range(&counter->sizes, range->node->range));
  return only_last_asks ? hs_requests_either(requests, (HsRequests){0}) : requests;
}

static HsRequests count_parallel(HsCounter *counter, GHashTable *marks, const HsProcess *parallel) {
  const HsNetwork *level = hs_design_network_of(counter->analysis->design, parallel);
  if (!level)
    return hs_count_anything(counter);
  g_autoptr(GHashTable) inner = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsNetPort, port, level->ports) {
    guint flags = port->provider == (counter->role == HS_ROLE_PROVIDER)
                      ? port_marks(marks, port->checked)
                      : 0;
    if (flags && port->provider)
      return hs_count_anything(counter);
    hs_marks_add(inner, port->service, flags);
  }
  HsRequests all = {0};
  HS_FOREACH (HsPart, part, level->parts)
    all = hs_requests_together(all, hs_count_part(counter, inner, part, TRUE));
  all.may_end = hs_level_provides(level) && hs_take_all_clients(counter) &&
                (!g_hash_table_add(counter->entered, (gpointer)parallel) || owes_objects(parallel));
  return all;
}

static HsRequests count_kind(HsCounter *counter, GHashTable *marks, const HsProcess *process) {
  HsRequests all = {0};
  switch (process->kind) {
  case HS_PROCESS_SEND:
  case HS_PROCESS_RECEIVE:
  case HS_PROCESS_TRANSFER:
  case HS_PROCESS_ACQUIRE:
    return count_communication(counter, marks, process);
  case HS_PROCESS_SEQUENCE:
    for (guint i = 0; i < process->items.length; i++)
      all = hs_requests_in_sequence(all, hs_count_item(counter, marks, process->items, i));
    return all;
  case HS_PROCESS_PARALLEL:
    return count_parallel(counter, marks, process);
  case HS_PROCESS_IF:
    all = (HsRequests){.least = HS_UNBOUNDED, .must_finish = TRUE, .drains = TRUE};
    count_branches(counter, marks, process->items, counter->provider.served, &all);
    return all;
  case HS_PROCESS_WHEN:
    return count_when(counter, marks, process);
  case HS_PROCESS_REPEAT:
    return hs_count_repetition(counter, marks, process->items);
  case HS_PROCESS_COMPOSITION:
    return hs_count_process(counter, marks, process->composition->body);
  case HS_PROCESS_RECURSION:
  case HS_PROCESS_REFERENCE:
    return count_call(counter, marks, process);
  default:
    return (HsRequests){.may_finish = process == counter->command};
  }
}

HsRequests hs_count_process(HsCounter *counter, GHashTable *marks, const HsProcess *process) {
  if (!process)
    return (HsRequests){0};
  if (!process->checked || counter->visits++ > MOST_VISITS || counter->depth > DEEPEST) {
    counter->gave_up = TRUE;
    return hs_count_anything(counter);
  }
  guint outer_known = counter->sizes.known->len;
  const HsSymbol *symbol = process->checked->symbol;
  if (!symbol || !symbol->recursive)
    hs_turn_counts_bind(&counter->sizes, process);
  const HsComposition *owner = counter->owner;
  if (process->kind == HS_PROCESS_REFERENCE)
    counter->owner = symbol ? symbol->composition : NULL;
  else if (process->kind == HS_PROCESS_COMPOSITION)
    counter->owner = process->composition;
  else if (process->kind == HS_PROCESS_WHEN || process->kind == HS_PROCESS_PARALLEL)
    counter->owner = NULL;
  counter->depth++;
  HsRequests requests = count_kind(counter, marks, process);
  counter->depth--;
  counter->owner = owner;
  if (counter->passages)
    hs_marks_add(counter->passages, process, requests.may_end ? HS_MAY_END_WITHIN : HS_PASSED);
  g_array_set_size(counter->sizes.known, outer_known);
  return requests;
}

HsRequests hs_requests_of_part(const HsAnalysis *analysis, const HsPart *part, HsRole role,
                               GHashTable *marks, const HsSentinel *sentinel, gboolean all_copies) {
  g_auto(HsCounter) counter = hs_counter_new(analysis, role);
  counter.trusts_last_offers = TRUE;
  counter.sentinel = sentinel;
  counter.outermost = part;
  return hs_count_part(&counter, marks, part, all_copies);
}

HsRequests hs_requests_of_response(const HsAnalysis *analysis, const HsClause *clause,
                                   GHashTable *marks, const HsProcess *command) {
  g_auto(HsCounter) counter = hs_counter_new(analysis, HS_ROLE_CLIENT);
  counter.command = command;
  HsRequests guard = hs_count_process(&counter, marks, clause->guard);
  return hs_requests_in_sequence(guard, hs_count_process(&counter, marks, clause->body));
}
