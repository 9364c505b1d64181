/* The open pages, each analysed off the main thread whenever it, or a page that it imports,
 * changes. Unsaved text counts at once, and a result that was overtaken by an edit is dropped. */
#pragma once

#include "app/window/page.h"

typedef struct HsWorkspace HsWorkspace;

HsWorkspace *hs_workspace_new(void);
void hs_workspace_free(HsWorkspace *self);

/* The workspace keeps a reference to a page until it is removed. */
void hs_workspace_add(HsWorkspace *self, HsPage *page);
void hs_workspace_remove(HsWorkspace *self, HsPage *page);

/* The open page for a path, or NULL. */
HsPage *hs_workspace_find(HsWorkspace *self, const char *path);

/* The page that has the entry file of the project to which `page` belongs: the largest open one
 * that imports it, or else itself. */
HsPage *hs_workspace_find_entry(HsWorkspace *self, HsPage *page);

/* Analyses again whatever imports a file that is not open, since that may have changed on disk. */
void hs_workspace_recheck_imports(HsWorkspace *self);

/* Answers as soon as `page`, which is the source object, has an analysis of the texts as they then
 * stand. The result is a new reference, or NULL if the page was closed first. */
void hs_workspace_analyse_async(HsWorkspace *self, HsPage *page, GAsyncReadyCallback callback,
                                gpointer data);
HsAnalysis *hs_workspace_analyse_finish(GAsyncResult *result);

/* Makes an analysis of `page` that nothing else sees. Finish with hs_analyse_finish(). */
void hs_workspace_analyse_aside(HsWorkspace *self, HsPage *page, gboolean brief,
                                GCancellable *cancellable, GAsyncReadyCallback callback,
                                gpointer data);
