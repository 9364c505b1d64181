/* The language server, as bytes in and bytes out. It answers each request in turn, and publishes
 * diagnostics only when it is idle, so that a burst of edits costs one analysis. */
#pragma once

#include "app/lsp/inbox.h"
#include "compiler-core/languages/result.h"

typedef struct HsServer HsServer;

/* The options are as for hs_workspace_new(). */
HsServer *hs_server_new(const HsRequest *options);
void hs_server_free(HsServer *server);

/* Another thread may feed the inbox. */
HsInbox *hs_server_get_inbox(HsServer *server);

/* These append to `out` what is to be sent. */

/* Handles one message of the inbox. Returns FALSE if there was none, or the server has exited. */
gboolean hs_server_handle_next(HsServer *server, GString *out);
/* Feeds the inbox, and handles all that is in it. */
void hs_server_receive(HsServer *server, const char *bytes, gsize length, GString *out);
/* Unless a message is waiting, looks at the disk and publishes the diagnostics that are due. It
 * exits if the client's process has ended. Call it every HS_WATCH_SECONDS as well. */
void hs_server_idle(HsServer *server, GString *out);

gboolean hs_server_has_exited(const HsServer *server);
/* Whether the client asked it to shut down, as it should before it goes. */
gboolean hs_server_was_shut_down(const HsServer *server);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsServer, hs_server_free)
