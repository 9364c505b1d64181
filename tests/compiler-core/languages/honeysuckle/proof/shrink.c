/* Making a failing program small. It knows only that what is inset beneath a line belongs to it. */
#include "tests/compiler-core/languages/honeysuckle/proof/trial.h"

#include <string.h>

typedef enum {
  REMOVE,  /* The line, with all beneath it. */
  SKIP,    /* The same, leaving `skip`. */
  UNWRAP,  /* Only the line. */
  UNWRAP2, /* The line and the next, such as `repeat` and its clause. */
  UNLINK,  /* The last dependency on a line of a network. */
  N_CUTS
} Cut;

static guint inset_of(const char *line) {
  return (guint)strspn(line, " ");
}

/* The number of the first line after `at` that does not belong to it. */
static guint end_of(char **lines, guint at) {
  guint end = at + 1, inset = inset_of(lines[at]);
  while (lines[end] && inset_of(lines[end]) > inset)
    end++;
  return end + (lines[at][inset] == '{' && lines[end]);
}

static const char *last_link(const char *line) {
  const char *found = strstr(line, " > ");
  for (const char *at = found; at && *at; at++)
    if (*at == ',' || *at == ';')
      found = at;
  return found;
}

/* NULL if the cut does not suit the line. */
static char *cut_at(char **lines, guint at, Cut cut) {
  const char *line = lines[at];
  guint end = end_of(lines, at), inset = inset_of(line);
  guint wrappers = cut == UNWRAP ? 1 : cut == UNWRAP2 ? 2 : 0;
  if (line[inset] == '\0' || line[inset] == '}' || (wrappers > 0 && line[inset] == '{') ||
      at + wrappers >= end || (cut == UNWRAP2 && end_of(lines, at + 1) != end) ||
      (cut == SKIP && g_str_equal(line + inset, "skip")) || (cut == UNLINK && !last_link(line)))
    return NULL;
  GString *text = g_string_new(NULL);
  for (guint i = 0; lines[i] && *lines[i]; i++) {
    if (i < at || i >= end)
      g_string_append_printf(text, "%s\n", lines[i]);
    else if (wrappers > 0 && i >= at + wrappers)
      g_string_append_printf(text, "%s\n", lines[i] + (gsize)2 * wrappers);
    else if (cut == SKIP && i == at)
      g_string_append_printf(text, "%*sskip\n", (int)inset, "");
    else if (cut == UNLINK && i == at)
      g_string_append_printf(text, "%.*s\n", (int)(last_link(line) - line), line);
  }
  return g_string_free(text, FALSE);
}

/* The number of the first line that is left as it is. */
static guint find_kept(char **lines, const char *kept) {
  guint at = 0;
  while (lines[at] && !(kept && g_str_has_suffix(lines[at], kept)))
    at++;
  return at;
}

char *shrink(const char *text, const char *kept,
             gboolean (*still_holds)(const char *text, gpointer data), gpointer data) {
  char *best = g_strdup(text);
  for (gboolean shrunk = TRUE; shrunk;) {
    shrunk = FALSE;
    g_auto(GStrv) lines = g_strsplit(best, "\n", -1);
    /* From the end, since a process stands before those that refer to it. */
    for (guint at = find_kept(lines, kept); at-- > 1;) {
      for (Cut cut = 0; cut < N_CUTS && lines[at]; cut++) {
        g_autofree char *smaller = cut_at(lines, at, cut);
        if (!smaller || !still_holds(smaller, data))
          continue;
        g_free(best);
        best = g_steal_pointer(&smaller);
        g_strfreev(lines);
        lines = g_strsplit(best, "\n", -1);
        shrunk = TRUE;
      }
    }
  }
  return best;
}
