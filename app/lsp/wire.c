#include "app/lsp/wire.h"

#include "compiler-core/base/json.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define LENGTH_FIELD "Content-Length:"

enum { MOST_HEADER_BYTES = 8192, MOST_DEPTH = 100 };

struct HsTransport {
  GString *bytes;
  gsize at;         /* What comes before this has been taken. */
  guint64 skipping; /* What is left of a message that was too large. */
  gboolean lost;    /* After a bad header: looking for the next good one. */
};

HsTransport *hs_wire_new(void) {
  HsTransport *wire = g_new0(HsTransport, 1);
  wire->bytes = g_string_new(NULL);
  return wire;
}

void hs_wire_free(HsTransport *wire) {
  g_string_free(wire->bytes, TRUE);
  g_free(wire);
}

void hs_wire_feed(HsTransport *wire, const char *bytes, gsize length) {
  g_string_erase(wire->bytes, 0, wire->at);
  wire->at = 0;
  g_string_append_len(wire->bytes, bytes, length);
}

static HsWireResult malformed(GError **error, const char *message) {
  g_set_error_literal(error, JSON_PARSER_ERROR, JSON_PARSER_ERROR_INVALID_DATA, message);
  return HS_WIRE_MALFORMED;
}

/* The code unit of a `\uXXXX` at `text`, or -1. */
static int escaped_unit(const char *text) {
  if (text[0] != '\\' || text[1] != 'u')
    return -1;
  int unit = 0;
  for (int i = 2; i < 6; i++) {
    if (!g_ascii_isxdigit(text[i]))
      return -1;
    unit = unit * 16 + g_ascii_xdigit_value(text[i]);
  }
  return unit;
}

static gboolean is_surrogate(int unit, int first) {
  return unit >= first && unit < first + 0x400;
}

/* Returns the end of the string that starts at `text`, or NULL if it is none. A NUL or half a
 * surrogate pair, which no file can hold, becomes U+FFFD. */
static char *mend_string(char *text) {
  for (text++; *text != '"'; text++) {
    int unit = escaped_unit(text);
    if ((guchar)*text < ' ' || (*text == '\\' && unit < 0 && !strchr("\"\\/bfnrt", text[1])))
      return NULL;
    if (is_surrogate(unit, 0xD800) && is_surrogate(escaped_unit(text + 6), 0xDC00))
      text += 6;
    else if (unit == 0 || is_surrogate(unit, 0xD800) || is_surrogate(unit, 0xDC00))
      for (int i = 0; i < 4; i++)
        text[2 + i] = "fffd"[i];
    if (*text == '\\' && *++text == '\0')
      return NULL;
  }
  return text;
}

/* json-glib recurses without limit, aborts on some escapes, and reads more than JSON. */
static gboolean make_safe(char *text) {
  int depth = 0;
  for (; *text; text++) {
    if (*text == '"' && !(text = mend_string(text)))
      return FALSE;
    depth += (*text == '[' || *text == '{') - (*text == ']' || *text == '}');
    if (depth < 0 || depth > MOST_DEPTH || !strchr("\"[]{}:, \t\r\n+-.0123456789Eaeflnrstu", *text))
      return FALSE;
  }
  return TRUE;
}

static HsWireResult parse(const char *bytes, gsize length, JsonNode **message, GError **error) {
  g_autofree char *text = g_strndup(bytes, length);
  g_autoptr(JsonParser) parser = json_parser_new();
  if (g_utf8_validate(bytes, length, NULL) && make_safe(text) &&
      json_parser_load_from_data(parser, text, length, NULL) && json_parser_get_root(parser)) {
    *message = json_node_ref(json_parser_get_root(parser));
    return HS_WIRE_MESSAGE;
  }
  return malformed(error, _("The message is not JSON in UTF-8."));
}

static gboolean read_length(const char *header, gsize size, guint64 *length) {
  g_autofree char *text = g_strndup(header, size);
  g_auto(GStrv) fields = g_strsplit(text, "\r\n", -1);
  for (char **field = fields; *field; field++)
    if (g_ascii_strncasecmp(*field, LENGTH_FIELD, strlen(LENGTH_FIELD)) == 0)
      return g_ascii_string_to_unsigned(g_strstrip(*field + strlen(LENGTH_FIELD)), 10, 0,
                                        G_MAXINT64, length, NULL);
  return FALSE;
}

/* The protocol allows UTF-8 alone, in two spellings. */
static gboolean names_another_charset(const char *header, gsize size) {
  g_autofree char *text = g_ascii_strdown(header, (gssize)size);
  const char *charset = strstr(text, "charset=");
  return charset && !strstr(charset, "utf-8") && !strstr(charset, "utf8");
}

/* Drops what cannot be the start of a message. Returns FALSE while there may be more to drop. */
static gboolean find_start(HsTransport *wire) {
  gsize dropped = MIN(wire->skipping, wire->bytes->len - wire->at);
  wire->at += dropped;
  wire->skipping -= dropped;
  if (wire->lost) {
    gsize left = wire->bytes->len - wire->at, size = strlen(LENGTH_FIELD);
    const char *field = memmem(wire->bytes->str + wire->at, left, LENGTH_FIELD, size);
    wire->at = field ? (gsize)(field - wire->bytes->str) : wire->bytes->len - MIN(left, size);
    wire->lost = !field;
  }
  return !wire->lost && wire->skipping == 0;
}

HsWireResult hs_wire_take(HsTransport *wire, JsonNode **message, GError **error) {
  if (!find_start(wire))
    return HS_WIRE_INCOMPLETE;
  const char *header = wire->bytes->str + wire->at;
  gsize left = wire->bytes->len - wire->at;
  const char *end = memmem(header, MIN(left, MOST_HEADER_BYTES), "\r\n\r\n", 4);
  if (!end && left < MOST_HEADER_BYTES)
    return HS_WIRE_INCOMPLETE;
  guint64 length;
  if (!end || !read_length(header, end - header, &length)) {
    wire->at++;
    wire->lost = TRUE;
    return malformed(error, _("The header gives no Content-Length."));
  }
  gsize size = end + 4 - header;
  if (length > HS_WIRE_MOST_BYTES) {
    wire->skipping = size + length;
    return malformed(error, _("The message is too large."));
  }
  if (left - size < length)
    return HS_WIRE_INCOMPLETE;
  wire->at += size + length;
  if (names_another_charset(header, size))
    return malformed(error, _("The message is not JSON in UTF-8."));
  return parse(header + size, length, message, error);
}

void hs_wire_append(GString *out, JsonNode *message) {
  g_autofree char *body = hs_json_to_string(message, FALSE);
  g_string_append_printf(out, LENGTH_FIELD " %zu\r\n\r\n%s", strlen(body), body);
}
