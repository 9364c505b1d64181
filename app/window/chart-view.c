/* The vertical adjustment counts from the first event of the run, even once that has been dropped,
 * so the rows on show stay still while others come and go. */
#include "app/window/chart-view.h"

#include <math.h>

#include "app/window/chart.h"
#include "app/window/widgets.h"

enum { PROP_HADJUSTMENT = 1, PROP_VADJUSTMENT, PROP_HSCROLL_POLICY, PROP_VSCROLL_POLICY };

struct _HsChartView {
  GtkWidget parent_instance;
  HsTrace *trace;
  GtkAdjustment *adjustments[2]; /* by GtkOrientation */
};

G_DEFINE_FINAL_TYPE_WITH_CODE(HsChartView, hs_chart_view, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

static double scrolled(HsChartView *self, GtkOrientation orientation) {
  return floor(gtk_adjustment_get_value(self->adjustments[orientation]));
}

static void set_extent(GtkAdjustment *adjustment, double start, double end, double page,
                       gboolean follows) {
  double value = gtk_adjustment_get_value(adjustment);
  end = MAX(end, start + page);
  if (follows &&
      value + gtk_adjustment_get_page_size(adjustment) + 1 >= gtk_adjustment_get_upper(adjustment))
    value = end - page;
  gtk_adjustment_configure(adjustment, value, start, end, HS_CHART_ROW, page * 0.8, page);
}

static void set_extents(HsChartView *self, int width, int height) {
  const HsTraceModel *model = self->trace ? hs_trace_get_model(self->trace) : NULL;
  double lanes = model ? model->lanes->len : 0;
  double first = model ? (double)model->first_event : 0, end = model ? (double)model->n_events : 0;
  set_extent(self->adjustments[GTK_ORIENTATION_HORIZONTAL], 0,
             HS_CHART_MARGIN + lanes * HS_CHART_COLUMN, width, FALSE);
  set_extent(self->adjustments[GTK_ORIENTATION_VERTICAL], first * HS_CHART_ROW,
             end * HS_CHART_ROW + HS_CHART_HEAD + 6, height, TRUE);
}

static void hs_chart_view_size_allocate(GtkWidget *widget, int width, int height,
                                        G_GNUC_UNUSED int baseline) {
  set_extents(HS_CHART_VIEW(widget), width, height);
}

static void hs_chart_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  HsChartView *self = HS_CHART_VIEW(widget);
  if (!self->trace)
    return;
  const HsTraceModel *model = hs_trace_get_model(self->trace);
  int height = gtk_widget_get_height(widget);
  double top = scrolled(self, GTK_ORIENTATION_VERTICAL);
  guint64 first = MAX((guint64)(top / HS_CHART_ROW), model->first_event);
  g_autoptr(HsChart) chart = hs_chart_new(model, first, height / HS_CHART_ROW + 1);
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, NULL);
  gboolean dark = adw_style_manager_get_dark(adw_style_manager_get_default());
  graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget), height);
  cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
  cairo_rectangle(cr, 0, 0, bounds.size.width, height);
  cairo_clip(cr);
  cairo_translate(cr, -scrolled(self, GTK_ORIENTATION_HORIZONTAL), 0);
  cairo_save(cr);
  cairo_translate(cr, 0, HS_CHART_HEAD + MAX((double)first * HS_CHART_ROW - top, -HS_CHART_ROW));
  hs_chart_paint_rows(chart, cr, layout, dark);
  cairo_restore(cr);
  hs_chart_paint_head(chart, cr, layout, dark);
  cairo_destroy(cr);
}

static void on_trace_changed(HsChartView *self) {
  set_extents(self, gtk_widget_get_width(GTK_WIDGET(self)),
              gtk_widget_get_height(GTK_WIDGET(self)));
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

void hs_chart_view_set_trace(HsChartView *self, HsTrace *trace) {
  if (self->trace)
    g_signal_handlers_disconnect_by_data(self->trace, self);
  g_set_object(&self->trace, trace);
  if (trace)
    HS_LISTEN(self, trace, "changed", on_trace_changed);
  gtk_adjustment_configure(self->adjustments[GTK_ORIENTATION_VERTICAL], 0, 0, 0, 0, 0, 0);
  on_trace_changed(self);
}

static void on_clicked(HsChartView *self, G_GNUC_UNUSED int count, G_GNUC_UNUSED double x,
                       double y) {
  gtk_widget_grab_focus(GTK_WIDGET(self));
  if (!self->trace || y < HS_CHART_HEAD)
    return;
  double row = (scrolled(self, GTK_ORIENTATION_VERTICAL) + y - HS_CHART_HEAD) / HS_CHART_ROW;
  const HsTraceEvent *event = hs_trace_model_event(hs_trace_get_model(self->trace), (guint64)row);
  if (event && event->place.path)
    g_signal_emit_by_name(self, "reveal", &event->place);
}

/* The scrolled window around it has these only with Ctrl. */
static gboolean scroll_by_key(GtkWidget *widget, GVariant *step, G_GNUC_UNUSED gpointer data) {
  int orientation, rows;
  g_variant_get(step, "(ii)", &orientation, &rows);
  GtkAdjustment *adjustment = HS_CHART_VIEW(widget)->adjustments[orientation];
  gtk_adjustment_set_value(adjustment, gtk_adjustment_get_value(adjustment) + rows * HS_CHART_ROW);
  return TRUE;
}

static void set_adjustment(HsChartView *self, GtkOrientation orientation, GtkAdjustment *given) {
  GtkAdjustment **adjustment = &self->adjustments[orientation];
  if (*adjustment)
    g_signal_handlers_disconnect_by_data(*adjustment, self);
  g_autoptr(GtkAdjustment) old = *adjustment;
  *adjustment = g_object_ref_sink(given ? given : gtk_adjustment_new(0, 0, 0, 0, 0, 0));
  HS_LISTEN(self, *adjustment, "value-changed", gtk_widget_queue_draw);
}

static void hs_chart_view_set_property(GObject *object, guint id, const GValue *value,
                                       G_GNUC_UNUSED GParamSpec *spec) {
  if (id <= PROP_VADJUSTMENT)
    set_adjustment(HS_CHART_VIEW(object), id - PROP_HADJUSTMENT, g_value_get_object(value));
}

static void hs_chart_view_get_property(GObject *object, guint id, GValue *value,
                                       G_GNUC_UNUSED GParamSpec *spec) {
  if (id <= PROP_VADJUSTMENT)
    g_value_set_object(value, HS_CHART_VIEW(object)->adjustments[id - PROP_HADJUSTMENT]);
  else
    g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

static void hs_chart_view_finalize(GObject *object) {
  HsChartView *self = HS_CHART_VIEW(object);
  g_clear_object(&self->trace);
  g_clear_object(&self->adjustments[GTK_ORIENTATION_HORIZONTAL]);
  g_clear_object(&self->adjustments[GTK_ORIENTATION_VERTICAL]);
  G_OBJECT_CLASS(hs_chart_view_parent_class)->finalize(object);
}

static void hs_chart_view_class_init(HsChartViewClass *klass) {
  static const int steps[][3] = {{GDK_KEY_Up, GTK_ORIENTATION_VERTICAL, -1},
                                 {GDK_KEY_Down, GTK_ORIENTATION_VERTICAL, 1},
                                 {GDK_KEY_Left, GTK_ORIENTATION_HORIZONTAL, -2},
                                 {GDK_KEY_Right, GTK_ORIENTATION_HORIZONTAL, 2}};
  GObjectClass *object_class = G_OBJECT_CLASS(klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  object_class->set_property = hs_chart_view_set_property;
  object_class->get_property = hs_chart_view_get_property;
  object_class->finalize = hs_chart_view_finalize;
  widget_class->size_allocate = hs_chart_view_size_allocate;
  widget_class->snapshot = hs_chart_view_snapshot;
  g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
  g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
  HS_SIGNAL(klass, "reveal", 1, G_TYPE_POINTER);
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  for (gsize i = 0; i < G_N_ELEMENTS(steps); i++)
    gtk_widget_class_add_binding(widget_class, steps[i][0], 0, scroll_by_key, "(ii)", steps[i][1],
                                 steps[i][2]);
}

static void hs_chart_view_init(HsChartView *self) {
  GtkGesture *click = gtk_gesture_click_new();
  HS_LISTEN(self, click, "released", on_clicked);
  HS_LISTEN(self, adw_style_manager_get_default(), "notify::dark", gtk_widget_queue_draw);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
  gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
  gtk_widget_add_css_class(GTK_WIDGET(self), "caption");
}
