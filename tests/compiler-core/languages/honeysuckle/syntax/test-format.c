#include "compiler-core/languages/honeysuckle/syntax/format.h"
#include "tests/support/support.h"

#include <string.h>

/* NULL if the text does not parse. */
static char *format(const char *path, const char *text) {
  g_autoptr(HsArena) arena = hs_arena_new();
  const HsSource *source = hs_source_new(arena, path, text, strlen(text));
  HsEdit *edits;
  guint count;
  if (!hs_format(source, &(HsDiagnostics){.arena = arena}, &edits, &count))
    return NULL;
  return hs_edits_apply(source->text, source->length, edits, count);
}

static void assert_formats(const char *path, const char *text, const char *expected) {
  g_autofree char *once = format(path, text);
  g_assert_cmpstr(once, ==, expected);
  g_autofree char *twice = format(path, expected);
  g_assert_cmpstr(twice, ==, expected);
}

static void test_network(void) {
  assert_formats("f.hdl",
                 "network   \n\tSale>Till ,| Ledger ;Log : 2\n\n\n\talternate\n\t\t- High\n"
                 "\t\tLow>High -",
                 "network\n  Sale > Till, |Ledger; Log:2\n  alternate\n   -High\n"
                 "    Low > High-\n");
}

static void test_symbols(void) {
  assert_formats("C.hpl", "collection C\n    Boolean value b is (((2*3)<=7) and (\"*\"!=\"<=\"))\n",
                 "collection C\n\n  Boolean value b is (((2 × 3) ≤ 7) ∧ (\"*\" ≠ \"<=\"))\n");
}

static void test_comments_and_folds(void) {
  assert_formats("f.hdl",
                 "network\n    {{{ sales\n    // a*b  <= c\n    Sale>Till // why\n    }}}\n"
                 "    {{{ // off\n    any*thing\n        deeper\n    }}}\n",
                 "network\n  {{{ sales\n  // a*b  <= c\n  // why\n  Sale > Till\n  }}}\n"
                 "  {{{ // off\n  any*thing\n      deeper\n  }}}\n");
}

static void test_errors_are_left_alone(void) {
  g_assert_null(format("f.hdl", "network\n     Sale > >\n"));
}

static void test_strict_offers_the_change(void) {
  g_autoptr(HsAnalysis) analysis = hs_analyse(
      &(HsRequest){.path = "f.hdl", .text = "network\n  One>Two\n", .strict = TRUE}, NULL, NULL);
  const HsDiagnostic *error = hs_test_diagnostic(&analysis->diagnostics, HS_ERROR, "syntax.layout");
  g_assert_nonnull(error);
  const HsFix *fix = error->fixes.items[0];
  g_autofree char *fixed =
      hs_edits_apply(fix->source->text, fix->source->length, fix->edits, fix->edit_count);
  g_assert_cmpstr(fixed, ==, "network\n  One > Two\n");
}

static char *codes_of(const char *path, const char *text) {
  g_autoptr(HsAnalysis) analysis =
      hs_analyse(&(HsRequest){.path = path, .text = text, .brief = TRUE}, NULL, NULL);
  GString *codes = g_string_new(NULL);
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list)
    g_string_append_printf(codes, "%s ", diagnostic->code);
  return g_string_free(codes, FALSE);
}

static void test_every_source(void) {
  g_auto(GStrv) paths = hs_test_sources();
  for (char **path = paths; *path; path++) {
    g_test_message("%s", *path);
    g_autofree char *text = hs_test_read(*path);
    g_autofree char *once = format(*path, text);
    if (strstr(*path, "/data/examples/"))
      g_assert_cmpstr(once, ==, text);
    if (!once || g_str_equal(once, text))
      continue;
    g_autofree char *twice = format(*path, once);
    g_assert_cmpstr(twice, ==, once);
    g_autofree char *before = codes_of(*path, text);
    g_autofree char *after = codes_of(*path, once);
    g_assert_cmpstr(after, ==, before);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/format/network", test_network);
  g_test_add_func("/format/symbols", test_symbols);
  g_test_add_func("/format/comments-and-folds", test_comments_and_folds);
  g_test_add_func("/format/errors-are-left-alone", test_errors_are_left_alone);
  g_test_add_func("/format/strict-offers-the-change", test_strict_offers_the_change);
  g_test_add_func("/format/every-source", test_every_source);
  return g_test_run();
}
