/* A probe watches a walk for the states at the editor's caret: see hs_refine_next_steps(). */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/state.h"

/* Shows the walker's probe the states just after the code at `span`, or else just inside it. */
void hs_probe(HsWalker *walker, HsSpan span, gboolean is_after, const HsStates *states);
