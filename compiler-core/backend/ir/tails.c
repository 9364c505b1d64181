/* Tail calls in constant space, with no help from the C compiler.
 *
 * A tail call of a routine by itself becomes a jump. Routines that call each other so are first
 * merged into one, whose first parameter says which of them to start; each is left as a call of it.
 * Any other tail call stays a call, since a chain of those is no longer than the program. */
#include "compiler-core/backend/ir/passes.h"

typedef struct {
  HsIrBlock *block;
  guint index; /* Of the CALL. */
} TailCall;

typedef struct {
  HsIrRoutine *routine;
  HsList calls;   /* TailCall */
  HsList callees; /* Node, once for each tail call of another routine. */
  HsList callers;
  guint callees_left;
  guint callers_left;
  gboolean peeled;   /* It is on no cycle of several routines. */
  HsIrRoutine *home; /* Where its body is. */
  HsIrBlock *start;
  HsList parameters; /* Those that its body reads. */
} Node;

static HsIrInstruction *call_of(const TailCall *call) {
  return call->block->instructions.items[call->index];
}

static gboolean clears_local(const HsIrInstruction *instruction, const HsIrRoutine *routine) {
  return instruction->op == HS_IR_COPY && hs_ir_is_constant(instruction->operands[0]) &&
         instruction->result->routine == routine && !instruction->result->through;
}

/* Whether the routine does nothing after the call but return its result. */
static gboolean only_returns(const HsIrRoutine *routine, const HsIrBlock *block, guint index) {
  const HsIrVariable *result = ((HsIrInstruction *)block->instructions.items[index])->result;
  /* The limit is for a loop that is empty. */
  for (guint jumps = 0; jumps <= routine->blocks.length;) {
    const HsIrInstruction *next = block->instructions.items[++index];
    if (next->op == HS_IR_RETURN)
      return next->count == 0 ? !result : result && hs_ir_register_of(next->operands) == result;
    if (next->op == HS_IR_JUMP) {
      block = block->next[0];
      index = G_MAXUINT;
      jumps++;
    } else if (result || !clears_local(next, routine)) {
      return FALSE;
    }
  }
  return FALSE;
}

static gboolean is_tail_call(const HsIrRoutine *routine, const HsIrBlock *block, guint index) {
  const HsIrInstruction *call = block->instructions.items[index];
  if (call->op != HS_IR_CALL || routine->outer ||
      call->operands[0].routine->suspends != routine->suspends)
    return FALSE;
  if (routine->suspends && routine->debts.length > 0 && call->operands[0].routine != routine)
    return FALSE;
  for (guint i = 1; i < call->count; i++)
    if (call->operands[i].kind == HS_IR_IS_ADDRESS)
      return FALSE;
  return only_returns(routine, block, index);
}

static void find_calls(HsArena *arena, Node *nodes, Node *node) {
  HS_FOREACH (HsIrBlock, block, node->routine->blocks) {
    for (guint i = 0; i < block->instructions.length; i++) {
      if (!is_tail_call(node->routine, block, i))
        continue;
      TailCall *call = hs_arena_copy(arena, &(TailCall){block, i}, sizeof(TailCall));
      hs_list_append(arena, &node->calls, call);
      Node *callee = &nodes[call_of(call)->operands[0].routine->id];
      if (callee == node)
        continue;
      hs_list_append(arena, &node->callees, callee);
      hs_list_append(arena, &callee->callers, node);
      node->callees_left++;
      callee->callers_left++;
    }
  }
}

/* Takes away routines with no caller or no callee, until only cycles and paths between them stay.
 */
static void peel(Node *nodes, guint count) {
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  for (guint i = 0; i < count; i++)
    g_ptr_array_add(pending, &nodes[i]);
  while (pending->len > 0) {
    Node *node = g_ptr_array_steal_index(pending, pending->len - 1);
    if (node->peeled || (node->callees_left > 0 && node->callers_left > 0))
      continue;
    node->peeled = TRUE;
    HS_FOREACH (Node, callee, node->callees) {
      callee->callers_left--;
      g_ptr_array_add(pending, callee);
    }
    HS_FOREACH (Node, caller, node->callers) {
      caller->callees_left--;
      g_ptr_array_add(pending, caller);
    }
  }
}

static void join_group(GPtrArray *group, Node *node, HsIrRoutine *merged) {
  if (node->peeled || node->home != node->routine)
    return;
  node->home = merged;
  g_ptr_array_add(group, node);
}

static void move_all(HsArena *arena, HsList *from, HsList *to) {
  for (guint i = 0; i < from->length; i++)
    hs_list_append(arena, to, from->items[i]);
  *from = (HsList){0};
}

static void move_body(HsArena *arena, HsIrRoutine *routine, HsIrRoutine *merged) {
  HS_FOREACH (HsIrVariable, variable, routine->variables)
    variable->routine = merged;
  move_all(arena, &routine->variables, &merged->variables);
  move_all(arena, &routine->parameters, &merged->parameters);
  move_all(arena, &routine->blocks, &merged->blocks);
  routine->debts = (HsList){0};
}

/* Makes the routine a call of the merged one, where its own parameters start at `first`. */
static void forward(HsIrModule *module, const Node *node, guint selector, guint first) {
  HsIrRoutine *merged = node->home;
  HsIrBuilder builder = hs_ir_begin(module, node->routine);
  g_autofree HsIrOperand *operands = g_new(HsIrOperand, merged->parameters.length + 1);
  operands[0] = hs_ir_routine(merged);
  operands[1] = hs_ir_unsigned(selector);
  for (guint i = 1; i < merged->parameters.length; i++) {
    HsIrType type = ((HsIrVariable *)merged->parameters.items[i])->type;
    gboolean own = i >= first && i < first + node->parameters.length;
    operands[i + 1] = own ? hs_ir_read(hs_ir_parameter_new(&builder, type)) : hs_ir_zero(type);
  }
  HsIrVariable *result = merged->result ? hs_ir_variable_new(&builder, merged->result) : NULL;
  hs_ir_add(&builder, HS_IR_CALL, result, operands, merged->parameters.length + 1);
  HsIrOperand returned = result ? hs_ir_read(result) : hs_ir_unsigned(0);
  hs_ir_return(&builder, result ? &returned : NULL);
}

static void merge(HsIrModule *module, Node *seed) {
  const HsIrRoutine *model = seed->routine;
  HsIrRoutine *merged = hs_ir_routine_new(module, model->name, model->place, model->result);
  merged->suspends = model->suspends;
  g_autoptr(GPtrArray) group = g_ptr_array_new();
  join_group(group, seed, merged);
  HsIrBuilder builder = hs_ir_begin(module, merged);
  HsIrOperand selector = hs_ir_read(hs_ir_parameter_new(&builder, HS_IR_UNSIGNED));
  for (guint i = 0; i < group->len; i++) {
    Node *node = group->pdata[i];
    HS_FOREACH (Node, callee, node->callees)
      join_group(group, callee, merged);
    HS_FOREACH (Node, caller, node->callers)
      join_group(group, caller, merged);
    HsIrBlock *others = hs_ir_block_new(&builder);
    hs_ir_branch(&builder, HS_IR_EQUAL, selector, hs_ir_unsigned(i), node->start, others);
    hs_ir_enter(&builder, others);
  }
  hs_ir_fault(&builder, HS_IR_FAULT_NO_CASE);
  for (guint i = 0; i < group->len; i++)
    move_body(module->arena, ((Node *)group->pdata[i])->routine, merged);
  for (guint i = 0, first = 1; i < group->len; i++) {
    const Node *node = group->pdata[i];
    forward(module, node, i, first);
    first += node->parameters.length;
  }
}

static void jump_instead(HsIrModule *module, const TailCall *call, const Node *callee) {
  HsIrInstruction *instruction = call_of(call);
  HsList before = call->block->instructions;
  call->block->instructions = (HsList){0};
  before.length = call->index;
  move_all(module->arena, &before, &call->block->instructions);
  HsIrBuilder builder = {module, callee->home, call->block, instruction->place};
  HsIrOperand *arguments = instruction->operands + 1;
  for (guint i = 0; i < callee->parameters.length; i++)
    if (hs_ir_register_of(&arguments[i]) != callee->parameters.items[i])
      arguments[i] = hs_ir_snapshot(&builder, arguments[i]);
  for (guint i = 0; i < callee->parameters.length; i++)
    hs_ir_assign(&builder, callee->parameters.items[i], arguments[i]);
  hs_ir_command(&builder, HS_IR_POLL);
  hs_ir_jump(&builder, callee->start);
}

void hs_ir_remove_tail_calls(HsIrModule *module) {
  guint count = module->routines.length;
  g_autofree Node *nodes = g_new0(Node, count);
  HS_FOREACH (HsIrRoutine, routine, module->routines) {
    Node *node = &nodes[routine->id];
    node->routine = node->home = routine;
    node->start = routine->blocks.items[0];
    node->parameters = routine->parameters;
    find_calls(module->arena, nodes, node);
  }
  peel(nodes, count);
  for (guint i = 0; i < count; i++)
    if (!nodes[i].peeled && nodes[i].home == nodes[i].routine)
      merge(module, &nodes[i]);
  for (guint i = 0; i < count; i++) {
    if (nodes[i].routine->outer)
      nodes[i].routine->outer = nodes[nodes[i].routine->outer->id].home;
    HS_FOREACH (TailCall, call, nodes[i].calls) {
      const Node *callee = &nodes[call_of(call)->operands[0].routine->id];
      if (callee->home == nodes[i].home)
        jump_instead(module, call, callee);
    }
  }
}
