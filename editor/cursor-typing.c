#include "editor/cursor.h"

#include <string.h>

static gboolean is_in_prose(const HsLines *lines, guint line) {
  while ((line = hs_outline_parent(lines, line)) != HS_NO_LINE)
    if (hs_lines_heading_matches(lines, line, lines->notation->opens_prose))
      return TRUE;
  return FALSE;
}

gboolean hs_lines_is_code(const HsLines *lines, guint offset) {
  guint line = hs_lines_find(lines, offset);
  const char *text = hs_lines_text(lines, line);
  guint length = offset - hs_lines_offset(lines, line);
  const char *quotes = lines->notation->quotes, *comment = lines->notation->comment;
  char quote = 0;
  for (guint i = 0; i < length; i++) {
    if (quote && text[i] == '\\')
      i++;
    else if (quote ? text[i] == quote : quotes && strchr(quotes, text[i]))
      quote = quote ? 0 : text[i];
    else if (!quote && strncmp(text + i, comment, strlen(comment)) == 0)
      return FALSE;
  }
  return !quote && hs_lines_start(lines, line).mark == HS_MARK_NONE &&
         !hs_outline_is_commented(lines, line) && !is_in_prose(lines, line);
}

static void insert(HsCursor *cursor, const char *text) {
  hs_cursor_edit(cursor, cursor->caret, cursor->caret, text);
}

static void open_line(HsCursor *cursor, guint line, const char *inset) {
  g_autofree char *text = g_strconcat(inset, "\n", NULL);
  hs_cursor_place(cursor, hs_cursor_insert_lines(cursor, line, text) + strlen(inset));
}

static char *dup_scope_inset(const HsCursor *cursor) {
  const HsEntered *scope = hs_projection_scope(cursor->projection);
  const HsLines *lines = hs_cursor_lines(cursor);
  guint head = hs_entered_head(scope);
  return g_strndup(hs_lines_text(lines, head),
                   MIN(scope->strip, hs_lines_start(lines, head).inset));
}

/* Where the caret is, once the selection has gone. The rows are still those from before that. */
typedef struct {
  guint line, index;
  gboolean closed, is_void;
} Site;

static Site clear_site(HsCursor *cursor) {
  const HsProjection *projection = cursor->projection;
  gboolean is_void = hs_projection_row(projection, 0)->form == HS_ROW_VOID;
  HsRowPlace place = hs_projection_to_place(projection, hs_cursor_span(cursor).start);
  const HsRow *row = hs_projection_row(projection, place.row);
  guint head = row->form == HS_ROW_CLOSED ? row->line : HS_NO_LINE;
  if (cursor->anchor == cursor->caret)
    hs_cursor_place(cursor, hs_projection_to_offset(projection, place));
  else
    hs_cursor_clear(cursor);

  const HsLines *lines = hs_document_outline(hs_cursor_document(cursor));
  guint line = hs_lines_find(lines, cursor->caret);
  if (head < line && hs_outline_is_closed(hs_lines_get(lines, head)) &&
      line <= hs_outline_last(lines, head)) {
    open_line(cursor, hs_outline_last(lines, head) + 1, "");
    g_autofree char *inset = hs_inset_of(lines, head);
    insert(cursor, inset);
    line = hs_lines_find(hs_document_outline(hs_cursor_document(cursor)), cursor->caret);
  }
  gboolean closed = line >= hs_projection_first_foldable(projection) &&
                    hs_outline_is_closed(hs_lines_get(lines, line));
  return (Site){line, cursor->caret - hs_lines_offset(lines, line), closed, is_void};
}

/* Text cannot go before or into the mark of a closed fold. */
static void leave_mark(HsCursor *cursor, Site site) {
  const HsLines *lines = hs_cursor_lines(cursor);
  HsLineStart start = hs_lines_start(lines, site.line);
  guint offset = hs_lines_offset(lines, site.line);
  if (start.mark != HS_MARK_NONE && site.index <= start.inset) {
    g_autofree char *inset = hs_inset_of(lines, site.line);
    open_line(cursor, site.line, inset);
  } else if (site.index <= start.title) {
    hs_cursor_place(cursor, offset + start.title);
    if (start.mark != HS_MARK_NONE && start.title == start.mark_end)
      insert(cursor, " ");
  }
}

/* A blank line in an entered fold may lack the inset that the view leaves off. */
static void make_room(HsCursor *cursor, Site site) {
  const HsLines *lines = hs_cursor_lines(cursor);
  g_autofree char *inset = dup_scope_inset(cursor);
  if (site.is_void)
    open_line(cursor, site.line, inset);
  else if (site.closed)
    leave_mark(cursor, site);
  else if (site.index < strlen(inset) && hs_lines_get(lines, site.line)->kind == HS_LINE_BLANK)
    insert(cursor, inset + site.index);
}

static gboolean type_symbol(HsCursor *cursor, const char *text) {
  HsLines *lines = hs_cursor_lines(cursor);
  char before = 0;
  if (cursor->caret > 0)
    hs_lines_copy(lines, cursor->caret - 1, cursor->caret, &before);
  for (const HsGlyph *glyph = lines->notation->glyphs; glyph && glyph->text; glyph++) {
    guint earlier = glyph->typed ? strlen(glyph->typed) - 1 : 0;
    if (!glyph->typed || !g_str_equal(text, glyph->typed + earlier) ||
        (earlier > 0 && glyph->typed[0] != before))
      continue;
    if (!hs_lines_is_code(hs_document_outline(hs_cursor_document(cursor)), cursor->caret))
      return FALSE;
    hs_cursor_edit(cursor, cursor->caret - earlier, cursor->caret, glyph->text);
    return TRUE;
  }
  return FALSE;
}

/* The `{` or `{{{` that a brace at the start of `line` would close. */
static guint find_opening(const HsLines *lines, guint line, guint first) {
  guint width = hs_lines_start(lines, line).width;
  for (guint i = line; i-- > first;) {
    const HsLine *record = hs_lines_get(lines, i);
    if (record->kind == HS_LINE_BLANK || record->width > width)
      continue;
    char brace = hs_lines_text(lines, i)[hs_lines_start(lines, i).inset];
    if (brace == '{')
      return i;
    if (record->kind == HS_LINE_FOLD_OUT && record->parent > 0)
      i -= record->parent;
    else if (brace == '}')
      return HS_NO_LINE;
    width = record->width;
  }
  return HS_NO_LINE;
}

static void align_brace(HsCursor *cursor) {
  const HsLines *lines = hs_document_outline(hs_cursor_document(cursor));
  guint line = hs_lines_find(lines, cursor->caret);
  if (hs_lines_get(lines, line)->kind != HS_LINE_BLANK)
    return;
  guint opening = find_opening(lines, line, hs_projection_scope(cursor->projection)->first);
  if (opening == HS_NO_LINE)
    return;
  g_autofree char *inset = hs_inset_of(lines, opening);
  hs_cursor_edit(cursor, hs_lines_offset(lines, line), cursor->caret, inset);
}

void hs_cursor_type(HsCursor *cursor, const char *text, gboolean replace_symbols) {
  hs_document_begin(hs_cursor_document(cursor), HS_RUN_TYPING);
  make_room(cursor, clear_site(cursor));
  if (g_str_equal(text, "}"))
    align_brace(cursor);
  if (!replace_symbols || !type_symbol(cursor, text))
    insert(cursor, text);
  hs_document_end(hs_cursor_document(cursor));
}

static void break_line(HsCursor *cursor, Site site) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint start = hs_lines_offset(lines, site.line);
  g_autofree char *inset = hs_inset_after(lines, site.line, site.index);
  if (site.index <= hs_lines_start(lines, site.line).inset) {
    hs_cursor_edit(cursor, start, start, "\n");
    return;
  }
  g_autofree char *text = g_strconcat("\n", inset, NULL);
  guint spaces = strspn(hs_lines_text(lines, site.line) + site.index, " \t");
  hs_cursor_edit(cursor, cursor->caret, cursor->caret + spaces, text);
  hs_cursor_place(cursor, start + site.index + strlen(text));
}

const char *hs_cursor_newline(HsCursor *cursor) {
  const HsLines *lines = hs_cursor_lines(cursor);
  hs_document_begin(hs_cursor_document(cursor), HS_RUN_TYPING);
  Site site = clear_site(cursor);
  if (site.is_void) {
    make_room(cursor, site);
  } else if (site.closed && site.index > hs_lines_start(lines, site.line).inset) {
    g_autofree char *inset = hs_inset_of(lines, site.line);
    open_line(cursor, hs_outline_last(lines, site.line) + 1, inset);
  } else {
    break_line(cursor, site);
  }
  hs_document_end(hs_cursor_document(cursor));
  return NULL;
}

const char *hs_cursor_tab(HsCursor *cursor) {
  const HsLines *lines = hs_cursor_lines(cursor);
  guint line, last;
  if (hs_cursor_get_lines(cursor, &line, &last) &&
      (cursor->anchor != cursor->caret || hs_lines_get(lines, line)->kind != HS_LINE_BLANK))
    return hs_cursor_indent(cursor);
  hs_cursor_type(cursor, hs_inset_unit(lines, line), FALSE);
  return NULL;
}
