/* Memory that is all freed at once. An analysis has one arena, and its results live in it. */
#pragma once

#include <glib.h>

typedef struct HsArena HsArena;

HsArena *hs_arena_new(void);
void hs_arena_free(HsArena *arena);

/* All of these return memory that belongs to the arena. Allocations are zeroed. */
gpointer hs_arena_alloc(HsArena *arena, gsize size);
gpointer hs_arena_copy(HsArena *arena, gconstpointer data, gsize size);
char *hs_arena_strndup(HsArena *arena, const char *text, gsize length);
char *hs_arena_strdup(HsArena *arena, const char *text);
char *hs_arena_printf(HsArena *arena, const char *format, ...) G_GNUC_PRINTF(2, 3);
char *hs_arena_vprintf(HsArena *arena, const char *format, va_list arguments) G_GNUC_PRINTF(2, 0);

/* Has `destroy` called on `data` when the arena is freed, latest first. Returns `data`. */
gpointer hs_arena_adopt(HsArena *arena, gpointer data, GDestroyNotify destroy);

#define HS_NEW(arena, Type) ((Type *)hs_arena_alloc((arena), sizeof(Type)))
#define HS_NEW_ARRAY(arena, Type, count) ((Type *)hs_arena_alloc((arena), sizeof(Type) * (count)))

/* A growing list of pointers in an arena. A zeroed list is empty. */
typedef struct {
  gpointer *items;
  guint length;
} HsList;

void hs_list_append(HsArena *arena, HsList *list, gpointer item);

/* Runs the next statement with `item`, a `Type *`, set to each element. None may be NULL. */
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a type and a declarator.
#define HS_FOREACH(Type, item, list)                                                               \
  for (Type * item, *item##_at = NULL;                                                             \
       GPOINTER_TO_SIZE(item##_at) < (list).length &&                                              \
       (item = (list).items[GPOINTER_TO_SIZE(item##_at)], item != NULL);                           \
       item##_at = GSIZE_TO_POINTER(GPOINTER_TO_SIZE(item##_at) + 1))
// NOLINTEND(bugprone-macro-parentheses)

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsArena, hs_arena_free)
