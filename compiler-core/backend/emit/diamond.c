/* A branch between two short ways to work out one variable. It costs less to work out both and
 * choose than to guess wrongly, but cc will not do that with arithmetic that can fault. So both are
 * tried first, and the branch is left for when either fails. */
#include "compiler-core/backend/emit/writer.h"

enum { LONGEST_ARM = 3 };

static gboolean is_live_in(const HsIrBlock *block, const HsIrVariable *variable) {
  HS_FOREACH (HsIrVariable, live, block->live_in)
    if (live == variable)
      return TRUE;
  return FALSE;
}

/* Signed arithmetic whose check was dropped may be safe only because of the branch. */
static gboolean is_cheap(const HsIrInstruction *instruction) {
  HsIrOp op = instruction->op;
  if (op == HS_IR_DIVIDE || op == HS_IR_REMAINDER)
    return instruction->result->type == HS_IR_UNSIGNED &&
           hs_emit_is_power_of_two(&instruction->operands[1]);
  return (op == HS_IR_ADD || op == HS_IR_SUBTRACT || op == HS_IR_MULTIPLY) &&
         (instruction->result->type == HS_IR_UNSIGNED ||
          (instruction->result->type == HS_IR_SIGNED && instruction->fault != HS_IR_SAFE));
}

static gboolean is_dropped_check(const HsIrInstruction *instruction) {
  return instruction->fault == HS_IR_SAFE &&
         (instruction->op == HS_IR_REQUIRE || instruction->op == HS_IR_FORBID);
}

/* Whether only this instruction of the arm writes its result, and only that arm reads it. */
static gboolean is_private(const HsIrInstruction *instruction, const HsIrBlock *arm,
                           const HsIrBlock *other) {
  const HsIrVariable *result = instruction->result;
  HS_FOREACH (HsIrInstruction, rival, other->instructions)
    if (rival->result == result)
      return FALSE;
  return !result->cell && !is_live_in(arm, result) && !is_live_in(other, result) &&
         !is_live_in(arm->next[0], result);
}

/* The COPY of a whole number with which an arm ends, if the rest of it can be done in any case. */
static const HsIrInstruction *outcome_of(const HsIrBlock *arm, const HsIrBlock *other) {
  guint count = arm->instructions.length, steps = 0;
  if (count < 3 || hs_ir_last(arm)->op != HS_IR_JUMP)
    return NULL;
  for (guint i = 0; i + 2 < count; i++) {
    const HsIrInstruction *instruction = arm->instructions.items[i];
    if (!is_dropped_check(instruction) &&
        (++steps > LONGEST_ARM || !is_cheap(instruction) || !is_private(instruction, arm, other)))
      return NULL;
  }
  const HsIrInstruction *copy = arm->instructions.items[count - 2];
  return copy->op == HS_IR_COPY && hs_ir_is_whole(copy->result->type) ? copy : NULL;
}

void hs_write_diamond(HsWriter *writer, const HsIrBlock *block) {
  HsIrBlock *const *arms = block->next;
  const HsIrInstruction *outcomes[] = {outcome_of(arms[0], arms[1]), outcome_of(arms[1], arms[0])};
  if (!outcomes[0] || !outcomes[1] || outcomes[0]->result != outcomes[1]->result ||
      arms[0]->next[0] != arms[1]->next[0])
    return;
  GString *out = writer->out;
  g_string_append(out, "#ifndef __TINYC__\n  {\n  int failed = 0;\n");
  for (guint way = 0; way < 2; way++) {
    for (guint i = 0; i + 2 < arms[way]->instructions.length; i++)
      hs_write_attempt(writer, arms[way]->instructions.items[i]);
    g_string_append_printf(out, "  %s way%u = ", hs_emit_type(outcomes[way]->result->type), way);
    hs_write_operand(writer, &outcomes[way]->operands[0]);
    g_string_append(out, ";\n");
  }
  g_string_append(out, "  if (!RT_RARELY(failed)) { RT_SETTLE(way0, way1); ");
  hs_write_variable(writer, outcomes[0]->result);
  g_string_append(out, " = ");
  hs_write_test(writer, hs_ir_last(block), FALSE);
  g_string_append_printf(out, " ? way0 : way1; goto b%u; }\n  }\n#endif\n", arms[0]->next[0]->id);
}
