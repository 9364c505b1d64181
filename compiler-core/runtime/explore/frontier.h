/* What a search has seen, and the branches that it has yet to follow. It outlives each run. */
#pragma once

#include "compiler-core/runtime/base.h"

/* The runs that follow the parent's departures, and then take `option` at `question`. With option
 * 0, it goes on from where a run was cut short. Branch 0 is the root, with no departure. */
typedef struct {
  uint32_t parent;
  uint32_t next; /* Of the same cost. */
  uint32_t question;
  uint8_t option, cost;
} RtBranch;

enum { RT_COSTS = 64 };

/* Zeroed, it is empty. */
typedef struct {
  RtBranch *branches;
  uint32_t count, capacity;
  struct {
    uint32_t first, last;
  } waiting[RT_COSTS];
  uint64_t *states; /* An open hash table of fingerprints. */
  size_t state_count, state_capacity;
} RtFrontier;

/* Returns false if there is no room. */
bool rt_frontier_add(RtFrontier *frontier, uint32_t parent, uint64_t question, unsigned option,
                     unsigned cost);
/* The oldest of the cheapest branches; 0 if there is none. */
uint32_t rt_frontier_take(RtFrontier *frontier);
/* Notes a fingerprint, if there is room, and returns whether it was known. */
bool rt_frontier_visit(RtFrontier *frontier, uint64_t state);
