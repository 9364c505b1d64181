/* Responses that do not run whole, one after another, as alternation.c takes them to. That matters
 * only where a session is open from before the `when`, and only a strict walk follows it.
 *
 * A response is *abandoned* if a Watchman takes a fault in it. The states at each command that can
 * fault then go straight back to the head of the `when`:
 *
 *     receive text from Ask         Ask is complete,
 *     assign k (1 ÷ zero)           and a fault here
 *     terminate                     skips this, so the guard is offered again
 *
 * A response is *overtaken* if a higher clause pre-empts it and then disables it. It still runs to
 * its end, so both run, though each disables the other. The two use different ports, so that is
 * walked as the higher response and then the lower. A leaf's `started_bit` is set in the states
 * where it is disabled, but may have started. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/alternation.h"

/* Marks a point at which the running response can fault. */
void hs_states_may_fault(HsWalker *walker, const HsStates *states);

/* The rest is for alternation.c. */

/* Once the leaves have their other bits, and after the last iteration. */
void hs_interruption_prepare(HsWalker *walker, HsAlternation *alternation);
void hs_interruption_finish(const HsAlternation *alternation, HsStates *states);

gboolean hs_leaf_may_run(const HsAlternation *alternation, const Leaf *leaf, const HsState *state);

/* Before and after the current clause of HsWalkScope.alternation. The second adds the states in
 * which the response is abandoned. */
void hs_interruption_begin(HsWalker *walker, HsStates *states);
HsStates *hs_interruption_end(HsWalker *walker, HsStates *states);

/* Whether a Watchman of an outer `when` may take a fault of this one, which terminates it. */
gboolean hs_fault_can_terminate(const HsAlternation *alternation);
