/* Commands on whole rows. */
#include "editor/cursor.h"

#include <string.h>

/* The inset of a fold is that of all its lines, so an open fold goes with its `{{{`. */
static gboolean get_lines_with_folds(const HsCursor *cursor, guint *first, guint *last) {
  const HsLines *lines = hs_cursor_lines(cursor);
  if (!hs_cursor_get_lines(cursor, first, last))
    return FALSE;
  for (guint i = *first; i <= *last; i++)
    if (hs_outline_is_marked(lines, i))
      *last = MAX(*last, hs_outline_last(lines, i));
  return TRUE;
}

const char *hs_cursor_indent(HsCursor *cursor) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint first, last;
  if (!get_lines_with_folds(cursor, &first, &last))
    return NULL;
  const char *unit = hs_inset_unit(lines, first);
  hs_document_begin(hs_cursor_document(cursor), HS_RUN_NONE);
  for (guint i = first; i <= last; i++)
    if (hs_lines_get(lines, i)->kind != HS_LINE_BLANK)
      hs_cursor_edit(cursor, hs_lines_offset(lines, i), hs_lines_offset(lines, i), unit);
  hs_document_end(hs_cursor_document(cursor));
  return NULL;
}

static guint measure_degree(const HsLines *lines, guint line, guint strip) {
  guint inset = hs_lines_start(lines, line).inset;
  if (inset <= strip)
    return 0;
  return MIN(inset - strip, *hs_lines_text(lines, line) == '\t' ? 1 : 2);
}

const char *hs_cursor_outdent(HsCursor *cursor) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint first, last, strip = hs_projection_scope(cursor->projection)->strip;
  if (!get_lines_with_folds(cursor, &first, &last))
    return NULL;
  /* All move alike or none does, so the selection keeps its shape. */
  guint degree = G_MAXUINT;
  for (guint i = first; i <= last; i++)
    if (hs_lines_get(lines, i)->kind != HS_LINE_BLANK || first == last)
      degree = MIN(degree, measure_degree(lines, i, strip));
  hs_document_begin(hs_cursor_document(cursor), HS_RUN_NONE);
  for (guint i = first; i <= last && degree != G_MAXUINT; i++)
    if (hs_lines_get(lines, i)->kind != HS_LINE_BLANK || first == last)
      hs_cursor_edit(cursor, hs_lines_offset(lines, i), hs_lines_offset(lines, i) + degree, "");
  hs_document_end(hs_cursor_document(cursor));
  return NULL;
}

/* Puts a copy of the selected lines before `line`, and takes the selection along. */
static void copy_lines(HsCursor *cursor, guint first, guint last, guint line, gboolean move) {
  HsDocument *document = hs_cursor_document(cursor);
  g_autoptr(HsClip) clip = hs_clip_from_lines(document, first, last);
  guint start = hs_lines_offset(&document->lines, first), count = last - first + 1;
  guint anchor = MAX(cursor->anchor, start) - start, caret = MAX(cursor->caret, start) - start;
  hs_document_begin(document, HS_RUN_NONE);
  hs_cursor_insert_lines(cursor, line, clip->text);
  if (move) {
    guint shift = line <= first ? count : 0;
    hs_cursor_remove_lines(cursor, first + shift, last + shift);
    line -= count - shift;
  }
  hs_clip_close_folds(clip, document, line);
  start = hs_lines_offset(&document->lines, line);
  cursor->anchor = MIN(start + anchor, hs_document_get_length(document));
  cursor->caret = MIN(start + caret, hs_document_get_length(document));
  hs_document_end(document);
}

const char *hs_cursor_move_up(HsCursor *cursor) {
  guint first, last;
  if (!hs_cursor_get_lines(cursor, &first, &last))
    return NULL;
  guint row = hs_projection_find_row(cursor->projection, first);
  if (row > 0)
    copy_lines(cursor, first, last, hs_projection_row(cursor->projection, row - 1)->line, TRUE);
  return NULL;
}

const char *hs_cursor_move_down(HsCursor *cursor) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint first, last;
  if (!hs_cursor_get_lines(cursor, &first, &last))
    return NULL;
  guint row = hs_projection_find_row(cursor->projection, last) + 1;
  /* What follows the final line end is not a line to pass. */
  if (row < cursor->projection->rows->len &&
      hs_lines_offset(lines, last + 1) < hs_lines_length(lines))
    copy_lines(cursor, first, last, hs_projection_last_line(cursor->projection, row) + 1, TRUE);
  return NULL;
}

const char *hs_cursor_duplicate(HsCursor *cursor) {
  guint first, last;
  if (hs_cursor_get_lines(cursor, &first, &last))
    copy_lines(cursor, first, last, last + 1, FALSE);
  return NULL;
}

const char *hs_cursor_delete_lines(HsCursor *cursor) {
  guint first, last;
  if (hs_cursor_get_lines(cursor, &first, &last)) {
    hs_cursor_place(cursor, hs_lines_offset(hs_cursor_lines(cursor), first));
    hs_cursor_remove_lines(cursor, first, last);
  }
  return NULL;
}
