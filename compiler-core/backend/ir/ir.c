#include "compiler-core/backend/ir/ir.h"

static const HsIrOperation operations[] = {
#define HS_IR_OPERATION(name, operands, result, takes, traits)                                     \
  {#name, operands, result, takes, traits},
#include "compiler-core/backend/ir/operations.h"
#undef HS_IR_OPERATION
};

const HsIrOperation *hs_ir_operation(HsIrOp op) {
  return &operations[op];
}

HsIrTraits hs_ir_traits(HsIrOp op) {
  return operations[op].traits;
}

gboolean hs_ir_takes(const HsIrInstruction *instruction, guint index) {
  if (instruction->operands[index].type != HS_IR_REFERENCE)
    return FALSE;
  if (instruction->op == HS_IR_CALL) {
    const HsIrVariable *parameter = instruction->operands[0].routine->parameters.items[index - 1];
    return !parameter->borrowed;
  }
  if (instruction->op == HS_IR_COPY)
    return !instruction->result->borrowed;
  return (operations[instruction->op].takes >> MIN(index, 7)) & 1;
}

gboolean hs_ir_waits(const HsIrInstruction *instruction) {
  if (instruction->op == HS_IR_CALL)
    return instruction->operands[0].routine->suspends;
  return (hs_ir_traits(instruction->op) & HS_IR_WAITS) != 0;
}

gboolean hs_ir_owns(const HsIrVariable *variable) {
  return variable->type == HS_IR_REFERENCE && !variable->borrowed;
}

gboolean hs_ir_is_whole(HsIrType type) {
  return type == HS_IR_UNSIGNED || type == HS_IR_SIGNED;
}

gboolean hs_ir_is_constant(HsIrOperand operand) {
  return operand.kind != HS_IR_IS_VARIABLE && operand.kind != HS_IR_IS_ADDRESS;
}

HsIrInterval hs_ir_full_range(HsIrType type) {
  if (type == HS_IR_SIGNED)
    return (HsIrInterval){G_MININT64, G_MAXINT64};
  return (HsIrInterval){0, G_MAXUINT64};
}

HsIrInstruction *hs_ir_last(const HsIrBlock *block) {
  return block->instructions.items[block->instructions.length - 1];
}
