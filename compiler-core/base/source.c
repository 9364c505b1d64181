#include "compiler-core/base/source.h"

#include <string.h>

static guint32 copy_with_lf(char *to, const char *from, gsize length) {
  if (!memchr(from, '\r', length)) {
    memcpy(to, from, length);
    return length;
  }
  guint32 used = 0;
  for (gsize i = 0; i < length; i++) {
    if (from[i] != '\r')
      to[used++] = from[i];
    else if (i + 1 == length || from[i + 1] != '\n')
      to[used++] = '\n';
  }
  return used;
}

static void index_lines(HsArena *arena, HsSource *source) {
  const char *end = source->text + source->length;
  guint32 count = 1;
  for (const char *at = source->text; (at = memchr(at, '\n', end - at)); at++)
    count++;
  guint32 *starts = HS_NEW_ARRAY(arena, guint32, count);
  guint32 line = 1;
  for (const char *at = source->text; (at = memchr(at, '\n', end - at)); at++)
    starts[line++] = at + 1 - source->text;
  source->line_starts = starts;
  source->line_count = count;
}

HsSource *hs_source_new(HsArena *arena, const char *path, const char *text, gsize length) {
  HsSource *source = HS_NEW(arena, HsSource);
  char *copy = hs_arena_alloc(arena, length + 1);
  source->path = hs_arena_strdup(arena, path);
  source->length = length > 0 ? copy_with_lf(copy, text, length) : 0;
  source->text = copy;
  index_lines(arena, source);
  return source;
}

guint hs_source_line_at(const HsSource *source, guint32 offset) {
  guint low = 0;
  guint high = source->line_count;
  while (high - low > 1) {
    guint middle = low + (high - low) / 2;
    if (source->line_starts[middle] <= offset)
      low = middle;
    else
      high = middle;
  }
  return low + 1;
}

HsPosition hs_source_position(const HsSource *source, guint32 offset) {
  offset = MIN(offset, source->length);
  guint line = hs_source_line_at(source, offset);
  guint32 start = source->line_starts[line - 1];
  return (HsPosition){line, g_utf8_strlen(source->text + start, offset - start) + 1};
}

HsSpan hs_source_line(const HsSource *source, guint line) {
  line = CLAMP(line, 1, source->line_count);
  guint32 end = line < source->line_count ? source->line_starts[line] - 1 : source->length;
  return (HsSpan){source, source->line_starts[line - 1], end};
}

guint hs_span_line(HsSpan span) {
  return span.source ? hs_source_line_at(span.source, span.start) : 0;
}

HsSpan hs_span_join(HsSpan first, HsSpan last) {
  if (!first.source || !last.source)
    return first.source ? first : last;
  return (HsSpan){first.source, MIN(first.start, last.start), MAX(first.end, last.end)};
}

gboolean hs_span_touches(HsSpan span, const HsSource *source, guint32 offset) {
  return span.source == source && span.start <= offset && offset <= span.end;
}

char *hs_span_text(HsArena *arena, HsSpan span) {
  return hs_arena_strndup(arena, span.source->text + span.start, span.end - span.start);
}

static int compare_edits(gconstpointer a, gconstpointer b) {
  const HsEdit *left = a;
  const HsEdit *right = b;
  if (left->start != right->start)
    return left->start < right->start ? -1 : 1;
  return (left->end > right->end) - (left->end < right->end);
}

HsEdit *hs_edits_copy(HsArena *arena, const HsEdit *edits, guint count) {
  HsEdit *copies = hs_arena_copy(arena, edits, count * sizeof *edits);
  for (guint i = 0; i < count; i++)
    copies[i].text = hs_arena_strdup(arena, edits[i].text);
  return copies;
}

char *hs_edits_apply(const char *text, gsize length, const HsEdit *edits, guint count) {
  g_autoptr(GArray) sorted = g_array_sized_new(FALSE, FALSE, sizeof(HsEdit), count);
  g_array_append_vals(sorted, edits, count);
  g_array_sort(sorted, compare_edits);
  GString *result = g_string_sized_new(length);
  gsize done = 0;
  for (guint i = 0; i < count; i++) {
    const HsEdit *edit = &g_array_index(sorted, HsEdit, i);
    g_assert(done <= edit->start && edit->start <= edit->end && edit->end <= length);
    g_string_append_len(result, text + done, edit->start - done);
    g_string_append(result, edit->text);
    done = edit->end;
  }
  g_string_append_len(result, text + done, length - done);
  return g_string_free(result, FALSE);
}
