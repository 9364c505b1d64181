/* What is drawn under and over the text. It is read from the document for the rows in sight, and
 * uses no text tags, so commenting out a fold or finding a million matches costs one frame. */
#include "editor/search.h"
#include "editor/view.h"

#include <string.h>

typedef struct {
  HsView *view;
  GtkSnapshot *snapshot;
  GdkRectangle visible;
} Painter;

static GdkRGBA tint(const Painter *painter, const char *style, float alpha) {
  GdkRGBA color = hs_view_get_color(painter->view, style);
  color.alpha = alpha;
  return color;
}

static GtkTextIter iter_at_row(const Painter *painter, guint row) {
  GtkTextIter iter;
  gtk_text_buffer_get_iter_at_line(painter->view->buffer, &iter, row);
  return iter;
}

static graphene_rect_t measure_row(const Painter *painter, guint row) {
  GtkTextIter iter = iter_at_row(painter, row);
  int y, height;
  gtk_text_view_get_line_yrange(GTK_TEXT_VIEW(painter->view), &iter, &y, &height);
  return GRAPHENE_RECT_INIT(painter->visible.x, y, painter->visible.width, height);
}

/* `span` is within one row. */
static graphene_rect_t measure_span(const Painter *painter, HsSpan span) {
  GtkTextIter start = hs_view_iter_at(painter->view, span.start);
  GtkTextIter end = hs_view_iter_at(painter->view, span.end);
  GdkRectangle from, to;
  gtk_text_view_get_iter_location(GTK_TEXT_VIEW(painter->view), &start, &from);
  gtk_text_view_get_iter_location(GTK_TEXT_VIEW(painter->view), &end, &to);
  return GRAPHENE_RECT_INIT(MIN(from.x, to.x), from.y, ABS(to.x - from.x), from.height);
}

static void fill_rounded(const Painter *painter, graphene_rect_t area, GdkRGBA color,
                         float radius) {
  GskRoundedRect outline;
  gtk_snapshot_push_rounded_clip(painter->snapshot,
                                 gsk_rounded_rect_init_from_rect(&outline, &area, radius));
  gtk_snapshot_append_color(painter->snapshot, &color, &area);
  gtk_snapshot_pop(painter->snapshot);
}

static const HsRow *get_row(const Painter *painter, guint row) {
  return hs_projection_row(painter->view->projection, row);
}

/* A row's text, past its inset. */
static HsSpan text_of(const Painter *painter, guint row) {
  HsSpan span = hs_view_row_span(painter->view, row);
  span.start += hs_lines_start(&painter->view->document->lines, get_row(painter, row)->line).inset;
  return span;
}

static void paint_closed_fold(const Painter *painter, guint row) {
  graphene_rect_t area = measure_span(painter, text_of(painter, row));
  graphene_rect_inset(&area, -4, 0);
  fill_rounded(painter, area, tint(painter, "honeysuckle:fold", 0.12F), 5);
}

static void paint_stands(const Painter *painter, guint row) {
  const GArray *stands = painter->view->document->stands;
  HsSpan span = hs_view_row_span(painter->view, row);
  for (guint i = 0; i < stands->len; i++)
    if (hs_annotation_touches(&g_array_index(stands, HsAnnotation, i), span)) {
      GdkRGBA color = tint(painter, "honeysuckle:stand", 0.16F);
      graphene_rect_t area = measure_row(painter, row);
      gtk_snapshot_append_color(painter->snapshot, &color, &area);
      return;
    }
}

/* Matches that a closed fold hides are shown as one, at the end of its row. */
static void paint_matches(const Painter *painter, guint row) {
  const GArray *matches = painter->view->matches;
  HsSpan span = hs_projection_row_text(painter->view->projection, row);
  guint limit = hs_view_row_span(painter->view, row).end;
  guint from = hs_search_index_from(matches, span.start);
  from -= from > 0 && g_array_index(matches, HsMatch, from - 1).end > span.start;
  for (guint i = from; i < matches->len && g_array_index(matches, HsMatch, i).start <= limit; i++) {
    HsMatch match = g_array_index(matches, HsMatch, i);
    graphene_rect_t area =
        measure_span(painter, hs_range(MAX(match.start, span.start), MIN(match.end, limit)));
    gboolean hidden = match.start > span.end;
    area.origin.x += hidden ? 8 : 0;
    area.size.width = MAX(area.size.width, hidden ? 6 : 2);
    fill_rounded(painter, area, tint(painter, "honeysuckle:match", 0.45F), 3);
    if (hidden || area.origin.x > painter->visible.x + painter->visible.width)
      return;
  }
}

static void paint_below(const Painter *painter, guint row) {
  if (get_row(painter, row)->form == HS_ROW_CLOSED)
    paint_closed_fold(painter, row);
  paint_stands(painter, row);
  if (painter->view->matches)
    paint_matches(painter, row);
}

static void paint_wave(const Painter *painter, graphene_rect_t area, HsSeverity severity) {
  enum { STEP = 3 };
  GdkRGBA color =
      tint(painter, severity == HS_ERROR ? "honeysuckle:error" : "honeysuckle:warning", 1);
  float left = MAX(area.origin.x, painter->visible.x), y = area.origin.y + area.size.height - 2;
  float right = MIN(area.origin.x + MAX(area.size.width, 3 * STEP),
                    painter->visible.x + painter->visible.width);
  if (right <= left)
    return;
  cairo_t *cr = gtk_snapshot_append_cairo(painter->snapshot,
                                          &GRAPHENE_RECT_INIT(left, y - 1, right - left, 5));
  for (int i = 0; i <= (right - left) / STEP + 1; i++)
    cairo_line_to(cr, left + i * STEP, y + (i % 2 ? 0 : 2.5));
  gdk_cairo_set_source_rgba(cr, &color);
  cairo_set_line_width(cr, 1.2);
  cairo_stroke(cr);
  cairo_destroy(cr);
}

/* A problem is underlined on its first line. One in a closed fold underlines the fold. */
static void paint_problems(const Painter *painter, guint row, HsSeverity severity) {
  const GArray *problems = painter->view->document->problems;
  HsSpan whole = hs_view_row_span(painter->view, row);
  guint end = hs_document_line_span(painter->view->document, get_row(painter, row)->line).end;
  for (guint i = hs_annotations_index_from(problems, whole.start); i < problems->len; i++) {
    const HsAnnotation *problem = &g_array_index(problems, HsAnnotation, i);
    if (problem->start > whole.end)
      return;
    if (problem->severity != severity)
      continue;
    gboolean hidden = problem->start > end;
    HsSpan span = hidden ? text_of(painter, row) : hs_range(problem->start, MIN(problem->end, end));
    paint_wave(painter, measure_span(painter, span), severity);
    if (hidden)
      return;
  }
}

static void paint_no_break_spaces(const Painter *painter, guint row) {
  static const char SPACE[] = "\u00A0";
  const HsLines *lines = &painter->view->document->lines;
  HsSpan span = hs_projection_row_text(painter->view->projection, row);
  guint line = get_row(painter, row)->line, base = hs_lines_offset(lines, line);
  const char *text = hs_lines_text(lines, line), *end = text + (span.end - base);
  for (const char *at = text + (span.start - base); (at = memmem(at, end - at, SPACE, 2));
       at += 2) {
    guint offset = base + (at - text);
    graphene_rect_t cell = measure_span(painter, hs_range(offset, offset + 2));
    GdkRGBA color = tint(painter, "draw-spaces", 0.9F);
    float x = cell.origin.x + 1, y = cell.origin.y + (int)(cell.size.height * 0.8F);
    float width = cell.size.width - 2;
    gtk_snapshot_append_color(painter->snapshot, &color, &GRAPHENE_RECT_INIT(x, y, width, 1));
    for (guint side = 0; side < 2; side++)
      gtk_snapshot_append_color(painter->snapshot, &color,
                                &GRAPHENE_RECT_INIT(x + side * (width - 1), y - 2, 1, 2));
  }
}

/* After a row's text: which processes stand there. */
static void paint_remark(const Painter *painter, guint row) {
  HsSpan span = hs_view_row_span(painter->view, row);
  g_autoptr(GString) text = g_string_new(NULL);
  hs_annotations_describe(painter->view->document->stands, span, text);
  if (text->len == 0)
    return;
  g_string_replace(text, "\n", "  ·  ", 0);
  g_autoptr(PangoLayout) layout =
      gtk_widget_create_pango_layout(GTK_WIDGET(painter->view), text->str);
  graphene_rect_t end = measure_span(painter, hs_range(span.end, span.end));
  GdkRGBA color = tint(painter, "def:string", 1);
  gtk_snapshot_save(painter->snapshot);
  gtk_snapshot_translate(painter->snapshot, &GRAPHENE_POINT_INIT(end.origin.x + 24, end.origin.y));
  gtk_snapshot_append_layout(painter->snapshot, layout, &color);
  gtk_snapshot_restore(painter->snapshot);
}

static void paint_above(const Painter *painter, guint row) {
  paint_no_break_spaces(painter, row);
  if (hs_outline_is_commented(&painter->view->document->lines, get_row(painter, row)->line)) {
    GdkRGBA veil = tint(painter, "honeysuckle:dim", 0.5F);
    graphene_rect_t area = measure_row(painter, row);
    gtk_snapshot_append_color(painter->snapshot, &veil, &area);
  }
  paint_problems(painter, row, HS_WARNING);
  paint_problems(painter, row, HS_ERROR);
  if (painter->view->document->stands->len > 0)
    paint_remark(painter, row);
}

static guint row_at(HsView *self, int y) {
  GtkTextIter iter;
  gtk_text_view_get_line_at_y(GTK_TEXT_VIEW(self), &iter, y, NULL);
  return gtk_text_iter_get_line(&iter);
}

void hs_view_paint(HsView *self, GtkTextViewLayer layer, GtkSnapshot *snapshot) {
  Painter painter = {.view = self, .snapshot = snapshot};
  gtk_text_view_get_visible_rect(GTK_TEXT_VIEW(self), &painter.visible);
  guint last = row_at(self, painter.visible.y + painter.visible.height);
  for (guint row = row_at(self, painter.visible.y); row <= last; row++)
    if (get_row(&painter, row)->form != HS_ROW_VOID)
      (layer == GTK_TEXT_VIEW_LAYER_BELOW_TEXT ? paint_below : paint_above)(&painter, row);
}

void hs_view_set_matches(HsView *self, GArray *matches) {
  g_clear_pointer(&self->matches, g_array_unref);
  self->matches = matches ? g_array_ref(matches) : NULL;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}
