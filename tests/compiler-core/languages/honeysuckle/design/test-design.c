/* What the design stage hands to the window: verdicts, marks on each level, schedules and wiring.
 * Its diagnostics are tested by tests/cases/designs and docs/diagnostics/networks.md. */
#include "compiler-core/languages/honeysuckle/design/design.h"
#include "tests/compiler-core/languages/honeysuckle/design/properties.h"
#include "tests/support/support.h"

#define SHOP(front)                                                                                \
  "collection Shop\n"                                                                              \
  "process front is\n  {\n    interface\n      provider of Sale\n      provider of Notice\n"       \
  "      client of Stock\n" front "  }\n"                                                          \
  "process back is\n  {\n    interface\n      provider of Stock\n      client of Notice\n"         \
  "    network\n      Stock > Notice\n  }\n"                                                       \
  "process main is\n  {\n    network\n      Sale > Stock\n      Stock > Notice\n"                  \
  "    parallel\n      front\n      back\n  }\n"

static void assert_verdict(const char *text, HsVerdict verdict, const char *words) {
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("Shop.hdl", text);
  g_autofree char *description = hs_design_describe_verdict(analysis);
  g_assert_cmpint(analysis->verdict, ==, verdict);
  g_assert_cmpstr(description, ==, words);
}

static void test_verdicts(void) {
  assert_verdict("network\n", HS_VERDICT_EMPTY, "Nothing to verify yet");
  assert_verdict("network\n  S > T\n", HS_VERDICT_FREE, "Cannot deadlock");
  assert_verdict("network\n  S > S\n", HS_VERDICT_BREACH, "Breaks rule 1");
  assert_verdict("network\n  S > T; T\n", HS_VERDICT_UNKNOWN, "Not verified: there are errors");
  assert_verdict(SHOP(""), HS_VERDICT_INCOMPLETE,
                 "Incomplete: no breach so far, but front is only specified");
}

static void test_breach_shows_at_each_level(void) {
  g_autoptr(HsAnalysis) analysis = hs_test_analyse(
      "Shop.hdl", SHOP("    network\n      select\n        Sale > Stock\n        Notice\n"));
  const HsDesign *design = analysis->design;
  g_assert_cmpuint(design->breaches.length, ==, 1);
  const char *const places[][3] = {
      {"front", "Sale", "Stock"}, {"back", "Stock", "Notice"}, {"main", "Stock", "Notice"}};
  for (guint i = 0; i < G_N_ELEMENTS(places); i++) {
    const HsNetwork *level = hs_design_find_network(design, places[i][0]);
    g_assert_cmpuint(level->breaches.length, ==, 1);
    g_assert_cmpuint(hs_network_find_link(level, places[i][1], places[i][2])->breaches, ==, 1);
  }
}

static void test_explanation(void) {
  g_autoptr(HsAnalysis) analysis =
      hs_test_analyse("shop.hdl", "network\n  Sale > Till, Ledger\n  Refund > Till, Ledger\n");
  const HsDesignBreach *breach = analysis->design->breaches.items[0];
  g_assert_cmpstr(breach->message, ==, "Sale and Refund can each hold what the other needs");
  g_assert_cmpuint(breach->steps.length, ==, 2);
  for (guint i = 0; i < breach->steps.length; i++) {
    const HsDesignStep *step = breach->steps.items[i];
    g_assert_cmpuint(hs_span_line(step->span), ==, 2 + i);
    g_assert_nonnull(strstr(step->sentence, "open and waits for"));
  }
  g_assert_cmpint(breach->outcome, ==, HS_OUTCOME_DEADLOCK);
  const HsDesignStep *last = breach->schedule.items[breach->schedule.length - 1];
  g_assert_cmpuint(last->active.length, ==, 4);
  g_assert_cmpuint(last->open.length, ==, 2);
  g_assert_cmpuint(last->waiting.length, ==, 2);
}

static void test_long_chain_is_not_unrolled(void) {
  g_autoptr(HsAnalysis) analysis = hs_test_analyse(
      "chain.hdl", "network\n  repeat for 1000000\n    S > S\n  S:900000 > S:500000\n");
  const HsDesign *design = analysis->design;
  g_autoptr(HsSystem) system = hs_design_flatten(design, design->entry, FALSE, NULL);
  g_assert_cmpuint(hs_system_digraph(system)->n_nodes, <, 100);
  g_assert_cmpuint(((const HsDesignBreach *)design->breaches.items[0])->rule, ==, 1);
}

static void test_unmarking_keeps_the_inset(void) {
  const char *text = "network\n    alternate\n      -High\n        Low\n";
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("f.hdl", text);
  const HsFix *fix =
      hs_test_diagnostic(&analysis->diagnostics, HS_ERROR, "rule-4.mark")->fixes.items[0];
  g_autofree char *fixed = hs_edits_apply(text, strlen(text), fix->edits, fix->edit_count);
  g_assert_cmpstr(fixed, ==, "network\n    alternate\n        High\n        Low\n");
}

static void test_level_at_caret(void) {
  const char *text = SHOP("");
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("Shop.hdl", text);
  const char *const places[][2] = {
      {"collection", "main"}, {"provider of Sale", "main"}, {"provider of Stock", "back"}};
  for (guint i = 0; i < G_N_ELEMENTS(places); i++)
    g_assert_cmpstr(hs_design_network_at(analysis->design, strstr(text, places[i][0]) - text)->name,
                    ==, places[i][1]);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/design/verdicts", test_verdicts);
  g_test_add_func("/design/breach-shows-at-each-level", test_breach_shows_at_each_level);
  g_test_add_func("/design/explanation", test_explanation);
  g_test_add_func("/design/long-chain-is-not-unrolled", test_long_chain_is_not_unrolled);
  g_test_add_func("/design/level-at-caret", test_level_at_caret);
  g_test_add_func("/design/unmarking-keeps-the-inset", test_unmarking_keeps_the_inset);
  add_property_tests();
  return g_test_run();
}
