/* Which objects are sure to exist, at each point of an item.
 *
 * A state is a set of objects; a point that cannot be reached has them all. What a loop loses is
 * found by one silent pass, which starts with everything, and is kept on its node. */
#include "compiler-core/languages/honeysuckle/check/flow.h"
#include "verifier/checks.h"

#include <string.h>

typedef guint64 *State;

typedef struct {
  HsChecker *checker;
  gsize words;
  State now;
  gboolean silent;
  guint stretch; /* Counts the stretches of straight code. */
  const HsProcess *command;
} Flow;

static State copy_of(const Flow *flow, State state) {
  return g_memdup2(state, flow->words * sizeof *state);
}

static void fill(const Flow *flow, State state) {
  memset(state, 0xFF, flow->words * sizeof *state);
}

static State new_full(const Flow *flow) {
  State state = g_new(guint64, flow->words);
  fill(flow, state);
  return state;
}

static void meet(const Flow *flow, State into, const guint64 *other) {
  for (gsize i = 0; i < flow->words; i++)
    into[i] &= other[i];
}

static void go_to(Flow *flow, const guint64 *state) {
  memcpy(flow->now, state, flow->words * sizeof *state);
  flow->stretch++;
}

static gboolean exists(const Flow *flow, const HsSymbol *object) {
  return (flow->now[object->detail->slot / 64] >> (object->detail->slot % 64) & 1) != 0;
}

static void set_existence(State state, const HsSymbol *object, gboolean value) {
  guint64 bit = (guint64)1 << (object->detail->slot % 64);
  guint64 *word = &state[object->detail->slot / 64];
  *word = value ? *word | bit : *word & ~bit;
}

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
  if (!flow->silent) {
    if (effect != HS_EFFECT_MAKE && !exists(flow, object) && hs_check_is_on(HS_CHECK_EXISTENCE))
      refuse_absent(flow, object, span);
    note_write(flow, object, effect, span);
  }
  if (effect == HS_EFFECT_LOSE)
    object->detail->lost = span;
  if (effect != HS_EFFECT_READ || !flow->silent)
    set_existence(flow->now, object, effect != HS_EFFECT_LOSE);
}

static void follow(Flow *flow, const HsProcess *process);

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

typedef void TurnFunc(Flow *flow, HsList clauses, State after);

/* Takes from the present state whatever a turn of the loop can lose. */
static void enter_loop(Flow *flow, gpointer *kept, TurnFunc *turn, HsList clauses) {
  if (!*kept) {
    g_autofree State now = new_full(flow);
    g_autofree State after = new_full(flow);
    turn(&(Flow){flow->checker, flow->words, now, .silent = TRUE}, clauses, after);
    *kept = hs_arena_copy(flow->checker->arena, now, flow->words * sizeof *now);
  }
  meet(flow, flow->now, *kept);
}

static void follow_turn(Flow *flow, HsList clauses, State after) {
  HS_FOREACH (HsClause, clause, clauses) {
    follow_guard(flow, clause);
    const HsTerm *test = clause->checked->test;
    if (test && !(test->kind == HS_TERM_CONSTANT && test->whole))
      meet(flow, after, flow->now);
    follow(flow, clause->body);
    if (clause->kind != HS_CLAUSE_REPLICATION)
      continue;
    const HsCheckedRange *range = clause->range->checked;
    enter_loop(flow, &clause->checked->flow, follow_turn, clause->clauses);
    g_autofree State skipped = copy_of(flow, flow->now);
    follow_turn(flow, clause->clauses, after);
    if (!range->is_static || range->count->whole == 0)
      meet(flow, flow->now, skipped);
  }
}

static void follow_repetition(Flow *flow, const HsProcess *process, State after) {
  gboolean is_counted = TRUE;
  HS_FOREACH (HsClause, clause, process->items)
    is_counted &= clause->kind == HS_CLAUSE_REPLICATION;
  if (!is_counted)
    enter_loop(flow, &process->checked->flow, follow_turn, process->items);
  follow_turn(flow, process->items, after);
  if (is_counted)
    meet(flow, after, flow->now);
}

static void follow_responses(Flow *flow, HsList clauses, State after) {
  follow_choices(flow, clauses, after);
  go_to(flow, after);
}

static void lose(HsSymbol *object, HsEffect effect, HsSpan span, gpointer state) {
  if (effect == HS_EFFECT_LOSE) {
    set_existence(state, object, FALSE);
    object->detail->lost = span;
  }
}

static gboolean is_watchful(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses) {
    const HsPort *port = clause->guard ? clause->guard->checked->port : NULL;
    if (port && port->service && (port->service->device_traits & RT_DEVICE_TAKES_FAULTS))
      return TRUE;
  }
  return FALSE;
}

/* A clause can find a lower one, or another copy of itself, half-way through its response; and a
 * fault can leave one so. */
static void follow_alternation(Flow *flow, const HsProcess *when, State after) {
  enter_loop(flow, &when->checked->flow, follow_responses, when->items);
  g_autofree State lower = new_full(flow);
  for (guint i = when->items.length; i-- > 0 && is_watchful(when->items);)
    hs_clause_effects(when->items.items[i], lose, flow->now);
  g_autofree State before = copy_of(flow, flow->now);
  meet(flow, after, before);
  for (guint i = when->items.length; i-- > 0;) {
    const HsClause *clause = when->items.items[i];
    if (clause->kind == HS_CLAUSE_REPLICATION)
      hs_clause_effects(clause, lose, lower);
    go_to(flow, before);
    meet(flow, flow->now, lower);
    g_autofree State unused = new_full(flow);
    follow_choices(flow, (HsList){&when->items.items[i], 1}, unused);
    hs_clause_effects(clause, lose, lower);
  }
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
    if (hs_symbol_is(symbol, HS_OBJECTS) && composition->body && !flow->silent)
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

static void follow(Flow *flow, const HsProcess *process) {
  if (!process || !process->checked)
    return;
  flow->command = process;
  hs_own_effects(process, take_effect, flow);
  if (process->composition)
    follow_composition(flow, process->composition);
  else if (process->kind == HS_PROCESS_STOP)
    fill(flow, flow->now);
  else if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT)
    follow_construction(flow, process);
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
