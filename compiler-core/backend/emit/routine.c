/* Routines. One that suspends is a step function over a frame, which a `switch` resumes; any other
 * is a plain function, which counts its own depth.
 *
 * A routine that is cut short goes to `unwind`, and releases every reference that it might hold
 * there. So such a variable is zero whenever it holds none. */
#include "compiler-core/backend/emit/writer.h"

/* What each variable of a routine needs in C. */
typedef struct {
  gboolean used;
  gboolean is_parameter;
  gboolean saved; /* At a POLL. */
} Needs;

static void note_uses(Needs *needs, const HsIrRoutine *routine,
                      const HsIrInstruction *instruction) {
  if (instruction->result && instruction->result->routine == routine)
    needs[instruction->result->id].used = TRUE;
  for (guint i = 0; i < instruction->count; i++) {
    const HsIrOperand *operand = &instruction->operands[i];
    if (!hs_ir_is_constant(*operand) && operand->variable->routine == routine)
      needs[operand->variable->id].used = TRUE;
  }
  HS_FOREACH (HsIrVariable, variable, instruction->saved)
    needs[variable->id].used = needs[variable->id].saved = TRUE;
}

static Needs *find_needs(const HsIrRoutine *routine) {
  Needs *needs = g_new0(Needs, routine->variables.length + 1);
  HS_FOREACH (HsIrVariable, parameter, routine->parameters)
    needs[parameter->id].is_parameter = TRUE;
  HS_FOREACH (HsIrBlock, block, routine->blocks) {
    HS_FOREACH (HsIrInstruction, instruction, block->instructions)
      note_uses(needs, routine, instruction);
  }
  return needs;
}

static void emit_frame(const HsIrRoutine *routine, GString *out) {
  g_autofree Needs *needs = find_needs(routine);
  g_string_append_printf(out, "struct F%u {\n  RtProcess head;\n", routine->id);
  if (routine->outer)
    g_string_append_printf(out, "  struct F%u *outer;\n", routine->outer->id);
  HS_FOREACH (HsIrVariable, variable, routine->variables) {
    if (variable->in_frame || needs[variable->id].saved)
      g_string_append_printf(out, "  %s v%u;\n", hs_emit_type(variable->type), variable->id);
  }
  g_string_append(out, "};\n");
}

static void emit_heading(const HsIrRoutine *routine, GString *out) {
  g_string_append_printf(out, "static %s r%u(RtWorker *w, ", hs_emit_type(routine->result),
                         routine->id);
  if (routine->suspends) {
    g_string_append(out, "RtProcess *self)");
    return;
  }
  g_string_append(out, routine->outer ? "void *frame" : "unsigned depth");
  HS_FOREACH (HsIrVariable, parameter, routine->parameters) {
    /* The run time calls a function with an outer frame as an RtDelay. */
    const char *type = routine->outer ? "RtWord *" : hs_emit_type(parameter->type);
    g_string_append_printf(out, ", %s v%u", type, parameter->id);
  }
  g_string_append_c(out, ')');
}

void hs_emit_declaration(const HsIrRoutine *routine, GString *out) {
  if (routine->suspends) {
    emit_frame(routine, out);
    g_string_append_printf(out, "static const RtProcessKind k%u;\n", routine->id);
  } else {
    emit_heading(routine, out);
    g_string_append(out, ";\n");
  }
}

gboolean hs_writer_clears(const HsWriter *writer, const HsIrVariable *variable) {
  return hs_ir_owns(variable) &&
         (variable->in_frame || variable->cell || writer->emitter->module->recovers);
}

void hs_write_releases(HsWriter *writer, gboolean registers) {
  HS_FOREACH (HsIrVariable, variable, writer->routine->variables) {
    if (variable->through || !hs_writer_clears(writer, variable) || !(registers || variable->cell))
      continue;
    g_string_append(writer->out, "  RT_REPLACE(");
    hs_write_variable(writer, variable);
    g_string_append(writer->out, ", 0);\n");
  }
}

static void write_locals(HsWriter *writer) {
  const HsIrRoutine *routine = writer->routine;
  g_autofree Needs *needs = find_needs(routine);
  /* These may be read before they are written, though on no path that can be taken. */
  g_autoptr(GHashTable) early = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < MIN(routine->blocks.length, 2); i++) {
    HS_FOREACH (HsIrVariable, variable, ((HsIrBlock *)routine->blocks.items[i])->live_in)
      g_hash_table_add(early, variable);
  }
  HS_FOREACH (HsIrVariable, variable, routine->variables) {
    const Needs *need = &needs[variable->id];
    gboolean zeroed = variable->cell || hs_writer_clears(writer, variable) ||
                      g_hash_table_contains(early, variable);
    if (!variable->in_frame && !variable->through && !need->is_parameter && (need->used || zeroed))
      g_string_append_printf(writer->out, "  %s v%u%s;\n", hs_emit_type(variable->type),
                             variable->id, zeroed ? " = 0" : "");
  }
}

static gboolean makes_calls(const HsIrRoutine *routine) {
  HS_FOREACH (HsIrBlock, block, routine->blocks) {
    HS_FOREACH (HsIrInstruction, instruction, block->instructions) {
      if (instruction->op == HS_IR_CALL)
        return TRUE;
    }
  }
  return FALSE;
}

static void write_opening(HsWriter *writer) {
  const HsIrRoutine *routine = writer->routine;
  GString *out = writer->out;
  emit_heading(routine, out);
  g_string_append(out, " {\n");
  write_locals(writer);
  if (routine->suspends)
    g_string_append_printf(out,
                           "  struct F%u *f = (void *)self;\n  enum { depth };\n  RtWord word;\n"
                           "  switch (self->pc) {\n  default:\n",
                           routine->id);
  else if (routine->outer)
    g_string_append_printf(out, "  struct F%u *f = frame;\n  enum { depth };\n",
                           routine->outer->id);
  else if (makes_calls(routine))
    g_string_append_printf(
        out, "  RT_DESCEND(q%u + %u);\n", routine->id,
        hs_places_number(writer->emitter, &writer->places, routine->place, NULL));
}

static void write_unwinding(HsWriter *writer) {
  const HsIrRoutine *routine = writer->routine;
  GString *out = writer->out;
  g_string_append(out, "unwind:\n");
  hs_write_releases(writer, TRUE);
  if (!routine->suspends) {
    g_string_append(out, routine->result == HS_IR_VOID ? "  return;\n" : "  return 0;\n");
    return;
  }
  HS_FOREACH (HsIrVariable, debt, routine->debts) {
    g_string_append(out, "  if (!");
    hs_write_variable(writer, debt);
    g_string_append(out, ") rt_unwind_parent(self);\n");
  }
  g_string_append(out, "  RT_END();\n");
}

/* Returns whether there are any. */
static gboolean emit_objects(const HsIrRoutine *routine, GString *out) {
  gboolean any = FALSE;
  HS_FOREACH (HsIrVariable, variable, routine->variables) {
    if (!variable->name)
      continue;
    if (!any)
      g_string_append_printf(out, "static const RtObjectInfo o%u[] = {\n", routine->id);
    any = TRUE;
    g_string_append(out, "  {");
    hs_emit_quoted(out, variable->name);
    g_string_append_printf(
        out, ", &t%u, RT_OFFSET(struct F%u, v%u), 0, %d},\n", variable->shape->id, routine->id,
        (variable->through ? variable->through : variable)->id, variable->through != NULL);
  }
  if (any)
    g_string_append(out, "  {0}};\n");
  return any;
}

static void emit_kind(const HsIrRoutine *routine, GString *out) {
  guint id = routine->id;
  gboolean has_objects = emit_objects(routine, out);
  g_string_append_printf(out, "static const RtProcessKind k%u = {.name = ", id);
  hs_emit_quoted(out, routine->name);
  g_string_append_printf(out, ", .step = r%u, .size = sizeof(struct F%u), .places = p%u", id, id,
                         id);
  if (has_objects)
    g_string_append_printf(out, ", .objects = o%u", id);
  g_string_append(out, "};\n");
}

static void emit_places(const HsPlaceTable *places, char letter, guint id, GString *out) {
  if (places->count > 0)
    g_string_append_printf(out, "static const RtPlace %c%u[] = {%s};\n", letter, id,
                           places->text->str);
}

void hs_emit_routine(HsEmitter *emitter, const HsIrRoutine *routine, GString *out) {
  g_autoptr(GString) code = g_string_new(NULL);
  g_autoptr(GString) waits = g_string_new(NULL);
  g_autoptr(GString) places = g_string_new(NULL);
  HsWriter writer = {emitter, routine, code, {waits, 0}, {places, 0}, FALSE};
  if (routine->suspends)
    hs_places_number(emitter, &writer.waits, routine->place, NULL);
  write_opening(&writer);
  HsList blocks = routine->blocks;
  for (guint i = 0; i < blocks.length; i++)
    hs_write_block(&writer, blocks.items[i], i + 1 < blocks.length ? blocks.items[i + 1] : NULL);
  if (routine->suspends)
    g_string_append(code, "  }\n");
  if (writer.unwinds)
    write_unwinding(&writer);
  g_string_append(code, "}\n");

  g_string_append_c(out, '\n');
  emit_places(&writer.waits, 'p', routine->id, out);
  emit_places(&writer.places, 'q', routine->id, out);
  g_string_append_len(out, code->str, (gssize)code->len);
  if (routine->suspends)
    emit_kind(routine, out);
}
