#include "compiler-core/languages/honeysuckle/assist/explain.h"

#include "compiler-core/languages/honeysuckle/assist/explanations.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define FOLDER "/org/honeysuckle_lang/Honeysuckle/diagnostics/"
#define HEADING "## "
#define FENCE "```"

/* The lines of all the pages, one page after another. */
static char **read_lines(void) {
  GResource *resource = hs_explanations_get_resource();
  g_auto(GStrv) pages = g_resource_enumerate_children(resource, FOLDER, 0, NULL);
  g_autoptr(GString) all = g_string_new(NULL);
  for (char **page = pages; page && *page; page++) {
    g_autofree char *path = g_strconcat(FOLDER, *page, NULL);
    g_autoptr(GBytes) bytes = g_resource_lookup_data(resource, path, 0, NULL);
    g_string_append_printf(all, "%s\n", (const char *)g_bytes_get_data(bytes, NULL));
  }
  return g_strsplit(all->str, "\n", -1);
}

static gboolean is_prose(const char *line) {
  return line && *line && *line != '#' && !g_str_has_prefix(line, FENCE);
}

/* Each of these leaves `*line` at the last line that it has read. */

static void read_paragraph(char ***line, GString *text) {
  g_autoptr(GString) paragraph = g_string_new(**line);
  while (is_prose((*line)[1]))
    g_string_append_printf(paragraph, " %s", *++*line);
  g_string_append_printf(text, "%s%s", text->len > 0 ? "\n\n" : "", _(paragraph->str));
}

static void read_example(char ***line, HsExplanation *explanation) {
  char **slot = strstr(**line, " wrong") ? &explanation->wrong : &explanation->right;
  g_autoptr(GString) example = g_string_new(NULL);
  while ((*line)[1] && !g_str_has_prefix(*++*line, FENCE))
    g_string_append_printf(example, "%s\n", **line);
  if (!*slot)
    *slot = g_strdup(example->str);
}

static HsExplanation *find(char **lines, const char *code) {
  g_autofree char *heading = g_strconcat(HEADING, code, NULL);
  while (*lines && !g_str_equal(*lines, heading))
    lines++;
  if (!*lines)
    return NULL;
  HsExplanation *explanation = g_new0(HsExplanation, 1);
  GString *text = g_string_new(NULL);
  for (lines++; *lines && **lines != '#'; lines++) {
    if (is_prose(*lines))
      read_paragraph(&lines, text);
    else if (**lines)
      read_example(&lines, explanation);
  }
  explanation->code = g_strdup(code);
  explanation->text = g_string_free(text, FALSE);
  return explanation;
}

HsExplanation *hs_explain(const char *code) {
  g_auto(GStrv) lines = read_lines();
  g_autofree char *family = g_strndup(code, strcspn(code, "."));
  HsExplanation *explanation = find(lines, code);
  return explanation ? explanation : find(lines, family);
}

void hs_explanation_free(HsExplanation *explanation) {
  g_free(explanation->code);
  g_free(explanation->text);
  g_free(explanation->wrong);
  g_free(explanation->right);
  g_free(explanation);
}

static int compare_codes(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

char **hs_explained_codes(void) {
  g_auto(GStrv) lines = read_lines();
  GPtrArray *codes = g_ptr_array_new();
  for (char **line = lines; *line; line++)
    if (g_str_has_prefix(*line, HEADING))
      g_ptr_array_add(codes, g_strdup(*line + strlen(HEADING)));
  g_ptr_array_sort(codes, compare_codes);
  g_ptr_array_add(codes, NULL);
  return (char **)g_ptr_array_free(codes, FALSE);
}
