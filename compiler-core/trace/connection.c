#include "compiler-core/trace/connection.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <sys/socket.h>
#include <unistd.h>

#define CHILD_DESCRIPTOR 100

GSocket *hs_trace_connect(GSubprocessLauncher *launcher, GError **error) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
    int cause = errno;
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(cause),
                _("The program cannot be traced: %s"), g_strerror(cause));
    return NULL;
  }
  g_subprocess_launcher_take_fd(launcher, ends[1], CHILD_DESCRIPTOR);
  g_subprocess_launcher_setenv(launcher, "HONEYSUCKLE_TRACE", G_STRINGIFY(CHILD_DESCRIPTOR), TRUE);
  GSocket *socket = g_socket_new_from_fd(ends[0], error);
  if (!socket)
    close(ends[0]);
  return socket;
}
