/* Rule 1, and which links are feedback. In the graphs here the real vertices are the links, and
 * there is a hub for each bunch. */
#include "verifier/checks.h"
#include "verifier/rules.h"

/* With `downward`, a bunch also leads to the one below it, so that a component acts as one. */
static HsGraph *build_arcs(const HsGraphShape *shape, gboolean downward) {
  HsGraph *arcs = hs_graph_new(shape->graph->n_links);
  guint32 hubs = hs_graph_add_hubs(arcs, shape->n_bunches);
  for (HsLinkId l = 0; l < shape->graph->n_links; l++) {
    hs_graph_add(arcs, hubs + hs_shape_source(shape, l), l);
    hs_graph_add(arcs, l, hubs + hs_shape_target(shape, l));
  }
  for (HsBunchId b = 0; b < shape->n_bunches; b++) {
    if (shape->top[b] == b)
      continue;
    hs_graph_add(arcs, hubs + b, hubs + b - 1);
    if (downward)
      hs_graph_add(arcs, hubs + b - 1, hubs + b);
  }
  hs_graph_seal(arcs);
  return arcs;
}

typedef struct {
  HsRules *rules;
  const guint32 *rank; /* By bunch: a bunch reaches none of greater rank. */
  const guint32 *loop; /* By bunch: feedback can only run between bunches of one loop. */
  HsBunchId *seen_by;  /* By bunch: the last alternation from which it was reached. */
  HsBunchId *sought_by;
  HsBunchId *queue;
} FeedbackSearch;

/* Marks what the alternation reaches, as far as is needed to judge the links that enter it. */
static void reach_from(FeedbackSearch *s, HsBunchId top, const HsSortItem *entries, guint32 n) {
  const HsGraphShape *shape = &s->rules->shape;
  guint32 least_rank = G_MAXUINT32;
  guint32 n_sought = 0;
  for (guint32 i = 0; i < n; i++) {
    HsBunchId source = hs_shape_source(shape, entries[i].id);
    least_rank = MIN(least_rank, s->rank[source]);
    n_sought += s->sought_by[source] != top;
    s->sought_by[source] = top;
  }
  guint32 n_queued = 0;
  for (HsBunchId b = top; b < shape->n_bunches && shape->top[b] == top; b++) {
    s->seen_by[b] = top;
    s->queue[n_queued++] = b;
  }
  for (guint32 next = 0; next < n_queued && n_sought > 0; next++) {
    HsBunchId bunch = s->queue[next];
    n_sought -= s->sought_by[bunch] == top;
    for (guint32 i = shape->out_first[bunch]; i < shape->out_first[bunch + 1]; i++) {
      HsBunchId target = hs_shape_target(shape, shape->out[i]);
      if (s->seen_by[target] == top || s->loop[target] != s->loop[top] ||
          s->rank[target] < least_rank)
        continue;
      s->seen_by[target] = top;
      s->queue[n_queued++] = target;
    }
  }
  hs_rules_spend(s->rules, n_queued);
}

/* The links that enter an alternation from within its loop, in order of alternation. */
static GArray *list_entries(const HsGraphShape *shape, const guint32 *loop) {
  GArray *entries = g_array_new(FALSE, FALSE, sizeof(HsSortItem));
  for (HsLinkId l = 0; l < shape->graph->n_links; l++) {
    HsBunchId target = hs_shape_target(shape, l);
    HsSortItem entry = {{shape->top[target]}, l};
    if (hs_shape_alternates(shape, target) && loop[target] == loop[hs_shape_source(shape, l)])
      g_array_append_val(entries, entry);
  }
  hs_sort_items((HsSortItem *)entries->data, entries->len);
  return entries;
}

static gboolean enters_an_alternation(const HsGraphShape *shape) {
  for (HsLinkId l = 0; l < shape->graph->n_links; l++)
    if (hs_shape_alternates(shape, hs_shape_target(shape, l)))
      return TRUE;
  return FALSE;
}

static void find_feedback(HsRules *rules, const guint32 *rank) {
  const HsGraphShape *shape = &rules->shape;
  if (!enters_an_alternation(shape))
    return;
  g_autoptr(HsGraph) arcs = build_arcs(shape, TRUE);
  g_autoptr(HsStrongComponents) loops = hs_graph_components(arcs);
  g_autofree HsBunchId *seen_by = hs_ids_new(shape->n_bunches);
  g_autofree HsBunchId *sought_by = hs_ids_new(shape->n_bunches);
  g_autofree HsBunchId *queue = hs_ids_new(shape->n_bunches);
  FeedbackSearch s = {rules, rank, loops->of + arcs->n_real, seen_by, sought_by, queue};

  g_autoptr(GArray) list = list_entries(shape, s.loop);
  const HsSortItem *entries = (const HsSortItem *)list->data;
  for (guint32 first = 0, end = 0; first < list->len && !rules->stopped; first = end) {
    HsBunchId top = entries[first].keys[0];
    while (end < list->len && entries[end].keys[0] == top)
      end++;
    reach_from(&s, top, entries + first, end - first);
    for (guint32 i = first; i < end; i++)
      rules->feedback[entries[i].id] = seen_by[hs_shape_source(shape, entries[i].id)] == top;
  }
}

typedef struct {
  HsRules *rules;
  HsGraph *arcs;
} Circuits;

static void report_circuit(const guint32 *links, guint32 length, gpointer data) {
  Circuits *c = data;
  guint32 earliest = 0;
  for (guint32 i = 1; i < length; i++)
    if (links[i] < links[earliest])
      earliest = i;
  for (guint32 i = 0; i < length; i++) {
    hs_rules_add_step(c->rules, HS_STEP_DEPENDS, links[(earliest + i) % length]);
    c->arcs->removed[links[i]] = TRUE;
  }
  hs_rules_close_cycle(c->rules);
  hs_rules_report(c->rules, HS_BREACH_CIRCUIT, hs_rules_steps_use_feedback(c->rules) ? 4 : 1);
}

void hs_find_circuits(HsRules *rules) {
  g_autoptr(HsGraph) arcs = build_arcs(&rules->shape, FALSE);
  g_autoptr(HsStrongComponents) components = hs_graph_components(arcs);
  find_feedback(rules, components->of + arcs->n_real);
  if (components->count == arcs->n_vertices)
    return;
  for (HsLinkId l = 0; l < arcs->n_real; l++)
    if (hs_on_cycle(components, l))
      rules->blame[l] |= HS_BLAME_CIRCUIT;
  if (hs_check_is_on(HS_CHECK_CIRCUIT))
    hs_rules_drain_cycles(rules, arcs, report_circuit, &(Circuits){rules, arcs});
}
