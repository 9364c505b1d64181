/* The folding editor as one widget: a breadcrumb, the text with its gutter, and the bars for find,
 * replace and go to line. Call gtk_source_init() before making one.
 *
 * The text lives in an HsDocument (document.h), which an HsFile (file.h) ties to the disk. All
 * positions here are byte offsets into the document's whole text, whatever is folded away.
 *
 * Signals:
 *   "caret-moved" ()                       the caret or the selection is elsewhere
 *   "notice" (const char *sentence)        a command could not be done, and this says why
 *   "go-to-definition" (guint offset)      F12 or Ctrl+click
 *   "find-uses" (guint offset)             Shift+F12
 *   "rename" (guint offset)                F2 on anything but a fold's first line
 */
#pragma once

#include <gtksourceview/gtksource.h>

#include "editor/document.h"
#include "editor/file.h"

#define HS_TYPE_EDITOR (hs_editor_get_type())
G_DECLARE_FINAL_TYPE(HsEditor, hs_editor, HS, EDITOR, GtkWidget)

/* Keeps a reference to `document`, which can have one editor at a time. */
HsEditor *hs_editor_new(HsDocument *document);
HsDocument *hs_editor_get_document(HsEditor *self);

/* The text view, for its focus and its appearance. Its buffer holds only the lines on show: never
 * take text or positions from it. gtk_widget_grab_focus() on the editor focuses it. */
GtkSourceView *hs_editor_get_view(HsEditor *self);

/* Preferences, also properties that g_settings_bind() can drive:
 *   "font" (string)             a Pango description; empty for the system's monospace font
 *   "replace-symbols" (boolean) whether * <= >= != become × ≤ ≥ ≠ as they are typed
 * The colours follow libadwaita's light or dark style by themselves. */

/* Where the user is. */

guint hs_editor_get_caret(HsEditor *self);
HsSpan hs_editor_get_selection(HsEditor *self);
/* The caret's true line, and its column in characters. Both count from 1. */
void hs_editor_get_position(HsEditor *self, guint *line, guint *column);

/* These open the folds in the way and scroll there, but do not take the focus. They may be called
 * before the editor is on screen. `line` and `column` count from 1. */
void hs_editor_select(HsEditor *self, HsSpan span);
void hs_editor_go_to_line(HsEditor *self, guint line, guint column);
/* Selects `span` without opening anything: if it is hidden, the caret goes to its closed fold. */
void hs_editor_point_at(HsEditor *self, HsSpan span);

/* Commands. */

typedef struct {
  const char *action;  /* detailed, such as "editor.toggle-comment" */
  const char *keys;    /* accelerators with a space between them, as GtkShortcutsShortcut takes */
  const char *group;   /* a heading for the shortcuts window; pass it through _() */
  const char *title;   /* pass it through _() */
  gboolean everywhere; /* also makes sense while the focus is elsewhere, as undo does */
} HsEditorCommand;

/* The editor binds these keys itself, for when it has the focus. */
const HsEditorCommand *hs_editor_list_commands(guint *count);

/* The actions behind the commands and the menus. Insert the current editor's group in the window
 * under the prefix "editor". Among them: undo, redo, find, replace, go-to-line, symbols. */
GActionGroup *hs_editor_get_actions(HsEditor *self);

/* Menus of "editor." actions, with their accelerators shown. The caller owns them. */
GMenuModel *hs_editor_new_edit_menu(void);
GMenuModel *hs_editor_new_fold_menu(void);
/* Adds a section of the window's own actions to the text's context menu. */
void hs_editor_add_context_menu(HsEditor *self, GMenuModel *section);

/* Help from the analysis. */

typedef struct {
  char *text;   /* what is inserted */
  char *detail; /* shown beside it, such as its class; may be NULL */
  guint start;  /* it replaces the text from here to the caret */
} HsProposal;

HsProposal *hs_proposal_new(const char *text, const char *detail, guint start);
void hs_proposal_free(HsProposal *proposal);

/* Each function is given a reference to `task`, and must answer it once, at once or later and from
 * any thread, with g_task_return_pointer(); NULL is a fine answer. */
typedef struct {
  /* Answers with a GPtrArray of HsProposal that frees its items, best first. The editor filters
   * them by what has been typed. */
  void (*complete)(HsEditor *editor, guint offset, GTask *task, gpointer data);
  /* Answers with plain text (freed by g_free) about the name at `offset`. */
  void (*describe)(HsEditor *editor, guint offset, GTask *task, gpointer data);
} HsEditorAssistant;

/* `assistant` and `data` must outlive the editor, or be withdrawn by passing NULL. */
void hs_editor_set_assistant(HsEditor *self, const HsEditorAssistant *assistant, gpointer data);
