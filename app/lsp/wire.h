/* Messages as bytes: the protocol's headers, and JSON that is safe to parse. */
#pragma once

#include <json-glib/json-glib.h>

/* Twice the largest file, since JSON escapes make a text longer. */
enum { HS_WIRE_MOST_BYTES = 64 * 1024 * 1024 };

typedef enum {
  HS_WIRE_INCOMPLETE,
  HS_WIRE_MESSAGE,
  HS_WIRE_MALFORMED, /* The error says how. Reading goes on at the next header. */
} HsWireResult;

typedef struct HsTransport HsTransport;

HsTransport *hs_wire_new(void);
void hs_wire_free(HsTransport *wire);
void hs_wire_feed(HsTransport *wire, const char *bytes, gsize length);

/* Takes the next message out of what has been fed. */
HsWireResult hs_wire_take(HsTransport *wire, JsonNode **message, GError **error);

/* Appends a message with its header. */
void hs_wire_append(GString *out, JsonNode *message);
