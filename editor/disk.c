#include "editor/disk.h"

#include "compiler-core/base/limits.h"
#include "compiler-core/base/replace.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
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

static gboolean has_changed(const char *path, const char *expected) {
  if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
    return FALSE;
  g_autoptr(GBytes) bytes = read_bytes(path, NULL);
  g_autofree char *digest = bytes ? digest_of(bytes) : NULL;
  return g_strcmp0(digest, expected) != 0;
}

char *hs_disk_write(const char *path, const HsContent *content, const char *expected,
                    GError **error) {
  g_autofree char *name = g_filename_display_basename(path);
  g_autoptr(GError) cause = NULL;
  g_autoptr(GBytes) bytes = hs_content_encode(content, &cause);
  /* What went to a device or a pipe would not be saved. */
  if (bytes && g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
    cause = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_NOT_REGULAR_FILE,
                                _("this is not an ordinary file"));
  if (cause) {
    g_set_error(error, cause->domain, cause->code, _("Could not save “%s”: %s."), name,
                cause->message);
    return NULL;
  }
  if (expected && has_changed(path, expected)) {
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
                _("“%s” has been changed by another program."), name);
    return NULL;
  }
  gboolean written = hs_replace_file(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                                     HS_REPLACE_SENTENCE, error);
  return written ? digest_of(bytes) : NULL;
}
