#include "compiler-core/runtime/values/heap.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>

enum { BATCH = 2048 };

/* A leak checker or a search is at work, and has to see each block be allocated and freed. */
static bool checked;

/* Full lists, by size. What one thread frees may be what another needs. */
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static RT_VECTOR(void *) batches[RT_SMALL_SIZES];
static bool has_batch[RT_SMALL_SIZES]; /* Read without the mutex. */

void rt_heap_start(void) {
  checked = dlsym(RTLD_DEFAULT, "__lsan_do_leak_check");
}

void rt_heap_keep_nothing(void) {
  checked = true;
}

unsigned rt_large_size_for(size_t bytes) {
  unsigned size = RT_SMALL_SIZES;
  while (rt_size_bytes(size + 4) < bytes)
    size += 4;
  while (rt_size_bytes(size) < bytes)
    size++;
  return size;
}

static void **take_batch(unsigned size) {
  pthread_mutex_lock(&mutex);
  void *first = batches[size].count ? batches[size].items[--batches[size].count] : NULL;
  RT_STORE(has_batch[size], batches[size].count > 0);
  pthread_mutex_unlock(&mutex);
  return first;
}

void *rt_heap_take_slowly(RtHeap *heap, unsigned size) {
  if (size >= RT_SMALL_SIZES || checked)
    return rt_resize(NULL, rt_size_bytes(size));
  void **memory = RT_PEEK(has_batch[size]) ? take_batch(size) : NULL;
  if (!memory)
    return rt_region_take(&heap->fresh, rt_size_bytes(size));
  heap->spare[size].first = *memory;
  heap->spare[size].free_slots = 1;
  return memory;
}

void rt_heap_give_slowly(RtHeap *heap, void *memory, unsigned size) {
  if (size >= RT_SMALL_SIZES || checked) {
    rt_free(memory);
    return;
  }
  if (heap->spare[size].first) {
    pthread_mutex_lock(&mutex);
    RT_PUSH(batches[size], heap->spare[size].first);
    RT_STORE(has_batch[size], true);
    pthread_mutex_unlock(&mutex);
  }
  *(void **)memory = NULL;
  heap->spare[size].first = memory;
  heap->spare[size].free_slots = BATCH;
}
