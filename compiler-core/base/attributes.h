/* Making a new file look like the one that it is to replace. For replace.c. */
#pragma once

#include <sys/stat.h>

/* Gives the open file `copy` the owner, group, access control list and extended attributes of the
 * file at `path`, whose status is `old`, and the permissions `mode`. Returns 0, or an errno. */
int hs_attributes_copy(const char *path, const struct stat *old, mode_t mode, int copy);
