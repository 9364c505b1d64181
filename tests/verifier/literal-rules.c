#include "tests/verifier/designs.h"

#define BIT(n) (G_GUINT64_CONSTANT(1) << (n))
#define HAS(set, n) (((set) >> (n)) & 1)

typedef guint64 Set;

static Set component_of(const HsDigraph *g, HsNodeId s) {
  Set set = 0;
  for (HsNodeId n = 0; n < g->n_nodes; n++)
    if (g->nodes[n].component == g->nodes[s].component)
      set |= BIT(n);
  return set;
}

static Set mates(const HsDigraph *g, HsNodeId s) {
  Set set = 0;
  for (HsNodeId n = 0; n < g->n_nodes; n++)
    if (g->nodes[n].component == g->nodes[s].component && g->nodes[n].level == g->nodes[s].level)
      set |= BIT(n);
  return set;
}

static Set above(const HsDigraph *g, HsNodeId s) {
  Set set = 0;
  for (HsNodeId n = 0; n < g->n_nodes; n++)
    if (g->nodes[n].component == g->nodes[s].component && g->nodes[n].level < g->nodes[s].level)
      set |= BIT(n);
  return set;
}

static Set targets(const HsDigraph *g, HsNodeId s) {
  Set bunch = mates(g, s);
  Set set = 0;
  for (HsLinkId l = 0; l < g->n_links; l++)
    if (HAS(bunch, g->links[l].from))
      set |= BIT(g->links[l].to);
  return set;
}

static Set reach(const HsDigraph *g, Set set, Set avoid, gboolean upward) {
  set &= ~avoid;
  for (Set done = 0; done != set;) {
    HsNodeId n = g_bit_nth_lsf(set & ~done, -1);
    done |= BIT(n);
    set |= (targets(g, n) | (upward ? above(g, n) : 0)) & ~avoid;
  }
  return set;
}

static gboolean momentary(const HsDigraph *g, HsNodeId s) {
  return (g->nodes[s].flags & HS_NODE_MOMENTARY) != 0;
}

static gboolean overlap(const HsDigraph *g, HsLinkId a, HsLinkId b) {
  return a != b && g->links[a].from == g->links[b].from && g->links[a].group == g->links[b].group;
}

static gboolean meet(const HsDigraph *g, HsNodeId t, HsNodeId u) {
  Set first = reach(g, BIT(t), 0, FALSE);
  Set second = reach(g, BIT(u), 0, FALSE);
  for (HsNodeId p = 0; p < g->n_nodes; p++)
    if (HAS(first, p) && !momentary(g, p) && (second & component_of(g, p)))
      return TRUE;
  return FALSE;
}

static gboolean cross(const HsDigraph *g, HsNodeId high, HsNodeId low) {
  Set ps = reach(g, targets(g, high), component_of(g, high), FALSE);
  Set qs = reach(g, targets(g, low), component_of(g, high), FALSE);
  for (HsNodeId p = 0; p < g->n_nodes; p++)
    for (HsNodeId q = 0; q < g->n_nodes; q++)
      if (HAS(ps, p) && HAS(qs, q) && !momentary(g, q) && HAS(mates(g, p) | above(g, p), q))
        return TRUE;
  return FALSE;
}

/* A wait is twice its link, plus one if it is upward. */
static gboolean leads_to(const HsDigraph *g, guint wait, guint next) {
  const HsDigraphLink *a = &g->links[wait / 2];
  const HsDigraphLink *b = &g->links[next / 2];
  gboolean next_is_up = next % 2;
  HsNodeId waiter = next_is_up ? b->to : b->from;
  if (next_is_up && momentary(g, b->to))
    return FALSE;
  if (wait % 2 == 0) {
    gboolean left_out = b->from == a->from ? b->to == a->to : HAS(mates(g, a->from), b->from);
    return HAS(mates(g, a->to) | above(g, a->to), waiter) &&
           (!next_is_up || !left_out || (g->nodes[a->from].flags & HS_NODE_DISTRIBUTED));
  }
  if (next_is_up ? a->interleaved && b->to == a->from : overlap(g, wait / 2, next / 2))
    return TRUE;
  Set higher = above(g, HAS(component_of(g, a->from), a->to) ? a->to : a->from);
  return HAS(higher, waiter) && !(next_is_up && HAS(mates(g, a->from), b->from));
}

/* Strikes out waits that lead to no other, until none is left or a cycle is. */
static gboolean has_cycle_of_waiting(const HsDigraph *g) {
  gboolean gone[128] = {0};
  guint n = 2 * g->n_links;
  guint n_left = n;
  for (guint before = n + 1; n_left < before;) {
    before = n_left;
    for (guint wait = 0; wait < n; wait++) {
      guint next = 0;
      while (!gone[wait] && next < n && (gone[next] || !leads_to(g, wait, next)))
        next++;
      if (next == n) {
        gone[wait] = TRUE;
        n_left--;
      }
    }
  }
  return n_left > 0;
}

LiteralVerdict literal_rules(const HsDigraph *g) {
  LiteralVerdict verdict = {.waiting = has_cycle_of_waiting(g)};
  for (HsNodeId s = 0; s < g->n_nodes; s++) {
    verdict.circuit |= HAS(reach(g, targets(g, s) | above(g, s), 0, TRUE), s);
    for (HsNodeId high = 0; high < g->n_nodes; high++)
      verdict.crossing |= HAS(above(g, s), high) && cross(g, high, s);
  }
  for (HsLinkId l = 0; l < g->n_links; l++) {
    const HsDigraphLink *link = &g->links[l];
    Set entered = component_of(g, link->to);
    gboolean alternation = entered != mates(g, link->to);
    if (alternation && (reach(g, entered, 0, FALSE) & mates(g, link->from)))
      verdict.feedback |= BIT(l);
    verdict.bad_feedback |= alternation && link->interleaved && HAS(entered, link->from);
    for (HsLinkId other = 0; other < g->n_links; other++)
      verdict.meeting |= overlap(g, l, other) && meet(g, link->to, g->links[other].to);
  }
  return verdict;
}
