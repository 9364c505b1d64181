/* Has `dot` order the columns. It is given plain, sized nodes, since it leaks with any other kind.
 * Graphviz is not thread-safe, so all use of it is here, under one lock. */
#include <gvc.h>

#include "hvdl/layout/part.h"

static GMutex lock;
static GVC_t *context;

static Agnode_t *add_node(Agraph_t *graph, const HsItem *item, guint number) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_snprintf(text, sizeof text, "n%u", number);
  Agnode_t *node = agnode(graph, text, TRUE);
  /* Its ranks run downward, so our heights are its widths. */
  g_ascii_formatd(text, sizeof text, "%.2f", (hs_item_full_height(item) + 1) / POINTS_PER_INCH);
  agset(node, "width", text);
  return node;
}

static Agraph_t *open_graph(void) {
  Agraph_t *graph = agopen("part", Agstrictdirected, NULL);
  agattr(graph, AGRAPH, "splines", "none");
  agattr(graph, AGNODE, "shape", "box");
  agattr(graph, AGNODE, "label", "");
  agattr(graph, AGNODE, "fixedsize", "true");
  agattr(graph, AGNODE, "width", "1");
  return graph;
}

gboolean hs_part_ask_graphviz(HsLayoutPart *part) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
  if (context == NULL)
    context = gvContext();
  Agraph_t *graph = open_graph();
  g_autoptr(GHashTable) nodes = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsItem, item, part->items)
    g_hash_table_insert(nodes, item, add_node(graph, item, g_hash_table_size(nodes)));
  HS_FOREACH (HsItem, item, part->items) {
    HS_FOREACH (HsItemArc, arc, item->after)
      agedge(graph, g_hash_table_lookup(nodes, item), g_hash_table_lookup(nodes, arc->right), NULL,
             TRUE);
  }
  gboolean done = gvLayout(context, graph, "dot") == 0;
  if (done) {
    HS_FOREACH (HsItem, item, part->items)
      item->key = ND_coord((Agnode_t *)g_hash_table_lookup(nodes, item)).x;
    gvFreeLayout(context, graph);
  }
  agclose(graph);
  return done;
}
