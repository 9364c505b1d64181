/* A file as a tree of logical lines, nested by inset.
 *
 * Comments, notes, fold marks and comment-folds are gone. Continued lines, and lists that run down
 * the page, are one logical line, with an empty COMMA where a line end parts two values. A `}` is
 * not a line of the tree: it belongs to its `{`. The parser recovers by moving to the next line.
 */
#pragma once

#include "compiler-core/languages/honeysuckle/syntax/token.h"

typedef struct HsSourceLine HsSourceLine;

struct HsSourceLine {
  HsToken *tokens; /* The last is of kind END. */
  guint count;     /* Without that one. */
  guint32 end;     /* Of the last line beneath it, or of its `}`. */
  HsSourceLine *child;
  HsSourceLine *last_child;
  HsSourceLine *next;
  HsSourceLine *close; /* The `}` of a `{`, or an `otherwise` level with a one-line `if x is`. */
  gboolean failed;     /* An error in it has been reported. */
  gboolean hangs;      /* It starts with a feedback mark. */
  gboolean flush;      /* It stands level with the line that it belongs to. */
};

/* Returns a line with no tokens, whose children are the outermost lines, and whose `count` is what
 * they count towards HS_LIMIT_TOKENS. Past that it has no children. `arena` owns the lines. */
HsSourceLine *hs_lines_read(HsArena *arena, const HsSource *source, HsDiagnostics *sink);
void hs_report_too_many_tokens(HsDiagnostics *sink, HsSpan span);

/* Whether a line that starts with a feedback mark has only `select` after it. */
gboolean hs_line_is_marked_select(HsArena *arena, const HsSource *source, const HsSourceLine *line);

/* Whether physical line `number` is `note`, with deeper lines beneath; gives the last of them. */
gboolean hs_note_block(const HsSource *source, guint number, guint *last);

/* Nests lines as they come. */
typedef struct HsNester HsNester;

HsNester *hs_nester_new(HsArena *arena, const HsSource *source, HsDiagnostics *sink,
                        HsSourceLine *root);
/* Returns FALSE if the line is nested past the limit. */
gboolean hs_nester_add(HsNester *nester, HsSourceLine *line);
