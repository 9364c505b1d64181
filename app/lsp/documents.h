/* The documents that the client has open, and their analyses. */
#pragma once

#include "app/lsp/protocol.h"

typedef struct {
  char *uri;
  char *path; /* Canonical. */
  char *text;
  HsAnalysis *analysis; /* NULL until it is asked for after a change. */
} HsOpenFile;

typedef struct {
  HsRequest options;
  GPtrArray *files;      /* HsOpenFile */
  GHashTable *published; /* The URIs for which the client holds diagnostics. */
  gboolean changed;      /* Since they were published. */
} HsWorkspace;

/* It borrows what the options point to. */
HsWorkspace *hs_workspace_new(const HsRequest *options);
void hs_workspace_free(HsWorkspace *workspace);

/* The notifications of the same names. Each returns FALSE if its parameters make no sense. */
gboolean hs_workspace_did_open(HsWorkspace *workspace, JsonNode *params);
gboolean hs_workspace_did_change(HsWorkspace *workspace, JsonNode *params);
gboolean hs_workspace_did_close(HsWorkspace *workspace, JsonNode *params);
/* For any news of the disk. */
gboolean hs_workspace_did_save(HsWorkspace *workspace, JsonNode *params);

/* The file that the parameters' `textDocument` names, or NULL. */
HsOpenFile *hs_workspace_named(const HsWorkspace *workspace, JsonNode *params);
HsOpenFile *hs_workspace_find(const HsWorkspace *workspace, const HsSource *source);

/* Never NULL. The file owns it. */
HsAnalysis *hs_workspace_analyse(const HsWorkspace *workspace, HsOpenFile *file);

/* As the client spells it, if it is open. Free it. */
char *hs_workspace_uri(const HsWorkspace *workspace, const HsSource *source);

/* Adds a Location as a value. */
void hs_workspace_add_location(const HsWorkspace *workspace, JsonBuilder *builder, HsSpan span);
/* Adds one member of a WorkspaceEdit's `changes`. */
void hs_workspace_add_change(const HsWorkspace *workspace, JsonBuilder *builder,
                             const HsSource *source, const HsEdit *edits, guint count);
