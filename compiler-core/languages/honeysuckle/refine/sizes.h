/* How often a loop repeats, as far as a count of requests (counting.h) can tell. It knows
 * constants, and received values that are given constants, or are handed on unchanged or multiplied
 * by a constant. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/counter-loop.h"
#include "compiler-core/languages/honeysuckle/refine/requests.h"

typedef struct {
  guint64 count;          /* HS_UNBOUNDED if it is not known. */
  const HsSymbol *factor; /* If not NULL, a received value by which `count` is to be multiplied. */
} HsTurns;

typedef struct {
  GArray *known;       /* HsKnown: the received values in scope that are constants. */
  GHashTable *origins; /* For each parameter, as it was last bound: the HsTurns that it equals. */
} HsTurnCounts;

HsTurnCounts hs_turn_counts_new(void);
void hs_turn_counts_clear(HsTurnCounts *sizes);

/* Records what a reference or a composition gives to each of its received values. On leaving it,
 * the caller cuts `known` back to its earlier length. */
void hs_turn_counts_bind(HsTurnCounts *sizes, const HsProcess *process);

HsTurns hs_turns_of_range(const HsTurnCounts *sizes, const HsRange *syntax);
HsTurns hs_turns_of_counter(const HsTurnCounts *sizes, const HsCounterLoop *loop);

/* The requests of all the turns or copies, from those of one. */
HsRequests hs_requests_replicated(HsRequests once, HsTurns turns);
