/* Playing the run that a search has found. The window's trace shows one moment of the recording at
 * a time, so the diagram, the text and the Trace pane follow as they do for a traced run. */
#include "app/window/window-private.h"

/* Milliseconds that a step stays on show, for each entry of the speed list. */
static const guint paces[] = {2000, 900, 200, 16};

struct HsReplay {
  guint moment;
  guint timer; /* 0 while it is paused */
  /* Where it put the caret. If that has moved by the next step, the user is at work there. */
  HsPage *page; /* only compared */
  guint line;
};

static guint last_moment(HsWindow *self) {
  return self->search->recording->moments->len - 1;
}

static guint caret_line(HsPage *page) {
  guint line, column;
  hs_editor_get_position(hs_page_get_editor(page), &line, &column);
  return line;
}

gboolean hs_window_replay_plays(HsWindow *self) {
  return self->replay->timer != 0;
}

void hs_window_end_replay(HsWindow *self) {
  if (self->replay)
    g_clear_handle_id(&self->replay->timer, g_source_remove);
  g_clear_pointer(&self->replay, g_free);
  hs_window_enable(self, "step-back", FALSE);
}

static void begin(HsWindow *self) {
  if (self->replay)
    return;
  hs_window_end_run(self);
  hs_window_end_trace(self);
  self->replay = g_new0(struct HsReplay, 1);
  hs_window_begin_trace(self, self->search->analysis);
  hs_window_show_pane(self, self->search_pane);
}

static const HsStoryLine *show(HsWindow *self, guint moment) {
  self->replay->moment = moment;
  hs_window_enable(self, "step-back", moment > 0);
  hs_trace_show(self->trace, self->search->recording, moment);
  return hs_search_pane_mark(self->search_pane, moment);
}

static void show_with_line(HsWindow *self, guint moment) {
  const HsStoryLine *step = show(self, moment);
  self->replay->page = NULL;
  if (!step || !step->span.source || !g_path_is_absolute(step->span.source->path))
    return;
  self->replay->page = hs_window_find_page(self, step->span.source->path);
  self->replay->line = hs_span_line(step->span);
  hs_window_reveal(self, &(HsSpan){step->span.source, step->span.start, step->span.start});
}

static void pause_replay(HsWindow *self) {
  g_clear_handle_id(&self->replay->timer, g_source_remove);
  hs_window_show_trace_state(self);
}

static void set_timer(HsWindow *self);

static void on_time(gpointer data) {
  HsWindow *self = data;
  struct HsReplay *replay = self->replay;
  replay->timer = 0;
  if (replay->page && (replay->page != self->page || caret_line(self->page) != replay->line)) {
    pause_replay(self);
    return;
  }
  if (replay->moment + 1 < last_moment(self))
    set_timer(self);
  show_with_line(self, MIN(replay->moment + 1, last_moment(self)));
}

static void set_timer(HsWindow *self) {
  guint chosen = MIN(gtk_drop_down_get_selected(self->speed), G_N_ELEMENTS(paces) - 1);
  self->replay->timer = g_timeout_add_once(paces[chosen], on_time, self);
}

void hs_window_play_replay(HsWindow *self) {
  begin(self);
  struct HsReplay *replay = self->replay;
  set_timer(self);
  show(self, replay->moment < last_moment(self) ? replay->moment : 0);
  replay->page = self->page;
  replay->line = caret_line(self->page);
}

void hs_window_toggle_replay(HsWindow *self) {
  if (hs_window_replay_plays(self))
    pause_replay(self);
  else
    hs_window_play_replay(self);
}

void hs_window_seek_replay(HsWindow *self, guint moment) {
  begin(self);
  pause_replay(self);
  show(self, moment);
}

void hs_window_step_replay(HsWindow *self, gboolean forward) {
  guint moment = self->replay->moment;
  pause_replay(self);
  show_with_line(self, forward ? MIN(moment + 1, last_moment(self)) : MAX(moment, 1) - 1);
}
