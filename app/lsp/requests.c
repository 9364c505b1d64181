#include "app/lsp/requests.h"

#include "compiler-core/base/fold.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* The protocol's CompletionItemKind and SymbolKind. */
static const struct {
  int completion;
  int symbol;
} KINDS[] = {
    [HS_ENTITY_KEYWORD] = {14, 20}, [HS_ENTITY_COLLECTION] = {9, 2},
    [HS_ENTITY_CLASS] = {7, 5},     [HS_ENTITY_CONSTANT] = {20, 22},
    [HS_ENTITY_VALUE] = {12, 14},   [HS_ENTITY_OBJECT] = {6, 13},
    [HS_ENTITY_PROCESS] = {3, 12},  [HS_ENTITY_SERVICE] = {8, 11},
    [HS_ENTITY_PORT] = {10, 7},     [HS_ENTITY_COMMUNICATION] = {23, 24},
};

static void add_completion(const HsCall *call, const HsCompletion *completion, guint rank) {
  JsonBuilder *builder = json_builder_begin_object(call->result);
  g_autofree char *order = g_strdup_printf("%06u", rank);
  hs_json_add_string(builder, "label", completion->label);
  hs_json_add_int(builder, "kind", KINDS[completion->entity].completion);
  hs_json_add_string(builder, "sortText", order);
  if (completion->detail)
    hs_json_add_string(builder, "detail", completion->detail);
  hs_lsp_add_edit(json_builder_set_member_name(builder, "textEdit"), call->span.source,
                  (HsEdit){completion->start, call->span.start, completion->text});
  if (completion->import)
    hs_lsp_add_edits(
        json_builder_set_member_name(builder, "additionalTextEdits"), call->span.source,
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
  g_autofree char *markdown = hover_markdown(hover, call->language->id);
  hs_lsp_add_range(json_builder_begin_object(call->result), "range", hover->span);
  hs_json_begin_object(call->result, "contents");
  hs_json_add_string(call->result, "kind", "markdown");
  hs_json_add_string(call->result, "value", markdown);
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
    hs_lsp_add_range(call->result, NULL, name);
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
  hs_json_begin_object(json_builder_begin_object(call->result), "changes");
  for (guint i = 0; i < rename->files->len; i++) {
    const HsFileChange *change = &g_array_index(rename->files, HsFileChange, i);
    hs_documents_add_change(call->documents, call->result, change->source,
                            (const HsEdit *)change->edits->data, change->edits->len);
  }
  json_builder_end_object(json_builder_end_object(call->result));
}

static void add_topics(JsonBuilder *builder, HsList topics) {
  json_builder_begin_array(builder);
  HS_FOREACH (const HsTopic, topic, topics) {
    hs_json_add_string(json_builder_begin_object(builder), "name", topic->name);
    hs_json_add_int(builder, "kind", KINDS[topic->entity].symbol);
    hs_lsp_add_range(builder, "range", topic->extent);
    hs_lsp_add_range(builder, "selectionRange", topic->span);
    add_topics(json_builder_set_member_name(builder, "children"), topic->children);
    json_builder_end_object(builder);
  }
  json_builder_end_array(builder);
}

void hs_lsp_document_symbol(HsCall *call) {
  if (!call->language->outline)
    return;
  g_autoptr(HsArena) arena = hs_arena_new();
  add_topics(call->result, call->language->outline(call->analysis, call->analysis->entry, arena));
}

void hs_lsp_folding_range(HsCall *call) {
  if (!call->language->folds)
    return;
  g_autoptr(GArray) folds = call->language->folds(call->analysis->entry);
  json_builder_begin_array(call->result);
  for (guint i = 0; i < folds->len; i++) {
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
    hs_lsp_add_edits(call->result, source, edits, count);
  else
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_REQUEST_FAILED,
                _("The file cannot be formatted until its syntax errors are mended."));
}
