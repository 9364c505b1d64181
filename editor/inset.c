#include "editor/cursor.h"

#include <string.h>

char *hs_inset_of(const HsLines *lines, guint line) {
  return g_strndup(hs_lines_text(lines, line), hs_lines_start(lines, line).inset);
}

const char *hs_inset_unit(const HsLines *lines, guint line) {
  enum { REACH = 50 };
  guint end = MIN(lines->count, line + REACH);
  for (guint i = line - MIN(line, REACH); i < end; i++)
    if (hs_lines_get(lines, i)->width > 0)
      return *hs_lines_text(lines, i) == '\t' ? "\t" : "  ";
  return "  ";
}

static gboolean matches(const char *pattern, const char *text) {
  return pattern && g_regex_match_simple(pattern, text, 0, 0);
}

gboolean hs_lines_heading_matches(const HsLines *lines, guint head, const char *pattern) {
  g_autofree char *title = hs_outline_dup_title(lines, head);
  return !hs_outline_is_marked(lines, head) && matches(pattern, title);
}

/* A guard has what it guards beneath it. */
static gboolean is_guard(const HsLines *lines, guint line) {
  guint parent = hs_outline_parent(lines, line);
  if (parent == HS_NO_LINE || hs_lines_get(lines, line)->kind != HS_LINE_TEXT)
    return FALSE;
  return hs_lines_heading_matches(lines, parent, lines->notation->opens_guards);
}

char *hs_inset_after(const HsLines *lines, guint line, guint length) {
  enum { LONGEST_HEAD = 400 };
  const HsLine *record = hs_lines_get(lines, line);
  HsLineStart start = hs_lines_start(lines, line);
  g_autofree char *inset = hs_inset_of(lines, line);
  if (length <= start.inset || start.mark != HS_MARK_NONE)
    return g_steal_pointer(&inset);
  if (record->width > start.width) {
    g_autofree char *hanging = g_steal_pointer(&inset);
    inset = g_strconcat(hanging, " ", NULL);
  }
  if (record->extent > 0 && length == record->length) {
    guint next = line + 1;
    while (hs_lines_get(lines, next)->kind == HS_LINE_BLANK)
      next++;
    if (hs_lines_get(lines, next)->width == hs_lines_start(lines, next).width)
      return hs_inset_of(lines, next);
  }
  g_autofree char *text =
      g_strchomp(g_strndup(hs_lines_text(lines, line) + start.inset, length - start.inset));
  gboolean deeper = length < LONGEST_HEAD && (matches(lines->notation->opens_block, text) ||
                                              (length == record->length && is_guard(lines, line)));
  return g_strconcat(inset, deeper ? hs_inset_unit(lines, line) : "", NULL);
}

static const char *next_line(const char *text) {
  text += strcspn(text, "\n");
  return *text ? text + 1 : text;
}

guint hs_inset_least(const char *text) {
  guint least = G_MAXUINT;
  for (; *text; text = next_line(text)) {
    guint inset = strspn(text, " \t");
    if (text[inset] && text[inset] != '\n')
      least = MIN(least, inset);
  }
  return least == G_MAXUINT ? 0 : least;
}

char *hs_inset_change(const char *text, guint remove, const char *inset) {
  GString *changed = g_string_new(NULL);
  for (const char *next; *text; text = next) {
    next = next_line(text);
    if (*text != '\n')
      g_string_append(changed, inset);
    text += MIN(remove, strspn(text, " \t"));
    g_string_append_len(changed, text, next - text);
  }
  return g_string_free(changed, FALSE);
}
