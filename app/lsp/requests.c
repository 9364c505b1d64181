#include "app/lsp/requests.h"

#include "compiler-core/base/fold.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* The protocol's CompletionItemKind and SymbolKind, each with one that every client knows. */
static const struct {
  int completion, basic_completion;
  int symbol, basic_symbol;
} KINDS[] = {
    [HS_ENTITY_KEYWORD] = {14, 14, 20, 7}, [HS_ENTITY_COLLECTION] = {9, 9, 2, 2},
    [HS_ENTITY_CLASS] = {7, 7, 5, 5},      [HS_ENTITY_CONSTANT] = {20, 12, 22, 14},
    [HS_ENTITY_VALUE] = {12, 12, 14, 14},  [HS_ENTITY_OBJECT] = {6, 6, 13, 13},
    [HS_ENTITY_PROCESS] = {3, 3, 12, 12},  [HS_ENTITY_SERVICE] = {8, 8, 11, 11},
    [HS_ENTITY_PORT] = {10, 10, 7, 7},     [HS_ENTITY_COMMUNICATION] = {23, 2, 24, 6},
};

gboolean hs_call_check_basis(HsCall *call, const HsResult *analysis) {
  HS_FOREACH (const HsSource, source, analysis->sources) {
    const HsLspDocument *document = hs_documents_find(call->documents, source);
    if (document && document->out_of_step) {
      g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_REQUEST_FAILED,
                  _("The server has lost track of the changes to %s. Open it again."),
                  document->uri);
      return FALSE;
    }
  }
  if (!hs_result_holds(analysis, HS_COMPARE_CONTENT))
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_CONTENT_MODIFIED,
                _("A file has changed meanwhile. Try again."));
  return !call->error;
}

static void add_completion(const HsCall *call, const HsCompletion *completion, guint rank) {
  JsonBuilder *builder = json_builder_begin_object(call->result);
  g_autofree char *order = g_strdup_printf("%06u", rank);
  hs_json_add_string(builder, "label", completion->label);
  hs_json_add_int(builder, "kind",
                  hs_lsp_choose_kind(call->documents->client.completion_kinds,
                                     KINDS[completion->entity].completion,
                                     KINDS[completion->entity].basic_completion));
  hs_json_add_string(builder, "sortText", order);
  if (completion->detail)
    hs_json_add_string(builder, "detail", completion->detail);
  hs_lsp_add_edit(json_builder_set_member_name(builder, "textEdit"), call->form, call->span.source,
                  (HsEdit){completion->start, call->span.start, completion->text});
  if (completion->import)
    hs_lsp_add_edits(
        json_builder_set_member_name(builder, "additionalTextEdits"), call->form, call->span.source,
        &(HsEdit){completion->import_at, completion->import_at, completion->import}, 1);
  json_builder_end_object(builder);
}

void hs_lsp_completion(HsCall *call) {
  if (!call->language->complete)
    return;
  g_autoptr(HsFrozenRequest) frozen = hs_open_file_freeze(call->file);
  g_autoptr(GPtrArray) completions =
      call->language->complete(&frozen->request, call->span.start, call->cancellable);
  json_builder_begin_array(call->result);
  for (guint i = 0; completions && i < completions->len; i++)
    add_completion(call, completions->pdata[i], i);
  json_builder_end_array(call->result);
}

/* Markdown that shows the text as it is. */
static char *hover_markdown(const HsHover *hover, const char *language) {
  g_autoptr(GString) fence = g_string_new("```");
  while (strstr(hover->code, fence->str))
    g_string_append_c(fence, '`');
  GString *text = g_string_new(NULL);
  g_string_printf(text, "%s%s\n%s\n%s\n", fence->str, language, hover->code, fence->str);
  for (const char *at = hover->comment; at && *at; at++)
    g_string_append_printf(text, "%s%c", strchr("\\`*_[]<>#&|~", *at) ? "\\" : "", *at);
  return g_string_free(text, FALSE);
}

void hs_lsp_hover(HsCall *call) {
  if (!call->language->hover)
    return;
  g_autoptr(HsHover) hover = call->language->hover(call->analysis, call->span.start);
  if (!hover)
    return;
  gboolean markdown = call->documents->client.markdown;
  g_autofree char *text = markdown
                              ? hover_markdown(hover, call->language->id)
                              : g_strjoin("\n\n", g_strchomp(hover->code), hover->comment, NULL);
  hs_lsp_add_range(json_builder_begin_object(call->result), "range", call->form, hover->span);
  hs_json_begin_object(call->result, "contents");
  hs_json_add_string(call->result, "kind", markdown ? "markdown" : "plaintext");
  hs_json_add_string(call->result, "value", text);
  json_builder_end_object(json_builder_end_object(call->result));
}

void hs_lsp_definition(HsCall *call) {
  if (!call->language->definition)
    return;
  HsSpan span = call->language->definition(call->analysis, call->span.start);
  if (span.source)
    hs_documents_add_location(call->documents, call->result, span);
}

void hs_lsp_references(HsCall *call) {
  if (!call->language->uses)
    return;
  g_autoptr(HsMentions) found =
      call->language->uses(call->analysis, call->span.start, call->cancellable);
  gboolean all = hs_lsp_flag(hs_lsp_member(call->params, "context"), "includeDeclaration");
  json_builder_begin_array(call->result);
  for (guint i = 0; found && i < found->mentions->len; i++) {
    HsMention mention = g_array_index(found->mentions, HsMention, i);
    if (all || !mention.declares)
      hs_documents_add_location(call->documents, call->result, mention.span);
  }
  json_builder_end_array(call->result);
}

void hs_lsp_prepare_rename(HsCall *call) {
  if (!call->language->rename)
    return;
  HsSpan name = call->language->name_at(call->analysis, call->span.start);
  if (name.source && call->language->definition(call->analysis, call->span.start).source)
    hs_lsp_add_range(call->result, NULL, call->form, name);
}

void hs_lsp_rename(HsCall *call) {
  if (!call->language->rename)
    return;
  const char *name = hs_lsp_string(call->params, "newName");
  if (!name) {
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_INVALID_PARAMS,
                _("The parameter “%s” is missing or malformed."), "newName");
    return;
  }
  g_autoptr(HsRename) rename = call->language->rename(call->analysis, call->span.start, name,
                                                      call->cancellable, &call->error);
  if (!rename)
    return;
  g_autofree HsFix *fixes = g_new(HsFix, rename->files->len);
  for (guint i = 0; i < rename->files->len; i++) {
    const HsFileChange *file = &g_array_index(rename->files, HsFileChange, i);
    if (hs_documents_disagree(call->documents, file->source)) {
      g_autofree char *shown = g_filename_display_name(file->source->path);
      g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_REQUEST_FAILED,
                  _("%s is open under two names with different texts. Close one of them."), shown);
      return;
    }
    fixes[i] = (HsFix){NULL, file->source, (const HsEdit *)file->edits->data, file->edits->len};
  }
  /* The search may have taken long. */
  for (guint i = 0; i < rename->mentions->analyses->len; i++)
    if (!hs_call_check_basis(call, rename->mentions->analyses->pdata[i]))
      return;
  hs_documents_add_edit(call->documents, call->result, fixes, rename->files->len);
}

static void begin_topic(const HsCall *call, const HsTopic *topic) {
  hs_json_add_string(json_builder_begin_object(call->result), "name", topic->name);
  hs_json_add_int(call->result, "kind",
                  hs_lsp_choose_kind(call->documents->client.symbol_kinds,
                                     KINDS[topic->entity].symbol,
                                     KINDS[topic->entity].basic_symbol));
}

static void add_nested_topics(const HsCall *call, HsList topics) {
  HS_FOREACH (const HsTopic, topic, topics) {
    begin_topic(call, topic);
    hs_lsp_add_range(call->result, "range", call->form, topic->extent);
    hs_lsp_add_range(call->result, "selectionRange", call->form, topic->span);
    hs_json_begin_array(call->result, "children");
    add_nested_topics(call, topic->children);
    json_builder_end_object(json_builder_end_array(call->result));
  }
}

static void add_flat_topics(const HsCall *call, HsList topics, const char *container) {
  HS_FOREACH (const HsTopic, topic, topics) {
    begin_topic(call, topic);
    hs_documents_add_location(
        call->documents, json_builder_set_member_name(call->result, "location"), topic->extent);
    if (container)
      hs_json_add_string(call->result, "containerName", container);
    json_builder_end_object(call->result);
    add_flat_topics(call, topic->children, topic->name);
  }
}

void hs_lsp_document_symbol(HsCall *call) {
  if (!call->language->outline)
    return;
  g_autoptr(HsArena) arena = hs_arena_new();
  HsList topics = call->language->outline(call->analysis, call->analysis->entry, arena);
  json_builder_begin_array(call->result);
  if (call->documents->client.nests_symbols)
    add_nested_topics(call, topics);
  else
    add_flat_topics(call, topics, NULL);
  json_builder_end_array(call->result);
}

void hs_lsp_folding_range(HsCall *call) {
  if (!call->language->folds)
    return;
  g_autoptr(GArray) folds = call->language->folds(call->analysis->entry);
  json_builder_begin_array(call->result);
  gint64 most = call->documents->client.most_folds;
  for (guint i = 0; i < folds->len && (most == 0 || i < most); i++) {
    HsFold fold = g_array_index(folds, HsFold, i);
    hs_json_add_int(json_builder_begin_object(call->result), "startLine", fold.first_line - 1);
    hs_json_add_int(call->result, "endLine", fold.last_line - 1);
    hs_json_add_string(call->result, "kind", fold.comment ? "comment" : "region");
    json_builder_end_object(call->result);
  }
  json_builder_end_array(call->result);
}

void hs_lsp_formatting(HsCall *call) {
  if (!call->language->format)
    return;
  g_autoptr(HsArena) arena = hs_arena_new();
  const HsSource *source = call->analysis->entry;
  HsEdit *edits;
  guint count;
  if (call->language->format(source, &(HsDiagnostics){.arena = arena}, &edits, &count))
    hs_documents_add_edits(call->documents, call->result, &(HsFix){NULL, source, edits, count});
  else
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_REQUEST_FAILED,
                _("The file cannot be formatted until its syntax errors are mended."));
}
