/* A `while` that counts: see counter-loop.h. */
#include "compiler-core/languages/honeysuckle/refine/counter-loop.h"
#include "compiler-core/languages/honeysuckle/check/effect.h"

typedef struct {
  const HsSymbol *counter;
  guint changes;
} Tally;

static void note_change(HsSymbol *object, HsEffect effect, HsSpan span G_GNUC_UNUSED,
                        gpointer data) {
  Tally *tally = data;
  tally->changes += object == tally->counter && effect != HS_EFFECT_READ;
}

static guint changes_in(const HsProcess *process, const HsSymbol *counter) {
  Tally tally = {counter, 0};
  hs_all_effects(process, note_change, &tally);
  return tally.changes;
}

static const HsSymbol *variable_of(const HsTerm *term) {
  term = hs_term_unconverted(term);
  return term->kind == HS_TERM_VARIABLE ? term->symbol : NULL;
}

/* What the command writes on the counter; or NULL. */
static const HsTerm *value_written(const HsProcess *command, const HsSymbol *counter) {
  gboolean writes = command->kind == HS_PROCESS_CREATE || command->kind == HS_PROCESS_ASSIGN;
  return writes && command->checked && command->checked->symbol == counter
             ? hs_term_unconverted(command->checked->value)
             : NULL;
}

/* 1 or -1 if every turn adds that to the counter, and does nothing else to it. Otherwise 0. */
static int step_of(const HsProcess *body, const HsSymbol *counter) {
  const HsTerm *sum = value_written(body, counter);
  if (body->kind == HS_PROCESS_SEQUENCE)
    HS_FOREACH (HsProcess, item, body->items)
      sum = sum ? sum : value_written(item, counter);
  HsWhole amount = 0;
  if (!sum || sum->kind != HS_TERM_OPERATION || sum->count != 2 ||
      variable_of(sum->operands[0]) != counter ||
      !hs_term_whole(sum->operands[1], NULL, 0, &amount) || amount != 1 ||
      changes_in(body, counter) != 1)
    return 0;
  return sum->op == HS_OP_ADD ? 1 : sum->op == HS_OP_SUBTRACT ? -1 : 0;
}

static gboolean is_own_number(const HsComposition *owner, const HsSymbol *object) {
  return object && object->kind == HS_SYMBOL_OBJECT && !object->has_two_names &&
         hs_class_is_discrete(object->class) && hs_class_is_number(object->class) &&
         object->span.source == owner->extent.source && object->span.start > owner->extent.start;
}

gboolean hs_is_counter_loop(const HsComposition *owner, HsList items, guint at,
                            HsCounterLoop *loop) {
  const HsProcess *repeat = items.items[at];
  if (!owner || repeat->kind != HS_PROCESS_REPEAT || repeat->items.length != 1)
    return FALSE;
  const HsClause *clause = repeat->items.items[0];
  const HsTerm *test = clause->checked ? clause->checked->test : NULL;
  if (clause->kind != HS_CLAUSE_WHILE || !clause->body || !test ||
      test->kind != HS_TERM_OPERATION || test->op < HS_OP_EQUAL || test->op > HS_OP_AT_LEAST)
    return FALSE;
  const HsSymbol *counter = variable_of(test->operands[0]);
  if (!is_own_number(owner, counter))
    return FALSE;
  while (at > 0 && changes_in(items.items[at - 1], counter) == 0)
    at--;
  *loop =
      (HsCounterLoop){at > 0 ? value_written(items.items[at - 1], counter) : NULL,
                      test->operands[1], test->op, step_of(clause->body, counter), clause->body};
  return loop->start && loop->step != 0;
}
