#include "compiler-core/base/fold.h"

#include "compiler-core/base/limits.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { TAB_WIDTH = 8, MARK_LENGTH = 3 };

typedef struct {
  guint index; /* In the folds. */
  guint32 width;
  guint outset_line; /* The first line that stands left of the fold. */
  guint stray_line;  /* The first `}}}` inside it that closed nothing. */
} OpenFold;

typedef struct {
  const HsSource *source;
  HsDiagnostics *sink;
  GArray *folds;
  OpenFold open[HS_LIMIT_NESTING];
  guint depth;
} Scanner;

static gsize skip_spaces(const char *line, gsize length, gsize at) {
  while (at < length && (line[at] == ' ' || line[at] == '\t'))
    at++;
  return at;
}

static gboolean has_at(const char *line, gsize length, gsize at, const char *text) {
  return length - at >= strlen(text) && memcmp(line + at, text, strlen(text)) == 0;
}

HsLineStart hs_line_start(const char *line, gsize length, const char *comment) {
  guint32 inset = 0;
  while (inset < length && line[inset] == ' ')
    inset++;
  guint32 width = inset;
  for (; inset < length && (line[inset] == ' ' || line[inset] == '\t'); inset++)
    width += line[inset] == '\t' ? TAB_WIDTH - width % TAB_WIDTH : 1;
  HsLineStart start = {
      .blank = inset == length, .inset = inset, .width = width, .mark_end = inset, .title = inset};
  if (has_at(line, length, start.inset, "{{{"))
    start.mark = HS_MARK_FOLD_IN;
  else if (has_at(line, length, start.inset, "}}}"))
    start.mark = HS_MARK_FOLD_OUT;
  else
    return start;
  start.mark_end = start.inset + MARK_LENGTH;
  start.title = skip_spaces(line, length, start.mark_end);
  if (start.mark == HS_MARK_FOLD_IN && has_at(line, length, start.title, comment)) {
    start.mark = HS_MARK_COMMENT_FOLD_IN;
    start.mark_end = start.title + strlen(comment);
    start.title = skip_spaces(line, length, start.mark_end);
  }
  return start;
}

/* The line without its inset. */
static HsSpan content_of(const Scanner *scanner, guint line) {
  HsSpan span = hs_source_line(scanner->source, line);
  span.start = skip_spaces(scanner->source->text, span.end, span.start);
  return span;
}

static HsSpan inset_of(const Scanner *scanner, guint line) {
  HsSpan span = hs_source_line(scanner->source, line);
  span.end = content_of(scanner, line).start;
  return span;
}

static guint first_line_of(const Scanner *scanner, const OpenFold *open) {
  return g_array_index(scanner->folds, HsFold, open->index).first_line;
}

static void report_stray(Scanner *scanner, guint line) {
  if (scanner->sink)
    hs_error(scanner->sink, content_of(scanner, line), "fold.unopened",
             _("this “}}}” closes no fold: there is no “{{{” open at its inset"));
}

static void report_inset(Scanner *scanner, const OpenFold *open, guint line, const char *message) {
  guint first = first_line_of(scanner, open);
  HsDiagnostic *error =
      hs_error(scanner->sink, content_of(scanner, line), "fold.inset", "%s", message);
  hs_note(error, content_of(scanner, first), _("the fold opens here"));
  hs_fix_replace(error, inset_of(scanner, line),
                 hs_span_text(scanner->sink->arena, inset_of(scanner, first)),
                 _("give the line the inset of its fold"));
}

static void abandon_innermost(Scanner *scanner) {
  const OpenFold *open = &scanner->open[--scanner->depth];
  if (!scanner->sink)
    return;
  if (open->stray_line)
    report_inset(scanner, open, open->stray_line,
                 _("this “}}}” does not have the inset of the “{{{” that it closes"));
  else
    hs_error(scanner->sink, content_of(scanner, first_line_of(scanner, open)), "fold.unclosed",
             _("this fold is never closed: it needs a “}}}” at the same inset"));
}

static void note_content(Scanner *scanner, guint line, guint32 width) {
  for (guint i = scanner->depth; i-- > 0 && scanner->open[i].width > width;)
    if (!scanner->open[i].outset_line)
      scanner->open[i].outset_line = line;
}

static void open_fold(Scanner *scanner, guint line, HsLineStart start) {
  note_content(scanner, line, start.width);
  if (scanner->depth == HS_LIMIT_NESTING) {
    if (scanner->sink)
      hs_error(scanner->sink, content_of(scanner, line), "limit.nesting",
               _("folds are nested more than %d deep"), HS_LIMIT_NESTING);
    scanner->sink = NULL;
    return;
  }
  scanner->open[scanner->depth++] = (OpenFold){.index = scanner->folds->len, .width = start.width};
  HsFold fold = {.first_line = line, .comment = start.mark == HS_MARK_COMMENT_FOLD_IN};
  g_array_append_val(scanner->folds, fold);
}

static void close_fold(Scanner *scanner, guint line, guint32 width) {
  guint match = scanner->depth;
  while (match > 0 && scanner->open[match - 1].width != width)
    match--;
  if (match == 0) {
    if (scanner->depth > 0 && !scanner->open[scanner->depth - 1].stray_line)
      scanner->open[scanner->depth - 1].stray_line = line;
    else
      report_stray(scanner, line);
    return;
  }
  while (scanner->depth > match)
    abandon_innermost(scanner);
  const OpenFold *open = &scanner->open[--scanner->depth];
  g_array_index(scanner->folds, HsFold, open->index).last_line = line;
  if (open->stray_line)
    report_stray(scanner, open->stray_line);
  if (open->outset_line && scanner->sink)
    report_inset(scanner, open, open->outset_line,
                 _("this line has less inset than the fold that holds it"));
}

static void drop_unclosed(GArray *folds) {
  guint kept = 0;
  for (guint i = 0; i < folds->len; i++)
    if (g_array_index(folds, HsFold, i).last_line)
      g_array_index(folds, HsFold, kept++) = g_array_index(folds, HsFold, i);
  g_array_set_size(folds, kept);
}

static gboolean has_mark(const HsSource *source, const char *mark) {
  const char *end = source->text + source->length;
  for (const char *at = source->text; (at = memchr(at, *mark, end - at)); at++)
    if (has_at(at, end - at, 0, mark))
      return TRUE;
  return FALSE;
}

GArray *hs_folds_scan(const HsSource *source, const char *comment, const char *unbound,
                      HsDiagnostics *sink) {
  Scanner scanner = {source, sink, g_array_new(FALSE, FALSE, sizeof(HsFold)), {{0}}, 0};
  if (!has_mark(source, "{{{") && !has_mark(source, "}}}"))
    return scanner.folds;
  for (guint line = 1; line <= source->line_count; line++) {
    HsSpan span = hs_source_line(source, line);
    const char *text = source->text + span.start;
    HsLineStart start = hs_line_start(text, span.end - span.start, comment);
    gboolean is_free = start.blank || (text[start.inset] && strchr(unbound, text[start.inset]));
    if (start.mark == HS_MARK_FOLD_OUT)
      close_fold(&scanner, line, start.width);
    else if (start.mark != HS_MARK_NONE)
      open_fold(&scanner, line, start);
    else if (!is_free)
      note_content(&scanner, line, start.width);
  }
  while (scanner.depth > 0)
    abandon_innermost(&scanner);
  drop_unclosed(scanner.folds);
  return scanner.folds;
}
