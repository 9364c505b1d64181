#include "app/lsp/client.h"

#include "compiler-core/languages/registry.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

enum { LAST_BASIC_KIND = 18 };

static const char *const ENCODINGS[] = {
    [HS_LSP_UTF16] = "utf-16", [HS_LSP_UTF8] = "utf-8", [HS_LSP_UTF32] = "utf-32", NULL};

/* The member that a path such as "hover.contentFormat" leads to, or NULL. */
static JsonNode *find(JsonNode *node, const char *path) {
  g_auto(GStrv) keys = g_strsplit(path, ".", -1);
  for (char **key = keys; *key; key++)
    node = hs_lsp_member(node, *key);
  return node;
}

/* The index in `known` of the first of the client's choices that is there, or 0. */
static guint first_known(JsonArray *choices, const char *const *known) {
  for (guint i = 0; choices && i < json_array_get_length(choices); i++)
    for (guint j = 0; known[j]; j++)
      if (g_strcmp0(hs_lsp_string_at(choices, i), known[j]) == 0)
        return j;
  return 0;
}

static guint32 read_kinds(JsonNode *capability) {
  JsonArray *kinds = hs_lsp_array(capability, "valueSet");
  guint32 set = 0;
  for (guint i = 0; kinds && i < json_array_get_length(kinds); i++) {
    JsonNode *kind = json_array_get_element(kinds, i);
    if (json_node_get_value_type(kind) == G_TYPE_INT64 && (guint64)json_node_get_int(kind) < 32)
      set |= 1U << json_node_get_int(kind);
  }
  return set;
}

HsLspClient hs_lsp_client_read(JsonNode *params) {
  JsonNode *text = find(params, "capabilities.textDocument");
  JsonNode *workspace = find(params, "capabilities.workspace");
  JsonNode *literals = find(text, "codeAction.codeActionLiteralSupport");
  return (HsLspClient){
      .process = MAX(hs_lsp_int(params, "processId", 0), 0),
      .units = first_known(hs_lsp_array(find(params, "capabilities.general"), "positionEncodings"),
                           ENCODINGS),
      .markdown = (gboolean)first_known(hs_lsp_array(find(text, "hover"), "contentFormat"),
                                        (const char *const[]){"plaintext", "markdown", NULL}),
      .nests_symbols =
          hs_lsp_flag(find(text, "documentSymbol"), "hierarchicalDocumentSymbolSupport"),
      .symbol_kinds = read_kinds(find(text, "documentSymbol.symbolKind")),
      .completion_kinds = read_kinds(find(text, "completion.completionItemKind")),
      .action_literals = literals && JSON_NODE_HOLDS_OBJECT(literals),
      .applies_edits = hs_lsp_flag(workspace, "applyEdit"),
      .versioned_edits = hs_lsp_flag(find(workspace, "workspaceEdit"), "documentChanges"),
      .related_information = hs_lsp_flag(find(text, "publishDiagnostics"), "relatedInformation"),
      .versioned_diagnostics = hs_lsp_flag(find(text, "publishDiagnostics"), "versionSupport"),
      .prepares_rename = hs_lsp_flag(find(text, "rename"), "prepareSupport"),
      .watches_files = hs_lsp_flag(find(workspace, "didChangeWatchedFiles"), "dynamicRegistration"),
      .most_folds = MAX(hs_lsp_int(find(text, "foldingRange"), "rangeLimit", 0), 0),
  };
}

int hs_lsp_choose_kind(guint32 kinds, int kind, int substitute) {
  return (kinds ? (kinds >> kind & 1) != 0 : kind <= LAST_BASIC_KIND) ? kind : substitute;
}

/* A process that has ended can still be signalled until its parent reaps it. */
gboolean hs_lsp_process_has_ended(gint64 process) {
  if (process <= 0 || process > G_MAXINT)
    return FALSE;
  if (kill((pid_t)process, 0) != 0)
    return errno == ESRCH;
  g_autofree char *path = g_strdup_printf("/proc/%d/status", (int)process), *status = NULL;
  return g_file_get_contents(path, &status, NULL, NULL) && strstr(status, "\nState:\tZ") &&
         strstr(status, "\nThreads:\t1\n");
}

static void add_json(JsonBuilder *builder, const char *key, const char *json) {
  json_builder_add_value(json_builder_set_member_name(builder, key), json_from_string(json, NULL));
}

void hs_lsp_add_offer(const HsLspClient *client, JsonBuilder *builder) {
  static const char *const PLAIN[] = {"definitionProvider",     "documentFormattingProvider",
                                      "documentSymbolProvider", "foldingRangeProvider",
                                      "hoverProvider",          "referencesProvider"};
  add_json(json_builder_begin_object(builder), "serverInfo",
           "{\"name\": \"hplc\", \"version\": \"" HS_VERSION "\"}");
  hs_json_begin_object(builder, "capabilities");
  hs_json_add_string(builder, "positionEncoding", ENCODINGS[client->units]);
  add_json(builder, "textDocumentSync", "{\"openClose\": true, \"change\": 2, \"save\": true}");
  add_json(builder, "experimental", "{\"verdictProvider\": true}");
  add_json(builder, "completionProvider", "{}");
  add_json(builder, "codeActionProvider",
           client->action_literals ? "{\"codeActionKinds\": [\"quickfix\"]}" : "true");
  if (!client->action_literals && client->applies_edits)
    add_json(builder, "executeCommandProvider", "{\"commands\": [\"" HS_LSP_FIX_COMMAND "\"]}");
  add_json(builder, "renameProvider",
           client->prepares_rename ? "{\"prepareProvider\": true}" : "true");
  for (guint i = 0; i < G_N_ELEMENTS(PLAIN); i++)
    add_json(builder, PLAIN[i], "true");
  json_builder_end_object(json_builder_end_object(builder));
}

JsonNode *hs_lsp_watch_registration(void) {
  g_autoptr(JsonBuilder) builder = json_builder_new();
  hs_json_begin_array(json_builder_begin_object(builder), "registrations");
  hs_json_add_string(json_builder_begin_object(builder), "id", "sources");
  hs_json_add_string(builder, "method", "workspace/didChangeWatchedFiles");
  hs_json_begin_object(builder, "registerOptions");
  hs_json_begin_array(builder, "watchers");
  for (guint i = 0; hs_language_at(i); i++) {
    for (const char *const *suffix = hs_language_at(i)->suffixes; *suffix; suffix++) {
      g_autofree char *pattern = g_strconcat("**/*", *suffix, NULL);
      hs_json_add_string(json_builder_begin_object(builder), "globPattern", pattern);
      json_builder_end_object(builder);
    }
  }
  json_builder_end_object(json_builder_end_object(json_builder_end_array(builder)));
  return json_builder_get_root(json_builder_end_object(json_builder_end_array(builder)));
}
