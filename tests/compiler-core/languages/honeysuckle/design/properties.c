#include "tests/compiler-core/languages/honeysuckle/design/properties.h"

#include "compiler-core/languages/honeysuckle/design/design.h"
#include "tests/compiler-core/languages/honeysuckle/design/random-design.h"
#include "tests/support/support.h"

enum {
  DESIGNS = 250,
  FEW_INSTANCES = 3,
  SOME_INSTANCES = 12,
  MANY_INSTANCES = 60,
  MOST_STATES = 20000
};

typedef struct {
  const char *path;
  guint most_instances;
  /* Whether the design put the property to the test. */
  gboolean (*holds_of)(const RandomDesign *design, GRand *random);
} Property;

static HsAnalysis *analyse(const RandomDesign *design, gboolean nested, GRand *shuffle) {
  g_autofree char *text = random_design_text(design, nested, shuffle);
  return hs_analyse(&(HsRequest){.path = "Random.hdl", .text = text, .brief = TRUE}, NULL, NULL);
}

static void require(gboolean holds, const char *what, const HsAnalysis *analysis) {
  if (!holds)
    g_error("%s:\n%s", what, analysis->entry->source->text);
}

static gboolean accepted_never_deadlocks(const RandomDesign *design, GRand *random) {
  g_autoptr(HsAnalysis) analysis = analyse(design, g_rand_boolean(random), NULL);
  if (analysis->verdict != HS_VERDICT_FREE)
    return FALSE;
  g_autoptr(HsSystem) system =
      hs_design_flatten(analysis->design, analysis->design->entry, TRUE, NULL);
  g_autoptr(HsSearch) search =
      hs_explore(hs_system_digraph(system), &(HsSearchOptions){.limit = MOST_STATES});
  require(search->outcome != HS_SEARCH_DEADLOCK, "accepted, but deadlocks", analysis);
  return search->outcome == HS_SEARCH_FREE;
}

static gboolean names_and_order_do_not_matter(const RandomDesign *design, GRand *random) {
  gboolean nested = g_rand_boolean(random);
  g_autoptr(HsAnalysis) plain = analyse(design, nested, NULL);
  g_autoptr(HsAnalysis) shuffled = analyse(design, nested, random);
  if (plain->verdict != shuffled->verdict)
    g_error("two verdicts:\n%s\n%s", plain->entry->source->text, shuffled->entry->source->text);
  return TRUE;
}

static gboolean hierarchy_hides_nothing(const RandomDesign *design, G_GNUC_UNUSED GRand *random) {
  g_autoptr(HsAnalysis) flat = analyse(design, FALSE, NULL);
  g_autoptr(HsAnalysis) nested = analyse(design, TRUE, NULL);
  require(flat->verdict != HS_VERDICT_BREACH || nested->verdict != HS_VERDICT_FREE,
          "accepted, but in breach as one network", nested);
  require(flat->verdict != HS_VERDICT_FREE || nested->verdict != HS_VERDICT_BREACH ||
              hs_test_diagnostic(&nested->diagnostics, HS_ERROR, "rule-4.interface") != NULL,
          "in breach, but accepted as one network", nested);
  return nested->verdict != HS_VERDICT_UNKNOWN;
}

static gboolean shortening_changes_nothing(const RandomDesign *design,
                                           G_GNUC_UNUSED GRand *random) {
  g_autoptr(HsAnalysis) analysis = analyse(design, FALSE, NULL);
  const HsDesign *model = analysis->design;
  g_autoptr(HsSystem) brief = hs_design_flatten(model, model->entry, FALSE, NULL);
  g_autoptr(HsSystem) exact = hs_design_flatten(model, model->entry, TRUE, NULL);
  if (exact == NULL || hs_system_digraph(brief)->n_nodes == hs_system_digraph(exact)->n_nodes)
    return FALSE;
  g_autoptr(HsFindings) findings = hs_verify(hs_system_digraph(exact), NULL, NULL);
  require((findings->n_breaches > 0) == (analysis->verdict == HS_VERDICT_BREACH),
          "unrolled, it gets another verdict", analysis);
  return TRUE;
}

/* The design, with `count` in place of that of its first replication. */
static HsAnalysis *analyse_with_count(const char *text, const char *count) {
  g_autoptr(GString) changed = g_string_new(text);
  gssize at = strstr(text, " for ") + strlen(" for ") - text;
  g_string_insert(g_string_erase(changed, at, (gssize)strcspn(text + at, "\n")), at, count);
  g_string_replace(changed, "network\n", "network\n      received Natural Length\n", 1);
  return hs_analyse(&(HsRequest){.path = "Random.hdl", .text = changed->str, .brief = TRUE}, NULL,
                    NULL);
}

static gboolean cut_off_hides_nothing(const RandomDesign *design, GRand *random) {
  g_autofree char *text = random_design_text(design, FALSE, NULL);
  if (strstr(text, " for ") == NULL)
    return FALSE;
  g_autoptr(HsAnalysis) general = analyse_with_count(text, "Length");
  for (guint i = 1; general->verdict == HS_VERDICT_FREE && i <= 2 * SOME_INSTANCES; i++) {
    g_autofree char *count = g_strdup_printf(
        "%u", i <= SOME_INSTANCES ? i : (guint)g_rand_int_range(random, SOME_INSTANCES, 200));
    g_autoptr(HsAnalysis) sized = analyse_with_count(text, count);
    g_autoptr(HsSystem) exact = hs_design_flatten(sized->design, sized->design->entry, TRUE, NULL);
    g_autoptr(HsFindings) findings =
        exact != NULL ? hs_verify(hs_system_digraph(exact), NULL, NULL) : NULL;
    require(findings == NULL || findings->n_breaches == 0,
            "accepted for every size, but in breach at this one", sized);
  }
  return general->verdict == HS_VERDICT_FREE;
}

static guint count_cycles(const HsAnalysis *analysis) {
  guint count = 0;
  HS_FOREACH (HsDesignBreach, breach, analysis->design->breaches) {
    count += strchr(breach->diagnostic->code, '.') == NULL;
  }
  return count;
}

static gboolean fixes_mend(const RandomDesign *design, GRand *random) {
  g_autofree char *text = random_design_text(design, g_rand_boolean(random), NULL);
  g_autoptr(HsAnalysis) before = hs_test_analyse("Random.hdl", text);
  gboolean tried = FALSE;
  HS_FOREACH (HsDesignBreach, breach, before->design->breaches) {
    HS_FOREACH (HsFix, fix, breach->diagnostic->fixes) {
      g_autofree char *fixed = hs_edits_apply(text, strlen(text), fix->edits, fix->edit_count);
      g_autoptr(HsAnalysis) after = hs_test_analyse("Random.hdl", fixed);
      require(count_cycles(after) < count_cycles(before) &&
                  after->diagnostics.errors < before->diagnostics.errors,
              fix->title, before);
      tried = TRUE;
    }
  }
  return tried;
}

static gboolean has_link(const HsList *links, const HsNetLink *wanted) {
  HS_FOREACH (HsNetLink, link, *links) {
    if (link == wanted)
      return TRUE;
  }
  return FALSE;
}

/* A schedule ends in the cycle of its breach, and bears out each "A has B open and waits for C". */
static gboolean story_is_one(const RandomDesign *design, GRand *random) {
  g_autofree char *text = random_design_text(design, g_rand_boolean(random), NULL);
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("Random.hdl", text);
  g_autoptr(GRegex) holding = g_regex_new("^(.+) has (.+) open and waits for", 0, 0, NULL);
  gboolean tried = FALSE;
  HS_FOREACH (HsDesignBreach, breach, analysis->design->breaches) {
    if (breach->schedule.length == 0)
      continue;
    const HsDesignStep *last = breach->schedule.items[breach->schedule.length - 1];
    gboolean related = FALSE;
    HS_FOREACH (HsDesignStep, step, breach->steps) {
      related |= has_link(&last->waiting, step->link) || has_link(&last->open, step->link);
    }
    require(related, "the schedule ends in some other deadlock", analysis);
    tried = TRUE;
    HS_FOREACH (HsDesignStep, step, breach->steps) {
      g_auto(GStrv) names = g_regex_split(holding, step->sentence, 0);
      if (g_strv_length(names) < 3)
        continue;
      g_autofree char *held = g_strdup_printf("%s waits for its client, ", names[2]);
      gboolean shown = FALSE;
      HS_FOREACH (HsDesignStep, move, breach->schedule) {
        shown |= strstr(move->sentence, held) != NULL && g_str_has_suffix(move->sentence, names[1]);
      }
      require(shown && (step->link == NULL || has_link(&last->waiting, step->link)), step->sentence,
              analysis);
    }
  }
  return tried;
}

static void test_property(gconstpointer data) {
  const Property *property = data;
  g_autoptr(GRand) random = hs_test_random(1);
  guint designs = hs_test_setting("HS_DESIGNS", DESIGNS);
  guint tested = 0;
  for (guint i = 0; i < designs; i++) {
    g_autofree RandomDesign *design = random_design_new(random, property->most_instances);
    tested += property->holds_of(design, random);
  }
  g_test_message("%u of %u designs put it to the test", tested, designs);
  g_assert_cmpuint(tested, >, designs / 20);
}

void add_property_tests(void) {
  static const Property properties[] = {
      {"/design/random/no-deadlock", FEW_INSTANCES, accepted_never_deadlocks},
      {"/design/random/names-and-order", FEW_INSTANCES, names_and_order_do_not_matter},
      {"/design/random/hierarchy", FEW_INSTANCES, hierarchy_hides_nothing},
      {"/design/random/shortening", MANY_INSTANCES, shortening_changes_nothing},
      {"/design/random/cut-off", SOME_INSTANCES, cut_off_hides_nothing},
      {"/design/random/fixes", FEW_INSTANCES, fixes_mend},
      {"/design/random/one-story", FEW_INSTANCES, story_is_one},
  };
  for (guint i = 0; i < G_N_ELEMENTS(properties); i++)
    g_test_add_data_func(properties[i].path, &properties[i], test_property);
}
