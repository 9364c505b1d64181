#include "app/lsp/server.h"

#include "app/lsp/requests.h"
#include "app/lsp/wire.h"

#include <glib/gi18n-lib.h>

struct HsServer {
  HsInbox *inbox;
  HsLspDocuments *documents;
  gint64 last_id; /* Of the requests that the server has sent. */
  gboolean initialized;
  gboolean registered;
  gboolean shut_down;
  gboolean exited;
};

typedef struct {
  const char *method;
  void (*answer)(HsCall *call);
  const char *place; /* The parameter that says where, or NULL. */
  gboolean edits;    /* The answer holds edits. */
} Request;

static const Request REQUESTS[] = {
    {"honeysuckle/verdict", hs_lsp_verdict, NULL, FALSE},
    {"textDocument/codeAction", hs_lsp_code_action, "range", TRUE},
    {"textDocument/completion", hs_lsp_completion, "position", TRUE},
    {"textDocument/definition", hs_lsp_definition, "position", FALSE},
    {"textDocument/documentSymbol", hs_lsp_document_symbol, NULL, FALSE},
    {"textDocument/foldingRange", hs_lsp_folding_range, NULL, FALSE},
    {"textDocument/formatting", hs_lsp_formatting, NULL, TRUE},
    {"textDocument/hover", hs_lsp_hover, "position", FALSE},
    {"textDocument/prepareRename", hs_lsp_prepare_rename, "position", FALSE},
    {"textDocument/references", hs_lsp_references, "position", FALSE},
    {"textDocument/rename", hs_lsp_rename, "position", TRUE},
};

static const struct {
  const char *method;
  gboolean (*hear)(HsLspDocuments *documents, JsonNode *params);
} NOTIFICATIONS[] = {
    {"textDocument/didOpen", hs_documents_did_open},
    {"textDocument/didChange", hs_documents_did_change},
    {"textDocument/didClose", hs_documents_did_close},
    {"textDocument/didSave", hs_documents_did_save},
    {"workspace/didChangeWatchedFiles", hs_documents_did_save},
};

HsServer *hs_server_new(const HsRequest *options) {
  HsServer *server = g_new0(HsServer, 1);
  server->inbox = hs_inbox_new();
  server->documents = hs_documents_new(options);
  return server;
}

void hs_server_free(HsServer *server) {
  hs_inbox_free(server->inbox);
  hs_documents_free(server->documents);
  g_free(server);
}

HsInbox *hs_server_get_inbox(HsServer *server) {
  return server->inbox;
}

gboolean hs_server_has_exited(const HsServer *server) {
  return server->exited;
}

gboolean hs_server_was_shut_down(const HsServer *server) {
  return server->shut_down;
}

static JsonObject *new_message(void) {
  JsonObject *object = json_object_new();
  json_object_set_string_member(object, "jsonrpc", "2.0");
  return object;
}

/* Adds two members to a message, and sends it. It takes all three, and NULL is null. */
static void finish_message(GString *out, JsonObject *object, const char *first_key, JsonNode *first,
                           const char *second_key, JsonNode *second) {
  json_object_set_member(object, first_key, first ? first : json_node_new(JSON_NODE_NULL));
  json_object_set_member(object, second_key, second ? second : json_node_new(JSON_NODE_NULL));
  g_autoptr(JsonNode) message = json_node_init_object(json_node_alloc(), object);
  json_object_unref(object);
  hs_wire_append(out, message);
}

static void send_message(GString *out, const char *first_key, JsonNode *first,
                         const char *second_key, JsonNode *second) {
  finish_message(out, new_message(), first_key, first, second_key, second);
}

/* Nothing depends on the client's reply. */
static void ask(HsServer *server, GString *out, const char *method, JsonNode *params) {
  JsonObject *message = new_message();
  json_object_set_int_member(message, "id", ++server->last_id);
  finish_message(out, message, "method", json_node_init_string(json_node_alloc(), method), "params",
                 params);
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
  const HsSource *source = call->span.source = call->analysis->entry;
  JsonNode *node = hs_lsp_member(call->params, place);
  if (g_str_equal(place, "range"))
    return hs_lsp_span(call->form, source, node, &call->span);
  return hs_lsp_offset(call->form, source, node, &call->span.start) &&
         hs_lsp_offset(call->form, source, node, &call->span.end);
}

static void call_on_document(const Request *request, const HsLspDocument *document, HsCall *call) {
  g_autoptr(HsResult) analysis =
      hs_open_file_analyse(document->file, call->cancellable, &call->error);
  if (!analysis)
    return;
  call->file = document->file;
  call->language = analysis->language;
  call->analysis = analysis;
  call->form = hs_documents_form(call->documents, analysis->entry);
  if (request->place && !find_place(call, request->place))
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_INVALID_PARAMS,
                _("The parameter “%s” is missing or malformed."), request->place);
  else
    request->answer(call);
  /* An answer that was cut short may be incomplete. */
  if (!call->error)
    g_cancellable_set_error_if_cancelled(call->cancellable, &call->error);
  if (!call->error && request->edits)
    hs_call_check_basis(call, analysis);
}

static void call_feature(HsServer *server, const Request *request, HsCall *call) {
  HsLspDocument *document = hs_documents_acquire(server->documents, call->params);
  if (!document) {
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_INVALID_PARAMS,
                _("The request names no open document."));
    return;
  }
  server->documents->changed |= hs_open_file_check_disk(document->file, HS_COMPARE_CONTENT);
  call_on_document(request, document, call);
  hs_documents_release(server->documents, document);
}

static void execute_command(HsServer *server, HsCall *call) {
  static const Request APPLY_FIX = {HS_LSP_FIX_COMMAND, hs_lsp_apply_fix, "range", TRUE};
  JsonArray *arguments = hs_lsp_array(call->params, "arguments");
  if (g_strcmp0(hs_lsp_string(call->params, "command"), APPLY_FIX.method) != 0 || !arguments ||
      json_array_get_length(arguments) != 1) {
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_INVALID_PARAMS,
                _("The parameter “%s” is missing or malformed."), "command");
    return;
  }
  call->params = json_array_get_element(arguments, 0);
  call_feature(server, &APPLY_FIX, call);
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
    server->documents->client = hs_lsp_client_read(call->params);
    if (hs_lsp_flag(hs_lsp_member(call->params, "initializationOptions"), "requireProof"))
      hs_workspace_require_proof(server->documents->workspace);
    hs_lsp_add_offer(&server->documents->client, call->result);
  } else if (!server->initialized) {
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_NOT_INITIALIZED,
                _("The first request must be “initialize”."));
  } else if (g_str_equal(method, "shutdown")) {
    server->shut_down = TRUE;
  } else if (g_str_equal(method, "workspace/executeCommand")) {
    execute_command(server, call);
  } else if (find_request(method)) {
    call_feature(server, find_request(method), call);
  } else {
    g_set_error(&call->error, HS_LSP_ERROR, HS_LSP_METHOD_NOT_FOUND, _("There is no method “%s”."),
                method);
  }
}

static int code_of(const GError *error) {
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return HS_LSP_REQUEST_CANCELLED;
  return error->domain == HS_LSP_ERROR ? error->code : HS_LSP_REQUEST_FAILED;
}

static void answer(HsServer *server, JsonNode *id, const char *method, JsonNode *params,
                   GCancellable *cancellable, GString *out) {
  g_autoptr(JsonBuilder) builder = json_builder_new();
  HsCall call = {server->documents, params, cancellable,
                 .result = json_builder_begin_array(builder)};
  dispatch(server, method, &call);
  g_autoptr(GError) error = call.error;
  g_autoptr(JsonNode) edit = call.edit;
  if (edit && !error)
    ask(server, out, "workspace/applyEdit", g_steal_pointer(&edit));
  g_autoptr(JsonNode) root = json_builder_get_root(json_builder_end_array(builder));
  JsonArray *results = json_node_get_array(root);
  if (error)
    send_error(out, id, code_of(error), error->message);
  else
    send_message(out, "id", json_node_copy(id), "result",
                 json_array_get_length(results) > 0 ? json_array_dup_element(results, 0) : NULL);
}

/* A notification has no reply, so a bad one goes to the client's log, and an unknown one nowhere.
 */
static void hear(HsServer *server, const char *method, JsonNode *params, GString *out) {
  server->exited = g_str_equal(method, "exit");
  if (!server->initialized || server->shut_down)
    return;
  if (g_str_equal(method, "initialized") && server->documents->client.watches_files &&
      !server->registered) {
    server->registered = TRUE;
    ask(server, out, "client/registerCapability", hs_lsp_watch_registration());
  }
  for (guint i = 0; i < G_N_ELEMENTS(NOTIFICATIONS); i++) {
    if (!g_str_equal(NOTIFICATIONS[i].method, method) ||
        NOTIFICATIONS[i].hear(server->documents, params))
      continue;
    g_autofree char *text = g_strdup_printf(_("The parameters of “%s” make no sense."), method);
    notify(out, "window/logMessage", numbered_message("type", 1, text));
  }
}

static void handle(HsServer *server, JsonNode *message, GCancellable *cancellable, GString *out) {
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
    answer(server, id, method, params, cancellable, out);
  else
    hear(server, method, params, out);
}

gboolean hs_server_handle_next(HsServer *server, GString *out) {
  const HsLetter *letter = server->exited ? NULL : hs_inbox_take(server->inbox);
  if (letter && letter->error)
    send_error(out, NULL, HS_LSP_PARSE_ERROR, letter->error->message);
  else if (letter)
    handle(server, letter->message, letter->cancellable, out);
  return letter != NULL;
}

void hs_server_receive(HsServer *server, const char *bytes, gsize length, GString *out) {
  hs_inbox_feed(server->inbox, bytes, length);
  while (hs_server_handle_next(server, out))
    continue;
}

void hs_server_idle(HsServer *server, GString *out) {
  server->exited |= hs_lsp_process_has_ended(server->documents->client.process);
  GCancellable *cancellable =
      server->shut_down || server->exited ? NULL : hs_inbox_begin_idle(server->inbox);
  if (!cancellable)
    return;
  hs_documents_check_disk(server->documents, HS_COMPARE_STATUS);
  g_autoptr(GPtrArray) notices =
      server->documents->changed ? hs_lsp_diagnostics(server->documents, cancellable) : NULL;
  for (guint i = 0; notices && i < notices->len; i++)
    notify(out, "textDocument/publishDiagnostics", json_node_ref(notices->pdata[i]));
}
