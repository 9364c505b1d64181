#include "compiler-core/backend/ir/print.h"

#include <string.h>

static const char *const TYPES[] = {
    [HS_IR_VOID] = "void", [HS_IR_UNSIGNED] = "unsigned",   [HS_IR_SIGNED] = "signed",
    [HS_IR_REAL] = "real", [HS_IR_REFERENCE] = "reference", [HS_IR_POINTER] = "pointer",
};

static const char *const FAULTS[] = {
    [HS_IR_FAULT_OVERFLOW] = "overflow", [HS_IR_FAULT_DOMAIN] = "domain",
    [HS_IR_FAULT_DIVISION] = "division", [HS_IR_FAULT_INDEX] = "index",
    [HS_IR_FAULT_NUMBER] = "number",     [HS_IR_FAULT_NO_CASE] = "no_case",
    [HS_IR_FAULT_WIRING] = "wiring",     [HS_IR_FAULT_ABSENT] = "absent",
};

static const char *const RELATIONS[] = {
    [HS_IR_EQUAL] = " == ",    [HS_IR_UNEQUAL] = " != ", [HS_IR_LESS] = " < ",
    [HS_IR_AT_LEAST] = " >= ", [HS_IR_GREATER] = " > ",  [HS_IR_AT_MOST] = " <= ",
};

static const char *const SHAPES[] = {
    [HS_IR_SHAPE_NATURAL] = "natural",
    [HS_IR_SHAPE_INTEGER] = "integer",
    [HS_IR_SHAPE_REAL] = "real",
    [HS_IR_SHAPE_SINGLE] = "single",
    [HS_IR_SHAPE_CHARACTER] = "character",
    [HS_IR_SHAPE_STRING] = "string",
    [HS_IR_SHAPE_ENUMERATION] = "enumeration",
    [HS_IR_SHAPE_RECORD] = "record",
    [HS_IR_SHAPE_UNION] = "union",
    [HS_IR_SHAPE_ARRAY] = "array",
};

const char *hs_ir_stage_name(HsIrStage stage) {
  static const char *const names[] = {
      [HS_IR_LOWERED] = "lowered",
      [HS_IR_SUSPENSION_FOUND] = "suspension found",
      [HS_IR_TAIL_CALLS_REMOVED] = "tail calls removed",
      [HS_IR_ARGUMENTS_HELD] = "arguments held",
      [HS_IR_BORROWING_INFERRED] = "borrowing inferred",
      [HS_IR_LIVENESS_FOUND] = "liveness found",
      [HS_IR_CHECKS_DROPPED] = "checks dropped",
      [HS_IR_PREPARED] = "prepared",
  };
  return names[stage];
}

/* Control characters are escaped, so that a user's text stays on its line and inside its quotes. */
static void print_quoted(const char *text, gsize length, GString *out) {
  g_string_append_c(out, '"');
  for (gsize i = 0; i < length; i++) {
    if (text[i] == '"' || text[i] == '\\')
      g_string_append_printf(out, "\\%c", text[i]);
    else if (text[i] == '\n')
      g_string_append(out, "\\n");
    else if (g_ascii_iscntrl(text[i]))
      g_string_append_printf(out, "\\x%02x", (guchar)text[i]);
    else
      g_string_append_c(out, text[i]);
  }
  g_string_append_c(out, '"');
}

static void print_name(const char *name, GString *out) {
  if (name)
    print_quoted(name, strlen(name), g_string_append_c(out, ' '));
}

static void print_whole(HsIrWhole whole, GString *out) {
  g_string_append_printf(out, "%s%" G_GUINT64_FORMAT, whole < 0 ? "-" : "", (guint64)ABS(whole));
}

/* With the fewest digits that read back as the same number, and never like a whole number. */
static void print_real(double real, GString *out) {
  static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  for (guint i = 0; i < G_N_ELEMENTS(formats); i++)
    if (g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, formats[i], real), NULL) == real)
      break;
  g_string_append_printf(out, "%s%s", digits, strpbrk(digits, ".e") ? "" : ".0");
}

static void print_variable(const HsIrRoutine *routine, const HsIrVariable *variable, GString *out) {
  if (variable->routine != routine)
    g_string_append_printf(out, "r%u.", variable->routine->id);
  g_string_append_printf(out, "v%u", variable->id);
}

static void print_variables(const HsIrRoutine *routine, HsList variables, GString *out) {
  for (guint i = 0; i < variables.length; i++)
    print_variable(routine, variables.items[i], g_string_append(out, i > 0 ? ", " : ""));
}

static void print_operand(const HsIrRoutine *routine, const HsIrOperand *operand, GString *out) {
  if (operand->use != HS_IR_READ)
    g_string_append(out, operand->use == HS_IR_MOVE ? "move " : "share ");
  switch (operand->kind) {
  case HS_IR_IS_VARIABLE:
    print_variable(routine, operand->variable, out);
    break;
  case HS_IR_IS_ADDRESS:
    print_variable(routine, operand->variable, g_string_append_c(out, '&'));
    break;
  case HS_IR_IS_WHOLE:
    print_whole(operand->whole, out);
    break;
  case HS_IR_IS_REAL:
    print_real(operand->real, out);
    break;
  case HS_IR_IS_LITERAL:
    if (operand->literal->text)
      print_quoted(operand->literal->text, operand->literal->length, out);
    else
      g_string_append_printf(out, "literal%u", operand->literal->id);
    break;
  case HS_IR_IS_ROUTINE:
    g_string_append_printf(out, "r%u", operand->routine->id);
    print_name(operand->routine->name, out);
    break;
  case HS_IR_IS_SHAPE:
    g_string_append_printf(out, "shape%u", operand->shape->id);
    break;
  case HS_IR_IS_SERVICE:
    g_string_append_printf(out, "service%u", operand->service->id);
    print_name(operand->service->name, out);
  }
}

static void print_operands(const HsIrRoutine *routine, const HsIrOperand *operands, gsize count,
                           const char *separator, GString *out) {
  for (gsize i = 0; i < count; i++)
    print_operand(routine, &operands[i], g_string_append(out, i > 0 ? separator : " "));
}

void hs_ir_print_instruction(const HsIrRoutine *routine, const HsIrInstruction *instruction,
                             GString *out) {
  if (instruction->result) {
    print_variable(routine, instruction->result, out);
    g_string_append(out, " = ");
  }
  for (const char *at = hs_ir_operation(instruction->op)->name; *at; at++)
    g_string_append_c(out, g_ascii_tolower(*at));
  print_operands(routine, instruction->operands, instruction->count,
                 instruction->op == HS_IR_BRANCH ? RELATIONS[instruction->relation] : ", ", out);
  if (instruction->saved.length > 0)
    print_variables(routine, instruction->saved, g_string_append(out, " saving "));
  if (instruction->message)
    g_string_append_printf(out, " as shape%u", instruction->message->id);
  if (instruction->fault != HS_IR_SAFE)
    g_string_append_printf(out, " !%s", FAULTS[instruction->fault]);
}

/* Prints a comment with the file and line of `place`, if they differ from those of `*shown`. */
static void print_place(HsSpan place, HsSpan *shown, const char *inset, GString *out) {
  if (!place.source ||
      (place.source == shown->source && hs_span_line(place) == hs_span_line(*shown)))
    return;
  g_string_append_printf(out, "%s; line %u", inset, hs_span_line(place));
  if (place.source != shown->source)
    print_name(place.source->path, g_string_append(out, " of"));
  g_string_append_c(out, '\n');
  *shown = place;
}

static void print_block(const HsIrRoutine *routine, const HsIrBlock *block, HsSpan *shown,
                        GString *out) {
  g_string_append_printf(out, "b%u:\n", block->id);
  HS_FOREACH (HsIrInstruction, instruction, block->instructions) {
    print_place(instruction->place, shown, "  ", out);
    hs_ir_print_instruction(routine, instruction, g_string_append(out, "  "));
    if (instruction->op == HS_IR_JUMP)
      g_string_append_printf(out, " b%u", block->next[0]->id);
    else if (instruction->op == HS_IR_BRANCH)
      g_string_append_printf(out, " then b%u else b%u", block->next[0]->id, block->next[1]->id);
    g_string_append_c(out, '\n');
  }
}

static void print_declaration(const HsIrVariable *variable, GString *out) {
  g_string_append_printf(out, "  %s v%u", variable->cell ? "cell" : "register", variable->id);
  print_name(variable->name, out);
  g_string_append_printf(out, ": %s", TYPES[variable->type]);
  HsIrInterval full = hs_ir_full_range(variable->type);
  if (hs_ir_is_whole(variable->type) &&
      (variable->bounds.low != full.low || variable->bounds.high != full.high)) {
    print_whole(variable->bounds.low, g_string_append_c(out, ' '));
    print_whole(variable->bounds.high, g_string_append(out, ".."));
  }
  if (variable->shape)
    g_string_append_printf(out, " as shape%u", variable->shape->id);
  if (variable->through)
    print_variable(variable->routine, variable->through, g_string_append(out, ", through "));
  if (variable->borrowed)
    g_string_append(out, ", borrowed");
  if (variable->lender)
    print_variable(variable->routine, variable->lender, g_string_append(out, " from "));
  g_string_append(out, variable->in_frame ? ", in frame\n" : "\n");
}

static void print_routine(const HsIrRoutine *routine, GString *out) {
  HsSpan shown = {0};
  print_place(routine->place, &shown, "", g_string_append_c(out, '\n'));
  g_string_append_printf(out, "routine r%u", routine->id);
  print_name(routine->name, out);
  print_variables(routine, routine->parameters, g_string_append(out, " ("));
  g_string_append_c(out, ')');
  if (routine->result != HS_IR_VOID)
    g_string_append_printf(out, ": %s", TYPES[routine->result]);
  if (routine->suspends)
    g_string_append(out, ", suspends");
  if (routine->outer)
    g_string_append_printf(out, ", inside r%u", routine->outer->id);
  if (routine->debts.length > 0)
    print_variables(routine, routine->debts, g_string_append(out, ", must set "));
  g_string_append_c(out, '\n');
  HS_FOREACH (HsIrVariable, variable, routine->variables)
    print_declaration(variable, out);
  HS_FOREACH (HsIrBlock, block, routine->blocks)
    print_block(routine, block, &shown, out);
}

static void print_shape(const HsIrShape *shape, GString *out) {
  g_string_append_printf(out, "shape%u = %s", shape->id, SHAPES[shape->kind]);
  if (shape->element)
    g_string_append_printf(out, " of shape%u", shape->element->id);
  HS_FOREACH (HsIrVariant, variant, shape->variants) {
    g_string_append(out, variant == shape->variants.items[0] ? "" : " |");
    print_name(variant->name, out);
    HS_FOREACH (HsIrField, field, variant->fields)
      g_string_append_printf(out, " [%u]shape%u", field->slot, field->shape->id);
  }
  g_string_append_c(out, '\n');
}

void hs_ir_print(const HsIrModule *module, GString *out) {
  g_string_append_printf(out, "module, %s", hs_ir_stage_name(module->stage));
  if (module->entry)
    g_string_append_printf(out, ", entry r%u", module->entry->id);
  g_string_append(out, module->recovers ? ", recovers\n" : "\n");
  HS_FOREACH (HsIrShape, shape, module->shapes)
    print_shape(shape, out);
  HS_FOREACH (HsIrLiteral, literal, module->literals) {
    if (literal->text)
      continue;
    g_string_append_printf(out, "literal%u = block", literal->id);
    print_operands(NULL, literal->operands, literal->length, ", ", out);
    g_string_append_c(out, '\n');
  }
  HS_FOREACH (HsIrRoutine, routine, module->routines)
    print_routine(routine, out);
}
