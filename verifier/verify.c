/* Runs the passes of rules.h in order, and collects their breaches. */
#include "verifier/checks.h"
#include "verifier/reach.h"

#include <stdlib.h>

/* Once a design is refused, each pass may spend this much more on listing other breaches. */
#define BASE_ALLOWANCE 4000000
#define ALLOWANCE_PER_LINK 24
#define POLL_INTERVAL 16384

gboolean hs_rules_spend(HsRules *rules, guint64 work) {
  rules->unpolled += work;
  if (rules->unpolled >= POLL_INTERVAL) {
    rules->unpolled = 0;
    rules->stopped |= rules->stop && rules->stop(rules->stop_data);
  }
  if (rules->breaches->len > 0) {
    rules->allowance -= (gint64)work;
    rules->extra_work += work;
  }
  rules->partial |= rules->allowance < 0;
  return rules->allowance >= 0 && !rules->stopped;
}

static gboolean start_pass(HsRules *rules) {
  rules->allowance = BASE_ALLOWANCE + (gint64)ALLOWANCE_PER_LINK * rules->shape.graph->n_links;
  rules->unpolled = POLL_INTERVAL;
  return hs_rules_spend(rules, 0);
}

void hs_rules_add_step(HsRules *rules, HsStepKind kind, HsLinkId link) {
  hs_steps_add(rules->steps, rules->path_start, rules->shape.graph, kind, link);
}

void hs_rules_start_second_path(HsRules *rules) {
  rules->path_start = rules->steps->len;
}

void hs_rules_close_cycle(HsRules *rules) {
  hs_steps_close(rules->steps, rules->shape.graph);
}

gboolean hs_rules_steps_use_feedback(const HsRules *rules) {
  for (guint i = 0; i < rules->steps->len; i++) {
    HsLinkId link = g_array_index(rules->steps, HsStep, i).link;
    if (link != HS_NO_ID && rules->feedback[link])
      return TRUE;
  }
  return FALSE;
}

static int compare_origins(const void *first, const void *second) {
  guintptr a = *(const guintptr *)first;
  guintptr b = *(const guintptr *)second;
  return (a > b) - (a < b);
}

/* FALSE if a breach of this kind with the same origins has been told. */
static gboolean is_news(HsRules *rules, HsBreachKind kind) {
  g_autofree guintptr *origins = g_new(guintptr, rules->steps->len + 1);
  guint n = 0;
  for (guint i = 0; i < rules->steps->len; i++) {
    HsLinkId link = g_array_index(rules->steps, HsStep, i).link;
    if (link == HS_NO_ID)
      continue;
    origins[n] = (guintptr)hs_shape_link(&rules->shape, link)->origin;
    if (!origins[n++])
      return TRUE;
  }
  qsort(origins, n, sizeof *origins, compare_origins);
  guint distinct = 0;
  for (guint i = 0; i < n; i++)
    if (i == 0 || origins[i] != origins[distinct - 1])
      origins[distinct++] = origins[i];
  origins[distinct++] = kind;
  return g_hash_table_add(rules->told, g_bytes_new(origins, distinct * sizeof *origins));
}

void hs_rules_report(HsRules *rules, HsBreachKind kind, guint rule) {
  GArray *steps = rules->steps;
  if (is_news(rules, kind)) {
    HsFinding breach = {kind, rule, g_memdup2(steps->data, steps->len * sizeof(HsStep)), steps->len,
                        rules->path_start ? rules->path_start : steps->len};
    g_array_append_val(rules->breaches, breach);
  }
  g_array_set_size(steps, 0);
  rules->path_start = 0;
}

void hs_rules_drain_cycles(HsRules *rules, const HsGraph *arcs, HsCycleFunc func, gpointer data) {
  do {
    g_autoptr(HsStrongComponents) components = hs_graph_components(arcs);
    if (hs_graph_each_cycle(arcs, components, func, data) == 0)
      return;
  } while (hs_rules_spend(rules, 4 * ((guint64)arcs->n_vertices + arcs->first[arcs->n_vertices])));
}

/* The parts of rule 4 that concern a single link. */
static void find_bad_feedback(HsRules *rules) {
  const HsGraphShape *shape = &rules->shape;
  for (HsLinkId l = 0; l < shape->graph->n_links; l++) {
    if (!rules->feedback[l] || rules->blame[l])
      continue;
    HsBunchId target = hs_shape_target(shape, l);
    gboolean interleaved = hs_shape_link(shape, l)->interleaved &&
                           shape->top[hs_shape_source(shape, l)] == shape->top[target];
    if (!interleaved && !shape->distributed[target])
      continue;
    rules->blame[l] |= HS_BLAME_FEEDBACK;
    hs_rules_add_step(rules, HS_STEP_DEPENDS, l);
    hs_rules_report(
        rules, interleaved ? HS_BREACH_INTERLEAVED_FEEDBACK : HS_BREACH_DISTRIBUTED_FEEDBACK, 4);
  }
}

/* Whatever rules 2 to 4 refuse that can deadlock has a cycle of waiting too, so they and that pass
 * are one check. */
static void apply_rules(HsRules *rules) {
  if (!start_pass(rules))
    return;
  hs_find_circuits(rules);
  if (!start_pass(rules) || !hs_check_is_on(HS_CHECK_WAITING))
    return;
  find_bad_feedback(rules);
  g_autoptr(HsReach) reach = hs_reach_new(rules);
  hs_find_meetings(rules, reach);
  if (start_pass(rules))
    hs_find_crossings(rules, reach);
  if (start_pass(rules))
    hs_find_waiting(rules);
  if (rules->breaches->len == 0 && start_pass(rules) && hs_check_is_on(HS_CHECK_TURN))
    hs_find_turns(rules);
}

HsFindings *hs_verify(const HsDigraph *graph, HsStopFunc stop, gpointer stop_data) {
  g_autofree guint8 *blame = g_new0(guint8, graph->n_links + 1);
  g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(HsStep));
  g_autoptr(GHashTable) told =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  HsRules rules = {
      .blame = blame,
      .feedback = g_new0(guint8, graph->n_links + 1),
      .breaches = g_array_new(FALSE, FALSE, sizeof(HsFinding)),
      .told = told,
      .steps = steps,
      .stop = stop,
      .stop_data = stop_data,
  };
  hs_shape_init(&rules.shape, graph);
  apply_rules(&rules);
  hs_shape_clear(&rules.shape);

  g_autoptr(HsFindings) findings = g_new0(HsFindings, 1);
  findings->n_breaches = rules.breaches->len;
  findings->breaches = (HsFinding *)g_array_free(rules.breaches, FALSE);
  findings->feedback = rules.feedback;
  findings->partial = rules.partial;
  findings->extra_work = rules.extra_work;
  return rules.stopped ? NULL : g_steal_pointer(&findings);
}

void hs_findings_free(HsFindings *findings) {
  if (!findings)
    return;
  for (guint i = 0; i < findings->n_breaches; i++)
    g_free(findings->breaches[i].steps);
  g_free(findings->breaches);
  g_free(findings->feedback);
  g_free(findings);
}
