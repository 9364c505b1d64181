#include "app/hplc/command.h"
#include "app/lsp/server.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

static gboolean input_is_waiting(void) {
  return poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) > 0;
}

static gboolean flush(GString *out) {
  fwrite(out->str, 1, out->len, stdout);
  g_string_truncate(out, 0);
  return fflush(stdout) == 0;
}

static void serve(HsServer *server) {
  g_autoptr(GString) out = g_string_new(NULL);
  char bytes[65536];
  while (flush(out) && !hs_server_has_exited(server)) {
    if (!input_is_waiting()) {
      hs_server_idle(server, out);
      flush(out);
    }
    gssize count = read(STDIN_FILENO, bytes, sizeof bytes);
    if (count > 0)
      hs_server_receive(server, bytes, count, out);
    else if (count == 0 || errno != EINTR)
      break;
  }
  if (!hs_server_has_exited(server))
    hs_server_idle(server, out);
  flush(out);
}

int hs_command_lsp(int argc, char **argv) {
  gboolean stdio = FALSE;
  const GOptionEntry options[] = {
      {"stdio", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_NONE, &stdio, NULL, NULL},
      G_OPTION_ENTRY_NULL,
  };
  const HsSyntax syntax = {
      .summary = N_("Serve the Language Server Protocol on standard input and output."),
      .options = options,
      .without_file = TRUE,
  };
  g_auto(HsInvocation) invocation = {0};
  if (!hs_invocation_parse(&invocation, &syntax, argc, argv))
    return HS_EXIT_USAGE;
  g_autoptr(HsServer) server = hs_server_new(&invocation.request);
  serve(server);
  return hs_server_was_shut_down(server) ? HS_EXIT_SUCCESS : HS_EXIT_ERRORS;
}
