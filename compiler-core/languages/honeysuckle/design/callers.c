/* Follows values from the program's entry to a level, through calls and parts.
 *
 * If `main` says `run 4, 5`, and `run` says `table ; ; f, d`, then there is one way to call
 * `table`, with the constants 4 and 5. Where the calls cannot be listed, as in a recursion, a way
 * that binds nothing stands for them all, and the parameters are unknowns. */
#include "compiler-core/languages/honeysuckle/design/private.h"

enum { MOST_WAYS = 64, DEEPEST_CALL = 200 };

static HsList ways_within(const HsDesign *design, const HsNetwork *level, guint depth);

static GArray *new_way(HsArena *arena) {
  return hs_arena_adopt(arena, g_array_new(FALSE, FALSE, sizeof(HsBound)),
                        (GDestroyNotify)g_array_unref);
}

static gboolean is_same_way(const GArray *one, const GArray *other) {
  for (guint i = 0; i < one->len; i++) {
    if (!hs_linear_equal(&g_array_index(one, HsBound, i).value,
                         &g_array_index(other, HsBound, i).value))
      return FALSE;
  }
  return TRUE;
}

static void add_ways(const HsDesign *design, HsList *ways, const HsNetwork *caller,
                     const HsProcess *reference, guint depth) {
  HsArena *arena = design->state->analysis->arena;
  HsList outer_ways = ways_within(design, caller, depth + 1);
  for (guint i = 0; i < outer_ways.length && ways->length <= MOST_WAYS; i++) {
    HsLinearScope scope = {&design->state->unknowns, .bound = outer_ways.items[i]};
    GArray *way = new_way(arena);
    gboolean is_new = TRUE;
    hs_linear_pass(&scope, reference, way);
    HS_FOREACH (GArray, earlier, *ways) {
      is_new &= earlier->len != way->len || !is_same_way(earlier, way);
    }
    if (is_new)
      hs_list_append(arena, ways, way);
  }
}

static gboolean takes_values(const HsNetwork *item) {
  return item->composition != NULL &&
         (item->composition->received.length > 0 || item->configuration.length > 0);
}

static HsList find_ways(const HsDesign *design, const HsNetwork *item, gboolean as_part,
                        guint depth) {
  HsArena *arena = design->state->analysis->arena;
  const HsSymbol *symbol = item->item != NULL ? item->item->name.symbol : NULL;
  HsList ways = {0};
  if (symbol != NULL && !symbol->recursive && takes_values(item) && depth < DEEPEST_CALL) {
    HS_FOREACH (HsProcessCall, call, item->private->callers) {
      add_ways(design, &ways, call->level, call->reference, depth);
    }
    for (guint i = 0; as_part && i < item->users.length; i++) {
      const HsPart *user = item->users.items[i];
      add_ways(design, &ways, user->network, user->node, depth);
    }
  }
  if (ways.length == 0 || ways.length > MOST_WAYS) {
    ways = (HsList){0};
    hs_list_append(arena, &ways, new_way(arena));
  }
  return ways;
}

/* The ways to reach code that is written in the level, whether its process is called or is a
 * part. */
static HsList ways_within(const HsDesign *design, const HsNetwork *level, guint depth) {
  while (level->enclosing != NULL)
    level = level->enclosing;
  if (level->private->ways.length == 0)
    level->private->ways = find_ways(design, level, TRUE, depth);
  return level->private->ways;
}

HsList hs_level_ways_to_call(const HsDesign *design, const HsNetwork *root) {
  return root->enclosing != NULL ? ways_within(design, root, 0) : find_ways(design, root, FALSE, 0);
}
