/* Making terms, comparing them, and looking into them. */
#include "compiler-core/languages/honeysuckle/check/checker.h"
#include "compiler-core/languages/honeysuckle/eval/machine.h"

#include <string.h>

enum { STEPS_OF_ONE_VALUE = 1000 * 1000 };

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
  bind->symbol->detail->held = *term;
  *term = hs_term_read(checker, bind->symbol, bind->span);
  return bind;
}

const HsTerm *hs_term_unconverted(const HsTerm *term) {
  while (term && term->kind == HS_TERM_CONVERT && term->offset == 0 &&
         (term->class->kind == HS_CLASS_REAL) == (term->operands[0]->class->kind == HS_CLASS_REAL))
    term = term->operands[0];
  return term;
}

/* A temporary is as good as what it holds. */
static const HsTerm *essence(const HsTerm *term) {
  term = hs_term_unconverted(term);
  while (term && term->kind == HS_TERM_VARIABLE && term->symbol->detail->held)
    term = hs_term_unconverted(term->symbol->detail->held);
  return term;
}

static gboolean same_node(const HsTerm *left, const HsTerm *right) {
  switch (left->kind) {
  case HS_TERM_ERROR:
  case HS_TERM_OPEN:
  case HS_TERM_ANY:
    return FALSE;
  case HS_TERM_CONSTANT:
    if (left->class->kind == HS_CLASS_REAL || right->class->kind == HS_CLASS_REAL)
      return left->class->kind == right->class->kind && left->real == right->real;
    return left->whole == right->whole;
  case HS_TERM_STRING:
    return left->string.length == right->string.length &&
           memcmp(left->string.bytes, right->string.bytes, left->string.length) == 0;
  case HS_TERM_CONVERT:
    return left->offset == right->offset && left->class->root == right->class->root;
  case HS_TERM_TEXT:
    return left->operands[0]->class->root == right->operands[0]->class->root;
  case HS_TERM_FIELD:
    return left->field == right->field;
  case HS_TERM_BIND:
    return TRUE;
  default:
    return left->op == right->op && left->symbol == right->symbol &&
           left->variant == right->variant;
  }
}

gboolean hs_term_equal(const HsTerm *left, const HsTerm *right) {
  left = essence(left);
  right = essence(right);
  if (left == right)
    return TRUE;
  if (!left || !right || left->kind != right->kind || left->count != right->count ||
      !same_node(left, right))
    return FALSE;
  for (guint i = 0; i < left->count; i++)
    if (!hs_term_equal(left->operands[i], right->operands[i]))
      return FALSE;
  return TRUE;
}

static guint hash_to(const HsTerm *term, guint depth) {
  term = essence(term);
  if (term->kind == HS_TERM_CONSTANT)
    return term->class->kind == HS_CLASS_REAL ? g_double_hash(&(double){term->real + 0.0})
                                              : (guint)(term->whole ^ (term->whole >> 32));
  if (term->kind == HS_TERM_STRING)
    return g_str_hash(term->string.bytes);
  guint hash = term->kind * 31 + term->op + g_direct_hash(term->variant);
  if (term->symbol && term->kind != HS_TERM_BIND)
    hash += term->symbol->id * 131;
  for (guint i = 0; i < term->count && depth > 0; i++)
    hash = hash * 16777619 + hash_to(term->operands[i], depth - 1);
  return hash;
}

guint hs_term_hash(const HsTerm *term) {
  return hash_to(term, 6);
}

HsSymbol *hs_term_variable(const HsTerm *term) {
  while (term && (term->kind == HS_TERM_FIELD || term->kind == HS_TERM_ELEMENT ||
                  term->kind == HS_TERM_SLICE))
    term = term->operands[0];
  return term && term->kind == HS_TERM_VARIABLE ? term->symbol : NULL;
}

void hs_term_visit_variables(const HsTerm *term, void (*visit)(const HsTerm *, gpointer),
                             gpointer data) {
  if (!term)
    return;
  if (term->kind == HS_TERM_VARIABLE && term->symbol->kind != HS_SYMBOL_TEMPORARY &&
      !term->symbol->detail->is_searched)
    visit(term, data);
  if (term->kind == HS_TERM_ANY) {
    hs_term_visit_variables(term->range->from, visit, data);
    hs_term_visit_variables(term->range->to ? term->range->to : term->range->count, visit, data);
  }
  for (guint i = 0; i < term->count; i++)
    hs_term_visit_variables(term->operands[i], visit, data);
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

static gboolean work_out(HsMachine *machine, const HsTerm *term, HsWhole *result) {
  HsDatum datum = {0};
  if (!term || !hs_class_is_discrete(term->class))
    return FALSE;
  if (term->kind == HS_TERM_CONSTANT)
    datum.whole = term->whole;
  else if (hs_machine_run(machine, term, &datum) != HS_HALT_DONE)
    return FALSE;
  *result = datum.whole;
  return TRUE;
}

gboolean hs_term_whole(const HsTerm *term, const HsKnown *bindings, guint count, HsWhole *result) {
  g_auto(HsMachine) machine = {
      .steps = STEPS_OF_ONE_VALUE, .known = bindings, .known_count = count};
  return work_out(&machine, term, result);
}

gboolean hs_term_static(HsChecker *checker, const HsTerm *term, HsWhole *result) {
  guint64 allowed = MIN(checker->steps, STEPS_OF_ONE_VALUE);
  g_auto(HsMachine) machine = {.steps = allowed};
  gboolean known = !hs_term_find_variable(term, HS_VARIABLES) && work_out(&machine, term, result);
  checker->steps -= allowed - machine.steps;
  return known;
}
