/* The checks that compare finished walks with the design. Each reports to the analysis. A *part* is
 * one use of a process in a network, so one walk may be checked against several parts. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/slot.h"
#include "compiler-core/languages/honeysuckle/refine/state.h"

/* server.c. FALSE if it has reported an error. */
gboolean hs_check_server(const HsWalker *walker, const HsPart *part);

/* dependency.c. It also adds the part's implicit clients to the design. */
void hs_check_dependencies(const HsWalker *walker, HsPart *part);

/* instances.c. What the region consumes keeps the service of `provided` waiting. */
void hs_record_response(const HsWalker *walker, HsPart *part, const HsRegion *region,
                        const HsSlot *provided);

/* offers.c: the checks of offers.h, for each HsWalker. */
void hs_check_offers(HsAnalysis *analysis, HsList walkers);

/* selective.c. `walkers` maps each level (HsNetwork) to its walker. */
void hs_check_selective(HsAnalysis *analysis, GHashTable *walkers);

/* substitutes.c, with the same `walkers`. */
void hs_check_substitutes(HsAnalysis *analysis, GHashTable *walkers);

/* habits.c: records on the part what the search and the check of turns need to know of its code. */
void hs_record_habits(const HsWalker *walker, HsPart *part);
