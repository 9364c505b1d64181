/* What follows from knowledge, and what a test adds to it.
 *
 * hs_know_range() evaluates a formula over sets of whole numbers, in which False is 0 and True
 * is 1: with n in 0..8, `n + 1` is in 1..9, and `n < 20` is in 1..1. hs_know_assume() goes the
 * other way, from the outcome of a test to its operands: assuming `n < 5` narrows n to 0..4. */
#include "compiler-core/languages/honeysuckle/refine/knowledge.h"

/* A function that is given a `range` sets it, and returns it. */

static HsIntervals *everything(HsIntervals *range) {
  return hs_intervals_set(range, -HS_WHOLE_LIMIT, HS_WHOLE_LIMIT);
}

static HsIntervals *truth_of(gboolean may_fail, gboolean may_hold, HsIntervals *range) {
  return hs_intervals_set(range, may_fail ? 0 : 1, may_hold ? 1 : 0);
}

static gboolean is_operation(HsFormula formula, HsOperator op) {
  return formula->kind == HS_TERM_OPERATION && formula->op == op;
}

/* A test that two discrete formulas are equal, or that the left one is less. */
typedef struct {
  HsFormula left;
  HsFormula right;
  gboolean less;
} Comparison;

/* Tests of a variant, or against a String literal, are comparisons of tags. */
static gboolean as_comparison(HsFormulaPool *pool, HsFormula test, Comparison *c) {
  if (test->kind == HS_TERM_IS_VARIANT && test->variant) {
    *c = (Comparison){hs_formula_tag(pool, test->operands[0]),
                      hs_formula_whole(pool, &pool->whole, test->variant->index), FALSE};
    return c->left != NULL;
  }
  if (!is_operation(test, HS_OP_EQUAL) && !is_operation(test, HS_OP_LESS))
    return FALSE;
  *c = (Comparison){test->operands[0], test->operands[1], test->op == HS_OP_LESS};
  if (c->less || hs_class_is_discrete(c->left->class))
    return hs_class_is_discrete(c->left->class);
  if (c->right->kind == HS_TERM_STRING && c->right->string.length == 0)
    *c = (Comparison){hs_formula_length(pool, c->left), hs_formula_whole(pool, &pool->whole, 0),
                      FALSE};
  else if (c->right->kind == HS_TERM_STRING ||
           (c->right->kind == HS_TERM_CONSTRUCT && c->right->count == 0))
    *c = (Comparison){hs_formula_tag(pool, c->left), hs_formula_tag(pool, c->right), FALSE};
  return c->left && hs_class_is_discrete(c->left->class);
}

static HsIntervals *comparison_range(const HsKnowledge *known, Comparison c, HsIntervals *range) {
  HsWhole offsets[2];
  if (hs_formula_base(c.left, &offsets[0]) == hs_formula_base(c.right, &offsets[1])) {
    gboolean holds = c.less ? offsets[0] < offsets[1] : offsets[0] == offsets[1];
    return truth_of(!holds, holds, range);
  }
  HsIntervals left, right;
  hs_know_range(known, c.left, &left);
  hs_know_range(known, c.right, &right);
  if (c.less)
    return truth_of(hs_intervals_greatest(&left) >= hs_intervals_least(&right),
                    hs_intervals_least(&left) < hs_intervals_greatest(&right), range);
  if (!hs_intervals_single(&right, offsets) && hs_class_is_number(c.left->class) &&
      hs_know_proves(known, hs_formula_binary(known->pool, HS_OP_AT_MOST, c.left, c.right)) &&
      hs_know_proves(known, hs_formula_binary(known->pool, HS_OP_AT_LEAST, c.left, c.right)))
    return truth_of(FALSE, TRUE, range);
  hs_intervals_unite(hs_intervals_copy(range, &left), &right);
  hs_intervals_intersect(&left, &right);
  return truth_of(!hs_intervals_single(range, offsets), left.count > 0, range);
}

/* AND is settled by a False, and OR by a True. */
static HsIntervals *connective_range(const HsKnowledge *known, HsFormula test, HsIntervals *range) {
  gboolean decisive = test->op == HS_OP_OR;
  gboolean may_settle = FALSE;
  gboolean may_not = TRUE;
  for (guint i = 0; i < test->count; i++) {
    hs_know_range(known, test->operands[i], range);
    may_settle |= hs_intervals_has(range, decisive);
    may_not &= hs_intervals_has(range, !decisive);
  }
  return decisive ? truth_of(may_not, may_settle, range) : truth_of(may_settle, may_not, range);
}

static HsIntervals *operation_range(const HsKnowledge *known, HsFormula formula,
                                    HsIntervals *range) {
  if (formula->op == HS_OP_AND || formula->op == HS_OP_OR)
    return connective_range(known, formula, range);
  if (formula->op == HS_OP_EQUAL || formula->op == HS_OP_LESS)
    return formula->operands[0] != formula->operands[1]
               ? everything(range)
               : truth_of(formula->op == HS_OP_LESS, formula->op == HS_OP_EQUAL, range);
  HsIntervals operand;
  if (formula->op == HS_OP_NEGATE) {
    hs_intervals_compute(hs_intervals_set(range, 0, 0), HS_OP_SUBTRACT,
                         hs_know_range(known, formula->operands[0], &operand));
    return range;
  }
  hs_know_range(known, formula->operands[0], range);
  if (formula->op == HS_OP_NOT)
    return truth_of(hs_intervals_has(range, TRUE), hs_intervals_has(range, FALSE), range);
  for (guint i = 1; i < formula->count; i++)
    hs_intervals_compute(range, formula->op, hs_know_range(known, formula->operands[i], &operand));
  return range;
}

/* The possible lengths of a String or an array. */
static HsIntervals *length_range(const HsKnowledge *known, HsFormula sequence, HsIntervals *range) {
  if (sequence->kind == HS_TERM_STRING) {
    HsWhole length = 0;
    for (gsize i = 0; i < sequence->string.length; i++)
      length += (sequence->string.bytes[i] & 0xc0) != 0x80;
    return hs_intervals_set(range, length, length);
  }
  if (sequence->kind == HS_TERM_TEXT && hs_class_is_scalar(sequence->operands[0]->class))
    return hs_intervals_set(range, 1, HS_WHOLE_LIMIT);
  const HsClass *root = sequence->class->root;
  if (root->kind == HS_CLASS_ARRAY && !root->dynamic)
    return hs_intervals_set(range, root->length, root->length);
  hs_intervals_set(range, 0, sequence->kind == HS_TERM_JOIN ? 0 : HS_WHOLE_LIMIT);
  for (guint i = 0; sequence->kind == HS_TERM_JOIN && i < sequence->count; i++) {
    HsIntervals part;
    hs_know_range(known, hs_formula_length(known->pool, sequence->operands[i]), &part);
    hs_intervals_compute(range, HS_OP_ADD, &part);
  }
  return range;
}

/* Nothing works out the terms of a service, so a conversion there goes on where it would fault. The
 * two ends must still agree on it, whatever each knows: it gives the nearest bound of its class. */
static void clamp_conversion(const HsKnowledge *known, const HsClass *class, HsIntervals *range) {
  gboolean lacks_low =
      hs_intervals_least(range) < class->low && !hs_intervals_has(range, class->low);
  gboolean lacks_high =
      hs_intervals_greatest(range) > class->high && !hs_intervals_has(range, class->high);
  HsIntervals bound;
  if (lacks_low && hs_pool_is_strict(known->pool))
    hs_intervals_unite(range, hs_intervals_set(&bound, class->low, class->low));
  if (lacks_high && hs_pool_is_strict(known->pool))
    hs_intervals_unite(range, hs_intervals_set(&bound, class->high, class->high));
}

/* What the operands of a formula imply about it, apart from any fact about the formula itself. */
static HsIntervals *structural_range(const HsKnowledge *known, HsFormula formula,
                                     HsIntervals *range) {
  Comparison comparison;
  if (as_comparison(known->pool, formula, &comparison))
    return comparison_range(known, comparison, range);
  if (formula->kind == HS_TERM_OPERATION)
    return operation_range(known, formula, range);
  if (formula->kind == HS_TERM_LENGTH)
    return length_range(known, formula->operands[0], range);
  if (formula->kind != HS_TERM_CONVERT || !hs_class_is_discrete(formula->operands[0]->class))
    return everything(range);
  hs_intervals_shift(hs_know_range(known, formula->operands[0], range), formula->offset);
  clamp_conversion(known, formula->class, range);
  return range;
}

static gboolean has_one_value(const HsKnowledge *known, HsFormula formula, HsWhole *value) {
  HsIntervals range;
  return hs_intervals_single(hs_know_range(known, formula, &range), value);
}

static gboolean fix_variable(const HsTerm *term, HsFormula *result, gpointer data) {
  const HsKnowledge *known = data;
  HsWhole value = 0;
  if (term->kind == HS_TERM_VARIABLE && hs_class_is_discrete(term->class) &&
      has_one_value(known, term, &value))
    *result = hs_formula_whole(known->pool, term->class, value);
  return term->kind == HS_TERM_VARIABLE || hs_formula_is_tag(term);
}

/* Works out a formula all of whose variables have one possible value. */
static gboolean evaluate(const HsKnowledge *known, HsFormula formula, HsWhole *value) {
  if (formula->kind == HS_TERM_VARIABLE ||
      (formula->kind == HS_TERM_OPERATION && formula->op != HS_OP_POWER &&
       hs_class_is_discrete(formula->operands[0]->class)))
    return FALSE; /* Its range is exact already. */
  return hs_term_whole(hs_formula_build(known->pool, formula, fix_variable, (gpointer)known), NULL,
                       0, value);
}

HsIntervals *hs_know_range(const HsKnowledge *known, HsFormula formula, HsIntervals *range) {
  if (!formula || !hs_class_is_discrete(formula->class))
    return everything(range);
  known->pool->work++;
  HsWhole value = 0;
  HsFormula base = hs_formula_base(formula, &value);
  if (!base)
    return hs_intervals_set(range, value, value);
  if (base != formula) {
    hs_intervals_shift(hs_know_range(known, base, range), value);
    return range;
  }
  const HsClass *class = formula->class;
  hs_intervals_set(range, class->low, class->high);
  if (formula->kind != HS_TERM_VARIABLE) {
    HsIntervals implied;
    hs_intervals_intersect(range, structural_range(known, formula, &implied));
  }
  const HsValueFact *fact = hs_know_find(known, formula);
  if (fact && fact->range)
    hs_intervals_intersect(range, fact->range);
  /* A formula omits the checks of its conversions, so in a service it can have a value that the
   * other end rules out. */
  if (!hs_intervals_single(range, &value) && evaluate(known, formula, &value) &&
      (hs_intervals_has(range, value) || !hs_pool_is_strict(known->pool)))
    return hs_intervals_set(range, value, value);
  /* A value that must fault ends the program, but the path is followed all the same. */
  return range->count > 0 ? range : hs_intervals_set(range, class->low, class->high);
}

gboolean hs_know_proves(const HsKnowledge *known, HsFormula test) {
  HsIntervals range;
  return !hs_intervals_has(hs_know_range(known, test, &range), FALSE);
}

gboolean hs_know_same(const HsKnowledge *known, HsFormula one, HsFormula other) {
  if (!one || !other)
    return FALSE;
  return one == other ||
         (hs_know_proves(known, hs_formula_binary(known->pool, HS_OP_EQUAL, one, other)) &&
          (hs_formula_has_one_form(one) || hs_formula_has_one_form(other) ||
           !hs_pool_is_strict(known->pool)));
}

gboolean hs_know_restrict(HsKnowledge *known, HsFormula formula, const HsIntervals *range) {
  if (!formula)
    return TRUE;
  HsWhole offset = 0;
  HsFormula base = hs_formula_base(formula, &offset);
  HsIntervals before, after;
  hs_intervals_intersect(hs_intervals_copy(&after, hs_know_range(known, formula, &before)), range);
  if (after.count == 0)
    return FALSE;
  if (base && !hs_intervals_equal(&before, &after)) {
    hs_intervals_shift(&after, -offset);
    hs_know_record(known, base, &after);
  }
  return TRUE;
}

/* Restricts one side of a comparison, by what the other side may be. */
static gboolean narrow(HsKnowledge *known, Comparison c, gboolean truth, gboolean on_left) {
  HsFormula side = on_left ? c.left : c.right;
  HsIntervals other;
  hs_know_range(known, on_left ? c.right : c.left, &other);
  HsWhole only = 0;
  if (c.less && on_left == truth)
    hs_intervals_set(&other, -HS_WHOLE_LIMIT, hs_intervals_greatest(&other) - truth);
  else if (c.less)
    hs_intervals_set(&other, hs_intervals_least(&other) + truth, HS_WHOLE_LIMIT);
  else if (!truth && hs_intervals_single(&other, &only))
    hs_intervals_complement(&other);
  else if (!truth)
    everything(&other);
  if (side->class->kind == HS_CLASS_BOOLEAN &&
      hs_intervals_has(&other, FALSE) != hs_intervals_has(&other, TRUE))
    return hs_know_assume(known, side, hs_intervals_has(&other, TRUE));
  return hs_know_restrict(known, side, &other);
}

/* Assumes that at least one operand has this truth, by joining the results of assuming each. */
static gboolean assume_any(HsKnowledge *known, HsFormula test, gboolean truth) {
  g_auto(HsKnowledge) any = {0};
  for (guint i = 0; i < test->count; i++) {
    g_auto(HsKnowledge) one = hs_know_copy(known);
    if (!hs_know_assume(&one, test->operands[i], truth))
      continue;
    if (any.facts)
      hs_know_join(&any, &one, HS_JOIN_EXACT);
    else
      any = hs_know_copy(&one);
  }
  for (guint i = 0; any.facts && i < any.facts->len; i++) {
    const HsValueFact *fact = &g_array_index(any.facts, HsValueFact, i);
    if (fact->range)
      hs_know_restrict(known, hs_know_resolve(known, fact->subject, NULL), fact->range);
  }
  return any.facts != NULL;
}

static gboolean assume_parts(HsKnowledge *known, HsFormula test, gboolean truth) {
  Comparison comparison;
  if (as_comparison(known->pool, test, &comparison))
    return narrow(known, comparison, truth, TRUE) && narrow(known, comparison, truth, FALSE);
  if (is_operation(test, HS_OP_NOT))
    return hs_know_assume(known, test->operands[0], !truth);
  if (is_operation(test, truth ? HS_OP_OR : HS_OP_AND))
    return assume_any(known, test, truth);
  for (guint i = 0; is_operation(test, truth ? HS_OP_AND : HS_OP_OR) && i < test->count; i++)
    if (!hs_know_assume(known, test->operands[i], truth))
      return FALSE;
  return TRUE;
}

/* A loop's counter is likely to stop at a constant with which it is compared, or just below. */
static void record_thresholds(const HsKnowledge *known, HsFormula test) {
  for (guint i = 0; test->kind == HS_TERM_OPERATION && i < test->count; i++) {
    HsFormula side = test->operands[i];
    HsWhole limit = 0;
    HsIntervals near;
    if (side->class->kind == HS_CLASS_BOOLEAN)
      record_thresholds(known, side);
    else if (i == 1 && has_one_value(known, side, &limit) && limit > 1)
      hs_intervals_unite(&known->pool->thresholds, hs_intervals_set(&near, limit - 1, limit));
  }
}

/* The order of two variables is kept as a fact even where their ranges imply it, since it may
 * still hold when those have been widened. */
static void record_order(HsKnowledge *known, HsFormula test, gboolean truth) {
  HsWhole offset = 0;
  HsIntervals outcome;
  if (is_operation(test, HS_OP_NOT))
    record_order(known, test->operands[0], !truth);
  else if (is_operation(test, HS_OP_LESS) && hs_formula_base(test->operands[0], &offset) &&
           hs_formula_base(test->operands[1], &offset))
    hs_know_record(known, test, hs_intervals_set(&outcome, truth, truth));
}

gboolean hs_know_assume(HsKnowledge *known, HsFormula test, gboolean truth) {
  if (!test)
    return TRUE;
  record_thresholds(known, test);
  HsIntervals range, outcome;
  hs_know_range(known, test, &range);
  if (!hs_intervals_has(&range, truth))
    return FALSE;
  if (hs_intervals_has(&range, !truth) &&
      !(assume_parts(known, test, truth) &&
        hs_know_restrict(known, test, hs_intervals_set(&outcome, truth, truth))))
    return FALSE;
  record_order(known, test, truth);
  return TRUE;
}
