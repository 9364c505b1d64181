/* Files as people really save and type them. */
#include "compiler-core/base/encoding.h"
#include "compiler-core/languages/honeysuckle/syntax/limits.h"
#include "tests/support/support.h"

#include <string.h>

typedef struct {
  const char *pattern;
  const char *replacement;
  HsEncoding encoding;
} Form;

static const Form FORMS[] = {
    {"\\n", "\r\n", {HS_CHARSET_UTF8, TRUE}},      {"\\n", "\r", {HS_CHARSET_UTF16_BE, FALSE}},
    {"\\n\\z", "", {HS_CHARSET_UTF16_LE, TRUE}},   {"\\n", " \t \n", {HS_CHARSET_UTF16_BE, TRUE}},
    {"\\n", "\n\n", {HS_CHARSET_UTF16_LE, FALSE}}, {"(?m)(?:^|\\G(?<=  ))  (?= *[^ -])", "\t", {0}},
    {"(?m)^( +)(?=[^ -])", "\\1\\1", {0}},
};

static char *replace(const char *text, const char *pattern, const char *replacement) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
  return g_regex_replace(regex, text, -1, 0, replacement, 0, NULL);
}

/* The verdict and the codes. */
static char *result_of(const char *path) {
  g_autoptr(GError) error = NULL;
  const char *const folders[] = {HS_SOURCE_ROOT "/tests/cases/full", NULL};
  g_autoptr(HsAnalysis) analysis =
      hs_analyse(&(HsRequest){.path = path, .include_dirs = folders, .brief = TRUE}, NULL, &error);
  g_assert_no_error(error);
  GString *result = g_string_new(NULL);
  g_string_printf(result, "%d", analysis->verdict);
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list)
    g_string_append_printf(result, " %s", diagnostic->code);
  return g_string_free(result, FALSE);
}

static void test_saved_forms(gconstpointer path) {
  g_autofree char *clean = hs_test_read(path);
  g_autofree char *base = g_path_get_basename(path);
  g_autofree char *name = g_build_filename("mes thèses", base, NULL);
  g_autofree char *expected = result_of(hs_test_write(name, clean, -1));
  /* A hanging feedback mark takes the place of one space, so other insets need it moved. */
  gboolean hangs = g_regex_match_simple("(?m)^ *-", clean, 0, 0);
  for (const Form *form = FORMS; form < FORMS + G_N_ELEMENTS(FORMS); form++) {
    if (hangs && g_str_has_prefix(form->pattern, "(?m)"))
      continue;
    g_autofree char *text = replace(clean, form->pattern, form->replacement);
    g_autoptr(GBytes) bytes = hs_text_encode(text, strlen(text), form->encoding, NULL);
    g_autofree char *result =
        result_of(hs_test_write(name, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)));
    g_assert_cmpstr(result, ==, expected);
  }
}

static void test_names_are_composed(void) {
  g_autoptr(HsAnalysis) analysis =
      hs_test_analyse("f.hdl", "network\n  Caf\u00E9 > Till\n  Till > Cafe\u0301\n");
  g_assert_nonnull(hs_test_diagnostic(&analysis->diagnostics, HS_ERROR, "rule-1"));
}

static void test_tabs_with_feedback(void) {
  g_autoptr(HsAnalysis) analysis =
      hs_test_analyse("f.hdl", "network\n\talternate\n\t\t-High\n\t\tLow > High-\n");
  hs_test_assert_diagnosed(&analysis->diagnostics, analysis->diagnostics.list.length == 0, "none");
}

static const struct {
  const char *pasted;
  const char *named;
  const char *mended;
} PASTED[] = {
    {"  String value s is “ripe”", "curly quote", "  String value s is \"ripe\""},
    {"  Character value c is ‘r’", "curly quote", "  Character value c is 'r'"},
    {"  Integer value n is (3 – 1)", "en dash", "  Integer value n is (3 - 1)"},
    {"\u00A0\u00A0Natural value n is 1", "no-break space", "  Natural value n is 1"},
    {"  Natural value n\u200B is 1", "zero-width", "  Natural value n is 1"},
    {"  Natural value \uFB01rst is 1", "ligature", "  Natural value first is 1"},
    {"  Natural value time\u2011out is 1", "hyphen", "  Natural value time-out is 1"},
};

static char *after_first_fix(const HsAnalysis *analysis) {
  const HsDiagnostic *error = hs_test_diagnostic(&analysis->diagnostics, HS_ERROR, "encoding");
  const HsFix *fix = error->fixes.items[0];
  return hs_edits_apply(fix->source->text, fix->source->length, fix->edits, fix->edit_count);
}

static void test_pasted_text(void) {
  for (guint i = 0; i < G_N_ELEMENTS(PASTED); i++) {
    g_autofree char *text = g_strconcat("collection C\n", PASTED[i].pasted, NULL);
    for (;;) {
      g_autoptr(HsAnalysis) analysis = hs_test_analyse("C.hpl", text);
      const HsDiagnostic *error = hs_test_diagnostic(&analysis->diagnostics, HS_ERROR, "encoding");
      if (!error)
        break;
      g_assert_nonnull(strstr(error->message, PASTED[i].named));
      g_assert_null(hs_test_diagnostic(&analysis->diagnostics, HS_ERROR, "syntax"));
      g_free(text);
      text = after_first_fix(analysis);
    }
    g_assert_cmpstr(strchr(text, '\n') + 1, ==, PASTED[i].mended);
  }
}

static void test_errors_are_independent(void) {
  g_autoptr(HsAnalysis) analysis =
      hs_test_analyse("f.hdl", "network\n  One > ,\n  Two > Three\n  Four > > Five\n");
  g_assert_cmpuint(analysis->diagnostics.errors, ==, 2);
  g_assert_cmpuint(hs_span_line(((HsDiagnostic *)analysis->diagnostics.list.items[1])->span), ==,
                   4);
}

static void assert_limited(const char *head, const char *repeated, gboolean deepens) {
  g_autoptr(GString) text = g_string_new(head);
  for (int i = 0; i < HS_LIMIT_NESTING * 5; i++)
    g_string_append_printf(text, "%*s%s", deepens ? i + 4 : 0, "", repeated);
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("C.hpl", text->str);
  hs_test_assert_diagnosed(&analysis->diagnostics,
                           hs_test_diagnostic(&analysis->diagnostics, HS_ERROR, "limit.nesting") &&
                               analysis->diagnostics.errors == 1,
                           repeated);
}

static guint count_errors_of_bunch(guint size) {
  g_autoptr(GString) text = g_string_new("collection C\n");
  for (guint i = 0; i < size; i++)
    g_string_append_printf(text, "  service S%u is\n    receive signal\n", i);
  g_string_append(text, "  process p is\n    {\n      interface\n");
  for (guint i = 0; i < size; i++)
    g_string_append_printf(text, "        provider of S%u\n", i);
  g_string_append(text, "      repeat\n        always\n          if\n");
  for (guint i = 0; i < size; i++)
    g_string_append_printf(text, "            receive signal from S%u\n              skip\n", i);
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("C.hpl", g_string_append(text, "    }\n")->str);
  return analysis->diagnostics.errors;
}

static void test_bunch_is_limited(void) {
  g_assert_cmpuint(count_errors_of_bunch(2000), ==, 0);
  g_assert_cmpuint(count_errors_of_bunch(2001), ==, 1);
}

static void test_nesting_is_limited(void) {
  assert_limited("collection C\n  process p is\n", "{\n", TRUE);
  assert_limited("collection C\n  Natural value n is ", "(", FALSE);
  assert_limited("collection C\n  Boolean value n is ", "¬", FALSE);
  assert_limited("collection C\n  Natural value n is s", "[1]", FALSE);
  assert_limited("collection C\n  process p is\n", "sequence\n", TRUE);
  assert_limited("collection C\n", "{{{\n", FALSE);
}

static char *many_tokens(const char *head, guint count) {
  g_autofree char *commas = g_strnfill(count, ',');
  return g_strconcat(head, commas, "\n", NULL);
}

static void assert_too_long(const char *path, const char *text, gboolean wanted) {
  g_autoptr(HsAnalysis) analysis = hs_test_analyse(path, text);
  const HsDiagnostics *found = &analysis->diagnostics;
  hs_test_assert_diagnosed(found,
                           !!hs_test_diagnostic(found, HS_ERROR, "limit.file-size") == wanted,
                           wanted ? "limit.file-size" : "no limit");
}

static void test_tokens_are_limited(void) {
  g_autofree char *whole = many_tokens("collection C\n  ", HS_LIMIT_TOKENS);
  g_autofree char *half = many_tokens("collection Half\n  ", HS_LIMIT_TOKENS / 2);
  g_autofree char *rest =
      many_tokens("collection C\n  imports collection Half\n  ", HS_LIMIT_TOKENS / 2);
  g_autofree char *network = many_tokens("network\n  ", HS_LIMIT_TOKENS / 3);
  assert_too_long("C.hpl", whole, TRUE);
  assert_too_long("f.hdl", network, TRUE);
  assert_too_long(hs_test_write("Half.hpl", half, -1), half, FALSE);
  assert_too_long(hs_test_path("C.hpl"), rest, TRUE);
}

static void test_problems_are_limited(void) {
  g_autoptr(GString) text = g_string_new("network\n");
  for (guint i = 0; i < 3 * HS_LIMIT_DIAGNOSTICS; i++)
    g_string_append_printf(text, "  S%u > S%u\n", i, i);
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("f.hdl", text->str);
  g_assert_cmpuint(analysis->diagnostics.errors, ==, 3 * HS_LIMIT_DIAGNOSTICS);
  g_assert_cmpuint(analysis->diagnostics.list.length, ==, HS_LIMIT_DIAGNOSTICS);
  g_assert_cmpint(analysis->verdict, ==, HS_VERDICT_BREACH);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  const char *const folders[] = {"tests/cases/core", "tests/cases/full", "tests/cases/designs"};
  for (guint i = 0; i < G_N_ELEMENTS(folders); i++) {
    g_auto(GStrv) paths = hs_test_find(folders[i], (const char *const[]){".hpl", ".hdl", NULL});
    for (char **path = paths; *path; path++)
      g_test_add_data_func_full(*path + strlen(HS_SOURCE_ROOT), g_strdup(*path), test_saved_forms,
                                g_free);
  }
  g_test_add_func("/forms/names-are-composed", test_names_are_composed);
  g_test_add_func("/forms/tabs-with-feedback", test_tabs_with_feedback);
  g_test_add_func("/forms/pasted-text", test_pasted_text);
  g_test_add_func("/forms/errors-are-independent", test_errors_are_independent);
  g_test_add_func("/forms/nesting-is-limited", test_nesting_is_limited);
  g_test_add_func("/forms/bunch-is-limited", test_bunch_is_limited);
  g_test_add_func("/forms/tokens-are-limited", test_tokens_are_limited);
  g_test_add_func("/forms/problems-are-limited", test_problems_are_limited);
  return g_test_run();
}
