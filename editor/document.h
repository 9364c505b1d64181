/* The folding document: a file's whole text, with its folds, marks and one undo history. It knows
 * nothing of GTK, and belongs to the main thread.
 *
 * The text is UTF-8 with LF line ends; each line remembers the end that it has on disk. Offsets
 * count bytes of that text, and the `source` of an HsSpan is not used. Lines count from 0.
 *
 * Signals:
 *   "changed" ()              the text has changed; emitted once for a whole undo step
 *   "state-changed" ()        modified, can-undo, can-redo or the form on disk may differ
 *   "folds-changed" ()        a fold was opened or closed
 *   "marks-changed" ()        the problems, the breakpoints or the stands have been set
 *   "breakpoints-changed" ()  the user set or cleared a breakpoint
 *   "notation-changed" ()     the text is taken to be in another language
 */
#pragma once

#include <gio/gio.h>

#include "compiler-core/base/diagnostic.h"
#include "compiler-core/base/encoding.h"
#include "compiler-core/languages/notation.h"

#define HS_TYPE_DOCUMENT (hs_document_get_type())
G_DECLARE_FINAL_TYPE(HsDocument, hs_document, HS, DOCUMENT, GObject)

/* `text` is valid UTF-8 with any line ends, or NULL. The document starts unmodified. */
HsDocument *hs_document_new(const char *text);

/* What the text's language looks like. It must outlive the document, which starts with that of a
 * file with no name. */
const HsNotation *hs_document_get_notation(HsDocument *self);
void hs_document_set_notation(HsDocument *self, const HsNotation *notation);

/* Reading. */

static inline HsSpan hs_range(guint start, guint end) {
  return (HsSpan){.start = start, .end = end};
}

/* The whole text, for any thread to keep: one copy a revision, shared by all who ask. A NUL follows
 * the data, outside its size. The caller owns the reference. */
GBytes *hs_document_snapshot(HsDocument *self);
/* Grows with each change of the text. A result made from an older revision is stale. */
guint64 hs_document_get_revision(HsDocument *self);
guint hs_document_get_length(HsDocument *self);
char *hs_document_dup_span(HsDocument *self, HsSpan span);

/* There is always a last line, without a line end; it may be empty. */
guint hs_document_count_lines(HsDocument *self);
guint hs_document_line_at(HsDocument *self, guint offset);
/* A line without its end. */
HsSpan hs_document_line_span(HsDocument *self, guint line);

/* Changing. Each call is one undo step, and leaves closed folds closed. */

/* `edits` are in any order, do not overlap, and all refer to the text as it is before the call. */
void hs_document_apply(HsDocument *self, const HsEdit *edits, guint count);
/* Makes the text `text` by changing only the lines that differ, as after formatting. */
void hs_document_set_text(HsDocument *self, const char *text);

gboolean hs_document_can_undo(HsDocument *self);
gboolean hs_document_can_redo(HsDocument *self);
/* `place`, if not NULL, is set to what the step touched. The editor's actions also reveal it. */
gboolean hs_document_undo(HsDocument *self, HsSpan *place);
gboolean hs_document_redo(HsDocument *self, HsSpan *place);

/* Whether it differs from what was last loaded or saved. */
gboolean hs_document_is_modified(HsDocument *self);

/* The form on disk. Changing it is an undo step too. */

typedef enum { HS_LINE_END_LF, HS_LINE_END_CRLF, HS_LINE_END_CR } HsLineEnd;

HsEncoding hs_document_get_encoding(HsDocument *self);
void hs_document_set_encoding(HsDocument *self, HsEncoding encoding);
/* The commonest line end. `mixed`, if not NULL, says if there are others. */
HsLineEnd hs_document_get_line_end(HsDocument *self, gboolean *mixed);
void hs_document_set_line_end(HsDocument *self, HsLineEnd end);

/* Marks. They move with the text as it is edited. */

typedef struct {
  HsSpan span;
  HsSeverity severity;
  const char *message; /* plain text */
} HsProblem;

/* Replaces the problems that are underlined. They are copied. */
void hs_document_set_problems(HsDocument *self, const HsProblem *problems, guint count);

/* Where a paused process stands. */
typedef struct {
  guint line;
  const char *label; /* plain text, such as "kitchen waits for Order" */
} HsStand;

/* Replaces the stands; none when the program runs on or ends. They are copied. */
void hs_document_set_stands(HsDocument *self, const HsStand *stands, guint count);

void hs_document_toggle_breakpoint(HsDocument *self, guint line);
/* The lines that have one, in order, as an array of guint that the caller owns. */
GArray *hs_document_list_breakpoints(HsDocument *self);
