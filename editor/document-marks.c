/* What is attached to the text without being part of it: problems, stands and breakpoints. */
#include "editor/document-private.h"

static void clear_annotation(gpointer data) {
  g_free(((HsAnnotation *)data)->message);
}

GArray *hs_annotations_new_array(void) {
  GArray *annotations = g_array_new(FALSE, FALSE, sizeof(HsAnnotation));
  g_array_set_clear_func(annotations, clear_annotation);
  return annotations;
}

void hs_annotations_shift(GArray *annotations, guint start, guint end, guint length) {
  for (guint i = 0; i < annotations->len; i++) {
    HsAnnotation *annotation = &g_array_index(annotations, HsAnnotation, i);
    annotation->start = hs_offset_follow(annotation->start, start, end, length);
    if (annotation->end > start)
      annotation->end = hs_offset_follow(annotation->end, start, end, length);
    annotation->end = MAX(annotation->start, annotation->end);
  }
}

guint hs_annotations_index_from(const GArray *annotations, guint offset) {
  guint index = 0;
  while (index < annotations->len && g_array_index(annotations, HsAnnotation, index).start < offset)
    index++;
  return index;
}

void hs_annotations_describe(const GArray *annotations, HsSpan span, GString *text) {
  enum { MOST_LINES = 8 };
  for (guint i = 0, count = 0; i < annotations->len && count <= MOST_LINES; i++) {
    const HsAnnotation *annotation = &g_array_index(annotations, HsAnnotation, i);
    if (!hs_annotation_touches(annotation, span) ||
        (span.start < span.end && annotation->start < span.start))
      continue;
    g_string_append(text, text->len > 0 ? "\n" : "");
    g_string_append(text, count++ < MOST_LINES ? annotation->message : "…");
  }
}

static int compare_starts(gconstpointer a, gconstpointer b) {
  guint first = ((const HsAnnotation *)a)->start, second = ((const HsAnnotation *)b)->start;
  return (first > second) - (first < second);
}

static void annotate(HsDocument *self, GArray *annotations, HsSpan span, HsSeverity severity,
                     const char *message) {
  guint end = MIN(span.end, hs_lines_length(&self->lines));
  HsAnnotation annotation = {MIN(span.start, end), end, severity, g_strdup(message)};
  g_array_append_val(annotations, annotation);
}

void hs_document_set_problems(HsDocument *self, const HsProblem *problems, guint count) {
  if (count == 0 && self->problems->len == 0)
    return;
  g_array_set_size(self->problems, 0);
  for (guint i = 0; i < count; i++)
    annotate(self, self->problems, problems[i].span, problems[i].severity, problems[i].message);
  g_array_sort(self->problems, compare_starts);
  g_signal_emit_by_name(self, "marks-changed");
}

void hs_document_set_stands(HsDocument *self, const HsStand *stands, guint count) {
  g_array_set_size(self->stands, 0);
  for (guint i = 0; i < count; i++)
    annotate(self, self->stands, hs_document_line_span(self, stands[i].line), HS_WARNING,
             stands[i].label);
  g_array_sort(self->stands, compare_starts);
  g_signal_emit_by_name(self, "marks-changed");
}

void hs_document_toggle_breakpoint(HsDocument *self, guint line) {
  g_return_if_fail(line < self->lines.count);
  hs_lines_get(&self->lines, line)->state.flags ^= HS_LINE_BREAKPOINT;
  g_signal_emit_by_name(self, "marks-changed");
  g_signal_emit_by_name(self, "breakpoints-changed");
}

GArray *hs_document_list_breakpoints(HsDocument *self) {
  GArray *found = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < self->lines.count; i++)
    if (hs_lines_get(&self->lines, i)->state.flags & HS_LINE_BREAKPOINT)
      g_array_append_val(found, i);
  return found;
}
