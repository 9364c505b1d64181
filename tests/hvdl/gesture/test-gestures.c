#include "hvdl/gesture/gesture.h"
#include "tests/hvdl/gesture/random-walk.h"
#include "tests/support/support.h"

typedef struct {
  const char *name;
  const char *before;
  HsGesture gesture;
  const char *selection; /* Services and links, such as "A B>C". */
  const char *target;
  const char *after;  /* The text; or if it is refused, that of its legal form, or NULL. */
  const char *reason; /* Part of the refusal. */
  guint rule;
} Example;

#define DO(what) .kind = HS_GESTURE_##what

static const Example examples[] = {
    {"first-service", "// new\n", {DO(ADD_SERVICE)}, "", .after = "// new\nnetwork\n  Service1\n"},
    {"service-after-fold",
     "network\n\t{{{ x\n\tA1\n\t}}}",
     {DO(ADD_SERVICE), .name = "Été"},
     "",
     .after = "network\n\t{{{ x\n\tA1\n\t}}}\n\tÉté"},
    {"keyword", "network\n  S\n", {DO(ADD_SERVICE), .name = "a"}, "", .reason = "keyword"},
    {"not-a-name", "network\n  S\n", {DO(ADD_SERVICE), .name = "T > S"}, "", .reason = "A name"},
    {"name-in-use", "network\n  S > T\n", {DO(RENAME), .name = "T"}, "S", .reason = "in use"},
    {"broken-text", "network\n  S >\n", {DO(ADD_SERVICE)}, "", .reason = "syntax error"},
    {"rename",
     "interface\n  client of T\nnetwork\n  S > T // T\n  U > |T\n",
     {DO(RENAME), .name = "Till"},
     "T",
     .after = "interface\n  client of Till\nnetwork\n  S > Till // T\n  U > |Till\n"},
    {"delete-keeps-comment-and-target",
     "network\n  P > S, Q; R\n  S > T  // why\n",
     {DO(DELETE)},
     "S",
     .after = "network\n  P > Q; R\n  T\n  // why\n"},
    {"delete-keeps-sequence",
     "network\n  S > T; U, V\n  U\n",
     {DO(DELETE)},
     "S>U",
     .after = "network\n  S > T; V\n  U\n"},
    {"delete-dissolves",
     "network\n  alternate\n   -H\n    L > H-\n",
     {DO(DELETE)},
     "L",
     .after = "network\n  H\n"},
    {"delete-alias",
     "network\n  named\n    Fork : N\n  S > N\n",
     {DO(DELETE)},
     "N",
     .after = "network\n  S\n"},
    {"second-link-in-sequence",
     "network\n  S > T // c\n  U\n",
     {DO(ADD_LINK)},
     "S",
     .target = "U",
     "network\n  S > T; U // c\n  U\n"},
    {"link-to-new",
     "network\n  S > T\n",
     {DO(ADD_LINK), .interleaved = TRUE},
     "T",
     .after = "network\n  S > T\n  T > |Service1\n"},
    {"feedback-marks",
     "network\n  alternate\n    H\n    L\n",
     {DO(ADD_LINK)},
     "L",
     .target = "H",
     "network\n  alternate\n   -H\n    L > H-\n"},
    {"circuit", "network\n  S > T\n", {DO(ADD_LINK)}, "T", .target = "S", NULL, "circuit", 1},
    {"downward-feedback",
     "network\n  alternate\n    H\n    L\n",
     {DO(ADD_LINK)},
     "H",
     .target = "L",
     "network\n  alternate\n   -L\n    H > L-\n",
     "feedback",
     4},
    {"legal-in-sequence",
     "network\n  S > T\n  select\n    T\n    U\n",
     {DO(ADD_LINK), .together = TRUE},
     "S",
     .target = "U",
     "network\n  S > T; U\n  select\n    T\n    U\n",
     "one provider",
     2},
    {"toward-health",
     "network\n  S > T\n  T > S\n  P > Q\n  Q > P\n",
     {DO(DELETE)},
     "T>S",
     .after = "network\n  S > T\n  T\n  P > Q\n  Q > P\n"},
    {"no-second-breach",
     "network\n  S > T\n  T > S\n  P > Q\n",
     {DO(ADD_LINK)},
     "Q",
     .target = "P",
     NULL,
     "circuit",
     1},
    {"together",
     "network\n  S > T ;U\n",
     {DO(SET_TOGETHER), .together = TRUE},
     "S>T",
     .after = "network\n  S > T ,U\n"},
    {"reorder",
     "network\n  S > T, U; |V\n",
     {DO(MOVE_LINK)},
     "S>V",
     .after = "network\n  S > |V; T, U\n"},
    {"bunch",
     "network\n  S > X\n  P\n  // about T\n  T // too\n",
     {DO(GROUP_BUNCH)},
     "T S",
     .after = "network\n  select\n    S > X\n    // about T\n    T // too\n  P\n"},
    {"alternation",
     "network\n  select\n    S\n    T\n  U\n",
     {DO(GROUP_ALTERNATION)},
     "U T",
     .after = "network\n  alternate\n    U\n    select\n      S\n      T\n"},
    {"priority",
     "network\n  alternate\n    S\n    T\n    U\n",
     {DO(SET_PRIORITY), .position = 2},
     "S",
     .after = "network\n  alternate\n    T\n    U\n    S\n"},
    {"ungroup-with-fold",
     "network\n  select\n    {{{ f\n    S\n    T\n    }}}\n",
     {DO(UNGROUP)},
     "S T",
     .after = "network\n  {{{ f\n  S\n  T\n  }}}\n"},
    {"distribute-bunch",
     "interface\n  provider of S\nnetwork\n  select\n    S\n    T\n",
     {DO(SET_SHARING), .sharing = HS_NET_DISTRIBUTED, .degree = 3},
     "S",
     .after = "interface\n  provider of [3] S\nnetwork\n  select\n    distributed [3] S\n"
              "    distributed [3] T\n"},
    {"chain",
     "network\n  T\n  S > T\n",
     {DO(REPLICATE), .count = "Length"},
     "T S",
     .after = "network\n  received Natural Length\n  repeat for Length\n    S > T\n    T\n"},
    {"end-chain",
     "network\n  repeat for 9\n    S > S; T\n",
     {DO(REPLICATE)},
     "S",
     .after = "network\n  S > T\n"},
    {"interface",
     "network\n  S > T\n",
     {DO(SET_INTERFACE), .role = HS_GESTURE_CONSUMED},
     "T",
     .after = "interface\n  client of T\n\nnetwork\n  S > T\n"},
    {"component",
     "// top\nnetwork\n  P > S\n  S > T // c\n  T > U\n",
     {DO(MAKE_COMPONENT), .name = "shop"},
     "S T",
     .after = "// top\ncollection Example\n\n  process shop is\n    {\n      interface\n"
              "        provider of S\n        client of U\n\n      network\n        S > T // c\n"
              "        T > U\n    }\n\n  process main is\n    {\n      network\n        P > S\n"
              "        S > U\n\n      parallel\n        shop\n    }\n"},
    {"specified-component",
     "",
     {DO(ADD_COMPONENT)},
     "",
     .after = "collection Example\n\n  process component1 is\n    {\n      interface\n"
              "        provider of Service1\n    }\n\n  process main is\n    {\n      network\n"
              "        Service1\n\n      parallel\n        component1\n    }\n"},
    {"rename-through-ports",
     "collection C\nprocess p is\n  {\n    interface\n      provider of S\n  }\nprocess main is\n"
     "  {\n    network\n      S\n    parallel\n      p\n  }\n",
     {DO(RENAME), .name = "Sale"},
     "S",
     .after = "collection C\nprocess p is\n  {\n    interface\n      provider of Sale\n  }\n"
              "process main is\n  {\n    network\n      Sale\n    parallel\n      p\n  }\n"},
    {"design-a-specified-process",
     "collection C\nprocess p is\n  {\n    interface\n      provider of S\n      client of T\n  "
     "}\n",
     {DO(ADD_LINK)},
     "S",
     .target = "T",
     "collection C\nprocess p is\n  {\n    interface\n      provider of S\n      client of T\n\n"
     "    network\n      S > T\n  }\n"},
};

static void assert_gives(const char *before, const HsGestureResult *result, const char *after) {
  g_assert_cmpstr(result->reason, ==, NULL);
  g_autofree char *text = hs_edits_apply(before, strlen(before), result->edits, result->n_edits);
  g_assert_cmpstr(text, ==, after);
}

static void test_example(gconstpointer data) {
  const Example *example = data;
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("Example.hdl", example->before);
  const HsNetService *services[4];
  const HsNetLink *links[4];
  HsGesture gesture = example->gesture;
  gesture.network = hs_design_main_network(analysis->design);
  gesture.services = services;
  gesture.links = links;
  g_auto(GStrv) selection = g_strsplit(example->selection, " ", -1);
  for (char **each = selection; *each != NULL; each++) {
    g_auto(GStrv) ends = g_strsplit(*each, ">", 2);
    if (ends[1] != NULL)
      links[gesture.n_links++] = hs_network_find_link(gesture.network, ends[0], ends[1]);
    else
      services[gesture.n_services++] = hs_network_find_service(gesture.network, ends[0]);
  }
  if (example->target != NULL)
    gesture.target = hs_network_find_service(gesture.network, example->target);
  g_autoptr(HsGestureResult) result = hs_gesture_make(analysis, &gesture, NULL);
  if (example->reason == NULL) {
    assert_gives(example->before, result, example->after);
    return;
  }
  g_assert_false(result->accepted);
  g_assert_nonnull(strstr(result->reason, example->reason));
  g_assert_cmpuint(result->rule, ==, example->rule);
  g_assert_cmpint(result->sentences[0] != NULL, ==, example->rule != 0);
  g_assert_cmpint(result->legal_form != NULL, ==, example->after != NULL);
  if (result->legal_form != NULL)
    assert_gives(example->before, result->legal_form, example->after);
}

static void test_targets(void) {
  g_autoptr(HsAnalysis) analysis =
      hs_test_analyse("targets.hdl", "network\n  P > S\n  alternate\n    S > T\n    L\n  U\n");
  const HsNetwork *network = analysis->design->entry;
  const char *const names[] = {"U", "P", "L", "T"};
  const guint rules[] = {0, 4, 4, 0};
  const HsNetService *targets[G_N_ELEMENTS(names)];
  for (guint i = 0; i < G_N_ELEMENTS(names); i++)
    targets[i] = hs_network_find_service(network, names[i]);
  g_autoptr(GArray) answers = hs_gesture_link_targets(
      analysis, hs_network_find_service(network, "S"), targets, G_N_ELEMENTS(targets), NULL);
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    const HsGestureTarget *answer = &g_array_index(answers, HsGestureTarget, i);
    g_assert_cmpint(answer->legal, ==, i == 0);
    g_assert_cmpint(answer->reason == NULL, ==, i == 0);
    g_assert_cmpuint(answer->rule, ==, rules[i]);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  for (guint i = 0; i < G_N_ELEMENTS(examples); i++) {
    g_autofree char *path = g_strconcat("/gesture/", examples[i].name, NULL);
    g_test_add_data_func(path, &examples[i], test_example);
  }
  g_test_add_func("/gesture/targets", test_targets);
  g_test_add_func("/gesture/random-walks", test_random_walks);
  return g_test_run();
}
