/* Counting requests: see requests.h. */
#include "compiler-core/languages/honeysuckle/refine/requests.h"
#include "compiler-core/languages/honeysuckle/refine/alternation.h"
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"

/* A count that would visit more processes, or nest deeper, gives up and allows anything. */
enum { MOST_VISITS = 100000, DEEPEST = 400 };

static const HsRequests anything = {0, HS_UNBOUNDED, .may_finish = TRUE, .goes_on = TRUE};

typedef struct {
  const HsAnalysis *analysis;
  HsRole role;
  const HsProcess *command;
  GArray *known;       /* HsKnown: the received values in scope that are constants. */
  GHashTable *origins; /* For each parameter, as it was last bound: see origin_of(). */
  GHashTable *entered; /* The set of each `when` with guards that has been counted. */
  guint visits, depth;
  gboolean may_be_cut_short; /* Of the client whose code this is: see skipping.h. */
} Counter;

void hs_marks_add(GHashTable *marks, gconstpointer key, guint flags) {
  if (key && flags)
    g_hash_table_insert(marks, (gpointer)key, GUINT_TO_POINTER(hs_marks_of(marks, key) | flags));
}

guint hs_marks_of(GHashTable *marks, gconstpointer key) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(marks, key));
}

static guint port_marks(GHashTable *marks, const HsPort *port) {
  while (port && !g_hash_table_contains(marks, port))
    port = port->outer;
  return port ? hs_marks_of(marks, port) : 0;
}

static guint64 sum(guint64 one, guint64 other) {
  return g_uint64_checked_add(&one, one, other) ? one : HS_UNBOUNDED;
}

static guint64 product(guint64 one, guint64 other) {
  return g_uint64_checked_mul(&one, one, other) ? one : HS_UNBOUNDED;
}

static gboolean asks(HsRequests requests) {
  return requests.most > 0 || requests.has_guards;
}

/* Gives two counts one factor. If they have different ones, nothing is known of their sizes. */
static void share_factor(HsRequests *one, HsRequests *other) {
  if (one->most == 0)
    one->factor = other->factor;
  else if (other->most == 0)
    other->factor = one->factor;
  if (one->factor == other->factor)
    return;
  one->least = other->least = 0;
  one->most = other->most = HS_UNBOUNDED;
  one->factor = other->factor = NULL;
}

static HsRequests added(HsRequests first, HsRequests second) {
  share_factor(&first, &second);
  return (HsRequests){sum(first.least, second.least),
                      sum(first.most, second.most),
                      first.may_finish || second.may_finish,
                      first.must_finish || second.must_finish,
                      first.goes_on || second.goes_on || (first.may_finish && asks(second)),
                      first.has_guards || second.has_guards,
                      first.factor,
                      first.drains || second.drains,
                      first.may_end || second.may_end};
}

static HsRequests in_sequence(HsRequests first, HsRequests second) {
  if (first.may_end) {
    second.least = 0;
    second.must_finish = second.drains = FALSE;
  }
  return added(first, second);
}

HsRequests hs_requests_together(HsRequests one, HsRequests other) {
  HsRequests both = added(one, other);
  both.goes_on |= other.may_finish && asks(one);
  return both;
}

HsRequests hs_requests_either(HsRequests one, HsRequests other) {
  share_factor(&one, &other);
  return (HsRequests){MIN(one.least, other.least),
                      MAX(one.most, other.most),
                      one.may_finish || other.may_finish,
                      one.must_finish && other.must_finish,
                      one.goes_on || other.goes_on,
                      one.has_guards || other.has_guards,
                      one.factor,
                      one.drains && other.drains,
                      one.may_end || other.may_end};
}

/* A `when` that comes a second time to guards whose providers have ended cuts its process short.
 * So the guards of one that may be entered again count like any other request. */
static HsRequests reentered(HsRequests requests) {
  requests.most = requests.has_guards ? HS_UNBOUNDED : requests.most;
  requests.has_guards = FALSE;
  return requests;
}

/* `times` is HS_UNBOUNDED if it is not known, and then may be 0. */
static HsRequests repeated(HsRequests once, guint64 times) {
  if (times <= 1)
    return times == 1 ? once : (HsRequests){0};
  once.goes_on |= once.may_finish && asks(once);
  once.must_finish &= times != HS_UNBOUNDED;
  once.drains &= times != HS_UNBOUNDED;
  once.least = times == HS_UNBOUNDED ? 0 : product(once.least, once.may_end ? 1 : times);
  once.most = product(once.most, times);
  return once;
}

static gboolean evaluate(const Counter *counter, const HsTerm *term, HsWhole *value) {
  return hs_term_whole(term, (const HsKnown *)counter->known->data, counter->known->len, value);
}

static guint64 size_of(const Counter *counter, const HsRange *syntax) {
  const HsCheckedRange *range = syntax->checked;
  HsWhole count = 0, from = 0, to = 0;
  if (evaluate(counter, range->count, &count))
    return (guint64)CLAMP(count, 0, (HsWhole)HS_UNBOUNDED);
  if (evaluate(counter, range->from, &from) && evaluate(counter, range->to, &to))
    return (guint64)CLAMP(to - from + 1, 0, (HsWhole)HS_UNBOUNDED);
  return HS_UNBOUNDED;
}

/* The outermost received value that the term is sure to equal, or NULL. */
static const HsSymbol *origin_of(const Counter *counter, const HsTerm *term) {
  term = term ? hs_term_unconverted(term) : NULL;
  if (!term || term->kind != HS_TERM_VARIABLE || term->symbol->kind != HS_SYMBOL_RECEIVED)
    return NULL;
  return g_hash_table_contains(counter->origins, term->symbol)
             ? g_hash_table_lookup(counter->origins, term->symbol)
             : term->symbol;
}

static HsRequests replicated(const Counter *counter, HsRequests once, const HsRange *syntax) {
  const HsCheckedRange *range = syntax->checked;
  guint64 size = size_of(counter, syntax);
  HsRequests all = repeated(once, size);
  HsWhole from = 0;
  gboolean starts_at_one = evaluate(counter, range->from, &from) && from == 1;
  const HsSymbol *factor = origin_of(counter, range->count    ? range->count
                                              : starts_at_one ? range->to
                                                              : NULL);
  if (size == HS_UNBOUNDED && factor && !once.factor && !once.may_end) {
    all.least = once.least;
    all.most = once.most;
    all.factor = factor;
  }
  return all;
}

/* Records what a reference or a composition gives to each of its received values. */
static void bind_arguments(Counter *counter, const HsProcess *process) {
  const HsSymbol *callee = process->kind == HS_PROCESS_REFERENCE ? process->checked->symbol : NULL;
  HsList parameters = callee ? callee->parameters
                      : process->kind == HS_PROCESS_COMPOSITION
                          ? process->composition->checked->parameters
                          : (HsList){0};
  HsList arguments = process->checked->arguments;
  for (guint i = 0; i < MIN(parameters.length, arguments.length); i++) {
    HsKnown known = {parameters.items[i], 0};
    g_hash_table_insert(counter->origins, parameters.items[i],
                        (gpointer)origin_of(counter, arguments.items[i]));
    if (known.symbol->kind == HS_SYMBOL_RECEIVED &&
        evaluate(counter, arguments.items[i], &known.value))
      g_array_append_val(counter->known, known);
  }
}

static HsRequests count_process(Counter *counter, GHashTable *marks, const HsProcess *process);

static HsRequests count_communication(const Counter *counter, GHashTable *marks,
                                      const HsProcess *communication) {
  const HsPort *port = communication->checked->port;
  if (counter->may_be_cut_short && port && port->role == HS_ROLE_PROVIDER)
    return (HsRequests){.may_end =
                            (hs_refine_comm_flags(counter->analysis->refinement, communication) &
                             (HS_COMM_FIRST | HS_COMM_FIRST_UNLESS_OPEN)) != 0};
  guint flags = port && port->role == counter->role ? port_marks(marks, port) : 0;
  HsCommFlags how = flags ? hs_refine_comm_flags(counter->analysis->refinement, communication) : 0;
  gboolean must = (how & HS_COMM_FIRST) != 0, may = must || (how & HS_COMM_FIRST_UNLESS_OPEN);
  gboolean is_final = (flags & HS_MARK_FINAL) != 0;
  return (HsRequests){must, may, may && is_final, .must_finish = must && is_final};
}

/* Joins to `*any` each branch of an `if`. */
static void count_branches(Counter *counter, GHashTable *marks, HsList clauses, HsRequests *any) {
  HS_FOREACH (HsClause, clause, clauses) {
    count_branches(counter, marks, clause->clauses, any);
    if (clause->clauses.length == 0)
      *any = hs_requests_either(*any, in_sequence(count_process(counter, marks, clause->guard),
                                                  count_process(counter, marks, clause->body)));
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

static HsRequests count_alternation(Counter *counter, GHashTable *marks, HsList clauses) {
  HsRequests all = {0};
  HS_FOREACH (HsClause, clause, clauses) {
    HsRequests guard = count_process(counter, marks, clause->guard);
    guard = (HsRequests){.may_finish = guard.may_finish, .has_guards = guard.most > 0};
    HsRequests response =
        in_sequence(guard, reentered(count_process(counter, marks, clause->body)));
    all = hs_requests_together(all, repeated(response, HS_UNBOUNDED));
    all = hs_requests_together(all, count_alternation(counter, marks, clause->clauses));
    all.drains |= guard.has_guards;
  }
  return all;
}

/* One pass through the clauses of a repetition. Sets `*may_leave` if there is a `while`. */
static HsRequests count_pass(Counter *counter, GHashTable *marks, HsList clauses,
                             gboolean *may_leave) {
  HsRequests all = {0};
  HS_FOREACH (HsClause, clause, clauses) {
    *may_leave |= clause->kind == HS_CLAUSE_WHILE;
    all = in_sequence(all, clause->kind == HS_CLAUSE_REPLICATION
                               ? replicated(counter,
                                            count_pass(counter, marks, clause->clauses, may_leave),
                                            clause->range)
                               : reentered(count_process(counter, marks, clause->body)));
  }
  return all;
}

static HsRequests count_repetition(Counter *counter, GHashTable *marks, HsList clauses) {
  gboolean is_counted = TRUE, may_leave = FALSE;
  HS_FOREACH (HsClause, clause, clauses)
    is_counted &= clause->kind == HS_CLAUSE_REPLICATION;
  HsRequests pass = count_pass(counter, marks, clauses, &may_leave);
  return is_counted ? hs_requests_either(pass, may_leave ? (HsRequests){0} : pass)
                    : repeated(pass, HS_UNBOUNDED);
}

static HsRequests count_call(Counter *counter, GHashTable *marks, const HsProcess *call) {
  const HsSymbol *callee = call->checked->symbol;
  /* A process that is defined in line can see the ports around it, and may call itself. */
  if (!callee || !callee->definition)
    return anything;
  HsList given = call->checked->ports;
  g_autoptr(GHashTable) inner = g_hash_table_new(NULL, NULL);
  guint all = 0;
  for (guint i = 0; i < MIN(given.length, callee->ports.length); i++) {
    guint flags = port_marks(marks, given.items[i]);
    hs_marks_add(inner, callee->ports.items[i], flags);
    all |= flags;
  }
  if (all == 0 || callee->recursive) {
    HsRequests unseen =
        all & HS_MARK_FINAL ? anything : (HsRequests){.most = all ? HS_UNBOUNDED : 0};
    unseen.may_end = counter->may_be_cut_short && hs_uses_provided_port(call);
    return unseen;
  }
  return count_process(counter, inner,
                       callee->composition ? callee->composition->body : callee->process);
}

static HsRequests count_part(Counter *counter, GHashTable *marks, const HsPart *part,
                             gboolean all_copies) {
  g_autoptr(GHashTable) inner = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsBinding, binding, part->bindings)
    if (binding->port->provider == (counter->role == HS_ROLE_PROVIDER))
      hs_marks_add(inner, binding->port->checked,
                   hs_marks_of(marks, binding->service) | hs_marks_of(marks, binding->after_chain));
  if (g_hash_table_size(inner) == 0)
    return (HsRequests){0};
  guint outer_known = counter->known->len;
  bind_arguments(counter, part->node);
  HsNetStage stage = part->process->stage;
  gboolean outer_cut_short = counter->may_be_cut_short;
  counter->may_be_cut_short =
      counter->role == HS_ROLE_CLIENT &&
      g_hash_table_contains(counter->analysis->refinement->cut_short, part->process);
  HsRequests requests = stage == HS_NET_IMPLEMENTED || stage == HS_NET_COMPOSED
                            ? count_process(counter, inner, part->process->process)
                            : anything;
  counter->may_be_cut_short = outer_cut_short;
  requests.may_end = FALSE;
  g_array_set_size(counter->known, outer_known);
  HS_FOREACH (HsPartRange, range, part->ranges)
    requests = all_copies ? replicated(counter, requests, range->node->range) : requests;
  return requests;
}

static HsRequests count_parallel(Counter *counter, GHashTable *marks, const HsProcess *parallel) {
  const HsNetwork *level = hs_design_network_of(counter->analysis->design, parallel);
  if (!level)
    return anything;
  g_autoptr(GHashTable) inner = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsNetPort, port, level->ports) {
    guint flags = port->provider == (counter->role == HS_ROLE_PROVIDER)
                      ? port_marks(marks, port->checked)
                      : 0;
    if (flags && port->provider)
      return anything;
    hs_marks_add(inner, port->service, flags);
  }
  HsRequests all = {0};
  HS_FOREACH (HsPart, part, level->parts)
    all = hs_requests_together(all, count_part(counter, inner, part, TRUE));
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
    HS_FOREACH (HsProcess, item, process->items)
      all = in_sequence(all, count_process(counter, marks, item));
    return all;
  case HS_PROCESS_PARALLEL:
    return count_parallel(counter, marks, process);
  case HS_PROCESS_IF:
    all = (HsRequests){.least = HS_UNBOUNDED, .must_finish = TRUE, .drains = TRUE};
    count_branches(counter, marks, process->items, &all);
    return all;
  case HS_PROCESS_WHEN:
    all = count_alternation(counter, marks, process->items);
    all.may_end = FALSE;
    all.drains = all.drains && !clauses_withdraw(process->items);
    return all.has_guards && !g_hash_table_add(counter->entered, (gpointer)process) ? reentered(all)
                                                                                    : all;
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
  if (!process->checked || counter->visits++ > MOST_VISITS || counter->depth > DEEPEST)
    return anything;
  guint outer_known = counter->known->len;
  const HsSymbol *symbol = process->checked->symbol;
  if (!symbol || !symbol->recursive)
    bind_arguments(counter, process);
  counter->depth++;
  HsRequests requests = count_kind(counter, marks, process);
  counter->depth--;
  g_array_set_size(counter->known, outer_known);
  return requests;
}

HsRequests hs_requests_of_part(const HsAnalysis *analysis, const HsPart *part, HsRole role,
                               GHashTable *marks, gboolean all_copies) {
  g_autoptr(GArray) known = g_array_new(FALSE, FALSE, sizeof(HsKnown));
  g_autoptr(GHashTable) origins = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) entered = g_hash_table_new(NULL, NULL);
  return count_part(
      &(Counter){analysis, role, .known = known, .origins = origins, .entered = entered}, marks,
      part, all_copies);
}

HsRequests hs_requests_of_response(const HsAnalysis *analysis, const HsClause *clause,
                                   GHashTable *marks, const HsProcess *command) {
  g_autoptr(GArray) known = g_array_new(FALSE, FALSE, sizeof(HsKnown));
  g_autoptr(GHashTable) origins = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) entered = g_hash_table_new(NULL, NULL);
  Counter counter = {analysis,       HS_ROLE_CLIENT,     command,
                     .known = known, .origins = origins, .entered = entered};
  return in_sequence(count_process(&counter, marks, clause->guard),
                     count_process(&counter, marks, clause->body));
}
