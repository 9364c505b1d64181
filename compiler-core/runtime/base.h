/* What every part of the run time uses: atomics, locks, queues and memory. */
#pragma once

#include "compiler-core/runtime/abi.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HS_LOAD(x) __atomic_load_n(&(x), __ATOMIC_ACQUIRE)
#define HS_STORE(x, value) __atomic_store_n(&(x), value, __ATOMIC_RELEASE)
#define HS_SWAP(x, value) __atomic_exchange_n(&(x), value, __ATOMIC_ACQ_REL)
#define HS_APART __attribute__((noinline))

#define HS_NEVER UINT64_MAX
#define HS_MICROSECOND UINT64_C(1000)
#define HS_MILLISECOND UINT64_C(1000000)
#define HS_SECOND UINT64_C(1000000000)

HS_INLINE uint64_t hs_least(uint64_t a, uint64_t b) {
  return a < b ? a : b;
}

typedef unsigned char HsLock;

void hs_lock_contended(HsLock *lock);

/* A thread that is solo takes no lock. It stops being so only where it holds none. */
HS_INLINE void hs_lock(const HsWorker *w, HsLock *lock) {
  if (!w->solo && HS_SWAP(*lock, 1))
    hs_lock_contended(lock);
}

HS_INLINE void hs_unlock(HsLock *lock) {
  HS_STORE(*lock, 0);
}

/* Processes in line, linked by `next`. */
typedef struct {
  HsProcess *head, *tail;
} HsQueue;

HS_INLINE void hs_queue_push(HsQueue *queue, HsProcess *process) {
  process->next = NULL;
  if (queue->head)
    queue->tail->next = process;
  else
    queue->head = process;
  queue->tail = process;
}

HS_INLINE HsProcess *hs_queue_pop(HsQueue *queue) {
  HsProcess *process = queue->head;
  if (process)
    queue->head = process->next;
  return process;
}

/* These stop the program when memory runs out. */
HS_NORETURN void hs_out_of_memory(void);
void *hs_zeroed(size_t size);
void *hs_resize(void *memory, size_t size);

/* A growing array, empty when zeroed. Free its `items`. */
#define HS_VECTOR(Type)                                                                            \
  struct {                                                                                         \
    Type *items; /* NOLINT(bugprone-macro-parentheses) */                                          \
    size_t count, room;                                                                            \
  }
#define HS_PUSH(vector, ...)                                                                       \
  do {                                                                                             \
    if (HS_RARELY((vector).count == (vector).room)) {                                              \
      (vector).room = (vector).room * 2 + 8;                                                       \
      (vector).items = hs_resize((vector).items, (vector).room * sizeof *(vector).items);          \
    }                                                                                              \
    (vector).items[(vector).count++] = __VA_ARGS__;                                                \
  } while (0)

/* Zeroed memory that is all freed at once. Empty when zeroed. */
typedef struct {
  struct HsChunk *chunks;
  char *free, *end;
} HsRegion;

void *hs_region_take(HsRegion *region, size_t size);
/* Makes what is taken next start a cache line. */
void hs_region_align(HsRegion *region);
void hs_region_clear(HsRegion *region);
