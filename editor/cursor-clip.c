/* Cut, copy, paste and drop. A clip is the text as the file has it, hidden lines included. */
#include "editor/cursor.h"

#include <string.h>

static HsClip *take_text(char *text) {
  HsClip *clip = g_new0(HsClip, 1);
  clip->text = text;
  clip->closed = g_array_new(FALSE, FALSE, sizeof(guint));
  return clip;
}

HsClip *hs_clip_new(const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_autoptr(HsContent) content = hs_content_new(valid, strlen(valid), (HsEncoding){0});
  return take_text(g_strdup(g_bytes_get_data(content->text, NULL)));
}

void hs_clip_free(HsClip *clip) {
  g_free(clip->text);
  g_free(clip->inset);
  g_array_unref(clip->closed);
  g_free(clip);
}

static HsClip *take_span(HsDocument *document, HsSpan span, const char *ending) {
  const HsLines *lines = &document->lines;
  g_autofree char *text = hs_document_dup_span(document, span);
  HsClip *clip = take_text(g_strconcat(text, ending, NULL));
  guint first = hs_lines_find(lines, span.start), last = hs_lines_find(lines, span.end);
  for (guint i = first; i <= last; i++) {
    guint index = i - first;
    if (hs_lines_get(lines, i)->state.flags & HS_LINE_CLOSED && hs_outline_last(lines, i) <= last)
      g_array_append_val(clip->closed, index);
  }
  if (span.start > hs_lines_offset(lines, first))
    clip->inset = hs_inset_of(lines, first);
  return clip;
}

HsClip *hs_clip_from_lines(HsDocument *document, guint first, guint last) {
  const HsLines *lines = &document->lines;
  return take_span(document,
                   hs_range(hs_lines_offset(lines, first), hs_lines_end_offset(lines, last)), "\n");
}

void hs_clip_close_folds(const HsClip *clip, HsDocument *document, guint line) {
  for (guint i = 0; i < clip->closed->len; i++) {
    guint head = line + g_array_index(clip->closed, guint, i);
    if (head < document->lines.count)
      hs_folds_set_closed(document, head, TRUE);
  }
}

/* Whether the selection stands for whole lines: it is empty, or it runs from the start of a line's
 * text to the start of another's, or it is closed folds from end to end. */
static gboolean takes_lines(const HsCursor *cursor, guint *first, guint *last) {
  const HsLines *lines = hs_cursor_lines(cursor);
  HsSpan span = hs_cursor_widen(cursor);
  if (!hs_cursor_get_lines(cursor, first, last) || span.start == span.end)
    return TRUE;
  if (span.start > hs_lines_offset(lines, *first) + hs_lines_start(lines, *first).inset)
    return FALSE;
  guint end = hs_lines_end_offset(lines, *last);
  guint row = hs_projection_find_row(cursor->projection, *last);
  return span.end > end ||
         (span.end == end && hs_projection_row(cursor->projection, row)->form == HS_ROW_CLOSED);
}

HsClip *hs_cursor_copy(const HsCursor *cursor) {
  guint first, last;
  if (!hs_cursor_get_lines(cursor, &first, &last))
    return NULL;
  if (takes_lines(cursor, &first, &last))
    return hs_clip_from_lines(hs_cursor_document(cursor), first, last);
  return take_span(hs_cursor_document(cursor), hs_cursor_widen(cursor), "");
}

HsClip *hs_cursor_cut(HsCursor *cursor) {
  guint first, last;
  HsClip *clip = hs_cursor_copy(cursor);
  if (takes_lines(cursor, &first, &last))
    hs_cursor_delete_lines(cursor);
  else
    hs_cursor_delete_selection(cursor);
  return clip;
}

/* A blank line that has no inset of its own takes that of the next line of text. NULL if none. */
static char *inset_for_blank(const HsCursor *cursor, guint line) {
  const HsLines *lines = hs_cursor_lines(cursor);
  const HsEntered *scope = hs_projection_scope(cursor->projection);
  if (hs_lines_get(lines, line)->length > 0)
    return hs_inset_of(lines, line);
  while (line < scope->end && hs_lines_get(lines, line)->kind == HS_LINE_BLANK)
    line++;
  if (line < scope->end)
    return hs_inset_of(lines, line);
  return scope->strip > 0 ? hs_inset_of(lines, hs_entered_head(scope)) : NULL;
}

/* Lines go above the caret's row, or below it if the caret is past the start of its text. */
static char *find_room(const HsCursor *cursor, guint *line) {
  const HsLines *lines = hs_cursor_lines(cursor);
  const HsLine *record = hs_lines_get(lines, *line);
  guint head = *line;
  if (record->kind == HS_LINE_BLANK)
    return inset_for_blank(cursor, head);
  if (cursor->caret - hs_lines_offset(lines, head) <= hs_lines_start(lines, head).inset)
    return hs_inset_of(lines, head);
  gboolean closed =
      hs_outline_is_closed(record) && head >= hs_projection_first_foldable(cursor->projection);
  *line = (closed ? hs_outline_last(lines, head) : head) + 1;
  return closed ? hs_inset_of(lines, head) : hs_inset_after(lines, head, record->length);
}

static void paste_lines(HsCursor *cursor, const HsClip *clip, const char *text, gboolean keep) {
  HsDocument *document = hs_cursor_document(cursor);
  const HsLines *lines = hs_document_outline(document);
  guint line = hs_lines_find(lines, cursor->caret);
  const HsLine *record = hs_lines_get(lines, line);
  gboolean fills_blank = record->kind == HS_LINE_BLANK && record->length > 0 && !keep;
  g_autofree char *inset = find_room(cursor, &line);
  g_autofree char *fitted =
      inset && !keep ? hs_inset_change(text, hs_inset_least(text), inset) : g_strdup(text);
  guint start = hs_cursor_insert_lines(cursor, line, fitted);
  guint next = line + hs_count_newlines(fitted, strlen(fitted));
  if (fills_blank)
    hs_cursor_remove_lines(cursor, next, next);
  gboolean stays_above = fills_blank || cursor->caret < start;
  hs_cursor_place(cursor, stays_above ? start + strlen(fitted) - 1 : cursor->caret);
  hs_clip_close_folds(clip, document, line);
}

/* The first line goes at the caret, and the others keep their inset relative to it. */
static void paste_run(HsCursor *cursor, const HsClip *clip) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint line = hs_lines_find(lines, cursor->caret);
  const char *rest = strchr(clip->text, '\n') + 1;
  gboolean has_own_inset = !clip->inset && strspn(clip->text, " \t") > 0;
  gboolean in_inset =
      cursor->caret - hs_lines_offset(lines, line) <= hs_lines_start(lines, line).inset;
  g_autofree char *inset = hs_inset_of(lines, line);
  guint base = clip->inset ? strlen(clip->inset) : strspn(clip->text, " \t");
  /* Lines that stand left of the first cannot keep their shape at a lesser inset. */
  gboolean verbatim = hs_inset_least(rest) < base || (has_own_inset && !*inset);
  const char *start = clip->text + (has_own_inset && in_inset && !verbatim ? base : 0);
  g_autofree char *first = g_strndup(start, rest - start);
  g_autofree char *others = verbatim ? g_strdup(rest) : hs_inset_change(rest, base, inset);
  g_autofree char *text = g_strconcat(first, others, NULL);
  hs_cursor_edit(cursor, cursor->caret, cursor->caret, text);
  hs_clip_close_folds(clip, hs_cursor_document(cursor), line);
}

static gboolean is_beside_closed(const HsCursor *cursor) {
  const HsLines *lines = hs_document_outline(hs_cursor_document(cursor));
  guint line = hs_lines_find(lines, cursor->caret);
  return hs_outline_is_closed(hs_lines_get(lines, line)) &&
         line >= hs_projection_first_foldable(cursor->projection);
}

/* Deletes the selection. A caret left in hidden text goes to the end of its closed row. */
static void clear_for_paste(HsCursor *cursor) {
  if (cursor->anchor != cursor->caret)
    hs_cursor_clear(cursor);
  const HsLines *lines = hs_document_outline(hs_cursor_document(cursor));
  guint from = hs_projection_first_foldable(cursor->projection);
  for (guint line = hs_outline_parent(lines, hs_lines_find(lines, cursor->caret));
       line != HS_NO_LINE && line >= from; line = hs_outline_parent(lines, line))
    if (hs_outline_is_closed(hs_lines_get(lines, line)))
      hs_cursor_place(cursor, hs_lines_end_offset(lines, line));
}

void hs_cursor_paste(HsCursor *cursor, const HsClip *clip, gboolean keep_inset) {
  HsDocument *document = hs_cursor_document(cursor);
  gboolean is_void = hs_projection_row(cursor->projection, 0)->form == HS_ROW_VOID;
  hs_document_begin(document, HS_RUN_NONE);
  if (!strchr(clip->text, '\n')) {
    hs_cursor_type(cursor, clip->text, FALSE);
  } else {
    clear_for_paste(cursor);
    hs_document_flush(document);
    if (g_str_has_suffix(clip->text, "\n") && !clip->inset) {
      paste_lines(cursor, clip, clip->text, keep_inset);
    } else if (is_void || is_beside_closed(cursor)) {
      g_autofree char *text = g_strconcat(clip->inset ? clip->inset : "", clip->text, "\n", NULL);
      paste_lines(cursor, clip, text, FALSE);
    } else {
      paste_run(cursor, clip);
    }
  }
  hs_document_end(document);
}

void hs_cursor_drop(HsCursor *cursor, guint offset, gboolean copy) {
  HsDocument *document = hs_cursor_document(cursor);
  HsSpan span = hs_cursor_widen(cursor);
  if (span.start == span.end || (offset >= span.start && offset <= span.end))
    return;
  guint length = hs_document_get_length(document);
  HsCursor target = {cursor->projection, offset, offset};
  hs_document_begin(document, HS_RUN_NONE);
  g_autoptr(HsClip) clip = copy ? hs_cursor_copy(cursor) : hs_cursor_cut(cursor);
  if (offset > span.end)
    hs_cursor_place(&target, offset - MIN(offset, length - hs_document_get_length(document)));
  hs_document_flush(document);
  hs_cursor_paste(&target, clip, FALSE);
  hs_document_end(document);
  *cursor = target;
}
