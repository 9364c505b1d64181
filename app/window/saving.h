/* Saving, with the questions that it may raise. Each function reports its own failures, and its
 * answer says only whether all went through. */
#pragma once

#include "app/window/page.h"

/* Asks where to save if `choose` is set, or if the page has no file of its own. */
void hs_save_async(HsPage *page, gboolean choose, GAsyncReadyCallback callback, gpointer data);

/* Saves each HsPage of `pages` in turn, and stops at the first that is not saved. */
void hs_save_all_async(GtkWidget *parent, GPtrArray *pages, GAsyncReadyCallback callback,
                       gpointer data);

/* Asks whether to save `pages` before they close. TRUE once they are saved or given up. */
void hs_save_before_closing_async(GtkWidget *parent, GPtrArray *pages, GAsyncReadyCallback callback,
                                  gpointer data);

gboolean hs_save_finish(GAsyncResult *result);

/* The folder of the page's own file, as a new reference; NULL for a new file or an example. */
GFile *hs_save_find_folder(HsPage *page);
