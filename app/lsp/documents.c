#include "app/lsp/documents.h"

#include <string.h>

static GBytes *get_text(gpointer document) {
  return g_bytes_ref(((HsLspDocument *)document)->text);
}

/* It takes the string. */
static void set_text(HsLspDocument *document, char *text) {
  g_bytes_unref(document->text);
  document->text = g_bytes_new_take(text, strlen(text));
}

static void close_document(HsLspDocument *document) {
  hs_open_file_close(document->file);
  g_free(document->uri);
  g_bytes_unref(document->text);
  g_free(document);
}

HsLspDocuments *hs_documents_new(const HsRequest *options) {
  HsLspDocuments *documents = g_new0(HsLspDocuments, 1);
  documents->workspace = hs_workspace_new(options);
  documents->published = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  return documents;
}

void hs_documents_free(HsLspDocuments *documents) {
  for (HsOpenFile *file; (file = hs_workspace_file_at(documents->workspace, 0));)
    close_document(hs_open_file_get_data(file));
  hs_workspace_free(documents->workspace);
  g_hash_table_unref(documents->published);
  g_free(documents);
}

/* A document that is no file is taken to lie in the current folder. */
static char *path_of(const char *uri) {
  g_autofree char *path = g_filename_from_uri(uri, NULL, NULL);
  if (!path)
    path = g_uri_escape_string(uri, NULL, TRUE);
  return g_canonicalize_filename(path, NULL);
}

static HsLspDocument *find_path(const HsLspDocuments *documents, const char *path) {
  const HsOpenFile *file = hs_workspace_find(documents->workspace, path);
  return file ? hs_open_file_get_data(file) : NULL;
}

HsLspDocument *hs_documents_named(const HsLspDocuments *documents, JsonNode *params) {
  const char *uri = hs_lsp_string(hs_lsp_member(params, "textDocument"), "uri");
  g_autofree char *path = uri ? path_of(uri) : NULL;
  return path ? find_path(documents, path) : NULL;
}

HsLspDocument *hs_documents_find(const HsLspDocuments *documents, const HsSource *source) {
  return find_path(documents, source->path);
}

/* A client need not report what changes on disk, so opening and closing are taken as hints too. */
static void suspect_disk(HsLspDocuments *documents) {
  hs_workspace_disk_changed(documents->workspace, NULL);
  documents->changed = TRUE;
}

gboolean hs_documents_did_open(HsLspDocuments *documents, JsonNode *params) {
  static const HsFileOwner owner = {.get_text = get_text};
  JsonNode *item = hs_lsp_member(params, "textDocument");
  const char *uri = hs_lsp_string(item, "uri"), *text = hs_lsp_string(item, "text");
  if (!uri || !text)
    return FALSE;
  hs_documents_did_close(documents, params);
  g_autofree char *path = path_of(uri);
  HsLspDocument *document = g_new0(HsLspDocument, 1);
  document->uri = g_strdup(uri);
  set_text(document, g_strdup(text));
  document->file = hs_workspace_open(documents->workspace, path, &owner, document);
  suspect_disk(documents);
  return TRUE;
}

static gboolean apply_change(HsLspDocument *document, JsonNode *change) {
  g_autoptr(HsArena) arena = hs_arena_new();
  gsize length;
  const char *before = g_bytes_get_data(document->text, &length);
  const HsSource *source = hs_source_new(arena, document->uri, before, length);
  const char *text = hs_lsp_string(change, "text");
  JsonNode *range = hs_lsp_member(change, "range");
  HsSpan span = {source, 0, source->length};
  if (!text || (range && !JSON_NODE_HOLDS_NULL(range) && !hs_lsp_span(source, range, &span)))
    return FALSE;
  set_text(document,
           hs_edits_apply(source->text, source->length, &(HsEdit){span.start, span.end, text}, 1));
  return TRUE;
}

gboolean hs_documents_did_change(HsLspDocuments *documents, JsonNode *params) {
  HsLspDocument *document = hs_documents_named(documents, params);
  JsonArray *changes = hs_lsp_array(params, "contentChanges");
  if (!document || !changes)
    return FALSE;
  hs_open_file_edited(document->file);
  documents->changed = TRUE;
  for (guint i = 0; i < json_array_get_length(changes); i++)
    if (!apply_change(document, json_array_get_element(changes, i)))
      return FALSE;
  return TRUE;
}

gboolean hs_documents_did_close(HsLspDocuments *documents, JsonNode *params) {
  HsLspDocument *document = hs_documents_named(documents, params);
  if (!document)
    return FALSE;
  close_document(document);
  suspect_disk(documents);
  return TRUE;
}

gboolean hs_documents_did_save(HsLspDocuments *documents, JsonNode *params G_GNUC_UNUSED) {
  suspect_disk(documents);
  return TRUE;
}

char *hs_documents_uri(const HsLspDocuments *documents, const HsSource *source) {
  const HsLspDocument *file = hs_documents_find(documents, source);
  g_autofree char *path = g_canonicalize_filename(source->path, NULL);
  return file ? g_strdup(file->uri) : g_filename_to_uri(path, NULL, NULL);
}

void hs_documents_add_location(const HsLspDocuments *documents, JsonBuilder *builder, HsSpan span) {
  g_autofree char *uri = hs_documents_uri(documents, span.source);
  hs_json_add_string(json_builder_begin_object(builder), "uri", uri);
  hs_lsp_add_range(builder, "range", span);
  json_builder_end_object(builder);
}

void hs_documents_add_change(const HsLspDocuments *documents, JsonBuilder *builder,
                             const HsSource *source, const HsEdit *edits, guint count) {
  g_autofree char *uri = hs_documents_uri(documents, source);
  hs_lsp_add_edits(json_builder_set_member_name(builder, uri), source, edits, count);
}
