/* Fields, elements and slices, whether they are written or implicit. */
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/convert.h"
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/range.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

void hs_assume(HsChecker *checker, const HsTerm *test) {
  if (test->kind == HS_TERM_OPERATION && test->op == HS_OP_AND)
    for (guint i = 0; i < test->count; i++)
      hs_assume(checker, test->operands[i]);
  if (test->kind == HS_TERM_IS_VARIANT || hs_failed(test)) {
    HsFact fact = {test, checker->at.facts};
    checker->at.facts = hs_arena_copy(checker->arena, &fact, sizeof fact);
  }
}

static HsVariant *known_variant(const HsChecker *checker, const HsTerm *term) {
  for (const HsFact *fact = checker->at.facts; fact; fact = fact->next)
    if (!hs_failed(fact->test) && hs_term_equal(fact->test->operands[0], term))
      return fact->test->variant;
  return NULL;
}

/* Under a guard that has an error, nothing is known and nothing is refused. */
static gboolean under_error(const HsChecker *checker) {
  for (const HsFact *fact = checker->at.facts; fact; fact = fact->next)
    if (hs_failed(fact->test))
      return TRUE;
  return FALSE;
}

static gboolean is_index_of(const HsSymbol *index, const HsClass *array) {
  const HsClass *wanted = array->root->index->detail->nominal;
  return index->class->detail->nominal == wanted ||
         (wanted->parent && hs_class_descends(index->class, wanted)) ||
         (wanted->kind == HS_CLASS_ENUMERATION && index->class->root == wanted);
}

HsTerm *hs_offer_parts(HsChecker *checker, HsTerm *term) {
  HsTerm *part = NULL;
  if (term->class->kind == HS_CLASS_UNION) {
    HsVariant *variant = known_variant(checker, term);
    part = variant && variant->member ? hs_term_field(checker, term, variant, 0) : NULL;
  } else if (term->class->kind == HS_CLASS_ARRAY) {
    for (const HsEnclosingRange *loop = checker->at.loops; loop && !part; loop = loop->outer)
      if (is_index_of(loop->range->index, term->class))
        part = HS_TERM(checker, HS_TERM_ELEMENT, term->class->root->element, term->span, term,
                       hs_term_read(checker, loop->range->index, term->span));
  }
  if (part && hs_spend_effort(checker)) {
    checker->depth += 10;
    term->instead = hs_offer_parts(checker, part);
    checker->depth -= 10;
    checker->effort--;
  }
  return term;
}

/* A position may be any whole number, of whatever class. */
static HsTerm *check_position(HsChecker *checker, HsTerm *position, const HsClass *whole) {
  HsClass *natural = checker->program->natural;
  HsClass *index = whole->kind == HS_CLASS_STRING ? natural : whole->root->index;
  HsTerm *plain = position->kind == HS_TERM_OPEN ? position : hs_reduce(checker, position);
  if (plain->class->kind == HS_CLASS_INTEGER && index->kind == HS_CLASS_NATURAL &&
      plain->class == plain->class->root && !plain->is_literal)
    return hs_term_convert(checker, plain, natural, 0);
  return hs_expect_class(checker, position, hs_class_wide(checker, index));
}

static HsTerm *take_element(HsChecker *checker, HsTerm *whole, HsTerm *index, HsSpan span) {
  const HsClass *root = whole->class->root;
  HsTerm *position = check_position(checker, index, root);
  if (root->kind == HS_CLASS_ARRAY && !root->dynamic && root->length > 0 && index->is_literal &&
      position->kind == HS_TERM_CONSTANT && !position->unfolded &&
      (position->whole < root->first || position->whole - root->first >= root->length))
    hs_error(checker->sink, index->span, "class.domain",
             _("%s is outside %s, which runs from %s to %s"),
             hs_ordinal_text(checker, position->class, position->whole), root->name,
             hs_ordinal_text(checker, root->index, root->first),
             hs_ordinal_text(checker, root->index, root->first + root->length - 1));
  return HS_TERM(checker, HS_TERM_ELEMENT,
                 root->kind == HS_CLASS_STRING ? checker->program->character : root->element, span,
                 whole, position);
}

static HsTerm *refuse_field(HsChecker *checker, const HsTerm *whole, const HsVariant *variant,
                            const HsExpr *index) {
  const char *owner = whole->class->kind == HS_CLASS_UNION ? variant->name : whole->class->name;
  if (index->kind != HS_EXPR_NAME) {
    hs_error(checker->sink, index->span, "class.field",
             _("a field of %s is chosen by its name, or by a position from 1 to %u"), owner,
             variant->fields.length);
    return hs_term_error(checker, index->span);
  }
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  HS_FOREACH (HsField, field, variant->fields)
    g_ptr_array_add(names, (gpointer)field->name);
  hs_suggest(hs_error(checker->sink, index->span, "class.field",
                      hs_table_get(checker, variant, index->name.text)
                          ? _("%s has several fields called %s; name them, or give a position")
                          : _("%s has no field called %s"),
                      owner, index->name.text),
             &index->name, names);
  return hs_term_error(checker, index->span);
}

static const HsField *only_array(const HsVariant *variant) {
  const HsField *found = NULL;
  HS_FOREACH (HsField, field, variant->fields) {
    if (field->class->kind == HS_CLASS_ARRAY && !field->class->root->symbol) {
      if (found)
        return NULL;
      found = field;
    }
  }
  return found;
}

static void refer_to_class(HsChecker *checker, HsName *name, const HsClass *class) {
  while (class->kind == HS_CLASS_ARRAY && !class->symbol && !class->parent)
    class = class->element;
  while (class && !(class->symbol && g_str_equal(class->symbol->name, name->text)))
    class = class->parent;
  if (class)
    hs_refer(checker, name, class->symbol);
}

/* The one field that holds this class under another name, as in an instance of a generic class. */
static const HsField *field_of_class(const HsVariant *variant, const char *name) {
  const HsField *found = NULL;
  HS_FOREACH (HsField, field, variant->fields) {
    const HsClass *class = field->class;
    while (class->kind == HS_CLASS_ARRAY && !class->symbol && !class->parent)
      class = class->element;
    if (!g_str_equal(class->name, name))
      continue;
    if (found)
      return NULL;
    found = field;
  }
  return found;
}

static HsTerm *take_field(HsChecker *checker, HsTerm *whole, HsVariant *variant, HsExpr *expr) {
  HsExpr *index = expr->index;
  gboolean is_name = index->kind == HS_EXPR_NAME;
  const HsField *field = is_name ? hs_table_get(checker, variant, index->name.text) : NULL;
  gboolean names_field = is_name && (field || !hs_peek_name(checker, index->name.text, HS_VALUES));
  if (names_field && !field)
    field = field_of_class(variant, index->name.text);
  if (field == (gpointer)variant || (names_field && !field))
    return refuse_field(checker, whole, variant, index);
  if (field) {
    refer_to_class(checker, &index->name, field->class);
  } else {
    HsTerm *position = hs_check_value(checker, index);
    const HsField *array = only_array(variant);
    gboolean is_fixed =
        position->kind == HS_TERM_CONSTANT && position->class->kind == HS_CLASS_NATURAL;
    if (hs_failed(position))
      return position;
    if (array && !is_fixed)
      return take_element(checker, hs_term_field(checker, whole, variant, array->index), position,
                          expr->span);
    if (!is_fixed || position->whole < 1 || position->whole > variant->fields.length)
      return refuse_field(checker, whole, variant, index);
    field = variant->fields.items[position->whole - 1];
  }
  HsTerm *term = hs_term_field(checker, whole, variant, field->index);
  term->span = expr->span;
  return term;
}

/* The manual's `sheet[Hours][Monday]` names an array by the class of its elements. */
static gboolean names_elements(HsChecker *checker, const HsClass *array, HsExpr *index) {
  const HsClass *element = array->root->element;
  if (index->kind != HS_EXPR_NAME || hs_peek_name(checker, index->name.text, HS_VALUES))
    return FALSE;
  while (element->kind == HS_CLASS_ARRAY && !element->symbol && !element->parent)
    element = element->element;
  if (!g_str_equal(element->name, index->name.text) &&
      !g_str_equal(element->detail->nominal->name, index->name.text))
    return FALSE;
  refer_to_class(checker, &index->name, element);
  return TRUE;
}

static gboolean is_field_name(const HsChecker *checker, const HsExpr *index) {
  return index->kind == HS_EXPR_NAME && !hs_peek_name(checker, index->name.text, HS_VALUES);
}

static HsTerm *refuse_whole(HsChecker *checker, const HsTerm *whole, HsSpan span) {
  if (whole->class->kind == HS_CLASS_UNION && !under_error(checker))
    hs_error(checker->sink, span, "class.selection",
             _("%s is a union, so its fields can be read only under a case that names their "
               "generator"),
             whole->class->name);
  else if (whole->class->kind != HS_CLASS_UNION && !hs_failed(whole))
    hs_error(checker->sink, span, "class.index",
             _("a value of class %s cannot be indexed this way"), whole->class->name);
  return HS_TERM(checker, HS_TERM_ERROR, checker->error, span, (HsTerm *)whole);
}

static HsTerm *check_whole(HsChecker *checker, HsExpr *operand) {
  HsTerm *whole = hs_close(checker, hs_check_value(checker, operand));
  while (whole->class->kind == HS_CLASS_UNION && whole->instead)
    whole = whole->instead;
  return whole;
}

HsTerm *hs_check_index(HsChecker *checker, HsExpr *expr) {
  HsTerm *whole = check_whole(checker, expr->operand);
  if (whole->class->kind == HS_CLASS_ARRAY && names_elements(checker, whole->class, expr->index))
    return whole;
  while (whole->instead && is_field_name(checker, expr->index))
    whole = whole->instead;
  const HsClass *root = whole->class->root;
  if (root->kind == HS_CLASS_ARRAY || root->kind == HS_CLASS_STRING)
    return take_element(checker, whole, hs_check_value(checker, expr->index), expr->span);
  HsVariant *variant = root->kind == HS_CLASS_UNION ? known_variant(checker, whole) : NULL;
  if (root->kind == HS_CLASS_RECORD && root->variants.length > 0)
    variant = root->variants.items[0];
  if (variant && variant->is_generator)
    return take_field(checker, whole, variant, expr);
  if (!is_field_name(checker, expr->index))
    hs_check_value(checker, expr->index);
  return refuse_whole(checker, whole, expr->span);
}

HsTerm *hs_check_slice(HsChecker *checker, HsExpr *expr) {
  HsTerm *whole = check_whole(checker, expr->operand);
  HsRange *range = expr->range;
  HsCheckedRange bounds = {.from = hs_check_value(checker, range->from),
                           .to = range->to ? hs_check_value(checker, range->to) : NULL,
                           .count = hs_check_natural(checker, range->count)};
  if (whole->class->kind != HS_CLASS_ARRAY && whole->class->kind != HS_CLASS_STRING)
    return refuse_whole(checker, whole, expr->span);
  bounds.from = check_position(checker, bounds.from, whole->class);
  if (bounds.to)
    bounds.to = check_position(checker, bounds.to, whole->class);
  HsClass *class = whole->class->kind == HS_CLASS_STRING ? checker->program->string
                                                         : hs_class_slice(checker, whole->class);
  return HS_TERM(checker, HS_TERM_SLICE, class, expr->span, whole, bounds.from,
                 hs_bounds_count(checker, &bounds));
}
