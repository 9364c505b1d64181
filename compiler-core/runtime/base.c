/* Spin locks, checked allocation, and regions for what a `parallel` or a `when` owns. */
#include "compiler-core/runtime/base.h"

#include "compiler-core/runtime/explore/memory.h"
#include "compiler-core/runtime/scheduler/scheduler.h"

#include <sched.h>
#include <stdlib.h>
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
  return rt.searching ? rt_arena_resize(NULL, size) : checked(calloc(1, size ? size : 1));
}

void *rt_resize(void *memory, size_t size) {
  return rt.searching ? rt_arena_resize(memory, size) : checked(realloc(memory, size));
}

void rt_free(void *memory) {
  if (rt.searching)
    rt_arena_free(memory);
  else
    rt_free_outside_arena(memory);
}

typedef struct RtChunk {
  struct RtChunk *previous;
  size_t size;
} RtChunk;

/* Most of the cost of a million processes is in page faults, so large chunks ask for large pages.
 */
static RtChunk *chunk_new(size_t size) {
  if (size < HUGE_PAGE || rt.searching)
    return rt_zeroed(size);
  void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED)
    rt_out_of_memory();
#ifdef MADV_HUGEPAGE
  madvise(memory, size, MADV_HUGEPAGE);
#endif
  return memory;
}

static RT_NOINLINE void region_grow(RtRegion *region, size_t needed) {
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
  if (size > (size_t)(region->end - region->unused))
    region_grow(region, size);
  void *memory = region->unused;
  region->unused += size;
  return memory;
}

void rt_region_align(RtRegion *region) {
  size_t gap = -(uintptr_t)region->unused % CACHE_LINE;
  if (gap && gap <= (size_t)(region->end - region->unused))
    region->unused += gap;
}

void rt_region_clear(RtRegion *region) {
  for (RtChunk *chunk = region->chunks, *previous; chunk; chunk = previous) {
    previous = chunk->previous;
    if (chunk->size < HUGE_PAGE || rt.searching)
      rt_free(chunk);
    else
      munmap(chunk, chunk->size);
  }
  *region = (RtRegion){0};
}
