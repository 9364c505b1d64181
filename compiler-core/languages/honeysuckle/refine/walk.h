/* The transfer functions: for each kind of process, from the states before it to those after it. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/communication.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"

/* walk.c */

HsStates *hs_walk(HsWalker *walker, const HsProcess *process, HsStates *states);
/* A clause of `if` or `when` that has been chosen: its guard, if it has one, and then its body. */
HsStates *hs_walk_clause(HsWalker *walker, const HsClause *clause, HsStates *states,
                         const HsSiblings *siblings);
/* Adds the guards among the clauses, and among those nested in them. */
void hs_gather_guards(HsSiblings *siblings, HsList clauses);

/* selection.c */

HsStates *hs_walk_selection(HsWalker *walker, const HsProcess *process, HsStates *states);

/* alternation.c */

HsStates *hs_walk_alternation(HsWalker *walker, const HsProcess *when, HsStates *states);
/* `disable` or `terminate`. It changes the states in place. */
void hs_walk_disable(HsWalker *walker, const HsProcess *command, HsStates *states);
/* The offer to which the services of `construction` belong. Within a `when`, services may be
 * offered only under `quiet`; elsewhere in one, this refuses the process and returns NULL. */
HsOffer *hs_offer_here(HsWalker *walker, const HsProcess *construction);

/* The entry of the innermost clause of an offer that the walk is in, or NULL. */
const HsOffered *hs_enclosing_entry(const HsWalker *walker);

/* call.c */

HsStates *hs_walk_composition(HsWalker *walker, const HsProcess *process, HsStates *states);
HsStates *hs_walk_call(HsWalker *walker, const HsProcess *process, HsStates *states);

/* parallel.c */

HsStates *hs_walk_parallel(HsWalker *walker, const HsProcess *process, HsStates *states);
