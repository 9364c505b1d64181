#include "tests/app/lsp-session.h"

#include <string.h>

static const char *last;

char *frame(const char *json) {
  return g_strdelimit(g_strdup_printf("Content-Length: %zu\r\n\r\n%s", strlen(json), json), "'",
                      '"');
}

void assert_raw_reply(HsServer *server, const char *bytes, const char *part) {
  g_autoptr(GString) out = g_string_new(NULL);
  for (const char *at = bytes; *at; at++)
    hs_server_receive(server, at, 1, out);
  hs_server_idle(server, out);
  last = g_intern_string(g_strdelimit(out->str, "\"", '\''));
  if (*part == '!' ? strstr(last, part + 1) != NULL : *part ? !strstr(last, part) : out->len > 0)
    g_test_fail_printf("%s: wanted %s, but got %s", bytes, part, last);
}

void assert_reply(HsServer *server, const char *json, const char *part) {
  g_autofree char *bytes = frame(json);
  assert_raw_reply(server, bytes, part);
}

const char *last_reply(void) {
  return last;
}
