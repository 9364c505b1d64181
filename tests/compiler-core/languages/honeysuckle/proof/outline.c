#include "tests/compiler-core/languages/honeysuckle/proof/outline.h"

#include <string.h>

Outline *outline_read(const char *text) {
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  g_autofree gsize *insets = g_new0(gsize, g_strv_length(lines) + 2); /* By depth. */
  GNode *root = new_line("%s", ""), *last = root;
  for (char **line = lines; *line; line++) {
    gsize inset = strspn(*line, " \t");
    const char *words = g_strstrip(*line);
    if (*words == '\0' || *words == '}' || g_str_has_prefix(words, "{{{") ||
        (g_str_has_prefix(words, "//") && !g_str_has_prefix(words, "// in:")))
      continue;
    inset += *words == '-'; /* The mark of feedback hangs in the margin. */
    while (last != root && insets[g_node_depth(last)] >= inset)
      last = last->parent;
    last = g_node_append(last, new_line("%s", words));
    insets[g_node_depth(last)] = inset;
  }
  return root;
}

static void write_beneath(GString *text, const GNode *parent, int inset) {
  for (const GNode *node = parent->children; node; node = node->next) {
    const char *line = line_of(node);
    g_string_append_printf(text, "%*s%s\n", MAX(inset - (*line == '-'), 0), "", line);
    write_beneath(text, node, inset + 2);
    if (g_str_equal(line, "{"))
      g_string_append_printf(text, "%*s}\n", inset, "");
  }
}

char *outline_write(const Outline *root) {
  GString *text = g_string_new(NULL);
  write_beneath(text, root, 0);
  return g_string_free(text, FALSE);
}

const char *line_of(const GNode *node) {
  return node ? node->data : "";
}

GNode *new_line(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *line = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  return g_node_new((gpointer)g_intern_string(line));
}

gboolean starts_with(const GNode *node, const char *words) {
  const char *line = line_of(node);
  gsize length = strcspn(line, " ");
  while (*words) {
    gsize word_length = strcspn(words, " ");
    if (word_length == length && strncmp(words, line, length) == 0)
      return TRUE;
    words += word_length + (words[word_length] == ' ');
  }
  return FALSE;
}

static gboolean is_within(const GNode *node, const char *headings) {
  while (node && !starts_with(node, headings))
    node = node->parent;
  return node != NULL;
}

gboolean is_in_network(const GNode *node) {
  return is_within(node->parent, "network") && !is_within(node, "named received");
}

gboolean is_code(const GNode *node) {
  return is_within(node->parent, "process") &&
         !is_within(node, "received borrowed returned interface define named network");
}

gboolean is_clause(const GNode *node) {
  return is_code(node) &&
         (starts_with(node->parent, "if when") || g_str_equal(line_of(node->parent), "repeat"));
}

gboolean is_statement(const GNode *node) {
  return is_code(node) && !is_clause(node) &&
         (!node->children || starts_with(node, "sequence parallel if when repeat {"));
}

typedef struct {
  LineTest test;
  GPtrArray *passed;
} Candidates;

static gboolean consider(GNode *node, gpointer data) {
  Candidates *candidates = data;
  if (candidates->test(node))
    g_ptr_array_add(candidates->passed, node);
  return FALSE;
}

GNode *pick_line(GRand *random, GNode *root, LineTest test) {
  g_autoptr(GPtrArray) passed = g_ptr_array_new();
  g_node_traverse(root, G_PRE_ORDER, G_TRAVERSE_ALL, -1, consider, &(Candidates){test, passed});
  return passed->len > 0 ? passed->pdata[g_rand_int_range(random, 0, (gint32)passed->len)] : NULL;
}

void replace_line(GNode *old, GNode *node) {
  g_node_insert_before(old->parent, old, node);
  g_node_unlink(old);
}
