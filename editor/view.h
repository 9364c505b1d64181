/* The text view. Its buffer is the sink of a projection, and nothing else ever changes it: what GTK
 * would do to the buffer is caught, and done to the document instead.
 *
 * Signals:
 *   "caret-moved" ()      the cursor is elsewhere
 *   "projected" ()        the rows have been brought up to date
 *   "typed" ()            the user has typed or deleted at the caret
 *   "notice" (const char *sentence)
 */
#pragma once

#include <gtksourceview/gtksource.h>

#include "editor/cursor.h"

#define HS_TYPE_VIEW (hs_view_get_type())
G_DECLARE_FINAL_TYPE(HsView, hs_view, HS, VIEW, GtkSourceView)

/* What GTK has asked of the buffer in one user action. */
typedef struct {
  gboolean pending;
  HsCursor before;
  gboolean deletes;
  HsSpan deleted;
  char *text;
  guint offset; /* of the text */
} HsIntent;

struct _HsView {
  GtkSourceView parent_instance;
  GtkTextBuffer *buffer;
  HsDocument *document;
  HsProjection *projection;
  HsCursor cursor;
  guint writing;  /* the buffer is being changed by us */
  guint commands; /* the cursor is ahead of the buffer's selection */
  gboolean replace_symbols;
  gboolean peeking;
  gboolean typing; /* the caret is moving because of what "typed" is about to report */
  guint settle_source;
  HsIntent intent;
  GArray *matches; /* HsMatch, to highlight; or NULL */
  GtkCssProvider *font;

  gboolean button_is_down, may_drag;
  double press_x, press_y;
  GdkDrag *drag; /* of our own selection */
};

/* view.c */

HsView *hs_view_new(HsDocument *document);

/* Between these, use the cursor freely. The second shows the result, and scrolls to the caret if
 * `scroll` is set. */
HsCursor *hs_view_begin(HsView *self);
void hs_view_end(HsView *self, gboolean scroll);
void hs_view_run(HsView *self, HsCursorCommand command);

typedef enum {
  HS_REVEAL_NOTHING,
  HS_REVEAL_FOR_NOW, /* until the caret leaves the folds, unless it edits there */
  HS_REVEAL_FOR_GOOD,
} HsReveal;

void hs_view_select(HsView *self, HsSpan span, HsReveal reveal);
void hs_view_step_history(HsView *self, gboolean back);

guint hs_view_offset_at(HsView *self, const GtkTextIter *iter);
GtkTextIter hs_view_iter_at(HsView *self, guint offset);
/* The character at a point of the widget. FALSE if there is none, and `iter` is then the nearest.
 */
gboolean hs_view_pick(HsView *self, double x, double y, GtkTextIter *iter);
/* Where the character at `offset` is, in the widget. */
GdkRectangle hs_view_locate(HsView *self, guint offset);
/* All the text that a row stands for, without the last line end. */
HsSpan hs_view_row_span(HsView *self, guint row);

/* view-input.c */

void hs_view_class_init_input(GtkTextViewClass *class);
void hs_view_init_input(HsView *self);
void hs_view_paste(HsView *self, GdkClipboard *clipboard, gboolean keep_inset);

/* view-pointer.c */

void hs_view_init_pointer(HsView *self);

/* view-style.c */

void hs_view_class_init_style(void);
void hs_view_init_style(HsView *self);
/* `font` is a Pango description, or empty. */
void hs_view_set_font(HsView *self, const char *font);
/* The foreground of a style in the present scheme, such as "honeysuckle:error". */
GdkRGBA hs_view_get_color(HsView *self, const char *style);

/* view-paint.c */

void hs_view_paint(HsView *self, GtkTextViewLayer layer, GtkSnapshot *snapshot);
/* `matches` is an ordered array of HsMatch, or NULL. */
void hs_view_set_matches(HsView *self, GArray *matches);

/* gutter.c */

void hs_view_init_gutter(HsView *self);
