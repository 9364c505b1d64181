/* Each check of the proof is needed, and the generator and the judge would notice if it were lost:
 * with that check alone switched off, they find a program that is called deadlock-free and fails.
 */
#include "tests/compiler-core/languages/honeysuckle/proof/generate.h"
#include "tests/compiler-core/languages/honeysuckle/proof/trial.h"
#include "tests/support/support.h"

#include <string.h>

enum { SCHEDULES = 2000, USUAL_PROGRAMS = 20000 };

/* Where the search for each check starts. These only save time: it goes on from there if a change
 * to the generator or the proof has spoilt one, and it logs the seed to write here. A new check
 * starts from the number of its slip. */
static const guint first_seeds[HS_N_CHECKS] = {
    [HS_CHECK_CIRCUIT] = 305,
    [HS_CHECK_WAITING] = 186,
    [HS_CHECK_TURN] = 1807,
    [HS_CHECK_IDLE_CLIENT] = 8287,
    [HS_CHECK_SEATS] = 757,
    [HS_CHECK_REAL_LINKS] = 40984,
    [HS_CHECK_PROVIDERS] = 433,
    [HS_CHECK_CHAIN_END] = 192,
    [HS_CHECK_EVERY_SIZE] = 154,
    [HS_CHECK_FOR_ANY] = 314,
    [HS_CHECK_ORDER] = 960,
    [HS_CHECK_CHOICE] = 87,
    [HS_CHECK_COMPLETION] = 6660,
    [HS_CHECK_FIXED_VALUE] = 211,
    [HS_CHECK_INSTANCE] = 3330,
    [HS_CHECK_EXISTENCE] = 95,
    [HS_CHECK_PREEMPTION] = 2604,
    [HS_CHECK_ABANDONED] = 2366,
    [HS_CHECK_OVERTAKEN] = 92,
    [HS_CHECK_ABSENT_MEANWHILE] = 2185,
    [HS_CHECK_UNMADE] = 80,
    [HS_CHECK_IDLE] = 142,
    [HS_CHECK_OFFERED] = 1698,
    [HS_CHECK_WHOLE_OFFER] = 141,
    [HS_CHECK_ONE_COMPONENT] = 208,
    [HS_CHECK_PRIORITY] = 11650,
    [HS_CHECK_SELECTIVE] = 83,
    [HS_CHECK_LAST_OFFER] = 138,
    [HS_CHECK_DISABLED] = 435,
    [HS_CHECK_WITHDRAWN] = 17717,
    [HS_CHECK_FED_BACK_WITHDRAWN] = 196,
    [HS_CHECK_EPILOGUE] = 2179,
    [HS_CHECK_COMES_TO_END] = 156,
    [HS_CHECK_DEPENDENCY] = 901,
    [HS_CHECK_INTERLEAVED] = 80643,
    [HS_CHECK_OVERLAP] = 11582,
    [HS_CHECK_PROLOGUE] = 509,
    [HS_CHECK_PURE_CLIENT] = 606,
    [HS_CHECK_CLAUSE_CLIENT] = 369,
    [HS_CHECK_FED_BACK_OVERLAP] = 4151,
    [HS_CHECK_LENT_PORTS] = 33907,
    [HS_CHECK_CLAUSES_SHARE_PORT] = 4569,
    [HS_CHECK_FED_BACK_IDLE] = 2499,
};

static gboolean shows_need(HsProofCheck check, guint seed) {
  g_autofree char *text = generate_plain(seed).text;
  if (is_proved(text, NO_CHECK) || !was_asked(check))
    return FALSE;
  g_autoptr(HsAnalysis) analysis = analyse(text, check);
  if (analysis->verdict != HS_VERDICT_FREE)
    return FALSE;
  g_auto(Judgement) judgement = judge(analysis, SCHEDULES);
  if (judgement.kind)
    g_test_message("seed %u: %s, at %s", seed, judgement.kind, judgement.message);
  return judgement.kind != NULL;
}

static void test_needed(gconstpointer data) {
  HsProofCheck check = GPOINTER_TO_UINT(data);
  guint first = first_seeds[check], count = hs_test_setting("HS_PROGRAMS", USUAL_PROGRAMS);
  /* Every other try is with the slip that showed it before. */
  for (guint i = 0; i < count; i++)
    if (shows_need(check, first + (i % 2 == 0 ? i / 2 * SEED_PERIOD : (i + 1) / 2)))
      return;
  g_test_fail_printf("without “%s”, none of %u programs is accepted and fails", check_name(check),
                     count);
}

static void test_rows(void) {
  g_autofree char *page = hs_test_read(HS_SOURCE_ROOT "/docs/proof.md");
  for (HsProofCheck check = 0; check < HS_N_CHECKS; check++) {
    g_autofree char *row = g_strdup_printf("^\\|.*`%s`.*\\|$", check_name(check));
    if (!g_regex_match_simple(row, page, G_REGEX_MULTILINE, 0)) {
      g_test_message("docs/proof.md has no row for “%s”", check_name(check));
      g_test_fail();
    }
  }
}

/* NO_CHECK if there is none of that name. */
static HsProofCheck find_check(const char *name) {
  HsProofCheck check = 0;
  while (check < HS_N_CHECKS && !g_str_equal(check_name(check), name))
    check++;
  return check;
}

/* Fails unless this check alone keeps the case from being called deadlock-free. */
static void try_case(const char *path, const char *text, HsProofCheck check) {
  g_autoptr(HsAnalysis) analysis = analyse(text, check);
  if (check == NO_CHECK)
    g_test_message("%s names no check of verifier/checks.h", path);
  else if (is_proved(text, NO_CHECK))
    g_test_message("%s is called deadlock-free", path);
  else if (analysis->verdict != HS_VERDICT_FREE)
    g_test_message("%s is not called deadlock-free without its check", path);
  else
    return;
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list)
    g_test_message("  %s [%s]", diagnostic->message, diagnostic->code);
  g_test_fail();
}

static void test_cases(void) {
  g_auto(GStrv) paths = hs_test_find("tests/cases/proof", (const char *const[]){".hpl", NULL});
  g_autoptr(GRegex) label = g_regex_new("^// check: (\\S+)", G_REGEX_MULTILINE, 0, NULL);
  gboolean has_case[HS_N_CHECKS + 1] = {0};
  for (char **path = paths; *path; path++) {
    g_autofree char *text = hs_test_read(*path);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(label, text, 0, &match))
      continue;
    g_autofree char *name = g_match_info_fetch(match, 1);
    try_case(*path, text, find_check(name));
    has_case[find_check(name)] = TRUE;
  }
  for (HsProofCheck check = 0; check < HS_N_CHECKS; check++) {
    if (!has_case[check]) {
      g_test_message("no case in tests/cases/proof is for “%s”", check_name(check));
      g_test_fail();
    }
  }
}

/* The judge tells a loss from a response, with no help from a warning. Each case is cut short. */
static void test_losses(void) {
  static const struct {
    const char *name, *kind;
  } CASES[] = {
      {"batch-is-short", LOST_CODE},        {"loop-round-terminate", LOST_CODE},
      {"parallel-owes-object", LOST_CODE},  {"terminable-when-twice", LOST_CODE},
      {"two-offers-in-callee", LOST_CODE},  {"when-within-unasked-response", LOST_CODE},
      {"rest-of-quiet-skipped", LOST_CODE}, {"last-when-only-responds", NULL},
      {"rest-of-quiet-responds", NULL},     {"only-dead-code-skipped", NULL},
      {"client-halts-before-asking", NULL},
  };
  for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autofree char *path =
        g_strdup_printf(HS_SOURCE_ROOT "/tests/cases/proof/%s.hpl", CASES[i].name);
    g_autofree char *text = hs_test_read(path);
    g_autoptr(HsAnalysis) analysis = analyse(text, HS_CHECK_COMES_TO_END);
    g_auto(Judgement) judgement = judge(analysis, SCHEDULES);
    g_test_message("%s", CASES[i].name);
    g_assert_cmpstr(judgement.kind, ==, CASES[i].kind);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/checks/rows", test_rows);
  g_test_add_func("/checks/cases", test_cases);
  g_test_add_func("/checks/losses", test_losses);
  for (HsProofCheck check = 0; check < HS_N_CHECKS; check++) {
    g_autofree char *path = g_strconcat("/checks/needed/", check_name(check), NULL);
    g_test_add_data_func(path, GUINT_TO_POINTER(check), test_needed);
  }
  return g_test_run();
}
