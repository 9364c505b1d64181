/* One tab: a file, with its editor and its diagram kept in step.
 *
 * Signals:
 *   "state-changed" ()               its name, or whether it has unsaved work, may differ
 *   "moved" ()                       it was saved under another path
 *   "analysed" ()                    it has a new analysis, or its analysis has gone stale
 *   "drawn" ()                       a gesture in the diagram has changed the text
 *   "breakpoints-changed" ()         on a line or on a service
 *   "notice" (const char *sentence)  something that the user should be told in passing */
#pragma once

#include <adwaita.h>

#include "editor/editor.h"
#include "hvdl/widget/diagram.h"

#define HS_TYPE_PAGE (hs_page_get_type())
G_DECLARE_FINAL_TYPE(HsPage, hs_page, HS, PAGE, AdwBin)

/* `name`, such as "Untitled 1.hdl", stands for a file that has no location yet. */
HsPage *hs_page_new(HsFile *file, const char *name);

/* All of these are borrowed. */
HsFile *hs_page_get_file(HsPage *self);
HsDocument *hs_page_get_document(HsPage *self);
HsEditor *hs_page_get_editor(HsPage *self);
HsDiagram *hs_page_get_diagram(HsPage *self);
const char *hs_page_get_name(HsPage *self);
/* The canonical path under which the text is analysed. Until it is saved, no file is there. */
const char *hs_page_get_path(HsPage *self);

/* The latest analysis that has this page as its entry file, or NULL before the first. */
HsAnalysis *hs_page_get_analysis(HsPage *self);
/* Whether that analysis is of the texts as they now stand. */
gboolean hs_page_is_analysed(HsPage *self);
/* Takes a reference to a fresh analysis and shows it. NULL marks the last one as stale. */
void hs_page_set_analysis(HsPage *self, HsAnalysis *analysis);

/* Whether `source` has the page's present text, so that its spans and edits apply. */
gboolean hs_page_matches(HsPage *self, const HsSource *source);

/* Whether closing would lose text that is nowhere on disk. */
gboolean hs_page_has_unsaved_work(HsPage *self);

/* The names of the services that have a breakpoint, borrowed, in a new list. */
GList *hs_page_list_service_breakpoints(HsPage *self);

/* Says that the text came from a draft. */
void hs_page_announce_recovery(HsPage *self);

/* Takes note of the file's location, after it has been saved. */
void hs_page_saved(HsPage *self);
