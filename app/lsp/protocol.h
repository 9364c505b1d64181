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
  HS_LSP_CONTENT_MODIFIED = -32801,
  HS_LSP_REQUEST_FAILED = -32803,
};

/* Each of these takes NULL, or a node of the wrong type, and then gives NULL or FALSE. */
JsonNode *hs_lsp_member(JsonNode *object, const char *key);
const char *hs_lsp_string(JsonNode *object, const char *key);
gboolean hs_lsp_flag(JsonNode *object, const char *key);
JsonArray *hs_lsp_array(JsonNode *object, const char *key);
const char *hs_lsp_string_at(JsonArray *array, guint index);
gint64 hs_lsp_int(JsonNode *object, const char *key, gint64 otherwise);

#define HS_LSP_MARK "\xEF\xBB\xBF" /* A byte order mark. */

/* What a position counts within its line. */
typedef enum { HS_LSP_UTF16, HS_LSP_UTF8, HS_LSP_UTF32 } HsLspUnits;

/* How the client's text of a file differs from the HsSource. */
typedef struct {
  HsLspUnits units;
  gboolean marked;      /* It starts with a byte order mark, which positions count. */
  const char *line_end; /* For new text. NULL stands for LF. */
} HsLspForm;

/* A position counts lines from 0. One past the end of its line or of the text means that end. */
gboolean hs_lsp_offset(HsLspForm form, const HsSource *source, JsonNode *position, guint32 *offset);
gboolean hs_lsp_span(HsLspForm form, const HsSource *source, JsonNode *range, HsSpan *span);
/* The same in a text as the client has it, with line ends of any kind. */
gboolean hs_lsp_range_in_text(const char *text, HsLspUnits units, JsonNode *range, guint32 *start,
                              guint32 *end);

/* Adds a range as the member `key`, or as a value if that is NULL. */
void hs_lsp_add_range(JsonBuilder *builder, const char *key, HsLspForm form, HsSpan span);
void hs_lsp_add_edit(JsonBuilder *builder, HsLspForm form, const HsSource *source, HsEdit edit);
/* Adds them as an array. */
void hs_lsp_add_edits(JsonBuilder *builder, HsLspForm form, const HsSource *source,
                      const HsEdit *edits, guint count);
