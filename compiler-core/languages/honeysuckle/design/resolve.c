/* Looks up services, and evaluates counts and indices, from what the checker resolved.
 *
 * A count that is known only at run time is evaluated with a sample in place of each unknown
 * variable (see HsValues). With a sample of 64, `n` is 64 and `n - 1` is 63, so a chain of `n`
 * agrees with one part followed by `n - 1` others. That finds the plain mistakes, and proves
 * nothing: sizes.c does that, with the linear forms of linear.h. */
#include "compiler-core/languages/honeysuckle/design/private.h"

#include "compiler-core/languages/honeysuckle/syntax/limits.h"

const HsDefinition *hs_design_resolve_service(HsAnalysis *analysis, const HsFileSyntax *file,
                                              const char *name, gboolean *environment) {
  const HsSymbol *symbol = file->checked != NULL ? hs_file_lookup(analysis, file, name) : NULL;
  if (symbol == NULL || symbol->kind != HS_SYMBOL_SERVICE)
    return NULL;
  *environment = symbol->builtin != HS_BUILTIN_NONE;
  return symbol->definition;
}

const HsProcess *hs_design_protocol(const HsDefinition *definition) {
  for (guint depth = 0; definition != NULL && depth < HS_LIMIT_NESTING; depth++) {
    const HsProcess *body = definition->body;
    if (body == NULL || body->kind != HS_PROCESS_REFERENCE)
      return body;
    definition = body->name.symbol != NULL ? body->name.symbol->definition : NULL;
  }
  return NULL;
}

/* The values that a service hands to the one that it is defined as, through any number of them. */
static HsList protocol_arguments(const HsDefinition *definition) {
  HsList arguments = {0};
  for (guint depth = 0; definition != NULL && depth < HS_LIMIT_NESTING; depth++) {
    const HsProcess *body = definition->body;
    if (body == NULL || body->kind != HS_PROCESS_REFERENCE || body->checked == NULL)
      break;
    arguments = body->checked->arguments;
    definition = body->name.symbol != NULL ? body->name.symbol->definition : NULL;
  }
  return arguments;
}

static gboolean is_same_argument(const HsTerm *one, const HsTerm *other) {
  HsWhole first = 0, second = 0;
  return one == other || (hs_term_whole(one, NULL, 0, &first) &&
                          hs_term_whole(other, NULL, 0, &second) && first == second);
}

gboolean hs_design_same_protocol(const HsDefinition *one, const HsDefinition *other) {
  if (one == other)
    return TRUE;
  HsList first = protocol_arguments(one), second = protocol_arguments(other);
  if (hs_design_protocol(one) != hs_design_protocol(other) || first.length != second.length)
    return FALSE;
  for (guint i = 0; i < first.length; i++) {
    if (!is_same_argument(first.items[i], second.items[i]))
      return FALSE;
  }
  return TRUE;
}

static gboolean to_natural(HsWhole whole, guint64 *result) {
  *result = (guint64)whole;
  return whole >= 0 && whole <= G_MAXUINT64;
}

HsNetNumber hs_design_number(HsAnalysis *analysis, const HsExpr *expression) {
  HsNetNumber number = {.node = expression, .text = "?"};
  HsWhole whole = 0;
  if (expression == NULL)
    return number;
  number.text = hs_span_text(analysis->arena, expression->span);
  if (expression->kind == HS_EXPR_NATURAL) {
    number.known = TRUE;
    number.value = expression->natural;
  } else if (expression->checked != NULL && hs_term_whole(expression->checked, NULL, 0, &whole)) {
    number.known = to_natural(whole, &number.value);
  }
  return number;
}

HsNetNumber hs_design_range_count(HsAnalysis *analysis, const HsRange *range) {
  HsNetNumber number = {.text = "?"};
  HsWhole count = 0;
  if (range == NULL)
    return number;
  if (range->checked != NULL && range->checked->is_static &&
      hs_term_whole(range->checked->count, NULL, 0, &count))
    number.known = to_natural(count, &number.value);
  if (number.known)
    number.text = hs_arena_printf(analysis->arena, "%" G_GUINT64_FORMAT, number.value);
  else
    number.text =
        hs_span_text(analysis->arena, range->count != NULL ? range->count->span : range->span);
  return number;
}

static HsKnown *find_value(const HsValues *values, const HsSymbol *symbol) {
  for (guint i = 0; i < values->known->len; i++) {
    HsKnown *known = &g_array_index(values->known, HsKnown, i);
    if (known->symbol == symbol)
      return known;
  }
  return NULL;
}

static void set_value(HsValues *values, const HsSymbol *symbol, HsWhole value) {
  HsKnown *known = find_value(values, symbol);
  if (known != NULL)
    known->value = value;
  else
    g_array_append_vals(values->known, &(HsKnown){symbol, value}, 1);
}

void hs_values_set_index(HsValues *values, const HsCheckedRange *range, HsWhole value) {
  if (values->scope.sizes == NULL) {
    set_value(values, range->index, value);
    return;
  }
  HsLinear first = hs_linear_of(&values->scope, range->from);
  HsLinear count = hs_linear_count(&values->scope, range);
  gboolean varies = !hs_linear_is_constant(&first) || !hs_linear_is_constant(&count);
  hs_linear_bind(&values->scope, range->index, (HsLinear){value, .varies = varies});
}

void hs_values_configure(HsValues *values, const HsNetwork *network, guint position,
                         guint64 value) {
  const HsCheckedComposition *checked = network->composition->checked;
  if (checked != NULL && position < checked->configuration.length)
    set_value(values, checked->configuration.items[position], value);
}

static gboolean is_whole(const HsClass *class) {
  return class->kind == HS_CLASS_NATURAL || class->kind == HS_CLASS_INTEGER;
}

/* Gives the sample to each Natural or Integer variable with no value. Returns whether the term may
 * vary. */
static gboolean sample_free_variables(HsValues *values, const HsTerm *term) {
  gboolean varies = FALSE;
  if (term->kind == HS_TERM_VARIABLE && term->symbol->kind != HS_SYMBOL_TEMPORARY) {
    gboolean is_free = find_value(values, term->symbol) == NULL;
    if (is_free && is_whole(term->class))
      set_value(values, term->symbol, values->sample);
    values->sampled |= is_free;
    varies = is_free || (values->sampled && term->symbol->kind != HS_SYMBOL_INDEX);
  }
  for (guint i = 0; i < term->count; i++)
    varies |= sample_free_variables(values, term->operands[i]);
  return varies;
}

static gboolean mentions_index(const HsTerm *term) {
  gboolean found = term->kind == HS_TERM_VARIABLE && term->symbol->kind == HS_SYMBOL_INDEX;
  for (guint i = 0; i < term->count && !found; i++)
    found = mentions_index(term->operands[i]);
  return found;
}

static gboolean evaluate(HsValues *values, const HsTerm *term, HsWhole *result);

static gboolean evaluate_sum(HsValues *values, const HsTerm *sum, HsWhole *result) {
  *result = 0;
  for (guint i = 0; i < sum->count; i++) {
    HsWhole part = 0;
    if (!evaluate(values, sum->operands[i], &part))
      return FALSE;
    *result += i > 0 && sum->op == HS_OP_SUBTRACT ? -part : part;
  }
  if (values->lenient && *result <= 0 && sum->op == HS_OP_SUBTRACT &&
      sample_free_variables(values, sum->operands[sum->count - 1]))
    *result = values->sample;
  return TRUE;
}

static gboolean evaluate_remainder(HsValues *values, const HsTerm *term, HsWhole *result) {
  HsWhole divisor = 0;
  if (!evaluate(values, term->operands[0], result) ||
      !evaluate(values, term->operands[term->count - 1], &divisor) || divisor <= 0)
    return FALSE;
  *result %= divisor;
  return TRUE;
}

/* A term that does not grow with its variables, such as `(n \ 4)` or the length of a String, may
 * still be large. So it takes the sample itself; but sums are followed, so that counts agree.
 *
 * Flattening gets every number that is not static from here. */
static gboolean evaluate(HsValues *values, const HsTerm *term, HsWhole *result) {
  if (term == NULL || term->class->kind == HS_CLASS_ERROR)
    return FALSE;
  if (values->scope.sizes != NULL) {
    HsLinear form = hs_linear_of(&values->scope, term);
    if (!hs_linear_is_constant(&form))
      g_hash_table_add(values->evaluated, (gpointer)term);
    *result = hs_linear_value(&form, values->scope.sizes);
    return TRUE;
  }
  gboolean varies = sample_free_variables(values, term);
  if (varies && term->kind == HS_TERM_OPERATION &&
      (term->op == HS_OP_ADD || term->op == HS_OP_SUBTRACT))
    return evaluate_sum(values, term, result);
  if (varies && term->kind == HS_TERM_CONVERT && term->offset == 0 &&
      is_whole(term->operands[0]->class))
    return evaluate(values, term->operands[0], result);
  gboolean exact = values->exact || values->literal;
  if (varies && exact && term->kind == HS_TERM_OPERATION && term->op == HS_OP_REMAINDER)
    return evaluate_remainder(values, term, result);
  gboolean known = hs_term_whole(term, (const HsKnown *)(gpointer)values->known->data,
                                 values->known->len, result);
  if (known && (exact || (values->lenient && mentions_index(term))))
    return TRUE;
  if (varies && (!known || (term->kind != HS_TERM_VARIABLE && 2 * *result < values->sample)))
    *result = values->sample;
  return known || varies;
}

gboolean hs_values_number(HsValues *values, const HsNetNumber *number, guint64 *result) {
  HsWhole whole = 0;
  *result = number->value;
  return number->known ||
         (number->node != NULL && evaluate(values, number->node->checked, &whole) &&
          to_natural(whole, result));
}

gboolean hs_values_index(HsValues *values, const HsNetNumber *index, guint64 count,
                         guint64 *result) {
  gboolean fits = hs_values_number(values, index, result) && *result >= 1 && *result <= count;
  if (fits || !values->lenient)
    return fits;
  values->exact = TRUE;
  fits = hs_values_number(values, index, result) && *result >= 1 && *result <= count;
  values->exact = FALSE;
  return fits;
}

gboolean hs_values_range(HsValues *values, const HsRange *range, HsWhole *first, guint64 *count) {
  const HsCheckedRange *checked = range != NULL ? range->checked : NULL;
  HsWhole bound = 0;
  if (checked == NULL || !evaluate(values, checked->from, first))
    return FALSE;
  if (checked->count != NULL)
    return evaluate(values, checked->count, &bound) && to_natural(bound, count);
  return evaluate(values, checked->to, &bound) && to_natural(MAX(bound - *first + 1, 0), count);
}

static gboolean uses_index(const HsTerm *term) {
  if (term == NULL)
    return FALSE;
  for (guint i = 0; i < term->count; i++) {
    if (uses_index(term->operands[i]))
      return TRUE;
  }
  return term->kind == HS_TERM_VARIABLE && term->symbol->kind == HS_SYMBOL_INDEX;
}

gboolean hs_number_uses_index(const HsNetNumber *number) {
  return !number->known && number->node != NULL && uses_index(number->node->checked);
}

static gboolean has_sizes(const HsNetwork *level) {
  HS_FOREACH (HsPart, part, level->parts) {
    if (part->ranges.length > 0 || has_sizes(part->process))
      return TRUE;
  }
  return level->replications.length > 0;
}

gboolean hs_part_passes_index(const HsPart *part) {
  const HsCheckedProcess *checked = part->node->checked;
  gboolean passes = FALSE;
  if (part->ranges.length == 0 || checked == NULL || !hs_level_is_designed(part->process))
    return FALSE;
  HS_FOREACH (HsTerm, argument, checked->arguments) {
    passes |= uses_index(argument);
  }
  HS_FOREACH (HsSymbol, captured, checked->captures) {
    passes |= captured->kind == HS_SYMBOL_INDEX;
  }
  return passes && has_sizes(part->process);
}
