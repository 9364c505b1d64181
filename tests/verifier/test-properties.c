/* Seeded random designs. HS_DESIGNS and HS_SEED in the environment make a longer or another run. */
#include "tests/support/seed.h"
#include "tests/verifier/designs.h"

static void require(gboolean holds, const char *claim, const HsDigraph *graph) {
  if (!holds)
    g_error("untrue that %s:%s", claim, design_describe(graph));
}

static gboolean has_kind(const HsFindings *findings, HsBreachKind kind) {
  for (guint i = 0; i < findings->n_breaches; i++)
    if (findings->breaches[i].kind == kind)
      return TRUE;
  return FALSE;
}

static gboolean step_is_true(const HsDigraph *graph, HsStep step) {
  const HsDigraphNode *from = &graph->nodes[step.from];
  const HsDigraphNode *to = &graph->nodes[step.to];
  switch (step.kind) {
  case HS_STEP_SAME_PROCESS:
    return from->component == to->component;
  case HS_STEP_TURN:
  case HS_STEP_DEPENDS:
    return graph->links[step.link].from == step.from && graph->links[step.link].to == step.to;
  case HS_STEP_LATE:
  case HS_STEP_IDLE:
  case HS_STEP_HELD:
    return graph->links[step.link].to == step.from && graph->links[step.link].from == step.to;
  default:
    return from->component == to->component &&
           (step.kind == HS_STEP_MATE ? to->level == from->level : to->level < from->level);
  }
}

static void check_steps(const HsDigraph *graph, const HsFinding *breach) {
  const HsStep *steps = breach->steps;
  for (guint i = 0; i < breach->n_steps; i++) {
    require(step_is_true(graph, steps[i]), "each step is in the design", graph);
    require(i == 0 || i == breach->fork || steps[i - 1].to == steps[i].from, "steps join", graph);
  }
  HsNodeId end = steps[breach->n_steps - 1].to;
  if (breach->kind == HS_BREACH_CIRCUIT || breach->kind >= HS_BREACH_WAITING)
    require(end == steps[0].from, "a cycle closes", graph);
  if (breach->kind == HS_BREACH_MEETING || breach->kind == HS_BREACH_CROSSING)
    require(graph->nodes[end].component == graph->nodes[steps[breach->fork - 1].to].component,
            "both paths end in one component", graph);
}

static void compare_with_definitions(const HsDigraph *graph) {
  g_autoptr(HsFindings) found = hs_verify(graph, NULL, NULL);
  LiteralVerdict literal = literal_rules(graph);
  for (HsLinkId l = 0; l < graph->n_links; l++)
    require(found->feedback[l] == ((literal.feedback >> l) & 1), "feedback agrees", graph);
  for (guint i = 0; i < found->n_breaches; i++)
    check_steps(graph, &found->breaches[i]);
  require(has_kind(found, HS_BREACH_CIRCUIT) == literal.circuit, "rule 1 agrees", graph);
  if (literal.circuit)
    return;
  require(has_kind(found, HS_BREACH_MEETING) == literal.meeting, "rule 2 agrees", graph);
  require(has_kind(found, HS_BREACH_CROSSING) == literal.crossing, "rule 3 agrees", graph);
  require(has_kind(found, HS_BREACH_INTERLEAVED_FEEDBACK) == literal.bad_feedback, "rule 4 agrees",
          graph);
  if (!literal.meeting && !literal.crossing && !literal.bad_feedback)
    require(has_kind(found, HS_BREACH_WAITING) == literal.waiting, "cycles of waiting agree",
            graph);
}

static void test_rules_match_definitions(void) {
  g_autoptr(GRand) rand = hs_test_random(1);
  for (guint64 i = hs_test_setting("HS_DESIGNS", 5000); i > 0; i--) {
    g_autoptr(HsDigraph) graph = design_random(rand, 2, i % 8 ? 9 : 26);
    compare_with_definitions(graph);
  }
}

static void test_accepted_never_deadlocks(void) {
  g_autoptr(GRand) rand = hs_test_random(1);
  guint64 total = hs_test_setting("HS_DESIGNS", 3000);
  guint accepted = 0;
  for (guint64 i = 0; i < total; i++) {
    g_autoptr(HsDigraph) graph = design_random(rand, 4, 8);
    g_autoptr(HsFindings) found = hs_verify(graph, NULL, NULL);
    if (found->n_breaches > 0)
      continue;
    g_autoptr(HsSearch) search = hs_explore(graph, NULL);
    require(search->outcome != HS_SEARCH_DEADLOCK, "an accepted design is free", graph);
    accepted += search->outcome == HS_SEARCH_FREE;
  }
  g_test_message("%u of %" G_GUINT64_FORMAT " were accepted and searched in full", accepted, total);
  g_assert_cmpuint(accepted, >, total / 5);
}

static void test_deadlock_is_blamed_on_a_breach(void) {
  g_autoptr(GRand) rand = hs_test_random(1);
  for (guint64 i = hs_test_setting("HS_DESIGNS", 1500); i > 0; i--) {
    g_autoptr(HsDigraph) graph = design_random(rand, 4, 7);
    g_autoptr(HsFindings) found = hs_verify(graph, NULL, NULL);
    gboolean shown = FALSE;
    for (guint b = 0; b < found->n_breaches && !shown; b++) {
      g_autoptr(HsSearch) search = hs_explore_breach(graph, &found->breaches[b], NULL);
      shown = search->outcome == HS_SEARCH_DEADLOCK;
    }
    g_autoptr(HsSearch) whole = hs_explore(graph, NULL);
    require(shown == (whole->outcome == HS_SEARCH_DEADLOCK), "the narrow searches agree", graph);
  }
}

static void test_order_does_not_matter(void) {
  g_autoptr(GRand) rand = hs_test_random(1);
  for (guint64 i = hs_test_setting("HS_DESIGNS", 3000); i > 0; i--) {
    g_autoptr(HsDigraph) graph = design_random(rand, 4, 12);
    g_autoptr(HsDigraph) shuffled = design_shuffle(graph, rand);
    g_autoptr(HsFindings) one = hs_verify(graph, NULL, NULL);
    g_autoptr(HsFindings) other = hs_verify(shuffled, NULL, NULL);
    require((one->n_breaches > 0) == (other->n_breaches > 0), "order is immaterial", graph);
  }
}

static guint count_instances(const HsDigraph *graph) {
  guint count = 0;
  for (HsNodeId n = 0; n < graph->n_nodes; n++)
    count += graph->nodes[n].flags & HS_NODE_DISTRIBUTED ? graph->nodes[n].degree : 1;
  return count;
}

static void test_search_matches_literal_model(void) {
  g_autoptr(GRand) rand = hs_test_random(1);
  for (guint64 i = hs_test_setting("HS_DESIGNS", 150); i > 0; i--) {
    g_autoptr(HsDigraph) graph = design_random(rand, 3, 5);
    if (count_instances(graph) > 5)
      continue;
    g_autoptr(HsSearch) search = hs_explore(graph, NULL);
    require(search->n_schedule == literal_deadlock(graph), "the shortest deadlocks agree", graph);
  }
}

/* The rules are sound with turns, and seldom refuse for a turn what the search finds safe. */
static void test_turns_are_sound(void) {
  g_autoptr(GRand) rand = hs_test_random(1);
  guint accepted = 0, refused = 0, deadlocked = 0;
  guint64 total = hs_test_setting("HS_DESIGNS", 4000);
  for (guint64 i = 0; i < total; i++) {
    g_autoptr(HsDigraph) graph = design_random(rand, 4, 8);
    design_add_turns(graph, rand, i % 2);
    g_autoptr(HsFindings) found = hs_verify(graph, NULL, NULL);
    if (!hs_digraph_has_turns(graph) || (found->n_breaches > 0 && !has_kind(found, HS_BREACH_TURN)))
      continue;
    g_autoptr(HsSearch) search = hs_explore(graph, NULL);
    require(found->n_breaches > 0 || search->outcome != HS_SEARCH_DEADLOCK,
            "an accepted design is free", graph);
    for (guint b = 0; b < found->n_breaches; b++)
      check_steps(graph, &found->breaches[b]);
    accepted += found->n_breaches == 0;
    refused += found->n_breaches > 0;
    deadlocked += search->outcome == HS_SEARCH_DEADLOCK;
  }
  g_test_message("%u accepted; %u refused for a turn, of which %u deadlock", accepted, refused,
                 deadlocked);
  g_assert_cmpuint(accepted, >, total / 20);
  g_assert_cmpuint(deadlocked, >, refused * 3 / 4);
}

/* Of a closed design, the search may find more than can happen, but never less. */
static void test_turns_match_literal_model(void) {
  g_autoptr(GRand) rand = hs_test_random(1);
  guint by_turns = 0;
  for (guint64 i = hs_test_setting("HS_DESIGNS", 600); i > 0; i--) {
    g_autoptr(HsDigraph) graph = design_random(rand, 3, 4);
    g_autoptr(HsSearch) plain = hs_explore(graph, NULL);
    design_add_turns(graph, rand, i % 2);
    if (count_instances(graph) > 5 || (i % 2 == 0 && !hs_digraph_has_turns(graph)))
      continue;
    g_autoptr(HsSearch) search = hs_explore(graph, NULL);
    gboolean found = search->outcome == HS_SEARCH_DEADLOCK;
    require(literal_deadlock(graph) > 0 ? found : !found || i % 2, "the two models agree", graph);
    by_turns += found && plain->outcome == HS_SEARCH_FREE;
  }
  g_assert_cmpuint(by_turns, >, 0);
}

static gboolean is_stuck_so(const HsSearch *search, HsStep step) {
  for (const HsMove *move = search->moves + search->n_schedule;
       move < search->moves + search->n_moves; move++) {
    gboolean by_link = move->link == step.link && move->node == step.from;
    if (step.kind == HS_STEP_HELD   ? by_link && move->kind == HS_MOVE_WAIT_CLIENT
        : step.kind == HS_STEP_TURN ? by_link && move->kind == HS_MOVE_WAIT_TURN
        : step.kind == HS_STEP_LATE ? move->kind == HS_MOVE_WAIT_TURN && move->blocker == step.to
                                    : by_link && move->kind != HS_MOVE_WAIT_CLIENT)
      return TRUE;
  }
  return step.link == HS_NO_ID;
}

static void test_cycle_follows_schedule(void) {
  g_autoptr(GRand) rand = hs_test_random(1);
  guint deadlocks = 0, followed = 0;
  for (guint64 i = hs_test_setting("HS_DESIGNS", 3000); i > 0; i--) {
    g_autoptr(HsDigraph) graph = design_random(rand, 4, 8);
    design_add_turns(graph, rand, i % 2);
    g_autoptr(HsFindings) found = hs_verify(graph, NULL, NULL);
    for (HsFinding *breach = found->breaches;
         found->breaches && breach < found->breaches + found->n_breaches; breach++) {
      g_autoptr(HsSearch) search = hs_explore_breach(graph, breach, NULL);
      deadlocks += search->outcome == HS_SEARCH_DEADLOCK;
      if (search->outcome != HS_SEARCH_DEADLOCK || !hs_finding_follow(breach, graph, search))
        continue;
      followed++;
      check_steps(graph, breach);
      for (guint s = 0; s < breach->n_steps && breach->kind >= HS_BREACH_WAITING; s++)
        require(is_stuck_so(search, breach->steps[s]), "the schedule ends in the cycle", graph);
    }
  }
  g_test_message("%u of %u deadlocks are their breach's", followed, deadlocks);
  g_assert_cmpuint(followed, >, deadlocks * 9 / 10);
}

static void test_chosen_turns(void) {
  static const struct {
    const char *design;
    gboolean deadlocks;
  } cases[] = {
      {"g!= a>l,g b>l,g", TRUE},
      {"g!= a>l;g b>l;g", FALSE},
      {"g!= a>g;b b>g", TRUE},
      {"g!= h!= a>g;h b>g;h", TRUE},
      {"g!= h!= a>g~;h~ b>h~;g~", FALSE},
      {"g!= h!= a>g~;h~ b>h;g", TRUE},
      {"g!= h!= a>l,g~;h~ b>l;h~;g~", TRUE},
      {"g!=+h!= a>g;h", TRUE},
      {"g!=+h!= a>g~;h~", FALSE},
      {"g!= a2>l,g", TRUE},
      {"g!= a2#>g u>a", TRUE},
      {"g!= a>g b>g u>a;b", FALSE},
      {"g!= a#>g b#>g u>a;b", TRUE},
      {"g!= a#>g b#>g u>a v>b", FALSE},
      {"g!= a#>g~ b#>g~ u>a~;b~", FALSE},
      {"g!= a#>g b#>g c#>b u>a;c", TRUE},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(HsDigraph) graph = design_parse(cases[i].design);
    g_autoptr(HsFindings) found = hs_verify(graph, NULL, NULL);
    g_autoptr(HsSearch) search = hs_explore(graph, NULL);
    if ((found->n_breaches > 0) != cases[i].deadlocks ||
        (search->outcome == HS_SEARCH_DEADLOCK) != cases[i].deadlocks)
      g_error("%s has %u breaches, and the search says %d", cases[i].design, found->n_breaches,
              search->outcome);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/properties/definitions", test_rules_match_definitions);
  g_test_add_func("/properties/sound", test_accepted_never_deadlocks);
  g_test_add_func("/properties/blame", test_deadlock_is_blamed_on_a_breach);
  g_test_add_func("/properties/order", test_order_does_not_matter);
  g_test_add_func("/properties/literal-model", test_search_matches_literal_model);
  g_test_add_func("/properties/turns/chosen", test_chosen_turns);
  g_test_add_func("/properties/turns/sound", test_turns_are_sound);
  g_test_add_func("/properties/turns/literal-model", test_turns_match_literal_model);
  g_test_add_func("/properties/one-story", test_cycle_follows_schedule);
  return g_test_run();
}
