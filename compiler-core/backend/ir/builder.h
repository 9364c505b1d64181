/* Building a module of the IR. */
#pragma once

#include "compiler-core/backend/ir/ir.h"

/* Where instructions are added. */
typedef struct {
  HsIrModule *module;
  HsIrRoutine *routine;
  HsIrBlock *block; /* NULL after a block has been ended. */
  HsSpan place;     /* Of the next instructions. */
} HsIrBuilder;

HsIrModule *hs_ir_module_new(HsArena *arena);
HsIrRoutine *hs_ir_routine_new(HsIrModule *module, const char *name, HsSpan place, HsIrType result);
HsIrShape *hs_ir_shape_new(HsIrModule *module, HsIrShapeKind kind);
/* A builder at the start of a routine that has no blocks yet. */
HsIrBuilder hs_ir_begin(HsIrModule *module, HsIrRoutine *routine);

HsIrVariable *hs_ir_variable_new(HsIrBuilder *builder, HsIrType type);
HsIrVariable *hs_ir_parameter_new(HsIrBuilder *builder, HsIrType type);
/* A cell of the caller's, whose address is the next parameter. */
HsIrVariable *hs_ir_loan_new(HsIrBuilder *builder, HsIrType type);

/* Operands. */
HsIrOperand hs_ir_read(HsIrVariable *variable);
HsIrOperand hs_ir_address(HsIrVariable *variable); /* Makes it a cell. */
HsIrOperand hs_ir_whole(HsIrType type, HsIrWhole whole);
HsIrOperand hs_ir_unsigned(HsIrWhole whole);
HsIrOperand hs_ir_real(double real);
HsIrOperand hs_ir_zero(HsIrType type);
HsIrOperand hs_ir_routine(HsIrRoutine *routine);
HsIrOperand hs_ir_shape(const HsIrShape *shape);
HsIrOperand hs_ir_string(HsIrModule *module, const char *text, gsize length);
HsIrOperand hs_ir_service(HsIrModule *module, HsIrService description);

/* Expands to the last two arguments of the functions that take operands. */
#define HS_IR_OPERANDS(...)                                                                        \
  (const HsIrOperand[]){__VA_ARGS__},                                                              \
      sizeof((const HsIrOperand[]){__VA_ARGS__}) / sizeof(HsIrOperand)

/* An instruction that is in no block yet. */
HsIrInstruction *hs_ir_instruction_new(HsIrBuilder *builder, HsIrOp op, HsIrVariable *result,
                                       const HsIrOperand *operands, guint count);
HsIrInstruction *hs_ir_add(HsIrBuilder *builder, HsIrOp op, HsIrVariable *result,
                           const HsIrOperand *operands, guint count);
/* Adds an instruction whose result goes to a new register. */
HsIrOperand hs_ir_compute(HsIrBuilder *builder, HsIrOp op, HsIrType type, HsIrFault fault,
                          const HsIrOperand *operands, guint count);

#define HS_IR_DO(builder, op, ...) hs_ir_add(builder, op, NULL, HS_IR_OPERANDS(__VA_ARGS__))
#define HS_IR_GET(builder, op, type, ...)                                                          \
  hs_ir_compute(builder, op, type, HS_IR_SAFE, HS_IR_OPERANDS(__VA_ARGS__))

/* Adds an instruction with no operand and no result. */
void hs_ir_command(HsIrBuilder *builder, HsIrOp op);
/* Adds an instruction with no operand, whose result goes to a new register. */
HsIrOperand hs_ir_query(HsIrBuilder *builder, HsIrOp op, HsIrType type);
void hs_ir_assign(HsIrBuilder *builder, HsIrVariable *variable, HsIrOperand value);
/* The same, but as the first instruction of the routine. */
void hs_ir_assign_on_entry(HsIrBuilder *builder, HsIrVariable *variable, HsIrOperand value);
/* The value as it is now, whatever happens later to the variable that holds it. */
HsIrOperand hs_ir_snapshot(HsIrBuilder *builder, HsIrOperand value);
HsIrOperand hs_ir_offset(HsIrBuilder *builder, HsIrType type, HsIrOperand value, HsIrWhole offset);
/* A block, as for HS_IR_BLOCK: a literal if all of its words are constant. */
HsIrOperand hs_ir_block(HsIrBuilder *builder, const HsIrOperand *operands, guint count);
/* Faults unless a whole number is inside the interval, which may reach beyond its type. */
void hs_ir_require(HsIrBuilder *builder, HsIrOperand value, HsIrInterval interval, HsIrFault fault);

/* Control. Blocks are laid out in the order in which they are entered. */
HsIrBlock *hs_ir_block_new(HsIrBuilder *builder);
/* Goes on in `block`, into which the current one runs if it has not been ended. */
void hs_ir_enter(HsIrBuilder *builder, HsIrBlock *block);
void hs_ir_jump(HsIrBuilder *builder, HsIrBlock *target);
void hs_ir_branch(HsIrBuilder *builder, HsIrRelation relation, HsIrOperand left, HsIrOperand right,
                  HsIrBlock *holds, HsIrBlock *fails);
/* Goes to `fails` unless the relation holds, and else goes on. */
void hs_ir_guard(HsIrBuilder *builder, HsIrRelation relation, HsIrOperand left, HsIrOperand right,
                 HsIrBlock *fails);
/* `result` is NULL if the routine has none. */
void hs_ir_return(HsIrBuilder *builder, const HsIrOperand *result);
void hs_ir_fault(HsIrBuilder *builder, HsIrFault fault);
