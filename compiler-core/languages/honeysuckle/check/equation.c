/* Named values: their definitions, and references to them. */
#include "compiler-core/languages/honeysuckle/check/case.h"
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/convert.h"
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/range.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"
#include "compiler-core/languages/honeysuckle/check/value.h"
#include "compiler-core/languages/honeysuckle/syntax/limits.h"

static HsTerm *check_evaluation(HsChecker *checker, HsExpr *expr, HsClass *class);

/* Its class and its parameters. */
static void open_equation(HsChecker *checker, HsSymbol *value) {
  if (value->progress != HS_UNTOUCHED || !hs_descend(checker, value->span))
    return;
  const HsDefinition *definition = value->definition;
  HsCheckContext left = hs_visit(checker, value);
  value->progress = HS_OPENING;
  HsClass *class = hs_class_cited(checker, definition->class);
  value->detail->inside = hs_scope_enter(checker, definition->extent);
  HS_FOREACH (HsDeclaration, declaration, definition->parameters) {
    HsClass *own = hs_class_cited(checker, declaration->class);
    HsSymbol *parameter = hs_declare(checker, HS_SYMBOL_PARAMETER, &declaration->name);
    parameter->class = own;
    hs_list_append(checker->arena, &value->parameters, parameter);
  }
  value->own_parameters = value->parameters.length;
  value->class = class;
  value->progress = HS_OPENED;
  checker->at = left;
  checker->depth--;
}

/* The pairs of a test and a result, for CHOOSE. A last result has no test. */
static void add_choices(HsChecker *checker, HsList clauses, HsClass *class, HsList *choices);

static void add_choice(HsChecker *checker, HsClause *clause, HsTerm *test, HsClass *class,
                       HsList *choices) {
  HsFact *facts = checker->at.facts;
  if (test)
    hs_assume(checker, test);
  HsTerm *result = clause->result ? check_evaluation(checker, clause->result, class)
                                  : hs_term_error(checker, clause->span);
  checker->at.facts = facts;
  if (choices->length % 2 == 1)
    return;
  if (test)
    hs_list_append(checker->arena, choices, test);
  hs_list_append(checker->arena, choices, result);
}

static HsTerm *choose(HsChecker *checker, HsList choices, HsClass *class, HsSpan span) {
  return hs_term_new(checker, HS_TERM_CHOOSE, class, span, choices.length,
                     (HsTerm **)choices.items);
}

static void add_cases(HsChecker *checker, HsClause *clause, HsClass *class, HsList *choices) {
  const HsCheckedClause *checked = clause->checked;
  HS_FOREACH (HsClause, inner, clause->clauses) {
    HsTerm *test = inner->checked->test;
    if (checked->held && inner == clause->clauses.items[0]) {
      HsTerm *bind = HS_TERM(checker, HS_TERM_BIND, test->class, test->span, checked->subject);
      bind->symbol = checked->held;
      test = hs_term_operate(checker, HS_OP_AND, test->class, bind, test);
    }
    add_choice(checker, inner, test, class, choices);
  }
}

/* The search finds an index for which some inner clause holds; the choice is then made again. */
static void add_search(HsChecker *checker, HsClause *clause, HsClass *class, HsList *choices) {
  HsCheckContext left = checker->at;
  HsList inner = {0}, tests = {0};
  hs_enter_range(checker, clause->range, clause->extent, HS_BOUNDS_STEADY);
  clause->range->checked->index->is_searched = TRUE;
  add_choices(checker, clause->clauses, class, &inner);
  checker->at = left;
  for (guint i = 0; i + 1 < inner.length; i += 2)
    hs_list_append(checker->arena, &tests, inner.items[i]);
  if (tests.length == 0 || choices->length % 2 == 1)
    return;
  HsTerm *search = HS_TERM(checker, HS_TERM_ANY, checker->program->boolean, clause->span,
                           hs_term_connect(checker, HS_OP_OR, tests));
  search->range = clause->range->checked;
  hs_list_append(checker->arena, choices, search);
  hs_list_append(checker->arena, choices,
                 tests.length == 1 ? inner.items[1] : choose(checker, inner, class, clause->span));
}

static void add_choices(HsChecker *checker, HsList clauses, HsClass *class, HsList *choices) {
  HS_FOREACH (HsClause, clause, clauses) {
    hs_check_test(checker, clause);
    if (clause->kind == HS_CLAUSE_CASES)
      add_cases(checker, clause, class, choices);
    else if (clause->kind == HS_CLAUSE_REPLICATION)
      add_search(checker, clause, class, choices);
    else
      add_choice(checker, clause, clause->checked->test, class, choices);
  }
}

static HsTerm *check_evaluation(HsChecker *checker, HsExpr *expr, HsClass *class) {
  if (expr->kind != HS_EXPR_IF)
    return hs_expect_class(checker, hs_check_value(checker, expr), class);
  HsList choices = {0};
  checker->depth++;
  add_choices(checker, expr->items, class, &choices);
  checker->depth--;
  HsSpan heading = hs_source_line(expr->span.source, hs_span_line(expr->span));
  heading.start = expr->span.start;
  hs_check_cover(checker, expr->items, heading, FALSE);
  return expr->checked = choose(checker, choices, class, expr->span);
}

void hs_check_equation(HsChecker *checker, HsSymbol *value) {
  open_equation(checker, value);
  if (value->progress != HS_OPENED)
    return;
  guint errors = checker->sink->errors;
  HsCheckContext left = hs_visit(checker, value);
  checker->at.scope = value->detail->inside;
  checker->at.value = value;
  checker->at.unsure |= value->definition->broken;
  value->progress = HS_CHECKING;
  value->body = check_evaluation(checker, value->definition->value, value->class);
  value->progress = HS_CHECKED;
  if (!checker->at.unsure && !checker->at.file->checked->unsure && checker->sink->errors == errors)
    HS_FOREACH (HsSymbol, parameter, value->parameters)
      if (!parameter->used)
        hs_error(checker->sink, parameter->span, "name.parameter",
                 _("%s does not depend on its parameter %s"), value->name, parameter->name);
  checker->at = left;
}

typedef struct {
  HsChecker *checker;
  HsSymbol *value;
  gboolean grown;
} Capture;

static void capture(const HsTerm *variable, gpointer data) {
  Capture *capture = data;
  HsSymbol *symbol = variable->symbol;
  gconstpointer owner = &capture->value->parameters;
  if (symbol->kind == HS_SYMBOL_PARAMETER)
    return;
  const char *key = hs_arena_printf(capture->checker->arena, "%u", symbol->id);
  if (hs_table_get(capture->checker, owner, key))
    return;
  hs_table_set(capture->checker, owner, key, symbol);
  hs_list_append(capture->checker->arena, &capture->value->parameters, symbol);
  capture->grown = TRUE;
}

/* Gives a call an operand for each variable that its value depends on. */
static void pass_context(HsChecker *checker, HsTerm *call) {
  const HsList parameters = call->symbol->parameters;
  if (call->count >= parameters.length)
    return;
  HsTerm **operands = HS_NEW_ARRAY(checker->arena, HsTerm *, parameters.length);
  for (guint i = 0; i < parameters.length; i++)
    operands[i] = i < call->count ? call->operands[i]
                                  : hs_term_read(checker, parameters.items[i], call->span);
  call->operands = operands;
  call->count = parameters.length;
}

static void complete_calls(HsChecker *checker, HsTerm *term) {
  if (!term)
    return;
  for (guint i = 0; i < term->count; i++)
    complete_calls(checker, term->operands[i]);
  if (term->kind == HS_TERM_ANY) {
    complete_calls(checker, term->range->from);
    complete_calls(checker, term->range->to ? term->range->to : term->range->count);
  }
  if (term->kind == HS_TERM_CALL)
    pass_context(checker, term);
}

static gboolean find_context(HsChecker *checker, HsSymbol *value) {
  Capture search = {checker, value, FALSE};
  complete_calls(checker, value->body);
  hs_term_visit_variables(value->body, capture, &search);
  return search.grown;
}

/* Values may refer to one another in any order, so the search is repeated until nothing grows. */
void hs_check_equations(HsChecker *checker, HsList definitions) {
  HS_FOREACH (HsDefinition, definition, definitions)
    hs_check_equation(checker, definition->name.symbol);
  for (gboolean grown = TRUE; grown;) {
    grown = FALSE;
    HS_FOREACH (HsDefinition, definition, definitions)
      grown |= find_context(checker, definition->name.symbol);
  }
}

static HsTerm *call_builtin(HsChecker *checker, const HsSymbol *value, HsTerm *argument,
                            HsSpan span) {
  if (value->builtin == HS_BUILTIN_NUMBER)
    return HS_TERM(checker, HS_TERM_NUMBER, value->class, span,
                   hs_expect_class(checker, argument, checker->program->string));
  argument = hs_close(checker, argument);
  if (value->builtin == HS_BUILTIN_TEXT)
    return HS_TERM(checker, HS_TERM_TEXT, value->class, span, hs_reduce(checker, argument));
  if (argument->instead && (argument->class->kind != HS_CLASS_ARRAY ||
                            argument->instead->class->kind == HS_CLASS_STRING))
    argument = argument->instead;
  if (argument->class->kind != HS_CLASS_ARRAY && argument->class->kind != HS_CLASS_STRING &&
      !hs_failed(argument))
    hs_error(checker->sink, argument->span, "class.mismatch",
             _("only a String or an array has a length, and this is of class %s"),
             argument->class->name);
  return HS_TERM(checker, HS_TERM_LENGTH, value->class, span, argument);
}

static gboolean repeats_itself(const HsChecker *checker, const HsTerm *call) {
  const HsSymbol *value = call->symbol;
  if (value->own_parameters == 0)
    return value->progress == HS_CHECKING;
  for (guint i = 0; i < value->own_parameters; i++)
    if (call->operands[i]->kind != HS_TERM_VARIABLE ||
        call->operands[i]->symbol != value->parameters.items[i])
      return FALSE;
  return value == checker->at.value;
}

static HsTerm *refuse_recursion(HsChecker *checker, const HsSymbol *value, HsSpan span) {
  hs_error(checker->sink, span, "construct.recursion",
           _("%s refers to itself with nothing changed, so its evaluation would never end"),
           value->name);
  return hs_term_error(checker, span);
}

static HsTerm *make_call(HsChecker *checker, HsSymbol *value, const HsTerm *arguments,
                         HsSpan span) {
  HsTerm *call =
      hs_term_new(checker, HS_TERM_CALL, value->class, span, value->own_parameters, NULL);
  call->symbol = value;
  for (guint i = 0; i < call->count; i++)
    call->operands[i] = hs_expect_class(checker, arguments->operands[i],
                                        ((HsSymbol *)value->parameters.items[i])->class);
  if (repeats_itself(checker, call))
    return refuse_recursion(checker, value, span);
  pass_context(checker, call);
  if (call->count > 0 || !value->body || value->body->kind != HS_TERM_CONSTANT)
    return call;
  HsTerm *constant = hs_term_constant(checker, value->class, value->body->whole, span);
  if (value->class->kind == HS_CLASS_REAL)
    constant->real = value->body->real;
  constant->unfolded = call;
  return constant;
}

/* The body is checked first if there is room, since a static value may need it. */
HsTerm *hs_call_value(HsChecker *checker, HsSymbol *value, HsTerm *arguments, HsSpan span) {
  open_equation(checker, value);
  if (value->progress == HS_OPENING)
    return refuse_recursion(checker, value, span);
  if (!value->class || value->detail->broken || (value->definition && value->definition->broken))
    return hs_term_error(checker, span);
  if (value->own_parameters == 0 || checker->depth < HS_LIMIT_NESTING)
    hs_check_equation(checker, value);
  guint wanted = value->builtin ? 1 : value->own_parameters;
  guint given = arguments ? arguments->count : 0;
  if (wanted == 1 && given > 1 && !value->builtin &&
      hs_convert(checker, arguments, ((HsSymbol *)value->parameters.items[0])->class))
    return make_call(checker, value, HS_TERM(checker, HS_TERM_OPEN, checker->open, span, arguments),
                     span);
  if (given != wanted) {
    hs_refuse_count(checker, span, value->name, wanted, given);
    return hs_term_error(checker, span);
  }
  return value->builtin ? call_builtin(checker, value, arguments->operands[0], span)
                        : make_call(checker, value, arguments, span);
}
