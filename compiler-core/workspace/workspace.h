/* The files that are open, their unsaved texts, and an analysis of each, which is kept until a file
 * that it depends on changes. The window, hplc and the language server all use this.
 *
 * The owner of a file keeps its text, and says when that changes. An analysis is made when somebody
 * asks; and if the owner has an `analysed` function, also on another thread after each pause in the
 * changes. One that a change overtakes is cancelled. Use a workspace from one thread, which for the
 * background work runs the default main context.
 */
#pragma once

#include "compiler-core/workspace/request.h"

typedef struct HsWorkspace HsWorkspace;
typedef struct HsOpenFile HsOpenFile;

/* Each function is given the file's `data`. */
typedef struct {
  /* A new reference to the present text: UTF-8, with a NUL after it. */
  GBytes *(*get_text)(gpointer data);
  /* May be NULL. If it gives TRUE, the files that import this one read it from the disk. */
  gboolean (*is_saved)(gpointer data);
  /* May be NULL. It is lent each fresh result, and is given NULL when an edit has outdated that. */
  void (*analysed)(gpointer data, HsResult *result);
} HsFileOwner;

/* Every analysis has these options, which are copied and may be NULL; their path and texts are not
 * used. Freeing the workspace closes its files. */
HsWorkspace *hs_workspace_new(const HsRequest *options);
void hs_workspace_free(HsWorkspace *self);
/* Sets HsRequest.require_proof among the options. Call it before any file is opened. */
void hs_workspace_require_proof(HsWorkspace *self);

/* `path` is shown in messages as it is given, and need not exist. With no owner, the text is the
 * disk's. The workspace owns the result until it is closed. */
HsOpenFile *hs_workspace_open(HsWorkspace *self, const char *path, const HsFileOwner *owner,
                              gpointer data);
void hs_open_file_close(HsOpenFile *file);

/* Whether `path` leads to the file, by any link. */
gboolean hs_open_file_is_at(const HsOpenFile *file, const char *path);
/* The first open file for which that is so, or NULL. */
HsOpenFile *hs_workspace_find(const HsWorkspace *self, const char *path);
/* In the order in which they were opened; NULL past the last. */
HsOpenFile *hs_workspace_file_at(const HsWorkspace *self, guint index);

gpointer hs_open_file_get_data(const HsOpenFile *file);
const HsLanguage *hs_open_file_get_language(const HsOpenFile *file);

/* The entry file of the project to which `file` belongs: the largest open one that imported it when
 * it was last analysed, or else itself. */
HsOpenFile *hs_open_file_find_entry(HsOpenFile *file);

/* Changes. */

void hs_open_file_edited(HsOpenFile *file);
/* The file has another path, and so perhaps another language. */
void hs_open_file_move(HsOpenFile *file, const char *path);
/* The file at `path` may have changed on disk, come or gone; NULL stands for every file that is not
 * open. As this may be a false alarm, owners hear only of the new results. */
void hs_workspace_disk_changed(HsWorkspace *self, const char *path);
/* Outdates the file's analysis, and returns TRUE, if the disk is not as that found it. Call it with
 * HS_COMPARE_CONTENT before making an edit from an analysis. */
gboolean hs_open_file_check_disk(HsOpenFile *file, HsComparison comparison);
/* Outdates the file's analysis if it is `stale`, which the caller has compared with the disk. */
void hs_open_file_distrust(HsOpenFile *file, const HsResult *stale);

enum { HS_WATCH_SECONDS = 1 };
/* From now on, does that for every file at this interval, on another thread. */
void hs_workspace_watch_disk(HsWorkspace *self);

/* Analyses. */

/* A new reference to the analysis of the texts as they stand, which blocks unless there is one
 * already. It fails as a language's `analyse` does. Another thread may cancel it. */
HsResult *hs_open_file_analyse(HsOpenFile *file, GCancellable *cancellable, GError **error);

/* Starts a background analysis that is due, without waiting for a pause. */
void hs_open_file_hurry(HsOpenFile *file);
/* Does that, and answers once the analysis is fresh; or with FALSE, if the file is closed first or
 * cannot be read. */
void hs_open_file_wait_async(HsOpenFile *file, gpointer source_object, GAsyncReadyCallback callback,
                             gpointer data);
gboolean hs_open_file_wait_finish(GAsyncResult *result);

/* The request for this file with the texts as they stand, for work that makes its own analysis. */
HsFrozenRequest *hs_open_file_freeze(const HsOpenFile *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsWorkspace, hs_workspace_free)
