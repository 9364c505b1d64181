/* The IR as text, for people to read. docs/ir.md explains the notation. Nothing reads it back. */
#pragma once

#include "compiler-core/backend/ir/ir.h"

/* Appends a valid module, at any stage. */
void hs_ir_print(const HsIrModule *module, GString *out);

/* Appends one instruction of `routine`, without its successors, its place or a line end. */
void hs_ir_print_instruction(const HsIrRoutine *routine, const HsIrInstruction *instruction,
                             GString *out);

const char *hs_ir_stage_name(HsIrStage stage);
