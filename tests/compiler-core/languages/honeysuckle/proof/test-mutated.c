/* No mutant of a hand-written program that is called deadlock-free can be made to fail, and none
 * dies of a signal. docs/proof-tests.md lists the settings for a longer run. A mutant that fails is
 * shrunk, and written to the build folder. */
#include "compiler-core/languages/program.h"
#include "tests/compiler-core/languages/honeysuckle/proof/mutate.h"
#include "tests/compiler-core/languages/honeysuckle/proof/trial.h"
#include "tests/support/support.h"

#include <glib/gstdio.h>
#include <string.h>

/* The sanitizers make each program slow, so with them only one original in so many is taken. */
#ifdef __SANITIZE_ADDRESS__
enum { ORIGINAL_SHARE = 10 };
#else
enum { ORIGINAL_SHARE = 1 };
#endif
enum {
  USUAL_CHANGES = 3,
  USUAL_SCHEDULES = 100,
  MOST_SHRUNK = 3,
  TRIES_FOR_CHANGE = 20, /* To find one that leaves a program that can run. */
  TRIES_FOR_PROOF = 14,  /* Of those, how many insist that the last change leaves it proved. */
  MOST_REPAIRS = 4,
  UNPROVED_SHARE = 4, /* One in so many of those not proved is run, for its memory safety. */
};

/* If the checker crashes or hangs, this file has the program that it was given. */
#define LATEST_PATH HS_BUILD_ROOT "/mutant-latest.hpl"

static struct {
  guint mutants, proved, newly_proved, shrunk;
  guint64 schedules;
} totals;

static HsAnalysis *analyse_mutant(const char *text) {
  g_unlink(LATEST_PATH);
  g_assert_true(
      g_file_set_contents_full(LATEST_PATH, text, -1, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
  return analyse(text, NO_CHECK);
}

static gboolean can_run(const HsAnalysis *analysis) {
  g_autoptr(HsArena) arena = hs_arena_new();
  const HsResult *result = &analysis->result;
  return hs_result_has_meaning(result) &&
         result->language->entry_point(result, &(HsEntryPoint){0},
                                       &(HsDiagnostics){.arena = arena});
}

static const HsFix *find_repair(const HsAnalysis *analysis) {
  HS_FOREACH (const HsDiagnostic, diagnostic, analysis->diagnostics.list)
    if (diagnostic->fixes.length > 0 &&
        (diagnostic->severity == HS_ERROR || diagnostic->gap != HS_PROOF_GAP_NONE))
      return diagnostic->fixes.items[0];
  return NULL;
}

/* Makes the fixes that the checker suggests, and returns the analysis of the text that results. */
static HsAnalysis *repair(char **text) {
  for (guint repairs = 0;; repairs++) {
    g_autoptr(HsAnalysis) analysis = analyse_mutant(*text);
    const HsFix *fix = find_repair(analysis);
    if (!fix || repairs == MOST_REPAIRS)
      return g_steal_pointer(&analysis);
    g_free(*text);
    *text = hs_edits_apply(fix->source->text, fix->source->length, fix->edits, fix->edit_count);
  }
}

/* NULL if no change was found that leaves a program that can run. */
static char *change_once(GRand *random, const char *text, gboolean is_last) {
  for (guint tries = 0; tries < TRIES_FOR_CHANGE; tries++) {
    g_autofree char *mutant = mutate(random, text);
    if (!mutant || g_str_equal(mutant, text))
      continue;
    g_autoptr(HsAnalysis) analysis = repair(&mutant);
    if (can_run(analysis) && !g_str_equal(mutant, text) &&
        (analysis->verdict == HS_VERDICT_FREE || !is_last || tries >= TRIES_FOR_PROOF))
      return g_steal_pointer(&mutant);
  }
  return NULL;
}

static char *make_mutant(guint seed, const char *name, const char *original) {
  /* A new case leaves the mutants of the others as they are. */
  g_autoptr(GRand) random = g_rand_new_with_seed_array((guint32[]){seed, g_str_hash(name)}, 2);
  int most = (int)hs_test_setting("HS_CHANGES", USUAL_CHANGES);
  char *mutant = NULL;
  for (int left = g_rand_int_range(random, 1, most + 1); left > 0; left--) {
    char *changed = change_once(random, mutant ? mutant : original, left == 1);
    if (changed) {
      g_free(mutant);
      mutant = changed;
    }
  }
  return mutant;
}

static Judgement judge_mutant(const HsAnalysis *analysis) {
  return judge(analysis, hs_test_setting("HS_SCHEDULES", USUAL_SCHEDULES));
}

/* A hand-written program may come to `stop` on purpose, so that shows no skipped code here. */
static gboolean is_finding(const HsAnalysis *analysis, const Judgement *judgement) {
  return g_strcmp0(judgement->kind, "signal") == 0 ||
         (analysis->verdict == HS_VERDICT_FREE && judgement->kind &&
          !g_str_equal(judgement->kind, SKIPPED_CODE));
}

static gboolean fails_alike(const char *text, gpointer kind) {
  g_autoptr(HsAnalysis) analysis = analyse_mutant(text);
  if (!can_run(analysis) || (analysis->verdict != HS_VERDICT_FREE && !g_str_equal(kind, "signal")))
    return FALSE;
  g_auto(Judgement) judgement = judge_mutant(analysis);
  return g_strcmp0(judgement.kind, kind) == 0;
}

static void report(guint seed, const char *name, const char *text, const Judgement *judgement) {
  g_autofree char *small = totals.shrunk++ < hs_test_setting("HS_SHRUNK", MOST_SHRUNK)
                               ? shrink(text, NULL, fails_alike, judgement->kind)
                               : g_strdup(text);
  g_autofree char *path = g_strdup_printf(HS_BUILD_ROOT "/mutant-%u-%s", seed, name);
  g_assert_true(g_file_set_contents(path, small, -1, NULL));
  g_test_message("%s fails: %s, at %s\n%s", path, judgement->kind, judgement->message, small);
  g_test_fail();
}

static void try_mutant(guint seed, const char *path) {
  g_autofree char *name = g_path_get_basename(path);
  g_autofree char *source = hs_test_read(path);
  if (!g_str_has_suffix(name, ".hpl") || g_str_hash(name) % ORIGINAL_SHARE != 0 ||
      !g_regex_match_simple("^ *(parallel|when)$", source, G_REGEX_MULTILINE, 0))
    return;
  g_autoptr(Outline) outline = outline_read(source);
  g_autofree char *original = outline_write(outline);
  g_autofree char *mutant = make_mutant(seed, name, original);
  if (!mutant)
    return;
  g_autoptr(HsAnalysis) analysis = analyse_mutant(mutant);
  totals.mutants++;
  if (analysis->verdict != HS_VERDICT_FREE && g_str_hash(mutant) % UNPROVED_SHARE != 0)
    return;
  g_auto(Judgement) judgement = judge_mutant(analysis);
  if (analysis->verdict == HS_VERDICT_FREE) {
    totals.proved++;
    totals.newly_proved += !is_proved(original, NO_CHECK);
    totals.schedules += judgement.schedules;
  }
  if (is_finding(analysis, &judgement))
    report(seed, name, mutant, &judgement);
}

static void test_sound(void) {
  g_auto(GStrv) paths = hs_test_sources();
  guint first = hs_test_seed(1), rounds = hs_test_setting("HS_ROUNDS", 1);
  for (guint seed = first; seed < first + rounds; seed++)
    for (char **path = paths; *path; path++)
      try_mutant(seed, *path);
  g_unlink(LATEST_PATH);
  g_test_message("%u mutants; %u are proved, %u of them from an original that is not",
                 totals.mutants, totals.proved, totals.newly_proved);
  g_test_message("the proved ran under %" G_GUINT64_FORMAT " schedules", totals.schedules);
  g_assert_cmpuint(totals.proved, >, totals.mutants / 5);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/mutated/sound", test_sound);
  return g_test_run();
}
