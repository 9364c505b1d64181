/* Reference counts and frames, both from liveness.
 *
 * A register owns its reference for just as long as it is live. Its last use moves the reference,
 * if that instruction takes it, so a string or an array that is not read again is updated in place;
 * otherwise it is released after that use, or on the edge where it dies. A cell is always live.
 *
 * A register that is live across a wait goes in the frame, and any other is left to the C compiler.
 */
#include "compiler-core/backend/ir/passes.h"

/* The live registers at one point, as a sparse set. */
typedef struct {
  HsIrBuilder builder;
  GPtrArray *members;
  guint *position; /* By id: in `members`, from 1; 0 if the register is dead. */
} Walk;

static gboolean is_live(const Walk *walk, const HsIrVariable *variable) {
  return variable->cell || walk->position[variable->id] != 0;
}

static void set_live(Walk *walk, HsIrVariable *variable) {
  if (is_live(walk, variable))
    return;
  g_ptr_array_add(walk->members, variable);
  walk->position[variable->id] = walk->members->len;
}

static void set_dead(Walk *walk, const HsIrVariable *variable) {
  if (variable->cell || !is_live(walk, variable))
    return;
  guint position = walk->position[variable->id];
  const HsIrVariable *last = walk->members->pdata[walk->members->len - 1];
  g_ptr_array_remove_index_fast(walk->members, position - 1);
  walk->position[last->id] = position;
  walk->position[variable->id] = 0;
}

static void add_live_in(Walk *walk, const HsIrBlock *block) {
  HS_FOREACH (HsIrVariable, variable, block->live_in)
    set_live(walk, variable);
}

static void clear(Walk *walk) {
  while (walk->members->len > 0)
    set_dead(walk, walk->members->pdata[0]);
}

static HsIrInstruction *release(Walk *walk, HsIrVariable *variable) {
  return hs_ir_instruction_new(&walk->builder, HS_IR_RELEASE, NULL,
                               HS_IR_OPERANDS(hs_ir_read(variable)));
}

/* Going backwards, a register that is found dead has its last use here. */
static void read_only(Walk *walk, HsIrVariable *variable, GPtrArray *reversed) {
  if (!is_live(walk, variable) && hs_ir_owns(variable))
    g_ptr_array_add(reversed, release(walk, variable));
  set_live(walk, variable);
}

static void read_operand(Walk *walk, const HsIrOperand *operand, gboolean taken,
                         GPtrArray *reversed) {
  HsIrVariable *variable = hs_ir_register_of(operand);
  if (variable && variable->lender)
    read_only(walk, variable->lender, reversed);
  if (variable && !taken)
    read_only(walk, variable, reversed);
}

static void use_operands(Walk *walk, HsIrInstruction *instruction, GPtrArray *reversed) {
  for (guint i = 0; i < instruction->count; i++)
    read_operand(walk, &instruction->operands[i], hs_ir_takes(instruction, i), reversed);
  for (guint i = 0; i < instruction->count; i++) {
    HsIrOperand *operand = &instruction->operands[i];
    if (operand->kind != HS_IR_IS_VARIABLE || !hs_ir_takes(instruction, i))
      continue;
    HsIrVariable *variable = operand->variable;
    gboolean last = !is_live(walk, variable) || variable == instruction->result;
    operand->use = last && hs_ir_owns(variable) ? HS_IR_MOVE : HS_IR_SHARE;
    set_live(walk, variable);
  }
}

static void keep_across(Walk *walk, HsIrInstruction *instruction) {
  gboolean waits = hs_ir_waits(instruction);
  if (!waits && !(instruction->op == HS_IR_POLL && walk->builder.routine->suspends))
    return;
  for (guint i = 0; i < walk->members->len; i++) {
    HsIrVariable *variable = walk->members->pdata[i];
    if (waits)
      variable->in_frame = TRUE;
    else
      hs_list_append(walk->builder.module->arena, &instruction->saved, variable);
  }
}

static void visit(Walk *walk, HsIrInstruction *instruction, GPtrArray *reversed) {
  HsIrVariable *result = instruction->result;
  if (result && !is_live(walk, result)) {
    if (hs_ir_traits(instruction->op) & HS_IR_PURE && instruction->fault == HS_IR_SAFE) {
      /* It is dropped, but its operands were counted as live up to here. */
      for (guint i = 0; i < instruction->count; i++)
        read_operand(walk, &instruction->operands[i], FALSE, reversed);
      return;
    }
    if (hs_ir_owns(result))
      g_ptr_array_add(reversed, release(walk, result));
  }
  if (result)
    set_dead(walk, result);
  keep_across(walk, instruction);
  use_operands(walk, instruction, reversed);
  g_ptr_array_add(reversed, instruction);
}

static void visit_block(Walk *walk, HsIrBlock *block) {
  for (guint i = 0; i < 2 && block->next[i]; i++)
    add_live_in(walk, block->next[i]);
  g_autoptr(GPtrArray) reversed = g_ptr_array_new();
  for (guint i = block->instructions.length; i-- > 0;)
    visit(walk, block->instructions.items[i], reversed);
  block->instructions = (HsList){0};
  for (guint i = reversed->len; i-- > 0;)
    hs_list_append(walk->builder.module->arena, &block->instructions, reversed->pdata[i]);
  clear(walk);
}

/* A way into `target` that first releases those of `held` that are dead there. */
static HsIrBlock *way_into(Walk *walk, HsIrBlock *target, HsList held) {
  HsIrBuilder *builder = &walk->builder;
  HsIrBlock *way = target;
  add_live_in(walk, target);
  HS_FOREACH (HsIrVariable, variable, held) {
    if (is_live(walk, variable) || !hs_ir_owns(variable))
      continue;
    if (way == target)
      hs_ir_enter(builder, way = hs_ir_block_new(builder));
    HS_IR_DO(builder, HS_IR_RELEASE, hs_ir_read(variable));
  }
  hs_ir_jump(builder, target);
  clear(walk);
  return way;
}

/* Lays the blocks out again, with releases on the edges. */
static void release_on_edges(Walk *walk, HsIrRoutine *routine) {
  HsList blocks = routine->blocks;
  routine->blocks = (HsList){0};
  way_into(walk, blocks.items[0], routine->parameters);
  HS_FOREACH (HsIrBlock, block, blocks) {
    hs_list_append(walk->builder.module->arena, &routine->blocks, block);
    if (!block->next[1])
      continue;
    HsIrBlock *holds = block->next[0];
    HsIrBlock *fails = block->next[1];
    block->next[0] = way_into(walk, holds, fails->live_in);
    block->next[1] = way_into(walk, fails, holds->live_in);
  }
}

static void forget_framed(HsList *saved) {
  HsList kept = {saved->items, 0};
  HS_FOREACH (HsIrVariable, variable, *saved) {
    if (!variable->in_frame)
      kept.items[kept.length++] = variable;
  }
  *saved = kept;
}

static void finish_frame(HsIrRoutine *routine) {
  HS_FOREACH (HsIrVariable, parameter, routine->parameters)
    parameter->in_frame = TRUE;
  HS_FOREACH (HsIrVariable, variable, routine->variables)
    variable->in_frame |= variable->cell && !variable->through;
  HS_FOREACH (HsIrBlock, block, routine->blocks) {
    HS_FOREACH (HsIrInstruction, instruction, block->instructions)
      forget_framed(&instruction->saved);
  }
}

void hs_ir_manage_storage(HsIrModule *module, HsIrRoutine *routine) {
  g_autoptr(GPtrArray) members = g_ptr_array_new();
  g_autofree guint *position = g_new0(guint, routine->variables.length + 1);
  Walk walk = {{.module = module, .routine = routine}, members, position};
  HS_FOREACH (HsIrBlock, block, routine->blocks)
    visit_block(&walk, block);
  release_on_edges(&walk, routine);
  if (routine->suspends)
    finish_frame(routine);
}
