/* The parts of the editor widget. */
#pragma once

#include "editor/editor.h"
#include "editor/view.h"

#define HS_EDITOR_RESOURCES "/org/honeysuckle/editor/"

/* search-bar.c: find and replace. */

#define HS_TYPE_SEARCH_BAR (hs_search_bar_get_type())
G_DECLARE_FINAL_TYPE(HsSearchBar, hs_search_bar, HS, SEARCH_BAR, GtkBox)

HsSearchBar *hs_search_bar_new(HsView *view);
void hs_search_bar_open(HsSearchBar *self, gboolean replace);
/* Returns whether it was open. */
gboolean hs_search_bar_close(HsSearchBar *self);
void hs_search_bar_step(HsSearchBar *self, gboolean forward);

/* fold-bar.c: the breadcrumb, the fold level, and the symbols. */

#define HS_TYPE_FOLD_BAR (hs_fold_bar_get_type())
G_DECLARE_FINAL_TYPE(HsFoldBar, hs_fold_bar, HS, FOLD_BAR, GtkBox)

HsFoldBar *hs_fold_bar_new(HsView *view);
void hs_fold_bar_show_symbols(HsFoldBar *self);

/* palette.c */

GtkWidget *hs_palette_new(HsView *view);

/* completion.c: the list of proposals under the caret. */

#define HS_TYPE_COMPLETION (hs_completion_get_type())
G_DECLARE_FINAL_TYPE(HsCompletionPopup, hs_completion, HS, COMPLETION, GtkPopover)

HsCompletionPopup *hs_completion_new(HsEditor *editor);
void hs_completion_request(HsCompletionPopup *self);
void hs_completion_cancel(HsCompletionPopup *self);

/* hover.c: what is said about the text under the pointer, or at the caret. */

typedef struct {
  GCancellable *request;
  guint64 revision;
  HsSpan name;
  char *answer;
  gboolean at_caret; /* the answer is awaited by hs_hover_show_at_caret() */
} HsHoverPopup;

void hs_hover_init(HsEditor *editor);
void hs_hover_clear(HsHoverPopup *hover);
void hs_hover_show_at_caret(HsEditor *editor);

/* prompt.c: a small popover at the caret. */

/* Returns whether the answer will do. */
typedef gboolean (*HsAnswerFunc)(HsEditor *editor, const char *answer);

void hs_prompt_ask(HsEditor *editor, const char *question, const char *verb, HsAnswerFunc answer);
void hs_prompt_tell(HsEditor *editor, const char *text);
void hs_prompt_dismiss(HsEditor *editor);
/* Has a popover of the editor point at the character at `offset`. */
void hs_prompt_point(HsEditor *editor, GtkPopover *popover, guint offset);

/* commands.c */

void hs_editor_init_commands(HsEditor *self);
GMenuModel *hs_editor_new_context_menu(void);

struct _HsEditor {
  GtkWidget parent_instance;
  HsView *view;
  GtkWidget *scroller;
  HsFoldBar *fold_bar;
  HsSearchBar *search_bar;
  HsCompletionPopup *completion;
  GtkWidget *prompt;
  HsAnswerFunc answer;
  HsHoverPopup hover;
  GSimpleActionGroup *actions;
  GMenu *context_menu;
  char *font;
  const HsEditorAssistant *assistant;
  gpointer assistant_data;
};
