/* Counting requests: see counting.h. */
#include "compiler-core/languages/honeysuckle/refine/counting.h"
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/alternation.h"
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/endings.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"
#include "compiler-core/languages/honeysuckle/refine/sizes.h"

/* A count that would visit more processes, or nest deeper, gives up and allows anything. */
enum { MOST_VISITS = 100000, DEEPEST = 400 };

/* What Counter.passages says of a process. */
enum { PASSED = 1 << 0, MAY_END_WITHIN = 1 << 1 };

/* The component whose code is being read, as a provider. */
typedef struct {
  const HsPart *part; /* NULL if it cannot be cut short. */
  guint64 served;     /* The most clients that it may have taken, or HS_UNBOUNDED. */
  guint offers;       /* How many places that may take one have been read. */
} Provider;

typedef struct {
  const HsAnalysis *analysis;
  HsRole role;
  const HsProcess *command;
  const HsSentinel *sentinel;
  gboolean trusts_last_offers; /* Only the levels in HsRefinement.cut_short can be cut short. */
  GHashTable *passages;        /* Flags for each process that has been read; or NULL. */
  HsTurnCounts sizes;
  GHashTable *entered; /* The set of each `when` and `parallel` that has been read. */
  guint visits, depth, loops;
  gboolean gave_up;
  Provider provider;
  const HsPart *outermost; /* The part whose requests have been asked for; or NULL. */
  /* The innermost composition, unless a `when` or a `parallel` has been entered since. */
  const HsComposition *owner;
} Counter;

static Counter counter_new(const HsAnalysis *analysis, HsRole role) {
  return (Counter){analysis, role, .sizes = hs_turn_counts_new(),
                   .entered = g_hash_table_new(NULL, NULL)};
}

static void counter_clear(Counter *counter) {
  hs_turn_counts_clear(&counter->sizes);
  g_hash_table_unref(counter->entered);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Counter, counter_clear)

static guint port_marks(GHashTable *marks, const HsPort *port) {
  while (port && !g_hash_table_contains(marks, port))
    port = port->outer;
  return port ? hs_marks_of(marks, port) : 0;
}

/* ---- Where the component may be cut short ---- */

static guint64 sure_clients(const HsAnalysis *analysis, const HsPart *part, guint depth);

/* Passes an offer that takes one client. Returns whether there may be none left. */
static gboolean take_client(Counter *counter) {
  Provider *provider = &counter->provider;
  if (!provider->part)
    return FALSE;
  provider->offers++;
  return provider->served == HS_UNBOUNDED ||
         provider->served++ >= sure_clients(counter->analysis, provider->part, counter->depth);
}

/* Passes code that may take any number. Returns whether the component can be cut short at all. */
static gboolean take_all_clients(Counter *counter) {
  counter->provider.offers++;
  counter->provider.served = HS_UNBOUNDED;
  return counter->provider.part != NULL;
}

/* Passes the other turns of a loop, whose first began with so many `served`. Returns
 * whether the clients may run out. */
static gboolean take_turns(Counter *counter, guint64 served, HsTurns turns) {
  Provider *provider = &counter->provider;
  if (!provider->part || provider->served == HS_UNBOUNDED)
    return take_all_clients(counter);
  HsRequests turn = {.most = provider->served - served};
  HsRequests all = hs_requests_replicated(turn, turns);
  if (all.factor || all.most > G_MAXINT ||
      served + all.most > sure_clients(counter->analysis, provider->part, counter->depth))
    return take_all_clients(counter);
  provider->served = served + all.most;
  return FALSE;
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

/* ---- Reading the code ---- */

static HsRequests count_process(Counter *counter, GHashTable *marks, const HsProcess *process);

/* The count of code that cannot be read. */
static HsRequests anything(Counter *counter) {
  return (HsRequests){0, HS_UNBOUNDED, .may_finish = TRUE, .goes_on = TRUE,
                      .may_end = take_all_clients(counter)};
}

/* A `when` that comes a second time to guards whose providers have ended cuts its process short.
 * So the guards of one that may be entered again count like any other request. */
static HsRequests reentered(HsRequests requests) {
  requests.most = requests.has_guards ? HS_UNBOUNDED : requests.most;
  requests.has_guards = FALSE;
  return requests;
}

static HsRequests count_communication(Counter *counter, GHashTable *marks,
                                      const HsProcess *communication) {
  const HsPort *port = communication->checked->port;
  if (counter->provider.part && hs_offering_of(counter->analysis, communication))
    return (HsRequests){.may_end = take_client(counter)};
  guint flags = port && port->role == counter->role ? port_marks(marks, port) : 0;
  HsCommFlags how = flags ? hs_refine_comm_flags(counter->analysis->refinement, communication) : 0;
  gboolean must = (how & HS_COMM_FIRST) != 0, may = must || (how & HS_COMM_FIRST_UNLESS_OPEN);
  return (HsRequests){must, may, may && (flags & (HS_MARK_FINAL | HS_MARK_SENTINEL)),
                      .must_finish = must && (flags & HS_MARK_FINAL)};
}

/* Joins to `*any` each branch of an `if`, which the component enters having `served` so many. */
static void count_branches(Counter *counter, GHashTable *marks, HsList clauses, guint64 served,
                           HsRequests *any) {
  HS_FOREACH (HsClause, clause, clauses) {
    count_branches(counter, marks, clause->clauses, served, any);
    if (clause->clauses.length > 0)
      continue;
    guint64 by_others = counter->provider.served;
    counter->provider.served = served;
    HsRequests guard = count_process(counter, marks, clause->guard);
    *any = hs_requests_either(
        *any, hs_requests_in_sequence(guard, count_process(counter, marks, clause->body)));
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
static HsRequests count_alternation(Counter *counter, GHashTable *marks, HsList clauses,
                                    const HsClause *highest) {
  HsRequests all = {0};
  HS_FOREACH (HsClause, clause, clauses) {
    HsRequests guard = count_process(counter, marks, clause->guard);
    guard = (HsRequests){.may_finish = guard.may_finish, .has_guards = guard.most > 0};
    if (guard.has_guards && clause != highest && hs_line_gives_way(clause->guard))
      guard = reentered(guard);
    HsRequests response =
        hs_requests_in_sequence(guard, reentered(count_process(counter, marks, clause->body)));
    all = hs_requests_together(all, hs_requests_repeated(response, HS_UNBOUNDED));
    all = hs_requests_together(all, count_alternation(counter, marks, clause->clauses, highest));
    all.drains |= guard.has_guards;
  }
  return all;
}

/* A `when` is not cut short at its first visit, and what is under `quiet` ends only that clause. */
static HsRequests count_when(Counter *counter, GHashTable *marks, const HsProcess *when) {
  gboolean is_again = !g_hash_table_add(counter->entered, (gpointer)when);
  gboolean offers = counter->provider.part && hs_uses_provided_port(when);
  if (offers)
    take_all_clients(counter);
  HsRequests all = count_alternation(counter, marks, when->items, when->items.items[0]);
  all.may_end = offers && is_again;
  all.drains = all.drains && !clauses_withdraw(when->items);
  return is_again ? reentered(all) : all;
}

/* One pass through the clauses of a repetition. Nothing is sure after a `while`, nor after a turn
 * that may find no client. */
static HsRequests count_pass(Counter *counter, GHashTable *marks, HsList clauses) {
  HsRequests all = {0};
  HS_FOREACH (HsClause, clause, clauses) {
    all.may_end |= clause->kind == HS_CLAUSE_WHILE;
    if (clause->kind != HS_CLAUSE_REPLICATION) {
      all = hs_requests_in_sequence(all, reentered(count_process(counter, marks, clause->body)));
      continue;
    }
    guint offers = counter->provider.offers;
    guint64 served = counter->provider.served;
    HsTurns turns = hs_turns_of_range(&counter->sizes, clause->range);
    HsRequests once = count_pass(counter, marks, clause->clauses);
    once.may_end |= counter->provider.offers != offers && take_turns(counter, served, turns);
    all = hs_requests_in_sequence(all, hs_requests_replicated(once, turns));
  }
  return all;
}

static HsRequests count_part(Counter *counter, GHashTable *marks, const HsPart *part,
                             gboolean all_copies);

/* How many requests come to the outermost part in all, if they all come from its own level. */
static HsTurns requests_received(Counter *counter) {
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
    g_auto(Counter) inner = counter_new(counter->analysis, HS_ROLE_CLIENT);
    inner.trusts_last_offers = TRUE;
    inner.outermost = client;
    inner.depth = counter->depth + 1;
    inner.visits = counter->visits;
    all = hs_requests_together(all, client->process ? count_part(&inner, marks, client, TRUE)
                                                    : anything(&inner));
    counter->visits = inner.visits;
  }
  gboolean is_exact = all.least == all.most && all.most != HS_UNBOUNDED && !all.has_guards;
  return is_exact ? (HsTurns){all.most, all.factor} : (HsTurns){HS_UNBOUNDED, NULL};
}

/* A *relay* repeats always, and takes one client at the start of each turn and no other. So it
 * takes as many turns as it has requests. Sets the size of `*all`, if the loop is one. */
static void count_relay(Counter *counter, GHashTable *marks, HsList clauses, HsRequests *all) {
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
        response, reentered(count_process(counter, marks, turn->items.items[i])));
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

static HsRequests count_repetition(Counter *counter, GHashTable *marks, HsList clauses) {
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
                take_all_clients(counter);
  if (may_relay && all.most > 0)
    count_relay(counter, marks, clauses, &all);
  counter->loops--;
  return all;
}

/* Item `at` of a sequence. A `while` that counts is read as a `for each` is. */
static HsRequests count_item(Counter *counter, GHashTable *marks, HsList items, guint at) {
  HsCounterLoop loop;
  HsTurns turns = {HS_UNBOUNDED, NULL};
  if (hs_is_counter_loop(counter->owner, items, at, &loop))
    turns = hs_turns_of_counter(&counter->sizes, &loop);
  if (turns.count == HS_UNBOUNDED)
    return count_process(counter, marks, items.items[at]);
  guint offers = counter->provider.offers;
  guint64 served = counter->provider.served;
  counter->loops++;
  HsRequests once = reentered(count_process(counter, marks, loop.body));
  counter->loops--;
  once.may_end |= counter->provider.offers != offers && take_turns(counter, served, turns);
  if (once.may_end)
    take_all_clients(counter);
  if (counter->passages)
    hs_marks_add(counter->passages, items.items[at], once.may_end ? MAY_END_WITHIN : PASSED);
  return hs_requests_replicated(once, turns);
}

static HsRequests count_call(Counter *counter, GHashTable *marks, const HsProcess *call) {
  const HsSymbol *callee = call->checked->symbol;
  /* A process that is defined in line can see the ports around it, and may call itself. */
  if (!callee || !callee->definition)
    return anything(counter);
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
    return count_process(counter, inner,
                         callee->composition ? callee->composition->body : callee->process);
  gboolean is_final = (all & (HS_MARK_FINAL | HS_MARK_SENTINEL)) != 0;
  return (HsRequests){.most = all ? HS_UNBOUNDED : 0,
                      .may_finish = is_final,
                      .goes_on = is_final,
                      .may_end = offers && take_all_clients(counter)};
}

static gboolean may_be_cut_short(const Counter *counter, const HsPart *part) {
  if (counter->role == HS_ROLE_PROVIDER)
    return FALSE;
  return counter->trusts_last_offers
             ? g_hash_table_contains(counter->analysis->refinement->cut_short, part->process)
             : hs_level_provides(part->process);
}

/* One copy of a part, whose ports are marked by HsPort. */
static HsRequests count_copy(Counter *counter, GHashTable *marks, const HsPart *part) {
  guint outer_known = counter->sizes.known->len;
  Provider outer = counter->provider;
  hs_turn_counts_bind(&counter->sizes, part->node);
  counter->provider = (Provider){may_be_cut_short(counter, part) ? part : NULL, 0, 0};
  HsNetStage stage = part->process->stage;
  HsRequests requests = stage == HS_NET_IMPLEMENTED || stage == HS_NET_COMPOSED
                            ? count_process(counter, marks, part->process->process)
                            : anything(counter);
  if (counter->sentinel && stage == HS_NET_IMPLEMENTED && requests.may_finish)
    hs_find_sentinels_sent(counter->sentinel, part->process, marks, &requests);
  requests.may_end = FALSE;
  counter->provider = outer;
  g_array_set_size(counter->sizes.known, outer_known);
  return requests;
}

static HsRequests count_part(Counter *counter, GHashTable *marks, const HsPart *part,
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
  HsRequests requests = count_copy(counter, inner, part);
  if (!all_copies)
    return requests;
  HS_FOREACH (HsPartRange, range, part->ranges)
    requests =
        hs_requests_replicated(requests, hs_turns_of_range(&counter->sizes, range->node->range));
  return only_last_asks ? hs_requests_either(requests, (HsRequests){0}) : requests;
}

static HsRequests count_parallel(Counter *counter, GHashTable *marks, const HsProcess *parallel) {
  const HsNetwork *level = hs_design_network_of(counter->analysis->design, parallel);
  if (!level)
    return anything(counter);
  g_autoptr(GHashTable) inner = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsNetPort, port, level->ports) {
    guint flags = port->provider == (counter->role == HS_ROLE_PROVIDER)
                      ? port_marks(marks, port->checked)
                      : 0;
    if (flags && port->provider)
      return anything(counter);
    hs_marks_add(inner, port->service, flags);
  }
  HsRequests all = {0};
  HS_FOREACH (HsPart, part, level->parts)
    all = hs_requests_together(all, count_part(counter, inner, part, TRUE));
  all.may_end = hs_level_provides(level) && take_all_clients(counter) &&
                (!g_hash_table_add(counter->entered, (gpointer)parallel) || owes_objects(parallel));
  return all;
}

static HsRequests count_kind(Counter *counter, GHashTable *marks, const HsProcess *process) {
  HsRequests all = {0};
  switch (process->kind) {
  case HS_PROCESS_SEND:
  case HS_PROCESS_RECEIVE:
  case HS_PROCESS_TRANSFER:
  case HS_PROCESS_ACQUIRE:
    return count_communication(counter, marks, process);
  case HS_PROCESS_SEQUENCE:
    for (guint i = 0; i < process->items.length; i++)
      all = hs_requests_in_sequence(all, count_item(counter, marks, process->items, i));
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
    return count_repetition(counter, marks, process->items);
  case HS_PROCESS_COMPOSITION:
    return count_process(counter, marks, process->composition->body);
  case HS_PROCESS_RECURSION:
  case HS_PROCESS_REFERENCE:
    return count_call(counter, marks, process);
  default:
    return (HsRequests){.may_finish = process == counter->command};
  }
}

static HsRequests count_process(Counter *counter, GHashTable *marks, const HsProcess *process) {
  if (!process)
    return (HsRequests){0};
  if (!process->checked || counter->visits++ > MOST_VISITS || counter->depth > DEEPEST) {
    counter->gave_up = TRUE;
    return anything(counter);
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
    hs_marks_add(counter->passages, process, requests.may_end ? MAY_END_WITHIN : PASSED);
  g_array_set_size(counter->sizes.known, outer_known);
  return requests;
}

HsRequests hs_requests_of_part(const HsAnalysis *analysis, const HsPart *part, HsRole role,
                               GHashTable *marks, const HsSentinel *sentinel, gboolean all_copies) {
  g_auto(Counter) counter = counter_new(analysis, role);
  counter.trusts_last_offers = TRUE;
  counter.sentinel = sentinel;
  counter.outermost = part;
  return count_part(&counter, marks, part, all_copies);
}

HsRequests hs_requests_of_response(const HsAnalysis *analysis, const HsClause *clause,
                                   GHashTable *marks, const HsProcess *command) {
  g_auto(Counter) counter = counter_new(analysis, HS_ROLE_CLIENT);
  counter.command = command;
  HsRequests guard = count_process(&counter, marks, clause->guard);
  return hs_requests_in_sequence(guard, count_process(&counter, marks, clause->body));
}

/* ---- Clients that are sure to come ---- */

/* An idle provider offers all its services, so a client of any will do. While a part is being
 * counted it has none, which ends the search in a circle of providers. */
static guint64 sure_clients(const HsAnalysis *analysis, const HsPart *part, guint depth) {
  GHashTable *counted = analysis->refinement->sure_clients;
  if (g_hash_table_contains(counted, part))
    return GPOINTER_TO_SIZE(g_hash_table_lookup(counted, part));
  g_hash_table_insert(counted, (gpointer)part, NULL);
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) clients = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsBinding, binding, part->bindings)
    hs_marks_add(marks, binding->service, hs_is_sole_provider(binding) ? HS_MARK_COUNTED : 0);
  guint64 sure = 0;
  HS_FOREACH (HsBinding, binding, part->bindings) {
    for (guint i = 0; hs_is_sole_provider(binding) && i < binding->service->consumers.length; i++) {
      const HsPart *client = ((const HsBinding *)binding->service->consumers.items[i])->part;
      if (!client->process || !g_hash_table_add(clients, (gpointer)client))
        continue;
      g_auto(Counter) counter = counter_new(analysis, HS_ROLE_CLIENT);
      counter.depth = depth + 1;
      HsRequests requests = count_part(&counter, marks, client, TRUE);
      sure = MIN(sure + (requests.factor ? 0 : MIN(requests.least, G_MAXINT)), G_MAXINT);
    }
  }
  g_hash_table_insert(counted, (gpointer)part, GSIZE_TO_POINTER(sure));
  return sure;
}

guint64 hs_sure_clients(const HsAnalysis *analysis, const HsPart *part) {
  return sure_clients(analysis, part, 0);
}

static gboolean is_not_passed(gpointer process G_GNUC_UNUSED, gpointer flags, gpointer counter) {
  return GPOINTER_TO_UINT(flags) != PASSED || ((const Counter *)counter)->gave_up;
}

GHashTable *hs_surely_passed(const HsAnalysis *analysis, const HsPart *part) {
  g_autoptr(GHashTable) no_marks = g_hash_table_new(NULL, NULL);
  g_auto(Counter) counter = counter_new(analysis, HS_ROLE_CLIENT);
  counter.passages = g_hash_table_new(NULL, NULL);
  count_copy(&counter, no_marks, part);
  g_hash_table_foreach_remove(counter.passages, is_not_passed, &counter);
  return counter.passages;
}
