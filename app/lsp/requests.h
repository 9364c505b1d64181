/* The requests about one document. Each adds its result to the builder as one value, or fails.
 * One that the language cannot answer adds nothing, which is null. */
#pragma once

#include "app/lsp/documents.h"

typedef struct {
  const HsLspDocuments *documents;
  JsonNode *params;
  GCancellable *cancellable;
  HsOpenFile *file;
  const HsLanguage *language;
  HsResult *analysis; /* Of the file. */
  HsSpan span;        /* The parameters' `position` or `range`, if the request has one. */
  HsLspForm form;     /* Of the file. */
  JsonBuilder *result;
  JsonNode *edit; /* Set to the parameters of a `workspace/applyEdit` that is to be sent. */
  GError *error;
} HsCall;

/* Fails the call unless the texts of an analysis are still those of its files. */
gboolean hs_call_check_basis(HsCall *call, const HsResult *analysis);

/* Its parameters are the argument of a command that hs_lsp_code_action() offered. */
void hs_lsp_apply_fix(HsCall *call);
void hs_lsp_code_action(HsCall *call);
void hs_lsp_completion(HsCall *call);
void hs_lsp_definition(HsCall *call);
void hs_lsp_document_symbol(HsCall *call);
void hs_lsp_folding_range(HsCall *call);
void hs_lsp_formatting(HsCall *call);
void hs_lsp_hover(HsCall *call);
void hs_lsp_prepare_rename(HsCall *call);
void hs_lsp_references(HsCall *call);
void hs_lsp_rename(HsCall *call);
void hs_lsp_verdict(HsCall *call);

/* The parameters (JsonNode) of each `publishDiagnostics` that brings the client up to date; NULL if
 * it was cancelled. */
GPtrArray *hs_lsp_diagnostics(HsLspDocuments *documents, GCancellable *cancellable);
