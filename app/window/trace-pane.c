#include "app/window/trace-pane.h"

#include <glib/gi18n-lib.h>

#include "app/window/chart-view.h"
#include "app/window/places.h"
#include "app/window/problems.h"
#include "app/window/widgets.h"

struct _HsTracePane {
  AdwBin parent_instance;
  GtkLabel *state;
  HsPlaces *processes;
  HsChartView *chart;
  HsTrace *trace;
  HsResult *analysis;
};

G_DEFINE_FINAL_TYPE(HsTracePane, hs_trace_pane, ADW_TYPE_BIN)

static HsSpan span_at(HsTracePane *self, HsTracePlace place) {
  const HsSource *source = place.path ? hs_result_find_source(self->analysis, place.path) : NULL;
  if (!source || place.line < 1 || place.line > source->line_count)
    return (HsSpan){0};
  HsSpan span = hs_source_line(source, place.line);
  span.start += strspn(source->text + span.start, " \t");
  span.end = span.start;
  return span;
}

static const char *describe_state(const HsTraceModel *model) {
  if (model->state == HS_TRACE_ENDED)
    return model->fault ? model->fault : _("The program has ended");
  if (model->state != HS_TRACE_PAUSED)
    return _("Running. Pause to see where each process stands.");
  return model->pause == HS_TRACE_PAUSE_SERVICE || model->pause == HS_TRACE_PAUSE_LINE
             ? _("Paused at a breakpoint")
             : _("Paused");
}

static void list_process(HsTracePane *self, const HsTraceProcess *process) {
  if (process->state == HS_TRACE_PROCESS_OUTER && process->objects->len == 0)
    return;
  HsSpan span = span_at(self, process->place);
  g_autofree char *place = hs_describe_place(self->analysis, span);
  hs_places_add_heading(self->processes, process->activity, place, span);
  for (guint i = 0; i < process->objects->len; i++) {
    const HsTraceObject *object = &g_array_index(process->objects, HsTraceObject, i);
    g_autofree char *words =
        g_strconcat(object->name, object->value ? " = " : NULL, object->value, NULL);
    hs_places_add(self->processes, words, object->value ? NULL : _("does not exist now"), span);
  }
}

static void show_state(HsTracePane *self) {
  const HsTraceModel *model = hs_trace_get_model(self->trace);
  gtk_label_set_text(self->state, describe_state(model));
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->state), model->fault);
  hs_widget_set_style(GTK_WIDGET(self->state), "error", model->fault != NULL);
  /* A step goes by too quickly for the list to be worth emptying, and it would lose its place. */
  gtk_widget_set_sensitive(GTK_WIDGET(self->processes), model->state != HS_TRACE_RUNNING);
  if (model->state == HS_TRACE_RUNNING)
    return;
  hs_places_begin(self->processes, hs_result_ref(self->analysis), (GDestroyNotify)hs_result_unref);
  for (guint i = 0; i < model->processes->len; i++)
    list_process(self, model->processes->pdata[i]);
  if (model->omitted_processes > 0) {
    g_autofree char *rest =
        g_strdup_printf(ngettext("%u more process is not shown", "%u more processes are not shown",
                                 model->omitted_processes),
                        model->omitted_processes);
    hs_places_add(self->processes, rest, NULL, (HsSpan){0});
  }
  hs_places_end(self->processes);
}

void hs_trace_pane_follow(HsTracePane *self, HsTrace *trace, HsResult *analysis) {
  if (self->trace)
    g_signal_handlers_disconnect_by_data(self->trace, self);
  g_set_object(&self->trace, trace);
  g_autoptr(HsResult) old = self->analysis;
  self->analysis = analysis ? hs_result_ref(analysis) : NULL;
  hs_chart_view_set_trace(self->chart, trace);
  if (!trace)
    return;
  HS_LISTEN(self, trace, "state-changed", show_state);
  show_state(self);
}

static void on_process_chosen(HsTracePane *self, const HsSpan *span) {
  g_signal_emit_by_name(self, "reveal", span);
}

static void on_event_chosen(HsTracePane *self, const HsTracePlace *place) {
  HsSpan span = span_at(self, *place);
  if (span.source)
    g_signal_emit_by_name(self, "reveal", &span);
}

static void hs_trace_pane_finalize(GObject *object) {
  HsTracePane *self = HS_TRACE_PANE(object);
  g_clear_object(&self->trace);
  g_clear_pointer(&self->analysis, hs_result_unref);
  G_OBJECT_CLASS(hs_trace_pane_parent_class)->finalize(object);
}

static void hs_trace_pane_class_init(HsTracePaneClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = hs_trace_pane_finalize;
  HS_SIGNAL(klass, "reveal", 1, G_TYPE_POINTER);
  g_type_ensure(HS_TYPE_CHART_VIEW);
  g_type_ensure(HS_TYPE_PLACES);
  gtk_widget_class_set_template_from_resource(widget_class, HS_RESOURCES "/trace-pane.ui");
  gtk_widget_class_bind_template_child(widget_class, HsTracePane, state);
  gtk_widget_class_bind_template_child(widget_class, HsTracePane, processes);
  gtk_widget_class_bind_template_child(widget_class, HsTracePane, chart);
  gtk_widget_class_bind_template_callback(widget_class, on_process_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_event_chosen);
}

static void hs_trace_pane_init(HsTracePane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
