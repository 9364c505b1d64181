/* Diagnostics, and their fixes as code actions. */
#include "app/lsp/requests.h"

static gboolean is_in_a_file(const HsResult *analysis, HsSpan span) {
  return span.source && hs_result_find_source(analysis, span.source->path);
}

/* A note with no place of its own becomes a further line of the message. */
static void add_diagnostic(const HsLspDocuments *documents, JsonBuilder *builder,
                           const HsResult *analysis, const HsDiagnostic *diagnostic, HsSpan span) {
  g_autoptr(GString) message = g_string_new(diagnostic->message);
  hs_lsp_add_range(json_builder_begin_object(builder), "range", span);
  hs_json_add_int(builder, "severity", diagnostic->severity == HS_ERROR ? 1 : 2);
  hs_json_add_string(builder, "code", diagnostic->code);
  hs_json_add_string(builder, "source", "hplc");
  hs_json_begin_array(builder, "relatedInformation");
  HS_FOREACH (const HsNote, note, diagnostic->notes) {
    if (!is_in_a_file(analysis, note->span)) {
      g_string_append_printf(message, "\n%s", note->message);
      continue;
    }
    hs_json_add_string(json_builder_begin_object(builder), "message", note->message);
    hs_documents_add_location(documents, json_builder_set_member_name(builder, "location"),
                              note->span);
    json_builder_end_object(builder);
  }
  hs_json_add_string(json_builder_end_array(builder), "message", message->str);
  json_builder_end_object(builder);
}

static HsSpan place_of(const HsResult *analysis, const HsDiagnostic *diagnostic) {
  return is_in_a_file(analysis, diagnostic->span) ? diagnostic->span
                                                  : (HsSpan){analysis->entry, 0, 0};
}

/* With no analysis, it clears the client's list. */
static JsonNode *notice(const HsLspDocuments *documents, const char *uri, const HsResult *analysis,
                        const HsSource *source) {
  g_autoptr(JsonBuilder) builder = json_builder_new();
  hs_json_add_string(json_builder_begin_object(builder), "uri", uri);
  hs_json_begin_array(builder, "diagnostics");
  HsList list = analysis ? analysis->diagnostics.list : (HsList){0};
  HS_FOREACH (const HsDiagnostic, diagnostic, list)
    if (place_of(analysis, diagnostic).source == source)
      add_diagnostic(documents, builder, analysis, diagnostic, place_of(analysis, diagnostic));
  return json_builder_get_root(json_builder_end_object(json_builder_end_array(builder)));
}

/* The HsResult of each open file, or NULL if it was cancelled. */
static GPtrArray *analyse_all(const HsWorkspace *workspace, GCancellable *cancellable) {
  g_autoptr(GPtrArray) results = g_ptr_array_new_with_free_func((GDestroyNotify)hs_result_unref);
  for (HsOpenFile *file; (file = hs_workspace_file_at(workspace, results->len));) {
    HsResult *result = hs_open_file_analyse(file, cancellable, NULL);
    if (!result)
      return NULL;
    g_ptr_array_add(results, result);
  }
  return g_steal_pointer(&results);
}

/* An open file speaks for itself, and one that is not open through its first importer. */
GPtrArray *hs_lsp_diagnostics(HsLspDocuments *documents, GCancellable *cancellable) {
  g_autoptr(GPtrArray) results = analyse_all(documents->workspace, cancellable);
  if (!results)
    return NULL;
  GPtrArray *notices = g_ptr_array_new_with_free_func((GDestroyNotify)json_node_unref);
  g_autoptr(GHashTable) stale = documents->published;
  documents->published = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  documents->changed = FALSE;
  for (guint i = 0; i < results->len; i++) {
    const HsResult *analysis = results->pdata[i];
    HS_FOREACH (const HsSource, source, analysis->sources) {
      if (source != analysis->entry && hs_documents_find(documents, source))
        continue;
      char *uri = hs_documents_uri(documents, source);
      g_hash_table_remove(stale, uri);
      if (g_hash_table_add(documents->published, uri))
        g_ptr_array_add(notices, notice(documents, uri, analysis, source));
    }
  }
  GHashTableIter iterator;
  gpointer uri;
  for (g_hash_table_iter_init(&iterator, stale); g_hash_table_iter_next(&iterator, &uri, NULL);)
    g_ptr_array_add(notices, notice(documents, uri, NULL, NULL));
  return notices;
}

static void add_action(const HsCall *call, const HsDiagnostic *diagnostic, const HsFix *fix) {
  JsonBuilder *builder = json_builder_begin_object(call->result);
  hs_json_add_string(builder, "title", fix->title);
  hs_json_add_string(builder, "kind", "quickfix");
  hs_json_begin_array(builder, "diagnostics");
  add_diagnostic(call->documents, builder, call->analysis, diagnostic, diagnostic->span);
  hs_json_begin_object(json_builder_end_array(builder), "edit");
  hs_json_begin_object(builder, "changes");
  hs_documents_add_change(call->documents, builder, fix->source, fix->edits, fix->edit_count);
  json_builder_end_object(json_builder_end_object(json_builder_end_object(builder)));
}

/* The fixes of every diagnostic on the lines of the range. */
void hs_lsp_code_action(HsCall *call) {
  const HsSource *source = call->span.source;
  guint32 start = hs_source_line(source, hs_span_line(call->span)).start;
  guint32 end = hs_source_line(source, hs_source_line_at(source, call->span.end)).end;
  json_builder_begin_array(call->result);
  HS_FOREACH (const HsDiagnostic, diagnostic, call->analysis->diagnostics.list) {
    HsSpan span = diagnostic->span;
    if (span.source != source || span.start > end || span.end < start)
      continue;
    HS_FOREACH (const HsFix, fix, diagnostic->fixes)
      add_action(call, diagnostic, fix);
  }
  json_builder_end_array(call->result);
}
