/* Code that a provider skips, because it ends at an offer once its services have closed.
 *
 * A provider that makes a last offer has to be proved to come to it (withdrawal.c). Any other may
 * be *cut short*. That is how a server is meant to end, so what follows an endless loop has only a
 * warning. If the clients decide whether more than a response runs, the program is not proved.
 * Either way, no other proof relies on a request that stands there. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/walker.h"

/* What the walk tells. `before` is HsWalkFindings.serving, as it was before the construction. */

/* An offer that is not a `when`. */
void hs_skipping_offer(HsWalker *walker, const HsProcess *construction);
/* A `when` that serves clients, once it has been walked. It `ends_either_way` if it has a
 * `terminate`, and can also end with no response, by the closing of its services. */
void hs_skipping_when(HsWalker *walker, const HsProcess *when, gboolean ends_either_way);
/* A loop or a recursion goes round again in these states. */
void hs_skipping_turn(HsWalker *walker, const HsStates *states);
void hs_skipping_after_loop(HsWalker *walker, HsServing before, const HsProcess *loop,
                            gboolean is_endless);
void hs_skipping_after_call(HsWalker *walker, HsServing before, const HsProcess *call,
                            gboolean returns);

/* Notes that the walk enters the `when`. Returns whether the process may have been there before: in
 * a loop, in a recursion, or by an earlier call. */
gboolean hs_when_comes_again(HsWalker *walker, const HsProcess *when);

/* Returns whether the process may be cut short. `makes_last_offer` is what withdrawal.c has found.
 */
gboolean hs_warn_of_skipping(const HsWalker *walker, gboolean makes_last_offer);

/* Whether the process may do something that shows outside it, and that no region records: change
 * an object that it is given, or run a `parallel`, whose parts need no port for the Environment. */
gboolean hs_has_effects_outside_regions(const HsWalker *walker);
