/* What follows from knowledge, and what a test adds to it. */
#include "compiler-core/languages/honeysuckle/refine/knowledge.h"

static HsWholes everything(void) {
  return hs_wholes(-HS_WHOLE_LIMIT, HS_WHOLE_LIMIT);
}

static HsWholes truth_of(gboolean may_fail, gboolean may_hold) {
  return hs_wholes(may_fail ? 0 : 1, may_hold ? 1 : 0);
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
static gboolean as_comparison(HsPool *pool, HsFormula test, Comparison *c) {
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

static HsWholes compare(const HsKnowledge *known, Comparison c) {
  HsWhole offsets[2];
  if (hs_formula_base(c.left, &offsets[0]) == hs_formula_base(c.right, &offsets[1])) {
    gboolean holds = c.less ? offsets[0] < offsets[1] : offsets[0] == offsets[1];
    return truth_of(!holds, holds);
  }
  HsWholes left = hs_know_range(known, c.left);
  HsWholes right = hs_know_range(known, c.right);
  if (c.less)
    return truth_of(hs_wholes_greatest(left) >= hs_wholes_least(right),
                    hs_wholes_least(left) < hs_wholes_greatest(right));
  if (!hs_wholes_only(right, offsets) && hs_class_is_number(c.left->class) &&
      hs_know_surely(known, hs_formula_binary(known->pool, HS_OP_AT_MOST, c.left, c.right)) &&
      hs_know_surely(known, hs_formula_binary(known->pool, HS_OP_AT_LEAST, c.left, c.right)))
    return truth_of(FALSE, TRUE);
  return truth_of(!hs_wholes_only(hs_wholes_union(left, right), offsets),
                  hs_wholes_intersect(left, right).count > 0);
}

/* AND is settled by a False, and OR by a True. */
static HsWholes connect(const HsKnowledge *known, HsFormula test) {
  gboolean decisive = test->op == HS_OP_OR;
  gboolean may_settle = FALSE;
  gboolean may_not = TRUE;
  for (guint i = 0; i < test->count; i++) {
    HsWholes range = hs_know_range(known, test->operands[i]);
    may_settle |= hs_wholes_has(range, decisive);
    may_not &= hs_wholes_has(range, !decisive);
  }
  return decisive ? truth_of(may_not, may_settle) : truth_of(may_settle, may_not);
}

static HsWholes operate(const HsKnowledge *known, HsFormula formula) {
  if (formula->op == HS_OP_AND || formula->op == HS_OP_OR)
    return connect(known, formula);
  if (formula->op == HS_OP_EQUAL || formula->op == HS_OP_LESS)
    return formula->operands[0] != formula->operands[1]
               ? everything()
               : truth_of(formula->op == HS_OP_LESS, formula->op == HS_OP_EQUAL);
  HsWholes range = hs_know_range(known, formula->operands[0]);
  if (formula->op == HS_OP_NOT)
    return truth_of(hs_wholes_has(range, TRUE), hs_wholes_has(range, FALSE));
  if (formula->op == HS_OP_NEGATE)
    return hs_wholes_compute(HS_OP_SUBTRACT, hs_wholes(0, 0), range);
  for (guint i = 1; i < formula->count; i++)
    range = hs_wholes_compute(formula->op, range, hs_know_range(known, formula->operands[i]));
  return range;
}

static HsWholes measure(const HsKnowledge *known, HsFormula whole) {
  if (whole->kind == HS_TERM_STRING) {
    HsWhole length = 0;
    for (gsize i = 0; i < whole->string.length; i++)
      length += (whole->string.bytes[i] & 0xc0) != 0x80;
    return hs_wholes(length, length);
  }
  if (whole->kind == HS_TERM_TEXT && hs_class_is_scalar(whole->operands[0]->class))
    return hs_wholes(1, HS_WHOLE_LIMIT);
  const HsClass *root = whole->class->root;
  if (root->kind == HS_CLASS_ARRAY && !root->dynamic)
    return hs_wholes(root->length, root->length);
  HsWholes sum = hs_wholes(0, whole->kind == HS_TERM_JOIN ? 0 : HS_WHOLE_LIMIT);
  for (guint i = 0; whole->kind == HS_TERM_JOIN && i < whole->count; i++)
    sum = hs_wholes_compute(
        HS_OP_ADD, sum, hs_know_range(known, hs_formula_length(known->pool, whole->operands[i])));
  return sum;
}

static HsWholes by_structure(const HsKnowledge *known, HsFormula formula) {
  Comparison comparison;
  if (as_comparison(known->pool, formula, &comparison))
    return compare(known, comparison);
  if (formula->kind == HS_TERM_OPERATION)
    return operate(known, formula);
  if (formula->kind == HS_TERM_LENGTH)
    return measure(known, formula->operands[0]);
  if (formula->kind == HS_TERM_CONVERT && hs_class_is_discrete(formula->operands[0]->class))
    return hs_wholes_shift(hs_know_range(known, formula->operands[0]), formula->offset);
  return everything();
}

static gboolean fix_variable(const HsTerm *term, HsFormula *result, gpointer data) {
  const HsKnowledge *known = data;
  HsWhole value = 0;
  if (term->kind == HS_TERM_VARIABLE && hs_class_is_discrete(term->class) &&
      hs_wholes_only(hs_know_range(known, term), &value))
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

HsWholes hs_know_range(const HsKnowledge *known, HsFormula formula) {
  if (!formula || !hs_class_is_discrete(formula->class))
    return everything();
  known->pool->work++;
  HsWhole value = 0;
  HsFormula base = hs_formula_base(formula, &value);
  if (base != formula)
    return base ? hs_wholes_shift(hs_know_range(known, base), value) : hs_wholes(value, value);
  HsWholes bounds = hs_wholes(formula->class->low, formula->class->high);
  HsWholes range = formula->kind == HS_TERM_VARIABLE
                       ? bounds
                       : hs_wholes_intersect(by_structure(known, formula), bounds);
  const HsBelief *belief = hs_know_find(known, formula);
  if (belief && belief->range)
    range = hs_wholes_intersect(range, *belief->range);
  if (!hs_wholes_only(range, &value) && evaluate(known, formula, &value))
    return hs_wholes(value, value);
  /* A value that must fault ends the program, but the path is followed all the same. */
  return range.count > 0 ? range : bounds;
}

gboolean hs_know_surely(const HsKnowledge *known, HsFormula test) {
  return !hs_wholes_has(hs_know_range(known, test), FALSE);
}

gboolean hs_know_restrict(HsKnowledge *known, HsFormula formula, HsWholes range) {
  if (!formula)
    return TRUE;
  HsWhole offset = 0;
  HsFormula base = hs_formula_base(formula, &offset);
  HsWholes before = hs_know_range(known, formula);
  HsWholes after = hs_wholes_intersect(before, range);
  if (base && after.count > 0 && !hs_wholes_equal(&before, &after))
    hs_know_record(known, base, hs_wholes_shift(after, -offset));
  return after.count > 0;
}

/* Restricts one side of a comparison, by what the other side may be. */
static gboolean narrow(HsKnowledge *known, Comparison c, gboolean truth, gboolean on_left) {
  HsFormula side = on_left ? c.left : c.right;
  HsWholes other = hs_know_range(known, on_left ? c.right : c.left);
  HsWhole only = 0;
  if (c.less && on_left == truth)
    other = hs_wholes(-HS_WHOLE_LIMIT, hs_wholes_greatest(other) - truth);
  else if (c.less)
    other = hs_wholes(hs_wholes_least(other) + truth, HS_WHOLE_LIMIT);
  else if (!truth)
    other = hs_wholes_only(other, &only) ? hs_wholes_complement(other) : everything();
  if (side->class->kind == HS_CLASS_BOOLEAN &&
      hs_wholes_only(hs_wholes_intersect(other, hs_wholes(0, 1)), &only))
    return hs_know_assume(known, side, only != 0);
  return hs_know_restrict(known, side, other);
}

/* At least one operand has this truth. */
static gboolean assume_any(HsKnowledge *known, HsFormula test, gboolean truth) {
  g_auto(HsKnowledge) any = {0};
  for (guint i = 0; i < test->count; i++) {
    g_auto(HsKnowledge) one = hs_know_copy(known);
    if (!hs_know_assume(&one, test->operands[i], truth))
      continue;
    if (any.beliefs)
      hs_know_join(&any, &one, HS_JOIN_EXACT);
    else
      any = hs_know_copy(&one);
  }
  for (guint i = 0; any.beliefs && i < any.beliefs->len; i++) {
    const HsBelief *belief = &g_array_index(any.beliefs, HsBelief, i);
    if (belief->range)
      hs_know_restrict(known, hs_know_resolve(known, belief->subject, NULL), *belief->range);
  }
  return any.beliefs != NULL;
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

static void note_landmarks(const HsKnowledge *known, HsFormula test) {
  for (guint i = 0; test->kind == HS_TERM_OPERATION && i < test->count; i++) {
    HsFormula side = test->operands[i];
    HsWhole limit = 0;
    if (side->class->kind == HS_CLASS_BOOLEAN)
      note_landmarks(known, side);
    else if (i == 1 && hs_wholes_only(hs_know_range(known, side), &limit) && limit > 1)
      known->pool->landmarks = hs_wholes_union(known->pool->landmarks, hs_wholes(limit - 1, limit));
  }
}

/* The order of two variables is kept even where their ranges imply it, as it may outlast those. */
static void note_order(HsKnowledge *known, HsFormula test, gboolean truth) {
  HsWhole offset = 0;
  if (is_operation(test, HS_OP_NOT))
    note_order(known, test->operands[0], !truth);
  else if (is_operation(test, HS_OP_LESS) && hs_formula_base(test->operands[0], &offset) &&
           hs_formula_base(test->operands[1], &offset))
    hs_know_record(known, test, hs_wholes(truth, truth));
}

gboolean hs_know_assume(HsKnowledge *known, HsFormula test, gboolean truth) {
  if (!test)
    return TRUE;
  note_landmarks(known, test);
  HsWholes range = hs_know_range(known, test);
  if (!hs_wholes_has(range, truth))
    return FALSE;
  if (hs_wholes_has(range, !truth) &&
      !(assume_parts(known, test, truth) && hs_know_restrict(known, test, hs_wholes(truth, truth))))
    return FALSE;
  note_order(known, test, truth);
  return TRUE;
}
