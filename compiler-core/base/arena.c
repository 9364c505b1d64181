#include "compiler-core/base/arena.h"

#include <string.h>

enum { ALIGNMENT = 8, FIRST_BLOCK = 1024, BLOCK_SIZE = 64 * 1024, FIRST_CAPACITY = 2 };

typedef struct {
  gpointer data;
  GDestroyNotify destroy;
} Adopted;

struct HsArena {
  char *next;
  gsize left;
  gsize block_size; /* It doubles, since a design may need a small arena for each of its levels. */
  GPtrArray *blocks;
  GArray *adopted;
};

HsArena *hs_arena_new(void) {
  HsArena *arena = g_new0(HsArena, 1);
  arena->blocks = g_ptr_array_new_with_free_func(g_free);
  arena->adopted = g_array_new(FALSE, FALSE, sizeof(Adopted));
  return arena;
}

void hs_arena_free(HsArena *arena) {
  for (guint i = arena->adopted->len; i-- > 0;) {
    Adopted *adopted = &g_array_index(arena->adopted, Adopted, i);
    adopted->destroy(adopted->data);
  }
  g_array_unref(arena->adopted);
  g_ptr_array_unref(arena->blocks);
  g_free(arena);
}

static char *add_block(HsArena *arena, gsize size) {
  char *block = g_malloc0(size);
  g_ptr_array_add(arena->blocks, block);
  return block;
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
  Adopted adopted = {data, destroy};
  g_array_append_val(arena->adopted, adopted);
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
