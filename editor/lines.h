/* The store under a document: its text and a record for each line.
 *
 * Both are gap buffers with their gaps at the same line boundary. So each line is contiguous, an
 * offset is found by binary search, and an edit costs only its distance from the one before. */
#pragma once

#include "compiler-core/base/fold.h"
#include "editor/document.h"

typedef enum {
  HS_LINE_CLOSED = 1 << 0, /* the fold that it heads is closed */
  HS_LINE_PEEKED = 1 << 1, /* but a search holds it open for now */
  HS_LINE_BREAKPOINT = 1 << 2,
} HsLineFlags;

/* What a line has besides its text. */
typedef struct {
  guint8 end; /* HsLineEnd; on the last line it means nothing */
  guint8 flags;
} HsLineState;

typedef enum {
  HS_LINE_BLANK,
  HS_LINE_TEXT,
  HS_LINE_PLAIN, /* text that heads no construction: a comment, for one */
  HS_LINE_FOLD_IN,
  HS_LINE_FOLD_OUT,
} HsLineKind;

typedef struct {
  guint start; /* in the store, gap included: use hs_lines_offset() */
  guint length;
  guint id;     /* stays with the line through edits; never 0 */
  guint width;  /* of its inset, with a hanging character counted in */
  guint extent; /* outline: how many of the lines after it belong to the fold that it heads */
  guint parent; /* outline: how far back the head of the fold around it is, or 0 */
  guint shown;  /* projection: the last pass that gave it a row */
  HsLineState state;
  guint8 kind;
  guint8 edited; /* since the projection last saw it */
} HsLine;

typedef struct {
  const HsNotation *notation;
  char *text;
  guint text_size, text_gap_start, text_gap;
  HsLine *records;
  guint count, gap_start, gap;
  guint last_id;
  guint ends[3]; /* how many lines have each HsLineEnd, the last line included */
} HsLines;

/* Starts with one empty line. */
void hs_lines_init(HsLines *lines, const HsNotation *notation);
void hs_lines_clear(HsLines *lines);
/* The outline may differ afterwards. */
void hs_lines_set_notation(HsLines *lines, const HsNotation *notation);

/* Records and texts are good until the next replacement. A text ends with LF, not NUL. */
static inline HsLine *hs_lines_get(const HsLines *lines, guint line) {
  return &lines->records[line < lines->gap_start ? line : line + lines->gap];
}

static inline const char *hs_lines_text(const HsLines *lines, guint line) {
  return lines->text + hs_lines_get(lines, line)->start;
}

static inline guint hs_lines_offset(const HsLines *lines, guint line) {
  return hs_lines_get(lines, line)->start - (line < lines->gap_start ? 0 : lines->text_gap);
}

static inline guint hs_lines_end_offset(const HsLines *lines, guint line) {
  return hs_lines_offset(lines, line) + hs_lines_get(lines, line)->length;
}

static inline guint hs_lines_length(const HsLines *lines) {
  return lines->text_size - lines->text_gap - 1;
}

static inline HsLineStart hs_lines_start(const HsLines *lines, guint line) {
  return hs_line_start(hs_lines_text(lines, line), hs_lines_get(lines, line)->length,
                       lines->notation->comment);
}

guint hs_lines_find(const HsLines *lines, guint offset);
/* Writes the bytes from `start` up to `end`, with no NUL. */
void hs_lines_copy(const HsLines *lines, guint start, guint end, char *out);
void hs_lines_set_end(HsLines *lines, guint line, HsLineEnd end);

/* Replaces the bytes from `start` up to `end`. A line that keeps some of its text keeps its
 * identity and flags. `states`, if not NULL, has one entry for each line that the new text touches:
 * it gives their ends, and the flags of the new ones. Returns whether the outline may differ. */
gboolean hs_lines_replace(HsLines *lines, guint start, guint end, const char *text, guint length,
                          const HsLineState *states);

guint hs_count_newlines(const char *text, gsize length);

static inline gboolean hs_is_inside_character(char byte) {
  return (byte & 0xC0) == 0x80;
}

/* Where `offset` is once the bytes from `start` up to `end` have become `length` others. */
static inline guint hs_offset_follow(guint offset, guint start, guint end, guint length) {
  return offset >= end ? offset - (end - start) + length : MIN(offset, start);
}

/* How many bytes, of whole characters, two texts share at each end. The two never overlap. */
typedef struct {
  guint head, tail;
} HsMargins;

HsMargins hs_text_compare(const char *old, guint old_length, const char *text, guint length);
