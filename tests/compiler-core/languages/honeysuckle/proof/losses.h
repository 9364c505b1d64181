/* Whether a process that was cut short has lost more than the response to a request that never
 * came. This is judged from the syntax tree and its resolved names, and shares nothing with the
 * proof. */
#pragma once

#include "compiler-core/languages/honeysuckle/analysis.h"

/* `cut` is one of HsCodeSearch.cuts. Returns a command that is lost there, and that no warning
 * names; or NULL. */
const HsProcess *lost_in_silence(const HsAnalysis *analysis, const GArray *cut);
