/* Makes sure that the digraph has a link wherever the code really waits.
 *
 * Refinement shows that the network declares each service that a response consumes, but not which
 * instance. Suppose that the network says Tap > Step:2, and the `parallel` says `tap ; Step:1`.
 * Then Tap waits for Step:1, and that link is added here. Nearly always the declared links show
 * every wait, and nothing is added. None is ever removed, so a breach of the network as it is
 * written remains one. */
#include "compiler-core/languages/honeysuckle/design/system.h"

/* Past the groups of declared links, and below those of implicit clients. */
enum { FIRST_GROUP = G_MAXINT32 / 4 };

/* The links of one frame, chained by the node at which they start. */
typedef struct {
  const HsDigraph *graph;
  HsLinkId first;
  GHashTable *latest; /* From a node, to one more than the id of its last link. */
  HsLinkId *earlier;  /* By id less `first`: the same node's link before; or HS_NO_ID. */
} Outgoing;

static HsLinkId latest_link(const Outgoing *outgoing, HsNodeId node) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(outgoing->latest, GUINT_TO_POINTER(node))) - 1;
}

/* The first link, from `id` on along its chain, that shows `wanted`; or HS_NO_ID. */
static HsLinkId find_link(const Outgoing *outgoing, HsLinkId id, const HsDigraphLink *wanted) {
  for (; id != HS_NO_ID; id = outgoing->earlier[id - outgoing->first]) {
    const HsDigraphLink *link = &outgoing->graph->links[id];
    if (link->to == wanted->to && (link->interleaved || !wanted->interleaved))
      break;
  }
  return id;
}

static HsLinkId find_next(const Outgoing *outgoing, HsLinkId id, const HsDigraphLink *wanted) {
  return find_link(outgoing, outgoing->earlier[id - outgoing->first], wanted);
}

static gboolean is_shown(const Outgoing *outgoing, const HsWait *wait) {
  const HsDigraph *graph = outgoing->graph;
  const HsDigraphLink *first = &wait->links[0];
  const HsDigraphLink *second = &wait->links[1];
  HsLinkId latest = latest_link(outgoing, first->from);
  for (HsLinkId one = find_link(outgoing, latest, first); one != HS_NO_ID;
       one = find_next(outgoing, one, first)) {
    if (wait->count == 1)
      return TRUE;
    for (HsLinkId other = find_link(outgoing, latest, second); other != HS_NO_ID;
         other = find_next(outgoing, other, second)) {
      if (one != other ? graph->links[one].group == graph->links[other].group
                       : (graph->nodes[first->to].flags & HS_NODE_MOMENTARY) != 0)
        return TRUE;
    }
  }
  return FALSE;
}

void hs_system_add_waits(HsSystem *system, HsLinkId first_link, const GArray *waits) {
  if (waits->len == 0)
    return;
  const HsDigraph *graph = system->graph;
  g_autoptr(GHashTable) latest = g_hash_table_new(NULL, NULL);
  g_autofree HsLinkId *earlier = g_new(HsLinkId, graph->n_links - first_link + 1);
  Outgoing outgoing = {graph, first_link, latest, earlier};
  for (HsLinkId id = first_link; id < graph->n_links; id++) {
    earlier[id - first_link] = latest_link(&outgoing, graph->links[id].from);
    g_hash_table_insert(latest, GUINT_TO_POINTER(graph->links[id].from), GUINT_TO_POINTER(id + 1));
  }
  for (guint i = 0; i < waits->len; i++) {
    HsWait wait = g_array_index(waits, HsWait, i);
    if (is_shown(&outgoing, &wait))
      continue;
    for (guint k = 0; k < wait.count; k++) {
      wait.links[k].group = FIRST_GROUP + i;
      hs_system_add_link(system, wait.links[k]);
    }
  }
}
