#include "app/window/chart.h"

#include <glib/gi18n-lib.h>

/* Past this, a PDF or a PNG would have to shrink until it could not be read. */
#define LONGEST_SIDE 32000
#define ARROW_HEAD 7

typedef struct {
  const char *name;
  gboolean environment;
} Lane;

typedef struct {
  guint64 number;
  guint from, to; /* the same for an event that is no communication */
  const char *words;
  gboolean reply;
} Row;

struct HsChart {
  GStringChunk *strings;
  GArray *lanes;
  GArray *rows;
};

typedef enum { GROUND, INK, FAINT, LIFELINE, BOX, ARROW } Colour;

static char *describe_event(const HsTraceEvent *event) {
  switch (event->kind) {
  case HS_TRACE_EVENT_PREEMPTION:
    /* Translators: these three label events in the column of a process. */
    return g_strdup(_("pre-empts"));
  case HS_TRACE_EVENT_RESUMPTION:
    return g_strdup(_("resumes"));
  case HS_TRACE_EVENT_END:
    return g_strdup(_("ends"));
  default:
    break;
  }
  GString *words = g_string_new(event->service->name);
  if (event->instance > 0)
    g_string_append_printf(words, "[%" G_GUINT64_FORMAT "]", event->instance);
  if (*event->value)
    g_string_append_printf(words, ": %s", event->value);
  return g_string_free(words, FALSE);
}

HsChart *hs_chart_new(const HsTraceModel *model, guint64 first, guint count) {
  HsChart *chart = g_new(HsChart, 1);
  *chart = (HsChart){g_string_chunk_new(4096), g_array_new(FALSE, FALSE, sizeof(Lane)),
                     g_array_new(FALSE, FALSE, sizeof(Row))};
  for (guint i = 0; i < model->lanes->len; i++) {
    const HsTraceLane *source = model->lanes->pdata[i];
    Lane lane = {g_string_chunk_insert(chart->strings, source->name), source->environment};
    g_array_append_val(chart->lanes, lane);
  }
  const HsTraceEvent *event;
  for (guint i = 0; i < count && (event = hs_trace_model_event(model, first + i)); i++) {
    gboolean communicates = event->kind == HS_TRACE_EVENT_COMMUNICATION;
    g_autofree char *words = describe_event(event);
    Row row = {event->number, event->from->column, (communicates ? event->to : event->from)->column,
               g_string_chunk_insert(chart->strings, words), communicates && !event->to_provider};
    g_array_append_val(chart->rows, row);
  }
  return chart;
}

void hs_chart_free(gpointer subject) {
  HsChart *chart = subject;
  g_string_chunk_free(chart->strings);
  g_array_unref(chart->lanes);
  g_array_unref(chart->rows);
  g_free(chart);
}

typedef struct {
  cairo_t *cr;
  PangoLayout *layout;
  gboolean dark;
  double left, top, right, bottom; /* of the clip */
} Brush;

static Brush take_brush(cairo_t *cr, PangoLayout *layout, gboolean dark) {
  Brush brush = {.cr = cr, .layout = layout, .dark = dark};
  cairo_clip_extents(cr, &brush.left, &brush.top, &brush.right, &brush.bottom);
  pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_single_paragraph_mode(layout, TRUE);
  return brush;
}

static void dip(const Brush *brush, Colour colour) {
  static const guint32 palette[][2] = {
      [GROUND] = {0xffffff, 0x1e1e1e}, [INK] = {0x241f31, 0xf6f5f4},
      [FAINT] = {0x6f6e74, 0xa9a8a6},  [LIFELINE] = {0xd0cfcc, 0x4d4c52},
      [BOX] = {0xe4edf9, 0x2b3a4f},    [ARROW] = {0x1c71d8, 0x78aeed}};
  guint32 rgb = palette[colour][brush->dark ? 1 : 0];
  cairo_set_source_rgb(brush->cr, (rgb >> 16) / 255.0, (rgb >> 8 & 0xff) / 255.0,
                       (rgb & 0xff) / 255.0);
}

static double lane_x(guint column) {
  return HS_CHART_MARGIN + (column + 0.5) * HS_CHART_COLUMN + 0.5;
}

static gboolean lane_shows(const Brush *brush, guint column) {
  return lane_x(column) + HS_CHART_COLUMN > brush->left &&
         lane_x(column) - HS_CHART_COLUMN < brush->right;
}

/* Sets the layout to `words`, no wider than `room`, and gives the rectangle that centres them. */
static cairo_rectangle_t measure(const Brush *brush, const char *words, double x, double y,
                                 double room) {
  int width, height;
  pango_layout_set_width(brush->layout, pango_units_from_double(MIN(room, LONGEST_SIDE)));
  pango_layout_set_text(brush->layout, words, -1);
  pango_layout_get_pixel_size(brush->layout, &width, &height);
  return (cairo_rectangle_t){x - width / 2.0, y - height / 2.0, width, height};
}

static void write_words(const Brush *brush, cairo_rectangle_t place, Colour colour) {
  dip(brush, colour);
  cairo_move_to(brush->cr, place.x, place.y);
  pango_cairo_show_layout(brush->cr, brush->layout);
  cairo_new_path(brush->cr);
}

static void fill_capsule(const Brush *brush, cairo_rectangle_t around, Colour colour) {
  double radius = around.height / 2 + 3, y = around.y + around.height / 2;
  cairo_arc(brush->cr, around.x + around.width, y, radius, -G_PI_2, G_PI_2);
  cairo_arc(brush->cr, around.x, y, radius, G_PI_2, 3 * G_PI_2);
  dip(brush, colour);
  cairo_fill(brush->cr);
}

void hs_chart_paint_head(const HsChart *chart, cairo_t *cr, PangoLayout *layout, gboolean dark) {
  Brush brush = take_brush(cr, layout, dark);
  dip(&brush, GROUND);
  cairo_rectangle(cr, brush.left, 0, brush.right - brush.left, HS_CHART_HEAD);
  cairo_fill(cr);
  for (guint i = 0; i < chart->lanes->len; i++) {
    const Lane *lane = &g_array_index(chart->lanes, Lane, i);
    if (!lane_shows(&brush, i))
      continue;
    cairo_rectangle_t place =
        measure(&brush, lane->name, lane_x(i), HS_CHART_HEAD / 2.0, HS_CHART_COLUMN - 30);
    if (!lane->environment)
      fill_capsule(&brush, place, BOX);
    write_words(&brush, place, INK);
  }
}

/* A message to a provider is a solid arrow, and one from it is dashed. */
static void paint_arrow(const Brush *brush, const Row *row, double y) {
  cairo_t *cr = brush->cr;
  double from = lane_x(row->from), to = lane_x(row->to);
  double back = to > from ? -ARROW_HEAD : ARROW_HEAD;
  dip(brush, ARROW);
  cairo_set_dash(cr, (double[]){5, 3}, row->reply ? 2 : 0, 0);
  cairo_move_to(cr, CLAMP(from, brush->left, brush->right), y);
  cairo_line_to(cr, CLAMP(to + back, brush->left, brush->right), y);
  cairo_stroke(cr);
  cairo_set_dash(cr, NULL, 0, 0);
  if (!lane_shows(brush, row->to))
    return;
  cairo_move_to(cr, to, y);
  cairo_rel_line_to(cr, back, -ARROW_HEAD / 2.0);
  cairo_rel_line_to(cr, 0, ARROW_HEAD);
  cairo_fill(cr);
}

static void paint_row(const Brush *brush, const Row *row, double top) {
  double left = MAX(lane_x(MIN(row->from, row->to)), brush->left);
  double right = MIN(lane_x(MAX(row->from, row->to)), brush->right);
  double middle = top + HS_CHART_ROW / 2.0;
  g_autofree char *number = g_strdup_printf("%" G_GUINT64_FORMAT, row->number + 1);
  cairo_rectangle_t place = measure(brush, number, 0, middle, HS_CHART_COLUMN);
  place.x = 10;
  write_words(brush, place, FAINT);
  if (row->from == row->to && lane_shows(brush, row->from)) {
    place = measure(brush, row->words, lane_x(row->from), middle, HS_CHART_COLUMN - 30);
    fill_capsule(brush, place, LIFELINE);
    write_words(brush, place, INK);
  } else if (left < right) {
    place = measure(brush, row->words, (left + right) / 2, middle - 3, MAX(right - left - 16, 1));
    dip(brush, GROUND);
    cairo_rectangle(brush->cr, place.x, place.y, place.width, place.height);
    cairo_fill(brush->cr);
    write_words(brush, place, INK);
    paint_arrow(brush, row, top + HS_CHART_ROW - 5.5);
  }
}

void hs_chart_paint_rows(const HsChart *chart, cairo_t *cr, PangoLayout *layout, gboolean dark) {
  Brush brush = take_brush(cr, layout, dark);
  dip(&brush, GROUND);
  cairo_paint(cr);
  cairo_set_line_width(cr, 1);
  for (guint i = 0; i < chart->lanes->len; i++) {
    if (lane_shows(&brush, i)) {
      cairo_move_to(cr, lane_x(i), MAX(brush.top, 0));
      cairo_line_to(cr, lane_x(i), brush.bottom);
    }
  }
  dip(&brush, LIFELINE);
  cairo_stroke(cr);
  for (guint i = MAX(brush.top, 0) / HS_CHART_ROW;
       i < chart->rows->len && i * HS_CHART_ROW < brush.bottom; i++)
    paint_row(&brush, &g_array_index(chart->rows, Row, i), i * HS_CHART_ROW);
}

static void paint_whole(cairo_t *cr, gconstpointer chart, gboolean dark) {
  g_autoptr(PangoLayout) layout = pango_cairo_create_layout(cr);
  g_autoptr(PangoFontDescription) font = pango_font_description_from_string("Cantarell, Sans 13px");
  pango_layout_set_font_description(layout, font);
  cairo_translate(cr, 0, HS_CHART_HEAD);
  hs_chart_paint_rows(chart, cr, layout, dark);
  cairo_translate(cr, 0, -HS_CHART_HEAD);
  hs_chart_paint_head(chart, cr, layout, dark);
}

GBytes *hs_chart_export(gconstpointer subject, HsFormat format, GError **error) {
  const HsChart *chart = subject;
  HsDrawing drawing = {.bounds = {0, 0,
                                  HS_CHART_MARGIN + (double)chart->lanes->len * HS_CHART_COLUMN,
                                  HS_CHART_HEAD + (double)chart->rows->len * HS_CHART_ROW},
                       .title = _("Sequence Chart"),
                       .paint = paint_whole,
                       .subject = chart};
  gboolean fits = MAX(drawing.bounds.width, drawing.bounds.height) <= LONGEST_SIDE;
  if (format == HS_FORMAT_SVG || (fits && format != HS_FORMAT_DOT))
    return hs_export_drawing(&drawing, format, error);
  g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                      _("That format cannot hold this chart. Export it as SVG."));
  return NULL;
}
