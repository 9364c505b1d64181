#include "compiler-core/base/attributes.h"

#include <errno.h>
#include <glib.h>
#include <linux/limits.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

#define ACCESS_LIST "system.posix_acl_access"

/* These vouch for the old bytes, and Linux drops or renews them at any write. */
static const char *const OF_THE_CONTENT[] = {"security.capability", "security.evm", "security.ima",
                                             NULL};

/* A security label may be right already, and yet not be ours to set. */
static int copy_attribute(const char *path, const char *name, int copy) {
  g_autofree char *value = g_malloc(XATTR_SIZE_MAX), *present = g_malloc(XATTR_SIZE_MAX);
  ssize_t size = getxattr(path, name, value, XATTR_SIZE_MAX);
  if (size < 0)
    return errno == ENODATA ? 0 : errno;
  if (fgetxattr(copy, name, present, XATTR_SIZE_MAX) == size && memcmp(value, present, size) == 0)
    return 0;
  return fsetxattr(copy, name, value, size, 0) == 0 ? 0 : errno;
}

static int copy_extended(const char *path, int copy) {
  /* A new file starts with its folder's default list. */
  if (fgetxattr(copy, ACCESS_LIST, NULL, 0) > 0 && fremovexattr(copy, ACCESS_LIST) != 0)
    return errno;
  g_autofree char *names = g_malloc(XATTR_LIST_MAX);
  ssize_t size = listxattr(path, names, XATTR_LIST_MAX);
  int code = size >= 0 || errno == ENOTSUP ? 0 : errno;
  for (ssize_t at = 0; code == 0 && at < size; at += (ssize_t)strlen(names + at) + 1)
    if (!g_strv_contains(OF_THE_CONTENT, names + at))
      code = copy_attribute(path, names + at, copy);
  return code;
}

/* Some file systems refuse any change of owner or mode, so only a difference is set. */
int hs_attributes_copy(const char *path, const struct stat *old, mode_t mode, int copy) {
  struct stat now;
  if (fstat(copy, &now) != 0)
    return errno;
  if ((now.st_uid != old->st_uid || now.st_gid != old->st_gid) &&
      fchown(copy, old->st_uid, old->st_gid) != 0)
    return errno;
  int code = copy_extended(path, copy);
  if (code != 0)
    return code;
  if (fstat(copy, &now) != 0 || ((now.st_mode & ALLPERMS) != mode && fchmod(copy, mode) != 0))
    return errno;
  return 0;
}
