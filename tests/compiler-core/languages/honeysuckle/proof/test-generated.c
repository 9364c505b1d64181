/* No generated program that is called deadlock-free can be made to fail, none dies of a signal, and
 * those that are proved have every pair of constructs. docs/proof-tests.md lists the settings for a
 * longer run. A program that fails is shrunk, and written to the build folder. */
#include "tests/compiler-core/languages/honeysuckle/proof/generate.h"
#include "tests/compiler-core/languages/honeysuckle/proof/trial.h"
#include "tests/support/support.h"

/* The sanitizers are there for the checker's own memory, and make each program slow. */
#ifdef __SANITIZE_ADDRESS__
enum { USUAL_PROGRAMS = 180, COVERS = FALSE };
#else
enum { USUAL_PROGRAMS = 1800, COVERS = TRUE };
#endif
enum {
  USUAL_SCHEDULES = 200,
  MOST_SHRUNK = 3,    /* To shrink a program takes some seconds. */
  REFUSED_SHARE = 10, /* One refused program in so many is run, to see that it is memory-safe. */
  PAIRS_AT_ONCE = 7,
  TRIES_FOR_PAIR = 400 /* Programs that favour a pair, before that counts as missing. */
};

typedef enum { PROVED, UNPROVED, REFUSED, N_OUTCOMES } Outcome;

typedef struct {
  guint counts[2][N_OUTCOMES]; /* By whether the program has a slip. */
  guint unproved_failing, complete, shrunk;
  guint64 schedules;
  guint pairs[N_CONSTRUCTS][N_CONSTRUCTS]; /* Proved programs that have both. */
} Totals;

static Totals totals;

static guint most_schedules(void) {
  return hs_test_setting("HS_SCHEDULES", USUAL_SCHEDULES);
}

static gboolean is_signal(const Judgement *judgement) {
  return g_strcmp0(judgement->kind, "signal") == 0;
}

static gboolean fails_alike(const char *text, gpointer original) {
  g_autoptr(HsAnalysis) analysis = analyse(text, NO_CHECK);
  if (analysis->verdict != HS_VERDICT_FREE && !is_signal(original))
    return FALSE;
  g_auto(Judgement) judgement = judge(analysis, most_schedules());
  return g_strcmp0(judgement.kind, ((Judgement *)original)->kind) == 0;
}

static void report(const char *name, const char *text, Judgement *judgement) {
  /* Any program would seem to skip code once it had lost the line that sets a witness. */
  gboolean shrinks = !g_str_equal(judgement->kind, SKIPPED_CODE) &&
                     totals.shrunk++ < hs_test_setting("HS_SHRUNK", MOST_SHRUNK);
  g_autofree char *small =
      shrinks ? shrink(text, "process main is", fails_alike, judgement) : g_strdup(text);
  g_autofree char *path = g_strdup_printf(HS_BUILD_ROOT "/generated-%s.hpl", name);
  g_assert_true(g_file_set_contents(path, small, -1, NULL));
  g_test_message("%s fails: %s, at %s\n%s", path, judgement->kind, judgement->message,
                 shrinks ? small : "");
  g_test_fail();
}

static void count_pairs(Constructs constructs) {
  for (Construct one = 0; one < N_CONSTRUCTS; one++)
    for (Construct other = 0; other < N_CONSTRUCTS; other++)
      totals.pairs[one][other] += (constructs & ONLY(one)) && (constructs & ONLY(other));
}

static Outcome try_program(const char *name, const Generated *program, gboolean even_if_refused) {
  g_autoptr(HsAnalysis) analysis = analyse(program->text, NO_CHECK);
  Outcome outcome = analysis->verdict == HS_VERDICT_FREE ? PROVED
                    : analysis->diagnostics.errors == 0  ? UNPROVED
                                                         : REFUSED;
  if (outcome == REFUSED && !even_if_refused)
    return outcome;
  g_auto(Judgement) judgement = judge(analysis, most_schedules());
  if (is_signal(&judgement) || (outcome == PROVED && judgement.kind))
    report(name, program->text, &judgement);
  totals.unproved_failing += outcome == UNPROVED && judgement.kind;
  if (outcome == PROVED) {
    totals.complete += judgement.complete;
    totals.schedules += judgement.schedules;
    count_pairs(program->constructs);
  }
  return outcome;
}

static guint report_shares(const char *which, const guint *counts) {
  guint all = counts[PROVED] + counts[UNPROVED] + counts[REFUSED];
  double percent = 100.0 / MAX(all, 1);
  g_test_message("%u programs %s: %u proved (%.1f%%), %u not proved (%.1f%%), %u refused (%.1f%%)",
                 all, which, counts[PROVED], counts[PROVED] * percent, counts[UNPROVED],
                 counts[UNPROVED] * percent, counts[REFUSED], counts[REFUSED] * percent);
  return all;
}

static void test_sound(void) {
  guint first = hs_test_seed(1), count = hs_test_setting("HS_PROGRAMS", USUAL_PROGRAMS);
  guint shards = hs_test_setting("HS_SHARDS", 1), shard = hs_test_setting("HS_SHARD", 1);
  g_assert_true(shard >= 1 && shard <= shards);
  for (guint i = 0; i < count; i++) {
    /* A shard takes whole periods, so that each has every kind of slip. */
    guint seed = first + i, period = i / SEED_PERIOD;
    if (period % shards != shard - 1)
      continue;
    g_auto(Generated) program = generate(seed, 0);
    g_autofree char *name = g_strdup_printf("%u", seed);
    totals
        .counts[program.slipped][try_program(name, &program, (i + period) % REFUSED_SHARE == 0)]++;
  }
  guint both[N_OUTCOMES];
  for (Outcome outcome = 0; outcome < N_OUTCOMES; outcome++)
    both[outcome] = totals.counts[FALSE][outcome] + totals.counts[TRUE][outcome];
  report_shares("with no slip", totals.counts[FALSE]);
  report_shares("with a slip", totals.counts[TRUE]);
  guint all = report_shares("in all", both);
  g_test_message("the proved ran under %" G_GUINT64_FORMAT " schedules, and %u of them under all",
                 totals.schedules, totals.complete);
  g_test_message("of those not proved, %u were seen to fail", totals.unproved_failing);
  if (all >= 100)
    g_assert_cmpuint(both[PROVED], >, all / 5);
}

/* A few constructs from `first` on that have not been seen with `one`. */
static Constructs missing_with(Construct one, Construct first) {
  Constructs missing = 0;
  for (guint count = 0; first < N_CONSTRUCTS && count < PAIRS_AT_ONCE; first++) {
    if (totals.pairs[one][first] == 0) {
      missing |= ONLY(first);
      count++;
    }
  }
  return missing;
}

/* Has the judge try a proved program with both constructs, if one can be made. Every other try
 * favours some further pairs that are missing, so that one program may do for them all. */
static void steer_towards(Construct one, Construct other) {
  Constructs pair = ONLY(one) | ONLY(other), others = missing_with(one, other);
  for (guint seed = 1; seed <= TRIES_FOR_PAIR && totals.pairs[one][other] == 0; seed++) {
    g_auto(Generated) program = generate(seed, seed % 2 == 0 ? pair : pair | others);
    g_autofree char *name = g_strdup_printf("%u-%u-%u", one, other, seed);
    if ((program.constructs & pair) == pair)
      try_program(name, &program, FALSE);
  }
}

/* A program has room for any two constructs, in different components if need be. So no pair is
 * excused. */
static void test_coverage(void) {
  for (Construct one = 0; one < N_CONSTRUCTS; one++) {
    for (Construct other = one; other < N_CONSTRUCTS; other++) {
      steer_towards(one, other);
      if (totals.pairs[one][other] > 0)
        continue;
      g_test_fail();
      g_test_message("no proved program has both “%s” and “%s”", construct_name(one),
                     construct_name(other));
    }
  }
  for (Construct one = 0; one < N_CONSTRUCTS; one++) {
    Construct rarest = 0;
    for (Construct other = 0; other < N_CONSTRUCTS; other++)
      if (totals.pairs[one][other] < totals.pairs[one][rarest])
        rarest = other;
    g_test_message("%s: in %u proved programs; least often with %s, in %u", construct_name(one),
                   totals.pairs[one][one], construct_name(rarest), totals.pairs[one][rarest]);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/generated/sound", test_sound);
  if (COVERS)
    g_test_add_func("/generated/coverage", test_coverage);
  return g_test_run();
}
