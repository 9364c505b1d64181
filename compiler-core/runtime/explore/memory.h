/* The memory of a program that is being searched.
 *
 * All that a run changes is in two places: the static variables of the executable, and an arena
 * from which rt_zeroed() and rt_resize() take while `rt.searching`. So a run is undone by copying
 * the first back and emptying the second, and its state is hashed by reading both. Whatever has to
 * outlive a run comes from malloc(), by a pointer that is set before rt_memory_remember(). */
#pragma once

#include "compiler-core/runtime/base.h"

RT_INLINE uint64_t rt_mix(uint64_t hash, uint64_t word) {
  uint64_t z = (hash ^ word) + (hash << 6) + UINT64_C(0x9E3779B97F4A7C15);
  z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
  z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
  return z ^ z >> 31;
}

/* Makes an arena of so many bytes, sets `rt.searching`, and notes the state to go back to. */
void rt_memory_remember(size_t arena_size);
void rt_memory_restore(void);
/* 0 if there is too much to hash. */
uint64_t rt_memory_fingerprint(void);
/* What allocating, hashing and restoring have cost since the last restoring, in steps. */
uint64_t rt_memory_work(void);

/* As realloc() and free(), but new memory is zeroed. A run that fills the arena is cut short. */
void *rt_arena_resize(void *contents, size_t size);
void rt_arena_free(void *contents);
/* Where the memory is in the arena, which is the same in every search. */
size_t rt_arena_offset(const void *contents);
