/* Rule 3 as the manual has it: where the dependencies of a higher and a lower service lead to one
 * other component, the lower one's must stay lower. */
#include "verifier/reach.h"

/* What the links of a bunch lead to, among contested components. */
typedef struct {
  HsSummary held;    /* The bunches of services that can be held. */
  HsSummary awaited; /* Each bunch level with a service reached, or above it. */
} Below;

/* In this order, so that a lower service's arrival sorts first where two are level. */
typedef enum { SIDE_LOW, SIDE_HIGH } Side;

typedef struct {
  HsRules *rules;
  const HsReach *reach;
  Below *below;      /* By bunch. */
  HsSummary *upward; /* By bunch: itself and those above it. */
  guint32 search;
  guint32 *seen_in; /* By bunch: the last search to pass it. */
  GArray *arrivals; /* The source of each is a bunch of the alternation. */
  GArray *ends;     /* HsSortItem: arrivals in contested components, by bunch and side. */
  HsSummary held;   /* What the search found that the lower side can hold. */
} Crossings;

static gboolean is_live(const Crossings *c, HsLinkId link) {
  return !(c->rules->blame[link] & (HS_BLAME_CIRCUIT | HS_BLAME_CROSSING));
}

/* Summarises the links of a bunch, but for those that enter the component `avoid`. */
static Below summarise(const Crossings *c, HsBunchId bunch, HsBunchId avoid) {
  const HsGraphShape *shape = &c->rules->shape;
  Below below = {0};
  for (guint32 i = shape->out_first[bunch]; i < shape->out_first[bunch + 1]; i++) {
    HsLinkId link = shape->out[i];
    HsBunchId target = hs_shape_target(shape, link);
    if (!is_live(c, link) || shape->top[target] == avoid)
      continue;
    hs_summary_merge(&below.held, &c->below[target].held);
    hs_summary_merge(&below.awaited, &c->below[target].awaited);
    if (!c->reach->contested[shape->top[target]])
      continue;
    hs_summary_merge(&below.awaited, &c->upward[target]);
    if (hs_shape_holds(shape, link))
      hs_summary_add(&below.held, c->reach->position[target]);
  }
  return below;
}

static gboolean might_cross(const Crossings *c, HsBunchId top, HsBunchId lowest) {
  HsSummary awaited = {0};
  for (HsBunchId b = top; b <= lowest; b++) {
    Below below = summarise(c, b, top);
    if (hs_summaries_meet(&awaited, &below.held))
      return TRUE;
    hs_summary_merge(&awaited, &below.awaited);
  }
  return FALSE;
}

static const HsArrival *arrival_at(const Crossings *c, guint32 index) {
  return &g_array_index(c->arrivals, HsArrival, index);
}

static void follow_links(Crossings *c, HsBunchId bunch, HsArrival next) {
  const HsGraphShape *shape = &c->rules->shape;
  for (guint32 i = shape->out_first[bunch]; i < shape->out_first[bunch + 1]; i++) {
    next.link = shape->out[i];
    if (is_live(c, next.link) &&
        shape->top[hs_shape_target(shape, next.link)] != shape->top[next.source])
      g_array_append_val(c->arrivals, next);
  }
}

static void note_end(Crossings *c, guint32 index, Side side) {
  const HsGraphShape *shape = &c->rules->shape;
  HsLinkId link = arrival_at(c, index)->link;
  HsBunchId bunch = hs_shape_target(shape, link);
  if (!c->reach->contested[shape->top[bunch]] || (side == SIDE_LOW && !hs_shape_holds(shape, link)))
    return;
  HsSortItem end = {{bunch, side}, index};
  g_array_append_val(c->ends, end);
  if (side == SIDE_LOW)
    hs_summary_add(&c->held, c->reach->position[bunch]);
}

static void search_from(Crossings *c, HsBunchId source, Side side) {
  guint32 next = c->arrivals->len;
  follow_links(c, source, (HsArrival){.previous = HS_NO_ID, .source = source, .length = 1});
  for (; next < c->arrivals->len; next++) {
    note_end(c, next, side);
    HsArrival arrival = *arrival_at(c, next);
    HsBunchId bunch = hs_shape_target(&c->rules->shape, arrival.link);
    gboolean promising = side == SIDE_LOW ? c->below[bunch].held.count > 0
                                          : hs_summaries_meet(&c->below[bunch].awaited, &c->held);
    if (!promising || c->seen_in[bunch] == c->search)
      continue;
    c->seen_in[bunch] = c->search;
    follow_links(c, bunch,
                 (HsArrival){.previous = next, .source = source, .length = arrival.length + 1});
  }
}

static gboolean is_lower_or_nearer(const HsArrival *a, const HsArrival *b) {
  return a->source > b->source || (a->source == b->source && a->length < b->length);
}

/* Goes down each component, pairing each arrival on the higher side with the lowest service that
 * has arrived on the other side so far. Keeps the shortest pair that is out of order. */
static gboolean find_pair(Crossings *c, guint32 *best_high, guint32 *best_low) {
  const HsBunchId *tops = c->rules->shape.top;
  HsSortItem *ends = (HsSortItem *)c->ends->data;
  hs_sort_items(ends, c->ends->len);
  guint32 best_length = G_MAXUINT32;
  guint32 low = HS_NO_ID;
  for (guint32 i = 0; i < c->ends->len; i++) {
    if (i > 0 && tops[ends[i].keys[0]] != tops[ends[i - 1].keys[0]])
      low = HS_NO_ID;
    const HsArrival *arrival = arrival_at(c, ends[i].id);
    if (ends[i].keys[1] == SIDE_LOW) {
      if (low == HS_NO_ID || is_lower_or_nearer(arrival, arrival_at(c, low)))
        low = ends[i].id;
    } else if (low != HS_NO_ID && arrival->source < arrival_at(c, low)->source &&
               arrival->length + arrival_at(c, low)->length < best_length) {
      best_length = arrival->length + arrival_at(c, low)->length;
      *best_high = ends[i].id;
      *best_low = low;
    }
  }
  return best_length != G_MAXUINT32;
}

/* Each side passes a bunch once: it is enough to know the lowest service that can hold it, and
 * the highest that can wait for it. */
static gboolean search_alternation(Crossings *c, HsBunchId top, HsBunchId lowest) {
  g_array_set_size(c->arrivals, 0);
  g_array_set_size(c->ends, 0);
  c->held = (HsSummary){0};
  c->search++;
  for (HsBunchId b = lowest; b > top; b--)
    search_from(c, b, SIDE_LOW);
  c->search++;
  for (HsBunchId b = top; b < lowest; b++)
    search_from(c, b, SIDE_HIGH);

  guint32 high = 0;
  guint32 low = 0;
  if (!find_pair(c, &high, &low))
    return FALSE;
  hs_rules_add_path(c->rules, c->arrivals, high);
  hs_rules_start_second_path(c->rules);
  c->rules->blame[hs_rules_add_path(c->rules, c->arrivals, low)] |= HS_BLAME_CROSSING;
  hs_rules_report(c->rules, HS_BREACH_CROSSING, 3);
  return TRUE;
}

static gboolean check_bunch(Crossings *c, HsBunchId bunch) {
  const HsGraphShape *shape = &c->rules->shape;
  HsBunchId top = shape->top[bunch];
  if (bunch != top)
    c->upward[bunch] = c->upward[bunch - 1];
  hs_summary_add(&c->upward[bunch], c->reach->position[bunch]);

  gboolean found = bunch != top && hs_shape_is_lowest(shape, bunch);
  while (found && might_cross(c, top, bunch)) {
    found = search_alternation(c, top, bunch);
    if (!hs_rules_spend(c->rules, c->arrivals->len + bunch - top))
      return FALSE;
  }
  c->below[bunch] = summarise(c, bunch, HS_NO_ID);
  return TRUE;
}

void hs_find_crossings(HsRules *rules, const HsReach *reach) {
  guint32 n = rules->shape.n_bunches;
  gboolean alternates = FALSE;
  for (HsBunchId b = 0; b < n; b++)
    alternates |= rules->shape.top[b] != b;
  if (!alternates)
    return;
  g_autofree Below *below = g_new0(Below, n);
  g_autofree HsSummary *upward = g_new0(HsSummary, n);
  g_autofree guint32 *seen_in = g_new0(guint32, n);
  g_autoptr(GArray) arrivals = g_array_new(FALSE, FALSE, sizeof(HsArrival));
  g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(HsSortItem));
  Crossings c = {rules, reach, below, upward, 0, seen_in, arrivals, ends, {0}};
  for (guint32 i = 0; i < n && check_bunch(&c, reach->order[i]); i++)
    continue;
}
