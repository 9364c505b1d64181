/* The command line: statuses, messages and JSON. */
#include "tests/support/support.h"

#include <glib/gstdio.h>
#include <json-glib/json-glib.h>
#include <string.h>
#include <unistd.h>

#define PROOF HS_SOURCE_ROOT "/tests/cases/proof/"
#define CROSSED "network\n  Sale > Till, Ledger\n  Refund > Till, Ledger\n"

static void assert_one_line(HsOutcome outcome, int status, const char *words) {
  g_assert_cmpint(outcome.status, ==, status);
  if (!strstr(outcome.err, words) || strchr(outcome.err, '\n')[1] != '\0')
    g_test_fail_printf("wanted one line with “%s”, but got: %s", words, outcome.err);
  hs_outcome_clear(&outcome);
}

static void test_help_and_version(void) {
  g_auto(HsOutcome) version = HS_TEST_HPLC(NULL, "--version");
  g_assert_cmpstr(version.out, ==, "hplc " HS_VERSION "\n");
  g_auto(HsOutcome) bare = hs_test_run(NULL, (const char *const[]){hs_test_hplc(), NULL});
  g_assert_cmpint(bare.status, ==, 2);
}

/* The man page and the manual each know every command and option. */
static void assert_documented(const char *word) {
  static const char *const PAGES[] = {HS_SOURCE_ROOT "/data/man/hplc.1",
                                      HS_SOURCE_ROOT "/docs/hplc.md"};
  for (guint i = 0; i < G_N_ELEMENTS(PAGES); i++) {
    g_autofree char *read = hs_test_read(PAGES[i]);
    g_autoptr(GString) page = g_string_new(read);
    g_string_replace(page, "\\-", "-", 0);
    if (!strstr(page->str, word))
      g_test_fail_printf("%s does not mention %s", PAGES[i], word);
  }
}

static void each_match(const char *pattern, const char *text, void (*visit)(const char *)) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_assert_true(g_regex_match(regex, text, 0, &match));
  for (; g_match_info_matches(match); g_match_info_next(match, NULL)) {
    g_autofree char *word = g_match_info_fetch(match, 1);
    visit(word);
  }
}

static void assert_command_documented(const char *command) {
  g_auto(HsOutcome) help = HS_TEST_HPLC(NULL, command, "--help");
  g_assert_cmpint(help.status, ==, 0);
  assert_documented(command);
  each_match("^  (?:-., )?(--[a-z-]+)", help.out, assert_documented);
}

static void test_everything_is_documented(void) {
  g_auto(HsOutcome) help = HS_TEST_HPLC(NULL, "--help");
  each_match("^  ([a-z]+)  ", help.out, assert_command_documented);
}

static void test_bad_usage(void) {
  assert_one_line(HS_TEST_HPLC(NULL, "frob"), 2, "frob");
  assert_one_line(HS_TEST_HPLC(NULL, "check"), 2, "no file");
  assert_one_line(HS_TEST_HPLC(NULL, "check", "--frob", "f.hpl"), 2, "--frob");
  assert_one_line(HS_TEST_HPLC(NULL, "check", "--word=8", "f.hpl"), 2, "16, 32 or 64");
  assert_one_line(HS_TEST_HPLC(NULL, "check", "f.hpl", "g.hpl"), 2, "g.hpl");
  assert_one_line(HS_TEST_HPLC(NULL, "explain", "frob"), 2, "frob");
}

static void test_bad_files(void) {
  const char *const commands[] = {"check", "run", "fmt", "explore", "skeleton"};
  for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
    assert_one_line(HS_TEST_HPLC(NULL, commands[i], hs_test_path("none.hpl")), 2, "No such file");
    assert_one_line(HS_TEST_HPLC(NULL, commands[i], hs_test_path("")), 2, "folder");
    assert_one_line(HS_TEST_HPLC(NULL, commands[i], hs_test_write("f.hpl", "\0\0\1\2\0\0\0", 7)), 2,
                    "binary");
  }
}

static void test_large_file(void) {
  const char *path = hs_test_write("large.hpl", "", 0);
  g_assert_no_errno(truncate(path, 1L << 32));
  g_auto(HsOutcome) checked = HS_TEST_HPLC(NULL, "check", path);
  g_assert_cmpint(checked.status, ==, 1);
  g_assert_nonnull(strstr(checked.err, "[limit.file-size]"));
}

/* The last generator's number needs more than 16 bits. Were it taken for the first, its Natural
 * would be read as a String. */
static void test_large_union(void) {
  g_autoptr(GString) source = g_string_new("collection Large\n"
                                           "  imports\n"
                                           "    service Console from Environment\n"
                                           "    value text from Environment\n"
                                           "  class Item is\n"
                                           "    first of\n"
                                           "      a String\n");
  for (guint i = 1; i <= G_MAXUINT16; i++)
    g_string_append_printf(source, "    or Constant%u\n", i);
  g_string_append(source, "    or final of\n"
                          "      a Natural\n"
                          "  process main is\n"
                          "    {\n"
                          "      interface\n"
                          "        client of Console\n"
                          "      named Item item\n"
                          "      sequence\n"
                          "        create item : final of ( 8 )\n"
                          "        send text of ( item ) to Console\n"
                          "    }\n");
  g_auto(HsOutcome) run =
      HS_TEST_HPLC(NULL, "run", hs_test_write("union.hpl", source->str, source->len));
  g_assert_cmpint(run.status, ==, 0);
  g_assert_cmpstr(run.out, ==, "final of ( 8 )");
}

static void test_full_output(void) {
  static const char *const ARGUMENTS[] = {"explain", "--version", "--help", "check --help"};
  for (guint i = 0; i < G_N_ELEMENTS(ARGUMENTS); i++)
    assert_one_line(hs_test_run(NULL, (const char *const[]){"sh", "-c", "exec \"$0\" $1 >/dev/full",
                                                            hs_test_hplc(), ARGUMENTS[i], NULL}),
                    2, "standard output");
}

static void test_json_escapes_controls(void) {
  char name[' ' + sizeof ".hdl"] = "";
  for (int control = 1; control < ' '; control++)
    name[control - 1] = control;
  g_strlcat(name, ".hdl", sizeof name);
  g_auto(HsOutcome) checked =
      HS_TEST_HPLC(NULL, "check", "--json", hs_test_write(name, CROSSED, -1));
  g_assert_nonnull(strstr(checked.out, "\\u001e\\u001f.hdl"));
  g_assert_false(g_regex_match_simple("[\\x01-\\x09\\x0B-\\x1F]", checked.out, 0, 0));
}

static void assert_json(JsonNode *root, const char *path, const char *expected) {
  g_autoptr(JsonNode) found = json_path_query(path, root, NULL);
  g_autofree char *text = json_to_string(found, FALSE);
  g_assert_cmpstr(text, ==, expected);
}

static void test_json(void) {
  g_auto(HsOutcome) checked =
      HS_TEST_HPLC(NULL, "check", "--json", hs_test_write("a \"b\".hdl", CROSSED, -1));
  g_assert_cmpint(checked.status, ==, 1);
  g_autoptr(JsonNode) root = json_from_string(checked.out, NULL);
  assert_json(root, "$.version", "[1]");
  assert_json(root, "$.verdict", "[\"breach\"]");
  assert_json(root, "$.diagnostics[0].family", "[\"rule-2\"]");
  assert_json(root, "$.diagnostics[0].notes[0].kind", "[\"cycle\"]");
  assert_json(root, "$.diagnostics[0].fixes[0].edits[0].text", "[\";\"]");
}

static void test_fmt_keeps_the_form(void) {
  const char *path = hs_test_write("f.hdl", "\xEF\xBB\xBFnetwork\r\n\tOne>Two", -1);
  g_assert_no_errno(g_chmod(path, 0640));
  g_auto(HsOutcome) before = HS_TEST_HPLC(NULL, "fmt", "--check", path);
  g_assert_cmpint(before.status, ==, 1);
  g_auto(HsOutcome) formatted = HS_TEST_HPLC(NULL, "fmt", path);
  g_assert_cmpint(formatted.status, ==, 0);
  g_autofree char *text = hs_test_read(path);
  g_assert_cmpstr(text, ==, "\xEF\xBB\xBFnetwork\r\n  One > Two\r\n");
  GStatBuf status;
  g_assert_no_errno(g_stat(path, &status));
  g_assert_cmpuint(status.st_mode & 0777, ==, 0640);
  g_auto(HsOutcome) after = HS_TEST_HPLC(NULL, "fmt", "--check", path);
  g_assert_cmpint(after.status, ==, 0);
}

static void test_explain(void) {
  g_auto(HsOutcome) explained = HS_TEST_HPLC(NULL, "explain", "[syntax.escape]");
  g_assert_cmpint(explained.status, ==, 0);
  g_assert_nonnull(strstr(explained.out, "    collection Sample\n"));
}

static void test_emit_ir(void) {
  const char *path =
      hs_test_write("Idle.hpl", "collection Idle\n  process main is\n    skip\n", -1);
  const char *output = hs_test_path("Idle.ir");
  g_auto(HsOutcome) emitted = HS_TEST_HPLC(NULL, "build", "--emit-ir", path, "-o", output);
  g_assert_cmpint(emitted.status, ==, 0);
  g_autofree char *text = hs_test_read(output);
  g_assert_true(g_str_has_prefix(text, "module, prepared, entry r0\n"));
  g_assert_nonnull(strstr(text, "Idle.hpl\"\nroutine r0 \"main\" (), suspends\n"));
  g_auto(HsOutcome) both = HS_TEST_HPLC(NULL, "build", "--emit-ir", "--emit-c", path);
  g_assert_cmpint(both.status, ==, 2);
  g_assert_nonnull(strstr(both.err, "not both"));
}

static void assert_status(HsOutcome outcome, int status) {
  g_assert_cmpint(outcome.status, ==, status);
  hs_outcome_clear(&outcome);
}

static void test_require_proof(void) {
  static const char *const UNPROVED[] = {PROOF "lock-by-input.hpl",
                                         PROOF "counted-provider-long.hpl"};
  static const char *const COMMANDS[][2] = {{"check", "--"},
                                            {"run", "--"},
                                            {"explore", "--"},
                                            {"explore", "--code"},
                                            {"skeleton", "--output=-"}};
  const char *proved = HS_SOURCE_ROOT "/data/examples/bakery.hpl", *built = hs_test_path("built");
  for (guint i = 0; i < G_N_ELEMENTS(UNPROVED); i++) {
    assert_status(HS_TEST_HPLC("", "run", UNPROVED[i]), 0);
    for (guint c = 0; c < G_N_ELEMENTS(COMMANDS); c++) {
      g_auto(HsOutcome) refused =
          HS_TEST_HPLC("", COMMANDS[c][0], "--require-proof", COMMANDS[c][1], UNPROVED[i]);
      g_assert_cmpint(refused.status, ==, 1);
      g_assert_cmpstr(refused.out, ==, "");
      g_assert_nonnull(strstr(refused.err, ": error: "));
    }
    assert_status(HS_TEST_HPLC("", "build", "--require-proof", UNPROVED[i], "-o", built), 1);
    g_assert_false(g_file_test(built, G_FILE_TEST_EXISTS));
    g_auto(HsOutcome) checked = HS_TEST_HPLC("", "check", "--json", "--require-proof", UNPROVED[i]);
    g_autoptr(JsonNode) report = json_from_string(checked.out, NULL);
    assert_json(report, "$.verdict", "[\"unproved\"]");
    assert_json(report, "$.diagnostics[0].severity", "[\"error\"]");
    assert_json(report, "$.diagnostics[0].unproved", "[true]");
  }
  assert_status(HS_TEST_HPLC("", "run", "--require-proof", proved), 0);
  assert_status(HS_TEST_HPLC("", "explore", "--require-proof", proved), 0);
  assert_status(HS_TEST_HPLC("", "build", "--require-proof", "--emit-c", proved, "-o", built), 0);
  const char *incomplete = HS_SOURCE_ROOT "/tests/cases/networks/incomplete.hdl";
  assert_status(HS_TEST_HPLC("", "check", incomplete), 0);
  assert_status(HS_TEST_HPLC("", "check", "--require-proof", incomplete), 1);
  assert_status(HS_TEST_HPLC("", "skeleton", "--require-proof", "--output=-", incomplete), 1);
  const char *design = hs_test_write("whole.hdl", "network\n  Sale > Till\n", -1);
  assert_status(HS_TEST_HPLC("", "skeleton", "--require-proof", "--output=-", design), 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/hplc/help-and-version", test_help_and_version);
  g_test_add_func("/hplc/everything-is-documented", test_everything_is_documented);
  g_test_add_func("/hplc/bad-usage", test_bad_usage);
  g_test_add_func("/hplc/bad-files", test_bad_files);
  g_test_add_func("/hplc/large-file", test_large_file);
  g_test_add_func("/hplc/large-union", test_large_union);
  g_test_add_func("/hplc/full-output", test_full_output);
  g_test_add_func("/hplc/json-escapes-controls", test_json_escapes_controls);
  g_test_add_func("/hplc/json", test_json);
  g_test_add_func("/hplc/fmt-keeps-the-form", test_fmt_keeps_the_form);
  g_test_add_func("/hplc/explain", test_explain);
  g_test_add_func("/hplc/emit-ir", test_emit_ir);
  g_test_add_func("/hplc/require-proof", test_require_proof);
  return g_test_run();
}
