/* Making terms, and working out those that are constant. */
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"
#include "compiler-core/languages/honeysuckle/term/machine.h"

HsTerm *hs_term_new(HsChecker *checker, HsTermKind kind, HsClass *class, HsSpan span, guint count,
                    HsTerm *const *operands) {
  HsTerm *term = HS_NEW(checker->arena, HsTerm);
  term->kind = kind;
  term->class = class;
  term->span = span;
  term->count = count;
  if (count > 0)
    term->operands = operands ? hs_arena_copy(checker->arena, operands, count * sizeof(HsTerm *))
                              : HS_NEW_ARRAY(checker->arena, HsTerm *, count);
  return term;
}

HsTerm *hs_term_error(HsChecker *checker, HsSpan span) {
  return hs_term_new(checker, HS_TERM_ERROR, checker->error, span, 0, NULL);
}

HsTerm *hs_term_constant(HsChecker *checker, HsClass *class, HsWhole whole, HsSpan span) {
  HsTerm *term = hs_term_new(checker, HS_TERM_CONSTANT, class, span, 0, NULL);
  term->whole = whole;
  return term;
}

HsTerm *hs_term_read(HsChecker *checker, HsSymbol *variable, HsSpan span) {
  HsTerm *term = hs_term_new(checker, HS_TERM_VARIABLE,
                             variable->class ? variable->class : checker->error, span, 0, NULL);
  term->symbol = variable;
  return term;
}

HsTerm *hs_term_field(HsChecker *checker, HsTerm *whole, HsVariant *variant, guint index) {
  HsField *field = variant->fields.items[index];
  HsTerm *term = HS_TERM(checker, HS_TERM_FIELD, field->class, whole->span, whole);
  term->variant = variant;
  term->field = field;
  return term;
}

HsTerm *hs_term_is_variant(HsChecker *checker, HsTerm *subject, HsVariant *variant) {
  HsTerm *test =
      HS_TERM(checker, HS_TERM_IS_VARIANT, checker->program->boolean, subject->span, subject);
  test->variant = variant;
  return test;
}

HsTerm *hs_term_fold(HsChecker *checker, HsTerm *term) {
  for (guint i = 0; i < term->count; i++)
    if (term->operands[i]->kind != HS_TERM_CONSTANT)
      return term;
  g_auto(HsMachine) machine = {.steps = G_MAXUINT64};
  HsDatum result = {0};
  if (!hs_class_is_scalar(term->class) || hs_machine_run(&machine, term, &result) != HS_HALT_DONE)
    return term;
  HsTerm *constant = hs_term_constant(checker, term->class, result.whole, term->span);
  if (term->class->kind == HS_CLASS_REAL)
    constant->real = result.real;
  constant->unfolded = term;
  return constant;
}

HsTerm *hs_term_operate(HsChecker *checker, HsOperator op, HsClass *class, HsTerm *left,
                        HsTerm *right) {
  if (hs_failed(left) || (right && hs_failed(right)))
    return hs_term_error(checker, left->span);
  HsTerm *term = hs_term_new(checker, HS_TERM_OPERATION, class, left->span, right ? 2 : 1,
                             (HsTerm *[]){left, right});
  term->op = op;
  return hs_term_fold(checker, term);
}

HsTerm *hs_term_convert(HsChecker *checker, HsTerm *term, HsClass *class, HsWhole offset) {
  if (hs_failed(term))
    return term;
  HsTerm *converted = HS_TERM(checker, HS_TERM_CONVERT, class, term->span, term);
  converted->offset = offset;
  return hs_term_fold(checker, converted);
}

HsTerm *hs_term_connect(HsChecker *checker, HsOperator op, HsList terms) {
  HsTerm *first = terms.items[0];
  HS_FOREACH (HsTerm, term, terms)
    if (hs_failed(term))
      return term;
  if (terms.length == 1)
    return first;
  HsTerm *term = hs_term_new(checker, HS_TERM_OPERATION, checker->program->boolean, first->span,
                             terms.length, (HsTerm **)terms.items);
  term->op = op;
  return hs_term_fold(checker, term);
}

static gboolean is_cheap(const HsTerm *term) {
  if (term->kind == HS_TERM_ELEMENT && term->operands[1]->count == 0)
    return is_cheap(term->operands[0]);
  return term->kind == HS_TERM_FIELD ? is_cheap(term->operands[0])
                                     : term->count == 0 && term->kind != HS_TERM_CALL;
}

HsTerm *hs_term_hold(HsChecker *checker, HsTerm **term) {
  if (is_cheap(*term))
    return NULL;
  HsTerm *bind = HS_TERM(checker, HS_TERM_BIND, checker->program->boolean, (*term)->span, *term);
  bind->symbol = hs_symbol_new(checker, HS_SYMBOL_TEMPORARY, "subject", (*term)->span);
  bind->symbol->class = (*term)->class;
  bind->symbol->held = *term;
  *term = hs_term_read(checker, bind->symbol, bind->span);
  return bind;
}

typedef struct {
  guint kinds;
  const HsTerm *found;
} Search;

static void consider(const HsTerm *variable, gpointer data) {
  Search *search = data;
  if (!search->found && hs_symbol_is(variable->symbol, search->kinds))
    search->found = variable;
}

const HsTerm *hs_term_find_variable(const HsTerm *term, guint kinds) {
  Search search = {kinds, NULL};
  hs_term_visit_variables(term, consider, &search);
  return search.found;
}

gboolean hs_term_static(HsChecker *checker, const HsTerm *term, HsWhole *result) {
  guint64 allowed = MIN(checker->steps, HS_STEPS_OF_ONE_VALUE);
  g_auto(HsMachine) machine = {.steps = allowed};
  gboolean known =
      !hs_term_find_variable(term, HS_VARIABLES) && hs_machine_run_whole(&machine, term, result);
  checker->steps -= allowed - machine.steps;
  return known;
}
