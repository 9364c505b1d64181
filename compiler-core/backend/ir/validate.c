/* The validator's entry, and its checks of structure: what belongs to what, and how blocks end. */
#include "compiler-core/backend/ir/validate.h"

#include "compiler-core/backend/ir/print.h"
#include "compiler-core/backend/ir/validator.h"

// clang-format off
G_DEFINE_QUARK(hs-ir-error-quark, hs_ir_error)
// clang-format on

gboolean hs_ir_reject(HsIrValidator *validator, const char *format, ...) {
  g_autoptr(GString) message = g_string_new(hs_ir_stage_name(validator->module->stage));
  if (validator->routine)
    g_string_append_printf(message, ": r%u", validator->routine->id);
  if (validator->block)
    g_string_append_printf(message, ": b%u", validator->block->id);
  if (validator->instruction)
    hs_ir_print_instruction(validator->routine, validator->instruction,
                            g_string_append(message, ": "));
  va_list arguments;
  va_start(arguments, format);
  g_string_append_vprintf(g_string_append(message, ": "), format, arguments);
  va_end(arguments);
  g_set_error_literal(validator->error, HS_IR_ERROR, 0, message->str);
  return FALSE;
}

static gboolean is_own(const HsIrRoutine *routine, const HsIrVariable *variable) {
  return variable->routine == routine && HS_IR_LISTED(routine->variables, variable);
}

static gboolean validate_variable(HsIrValidator *validator, const HsIrVariable *variable) {
  const HsIrRoutine *routine = validator->routine;
  const HsIrVariable *through = variable->through;
  HsIrInterval full = hs_ir_full_range(variable->type);
  const char *problem = NULL;
  if (!is_own(routine, variable))
    problem = "is listed in the wrong place";
  else if (variable->type == HS_IR_VOID)
    problem = "has no type";
  else if (hs_ir_is_whole(variable->type) &&
           (variable->bounds.low < full.low || variable->bounds.high > full.high))
    problem = "has bounds outside its type";
  else if (through &&
           !(variable->cell && is_own(routine, through) && through->type == HS_IR_POINTER))
    problem = "is not a cell reached through a pointer of its routine";
  else if (variable->borrowed && variable->type != HS_IR_REFERENCE)
    problem = "is borrowed, but is no reference";
  else if (variable->lender && !variable->borrowed)
    problem = "has a lender, but is not borrowed";
  return !problem || hs_ir_reject(validator, "v%u %s", variable->id, problem);
}

/* How many blocks may follow an operation that ends a block; -1 for any other. */
static int successors_of(HsIrOp op) {
  if (op == HS_IR_RETURN || op == HS_IR_FAULT)
    return 0;
  return op == HS_IR_JUMP ? 1 : op == HS_IR_BRANCH ? 2 : -1;
}

static gboolean validate_block(HsIrValidator *validator, const HsIrBlock *block) {
  HsList blocks = validator->routine->blocks;
  if (!HS_IR_LISTED(blocks, block))
    return hs_ir_reject(validator, "the block is listed in the wrong place");
  int successors = block->instructions.length > 0 ? successors_of(hs_ir_last(block)->op) : -1;
  if (successors < 0)
    return hs_ir_reject(validator, "the block has no terminator");
  HS_FOREACH (HsIrInstruction, instruction, block->instructions) {
    if (instruction != hs_ir_last(block) && successors_of(instruction->op) >= 0)
      return hs_ir_reject(validator, "a terminator stands before the end of the block");
  }
  for (int i = 0; i < 2; i++) {
    if ((block->next[i] != NULL) != (i < successors))
      return hs_ir_reject(validator, "its terminator needs %d successors", successors);
    if (block->next[i] && !HS_IR_LISTED(blocks, block->next[i]))
      return hs_ir_reject(validator, "a successor is not a block of this routine");
  }
  return TRUE;
}

static gboolean validate_outer(HsIrValidator *validator, const HsIrRoutine *routine) {
  HsList routines = validator->module->routines;
  guint depth = 0;
  for (const HsIrRoutine *outer = routine->outer; outer; outer = outer->outer)
    if (!HS_IR_LISTED(routines, outer) || ++depth > routines.length)
      return hs_ir_reject(validator, "its outer routines leave the module, or go round");
  return TRUE;
}

static gboolean validate_structure(HsIrValidator *validator, const HsIrRoutine *routine) {
  if (!HS_IR_LISTED(validator->module->routines, routine))
    return hs_ir_reject(validator, "the routine is listed in the wrong place");
  if (routine->blocks.length == 0)
    return hs_ir_reject(validator, "the routine has no blocks");
  if (routine->suspends && routine->result != HS_IR_VOID)
    return hs_ir_reject(validator, "a routine that suspends has a result");
  HS_FOREACH (HsIrVariable, variable, routine->variables) {
    if (!validate_variable(validator, variable))
      return FALSE;
  }
  HS_FOREACH (HsIrVariable, parameter, routine->parameters) {
    if (!is_own(routine, parameter))
      return hs_ir_reject(validator, "a parameter is not a variable of this routine");
  }
  HS_FOREACH (HsIrBlock, block, routine->blocks) {
    validator->block = block;
    if (!validate_block(validator, block))
      return FALSE;
  }
  validator->block = NULL;
  return validate_outer(validator, routine);
}

static gboolean validate_instructions(HsIrValidator *validator) {
  HS_FOREACH (HsIrBlock, block, validator->routine->blocks) {
    validator->block = block;
    HS_FOREACH (HsIrInstruction, instruction, block->instructions) {
      validator->instruction = instruction;
      if (!hs_ir_validate_instruction(validator))
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean validate_literal(HsIrValidator *validator, const HsIrLiteral *literal) {
  if (literal->text)
    return TRUE;
  for (gsize i = 0; i < literal->length; i++) {
    const HsIrOperand *word = &literal->operands[i];
    if (!hs_ir_is_constant(*word) ||
        (word->kind == HS_IR_IS_LITERAL && word->literal->id >= literal->id))
      return hs_ir_reject(validator, "literal%u holds a variable or a later literal", literal->id);
    if (!hs_ir_validate_operand(validator, word))
      return FALSE;
  }
  return hs_ir_validate_words(validator, literal->operands, literal->length);
}

gboolean hs_ir_validate(const HsIrModule *module, GError **error) {
  const HsIrValidator start = {.module = module, .error = error};
  HsIrValidator validator = start;
  if (module->entry && !(HS_IR_LISTED(module->routines, module->entry) && module->entry->suspends))
    return hs_ir_reject(&validator, "the entry is not a routine of the module that suspends");
  HS_FOREACH (HsIrLiteral, literal, module->literals) {
    if (!validate_literal(&validator, literal))
      return FALSE;
  }
  HS_FOREACH (HsIrRoutine, routine, module->routines) {
    validator.routine = routine;
    if (!validate_structure(&validator, routine))
      return FALSE;
  }
  static gboolean (*const checks[])(HsIrValidator *) = {
      validate_instructions, hs_ir_validate_promises, hs_ir_validate_flow};
  HS_FOREACH (HsIrRoutine, routine, module->routines) {
    for (guint i = 0; i < G_N_ELEMENTS(checks); i++) {
      validator = start;
      validator.routine = routine;
      if (!checks[i](&validator))
        return FALSE;
    }
  }
  return TRUE;
}
