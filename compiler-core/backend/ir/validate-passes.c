/* What each pass promises, as far as one instruction or one block can show it. The promises that
 * are about paths are in validate-flow.c. */
#include "compiler-core/backend/ir/validator.h"

static gboolean keeps_suspension(HsIrValidator *validator, const HsIrInstruction *instruction) {
  gboolean needs_frame = hs_ir_traits(instruction->op) & HS_IR_PROCESS || hs_ir_waits(instruction);
  return !needs_frame || validator->routine->suspends ||
         hs_ir_reject(validator, "it needs a frame, but its routine does not suspend");
}

/* A call that lends a cell of the caller's has to stay a call. */
static gboolean keeps_tail_calls(HsIrValidator *validator, const HsIrInstruction *call,
                                 const HsIrInstruction *next) {
  if (call->op != HS_IR_CALL || call->operands[0].routine != validator->routine ||
      next->op != HS_IR_RETURN ||
      (next->count > 0 && hs_ir_register_of(next->operands) != call->result))
    return TRUE;
  for (guint i = 1; i < call->count; i++)
    if (call->operands[i].kind == HS_IR_IS_ADDRESS)
      return TRUE;
  return hs_ir_reject(validator, "a tail call of the routine by itself is left");
}

static gboolean keeps_arguments(HsIrValidator *validator, const HsIrInstruction *instruction) {
  for (guint i = 1; instruction->op == HS_IR_CALL && i < instruction->count; i++) {
    const HsIrOperand *argument = &instruction->operands[i];
    if (argument->type == HS_IR_REFERENCE && !hs_ir_is_constant(*argument) &&
        argument->variable->cell)
      return hs_ir_reject(validator, "a reference is passed straight from a cell");
  }
  return TRUE;
}

static gboolean keeps_borrowing(HsIrValidator *validator, const HsIrInstruction *instruction) {
  HsIrOp op = instruction->op;
  gboolean lends = op == HS_IR_COPY || op == HS_IR_ELEMENT || op == HS_IR_OPEN;
  return lends || !instruction->result || !instruction->result->borrowed ||
         hs_ir_reject(validator, "a new reference goes to a borrowed variable");
}

static gboolean keeps_counts(HsIrValidator *validator, const HsIrInstruction *instruction) {
  gboolean counted = validator->module->stage == HS_IR_PREPARED;
  if (instruction->op == HS_IR_RELEASE) {
    const HsIrVariable *released = hs_ir_register_of(instruction->operands);
    if (!counted || !released || !hs_ir_owns(released))
      return hs_ir_reject(validator, "only the last pass releases, and only owning registers");
  }
  for (guint i = 0; i < instruction->count; i++) {
    const HsIrOperand *operand = &instruction->operands[i];
    gboolean taken = counted && operand->kind == HS_IR_IS_VARIABLE && hs_ir_takes(instruction, i);
    if (taken != (operand->use != HS_IR_READ))
      return hs_ir_reject(validator, "operand %u must be %s", i,
                          taken ? "moved or shared" : "only read");
    if (operand->use == HS_IR_MOVE && !hs_ir_owns(operand->variable))
      return hs_ir_reject(validator, "a borrowed reference is moved");
  }
  return TRUE;
}

static gboolean keeps_promises(HsIrValidator *validator, const HsIrBlock *block, guint index) {
  const HsIrInstruction *instruction = validator->instruction = block->instructions.items[index];
  const HsIrInstruction *next =
      block->instructions.items[MIN(index + 1, block->instructions.length - 1)];
  HsIrStage stage = validator->module->stage;
  return (stage < HS_IR_SUSPENSION_FOUND || keeps_suspension(validator, instruction)) &&
         (stage != HS_IR_TAIL_CALLS_REMOVED || keeps_tail_calls(validator, instruction, next)) &&
         (stage < HS_IR_ARGUMENTS_HELD || keeps_arguments(validator, instruction)) &&
         keeps_borrowing(validator, instruction) && keeps_counts(validator, instruction);
}

/* Each register that the block reads, or that is live after it, is live at its start or is written
 * in it first. */
static gboolean keeps_liveness(HsIrValidator *validator, const HsIrBlock *block) {
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsIrVariable, variable, block->live_in)
    g_hash_table_add(known, variable);
  HS_FOREACH (HsIrInstruction, instruction, block->instructions) {
    for (guint i = 0; i < instruction->count; i++) {
      const HsIrVariable *read = hs_ir_register_of(&instruction->operands[i]);
      if (read && !g_hash_table_contains(known, read))
        return hs_ir_reject(validator, "v%u is read, but is not live at the start", read->id);
    }
    g_hash_table_add(known, instruction->result);
  }
  for (guint i = 0; i < 2 && block->next[i]; i++) {
    HS_FOREACH (HsIrVariable, variable, block->next[i]->live_in) {
      if (!g_hash_table_contains(known, variable))
        return hs_ir_reject(validator, "v%u is live after it, but not at its start", variable->id);
    }
  }
  return TRUE;
}

static gboolean keeps_frame(HsIrValidator *validator, const HsIrRoutine *routine) {
  gboolean has_frame = routine->suspends && validator->module->stage == HS_IR_PREPARED;
  HS_FOREACH (HsIrVariable, variable, routine->variables) {
    if (variable->in_frame && !has_frame)
      return hs_ir_reject(validator, "v%u is in a frame that does not exist", variable->id);
    if (has_frame && variable->cell && !variable->through && !variable->in_frame)
      return hs_ir_reject(validator, "the cell v%u is not in the frame", variable->id);
  }
  HS_FOREACH (HsIrVariable, parameter, routine->parameters) {
    if (has_frame && !parameter->in_frame)
      return hs_ir_reject(validator, "the parameter v%u is not in the frame", parameter->id);
  }
  return TRUE;
}

gboolean hs_ir_validate_promises(HsIrValidator *validator) {
  HsIrStage stage = validator->module->stage;
  /* The last pass adds blocks and releases, and leaves `live_in` as it was. */
  gboolean has_liveness = stage >= HS_IR_LIVENESS_FOUND && stage < HS_IR_PREPARED;
  if (!keeps_frame(validator, validator->routine))
    return FALSE;
  HS_FOREACH (HsIrBlock, block, validator->routine->blocks) {
    validator->block = block;
    validator->instruction = NULL;
    if (has_liveness && !keeps_liveness(validator, block))
      return FALSE;
    for (guint i = 0; i < block->instructions.length; i++)
      if (!keeps_promises(validator, block, i))
        return FALSE;
  }
  return TRUE;
}
