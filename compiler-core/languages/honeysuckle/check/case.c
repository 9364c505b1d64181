/* Cases, and the tests that they stand for. */
#include "compiler-core/languages/honeysuckle/check/case.h"
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/convert.h"
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/range.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

enum { DEEPEST_UNION = 16 };

/* A case, with its parts checked. One of `value`, `class` and `from` is set. */
typedef struct {
  HsSpan span;
  HsTerm *value;
  HsClass *class;
  HsTerm *from, *to, *count;
} Pattern;

static HsTerm *both(HsChecker *checker, HsTerm *first, HsTerm *second) {
  if (second->kind == HS_TERM_CONSTANT && second->whole)
    return first;
  return hs_term_operate(checker, HS_OP_AND, checker->program->boolean, first, second);
}

static HsTerm *relate(HsChecker *checker, HsOperator op, HsTerm *subject, HsTerm *other) {
  return hs_term_operate(checker, op, checker->program->boolean, subject, other);
}

static void set_ordinals(HsCheckedCase *out, HsWhole low, HsWhole high) {
  *out = (HsCheckedCase){.is_static = TRUE, .low = low, .high = high};
}

static HsTerm *between(HsChecker *checker, HsTerm *subject, HsWhole low, HsWhole high,
                       HsCheckedCase *out) {
  HsClass *class = subject->class;
  low = MAX(low, class->low);
  high = MIN(high, class->high);
  set_ordinals(out, low, high);
  if (low > high || (low == class->low && high == class->high))
    return hs_term_constant(checker, checker->program->boolean, low <= high, subject->span);
  HsTerm *first = hs_term_constant(checker, class, low, subject->span);
  if (low == high)
    return relate(checker, HS_OP_EQUAL, subject, first);
  return both(checker, relate(checker, HS_OP_AT_LEAST, subject, first),
              relate(checker, HS_OP_AT_MOST, subject,
                     hs_term_constant(checker, class, high, subject->span)));
}

static HsTerm *match_value(HsChecker *checker, HsTerm *subject, HsTerm *value, HsCheckedCase *out) {
  const HsSymbol *constant = value->count == 0 ? value->symbol : NULL;
  HsVariant *variant = hs_symbol_is(constant, HS_KIND(HS_SYMBOL_CONSTANT))
                           ? hs_class_variant(checker, subject->class, constant->name)
                           : NULL;
  if (variant && subject->class->kind == HS_CLASS_RECORD)
    return hs_term_constant(checker, checker->program->boolean, TRUE, value->span);
  if (!variant || subject->class->kind != HS_CLASS_UNION) {
    HsWhole ordinal = 0;
    if (!(value = hs_convert(checker, value, subject->class)))
      return NULL;
    if (hs_class_is_discrete(subject->class) && hs_term_static(checker, value, &ordinal)) {
      set_ordinals(out, ordinal, ordinal);
      value = hs_term_constant(checker, subject->class, ordinal, value->span);
    }
    if (value->kind != HS_TERM_CONSTRUCT || (value->count > 0 && !value->variant->member))
      return relate(checker, HS_OP_EQUAL, subject, value);
    variant = value->variant;
  }
  HsTerm *test = hs_term_is_variant(checker, subject, variant);
  if (!variant->member) {
    set_ordinals(out, variant->index, variant->index);
    return test;
  }
  HsTerm *inner = match_value(checker, hs_term_field(checker, subject, variant, 0),
                              value->operands[0], &(HsCheckedCase){0});
  return inner ? both(checker, test, inner) : NULL;
}

static HsTerm *match_subrange(HsChecker *checker, HsTerm *subject, const Pattern *pattern,
                              HsCheckedCase *out) {
  HsClass *class = hs_class_wide(checker, subject->class);
  gboolean is_discrete = hs_class_is_discrete(class);
  if (!is_discrete && (class->kind != HS_CLASS_REAL || !pattern->to))
    return NULL;
  HsTerm *from = hs_convert(checker, pattern->from, class);
  HsTerm *to = pattern->to ? hs_convert(checker, pattern->to, class) : NULL;
  HsWhole low = 0, high = 0;
  if (!from || (pattern->to && !to))
    return NULL;
  if (hs_term_static(checker, from, &low) &&
      hs_term_static(checker, to ? to : pattern->count, &high))
    return between(checker, subject, low, to ? high : low + high - 1, out);
  HsTerm *above = relate(checker, HS_OP_AT_LEAST, subject, from);
  if (to)
    return both(checker, above, relate(checker, HS_OP_AT_MOST, subject, to));
  HsTerm *position = hs_bounds_count(checker, &(HsCheckedRange){.from = from, .to = subject});
  return both(checker, above, relate(checker, HS_OP_AT_MOST, position, pattern->count));
}

/* `c is a Vowel`, where that lists literals or shares constants with the subject's class. */
static HsTerm *match_listed(HsChecker *checker, HsTerm *subject, HsClass *class) {
  HsList tests = {0};
  for (HsWhole ordinal = class->low; ordinal <= class->high; ordinal++) {
    const HsVariant *variant = class->root->variants.items[ordinal];
    HsTerm *value = variant->literal;
    if (!value) {
      value = hs_term_constant(checker, class, ordinal, subject->span);
      value->symbol = variant->symbol;
    }
    HsTerm *test = match_value(checker, subject, value, &(HsCheckedCase){0});
    if (test)
      hs_list_append(checker->arena, &tests, test);
  }
  return tests.length > 0 ? hs_term_connect(checker, HS_OP_OR, tests) : NULL;
}

static HsTerm *match(HsChecker *checker, HsTerm *subject, const Pattern *pattern,
                     HsCheckedCase *out, guint depth);

static HsTerm *match_member(HsChecker *checker, HsTerm *subject, const Pattern *pattern,
                            HsCheckedCase *out, guint depth) {
  const HsList citations = subject->class->root->detail->citations;
  HsList tests = {0};
  gboolean is_cited = FALSE;
  HS_FOREACH (HsVariant, variant, citations)
    is_cited |= pattern->class && variant->member == pattern->class;
  HS_FOREACH (HsVariant, variant, citations) {
    if ((is_cited && variant->member != pattern->class) || depth > DEEPEST_UNION ||
        checker->effort++ > G_MAXUINT16)
      continue;
    guint effort = checker->effort;
    HsTerm *inner = match(checker, hs_term_field(checker, subject, variant, 0), pattern,
                          &(HsCheckedCase){0}, depth + 1);
    checker->effort = MAX(checker->effort, effort);
    if (inner)
      hs_list_append(checker->arena, &tests,
                     both(checker, hs_term_is_variant(checker, subject, variant), inner));
  }
  HsTerm *test = tests.length > 0 ? hs_term_connect(checker, HS_OP_OR, tests) : NULL;
  if (test && test->kind == HS_TERM_IS_VARIANT)
    set_ordinals(out, test->variant->index, test->variant->index);
  return test;
}

/* NULL if the case has nothing to do with the subject's class. */
static HsTerm *match(HsChecker *checker, HsTerm *subject, const Pattern *pattern,
                     HsCheckedCase *out, guint depth) {
  HsClass *class = pattern->class;
  if (hs_failed(subject) || class == checker->error)
    return hs_term_error(checker, pattern->span);
  if (pattern->value)
    return match_value(checker, subject, pattern->value, out);
  if (class && hs_class_related(subject->class, class))
    return hs_class_is_discrete(class)
               ? between(checker, subject, class->low, class->high, out)
               : hs_term_constant(checker, checker->program->boolean, TRUE, pattern->span);
  if (subject->class->kind == HS_CLASS_UNION)
    return match_member(checker, subject, pattern, out, depth);
  if (!class)
    return match_subrange(checker, subject, pattern, out);
  if (class->kind == HS_CLASS_ENUMERATION)
    return match_listed(checker, subject, class);
  return class->kind == HS_CLASS_NATURAL && subject->class == checker->program->integer
             ? between(checker, subject, class->low, class->high, out)
             : NULL;
}

/* A generator that has no name of its own is `composition`; a bare class name is a citation. */
static void check_value_pattern(HsChecker *checker, HsExpr *value, Pattern *pattern) {
  if (value->kind == HS_EXPR_NAME && !hs_peek_name(checker, value->name.text, HS_VALUES)) {
    HsSymbol *class = hs_find(checker, &value->name, HS_KIND(HS_SYMBOL_CLASS));
    if (class && (pattern->class = hs_class_of_symbol(checker, class)))
      return;
    if (g_str_equal(value->name.text, "composition")) {
      pattern->value = hs_term_new(checker, HS_TERM_OPEN, checker->open, value->span, 0, NULL);
      pattern->value->symbol =
          hs_symbol_new(checker, HS_SYMBOL_CONSTANT, value->name.text, value->span);
      return;
    }
  }
  pattern->value = hs_check_value(checker, value);
}

static HsTerm *check_case(HsChecker *checker, HsTerm *subject, HsCase *member) {
  Pattern pattern = {.span = member->span};
  HsRange *range = member->range;
  if (member->kind == HS_CASE_VALUE) {
    check_value_pattern(checker, member->value, &pattern);
  } else if (member->kind == HS_CASE_CITATION) {
    pattern.class = hs_class_cited(checker, range);
  } else {
    pattern.from = hs_check_value(checker, range->from);
    pattern.to = range->to ? hs_check_value(checker, range->to) : NULL;
    pattern.count = hs_check_natural(checker, range->count);
  }
  HsCheckedCase *checked = member->checked = HS_NEW(checker->arena, HsCheckedCase);
  checker->effort = 0;
  HsTerm *test = match(checker, subject, &pattern, checked, 0);
  if (!test && pattern.value)
    test = hs_expect_class(checker, pattern.value, subject->class);
  else if (!test)
    hs_error(checker->sink, member->span, "class.mismatch",
             _("no value of class %s can match this case"), subject->class->name);
  return checked->test = test ? test : hs_term_error(checker, member->span);
}

HsTerm *hs_check_cases(HsChecker *checker, HsTerm *subject, HsList cases) {
  HsList tests = {0};
  HS_FOREACH (HsCase, member, cases)
    hs_list_append(checker->arena, &tests, check_case(checker, subject, member));
  return hs_term_connect(checker, HS_OP_OR, tests);
}

HsTerm *hs_check_subject(HsChecker *checker, HsExpr *subject) {
  HsTerm *term = hs_close(checker, hs_check_value(checker, subject));
  while (term->class->kind == HS_CLASS_ARRAY && term->instead)
    term = term->instead;
  return term;
}

HsTerm *hs_check_membership(HsChecker *checker, HsExpr *expr) {
  HsTerm *subject = hs_check_subject(checker, expr->operand);
  HsTerm *bind = hs_term_hold(checker, &subject);
  HsTerm *test = hs_check_cases(checker, subject, expr->items);
  if (bind)
    test = hs_term_operate(checker, HS_OP_AND, checker->program->boolean, bind, test);
  test = hs_arena_copy(checker->arena, test, sizeof *test);
  test->span = expr->span;
  return test;
}

static gboolean can_be_subject(HsChecker *checker, const HsTerm *subject) {
  const HsClass *root = subject->class->root;
  gboolean has_generator = root->kind == HS_CLASS_RECORD && root->variants.length > 0 &&
                           ((const HsVariant *)root->variants.items[0])->symbol;
  if (subject->kind == HS_TERM_CONSTANT)
    hs_error(checker->sink, subject->span, "class.subject",
             _("this subject never varies, so there is nothing to select"));
  else if (hs_failed(subject) || hs_class_is_scalar(root) || root->kind == HS_CLASS_UNION ||
           has_generator)
    return TRUE;
  else
    hs_error(
        checker->sink, subject->span, "class.subject",
        _("cases need a scalar or a union, not class %s; write conditions, as in “is (x = y)”"),
        subject->class->name);
  return FALSE;
}

void hs_check_test(HsChecker *checker, HsClause *clause) {
  HsCheckedClause *checked = clause->checked = HS_NEW(checker->arena, HsCheckedClause);
  if (clause->kind == HS_CLAUSE_CONDITION || clause->kind == HS_CLAUSE_WHILE)
    checked->test = hs_truth(checker, hs_check_value(checker, clause->value));
  if (clause->kind != HS_CLAUSE_CASES)
    return;
  HsTerm *subject = checked->subject = hs_check_subject(checker, clause->value);
  if (!can_be_subject(checker, subject))
    subject = hs_term_error(checker, subject->span);
  const HsTerm *bind = hs_term_hold(checker, &subject);
  checked->held = bind ? bind->symbol : NULL;
  HS_FOREACH (HsClause, inner, clause->clauses) {
    inner->checked = HS_NEW(checker->arena, HsCheckedClause);
    inner->checked->test = hs_check_cases(checker, subject, inner->cases);
  }
}
