/* Matching one communication of a process with a step of its service. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/state.h"

/* The guards of one `if` or `when`, which all wait together. */
typedef struct {
  const HsProcess *construction;
  GPtrArray *guards; /* HsClause */
  gboolean has_otherwise;
} HsSiblings;

/* Moves each state past the communication, or refuses the process. `siblings` is NULL unless the
 * communication is a guard. */
HsStates *hs_walk_communication(HsWalker *walker, HsStates *states, const HsProcess *communication,
                                const HsSiblings *siblings);

/* The index of the next step of `cont` that suits the communication best, or -1 if none does. */
int hs_match_step(HsWalker *walker, const HsContinuation *cont, const HsSlot *slot,
                  const HsProcess *communication);

/* Records that the clause is taken, in each open session that one of the guards would continue. */
void hs_pass_over_guards(HsWalker *walker, HsState *state, const HsClause *clause,
                         const HsSiblings *siblings);

/* Adds a note to the error for each step that the session allows next. If a clause has passed the
 * session over, the error moves to that clause. */
void hs_note_expected(HsWalker *walker, HsDiagnostic *error, const HsSession *session);
