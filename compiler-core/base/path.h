/* Which file a path names. Each function that returns a string returns a new one. */
#pragma once

#include <glib.h>

/* The path that the symbolic link at `path` holds, taken from the link's folder; or NULL. */
char *hs_path_read_link(const char *path);

/* An absolute path with no symbolic link, `.` or `..` in it, so that all paths to one name give the
 * same string. The file need not exist, nor its folders. */
char *hs_path_resolve(const char *path);

/* An absolute path with no `.` or `..`, which keeps its links unless a `..` follows one. */
char *hs_path_make_absolute(const char *path);

/* A string that is the same for all paths to one file, even by hard links. It is for comparing. */
char *hs_path_identify(const char *path);

/* Whether both lead to one existing file, by symbolic or hard links. */
gboolean hs_path_same_file(const char *first, const char *second);

/* The path of the entry `name`, which may be NULL, in a `folder` of the user's state. The folder is
 * made, private to the user. */
char *hs_path_in_state(const char *folder, const char *name);

/* Unsets each XDG base directory that is relative, and so invalid, which GLib would use all the
 * same. Call it first in main(). */
void hs_path_ignore_relative_bases(void);
