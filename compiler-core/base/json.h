/* Short ways to write JSON with json-glib. */
#pragma once

#include <json-glib/json-glib.h>

/* Adds a member whose text need not be valid UTF-8, as a path may not be. */
void hs_json_add_string(JsonBuilder *builder, const char *key, const char *text);
void hs_json_add_int(JsonBuilder *builder, const char *key, gint64 value);
/* These add a member, and leave it open. */
void hs_json_begin_object(JsonBuilder *builder, const char *key);
void hs_json_begin_array(JsonBuilder *builder, const char *key);

/* These return the document as a new string. */
char *hs_json_to_string(JsonNode *node, gboolean pretty);
char *hs_json_finish(JsonBuilder *builder, gboolean pretty);
