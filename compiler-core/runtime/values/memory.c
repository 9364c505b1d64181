/* Memory: regions for what a `parallel` or a `when` owns, and blocks with reference counts. */
#include "compiler-core/runtime/scheduler/scheduler.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, FIRST_CHUNK = 1024, HUGE_PAGE = 2 << 20, LARGEST_CHUNK = 32 << 20 };

void hs_lock_contended(HsLock *lock) {
  for (unsigned tries = 0; HS_PEEK(*lock) || HS_SWAP(*lock, 1); tries++) {
    if (tries > 2000)
      sched_yield();
  }
}

static void *checked(void *memory) {
  if (!memory)
    hs_out_of_memory();
  return memory;
}

void *hs_zeroed(size_t size) {
  return checked(calloc(1, size ? size : 1));
}

void *hs_resize(void *memory, size_t size) {
  return checked(realloc(memory, size));
}

typedef struct HsChunk {
  struct HsChunk *previous;
  size_t size;
} HsChunk;

/* Most of the cost of a million processes is in page faults, so large chunks ask for large pages.
 */
static HsChunk *chunk_new(size_t size) {
  if (size < HUGE_PAGE)
    return hs_zeroed(size);
  void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED)
    hs_out_of_memory();
#ifdef MADV_HUGEPAGE
  madvise(memory, size, MADV_HUGEPAGE);
#endif
  return memory;
}

static HS_APART void region_grow(HsRegion *region, size_t needed) {
  size_t size = region->chunks ? region->chunks->size * 4 : FIRST_CHUNK;
  if (size > LARGEST_CHUNK)
    size = LARGEST_CHUNK;
  if (size < needed + sizeof(HsChunk))
    size = needed + sizeof(HsChunk);
  HsChunk *chunk = chunk_new(size);
  *chunk = (HsChunk){region->chunks, size};
  *region = (HsRegion){chunk, (char *)(chunk + 1), (char *)chunk + size};
}

void *hs_region_take(HsRegion *region, size_t size) {
  size = (size + 7) & ~(size_t)7;
  if (size > (size_t)(region->end - region->free))
    region_grow(region, size);
  void *memory = region->free;
  region->free += size;
  return memory;
}

void hs_region_align(HsRegion *region) {
  size_t gap = -(uintptr_t)region->free % CACHE_LINE;
  if (gap && gap <= (size_t)(region->end - region->free))
    region->free += gap;
}

void hs_region_clear(HsRegion *region) {
  for (HsChunk *chunk = region->chunks, *previous; chunk; chunk = previous) {
    previous = chunk->previous;
    if (chunk->size < HUGE_PAGE)
      free(chunk);
    else
      munmap(chunk, chunk->size);
  }
  *region = (HsRegion){0};
}

HsWord hs_block(HsWorker *w, unsigned tag, HsWord length, HsWord references) {
  if (length > UINT32_MAX)
    hs_out_of_memory();
  unsigned size = hs_size_for(sizeof(HsBlock) + length * sizeof(HsWord));
  HsBlock *block = hs_heap_take(&hs_thread(w)->heap, size);
  *block = (HsBlock){1, length, references, tag, size};
  return (HsWord)block;
}

int hs_is_unique(HsWord block) {
  return HS_LOAD(HS_BLOCK(block)->count) == 1;
}

void hs_retain(HsWorker *w, HsWord reference) {
  if (!HS_IS_BLOCK(reference) || !HS_PEEK(HS_BLOCK(reference)->count))
    return;
  if (w->solo)
    HS_BLOCK(reference)->count++;
  else
    __atomic_fetch_add(&HS_BLOCK(reference)->count, 1, __ATOMIC_RELAXED);
}

/* Returns whether that was the last reference. No other thread can be counting the only one. */
HS_INLINE bool let_go(const HsWorker *w, HsWord reference) {
  if (!HS_IS_BLOCK(reference))
    return false;
  HsBlock *block = HS_BLOCK(reference);
  unsigned count = HS_LOAD(block->count);
  if (count <= 1)
    return count;
  if (!w->solo)
    return __atomic_sub_fetch(&block->count, 1, __ATOMIC_ACQ_REL) == 0;
  block->count = count - 1;
  return false;
}

void hs_release(HsWorker *w, HsWord reference) {
  if (!let_go(w, reference))
    return;
  HsHeap *heap = &hs_thread(w)->heap;
  do {
    HsWord successor = 0;
    for (unsigned i = 0, n = HS_BLOCK(reference)->references; i < n; i++) {
      if (!let_go(w, HS_WORDS(reference)[i]))
        continue;
      if (successor)
        HS_PUSH(heap->dying, successor);
      successor = HS_WORDS(reference)[i];
    }
    hs_heap_give(heap, HS_BLOCK(reference), HS_BLOCK(reference)->room);
    reference =
        successor || !heap->dying.count ? successor : heap->dying.items[--heap->dying.count];
  } while (reference);
}

/* Copies words of `source` to `target`; they are references as far as the source's are. */
static void copy_words(HsWorker *w, HsWord *target, HsWord source, HsWord first, HsWord count) {
  memcpy(target, HS_WORDS(source) + first, count * sizeof(HsWord));
  for (HsWord i = 0; i < count && first + i < HS_BLOCK(source)->references; i++)
    hs_retain(w, target[i]);
}

HsWord hs_unique(HsWorker *w, HsWord block) {
  if (hs_is_unique(block))
    return block;
  HsWord copy = hs_block(w, HS_BLOCK(block)->tag, HS_LENGTH(block), HS_BLOCK(block)->references);
  copy_words(w, HS_WORDS(copy), block, 0, HS_LENGTH(block));
  hs_release(w, block);
  return copy;
}

HsWord hs_array_slice(HsWorker *w, HsWord array, HsWord first, HsWord count) {
  HsWord slice = hs_block(w, 0, count, HS_BLOCK(array)->references ? count : 0);
  copy_words(w, HS_WORDS(slice), array, first, count);
  return slice;
}

HsWord hs_array_join(HsWorker *w, HsWord array, HsWord more) {
  HsWord had = HS_LENGTH(array), added = HS_LENGTH(more), length = had + added, joined = array;
  bool fits = sizeof(HsBlock) + length * sizeof(HsWord) <= hs_size_bytes(HS_BLOCK(array)->room);
  if (!fits || !hs_is_unique(array) || length > UINT32_MAX) {
    joined = hs_block(w, 0, length, HS_BLOCK(array)->references);
    copy_words(w, HS_WORDS(joined), array, 0, had);
  }
  copy_words(w, HS_WORDS(joined) + had, more, 0, added);
  HS_BLOCK(joined)->length = length;
  HS_BLOCK(joined)->references += HS_BLOCK(more)->references;
  if (joined != array)
    hs_release(w, array);
  return joined;
}

HsWord hs_array_replace(HsWorker *w, HsWord array, HsWord first, HsWord elements) {
  if (array == elements)
    return array;
  array = hs_unique(w, array);
  for (HsWord i = 0; i < HS_BLOCK(elements)->references; i++)
    hs_release(w, HS_WORDS(array)[first + i]);
  copy_words(w, HS_WORDS(array) + first, elements, 0, HS_LENGTH(elements));
  return array;
}
