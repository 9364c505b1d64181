/* The window's state, shared by the files that hold its actions. */
#pragma once

#include "app/window/evaluator.h"
#include "app/window/output.h"
#include "app/window/places.h"
#include "app/window/problems.h"
#include "app/window/search-pane.h"
#include "app/window/status-bar.h"
#include "app/window/trace-pane.h"
#include "app/window/verdict.h"
#include "app/window/widgets.h"
#include "app/window/window.h"

struct _HsWindow {
  AdwApplicationWindow parent_instance;
  AdwWindowTitle *title;
  AdwSplitButton *open_button;
  GtkMenuButton *new_button;
  GtkMenuButton *menu_button;
  HsVerdictButton *verdict;
  AdwToastOverlay *toasts;
  GtkStack *views;
  AdwBin *welcome;
  GtkWidget *work;
  GtkPaned *sidebar_split;
  GtkPaned *panel_split;
  HsPlaces *sidebar;
  AdwTabView *tabs;
  GtkWidget *panel;
  GtkStack *panes;
  HsProblems *problems;
  HsOutput *output;
  HsTracePane *trace_pane;
  HsSearchPane *search_pane;
  HsPlaces *uses;
  HsEvaluator *evaluator;
  GtkWidget *back_button;
  GtkButton *pause_button;
  GtkWidget *command_button;
  GtkDropDown *speed;
  HsStatusBar *status_bar;

  GMenuModel *context_menu;
  AdwToast *toast;        /* the one on show, or NULL */
  HsWorkspace *workspace; /* NULL once the window has closed */
  HsPage *page;           /* the one in front */
  GQueue openings;        /* the head is under way, unless `recovering` */
  gboolean recovering;
  struct HsRun *run; /* NULL unless a program is being compiled or is running */
  HsTrace *trace;    /* it outlasts its run, until the next run or edit */
  HsResult *traced;
  GHashTable *breakpoints;  /* those that the trace has been given */
  HsDeadlockSearch *search; /* the last one, until its texts change */
  gboolean searching;
  struct HsReplay *replay; /* NULL unless `trace` shows the run that `search` has found */
};

/* Defines the function behind an action; its body has `self` and `parameter`. */
#define HS_ACTION(name)                                                                            \
  static void name##_in(HsWindow *self, GVariant *parameter);                                      \
  static void name(G_GNUC_UNUSED GSimpleAction *action, GVariant *parameter, gpointer window) {    \
    name##_in(window, parameter);                                                                  \
  }                                                                                                \
  static void name##_in(HsWindow *self, G_GNUC_UNUSED GVariant *parameter)

/* window.c */

void hs_window_tell(HsWindow *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The same, with a button for a detailed action. */
void hs_window_offer(HsWindow *self, const char *sentence, const char *label, const char *action);
void hs_window_enable(HsWindow *self, const char *action, gboolean enabled);
void hs_window_show_pane(HsWindow *self, gpointer pane);
/* Adds a tab without bringing it to the front. `name` is as for hs_page_new(). Borrowed. */
HsPage *hs_window_add_page(HsWindow *self, HsFile *file, const char *name);
void hs_window_select(HsWindow *self, HsPage *page);
/* Call when pages have come, gone or moved, or when none is left to open. */
void hs_window_changed_pages(HsWindow *self);
/* Lets go of the pages, whose work is saved or given up, and ends any program. */
void hs_window_shut(HsWindow *self);
/* The pages in the order of their tabs, borrowed, in a new array. */
GPtrArray *hs_window_list_pages(HsWindow *self);

/* The open page for a path, or NULL. */
HsPage *hs_window_find_page(HsWindow *self, const char *path);

/* Calls `then` once `page` has a fresh analysis, unless the page or the window closes first. */
typedef void (*HsAnalysedFunc)(HsWindow *self, HsPage *page, HsResult *analysis);
void hs_window_when_analysed(HsPage *page, HsAnalysedFunc then);

/* Calls `work` on another thread, then `done` unless the window has closed, then `release`. */
typedef void (*HsWorkFunc)(gpointer job);
typedef void (*HsDoneFunc)(HsWindow *self, gpointer job);
void hs_window_work(HsWindow *self, HsWorkFunc work, HsDoneFunc done, gpointer job,
                    GDestroyNotify release);

/* window-files.c */

void hs_window_init_files(HsWindow *self);
/* A name that no page has, for one with no file. `suffix` is "hpl" or "hdl". Free it. */
char *hs_window_name_untitled(HsWindow *self, const char *suffix);

/* window-opening.c */

void hs_window_recover(HsWindow *self);
void hs_window_store_session(HsWindow *self);
void hs_window_open_existing(HsWindow *self, GFile *location);
/* Calls `then` with the page for a file, opened behind the others if need be; or with NULL, after
 * telling the user why, or if the window has closed. */
typedef void (*HsOpenedFunc)(HsWindow *self, HsPage *page, gpointer data);
void hs_window_with_page(HsWindow *self, GFile *location, HsOpenedFunc then, gpointer data);

/* window-changes.c */

void hs_window_init_changes(HsWindow *self);
/* Shows a place in any file of an analysis. */
void hs_window_reveal(HsWindow *self, const HsSpan *span);
/* Puts the caret at `position`, and selects `text` if that is what follows. */
void hs_window_reveal_position(HsWindow *self, const char *path, HsPosition position,
                               const char *text);
/* Applies the fixes, one for a file, opening what it must; or none, if any of their texts, or a
 * file that `basis` read, has changed since. They are copied. */
void hs_window_change(HsWindow *self, const HsResult *basis, const HsFix *fixes, guint count);

/* window-assist.c */

void hs_window_init_assist(HsWindow *self);
void hs_window_assist_page(HsWindow *self, HsPage *page);

/* window-run.c */

void hs_window_init_run(HsWindow *self);
void hs_window_end_run(HsWindow *self);
void hs_window_run_paused(HsWindow *self);
/* The page to run or build: the one in front, unless it is only imported by another. */
HsPage *hs_window_find_program(HsWindow *self);
/* Tells the user why a page's analysis cannot be run or built, if it cannot. */
gboolean hs_window_check_runnable(HsWindow *self, HsPage *page, const HsResult *analysis);

/* window-trace.c */

void hs_window_init_trace(HsWindow *self);
void hs_window_trace_page(HsWindow *self, HsPage *page);
void hs_window_begin_trace(HsWindow *self, HsResult *analysis);
void hs_window_show_trace_state(HsWindow *self);
/* Forgets the trace, and takes its marks away. */
void hs_window_end_trace(HsWindow *self);

/* window-search.c */

void hs_window_init_search(HsWindow *self);
void hs_window_search_page(HsWindow *self, HsPage *page);
/* Returns whether a search was running. */
gboolean hs_window_stop_search(HsWindow *self);
/* Forgets the search, and hides its pane. */
void hs_window_end_search(HsWindow *self);

/* window-replay.c */

/* These two need a search with a recording, and begin its replay if need be. */
void hs_window_play_replay(HsWindow *self);
void hs_window_seek_replay(HsWindow *self, guint moment);
/* These three need a replay. */
gboolean hs_window_replay_plays(HsWindow *self);
void hs_window_toggle_replay(HsWindow *self);
void hs_window_step_replay(HsWindow *self, gboolean forward);
/* For hs_window_end_trace() alone. */
void hs_window_end_replay(HsWindow *self);

/* window-products.c */

void hs_window_init_products(HsWindow *self);
/* The name of the entry file, without its suffix. Free it. */
char *hs_window_name_product(const HsResult *analysis);

/* window-menus.c */

void hs_window_init_menus(HsWindow *self);
void hs_window_end_menus(HsWindow *self);
void hs_window_offer_toggle(HsWindow *self, const char *setting, gboolean offered);
void hs_window_show_diagram(HsWindow *self);
