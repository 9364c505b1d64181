/* A parameter of a function, and any part of one, stays alive until the function returns if the
 * caller keeps its own reference. Such a register need not be counted, so walking a structure costs
 * only the reads. A parameter that is updated is counted all the same: the caller can then hand
 * over its last reference, and the update happens in place. */
#include "compiler-core/backend/ir/passes.h"

typedef struct {
  HsList derived; /* HsIrVariable: those that get its value, or a part of it. */
  HsList sources; /* HsIrVariable: those whose whole value it gets. */
  gboolean updated;
  gboolean counted;
} Facts;

static void note(HsArena *arena, Facts *facts, const HsIrInstruction *instruction) {
  HsIrVariable *source = instruction->count ? hs_ir_register_of(&instruction->operands[0]) : NULL;
  HsIrVariable *result = instruction->result;
  if (source && hs_ir_traits(instruction->op) & HS_IR_UPDATES)
    facts[source->id].updated = TRUE;
  if (!result || result->cell || result->type != HS_IR_REFERENCE)
    return;
  gboolean passes_on = instruction->op == HS_IR_COPY || instruction->op == HS_IR_ELEMENT;
  if (passes_on && source) {
    hs_list_append(arena, &facts[source->id].derived, result);
    if (instruction->op == HS_IR_COPY)
      hs_list_append(arena, &facts[result->id].sources, source);
  } else if (!passes_on || !hs_ir_is_constant(instruction->operands[0])) {
    facts[result->id].counted = TRUE;
  }
}

static void raise_flag(gboolean *flag, HsIrVariable *variable, GPtrArray *pending) {
  if (!*flag)
    g_ptr_array_add(pending, variable);
  *flag = TRUE;
}

void hs_ir_infer_borrowing(HsIrModule *module, HsIrRoutine *routine) {
  if (routine->suspends)
    return;
  g_autofree Facts *all = g_new0(Facts, routine->variables.length + 1);
  HS_FOREACH (HsIrBlock, block, routine->blocks) {
    HS_FOREACH (HsIrInstruction, instruction, block->instructions)
      note(module->arena, all, instruction);
  }
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  HS_FOREACH (HsIrVariable, variable, routine->variables)
    g_ptr_array_add(pending, variable);
  while (pending->len > 0) {
    const HsIrVariable *variable = g_ptr_array_steal_index(pending, pending->len - 1);
    Facts *facts = &all[variable->id];
    if (facts->updated) {
      facts->counted = TRUE;
      HS_FOREACH (HsIrVariable, source, facts->sources)
        raise_flag(&all[source->id].updated, source, pending);
    }
    if (facts->counted) {
      HS_FOREACH (HsIrVariable, derived, facts->derived)
        raise_flag(&all[derived->id].counted, derived, pending);
    }
  }
  HS_FOREACH (HsIrVariable, variable, routine->variables) {
    if (variable->type == HS_IR_REFERENCE && !variable->cell && !all[variable->id].counted)
      variable->borrowed = TRUE;
  }
}
