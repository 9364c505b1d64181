/* A result that is a parameter with some of its fields changed is made by updating that parameter,
 * which happens in place if nothing else can see it. The fields that change are first taken out of
 * it, so that they too may be the only references. Inserting into a tree then copies no path. */
#include "compiler-core/languages/honeysuckle/lower/body.h"

/* The variable of which the term is a field of this variant, or NULL. */
static const HsSymbol *whole_of(const HsTerm *term, const HsVariant *variant) {
  if (term->kind != HS_TERM_FIELD || term->operands[0]->kind != HS_TERM_VARIABLE)
    return NULL;
  gboolean belongs = term->field->index < variant->fields.length &&
                     variant->fields.items[term->field->index] == term->field;
  return belongs ? term->operands[0]->symbol : NULL;
}

/* The variable from which the construction copies this field unchanged and unchecked, or NULL. */
static const HsSymbol *source_of(const HsTerm *construction, const HsField *field) {
  const HsTerm *operand = construction->operands[field->index];
  while (operand->kind == HS_TERM_CONVERT && hs_lower_converts_freely(operand))
    operand = operand->operands[0];
  const HsSymbol *whole = whole_of(operand, construction->variant);
  return whole && operand->field == field ? whole : NULL;
}

static gboolean reads_only_fields(const HsTerm *term, const HsSymbol *whole,
                                  const HsVariant *variant) {
  if (whole_of(term, variant) == whole)
    return TRUE;
  if (term->kind == HS_TERM_ANY || (term->kind == HS_TERM_VARIABLE && term->symbol == whole))
    return FALSE;
  for (guint i = 0; i < term->count; i++)
    if (!reads_only_fields(term->operands[i], whole, variant))
      return FALSE;
  return TRUE;
}

static const HsField *kept_field(const HsTerm *construction) {
  HS_FOREACH (HsField, field, construction->variant->fields) {
    const HsSymbol *whole = source_of(construction, field);
    if (whole && reads_only_fields(construction, whole, construction->variant))
      return field;
  }
  return NULL;
}

static HsIrOperand slot_of(const HsTerm *construction, const HsField *field) {
  return hs_ir_unsigned(hs_lower_slot(construction->variant, field));
}

gboolean hs_lower_rebuilding(HsBody *body, const HsTerm *term) {
  const HsField *kept = term->kind == HS_TERM_CONSTRUCT ? kept_field(term) : NULL;
  if (!kept)
    return FALSE;
  HsIrBuilder *ir = &body->ir;
  const HsSymbol *whole = source_of(term, kept);
  HsIrVariable *block = hs_body_variable(body, whole);
  hs_lower_term(body, term->operands[kept->index]); /* It faults at any other variant. */
  hs_ir_add(ir, HS_IR_UNIQUE, block, HS_IR_OPERANDS(hs_ir_read(block)));

  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsField, field, term->variant->fields)
    if (source_of(term, field) != whole && hs_lower_type(field->class) == HS_IR_REFERENCE)
      g_hash_table_insert(
          taken, field,
          HS_IR_GET(ir, HS_IR_TAKE, HS_IR_REFERENCE, hs_ir_read(block), slot_of(term, field))
              .variable);
  body->rebuilt = whole;
  body->taken = taken;
  g_autofree HsIrOperand *values = g_new(HsIrOperand, term->count);
  HS_FOREACH (HsField, field, term->variant->fields)
    if (source_of(term, field) != whole)
      values[field->index] = hs_lower_term(body, term->operands[field->index]);
  body->rebuilt = NULL;

  HsIrOperand result = hs_ir_read(block);
  HS_FOREACH (HsField, field, term->variant->fields)
    if (source_of(term, field) != whole)
      HS_IR_DO(ir, HS_IR_STORE, result, slot_of(term, field), values[field->index]);
  hs_ir_return(ir, &result);
  return TRUE;
}

HsIrVariable *hs_lower_taken_field(const HsBody *body, const HsTerm *term) {
  const HsTerm *whole = term->operands[0];
  return term->kind == HS_TERM_FIELD && whole->kind == HS_TERM_VARIABLE &&
                 whole->symbol == body->rebuilt
             ? g_hash_table_lookup(body->taken, term->field)
             : NULL;
}
