/* Proof by execution: whatever the checker accepts finishes under every schedule that is tried,
 * with one output, from libtcc and from cc. And it refuses a faithful program only for its design,
 * but for the few that it cannot prove.
 *
 * For a longer run, set HS_PROOF_PROGRAMS, HS_PROOF_SCHEDULES and HS_PROOF_FIRST (the first
 * program's seed). A program that fails is written to the build folder, as proof-SEED.hpl. */
#include "compiler-core/languages/program.h"
#include "tests/compiler-core/languages/honeysuckle/refine/generator.h"
#include "tests/support/support.h"

/* Of the programs that are accepted, one in so many goes through cc, which is slow. */
enum { BUILT = 20 };
/* Of the faithful ones, at most one in so many may be beyond the checker. */
enum { UNPROVED = 200 };

static void fail(guint seed, const char *text, const char *what, const char *detail) {
  g_autofree char *path = g_strdup_printf(HS_BUILD_ROOT "/proof-%u.hpl", seed);
  g_file_set_contents(path, text, -1, NULL);
  g_test_message("%s: %s: %s", path, what, detail);
  g_test_fail();
}

static const char *compile(const HsAnalysis *analysis, gboolean optimise) {
  g_autoptr(GError) error = NULL;
  g_autoptr(HsExecutable) executable =
      hs_result_compile(&analysis->result, &(HsBuildOptions){.optimise = optimise}, NULL, &error);
  g_assert_no_error(error);
  const char *path = hs_test_path(optimise ? "built" : "run");
  g_assert_true(hs_executable_save(executable, path, NULL));
  return path;
}

/* Schedule 0 is the machine's own, on two workers. `*output` is that of the first run. */
static gboolean agrees(guint seed, const char *text, const char *program, guint schedule,
                       char **output) {
  g_autofree char *choice = schedule ? g_strdup_printf("HONEYSUCKLE_SEED=%u", schedule)
                                     : g_strdup("HONEYSUCKLE_SPREAD=1");
  g_auto(HsOutcome) ran =
      hs_test_run(NULL, (const char *const[]){"env", choice, "HONEYSUCKLE_THREADS=2", "timeout",
                                              "60", program, NULL});
  if (!*output)
    *output = g_strdup(ran.out);
  if (ran.status == 0 && *ran.out && g_str_equal(ran.out, *output))
    return TRUE;
  fail(seed, text, choice, ran.status == 0 ? "the output differs" : ran.err);
  return FALSE;
}

static void execute(guint seed, const char *text, const HsAnalysis *analysis, gboolean build) {
  g_autofree char *output = NULL;
  const char *program = compile(analysis, FALSE);
  for (guint schedule = 0; schedule <= hs_test_setting("HS_PROOF_SCHEDULES", 6); schedule++)
    if (!agrees(seed, text, program, schedule, &output))
      return;
  if (build)
    agrees(seed, text, compile(analysis, TRUE), 0, &output);
}

static gboolean is_unproved(guint seed, const HsAnalysis *analysis) {
  HS_FOREACH (HsDiagnostic, problem, analysis->diagnostics.list) {
    if (problem->severity == HS_ERROR && !g_str_has_prefix(problem->code, "rule-")) {
      g_test_message("program %u is faithful, but: %s", seed, problem->message);
      return TRUE;
    }
  }
  return FALSE;
}

static void test_programs(void) {
  guint first = hs_test_setting("HS_PROOF_FIRST", 1),
        count = hs_test_setting("HS_PROOF_PROGRAMS", 100);
  guint accepted[2] = {0}, refused[2] = {0}, unproved = 0;
  for (guint seed = first; seed < first + count; seed++) {
    gboolean mutated = FALSE;
    g_autofree char *text = random_program(seed, &mutated);
    g_autoptr(HsAnalysis) analysis = hs_test_analyse("random.hpl", text);
    if (analysis->diagnostics.errors == 0) {
      execute(seed, text, analysis, (accepted[FALSE] + accepted[TRUE]) % BUILT == 0);
      accepted[mutated]++;
      continue;
    }
    refused[mutated]++;
    unproved += !mutated && is_unproved(seed, analysis);
  }
  g_test_message("accepted %u faithful and %u mutated; refused %u and %u", accepted[FALSE],
                 accepted[TRUE], refused[FALSE], refused[TRUE]);
  g_assert_cmpuint(unproved, <=, (accepted[FALSE] + refused[FALSE]) / UNPROVED);
  for (guint mutated = 0; mutated < 2 && count >= 100; mutated++) {
    g_assert_cmpuint(accepted[mutated], >, count / 20);
    g_assert_cmpuint(refused[mutated], >, count / 50);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/proof/programs", test_programs);
  return g_test_run();
}
