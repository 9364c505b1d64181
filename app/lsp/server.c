#include "app/lsp/server.h"

#include "app/lsp/requests.h"
#include "app/lsp/wire.h"

#include <glib/gi18n-lib.h>

#define CAPABILITIES                                                                               \
  "{\"serverInfo\": {\"name\": \"hplc\", \"version\": \"" HS_VERSION "\"},"                        \
  " \"capabilities\": {\"positionEncoding\": \"utf-16\","                                          \
  "  \"textDocumentSync\": {\"openClose\": true, \"change\": 2, \"save\": true},"                  \
  "  \"codeActionProvider\": true, \"completionProvider\": {}, \"definitionProvider\": true,"      \
  "  \"documentFormattingProvider\": true, \"documentSymbolProvider\": true,"                      \
  "  \"foldingRangeProvider\": true, \"hoverProvider\": true, \"referencesProvider\": true,"       \
  "  \"renameProvider\": {\"prepareProvider\": true}}}"

struct HsServer {
  HsTransport *wire;
  HsWorkspace *workspace;
  gboolean initialized;
  gboolean shut_down;
  gboolean exited;
};

typedef struct {
  const char *method;
  void (*answer)(HsCall *call);
  const char *place; /* The parameter that says where, or NULL. */
} Request;

static const Request REQUESTS[] = {
    {"textDocument/codeAction", hs_lsp_code_action, "range"},
    {"textDocument/completion", hs_lsp_completion, "position"},
    {"textDocument/definition", hs_lsp_definition, "position"},
    {"textDocument/documentSymbol", hs_lsp_document_symbol, NULL},
    {"textDocument/foldingRange", hs_lsp_folding_range, NULL},
    {"textDocument/formatting", hs_lsp_formatting, NULL},
    {"textDocument/hover", hs_lsp_hover, "position"},
    {"textDocument/prepareRename", hs_lsp_prepare_rename, "position"},
    {"textDocument/references", hs_lsp_references, "position"},
    {"textDocument/rename", hs_lsp_rename, "position"},
};

static const struct {
  const char *method;
  gboolean (*hear)(HsWorkspace *workspace, JsonNode *params);
} NOTIFICATIONS[] = {
    {"textDocument/didOpen", hs_workspace_did_open},
    {"textDocument/didChange", hs_workspace_did_change},
    {"textDocument/didClose", hs_workspace_did_close},
    {"textDocument/didSave", hs_workspace_did_save},
    {"workspace/didChangeWatchedFiles", hs_workspace_did_save},
};

HsServer *hs_server_new(const HsRequest *options) {
  HsServer *server = g_new0(HsServer, 1);
  server->wire = hs_wire_new();
  server->workspace = hs_workspace_new(options);
  return server;
}

void hs_server_free(HsServer *server) {
  hs_wire_free(server->wire);
  hs_workspace_free(server->workspace);
  g_free(server);
}

gboolean hs_server_has_exited(const HsServer *server) {
  return server->exited;
}

gboolean hs_server_was_shut_down(const HsServer *server) {
  return server->shut_down;
}

/* Sends a message of two members. It takes both values, and NULL is null. */
static void send_message(GString *out, const char *first_key, JsonNode *first,
                         const char *second_key, JsonNode *second) {
  g_autoptr(JsonObject) object = json_object_new();
  json_object_set_string_member(object, "jsonrpc", "2.0");
  json_object_set_member(object, first_key, first ? first : json_node_new(JSON_NODE_NULL));
  json_object_set_member(object, second_key, second ? second : json_node_new(JSON_NODE_NULL));
  g_autoptr(JsonNode) message = json_node_init_object(json_node_alloc(), object);
  hs_wire_append(out, message);
}

static void notify(GString *out, const char *method, JsonNode *params) {
  send_message(out, "method", json_node_init_string(json_node_alloc(), method), "params", params);
}

/* An object of a number and a `message`. */
static JsonNode *numbered_message(const char *key, int number, const char *text) {
  g_autoptr(JsonBuilder) builder = json_builder_new();
  hs_json_add_int(json_builder_begin_object(builder), key, number);
  hs_json_add_string(builder, "message", text);
  return json_builder_get_root(json_builder_end_object(builder));
}

static void send_error(GString *out, JsonNode *id, int code, const char *text) {
  send_message(out, "id", id ? json_node_copy(id) : NULL, "error",
               numbered_message("code", code, text));
}

static gboolean find_place(HsCall *call, const char *place) {
  const HsSource *source = call->span.source = call->analysis->entry->source;
  JsonNode *node = hs_lsp_member(call->params, place);
  if (g_str_equal(place, "range"))
    return hs_lsp_span(source, node, &call->span);
  return hs_lsp_offset(source, node, &call->span.start) &&
         hs_lsp_offset(source, node, &call->span.end);
}

static void call_feature(HsServer *server, const Request *request, HsCall *call) {
  HsOpenFile *file = hs_workspace_named(server->workspace, call->params);
  call->analysis = file ? hs_workspace_analyse(server->workspace, file) : NULL;
  if (!file)
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_INVALID_PARAMS,
                _("The request names no open document."));
  else if (request->place && !find_place(call, request->place))
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_INVALID_PARAMS,
                _("The parameter “%s” is missing or malformed."), request->place);
  else
    request->answer(call);
}

static const Request *find_request(const char *method) {
  for (guint i = 0; i < G_N_ELEMENTS(REQUESTS); i++)
    if (g_str_equal(REQUESTS[i].method, method))
      return &REQUESTS[i];
  return NULL;
}

static void dispatch(HsServer *server, const char *method, HsCall *call) {
  gboolean initializes = g_str_equal(method, "initialize");
  if (server->shut_down || (initializes && server->initialized)) {
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_INVALID_REQUEST,
                _("The request “%s” comes too late."), method);
  } else if (initializes) {
    server->initialized = TRUE;
    json_builder_add_value(call->result, json_from_string(CAPABILITIES, NULL));
  } else if (!server->initialized) {
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_NOT_INITIALIZED,
                _("The first request must be “initialize”."));
  } else if (g_str_equal(method, "shutdown")) {
    server->shut_down = TRUE;
  } else if (find_request(method)) {
    call_feature(server, find_request(method), call);
  } else {
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_METHOD_NOT_FOUND, _("There is no method “%s”."),
                method);
  }
}

static void answer(HsServer *server, JsonNode *id, const char *method, JsonNode *params,
                   GString *out) {
  g_autoptr(JsonBuilder) builder = json_builder_new();
  HsCall call = {server->workspace, params, .result = json_builder_begin_array(builder)};
  dispatch(server, method, &call);
  g_autoptr(GError) error = call.error;
  g_autoptr(JsonNode) root = json_builder_get_root(json_builder_end_array(builder));
  JsonArray *results = json_node_get_array(root);
  if (error)
    send_error(out, id, error->domain == HS_LSP_ERROR ? error->code : HS_LSP_REQUEST_FAILED,
               error->message);
  else
    send_message(out, "id", json_node_copy(id), "result",
                 json_array_get_length(results) > 0 ? json_array_dup_element(results, 0) : NULL);
}

/* A notification has no reply, so a bad one goes to the client's log, and an unknown one nowhere.
 */
static void hear(HsServer *server, const char *method, JsonNode *params, GString *out) {
  server->exited = g_str_equal(method, "exit");
  for (guint i = 0; i < G_N_ELEMENTS(NOTIFICATIONS); i++) {
    if (!server->initialized || !g_str_equal(NOTIFICATIONS[i].method, method) ||
        NOTIFICATIONS[i].hear(server->workspace, params))
      continue;
    g_autofree char *text = g_strdup_printf(_("The parameters of “%s” make no sense."), method);
    notify(out, "window/logMessage", numbered_message("type", 1, text));
  }
}

static void handle(HsServer *server, JsonNode *message, GString *out) {
  const char *method = hs_lsp_string(message, "method");
  JsonNode *id = hs_lsp_member(message, "id"), *params = hs_lsp_member(message, "params");
  gboolean identified = id && (json_node_get_value_type(id) == G_TYPE_INT64 ||
                               json_node_get_value_type(id) == G_TYPE_STRING);
  if (!method && (hs_lsp_member(message, "result") || hs_lsp_member(message, "error")))
    return;
  if (!method || (id && !identified) || g_strcmp0(hs_lsp_string(message, "jsonrpc"), "2.0") != 0)
    send_error(out, identified ? id : NULL, HS_LSP_INVALID_REQUEST,
               _("The message is not a JSON-RPC 2.0 request."));
  else if (id)
    answer(server, id, method, params, out);
  else
    hear(server, method, params, out);
}

void hs_server_receive(HsServer *server, const char *bytes, gsize length, GString *out) {
  hs_wire_feed(server->wire, bytes, length);
  for (HsWireResult result = HS_WIRE_MESSAGE; result != HS_WIRE_INCOMPLETE && !server->exited;) {
    g_autoptr(JsonNode) message = NULL;
    g_autoptr(GError) error = NULL;
    result = hs_wire_take(server->wire, &message, &error);
    if (result == HS_WIRE_MESSAGE)
      handle(server, message, out);
    else if (result == HS_WIRE_MALFORMED)
      send_error(out, NULL, HS_LSP_PARSE_ERROR, error->message);
  }
}

void hs_server_idle(HsServer *server, GString *out) {
  if (!server->workspace->changed || server->shut_down)
    return;
  g_autoptr(GPtrArray) notices = hs_lsp_diagnostics(server->workspace);
  for (guint i = 0; i < notices->len; i++)
    notify(out, "textDocument/publishDiagnostics", json_node_ref(notices->pdata[i]));
}
