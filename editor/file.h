/* A document's tie to the disk: loading, atomic saving, noticing changes, and keeping drafts and
 * fold state under $XDG_STATE_HOME/honeysuckle. It knows nothing of GTK.
 *
 * While the document is modified, a draft of it is written within two seconds of each change. The
 * draft goes when the document is saved or hs_file_close() is called, and so outlives only a crash.
 *
 * Signals:
 *   "disk-changed" ()  hs_file_get_disk_state() is different
 *   "reloaded" ()      the file changed on disk while the document had no unsaved work, and the
 *                      document has followed it, as one undo step
 *   "draft-failed" (const char *sentence)  drafts cannot be written; emitted once until they can
 */
#pragma once

#include "editor/document.h"

#define HS_TYPE_FILE (hs_file_get_type())
G_DECLARE_FINAL_TYPE(HsFile, hs_file, HS, FILE, GObject)

typedef enum {
  HS_DISK_SAME,    /* as it was loaded or saved, or there is no file yet */
  HS_DISK_CHANGED, /* changed by another program, while there is unsaved work here */
  HS_DISK_GONE,    /* deleted or moved away */
} HsDiskState;

/* A file with no location yet, which holds `text` (NULL for none) and is unmodified. */
HsFile *hs_file_new(const char *text);
/* An empty file that is to be saved at `location`, where there is none yet. */
HsFile *hs_file_new_at(GFile *location);

/* Reads a file, and closes the folds that were closed when it was last open. Every error here has a
 * whole translated sentence for the user; a missing file is G_IO_ERROR_NOT_FOUND. */
void hs_file_open_async(GFile *location, GCancellable *cancellable, GAsyncReadyCallback callback,
                        gpointer data);
HsFile *hs_file_open_finish(GAsyncResult *result, GError **error);

/* The unsaved work of programs that died, as a GPtrArray of HsFile that the caller owns. Each is
 * modified, and has its old location, if it had one. Drafts of running programs are left alone. */
void hs_file_recover_async(GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
GPtrArray *hs_file_recover_finish(GAsyncResult *result, GError **error);

HsDocument *hs_file_get_document(HsFile *self);
/* NULL until it is first saved. */
GFile *hs_file_get_location(HsFile *self);
HsDiskState hs_file_get_disk_state(HsFile *self);

/* Saves to `location`, which becomes the file's own, or to its own if that is NULL. Unless
 * `overwrite` is set, it fails with G_IO_ERROR_WRONG_ETAG if its own file has changed on disk. A
 * failure leaves both the document and the disk as they were. */
void hs_file_save_async(HsFile *self, GFile *location, gboolean overwrite,
                        GAsyncReadyCallback callback, gpointer data);
gboolean hs_file_save_finish(HsFile *self, GAsyncResult *result, GError **error);

/* Reads the file, in case a change has gone unnoticed; the signals say what was found. It leaves
 * alone unsaved work, which is compared with the disk as it is saved. */
void hs_file_follow_disk_async(HsFile *self, GAsyncReadyCallback callback, gpointer data);

/* Takes what is on disk in place of the document's text, as one undo step. */
void hs_file_reload_async(HsFile *self, GAsyncReadyCallback callback, gpointer data);
gboolean hs_file_reload_finish(HsFile *self, GAsyncResult *result, GError **error);

/* The user has saved the work or given it up: removes the draft, stores which folds are closed, and
 * stops watching. Call it for each file before its tab or window goes. */
void hs_file_close(HsFile *self);
