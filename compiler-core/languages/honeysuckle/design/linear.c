#include "compiler-core/languages/honeysuckle/design/linear.h"

#include "compiler-core/languages/honeysuckle/check/effect.h"
#include "compiler-core/languages/honeysuckle/check/preemption.h"

enum { DEEPEST_VALUE = 6, FIRST_SURROGATE = 0xD800, LAST_SURROGATE = 0xDFFF };

static gboolean is_within(HsWhole value, HsWhole limit) {
  return value >= -limit && value <= limit;
}

static void add_summand(HsLinear *form, const HsUnknown *unknown, HsWhole factor) {
  guint at = 0;
  while (at < form->count && form->summands[at].unknown != unknown)
    at++;
  factor += at < form->count ? form->summands[at].factor : 0;
  if (at == HS_MOST_SUMMANDS || !is_within(factor, G_MAXINT32)) {
    form->varies = TRUE;
  } else if (factor != 0) {
    form->count = MAX(form->count, at + 1);
    form->summands[at].unknown = unknown;
    form->summands[at].factor = (gint64)factor;
  } else if (at < form->count) {
    form->summands[at] = form->summands[--form->count];
  }
}

HsLinear hs_linear_add(HsLinear left, HsWhole factor, HsLinear right) {
  left.varies |= right.varies;
  if (!is_within(factor, G_MAXINT32) || !is_within(right.constant, G_MAXUINT64)) {
    left.varies = TRUE;
    return left;
  }
  left.constant += factor * right.constant;
  for (guint i = 0; i < right.count; i++)
    add_summand(&left, right.summands[i].unknown, factor * right.summands[i].factor);
  return left;
}

HsLinear hs_linear_multiply(HsLinear left, HsLinear right) {
  HsLinear zero = {.varies = left.varies || right.varies || (left.count > 0 && right.count > 0)};
  return left.count == 0 ? hs_linear_add(zero, left.constant, right)
                         : hs_linear_add(zero, right.constant, left);
}

/* Whether they are written alike, even if they vary. */
static gboolean is_alike(const HsLinear *left, const HsLinear *right) {
  HsLinear difference = hs_linear_add(*left, -1, *right);
  return difference.count == 0 && difference.constant == 0 && left->varies == right->varies;
}

gboolean hs_linear_equal(const HsLinear *left, const HsLinear *right) {
  return !left->varies && is_alike(left, right);
}

gboolean hs_linear_is_positive(const HsLinear *form) {
  HsWhole least = form->constant;
  for (guint i = 0; i < form->count; i++) {
    const HsUnknown *unknown = form->summands[i].unknown;
    gint64 factor = form->summands[i].factor;
    least += factor * (factor > 0 ? unknown->low : unknown->high);
  }
  return least > 0 && !form->varies;
}

gboolean hs_linear_is_simple(const HsLinear *form) {
  guint unknowns = 0;
  for (guint i = 0; i < form->count; i++) {
    if (!form->summands[i].unknown->is_position)
      unknowns += form->summands[i].factor > 0 ? 1 : 2;
  }
  return unknowns <= 1;
}

static HsWhole value_of(const HsUnknown *unknown, const HsSizes *sizes) {
  for (guint i = 0; i < sizes->chosen.length; i++) {
    if (sizes->chosen.items[i] == unknown)
      return sizes->values[i];
  }
  return CLAMP((HsWhole)sizes->otherwise, unknown->low, unknown->high);
}

HsWhole hs_linear_value(const HsLinear *form, const HsSizes *sizes) {
  HsWhole value = form->constant;
  for (guint i = 0; i < form->count; i++)
    value += form->summands[i].factor * value_of(form->summands[i].unknown, sizes);
  return value;
}

static gboolean is_same_unknown(const HsUnknown *one, const HsUnknown *other) {
  if (one->site != other->site || one->n_operands != other->n_operands ||
      !hs_term_equal(one->term, other->term))
    return FALSE;
  for (guint i = 0; i < one->n_operands; i++) {
    if (!is_alike(&one->operands[i], &other->operands[i]))
      return FALSE;
  }
  return one->low == other->low && one->high == other->high && one->ambiguous == other->ambiguous;
}

static HsLinear intern(HsUnknowns *unknowns, HsUnknown wanted) {
  HsUnknown *found = NULL;
  for (guint i = unknowns->list.length; found == NULL && i-- > 0;)
    found = is_same_unknown(unknowns->list.items[i], &wanted) ? unknowns->list.items[i] : NULL;
  if (found == NULL) {
    found = hs_arena_copy(unknowns->arena, &wanted, sizeof wanted);
    found->term = hs_arena_copy(unknowns->arena, wanted.term, sizeof *wanted.term);
    found->operands = HS_NEW_ARRAY(unknowns->arena, HsLinear, wanted.n_operands + 1);
    for (guint i = 0; i < wanted.n_operands; i++)
      found->operands[i] = wanted.operands[i];
    hs_list_append(unknowns->arena, &unknowns->list, found);
  }
  return (HsLinear){.count = 1, .summands = {{found, 1}}};
}

static HsUnknown unknown_for(const HsTerm *term) {
  gboolean discrete = hs_class_is_discrete(term->class);
  return (HsUnknown){term, .low = discrete ? term->class->low : 0,
                     .high = discrete ? term->class->high : 0};
}

static gboolean is_reread(const HsLinearScope *scope, const HsTerm *term) {
  return scope->reread.source != NULL && term->span.source == scope->reread.source &&
         term->span.start >= scope->reread.start && term->span.start < scope->reread.end;
}

static HsLinear of_variable(const HsLinearScope *scope, const HsTerm *term) {
  const HsSymbol *symbol = term->symbol;
  for (guint i = scope->bound->len; i-- > 0;) {
    if (g_array_index(scope->bound, HsBound, i).symbol == symbol)
      return g_array_index(scope->bound, HsBound, i).value;
  }
  if (symbol->kind == HS_SYMBOL_TEMPORARY && symbol->held != NULL) {
    HsLinearScope holder = *scope;
    holder.interruptible |= hs_term_gives_way(symbol->held);
    return hs_linear_of(&holder, symbol->held);
  }
  const HsTerm *argument = g_hash_table_lookup(scope->unknowns->in_line, symbol);
  if (argument != NULL) {
    HsLinearScope entry = *scope;
    entry.site = symbol;
    entry.interruptible = hs_term_gives_way(argument);
    return hs_linear_of(&entry, argument);
  }
  HsUnknown unknown = unknown_for(term);
  if (symbol->kind != HS_SYMBOL_RECEIVED && symbol->kind != HS_SYMBOL_CONFIGURATION &&
      symbol->kind != HS_SYMBOL_INDEX)
    unknown.site = scope->interruptible ? (gconstpointer)term : scope->site;
  unknown.ambiguous = (symbol->kind == HS_SYMBOL_BORROWED && scope->in_part) ||
                      (hs_is_object(symbol) && is_reread(scope, term));
  return intern(scope->unknowns, unknown);
}

/* The variables of a term. */
typedef struct {
  const HsLinearScope *scope;
  GArray *forms; /* HsLinear */
  GArray *known; /* HsKnown: each that is discrete, at the sizes in hand. */
  gboolean unknown, varies, ambiguous;
} Operands;

static void add_operand(const HsTerm *variable, gpointer data) {
  Operands *operands = data;
  const HsSizes *sizes = operands->scope->sizes;
  HsLinear form = hs_linear_of(operands->scope, variable);
  g_array_append_val(operands->forms, form);
  operands->unknown |= form.count > 0;
  operands->varies |= form.varies;
  for (guint i = 0; i < form.count; i++)
    operands->ambiguous |= form.summands[i].unknown->ambiguous;
  if (!hs_class_is_discrete(variable->class) || (form.count > 0 && sizes == NULL))
    return;
  HsKnown known = {variable->symbol, hs_linear_value(&form, sizes)};
  g_array_append_val(operands->known, known);
}

/* A remainder is less than its divisor. */
static void bound_remainder(const HsLinearScope *scope, HsUnknown *unknown) {
  const HsTerm *term = unknown->term;
  if (term->kind != HS_TERM_OPERATION || term->op != HS_OP_REMAINDER ||
      !hs_class_is_discrete(term->class))
    return;
  HsLinear divisor = hs_linear_of(scope, term->operands[term->count - 1]);
  if (hs_linear_is_constant(&divisor) && divisor.constant > 0)
    unknown->high = CLAMP(divisor.constant - 1, unknown->low, unknown->high);
}

/* A term that is not linear: a constant if it can be worked out, and otherwise an unknown. */
static HsLinear of_other(const HsLinearScope *scope, const HsTerm *term) {
  g_autoptr(GArray) forms = g_array_new(FALSE, FALSE, sizeof(HsLinear));
  g_autoptr(GArray) known = g_array_new(FALSE, FALSE, sizeof(HsKnown));
  Operands operands = {scope, forms, .known = known};
  hs_term_visit_variables(term, add_operand, &operands);
  HsLinear form = {0};
  if (!hs_class_is_discrete(term->class) || (operands.unknown && !operands.varies) ||
      !hs_term_whole(term, (const HsKnown *)(gpointer)known->data, known->len, &form.constant)) {
    HsUnknown unknown = unknown_for(term);
    unknown.operands = (HsLinear *)(gpointer)forms->data;
    unknown.n_operands = operands.varies ? 0 : forms->len;
    unknown.ambiguous = operands.ambiguous;
    bound_remainder(scope, &unknown);
    form = intern(scope->unknowns, unknown);
  }
  form.varies = operands.varies;
  return form;
}

static gboolean of_arithmetic(const HsLinearScope *scope, const HsTerm *term, HsLinear *form) {
  *form = hs_linear_of(scope, term->operands[0]);
  for (guint i = 1; i < term->count; i++) {
    HsLinear next = hs_linear_of(scope, term->operands[i]);
    gboolean varied = form->varies || next.varies;
    if (term->op == HS_OP_MULTIPLY && form->count > 0 && next.count > 0)
      return FALSE;
    *form = term->op == HS_OP_MULTIPLY ? hs_linear_multiply(*form, next)
                                       : hs_linear_add(*form, term->op == HS_OP_ADD ? 1 : -1, next);
    if (form->varies && !varied)
      return FALSE;
  }
  return scope->sizes == NULL || !scope->sizes->coarse || hs_linear_is_simple(form);
}

static gboolean of_relation(const HsLinearScope *scope, const HsTerm *term, HsLinear *form) {
  HsLinear above = hs_linear_add(hs_linear_of(scope, term->operands[0]), -1,
                                 hs_linear_of(scope, term->operands[1]));
  HsLinear below = hs_linear_add(hs_linear_constant(0), -1, above);
  gboolean greater = hs_linear_is_positive(&above);
  gboolean less = hs_linear_is_positive(&below);
  HsOperator op = term->op;
  *form = hs_linear_constant(
      greater ? op == HS_OP_GREATER || op == HS_OP_AT_LEAST || op == HS_OP_UNEQUAL
      : less  ? op == HS_OP_LESS || op == HS_OP_AT_MOST || op == HS_OP_UNEQUAL
              : op == HS_OP_EQUAL || op == HS_OP_AT_LEAST || op == HS_OP_AT_MOST);
  return greater || less || hs_linear_is_constant(&above);
}

static gboolean of_logic(const HsLinearScope *scope, const HsTerm *term, HsLinear *form) {
  gboolean decisive = term->op == HS_OP_OR; /* The truth of an operand that settles the rest. */
  gboolean all_known = TRUE, settled = FALSE;
  for (guint i = 0; i < term->count && !settled; i++) {
    HsLinear operand = hs_linear_of(scope, term->operands[i]);
    all_known &= hs_linear_is_constant(&operand);
    settled = hs_linear_is_constant(&operand) && (operand.constant != 0) == decisive;
  }
  *form = hs_linear_constant(term->op == HS_OP_AND ? !settled : settled);
  return settled || all_known;
}

static gboolean of_operation(const HsLinearScope *scope, const HsTerm *term, HsLinear *form) {
  if (!hs_class_is_discrete(term->operands[0]->class))
    return FALSE;
  if (term->op == HS_OP_ADD || term->op == HS_OP_SUBTRACT || term->op == HS_OP_MULTIPLY)
    return of_arithmetic(scope, term, form);
  if (term->op >= HS_OP_EQUAL && term->op <= HS_OP_AT_LEAST)
    return of_relation(scope, term, form);
  return term->op >= HS_OP_AND && term->op <= HS_OP_NOT && of_logic(scope, term, form);
}

/* A Natural that is made from an unknown Integer is an unknown of its own, so that sizes from 0 up
 * cover it. */
static gboolean of_conversion(const HsLinearScope *scope, const HsTerm *term, HsLinear *form) {
  if (!hs_class_is_discrete(term->class) || !hs_class_is_discrete(term->operands[0]->class))
    return FALSE;
  *form = hs_linear_of(scope, term->operands[0]);
  form->constant += term->offset;
  for (guint i = 0; i < form->count; i++) {
    if (form->summands[i].unknown->low < 0)
      return FALSE;
  }
  return TRUE;
}

/* A value with no parameters of its own is a name for its body. */
static gboolean of_value(const HsLinearScope *scope, const HsTerm *call, HsLinear *form) {
  const HsSymbol *value = call->symbol;
  if (value->body == NULL || value->own_parameters > 0 || scope->depth == DEEPEST_VALUE)
    return FALSE;
  g_autoptr(GArray) bound = g_array_new(FALSE, FALSE, sizeof(HsBound));
  HsLinearScope inside = *scope;
  inside.bound = bound;
  inside.depth++;
  for (guint i = 0; i < call->count; i++)
    hs_linear_bind(&inside, value->parameters.items[i], hs_linear_of(scope, call->operands[i]));
  *form = hs_linear_of(&inside, value->body);
  return TRUE;
}

HsLinear hs_linear_of(const HsLinearScope *scope, const HsTerm *term) {
  HsLinear form = {0};
  if (term->kind == HS_TERM_CONSTANT && hs_class_is_discrete(term->class))
    return hs_linear_constant(term->whole);
  if (term->kind == HS_TERM_VARIABLE)
    return of_variable(scope, term);
  if ((term->kind == HS_TERM_OPERATION && of_operation(scope, term, &form)) ||
      (term->kind == HS_TERM_CALL && of_value(scope, term, &form)) ||
      (term->kind == HS_TERM_CONVERT && of_conversion(scope, term, &form)))
    return form;
  return of_other(scope, term);
}

static HsLinear count_ordinals(const HsLinearScope *scope, const HsCheckedRange *range) {
  if (range->count != NULL)
    return hs_linear_of(scope, range->count);
  HsLinear count =
      hs_linear_add(hs_linear_of(scope, range->to), -1, hs_linear_of(scope, range->from));
  count.constant = count.count == 0 ? MAX(count.constant + 1, 0) : count.constant + 1;
  return count;
}

/* A range of Characters leaves out the surrogates, so it may have fewer indices than ordinals. */
static gboolean may_have_gap(const HsLinearScope *scope, const HsCheckedRange *range,
                             HsLinear ordinals) {
  const HsClass *class = range->index->class;
  if (class->kind != HS_CLASS_CHARACTER || class->high < FIRST_SURROGATE)
    return FALSE;
  HsLinear first = hs_linear_of(scope, range->from);
  HsLinear above = hs_linear_add(first, -1, hs_linear_constant(LAST_SURROGATE));
  HsLinear below =
      hs_linear_add(hs_linear_constant(FIRST_SURROGATE + 1), -1, hs_linear_add(first, 1, ordinals));
  return !hs_linear_is_positive(&above) && !hs_linear_is_positive(&below);
}

HsLinear hs_linear_count(const HsLinearScope *scope, const HsCheckedRange *range) {
  HsLinear count = count_ordinals(scope, range);
  count.varies |= may_have_gap(scope, range, count);
  return count;
}

void hs_linear_bind(const HsLinearScope *scope, const HsSymbol *symbol, HsLinear value) {
  HsBound bound = {symbol, value};
  g_array_append_val(scope->bound, bound);
}

HsLinear hs_linear_bind_index(const HsLinearScope *scope, const HsCheckedRange *range) {
  HsTerm index = {HS_TERM_VARIABLE, .class = range->index->class, .span = range->index->span,
                  .symbol = range->index};
  HsLinear count = hs_linear_count(scope, range);
  HsWhole last = hs_linear_is_constant(&count) ? MAX(count.constant - 1, 0) : G_MAXUINT64;
  HsLinear before =
      intern(scope->unknowns, (HsUnknown){&index, range, .high = last, .is_position = TRUE});
  hs_linear_bind(scope, range->index, hs_linear_add(hs_linear_of(scope, range->from), 1, before));
  return before;
}

void hs_linear_pass(const HsLinearScope *scope, const HsProcess *reference, GArray *into) {
  const HsSymbol *callee = reference->checked->symbol;
  const HsList *arguments = &reference->checked->arguments;
  HsLinearScope call = *scope;
  call.site = reference;
  call.interruptible = FALSE;
  HS_FOREACH (HsTerm, argument, *arguments)
    call.interruptible |= hs_term_gives_way(argument);
  HS_FOREACH (HsExpr, value, reference->configuration)
    call.interruptible |= value->checked != NULL && hs_term_gives_way(value->checked);
  for (guint i = 0; i < MIN(callee->parameters.length, arguments->length); i++) {
    const HsSymbol *parameter = callee->parameters.items[i];
    if (parameter->kind != HS_SYMBOL_RECEIVED)
      continue;
    HsBound bound = {parameter, hs_linear_of(&call, arguments->items[i])};
    g_array_append_val(into, bound);
  }
  HsList wanted = callee->composition ? callee->composition->checked->configuration : (HsList){0};
  for (guint i = 0; i < MIN(wanted.length, reference->configuration.length); i++) {
    const HsExpr *value = reference->configuration.items[i];
    HsBound bound = {wanted.items[i], hs_linear_of(&call, value->checked)};
    g_array_append_val(into, bound);
  }
}
