/* Running a service from one step to the next. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/state.h"

/* Runs the service from `session.remaining` to its next step, choice or end, on every branch that
 * the state's knowledge allows. Consumes the state, and returns one for each place reached, with
 * the session set. A session that reaches the end is left as HS_SESSION_COMPLETE. */
HsStates *hs_advance_service(HsWalker *walker, HsState *state, HsSession session);
/* The same, from the start of the slot's service. */
HsStates *hs_start_service(HsWalker *walker, HsState *state, HsSession session);
