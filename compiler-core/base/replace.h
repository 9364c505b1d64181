/* The one way in which the project writes a file. tests/test-writers fails on any other.
 *
 * The bytes go to a file with no name in the same folder, which is given the old file's owner,
 * group, mode, access control list and extended attributes, is synced, and is renamed over it. So a
 * failure or a kill leaves the old file or the new one, whole. A temporary name, `.honeysuckle-…`,
 * exists only between the last two system calls, or throughout where O_TMPFILE is not supported.
 *
 * Where a new file could not stand for the old one, the old one is written in place: it has several
 * hard links, its owner or attributes cannot be copied, its folder is not writable, or it is a
 * mount point. A synced backup, `NAME.backup-…`, is made first: beside it, or else in `backups` in
 * the user's state folder, or else in the temporary folder. After a failure the old bytes are put
 * back. The backup stays only if that fails too, when the error names it, or after SIGKILL or a
 * crash.
 *
 * Symbolic links are followed, even to a file that is not there yet. A read-only file is refused,
 * to root as well, unless a flag says otherwise. A device, a pipe or a descriptor such as
 * /dev/stdout is simply written to. */
#pragma once

#include <gio/gio.h>

typedef enum {
  HS_REPLACE_PLAIN = 0,
  HS_REPLACE_EXECUTABLE = 1 << 0, /* Whoever may read the file may run it. */
  HS_REPLACE_PRIVATE = 1 << 1,    /* A new file is for its owner alone. */
  HS_REPLACE_ONLY_NEW = 1 << 2,   /* Fail with G_IO_ERROR_EXISTS if even a link is there. */
  HS_REPLACE_SCRATCH = 1 << 3,    /* It is about to be removed, so do not wait for the disk. */
  HS_REPLACE_SENTENCE = 1 << 4,   /* Word the error as a sentence, for the window. */
  /* It can be made again, so an old file that may not be written is replaced if its folder allows.
   * That parts it from its hard links, and keeps its attributes only if all can be copied. */
  HS_REPLACE_OUTPUT = 1 << 5,
  HS_REPLACE_AS_PERMITTED = 1 << 6, /* Root may write a read-only file, as the system allows. */
} HsReplaceFlags;

/* Makes the file at `path` hold `bytes`. It blocks, and may be called on any thread. The error is a
 * G_IO_ERROR that names the file: "cannot write PATH: the disk is full". */
gboolean hs_replace_file(const char *path, gconstpointer bytes, gsize length, HsReplaceFlags flags,
                         GError **error);

/* Makes any other write past the limit on file size fail, where it would end the process: to
 * standard output, or to the files in memory that hold a compiled program. For main(). */
void hs_survive_file_size_limit(void);
