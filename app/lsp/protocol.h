/* The protocol's common values, read from JSON of any shape and written to a builder. */
#pragma once

#include "compiler-core/languages/language.h"
#include "compiler-core/languages/report.h"

#define HS_LSP_ERROR (g_quark_from_static_string("hs-lsp-error"))

enum {
  HS_LSP_PARSE_ERROR = -32700,
  HS_LSP_INVALID_REQUEST = -32600,
  HS_LSP_METHOD_NOT_FOUND = -32601,
  HS_LSP_INVALID_PARAMS = -32602,
  HS_LSP_NOT_INITIALIZED = -32002,
  HS_LSP_REQUEST_CANCELLED = -32800,
  HS_LSP_REQUEST_FAILED = -32803,
};

/* Each of these takes NULL, or a node of the wrong type, and then gives NULL or FALSE. */
JsonNode *hs_lsp_member(JsonNode *object, const char *key);
const char *hs_lsp_string(JsonNode *object, const char *key);
gboolean hs_lsp_flag(JsonNode *object, const char *key);
JsonArray *hs_lsp_array(JsonNode *object, const char *key);

/* A position counts lines from 0, and UTF-16 code units. One past the end of its line or of the
 * text means that end. */
gboolean hs_lsp_offset(const HsSource *source, JsonNode *position, guint32 *offset);
gboolean hs_lsp_span(const HsSource *source, JsonNode *range, HsSpan *span);

/* Adds a range as the member `key`, or as a value if that is NULL. */
void hs_lsp_add_range(JsonBuilder *builder, const char *key, HsSpan span);
void hs_lsp_add_edit(JsonBuilder *builder, const HsSource *source, HsEdit edit);
/* Adds them as an array. */
void hs_lsp_add_edits(JsonBuilder *builder, const HsSource *source, const HsEdit *edits,
                      guint count);
