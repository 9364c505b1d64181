/* What tests, assignments, loops and communications do to a state's knowledge of values.
 *
 * These serve both the code of a process and the code of a service. `owner` is NULL for the first.
 * For the second it is the slot on which the service runs, since each slot has its own copy of the
 * service's variables. All may be called when the walk does not track values. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/state.h"

/* Leaves in `*states` those in which the test may hold, and returns those in which it may fail. A
 * state that allows both goes to both sides, and each side learns its outcome. */
HsStates *hs_states_split(HsWalker *walker, HsStates **states, const HsTerm *test,
                          const HsSlot *owner);

/* A range of Characters leaves out the surrogates, so across them its index and its count part. */
gboolean hs_range_may_span_surrogates(const HsCheckedRange *range);

/* A counted loop: its start, its test for another iteration (which splits the states as above), and
 * the end of an iteration. */
void hs_count_start(HsWalker *walker, HsState *state, const HsCheckedRange *range,
                    const HsSlot *owner);
HsStates *hs_states_split_count(HsWalker *walker, HsStates **states, const HsCheckedRange *range,
                                const HsSlot *owner);
void hs_count_increment(HsWalker *walker, HsState *state, const HsCheckedRange *range,
                        const HsSlot *owner);

/* A NULL `value` is an unknown one. */
void hs_state_assign(HsWalker *walker, HsState *state, const HsSymbol *variable,
                     const HsTerm *value, const HsSlot *owner);
/* Assigns each argument (HsTerm) to its parameter (HsSymbol), all at once. */
void hs_state_bind(HsWalker *walker, HsState *state, HsList parameters, HsList arguments,
                   const HsSlot *owner);

/* Whether the index into an array of ports, which may be NULL, mentions an object, and the walk is
 * strict. Only such a walk sees every way in which an index can change. */
gboolean hs_instance_is_doubted(HsWalker *walker, const HsTerm *instance);
/* The port takes the index of the guard around it. If that mentions an object that may have been
 * freed, the port must not be an array. */
void hs_inherit_instance(HsWalker *walker, const HsPort *port, HsSpan span);
/* Marks each session whose index mentions the variable. */
void hs_state_change_instances(HsWalker *walker, HsState *state, const HsSymbol *variable);

/* Passes the message between a communication of the process and the step of the service that it
 * matches. FALSE if the step fixes the value to be sent, and the process may send another. */
gboolean hs_state_communicate(HsWalker *walker, HsState *state, const HsProcess *communication,
                              const HsProcess *step, const HsSlot *slot);
