/* What the client can do, as it says in `initialize`, and what the server offers it in return. */
#pragma once

#include "app/lsp/protocol.h"

#define HS_LSP_FIX_COMMAND "honeysuckle.applyFix"

/* Zeroed, it is a client that has no optional capability. */
typedef struct {
  gint64 process; /* The server ends when this does; 0 for none. */
  HsLspUnits units;
  gboolean markdown;
  gboolean nests_symbols;
  guint32 symbol_kinds; /* Bit N stands for kind N. 0 means the protocol's first 18. */
  guint32 completion_kinds;
  gboolean action_literals;
  gboolean applies_edits;
  gboolean versioned_edits;
  gboolean related_information;
  gboolean versioned_diagnostics;
  gboolean prepares_rename;
  gboolean watches_files;
  gint64 most_folds; /* 0 for no limit. */
} HsLspClient;

HsLspClient hs_lsp_client_read(JsonNode *params);

/* `kind` if it is among `kinds`, and otherwise `substitute`. */
int hs_lsp_choose_kind(guint32 kinds, int kind, int substitute);

gboolean hs_lsp_process_has_ended(gint64 process);

/* Adds the result of `initialize` as a value. */
void hs_lsp_add_offer(const HsLspClient *client, JsonBuilder *builder);
/* The parameters of the `client/registerCapability` that asks for news of source files. */
JsonNode *hs_lsp_watch_registration(void);
