/* Blocks with reference counts, and arrays. */
#include "compiler-core/runtime/scheduler/scheduler.h"

#include <string.h>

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
  if (w->single_threaded)
    RT_BLOCK(reference)->count++;
  else
    __atomic_fetch_add(&RT_BLOCK(reference)->count, 1, __ATOMIC_RELAXED);
}

/* Returns whether that was the last reference. No other thread can be counting the only one. */
RT_INLINE bool drop_reference(const RtWorker *w, RtWord reference) {
  if (!RT_IS_BLOCK(reference))
    return false;
  RtBlock *block = RT_BLOCK(reference);
  unsigned count = RT_LOAD(block->count);
  if (count <= 1)
    return count;
  if (!w->single_threaded)
    return __atomic_sub_fetch(&block->count, 1, __ATOMIC_ACQ_REL) == 0;
  block->count = count - 1;
  return false;
}

void rt_release(RtWorker *w, RtWord reference) {
  if (!drop_reference(w, reference))
    return;
  RtHeap *heap = &rt_thread(w)->heap;
  do {
    RtWord successor = 0;
    for (unsigned i = 0, n = RT_BLOCK(reference)->references; i < n; i++) {
      if (!drop_reference(w, RT_WORDS(reference)[i]))
        continue;
      if (successor)
        RT_PUSH(heap->dying, successor);
      successor = RT_WORDS(reference)[i];
    }
    rt_heap_give(heap, RT_BLOCK(reference), RT_BLOCK(reference)->size_class);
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
  bool fits =
      sizeof(RtBlock) + length * sizeof(RtWord) <= rt_size_bytes(RT_BLOCK(array)->size_class);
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
