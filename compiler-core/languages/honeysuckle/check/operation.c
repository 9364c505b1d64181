/* Prefix and infix operators. */
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/convert.h"
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

static HsTerm *with_span(HsChecker *checker, HsTerm *term, HsSpan span) {
  term = hs_arena_copy(checker->arena, term, sizeof *term);
  term->span = span;
  if (term->unfolded && term->unfolded->kind == HS_TERM_OPERATION)
    term->unfolded = with_span(checker, term->unfolded, span);
  return term;
}

static HsTerm *refuse_operand(HsChecker *checker, HsOperator op, const HsTerm *operand) {
  if (operand->class->kind == HS_CLASS_UNION)
    return hs_explain_selection(checker, operand);
  HsDiagnostic *error =
      hs_error(checker->sink, operand->span, "class.operator", _("“%s” does not apply to class %s"),
               hs_operator_symbol(op), operand->class->name);
  if (hs_class_is_discrete(operand->class))
    hs_note(error, (HsSpan){0}, _("“Natural of ( … )” gives its ordinal"));
  return hs_term_error(checker, operand->span);
}

static HsTerm *refuse_mixture(HsChecker *checker, const HsClass *left, const HsTerm *right,
                              HsSpan span) {
  HsDiagnostic *error = hs_error(checker->sink, span, "class.unrelated",
                                 _("%s and %s are unrelated classes, which do not mix"), left->name,
                                 right->class->name);
  if (hs_class_is_scalar(left) && hs_class_is_scalar(right->class))
    hs_note(error, (HsSpan){0}, _("if you mean it, convert one, as in “%s of ( … )”"),
            left->detail->nominal->name);
  return hs_term_error(checker, span);
}

/* Enumerations of literals take part as those literals. */
static HsTerm *operand_of(HsChecker *checker, HsTerm *term) {
  term = hs_reduce(checker, term);
  HsTerm *literal =
      term->class->kind == HS_CLASS_ENUMERATION ? hs_convert_literals(checker, term, NULL) : NULL;
  return literal ? literal : term;
}

static HsTerm *warn_of_fault(HsChecker *checker, HsTerm *term) {
  gboolean is_constant = term->kind == HS_TERM_OPERATION;
  for (guint i = 0; i < term->count; i++)
    is_constant &= term->operands[i]->kind == HS_TERM_CONSTANT;
  if (is_constant)
    hs_warning(checker->sink, term->span, "class.fault", _("this is sure to fault when it is run"));
  return term;
}

HsTerm *hs_check_prefix(HsChecker *checker, HsExpr *expr) {
  const HsProgram *program = checker->program;
  HsTerm *operand = hs_check_value(checker, expr->operand);
  if (expr->op == HS_OP_NOT)
    return with_span(
        checker,
        hs_term_operate(checker, HS_OP_NOT, program->boolean, hs_truth(checker, operand), NULL),
        expr->span);
  operand = operand_of(checker, operand);
  if (!hs_failed(operand) && !hs_class_is_number(operand->class))
    return refuse_operand(checker, expr->op, operand);
  if (hs_failed(operand) || expr->op == HS_OP_PLUS)
    return operand;
  HsClass *class = operand->class->kind == HS_CLASS_NATURAL
                       ? program->integer
                       : hs_class_wide(checker, operand->class);
  HsTerm *term =
      hs_term_operate(checker, HS_OP_NEGATE, class, hs_expect_class(checker, operand, class), NULL);
  term->is_literal = operand->is_literal && term->kind == HS_TERM_CONSTANT;
  return warn_of_fault(checker, with_span(checker, term, expr->span));
}

static gboolean is_textual(const HsTerm *term) {
  return term->class->kind == HS_CLASS_STRING || term->class->kind == HS_CLASS_CHARACTER;
}

static HsTerm *join(HsChecker *checker, HsTerm *term) {
  term->kind = HS_TERM_JOIN;
  term->class = checker->program->string;
  for (guint i = 0; i < term->count; i++) {
    if (term->operands[i]->class->kind != HS_CLASS_STRING)
      term->operands[i] = hs_expect_class(checker, term->operands[i], term->class);
  }
  return term;
}

/* The class of the arithmetic, or NULL after an error. An exponent mixes with any base. */
static HsClass *class_of_numbers(HsChecker *checker, const HsTerm *term) {
  HsClass *class = NULL;
  for (guint i = 0; i < term->count; i++) {
    HsTerm *operand = term->operands[i];
    if (!hs_class_is_number(operand->class)) {
      refuse_operand(checker, term->op, operand);
      return NULL;
    }
    if (term->op == HS_OP_POWER && i > 0 && operand->class->detail->nominal != operand->class->root)
      term->operands[i] = operand = hs_term_convert(checker, operand, operand->class->root, 0);
    HsClass *common = hs_common_class(checker, class ? class : operand->class, operand->class);
    if (!common) {
      refuse_mixture(checker, class, operand, term->span);
      return NULL;
    }
    class = common;
  }
  return class;
}

/* Arithmetic on literals alone gives a literal, which may be negative. */
static HsTerm *fold_literals(HsChecker *checker, HsTerm *term) {
  HsClass *classes[] = {term->class, checker->program->time, checker->program->integer};
  for (guint i = 0; i < term->count; i++)
    if (!term->operands[i]->is_literal)
      return NULL;
  for (guint i = 0; i < (term->class->kind == HS_CLASS_NATURAL ? G_N_ELEMENTS(classes) : 1); i++) {
    HsTerm *attempt = hs_term_new(checker, term->kind, classes[i], term->span, term->count, NULL);
    attempt->op = term->op;
    for (guint j = 0; j < term->count; j++)
      if (!(attempt->operands[j] = hs_convert(checker, term->operands[j], classes[i])))
        attempt->operands[j] = hs_term_error(checker, term->span);
    HsTerm *folded = hs_term_fold(checker, attempt);
    if (folded != attempt) {
      folded->class = folded->class->root;
      folded->is_literal = TRUE;
      return folded;
    }
  }
  return NULL;
}

static HsTerm *calculate(HsChecker *checker, HsTerm *term) {
  gboolean has_text = FALSE;
  for (guint i = 0; i < term->count; i++) {
    term->operands[i] = operand_of(checker, term->operands[i]);
    has_text |= is_textual(term->operands[i]);
  }
  for (guint i = 0; i < term->count; i++)
    if (hs_failed(term->operands[i]))
      return HS_TERM(checker, HS_TERM_ERROR, checker->error, term->span, term);
  if (has_text && term->op == HS_OP_ADD)
    return join(checker, term);
  HsClass *class = class_of_numbers(checker, term);
  if (!class)
    return HS_TERM(checker, HS_TERM_ERROR, checker->error, term->span, term);
  term->class = class;
  HsTerm *literal = fold_literals(checker, term);
  if (literal)
    return literal;
  for (guint i = 0; i < term->count; i++)
    term->operands[i] = hs_expect_class(checker, term->operands[i], class);
  return warn_of_fault(checker, hs_term_fold(checker, term));
}

static gboolean is_ordered(const HsClass *class) {
  return hs_class_is_scalar(class) || class->kind == HS_CLASS_STRING;
}

/* Gives both one root, if they can have one as they stand. */
static gboolean unify(HsChecker *checker, HsTerm **left, HsTerm **right) {
  HsClass *classes[] = {hs_common_class(checker, (*left)->class, (*right)->class),
                        hs_class_wide(checker, (*left)->class),
                        hs_class_wide(checker, (*right)->class)};
  for (guint i = 0; i < G_N_ELEMENTS(classes); i++) {
    if (!classes[i] || classes[i]->kind == HS_CLASS_OPEN)
      continue;
    HsTerm *first = hs_convert(checker, *left, classes[i]);
    HsTerm *second = first ? hs_convert(checker, *right, classes[i]) : NULL;
    if (second) {
      *left = first;
      *right = second;
      return TRUE;
    }
  }
  return FALSE;
}

/* In `(n = (-r))`, the right side is read as a list of one, but it may still promote the left. */
static gboolean unify_bracketed(HsChecker *checker, HsTerm **left, HsTerm **right) {
  HsTerm *inner = hs_without_brackets(*right);
  if (!hs_class_is_number((*left)->class) || !hs_class_is_number(inner->class) ||
      !unify(checker, left, &inner))
    return FALSE;
  *right = inner;
  return TRUE;
}

HsTerm *hs_compare(HsChecker *checker, HsOperator op, HsTerm *left, HsTerm *right, HsSpan span) {
  gboolean is_equality = op == HS_OP_EQUAL || op == HS_OP_UNEQUAL;
  if (!is_equality || !(unify(checker, &left, &right) || unify_bracketed(checker, &left, &right))) {
    if (is_equality && right->kind == HS_TERM_OPEN && left->kind != HS_TERM_OPEN)
      right = hs_expect_class(checker, right, hs_reduce(checker, left)->class);
    left = hs_reduce(checker, left);
    if (!unify(checker, &left, &right) && (right = hs_reduce(checker, right)) &&
        !unify(checker, &left, &right))
      return right->is_literal && hs_class_is_number(left->class)
                 ? hs_expect_class(checker, right, hs_class_wide(checker, left->class))
                 : refuse_mixture(checker, left->class, right, span);
  }
  if (!is_equality && !hs_failed(left) && !hs_failed(right) && !is_ordered(left->class))
    return refuse_operand(checker, op, left);
  return with_span(checker, hs_term_operate(checker, op, checker->program->boolean, left, right),
                   span);
}

/* In `(t is branch) ∧ …`, what follows may read the fields. */
static HsTerm *connect(HsChecker *checker, HsExpr *expr) {
  HsFact *facts = checker->at.facts;
  HsList tests = {0};
  HS_FOREACH (HsExpr, item, expr->items) {
    HsTerm *test = hs_truth(checker, hs_check_value(checker, item));
    if (expr->op == HS_OP_AND)
      hs_assume(checker, test);
    hs_list_append(checker->arena, &tests, test);
  }
  checker->at.facts = facts;
  return with_span(checker, hs_term_connect(checker, expr->op, tests), expr->span);
}

HsTerm *hs_check_infix(HsChecker *checker, HsExpr *expr) {
  if (expr->op == HS_OP_AND || expr->op == HS_OP_OR)
    return connect(checker, expr);
  HsTerm *term = hs_check_arguments(checker, expr->items, expr->span);
  if (expr->op >= HS_OP_EQUAL)
    return hs_compare(checker, expr->op, term->operands[0], term->operands[1], expr->span);
  term->kind = HS_TERM_OPERATION;
  term->op = expr->op;
  return calculate(checker, term);
}
