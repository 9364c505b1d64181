/* The formatter's plan for a file: what each physical line is, and how it should read.
 *
 * Code is placed first, from the tree of logical lines. Annotation is then placed around it, and
 * last the plan is compared with the text, line by line, to give the edits.
 */
#pragma once

#include "compiler-core/base/fold.h"
#include "compiler-core/languages/honeysuckle/syntax/lines.h"

#define HS_INSET_WIDTH 2

typedef enum {
  HS_ROW_KEPT, /* Nothing is known of it, so it is left as it is. */
  HS_ROW_BLANK,
  HS_ROW_CODE,
  HS_ROW_CLOSE_BRACE,
  HS_ROW_COMMENT,
  HS_ROW_NOTE,
  HS_ROW_FOLD_IN,
  HS_ROW_FOLD_OUT,
  HS_ROW_TEXT, /* Inside a note or a comment-fold; it moves with row `owner`. */
} HsRowKind;

/* What strict layout has between a line of code and the one before. */
typedef enum {
  HS_GAP_NONE,
  HS_GAP_BLANK,
  HS_GAP_OPENING, /* None, but annotation there may be set apart. */
} HsGap;

typedef struct {
  HsRowKind kind;
  HsGap gap;
  HsLineStart start;
  guint depth;
  guint owner;
  int shift;           /* Columns to the right of its depth, or of its owner's. */
  const char *text;    /* Without its inset. */
  const char *comment; /* One that trailed the code, and moves above it. */
  gboolean blank_before;
} HsLayoutLine;

typedef struct {
  const HsSource *source;
  HsArena *arena;
  HsLayoutLine *rows; /* By line number; row 0 is not used. */
} HsSourceLayout;

void hs_layout_code(HsSourceLayout *layout, const HsSourceLine *root);
void hs_layout_annotation(HsSourceLayout *layout);

/* The comment in `span`, trimmed, and with a space after its `//`. */
const char *hs_layout_comment(HsSourceLayout *layout, HsSpan span);
