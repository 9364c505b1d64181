#include "compiler-core/backend/ir/builder.h"

HsIrModule *hs_ir_module_new(HsArena *arena) {
  HsIrModule *module = HS_NEW(arena, HsIrModule);
  module->arena = arena;
  return module;
}

HsIrRoutine *hs_ir_routine_new(HsIrModule *module, const char *name, HsSpan place,
                               HsIrType result) {
  HsIrRoutine *routine = HS_NEW(module->arena, HsIrRoutine);
  *routine =
      (HsIrRoutine){.id = module->routines.length, .name = name, .place = place, .result = result};
  hs_list_append(module->arena, &module->routines, routine);
  return routine;
}

HsIrShape *hs_ir_shape_new(HsIrModule *module, HsIrShapeKind kind) {
  HsIrShape *shape = HS_NEW(module->arena, HsIrShape);
  *shape = (HsIrShape){.id = module->shapes.length, .kind = kind};
  hs_list_append(module->arena, &module->shapes, shape);
  return shape;
}

HsIrBuilder hs_ir_begin(HsIrModule *module, HsIrRoutine *routine) {
  HsIrBuilder builder = {.module = module, .routine = routine, .place = routine->place};
  hs_ir_enter(&builder, hs_ir_block_new(&builder));
  return builder;
}

HsIrVariable *hs_ir_variable_new(HsIrBuilder *builder, HsIrType type) {
  HsIrVariable *variable = HS_NEW(builder->module->arena, HsIrVariable);
  *variable = (HsIrVariable){.id = builder->routine->variables.length,
                             .type = type,
                             .routine = builder->routine,
                             .bounds = hs_ir_full_range(type)};
  hs_list_append(builder->module->arena, &builder->routine->variables, variable);
  return variable;
}

HsIrVariable *hs_ir_parameter_new(HsIrBuilder *builder, HsIrType type) {
  HsIrVariable *parameter = hs_ir_variable_new(builder, type);
  hs_list_append(builder->module->arena, &builder->routine->parameters, parameter);
  return parameter;
}

HsIrVariable *hs_ir_loan_new(HsIrBuilder *builder, HsIrType type) {
  HsIrVariable *loan = hs_ir_variable_new(builder, type);
  loan->through = hs_ir_parameter_new(builder, HS_IR_POINTER);
  loan->cell = loan->through->cell = TRUE;
  return loan;
}

HsIrOperand hs_ir_read(HsIrVariable *variable) {
  return (HsIrOperand){.kind = HS_IR_IS_VARIABLE, .type = variable->type, .variable = variable};
}

HsIrOperand hs_ir_address(HsIrVariable *variable) {
  if (variable->through)
    return hs_ir_read(variable->through);
  variable->cell = TRUE;
  return (HsIrOperand){.kind = HS_IR_IS_ADDRESS, .type = HS_IR_POINTER, .variable = variable};
}

HsIrOperand hs_ir_whole(HsIrType type, HsIrWhole whole) {
  return (HsIrOperand){.kind = HS_IR_IS_WHOLE, .type = type, .whole = whole};
}

HsIrOperand hs_ir_unsigned(HsIrWhole whole) {
  return hs_ir_whole(HS_IR_UNSIGNED, whole);
}

HsIrOperand hs_ir_real(double real) {
  return (HsIrOperand){.kind = HS_IR_IS_REAL, .type = HS_IR_REAL, .real = real};
}

HsIrOperand hs_ir_zero(HsIrType type) {
  return type == HS_IR_REAL ? hs_ir_real(0) : hs_ir_whole(type, 0);
}

HsIrOperand hs_ir_routine(HsIrRoutine *routine) {
  return (HsIrOperand){.kind = HS_IR_IS_ROUTINE, .routine = routine};
}

HsIrOperand hs_ir_shape(const HsIrShape *shape) {
  return (HsIrOperand){.kind = HS_IR_IS_SHAPE, .shape = shape};
}

static HsIrOperand literal(HsIrModule *module, HsIrLiteral content) {
  content.id = module->literals.length;
  HsIrLiteral *kept = hs_arena_copy(module->arena, &content, sizeof content);
  hs_list_append(module->arena, &module->literals, kept);
  return (HsIrOperand){.kind = HS_IR_IS_LITERAL, .type = HS_IR_REFERENCE, .literal = kept};
}

HsIrOperand hs_ir_string(HsIrModule *module, const char *text, gsize length) {
  return literal(module, (HsIrLiteral){.text = text ? text : "", .length = length});
}

HsIrOperand hs_ir_service(HsIrModule *module, HsIrService description) {
  HsIrService *service = hs_arena_copy(module->arena, &description, sizeof description);
  service->id = module->services.length;
  hs_list_append(module->arena, &module->services, service);
  return (HsIrOperand){.kind = HS_IR_IS_SERVICE, .service = service};
}

static HsIrOperand *copy_operands(HsIrBuilder *builder, const HsIrOperand *operands, guint count) {
  return count ? hs_arena_copy(builder->module->arena, operands, count * sizeof *operands) : NULL;
}

HsIrInstruction *hs_ir_instruction_new(HsIrBuilder *builder, HsIrOp op, HsIrVariable *result,
                                       const HsIrOperand *operands, guint count) {
  HsIrInstruction *instruction = HS_NEW(builder->module->arena, HsIrInstruction);
  *instruction = (HsIrInstruction){.op = op,
                                   .result = result,
                                   .operands = copy_operands(builder, operands, count),
                                   .count = count,
                                   .place = builder->place};
  return instruction;
}

HsIrInstruction *hs_ir_add(HsIrBuilder *builder, HsIrOp op, HsIrVariable *result,
                           const HsIrOperand *operands, guint count) {
  if (!builder->block)
    hs_ir_enter(builder, hs_ir_block_new(builder));
  HsIrInstruction *instruction = hs_ir_instruction_new(builder, op, result, operands, count);
  hs_list_append(builder->module->arena, &builder->block->instructions, instruction);
  return instruction;
}

HsIrOperand hs_ir_compute(HsIrBuilder *builder, HsIrOp op, HsIrType type, HsIrFault fault,
                          const HsIrOperand *operands, guint count) {
  HsIrVariable *result = hs_ir_variable_new(builder, type);
  hs_ir_add(builder, op, result, operands, count)->fault = fault;
  return hs_ir_read(result);
}

void hs_ir_command(HsIrBuilder *builder, HsIrOp op) {
  hs_ir_add(builder, op, NULL, NULL, 0);
}

HsIrOperand hs_ir_query(HsIrBuilder *builder, HsIrOp op, HsIrType type) {
  return hs_ir_compute(builder, op, type, HS_IR_SAFE, NULL, 0);
}

void hs_ir_assign(HsIrBuilder *builder, HsIrVariable *variable, HsIrOperand value) {
  if (value.kind != HS_IR_IS_VARIABLE || value.variable != variable)
    hs_ir_add(builder, HS_IR_COPY, variable, &value, 1);
}

void hs_ir_assign_on_entry(HsIrBuilder *builder, HsIrVariable *variable, HsIrOperand value) {
  HsIrBlock *entry = builder->routine->blocks.items[0];
  HsList later = entry->instructions;
  entry->instructions = (HsList){0};
  hs_list_append(builder->module->arena, &entry->instructions,
                 hs_ir_instruction_new(builder, HS_IR_COPY, variable, &value, 1));
  HS_FOREACH (HsIrInstruction, instruction, later)
    hs_list_append(builder->module->arena, &entry->instructions, instruction);
}

HsIrOperand hs_ir_snapshot(HsIrBuilder *builder, HsIrOperand value) {
  return value.kind == HS_IR_IS_VARIABLE ? HS_IR_GET(builder, HS_IR_COPY, value.type, value)
                                         : value;
}

HsIrOperand hs_ir_offset(HsIrBuilder *builder, HsIrType type, HsIrOperand value, HsIrWhole offset) {
  if (value.kind == HS_IR_IS_WHOLE) {
    guint64 bits = (guint64)(value.whole + offset);
    return hs_ir_whole(type, type == HS_IR_SIGNED ? (HsIrWhole)(gint64)bits : bits);
  }
  if (offset == 0 && value.type == type)
    return value;
  return HS_IR_GET(builder, HS_IR_OFFSET, type, value, hs_ir_unsigned(offset));
}

HsIrOperand hs_ir_block(HsIrBuilder *builder, const HsIrOperand *operands, guint count) {
  for (guint i = 0; i < count; i++)
    if (!hs_ir_is_constant(operands[i]))
      return hs_ir_compute(builder, HS_IR_BLOCK, HS_IR_REFERENCE, HS_IR_SAFE, operands, count);
  return literal(builder->module, (HsIrLiteral){.operands = copy_operands(builder, operands, count),
                                                .length = count});
}

void hs_ir_require(HsIrBuilder *builder, HsIrOperand value, HsIrInterval interval,
                   HsIrFault fault) {
  HsIrInterval full = hs_ir_full_range(value.type);
  HsIrWhole low = MAX(interval.low, full.low);
  HsIrWhole high = MIN(interval.high, full.high);
  if (low > high)
    hs_ir_fault(builder, fault);
  else if (low > full.low || high < full.high)
    HS_IR_DO(builder, HS_IR_REQUIRE, value, hs_ir_whole(value.type, low),
             hs_ir_whole(value.type, high))
        ->fault = fault;
}

HsIrBlock *hs_ir_block_new(HsIrBuilder *builder) {
  return HS_NEW(builder->module->arena, HsIrBlock);
}

void hs_ir_enter(HsIrBuilder *builder, HsIrBlock *block) {
  hs_ir_jump(builder, block);
  block->id = builder->routine->blocks.length;
  hs_list_append(builder->module->arena, &builder->routine->blocks, block);
  builder->block = block;
}

static void end_block(HsIrBuilder *builder, HsIrBlock *first, HsIrBlock *second) {
  builder->block->next[0] = first;
  builder->block->next[1] = second;
  builder->block = NULL;
}

void hs_ir_jump(HsIrBuilder *builder, HsIrBlock *target) {
  if (!builder->block)
    return;
  hs_ir_command(builder, HS_IR_JUMP);
  end_block(builder, target, NULL);
}

void hs_ir_branch(HsIrBuilder *builder, HsIrRelation relation, HsIrOperand left, HsIrOperand right,
                  HsIrBlock *holds, HsIrBlock *fails) {
  HS_IR_DO(builder, HS_IR_BRANCH, left, right)->relation = relation;
  end_block(builder, holds, fails);
}

void hs_ir_guard(HsIrBuilder *builder, HsIrRelation relation, HsIrOperand left, HsIrOperand right,
                 HsIrBlock *fails) {
  HsIrBlock *holds = hs_ir_block_new(builder);
  hs_ir_branch(builder, relation, left, right, holds, fails);
  hs_ir_enter(builder, holds);
}

void hs_ir_return(HsIrBuilder *builder, const HsIrOperand *result) {
  hs_ir_add(builder, HS_IR_RETURN, NULL, result, result ? 1 : 0);
  end_block(builder, NULL, NULL);
}

void hs_ir_fault(HsIrBuilder *builder, HsIrFault fault) {
  hs_ir_add(builder, HS_IR_FAULT, NULL, NULL, 0)->fault = fault;
  end_block(builder, NULL, NULL);
}
