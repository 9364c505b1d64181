/* A plain directed graph, with its strongly connected components and short cycles. Vertices are
 * numbers from 0, and an arc leads from its tail to its head. Nothing here recurses.
 *
 * The first vertices are "real". Any others are "hubs", which save arcs: to join each of m vertices
 * to each of n others takes m + n arcs through a hub, in place of m × n. A hub adds nothing to the
 * length of a cycle, and hubs alone must form no cycle. */
#pragma once

#include <glib.h>

typedef struct {
  guint32 n_real;
  guint32 n_vertices;
  guint8 *removed; /* By real vertex: set it to take the vertex out. */
  GArray *pairs;   /* The arcs as they were added, until the graph is sealed. */
  guint32 *first;  /* By vertex, and one more: where its arcs start in `heads`. */
  guint32 *heads;
} HsGraph;

HsGraph *hs_graph_new(guint32 n_real);
void hs_graph_free(HsGraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsGraph, hs_graph_free)

/* Returns the first of n new hubs. */
guint32 hs_graph_add_hubs(HsGraph *graph, guint32 n);
void hs_graph_add(HsGraph *graph, guint32 tail, guint32 head);

/* Ends the additions. The functions below need a sealed graph. */
void hs_graph_seal(HsGraph *graph);

/* A strongly connected component is a largest set of vertices that can all reach one another. */
typedef struct {
  guint32 *of;      /* By vertex. No arc leads to a component with a greater number. */
  guint32 *members; /* The vertices, in order of component. */
  guint32 *first;   /* By component, and one more: where it starts in `members`. */
  guint32 count;
} HsStrongComponents;

HsStrongComponents *hs_graph_components(const HsGraph *graph);
void hs_strong_components_free(HsStrongComponents *components);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsStrongComponents, hs_strong_components_free)

/* Whether the vertex is on a cycle with some other vertex. An arc to itself does not count. */
static inline gboolean hs_on_cycle(const HsStrongComponents *components, guint32 vertex) {
  guint32 number = components->of[vertex];
  return components->first[number + 1] - components->first[number] > 1;
}

typedef void (*HsCycleFunc)(const guint32 *vertices, guint32 length, gpointer data);

/* Gives the real vertices of a shortest cycle in each component of several vertices, and returns
 * how many it gave. In a very large component it is the shortest through some of the vertices. */
guint hs_graph_each_cycle(const HsGraph *graph, const HsStrongComponents *components,
                          HsCycleFunc func, gpointer data);
