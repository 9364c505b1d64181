/* A program that is proved for every size must be free of deadlock at each.
 *
 * Each program grows by random pieces, and keeps those that leave it proved. So it comes to have
 * many clients that nearly conflict, and keeps any whose conflict the proof overlooks. It is then
 * flattened whole with constants for its sizes, which uses neither linear forms nor shortening. */
#include "compiler-core/languages/honeysuckle/design/system.h"
#include "tests/compiler-core/languages/honeysuckle/design/sized-program.h"
#include "tests/support/support.h"
#include "verifier/checks.h"

enum {
  PROGRAMS = 6,
  CROSSINGS = 300,
  PIECES = 24,      /* That are tried, for each program. */
  INSTANCES = 100,  /* The most sets of sizes at which it is flattened. */
  WRITTEN_OUT = 25, /* One in so many of those is analysed as a program of its own, too. */
  SIZES = SIZED_LARGEST + 1,
};

static gboolean checks_every_size = TRUE;

/* This is linked in place of the verifier's: see checks.h. */
gboolean hs_check_is_on(HsProofCheck check) {
  return check != HS_CHECK_EVERY_SIZE || checks_every_size;
}

static HsAnalysis *analyse(const SizedProgram *program, const guint *sizes) {
  g_autofree char *text = sized_program_text(program, sizes);
  return hs_analyse(
      &(HsRequest){.path = "Sized.hpl", .text = text, .brief = TRUE, .unconfirmed = TRUE}, NULL,
      NULL);
}

static void grow_while_proved(SizedProgram *program) {
  for (guint i = 0; i < PIECES; i++) {
    sized_program_grow(program);
    g_autoptr(HsAnalysis) analysis = analyse(program, NULL);
    if (analysis->verdict != HS_VERDICT_FREE)
      sized_program_undo(program);
  }
}

typedef enum { FREE, TOO_SMALL, MISFIT, BREACH } Outcome;

static Outcome verify_whole(const HsAnalysis *analysis, const guint *sizes) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics problems = {.arena = arena};
  HsNetNumber numbers[SIZED_UNKNOWNS];
  HsList configuration = {0};
  for (guint i = 0; i < SIZED_UNKNOWNS; i++) {
    numbers[i] = (HsNetNumber){.known = TRUE, .value = sizes[i]};
    hs_list_append(arena, &configuration, &numbers[i]);
  }
  HsFlattenOptions options = {.root = hs_design_find_network(analysis->design, "level0"),
                              .with_parts = TRUE,
                              .exact = TRUE,
                              .configuration = &configuration};
  g_autoptr(HsSystem) system = hs_system_new(&options, &problems);
  /* A sample stands in for a configuration value that has come out below 0. */
  if (system->sampled)
    return TOO_SMALL;
  if (system->failed)
    return system->too_small || hs_test_diagnostic(&problems, HS_ERROR, "limit") != NULL ? TOO_SMALL
                                                                                         : MISFIT;
  g_autoptr(HsFindings) findings = hs_verify(system->graph, NULL, NULL);
  return findings->n_breaches > 0 ? BREACH : FREE;
}

/* This also checks the ends of chains, and guards. Constants alone show that a distributed service
 * has more providers than it needs, which is an error but cannot stall it. */
static gboolean is_proved_with_constants(const SizedProgram *program, const guint *sizes) {
  g_autoptr(HsAnalysis) analysis = analyse(program, sizes);
  return analysis->verdict == HS_VERDICT_FREE ||
         hs_test_diagnostic(&analysis->diagnostics, HS_ERROR, "network.providers") != NULL;
}

typedef struct {
  guint built; /* At how many sets of sizes the program exists. */
  char *text;  /* The program, if its proof is wrong; otherwise NULL. */
  const char *failure;
  guint sizes[SIZED_UNKNOWNS]; /* At which it fails. */
} Trial;

static Trial try_program(guint seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(SizedProgram) program = sized_program_new(random);
  grow_while_proved(program);
  g_autoptr(HsAnalysis) analysis = analyse(program, NULL);
  g_assert_cmpint(analysis->verdict, ==, HS_VERDICT_FREE);
  guint instances = sized_program_unknowns(program) == 1 ? SIZES : INSTANCES;
  Trial trial = {0};
  for (guint i = 0; i < instances && trial.failure == NULL; i++) {
    for (guint k = 0; k < SIZED_UNKNOWNS; k++)
      trial.sizes[k] = k == 0 ? i % SIZES : (guint)g_rand_int_range(random, 0, SIZES);
    Outcome outcome = verify_whole(analysis, trial.sizes);
    if (outcome == MISFIT || outcome == BREACH)
      trial.failure = outcome == MISFIT ? "does not fit" : "breaks a rule";
    else if (outcome == FREE && trial.built++ % WRITTEN_OUT == 0 &&
             !is_proved_with_constants(program, trial.sizes))
      trial.failure = "not with constants";
  }
  trial.text = trial.failure != NULL ? sized_program_text(program, NULL) : NULL;
  return trial;
}

static void test_every_size(void) {
  guint first = hs_test_seed(1);
  guint programs = hs_test_setting("HS_PROGRAMS", PROGRAMS);
  guint tested = 0, instances = 0;
  for (guint seed = first; seed < first + programs; seed++) {
    Trial trial = try_program(seed);
    tested += trial.built > 0;
    instances += trial.built;
    if (trial.failure == NULL)
      continue;
    g_test_message("seed %u is proved, but %s at %u, %u, %u:\n%s", seed, trial.failure,
                   trial.sizes[0], trial.sizes[1], trial.sizes[2], trial.text);
    g_test_fail();
    g_free(trial.text);
  }
  g_test_message("%u of %u programs put it to the test, at %u sets of sizes", tested, programs,
                 instances);
  g_assert_cmpuint(tested, >=, programs / 2);
}

/* Programs that grow seldom have two indices that meet only at a few sizes. These are all such. */
static void test_crossings(void) {
  guint first = hs_test_seed(1);
  guint proved = 0;
  for (guint seed = first; seed < first + CROSSINGS; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(SizedProgram) program = sized_program_new(random);
    sized_program_cross(program);
    g_autoptr(HsAnalysis) analysis = analyse(program, NULL);
    if (analysis->verdict != HS_VERDICT_FREE)
      continue;
    proved++;
    for (guint size = 0; size < SIZES; size++) {
      if (verify_whole(analysis, (guint[SIZED_UNKNOWNS]){size}) <= TOO_SMALL)
        continue;
      g_autofree char *text = sized_program_text(program, NULL);
      g_test_message("seed %u is proved, but fails at %u:\n%s", seed, size, text);
      g_test_fail();
      break;
    }
  }
  g_test_message("%u of %u programs are proved", proved, CROSSINGS);
  g_assert_cmpuint(proved, >=, CROSSINGS / 10);
}

/* With the proof for every size switched off, only the samples are left, and some program fails. */
static void test_samples_are_not_enough(void) {
  char *found = NULL;
  checks_every_size = FALSE;
  for (guint seed = 1; seed <= 10 * PROGRAMS && found == NULL; seed++)
    found = try_program(seed).text;
  checks_every_size = TRUE;
  g_assert_nonnull(found);
  g_free(found);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sizes/every-size", test_every_size);
  g_test_add_func("/sizes/crossings", test_crossings);
  g_test_add_func("/sizes/samples-are-not-enough", test_samples_are_not_enough);
  return g_test_run();
}
