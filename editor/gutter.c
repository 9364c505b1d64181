/* The gutter's three columns: true line numbers, with breakpoints, stands and problems; the mark
 * that makes a fold a comment; and the arrow that opens and closes it. */
#include "editor/view.h"

#include <glib/gi18n-lib.h>

#define HS_TYPE_COLUMN (hs_column_get_type())
G_DECLARE_FINAL_TYPE(HsColumn, hs_column, HS, COLUMN, GtkSourceGutterRenderer)

typedef enum {
  SIGN_NONE,
  SIGN_OPEN,
  SIGN_CLOSED,
  SIGN_COMMAND,
  SIGN_COMMENT,
  SIGN_BREAKPOINT,
  SIGN_STAND,
  SIGN_ERROR,
  SIGN_WARNING,
  SIGN_COUNT,
} Sign;

typedef struct {
  const char *name, *label;
  void (*draw)(HsColumn *self, GtkSnapshot *snapshot, guint row);
  void (*click)(HsView *view, const HsRow *row, gboolean control);
  void (*describe)(HsView *view, guint row, GString *text);
} ColumnKind;

struct _HsColumn {
  GtkSourceGutterRenderer parent_instance;
  const ColumnKind *kind;
  HsView *view;
  /* Kept from frame to frame, so that GTK sees no difference and repaints nothing. */
  GHashTable *nodes; /* GskRenderNode, by Sign, or by SIGN_COUNT plus a line */
  int cell, digit;   /* a row's height, and a digit's width */
};

G_DEFINE_FINAL_TYPE(HsColumn, hs_column, GTK_SOURCE_TYPE_GUTTER_RENDERER)

/* Signs are drawn in a square of 16 units. */

static void trace(cairo_t *cr, const double *points, guint count) {
  cairo_new_sub_path(cr);
  for (guint i = 0; i < count; i += 2)
    cairo_line_to(cr, points[i], points[i + 1]);
}

#define TRACE(...)                                                                                 \
  trace(cr, (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double))

static void draw_sign(cairo_t *cr, Sign sign) {
  if (sign == SIGN_OPEN) {
    TRACE(4.5, 6.5, 8, 10, 11.5, 6.5);
  } else if (sign == SIGN_CLOSED) {
    TRACE(6.5, 4.5, 10, 8, 6.5, 11.5);
  } else if (sign == SIGN_COMMAND || sign == SIGN_COMMENT) {
    TRACE(4.5, 12, 7.5, 4);
    TRACE(8.5, 12, 11.5, 4);
  } else if (sign == SIGN_ERROR) {
    TRACE(5, 5, 11, 11);
    TRACE(5, 11, 11, 5);
  } else {
    if (sign == SIGN_BREAKPOINT)
      cairo_arc(cr, 8, 8, 4.5, 0, 2 * G_PI);
    else if (sign == SIGN_STAND)
      TRACE(5, 4, 12.5, 8, 5, 12, 5, 4);
    else
      TRACE(8, 4.5, 12, 11.5, 4, 11.5, 8, 4.5);
    cairo_fill_preserve(cr);
  }
  cairo_stroke(cr);
}

static GskRenderNode *make_sign(HsColumn *self, Sign sign) {
  static const char *const STYLES[SIGN_COUNT] = {NULL,
                                                 "line-numbers",
                                                 "honeysuckle:fold",
                                                 "line-numbers",
                                                 "honeysuckle:fold",
                                                 "honeysuckle:breakpoint",
                                                 "honeysuckle:stand",
                                                 "honeysuckle:error",
                                                 "honeysuckle:warning"};
  GdkRGBA color = hs_view_get_color(self->view, STYLES[sign]);
  color.alpha = sign == SIGN_COMMAND ? 0.6F : 1;
  GskRenderNode *node = gsk_cairo_node_new(&GRAPHENE_RECT_INIT(0, 0, self->cell, self->cell));
  cairo_t *cr = gsk_cairo_node_get_draw_context(node);
  cairo_scale(cr, self->cell / 16.0, self->cell / 16.0);
  gdk_cairo_set_source_rgba(cr, &color);
  cairo_set_line_width(cr, sign == SIGN_COMMENT || sign == SIGN_ERROR ? 1.9 : 1.3);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  draw_sign(cr, sign);
  cairo_destroy(cr);
  return node;
}

static GskRenderNode *make_number(HsColumn *self, guint line) {
  g_autofree char *text = g_strdup_printf("%u", line + 1);
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), text);
  GdkRGBA color = hs_view_get_color(self->view, "line-numbers");
  GtkSnapshot *snapshot = gtk_snapshot_new();
  int width;
  pango_layout_get_pixel_size(layout, &width, NULL);
  gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(-width, 0));
  gtk_snapshot_append_layout(snapshot, layout, &color);
  return gtk_snapshot_free_to_node(snapshot);
}

static void append(HsColumn *self, GtkSnapshot *snapshot, guint key) {
  enum { MOST_NODES = 500 };
  if (key == SIGN_NONE)
    return;
  GskRenderNode *node = g_hash_table_lookup(self->nodes, GUINT_TO_POINTER(key));
  if (!node) {
    if (g_hash_table_size(self->nodes) >= MOST_NODES)
      g_hash_table_remove_all(self->nodes);
    node = key < SIGN_COUNT ? make_sign(self, key) : make_number(self, key - SIGN_COUNT);
    g_hash_table_insert(self->nodes, GUINT_TO_POINTER(key), node);
  }
  gtk_snapshot_append_node(snapshot, node);
}

/* Line numbers. A closed fold shows the marks of all its lines. */

static const HsLines *lines_of(HsView *view) {
  return &view->document->lines;
}

static Sign find_worst(const GArray *annotations, HsSpan span) {
  Sign sign = SIGN_NONE;
  for (guint i = hs_annotations_index_from(annotations, span.start);
       i < annotations->len && g_array_index(annotations, HsAnnotation, i).start <= span.end; i++) {
    if (g_array_index(annotations, HsAnnotation, i).severity == HS_ERROR)
      return SIGN_ERROR;
    sign = SIGN_WARNING;
  }
  return sign;
}

static void draw_number(HsColumn *self, GtkSnapshot *snapshot, guint row) {
  HsDocument *document = self->view->document;
  HsSpan span = hs_view_row_span(self->view, row);
  guint line = hs_projection_row(self->view->projection, row)->line;
  gboolean breaks = hs_lines_get(&document->lines, line)->state.flags & HS_LINE_BREAKPOINT;
  append(self, snapshot, breaks ? SIGN_BREAKPOINT : find_worst(document->problems, span));
  append(self, snapshot, find_worst(document->stands, span) ? SIGN_STAND : SIGN_NONE);
  gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(gtk_widget_get_width(GTK_WIDGET(self)), 0));
  append(self, snapshot, SIGN_COUNT + line);
}

static void click_number(HsView *view, const HsRow *row, G_GNUC_UNUSED gboolean control) {
  hs_document_toggle_breakpoint(view->document, row->line);
}

static void describe_number(HsView *view, guint row, GString *text) {
  hs_annotations_describe(view->document->stands, hs_view_row_span(view, row), text);
  hs_annotations_describe(view->document->problems, hs_view_row_span(view, row), text);
  if (text->len == 0)
    g_string_append(text, _("Set or Clear Breakpoint"));
}

/* Comment marks. */

static Sign comment_sign(HsView *view, guint row) {
  guint line = hs_projection_row(view->projection, row)->line;
  if (!hs_outline_is_marked(lines_of(view), line))
    return SIGN_NONE;
  return hs_lines_start(lines_of(view), line).mark == HS_MARK_FOLD_IN ? SIGN_COMMAND : SIGN_COMMENT;
}

static void draw_comment(HsColumn *self, GtkSnapshot *snapshot, guint row) {
  append(self, snapshot, comment_sign(self->view, row));
}

static void click_comment(HsView *view, const HsRow *row, G_GNUC_UNUSED gboolean control) {
  if (!hs_outline_is_marked(lines_of(view), row->line))
    return;
  hs_cursor_toggle_comment_at(hs_view_begin(view), row->line);
  hs_view_end(view, FALSE);
}

static void describe_comment(HsView *view, guint row, GString *text) {
  Sign sign = comment_sign(view, row);
  if (sign != SIGN_NONE)
    g_string_append(text, sign == SIGN_COMMAND ? _("Make This Fold a Comment")
                                               : _("Make This Fold a Command"));
}

/* Arrows. */

static Sign fold_sign(HsView *view, const HsRow *row) {
  if (row->form == HS_ROW_CLOSED)
    return SIGN_CLOSED;
  return hs_projection_can_fold(view->projection, row->line) ? SIGN_OPEN : SIGN_NONE;
}

static void draw_fold(HsColumn *self, GtkSnapshot *snapshot, guint row) {
  append(self, snapshot, fold_sign(self->view, hs_projection_row(self->view->projection, row)));
}

static void click_fold(HsView *view, const HsRow *row, gboolean control) {
  Sign sign = fold_sign(view, row);
  if (sign == SIGN_NONE)
    return;
  HsCursor *cursor = hs_view_begin(view);
  if (control) {
    hs_cursor_place(cursor, hs_lines_offset(lines_of(view), row->line));
    hs_cursor_enter_fold(cursor);
  } else {
    hs_folds_set_closed(view->document, row->line, sign == SIGN_OPEN);
  }
  hs_view_end(view, control);
}

static void describe_fold(HsView *view, guint row, GString *text) {
  Sign sign = fold_sign(view, hs_projection_row(view->projection, row));
  if (sign != SIGN_NONE)
    g_string_append(text, sign == SIGN_OPEN ? _("Close this fold, or Ctrl+click to enter it")
                                            : _("Open this fold, or Ctrl+click to enter it"));
}

/* The widget. */

static gboolean find_row(HsColumn *self, double y, guint *row) {
  GtkTextView *view = GTK_TEXT_VIEW(self->view);
  GtkTextIter iter;
  int at, top, height;
  gtk_text_view_window_to_buffer_coords(view, GTK_TEXT_WINDOW_LEFT, 0, y, NULL, &at);
  gtk_text_view_get_line_at_y(view, &iter, at, NULL);
  gtk_text_view_get_line_yrange(view, &iter, &top, &height);
  *row = gtk_text_iter_get_line(&iter);
  return at < top + height && hs_projection_row(self->view->projection, *row)->form != HS_ROW_VOID;
}

static void on_pressed(GtkGesture *gesture, G_GNUC_UNUSED int count, G_GNUC_UNUSED double x,
                       double y, HsColumn *self) {
  GdkModifierType keys =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
  guint index;
  gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
  if (!find_row(self, y, &index))
    return;
  HsRow row = *hs_projection_row(self->view->projection, index);
  self->kind->click(self->view, &row, (keys & GDK_CONTROL_MASK) != 0);
}

static gboolean hs_column_query_tooltip(GtkWidget *widget, G_GNUC_UNUSED int x, int y,
                                        G_GNUC_UNUSED gboolean keyboard, GtkTooltip *tooltip) {
  HsColumn *self = HS_COLUMN(widget);
  g_autoptr(GString) text = g_string_new(NULL);
  guint row;
  if (find_row(self, y, &row))
    self->kind->describe(self->view, row, text);
  gtk_tooltip_set_text(tooltip, text->str);
  return text->len > 0;
}

static void hs_column_snapshot_line(GtkSourceGutterRenderer *renderer, GtkSnapshot *snapshot,
                                    GtkSourceGutterLines *lines, guint row) {
  HsColumn *self = HS_COLUMN(renderer);
  const HsProjection *projection = self->view->projection;
  if (row >= projection->rows->len || hs_projection_row(projection, row)->form == HS_ROW_VOID)
    return;
  int y, height;
  gtk_source_gutter_lines_get_line_yrange(
      lines, row, GTK_SOURCE_GUTTER_RENDERER_ALIGNMENT_MODE_CELL, &y, &height);
  gtk_snapshot_save(snapshot);
  gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(0, y + (int)((height - self->cell) / 2)));
  self->kind->draw(self, snapshot, row);
  gtk_snapshot_restore(snapshot);
}

static void refresh(HsColumn *self) {
  int width = self->cell;
  if (self->kind->draw == draw_number)
    for (guint rest = MAX(lines_of(self->view)->count, 10); rest > 0; rest /= 10)
      width += self->digit;
  gtk_widget_set_size_request(GTK_WIDGET(self), width, -1);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void restyle(HsColumn *self) {
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), "0");
  pango_layout_get_pixel_size(layout, &self->digit, &self->cell);
  g_hash_table_remove_all(self->nodes);
  refresh(self);
}

static void hs_column_css_changed(GtkWidget *widget, GtkCssStyleChange *change) {
  GTK_WIDGET_CLASS(hs_column_parent_class)->css_changed(widget, change);
  if (HS_COLUMN(widget)->view)
    restyle(HS_COLUMN(widget));
}

static void hs_column_finalize(GObject *object) {
  g_hash_table_unref(HS_COLUMN(object)->nodes);
  G_OBJECT_CLASS(hs_column_parent_class)->finalize(object);
}

static void hs_column_class_init(HsColumnClass *class) {
  G_OBJECT_CLASS(class)->finalize = hs_column_finalize;
  GTK_WIDGET_CLASS(class)->css_changed = hs_column_css_changed;
  GTK_WIDGET_CLASS(class)->query_tooltip = hs_column_query_tooltip;
  GTK_SOURCE_GUTTER_RENDERER_CLASS(class)->snapshot_line = hs_column_snapshot_line;
}

static void hs_column_init(HsColumn *self) {
  GtkGesture *click = gtk_gesture_click_new();
  self->nodes = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)gsk_render_node_unref);
  g_signal_connect(click, "pressed", G_CALLBACK(on_pressed), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
  gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
}

/* GtkSourceView 5.6 looks for the row under the pointer before new rows have been laid out, and
 * logs a critical. No column is lit by the pointer, so the gutter is told that it has left for
 * good. */
static void ignore_motion(GtkWidget *gutter) {
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(gutter);
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_EVENT_CONTROLLER_MOTION(controller)) {
      g_signal_emit_by_name(controller, "leave");
      gtk_widget_remove_controller(gutter, controller);
      return;
    }
  }
}

void hs_view_init_gutter(HsView *self) {
  static const ColumnKind KINDS[] = {
      {"line-numbers", N_("Line Numbers"), draw_number, click_number, describe_number},
      {"comment-marks", N_("Comment Marks"), draw_comment, click_comment, describe_comment},
      {"fold-marks", N_("Fold Marks"), draw_fold, click_fold, describe_fold},
  };
  GtkSourceGutter *gutter = gtk_source_view_get_gutter(GTK_SOURCE_VIEW(self), GTK_TEXT_WINDOW_LEFT);
  ignore_motion(GTK_WIDGET(gutter));
  for (guint i = 0; i < G_N_ELEMENTS(KINDS); i++) {
    HsColumn *column = g_object_new(HS_TYPE_COLUMN, "name", KINDS[i].name, NULL);
    column->kind = &KINDS[i];
    column->view = self;
    gtk_accessible_update_property(GTK_ACCESSIBLE(column), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(KINDS[i].label), -1);
    gtk_source_gutter_insert(gutter, GTK_SOURCE_GUTTER_RENDERER(column), i);
    g_signal_connect_object(self, "projected", G_CALLBACK(refresh), column, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "marks-changed", G_CALLBACK(gtk_widget_queue_draw),
                            column, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->buffer, "notify::style-scheme", G_CALLBACK(restyle), column,
                            G_CONNECT_SWAPPED);
    restyle(column);
  }
}
