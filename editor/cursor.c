#include "editor/cursor.h"

#include <string.h>

gboolean hs_cursor_is_closed(const HsCursor *cursor, guint line) {
  const HsProjection *projection = cursor->projection;
  const HsRow *row = hs_projection_row(projection, hs_projection_find_row(projection, line));
  return row->line == line && row->form == HS_ROW_CLOSED;
}

static guint end_of_fold(const HsLines *lines, guint head) {
  return hs_lines_end_offset(lines, hs_outline_last(lines, head));
}

static guint text_start(const HsLines *lines, guint line) {
  return hs_lines_offset(lines, line) + hs_lines_start(lines, line).inset;
}

/* The closed fold that `offset` is on or in, or HS_NO_LINE. */
static guint closed_at(const HsCursor *cursor, guint offset) {
  const HsProjection *projection = cursor->projection;
  guint line = hs_lines_find(hs_cursor_lines(cursor), offset);
  guint index = hs_projection_find_row(projection, line);
  const HsRow *row = hs_projection_row(projection, index);
  gboolean inside = line >= row->line && line <= hs_projection_last_line(projection, index);
  return row->form == HS_ROW_CLOSED && inside ? row->line : HS_NO_LINE;
}

/* A construction's title is its text, but the whole of that stands for the construction. */
static gboolean is_within_title(const HsLines *lines, guint head, HsSpan span) {
  guint start = hs_lines_offset(lines, head) + hs_lines_start(lines, head).title;
  guint end = hs_lines_end_offset(lines, head);
  if (span.start < start || span.end > end)
    return FALSE;
  return hs_outline_is_marked(lines, head) || span.start > start || span.end < end;
}

HsSpan hs_cursor_widen(const HsCursor *cursor) {
  const HsLines *lines = hs_cursor_lines(cursor);
  HsSpan span = hs_cursor_span(cursor);
  guint first = closed_at(cursor, span.start), last = closed_at(cursor, span.end);
  if (span.start == span.end || (first != HS_NO_LINE && is_within_title(lines, first, span)))
    return span;
  if (first != HS_NO_LINE && span.start >= hs_lines_end_offset(lines, first))
    span.start = end_of_fold(lines, first);
  else if (first != HS_NO_LINE)
    span.start = hs_lines_offset(lines, first);
  if (last != HS_NO_LINE && last != first && span.end <= text_start(lines, last))
    span.end = hs_lines_offset(lines, last);
  else if (last != HS_NO_LINE)
    span.end = end_of_fold(lines, last);
  return span;
}

gboolean hs_cursor_get_lines(const HsCursor *cursor, guint *first, guint *last) {
  const HsProjection *projection = cursor->projection;
  HsSpan span = hs_cursor_span(cursor);
  HsRowPlace from = hs_projection_to_place(projection, span.start);
  HsRowPlace to = hs_projection_to_place(projection, span.end);
  *first = hs_projection_row(projection, from.row)->line;
  *last = hs_projection_last_line(projection, to.row - (to.row > from.row && to.index == 0));
  return hs_projection_row(projection, from.row)->form != HS_ROW_VOID;
}

void hs_cursor_select_fold(HsCursor *cursor, guint head) {
  cursor->anchor = text_start(hs_cursor_lines(cursor), head);
  cursor->caret = end_of_fold(hs_cursor_lines(cursor), head);
}

void hs_cursor_edit(HsCursor *cursor, guint start, guint end, const char *text) {
  guint length = strlen(text);
  cursor->anchor = hs_offset_follow(cursor->anchor, start, end, length);
  cursor->caret = hs_offset_follow(cursor->caret, start, end, length);
  hs_document_replace(hs_cursor_document(cursor), start, end, text);
}

guint hs_cursor_insert_lines(HsCursor *cursor, guint line, const char *text) {
  const HsLines *lines = hs_cursor_lines(cursor);
  if (line < lines->count) {
    guint offset = hs_lines_offset(lines, line);
    hs_cursor_edit(cursor, offset, offset, text);
    return offset;
  }
  guint offset = hs_lines_length(lines);
  g_autofree char *turned = g_strconcat("\n", text, NULL);
  turned[strlen(text)] = '\0';
  hs_document_replace(hs_cursor_document(cursor), offset, offset, turned);
  return offset + 1;
}

void hs_cursor_remove_lines(HsCursor *cursor, guint first, guint last) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint start = hs_lines_offset(lines, first), end = hs_lines_end_offset(lines, last);
  if (last + 1 < lines->count)
    end++;
  else if (first > 0)
    start--;
  hs_cursor_edit(cursor, start, end, "");
}

/* Deletes a widened span, but for a line end that keeps text apart from a closed fold. */
static void delete_span(HsCursor *cursor, HsSpan span) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint first = hs_lines_find(lines, span.start), last = hs_lines_find(lines, span.end);
  gboolean after_fold = first < last && closed_at(cursor, span.start) != HS_NO_LINE &&
                        span.start == hs_lines_end_offset(lines, first);
  gboolean before_fold =
      first < last && hs_cursor_is_closed(cursor, last) && span.end == hs_lines_offset(lines, last);
  if (after_fold && span.end == hs_lines_end_offset(lines, last) && !before_fold)
    after_fold = FALSE;
  if (after_fold)
    span.start = MIN(span.end, span.start + 1 + hs_projection_scope(cursor->projection)->strip);
  else if (before_fold && span.start > text_start(lines, first))
    span.end--;
  else if (before_fold)
    span.start = hs_lines_offset(lines, first);
  if (after_fold && before_fold)
    span.start = hs_lines_offset(lines, first + 1);
  hs_cursor_place(cursor, span.start);
  hs_cursor_edit(cursor, span.start, span.end, "");
}

void hs_cursor_clear(HsCursor *cursor) {
  const HsLines *lines = hs_cursor_lines(cursor);
  HsSpan span = hs_cursor_widen(cursor);
  guint first = hs_lines_find(lines, span.start), last = hs_lines_find(lines, span.end);
  /* What replaces a closed fold stands at its inset. */
  if (span.start < span.end && span.start == hs_lines_offset(lines, first) &&
      hs_cursor_is_closed(cursor, first) && span.end == hs_lines_end_offset(lines, last) &&
      first < last)
    span.start = text_start(lines, first);
  delete_span(cursor, span);
}

const char *hs_cursor_delete_selection(HsCursor *cursor) {
  const HsLines *lines = hs_cursor_lines(cursor);
  HsSpan span = hs_cursor_widen(cursor);
  guint first = hs_lines_find(lines, span.start), last = hs_lines_find(lines, span.end);
  gboolean whole_folds = first < last && hs_cursor_is_closed(cursor, first) &&
                         span.start == hs_lines_offset(lines, first) &&
                         span.end == hs_lines_end_offset(lines, last) &&
                         span.end > hs_lines_offset(lines, last);
  hs_document_begin(hs_cursor_document(cursor), HS_RUN_NONE);
  if (whole_folds) {
    hs_cursor_place(cursor, span.start);
    hs_cursor_remove_lines(cursor, first, last);
  } else {
    delete_span(cursor, span);
  }
  hs_document_end(hs_cursor_document(cursor));
  return NULL;
}

guint hs_cursor_find_harmed(const HsCursor *cursor, HsSpan span) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint first = closed_at(cursor, span.start), last = closed_at(cursor, span.end);
  if (first != HS_NO_LINE && (span.start == span.end || !is_within_title(lines, first, span)))
    return first;
  if (last == HS_NO_LINE || last == first)
    return HS_NO_LINE;
  /* An empty line above a closed fold is free to go. */
  guint line = hs_lines_find(lines, span.start);
  gboolean is_free = hs_lines_get(lines, line)->kind == HS_LINE_BLANK &&
                     cursor->caret == span.start && span.end <= text_start(lines, last);
  return is_free ? HS_NO_LINE : last;
}

void hs_cursor_erase(HsCursor *cursor, HsSpan span) {
  guint harmed = hs_cursor_find_harmed(cursor, span);
  if (harmed != HS_NO_LINE) {
    hs_cursor_select_fold(cursor, harmed);
    return;
  }
  cursor->anchor = span.start;
  cursor->caret = span.end;
  hs_document_begin(hs_cursor_document(cursor), HS_RUN_DELETING);
  delete_span(cursor, hs_cursor_widen(cursor));
  hs_document_end(hs_cursor_document(cursor));
}

/* In the inset, Backspace goes back one degree. */
static guint step_back(const HsLines *lines, guint line, guint index, guint strip) {
  const char *text = hs_lines_text(lines, line);
  if (index > hs_lines_start(lines, line).inset)
    return g_utf8_prev_char(text + index) - text;
  gboolean pair = (index - strip) % 2 == 0 && text[index - 1] == ' ' && text[index - 2] == ' ';
  return index - 1 - pair;
}

const char *hs_cursor_backspace(HsCursor *cursor) {
  if (cursor->anchor != cursor->caret)
    return hs_cursor_delete_selection(cursor);
  const HsProjection *projection = cursor->projection;
  const HsLines *lines = hs_cursor_lines(cursor);
  HsRowPlace place = hs_projection_to_place(projection, cursor->caret);
  const HsRow *row = hs_projection_row(projection, place.row);
  guint start = hs_lines_offset(lines, row->line);
  guint caret = hs_projection_to_offset(projection, place);
  if (place.index > 0) {
    guint strip = hs_projection_to_offset(projection, (HsRowPlace){place.row, 0}) - start;
    hs_cursor_erase(cursor,
                    hs_range(start + step_back(lines, row->line, caret - start, strip), caret));
  } else if (row->form == HS_ROW_CLOSED) {
    hs_cursor_select_fold(cursor, row->line);
  } else if (place.row > 0) {
    hs_cursor_erase(cursor, hs_range(start - 1, caret));
  }
  return NULL;
}
