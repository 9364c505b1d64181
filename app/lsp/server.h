/* The language server, as bytes in and bytes out. It answers each request in turn, and publishes
 * diagnostics only when it is idle, so that a burst of edits costs one analysis. */
#pragma once

#include "compiler-core/languages/honeysuckle/analysis.h"

typedef struct HsServer HsServer;

/* It borrows what the options point to; their path and text are not used. */
HsServer *hs_server_new(const HsRequest *options);
void hs_server_free(HsServer *server);

/* These append to `out` what is to be sent. */
void hs_server_receive(HsServer *server, const char *bytes, gsize length, GString *out);
void hs_server_idle(HsServer *server, GString *out);

gboolean hs_server_has_exited(const HsServer *server);
/* Whether the client asked it to shut down, as it should before it goes. */
gboolean hs_server_was_shut_down(const HsServer *server);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsServer, hs_server_free)
