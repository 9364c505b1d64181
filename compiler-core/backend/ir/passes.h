/* The passes of hs_ir_prepare(), in the order in which they run. Private to this folder. */
#pragma once

#include "compiler-core/backend/ir/builder.h"

/* Turns each tail call that may recur into a jump. */
void hs_ir_remove_tail_calls(HsIrModule *module);

/* Marks the references in a function that its caller keeps alive, which then need no counting. */
void hs_ir_infer_borrowing(HsIrModule *module, HsIrRoutine *routine);

/* Drops the blocks that cannot be reached, and sets `live_in` of the others. */
void hs_ir_find_liveness(HsIrModule *module, HsIrRoutine *routine);

/* Drops the checks that cannot fail. */
void hs_ir_drop_checks(HsIrModule *module, HsIrRoutine *routine);

/* Sets how each reference is used, adds releases, and says what has to be in the frame. */
void hs_ir_manage_storage(HsIrModule *module, HsIrRoutine *routine);

/* Numbers the routine's variables and blocks from 0, so that a pass can index arrays by `id`. */
void hs_ir_renumber(HsIrRoutine *routine);

/* The register that an operand reads, or NULL. */
HsIrVariable *hs_ir_register_of(const HsIrOperand *operand);
