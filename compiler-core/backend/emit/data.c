/* The static data of a program. */
#include "compiler-core/backend/emit/writer.h"

static void emit_variants(const HsIrShape *shape, GString *out) {
  for (guint i = 0; i < shape->variants.length; i++) {
    const HsIrVariant *variant = shape->variants.items[i];
    if (variant->fields.length == 0)
      continue;
    g_string_append_printf(out, "static const RtFieldInfo t%u_%u[] = {", shape->id, i);
    HS_FOREACH (HsIrField, field, variant->fields)
      g_string_append_printf(out, "{&t%u, %u}, ", field->shape->id, field->slot);
    g_string_append(out, "};\n");
  }
  g_string_append_printf(out, "static const RtVariantInfo t%u_variants[] = {", shape->id);
  for (guint i = 0; i < shape->variants.length; i++) {
    const HsIrVariant *variant = shape->variants.items[i];
    g_string_append(out, "\n  {");
    hs_emit_quoted(out, variant->name);
    if (variant->fields.length > 0)
      g_string_append_printf(out, ", %u, t%u_%u", variant->fields.length, shape->id, i);
    g_string_append(out, "},");
  }
  g_string_append(out, "};\n");
}

static void emit_shape(const HsIrShape *shape, GString *out) {
  static const char *const kinds[] = {
      [HS_IR_SHAPE_NATURAL] = "NATURAL",
      [HS_IR_SHAPE_INTEGER] = "INTEGER",
      [HS_IR_SHAPE_REAL] = "REAL",
      [HS_IR_SHAPE_SINGLE] = "SINGLE",
      [HS_IR_SHAPE_CHARACTER] = "CHARACTER",
      [HS_IR_SHAPE_STRING] = "STRING",
      [HS_IR_SHAPE_ENUMERATION] = "ENUMERATION",
      [HS_IR_SHAPE_RECORD] = "RECORD",
      [HS_IR_SHAPE_UNION] = "UNION",
      [HS_IR_SHAPE_ARRAY] = "ARRAY",
  };
  if (shape->variants.length > 0)
    emit_variants(shape, out);
  g_string_append_printf(out, "static const RtType t%u = {.shape = RT_SHAPE_%s", shape->id,
                         kinds[shape->kind]);
  if (shape->variants.length > 0)
    g_string_append_printf(out, ", .variants = t%u_variants", shape->id);
  if (shape->element)
    g_string_append_printf(out, ", .element = &t%u", shape->element->id);
  g_string_append(out, "};\n");
}

static void emit_string(const HsIrLiteral *literal, GString *out) {
  g_autoptr(GString) characters = g_string_new(NULL);
  gsize length = 0;
  gunichar widest = 0;
  for (const char *at = literal->text; at < literal->text + literal->length;
       at = g_utf8_next_char(at)) {
    gunichar character = g_utf8_get_char(at);
    widest = MAX(widest, character);
    g_string_append_printf(characters, "%u,", character);
    length++;
  }
  g_string_append_printf(out, "RT_%s_STRING(l%u, %" G_GSIZE_FORMAT ", %s0);\n",
                         widest > G_MAXUINT8 ? "WIDE" : "NARROW", literal->id, length,
                         characters->str);
}

static void emit_block(const HsIrLiteral *literal, GString *out) {
  guint length = literal->length - 2;
  g_string_append_printf(out,
                         "static const struct { RtBlock head; RtWord words[%u]; } l%u = "
                         "{{.length = %u, .tag = %u, .references = %u}, {",
                         MAX(length, 1), literal->id, length, (guint)literal->operands[0].whole,
                         (guint)literal->operands[1].whole);
  for (guint i = 0; i < length; i++) {
    hs_emit_constant_word(out, &literal->operands[2 + i]);
    g_string_append(out, ", ");
  }
  g_string_append(out, length > 0 ? "}};\n" : "0}};\n");
}

static void emit_size(GString *out, const char *text) {
  g_string_append(out, text != NULL ? ", " : ", 0");
  if (text != NULL)
    hs_emit_quoted(out, text);
}

void hs_emit_data(HsEmitter *emitter, GString *out) {
  const HsIrModule *module = emitter->module;
  HS_FOREACH (HsIrShape, shape, module->shapes)
    g_string_append_printf(out, "static const RtType t%u;\n", shape->id);
  HS_FOREACH (HsIrShape, shape, module->shapes)
    emit_shape(shape, out);
  HS_FOREACH (HsIrLiteral, literal, module->literals)
    (literal->text ? emit_string : emit_block)(literal, out);
  HS_FOREACH (HsIrService, service, module->services) {
    g_string_append_printf(out, "static const RtServiceInfo s%u = {", service->id);
    hs_emit_quoted(out, service->name);
    g_string_append(out, ", ");
    hs_emit_place(emitter, out, service->place, NULL);
    emit_size(out, service->instances);
    emit_size(out, service->providers);
    g_string_append(out, "};\n");
  }
}
