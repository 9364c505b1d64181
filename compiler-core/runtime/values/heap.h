/* Memory for blocks and frames, in numbered size classes. Small ones are cut from large chunks,
 * and kept in lists when they are given back, so that neither costs more than a few instructions.
 */
#pragma once

#include "compiler-core/runtime/base.h"

enum { RT_SMALL_SIZES = 32 };

/* A thread's own. Empty when zeroed. */
typedef struct {
  struct {
    void *first;
    size_t free_slots; /* At 0 the list is full, and is left where any thread can take it. */
  } spare[RT_SMALL_SIZES];
  RtRegion fresh;
  RT_VECTOR(RtWord) dying; /* Blocks whose references have still to be released. */
} RtHeap;

void rt_heap_start(void);
/* Makes each block come from rt_resize(), and go back to rt_free(). */
void rt_heap_keep_nothing(void);
unsigned rt_large_size_for(size_t bytes);
void *rt_heap_take_slowly(RtHeap *heap, unsigned size);
void rt_heap_give_slowly(RtHeap *heap, void *memory, unsigned size);

/* Small sizes go up by a word. Large ones go up four times to a doubling, so that a string that
 * grows in place is copied a constant number of times for each character. */
RT_INLINE size_t rt_size_bytes(unsigned size) {
  return size < RT_SMALL_SIZES ? 8 * size : (size_t)(4 + size % 4) << (size / 4 - 2);
}

RT_INLINE unsigned rt_size_for(size_t bytes) {
  return bytes <= 8 * RT_SMALL_SIZES ? (bytes + 7) / 8 : rt_large_size_for(bytes);
}

RT_INLINE void *rt_heap_take(RtHeap *heap, unsigned size) {
  void **memory = size < RT_SMALL_SIZES ? heap->spare[size].first : NULL;
  if (RT_RARELY(!memory))
    return rt_heap_take_slowly(heap, size);
  heap->spare[size].first = *memory;
  heap->spare[size].free_slots++;
  return memory;
}

RT_INLINE void rt_heap_give(RtHeap *heap, void *memory, unsigned size) {
  if (RT_RARELY(size >= RT_SMALL_SIZES || !heap->spare[size].free_slots)) {
    rt_heap_give_slowly(heap, memory, size);
    return;
  }
  *(void **)memory = heap->spare[size].first;
  heap->spare[size].first = memory;
  heap->spare[size].free_slots--;
}
