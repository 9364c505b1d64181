/* What keys, menus and the pointer do to a document, seen through its projection. No GTK is here.
 *
 * A closed fold is one line to all of these: they take the whole of it or none, and never join
 * text to what it hides. Each is one undo step, and leaves the selection where the user expects. */
#pragma once

#include "editor/projection.h"

typedef struct {
  HsProjection *projection;
  guint anchor, caret;
} HsCursor;

/* A command that may be refused returns a sentence saying why, or else NULL. */
typedef const char *(*HsCursorCommand)(HsCursor *cursor);

static inline HsDocument *hs_cursor_document(const HsCursor *cursor) {
  return cursor->projection->document;
}

static inline HsLines *hs_cursor_lines(const HsCursor *cursor) {
  return &cursor->projection->document->lines;
}

static inline HsSpan hs_cursor_span(const HsCursor *cursor) {
  return hs_range(MIN(cursor->anchor, cursor->caret), MAX(cursor->anchor, cursor->caret));
}

static inline void hs_cursor_place(HsCursor *cursor, guint offset) {
  cursor->anchor = cursor->caret = offset;
}

/* cursor.c: selections, and deleting. */

/* The selection, with all of each closed fold that it takes any of but the title. */
HsSpan hs_cursor_widen(const HsCursor *cursor);
/* Whether `line` has a row of its own that is closed. */
gboolean hs_cursor_is_closed(const HsCursor *cursor, guint line);
/* The lines of the selected rows. FALSE in an empty entered fold. */
gboolean hs_cursor_get_lines(const HsCursor *cursor, guint *first, guint *last);
void hs_cursor_select_fold(HsCursor *cursor, guint head);

/* Replaces text, and has the selection follow. */
void hs_cursor_edit(HsCursor *cursor, guint start, guint end, const char *text);
/* `text` ends with LF. `line` may be one past the last. Returns the offset of the new lines. */
guint hs_cursor_insert_lines(HsCursor *cursor, guint line, const char *text);
void hs_cursor_remove_lines(HsCursor *cursor, guint first, guint last);

/* Deletes the selection, leaving a caret at which text can go. */
void hs_cursor_clear(HsCursor *cursor);
const char *hs_cursor_delete_selection(HsCursor *cursor);
/* The closed fold that deleting `span` with one key would harm, or HS_NO_LINE. */
guint hs_cursor_find_harmed(const HsCursor *cursor, HsSpan span);
/* Deletes `span` for a key, or selects the closed fold that is in the way. */
void hs_cursor_erase(HsCursor *cursor, HsSpan span);
const char *hs_cursor_backspace(HsCursor *cursor);

/* cursor-typing.c */

/* Types text with no line end in place of the selection. */
void hs_cursor_type(HsCursor *cursor, const char *text, gboolean replace_symbols);
const char *hs_cursor_newline(HsCursor *cursor);
const char *hs_cursor_tab(HsCursor *cursor);
/* Whether `offset` is in code, rather than in a string, a comment or a fold's title. */
gboolean hs_lines_is_code(const HsLines *lines, guint offset);
/* Whether `head` is no fold mark, and fits a pattern of the notation, which may be NULL. */
gboolean hs_lines_heading_matches(const HsLines *lines, guint head, const char *pattern);

/* names.c */

/* The name that `offset` is in or at the end of. It is empty if there is none. */
HsSpan hs_lines_name_at(const HsLines *lines, guint offset);

/* inset.c */

char *hs_inset_of(const HsLines *lines, guint line);
/* One degree of inset as the file has it near `line`: two spaces, or a tab. */
const char *hs_inset_unit(const HsLines *lines, guint line);
/* The inset for a new line after the first `length` bytes of `line`. */
char *hs_inset_after(const HsLines *lines, guint line, guint length);
/* The least inset among the lines that are not blank, in bytes. */
guint hs_inset_least(const char *text);
/* `text` with `remove` bytes of each line's inset changed for `inset`. Empty lines stay so. */
char *hs_inset_change(const char *text, guint remove, const char *inset);

/* cursor-lines.c */

const char *hs_cursor_indent(HsCursor *cursor);
const char *hs_cursor_outdent(HsCursor *cursor);
const char *hs_cursor_move_up(HsCursor *cursor);
const char *hs_cursor_move_down(HsCursor *cursor);
const char *hs_cursor_duplicate(HsCursor *cursor);
const char *hs_cursor_delete_lines(HsCursor *cursor);

/* cursor-clip.c */

typedef struct {
  char *text;
  GArray *closed; /* guint: which of its lines head closed folds */
  char *inset;    /* of the line where it began, if that is not in `text`; or NULL */
} HsClip;

/* Takes text from elsewhere, with any line ends. */
HsClip *hs_clip_new(const char *text);
HsClip *hs_clip_from_lines(HsDocument *document, guint first, guint last);
void hs_clip_free(HsClip *clip);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsClip, hs_clip_free)
/* Closes the clip's folds again, where its first line has become `line`. */
void hs_clip_close_folds(const HsClip *clip, HsDocument *document, guint line);

/* With nothing selected, these take the caret's row. They return NULL if there is none. */
HsClip *hs_cursor_copy(const HsCursor *cursor);
HsClip *hs_cursor_cut(HsCursor *cursor);
/* Whole lines get the inset of the place where they go, unless `keep_inset` is set. */
void hs_cursor_paste(HsCursor *cursor, const HsClip *clip, gboolean keep_inset);
/* Moves or copies the selection to `offset`. */
void hs_cursor_drop(HsCursor *cursor, guint offset, gboolean copy);

/* cursor-folds.c */

const char *hs_cursor_add_fold(HsCursor *cursor, const char *title);
const char *hs_cursor_remove_fold(HsCursor *cursor);
const char *hs_cursor_select_title(HsCursor *cursor);
const char *hs_cursor_toggle_comment(HsCursor *cursor);
/* Changes only the mark of the fold that `head` heads. */
void hs_cursor_toggle_comment_at(HsCursor *cursor, guint head);
const char *hs_cursor_open_fold(HsCursor *cursor);
const char *hs_cursor_close_fold(HsCursor *cursor);
const char *hs_cursor_toggle_fold(HsCursor *cursor);
const char *hs_cursor_enter_fold(HsCursor *cursor);
const char *hs_cursor_exit_fold(HsCursor *cursor);
void hs_cursor_exit_to(HsCursor *cursor, guint depth);

/* Levels count folds from the present scope: at level 0 all are closed. Returns the highest level
 * that makes a difference, and sets `level` to the present one. */
guint hs_cursor_measure_levels(const HsCursor *cursor, guint *level);
void hs_cursor_set_level(HsCursor *cursor, guint level);
const char *hs_cursor_open_all(HsCursor *cursor);
const char *hs_cursor_close_all(HsCursor *cursor);
const char *hs_cursor_open_level(HsCursor *cursor);
const char *hs_cursor_close_level(HsCursor *cursor);
