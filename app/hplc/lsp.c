#include "app/hplc/command.h"
#include "app/lsp/server.h"
#include "compiler-core/workspace/workspace.h"

#include <gio/gunixinputstream.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <unistd.h>

/* Standard input is read on a thread of its own, so that a message can cancel the server's work. */
typedef struct {
  HsInbox *inbox;
  GCancellable *stop;
} Reader;

static gpointer read_input(gpointer data) {
  const Reader *reader = data;
  g_autoptr(GInputStream) input = g_unix_input_stream_new(STDIN_FILENO, FALSE);
  char bytes[65536];
  gssize count;
  while ((count = g_input_stream_read(input, bytes, sizeof bytes, reader->stop, NULL)) > 0)
    hs_inbox_feed(reader->inbox, bytes, count);
  hs_inbox_close(reader->inbox);
  return NULL;
}

static gboolean flush(GString *out) {
  fwrite(out->str, 1, out->len, stdout);
  g_string_truncate(out, 0);
  return fflush(stdout) == 0;
}

static void serve(HsServer *server) {
  g_autoptr(GString) out = g_string_new(NULL);
  g_autoptr(GCancellable) stop = g_cancellable_new();
  Reader reader = {hs_server_get_inbox(server), stop};
  GThread *thread = g_thread_new("input", read_input, &reader);
  while (flush(out) && !hs_server_has_exited(server) &&
         hs_inbox_wait(reader.inbox, HS_WATCH_SECONDS)) {
    hs_server_handle_next(server, out);
    if (flush(out))
      hs_server_idle(server, out);
  }
  g_cancellable_cancel(stop);
  g_thread_join(thread);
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
