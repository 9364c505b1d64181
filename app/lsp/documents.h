/* The documents that the client has open: their URIs and texts, tied to the workspace's files. */
#pragma once

#include "app/lsp/client.h"
#include "compiler-core/workspace/workspace.h"

typedef struct {
  const HsWorkspace *workspace;
  char *uri;
  char *path;
  char *key; /* The same for every spelling of the URI. */
  gint64 version;
  /* Exactly as the client has it, with a NUL after it. NULL if the client has not opened the file,
   * which is then read from the disk. */
  GBytes *text;
  gboolean is_file;     /* Its URI names a path. */
  gboolean out_of_step; /* A change made no sense, so `text` may not be the client's. */
  HsOpenFile *file;
} HsLspDocument;

typedef struct {
  HsLspClient client;
  HsWorkspace *workspace; /* The data of each file is its HsLspDocument. */
  /* The one whose analysis is being reported, or NULL. If a file is open under several URIs, this
   * one stands for it; or else the first, and one with no query before one with. */
  const HsLspDocument *subject;
  GHashTable *published; /* The URIs for which the client holds diagnostics. */
  gboolean changed;      /* Since they were published. */
} HsLspDocuments;

HsLspDocuments *hs_documents_new(const HsRequest *options);
void hs_documents_free(HsLspDocuments *documents);

/* The notifications of the same names. Each returns FALSE if its parameters make no sense. */
gboolean hs_documents_did_open(HsLspDocuments *documents, JsonNode *params);
gboolean hs_documents_did_change(HsLspDocuments *documents, JsonNode *params);
gboolean hs_documents_did_close(HsLspDocuments *documents, JsonNode *params);
/* For any news of the disk. */
gboolean hs_documents_did_save(HsLspDocuments *documents, JsonNode *params);

/* Outdates each analysis that the disk has overtaken. */
void hs_documents_check_disk(HsLspDocuments *documents, HsComparison comparison);

/* The document that the parameters' `textDocument` names, or NULL. If it is a file that the client
 * has not opened, it is opened until hs_documents_release(). */
HsLspDocument *hs_documents_acquire(HsLspDocuments *documents, JsonNode *params);
void hs_documents_release(HsLspDocuments *documents, HsLspDocument *document);

HsLspDocument *hs_documents_find(const HsLspDocuments *documents, const HsSource *source);
/* Whether the file is open under several names with different texts, so that there is no telling
 * which is to be edited. */
gboolean hs_documents_disagree(const HsLspDocuments *documents, const HsSource *source);

/* As the client spells it, if it is open. Free it. */
char *hs_documents_uri(const HsLspDocuments *documents, const HsSource *source);
HsLspForm hs_documents_form(const HsLspDocuments *documents, const HsSource *source);

/* Adds a Location as a value. */
void hs_documents_add_location(const HsLspDocuments *documents, JsonBuilder *builder, HsSpan span);
/* Adds the edits of a fix as an array, with the line ends of their file. */
void hs_documents_add_edits(const HsLspDocuments *documents, JsonBuilder *builder,
                            const HsFix *fix);
/* Adds a WorkspaceEdit as a value. Each fix is for another file. */
void hs_documents_add_edit(const HsLspDocuments *documents, JsonBuilder *builder,
                           const HsFix *fixes, guint count);
