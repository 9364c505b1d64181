#include "compiler-core/runtime/explore/memory.h"

#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/explore/steering.h"

#include <link.h>
#include <string.h>
#include <sys/mman.h>

enum {
  SIZES = 160,             /* As rt_size_for() numbers them; enough for any arena. */
  BYTES_A_STEP = 512,      /* To handle so many takes about as long as a step. */
  MOST_HASHED = 256 << 10, /* Bytes of the arena. */
  MOST_PASSED = 16,        /* Free blocks that are passed to keep a list in order. */
};

typedef struct Block {
  size_t size;        /* Its number. */
  struct Block *next; /* If it is free; otherwise the contents start here. */
} Block;

/* It outlives each run. */
static struct {
  char *statics, *saved;
  size_t statics_size;
  char *arena, *arena_end;
  char *top; /* The arena is zero from here on. */
  uint64_t bytes_handled;
} * memory;

/* In order of address as far as is cheap, so that the same objects tend to be in the same places
 * whatever the order in which others were freed. */
static Block *free_blocks[SIZES];

/* The first object is the executable. The part that the loader has made read-only is left out. */
static int find_statics(struct dl_phdr_info *info, size_t size, void *data) {
  (void)size, (void)data;
  uintptr_t start = 0, end = 0;
  for (const ElfW(Phdr) *part = info->dlpi_phdr; part < info->dlpi_phdr + info->dlpi_phnum;
       part++) {
    uintptr_t first = info->dlpi_addr + part->p_vaddr, last = first + part->p_memsz;
    if (part->p_type == PT_GNU_RELRO && last > start)
      start = last;
    if (part->p_type == PT_LOAD && part->p_flags & PF_W) {
      start = first > start ? first : start;
      end = last;
    }
  }
  start &= ~(uintptr_t)7;
  memory->statics = (char *)start; /* NOLINT(performance-no-int-to-ptr) */
  memory->statics_size = (end - start + 7) & ~(size_t)7;
  return 1;
}

void rt_memory_remember(size_t arena_size) {
  memory = rt_zeroed(sizeof *memory);
  dl_iterate_phdr(find_statics, NULL);
  memory->saved = rt_zeroed(memory->statics_size);
  memory->arena = mmap(NULL, arena_size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory->arena == MAP_FAILED)
    rt_report_no_start();
  madvise(memory->arena, arena_size, MADV_NOHUGEPAGE);
  memory->top = memory->arena;
  memory->arena_end = memory->arena + arena_size;
  rt.searching = true;
  memcpy(memory->saved, memory->statics, memory->statics_size);
}

void rt_memory_restore(void) {
  memset(memory->arena, 0, memory->top - memory->arena);
  memory->top = memory->arena;
  memory->bytes_handled = memory->statics_size;
  memcpy(memory->statics, memory->saved, memory->statics_size);
}

uint64_t rt_memory_work(void) {
  return memory ? memory->bytes_handled / BYTES_A_STEP : 0;
}

/* ---- Hashing ---- */

/* Each word that differs from `before`, or from 0 if that is null, adds a hash of it and its place.
 */
static uint64_t hash_changes(const char *now, const char *before, size_t size, uint64_t salt) {
  uint64_t sum = 0;
  for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
    uint64_t word, old = 0;
    memcpy(&word, now + at, sizeof word);
    if (before)
      memcpy(&old, before + at, sizeof old);
    if (word != old)
      sum += rt_mix((salt + at) * UINT64_C(0xD6E8FEB86659FD93), word);
  }
  return sum;
}

uint64_t rt_memory_fingerprint(void) {
  enum { STRIDE = 256 }; /* Most of the statics never change, and memcmp() passes them quickly. */
  size_t used = memory->top - memory->arena, size = memory->statics_size;
  if (used > MOST_HASHED)
    return 0;
  memory->bytes_handled += size + used * 4;
  uint64_t sum = hash_changes(memory->arena, NULL, used, size);
  for (size_t at = 0; at < size; at += STRIDE) {
    size_t length = rt_least(STRIDE, size - at);
    if (memcmp(memory->statics + at, memory->saved + at, length) != 0)
      sum += hash_changes(memory->statics + at, memory->saved + at, length, at);
  }
  return sum | 1;
}

/* ---- The arena ---- */

static Block *block_of(void *contents) {
  return (Block *)((char *)contents - offsetof(Block, next));
}

static char *end_of(Block *block) {
  return (char *)&block->next + rt_size_bytes(block->size);
}

static void *take(size_t bytes) {
  size_t room = memory->arena_end - memory->top;
  if (bytes > (size_t)(memory->arena_end - memory->arena))
    rt_steer_leave(true);
  unsigned size = rt_size_for(bytes ? bytes : 1);
  memory->bytes_handled += bytes * 2;
  Block *block = free_blocks[size];
  if (block) {
    free_blocks[size] = block->next;
    block->next = NULL;
    return &block->next;
  }
  if (sizeof(Block) + rt_size_bytes(size) > room)
    rt_steer_leave(true);
  block = (Block *)memory->top;
  block->size = size;
  memory->top = end_of(block);
  return &block->next;
}

void rt_arena_free(void *contents) {
  if (!contents)
    return;
  Block *block = block_of(contents), **link = &free_blocks[block->size];
  memset(contents, 0, rt_size_bytes(block->size));
  for (int passed = 0; *link && *link < block && passed < MOST_PASSED; passed++)
    link = &(*link)->next;
  block->next = *link;
  *link = block;
}

void *rt_arena_resize(void *contents, size_t size) {
  size_t old_size = contents ? rt_size_bytes(block_of(contents)->size) : 0;
  if (contents && size <= old_size)
    return contents;
  void *larger = take(size);
  if (contents)
    memcpy(larger, contents, old_size);
  rt_arena_free(contents);
  return larger;
}

size_t rt_arena_offset(const void *contents) {
  return (const char *)contents - memory->arena;
}
