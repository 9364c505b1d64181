#include "compiler-core/languages/honeysuckle/refine/annotations.h"

static GHashTable *new_table(HsArena *arena) {
  return hs_arena_adopt(arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
}

HsAnnotations hs_annotations_new(HsArena *arena) {
  return (HsAnnotations){new_table(arena), new_table(arena), new_table(arena), new_table(arena)};
}

gboolean hs_port_table_has(GHashTable *table, gconstpointer node, const HsPort *port) {
  const HsList *list = g_hash_table_lookup(table, node);
  if (list)
    HS_FOREACH (HsClosing, closing, *list)
      if (closing->port == port)
        return TRUE;
  return FALSE;
}

void hs_port_table_add(HsArena *arena, GHashTable *table, gconstpointer node, HsClosing closing) {
  HsList *list = g_hash_table_lookup(table, node);
  if (!list)
    g_hash_table_insert(table, (gpointer)node, list = HS_NEW(arena, HsList));
  if (!hs_port_table_has(table, node, closing.port))
    hs_list_append(arena, list, hs_arena_copy(arena, &closing, sizeof closing));
}

gboolean hs_comm_is_ambiguous(guint may) {
  /* A guard cannot be both optional and required. A communication that both starts and continues
   * sessions tests at run time whether its port is open. That test is wrong if the port has not
   * been closed, and a guard of `when` cannot make it. */
  guint optionality = may & (HS_MAY_BE_OPTIONAL | HS_MAY_BE_REQUIRED);
  return (optionality & (optionality - 1)) != 0 ||
         ((may & HS_MAY_START) && (may & HS_MAY_CONTINUE) &&
          (may & (HS_MAY_START_UNCLOSED | HS_IS_WHEN_GUARD)));
}

HsCommFlags hs_refine_comm_flags(const HsRefinement *refinement, const HsProcess *communication) {
  guint may =
      GPOINTER_TO_UINT(g_hash_table_lookup(refinement->annotations.communications, communication));
  if (!(may & (HS_MAY_START | HS_MAY_CONTINUE))) /* The walk never came here. */
    return HS_COMM_FIRST_UNLESS_OPEN;
  HsCommFlags start = may & HS_MAY_CONTINUE ? HS_COMM_FIRST_UNLESS_OPEN : HS_COMM_FIRST;
  return (may & HS_MAY_START ? start : 0) |
         (g_hash_table_contains(refinement->annotations.non_final, communication) ? 0
                                                                                  : HS_COMM_LAST) |
         (may & HS_MAY_BE_OPTIONAL ? HS_COMM_OPTIONAL : 0);
}

static HsList closings_at(const HsRefinement *refinement, gconstpointer node) {
  const HsList *closings = g_hash_table_lookup(refinement->annotations.closings, node);
  return closings ? *closings : (HsList){0};
}

HsList hs_refine_closings_before(const HsRefinement *refinement, const HsProcess *process) {
  return closings_at(refinement, process);
}

HsList hs_refine_closings_after(const HsRefinement *refinement, const HsClause *clause) {
  return closings_at(refinement, clause);
}

gboolean hs_refine_joins_bunch(const HsRefinement *refinement, const HsClause *clause) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(refinement->bunches, clause)) == HS_JOINS_BUNCH;
}
