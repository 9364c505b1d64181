/* Rule 2 as the manual has it: overlapping links must not lead to one component. */
#include "verifier/reach.h"

/* The first arrivals from two different sources. A third could add nothing: whatever it would
 * meet further on differs from one of these two. */
typedef struct {
  guint32 search;
  guint32 arrivals[2];
} Visitors;

typedef struct {
  HsRules *rules;
  const HsReach *reach;
  HsSummary *below; /* By bunch: the contested components that its links reach. */
  guint32 search;
  GArray *arrivals;
  Visitors *passers; /* By bunch. */
  Visitors *callers; /* By top bunch. */
  Visitors *holders; /* By top bunch: those that can hold their service. */
} Meetings;

static gboolean is_live(const Meetings *m, HsLinkId link) {
  return !(m->rules->blame[link] & (HS_BLAME_CIRCUIT | HS_BLAME_MEETING));
}

static HsSummary summarise(const Meetings *m, HsLinkId link) {
  const HsGraphShape *shape = &m->rules->shape;
  HsBunchId target = hs_shape_target(shape, link);
  HsSummary summary = m->below[target];
  if (m->reach->contested[shape->top[target]])
    hs_summary_add(&summary, m->reach->position[shape->top[target]]);
  return summary;
}

static const HsArrival *arrival_at(const Meetings *m, guint32 index) {
  return &g_array_index(m->arrivals, HsArrival, index);
}

/* An earlier visitor from another source, or HS_NO_ID. */
static guint32 find_rival(const Meetings *m, const Visitors *visitors, guint32 arrival) {
  for (guint i = 0; i < 2 && visitors->search == m->search; i++) {
    guint32 other = visitors->arrivals[i];
    if (other != HS_NO_ID && arrival_at(m, other)->source != arrival_at(m, arrival)->source)
      return other;
  }
  return HS_NO_ID;
}

/* FALSE if the arrival adds nothing. */
static gboolean admit(const Meetings *m, Visitors *visitors, guint32 arrival) {
  if (visitors->search != m->search) {
    *visitors = (Visitors){m->search, {arrival, HS_NO_ID}};
    return TRUE;
  }
  if (visitors->arrivals[1] != HS_NO_ID || find_rival(m, visitors, arrival) == HS_NO_ID)
    return FALSE;
  visitors->arrivals[1] = arrival;
  return TRUE;
}

static void go_on_from(Meetings *m, guint32 index) {
  const HsGraphShape *shape = &m->rules->shape;
  HsArrival from = *arrival_at(m, index);
  HsBunchId bunch = hs_shape_target(shape, from.link);
  if (m->below[bunch].count == 0 || !admit(m, &m->passers[bunch], index))
    return;
  for (guint32 i = shape->out_first[bunch]; i < shape->out_first[bunch + 1]; i++) {
    HsArrival next = {shape->out[i], index, from.source, from.length + 1};
    if (is_live(m, next.link))
      g_array_append_val(m->arrivals, next);
  }
}

static void report_meeting(Meetings *m, guint32 one, guint32 other) {
  HsRules *rules = m->rules;
  gboolean in_order = arrival_at(m, one)->source < arrival_at(m, other)->source;
  HsLinkId first = hs_rules_add_path(rules, m->arrivals, in_order ? one : other);
  hs_rules_start_second_path(rules);
  HsLinkId second = hs_rules_add_path(rules, m->arrivals, in_order ? other : one);
  rules->blame[second] |= HS_BLAME_MEETING;
  hs_rules_report(rules, HS_BREACH_MEETING,
                  rules->feedback[first] || rules->feedback[second] ? 4 : 2);
}

/* Searches breadth first from all the links of a group at once, and reports the first meeting. */
static gboolean search_group(Meetings *m, guint32 first, guint32 end) {
  const HsGraphShape *shape = &m->rules->shape;
  m->search++;
  g_array_set_size(m->arrivals, 0);
  for (guint32 i = first; i < end; i++) {
    HsArrival start = {shape->out[i], HS_NO_ID, i, 1};
    if (is_live(m, start.link))
      g_array_append_val(m->arrivals, start);
  }
  for (guint32 a = 0; a < m->arrivals->len; a++) {
    HsLinkId link = arrival_at(m, a)->link;
    HsBunchId top = shape->top[hs_shape_target(shape, link)];
    gboolean holds = hs_shape_holds(shape, link);
    guint32 rival = find_rival(m, holds ? &m->callers[top] : &m->holders[top], a);
    if (rival != HS_NO_ID) {
      report_meeting(m, rival, a);
      return TRUE;
    }
    admit(m, &m->callers[top], a);
    if (holds)
      admit(m, &m->holders[top], a);
    go_on_from(m, a);
  }
  return FALSE;
}

/* Summarises a group's links, and says whether two of them might meet. */
static gboolean summarise_group(const Meetings *m, guint32 first, guint32 end, HsSummary *all) {
  gboolean might_meet = FALSE;
  *all = (HsSummary){0};
  for (guint32 i = first; i < end; i++) {
    if (!is_live(m, m->rules->shape.out[i]))
      continue;
    HsSummary one = summarise(m, m->rules->shape.out[i]);
    might_meet |= hs_summaries_meet(all, &one);
    hs_summary_merge(all, &one);
  }
  return might_meet;
}

static gboolean check_bunch(Meetings *m, HsBunchId bunch) {
  const HsGraphShape *shape = &m->rules->shape;
  for (guint32 first = shape->out_first[bunch], end; first < shape->out_first[bunch + 1];
       first = end) {
    end = hs_shape_group_end(shape, first);
    HsSummary summary;
    gboolean found = TRUE;
    while (found && summarise_group(m, first, end, &summary)) {
      found = search_group(m, first, end);
      if (!hs_rules_spend(m->rules, m->arrivals->len))
        return FALSE;
    }
    hs_summary_merge(&m->below[bunch], &summary);
  }
  return TRUE;
}

void hs_find_meetings(HsRules *rules, const HsReach *reach) {
  guint32 n = rules->shape.n_bunches;
  g_autofree HsSummary *below = g_new0(HsSummary, n);
  g_autofree Visitors *passers = g_new0(Visitors, n);
  g_autofree Visitors *callers = g_new0(Visitors, n);
  g_autofree Visitors *holders = g_new0(Visitors, n);
  g_autoptr(GArray) arrivals = g_array_new(FALSE, FALSE, sizeof(HsArrival));
  Meetings m = {rules, reach, below, 0, arrivals, passers, callers, holders};
  for (guint32 i = 0; i < n && check_bunch(&m, reach->order[i]); i++)
    continue;
}
