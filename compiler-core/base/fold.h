/* Fold marks, and how they pair. The compiler and the editor both read folds through this. */
#pragma once

#include "compiler-core/base/diagnostic.h"

typedef enum {
  HS_MARK_NONE,
  HS_MARK_FOLD_IN,         /* {{{ title */
  HS_MARK_COMMENT_FOLD_IN, /* {{{// title or {{{ // title, where `//` is the comment marker */
  HS_MARK_FOLD_OUT,        /* }}} */
} HsMarkKind;

/* How one line starts. Offsets are bytes from the start of the line. */
typedef struct {
  HsMarkKind mark;
  gboolean blank;
  guint32 inset;    /* Where the leading spaces and tabs end. */
  guint32 width;    /* Their width, with a tab stop every 8 columns. */
  guint32 mark_end; /* After `{{{`, `}}}`, or the comment marker of a comment-fold. */
  guint32 title;    /* After the spaces that follow the mark. */
} HsLineStart;

/* `line` has no line end, and `comment` is its language's comment marker. */
HsLineStart hs_line_start(const char *line, gsize length, const char *comment);

typedef struct {
  guint first_line; /* Of the fold-in mark, from 1. */
  guint last_line;  /* Of the fold-out mark. */
  gboolean comment;
} HsFold;

/* Returns the HsFold of each pair of marks, ordered by first line; unref the array. A `}}}` closes
 * the innermost open fold of its own inset. Marks left over make no fold, so they hide nothing;
 * they, and lines that stand left of their fold, are reported if there is a sink. A line that
 * starts with one of the characters in `unbound` may stand anywhere. */
GArray *hs_folds_scan(const HsSource *source, const char *comment, const char *unbound,
                      HsDiagnostics *sink);
