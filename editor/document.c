#include "editor/document-private.h"

#include "compiler-core/languages/registry.h"

#include <string.h>

G_DEFINE_FINAL_TYPE(HsDocument, hs_document, G_TYPE_OBJECT)

enum {
  CHANGED,
  STATE_CHANGED,
  FOLDS_CHANGED,
  MARKS_CHANGED,
  BREAKPOINTS_CHANGED,
  NOTATION_CHANGED,
  SIGNAL_COUNT
};
static guint signals[SIGNAL_COUNT];

static void hs_document_finalize(GObject *object) {
  HsDocument *self = HS_DOCUMENT(object);
  hs_lines_clear(&self->lines);
  hs_history_clear(&self->history);
  g_clear_pointer(&self->snapshot, g_bytes_unref);
  g_array_unref(self->problems);
  g_array_unref(self->stands);
  G_OBJECT_CLASS(hs_document_parent_class)->finalize(object);
}

static void hs_document_class_init(HsDocumentClass *class) {
  static const char *const names[SIGNAL_COUNT] = {
      "changed",       "state-changed",       "folds-changed",
      "marks-changed", "breakpoints-changed", "notation-changed"};
  G_OBJECT_CLASS(class)->finalize = hs_document_finalize;
  for (guint i = 0; i < SIGNAL_COUNT; i++)
    signals[i] = g_signal_new(names[i], HS_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 0);
}

static void hs_document_init(HsDocument *self) {
  hs_lines_init(&self->lines, &hs_language_for_path(NULL)->notation);
  self->problems = hs_annotations_new_array();
  self->stands = hs_annotations_new_array();
}

HsDocument *hs_document_new(const char *text) {
  HsDocument *self = g_object_new(HS_TYPE_DOCUMENT, NULL);
  if (text) {
    g_autoptr(HsContent) content = hs_content_new(text, strlen(text), self->encoding);
    hs_document_load(self, content);
  }
  return self;
}

const HsNotation *hs_document_get_notation(HsDocument *self) {
  return self->lines.notation;
}

void hs_document_set_notation(HsDocument *self, const HsNotation *notation) {
  if (notation == self->lines.notation)
    return;
  hs_document_begin(self, HS_RUN_NONE);
  hs_lines_set_notation(&self->lines, notation);
  self->outline_is_stale = self->damage.reshaped = TRUE;
  hs_document_end(self);
  g_signal_emit(self, signals[NOTATION_CHANGED], 0);
}

char *hs_document_dup_span(HsDocument *self, HsSpan span) {
  guint end = MIN(span.end, hs_lines_length(&self->lines)), start = MIN(span.start, end);
  char *text = g_malloc(end - start + 1);
  hs_lines_copy(&self->lines, start, end, text);
  text[end - start] = '\0';
  return text;
}

GBytes *hs_document_snapshot(HsDocument *self) {
  guint length = hs_lines_length(&self->lines);
  if (!self->snapshot)
    self->snapshot = g_bytes_new_take(hs_document_dup_span(self, hs_range(0, length)), length);
  return g_bytes_ref(self->snapshot);
}

guint64 hs_document_get_revision(HsDocument *self) {
  return self->revision;
}

guint hs_document_get_length(HsDocument *self) {
  return hs_lines_length(&self->lines);
}

guint hs_document_count_lines(HsDocument *self) {
  return self->lines.count;
}

guint hs_document_line_at(HsDocument *self, guint offset) {
  return hs_lines_find(&self->lines, offset);
}

HsSpan hs_document_line_span(HsDocument *self, guint line) {
  line = MIN(line, self->lines.count - 1);
  return hs_range(hs_lines_offset(&self->lines, line), hs_lines_end_offset(&self->lines, line));
}

HsLines *hs_document_outline(HsDocument *self) {
  if (self->outline_is_stale)
    hs_outline_update(&self->lines);
  self->outline_is_stale = FALSE;
  return &self->lines;
}

void hs_document_begin(HsDocument *self, HsEditRun run) {
  if (self->depth++ == 0)
    self->next_run = run;
}

void hs_document_flush(HsDocument *self) {
  HsDamage damage = self->damage;
  self->damage = (HsDamage){0};
  hs_document_outline(self);
  if (self->watcher && (damage.edited || damage.reshaped))
    self->watcher(damage, self->watcher_data);
}

void hs_document_end(HsDocument *self) {
  if (--self->depth > 0)
    return;
  gboolean stepped = g_steal_pointer(&self->step) != NULL;
  gboolean text_changed = self->text_changed, folds_changed = self->folds_changed;
  self->text_changed = self->folds_changed = FALSE;
  if (stepped)
    self->run = self->next_run;
  hs_document_flush(self);
  if (text_changed)
    g_signal_emit(self, signals[CHANGED], 0);
  if (stepped)
    g_signal_emit(self, signals[STATE_CHANGED], 0);
  if (folds_changed)
    g_signal_emit(self, signals[FOLDS_CHANGED], 0);
}

void hs_document_flag_fold(HsDocument *self, guint head, guint set, guint clear) {
  HsLine *line = hs_lines_get(hs_document_outline(self), head);
  guint flags = (line->state.flags & ~clear) | set;
  if (line->extent == 0 || flags == line->state.flags)
    return;
  hs_document_begin(self, HS_RUN_NONE);
  line->state.flags = flags;
  self->damage.reshaped = self->folds_changed = TRUE;
  hs_document_end(self);
}

static void note_damage(HsDocument *self, guint line, gboolean reshaped) {
  HsDamage *damage = &self->damage;
  damage->first = damage->edited ? MIN(damage->first, line) : line;
  damage->last = damage->edited ? MAX(damage->last, line) : line;
  damage->edited = self->text_changed = TRUE;
  damage->reshaped |= reshaped;
  self->outline_is_stale |= reshaped;
  self->revision++;
  g_clear_pointer(&self->snapshot, g_bytes_unref);
}

static HsLineState *dup_states(const HsLines *lines, guint first, guint last) {
  HsLineState *states = g_new(HsLineState, last - first + 1);
  for (guint i = first; i <= last; i++)
    states[i - first] = hs_lines_get(lines, i)->state;
  return states;
}

/* Does a change, and makes it its own opposite. */
static void swap_text(HsDocument *self, HsChange *change) {
  HsLines *lines = &self->lines;
  guint start = change->offset, end = start + change->length;
  guint first = hs_lines_find(lines, start), last = hs_lines_find(lines, end);
  gboolean has_ends = first != last || memchr(change->other, '\n', change->other_length);
  HsChange opposite = {start, change->other_length,
                       hs_document_dup_span(self, hs_range(start, end)), change->length,
                       has_ends ? dup_states(lines, first, last) : NULL};
  gboolean reshaped =
      hs_lines_replace(lines, start, end, change->other, change->other_length, change->states);
  note_damage(self, first, reshaped);
  hs_annotations_shift(self->problems, start, end, change->other_length);
  hs_annotations_shift(self->stands, start, end, change->other_length);
  g_free(change->other);
  g_free(change->states);
  *change = opposite;
}

HsUndoStep *hs_document_get_step(HsDocument *self) {
  if (!self->step)
    self->step = hs_history_add(&self->history);
  return self->step;
}

/* Typing is undone a word at a time. */
static gboolean continues_run(HsDocument *self, guint start, guint end, const char *text) {
  if (self->step || self->run == HS_RUN_NONE || self->run != self->next_run)
    return FALSE;
  GArray *changes = ((HsUndoStep *)g_queue_peek_tail(&self->history.done))->changes;
  const HsChange *last = &g_array_index(changes, HsChange, changes->len - 1);
  if (self->run == HS_RUN_DELETING)
    return start == last->offset || end == last->offset;
  if (start != end || start != last->offset + last->length || last->length == 0)
    return FALSE;
  char before;
  hs_lines_copy(&self->lines, start - 1, start, &before);
  return !g_ascii_isspace(*text) || (*text == ' ' && g_ascii_isspace(before));
}

void hs_document_replace(HsDocument *self, guint start, guint end, const char *text) {
  g_return_if_fail(start <= end && end <= hs_lines_length(&self->lines));
  if (start == end && !*text)
    return;
  hs_document_begin(self, HS_RUN_NONE);
  if (continues_run(self, start, end, text))
    self->step = g_queue_peek_tail(&self->history.done);
  HsChange change = {start, end - start, g_strdup(text), strlen(text), NULL};
  swap_text(self, &change);
  g_array_append_val(hs_document_get_step(self)->changes, change);
  hs_document_end(self);
}

static gboolean swap_step(HsDocument *self, HsUndoStep *step, gboolean back, HsSpan *place) {
  if (!step)
    return FALSE;
  hs_document_begin(self, HS_RUN_NONE);
  self->step = step;
  /* A step changes the form after the text. */
  if (back)
    hs_document_swap_form(self, step);
  for (guint i = 0; i < step->changes->len; i++) {
    guint index = back ? step->changes->len - 1 - i : i;
    HsChange *change = &g_array_index(step->changes, HsChange, index);
    swap_text(self, change);
    guint end = change->offset + change->length;
    if (place && i > 0)
      *place = hs_range(
          MIN(place->start, change->offset),
          MAX(end, hs_offset_follow(place->end, change->offset,
                                    change->offset + change->other_length, change->length)));
    else if (place)
      *place = hs_range(change->offset, end);
  }
  if (!back)
    hs_document_swap_form(self, step);
  hs_document_end(self);
  return TRUE;
}

gboolean hs_document_undo(HsDocument *self, HsSpan *place) {
  return swap_step(self, hs_history_step_back(&self->history), TRUE, place);
}

gboolean hs_document_redo(HsDocument *self, HsSpan *place) {
  return swap_step(self, hs_history_step_forward(&self->history), FALSE, place);
}

gboolean hs_document_can_undo(HsDocument *self) {
  return self->history.done.length > 0;
}

gboolean hs_document_can_redo(HsDocument *self) {
  return self->history.undone.length > 0;
}

gboolean hs_document_is_modified(HsDocument *self) {
  return hs_history_state(&self->history) != self->saved_state;
}

guint64 hs_document_take_state(HsDocument *self) {
  self->run = HS_RUN_NONE;
  return hs_history_state(&self->history);
}

void hs_document_set_saved(HsDocument *self, guint64 state) {
  self->saved_state = state;
  g_signal_emit(self, signals[STATE_CHANGED], 0);
}
