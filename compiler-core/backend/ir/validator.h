/* What the files of the validator share. Private to this folder.
 *
 * Each check returns FALSE after hs_ir_reject(), and may rely on those before it: the structure of
 * the whole module comes first, and then each routine's instructions, promises and flow. */
#pragma once

#include "compiler-core/backend/ir/passes.h"

typedef struct {
  const HsIrModule *module;
  /* What is being checked; each may be NULL. */
  const HsIrRoutine *routine;
  const HsIrBlock *block;
  const HsIrInstruction *instruction;
  GError **error;
} HsIrValidator;

/* Sets the error, with the place that is being checked, and returns FALSE. */
gboolean hs_ir_reject(HsIrValidator *validator, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Whether `item`, which has an `id`, is in the HsList at that index. */
#define HS_IR_LISTED(list, item) ((item)->id < (list).length && (list).items[(item)->id] == (item))

/* validate-instruction.c */

/* What an operand names belongs to the module, and is in sight of the present routine. */
gboolean hs_ir_validate_operand(HsIrValidator *validator, const HsIrOperand *operand);
/* The operands of a BLOCK, or of a literal. */
gboolean hs_ir_validate_words(HsIrValidator *validator, const HsIrOperand *operands, gsize count);
/* The present instruction fits its row in operations.h. */
gboolean hs_ir_validate_instruction(HsIrValidator *validator);

/* validate-passes.c: the present routine is as the passes so far promise to leave it. */
gboolean hs_ir_validate_promises(HsIrValidator *validator);

/* validate-flow.c: what holds of the present routine's registers along each path. */
gboolean hs_ir_validate_flow(HsIrValidator *validator);
