#include "compiler-core/base/diagnostic.h"

#include "compiler-core/base/limits.h"

#include <string.h>

#define WITH_ARGUMENTS(last, statement)                                                            \
  va_list arguments;                                                                               \
  va_start(arguments, last);                                                                       \
  statement;                                                                                       \
  va_end(arguments)

/* One of these stands for every problem past the limit, so that millions cost no memory. */
struct HsUnlisted {
  HsDiagnostic diagnostic;
  HsNote note;
  HsFix fix;
};

static HsDiagnostic *report_unlisted(HsDiagnostics *sink, HsSeverity severity, HsSpan span) {
  if (!sink->unlisted)
    sink->unlisted = HS_NEW(sink->arena, struct HsUnlisted);
  sink->unlisted->diagnostic = (HsDiagnostic){
      severity, .code = "", .span = span, .message = "", .arena = sink->arena, .unlisted = TRUE};
  return &sink->unlisted->diagnostic;
}

HsDiagnostic *hs_report(HsDiagnostics *sink, HsSeverity severity, HsSpan span, const char *code,
                        const char *format, va_list arguments) {
  guint *count = severity == HS_ERROR ? &sink->errors : &sink->warnings;
  if (++*count > HS_LIMIT_DIAGNOSTICS)
    return report_unlisted(sink, severity, span);
  HsDiagnostic *diagnostic = HS_NEW(sink->arena, HsDiagnostic);
  *diagnostic = (HsDiagnostic){.severity = severity,
                               .code = hs_arena_strdup(sink->arena, code),
                               .span = span,
                               .message = hs_arena_vprintf(sink->arena, format, arguments),
                               .arena = sink->arena};
  hs_list_append(sink->arena, &sink->list, diagnostic);
  return diagnostic;
}

HsDiagnostic *hs_error(HsDiagnostics *sink, HsSpan span, const char *code, const char *format,
                       ...) {
  HsDiagnostic *error;
  WITH_ARGUMENTS(format, error = hs_report(sink, HS_ERROR, span, code, format, arguments));
  return error;
}

HsDiagnostic *hs_warning(HsDiagnostics *sink, HsSpan span, const char *code, const char *format,
                         ...) {
  HsDiagnostic *warning;
  WITH_ARGUMENTS(format, warning = hs_report(sink, HS_WARNING, span, code, format, arguments));
  return warning;
}

static HsDiagnostic *report_gap(HsDiagnostics *sink, HsProofGap gap, HsSpan span, const char *code,
                                const char *format, va_list arguments) {
  HsDiagnostic *warning = hs_report(sink, HS_WARNING, span, code, format, arguments);
  warning->gap = gap;
  sink->has_gap = TRUE;
  return warning;
}

HsDiagnostic *hs_unproved(HsDiagnostics *sink, HsSpan span, const char *code, const char *format,
                          ...) {
  HsDiagnostic *warning;
  WITH_ARGUMENTS(format,
                 warning = report_gap(sink, HS_PROOF_GAP_UNCOVERED, span, code, format, arguments));
  return warning;
}

HsDiagnostic *hs_suspect(HsDiagnostics *sink, HsSpan span, const char *code, const char *format,
                         ...) {
  HsDiagnostic *warning;
  WITH_ARGUMENTS(format,
                 warning = report_gap(sink, HS_PROOF_GAP_SUSPECTED, span, code, format, arguments));
  return warning;
}

void hs_diagnostic_escalate(HsDiagnostics *sink, HsDiagnostic *warning) {
  g_return_if_fail(warning->severity == HS_WARNING && !warning->unlisted);
  warning->severity = HS_ERROR;
  sink->warnings--;
  sink->errors++;
}

HsNote *hs_note(HsDiagnostic *diagnostic, HsSpan span, const char *format, ...) {
  if (diagnostic->unlisted)
    return &((struct HsUnlisted *)diagnostic)->note;
  HsNote *note = HS_NEW(diagnostic->arena, HsNote);
  note->span = span;
  WITH_ARGUMENTS(format, note->message = hs_arena_vprintf(diagnostic->arena, format, arguments));
  hs_list_append(diagnostic->arena, &diagnostic->notes, note);
  return note;
}

static HsFix *add_fix(HsDiagnostic *diagnostic, const HsSource *source, const HsEdit *edits,
                      guint count) {
  HsArena *arena = diagnostic->arena;
  HsEdit *copies = hs_edits_copy(arena, edits, count);
  HsFix *fix = HS_NEW(arena, HsFix);
  *fix = (HsFix){.source = source, .edits = copies, .edit_count = count};
  hs_list_append(arena, &diagnostic->fixes, fix);
  return fix;
}

HsFix *hs_fix(HsDiagnostic *diagnostic, const HsSource *source, const HsEdit *edits, guint count,
              const char *title_format, ...) {
  if (diagnostic->unlisted)
    return &((struct HsUnlisted *)diagnostic)->fix;
  HsFix *fix = add_fix(diagnostic, source, edits, count);
  WITH_ARGUMENTS(title_format,
                 fix->title = hs_arena_vprintf(diagnostic->arena, title_format, arguments));
  return fix;
}

HsFix *hs_fix_replace(HsDiagnostic *diagnostic, HsSpan span, const char *text,
                      const char *title_format, ...) {
  if (diagnostic->unlisted)
    return &((struct HsUnlisted *)diagnostic)->fix;
  HsFix *fix = add_fix(diagnostic, span.source, &(HsEdit){span.start, span.end, text}, 1);
  WITH_ARGUMENTS(title_format,
                 fix->title = hs_arena_vprintf(diagnostic->arena, title_format, arguments));
  return fix;
}

gboolean hs_diagnostic_is(const HsDiagnostic *diagnostic, const char *family) {
  gsize length = strlen(family);
  return strncmp(diagnostic->code, family, length) == 0 &&
         (diagnostic->code[length] == '\0' || diagnostic->code[length] == '.');
}

static const char *path_of(const HsDiagnostic *diagnostic) {
  return diagnostic->span.source ? diagnostic->span.source->path : NULL;
}

static int compare_places(gconstpointer a, gconstpointer b, gpointer data G_GNUC_UNUSED) {
  const HsDiagnostic *left = *(HsDiagnostic *const *)a;
  const HsDiagnostic *right = *(HsDiagnostic *const *)b;
  int order = g_strcmp0(path_of(left), path_of(right));
  return order ? order
               : (left->span.start > right->span.start) - (left->span.start < right->span.start);
}

static gboolean repeats(gpointer *kept, guint count, HsDiagnostic *diagnostic) {
  for (guint i = count; i-- > 0 && compare_places(&kept[i], &diagnostic, NULL) == 0;) {
    const HsDiagnostic *other = kept[i];
    if (other->severity == diagnostic->severity && g_str_equal(other->code, diagnostic->code) &&
        g_str_equal(other->message, diagnostic->message))
      return TRUE;
  }
  return FALSE;
}

void hs_diagnostics_sort(HsDiagnostics *sink) {
  HsList *list = &sink->list;
  if (list->length < 2)
    return;
  g_qsort_with_data(list->items, list->length, sizeof(gpointer), compare_places, NULL);
  guint kept = 0;
  for (guint i = 0; i < list->length; i++) {
    HsDiagnostic *diagnostic = list->items[i];
    if (!repeats(list->items, kept, diagnostic))
      list->items[kept++] = diagnostic;
    else if (diagnostic->severity == HS_ERROR)
      sink->errors--;
    else
      sink->warnings--;
  }
  list->length = kept;
}
