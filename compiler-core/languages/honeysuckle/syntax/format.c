/* Compares a file with its plan, and gives the differences as edits. */
#include "compiler-core/languages/honeysuckle/syntax/format.h"

#include "compiler-core/languages/honeysuckle/syntax/grammar.h"
#include "compiler-core/languages/honeysuckle/syntax/layout.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static gboolean is_continuation_byte(char byte) {
  return ((guchar)byte & 0xC0) == 0x80;
}

/* Only what differs is replaced, so that a caret on the line keeps its place. */
static void replace(HsSourceLayout *layout, GArray *edits, HsSpan span, const GString *wanted) {
  const char *old = span.source->text + span.start;
  gsize length = span.end - span.start;
  gsize head = 0;
  gsize tail = 0;
  while (head < MIN(length, wanted->len) && old[head] == wanted->str[head])
    head++;
  if (head == length && head == wanted->len)
    return;
  while (head > 0 && is_continuation_byte(old[head]))
    head--;
  while (head + tail < MIN(length, wanted->len) &&
         old[length - 1 - tail] == wanted->str[wanted->len - 1 - tail])
    tail++;
  while (tail > 0 && is_continuation_byte(old[length - tail]))
    tail--;
  HsEdit edit = {span.start + head, span.end - tail,
                 hs_arena_strndup(layout->arena, wanted->str + head, wanted->len - head - tail)};
  g_array_append_val(edits, edit);
}

static void append_inset(GString *out, const char *text, int columns) {
  g_string_append_printf(out, "%*s%s", *text ? MAX(columns, 0) : 0, "", text);
}

static void write_row(const HsSourceLayout *layout, const HsLayoutLine *row, GString *out) {
  guint depth = row->kind == HS_ROW_TEXT ? layout->rows[row->owner].depth : row->depth;
  g_string_truncate(out, 0);
  if (row->comment) {
    append_inset(out, row->comment, (int)depth * HS_INSET_WIDTH);
    g_string_append_c(out, '\n');
  }
  append_inset(out, row->text, (int)depth * HS_INSET_WIDTH + row->shift);
}

static void compare(HsSourceLayout *layout, GArray *edits) {
  const HsSource *source = layout->source;
  g_autoptr(GString) wanted = g_string_new(NULL);
  guint32 blank_start = 0;
  for (guint number = 1; number <= source->line_count; number++) {
    const HsLayoutLine *row = &layout->rows[number];
    HsSpan line = hs_source_line(source, number);
    if (row->kind == HS_ROW_BLANK)
      continue;
    replace(layout, edits, (HsSpan){source, blank_start, line.start},
            g_string_assign(wanted, row->blank_before ? "\n" : ""));
    blank_start = line.end + 1;
    if (row->kind != HS_ROW_KEPT) {
      write_row(layout, row, wanted);
      replace(layout, edits, line, wanted);
    }
  }
  replace(layout, edits, (HsSpan){source, MIN(blank_start, source->length), source->length},
          g_string_assign(wanted, blank_start > source->length ? "\n" : ""));
}

gboolean hs_format(const HsSource *source, HsDiagnostics *sink, HsEdit **edits, guint *count) {
  HsSourceLine *root;
  *edits = NULL;
  *count = 0;
  if (hs_read_file(source, sink, sink->arena, &root)->broken)
    return FALSE;
  HsSourceLayout layout = {source, sink->arena,
                           HS_NEW_ARRAY(sink->arena, HsLayoutLine, source->line_count + 1)};
  hs_layout_code(&layout, root);
  hs_layout_annotation(&layout);
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(HsEdit));
  compare(&layout, found);
  *edits = hs_arena_copy(sink->arena, found->data, found->len * sizeof(HsEdit));
  *count = found->len;
  return TRUE;
}

static gboolean is_only(const char *text, gsize length, const char *bytes) {
  return strspn(text, bytes) >= length;
}

static const char *describe(const HsSource *source, const HsEdit *edit) {
  HsSpan line = hs_source_line(source, hs_source_line_at(source, edit->start));
  const char *old = source->text + edit->start;
  gsize length = edit->end - edit->start;
  if (g_str_equal(edit->text, "\n") && length == 0)
    return edit->start == line.start ? _("strict layout has a blank line here")
                                     : _("strict layout ends the last line");
  if (memchr(old, '\n', length))
    return _("strict layout has no blank line here");
  if (strchr(edit->text, '\n'))
    return _("strict layout gives a comment a line of its own");
  if (!is_only(old, length, " \t") || !is_only(edit->text, strlen(edit->text), " "))
    return _("strict layout has other spacing or symbols here");
  if (edit->end == line.end)
    return _("strict layout has no spaces at the end of a line");
  if (is_only(source->text + line.start, edit->start - line.start, " \t"))
    return _("strict layout insets by two spaces a level");
  return _("strict layout has other spacing here");
}

void hs_format_check(const HsSource *source, HsDiagnostics *sink) {
  HsEdit *edits;
  guint count;
  hs_format(source, sink, &edits, &count);
  for (guint i = 0; i < count; i++) {
    HsSpan span = {source, edits[i].start, edits[i].end};
    hs_fix_replace(hs_error(sink, span, "syntax.layout", "%s", describe(source, &edits[i])), span,
                   edits[i].text, _("use strict layout"));
  }
}
