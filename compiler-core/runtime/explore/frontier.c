#include "compiler-core/runtime/explore/frontier.h"

/* 64 MB of each. */
enum { MOST_BRANCHES = 1 << 22, MOST_STATE_SLOTS = 1 << 23, FIRST_CAPACITY = 1024 };

static bool grow_branches(RtFrontier *frontier) {
  uint32_t capacity = frontier->capacity ? frontier->capacity * 2 : FIRST_CAPACITY;
  RtBranch *branches =
      capacity <= MOST_BRANCHES ? realloc(frontier->branches, capacity * sizeof *branches) : NULL;
  if (!branches)
    return false;
  if (!frontier->count)
    branches[frontier->count++] = (RtBranch){0};
  frontier->branches = branches;
  frontier->capacity = capacity;
  return true;
}

bool rt_frontier_add(RtFrontier *frontier, uint32_t parent, uint64_t question, unsigned option,
                     unsigned cost) {
  if (question > UINT32_MAX || (frontier->count == frontier->capacity && !grow_branches(frontier)))
    return false;
  cost = rt_least(frontier->branches[parent].cost + cost, RT_COSTS - 1);
  uint32_t index = frontier->count++;
  frontier->branches[index] = (RtBranch){parent, 0, question, option, cost};
  if (frontier->waiting[cost].first)
    frontier->branches[frontier->waiting[cost].last].next = index;
  else
    frontier->waiting[cost].first = index;
  frontier->waiting[cost].last = index;
  return true;
}

uint32_t rt_frontier_take(RtFrontier *frontier) {
  for (unsigned cost = 0; cost < RT_COSTS; cost++) {
    uint32_t index = frontier->waiting[cost].first;
    if (index) {
      frontier->waiting[cost].first = frontier->branches[index].next;
      return index;
    }
  }
  return 0;
}

static uint64_t *slot_for(uint64_t *states, size_t capacity, uint64_t state) {
  size_t at = state >> 32;
  while (states[at &= capacity - 1] && states[at] != state)
    at++;
  return &states[at];
}

static bool grow_states(RtFrontier *frontier) {
  size_t capacity = frontier->state_capacity ? frontier->state_capacity * 4 : FIRST_CAPACITY * 2;
  uint64_t *states = capacity <= MOST_STATE_SLOTS ? calloc(capacity, sizeof *states) : NULL;
  if (!states)
    return false;
  for (size_t i = 0; i < frontier->state_capacity; i++) {
    if (frontier->states[i])
      *slot_for(states, capacity, frontier->states[i]) = frontier->states[i];
  }
  rt_free_outside_arena(frontier->states);
  frontier->states = states;
  frontier->state_capacity = capacity;
  return true;
}

bool rt_frontier_visit(RtFrontier *frontier, uint64_t state) {
  bool has_room = frontier->state_count * 2 < frontier->state_capacity || grow_states(frontier);
  if (!frontier->states)
    return false;
  uint64_t *slot = slot_for(frontier->states, frontier->state_capacity, state);
  if (*slot)
    return true;
  if (has_room) {
    *slot = state;
    frontier->state_count++;
  }
  return false;
}
