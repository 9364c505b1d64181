/* Diagnostics, their fixes as code actions, and the verdict. */
#include "app/lsp/requests.h"
#include "compiler-core/languages/report.h"

#include <glib/gi18n-lib.h>

static gboolean is_in_a_file(const HsResult *analysis, HsSpan span) {
  return span.source && hs_result_find_source(analysis, span.source->path);
}

/* A note that the client cannot show in its own place becomes a further line of the message. */
static void add_diagnostic(const HsLspDocuments *documents, JsonBuilder *builder,
                           const HsResult *analysis, const HsDiagnostic *diagnostic, HsSpan span) {
  g_autoptr(GString) message = g_string_new(diagnostic->message);
  gboolean is_reason = diagnostic->gap != HS_PROOF_GAP_NONE && diagnostic->severity == HS_WARNING;
  if (is_reason)
    g_string_printf(message, _("not proved: %s"), diagnostic->message);
  hs_lsp_add_range(json_builder_begin_object(builder), "range",
                   hs_documents_form(documents, span.source), span);
  hs_json_add_int(builder, "severity", diagnostic->severity == HS_ERROR ? 1 : 2);
  hs_json_add_string(builder, "code", diagnostic->code);
  hs_json_add_string(builder, "source", "hplc");
  gboolean related = documents->client.related_information;
  if (related)
    hs_json_begin_array(builder, "relatedInformation");
  HS_FOREACH (const HsNote, note, diagnostic->notes) {
    if (!related || !is_in_a_file(analysis, note->span)) {
      g_string_append_printf(message, "\n%s", note->message);
      continue;
    }
    hs_json_add_string(json_builder_begin_object(builder), "message", note->message);
    hs_documents_add_location(documents, json_builder_set_member_name(builder, "location"),
                              note->span);
    json_builder_end_object(builder);
  }
  if (related)
    json_builder_end_array(builder);
  hs_json_add_string(builder, "message", message->str);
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
  const HsLspDocument *document = source ? hs_documents_find(documents, source) : NULL;
  if (document && documents->client.versioned_diagnostics)
    hs_json_add_int(builder, "version", document->version);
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
    documents->subject = hs_open_file_get_data(hs_workspace_file_at(documents->workspace, i));
    HS_FOREACH (const HsSource, source, analysis->sources) {
      if (source != analysis->entry && hs_documents_find(documents, source))
        continue;
      char *uri = hs_documents_uri(documents, source);
      g_hash_table_remove(stale, uri);
      if (g_hash_table_add(documents->published, uri))
        g_ptr_array_add(notices, notice(documents, uri, analysis, source));
    }
  }
  documents->subject = NULL;
  GHashTableIter iterator;
  gpointer uri;
  for (g_hash_table_iter_init(&iterator, stale); g_hash_table_iter_next(&iterator, &uri, NULL);)
    g_ptr_array_add(notices, notice(documents, uri, NULL, NULL));
  return notices;
}

void hs_lsp_verdict(HsCall *call) {
  hs_json_add_string(json_builder_begin_object(call->result), "verdict",
                     hs_report_verdict(call->analysis));
  if (call->language->describe_verdict) {
    g_autofree char *sentence = call->language->describe_verdict(call->analysis);
    hs_json_add_string(call->result, "message", sentence);
  }
  json_builder_end_object(call->result);
}

/* The diagnostics (HsDiagnostic) on the lines of the call's range. */
static GPtrArray *diagnostics_in_range(const HsCall *call) {
  const HsSource *source = call->span.source;
  guint32 start = hs_source_line(source, hs_span_line(call->span)).start;
  guint32 end = hs_source_line(source, hs_source_line_at(source, call->span.end)).end;
  GPtrArray *found = g_ptr_array_new();
  HS_FOREACH (HsDiagnostic, diagnostic, call->analysis->diagnostics.list) {
    HsSpan span = diagnostic->span;
    if (span.source == source && span.start <= end && span.end >= start)
      g_ptr_array_add(found, diagnostic);
  }
  return found;
}

static void add_action(const HsCall *call, const HsDiagnostic *diagnostic, const HsFix *fix) {
  JsonBuilder *builder = json_builder_begin_object(call->result);
  hs_json_add_string(builder, "title", fix->title);
  hs_json_add_string(builder, "kind", "quickfix");
  hs_json_begin_array(builder, "diagnostics");
  add_diagnostic(call->documents, builder, call->analysis, diagnostic, diagnostic->span);
  json_builder_set_member_name(json_builder_end_array(builder), "edit");
  hs_documents_add_edit(call->documents, builder, fix, 1);
  json_builder_end_object(builder);
}

/* It stands for a fix together with the text that the fix is for. */
static char *digest_of(const HsFix *fix) {
  g_autoptr(GString) all = g_string_new(fix->source->text);
  for (const HsEdit *edit = fix->edits; edit < fix->edits + fix->edit_count; edit++)
    g_string_append_printf(all, "\n%u %u %s", edit->start, edit->end, edit->text);
  return g_compute_checksum_for_string(G_CHECKSUM_SHA1, all->str, (gssize)all->len);
}

static void add_command(const HsCall *call, const HsFix *fix) {
  JsonBuilder *builder = json_builder_begin_object(call->result);
  g_autofree char *digest = digest_of(fix);
  hs_json_add_string(builder, "title", fix->title);
  hs_json_add_string(builder, "command", HS_LSP_FIX_COMMAND);
  hs_json_begin_array(builder, "arguments");
  hs_json_add_string(json_builder_begin_object(builder), "fix", digest);
  hs_lsp_add_range(builder, "range", call->form, call->span);
  hs_json_begin_object(builder, "textDocument");
  hs_json_add_string(builder, "uri", call->documents->subject->uri);
  json_builder_end_object(json_builder_end_object(builder));
  json_builder_end_object(json_builder_end_array(builder));
}

/* The empty kind includes every other. */
static gboolean wants_fixes(JsonNode *params) {
  JsonArray *only = hs_lsp_array(hs_lsp_member(params, "context"), "only");
  for (guint i = 0; only && i < json_array_get_length(only); i++) {
    const char *kind = hs_lsp_string_at(only, i);
    if (kind && (!*kind || g_str_equal(kind, "quickfix")))
      return TRUE;
  }
  return !only;
}

void hs_lsp_code_action(HsCall *call) {
  g_autoptr(GPtrArray) found = diagnostics_in_range(call);
  json_builder_begin_array(call->result);
  for (guint i = 0; i < found->len && wants_fixes(call->params); i++) {
    const HsDiagnostic *diagnostic = found->pdata[i];
    HS_FOREACH (const HsFix, fix, diagnostic->fixes) {
      if (call->documents->client.action_literals)
        add_action(call, diagnostic, fix);
      else if (call->documents->client.applies_edits)
        add_command(call, fix);
    }
  }
  json_builder_end_array(call->result);
}

void hs_lsp_apply_fix(HsCall *call) {
  g_autoptr(GPtrArray) found = diagnostics_in_range(call);
  for (guint i = 0; i < found->len; i++) {
    HS_FOREACH (const HsFix, fix, ((const HsDiagnostic *)found->pdata[i])->fixes) {
      g_autofree char *digest = digest_of(fix);
      if (g_strcmp0(digest, hs_lsp_string(call->params, "fix")) != 0)
        continue;
      g_autoptr(JsonBuilder) builder = json_builder_new();
      hs_json_add_string(json_builder_begin_object(builder), "label", fix->title);
      hs_documents_add_edit(call->documents, json_builder_set_member_name(builder, "edit"), fix, 1);
      call->edit = json_builder_get_root(json_builder_end_object(builder));
      return;
    }
  }
  g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_CONTENT_MODIFIED,
              _("A file has changed meanwhile. Try again."));
}
