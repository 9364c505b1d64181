#include "compiler-core/base/arena.h"

#include <string.h>

enum { ALIGNMENT = 8, FIRST_BLOCK = 1024, BLOCK_SIZE = 64 * 1024, FIRST_CAPACITY = 2 };

typedef struct Adopted Adopted;

struct Adopted {
  Adopted *earlier;
  gpointer data;
  GDestroyNotify destroy;
};

/* The memory that is handed out follows this header. */
typedef struct Block Block;

struct Block {
  _Alignas(ALIGNMENT) Block *earlier;
};

struct HsArena {
  char *next;
  gsize left;
  gsize block_size; /* It doubles, since a design may need a small arena for each of its levels. */
  Block *blocks;
  Adopted *adopted;
};

HsArena *hs_arena_new(void) {
  return g_new0(HsArena, 1);
}

void hs_arena_free(HsArena *arena) {
  for (const Adopted *adopted = arena->adopted; adopted; adopted = adopted->earlier)
    adopted->destroy(adopted->data);
  while (arena->blocks) {
    Block *block = arena->blocks;
    arena->blocks = block->earlier;
    g_free(block);
  }
  g_free(arena);
}

static char *add_block(HsArena *arena, gsize size) {
  Block *block = g_malloc0(sizeof *block + size);
  block->earlier = arena->blocks;
  arena->blocks = block;
  return (char *)(block + 1);
}

static gpointer take(HsArena *arena, gsize size) {
  char *memory = arena->next;
  arena->next += size;
  arena->left -= size;
  return memory;
}

/* Kept out of line, so that the usual allocation has no registers to save. */
G_GNUC_NO_INLINE static gpointer take_from_new_block(HsArena *arena, gsize size) {
  if (size > BLOCK_SIZE / 4)
    return add_block(arena, size);
  arena->block_size = CLAMP(2 * MAX(arena->block_size, size), FIRST_BLOCK, BLOCK_SIZE);
  arena->next = add_block(arena, arena->block_size);
  arena->left = arena->block_size;
  return take(arena, size);
}

gpointer hs_arena_alloc(HsArena *arena, gsize size) {
  size = (MAX(size, 1) + ALIGNMENT - 1) & ~(gsize)(ALIGNMENT - 1);
  return size <= arena->left ? take(arena, size) : take_from_new_block(arena, size);
}

gpointer hs_arena_copy(HsArena *arena, gconstpointer data, gsize size) {
  gpointer copy = hs_arena_alloc(arena, size);
  return size > 0 ? memcpy(copy, data, size) : copy;
}

char *hs_arena_strndup(HsArena *arena, const char *text, gsize length) {
  return memcpy(hs_arena_alloc(arena, length + 1), text, length);
}

char *hs_arena_strdup(HsArena *arena, const char *text) {
  return text ? hs_arena_strndup(arena, text, strlen(text)) : NULL;
}

char *hs_arena_vprintf(HsArena *arena, const char *format, va_list arguments) {
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  return hs_arena_strdup(arena, text);
}

char *hs_arena_printf(HsArena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = hs_arena_vprintf(arena, format, arguments);
  va_end(arguments);
  return text;
}

gpointer hs_arena_adopt(HsArena *arena, gpointer data, GDestroyNotify destroy) {
  Adopted adopted = {arena->adopted, data, destroy};
  arena->adopted = hs_arena_copy(arena, &adopted, sizeof adopted);
  return data;
}

/* The capacity is not stored: a list is full when its length is a power of two. */
void hs_list_append(HsArena *arena, HsList *list, gpointer item) {
  guint length = list->length;
  if (length == 0 || (length >= FIRST_CAPACITY && (length & (length - 1)) == 0)) {
    gpointer *items = HS_NEW_ARRAY(arena, gpointer, MAX(FIRST_CAPACITY, 2 * length));
    if (length > 0)
      memcpy(items, list->items, length * sizeof(gpointer));
    list->items = items;
  }
  list->items[list->length++] = item;
}
