/* The language server with clients of different abilities, and with files that change under it. */
#include "app/lsp/client.h"
#include "tests/app/lsp-session.h"
#include "tests/support/support.h"

#include <fcntl.h>
#include <unistd.h>

#define LIB "collection Lib\n  Natural value one is 1\n  Natural value two is 2\n"
#define PULLED "collection Lib\n  Natural value ten is 2\n  Natural value one is 1\n"
#define MAIN "collection Main\\n  imports\\n    value one from Lib\\n  Natural value n is one\\n"
#define AT_ONE ",'position':{'line':3,'character':22}"
#define CROSSED "network\\n  Sale > Till, Ledger\\n  Refund > Till, Ledger\\n"
#define EVERYWHERE ",'range':{'start':{'line':0,'character':0},'end':{'line':9,'character':0}}"
#define LITERALS "'textDocument':{'codeAction':{'codeActionLiteralSupport':{}}}"

static HsServer *start_with(const HsRequest *options, const char *capabilities, const char *part) {
  HsServer *server = hs_server_new(options);
  g_autofree char *json = g_strdup_printf(
      "{'jsonrpc':'2.0','id':0,'method':'initialize','params':{'capabilities':{%s}}}",
      capabilities);
  assert_reply(server, json, part);
  return server;
}

static HsServer *start(const char *capabilities) {
  return start_with(NULL, capabilities, "'result'");
}

static void open_text(HsServer *server, const char *name, const char *text, const char *part) {
  g_autofree char *json =
      g_strdup_printf("{'jsonrpc':'2.0','method':'textDocument/didOpen','params':{'textDocument':"
                      "{'uri':'file://%s','version':7,'text':'%s'}}}",
                      hs_test_path(name), text);
  assert_reply(server, json, part);
}

/* A method that starts with "did" is a notification. */
static void ask(HsServer *server, const char *method, const char *name, const char *more,
                const char *part) {
  g_autofree char *json = g_strdup_printf("{'jsonrpc':'2.0',%s'method':'textDocument/"
                                          "%s','params':{'textDocument':{'uri':'file://%s'}%s}}",
                                          g_str_has_prefix(method, "did") ? "" : "'id':1,", method,
                                          hs_test_path(name), more);
  assert_reply(server, json, part);
}

static void test_plain_client(void) {
  const char *text = "collection C\\n  class Hue is\\n    {Red, Green}\\n  Natural value n is 1\\n";
  g_autoptr(HsServer) server = start_with(NULL, "", "'renameProvider':true");
  assert_reply(server, "{'jsonrpc':'2.0','method':'initialized','params':{}}", "");
  open_text(server, "C.hpl", text, "!'version'");
  ask(server, "hover", "C.hpl", ",'position':{'line':3,'character':16}", "'plaintext'");
  ask(server, "documentSymbol", "C.hpl", "", "'name':'n','kind':14,'location'");
  open_text(server, "x.hdl", CROSSED, "!relatedInformation");
  ask(server, "codeAction", "x.hdl", EVERYWHERE, "'result':[]");
  g_assert_cmpint(hs_lsp_choose_kind(0, 22, 14), ==, 14);
  g_assert_cmpint(hs_lsp_choose_kind(1 << 22, 22, 14), ==, 22);
}

static void test_able_client(void) {
  g_autoptr(HsServer) server =
      start("'workspace':{'didChangeWatchedFiles':{'dynamicRegistration':true},"
            "'workspaceEdit':{'documentChanges':true}},"
            "'textDocument':{'hover':{'contentFormat':['markdown']},"
            "'documentSymbol':{'hierarchicalDocumentSymbolSupport':true},"
            "'publishDiagnostics':{'versionSupport':true,'relatedInformation':true}}");
  assert_reply(server, "{'jsonrpc':'2.0','method':'initialized','params':{}}", "**/*.hpl");
  hs_test_write("able/Lib.hpl", LIB, -1);
  open_text(server, "able/Main.hpl", MAIN, "'version':7,'diagnostics':[]");
  ask(server, "hover", "able/Main.hpl", AT_ONE, "'markdown'");
  ask(server, "documentSymbol", "able/Main.hpl", "", "'selectionRange'");
  ask(server, "rename", "able/Main.hpl", AT_ONE ",'newName':'uno'", "Main.hpl','version':7");
  g_assert_nonnull(strstr(last_reply(), "Lib.hpl','version':null"));
  ask(server, "documentSymbol", "able/Lib.hpl", "", "'name':'two'");
  open_text(server, "x.hdl", CROSSED, "'relatedInformation':[{");
}

static void test_kinds_of_action(void) {
  g_autoptr(HsServer) server = start_with(NULL, LITERALS, "'codeActionKinds':['quickfix']");
  open_text(server, "x.hdl", CROSSED, "rule-2");
  ask(server, "codeAction", "x.hdl", EVERYWHERE ",'context':{'only':['source']}", "'result':[]");
  ask(server, "codeAction", "x.hdl", EVERYWHERE ",'context':{'only':['quickfix']}", "'changes'");
}

static void test_fix_as_a_command(void) {
  g_autoptr(HsServer) server = start("'workspace':{'applyEdit':true}");
  open_text(server, "x.hdl", CROSSED, "rule-2");
  ask(server, "codeAction", "x.hdl", EVERYWHERE, "'command':");
  const char *first = strstr(last_reply(), "'command':");
  g_autofree char *json = g_strdup_printf(
      "{'jsonrpc':'2.0','id':2,'method':'workspace/executeCommand','params':{%.*s]}}",
      (int)strcspn(first, "]"), first);
  assert_reply(server, json, "'method':'workspace/applyEdit'");
  open_text(server, "x.hdl", "// moved\\n" CROSSED, "rule-2");
  assert_reply(server, json, "-32801");
}

static void test_position_encodings(void) {
  static const char *const CASES[][2] = {{"utf-8", "14"}, {"utf-16", "9"}, {"utf-32", "8"}};
  for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autofree char *offer =
        g_strdup_printf("'general':{'positionEncodings':['other','%s']}", CASES[i][0]);
    g_autoptr(HsServer) server = start_with(NULL, offer, CASES[i][0]);
    g_autofree char *place = g_strdup_printf("'start':{'line':1,'character':%s}", CASES[i][1]);
    g_autofree char *change =
        g_strdup_printf(",'contentChanges':[{'range':{%s,'end':{'line':1,'character':99}},"
                        "'text':'X'}]",
                        place);
    open_text(server, "x.hdl", "network\\r  𝒜é上 > , X", place);
    ask(server, "didChange", "x.hdl", change, "'diagnostics':[]");
  }
}

static void test_line_ends_and_mark(void) {
  g_autoptr(HsServer) server = start("");
  open_text(server, "C.hpl", "\\ufeffcollection C\\r\\n  Natural value n is 1", "'diagnostics':[]");
  ask(server, "didChange", "C.hpl",
      ",'contentChanges':[{'range':{'start':{'line':0,'character':12},"
      "'end':{'line':0,'character':13}},'text':'?'}]",
      "'start':{'line':0,'character':12}");
  ask(server, "didChange", "C.hpl",
      ",'contentChanges':[{'range':{'start':{'line':0,'character':12},"
      "'end':{'line':0,'character':13}},'text':'C'}]",
      "'diagnostics':[]");
  ask(server, "formatting", "C.hpl", "", "\\r\\n'");
}

static void test_uris_and_links(void) {
  hs_test_write("real/Lib.hpl", "collection Lib\n", -1);
  g_assert_no_errno(symlink("real", hs_test_path("linked")));
  const char *folders[] = {hs_test_path("linked"), NULL};
  g_autoptr(HsServer) server = start_with(&(HsRequest){.include_dirs = folders}, "", "'result'");
  open_text(server, "x.hdl?version=2#top", CROSSED, "rule-2");
  open_text(server, "x.hdl", "network\\n  One > Two", "rule-2");
  open_text(server, "app/Main.hpl", MAIN, "import.item");
  open_text(server, "real/Lib.hpl", "collection Lib\\n  Natural value one is 1", "!import.item");
  ask(server, "rename", "app/Main.hpl", AT_ONE ",'newName':'uno'", "real/Lib.hpl':[");
}

/* Edits that were sent once for each name would be made twice. */
static void test_file_with_three_names(void) {
  g_autofree char *text = g_strcompress(MAIN);
  const char *path = hs_test_write("names/Main.hpl", text, -1);
  g_assert_no_errno(link(path, hs_test_path("names/Hard.hpl")));
  g_assert_no_errno(symlink("Main.hpl", hs_test_path("names/Soft.hpl")));
  hs_test_write("names/Lib.hpl", LIB, -1);
  g_autoptr(HsServer) server = start("");
  ask(server, "rename", "names/Lib.hpl", ",'position':{'line':1,'character':17},'newName':'uno'",
      "'changes'");
  g_auto(GStrv) parts = g_strsplit(last_reply(), "'uno'", -1);
  g_assert_cmpuint(g_strv_length(parts) - 1, ==, 3);
}

static void test_file_open_twice(void) {
  const char *pulled = "collection Lib\\n  Natural value ten is 2\\n  Natural value one is 1";
  hs_test_write("twice/Lib.hpl", LIB, -1);
  g_assert_no_errno(symlink("twice", hs_test_path("again")));
  g_autoptr(HsServer) server = start("");
  open_text(server, "twice/Lib.hpl?revision=1", pulled, "'diagnostics':[]");
  open_text(server, "twice/Lib.hpl", "collection Lib\\n  Natural value one is 1",
            "'diagnostics':[]");
  open_text(server, "twice/Main.hpl", MAIN, "'diagnostics':[]");
  ask(server, "rename", "twice/Main.hpl", AT_ONE ",'newName':'uno'",
      "twice/Lib.hpl':[{'range':{'start':{'line':1,");
  ask(server, "rename", "twice/Lib.hpl?revision=1",
      ",'position':{'line':2,'character':17},'newName':'uno'", "under two names");
  open_text(server, "again/Lib.hpl", pulled, "'diagnostics':[]");
  ask(server, "rename", "twice/Main.hpl", AT_ONE ",'newName':'uno'", "under two names");
}

static void test_stale_import(void) {
  g_autoptr(HsServer) server = start("");
  open_text(server, "pull/Main.hpl", MAIN, "import.missing");
  const char *path = hs_test_write("pull/Lib.hpl", LIB, -1);
  assert_raw_reply(server, "", "Main.hpl','diagnostics':[]");
  assert_raw_reply(server, "", "");

  struct stat before;
  int file = open(path, O_WRONLY);
  g_assert_no_errno(fstat(file, &before));
  g_assert_cmpint(write(file, PULLED, strlen(PULLED)), ==, before.st_size);
  g_assert_no_errno(futimens(file, (struct timespec[]){before.st_atim, before.st_mtim}));
  close(file);
  ask(server, "rename", "pull/Main.hpl", AT_ONE ",'newName':'uno'",
      "Lib.hpl':[{'range':{'start':{'line':2,");
  g_assert_no_errno(unlink(path));
  assert_raw_reply(server, "", "import.missing");
}

static void test_no_edit_after_a_lost_change(void) {
  g_autoptr(HsServer) server = start("");
  open_text(server, "x.hdl", "network\\n One>Two", "'diagnostics'");
  ask(server, "didChange", "x.hdl", ",'contentChanges':[{'range':{},'text':''}]", "logMessage");
  ask(server, "formatting", "x.hdl", "", "-32803");
  ask(server, "didChange", "x.hdl", ",'contentChanges':[{'text':'network\\n A>B'}]",
      "'diagnostics'");
  ask(server, "formatting", "x.hdl", "", "'newText'");
}

static void test_ends_with_its_client(void) {
  g_autoptr(GSubprocess) client =
      g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE, NULL, "cat", NULL);
  g_autoptr(GSubprocess) server =
      g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL,
                       hs_test_hplc(), "lsp", NULL);
  g_autofree char *json =
      g_strdup_printf("{'jsonrpc':'2.0','id':0,'method':'initialize','params':{'processId':%s}}",
                      g_subprocess_get_identifier(client));
  g_autofree char *bytes = frame(json);
  g_output_stream_write_all(g_subprocess_get_stdin_pipe(server), bytes, strlen(bytes), NULL, NULL,
                            NULL);
  g_assert_cmpint(g_input_stream_skip(g_subprocess_get_stdout_pipe(server), 1, NULL, NULL), ==, 1);
  g_subprocess_force_exit(client);
  g_assert_true(g_subprocess_wait(server, NULL, NULL));
  g_assert_cmpint(g_subprocess_get_exit_status(server), ==, 1);
}

static void assert_unproved(HsServer *server, const char *part) {
  g_autofree char *text = hs_test_read(HS_SOURCE_ROOT "/tests/cases/proof/lock-by-input.hpl");
  g_autofree char *escaped = g_strescape(text, NULL);
  open_text(server, "unproved.hpl", escaped, part);
  g_autofree char *json = g_strdup_printf("{'jsonrpc':'2.0','id':1,'method':'honeysuckle/"
                                          "verdict','params':{'textDocument':{'uri':'file://%s'}}}",
                                          hs_test_path("unproved.hpl"));
  assert_reply(server, json, "'verdict':'unproved','message':'Not proved");
  open_text(server, "unproved.hpl", "network\\n  Sale > Till\\n", "'diagnostics'");
  assert_reply(server, json, "!unproved");
}

static void test_not_proved(void) {
  g_autoptr(HsServer) usual = start_with(NULL, "", "'verdictProvider':true");
  assert_unproved(usual, "'severity':2,'code':'rule-2','source':'hplc','message':'not proved: ");
  g_autoptr(HsServer) flagged = start_with(&(HsRequest){.require_proof = TRUE}, "", "'result'");
  assert_unproved(flagged, "'severity':1,'code':'rule-2'");
  g_autoptr(HsServer) asked = hs_server_new(NULL);
  assert_reply(asked,
               "{'jsonrpc':'2.0','id':0,'method':'initialize','params':{'capabilities':{},'"
               "initializationOptions':{'requireProof':true}}}",
               "'result'");
  assert_unproved(asked, "'severity':1,'code':'rule-2'");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/lsp/plain-client", test_plain_client);
  g_test_add_func("/lsp/able-client", test_able_client);
  g_test_add_func("/lsp/kinds-of-action", test_kinds_of_action);
  g_test_add_func("/lsp/fix-as-a-command", test_fix_as_a_command);
  g_test_add_func("/lsp/position-encodings", test_position_encodings);
  g_test_add_func("/lsp/line-ends-and-mark", test_line_ends_and_mark);
  g_test_add_func("/lsp/uris-and-links", test_uris_and_links);
  g_test_add_func("/lsp/file-with-three-names", test_file_with_three_names);
  g_test_add_func("/lsp/file-open-twice", test_file_open_twice);
  g_test_add_func("/lsp/stale-import", test_stale_import);
  g_test_add_func("/lsp/no-edit-after-a-lost-change", test_no_edit_after_a_lost_change);
  g_test_add_func("/lsp/ends-with-its-client", test_ends_with_its_client);
  g_test_add_func("/lsp/not-proved", test_not_proved);
  return g_test_run();
}
