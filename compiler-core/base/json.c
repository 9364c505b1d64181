#include "compiler-core/base/json.h"

#include <string.h>

void hs_json_add_string(JsonBuilder *builder, const char *key, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  json_builder_add_string_value(json_builder_set_member_name(builder, key), valid);
}

void hs_json_add_int(JsonBuilder *builder, const char *key, gint64 value) {
  json_builder_add_int_value(json_builder_set_member_name(builder, key), value);
}

void hs_json_begin_object(JsonBuilder *builder, const char *key) {
  json_builder_begin_object(json_builder_set_member_name(builder, key));
}

void hs_json_begin_array(JsonBuilder *builder, const char *key) {
  json_builder_begin_array(json_builder_set_member_name(builder, key));
}

/* json-glib leaves U+001F unescaped. */
char *hs_json_to_string(JsonNode *node, gboolean pretty) {
  g_autofree char *text = json_to_string(node, pretty);
  if (!strchr(text, '\x1F'))
    return g_steal_pointer(&text);
  g_auto(GStrv) parts = g_strsplit(text, "\x1F", -1);
  return g_strjoinv("\\u001f", parts);
}

char *hs_json_finish(JsonBuilder *builder, gboolean pretty) {
  g_autoptr(JsonNode) root = json_builder_get_root(builder);
  return hs_json_to_string(root, pretty);
}
