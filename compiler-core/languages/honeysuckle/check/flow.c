/* Which objects are sure to exist, at each point of an item.
 *
 * A state is a set of objects; a point that cannot be reached has them all. What a loop loses is
 * found by one silent pass, which starts with everything, and is kept on its node.
 * existence.c follows some items again, strictly, by way of the same functions. */
#include "compiler-core/languages/honeysuckle/check/flow.h"
#include "compiler-core/languages/honeysuckle/check/flow-state.h"
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "verifier/checks.h"

static void refuse_absent(const Flow *flow, const HsSymbol *object, HsSpan span) {
  HsDiagnostics *sink = flow->checker->sink;
  if (object->detail->lost.source)
    hs_note(hs_error(sink, span, "object.absent",
                     _("%s may no longer exist here: it is transferred or destroyed"),
                     object->name),
            object->detail->lost, _("it goes here"));
  else if (flow->checker->at.in_service)
    hs_error(sink, span, "object.absent", _("%s may not have been communicated yet"), object->name);
  else
    hs_error(sink, span, "object.absent",
             _("%s may not exist here: create, receive or acquire it first, on every path"),
             object->name);
}

static void note_write(const Flow *flow, const HsSymbol *object, HsEffect effect, HsSpan span) {
  HsSymbolDetail *detail = object->detail;
  HsProcessKind kind = flow->command ? flow->command->kind : HS_PROCESS_ERROR;
  gboolean assigns = (kind == HS_PROCESS_ASSIGN || kind == HS_PROCESS_CREATE) &&
                     (effect == HS_EFFECT_ASSIGN || effect == HS_EFFECT_MAKE);
  if (assigns && detail->unread_in == flow->stretch)
    hs_note(hs_warning(flow->checker->sink, span, "object.unread",
                       _("%s is assigned again before anything can have read it"), object->name),
            detail->written, _("this value is lost"));
  detail->unread_in = assigns ? flow->stretch : 0;
  if (effect == HS_EFFECT_READ)
    return;
  detail->written = span;
  detail->changes++;
  detail->created = assigns;
}

static void take_effect(HsSymbol *object, HsEffect effect, HsSpan span, gpointer data) {
  Flow *flow = data;
  if (!hs_symbol_is(object, HS_OBJECTS))
    return;
  if (!flow->silent && effect != HS_EFFECT_MAKE && !exists(flow, object) &&
      hs_check_is_on(HS_CHECK_EXISTENCE))
    (flow->strict ? hs_flow_suspect_absent : refuse_absent)(flow, object, span);
  if (!flow->silent && !flow->strict)
    note_write(flow, object, effect, span);
  if (effect == HS_EFFECT_LOSE)
    object->detail->lost = span;
  if (effect != HS_EFFECT_READ || !flow->silent)
    set_existence(flow->now, object, effect != HS_EFFECT_LOSE);
}

static void follow(Flow *flow, const HsProcess *process) {
  if (process && process->checked)
    (flow->strict ? hs_flow_strictly : hs_flow_plainly)(flow, process);
}

static void follow_guard(Flow *flow, const HsClause *clause) {
  flow->command = NULL;
  flow->stretch++;
  hs_guard_effects(clause, take_effect, flow);
}

static void follow_choices(Flow *flow, HsList clauses, State after) {
  g_autofree State before = copy_of(flow, flow->now);
  HS_FOREACH (HsClause, clause, clauses) {
    go_to(flow, before);
    follow_guard(flow, clause);
    follow_choices(flow, clause->clauses, after);
    if (!clause->body)
      continue;
    follow(flow, clause->body);
    meet(flow, after, flow->now);
  }
}

const guint64 *hs_flow_survivors(const Flow *flow, gpointer *kept, TurnFunc *turn, HsList clauses) {
  kept = flow->strict ? hs_flow_strict_cache(flow, kept) : kept;
  if (!*kept) {
    g_autofree State now = new_full(flow);
    g_autofree State after = new_full(flow);
    turn(&(Flow){flow->checker, flow->words, now, .silent = TRUE, .strict = flow->strict}, clauses,
         after);
    *kept = hs_arena_copy(flow->checker->arena, now, flow->words * sizeof *now);
  }
  return *kept;
}

/* Takes from the present state whatever a turn of the loop can lose. */
static void enter_loop(Flow *flow, gpointer *kept, TurnFunc *turn, HsList clauses) {
  meet(flow, flow->now, hs_flow_survivors(flow, kept, turn, clauses));
}

void hs_flow_turn(Flow *flow, HsList clauses, State after) {
  HS_FOREACH (HsClause, clause, clauses) {
    follow_guard(flow, clause);
    const HsTerm *test = clause->checked->test;
    if (test && !(test->kind == HS_TERM_CONSTANT && test->whole))
      meet(flow, after, flow->now);
    follow(flow, clause->body);
    if (clause->kind != HS_CLAUSE_REPLICATION)
      continue;
    const HsCheckedRange *range = clause->range->checked;
    enter_loop(flow, &clause->checked->flow, hs_flow_turn, clause->clauses);
    g_autofree State skipped = copy_of(flow, flow->now);
    hs_flow_turn(flow, clause->clauses, after);
    if (!range->is_static || range->count->whole == 0)
      meet(flow, flow->now, skipped);
  }
}

static void follow_repetition(Flow *flow, const HsProcess *process, State after) {
  gboolean is_counted = TRUE;
  HS_FOREACH (HsClause, clause, process->items)
    is_counted &= clause->kind == HS_CLAUSE_REPLICATION;
  if (!is_counted)
    enter_loop(flow, &process->checked->flow, hs_flow_turn, process->items);
  hs_flow_turn(flow, process->items, after);
  if (is_counted)
    meet(flow, after, flow->now);
}

void hs_flow_responses(Flow *flow, HsList clauses, State after) {
  follow_choices(flow, clauses, after);
  go_to(flow, after);
}

static void lose(HsSymbol *object, HsEffect effect, HsSpan span, gpointer state) {
  if (effect == HS_EFFECT_LOSE) {
    set_existence(state, object, FALSE);
    object->detail->lost = span;
  }
}

static void lose_if_lent(HsSymbol *object, HsEffect effect, HsSpan span, gpointer state) {
  if (effect == HS_EFFECT_UPDATE || effect == HS_EFFECT_MAKE)
    HS_FOREACH (HsTerm, argument, object->detail->losing_loans)
      if (argument->span.start == span.start)
        set_existence(state, object, FALSE);
}

void hs_flow_lose(const Flow *flow, const HsClause *clause, State state) {
  hs_clause_effects(clause, lose, state);
  if (flow->strict && hs_check_is_on(HS_CHECK_ABSENT_MEANWHILE))
    hs_clause_effects(clause, lose_if_lent, state);
}

static gboolean is_watchful(const Flow *flow, HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses) {
    const HsPort *port = clause->guard ? clause->guard->checked->port : NULL;
    if (port && port->service && (port->service->device_traits & RT_DEVICE_TAKES_FAULTS))
      return TRUE;
    if (flow->strict && is_watchful(flow, clause->clauses))
      return TRUE;
  }
  return FALSE;
}

/* A clause can find a lower one, or another copy of itself, half-way through its response; and a
 * fault can leave one so. */
static void follow_alternation(Flow *flow, const HsProcess *when, State after) {
  enter_loop(flow, &when->checked->flow, hs_flow_responses, when->items);
  g_autofree State lower = new_full(flow);
  for (guint i = when->items.length; i-- > 0 && is_watchful(flow, when->items);)
    hs_flow_lose(flow, when->items.items[i], flow->now);
  g_autofree State before = copy_of(flow, flow->now);
  meet(flow, after, before);
  gboolean was_in_when = flow->in_when, was_watched = flow->is_watched;
  flow->in_when = TRUE;
  flow->is_watched |= is_watchful(flow, when->items);
  for (guint i = when->items.length; i-- > 0;) {
    const HsClause *clause = when->items.items[i];
    if (clause->kind == HS_CLAUSE_REPLICATION)
      hs_flow_lose(flow, clause, lower);
    go_to(flow, before);
    meet(flow, flow->now, lower);
    if (flow->strict)
      hs_flow_start_clause(flow, when, i);
    g_autofree State unused = new_full(flow);
    follow_choices(flow, (HsList){&when->items.items[i], 1}, unused);
    hs_flow_lose(flow, clause, lower);
  }
  flow->in_when = was_in_when;
  flow->is_watched = was_watched;
}

static void judge_object(const Flow *flow, const HsSymbol *object) {
  HsDiagnostics *sink = flow->checker->sink;
  const HsSymbolDetail *detail = object->detail;
  if (detail->created_within.source && !detail->lost.source)
    hs_note(hs_error(sink, detail->created_within, "object.conditional",
                     _("%s cannot be created inside “if”, “repeat” or “when”"), object->name),
            (HsSpan){0},
            _("create it beforehand and assign it here, or name it in a composition of its own"));
  else if (object->kind == HS_SYMBOL_BORROWED && detail->changes == 0)
    hs_error(sink, object->span, "object.borrowed",
             _("%s is borrowed, but never assigned; list it under “received”"), object->name);
  else if (object->kind == HS_SYMBOL_RETURNED && (detail->changes == 0 || !exists(flow, object)))
    hs_error(sink, object->span, "object.returned",
             _("%s is returned, so it must exist whenever this process ends"), object->name);
  else if (object->kind == HS_SYMBOL_BORROWED && !exists(flow, object))
    hs_note(hs_error(sink, object->span, "object.loan",
                     _("%s is borrowed, so it must still exist when this process ends"),
                     object->name),
            detail->lost, _("it goes here"));
  else if (object->kind == HS_SYMBOL_OBJECT && detail->changes == 1 && detail->created)
    hs_warning(sink, object->span, "object.once",
               _("%s is assigned only once; it could be a value, under “define”"), object->name);
}

static void follow_composition(Flow *flow, const HsComposition *composition) {
  const HsScope *scope = composition->checked->scope;
  HS_FOREACH (HsSymbol, symbol, scope->symbols)
    if (hs_symbol_is(symbol, HS_OBJECTS))
      set_existence(flow->now, symbol, symbol->kind == HS_SYMBOL_BORROWED);
  follow(flow, composition->body);
  HS_FOREACH (HsSymbol, symbol, scope->symbols)
    if (hs_symbol_is(symbol, HS_OBJECTS) && composition->body && !flow->silent && !flow->strict)
      judge_object(flow, symbol);
}

static void follow_construction(Flow *flow, const HsProcess *process) {
  g_autofree State after = new_full(flow);
  if (process->kind == HS_PROCESS_IF)
    follow_choices(flow, process->items, after);
  else if (process->kind == HS_PROCESS_REPEAT)
    follow_repetition(flow, process, after);
  else
    follow_alternation(flow, process, after);
  go_to(flow, after);
}

/* The components are followed in turn, so after one that has no end every object seems to exist.
 * The strict flow judges those; this marks them, for its message and for a check at run time. */
static void follow_components(Flow *flow, const HsProcess *parallel) {
  g_autofree State before = copy_of(flow, flow->now);
  HS_FOREACH (HsProcess, component, parallel->items) {
    if (component->checked && !flow->silent && !flow->strict)
      HS_FOREACH (HsSymbol, object, component->checked->captures)
        if (hs_is_object(object) && exists(flow, object) && !exists_in(before, object))
          object->is_absent_at_parallel = TRUE;
    follow(flow, component);
  }
}

/* Notes what existence.c needs: the loans, and the items that it has to follow. */
static void note_for_strict_flow(const Flow *flow, const HsProcess *process) {
  HsChecker *checker = flow->checker;
  HsList parameters = process->composition ? process->composition->checked->parameters
                      : process->kind == HS_PROCESS_REFERENCE && process->checked->symbol
                          ? process->checked->symbol->parameters
                          : (HsList){0};
  /* Borrowed and returned parameters come last. */
  gboolean lends = process->checked->arguments.length > 0 && parameters.length > 0 &&
                   hs_is_object(parameters.items[parameters.length - 1]);
  checker->at.item->detail->needs_strict_flow |=
      lends || process->kind == HS_PROCESS_WHEN || process->kind == HS_PROCESS_PARALLEL;
  if (lends)
    hs_list_append(checker->arena, &checker->calls, (gpointer)process);
}

/* Whether other code can read an object before this line is complete: another clause, or what
 * follows an abandoned response or a provider that has ended here. */
static gboolean breaks_stretch(const Flow *flow, const HsProcess *process) {
  const HsPort *port = process->checked->port;
  gboolean provides = port && port->role == HS_ROLE_PROVIDER;
  HS_FOREACH (HsPort, lent, process->checked->ports)
    provides |= lent && lent->role == HS_ROLE_PROVIDER;
  if (provides || !flow->in_when)
    return provides;
  return port || process->composition || process->kind == HS_PROCESS_WAIT ||
         process->kind == HS_PROCESS_REFERENCE || process->kind == HS_PROCESS_PARALLEL ||
         hs_line_gives_way(process) || (flow->is_watched && hs_line_can_fault(process));
}

void hs_flow_plainly(Flow *flow, const HsProcess *process) {
  if (!flow->silent && !flow->strict && breaks_stretch(flow, process))
    flow->stretch++;
  if (!flow->silent && !flow->strict)
    note_for_strict_flow(flow, process);
  flow->command = process;
  hs_own_effects(process, take_effect, flow);
  if (process->composition)
    follow_composition(flow, process->composition);
  else if (process->kind == HS_PROCESS_STOP)
    fill(flow, flow->now);
  else if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT)
    follow_construction(flow, process);
  else if (process->kind == HS_PROCESS_PARALLEL)
    follow_components(flow, process);
  else if (process->kind >= HS_PROCESS_SEQUENCE && process->kind <= HS_PROCESS_REPLICATION)
    HS_FOREACH (HsProcess, item, process->items)
      follow(flow, item);
}

void hs_check_flow(HsChecker *checker, const HsSymbol *item) {
  Flow flow = {checker, item->detail->objects.length / 64 + 1, .stretch = 1};
  if (item->detail->objects.length == 0)
    return;
  flow.now = new_full(&flow);
  follow(&flow, item->process);
  g_free(flow.now);
}
