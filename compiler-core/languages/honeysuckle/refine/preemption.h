/* What the other clauses of a `when` do to the knowledge of the one that is being walked.
 *
 * Wherever another clause can run, the walk forgets each object that that clause may change:
 *
 *     when
 *       receive limit from Set        the higher clause writes `limit`
 *         skip
 *       receive n from Ask
 *         if
 *           is (n < limit)            known to hold here,
 *             sequence
 *               send n to Log         but Set may pre-empt this clause while it waits,
 *               ...                   so it is not known here
 *
 * To forget an object is also to doubt each open port whose index mentions it. The functions that
 * take a set change its states in place. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/walker.h"

/* A point at which a higher clause can run. Every walk heeds the first kind. Only a strict walk
 * heeds the second. */
void hs_state_allow_preemption(HsWalker *walker, HsState *state);
void hs_states_allow_strict_preemption(HsWalker *walker, HsStates *states);
/* A point at which lower clauses can run too. Only a strict walk heeds it. */
void hs_state_allow_any_clause(HsWalker *walker, HsState *state);
/* The same if the process, which is not walked here, has a `when` in it or serves a lower clause.
 */
void hs_states_allow_clauses_during(HsWalker *walker, HsStates *states, const HsProcess *process);
/* Whether a lower clause may be the client of this slot, and so run while the process waits there.
 */
gboolean hs_may_serve_lower_clause(HsWalker *walker, const HsSlot *slot);

/* Whether some clause, or a copy of this one, can pre-empt the code that is being walked. */
gboolean hs_has_higher_clause(const HsWalker *walker);

/* The components of a `parallel` (whose level may be NULL) are proved as if nothing else changed
 * their objects. Refuses the process if another copy of a clause around them may. */
void hs_check_component_loans(HsWalker *walker, const HsNetwork *level);

/* Whether a higher clause can change an object between two readings of it in the terms (HsTerm, or
 * NULL), so that no formula describes them. Always FALSE unless the walk is strict. */
gboolean hs_terms_may_tear(HsWalker *walker, HsList terms);

/* While a callee runs, each of its borrowed and returned parameters is as pre-emptible as the
 * argument. The caller restores HsWalkScope.preemptible afterwards. */
void hs_preempt_through_loans(HsWalker *walker, HsList parameters, HsList arguments);

/* The rest is for alternation.c. Those that take states work on HsWalkScope.alternation. */

void hs_find_writers(HsWalker *walker, HsAlternation *alternation);
/* Makes what the clause writes pre-emptible. */
void hs_add_preemptible(HsWalker *walker, const HsClause *clause);
/* At the head of the loop. Returns `states`. */
HsStates *hs_preemption_while_idle(HsWalker *walker, HsStates *states);
/* At the start of the current clause; at the ends of all the clauses; and after the `when`. */
void hs_preemption_at_start(HsWalker *walker, HsStates *states);
void hs_preemption_at_ends(HsWalker *walker, HsStates *states);
void hs_preemption_at_exit(HsWalker *walker, HsStates *states);
