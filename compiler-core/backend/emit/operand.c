/* Types, constants, places and variables, as C spells them. */
#include "compiler-core/backend/emit/writer.h"

#include <string.h>

const char *hs_emit_type(HsIrType type) {
  static const char *const names[] = {
      [HS_IR_VOID] = "void",   [HS_IR_UNSIGNED] = "RtWord",  [HS_IR_SIGNED] = "RtSigned",
      [HS_IR_REAL] = "double", [HS_IR_REFERENCE] = "RtWord", [HS_IR_POINTER] = "void *",
  };
  return names[type];
}

void hs_emit_quoted(GString *out, const char *text) {
  if (!text) {
    g_string_append_c(out, '0');
    return;
  }
  g_string_append_c(out, '"');
  for (const char *at = text; *at; at++) {
    if (g_ascii_isalnum(*at) || strchr(" -./_", *at))
      g_string_append_c(out, *at);
    else
      g_string_append_printf(out, "\\%03o", (guchar)*at);
  }
  g_string_append_c(out, '"');
}

static guint source_number(HsEmitter *emitter, const HsSource *source) {
  gpointer number = NULL;
  if (!g_hash_table_lookup_extended(emitter->source_numbers, source, NULL, &number)) {
    number = GUINT_TO_POINTER(emitter->sources->len);
    g_hash_table_insert(emitter->source_numbers, (gpointer)source, number);
    g_ptr_array_add(emitter->sources, (gpointer)source);
  }
  return GPOINTER_TO_UINT(number);
}

void hs_emit_place(HsEmitter *emitter, GString *out, HsSpan place, const HsIrShape *message) {
  if (!place.source)
    place = emitter->module->entry->place;
  HsPosition position = hs_source_position(place.source, place.start);
  g_string_append_printf(out, "{file%u, %u, %u, ", source_number(emitter, place.source),
                         position.line, position.column);
  if (message)
    g_string_append_printf(out, "&t%u}", message->id);
  else
    g_string_append(out, "0}");
}

guint hs_places_number(HsEmitter *emitter, HsPlaceTable *places, HsSpan place,
                       const HsIrShape *message) {
  g_string_append(places->text, "\n  ");
  hs_emit_place(emitter, places->text, place, message);
  g_string_append_c(places->text, ',');
  return places->count++;
}

void hs_emit_constant_word(GString *out, const HsIrOperand *operand) {
  if (operand->kind == HS_IR_IS_LITERAL) {
    g_string_append_printf(out, "(RtWord)&l%u", operand->literal->id);
    return;
  }
  guint64 bits = (guint64)operand->whole;
  if (operand->kind == HS_IR_IS_REAL)
    memcpy(&bits, &operand->real, sizeof bits);
  g_string_append_printf(out, "%" G_GUINT64_FORMAT "ULL", bits);
}

/* The frame of `owner`, which is the routine in hand or one around it. */
static void write_frame(HsWriter *writer, const HsIrRoutine *owner) {
  const HsIrRoutine *routine = writer->routine;
  if (!routine->suspends)
    routine = routine->outer;
  g_string_append_c(writer->out, 'f');
  for (; routine != owner; routine = routine->outer)
    g_string_append(writer->out, "->outer");
}

void hs_write_variable(HsWriter *writer, const HsIrVariable *variable) {
  if (variable->through) {
    g_string_append_printf(writer->out, "(*(%s *)", hs_emit_type(variable->type));
    hs_write_variable(writer, variable->through);
    g_string_append_c(writer->out, ')');
    return;
  }
  if (variable->in_frame) {
    write_frame(writer, variable->routine);
    g_string_append(writer->out, "->");
  }
  g_string_append_printf(writer->out, "v%u", variable->id);
}

static void write_whole(GString *out, const HsIrOperand *operand) {
  if (operand->type == HS_IR_POINTER)
    g_string_append_c(out, '0');
  else if (operand->type != HS_IR_SIGNED)
    hs_emit_constant_word(out, operand);
  else if (operand->whole == G_MININT64)
    g_string_append(out, "RT_LEAST");
  else
    g_string_append_printf(out, "(%" G_GINT64_FORMAT "LL)", (gint64)operand->whole);
}

/* tcc misreads some constants, such as -0.0 and those below the normal range, so the bits are given
 * for all but the usual magnitudes. */
static void write_real(GString *out, const HsIrOperand *operand) {
  double magnitude = ABS(operand->real);
  if (magnitude > 1e-30 && magnitude < 1e30) {
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(out, "(%s)",
                           g_ascii_formatd(digits, sizeof digits, "%.17e", operand->real));
    return;
  }
  g_string_append(out, "rt_real_of(");
  hs_emit_constant_word(out, operand);
  g_string_append_c(out, ')');
}

void hs_write_operand(HsWriter *writer, const HsIrOperand *operand) {
  GString *out = writer->out;
  switch (operand->kind) {
  case HS_IR_IS_ADDRESS:
    g_string_append(out, "(void *)&");
    G_GNUC_FALLTHROUGH;
  case HS_IR_IS_VARIABLE:
    hs_write_variable(writer, operand->variable);
    break;
  case HS_IR_IS_WHOLE:
    write_whole(out, operand);
    break;
  case HS_IR_IS_REAL:
    write_real(out, operand);
    break;
  case HS_IR_IS_LITERAL:
    g_string_append_printf(out, "((RtWord)&l%u)", operand->literal->id);
    break;
  case HS_IR_IS_ROUTINE:
    g_string_append_printf(out, operand->routine->suspends ? "&k%u" : "r%u", operand->routine->id);
    break;
  case HS_IR_IS_SHAPE:
    g_string_append_printf(out, "&t%u", operand->shape->id);
    break;
  case HS_IR_IS_SERVICE:
    g_string_append_printf(out, "&s%u", operand->service->id);
  }
}

void hs_write_word(HsWriter *writer, const HsIrOperand *operand) {
  if (operand->kind == HS_IR_IS_WHOLE || operand->kind == HS_IR_IS_REAL) {
    hs_emit_constant_word(writer->out, operand);
    return;
  }
  g_string_append(writer->out, operand->type == HS_IR_REAL     ? "rt_word_of("
                               : operand->type == HS_IR_SIGNED ? "(RtWord)("
                                                               : "(");
  hs_write_operand(writer, operand);
  g_string_append_c(writer->out, ')');
}
