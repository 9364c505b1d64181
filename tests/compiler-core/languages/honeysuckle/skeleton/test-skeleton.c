#include "compiler-core/languages/honeysuckle/skeleton/skeleton.h"
#include "tests/compiler-core/languages/honeysuckle/design/random-design.h"
#include "tests/support/support.h"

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

/* Replication and hierarchy, as the design and as the running program wire them. HS_DESIGNS asks
 * for a longer run. */
static void test_random(void) {
  guint count = hs_test_setting("HS_DESIGNS", 200);
  guint implemented = 0, refused = 0;
  for (guint seed = 1; seed <= count; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree RandomDesign *shape = random_design_new(random, 3);
    g_autofree char *source = random_design_text(shape, seed % 2 == 0, NULL);
    g_autoptr(HsAnalysis) design = hs_test_analyse("random.hdl", source);
    if (design->diagnostics.errors > 0)
      continue;
    g_autoptr(GError) error = NULL;
    g_autofree char *text = hs_skeleton_generate(design, NULL, &error);
    g_autofree char *schedule = g_strdup_printf("--seed=%u", seed);
    /* A few designs have no plain implementation, and a synchronized cycle may stall. */
    if (text == NULL) {
      g_test_message("design %u: %s", seed, error->message);
      refused++;
      continue;
    }
    g_auto(HsOutcome) ran =
        HS_TEST_HPLC(NULL, "run", schedule, hs_test_write("program.hpl", text, -1));
    if (ran.status != 0 && strstr(ran.err, "to take a turn at") == NULL) {
      g_test_message("design %u:\n%s%s", seed, source, ran.err);
      g_test_fail();
    }
    implemented++;
  }
  g_test_message("%u designs were implemented", implemented);
  g_assert_cmpuint(implemented, >, count / 10);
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
  g_test_add_func("/skeleton/random", test_random);
  g_test_add_func("/skeleton/never-overwrites", test_never_overwrites);
  g_test_add_func("/skeleton/refusals", test_refusals);
  return g_test_run();
}
