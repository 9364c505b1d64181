#include "editor/history.h"

/* Far more than anyone steps back through, and it keeps a long sitting's memory flat. */
enum { MOST_STEPS = 10000 };

static void clear_change(gpointer data) {
  HsChange *change = data;
  g_free(change->other);
  g_free(change->states);
}

static void free_step(gpointer data) {
  HsUndoStep *step = data;
  g_array_unref(step->changes);
  g_clear_pointer(&step->ends, g_byte_array_unref);
  g_free(step);
}

void hs_history_clear(HsHistory *history) {
  g_queue_clear_full(&history->done, free_step);
  g_queue_clear_full(&history->undone, free_step);
}

HsUndoStep *hs_history_add(HsHistory *history) {
  g_queue_clear_full(&history->undone, free_step);
  if (history->done.length == MOST_STEPS) {
    HsUndoStep *oldest = g_queue_pop_head(&history->done);
    history->base_id = oldest->id;
    free_step(oldest);
  }
  HsUndoStep *step = g_new0(HsUndoStep, 1);
  step->changes = g_array_new(FALSE, FALSE, sizeof(HsChange));
  g_array_set_clear_func(step->changes, clear_change);
  step->id = ++history->last_id;
  g_queue_push_tail(&history->done, step);
  return step;
}

static HsUndoStep *move_step(GQueue *from, GQueue *to) {
  HsUndoStep *step = g_queue_pop_tail(from);
  if (step)
    g_queue_push_tail(to, step);
  return step;
}

HsUndoStep *hs_history_step_back(HsHistory *history) {
  return move_step(&history->done, &history->undone);
}

HsUndoStep *hs_history_step_forward(HsHistory *history) {
  return move_step(&history->undone, &history->done);
}

guint64 hs_history_state(HsHistory *history) {
  HsUndoStep *step = g_queue_peek_tail(&history->done);
  return step ? step->id : history->base_id;
}
