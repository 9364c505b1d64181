/* From the values in the text to terms: literals, names, lists and applications. */
#include "compiler-core/languages/honeysuckle/check/value.h"
#include "compiler-core/languages/honeysuckle/check/case.h"
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/convert.h"
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"

static HsTerm *number(HsChecker *checker, HsClass *class, HsWhole whole, HsSpan span) {
  HsTerm *term = hs_term_constant(checker, class, whole, span);
  term->is_literal = TRUE;
  return term;
}

HsTerm *hs_check_arguments(HsChecker *checker, HsList values, HsSpan span) {
  HsTerm *list = hs_term_new(checker, HS_TERM_OPEN, checker->open, span, values.length, NULL);
  for (guint i = 0; i < values.length; i++)
    list->operands[i] = hs_check_value(checker, values.items[i]);
  return list;
}

/* A constant of an enumeration has its first class, until its place asks for another. */
static HsTerm *apply_constant(HsChecker *checker, HsSymbol *constant, HsTerm *list, HsSpan span) {
  HsClass *class = constant->class;
  if (!class)
    class = hs_class_of_symbol(checker, constant->detail->mentions.items[0]);
  if (class == checker->error)
    return hs_term_error(checker, span);
  const HsVariant *variant = class ? hs_class_variant(checker, class, constant->name) : NULL;
  if (!list && variant && hs_class_is_discrete(class))
    list = hs_term_constant(checker, class, variant->index, span);
  else if (!list)
    list = hs_term_new(checker, HS_TERM_OPEN, checker->open, span, 0, NULL);
  list->symbol = constant;
  return list;
}

static HsTerm *check_name(HsChecker *checker, HsExpr *expr) {
  HsSymbol *symbol = hs_resolve(checker, &expr->name, HS_VALUES);
  if (!symbol)
    return hs_term_error(checker, expr->span);
  if (symbol->kind == HS_SYMBOL_CONSTANT)
    return apply_constant(checker, symbol, NULL, expr->span);
  if (symbol->kind == HS_SYMBOL_VALUE)
    return hs_call_value(checker, symbol, NULL, expr->span);
  if (!symbol->class)
    hs_error(checker->sink, expr->span, "class.circular", _("%s is defined in terms of itself"),
             symbol->name);
  return hs_term_read(checker, symbol, expr->span);
}

static HsTerm *convert_scalar(HsChecker *checker, HsTerm *term, HsClass *class) {
  HsTerm *listed = NULL;
  if (term->class->kind == HS_CLASS_ENUMERATION && class->kind != HS_CLASS_ENUMERATION &&
      (listed = hs_convert_literals(checker, term, NULL)))
    term = listed;
  else if (term->class->kind != HS_CLASS_ENUMERATION &&
           (listed = hs_convert_literals(checker, term, class)))
    return listed;
  return hs_term_convert(checker, term, class, 0);
}

/* Class of ( x ) */
static HsTerm *apply_class(HsChecker *checker, HsSymbol *symbol, HsTerm *list) {
  HsClass *class = hs_class_of_symbol(checker, symbol);
  if (!class)
    return list;
  HsTerm *term = hs_convert(checker, list, class);
  HsTerm *only = list->count == 1 && !term ? list->operands[0] : NULL;
  if (only && (only->kind != HS_TERM_OPEN || hs_class_is_scalar(class)))
    only = hs_reduce(checker, only);
  if (only && hs_class_is_scalar(only->class) && hs_class_is_scalar(class))
    term = convert_scalar(checker, only, class);
  else if (only && (hs_failed(only) || only->class->root == class->root))
    term = only;
  else if (!term)
    term = hs_expect_class(checker, list, class);
  if (term->class != class || term->kind == HS_TERM_VARIABLE)
    term = hs_term_convert(checker, term, class, 0);
  term = hs_arena_copy(checker->arena, term, sizeof *term);
  term->span = list->span;
  return term;
}

static HsTerm *check_call(HsChecker *checker, HsExpr *expr) {
  HsTerm *list = hs_check_arguments(checker, expr->items, expr->span);
  guint kinds = HS_KIND(HS_SYMBOL_VALUE) | HS_KIND(HS_SYMBOL_CONSTANT) | HS_KIND(HS_SYMBOL_CLASS);
  HsSymbol *symbol = hs_find(checker, &expr->name, kinds);
  if (!symbol && g_str_equal(expr->name.text, "composition"))
    symbol = hs_symbol_new(checker, HS_SYMBOL_CONSTANT, expr->name.text, expr->span);
  else if (!symbol)
    hs_report_unknown(checker, &expr->name, kinds);
  if (symbol && list->count == 0)
    hs_error(checker->sink, expr->span, "class.list",
             _("the list after %s is empty; a value with no parameters is just named"),
             symbol->name);
  if (!symbol || list->count == 0)
    return HS_TERM(checker, HS_TERM_ERROR, checker->error, expr->span, list);
  if (symbol->kind == HS_SYMBOL_VALUE)
    return hs_call_value(checker, symbol, list, expr->span);
  if (symbol->kind == HS_SYMBOL_CLASS)
    return apply_class(checker, symbol, list);
  if (expr->name.symbol)
    return apply_constant(checker, symbol, list, expr->span);
  list->symbol = symbol;
  return list;
}

static HsTerm *check_literal(HsChecker *checker, const HsExpr *expr) {
  const HsProgram *program = checker->program;
  HsTerm *term = NULL;
  switch (expr->kind) {
  case HS_EXPR_NATURAL:
    return number(checker, program->natural, expr->natural, expr->span);
  case HS_EXPR_INTEGER:
    return number(checker, program->integer, expr->integer, expr->span);
  case HS_EXPR_REAL:
    term = number(checker, program->real, 0, expr->span);
    term->real = expr->real;
    return term;
  case HS_EXPR_CHARACTER:
    return hs_term_constant(checker, program->character, expr->character, expr->span);
  case HS_EXPR_STRING:
    term = hs_term_new(checker, HS_TERM_STRING, program->string, expr->span, 0, NULL);
    term->string.bytes = expr->string.bytes;
    term->string.length = expr->string.length;
    return term;
  case HS_EXPR_NULL:
    term = hs_term_new(checker, HS_TERM_OPEN, checker->open, expr->span, 0, NULL);
    term->is_literal = TRUE;
    return term;
  case HS_EXPR_SIGNAL:
    hs_error(checker->sink, expr->span, "class.mismatch",
             _("a signal is not a value: it can only be sent or received"));
    break;
  case HS_EXPR_THIS:
    hs_error(checker->sink, expr->span, "object.this",
             _("“this” names the object just created, which has no value yet"));
    break;
  default:
    break;
  }
  return hs_term_error(checker, expr->span);
}

static HsTerm *check_kind(HsChecker *checker, HsExpr *expr) {
  switch (expr->kind) {
  case HS_EXPR_NAME:
    return hs_offer_parts(checker, check_name(checker, expr));
  case HS_EXPR_LIST:
    return hs_check_arguments(checker, expr->items, expr->span);
  case HS_EXPR_PREFIX:
    return hs_check_prefix(checker, expr);
  case HS_EXPR_INFIX:
    return hs_check_infix(checker, expr);
  case HS_EXPR_IS:
    return hs_check_membership(checker, expr);
  case HS_EXPR_CALL:
    return hs_offer_parts(checker, check_call(checker, expr));
  case HS_EXPR_INDEX:
    return hs_offer_parts(checker, hs_check_index(checker, expr));
  case HS_EXPR_SLICE:
    return hs_check_slice(checker, expr);
  default:
    return check_literal(checker, expr);
  }
}

HsTerm *hs_check_value(HsChecker *checker, HsExpr *expr) {
  if (!hs_descend(checker, expr->span))
    return expr->checked = hs_term_error(checker, expr->span);
  expr->checked = check_kind(checker, expr);
  checker->depth--;
  return expr->checked;
}

/* A count is not bounded by the word: a million components may each count in 16 bits. */
HsTerm *hs_check_natural(HsChecker *checker, HsExpr *expr) {
  if (!expr)
    return NULL;
  HsTerm *term = hs_check_value(checker, expr);
  const HsProgram *program = checker->program;
  gboolean is_large = term->is_literal && term->class == program->natural &&
                      !hs_class_holds(program->natural, term->whole);
  return expr->checked =
             hs_expect_class(checker, term, is_large ? program->time : program->natural);
}
