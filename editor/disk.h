/* Reading and writing a source file. These block, so they are for a worker thread. Their errors
 * are whole sentences that name the file. */
#pragma once

#include "editor/document-private.h"

/* `digest` is set to a new string that stands for the file's bytes. */
HsContent *hs_disk_read(const char *path, char **digest, GError **error);

/* Writes as hs_replace_file() does. If `expected` is not NULL and there is a file with another
 * digest, it fails with G_IO_ERROR_WRONG_ETAG. Returns the new digest. */
char *hs_disk_write(const char *path, const HsContent *content, const char *expected,
                    GError **error);
