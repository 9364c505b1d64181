#include "editor/projection.h"

#include <string.h>

enum { MARK_LENGTH = 3 };

static HsLines *lines_of(const HsProjection *self) {
  return &self->document->lines;
}

static const char CUT[] = "…";
enum { CUT_LENGTH = sizeof CUT - 1 };

/* How a line becomes its row. */
typedef struct {
  guint strip;
  guint from, to; /* the bytes of the line that are shown */
  guint lead;     /* the length of the `…` before them */
  gboolean cut;   /* whether `…` follows */
  guint mark;     /* where `...` replaces `{{{` in the line, or HS_NO_LINE */
  guint space;    /* where a space is added in the line, or HS_NO_LINE */
  gboolean trail; /* whether ` ...` follows */
} Shape;

static guint to_boundary(const char *text, guint index) {
  while (index > 0 && hs_is_inside_character(text[index]))
    index--;
  return index;
}

static void choose_stretch(const HsProjection *self, guint line, Shape *shape) {
  const HsLine *record = hs_lines_get(lines_of(self), line);
  const char *text = hs_lines_text(lines_of(self), line);
  shape->from = shape->strip;
  shape->to = record->length;
  if (shape->to - shape->from <= HS_LONGEST_ROW)
    return;
  if (record->id == self->slid_id)
    shape->from =
        to_boundary(text, CLAMP(self->slid_by, shape->strip, shape->to - HS_LONGEST_ROW / 2));
  shape->to = to_boundary(text, MIN(shape->to, shape->from + HS_LONGEST_ROW));
  shape->lead = shape->from > shape->strip ? CUT_LENGTH : 0;
  shape->cut = shape->to < record->length;
}

static Shape shape_of(const HsProjection *self, const HsRow *row) {
  HsLineStart start = hs_lines_start(lines_of(self), row->line);
  Shape shape = {MIN(hs_projection_scope(self)->strip, start.inset), .mark = HS_NO_LINE,
                 .space = HS_NO_LINE};
  choose_stretch(self, row->line, &shape);
  gboolean has_mark = start.mark != HS_MARK_NONE && !shape.lead && start.mark_end <= shape.to;
  if (has_mark && start.mark == HS_MARK_COMMENT_FOLD_IN &&
      start.mark_end == start.inset + MARK_LENGTH + strlen(lines_of(self)->notation->comment))
    shape.space = start.inset + MARK_LENGTH;
  if (row->form == HS_ROW_CLOSED && has_mark)
    shape.mark = start.inset;
  else
    shape.trail = row->form == HS_ROW_CLOSED;
  return shape;
}

/* GTK would end a line at U+2029, so it is shown as U+2424, which has the same length. */
static void mask_separators(char *text) {
  while ((text = strstr(text, "\u2029")))
    memcpy(text, "\u2424", sizeof "\u2424" - 1); // NOLINT(bugprone-not-null-terminated-result)
}

static void append_row(const HsProjection *self, const HsRow *row, GString *text) {
  if (row->form == HS_ROW_VOID)
    return;
  Shape shape = shape_of(self, row);
  gsize from = text->len;
  g_string_append_len(text, CUT, shape.lead);
  g_string_append_len(text, hs_lines_text(lines_of(self), row->line) + shape.from,
                      shape.to - shape.from);
  g_string_append(text, shape.cut ? CUT : "");
  if (shape.mark != HS_NO_LINE)
    g_string_overwrite(text, from + shape.mark - shape.strip, "...");
  if (shape.space != HS_NO_LINE)
    g_string_insert_c(text, from + shape.space - shape.strip, ' ');
  if (shape.trail)
    g_string_append(text, " ...");
  mask_separators(text->str + from);
}

guint hs_projection_first_foldable(const HsProjection *self) {
  const HsEntered *scope = hs_projection_scope(self);
  return self->entered->len > 1 ? hs_entered_head(scope) + 1 : 0;
}

guint hs_projection_find_row(const HsProjection *self, guint line) {
  guint low = 0, high = self->rows->len;
  while (high - low > 1) {
    guint middle = low + (high - low) / 2;
    if (hs_projection_row(self, middle)->line <= line)
      low = middle;
    else
      high = middle;
  }
  return low;
}

guint hs_projection_last_line(const HsProjection *self, guint row) {
  const HsRow *found = hs_projection_row(self, row);
  return found->form == HS_ROW_CLOSED ? hs_outline_last(lines_of(self), found->line) : found->line;
}

gboolean hs_projection_shows(const HsProjection *self, guint line) {
  const HsRow *row = hs_projection_row(self, hs_projection_find_row(self, line));
  return row->line == line && row->form != HS_ROW_VOID;
}

gboolean hs_projection_can_fold(const HsProjection *self, guint line) {
  guint extent = hs_lines_get(lines_of(self), line)->extent;
  return extent > 0 && line >= hs_projection_first_foldable(self) &&
         line + extent < hs_projection_scope(self)->end;
}

HsSpan hs_projection_row_text(const HsProjection *self, guint row) {
  Shape shape = shape_of(self, hs_projection_row(self, row));
  guint start = hs_lines_offset(lines_of(self), hs_projection_row(self, row)->line);
  return hs_range(start + shape.from, start + shape.to);
}

guint hs_projection_to_offset(const HsProjection *self, HsRowPlace place) {
  const HsRow *row = hs_projection_row(self, place.row);
  guint start = hs_lines_offset(lines_of(self), row->line);
  if (row->form == HS_ROW_VOID)
    return start;
  Shape shape = shape_of(self, row);
  if (place.index < shape.lead)
    return start + shape.strip;
  guint index = place.index - shape.lead + shape.from;
  index -= index > shape.space;
  return start + (index > shape.to ? hs_lines_get(lines_of(self), row->line)->length : index);
}

HsRowPlace hs_projection_to_place(const HsProjection *self, guint offset) {
  const HsLines *lines = lines_of(self);
  HsRowPlace place = {hs_projection_find_row(self, hs_lines_find(lines, offset)), 0};
  const HsRow *row = hs_projection_row(self, place.row);
  guint start = hs_lines_offset(lines, row->line), length = hs_lines_get(lines, row->line)->length;
  if (row->form == HS_ROW_VOID)
    return place;
  Shape shape = shape_of(self, row);
  if (offset < start + shape.from)
    return place;
  guint index = to_boundary(hs_lines_text(lines, row->line), MIN(offset - start, shape.to));
  place.index = shape.lead + index - shape.from + (index > shape.space);
  if (shape.cut && offset - start > shape.to)
    place.index += CUT_LENGTH;
  if (shape.trail && offset - start > length)
    place.index += strlen(" ...");
  return place;
}

/* Finding the rows. */

static guint find_id(const HsLines *lines, guint id, guint from) {
  for (guint i = from; i < lines->count; i++)
    if (hs_lines_get(lines, i)->id == id)
      return i;
  return HS_NO_LINE;
}

static gboolean locate(const HsLines *lines, HsEntered *entered) {
  guint before = entered->before_id ? find_id(lines, entered->before_id, 0) : HS_NO_LINE;
  if (entered->before_id && before == HS_NO_LINE)
    return FALSE;
  entered->first = entered->before_id ? before + 1 : 0;
  entered->end =
      entered->after_id ? find_id(lines, entered->after_id, entered->first) : lines->count;
  if (entered->end == HS_NO_LINE)
    return FALSE;
  if (!entered->marked)
    return entered->first < entered->end;
  entered->strip = hs_lines_start(lines, before).inset;
  return hs_lines_get(lines, before)->kind == HS_LINE_FOLD_IN;
}

static void locate_entered(HsProjection *self) {
  for (guint i = 0; i < self->entered->len; i++)
    if (!locate(lines_of(self), &g_array_index(self->entered, HsEntered, i)))
      g_array_set_size(self->entered, i);
}

static gboolean stays_closed(HsProjection *self, guint head, gboolean edited) {
  HsLine *line = hs_lines_get(lines_of(self), head);
  guint last = head + line->extent;
  if (!hs_projection_can_fold(self, head))
    return FALSE;
  /* An edit never makes a closed fold swallow a line that was on show. */
  if (edited && hs_lines_get(lines_of(self), last)->shown == self->pass)
    line->state.flags &= ~HS_LINE_CLOSED;
  return hs_outline_is_closed(line);
}

static GArray *list_rows(HsProjection *self, gboolean edited) {
  const HsEntered *scope = hs_projection_scope(self);
  GArray *rows = g_array_sized_new(FALSE, FALSE, sizeof(HsRow), scope->end - scope->first + 1);
  HsRow *row = (HsRow *)g_array_set_size(rows, scope->end - scope->first + 1)->data;
  guint count = 0;
  for (guint i = scope->first; i < scope->end; i++) {
    const HsLine *line = hs_lines_get(lines_of(self), i);
    gboolean closed = hs_outline_is_closed(line) && stays_closed(self, i, edited);
    row[count++] = (HsRow){i, line->id, closed ? HS_ROW_CLOSED : HS_ROW_LINE};
    i += closed ? line->extent : 0;
  }
  if (count == 0)
    row[count++] = (HsRow){scope->end, 0, HS_ROW_VOID};
  return g_array_set_size(rows, count);
}

/* Telling the sink. */

static void send_row(HsProjection *self, guint row) {
  g_autoptr(GString) text = g_string_new(NULL);
  append_row(self, hs_projection_row(self, row), text);
  self->funcs->set_row(self->sink, row, text->str);
}

/* Puts the rows from `first` up to `end` in place of `removed` that the sink has there. */
static void send_rows(HsProjection *self, guint first, guint end, guint removed) {
  if (end > first) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = first; i < end; i++) {
      if (i > first)
        g_string_append_c(text, '\n');
      append_row(self, hs_projection_row(self, i), text);
    }
    self->funcs->insert_rows(self->sink, first, text->str);
  }
  if (removed > 0)
    self->funcs->remove_rows(self->sink, end, removed);
}

/* Lines that last keep their order, so the old rows and the new are merged in one pass. */
static void send_difference(HsProjection *self, const GArray *old, gboolean keep) {
  const HsRow *before = (const HsRow *)old->data;
  guint old_at = 0, sent = 0, last_pass = self->pass++;
  for (guint i = 0; i < self->rows->len; i++) {
    const HsRow *row = hs_projection_row(self, i);
    if (row->form == HS_ROW_VOID)
      break;
    HsLine *line = hs_lines_get(lines_of(self), row->line);
    if (keep && line->shown == last_pass) {
      guint from = old_at;
      while (before[old_at].id != row->id)
        old_at++;
      if (sent < i || from < old_at)
        send_rows(self, sent, i, old_at - from);
      if (line->edited || before[old_at].form != row->form)
        send_row(self, i);
      old_at++;
      sent = i + 1;
    }
    line->shown = self->pass;
    line->edited = FALSE;
  }
  send_rows(self, sent, self->rows->len, old->len - old_at);
}

static void project(HsProjection *self, gboolean edited) {
  locate_entered(self);
  g_autoptr(GArray) old = g_steal_pointer(&self->rows);
  self->rows = list_rows(self, edited);
  guint strip = hs_projection_scope(self)->strip;
  send_difference(self, old, strip == self->shown_strip);
  self->shown_strip = strip;
  self->funcs->done(self->sink);
}

static void follow(HsDamage damage, gpointer data) {
  HsProjection *self = data;
  if (damage.reshaped) {
    project(self, damage.edited);
    return;
  }
  guint last = hs_projection_find_row(self, damage.last);
  for (guint row = hs_projection_find_row(self, damage.first); row <= last; row++) {
    HsLine *line = hs_lines_get(lines_of(self), hs_projection_row(self, row)->line);
    if (line->edited)
      send_row(self, row);
    line->edited = FALSE;
  }
  self->funcs->done(self->sink);
}

gboolean hs_projection_slide(HsProjection *self, guint offset) {
  enum { MARGIN = HS_LONGEST_ROW / 8 };
  const HsLines *lines = lines_of(self);
  guint line = hs_lines_find(lines, offset), index = offset - hs_lines_offset(lines, line);
  if (hs_lines_get(lines, line)->length <= HS_LONGEST_ROW || !hs_projection_shows(self, line))
    return FALSE;
  guint row = hs_projection_find_row(self, line);
  Shape shape = shape_of(self, hs_projection_row(self, row));
  if (!(shape.lead && index < shape.from + MARGIN) && !(shape.cut && index + MARGIN > shape.to))
    return FALSE;
  guint id = hs_lines_get(lines, line)->id;
  guint other =
      self->slid_id && self->slid_id != id ? find_id(lines, self->slid_id, 0) : HS_NO_LINE;
  self->slid_id = id;
  self->slid_by = index - MIN(index, HS_LONGEST_ROW / 2);
  if (other != HS_NO_LINE && hs_projection_shows(self, other))
    send_row(self, hs_projection_find_row(self, other));
  send_row(self, row);
  self->funcs->done(self->sink);
  return TRUE;
}

HsProjection *hs_projection_new(HsDocument *document, const HsSinkFuncs *funcs, gpointer sink) {
  g_return_val_if_fail(!document->watcher, NULL);
  HsProjection *self = g_new(HsProjection, 1);
  *self = (HsProjection){g_object_ref(document), funcs, sink, .pass = 1};
  self->rows = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(HsRow)), 1);
  self->entered = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(HsEntered)), 1);
  for (guint i = 0; i < document->lines.count; i++)
    hs_lines_get(&document->lines, i)->shown = 0;
  document->watcher = follow;
  document->watcher_data = self;
  project(self, FALSE);
  return self;
}

void hs_projection_free(HsProjection *self) {
  self->document->watcher = NULL;
  g_object_unref(self->document);
  g_array_unref(self->rows);
  g_array_unref(self->entered);
  g_free(self);
}

static guint id_at(const HsLines *lines, guint line) {
  return line < lines->count ? hs_lines_get(lines, line)->id : 0;
}

void hs_projection_enter(HsProjection *self, guint head) {
  const HsLines *lines = lines_of(self);
  gboolean marked = hs_outline_is_marked(lines, head);
  guint last = hs_outline_last(lines, head);
  HsEntered entered = {id_at(lines, marked ? head : head - 1), id_at(lines, last + !marked),
                       .marked = marked, .strip = hs_lines_start(lines, head).inset};
  g_array_append_val(self->entered, entered);
  project(self, FALSE);
}

void hs_projection_exit_to(HsProjection *self, guint depth) {
  if (depth + 1 >= self->entered->len)
    return;
  g_array_set_size(self->entered, depth + 1);
  project(self, FALSE);
}

void hs_projection_reveal(HsProjection *self, guint line, gboolean peek) {
  guint depth = self->entered->len - 1;
  const HsEntered *entered = (const HsEntered *)self->entered->data;
  while (depth > 0 && (line < entered[depth].first || line >= entered[depth].end))
    depth--;
  hs_projection_exit_to(self, depth);
  if (peek)
    hs_folds_peek(self->document, line, hs_projection_first_foldable(self));
  else if (!hs_projection_shows(self, line))
    hs_folds_reveal(self->document, line, hs_projection_first_foldable(self));
}
