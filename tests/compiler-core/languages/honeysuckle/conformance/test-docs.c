/* Checks every Honeysuckle sample in the documentation.
 *
 * A fence of `hpl` or `hdl` holds a whole file, which must pass. One marked `wrong` must not. Under
 * the heading of a diagnostic code, the wrong sample must provoke that code and the other must not.
 * A sample that names a collection can be imported by later ones on its page. Outside
 * docs/diagnostics, a program with an entry point is also run, and must end without a fault, unless
 * it is marked `fault` (it must fault) or `endless` (it is not run). A `text output` fence gives
 * the output of the program before it.
 *
 * An SVG picture shows the sample before it, and must be what `hplc draw` makes of that sample:
 * with `--level components` if its name has "-components", and with `--dark` if it has "-dark".
 */
#include "compiler-core/languages/honeysuckle/assist/explain.h"
#include "compiler-core/languages/honeysuckle/check/check.h"
#include "tests/support/support.h"

#include <string.h>

#define FENCE "```"

typedef struct {
  char *name;
  char *code; /* The heading above it, on a page of diagnostics. */
  char *marks;
  char *text;
  char *output;
  GPtrArray *pictures; /* Their paths. */
} Sample;

static void sample_free(gpointer data) {
  Sample *sample = data;
  g_free(sample->name);
  g_free(sample->code);
  g_free(sample->marks);
  g_free(sample->text);
  g_free(sample->output);
  g_ptr_array_unref(sample->pictures);
  g_free(sample);
}

static const char *write_sample(const Sample *sample) {
  g_autoptr(GRegex) regex =
      g_regex_new("^(?:collection|definition of .*) (\\S+)$", G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autofree char *stem = g_regex_match(regex, sample->text, 0, &match)
                              ? g_match_info_fetch(match, 1)
                              : g_strdup("sample");
  g_autofree char *page = g_path_get_dirname(sample->name);
  g_autofree char *name = g_strdup_printf("%s/%s.%.3s", page, stem, sample->marks);
  return hs_test_write(name, sample->text, -1);
}

static void assert_runs(const Sample *sample, const HsAnalysis *analysis) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics unheard = {.arena = arena};
  if (!sample->output && (analysis->entry->is_design || strstr(sample->marks, "endless") ||
                          !hs_program_runnable(analysis, &unheard)))
    return;
  g_auto(HsOutcome) ran = HS_TEST_HPLC(NULL, "run", analysis->request.path);
  g_assert_cmpint(ran.status, ==, strstr(sample->marks, "fault") ? 3 : 0);
  if (sample->output)
    g_assert_cmpstr(ran.out, ==, sample->output);
}

/* An SVG file's description, shapes and colours, without the outlines of letters and the
 * coordinates, which depend on the fonts that are installed. */
static char *read_without_geometry(const char *path) {
  g_autoptr(GRegex) geometry = g_regex_new(
      "<defs>.*?</defs>| (d|x|y|width|height|viewBox|transform|id|xlink:href)=\"[^\"]*\"",
      G_REGEX_DOTALL, 0, NULL);
  g_autofree char *svg = hs_test_read(path);
  return g_regex_replace_literal(geometry, svg, -1, 0, "", 0, NULL);
}

static void assert_picture_is_current(const char *picture, const char *source) {
  g_autofree char *name = g_path_get_basename(picture);
  const char *level = strstr(name, "-components") ? "components" : "network";
  const char *dark = strstr(name, "-dark") ? "--dark" : NULL;
  const char *fresh = hs_test_path(name);
  g_auto(HsOutcome) drawn = HS_TEST_HPLC(NULL, "draw", source, "-o", fresh, "--level", level, dark);
  g_assert_cmpint(drawn.status, <=, 1); /* A breach is drawn too, with status 1. */
  g_autofree char *expected = read_without_geometry(fresh);
  g_autofree char *shown = read_without_geometry(picture);
  if (!g_str_equal(shown, expected))
    g_test_fail_printf("%s is out of date: draw its sample again with hplc draw", picture);
}

static void test_sample(gconstpointer data) {
  const Sample *sample = data;
  g_autoptr(HsAnalysis) analysis = hs_test_analyse(write_sample(sample), NULL);
  for (guint i = 0; i < sample->pictures->len; i++)
    assert_picture_is_current(sample->pictures->pdata[i], analysis->request.path);
  const HsDiagnostics *found = &analysis->diagnostics;
  gboolean provoked = sample->code && (hs_test_diagnostic(found, HS_ERROR, sample->code) ||
                                       hs_test_diagnostic(found, HS_WARNING, sample->code));
  if (strstr(sample->marks, "wrong")) {
    hs_test_assert_diagnosed(found, sample->code ? provoked : found->list.length > 0,
                             sample->code ? sample->code : "a problem");
    return;
  }
  hs_test_assert_diagnosed(found, found->errors == 0 && !provoked, "a pass");
  if (!sample->code && found->errors == 0)
    assert_runs(sample, analysis);
}

static char *read_fence(char **lines, guint *at) {
  GString *text = g_string_new(NULL);
  while (lines[*at + 1] && !g_str_has_prefix(lines[++*at], FENCE))
    g_string_append_printf(text, "%s\n", lines[*at]);
  return g_string_free(text, FALSE);
}

/* Gives the sample the SVG picture that this line of its page shows, if it shows one. */
static void add_picture(Sample *sample, const char *page, const char *line) {
  g_autoptr(GRegex) regex = g_regex_new("[(\"]([\\w/.-]+\\.svg)[)\"]", 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(regex, line, 0, &match))
    return;
  g_autofree char *folder = g_path_get_dirname(page);
  g_autofree char *link = g_match_info_fetch(match, 1);
  g_ptr_array_add(sample->pictures, g_build_filename(folder, link, NULL));
}

static void add_page(const char *path) {
  g_autofree char *page = hs_test_read(path);
  g_auto(GStrv) lines = g_strsplit(page, "\n", -1);
  const char *code = NULL;
  Sample *latest = NULL;
  for (guint at = 0; lines[at]; at++) {
    if (g_str_has_prefix(lines[at], "## ") && strstr(path, "/docs/diagnostics/"))
      code = lines[at] + strlen("## ");
    if (latest)
      add_picture(latest, path, lines[at]);
    if (!g_str_has_prefix(lines[at], FENCE))
      continue;
    const char *marks = lines[at] + strlen(FENCE);
    g_autofree char *name = g_strdup_printf("%s/%u", path + strlen(HS_SOURCE_ROOT), at + 1);
    g_autofree char *text = read_fence(lines, &at);
    if (g_str_equal(marks, "text output") && latest && !latest->output)
      latest->output = g_steal_pointer(&text);
    if (!g_str_has_prefix(marks, "hpl") && !g_str_has_prefix(marks, "hdl"))
      continue;
    latest = g_new(Sample, 1);
    *latest = (Sample){.name = g_strdup(name),
                       .code = g_strdup(code),
                       .marks = g_strdup(marks),
                       .text = g_strdup(text),
                       .pictures = g_ptr_array_new_with_free_func(g_free)};
    g_test_add_data_func_full(name, latest, test_sample, sample_free);
  }
}

static void assert_explained(const char *code, const char *path) {
  g_autoptr(HsExplanation) explanation = hs_explain(code);
  if (!explanation || !*explanation->text)
    g_test_fail_printf("%s reports %s, which has no explanation", path, code);
  if (g_test_failed() && !explanation)
    g_printerr("no explanation: %s\n", code);
}

static void test_every_code_is_explained(void) {
  g_autoptr(GRegex) regex = g_regex_new("\"((encoding|syntax|fold|limit|import|name|class|object|"
                                        "construct|protocol|interface|network|mismatch|rule-\\d)"
                                        "\\.[a-z-]{2,})\"",
                                        0, 0, NULL);
  g_auto(GStrv) paths = hs_test_find("compiler-core", (const char *const[]){".c", NULL});
  guint count = 0;
  for (char **path = paths; *path; path++) {
    g_autofree char *text = hs_test_read(*path);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL), count++) {
      g_autofree char *code = g_match_info_fetch(match, 1);
      assert_explained(code, *path);
    }
  }
  g_assert_cmpuint(count, >, 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_auto(GStrv) pages = hs_test_find("docs", (const char *const[]){".md", NULL});
  for (char **page = pages; *page; page++)
    add_page(*page);
  add_page(HS_SOURCE_ROOT "/README.md");
  g_test_add_func("/docs/every-code-is-explained", test_every_code_is_explained);
  return g_test_run();
}
