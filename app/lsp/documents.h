/* The documents that the client has open: their URIs and texts, tied to the workspace's files. */
#pragma once

#include "app/lsp/protocol.h"
#include "compiler-core/workspace/workspace.h"

typedef struct {
  char *uri;
  GBytes *text; /* A NUL follows it. */
  HsOpenFile *file;
} HsLspDocument;

typedef struct {
  HsWorkspace *workspace; /* The data of each file is its HsLspDocument. */
  GHashTable *published;  /* The URIs for which the client holds diagnostics. */
  gboolean changed;       /* Since they were published. */
} HsLspDocuments;

HsLspDocuments *hs_documents_new(const HsRequest *options);
void hs_documents_free(HsLspDocuments *documents);

/* The notifications of the same names. Each returns FALSE if its parameters make no sense. */
gboolean hs_documents_did_open(HsLspDocuments *documents, JsonNode *params);
gboolean hs_documents_did_change(HsLspDocuments *documents, JsonNode *params);
gboolean hs_documents_did_close(HsLspDocuments *documents, JsonNode *params);
/* For any news of the disk. */
gboolean hs_documents_did_save(HsLspDocuments *documents, JsonNode *params);

/* The file that the parameters' `textDocument` names, or NULL. */
HsLspDocument *hs_documents_named(const HsLspDocuments *documents, JsonNode *params);
HsLspDocument *hs_documents_find(const HsLspDocuments *documents, const HsSource *source);

/* As the client spells it, if it is open. Free it. */
char *hs_documents_uri(const HsLspDocuments *documents, const HsSource *source);

/* Adds a Location as a value. */
void hs_documents_add_location(const HsLspDocuments *documents, JsonBuilder *builder, HsSpan span);
/* Adds one member of a WorkspaceEdit's `changes`. */
void hs_documents_add_change(const HsLspDocuments *documents, JsonBuilder *builder,
                             const HsSource *source, const HsEdit *edits, guint count);
