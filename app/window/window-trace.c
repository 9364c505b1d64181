/* A traced run: its controls, its breakpoints, and its marks in the text and the diagram. */
#include <glib/gi18n-lib.h>

#include "app/window/chart.h"
#include "app/window/settings.h"
#include "app/window/window-private.h"
#include "hvdl/widget/saving.h"

/* In milliseconds, for each entry of the speed list. */
static const guint delays[] = {1200, 300, 40, 0};

static const HsTraceModel *live_model(HsWindow *self) {
  const HsTraceModel *model = self->trace ? hs_trace_get_model(self->trace) : NULL;
  return model && self->run && model->state != HS_TRACE_ENDED ? model : NULL;
}

/* A breakpoint is known by "LINE PATH", or by "0 SERVICE". */
static void list_breakpoints(HsPage *page, GHashTable *set) {
  g_autoptr(GArray) lines = hs_document_list_breakpoints(hs_page_get_document(page));
  for (guint i = 0; i < lines->len; i++)
    g_hash_table_add(
        set, g_strdup_printf("%u %s", g_array_index(lines, guint, i) + 1, hs_page_get_path(page)));
  g_autoptr(GList) services = hs_page_list_service_breakpoints(page);
  for (const GList *service = services; service; service = service->next)
    g_hash_table_add(set, g_strconcat("0 ", service->data, NULL));
}

static void send_difference(HsTrace *trace, GHashTable *these, GHashTable *except, gboolean set) {
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, these);
  for (gpointer key; g_hash_table_iter_next(&iter, &key, NULL);) {
    char *rest;
    guint line = g_ascii_strtoull(key, &rest, 10);
    if (g_hash_table_contains(except, key))
      continue;
    if (line > 0)
      hs_trace_break_at_line(trace, rest + 1, line, set);
    else
      hs_trace_break_at_service(trace, rest + 1, set);
  }
}

static GHashTable *string_set_new(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static void send_breakpoints(HsWindow *self) {
  if (!self->trace || self->replay)
    return;
  g_autoptr(GHashTable) sent = self->breakpoints;
  g_autoptr(GPtrArray) pages = hs_window_list_pages(self);
  self->breakpoints = string_set_new();
  g_ptr_array_foreach(pages, (GFunc)list_breakpoints, self->breakpoints);
  send_difference(self->trace, sent, self->breakpoints, FALSE);
  send_difference(self->trace, self->breakpoints, sent, TRUE);
}

static void show_stands(HsPage *page, HsWindow *self) {
  const HsTraceModel *model = self->trace ? hs_trace_get_model(self->trace) : NULL;
  HsDocument *document = hs_page_get_document(page);
  g_autoptr(GArray) stands = g_array_new(FALSE, FALSE, sizeof(HsStand));
  for (guint i = 0;
       model && (self->run || self->replay || model->fault) && i < model->processes->len; i++) {
    const HsTraceProcess *process = model->processes->pdata[i];
    HsStand stand = {process->place.line - 1, process->activity};
    if (process->state != HS_TRACE_PROCESS_OUTER &&
        g_strcmp0(process->place.path, hs_page_get_path(page)) == 0 &&
        stand.line < hs_document_count_lines(document))
      g_array_append_val(stands, stand);
  }
  hs_document_set_stands(document, (const HsStand *)stands->data, stands->len);
}

static void animate(HsWindow *self) {
  g_autoptr(GPtrArray) pages = hs_window_list_pages(self);
  for (guint i = 0; i < pages->len; i++) {
    gboolean takes_part =
        self->trace && hs_result_find_source(self->traced, hs_page_get_path(pages->pdata[i]));
    HsDiagram *diagram = hs_page_get_diagram(pages->pdata[i]);
    if (diagram)
      hs_diagram_set_trace(diagram, takes_part ? hs_trace_get_model(self->trace) : NULL);
  }
  hs_window_enable(self, "export-chart",
                   self->trace && hs_trace_get_model(self->trace)->n_events > 0);
}

void hs_window_show_trace_state(HsWindow *self) {
  const HsTraceModel *model = live_model(self);
  gboolean paused =
      self->replay ? !hs_window_replay_plays(self) : model && model->state == HS_TRACE_PAUSED;
  const char *onward = self->replay ? _("Play") : _("Continue");
  g_autoptr(GPtrArray) pages = hs_window_list_pages(self);
  g_ptr_array_foreach(pages, (GFunc)show_stands, self);
  hs_window_enable(self, "pause", model || self->replay);
  gtk_widget_set_visible(self->back_button, self->replay != NULL);
  gtk_widget_set_visible(self->command_button, !self->replay);
  gtk_button_set_icon_name(self->pause_button, paused ? "media-playback-start-symbolic"
                                                      : "media-playback-pause-symbolic");
  hs_widget_set_title(GTK_WIDGET(self->pause_button), paused ? onward : _("Pause"));
}

static void on_state_changed(HsWindow *self) {
  const HsTraceModel *model = hs_trace_get_model(self->trace);
  hs_window_show_trace_state(self);
  if (model->state != HS_TRACE_PAUSED || self->replay)
    return;
  if (model->pause != HS_TRACE_PAUSE_STEP)
    hs_window_show_pane(self, self->trace_pane);
  if (model->place.path && hs_result_find_source(self->traced, model->place.path))
    hs_window_reveal_position(self, model->place.path,
                              (HsPosition){model->place.line, model->place.column}, "");
}

static void send_delay(HsWindow *self) {
  guint chosen = gtk_drop_down_get_selected(self->speed);
  if (self->trace && !self->replay && chosen < G_N_ELEMENTS(delays))
    hs_trace_set_delay(self->trace, delays[chosen]);
}

void hs_window_end_trace(HsWindow *self) {
  if (!self->trace)
    return;
  hs_window_end_replay(self);
  g_autoptr(HsTrace) trace = g_steal_pointer(&self->trace);
  g_signal_handlers_disconnect_by_data(trace, self);
  g_clear_pointer(&self->traced, hs_result_unref);
  g_clear_pointer(&self->breakpoints, g_hash_table_unref);
  hs_trace_pane_follow(self->trace_pane, NULL, NULL);
  gtk_stack_page_set_visible(gtk_stack_get_page(self->panes, GTK_WIDGET(self->trace_pane)), FALSE);
  hs_window_show_trace_state(self);
  animate(self);
}

void hs_window_begin_trace(HsWindow *self, HsResult *analysis) {
  self->trace = hs_trace_new();
  self->traced = hs_result_ref(analysis);
  self->breakpoints = string_set_new();
  HS_LISTEN(self, self->trace, "changed", animate);
  HS_LISTEN(self, self->trace, "state-changed", on_state_changed);
  send_breakpoints(self);
  send_delay(self);
  hs_trace_pane_follow(self->trace_pane, self->trace, analysis);
  hs_window_show_pane(self, self->trace_pane);
  hs_window_show_trace_state(self);
}

/* What a finished run left behind no longer fits a text that has changed. */
static void on_edited(HsWindow *self) {
  if (!self->run)
    hs_window_end_trace(self);
}

void hs_window_trace_page(HsWindow *self, HsPage *page) {
  HS_LISTEN(self, hs_page_get_document(page), "changed", on_edited);
  HS_LISTEN(self, page, "breakpoints-changed", send_breakpoints);
  if (self->trace)
    show_stands(page, self);
}

HS_ACTION(pause_or_continue) {
  if (self->replay)
    hs_window_toggle_replay(self);
  else if (hs_trace_get_model(self->trace)->state == HS_TRACE_PAUSED)
    hs_trace_resume(self->trace);
  else
    hs_trace_pause(self->trace);
}

/* With nothing to step, a traced run starts, and pauses at once. */
static void take_step(HsWindow *self, void (*step)(HsTrace *trace)) {
  if (self->replay)
    hs_window_step_replay(self, TRUE);
  else if (live_model(self))
    step(self->trace);
  else
    hs_window_run_paused(self);
}

HS_ACTION(step) {
  take_step(self, hs_trace_step);
}

HS_ACTION(step_back) {
  hs_window_step_replay(self, FALSE);
}

HS_ACTION(step_command) {
  take_step(self, hs_trace_step_command);
}

HS_ACTION(export_chart) {
  const HsTraceModel *model = hs_trace_get_model(self->trace);
  HsChart *chart = hs_chart_new(model, model->first_event, HS_TRACE_MOST_EVENTS);
  /* Translators: the name of the file for a sequence chart. */
  hs_saving_export(GTK_WIDGET(self), (HsSaveable){hs_chart_export, chart, hs_chart_free},
                   _("sequence"), FALSE);
}

void hs_window_init_trace(HsWindow *self) {
  static const GActionEntry actions[] = {
      {.name = "pause", .activate = pause_or_continue},
      {.name = "step", .activate = step},
      {.name = "step-back", .activate = step_back},
      {.name = "step-command", .activate = step_command},
      {.name = "export-chart", .activate = export_chart},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
  hs_window_enable(self, "step-back", FALSE);
  g_settings_bind(hs_settings(), "trace-speed", self->speed, "selected", G_SETTINGS_BIND_DEFAULT);
  HS_LISTEN(self, self->speed, "notify::selected", send_delay);
  HS_LISTEN(self, self->trace_pane, "reveal", hs_window_reveal);
  HS_LISTEN(self, self->tabs, "page-detached", send_breakpoints);
  hs_window_show_trace_state(self);
  animate(self);
}
