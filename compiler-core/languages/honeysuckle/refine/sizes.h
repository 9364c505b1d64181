/* How often a `for each` repeats, as far as a count of requests (counting.h) can tell. It knows
 * constants, and received values that are given constants or are handed on unchanged. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/requests.h"

typedef struct {
  GArray *known;       /* HsKnown: the received values in scope that are constants. */
  GHashTable *origins; /* For each parameter, as it was last bound: the value that it equals. */
} HsTurnCounts;

HsTurnCounts hs_turn_counts_new(void);
void hs_turn_counts_clear(HsTurnCounts *sizes);

/* Records what a reference or a composition gives to each of its received values. On leaving it,
 * the caller cuts `known` back to its earlier length. */
void hs_turn_counts_bind(HsTurnCounts *sizes, const HsProcess *process);

/* The requests of all the turns or copies of a range, from those of one. */
HsRequests hs_requests_replicated(const HsTurnCounts *sizes, HsRequests once,
                                  const HsRange *syntax);
