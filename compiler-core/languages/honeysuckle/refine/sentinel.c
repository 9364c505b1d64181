/* Requests that are told apart by their message: see sentinel.h. */
#include "compiler-core/languages/honeysuckle/refine/sentinel.h"
#include "compiler-core/languages/honeysuckle/refine/endings.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/values.h"

/* Each sentinel that is tried costs a walk. */
enum { MOST_SENTINELS = 24, DEEPEST = 200 };

/* ---- Tests of a message ---- */

static gboolean is_literal(const HsTerm *term) {
  return term->kind == HS_TERM_CONSTANT || term->kind == HS_TERM_STRING ||
         (term->kind == HS_TERM_CONSTRUCT && term->count == 0);
}

/* The operand through which a term depends on a message, if the term cannot fault and depends on
 * nothing else. Otherwise -1. */
static int open_operand(const HsTerm *term) {
  if (term->kind == HS_TERM_LENGTH || term->kind == HS_TERM_IS_VARIANT ||
      (term->kind == HS_TERM_CONVERT && hs_conversion_is_identity(term)))
    return 0;
  if (term->kind != HS_TERM_OPERATION || term->op < HS_OP_EQUAL || term->op > HS_OP_AT_LEAST)
    return -1;
  return is_literal(term->operands[1]) ? 0 : is_literal(term->operands[0]) ? 1 : -1;
}

/* The variable of a term that can serve as a sentinel's test; or NULL. */
static const HsTerm *subject_of(const HsTerm *test) {
  while (open_operand(test) >= 0)
    test = test->operands[open_operand(test)];
  return test->kind == HS_TERM_VARIABLE ? test : NULL;
}

/* A copy of the test that has `message` in place of its variable. */
static HsTerm *applied(HsArena *arena, const HsTerm *test, const HsTerm *message) {
  int open = open_operand(test);
  if (open < 0)
    return (HsTerm *)message;
  HsTerm *copy = hs_arena_copy(arena, test, sizeof *test);
  copy->operands = hs_arena_copy(arena, test->operands, test->count * sizeof(HsTerm *));
  copy->operands[open] = applied(arena, test->operands[open], message);
  return copy;
}

/* Whether a variable of the class holds such a message unchanged. */
static gboolean holds(const HsClass *class, const HsClass *message) {
  return message && (class->root == message->root ||
                     (message->kind == HS_CLASS_NATURAL && class->kind == HS_CLASS_INTEGER));
}

/* ---- Which to try ---- */

typedef struct {
  const HsWalker *provider;
  GHashTable *callees;
  GPtrArray *tests;    /* HsTerm */
  GPtrArray *requests; /* HsProcess: communications that may start a provided service. */
} Survey;

static void survey_term(Survey *survey, const HsTerm *term) {
  if (!term)
    return;
  if (term->class && term->class->root == survey->provider->analysis->program->boolean &&
      subject_of(term)) {
    if (!g_ptr_array_find_with_equal_func(survey->tests, term, (GEqualFunc)hs_term_equal, NULL))
      g_ptr_array_add(survey->tests, (gpointer)term);
    return;
  }
  for (guint i = 0; i < term->count; i++)
    survey_term(survey, term->operands[i]);
}

static void survey_process(Survey *survey, const HsProcess *process, guint depth);

static void survey_clauses(Survey *survey, HsList clauses, guint depth) {
  HS_FOREACH (HsClause, clause, clauses) {
    survey_term(survey, clause->checked ? clause->checked->test : NULL);
    survey_process(survey, clause->guard, depth);
    survey_process(survey, clause->body, depth);
    survey_clauses(survey, clause->clauses, depth);
  }
}

static void survey_process(Survey *survey, const HsProcess *process, guint depth) {
  if (!process || !process->checked || depth++ == DEEPEST)
    return;
  const HsCheckedProcess *checked = process->checked;
  if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT)
    survey_clauses(survey, process->items, depth);
  else if (process->kind == HS_PROCESS_SEQUENCE)
    HS_FOREACH (HsProcess, item, process->items)
      survey_process(survey, item, depth);
  else if (process->composition)
    survey_process(survey, process->composition->body, depth);
  else if (process->kind == HS_PROCESS_ASSIGN || process->kind == HS_PROCESS_CREATE)
    survey_term(survey, checked->value);
  else if (process->kind == HS_PROCESS_REFERENCE && checked->ports.length > 0 &&
           g_hash_table_add(survey->callees, checked->symbol))
    survey_process(survey, checked->symbol->process, depth);
  else if (hs_offering_of(survey->provider->analysis, process) &&
           process->kind != HS_PROCESS_PARALLEL)
    g_ptr_array_add(survey->requests, (gpointer)process);
}

static void add_sentinel(GArray *sentinels, HsSentinel sentinel) {
  for (guint i = 0; i < sentinels->len; i++) {
    const HsSentinel *known = &g_array_index(sentinels, HsSentinel, i);
    if (known->port == sentinel.port && known->kind == sentinel.kind &&
        known->message == sentinel.message && known->test == sentinel.test &&
        known->truth == sentinel.truth)
      return;
  }
  if (sentinels->len < MOST_SENTINELS)
    g_array_append_val(sentinels, sentinel);
}

static void add_sentinels(GArray *sentinels, const Survey *survey, const HsPort *port,
                          const HsProcess *request) {
  HsSentinel any = {survey->provider, port, request->kind, request->checked->message, NULL, TRUE};
  add_sentinel(sentinels, any);
  for (guint i = 0; i < survey->tests->len && request->kind == HS_PROCESS_RECEIVE; i++) {
    const HsTerm *test = survey->tests->pdata[i];
    for (int truth = FALSE; truth <= TRUE && holds(subject_of(test)->class, any.message); truth++)
      add_sentinel(sentinels, (HsSentinel){any.provider, port, any.kind, any.message, test, truth});
  }
}

GArray *hs_possible_sentinels(const HsWalker *provider) {
  g_autoptr(GHashTable) callees = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) tests = g_ptr_array_new();
  g_autoptr(GPtrArray) requests = g_ptr_array_new();
  Survey survey = {provider, callees, tests, requests};
  survey_process(&survey, provider->level->process, 0);
  GArray *sentinels = g_array_new(FALSE, FALSE, sizeof(HsSentinel));
  HS_FOREACH (HsNetPort, port, provider->level->ports) {
    for (guint i = 0; i < requests->len && port->provider; i++) {
      const HsProcess *request = requests->pdata[i];
      if (request->checked->port->service == port->checked->service)
        add_sentinels(sentinels, &survey, port->checked, request);
    }
  }
  return sentinels;
}

/* ---- The walks ---- */

/* A term that has the value of the message just after the communication; or NULL. */
static const HsTerm *message_of(const HsProcess *communication, const HsClass *class) {
  const HsCheckedProcess *checked = communication->checked;
  if (communication->kind == HS_PROCESS_SEND)
    return checked->message == class ? checked->value : NULL;
  const HsTerm *target = communication->kind == HS_PROCESS_RECEIVE ? checked->target : NULL;
  return target && target->kind == HS_TERM_VARIABLE && holds(target->class, class) ? target : NULL;
}

/* Leaves in `*states` those in which the request may be no sentinel, and returns those in which it
 * may be one. */
static HsStates *split_sentinels(HsWalker *walker, HsStates **states, const HsSlot *slot,
                                 const HsProcess *communication, const HsProcess *step) {
  const HsSentinel *sentinel = walker->strategy.sentinel->sentinel;
  if (slot->port->service != sentinel->port->service)
    return hs_states_copy(*states);
  if (step->kind != sentinel->kind || step->checked->message != sentinel->message)
    return hs_states_new();
  const HsTerm *message = message_of(communication, sentinel->message);
  if (sentinel->test && !message)
    return hs_states_copy(*states);
  HsStates *passing = *states;
  HsStates *failing =
      sentinel->test
          ? hs_states_split(walker, &passing, applied(walker->arena, sentinel->test, message), NULL)
          : hs_states_new();
  *states = sentinel->truth ? failing : passing;
  return sentinel->truth ? passing : failing;
}

static HsStates *answer_request(HsWalker *walker, HsStates *states, HsSlot *slot,
                                const HsProcess *communication, const HsProcess *step) {
  const HsSentinel *sentinel = walker->strategy.sentinel->sentinel;
  if (slot->port != sentinel->port)
    return states;
  HsStates *last = split_sentinels(walker, &states, slot, communication, step);
  HsRegion *region = hs_region_for(walker, HS_REGION_RESPONSE, sentinel);
  region->slot = slot;
  region->answers_sentinel = TRUE;
  for (guint i = 0; i < last->len; i++)
    ((HsState *)last->pdata[i])->region = region;
  hs_states_merge(walker, states, last);
  return states;
}

/* The walk does not interleave the clauses of a `when`, so any request may follow one in there. */
static HsStates *make_request(HsWalker *walker, HsStates *states, const HsSlot *slot,
                              const HsProcess *communication, const HsProcess *step) {
  HsSentinelWalk *walk = walker->strategy.sentinel;
  guint flags = hs_marks_of(walk->marks, slot->port);
  for (guint i = 0; i < states->len && flags; i++)
    walk->goes_on |= ((const HsState *)states->pdata[i])->made_final_request;
  if (!(flags & (HS_MARK_FINAL | HS_MARK_SENTINEL)))
    return states;
  HsStates *last = states;
  if (flags & HS_MARK_FINAL)
    states = hs_states_new();
  else
    last = split_sentinels(walker, &states, slot, communication, step);
  for (guint i = 0; i < last->len; i++)
    ((HsState *)last->pdata[i])->made_final_request = TRUE;
  walk->may_finish |= last->len > 0;
  walk->goes_on |= last->len > 0 && walker->scope.alternation;
  hs_states_merge(walker, states, last);
  return states;
}

HsStates *hs_sentinel_request(HsWalker *walker, HsStates *states, HsSlot *slot,
                              const HsProcess *communication, const HsProcess *step) {
  return walker->strategy.sentinel->marks
             ? make_request(walker, states, slot, communication, step)
             : answer_request(walker, states, slot, communication, step);
}

void hs_find_sentinels_sent(const HsSentinel *sentinel, const HsNetwork *client, GHashTable *marks,
                            HsRequests *requests) {
  HsAnalysis *analysis = sentinel->provider->analysis;
  g_autoptr(HsArena) arena = hs_arena_new();
  HsSentinelWalk walk = {sentinel, marks, FALSE, FALSE};
  const HsWalker *walker = hs_walk_with_values(analysis, arena, client, &walk);
  if (!walker)
    return;
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    if (slot->inner_ports.length > 0 && hs_marks_of(marks, slot->port))
      return;
  requests->may_finish = walk.may_finish;
  requests->goes_on = walk.goes_on;
  requests->must_finish = walk.may_finish && !walker->found.ends_before_final_request &&
                          !g_hash_table_contains(analysis->refinement->cut_short, client);
}
