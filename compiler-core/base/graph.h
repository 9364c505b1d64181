/* A plain directed graph, with its strongly connected components and short cycles.
 *
 * The first vertices are real. The rest are hubs, which stand for many arcs at once and add
 * nothing to the length of a cycle. Hubs alone must form no cycle. */
#pragma once

#include "verifier/verifier.h"

typedef struct {
  guint32 n_real;
  guint32 n_vertices;
  guint8 *removed; /* By real vertex: set it to take the vertex out. */
  GArray *pairs;   /* Until it is sealed. */
  guint32 *first;  /* By vertex, and one more: where its arcs start in `heads`. */
  guint32 *heads;
} HsArcs;

HsArcs *hs_arcs_new(guint32 n_real);
void hs_arcs_free(HsArcs *arcs);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsArcs, hs_arcs_free)

/* Returns the first of n new hubs. */
guint32 hs_arcs_add_hubs(HsArcs *arcs, guint32 n);
void hs_arcs_add(HsArcs *arcs, guint32 tail, guint32 head);

/* Ends the additions. The functions below need a sealed graph. */
void hs_arcs_seal(HsArcs *arcs);

typedef struct {
  guint32 *of;      /* By vertex. No arc leads to a component with a greater number. */
  guint32 *members; /* The vertices, in order of component. */
  guint32 *first;   /* By component, and one more: where it starts in `members`. */
  guint32 count;
} HsStrongComponents;

HsStrongComponents *hs_arcs_components(const HsArcs *arcs);
void hs_strong_components_free(HsStrongComponents *components);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsStrongComponents, hs_strong_components_free)

static inline gboolean hs_on_cycle(const HsStrongComponents *components, guint32 vertex) {
  guint32 number = components->of[vertex];
  return components->first[number + 1] - components->first[number] > 1;
}

typedef void (*HsCycleFunc)(const guint32 *vertices, guint32 length, gpointer data);

/* Gives the real vertices of a shortest cycle in each component that has one, and returns how many
 * it gave. In a very large component it is the shortest through some of the vertices. */
guint hs_arcs_each_cycle(const HsArcs *arcs, const HsStrongComponents *components, HsCycleFunc func,
                         gpointer data);
