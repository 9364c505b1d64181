/* The strict flow, which adds to flow.c the providers that end early, and the paths of meanwhile.c.
 *
 * A provider *ends early* where it waits for a client and its services have closed. That unwinds
 * its callers too, as far as the component, or the `quiet` clause, that it runs in. What follows
 * that has only the objects that existed at each such point:
 *
 *     parallel
 *       taker s          sequence
 *       giver              receive s from Name      may end here, unless giver is sure to send
 *     send s to Out        ... */
#include "compiler-core/languages/honeysuckle/check/existence.h"
#include "compiler-core/languages/honeysuckle/check/strict-flow.h"
#include "verifier/checks.h"

enum {
  MOST_SURE_CLIENTS = 15, /* No more are counted. */
  DEEPEST_CALL = 500,     /* Beyond this, a callee is taken to lose all that it is lent. */
};

/* What a call of an item does, in terms of the item's own objects. */
typedef struct {
  State after; /* NULL while it is being worked out. */
  State ended; /* NULL if it cannot end early. */
  guint sure_clients;
  gboolean has_offered, has_seen_closure;
} Summary;

/* What all the strict flows of a program share. */
struct Survey {
  const HsEndings *endings;
  GHashTable *summaries;
  GHashTable *unmade_by; /* From an object, to a process that may end without it. */
  guint depth;
};

gpointer *hs_flow_strict_cache(const Flow *flow, gpointer *kept) {
  gpointer *own = g_hash_table_lookup(flow->strict->caches, kept);
  if (!own)
    g_hash_table_insert(flow->strict->caches, kept, own = HS_NEW(flow->checker->arena, gpointer));
  return own;
}

void hs_flow_suspect_absent(const Flow *flow, const HsSymbol *object, HsSpan span) {
  HsDiagnostics *sink = flow->checker->sink;
  const HsProcess *maker = g_hash_table_lookup(flow->strict->survey->unmade_by, object);
  if (!maker && object->is_absent_at_parallel) {
    hs_suspect(sink, span, "object.absent",
               _("%s may not exist here: create, receive or acquire it first, on every path"),
               object->name);
    return;
  }
  if (maker || !object->detail->lost.source) {
    HsDiagnostic *suspicion = hs_suspect(
        sink, span, "object.absent",
        _("%s may not exist here: a provider can end without it, once its clients have ended"),
        object->name);
    if (maker)
      hs_note(suspicion, maker->span, _("this can end early"));
    hs_note(suspicion, (HsSpan){0},
            _("make sure that it exists whenever the provider waits for a client"));
    return;
  }
  HsDiagnostic *suspicion = hs_suspect(
      sink, span, "object.absent",
      _("%s may not exist here: a response can be interrupted while it is away"), object->name);
  hs_note(suspicion, object->detail->lost, _("it goes here"));
  hs_note(suspicion, (HsSpan){0}, _("transfer a copy that only one response uses"));
}

/* ---- Ending early ---- */

static void may_end_with(const Flow *flow, const guint64 *state) {
  Provider *provider = &flow->strict->provider;
  if (!hs_check_is_on(HS_CHECK_UNMADE))
    return;
  if (provider->ended)
    meet(flow, provider->ended, state);
  else
    provider->ended = keep(flow, state);
}

static HsOffering offering_of(const Flow *flow, const HsProcess *process) {
  return flow->strict->survey->endings->offering(flow->checker->analysis, process);
}

/* A communication, or an `if`. An object that is transferred has gone before the wait. */
static void follow_offer(Flow *flow, const HsProcess *process) {
  Provider *provider = &flow->strict->provider;
  HsOffering offering = offering_of(flow, process);
  provider->has_offered |= offering != HS_OFFERS_NOTHING;
  if (offering != HS_OFFERS_NOTHING && provider->sure_clients > 0) {
    provider->sure_clients--;
  } else if (offering == HS_OFFERS_AND_WAITS) {
    const HsClause *sole = process->kind == HS_PROCESS_IF && process->items.length == 1
                               ? process->items.items[0]
                               : NULL;
    const HsProcess *first = sole && sole->guard ? sole->guard : process;
    g_autofree State waiting = copy_of(flow, flow->now);
    if (first->kind == HS_PROCESS_TRANSFER)
      set_existence(waiting, first->checked->symbol, FALSE);
    may_end_with(flow, waiting);
  }
  hs_flow_plainly(flow, process);
}

/* After a `when` or a `parallel` that provides services until they close. */
static void pass_closure(const Flow *flow, gboolean ends_early) {
  Provider *provider = &flow->strict->provider;
  if (ends_early || provider->has_seen_closure || flow->strict->loops > 0)
    may_end_with(flow, flow->now);
  provider->has_seen_closure = provider->has_offered = TRUE;
  provider->sure_clients = 0;
}

static gboolean has_count(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if (clause->kind == HS_CLAUSE_REPLICATION)
      return TRUE;
  return FALSE;
}

/* Follows what may run any number of times. If that offers anything, no client is left that is sure
 * to come. */
static void follow_many_times(Flow *flow, const HsProcess *process) {
  Provider *provider = &flow->strict->provider;
  Provider before = *provider;
  provider->sure_clients = 0;
  provider->has_offered = FALSE;
  flow->strict->loops++;
  hs_flow_plainly(flow, process);
  flow->strict->loops--;
  provider->sure_clients = provider->has_offered ? 0 : before.sure_clients;
  provider->has_offered |= before.has_offered;
}

/* The first turn is followed apart, since its client may be sure to come. */
static void follow_repetition(Flow *flow, const HsProcess *process) {
  g_autofree State after = new_full(flow);
  if (flow->strict->provider.sure_clients > 0 && !has_count(process->items))
    hs_flow_turn(flow, process->items, after);
  follow_many_times(flow, process);
  meet(flow, flow->now, after);
}

static void follow_alternation(Flow *flow, const HsProcess *when) {
  StrictFlow *strict = flow->strict;
  State ended = g_steal_pointer(&strict->provider.ended), kept_outside = strict->kept_outside;
  strict->kept_outside = strict->kept_by_copies;
  follow_many_times(flow, when);
  strict->kept_by_copies = strict->kept_outside;
  strict->kept_outside = kept_outside;
  if (strict->provider.ended)
    meet(flow, flow->now, strict->provider.ended);
  strict->provider.ended = ended;
  if (offering_of(flow, when) != HS_OFFERS_NOTHING)
    pass_closure(flow, FALSE);
}

/* Each component starts with what exists before the `parallel`, and changes only its own objects.
 */
static void follow_parallel(Flow *flow, const HsProcess *parallel) {
  StrictFlow *strict = flow->strict;
  Provider outer = strict->provider;
  guint loops = strict->loops;
  g_autofree State before = copy_of(flow, flow->now);
  g_autofree State after = copy_of(flow, flow->now);
  gboolean lacks_any = FALSE;
  strict->loops = 0;
  HS_FOREACH (HsProcess, component, parallel->items) {
    guint sure = component->checked->changes.length == 0
                     ? 0
                     : strict->survey->endings->sure_clients(flow->checker->analysis, parallel,
                                                             component, outer.sure_clients);
    strict->provider = (Provider){.sure_clients = MIN(sure, MOST_SURE_CLIENTS)};
    go_to(flow, before);
    hs_flow_strictly(flow, component);
    HS_FOREACH (HsSymbol, object, component->checked->changes) {
      gboolean unmade = strict->provider.ended && !exists_in(strict->provider.ended, object);
      if (unmade)
        g_hash_table_insert(strict->survey->unmade_by, object, component);
      set_existence(after, object, !unmade && exists(flow, object));
      lacks_any |= !exists_in(after, object);
    }
  }
  strict->provider = outer;
  strict->loops = loops;
  go_to(flow, after);
  if (offering_of(flow, parallel) != HS_OFFERS_NOTHING)
    pass_closure(flow, lacks_any);
}

/* ---- Calls ---- */

static void follow_item(Flow *flow, const HsSymbol *item, StrictFlow *strict) {
  g_autoptr(GHashTable) caches = strict->caches = g_hash_table_new(NULL, NULL);
  flow->words = item->detail->objects.length / 64 + 1;
  flow->strict = strict;
  strict->objects = item->detail->objects;
  g_autofree State full = new_full(flow);
  flow->now = keep(flow, full);
  hs_flow_strictly(flow, item->process);
}

static gboolean provides(const HsSymbol *callee) {
  HS_FOREACH (HsPort, port, callee->ports)
    if (port->role == HS_ROLE_PROVIDER)
      return TRUE;
  return FALSE;
}

/* NULL for a recursive call, and for one that is too deep. */
static const Summary *summary_of(const Flow *caller, const HsSymbol *callee) {
  Survey *survey = caller->strict->survey;
  const Provider *outer = &caller->strict->provider;
  Provider provider = {0};
  if (provides(callee))
    provider = (Provider){.sure_clients = outer->sure_clients,
                          .has_seen_closure = outer->has_seen_closure || caller->strict->loops > 0};
  gpointer key =
      GSIZE_TO_POINTER(((gsize)callee->id * (MOST_SURE_CLIENTS + 1) + provider.sure_clients) * 2 +
                       provider.has_seen_closure);
  Summary *summary = g_hash_table_lookup(survey->summaries, key);
  if (summary || !callee->definition || survey->depth == DEEPEST_CALL)
    return summary && summary->after ? summary : NULL;
  g_hash_table_insert(survey->summaries, key, summary = HS_NEW(caller->checker->arena, Summary));
  StrictFlow strict = {survey, .provider = provider, .loops = callee->recursive != FALSE};
  Flow flow = {caller->checker, .silent = TRUE};
  survey->depth++;
  follow_item(&flow, callee, &strict);
  survey->depth--;
  *summary = (Summary){flow.now, strict.provider.ended, strict.provider.sure_clients,
                       strict.provider.has_offered, strict.provider.has_seen_closure};
  return summary;
}

/* Sets each lent object in `state` as its parameter is in `inner`, which is NULL if none need
 * exist. A returned object that existed `before` the call goes on existing until it is replaced. */
static void give_back(const Flow *flow, const HsProcess *call, const guint64 *before,
                      const guint64 *inner, State state) {
  for (guint i = 0; i < call->checked->arguments.length; i++) {
    const HsSymbol *parameter = parameters_of(call).items[i];
    const HsSymbol *object = hs_term_variable(call->checked->arguments.items[i]);
    if (!hs_is_object(parameter))
      continue;
    set_existence(state, object,
                  (inner && exists_in(inner, parameter)) ||
                      (exists_in(before, object) && !parameter->detail->lost.source));
    gpointer maker = g_hash_table_lookup(flow->strict->survey->unmade_by, parameter);
    if (maker && !exists_in(state, object))
      g_hash_table_insert(flow->strict->survey->unmade_by, (gpointer)object, maker);
  }
}

static gboolean has_loans(const HsSymbol *callee) {
  HS_FOREACH (HsSymbol, parameter, callee->parameters)
    if (hs_is_object(parameter))
      return TRUE;
  return FALSE;
}

static gboolean is_implemented(const HsSymbol *callee) {
  return callee && !callee->faulty &&
         (callee->composition ? callee->composition->body : callee->process);
}

static void follow_reference(Flow *flow, const HsProcess *call) {
  const HsSymbol *callee = call->checked->symbol;
  Provider *provider = &flow->strict->provider;
  g_autofree State before = copy_of(flow, flow->now);
  hs_flow_plainly(flow, call);
  if (!is_implemented(callee) || !(provides(callee) || has_loans(callee)))
    return;
  const Summary *summary = summary_of(flow, callee);
  if (summary || !(callee->recursive || !callee->definition))
    give_back(flow, call, before, summary ? summary->after : NULL, flow->now);
  if (!provides(callee))
    return;
  if (!summary || summary->ended) {
    g_autofree State ended = copy_of(flow, before);
    give_back(flow, call, before, summary ? summary->ended : NULL, ended);
    may_end_with(flow, ended);
  }
  provider->sure_clients = summary ? summary->sure_clients : 0;
  provider->has_offered |= !summary || summary->has_offered;
  provider->has_seen_closure |= summary && summary->has_seen_closure;
}

/* An object that a `parallel` in line returns is not yet made when its components start. */
static void check_outer_uses(const Flow *flow, const HsProcess *process) {
  HS_FOREACH (HsSymbol, parameter, process->composition->checked->parameters) {
    const HsSymbolDetail *detail = parameter->detail;
    if (detail->outer_use.source && parameter->kind == HS_SYMBOL_RETURNED && !flow->silent &&
        !exists(flow, detail->outer) && hs_check_is_on(HS_CHECK_EXISTENCE))
      hs_suspect(flow->checker->sink, detail->outer_use, "object.absent",
                 _("%s may not exist here: create, receive or acquire it first, on every path"),
                 detail->outer->name);
  }
}

/* A composition, or a recursion. Its parameters are objects of the same item. */
static void follow_in_line(Flow *flow, const HsProcess *process) {
  StrictFlow *strict = flow->strict;
  g_autofree State before = copy_of(flow, flow->now);
  State outer = g_steal_pointer(&strict->provider.ended);
  check_outer_uses(flow, process);
  (process->kind == HS_PROCESS_RECURSION ? follow_many_times : hs_flow_plainly)(flow, process);
  if (process->composition->body)
    give_back(flow, process, before, flow->now, flow->now);
  State inner = strict->provider.ended;
  strict->provider.ended = outer;
  if (!inner)
    return;
  give_back(flow, process, before, inner, inner);
  may_end_with(flow, inner);
}

void hs_flow_strictly(Flow *flow, const HsProcess *process) {
  hs_flow_before_process(flow, process);
  if (process->composition)
    follow_in_line(flow, process);
  else if (process->kind == HS_PROCESS_REFERENCE)
    follow_reference(flow, process);
  else if (process->kind == HS_PROCESS_PARALLEL)
    follow_parallel(flow, process);
  else if (process->kind == HS_PROCESS_WHEN)
    follow_alternation(flow, process);
  else if (process->kind == HS_PROCESS_REPEAT)
    follow_repetition(flow, process);
  else
    follow_offer(flow, process);
  hs_flow_after_process(flow, process);
}

/* ---- The whole program ---- */

void hs_check_existence(HsAnalysis *analysis, const HsEndings *endings) {
  HsChecker *checker = analysis->program->checker;
  hs_find_losing_loans(checker);
  g_autoptr(GHashTable) summaries = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) unmade_by = g_hash_table_new(NULL, NULL);
  Survey survey = {endings, summaries, unmade_by, 0};
  HS_FOREACH (HsSymbol, item, analysis->program->processes)
    if (item->detail->needs_strict_flow && is_implemented(item))
      follow_item(&(Flow){.checker = checker}, item, &(StrictFlow){.survey = &survey});
}
