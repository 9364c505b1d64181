#include "app/lsp/documents.h"

#include <string.h>

static void file_free(gpointer data) {
  HsOpenFile *file = data;
  g_free(file->uri);
  g_free(file->path);
  g_free(file->text);
  g_clear_pointer(&file->analysis, hs_analysis_unref);
  g_free(file);
}

HsWorkspace *hs_workspace_new(const HsRequest *options) {
  HsWorkspace *workspace = g_new0(HsWorkspace, 1);
  workspace->options = *options;
  workspace->files = g_ptr_array_new_with_free_func(file_free);
  workspace->published = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  return workspace;
}

void hs_workspace_free(HsWorkspace *workspace) {
  g_ptr_array_unref(workspace->files);
  g_hash_table_unref(workspace->published);
  g_free(workspace);
}

/* A document that is no file is taken to lie in the current folder. */
static char *path_of(const char *uri) {
  g_autofree char *path = g_filename_from_uri(uri, NULL, NULL);
  if (!path)
    path = g_uri_escape_string(uri, NULL, TRUE);
  return g_canonicalize_filename(path, NULL);
}

static HsOpenFile *find_path(const HsWorkspace *workspace, const char *path) {
  for (guint i = 0; i < workspace->files->len; i++)
    if (g_str_equal(((HsOpenFile *)workspace->files->pdata[i])->path, path))
      return workspace->files->pdata[i];
  return NULL;
}

HsOpenFile *hs_workspace_named(const HsWorkspace *workspace, JsonNode *params) {
  const char *uri = hs_lsp_string(hs_lsp_member(params, "textDocument"), "uri");
  g_autofree char *path = uri ? path_of(uri) : NULL;
  return path ? find_path(workspace, path) : NULL;
}

HsOpenFile *hs_workspace_find(const HsWorkspace *workspace, const HsSource *source) {
  g_autofree char *path = g_canonicalize_filename(source->path, NULL);
  return find_path(workspace, path);
}

/* Drops the analyses that read `path`, or all if it is NULL. */
static void outdate(HsWorkspace *workspace, const char *path) {
  for (guint i = 0; i < workspace->files->len; i++) {
    HsOpenFile *file = workspace->files->pdata[i];
    if (file->analysis && (!path || hs_analysis_find_file(file->analysis, path)))
      g_clear_pointer(&file->analysis, hs_analysis_unref);
  }
  workspace->changed = TRUE;
}

gboolean hs_workspace_did_open(HsWorkspace *workspace, JsonNode *params) {
  JsonNode *document = hs_lsp_member(params, "textDocument");
  const char *uri = hs_lsp_string(document, "uri"), *text = hs_lsp_string(document, "text");
  if (!uri || !text)
    return FALSE;
  g_ptr_array_remove(workspace->files, hs_workspace_named(workspace, params));
  HsOpenFile *file = g_new(HsOpenFile, 1);
  *file = (HsOpenFile){g_strdup(uri), path_of(uri), g_strdup(text), NULL};
  g_ptr_array_add(workspace->files, file);
  outdate(workspace, NULL);
  return TRUE;
}

static gboolean apply_change(HsOpenFile *file, JsonNode *change) {
  g_autoptr(HsArena) arena = hs_arena_new();
  const HsSource *source = hs_source_new(arena, file->path, file->text, strlen(file->text));
  const char *text = hs_lsp_string(change, "text");
  JsonNode *range = hs_lsp_member(change, "range");
  HsSpan span = {source, 0, source->length};
  if (!text || (range && !JSON_NODE_HOLDS_NULL(range) && !hs_lsp_span(source, range, &span)))
    return FALSE;
  g_free(file->text);
  file->text =
      hs_edits_apply(source->text, source->length, &(HsEdit){span.start, span.end, text}, 1);
  return TRUE;
}

gboolean hs_workspace_did_change(HsWorkspace *workspace, JsonNode *params) {
  HsOpenFile *file = hs_workspace_named(workspace, params);
  JsonArray *changes = hs_lsp_array(params, "contentChanges");
  if (!file || !changes)
    return FALSE;
  outdate(workspace, file->path);
  for (guint i = 0; i < json_array_get_length(changes); i++)
    if (!apply_change(file, json_array_get_element(changes, i)))
      return FALSE;
  return TRUE;
}

gboolean hs_workspace_did_close(HsWorkspace *workspace, JsonNode *params) {
  outdate(workspace, NULL);
  return g_ptr_array_remove(workspace->files, hs_workspace_named(workspace, params));
}

gboolean hs_workspace_did_save(HsWorkspace *workspace, JsonNode *params G_GNUC_UNUSED) {
  outdate(workspace, NULL);
  return TRUE;
}

HsAnalysis *hs_workspace_analyse(const HsWorkspace *workspace, HsOpenFile *file) {
  if (file->analysis)
    return file->analysis;
  g_autoptr(GHashTable) unsaved = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < workspace->files->len; i++) {
    HsOpenFile *other = workspace->files->pdata[i];
    g_hash_table_insert(unsaved, other->path, other->text);
  }
  HsRequest request = workspace->options;
  request.path = file->path;
  request.text = file->text;
  request.unsaved = unsaved;
  return file->analysis = hs_analyse(&request, NULL, NULL);
}

char *hs_workspace_uri(const HsWorkspace *workspace, const HsSource *source) {
  const HsOpenFile *file = hs_workspace_find(workspace, source);
  g_autofree char *path = g_canonicalize_filename(source->path, NULL);
  return file ? g_strdup(file->uri) : g_filename_to_uri(path, NULL, NULL);
}

void hs_workspace_add_location(const HsWorkspace *workspace, JsonBuilder *builder, HsSpan span) {
  g_autofree char *uri = hs_workspace_uri(workspace, span.source);
  hs_json_add_string(json_builder_begin_object(builder), "uri", uri);
  hs_lsp_add_range(builder, "range", span);
  json_builder_end_object(builder);
}

void hs_workspace_add_change(const HsWorkspace *workspace, JsonBuilder *builder,
                             const HsSource *source, const HsEdit *edits, guint count) {
  g_autofree char *uri = hs_workspace_uri(workspace, source);
  hs_lsp_add_edits(json_builder_set_member_name(builder, uri), source, edits, count);
}
