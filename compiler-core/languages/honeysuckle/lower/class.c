/* How the values of each class are represented. A scalar is a word. A constant of a union is an odd
 * word, and anything else a block, with the index of its variant as its tag. */
#include "compiler-core/languages/honeysuckle/lower/body.h"

HsIrType hs_lower_type(const HsClass *class) {
  if (class->kind == HS_CLASS_REAL)
    return HS_IR_REAL;
  if (class->kind == HS_CLASS_INTEGER)
    return HS_IR_SIGNED;
  return hs_class_is_discrete(class) ? HS_IR_UNSIGNED : HS_IR_REFERENCE;
}

HsIrInterval hs_lower_bounds(const HsClass *class) {
  if (hs_class_is_discrete(class))
    return (HsIrInterval){class->low, class->high};
  return hs_ir_full_range(HS_IR_UNSIGNED);
}

HsIrOperand hs_lower_classed(HsIrOperand result, const HsClass *class) {
  result.variable->bounds = hs_lower_bounds(class);
  return result;
}

static gboolean is_reference(const HsField *field) {
  return hs_lower_type(field->class) == HS_IR_REFERENCE;
}

guint hs_lower_reference_count(const HsVariant *variant) {
  guint count = 0;
  HS_FOREACH (HsField, field, variant->fields)
    count += is_reference(field);
  return count;
}

guint hs_lower_slot(const HsVariant *variant, const HsField *field) {
  guint slot = is_reference(field) ? 0 : hs_lower_reference_count(variant);
  for (guint i = 0; i < field->index; i++)
    slot += is_reference(variant->fields.items[i]) == is_reference(field);
  return slot;
}

static HsIrShapeKind shape_kind(const HsClass *root) {
  static const HsIrShapeKind kinds[] = {
      [HS_CLASS_NATURAL] = HS_IR_SHAPE_NATURAL,
      [HS_CLASS_INTEGER] = HS_IR_SHAPE_INTEGER,
      [HS_CLASS_CHARACTER] = HS_IR_SHAPE_CHARACTER,
      [HS_CLASS_BOOLEAN] = HS_IR_SHAPE_ENUMERATION,
      [HS_CLASS_ENUMERATION] = HS_IR_SHAPE_ENUMERATION,
      [HS_CLASS_REAL] = HS_IR_SHAPE_REAL,
      [HS_CLASS_STRING] = HS_IR_SHAPE_STRING,
      [HS_CLASS_RECORD] = HS_IR_SHAPE_RECORD,
      [HS_CLASS_UNION] = HS_IR_SHAPE_UNION,
      [HS_CLASS_ARRAY] = HS_IR_SHAPE_ARRAY,
  };
  return root->kind == HS_CLASS_REAL && root->bits == 32 ? HS_IR_SHAPE_SINGLE : kinds[root->kind];
}

static HsIrVariant *variant_shape(HsLowering *lowering, const HsVariant *variant) {
  HsArena *arena = lowering->module->arena;
  HsIrVariant *shape = HS_NEW(arena, HsIrVariant);
  shape->name = variant->name;
  HS_FOREACH (HsField, field, variant->fields) {
    HsIrField part = {hs_lower_shape(lowering, field->class), hs_lower_slot(variant, field)};
    hs_list_append(arena, &shape->fields, hs_arena_copy(arena, &part, sizeof part));
  }
  return shape;
}

const HsIrShape *hs_lower_shape(HsLowering *lowering, const HsClass *class) {
  const HsClass *root = class->root;
  if (lowering->shapes[root->id])
    return lowering->shapes[root->id];
  HsIrShape *shape = hs_ir_shape_new(lowering->module, shape_kind(root));
  lowering->shapes[root->id] = shape;
  HS_FOREACH (HsVariant, variant, root->variants)
    hs_list_append(lowering->module->arena, &shape->variants, variant_shape(lowering, variant));
  if (root->kind == HS_CLASS_ARRAY)
    shape->element = hs_lower_shape(lowering, root->element);
  return shape;
}
