/* Liveness, found a register at a time by walking back from each read until a write. It takes time
 * in proportion to the answer, where sets of all registers at all blocks would be quadratic. */
#include "compiler-core/backend/ir/passes.h"

typedef struct {
  HsList predecessors;         /* HsIrBlock */
  const HsIrVariable *written; /* The register in hand, if the block writes it. */
  const HsIrVariable *live;    /* The register in hand, if it is live at the block's start. */
} BlockFacts;

typedef struct {
  HsList readers; /* HsIrBlock: those that read it before any write. */
  HsList writers;
} RegisterFacts;

static void drop_unreachable(HsIrRoutine *routine) {
  hs_ir_renumber(routine);
  g_autofree gboolean *reached = g_new0(gboolean, routine->blocks.length);
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  g_ptr_array_add(pending, routine->blocks.items[0]);
  reached[0] = TRUE;
  while (pending->len > 0) {
    const HsIrBlock *block = g_ptr_array_steal_index(pending, pending->len - 1);
    for (guint i = 0; i < 2 && block->next[i]; i++) {
      if (!reached[block->next[i]->id])
        g_ptr_array_add(pending, block->next[i]);
      reached[block->next[i]->id] = TRUE;
    }
  }
  HsList kept = {routine->blocks.items, 0};
  HS_FOREACH (HsIrBlock, block, routine->blocks) {
    if (reached[block->id])
      kept.items[kept.length++] = block;
  }
  routine->blocks = kept;
  hs_ir_renumber(routine);
}

static gboolean ends_with(HsList blocks, const HsIrBlock *block) {
  return blocks.length > 0 && blocks.items[blocks.length - 1] == block;
}

static void note_read(HsArena *arena, RegisterFacts *registers, const HsIrVariable *variable,
                      HsIrBlock *block) {
  if (!variable || variable->cell)
    return;
  RegisterFacts *facts = &registers[variable->id];
  if (!ends_with(facts->writers, block) && !ends_with(facts->readers, block))
    hs_list_append(arena, &facts->readers, block);
}

static void note_accesses(HsArena *arena, RegisterFacts *registers, HsIrBlock *block) {
  HS_FOREACH (HsIrInstruction, instruction, block->instructions) {
    for (guint i = 0; i < instruction->count; i++) {
      const HsIrVariable *read = hs_ir_register_of(&instruction->operands[i]);
      note_read(arena, registers, read, block);
      note_read(arena, registers, read ? read->lender : NULL, block);
    }
    const HsIrVariable *written = instruction->result;
    if (written && !written->cell && !ends_with(registers[written->id].writers, block))
      hs_list_append(arena, &registers[written->id].writers, block);
  }
}

static void spread(HsArena *arena, BlockFacts *blocks, HsIrVariable *variable,
                   const RegisterFacts *facts, GPtrArray *pending) {
  HS_FOREACH (HsIrBlock, writer, facts->writers)
    blocks[writer->id].written = variable;
  HS_FOREACH (HsIrBlock, reader, facts->readers)
    g_ptr_array_add(pending, reader);
  while (pending->len > 0) {
    HsIrBlock *block = g_ptr_array_steal_index(pending, pending->len - 1);
    if (blocks[block->id].live == variable)
      continue;
    blocks[block->id].live = variable;
    hs_list_append(arena, &block->live_in, variable);
    HS_FOREACH (HsIrBlock, before, blocks[block->id].predecessors) {
      if (blocks[before->id].written != variable)
        g_ptr_array_add(pending, before);
    }
  }
}

void hs_ir_find_liveness(HsIrModule *module, HsIrRoutine *routine) {
  drop_unreachable(routine);
  g_autofree BlockFacts *blocks = g_new0(BlockFacts, routine->blocks.length);
  g_autofree RegisterFacts *registers = g_new0(RegisterFacts, routine->variables.length + 1);
  HS_FOREACH (HsIrBlock, block, routine->blocks) {
    for (guint i = 0; i < 2 && block->next[i]; i++)
      hs_list_append(module->arena, &blocks[block->next[i]->id].predecessors, block);
    note_accesses(module->arena, registers, block);
  }
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  HS_FOREACH (HsIrVariable, variable, routine->variables)
    spread(module->arena, blocks, variable, &registers[variable->id], pending);
}
