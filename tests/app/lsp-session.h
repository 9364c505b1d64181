/* Talking to a language server in the test's own process. In what is sent and what is expected,
 * single quotes stand for double ones. */
#pragma once

#include "app/lsp/server.h"

/* The message with its header. Free it. */
char *frame(const char *json);

/* An empty `part` means that there must be no reply. One that starts with `!` must be absent. */
void assert_raw_reply(HsServer *server, const char *bytes, const char *part);
void assert_reply(HsServer *server, const char *json, const char *part);

/* The last reply that those looked at. */
const char *last_reply(void);
