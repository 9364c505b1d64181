/* The language server at the level of bytes. neovim.lua tries its features with a real client. */
#include "compiler-core/languages/registry.h"
#include "tests/app/lsp-session.h"
#include "tests/support/support.h"
#include "tests/support/tally.h"

#include <string.h>

#define DOCUMENT "'textDocument':{'uri':'file:///none/f.hdl'"
#define INITIALIZE "{'jsonrpc':'2.0','id':0,'method':'initialize','params':{}}"

static HsServer *start(void) {
  HsServer *server = hs_server_new(&(HsRequest){0});
  assert_reply(server, INITIALIZE, "'hoverProvider':true");
  return server;
}

static void test_life_cycle(void) {
  g_autoptr(HsServer) server = hs_server_new(&(HsRequest){0});
  assert_reply(server, "{'jsonrpc':'2.0','id':1,'method':'shutdown'}", "-32002");
  assert_reply(server, INITIALIZE, "'id':0");
  assert_reply(server, INITIALIZE, "-32600");
  assert_reply(server, "{'jsonrpc':'2.0','id':'x','method':'shutdown'}", "'id':'x','result':null");
  assert_reply(server, "{'jsonrpc':'2.0','id':2,'method':'textDocument/hover'}", "-32600");
  assert_reply(server, "{'jsonrpc':'2.0','method':'textDocument/didOpen'}", "");
  assert_reply(server, "{'jsonrpc':'2.0','method':'exit'}", "");
  g_assert_true(hs_server_has_exited(server));
}

static void test_exit_status(void) {
  g_autofree char *initialize = frame(INITIALIZE);
  g_autofree char *shutdown = frame("{'jsonrpc':'2.0','id':1,'method':'shutdown'}");
  g_autofree char *exit = frame("{'jsonrpc':'2.0','method':'exit'}");
  g_autofree char *orderly = g_strconcat(initialize, shutdown, exit, NULL);
  g_auto(HsOutcome) first = HS_TEST_HPLC(orderly, "lsp");
  g_assert_cmpint(first.status, ==, 0);
  g_auto(HsOutcome) second = HS_TEST_HPLC(exit, "lsp", "--stdio");
  g_assert_cmpint(second.status, ==, 1);
}

static void test_malformed(void) {
  g_autoptr(HsServer) server = start();
  g_autofree char *deep = g_strnfill(100000, '[');
  assert_reply(server, deep, "-32700");
  assert_reply(server, "{'jsonrpc':", "'id':null,'error':{'code':-32700");
  assert_reply(server, "", "-32700");
  assert_reply(server, "{'x':'\xFF'}", "-32700");
  assert_reply(server, "[1]", "-32600");
  assert_reply(server, "{'jsonrpc':'2.0','id':{},'method':'shutdown'}", "-32600");
  assert_reply(server, "{'jsonrpc':'2.0','id':3,'method':'frob'}", "'id':3,'error':{'code':-32601");
  assert_reply(server, "{'jsonrpc':'2.0','method':'$/frob'}", "");
  assert_reply(server, "{'jsonrpc':'2.0','id':4,'result':null}", "");
  assert_reply(server, "{'jsonrpc':'2.0','id':5,'method':'textDocument/hover','params':7}",
               "-32602");
  assert_reply(server, "{'jsonrpc':'2.0','method':'textDocument/didOpen'}", "window/logMessage");
  assert_raw_reply(server, "Content-Type: a; charset=latin1\r\nContent-Length: 2\r\n\r\n{}",
                   "-32700");
  assert_raw_reply(server, "Content-Length: many\r\n\r\n{}", "-32700");
  assert_reply(server, "{'jsonrpc':'2.0','id':6,'method':'shutdown'}", "'id':6,'result':null");
}

static void test_positions_are_utf16(void) {
  g_autoptr(HsServer) server = start();
  assert_reply(server,
               "{'jsonrpc':'2.0','method':'textDocument/didOpen','params':{" DOCUMENT
               ",'text':'// \\ud800\\u0000\\r\\nnetwork\\r\\n  \\ud835\\udc9cé > , X'}}}",
               "'start':{'line':2,'character':8}");
  assert_reply(server,
               "{'jsonrpc':'2.0','method':'textDocument/didChange','params':{" DOCUMENT
               "},'contentChanges':[{'range':{'start':{'line':2,'character':8},"
               "'end':{'line':2,'character':10}},'text':''}]}}",
               "'diagnostics':[]");
  assert_reply(server,
               "{'jsonrpc':'2.0','id':1,'method':'textDocument/hover','params':{" DOCUMENT
               "},'position':{'line':-1,'character':0}}}",
               "-32602");
  assert_reply(server,
               "{'jsonrpc':'2.0','id':2,'method':'textDocument/hover','params':{" DOCUMENT
               "},'position':{'line':99,'character':99}}}",
               "'start':{'line':2,'character':8}");
}

#define TALLY "'textDocument':{'uri':'file:///none/f.tally'"
#define STALL                                                                                      \
  "{'jsonrpc':'2.0','method':'textDocument/didOpen','params':{" TALLY ",'text':'stall'}}}"
#define HOVER                                                                                      \
  "{'jsonrpc':'2.0','id':7,'method':'textDocument/hover','params':{" TALLY                         \
  "},'position':{'line':0,'character':0}}}"
#define MEND                                                                                       \
  "{'jsonrpc':'2.0','method':'textDocument/didChange','params':{" TALLY                            \
  "},'contentChanges':[{'text':'wrong'}]}}"

typedef struct {
  HsServer *server;
  const char *json;
} Interruption;

static void feed(HsServer *server, const char *json) {
  g_autofree char *bytes = frame(json);
  hs_inbox_feed(hs_server_get_inbox(server), bytes, strlen(bytes));
}

static gpointer feed_when_stalled(gpointer data) {
  const Interruption *interruption = data;
  hs_tally_await_stall();
  feed(interruption->server, interruption->json);
  return NULL;
}

static void test_cancel_request(void) {
  g_autoptr(HsServer) server = start();
  g_autoptr(GString) out = g_string_new(NULL);
  Interruption cancel = {server, "{'jsonrpc':'2.0','method':'$/cancelRequest','params':{'id':7}}"};
  GThread *client = g_thread_new("client", feed_when_stalled, &cancel);
  feed(server, STALL);
  feed(server, HOVER);
  hs_server_receive(server, "", 0, out);
  g_thread_join(client);
  g_assert_nonnull(strstr(out->str, "\"id\":7,\"error\":{\"code\":-32800"));
  assert_reply(server, MEND, "this is no tally");
  assert_reply(server, HOVER, "'id':7,'result':null");
}

static void test_edit_overtakes_diagnostics(void) {
  g_autoptr(HsServer) server = start();
  Interruption change = {server, MEND};
  GThread *client = g_thread_new("client", feed_when_stalled, &change);
  assert_reply(server, STALL, "");
  g_thread_join(client);
  assert_reply(server, "{'jsonrpc':'2.0','method':'$/frob'}", "this is no tally");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  hs_language_register(&hs_tally);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/lsp/life-cycle", test_life_cycle);
  g_test_add_func("/lsp/exit-status", test_exit_status);
  g_test_add_func("/lsp/malformed", test_malformed);
  g_test_add_func("/lsp/positions-are-utf16", test_positions_are_utf16);
  g_test_add_func("/lsp/cancel-request", test_cancel_request);
  g_test_add_func("/lsp/edit-overtakes-diagnostics", test_edit_overtakes_diagnostics);
  return g_test_run();
}
