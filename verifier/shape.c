#include "verifier/shape.h"

#include <string.h>

guint32 *hs_ids_new(gsize n) {
  guint32 *ids = g_new(guint32, n + 1);
  memset(ids, 0xff, (n + 1) * sizeof *ids);
  return ids;
}

static int compare_items(gconstpointer first, gconstpointer second, gpointer data G_GNUC_UNUSED) {
  const HsSortItem *a = first;
  const HsSortItem *b = second;
  for (guint i = 0; i < G_N_ELEMENTS(a->keys); i++)
    if (a->keys[i] != b->keys[i])
      return a->keys[i] < b->keys[i] ? -1 : 1;
  return 0;
}

void hs_sort_items(HsSortItem *items, guint32 n) {
  guint32 sorted = 1;
  while (sorted < n && compare_items(&items[sorted - 1], &items[sorted], NULL) <= 0)
    sorted++;
  if (sorted < n)
    g_qsort_with_data(items, (int)n, sizeof *items, compare_items, NULL);
}

static void number_bunches(HsGraphShape *shape) {
  const HsDigraph *graph = shape->graph;
  g_autofree HsSortItem *items = g_new(HsSortItem, graph->n_nodes + 1);
  for (HsNodeId n = 0; n < graph->n_nodes; n++)
    items[n] = (HsSortItem){{graph->nodes[n].component, graph->nodes[n].level}, n};
  hs_sort_items(items, graph->n_nodes);

  HsBunchId top = 0;
  for (guint32 i = 0; i < graph->n_nodes; i++) {
    gboolean new_component = i == 0 || items[i].keys[0] != items[i - 1].keys[0];
    if (new_component)
      top = shape->n_bunches;
    if (new_component || items[i].keys[1] != items[i - 1].keys[1])
      shape->top[shape->n_bunches++] = top;
    shape->bunch_of[items[i].id] = shape->n_bunches - 1;
    if (graph->nodes[items[i].id].flags & HS_NODE_DISTRIBUTED)
      shape->distributed[shape->n_bunches - 1] = TRUE;
  }
}

static void order_links(HsGraphShape *shape) {
  const HsDigraph *graph = shape->graph;
  g_autofree HsSortItem *items = g_new(HsSortItem, graph->n_links + 1);
  shape->out_first = g_new0(guint32, shape->n_bunches + 1);
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    HsBunchId bunch = hs_shape_source(shape, l);
    items[l] = (HsSortItem){{bunch, graph->links[l].from, graph->links[l].group}, l};
    shape->out_first[bunch + 1]++;
  }
  hs_sort_items(items, graph->n_links);
  for (HsBunchId b = 0; b < shape->n_bunches; b++)
    shape->out_first[b + 1] += shape->out_first[b];
  for (guint32 i = 0; i < graph->n_links; i++)
    shape->out[i] = items[i].id;
}

void hs_shape_init(HsGraphShape *shape, const HsDigraph *graph) {
  *shape = (HsGraphShape){
      .graph = graph,
      .bunch_of = hs_ids_new(graph->n_nodes),
      .top = hs_ids_new(graph->n_nodes),
      .distributed = g_new0(guint8, graph->n_nodes + 1),
      .out = hs_ids_new(graph->n_links),
  };
  number_bunches(shape);
  order_links(shape);
}

void hs_shape_clear(HsGraphShape *shape) {
  g_free(shape->bunch_of);
  g_free(shape->top);
  g_free(shape->distributed);
  g_free(shape->out_first);
  g_free(shape->out);
}

guint32 hs_shape_group_end(const HsGraphShape *shape, guint32 start) {
  const HsDigraphLink *first = hs_shape_link(shape, shape->out[start]);
  guint32 end = start + 1;
  for (; end < shape->graph->n_links; end++) {
    const HsDigraphLink *link = hs_shape_link(shape, shape->out[end]);
    if (link->from != first->from || link->group != first->group)
      break;
  }
  return end;
}
