#include "compiler-core/backend/driver/compiler.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixoutputstream.h>
#include <sys/mman.h>
#include <unistd.h>

/* Clear of the low descriptors, which a child may be given for other things. */
enum { LEAST_DESCRIPTOR = 16 };

gboolean hs_driver_fail_from_errno(GError **error) {
  int cause = errno;
  g_set_error_literal(error, G_IO_ERROR, g_io_error_from_errno(cause), g_strerror(cause));
  return FALSE;
}

gboolean hs_memory_file_open(HsMemoryFile *file, const char *bytes, gsize length, GError **error) {
  int low = memfd_create("honeysuckle", MFD_CLOEXEC);
  if (low < 0)
    return hs_driver_fail_from_errno(error);
  g_autoptr(GOutputStream) stream = g_unix_output_stream_new(low, TRUE);
  int descriptor = fcntl(low, F_DUPFD_CLOEXEC, LEAST_DESCRIPTOR);
  if (descriptor < 0)
    return hs_driver_fail_from_errno(error);
  file->descriptor = descriptor;
  g_snprintf(file->path, sizeof file->path, "/proc/self/fd/%d", descriptor);
  return g_output_stream_write_all(stream, bytes, length, NULL, NULL, error);
}

void hs_memory_file_close(HsMemoryFile *file) {
  if (file->descriptor > 0)
    close(file->descriptor);
  file->descriptor = 0;
}
