/* One tab: a file, with its editor and, if its language has a design, its diagram kept in step.
 *
 * Signals:
 *   "state-changed" ()               its name, or whether it has unsaved work, may differ
 *   "moved" ()                       it was saved under another path, perhaps of another language
 *   "analysed" ()                    it has a new analysis, or its analysis has gone stale
 *   "breakpoints-changed" ()         on a line or on a service
 *   "notice" (const char *sentence)  something that the user should be told in passing */
#pragma once

#include <adwaita.h>

#include "compiler-core/workspace/workspace.h"
#include "editor/editor.h"
#include "hvdl/widget/diagram.h"

#define HS_TYPE_PAGE (hs_page_get_type())
G_DECLARE_FINAL_TYPE(HsPage, hs_page, HS, PAGE, AdwBin)

/* `name`, such as "Untitled 1.hdl", stands for a file that has no location yet. */
HsPage *hs_page_new(HsFile *file, const char *name);

/* From joining a workspace until leaving it, the page is analysed whenever it, or a file that it
 * imports, changes. It is the data of its HsOpenFile. */
void hs_page_join(HsPage *self, HsWorkspace *workspace);
void hs_page_leave(HsPage *self);

/* All of these are borrowed. */
const HsLanguage *hs_page_get_language(HsPage *self);
HsFile *hs_page_get_file(HsPage *self);
HsDocument *hs_page_get_document(HsPage *self);
HsEditor *hs_page_get_editor(HsPage *self);
/* NULL if the language has no design. */
HsDiagram *hs_page_get_diagram(HsPage *self);
const char *hs_page_get_name(HsPage *self);
/* The canonical path under which the text is analysed. Until it is saved, no file is there. */
const char *hs_page_get_path(HsPage *self);

/* The latest analysis that has this page as its entry file, or NULL before the first. */
HsResult *hs_page_get_analysis(HsPage *self);
/* Whether that analysis is of the texts as they now stand. */
gboolean hs_page_is_analysed(HsPage *self);
/* Answers as soon as the page, which is the source object, has an analysis of the texts as they
 * then stand. The result is a new reference, or NULL if the page was closed first. */
void hs_page_analyse_async(HsPage *self, GAsyncReadyCallback callback, gpointer data);
HsResult *hs_page_analyse_finish(GAsyncResult *result);
/* As hs_open_file_freeze() and hs_open_file_find_entry(). */
HsFrozenRequest *hs_page_freeze(HsPage *self);
HsPage *hs_page_find_entry(HsPage *self);

/* Whether `source` has the page's present text, so that its spans and edits apply. */
gboolean hs_page_matches(HsPage *self, const HsSource *source);

/* Reads the page's file and its imports on another thread. If one has changed unnoticed, the text
 * follows the disk, and the analysis is outdated. The answer is FALSE if the analysis that the page
 * had at the call is not of its text and of the imports on disk, or if the page has closed. */
void hs_page_check_disk_async(HsPage *self, GAsyncReadyCallback callback, gpointer data);
gboolean hs_page_check_disk_finish(GAsyncResult *result);

/* Whether closing would lose text that is nowhere on disk. */
gboolean hs_page_has_unsaved_work(HsPage *self);

/* The names of the services that have a breakpoint, borrowed, in a new list. */
GList *hs_page_list_service_breakpoints(HsPage *self);

/* Says that the text came from a draft. */
void hs_page_announce_recovery(HsPage *self);

/* Takes note of the file's location, after it has been saved. */
void hs_page_saved(HsPage *self);
