/* A digraph indexed by bunch, as the rules read it. */
#pragma once

#include "verifier/verifier.h"

typedef guint32 HsBunchId;

/* The bunches of a component have consecutive ids, highest first. So the links of a bunch and of
 * all those above it are one range of `out`. */
typedef struct {
  const HsDigraph *graph;
  guint32 n_bunches;
  HsBunchId *bunch_of; /* By node. */
  HsBunchId *top;      /* By bunch: the highest of its component, which stands for the component. */
  guint8 *distributed; /* By bunch. */
  guint32 *out_first;  /* By bunch, and one more: where its links start in `out`. */
  HsLinkId *out;       /* In order of bunch, node and group. */
} HsGraphShape;

void hs_shape_init(HsGraphShape *shape, const HsDigraph *graph);
void hs_shape_clear(HsGraphShape *shape);

static inline const HsDigraphLink *hs_shape_link(const HsGraphShape *shape, HsLinkId link) {
  return &shape->graph->links[link];
}

static inline HsBunchId hs_shape_source(const HsGraphShape *shape, HsLinkId link) {
  return shape->bunch_of[hs_shape_link(shape, link)->from];
}

static inline HsBunchId hs_shape_target(const HsGraphShape *shape, HsLinkId link) {
  return shape->bunch_of[hs_shape_link(shape, link)->to];
}

/* Whether a client can hold the target of the link open. */
static inline gboolean hs_shape_holds(const HsGraphShape *shape, HsLinkId link) {
  return !(shape->graph->nodes[hs_shape_link(shape, link)->to].flags & HS_NODE_MOMENTARY);
}

static inline gboolean hs_shape_is_lowest(const HsGraphShape *shape, HsBunchId bunch) {
  return bunch + 1 == shape->n_bunches || shape->top[bunch + 1] != shape->top[bunch];
}

static inline gboolean hs_shape_alternates(const HsGraphShape *shape, HsBunchId bunch) {
  return shape->top[bunch] != bunch || !hs_shape_is_lowest(shape, bunch);
}

/* The end of the run of overlapping links that starts at this place in `out`. */
guint32 hs_shape_group_end(const HsGraphShape *shape, guint32 start);

/* An id, with what it is sorted by. */
typedef struct {
  guint32 keys[4];
  guint32 id;
} HsSortItem;

/* Sorts by the keys in turn, keeping the order of equals. */
void hs_sort_items(HsSortItem *items, guint32 n);

/* An array of n times HS_NO_ID. Free it. */
guint32 *hs_ids_new(gsize n);
