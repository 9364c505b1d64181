/* Honeysuckle's front end to the IR. */
#pragma once

#include "compiler-core/backend/ir/ir.h"
#include "compiler-core/languages/honeysuckle/context.h"

/* The entry process of a runnable analysis, and all that it reaches, as a module in `arena`. The
 * module borrows names and texts from the analysis. With `trace`, every object is kept where a
 * debugger can see it, and each command announces itself. */
HsIrModule *hs_lower(const HsAnalysis *analysis, gboolean trace, HsArena *arena);
