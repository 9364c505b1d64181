/* Runs each file under tests/cases as a user would, and compares the result with its comments:
 *
 *   // expect: ok | fault | error CODE[|CODE…] | warning CODE
 *   // explore: free | deadlock
 *   // verdict: unproved (otherwise, a case that is `ok` must not have that verdict)
 *   // check: the row of docs/proof.md whose check alone keeps it from being called deadlock-free
 *   // without: the code of a warning that `hplc check` must not give
 *   // word: 16 | 32
 *   // clock: simulated     for a program whose output depends on which of its delays ends first
 *   // in: a line of standard input        // out: a line of standard output
 *   // err: text that standard error holds, from `hplc check` or from the run
 *
 * Each file has one `expect`. A file that is only there for others to import has `expect: imported`
 * and nothing else. Any other comment that begins with one word and a colon is taken for a misspelt
 * directive, and fails the case.
 *
 * A program goes through `hplc run`. With the argument `run` there are only the programs, and with
 * `build` they go through `hplc build`; both leave out those that are about the refinement checker.
 */
#include "tests/support/support.h"

#include <string.h>

static gboolean programs_only, building;

/* The text after each `// key:`, a line each. */
static char *lines_of(const char *text, const char *key) {
  g_autofree char *pattern = g_strdup_printf("^// %s: ?(.*?)\r?$", key);
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  GString *lines = g_string_new(NULL);
  for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *line = g_match_info_fetch(match, 1);
    g_string_append_printf(lines, "%s\n", line);
  }
  return g_string_free(lines, FALSE);
}

/* What is wrong with the directives of a case, or NULL. Free it with g_free(). */
static char *find_bad_directive(const char *text) {
  static const char resembles[] = "^\\s*//+\\s*([\\w-]+\\s*:(?!//)|expect\\s+(ok|fault|error)\\b)";
  static const char valid[] = "^// (expect: (ok|fault|imported|(error|warning) [\\w.|-]+)|"
                              "verdict: unproved|check: [\\w-]+|without: [\\w.-]+|"
                              "explore: (free|deadlock)|word: (16|32)|clock: simulated|"
                              "(in|out):.*|err: .+)\r?$";
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  guint directives = 0, expectations = 0;
  for (char **line = lines; *line; line++) {
    if (!g_regex_match_simple(resembles, *line, G_REGEX_RAW, 0))
      continue;
    if (!g_regex_match_simple(valid, *line, G_REGEX_RAW, 0))
      return g_strdup_printf("“%s” is not a directive", *line);
    directives++;
    expectations += g_str_has_prefix(*line, "// expect:");
  }
  if (expectations != 1)
    return g_strdup_printf("a case needs one “// expect:” line, and this has %u", expectations);
  if (strstr(text, "// expect: imported") && directives > 1)
    return g_strdup("a file that is only imported can have no other directive");
  return NULL;
}

static void test_directives(void) {
  static const char *const bad[] = {"// A remark.\n",
                                    "// expct: ok\n",
                                    "//expect: ok\n",
                                    "// expect: okay\n",
                                    "// expect: error\n",
                                    "// expect: ok\n// expect: fault\n",
                                    "// expect: ok\n// expect fault\n",
                                    "// expect: ok\n// output: 1\n",
                                    "// expect: ok\n// Out: 1\n",
                                    "// expect: ok\n  // out: 1\n",
                                    "// expect: ok\n// explore: dedlock\n",
                                    "// expect: imported\n// out: 1\n"};
  for (guint i = 0; i < G_N_ELEMENTS(bad); i++) {
    g_autofree char *complaint = find_bad_directive(bad[i]);
    if (!complaint)
      g_test_fail_printf("bad case %u is accepted", i);
  }
  g_assert_null(find_bad_directive("// Two words: a remark.\r\n// expect: ok\r\n// out:\r\n"));
}

/* Some case beside an imported file must name its collection. */
static void assert_imported(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path + strlen(HS_SOURCE_ROOT));
  g_autofree char *name = g_path_get_basename(path);
  *strrchr(name, '.') = '\0';
  g_auto(GStrv) others = hs_test_find(folder, (const char *const[]){".hpl", ".hdl", NULL});
  for (char **other = others; *other; other++) {
    g_autofree char *text = hs_test_read(*other);
    if (!g_str_equal(*other, path) && strstr(text, name))
      return;
  }
  g_test_fail_printf("no case imports %s", name);
}

static void assert_status(const HsOutcome *outcome, int status) {
  if (outcome->status != status)
    g_printerr("%s", outcome->err);
  g_assert_cmpint(outcome->status, ==, status);
}

static void assert_holds_lines(const char *errors, const char *text) {
  g_autofree char *wanted = lines_of(text, "err");
  g_auto(GStrv) lines = g_strsplit(wanted, "\n", -1);
  for (char **line = lines; *line; line++)
    if (!strstr(errors, *line))
      g_test_fail_printf("“%s” is not in: %s", *line, errors);
}

static void assert_reported(const char *errors, const char *severity, const char *codes) {
  g_autofree char *pattern = g_strdup_printf(":\\d+:\\d+: %s: .*\\[(%s)[].]", severity, codes);
  if (!g_regex_match_simple(pattern, errors, 0, 0))
    g_test_fail_printf("wanted %s %s, but got: %s", severity, codes, errors);
}

static void assert_explored(const char *path, const char *text) {
  g_autofree char *wanted = lines_of(text, "explore");
  if (!*wanted)
    return;
  g_auto(HsOutcome) explored = HS_TEST_HPLC(NULL, "explore", path);
  assert_status(&explored, g_str_has_prefix(wanted, "deadlock"));
}

static char *word_of(const char *text) {
  g_autofree char *bits = g_strchomp(lines_of(text, "word"));
  return g_strconcat("--word=", *bits ? bits : "64", NULL);
}

static void assert_verdict(const char *path, const char *text, const char *expectation) {
  gboolean wanted = strstr(text, "// verdict: unproved") != NULL;
  g_autofree char *absent = g_strchomp(lines_of(text, "without"));
  if (!wanted && !*absent && !g_str_equal(expectation, "ok"))
    return;
  g_autofree char *word = word_of(text);
  g_auto(HsOutcome) checked = HS_TEST_HPLC(NULL, "check", "--json", word, path);
  if (g_regex_match_simple("\"verdict\" ?: ?\"unproved\"", checked.out, 0, 0) != wanted)
    g_test_fail_printf("the verdict is wrong: %s", checked.out);
  if (*absent && strstr(checked.out, absent))
    g_test_fail_printf("%s is reported: %s", absent, checked.out);
}

static HsOutcome run(const char *path, const char *word, const char *input) {
  if (!building)
    return HS_TEST_HPLC(input, "run", word, path);
  const char *program = hs_test_path("program");
  g_auto(HsOutcome) built = HS_TEST_HPLC(NULL, "build", word, path, "-o", program);
  assert_status(&built, 0);
  HsOutcome ran = hs_test_run(input, (const char *const[]){program, NULL});
  /* The warnings come first, as they do from `hplc run`. */
  g_autofree char *of_run = ran.err;
  ran.err = g_strconcat(built.err, of_run, NULL);
  return ran;
}

static void assert_runs(const char *path, const char *text, gboolean faults) {
  g_autofree char *input = lines_of(text, "in");
  g_autofree char *output = lines_of(text, "out");
  g_autofree char *word = word_of(text);
  g_autofree char *clock = lines_of(text, "clock");
  /* A seeded run has a simulated clock. */
  if (*clock)
    g_setenv("HONEYSUCKLE_SEED", "1", TRUE);
  g_auto(HsOutcome) ran = run(path, word, input);
  if (*clock)
    g_unsetenv("HONEYSUCKLE_SEED");
  assert_status(&ran, faults ? 3 : 0);
  g_assert_cmpstr(ran.out, ==, output);
  if (faults)
    g_assert_cmpstr(ran.err, !=, "");
  assert_holds_lines(ran.err, text);
}

static gboolean is_run(const char *path, const char *expectation) {
  return g_str_has_suffix(path, ".hpl") &&
         (g_str_has_prefix(expectation, "ok") || g_str_has_prefix(expectation, "fault"));
}

static void test_case(gconstpointer path) {
  g_autofree char *text = hs_test_read(path);
  g_autofree char *expectation = g_strchomp(lines_of(text, "expect"));
  g_autofree char *complaint = find_bad_directive(text);
  if (complaint) {
    g_test_fail_printf("%s", complaint);
    return;
  }
  if (g_str_equal(expectation, "imported")) {
    assert_imported(path);
  } else if (is_run(path, expectation)) {
    assert_runs(path, text, g_str_equal(expectation, "fault"));
  } else {
    g_auto(GStrv) words = g_strsplit(expectation, " ", 2);
    g_autofree char *word = word_of(text);
    g_auto(HsOutcome) checked = HS_TEST_HPLC(NULL, "check", word, path);
    assert_status(&checked, g_str_equal(words[0], "error"));
    if (!g_str_equal(words[0], "ok"))
      assert_reported(checked.err, words[0], words[1]);
    assert_holds_lines(checked.err, text);
  }
  if (programs_only)
    return;
  assert_explored(path, text);
  assert_verdict(path, text, expectation);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  programs_only = argc > 1;
  building = programs_only && g_str_equal(argv[1], "build");
  if (!programs_only)
    g_test_add_func("/directives", test_directives);
  g_auto(GStrv) paths = hs_test_find("tests/cases", (const char *const[]){".hpl", ".hdl", NULL});
  for (char **path = paths; *path; path++) {
    g_autofree char *text = hs_test_read(*path);
    g_autofree char *expectation = lines_of(text, "expect");
    gboolean is_program = is_run(*path, expectation) && !strstr(*path, "/cases/refinement/");
    if (!programs_only || is_program)
      g_test_add_data_func(*path + strlen(HS_SOURCE_ROOT "/tests"), *path, test_case);
  }
  return g_test_run();
}
