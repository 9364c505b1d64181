/* Values, ranges and sets. */
#include "compiler-core/languages/honeysuckle/syntax/grammar.h"
#include "compiler-core/languages/honeysuckle/syntax/limits.h"

#include <glib/gi18n-lib.h>

static HsExpr *read_operand(HsParser *parser);

HsExpr *hs_new_expr(HsParser *parser, HsExprKind kind, HsSpan span) {
  HsExpr *expr = HS_NEW(parser->arena, HsExpr);
  expr->kind = kind;
  expr->span = span;
  return expr;
}

static HsExpr *finish(HsParser *parser, HsExpr *expr) {
  expr->span = hs_since(parser, expr->span);
  if (parser->line->failed)
    return hs_new_expr(parser, HS_EXPR_ERROR, expr->span);
  return expr;
}

/* The caller lowers the depth again, whatever the result. */
static gboolean deepen(HsParser *parser) {
  if (++parser->depth <= HS_LIMIT_NESTING)
    return TRUE;
  hs_fail(parser, hs_here(parser), "limit.nesting", _("this value is nested more than %d deep"),
          HS_LIMIT_NESTING);
  return FALSE;
}

static gboolean at_symbolic_infix(const HsParser *parser) {
  return hs_at(parser, HS_TOKEN_OPERATOR) && parser->token->op != HS_OP_NOT;
}

static gboolean at_infix(const HsParser *parser) {
  return at_symbolic_infix(parser) || hs_at(parser, HS_TOKEN_AND) || hs_at(parser, HS_TOKEN_OR);
}

static HsOperator read_infix_operator(HsParser *parser) {
  HsToken *token = parser->token;
  if (token->kind != HS_TOKEN_OPERATOR) {
    token->op = token->kind == HS_TOKEN_AND ? HS_OP_AND : HS_OP_OR;
    token->spacing |= HS_AS_SYMBOL;
  }
  HsSpan span = hs_advance(parser);
  if (token->op == HS_OP_EQUAL && hs_at_operator(parser, HS_OP_EQUAL)) {
    span = hs_span_join(span, hs_here(parser));
    hs_fix_replace(hs_fail(parser, span, "syntax.expected", _("equality is written with one “=”")),
                   span, "=", _("write %s"), "=");
  }
  return token->op;
}

static gboolean may_repeat(HsOperator op) {
  return op == HS_OP_ADD || op == HS_OP_MULTIPLY || op == HS_OP_AND || op == HS_OP_OR;
}

/* infix → value i.operation value, where only one of + × ∧ ∨ may repeat. */
static HsExpr *read_infix(HsParser *parser, HsExpr *first) {
  HsExpr *infix = hs_new_expr(parser, HS_EXPR_INFIX, first->span);
  hs_list_append(parser->arena, &infix->items, first);
  while (at_infix(parser)) {
    HsSpan span = hs_here(parser);
    HsOperator op = read_infix_operator(parser);
    if (infix->items.length > 1 && (op != infix->op || !may_repeat(op)))
      hs_fail(parser, span, "syntax.precedence",
              _("there is no precedence: add parentheses to say whether “%s” or “%s” comes first"),
              hs_operator_symbol(infix->op), hs_operator_symbol(op));
    infix->op = op;
    hs_list_append(parser->arena, &infix->items, read_operand(parser));
  }
  return finish(parser, infix);
}

/* value is set */
static HsExpr *read_membership(HsParser *parser, HsExpr *subject) {
  HsExpr *test = hs_new_expr(parser, HS_EXPR_IS, subject->span);
  test->operand = subject;
  hs_advance(parser);
  gboolean negated = hs_accept(parser, HS_TOKEN_NOT);
  hs_read_set(parser, &test->items);
  test = finish(parser, test);
  if (!negated)
    return test;
  HsExpr *negation = hs_new_expr(parser, HS_EXPR_PREFIX, test->span);
  negation->op = HS_OP_NOT;
  negation->operand = test;
  return negation;
}

static HsExpr *continue_infix(HsParser *parser, HsExpr *first) {
  if (hs_at(parser, HS_TOKEN_IS))
    return read_membership(parser, first);
  return at_infix(parser) ? read_infix(parser, first) : first;
}

HsExpr *hs_read_bare_infix(HsParser *parser) {
  return continue_infix(parser, read_operand(parser));
}

static void refuse_bare_infix(HsParser *parser, HsSpan span) {
  HsDiagnostic *error =
      hs_fail(parser, span, "syntax.precedence", _("an infix expression stands in parentheses"));
  HsEdit edits[] = {{span.start, span.start, "("}, {span.end, span.end, ")"}};
  hs_fix(error, span.source, edits, G_N_ELEMENTS(edits), _("add the parentheses"));
}

HsExpr *hs_read_value(HsParser *parser) {
  HsExpr *value = read_operand(parser);
  if (!at_symbolic_infix(parser))
    return value;
  value = read_infix(parser, value);
  refuse_bare_infix(parser, value->span);
  return finish(parser, value);
}

static void close_bracket(HsParser *parser, HsSpan open, HsTokenKind close, HsSpacing spacing) {
  if (hs_at(parser, close)) {
    hs_advance_spaced(parser, spacing);
    return;
  }
  const char *wanted = hs_arena_printf(parser->arena, _("“%s”"), hs_token_text(close));
  hs_note(hs_fail_expected(parser, wanted), open, _("it would close this bracket"));
}

/* list → ( [ value { , value }* ] )      infix → ( value i.operation value ) */
static HsExpr *read_brackets(HsParser *parser) {
  HsToken *open = parser->token;
  HsTokenKind close = open->kind == HS_TOKEN_OPEN ? HS_TOKEN_CLOSE : HS_TOKEN_CLOSE_INDEX;
  HsExpr *list = hs_new_expr(parser, HS_EXPR_LIST, hs_advance(parser));
  if (!hs_at(parser, close)) {
    HsExpr *first = read_operand(parser);
    HsExpr *infix = continue_infix(parser, first);
    if (infix != first && !hs_at(parser, HS_TOKEN_COMMA)) {
      open->spacing |= HS_TIGHT_AFTER;
      close_bracket(parser, list->span, close, HS_TIGHT_BEFORE);
      infix->span = list->span;
      return finish(parser, infix);
    }
    if (infix != first)
      refuse_bare_infix(parser, infix->span);
    hs_list_append(parser->arena, &list->items, first);
    while (hs_accept(parser, HS_TOKEN_COMMA))
      hs_list_append(parser->arena, &list->items, hs_read_value(parser));
  }
  close_bracket(parser, list->span, close, 0);
  return finish(parser, list);
}

static HsExpr *read_literal(HsParser *parser, HsSpan sign, gboolean negative) {
  HsTokenKind kind = parser->token->kind;
  HsExpr *literal = hs_literal(parser->sink, hs_advance(parser), kind, negative);
  literal->span = hs_span_join(sign, literal->span);
  parser->failures += literal->kind == HS_EXPR_ERROR;
  return literal;
}

static HsExpr *read_name(HsParser *parser) {
  HsExpr *name = hs_new_expr(parser, HS_EXPR_NAME, hs_here(parser));
  name->definite = hs_peek(parser) == HS_TOKEN_NAME && hs_accept(parser, HS_TOKEN_THE);
  name->name = hs_expect_name(parser);
  return finish(parser, name);
}

/* A value that is not followed by arguments or indices. */
HsExpr *hs_read_atom(HsParser *parser) {
  switch (parser->token->kind) {
  case HS_TOKEN_NUMBER:
  case HS_TOKEN_CHARACTER:
  case HS_TOKEN_STRING:
    return read_literal(parser, (HsSpan){0}, FALSE);
  case HS_TOKEN_NULL_:
    return hs_new_expr(parser, HS_EXPR_NULL, hs_advance(parser));
  case HS_TOKEN_SIGNAL:
    return hs_new_expr(parser, HS_EXPR_SIGNAL, hs_advance(parser));
  case HS_TOKEN_THIS:
    return hs_new_expr(parser, HS_EXPR_THIS, hs_advance(parser));
  case HS_TOKEN_OPEN:
    return read_brackets(parser);
  case HS_TOKEN_TO:
  case HS_TOKEN_FROM:
    break;
  default:
    if (hs_at(parser, HS_TOKEN_NAME) || hs_token_is_keyword(parser->token->kind))
      return read_name(parser);
  }
  HsSpan span = hs_here(parser);
  hs_fail_expected(parser, _("a value"));
  return hs_new_expr(parser, HS_EXPR_ERROR, span);
}

/* v.reference → name [ { of list } | list ] */
static HsExpr *read_call(HsParser *parser, HsExpr *name) {
  gboolean has_of = hs_accept(parser, HS_TOKEN_OF);
  if (!hs_at(parser, HS_TOKEN_OPEN) && !has_of)
    return name;
  if (!hs_at(parser, HS_TOKEN_OPEN) && !hs_at(parser, HS_TOKEN_OPEN_INDEX)) {
    hs_expect(parser, HS_TOKEN_OPEN);
    return finish(parser, name);
  }
  HsExpr *arguments = read_brackets(parser);
  name->kind = HS_EXPR_CALL;
  if (arguments->kind == HS_EXPR_LIST)
    name->items = arguments->items;
  else
    hs_list_append(parser->arena, &name->items, arguments);
  return finish(parser, name);
}

/* subrange → from value { to value | for value } */
static HsRange *read_subrange(HsParser *parser, HsRange *range) {
  if (hs_accept(parser, HS_TOKEN_FROM)) {
    range->from = hs_read_value(parser);
    if (hs_accept(parser, HS_TOKEN_FOR)) {
      range->count = hs_read_value(parser);
    } else {
      if (!hs_accept(parser, HS_TOKEN_TO))
        hs_fail_expected(parser, _("“to” or “for”"));
      range->to = hs_read_value(parser);
    }
  }
  range->span = hs_since(parser, range->span);
  return range;
}

static HsRange *new_range(HsParser *parser) {
  HsRange *range = HS_NEW(parser->arena, HsRange);
  range->span = hs_here(parser);
  return range;
}

/* [ value ] */
HsExpr *hs_read_index(HsParser *parser) {
  HsSpan open = hs_advance_spaced(parser, HS_TIGHT_AFTER);
  HsExpr *index = hs_read_value(parser);
  close_bracket(parser, open, HS_TOKEN_CLOSE_INDEX, HS_TIGHT_BEFORE);
  return index;
}

/* index → [ { value | subrange } ] */
static HsExpr *read_indices(HsParser *parser, HsExpr *operand) {
  guint depth = parser->depth;
  while (hs_at(parser, HS_TOKEN_OPEN_INDEX) && deepen(parser)) {
    gboolean is_slice = hs_peek(parser) == HS_TOKEN_FROM;
    HsExpr *outer = hs_new_expr(parser, is_slice ? HS_EXPR_SLICE : HS_EXPR_INDEX, operand->span);
    outer->operand = operand;
    parser->token->spacing |= HS_TIGHT_BEFORE;
    if (is_slice) {
      HsSpan open = hs_advance_spaced(parser, HS_TIGHT_AFTER);
      outer->range = read_subrange(parser, new_range(parser));
      close_bracket(parser, open, HS_TOKEN_CLOSE_INDEX, HS_TIGHT_BEFORE);
    } else {
      outer->index = hs_read_index(parser);
    }
    operand = finish(parser, outer);
  }
  parser->depth = depth;
  return operand;
}

/* object → name | the name | object index; and `this`. */
HsExpr *hs_read_object(HsParser *parser) {
  if (hs_at(parser, HS_TOKEN_THIS))
    return hs_read_atom(parser);
  return read_indices(parser, read_name(parser));
}

static gboolean at_negation(const HsParser *parser) {
  HsTokenKind next = hs_peek(parser);
  return hs_at(parser, HS_TOKEN_NOT) || hs_at_operator(parser, HS_OP_NOT) ||
         (hs_at_word(parser, "no") &&
          (next == HS_TOKEN_NAME || next == HS_TOKEN_OPEN || next == HS_TOKEN_THE));
}

/* prefix → p.operation value */
static HsExpr *read_prefix(HsParser *parser, HsOperator op) {
  gboolean is_symbol = hs_at(parser, HS_TOKEN_OPERATOR);
  HsSpan sign = hs_advance_spaced(parser, is_symbol ? HS_TIGHT_AFTER : 0);
  if (op != HS_OP_NOT && hs_at(parser, HS_TOKEN_NUMBER))
    return read_literal(parser, sign, op == HS_OP_NEGATE);
  HsExpr *prefix = hs_new_expr(parser, HS_EXPR_PREFIX, sign);
  prefix->op = op;
  prefix->operand = read_operand(parser);
  return finish(parser, prefix);
}

static HsExpr *read_unguarded_operand(HsParser *parser) {
  if (at_negation(parser))
    return read_prefix(parser, HS_OP_NOT);
  if (hs_at_operator(parser, HS_OP_SUBTRACT))
    return read_prefix(parser, HS_OP_NEGATE);
  if (hs_at_operator(parser, HS_OP_ADD))
    return read_prefix(parser, HS_OP_PLUS);
  HsExpr *atom = hs_read_atom(parser);
  if (atom->kind == HS_EXPR_NAME && !atom->definite)
    atom = read_call(parser, atom);
  return read_indices(parser, atom);
}

static HsExpr *read_operand(HsParser *parser) {
  HsExpr *operand = deepen(parser) ? read_unguarded_operand(parser)
                                   : hs_new_expr(parser, HS_EXPR_ERROR, hs_here(parser));
  parser->depth--;
  return operand;
}

/* range → name [ of range ] [ subrange ] */
HsRange *hs_read_range(HsParser *parser) {
  HsRange *range = new_range(parser);
  range->name = hs_expect_name(parser);
  if (hs_accept(parser, HS_TOKEN_OF)) {
    if (deepen(parser))
      range->argument = hs_read_range(parser);
    parser->depth--;
  }
  return read_subrange(parser, range);
}

gboolean hs_at_citation(const HsParser *parser) {
  return (hs_at(parser, HS_TOKEN_A) || hs_at(parser, HS_TOKEN_AN)) &&
         hs_peek(parser) == HS_TOKEN_NAME;
}

/* citation → { a | an } range. Where only a class can stand, the article may be left out. */
HsRange *hs_read_citation(HsParser *parser) {
  HsSpan article = hs_at_citation(parser) ? hs_advance(parser) : (HsSpan){0};
  HsRange *range = hs_read_range(parser);
  range->article = article;
  range->span = hs_span_join(article, range->span);
  return range;
}

static void add_case(HsParser *parser, HsList *cases, HsCase member) {
  member.span = member.value ? member.value->span : member.range->span;
  hs_list_append(parser->arena, cases, hs_arena_copy(parser->arena, &member, sizeof member));
}

/* set → list | subrange | citation | value, or several of them with commas between. */
void hs_read_set(HsParser *parser, HsList *cases) {
  do {
    if (hs_at_citation(parser)) {
      add_case(parser, cases, (HsCase){HS_CASE_CITATION, .range = hs_read_citation(parser)});
    } else if (hs_at(parser, HS_TOKEN_FROM)) {
      HsRange *range = read_subrange(parser, new_range(parser));
      add_case(parser, cases, (HsCase){HS_CASE_SUBRANGE, .range = range});
    } else {
      HsExpr *value = hs_read_value(parser);
      if (value->kind != HS_EXPR_LIST || value->items.length == 0)
        add_case(parser, cases, (HsCase){HS_CASE_VALUE, .value = value});
      else
        HS_FOREACH (HsExpr, item, value->items)
          add_case(parser, cases, (HsCase){HS_CASE_VALUE, .value = item});
    }
  } while (hs_accept(parser, HS_TOKEN_COMMA));
}
