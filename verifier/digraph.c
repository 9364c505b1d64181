#include "verifier/verifier.h"

HsDigraph *hs_digraph_new(void) {
  return g_new0(HsDigraph, 1);
}

HsDigraph *hs_digraph_copy(const HsDigraph *graph) {
  HsDigraph *copy = g_memdup2(graph, sizeof *graph);
  copy->nodes = g_memdup2(graph->nodes, graph->n_nodes * sizeof *graph->nodes);
  copy->links = g_memdup2(graph->links, graph->n_links * sizeof *graph->links);
  copy->node_capacity = graph->n_nodes;
  copy->link_capacity = graph->n_links;
  return copy;
}

void hs_digraph_free(HsDigraph *graph) {
  if (!graph)
    return;
  g_free(graph->nodes);
  g_free(graph->links);
  g_free(graph);
}

guint32 hs_digraph_add_component(HsDigraph *graph) {
  return graph->n_components++;
}

HsNodeId hs_digraph_add_node(HsDigraph *graph, HsDigraphNode node) {
  g_return_val_if_fail(node.component < graph->n_components, HS_NO_ID);
  if (graph->n_nodes == graph->node_capacity) {
    graph->node_capacity = MAX(16, graph->node_capacity * 2);
    graph->nodes = g_renew(HsDigraphNode, graph->nodes, graph->node_capacity);
  }
  graph->nodes[graph->n_nodes] = node;
  return graph->n_nodes++;
}

gboolean hs_digraph_has_turns(const HsDigraph *graph) {
  for (HsNodeId n = 0; n < graph->n_nodes; n++)
    if (graph->nodes[n].cycle)
      return TRUE;
  return FALSE;
}

HsLinkId hs_digraph_add_link(HsDigraph *graph, HsDigraphLink link) {
  if (graph->n_links == graph->link_capacity) {
    graph->link_capacity = MAX(16, graph->link_capacity * 2);
    graph->links = g_renew(HsDigraphLink, graph->links, graph->link_capacity);
  }
  graph->links[graph->n_links] = link;
  return graph->n_links++;
}
