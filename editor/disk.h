/* Reading and writing a source file. These block, so they are for a worker thread. Their errors
 * are whole sentences that name the file. */
#pragma once

#include "editor/document-private.h"

/* `digest` is set to a new string that stands for the file's bytes. */
HsContent *hs_disk_read(const char *path, char **digest, GError **error);

/* Replaces the file, or what it is a symbolic link to, all at once: a new file with the same owner
 * and permissions is written beside it and renamed. If `expected` is not NULL and there is a file
 * with another digest, it fails with G_IO_ERROR_WRONG_ETAG. Returns the new digest. */
char *hs_disk_write(const char *path, const HsContent *content, const char *expected,
                    GError **error);

/* The path of an entry in the user's state folder. Its `folder` is made, private to the user. */
char *hs_disk_state_path(const char *folder, const char *name);

/* What `path` finally names, even if that is not there yet. */
char *hs_disk_follow_links(const char *path);
