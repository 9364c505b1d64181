#include "compiler-core/base/render.h"

#include <glib/gi18n-lib.h>

/* How many characters of a long line are shown on each side of the caret. */
enum { CONTEXT = 100 };

const char *hs_severity_name(HsSeverity severity) {
  return severity == HS_ERROR ? "error" : "warning";
}

static void append_place(GString *out, HsSpan span) {
  HsPosition position = hs_source_position(span.source, span.start);
  g_string_append_printf(out, "%s:%u:%u: ", span.source->path, position.line, position.column);
}

static guint columns_of(gunichar character) {
  return g_unichar_iszerowidth(character) ? 0 : g_unichar_iswide(character) ? 2 : 1;
}

/* A control character in the source must not reach the terminal. */
static gunichar printable(gunichar character) {
  return character == '\t' ? ' ' : g_unichar_iscntrl(character) ? 0xFFFD : character;
}

static void append_excerpt(GString *out, HsSpan span) {
  HsSpan line = hs_source_line(span.source, hs_span_line(span));
  const char *text = span.source->text;
  const char *caret = text + span.start;
  const char *at = caret;
  for (guint i = 0; i < CONTEXT && at > text + line.start; i++)
    at = g_utf8_prev_char(at);
  while (at < caret && g_ascii_isspace(*at))
    at++;
  g_autoptr(GString) marks = g_string_new("  ");
  g_string_append(out, "  ");
  for (guint after = 0; at < text + line.end && after < CONTEXT; at = g_utf8_next_char(at)) {
    gunichar character = printable(g_utf8_get_char(at));
    g_string_append_unichar(out, character);
    after += at >= caret;
    for (guint i = 0; i < MAX(columns_of(character), at == caret); i++)
      if (at <= caret || at < text + span.end)
        g_string_append_c(marks, at < caret ? ' ' : at == caret && i == 0 ? '^' : '~');
  }
  g_string_append_printf(out, "\n%s%s\n", marks->str, span.start >= line.end ? "^" : "");
}

/* The steps of a schedule are numbered from 1, which sets them apart from the notes before. */
static void append_note(GString *out, const HsNote *note, HsSpan main_span, guint step) {
  gboolean placed = note->span.source && (step > 0 || note->span.source != main_span.source ||
                                          note->span.start != main_span.start);
  if (placed)
    append_place(out, note->span);
  g_string_append(out, placed ? "note: " : "  ");
  if (step > 0)
    g_string_append_printf(out, "%u. ", step);
  g_string_append_printf(out, "%s\n", note->message);
}

void hs_diagnostic_render(const HsDiagnostic *diagnostic, GString *out) {
  if (diagnostic->span.source)
    append_place(out, diagnostic->span);
  g_string_append_printf(out, "%s: %s [%s]\n", hs_severity_name(diagnostic->severity),
                         diagnostic->message, diagnostic->code);
  if (diagnostic->span.source && diagnostic->span.source->length > 0)
    append_excerpt(out, diagnostic->span);
  guint step = 0;
  HS_FOREACH (const HsNote, note, diagnostic->notes) {
    step = note->kind == HS_NOTE_SCHEDULE ? step + 1 : 0;
    append_note(out, note, diagnostic->span, step);
  }
  HS_FOREACH (const HsFix, fix, diagnostic->fixes)
    g_string_append_printf(out, "  fix: %s\n", fix->title);
}

void hs_diagnostics_render(const HsDiagnostics *sink, GString *out) {
  HS_FOREACH (const HsDiagnostic, diagnostic, sink->list)
    hs_diagnostic_render(diagnostic, out);
  guint unlisted = sink->errors + sink->warnings - sink->list.length;
  if (unlisted == 0)
    return;
  g_string_append_printf(out,
                         g_dngettext(GETTEXT_PACKAGE, "%u more problem is not shown",
                                     "%u more problems are not shown", unlisted),
                         unlisted);
  g_string_append_c(out, '\n');
}
