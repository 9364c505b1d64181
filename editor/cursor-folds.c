/* Commands on the fold at the caret. */
#include "editor/cursor.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static const char *no_fold(void) {
  return _("There is no fold here.");
}

static const char *no_marked_fold(void) {
  return _("There is no fold with marks here.");
}

static guint caret_line(const HsCursor *cursor) {
  const HsProjection *projection = cursor->projection;
  return hs_projection_row(projection, hs_projection_to_place(projection, cursor->caret).row)->line;
}

static void go_to_head(HsCursor *cursor, guint head) {
  const HsLines *lines = hs_cursor_lines(cursor);
  hs_cursor_place(cursor, hs_lines_offset(lines, head) + hs_lines_start(lines, head).inset);
}

/* Grows a run of lines until it cuts through no fold. */
static void balance(const HsCursor *cursor, guint *first, guint *last) {
  const HsLines *lines = hs_cursor_lines(cursor);
  const HsEntered *scope = hs_projection_scope(cursor->projection);
  for (guint i = *first; i <= *last; i++) {
    guint head = hs_outline_parent(lines, i);
    if (hs_lines_get(lines, i)->kind == HS_LINE_FOLD_OUT && head < *first &&
        hs_outline_is_marked(lines, head) && hs_outline_last(lines, head) == i)
      *first = MAX(head, scope->first);
    *last = MAX(*last, MIN(hs_outline_last(lines, i), scope->end - 1));
  }
}

/* Puts marks around the selected rows, and returns the line of the first. */
static guint enfold(HsCursor *cursor, const char *mark) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint first, last;
  gboolean has_lines = hs_cursor_get_lines(cursor, &first, &last);
  if (has_lines)
    balance(cursor, &first, &last);
  guint least = first;
  for (guint i = first; i <= last; i++)
    if (hs_lines_get(lines, i)->kind != HS_LINE_BLANK &&
        (hs_lines_get(lines, least)->kind == HS_LINE_BLANK ||
         hs_lines_get(lines, i)->width < hs_lines_get(lines, least)->width))
      least = i;
  g_autofree char *inset = hs_inset_of(lines, least);
  gboolean hangs = hs_lines_get(lines, least)->width > hs_lines_start(lines, least).width;
  g_autofree char *in = g_strconcat(inset, hangs ? " " : "", mark, "\n", NULL);
  g_autofree char *out = g_strconcat(inset, hangs ? " " : "", "}}}\n", NULL);
  hs_document_begin(hs_cursor_document(cursor), HS_RUN_NONE);
  hs_cursor_insert_lines(cursor, last + has_lines, out);
  hs_cursor_insert_lines(cursor, first, in);
  hs_document_end(hs_cursor_document(cursor));
  return first;
}

const char *hs_cursor_add_fold(HsCursor *cursor, const char *title) {
  g_autofree char *mark = g_strchomp(g_strdelimit(g_strconcat("{{{ ", title, NULL), "\r\n", ' '));
  const HsLines *lines = hs_cursor_lines(cursor);
  guint head = enfold(cursor, mark);
  /* A fold around nothing is there to be filled. */
  if (hs_lines_get(lines, head)->extent == 2 &&
      hs_lines_get(lines, head + 1)->kind == HS_LINE_BLANK) {
    hs_cursor_place(cursor, hs_lines_end_offset(lines, head + 1));
    return NULL;
  }
  hs_folds_set_closed(hs_cursor_document(cursor), head, TRUE);
  go_to_head(cursor, head);
  return NULL;
}

const char *hs_cursor_remove_fold(HsCursor *cursor) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint head = hs_outline_innermost_marked(lines, caret_line(cursor));
  if (head == HS_NO_LINE)
    return no_marked_fold();
  guint last = hs_outline_last(lines, head);
  hs_cursor_place(cursor, cursor->caret);
  hs_document_begin(hs_cursor_document(cursor), HS_RUN_NONE);
  hs_cursor_remove_lines(cursor, last, last);
  hs_cursor_remove_lines(cursor, head, head);
  hs_document_end(hs_cursor_document(cursor));
  return NULL;
}

const char *hs_cursor_select_title(HsCursor *cursor) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint head = hs_outline_innermost_marked(lines, caret_line(cursor));
  if (head == HS_NO_LINE)
    return no_marked_fold();
  hs_projection_reveal(cursor->projection, head, FALSE);
  cursor->anchor = hs_lines_offset(lines, head) + hs_lines_start(lines, head).title;
  cursor->caret = hs_lines_end_offset(lines, head);
  return NULL;
}

void hs_cursor_toggle_comment_at(HsCursor *cursor, guint head) {
  const HsLines *lines = hs_cursor_lines(cursor);
  HsLineStart start = hs_lines_start(lines, head);
  guint offset = hs_lines_offset(lines, head), mark = offset + start.inset + strlen("{{{");
  if (start.mark == HS_MARK_FOLD_IN) {
    hs_cursor_edit(cursor, mark, mark, lines->notation->comment);
    return;
  }
  gboolean touches_title =
      start.title == start.mark_end && start.title < hs_lines_get(lines, head)->length;
  guint end = offset + start.mark_end;
  hs_cursor_edit(cursor, touches_title ? end - strlen(lines->notation->comment) : mark, end, "");
}

const char *hs_cursor_toggle_comment(HsCursor *cursor) {
  const HsLines *lines = hs_cursor_lines(cursor);
  g_autofree char *mark = g_strconcat("{{{", lines->notation->comment, NULL);
  guint first, last, head = HS_NO_LINE;
  hs_cursor_get_lines(cursor, &first, &last);
  if (cursor->anchor == cursor->caret)
    head = hs_outline_innermost_marked(lines, first);
  else if (hs_outline_is_marked(lines, first) &&
           (last == first || last == hs_outline_last(lines, first)))
    head = first;
  if (head != HS_NO_LINE)
    hs_cursor_toggle_comment_at(cursor, head);
  else if (first == last && hs_lines_get(lines, first)->kind == HS_LINE_BLANK)
    return _("There is nothing here to comment out.");
  else
    go_to_head(cursor, enfold(cursor, mark));
  return NULL;
}

const char *hs_cursor_open_fold(HsCursor *cursor) {
  guint first, last;
  const char *refusal = _("There is no closed fold here.");
  hs_cursor_get_lines(cursor, &first, &last);
  hs_document_begin(hs_cursor_document(cursor), HS_RUN_NONE);
  for (guint line = first; line <= last; line++)
    if (hs_cursor_is_closed(cursor, line)) {
      hs_folds_set_closed(hs_cursor_document(cursor), line, FALSE);
      refusal = NULL;
    }
  hs_document_end(hs_cursor_document(cursor));
  return refusal;
}

/* The fold at the caret that the present scope holds, or HS_NO_LINE. */
static guint fold_in_scope(const HsCursor *cursor, gboolean open_only) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint head = hs_outline_innermost(lines, caret_line(cursor));
  if (head != HS_NO_LINE && open_only && hs_cursor_is_closed(cursor, head))
    head = hs_outline_parent(lines, head);
  return head != HS_NO_LINE && hs_projection_can_fold(cursor->projection, head) ? head : HS_NO_LINE;
}

const char *hs_cursor_close_fold(HsCursor *cursor) {
  guint head = fold_in_scope(cursor, TRUE);
  if (head == HS_NO_LINE)
    return _("There is no open fold here.");
  hs_folds_set_closed(hs_cursor_document(cursor), head, TRUE);
  go_to_head(cursor, head);
  return NULL;
}

const char *hs_cursor_toggle_fold(HsCursor *cursor) {
  if (fold_in_scope(cursor, FALSE) == HS_NO_LINE)
    return no_fold();
  return hs_cursor_open_fold(cursor) ? hs_cursor_close_fold(cursor) : NULL;
}

const char *hs_cursor_enter_fold(HsCursor *cursor) {
  guint head = fold_in_scope(cursor, FALSE);
  if (head == HS_NO_LINE)
    return no_fold();
  guint line = caret_line(cursor);
  hs_projection_enter(cursor->projection, head);
  if (hs_projection_shows(cursor->projection, line) && line != head)
    hs_cursor_place(cursor, cursor->caret);
  else
    hs_cursor_place(cursor, hs_projection_to_offset(cursor->projection, (HsRowPlace){0, 0}));
  return NULL;
}

void hs_cursor_exit_to(HsCursor *cursor, guint depth) {
  HsProjection *projection = cursor->projection;
  if (depth + 1 >= projection->entered->len)
    return;
  guint head = hs_entered_head(&g_array_index(projection->entered, HsEntered, depth + 1));
  hs_projection_exit_to(projection, depth);
  go_to_head(cursor, head);
}

const char *hs_cursor_exit_fold(HsCursor *cursor) {
  if (cursor->projection->entered->len == 1)
    return _("No fold has been entered.");
  hs_cursor_exit_to(cursor, cursor->projection->entered->len - 2);
  return NULL;
}

guint hs_cursor_measure_levels(const HsCursor *cursor, guint *level) {
  return hs_folds_measure(hs_cursor_document(cursor),
                          hs_projection_first_foldable(cursor->projection),
                          hs_projection_scope(cursor->projection)->end - 1, level);
}

void hs_cursor_set_level(HsCursor *cursor, guint level) {
  hs_folds_set_level(hs_cursor_document(cursor), hs_projection_first_foldable(cursor->projection),
                     hs_projection_scope(cursor->projection)->end - 1, level);
  guint line = hs_lines_find(hs_cursor_lines(cursor), cursor->caret);
  if (line != caret_line(cursor))
    go_to_head(cursor, caret_line(cursor));
  hs_cursor_place(cursor, cursor->caret);
}

const char *hs_cursor_open_all(HsCursor *cursor) {
  hs_cursor_set_level(cursor, G_MAXUINT);
  return NULL;
}

const char *hs_cursor_close_all(HsCursor *cursor) {
  hs_cursor_set_level(cursor, 0);
  return NULL;
}

const char *hs_cursor_open_level(HsCursor *cursor) {
  guint level;
  hs_cursor_measure_levels(cursor, &level);
  hs_cursor_set_level(cursor, level + 1);
  return NULL;
}

const char *hs_cursor_close_level(HsCursor *cursor) {
  guint level;
  hs_cursor_measure_levels(cursor, &level);
  hs_cursor_set_level(cursor, level - MIN(level, 1));
  return NULL;
}
