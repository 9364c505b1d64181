/* Memory: regions for what a `parallel` or a `when` owns, and blocks with reference counts. */
#include "compiler-core/runtime/scheduler/scheduler.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, FIRST_CHUNK = 1024, HUGE_PAGE = 2 << 20, LARGEST_CHUNK = 32 << 20 };

void rt_lock_contended(RtLock *lock) {
  for (unsigned tries = 0; RT_PEEK(*lock) || RT_SWAP(*lock, 1); tries++) {
    if (tries > 2000)
      sched_yield();
  }
}

static void *checked(void *memory) {
  if (!memory)
    rt_out_of_memory();
  return memory;
}

void *rt_zeroed(size_t size) {
  return checked(calloc(1, size ? size : 1));
}

void *rt_resize(void *memory, size_t size) {
  return checked(realloc(memory, size));
}

typedef struct RtChunk {
  struct RtChunk *previous;
  size_t size;
} RtChunk;

/* Most of the cost of a million processes is in page faults, so large chunks ask for large pages.
 */
static RtChunk *chunk_new(size_t size) {
  if (size < HUGE_PAGE)
    return rt_zeroed(size);
  void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED)
    rt_out_of_memory();
#ifdef MADV_HUGEPAGE
  madvise(memory, size, MADV_HUGEPAGE);
#endif
  return memory;
}

static RT_APART void region_grow(RtRegion *region, size_t needed) {
  size_t size = region->chunks ? region->chunks->size * 4 : FIRST_CHUNK;
  if (size > LARGEST_CHUNK)
    size = LARGEST_CHUNK;
  if (size < needed + sizeof(RtChunk))
    size = needed + sizeof(RtChunk);
  RtChunk *chunk = chunk_new(size);
  *chunk = (RtChunk){region->chunks, size};
  *region = (RtRegion){chunk, (char *)(chunk + 1), (char *)chunk + size};
}

void *rt_region_take(RtRegion *region, size_t size) {
  size = (size + 7) & ~(size_t)7;
  if (size > (size_t)(region->end - region->free))
    region_grow(region, size);
  void *memory = region->free;
  region->free += size;
  return memory;
}

void rt_region_align(RtRegion *region) {
  size_t gap = -(uintptr_t)region->free % CACHE_LINE;
  if (gap && gap <= (size_t)(region->end - region->free))
    region->free += gap;
}

void rt_region_clear(RtRegion *region) {
  for (RtChunk *chunk = region->chunks, *previous; chunk; chunk = previous) {
    previous = chunk->previous;
    if (chunk->size < HUGE_PAGE)
      free(chunk);
    else
      munmap(chunk, chunk->size);
  }
  *region = (RtRegion){0};
}

RtWord rt_block(RtWorker *w, unsigned tag, RtWord length, RtWord references) {
  if (length > UINT32_MAX)
    rt_out_of_memory();
  unsigned size = rt_size_for(sizeof(RtBlock) + length * sizeof(RtWord));
  RtBlock *block = rt_heap_take(&rt_thread(w)->heap, size);
  *block = (RtBlock){1, length, references, tag, size};
  return (RtWord)block;
}

int rt_is_unique(RtWord block) {
  return RT_LOAD(RT_BLOCK(block)->count) == 1;
}

void rt_retain(RtWorker *w, RtWord reference) {
  if (!RT_IS_BLOCK(reference) || !RT_PEEK(RT_BLOCK(reference)->count))
    return;
  if (w->solo)
    RT_BLOCK(reference)->count++;
  else
    __atomic_fetch_add(&RT_BLOCK(reference)->count, 1, __ATOMIC_RELAXED);
}

/* Returns whether that was the last reference. No other thread can be counting the only one. */
RT_INLINE bool let_go(const RtWorker *w, RtWord reference) {
  if (!RT_IS_BLOCK(reference))
    return false;
  RtBlock *block = RT_BLOCK(reference);
  unsigned count = RT_LOAD(block->count);
  if (count <= 1)
    return count;
  if (!w->solo)
    return __atomic_sub_fetch(&block->count, 1, __ATOMIC_ACQ_REL) == 0;
  block->count = count - 1;
  return false;
}

void rt_release(RtWorker *w, RtWord reference) {
  if (!let_go(w, reference))
    return;
  RtHeap *heap = &rt_thread(w)->heap;
  do {
    RtWord successor = 0;
    for (unsigned i = 0, n = RT_BLOCK(reference)->references; i < n; i++) {
      if (!let_go(w, RT_WORDS(reference)[i]))
        continue;
      if (successor)
        RT_PUSH(heap->dying, successor);
      successor = RT_WORDS(reference)[i];
    }
    rt_heap_give(heap, RT_BLOCK(reference), RT_BLOCK(reference)->room);
    reference =
        successor || !heap->dying.count ? successor : heap->dying.items[--heap->dying.count];
  } while (reference);
}

/* Copies words of `source` to `target`; they are references as far as the source's are. */
static void copy_words(RtWorker *w, RtWord *target, RtWord source, RtWord first, RtWord count) {
  memcpy(target, RT_WORDS(source) + first, count * sizeof(RtWord));
  for (RtWord i = 0; i < count && first + i < RT_BLOCK(source)->references; i++)
    rt_retain(w, target[i]);
}

RtWord rt_unique(RtWorker *w, RtWord block) {
  if (rt_is_unique(block))
    return block;
  RtWord copy = rt_block(w, RT_BLOCK(block)->tag, RT_LENGTH(block), RT_BLOCK(block)->references);
  copy_words(w, RT_WORDS(copy), block, 0, RT_LENGTH(block));
  rt_release(w, block);
  return copy;
}

RtWord rt_array_slice(RtWorker *w, RtWord array, RtWord first, RtWord count) {
  RtWord slice = rt_block(w, 0, count, RT_BLOCK(array)->references ? count : 0);
  copy_words(w, RT_WORDS(slice), array, first, count);
  return slice;
}

RtWord rt_array_join(RtWorker *w, RtWord array, RtWord more) {
  RtWord had = RT_LENGTH(array), added = RT_LENGTH(more), length = had + added, joined = array;
  bool fits = sizeof(RtBlock) + length * sizeof(RtWord) <= rt_size_bytes(RT_BLOCK(array)->room);
  if (!fits || !rt_is_unique(array) || length > UINT32_MAX) {
    joined = rt_block(w, 0, length, RT_BLOCK(array)->references);
    copy_words(w, RT_WORDS(joined), array, 0, had);
  }
  copy_words(w, RT_WORDS(joined) + had, more, 0, added);
  RT_BLOCK(joined)->length = length;
  RT_BLOCK(joined)->references += RT_BLOCK(more)->references;
  if (joined != array)
    rt_release(w, array);
  return joined;
}

RtWord rt_array_replace(RtWorker *w, RtWord array, RtWord first, RtWord elements) {
  if (array == elements)
    return array;
  array = rt_unique(w, array);
  for (RtWord i = 0; i < RT_BLOCK(elements)->references; i++)
    rt_release(w, RT_WORDS(array)[first + i]);
  copy_words(w, RT_WORDS(array) + first, elements, 0, RT_LENGTH(elements));
  return array;
}
