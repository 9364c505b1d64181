/* The fold tree, kept in the `extent` and `parent` of each line. A fold is known by its head: the
 * line of its `{{{`, or the first line of a construction. */
#pragma once

#include "editor/lines.h"

#define HS_NO_LINE G_MAXUINT

/* Works the tree out again, in one pass over the records that reads no text. */
void hs_outline_update(HsLines *lines);

static inline gboolean hs_outline_is_closed(const HsLine *line) {
  return (line->state.flags & (HS_LINE_CLOSED | HS_LINE_PEEKED)) == HS_LINE_CLOSED;
}

/* Whether `line` heads a fold with marks. */
static inline gboolean hs_outline_is_marked(const HsLines *lines, guint line) {
  return hs_lines_get(lines, line)->kind == HS_LINE_FOLD_IN && hs_lines_get(lines, line)->extent;
}

/* The last line of the fold that `line` heads; itself if it heads none. */
static inline guint hs_outline_last(const HsLines *lines, guint line) {
  return line + hs_lines_get(lines, line)->extent;
}

/* Each of these gives a head, or HS_NO_LINE. A `}}}` is inside its fold. */
guint hs_outline_parent(const HsLines *lines, guint line);
/* The fold that `line` heads, or else the one around it. */
guint hs_outline_innermost(const HsLines *lines, guint line);
guint hs_outline_innermost_marked(const HsLines *lines, guint line);

/* Whether `line` is past the head of a comment-fold, at any depth. */
gboolean hs_outline_is_commented(const HsLines *lines, guint line);

/* What names a fold: the title after its mark, or a construction's first line. Free it. */
char *hs_outline_dup_title(const HsLines *lines, guint head);
