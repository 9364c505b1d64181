#include "editor/view.h"

#include "editor/text-frames.h"

#include <glib/gi18n-lib.h>
#include <string.h>

G_DEFINE_FINAL_TYPE(HsView, hs_view, GTK_SOURCE_TYPE_VIEW)

enum { CARET_MOVED, PROJECTED, SIGNAL_COUNT };
static guint signals[SIGNAL_COUNT];

/* Between the buffer and the document. */

guint hs_view_offset_at(HsView *self, const GtkTextIter *iter) {
  HsRowPlace place = {gtk_text_iter_get_line(iter), gtk_text_iter_get_line_index(iter)};
  return hs_projection_to_offset(self->projection, place);
}

static GtkTextIter iter_at_place(HsView *self, HsRowPlace place) {
  GtkTextIter iter;
  gtk_text_buffer_get_iter_at_line_index(self->buffer, &iter, place.row, place.index);
  return iter;
}

GtkTextIter hs_view_iter_at(HsView *self, guint offset) {
  return iter_at_place(self, hs_projection_to_place(self->projection, offset));
}

gboolean hs_view_pick(HsView *self, double x, double y, GtkTextIter *iter) {
  GtkTextView *view = GTK_TEXT_VIEW(self);
  int left, top;
  gtk_text_view_window_to_buffer_coords(view, GTK_TEXT_WINDOW_WIDGET, x, y, &left, &top);
  return gtk_text_view_get_iter_at_location(view, iter, left, top);
}

GdkRectangle hs_view_locate(HsView *self, guint offset) {
  GtkTextView *view = GTK_TEXT_VIEW(self);
  GtkTextIter iter = hs_view_iter_at(self, offset);
  GdkRectangle area;
  gtk_text_view_get_iter_location(view, &iter, &area);
  gtk_text_view_buffer_to_window_coords(view, GTK_TEXT_WINDOW_WIDGET, area.x, area.y, &area.x,
                                        &area.y);
  return area;
}

HsSpan hs_view_row_span(HsView *self, guint row) {
  const HsLines *lines = &self->document->lines;
  return hs_range(hs_lines_offset(lines, hs_projection_row(self->projection, row)->line),
                  hs_lines_end_offset(lines, hs_projection_last_line(self->projection, row)));
}

/* The cursor. */

/* A place in a long line may be out of the stretch on show, and the buffer cannot hold that. */
static guint snap(HsView *self, guint offset) {
  const HsLines *lines = &self->document->lines;
  GtkTextIter iter = hs_view_iter_at(self, offset);
  guint line = hs_lines_find(lines, offset);
  gboolean is_long = hs_lines_get(lines, line)->length > HS_LONGEST_ROW &&
                     offset <= hs_lines_length(lines) &&
                     hs_projection_shows(self->projection, line);
  gboolean is_whole =
      is_long &&
      !hs_is_inside_character(hs_lines_text(lines, line)[offset - hs_lines_offset(lines, line)]);
  return is_whole ? offset : hs_view_offset_at(self, &iter);
}

/* An offset that still leads to the mark is kept: in a long line, it may say more than the mark. */
static guint offset_at_mark(HsView *self, GtkTextMark *mark, guint offset) {
  GtkTextIter iter, known = hs_view_iter_at(self, offset);
  gtk_text_buffer_get_iter_at_mark(self->buffer, &iter, mark);
  return gtk_text_iter_equal(&iter, &known) ? snap(self, offset) : hs_view_offset_at(self, &iter);
}

static void write_selection(HsView *self) {
  GtkTextIter caret = hs_view_iter_at(self, self->cursor.caret);
  GtkTextIter anchor = hs_view_iter_at(self, self->cursor.anchor);
  self->writing++;
  gtk_text_buffer_select_range(self->buffer, &caret, &anchor);
  self->writing--;
}

static gboolean is_peeked(const HsLines *lines, guint line) {
  while ((line = hs_outline_parent(lines, line)) != HS_NO_LINE)
    if (hs_lines_get(lines, line)->state.flags & HS_LINE_PEEKED)
      return TRUE;
  return FALSE;
}

static void offer_primary(HsView *self) {
  g_autofree char *text = hs_document_dup_span(self->document, hs_cursor_widen(&self->cursor));
  gdk_clipboard_set_text(gtk_widget_get_primary_clipboard(GTK_WIDGET(self)), text);
}

/* What follows a move of the caret, but must not shift the text under a pressed pointer. */
static gboolean settle(gpointer data) {
  HsView *self = data;
  if (self->button_is_down)
    return G_SOURCE_CONTINUE;
  self->settle_source = 0;
  guint line = hs_document_line_at(self->document, self->cursor.caret);
  if (hs_lines_get(&self->document->lines, line)->length > HS_LONGEST_ROW) {
    hs_view_begin(self);
    hs_view_end(self, TRUE);
  }
  if (self->cursor.anchor != self->cursor.caret) {
    offer_primary(self);
  } else if (self->peeking && !is_peeked(&self->document->lines, line)) {
    self->peeking = FALSE;
    hs_folds_end_peek(self->document, FALSE);
  }
  return G_SOURCE_REMOVE;
}

static void read_selection(HsView *self) {
  HsCursor old = self->cursor;
  self->cursor.caret = offset_at_mark(self, gtk_text_buffer_get_insert(self->buffer), old.caret);
  self->cursor.anchor =
      offset_at_mark(self, gtk_text_buffer_get_selection_bound(self->buffer), old.anchor);
  if (old.caret != self->cursor.caret || old.anchor != self->cursor.anchor)
    g_signal_emit(self, signals[CARET_MOVED], 0);
}

static void on_mark_set(HsView *self, G_GNUC_UNUSED const GtkTextIter *iter, GtkTextMark *mark) {
  enum { SETTLE_MS = 30 };
  if (self->writing || self->commands || self->intent.pending ||
      (mark != gtk_text_buffer_get_insert(self->buffer) &&
       mark != gtk_text_buffer_get_selection_bound(self->buffer)))
    return;
  read_selection(self);
  if (!self->settle_source)
    self->settle_source = g_timeout_add(SETTLE_MS, settle, self);
}

HsCursor *hs_view_begin(HsView *self) {
  self->commands++;
  return &self->cursor;
}

void hs_view_end(HsView *self, gboolean scroll) {
  if (self->commands == 1)
    hs_projection_slide(self->projection, self->cursor.caret);
  if (--self->commands > 0)
    return;
  self->cursor.caret = snap(self, self->cursor.caret);
  self->cursor.anchor = snap(self, self->cursor.anchor);
  write_selection(self);
  if (scroll)
    gtk_text_view_scroll_mark_onscreen(GTK_TEXT_VIEW(self),
                                       gtk_text_buffer_get_insert(self->buffer));
  g_signal_emit(self, signals[CARET_MOVED], 0);
}

void hs_view_run(HsView *self, HsCursorCommand command) {
  gtk_text_view_reset_im_context(GTK_TEXT_VIEW(self));
  const char *refusal = command(hs_view_begin(self));
  hs_view_end(self, TRUE);
  if (refusal)
    g_signal_emit_by_name(self, "notice", refusal);
}

/* A place out of sight is brought to the upper middle, with its context around it. */
static void scroll_to_caret(HsView *self) {
  GtkTextView *view = GTK_TEXT_VIEW(self);
  GtkTextIter caret = hs_view_iter_at(self, self->cursor.caret);
  GdkRectangle visible;
  int y, height;
  gtk_text_view_get_visible_rect(view, &visible);
  gtk_text_view_get_line_yrange(view, &caret, &y, &height);
  gboolean in_sight = height > 0 && y >= visible.y && y + height <= visible.y + visible.height;
  gtk_text_view_scroll_to_mark(view, gtk_text_buffer_get_insert(self->buffer), 0, !in_sight, 0.9,
                               0.35);
}

void hs_view_select(HsView *self, HsSpan span, HsReveal reveal) {
  HsCursor *cursor = hs_view_begin(self);
  cursor->anchor = MIN(span.start, hs_document_get_length(self->document));
  cursor->caret = MIN(span.end, hs_document_get_length(self->document));
  guint line = hs_document_line_at(self->document, cursor->anchor);
  if (reveal != HS_REVEAL_NOTHING)
    hs_projection_reveal(self->projection, line, reveal == HS_REVEAL_FOR_NOW);
  else if (!hs_projection_shows(self->projection, line))
    hs_cursor_place(cursor, cursor->anchor);
  self->peeking |= reveal == HS_REVEAL_FOR_NOW;
  hs_view_end(self, FALSE);
  scroll_to_caret(self);
}

void hs_view_step_history(HsView *self, gboolean back) {
  HsSpan place = hs_cursor_span(hs_view_begin(self));
  if ((back ? hs_document_undo : hs_document_redo)(self->document, &place)) {
    guint first = hs_document_line_at(self->document, place.start);
    guint last = hs_document_line_at(self->document, place.end);
    guint caret = last <= first + 1 ? place.end : place.start;
    hs_projection_reveal(self->projection, first, FALSE);
    hs_cursor_place(&self->cursor, caret);
  }
  hs_view_end(self, FALSE);
  scroll_to_caret(self);
}

/* The sink. */

static void replace_in_buffer(HsView *self, GtkTextIter start, GtkTextIter end, const char *text,
                              gsize length) {
  self->writing++;
  gtk_text_buffer_delete(self->buffer, &start, &end);
  if (length > 0)
    gtk_text_buffer_insert(self->buffer, &start, text, length);
  self->writing--;
}

static gboolean is_past_rows(HsView *self, guint row) {
  return row >= (guint)gtk_text_buffer_get_line_count(self->buffer);
}

static void insert_rows(gpointer sink, guint row, const char *text) {
  HsView *self = sink;
  GtkTextIter at = iter_at_place(self, (HsRowPlace){row, 0});
  g_autofree char *ended =
      is_past_rows(self, row) ? g_strconcat("\n", text, NULL) : g_strconcat(text, "\n", NULL);
  replace_in_buffer(self, at, at, ended, strlen(ended));
}

static void remove_rows(gpointer sink, guint row, guint count) {
  HsView *self = sink;
  GtkTextIter start = iter_at_place(self, (HsRowPlace){row, 0});
  if (is_past_rows(self, row + count))
    gtk_text_iter_backward_char(&start);
  replace_in_buffer(self, start, iter_at_place(self, (HsRowPlace){row + count, 0}), "", 0);
}

static void set_row(gpointer sink, guint row, const char *text) {
  HsView *self = sink;
  GtkTextIter start = iter_at_place(self, (HsRowPlace){row, 0}), end = start;
  if (!gtk_text_iter_ends_line(&end))
    gtk_text_iter_forward_to_line_end(&end);
  g_autofree char *old = gtk_text_iter_get_slice(&start, &end);
  guint old_length = strlen(old), length = strlen(text);
  HsMargins same = hs_text_compare(old, old_length, text, length);
  replace_in_buffer(self, iter_at_place(self, (HsRowPlace){row, same.head}),
                    iter_at_place(self, (HsRowPlace){row, old_length - same.tail}),
                    text + same.head, length - same.head - same.tail);
}

static void on_projected(gpointer sink) {
  HsView *self = sink;
  if (!self->projection)
    return;
  if (!self->commands)
    read_selection(self);
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit(self, signals[PROJECTED], 0);
}

/* Coming and going. */

static void on_history_action(GtkWidget *widget, const char *name,
                              G_GNUC_UNUSED GVariant *parameter) {
  hs_view_step_history(HS_VIEW(widget), g_str_equal(name, "text.undo"));
}

static void on_state_changed(HsView *self) {
  GtkWidget *widget = GTK_WIDGET(self);
  gtk_widget_action_set_enabled(widget, "text.undo", hs_document_can_undo(self->document));
  gtk_widget_action_set_enabled(widget, "text.redo", hs_document_can_redo(self->document));
}

/* GTK would offer only the rows as the primary selection, so settle() offers it instead. */
static void hs_view_realize(GtkWidget *widget) {
  GTK_WIDGET_CLASS(hs_view_parent_class)->realize(widget);
  gtk_text_buffer_remove_selection_clipboard(HS_VIEW(widget)->buffer,
                                             gtk_widget_get_primary_clipboard(widget));
}

static void hs_view_unrealize(GtkWidget *widget) {
  gtk_text_buffer_add_selection_clipboard(HS_VIEW(widget)->buffer,
                                          gtk_widget_get_primary_clipboard(widget));
  GTK_WIDGET_CLASS(hs_view_parent_class)->unrealize(widget);
}

static void hs_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  GTK_WIDGET_CLASS(hs_view_parent_class)->snapshot(widget, snapshot);
  hs_text_view_place_sliders(GTK_TEXT_VIEW(widget));
}

static void hs_view_snapshot_layer(GtkTextView *view, GtkTextViewLayer layer,
                                   GtkSnapshot *snapshot) {
  GTK_TEXT_VIEW_CLASS(hs_view_parent_class)->snapshot_layer(view, layer, snapshot);
  hs_view_paint(HS_VIEW(view), layer, snapshot);
}

static void hs_view_dispose(GObject *object) {
  HsView *self = HS_VIEW(object);
  if (self->projection) {
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_signal_handlers_disconnect_by_func(self->buffer, on_mark_set, self);
  }
  g_clear_handle_id(&self->settle_source, g_source_remove);
  G_OBJECT_CLASS(hs_view_parent_class)->dispose(object);
  g_clear_pointer(&self->projection, hs_projection_free);
  g_clear_pointer(&self->matches, g_array_unref);
  g_clear_object(&self->drag);
  g_clear_object(&self->font);
  g_clear_object(&self->buffer);
}

static guint add_signal(const char *name) {
  return g_signal_new(name, HS_TYPE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void hs_view_class_init(HsViewClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hs_view_dispose;
  widget_class->realize = hs_view_realize;
  widget_class->unrealize = hs_view_unrealize;
  widget_class->snapshot = hs_view_snapshot;
  GTK_TEXT_VIEW_CLASS(class)->snapshot_layer = hs_view_snapshot_layer;
  hs_view_class_init_input(GTK_TEXT_VIEW_CLASS(class));
  hs_view_class_init_style();
  gtk_widget_class_install_action(widget_class, "text.undo", NULL, on_history_action);
  gtk_widget_class_install_action(widget_class, "text.redo", NULL, on_history_action);
  signals[CARET_MOVED] = add_signal("caret-moved");
  signals[PROJECTED] = add_signal("projected");
  add_signal("typed");
  g_signal_new("notice", HS_TYPE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_STRING);
}

static void hs_view_init(HsView *self) {
  self->replace_symbols = TRUE;
  hs_text_view_measure_before_frames(GTK_TEXT_VIEW(self));
  gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 _("Program Text"), -1);
}

HsView *hs_view_new(HsDocument *document) {
  static const HsSinkFuncs SINK = {insert_rows, remove_rows, set_row, on_projected};
  GtkTextBuffer *buffer = g_object_new(GTK_SOURCE_TYPE_BUFFER, "enable-undo", FALSE, NULL);
  HsView *self = g_object_new(HS_TYPE_VIEW, "buffer", buffer, NULL);
  self->buffer = buffer;
  self->document = document;
  self->projection = self->cursor.projection = hs_projection_new(document, &SINK, self);
  write_selection(self);
  hs_view_init_style(self);
  hs_view_init_input(self);
  hs_view_init_pointer(self);
  hs_view_init_gutter(self);
  g_signal_connect_swapped(buffer, "mark-set", G_CALLBACK(on_mark_set), self);
  g_signal_connect_swapped(document, "state-changed", G_CALLBACK(on_state_changed), self);
  g_signal_connect_swapped(document, "marks-changed", G_CALLBACK(gtk_widget_queue_draw), self);
  on_state_changed(self);
  return self;
}
