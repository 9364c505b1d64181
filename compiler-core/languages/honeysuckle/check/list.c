/* OPEN terms take the class of their place. Such a term is `null` (`is_literal`), a constant or a
 * generator (`symbol`) with any arguments, or a list. */
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/convert.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"

static gboolean is_null(const HsTerm *term) {
  return term->kind == HS_TERM_OPEN && term->is_literal;
}

/* `count`, with each field of `variant` replaced by its value. */
static HsTerm *substitute(HsChecker *checker, HsTerm *count, const HsVariant *variant,
                          HsTerm *const *values) {
  if (count->kind == HS_TERM_VARIABLE)
    HS_FOREACH (HsField, field, variant->fields)
      if (field->symbol == count->symbol && values[field->index])
        return values[field->index];
  if (count->count == 0)
    return count;
  HsTerm *copy = hs_arena_copy(checker->arena, count, sizeof *count);
  copy->operands = HS_NEW_ARRAY(checker->arena, HsTerm *, count->count);
  for (guint i = 0; i < count->count; i++)
    copy->operands[i] = substitute(checker, count->operands[i], variant, values);
  return hs_term_fold(checker, copy);
}

static gboolean is_counted(const HsClass *class) {
  return class->kind == HS_CLASS_ARRAY && class->root->detail->count;
}

/* `variant` and `values` give the counts of dynamic arrays; without them those are empty. */
static HsTerm *null_array(HsChecker *checker, HsClass *class, HsSpan span, const HsVariant *variant,
                          HsTerm *const *values) {
  const HsClass *root = class->root;
  HsTerm *count = variant && is_counted(class)
                      ? substitute(checker, root->detail->count, variant, values)
                      : hs_term_constant(checker, checker->program->time, root->length, span);
  if (count->kind == HS_TERM_CONSTANT && count->whole == 0)
    return hs_term_new(checker, HS_TERM_ARRAY, class, span, 0, NULL);
  HsTerm *element = is_counted(root->element)
                        ? null_array(checker, root->element, span, variant, values)
                        : hs_null_of(checker, root->element, span);
  return element ? HS_TERM(checker, HS_TERM_FILL, class, span, count, element) : NULL;
}

static HsTerm *size(HsChecker *checker, HsTerm *array, const HsClass *class,
                    const HsVariant *variant, HsTerm *const *values) {
  HsTerm *count = substitute(checker, class->root->detail->count, variant, values);
  if (array->kind == HS_TERM_ARRAY && count->kind == HS_TERM_CONSTANT)
    return count->whole == array->count ? array : NULL;
  return HS_TERM(checker, HS_TERM_SIZED, array->class, array->span, array, count);
}

HsTerm *hs_size_for(HsChecker *checker, HsTerm *value, const HsTerm *target) {
  if (hs_failed(value) || !is_counted(target->class))
    return value;
  HsTerm *length =
      HS_TERM(checker, HS_TERM_LENGTH, checker->program->natural, target->span, (HsTerm *)target);
  return HS_TERM(checker, HS_TERM_SIZED, value->class, value->span, value, length);
}

/* With no `list`, every field is null. */
static HsTerm *construct(HsChecker *checker, HsClass *class, HsVariant *variant, const HsTerm *list,
                         HsSpan span) {
  HsTerm *term = hs_term_new(checker, HS_TERM_CONSTRUCT, class, span, variant->fields.length, NULL);
  term->variant = variant;
  HS_FOREACH (HsField, field, variant->fields) {
    HsTerm *value = list ? list->operands[field->index] : NULL;
    if (value && !is_null(value)) {
      value = hs_convert_part(checker, value, field->class);
      if (value && !hs_failed(value) && is_counted(field->class))
        value = size(checker, value, field->class, variant, term->operands);
    } else {
      value = is_counted(field->class)
                  ? null_array(checker, field->class, span, variant, term->operands)
                  : hs_null_of(checker, field->class, span);
    }
    if (!value)
      return NULL;
    term->operands[field->index] = value;
  }
  return term;
}

HsTerm *hs_construct(HsChecker *checker, HsClass *class, HsVariant *variant, const HsTerm *list) {
  if (list->count != variant->fields.length)
    return NULL;
  if (!hs_class_is_discrete(class))
    return construct(checker, class, variant, list, list->span);
  return hs_class_holds(class, variant->index)
             ? hs_term_constant(checker, class, variant->index, list->span)
             : NULL;
}

/* A union's is its first constant, or else its first variant that has a null. */
static HsTerm *null_variant(HsChecker *checker, HsClass *class, HsSpan span) {
  HsTerm *null = NULL;
  HS_FOREACH (HsVariant, variant, class->root->variants)
    if (variant->fields.length == 0)
      return construct(checker, class, variant, NULL, span);
  HS_FOREACH (HsVariant, variant, class->root->variants)
    if (!null)
      null = construct(checker, class, variant, NULL, span);
  return null;
}

HsTerm *hs_null_of(HsChecker *checker, HsClass *class, HsSpan span) {
  HsClassDetail *detail = class->root->detail;
  if (class->kind == HS_CLASS_ERROR)
    return hs_term_error(checker, span);
  if (hs_class_is_scalar(class))
    return hs_term_constant(checker, class, hs_class_holds(class, 0) ? 0 : class->low, span);
  if (class->kind == HS_CLASS_STRING) {
    HsTerm *empty = hs_term_new(checker, HS_TERM_STRING, class, span, 0, NULL);
    empty->string.bytes = "";
    return empty;
  }
  if (detail->nulling || detail->progress != HS_CHECKED || !hs_spend_effort(checker))
    return NULL;
  detail->nulling = TRUE;
  checker->depth++;
  HsTerm *null = class->kind == HS_CLASS_ARRAY ? null_array(checker, class, span, NULL, NULL)
                                               : null_variant(checker, class, span);
  checker->depth--;
  detail->nulling = FALSE;
  return null;
}

static HsTerm *make_array(HsChecker *checker, const HsTerm *list, HsClass *class) {
  if (!class->root->dynamic && list->count != class->root->length)
    return NULL;
  HsTerm *array = hs_term_new(checker, HS_TERM_ARRAY, class, list->span, list->count, NULL);
  for (guint i = 0; i < list->count; i++)
    if (!(array->operands[i] = hs_convert_part(checker, list->operands[i], class->root->element)))
      return NULL;
  return array;
}

static HsTerm *make_composite(HsChecker *checker, const HsTerm *list, HsClass *class) {
  if (class->kind == HS_CLASS_ARRAY)
    return make_array(checker, list, class);
  HsVariant *variant = class->kind == HS_CLASS_RECORD
                           ? class->root->variants.items[0]
                           : hs_class_variant(checker, class, "composition");
  return variant && variant->is_generator ? hs_construct(checker, class, variant, list) : NULL;
}

/* `( x )` is just x, unless only a list of one fits. */
HsTerm *hs_convert_open(HsChecker *checker, HsTerm *open, HsClass *class) {
  if (is_null(open))
    return hs_null_of(checker, class, open->span);
  if (open->symbol) {
    HsVariant *variant = hs_class_variant(checker, class, open->symbol->name);
    return variant ? hs_construct(checker, class, variant, open) : NULL;
  }
  HsTerm *inner = open->count == 1 && hs_spend_effort(checker)
                      ? hs_convert_part(checker, open->operands[0], class)
                      : NULL;
  return inner ? inner : make_composite(checker, open, class);
}
