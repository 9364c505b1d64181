/* Honeysuckle's front end to the IR. */
#pragma once

#include "compiler-core/backend/ir/ir.h"
#include "compiler-core/languages/honeysuckle/context.h"

/* Adds to `module` the routine of `value`, and all that it reaches, and returns that routine. With
 * no value it does so for the entry process of a runnable analysis, which becomes the module's
 * entry. The module borrows names and texts from the analysis. With `trace`, every object is kept
 * where a debugger can see it, and each command announces itself. */
HsIrRoutine *hs_lower(const HsAnalysis *analysis, const HsSymbol *value, gboolean trace,
                      HsIrModule *module);
