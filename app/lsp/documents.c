#include "app/lsp/documents.h"

#include "compiler-core/base/encoding.h"
#include "compiler-core/base/path.h"

#include <string.h>

static const char *text_of(const HsLspDocument *document) {
  return g_bytes_get_data(document->text, NULL);
}

static gboolean has_mark(const HsLspDocument *document) {
  return g_str_has_prefix(text_of(document), HS_LSP_MARK);
}

static GBytes *get_text(gpointer data) {
  const HsLspDocument *document = data;
  if (!has_mark(document))
    return g_bytes_ref(document->text);
  char *rest = g_strdup(text_of(document) + strlen(HS_LSP_MARK));
  return g_bytes_new_take(rest, strlen(rest));
}

static gboolean has_query(const HsLspDocument *document) {
  return strpbrk(document->uri, "?#") != NULL;
}

/* An old revision is not seen by any other document. It is taken to be one that is no file, or one
 * with a query while the file is also open without. */
static gboolean is_hidden(gpointer data) {
  const HsLspDocument *document = data;
  if (!document->is_file || !has_query(document))
    return !document->is_file;
  const HsOpenFile *file;
  for (guint i = 0; (file = hs_workspace_file_at(document->workspace, i)); i++) {
    const HsLspDocument *other = hs_open_file_get_data(file);
    if (other->text && !has_query(other) && hs_open_file_is_at(file, document->path))
      return TRUE;
  }
  return FALSE;
}

/* It takes the string. */
static void set_text(HsLspDocument *document, char *text) {
  g_bytes_unref(document->text);
  document->text = g_bytes_new_take(text, strlen(text));
}

static void close_document(HsLspDocument *document) {
  hs_open_file_close(document->file);
  g_free(document->uri);
  g_free(document->path);
  g_free(document->key);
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

/* A query and a fragment are no part of the path. A document that is no file is taken to lie in the
 * current folder. */
static char *path_of(const char *uri, gboolean *is_file) {
  g_autofree char *bare = g_strndup(uri, strcspn(uri, "?#"));
  g_autofree char *path = g_filename_from_uri(bare, NULL, NULL);
  *is_file = path != NULL;
  if (!path)
    path = g_uri_escape_string(bare, NULL, TRUE);
  return g_canonicalize_filename(path, NULL);
}

static char *key_of(const char *uri) {
  g_autofree char *path = path_of(uri, &(gboolean){FALSE});
  return g_strconcat(path, "//", uri + strcspn(uri, "?#"), NULL);
}

static const char *uri_in(JsonNode *params) {
  return hs_lsp_string(hs_lsp_member(params, "textDocument"), "uri");
}

static HsLspDocument *find_named(const HsLspDocuments *documents, JsonNode *params) {
  g_autofree char *key = uri_in(params) ? key_of(uri_in(params)) : NULL;
  const HsOpenFile *file;
  for (guint i = 0; key && (file = hs_workspace_file_at(documents->workspace, i)); i++) {
    HsLspDocument *document = hs_open_file_get_data(file);
    if (g_str_equal(document->key, key))
      return document;
  }
  return NULL;
}

static gboolean is_subject(const HsLspDocuments *documents, const HsSource *source) {
  return documents->subject && hs_open_file_is_at(documents->subject->file, source->path);
}

/* The next document that is the source's file, from the open file at `index`, which it advances. */
static HsLspDocument *find_next(const HsLspDocuments *documents, const HsSource *source,
                                guint *index) {
  for (const HsOpenFile *file; (file = hs_workspace_file_at(documents->workspace, (*index)++));)
    if (hs_open_file_is_at(file, source->path) && !is_hidden(hs_open_file_get_data(file)))
      return hs_open_file_get_data(file);
  return NULL;
}

HsLspDocument *hs_documents_find(const HsLspDocuments *documents, const HsSource *source) {
  return is_subject(documents, source) ? (HsLspDocument *)documents->subject
                                       : find_next(documents, source, &(guint){0});
}

gboolean hs_documents_disagree(const HsLspDocuments *documents, const HsSource *source) {
  const HsLspDocument *chosen = hs_documents_find(documents, source), *other;
  for (guint index = 0; (other = find_next(documents, source, &index));)
    if (chosen->text && other->text && !g_bytes_equal(chosen->text, other->text))
      return TRUE;
  return FALSE;
}

/* `text` may be NULL. */
static HsLspDocument *open_document(HsLspDocuments *documents, const char *uri, const char *text) {
  static const HsFileOwner owner = {.get_text = get_text, .is_saved = is_hidden};
  HsLspDocument *document = g_new0(HsLspDocument, 1);
  document->workspace = documents->workspace;
  document->path = path_of(uri, &document->is_file);
  document->uri = g_strdup(uri);
  document->key = key_of(uri);
  if (text)
    set_text(document, g_strdup(text));
  document->file =
      hs_workspace_open(documents->workspace, document->path, text ? &owner : NULL, document);
  documents->changed = TRUE;
  return document;
}

HsLspDocument *hs_documents_acquire(HsLspDocuments *documents, JsonNode *params) {
  HsLspDocument *document = find_named(documents, params);
  if (!document && uri_in(params)) {
    gboolean is_file;
    g_autofree char *path = path_of(uri_in(params), &is_file);
    if (is_file && g_file_test(path, G_FILE_TEST_IS_REGULAR))
      document = open_document(documents, uri_in(params), NULL);
  }
  documents->subject = document;
  return document;
}

void hs_documents_release(HsLspDocuments *documents, HsLspDocument *document) {
  documents->subject = NULL;
  if (!document->text)
    close_document(document);
}

void hs_documents_check_disk(HsLspDocuments *documents, HsComparison comparison) {
  HsOpenFile *file;
  for (guint i = 0; (file = hs_workspace_file_at(documents->workspace, i)); i++)
    documents->changed |= hs_open_file_check_disk(file, comparison);
}

gboolean hs_documents_did_open(HsLspDocuments *documents, JsonNode *params) {
  JsonNode *item = hs_lsp_member(params, "textDocument");
  const char *text = hs_lsp_string(item, "text");
  if (!uri_in(params) || !text)
    return FALSE;
  hs_documents_did_close(documents, params);
  open_document(documents, uri_in(params), text)->version = hs_lsp_int(item, "version", 0);
  return TRUE;
}

static gboolean apply_change(HsLspDocument *document, HsLspUnits units, JsonNode *change) {
  const char *before = text_of(document), *text = hs_lsp_string(change, "text");
  JsonNode *range = hs_lsp_member(change, "range");
  gboolean whole = !range || JSON_NODE_HOLDS_NULL(range);
  HsEdit edit = {0, strlen(before), text};
  if (!text || (!whole && !hs_lsp_range_in_text(before, units, range, &edit.start, &edit.end)))
    return FALSE;
  set_text(document, hs_edits_apply(before, strlen(before), &edit, 1));
  document->out_of_step &= !whole;
  return TRUE;
}

gboolean hs_documents_did_change(HsLspDocuments *documents, JsonNode *params) {
  HsLspDocument *document = find_named(documents, params);
  if (!document)
    return FALSE;
  JsonArray *changes = hs_lsp_array(params, "contentChanges");
  gboolean applied = changes != NULL;
  for (guint i = 0; applied && i < json_array_get_length(changes); i++)
    applied = apply_change(document, documents->client.units, json_array_get_element(changes, i));
  document->out_of_step |= !applied;
  document->version =
      hs_lsp_int(hs_lsp_member(params, "textDocument"), "version", document->version);
  hs_open_file_edited(document->file);
  documents->changed = TRUE;
  return applied;
}

gboolean hs_documents_did_close(HsLspDocuments *documents, JsonNode *params) {
  HsLspDocument *document = find_named(documents, params);
  if (!document)
    return FALSE;
  close_document(document);
  documents->changed = TRUE;
  return TRUE;
}

gboolean hs_documents_did_save(HsLspDocuments *documents, JsonNode *params G_GNUC_UNUSED) {
  hs_documents_check_disk(documents, HS_COMPARE_CONTENT);
  documents->changed = TRUE;
  return TRUE;
}

char *hs_documents_uri(const HsLspDocuments *documents, const HsSource *source) {
  const HsLspDocument *document = hs_documents_find(documents, source);
  if (document)
    return g_strdup(document->uri);
  g_autofree char *path = hs_path_make_absolute(source->path);
  return g_filename_to_uri(path, NULL, NULL);
}

static const char *first_line_end(const char *text) {
  const char *first = text ? strpbrk(text, "\r\n") : NULL;
  return !first || *first == '\n' ? "\n" : first[1] == '\n' ? "\r\n" : "\r";
}

/* An editor that reads a file does not count its byte order mark. */
HsLspForm hs_documents_form(const HsLspDocuments *documents, const HsSource *source) {
  const HsLspDocument *document = hs_documents_find(documents, source);
  gboolean open = document && document->text;
  return (HsLspForm){documents->client.units, open && has_mark(document),
                     open ? first_line_end(text_of(document)) : NULL};
}

static HsLspForm form_for_edits(const HsLspDocuments *documents, const HsSource *source) {
  HsLspForm form = hs_documents_form(documents, source);
  if (!form.line_end) {
    g_autofree char *text = hs_text_read(source->path, &(HsEncoding){0}, &(gsize){0}, NULL);
    form.line_end = first_line_end(text);
  }
  return form;
}

void hs_documents_add_edits(const HsLspDocuments *documents, JsonBuilder *builder,
                            const HsFix *fix) {
  hs_lsp_add_edits(builder, form_for_edits(documents, fix->source), fix->source, fix->edits,
                   fix->edit_count);
}

void hs_documents_add_location(const HsLspDocuments *documents, JsonBuilder *builder, HsSpan span) {
  g_autofree char *uri = hs_documents_uri(documents, span.source);
  hs_json_add_string(json_builder_begin_object(builder), "uri", uri);
  hs_lsp_add_range(builder, "range", hs_documents_form(documents, span.source), span);
  json_builder_end_object(builder);
}

/* The version lets the client refuse edits for a text that it has changed since. */
static void add_versioned(const HsLspDocuments *documents, JsonBuilder *builder, const HsFix *fix) {
  const HsLspDocument *document = hs_documents_find(documents, fix->source);
  g_autofree char *uri = hs_documents_uri(documents, fix->source);
  hs_json_begin_object(json_builder_begin_object(builder), "textDocument");
  hs_json_add_string(builder, "uri", uri);
  if (document && document->text)
    hs_json_add_int(builder, "version", document->version);
  else
    json_builder_add_null_value(json_builder_set_member_name(builder, "version"));
  json_builder_set_member_name(json_builder_end_object(builder), "edits");
  hs_documents_add_edits(documents, builder, fix);
  json_builder_end_object(builder);
}

void hs_documents_add_edit(const HsLspDocuments *documents, JsonBuilder *builder,
                           const HsFix *fixes, guint count) {
  json_builder_begin_object(builder);
  if (documents->client.versioned_edits) {
    hs_json_begin_array(builder, "documentChanges");
    for (guint i = 0; i < count; i++)
      add_versioned(documents, builder, &fixes[i]);
    json_builder_end_array(builder);
  } else {
    hs_json_begin_object(builder, "changes");
    for (guint i = 0; i < count; i++) {
      g_autofree char *uri = hs_documents_uri(documents, fixes[i].source);
      hs_documents_add_edits(documents, json_builder_set_member_name(builder, uri), &fixes[i]);
    }
    json_builder_end_object(builder);
  }
  json_builder_end_object(builder);
}
