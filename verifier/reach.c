#include "verifier/reach.h"

#include <string.h>

/* The successors of a bunch are the bunch above it, then the targets of its links. Returns
 * HS_NO_ID for one that is absent. */
static HsBunchId successor(const HsRules *rules, HsBunchId bunch, guint32 index) {
  const HsGraphShape *shape = &rules->shape;
  if (index == 0)
    return shape->top[bunch] == bunch ? HS_NO_ID : bunch - 1;
  HsLinkId link = shape->out[shape->out_first[bunch] + index - 1];
  return rules->blame[link] & HS_BLAME_CIRCUIT ? HS_NO_ID : hs_shape_target(shape, link);
}

static guint32 count_successors(const HsGraphShape *shape, HsBunchId bunch) {
  return 1 + shape->out_first[bunch + 1] - shape->out_first[bunch];
}

typedef struct {
  HsBunchId bunch;
  guint32 next;
} Visit;

static void order_depth_first(HsReach *reach, const HsRules *rules, const HsSortItem *roots) {
  guint32 n = rules->shape.n_bunches;
  g_autofree Visit *path = g_new(Visit, n + 1);
  memset(reach->position, 0xff, n * sizeof *reach->position);
  guint32 n_ordered = 0;
  for (guint32 r = 0; r < n; r++) {
    guint32 depth = 0;
    if (reach->position[roots[r].id] == HS_NO_ID)
      path[depth++] = (Visit){roots[r].id, 0};
    while (depth > 0) {
      Visit *visit = &path[depth - 1];
      if (visit->next == count_successors(&rules->shape, visit->bunch)) {
        reach->position[visit->bunch] = n_ordered;
        reach->order[n_ordered++] = visit->bunch;
        depth--;
        continue;
      }
      HsBunchId next = successor(rules, visit->bunch, visit->next++);
      if (next != HS_NO_ID && reach->position[next] == HS_NO_ID)
        path[depth++] = (Visit){next, 0};
    }
  }
}

/* Starting from the longest paths keeps them unbroken, whatever the order of the lines. */
static void order_bunches(HsReach *reach, const HsRules *rules) {
  guint32 n = rules->shape.n_bunches;
  g_autofree HsSortItem *roots = g_new0(HsSortItem, n + 1);
  for (HsBunchId b = 0; b < n; b++)
    roots[b] = (HsSortItem){{n}, b};
  order_depth_first(reach, rules, roots);
  for (guint32 i = 0; i < n; i++) {
    HsBunchId bunch = reach->order[i];
    for (guint32 s = 0; s < count_successors(&rules->shape, bunch); s++) {
      HsBunchId next = successor(rules, bunch, s);
      if (next != HS_NO_ID)
        roots[bunch].keys[0] = MIN(roots[bunch].keys[0], roots[next].keys[0] - 1);
    }
  }
  hs_sort_items(roots, n);
  order_depth_first(reach, rules, roots);
}

enum { ENTERED = 1 << 0, ENTERED_TWICE = 1 << 1, HELD = 1 << 2, PASSED = 1 << 3 };

/* Paths that meet at a momentary service go on together, and may meet again beyond it. */
static void spread_past_momentary(const HsGraphShape *shape, guint8 *entry) {
  g_autofree HsBunchId *queue = hs_ids_new(shape->n_bunches);
  guint32 n_queued = 0;
  for (HsBunchId b = 0; b < shape->n_bunches; b++)
    if (entry[b] & ENTERED_TWICE)
      queue[n_queued++] = b;
  while (n_queued > 0) {
    HsBunchId top = queue[--n_queued];
    if (!(entry[top] & PASSED))
      continue;
    for (guint32 i = shape->out_first[top]; i < shape->graph->n_links; i++) {
      if (shape->top[hs_shape_source(shape, shape->out[i])] != top)
        break;
      HsBunchId next = shape->top[hs_shape_target(shape, shape->out[i])];
      if (!(entry[next] & ENTERED_TWICE))
        queue[n_queued++] = next;
      entry[next] |= ENTERED_TWICE;
    }
  }
}

static guint8 *find_contested(const HsGraphShape *shape) {
  guint8 *entry = g_new0(guint8, shape->n_bunches + 1);
  for (HsLinkId l = 0; l < shape->graph->n_links; l++) {
    guint8 *flags = &entry[shape->top[hs_shape_target(shape, l)]];
    *flags |= *flags & ENTERED ? ENTERED_TWICE : ENTERED;
    *flags |= hs_shape_holds(shape, l) ? HELD : PASSED;
  }
  spread_past_momentary(shape, entry);
  for (HsBunchId b = 0; b < shape->n_bunches; b++)
    entry[b] = (entry[b] & ENTERED_TWICE) && (entry[b] & HELD);
  return entry;
}

HsReach *hs_reach_new(const HsRules *rules) {
  HsReach *reach = g_new0(HsReach, 1);
  reach->order = hs_ids_new(rules->shape.n_bunches);
  reach->position = hs_ids_new(rules->shape.n_bunches);
  reach->contested = find_contested(&rules->shape);
  order_bunches(reach, rules);
  return reach;
}

void hs_reach_free(HsReach *reach) {
  g_free(reach->order);
  g_free(reach->position);
  g_free(reach->contested);
  g_free(reach);
}

static guint32 close_narrowest_gap(HsInterval *intervals, guint32 count) {
  guint32 best = 1;
  for (guint32 i = 2; i < count; i++)
    if (intervals[i].first - intervals[i - 1].last <
        intervals[best].first - intervals[best - 1].last)
      best = i;
  intervals[best - 1].last = intervals[best].last;
  memmove(&intervals[best], &intervals[best + 1], (count - best - 1) * sizeof *intervals);
  return count - 1;
}

void hs_summary_merge(HsSummary *summary, const HsSummary *other) {
  if (other->count == 0)
    return;
  HsInterval all[2 * HS_SUMMARY_SIZE];
  guint32 count = 0;
  for (guint32 i = 0, j = 0; i < summary->count || j < other->count;) {
    gboolean mine = j == other->count ||
                    (i < summary->count && summary->intervals[i].first < other->intervals[j].first);
    HsInterval next = mine ? summary->intervals[i++] : other->intervals[j++];
    if (count > 0 && next.first <= all[count - 1].last + 1)
      all[count - 1].last = MAX(all[count - 1].last, next.last);
    else
      all[count++] = next;
  }
  while (count > HS_SUMMARY_SIZE)
    count = close_narrowest_gap(all, count);
  summary->count = count;
  memcpy(summary->intervals, all, count * sizeof *all);
}

void hs_summary_add(HsSummary *summary, guint32 position) {
  hs_summary_merge(summary, &(HsSummary){1, {{position, position}}});
}

gboolean hs_summaries_meet(const HsSummary *a, const HsSummary *b) {
  for (guint32 i = 0, j = 0; i < a->count && j < b->count;) {
    if (a->intervals[i].last < b->intervals[j].first)
      i++;
    else if (b->intervals[j].last < a->intervals[i].first)
      j++;
    else
      return TRUE;
  }
  return FALSE;
}

HsLinkId hs_rules_add_path(HsRules *rules, const GArray *arrivals, guint32 last) {
  guint32 length = g_array_index(arrivals, HsArrival, last).length;
  g_autofree HsLinkId *links = hs_ids_new(length);
  for (guint32 i = length; i-- > 0; last = g_array_index(arrivals, HsArrival, last).previous)
    links[i] = g_array_index(arrivals, HsArrival, last).link;
  for (guint32 i = 0; i < length; i++)
    hs_rules_add_step(rules, HS_STEP_DEPENDS, links[i]);
  return links[0];
}
