#include "compiler-core/languages/honeysuckle/skeleton/skeleton.h"
#include "tests/compiler-core/languages/honeysuckle/design/random-design.h"
#include "tests/compiler-core/languages/honeysuckle/proof/trial.h"
#include "tests/support/support.h"

enum { MOST_SCHEDULES = 50 };

/* The design's lines are all in the program, in order. Only `main` may have been renamed. */
static void assert_carried_over(const char *design, const char *program) {
  g_auto(GStrv) lines = g_strsplit(design, "\n", -1);
  for (char **line = lines; *line != NULL; line++) {
    if (strstr(*line, "main") != NULL || g_str_has_prefix(*line, "definition of"))
      continue;
    program = strstr(program, g_strstrip(*line));
    g_assert_nonnull(program);
  }
}

static void test_case(gconstpointer path) {
  g_autoptr(HsAnalysis) design = hs_analyse(&(HsRequest){.path = path}, NULL, NULL);
  g_autoptr(GError) error = NULL;
  g_autofree char *text = hs_skeleton_generate(design, NULL, &error);
  g_assert_no_error(error);
  assert_carried_over(design->entry->source->text, text);
  g_auto(HsOutcome) ran = HS_TEST_HPLC(NULL, "run", hs_test_write("program.hpl", text, -1));
  if (ran.status != 0)
    g_error("%s\n%s", text, ran.err);
  g_assert_nonnull(strstr(ran.out, "✓"));
}

/* Why the program falls short of being proved and running to its end, or NULL. Free it. */
static char *find_shortfall(const char *program) {
  g_autoptr(HsAnalysis) analysis = analyse(program, NO_CHECK);
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list)
    if (diagnostic->severity == HS_ERROR || diagnostic->gap != HS_PROOF_GAP_NONE)
      return g_strdup_printf("%s [%s]", diagnostic->message, diagnostic->code);
  if (analysis->verdict != HS_VERDICT_FREE)
    return g_strdup("it is not proved");
  g_auto(Judgement) judgement = judge(analysis, MOST_SCHEDULES);
  return judgement.kind ? g_strdup_printf("%s: %s", judgement.kind, judgement.message) : NULL;
}

/* The skeleton of a design that is proved is proved too, and no schedule of it fails. HS_SEED is
 * the first seed, and HS_DESIGNS asks for a longer run. */
static void test_random(gconstpointer with_barriers) {
  guint first = hs_test_setting("HS_SEED", 1), count = hs_test_setting("HS_DESIGNS", 400);
  guint implemented = 0, refused = 0;
  for (guint seed = first; seed < first + count; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree RandomDesign *shape = random_design_new(random, 3);
    if (with_barriers)
      random_design_add_barriers(shape, random);
    g_autofree char *source = random_design_text(shape, seed % 2 == 0, NULL);
    g_autoptr(HsAnalysis) design = hs_test_analyse("random.hdl", source);
    if (design->verdict != HS_VERDICT_FREE)
      continue;
    g_autoptr(GError) error = NULL;
    g_autofree char *text = hs_skeleton_generate(design, NULL, &error);
    /* No port of a program can tell such copies apart. */
    if (text == NULL && strstr(error->message, "is copied for one replication") != NULL) {
      refused++;
      continue;
    }
    g_autofree char *shortfall = text != NULL ? find_shortfall(text) : g_strdup(error->message);
    if (shortfall != NULL) {
      g_test_message("design %u: %s\n%s", seed, shortfall, source);
      g_test_fail();
    }
    implemented++;
  }
  g_test_message("%u designs were implemented, and %u refused", implemented, refused);
  g_assert_cmpuint(implemented, >=, count / 20);
  g_assert_cmpuint(refused, <=, implemented / 20);
}

static void test_never_overwrites(void) {
  const char *design = hs_test_write("shop.hdl", "network\n  Sale > Till\n", -1);
  const char *existing = hs_test_write("shop.hpl", "mine", -1);
  g_auto(HsOutcome) beside = HS_TEST_HPLC(NULL, "skeleton", design);
  g_assert_cmpint(beside.status, ==, 0);
  g_assert_cmpstr(g_strchomp(beside.out), ==, hs_test_path("shop-2.hpl"));
  g_auto(HsOutcome) ran = HS_TEST_HPLC(NULL, "run", beside.out);
  g_assert_cmpstr(ran.out, ==, "Sale ✓\n");
  g_assert_cmpstr(ran.err, ==, "");
  g_auto(HsOutcome) over = HS_TEST_HPLC(NULL, "skeleton", design, "-o", existing);
  g_assert_cmpint(over.status, ==, 2);
  g_autofree char *kept = hs_test_read(existing);
  g_assert_cmpstr(kept, ==, "mine");
}

static void assert_refused(const char *text, const char *process, const char *reason) {
  g_autoptr(HsAnalysis) design = hs_test_analyse("refused.hdl", text);
  g_autoptr(GError) error = NULL;
  g_assert_null(hs_skeleton_generate(design, process, &error));
  g_assert_nonnull(strstr(error->message, reason));
}

static void test_refusals(void) {
  assert_refused("network\n  S > S\n", NULL, "design rule");
  assert_refused("network\n  S >\n", NULL, "errors");
  assert_refused("", NULL, "no network");
  assert_refused("network\n  S\n", "other", "no process other");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_auto(GStrv) paths = hs_test_find("tests/cases", (const char *const[]){".hdl", NULL});
  for (char **path = paths; *path != NULL; path++) {
    g_autofree char *text = hs_test_read(*path);
    g_autofree char *name = g_strconcat("/skeleton", *path + strlen(HS_SOURCE_ROOT "/tests"), NULL);
    if (strstr(text, "// expect: ok") != NULL || strstr(text, "// expect: warning network") != NULL)
      g_test_add_data_func(name, *path, test_case);
  }
  g_test_add_data_func("/skeleton/random", NULL, test_random);
  g_test_add_data_func("/skeleton/barriers", GINT_TO_POINTER(TRUE), test_random);
  g_test_add_func("/skeleton/never-overwrites", test_never_overwrites);
  g_test_add_func("/skeleton/refusals", test_refusals);
  return g_test_run();
}
