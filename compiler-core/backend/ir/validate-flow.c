/* The rules about paths: a register is written before it is read, outlasts a wait only in the
 * frame, and gives up each reference that it owns exactly once.
 *
 * At each point a register has a set of the states that some path leaves it in. The sets are
 * carried forward from the entry and united where paths meet, until none grows; then each
 * instruction is judged by the sets before it. For example, if only one arm of a branch releases
 * v1, then v1 is both HOLDING and EMPTY where the arms meet: a release there is one too many, and a
 * return leaks.
 */
#include "compiler-core/backend/ir/validator.h"

enum {
  UNWRITTEN = 1 << 0,
  WRITTEN = 1 << 1,
  LOST = 1 << 2,    /* A wait has passed since it was written, and it is not in the frame. */
  HOLDING = 1 << 3, /* It has a reference to release. */
  EMPTY = 1 << 4,   /* Its reference has been moved or released. */
};

typedef struct {
  HsIrValidator *validator;
  const HsIrRoutine *routine;
  gboolean prepared; /* References are counted, and the frame is laid out. */
  gboolean judging;  /* The sets are complete, so a breach is reported. */
  guint8 *states;    /* At the present point, by the id of a register. */
  GPtrArray *starts; /* The states at the start of each block; NULL if no path reaches it. */
} Flow;

static gboolean require(Flow *flow, gboolean holds, const HsIrVariable *variable,
                        const char *problem) {
  return holds || !flow->judging || hs_ir_reject(flow->validator, "v%u %s", variable->id, problem);
}

static guint8 written_state(const Flow *flow, const HsIrVariable *variable) {
  return WRITTEN | (flow->prepared && !variable->cell && hs_ir_owns(variable) ? HOLDING : 0);
}

static gboolean read_register(Flow *flow, const HsIrVariable *variable) {
  if (!variable || variable->cell)
    return TRUE;
  guint8 state = flow->states[variable->id];
  return require(flow, !(state & UNWRITTEN), variable, "is read before it is written") &&
         require(flow, !(state & LOST), variable, "outlasts a wait, but is not in the frame") &&
         require(flow, !(state & EMPTY), variable, "is used after its reference has gone");
}

static gboolean use_operands(Flow *flow, const HsIrInstruction *instruction) {
  for (guint i = 0; i < instruction->count; i++) {
    const HsIrVariable *variable = hs_ir_register_of(&instruction->operands[i]);
    if (variable && !(read_register(flow, variable) && read_register(flow, variable->lender)))
      return FALSE;
  }
  for (guint i = 0; i < instruction->count; i++) {
    const HsIrVariable *variable = hs_ir_register_of(&instruction->operands[i]);
    if (!variable ||
        (instruction->operands[i].use != HS_IR_MOVE && instruction->op != HS_IR_RELEASE))
      continue;
    guint8 *state = &flow->states[variable->id];
    if (!require(flow, !(*state & EMPTY), variable, "is moved twice"))
      return FALSE;
    *state = (*state & ~HOLDING) | EMPTY;
  }
  return TRUE;
}

static void pass_wait(Flow *flow, const HsIrInstruction *instruction) {
  HS_FOREACH (HsIrVariable, variable, flow->routine->variables) {
    if (variable->in_frame || !(flow->states[variable->id] & WRITTEN))
      continue;
    gboolean saved = FALSE;
    HS_FOREACH (HsIrVariable, other, instruction->saved)
      saved |= other == variable;
    if (!saved)
      flow->states[variable->id] |= LOST;
  }
}

static gboolean step(Flow *flow, const HsIrInstruction *instruction) {
  flow->validator->instruction = instruction;
  if (!use_operands(flow, instruction))
    return FALSE;
  if (flow->prepared && flow->routine->suspends &&
      (hs_ir_waits(instruction) || instruction->op == HS_IR_POLL))
    pass_wait(flow, instruction);
  const HsIrVariable *result = instruction->result;
  if (result && !result->cell) {
    if (!require(flow, !(flow->states[result->id] & HOLDING), result,
                 "is overwritten while it holds a reference"))
      return FALSE;
    flow->states[result->id] = written_state(flow, result);
  }
  for (guint i = 0; instruction->op == HS_IR_RETURN && i < flow->routine->variables.length; i++)
    if (!require(flow, !(flow->states[i] & HOLDING), flow->routine->variables.items[i],
                 "still holds a reference"))
      return FALSE;
  return TRUE;
}

static gboolean run_block(Flow *flow, const HsIrBlock *block) {
  const guint8 *start = flow->starts->pdata[block->id];
  for (guint i = 0; i < flow->routine->variables.length; i++)
    flow->states[i] = start[i];
  HS_FOREACH (HsIrInstruction, instruction, block->instructions) {
    if (!step(flow, instruction))
      return FALSE;
  }
  return TRUE;
}

/* Unites the present states with those at the start of `block`. Returns whether those grew. */
static gboolean flow_into(Flow *flow, const HsIrBlock *block) {
  guint count = flow->routine->variables.length;
  gboolean grew = !flow->starts->pdata[block->id];
  if (grew)
    flow->starts->pdata[block->id] = g_malloc0(count + 1);
  guint8 *start = flow->starts->pdata[block->id];
  for (guint i = 0; i < count; i++) {
    grew |= (flow->states[i] & ~start[i]) != 0;
    start[i] |= flow->states[i];
  }
  return grew;
}

static void find_states(Flow *flow) {
  const HsIrRoutine *routine = flow->routine;
  HS_FOREACH (HsIrVariable, variable, routine->variables)
    flow->states[variable->id] = UNWRITTEN;
  HS_FOREACH (HsIrVariable, parameter, routine->parameters)
    flow->states[parameter->id] = written_state(flow, parameter);
  flow_into(flow, routine->blocks.items[0]);
  for (gboolean again = TRUE; again;) {
    again = FALSE;
    HS_FOREACH (HsIrBlock, block, routine->blocks) {
      if (!flow->starts->pdata[block->id])
        continue;
      run_block(flow, block);
      /* A later block is still to come in this sweep. */
      for (guint i = 0; i < 2 && block->next[i]; i++)
        again |= flow_into(flow, block->next[i]) && block->next[i]->id <= block->id;
    }
  }
}

gboolean hs_ir_validate_flow(HsIrValidator *validator) {
  const HsIrRoutine *routine = validator->routine;
  HsIrStage stage = validator->module->stage;
  g_autofree guint8 *states = g_malloc0(routine->variables.length + 1);
  g_autoptr(GPtrArray) starts = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_set_size(starts, (int)routine->blocks.length);
  Flow flow = {validator, routine, .prepared = stage == HS_IR_PREPARED, .states = states,
               .starts = starts};
  find_states(&flow);
  flow.judging = TRUE;
  HS_FOREACH (HsIrBlock, block, routine->blocks) {
    validator->block = block;
    validator->instruction = NULL;
    gboolean reached = starts->pdata[block->id] != NULL;
    if (!reached && stage >= HS_IR_LIVENESS_FOUND)
      return hs_ir_reject(validator, "the block cannot be reached");
    if (reached && !run_block(&flow, block))
      return FALSE;
  }
  return TRUE;
}
