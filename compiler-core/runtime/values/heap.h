/* Memory for blocks and frames, in sizes that are numbered. Small ones are cut from large chunks,
 * and kept in lists when they are given back, so that neither costs more than a few instructions.
 */
#pragma once

#include "compiler-core/runtime/base.h"

enum { HS_SMALL_SIZES = 32 };

/* A thread's own. Empty when zeroed. */
typedef struct {
  struct {
    void *first;
    size_t room; /* For so many more, before the list is left where any thread can take it. */
  } spare[HS_SMALL_SIZES];
  HsRegion fresh;
  HS_VECTOR(HsWord) dying; /* Blocks whose references have still to be released. */
} HsHeap;

void hs_heap_start(void);
unsigned hs_large_size_for(size_t bytes);
void *hs_heap_take_slowly(HsHeap *heap, unsigned size);
void hs_heap_give_slowly(HsHeap *heap, void *memory, unsigned size);

/* Small sizes go up by a word. Large ones go up four times to a doubling, so that a string that
 * grows in place is copied a constant number of times for each character. */
HS_INLINE size_t hs_size_bytes(unsigned size) {
  return size < HS_SMALL_SIZES ? 8 * size : (size_t)(4 + size % 4) << (size / 4 - 2);
}

HS_INLINE unsigned hs_size_for(size_t bytes) {
  return bytes <= 8 * HS_SMALL_SIZES ? (bytes + 7) / 8 : hs_large_size_for(bytes);
}

HS_INLINE void *hs_heap_take(HsHeap *heap, unsigned size) {
  void **memory = size < HS_SMALL_SIZES ? heap->spare[size].first : NULL;
  if (HS_RARELY(!memory))
    return hs_heap_take_slowly(heap, size);
  heap->spare[size].first = *memory;
  heap->spare[size].room++;
  return memory;
}

HS_INLINE void hs_heap_give(HsHeap *heap, void *memory, unsigned size) {
  if (HS_RARELY(size >= HS_SMALL_SIZES || !heap->spare[size].room)) {
    hs_heap_give_slowly(heap, memory, size);
    return;
  }
  *(void **)memory = heap->spare[size].first;
  heap->spare[size].first = memory;
  heap->spare[size].room--;
}
