/* The pane of Find a Deadlock: the progress of a search, and then what it has found.
 *
 * Signals:
 *   "chosen" (const HsStoryLine *line)  the user activated a step, or one of those who wait */
#pragma once

#include <adwaita.h>

#include "app/window/search.h"

#define HS_TYPE_SEARCH_PANE (hs_search_pane_get_type())
G_DECLARE_FINAL_TYPE(HsSearchPane, hs_search_pane, HS, SEARCH_PANE, AdwBin)

/* These two keep a reference to the search. The first is for one that is running. */
void hs_search_pane_follow(HsSearchPane *self, HsDeadlockSearch *search);
void hs_search_pane_show(HsSearchPane *self, HsDeadlockSearch *search);

/* Lets go of the search, and says why there is nothing to show. */
void hs_search_pane_drop(HsSearchPane *self, const char *heading, const char *detail);

/* Marks the step that leads to this moment of the recording, if one does. Returns it, or NULL. */
const HsStoryLine *hs_search_pane_mark(HsSearchPane *self, guint moment);

/* What the user has typed for the program to read, with a line end. A new reference. */
GBytes *hs_search_pane_get_input(HsSearchPane *self);
