/* The text of one file as the compiler sees it: valid UTF-8, with LF line ends and no BOM.
 * Every position in the project is a byte offset into such a text. */
#pragma once

#include "compiler-core/base/arena.h"

typedef struct {
  const char *path; /* As it is shown in messages. */
  const char *text; /* Ends with a NUL, which `length` does not count. */
  guint32 length;
  const guint32 *line_starts;
  guint32 line_count; /* At least 1; a final newline starts a last, empty line. */
} HsSource;

/* The bytes from `start` up to `end`. A span with no source is absent. */
typedef struct {
  const HsSource *source;
  guint32 start;
  guint32 end;
} HsSpan;

/* Both count from 1, and a column counts characters. */
typedef struct {
  guint line;
  guint column;
} HsPosition;

/* Replaces the bytes from `start` up to `end`. The edits of one change all refer to the text as it
 * was before, and do not overlap; insertions at one place keep their order. */
typedef struct {
  guint32 start;
  guint32 end;
  const char *text;
} HsEdit;

/* Copies valid UTF-8 into the arena, turning CRLF and CR into LF. */
HsSource *hs_source_new(HsArena *arena, const char *path, const char *text, gsize length);

/* The line, from 1, that holds `offset`. */
guint hs_source_line_at(const HsSource *source, guint32 offset);
HsPosition hs_source_position(const HsSource *source, guint32 offset);
/* Line `line`, from 1, without its line end. */
HsSpan hs_source_line(const HsSource *source, guint line);

guint hs_span_line(HsSpan span);
HsSpan hs_span_join(HsSpan first, HsSpan last);
/* Whether `offset` of `source` is inside the span, or at its end. */
gboolean hs_span_touches(HsSpan span, const HsSource *source, guint32 offset);
char *hs_span_text(HsArena *arena, HsSpan span);

/* A copy of the edits and their texts, which the arena owns. */
HsEdit *hs_edits_copy(HsArena *arena, const HsEdit *edits, guint count);

/* Returns a new string: `text` after the edits, which may come in any order. */
char *hs_edits_apply(const char *text, gsize length, const HsEdit *edits, guint count);
