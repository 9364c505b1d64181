/* What a Honeysuckle file offers to other languages. */
#pragma once

#include "compiler-core/languages/export.h"
#include "compiler-core/languages/honeysuckle/context.h"

/* An HsExport for each value item of the entry file, whose `definition` is its HsSymbol. The
 * analysis has no errors. */
HsList hs_list_exports(const HsAnalysis *analysis, HsArena *arena);
