/* The lines of a document that are on show, as rows of text.
 *
 * A row is its line, except that:
 *   - inside an entered fold, the fold's inset is left off;
 *   - a closed fold has `...` in place of `{{{`, and a closed construction has ` ...` after it;
 *   - a space stands between the mark of a comment-fold and its `//`;
 *   - of a very long line, which GTK would take seconds to lay out, it shows one stretch, with `…`
 *     for the rest. Before the first `…` is the start of the line, and after the second its end.
 *
 * The projection follows the document by itself, and tells a sink, which holds the rows' text, the
 * least that brings it up to date. An edit within a line costs a binary search; anything else, a
 * pass over the rows. */
#pragma once

#include "editor/folds.h"

enum { HS_LONGEST_ROW = 2000 }; /* bytes */

typedef enum {
  HS_ROW_LINE,
  HS_ROW_CLOSED,
  HS_ROW_VOID, /* all that an empty entered fold shows; its line is the one after the fold */
} HsRowForm;

typedef struct {
  guint line;
  guint id;
  HsRowForm form;
} HsRow;

/* A place among the rows. `index` counts bytes. */
typedef struct {
  guint row, index;
} HsRowPlace;

/* The sink starts with one empty row, and is never left with none. Texts have no final LF. */
typedef struct {
  void (*insert_rows)(gpointer sink, guint row, const char *text);
  void (*remove_rows)(gpointer sink, guint row, guint count);
  void (*set_row)(gpointer sink, guint row, const char *text);
  void (*done)(gpointer sink);
} HsSinkFuncs;

/* An entered fold. It is held by the lines on either side, so that no typing inside can lose it. */
typedef struct {
  guint before_id, after_id; /* 0 at the edge of the file */
  guint first, end;          /* the lines on show */
  gboolean marked;
  guint strip; /* bytes of inset left off */
} HsEntered;

typedef struct {
  HsDocument *document;
  const HsSinkFuncs *funcs;
  gpointer sink;
  GArray *rows;    /* HsRow */
  GArray *entered; /* HsEntered, outermost first; the first is the whole file */
  guint pass;
  guint shown_strip;
  guint slid_id, slid_by; /* the one long line that is not shown from its start, and its skip */
} HsProjection;

HsProjection *hs_projection_new(HsDocument *document, const HsSinkFuncs *funcs, gpointer sink);
void hs_projection_free(HsProjection *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsProjection, hs_projection_free)

static inline const HsRow *hs_projection_row(const HsProjection *self, guint row) {
  return &g_array_index(self->rows, HsRow, row);
}

/* The innermost entered fold, or the whole file. */
static inline const HsEntered *hs_projection_scope(const HsProjection *self) {
  return &g_array_index(self->entered, HsEntered, self->entered->len - 1);
}

static inline guint hs_entered_head(const HsEntered *entered) {
  return entered->first - (entered->marked ? 1 : 0);
}

/* The first line whose fold can be opened and closed in the present scope. */
guint hs_projection_first_foldable(const HsProjection *self);

/* The row that shows `line` or hides it; the nearest, for a line outside the scope. */
guint hs_projection_find_row(const HsProjection *self, guint line);
/* The last line that a row stands for. */
guint hs_projection_last_line(const HsProjection *self, guint row);
gboolean hs_projection_shows(const HsProjection *self, guint line);
/* Whether `line` heads a fold that can be opened and closed in the present scope. */
gboolean hs_projection_can_fold(const HsProjection *self, guint line);
/* The part of its line that a row shows. */
HsSpan hs_projection_row_text(const HsProjection *self, guint row);
/* If `offset` is on a very long line, and out of the stretch on show or near its edge, shows the
 * stretch around it. Returns whether that changed the row. */
gboolean hs_projection_slide(HsProjection *self, guint offset);

guint hs_projection_to_offset(const HsProjection *self, HsRowPlace place);
/* Hidden text is at the end of its row. */
HsRowPlace hs_projection_to_place(const HsProjection *self, guint offset);

void hs_projection_enter(HsProjection *self, guint head);
/* Exits folds until `depth` of them are entered. */
void hs_projection_exit_to(HsProjection *self, guint depth);
/* Exits and opens folds until `line` is on show; if `peek`, as hs_folds_peek() does. */
void hs_projection_reveal(HsProjection *self, guint line, gboolean peek);
