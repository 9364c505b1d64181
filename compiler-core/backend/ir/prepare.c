#include "compiler-core/backend/ir/passes.h"

void hs_ir_renumber(HsIrRoutine *routine) {
  for (guint i = 0; i < routine->variables.length; i++)
    ((HsIrVariable *)routine->variables.items[i])->id = i;
  for (guint i = 0; i < routine->blocks.length; i++)
    ((HsIrBlock *)routine->blocks.items[i])->id = i;
}

HsIrVariable *hs_ir_register_of(const HsIrOperand *operand) {
  return operand->kind == HS_IR_IS_VARIABLE && !operand->variable->cell ? operand->variable : NULL;
}

/* A routine suspends if it needs a frame itself, or calls one that suspends. */
static void find_suspension(HsIrModule *module) {
  g_autofree HsList *callers = g_new0(HsList, module->routines.length);
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  HS_FOREACH (HsIrRoutine, routine, module->routines) {
    HS_FOREACH (HsIrBlock, block, routine->blocks) {
      HS_FOREACH (HsIrInstruction, instruction, block->instructions) {
        if (instruction->op == HS_IR_CALL)
          hs_list_append(module->arena, &callers[instruction->operands[0].routine->id], routine);
        else if (hs_ir_traits(instruction->op) & HS_IR_PROCESS)
          routine->suspends = TRUE;
      }
    }
    if (routine->suspends)
      g_ptr_array_add(pending, routine);
  }
  while (pending->len > 0) {
    const HsIrRoutine *callee = g_ptr_array_steal_index(pending, pending->len - 1);
    HS_FOREACH (HsIrRoutine, caller, callers[callee->id]) {
      if (!caller->suspends)
        g_ptr_array_add(pending, caller);
      caller->suspends = TRUE;
    }
  }
}

/* A cell may be replaced while a callee has its value on loan, so the caller keeps a copy. */
static void hold_in_block(HsIrModule *module, HsIrRoutine *routine, HsIrBlock *block) {
  HsIrBuilder builder = {.module = module, .routine = routine, .block = block};
  HsList instructions = block->instructions;
  block->instructions = (HsList){0};
  HS_FOREACH (HsIrInstruction, instruction, instructions) {
    for (guint i = 1; instruction->op == HS_IR_CALL && i < instruction->count; i++) {
      HsIrOperand *argument = &instruction->operands[i];
      if (argument->type == HS_IR_REFERENCE && !hs_ir_register_of(argument))
        *argument = hs_ir_snapshot(&builder, *argument);
    }
    hs_list_append(module->arena, &block->instructions, instruction);
  }
}

static void hold_arguments(HsIrModule *module, HsIrRoutine *routine) {
  HS_FOREACH (HsIrBlock, block, routine->blocks)
    hold_in_block(module, routine, block);
}

/* The pass that brings a module to each stage works on all of it, or on a routine at a time. */
static const struct {
  void (*on_module)(HsIrModule *module);
  void (*on_routine)(HsIrModule *module, HsIrRoutine *routine);
} PASSES[] = {
    [HS_IR_SUSPENSION_FOUND] = {.on_module = find_suspension},
    [HS_IR_TAIL_CALLS_REMOVED] = {.on_module = hs_ir_remove_tail_calls},
    [HS_IR_ARGUMENTS_HELD] = {.on_routine = hold_arguments},
    [HS_IR_BORROWING_INFERRED] = {.on_routine = hs_ir_infer_borrowing},
    [HS_IR_LIVENESS_FOUND] = {.on_routine = hs_ir_find_liveness},
    [HS_IR_CHECKS_DROPPED] = {.on_routine = hs_ir_drop_checks},
    [HS_IR_PREPARED] = {.on_routine = hs_ir_manage_storage},
};

gboolean hs_ir_run_next_pass(HsIrModule *module) {
  if (module->stage == HS_IR_PREPARED)
    return FALSE;
  HsIrStage stage = ++module->stage;
  if (PASSES[stage].on_module)
    PASSES[stage].on_module(module);
  HS_FOREACH (HsIrRoutine, routine, module->routines) {
    if (PASSES[stage].on_routine)
      PASSES[stage].on_routine(module, routine);
    hs_ir_renumber(routine);
  }
  return TRUE;
}

void hs_ir_prepare(HsIrModule *module) {
  while (hs_ir_run_next_pass(module))
    ;
}
