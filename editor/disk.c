#include "editor/disk.h"

#include "compiler-core/base/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <sys/stat.h>
#include <unistd.h>

static char *digest_of(GBytes *bytes) {
  return g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, bytes);
}

static GBytes *read_bytes(const char *path, GError **error) {
  struct stat status;
  if (stat(path, &status) != 0 || access(path, R_OK) != 0)
    g_set_error_literal(error, G_IO_ERROR, g_io_error_from_errno(errno), g_strerror(errno));
  else if (S_ISDIR(status.st_mode))
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_IS_DIRECTORY,
                        _("this is a folder, not a file"));
  else if (!S_ISREG(status.st_mode))
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_REGULAR_FILE,
                        _("this is not an ordinary file"));
  else if (status.st_size > HS_LIMIT_FILE_BYTES)
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                _("this file is larger than the limit of %d MiB"), HS_LIMIT_FILE_BYTES >> 20);
  else {
    g_autoptr(GFile) file = g_file_new_for_path(path);
    return g_file_load_bytes(file, NULL, NULL, error);
  }
  return NULL;
}

HsContent *hs_disk_read(const char *path, char **digest, GError **error) {
  g_autoptr(GError) cause = NULL;
  g_autoptr(GBytes) bytes = read_bytes(path, &cause);
  HsEncoding encoding;
  gsize length;
  g_autofree char *text = bytes ? hs_text_decode(bytes, &encoding, &length, &cause) : NULL;
  if (!text) {
    g_autofree char *name = g_filename_display_basename(path);
    g_set_error(error, cause->domain, cause->code, _("Could not open “%s”: %s."), name,
                cause->message);
    return NULL;
  }
  *digest = digest_of(bytes);
  return hs_content_new(text, length, encoding);
}

char *hs_disk_follow_links(const char *path) {
  enum { MOST_LINKS = 40 };
  char *at = g_strdup(path), *link;
  for (guint i = 0; i < MOST_LINKS && (link = g_file_read_link(at, NULL)); i++) {
    g_autofree char *folder = g_path_get_dirname(at);
    g_free(at);
    at = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    g_free(link);
  }
  return at;
}

/* These return 0, or an errno. */

static int fill(int descriptor, GBytes *bytes, const struct stat *old) {
  gsize left;
  const char *data = g_bytes_get_data(bytes, &left);
  /* Only root may give a file away, but anyone may keep a group that they are in. */
  if (old && fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
      fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
    g_debug("the saved file has a new owner");
  /* Some file systems have no permissions to keep. */
  if (old && fchmod(descriptor, old->st_mode & ALLPERMS) != 0 && errno != EPERM && errno != ENOTSUP)
    return errno;
  while (left > 0) {
    gssize written = write(descriptor, data, left);
    if (written < 0 && errno != EINTR)
      return errno;
    data += MAX(written, 0);
    left -= MAX(written, 0);
  }
  return fsync(descriptor) == 0 ? 0 : errno;
}

static int replace_file(const char *path, GBytes *bytes) {
  struct stat old;
  gboolean exists = stat(path, &old) == 0;
  if (!exists && errno != ENOENT)
    return errno;
  if (exists && !S_ISREG(old.st_mode))
    return S_ISDIR(old.st_mode) ? EISDIR : EINVAL;
  if (exists && access(path, W_OK) != 0)
    return errno;
  if (exists && !(old.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
    return EACCES;
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *scratch = g_build_filename(folder, ".honeysuckle-XXXXXX", NULL);
  int descriptor = g_mkstemp_full(scratch, O_WRONLY | O_CLOEXEC, exists ? 0600 : 0666);
  if (descriptor < 0)
    return errno;
  int code = fill(descriptor, bytes, exists ? &old : NULL);
  if (close(descriptor) != 0 && code == 0)
    code = errno;
  if (code == 0 && rename(scratch, path) != 0)
    code = errno;
  if (code != 0)
    g_unlink(scratch);
  return code;
}

static gboolean has_changed(const char *path, const char *expected) {
  if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
    return FALSE;
  g_autoptr(GBytes) bytes = read_bytes(path, NULL);
  g_autofree char *digest = bytes ? digest_of(bytes) : NULL;
  return g_strcmp0(digest, expected) != 0;
}

static const char *describe_failure(int code) {
  if (code == EACCES || code == EROFS)
    return _("the file or its folder is read-only");
  return code == ENOSPC || code == EDQUOT ? _("the disk is full") : g_strerror(code);
}

char *hs_disk_write(const char *path, const HsContent *content, const char *expected,
                    GError **error) {
  g_autofree char *name = g_filename_display_basename(path);
  g_autofree char *target = hs_disk_follow_links(path);
  g_autoptr(GError) cause = NULL;
  g_autoptr(GBytes) bytes = hs_content_encode(content, &cause);
  if (bytes && expected && has_changed(target, expected)) {
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
                _("“%s” has been changed by another program."), name);
    return NULL;
  }
  int code = bytes ? replace_file(target, bytes) : 0;
  if (code != 0)
    cause = g_error_new_literal(G_IO_ERROR, g_io_error_from_errno(code), describe_failure(code));
  if (!cause)
    return digest_of(bytes);
  g_set_error(error, cause->domain, cause->code, _("Could not save “%s”: %s."), name,
              cause->message);
  return NULL;
}

char *hs_disk_state_path(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(g_get_user_state_dir(), "honeysuckle", folder, NULL);
  g_mkdir_with_parents(path, 0700);
  return g_build_filename(path, name, NULL);
}
