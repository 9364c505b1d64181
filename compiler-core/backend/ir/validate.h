/* Checks that a module is well formed, and that it keeps the promises of the passes that it has
 * been through. docs/ir.md lists the rules. A breach is a mistake in a front end or a pass, and
 * never in a user's program, so the messages are for contributors and are not translated. */
#pragma once

#include "compiler-core/backend/ir/ir.h"

#define HS_IR_ERROR (hs_ir_error_quark())
GQuark hs_ir_error_quark(void);

/* FALSE at the first breach. Its message names the stage, the routine, the block and the
 * instruction. It needs a byte for each variable at each block of a routine. */
gboolean hs_ir_validate(const HsIrModule *module, GError **error);
