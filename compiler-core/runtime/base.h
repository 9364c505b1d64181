/* What every part of the run time uses: atomics, locks, queues and memory. */
#pragma once

#include "compiler-core/runtime/abi/construction.h"
#include "compiler-core/runtime/abi/values.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define RT_LOAD(x) __atomic_load_n(&(x), __ATOMIC_ACQUIRE)
#define RT_STORE(x, value) __atomic_store_n(&(x), value, __ATOMIC_RELEASE)
#define RT_SWAP(x, value) __atomic_exchange_n(&(x), value, __ATOMIC_ACQ_REL)
#define RT_NOINLINE __attribute__((noinline))

#define RT_NEVER UINT64_MAX
#define RT_MICROSECOND UINT64_C(1000)
#define RT_MILLISECOND UINT64_C(1000000)
#define RT_SECOND UINT64_C(1000000000)

RT_INLINE uint64_t rt_least(uint64_t a, uint64_t b) {
  return a < b ? a : b;
}

typedef unsigned char RtLock;

void rt_lock_contended(RtLock *lock);

/* A worker takes no lock while it is the only one awake. It wakes another only where it holds none.
 */
RT_INLINE void rt_lock(const RtWorker *w, RtLock *lock) {
  if (!w->single_threaded && RT_SWAP(*lock, 1))
    rt_lock_contended(lock);
}

RT_INLINE void rt_unlock(RtLock *lock) {
  RT_STORE(*lock, 0);
}

/* A first-in, first-out queue of processes, linked by `next`. */
typedef struct {
  RtProcess *head, *tail;
} RtQueue;

RT_INLINE void rt_queue_push(RtQueue *queue, RtProcess *process) {
  process->next = NULL;
  if (queue->head)
    queue->tail->next = process;
  else
    queue->head = process;
  queue->tail = process;
}

RT_INLINE RtProcess *rt_queue_pop(RtQueue *queue) {
  RtProcess *process = queue->head;
  if (process)
    queue->head = process->next;
  return process;
}

/* These stop the program when memory runs out. */
RT_NORETURN void rt_out_of_memory(void);
void *rt_zeroed(size_t size);
void *rt_resize(void *memory, size_t size);
/* For what those return, which in a search is not from malloc(): see explore/memory.h. */
void rt_free(void *memory);
RT_INLINE void rt_free_outside_arena(void *memory) {
  free(memory);
}

/* A growing array, empty when zeroed. Free its `items`. */
#define RT_VECTOR(Type)                                                                            \
  struct {                                                                                         \
    Type *items; /* NOLINT(bugprone-macro-parentheses) */                                          \
    size_t count, capacity;                                                                        \
  }
#define RT_PUSH(vector, ...)                                                                       \
  do {                                                                                             \
    if (RT_RARELY((vector).count == (vector).capacity)) {                                          \
      (vector).capacity = (vector).capacity * 2 + 8;                                               \
      (vector).items = rt_resize((vector).items, (vector).capacity * sizeof *(vector).items);      \
    }                                                                                              \
    (vector).items[(vector).count++] = __VA_ARGS__;                                                \
  } while (0)

/* Zeroed memory that is all freed at once. Empty when zeroed. */
typedef struct {
  struct RtChunk *chunks;
  char *unused, *end;
} RtRegion;

void *rt_region_take(RtRegion *region, size_t size);
/* Makes what is taken next start a cache line. */
void rt_region_align(RtRegion *region);
void rt_region_clear(RtRegion *region);

#pragma GCC poison free /* Use rt_free(). */
