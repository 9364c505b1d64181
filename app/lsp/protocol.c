#include "app/lsp/protocol.h"

JsonNode *hs_lsp_member(JsonNode *object, const char *key) {
  if (!object || !JSON_NODE_HOLDS_OBJECT(object))
    return NULL;
  return json_object_get_member(json_node_get_object(object), key);
}

static JsonNode *typed_member(JsonNode *object, const char *key, GType type) {
  JsonNode *member = hs_lsp_member(object, key);
  return member && json_node_get_value_type(member) == type ? member : NULL;
}

const char *hs_lsp_string(JsonNode *object, const char *key) {
  JsonNode *member = typed_member(object, key, G_TYPE_STRING);
  return member ? json_node_get_string(member) : NULL;
}

gboolean hs_lsp_flag(JsonNode *object, const char *key) {
  JsonNode *member = typed_member(object, key, G_TYPE_BOOLEAN);
  return member && json_node_get_boolean(member);
}

JsonArray *hs_lsp_array(JsonNode *object, const char *key) {
  JsonNode *member = typed_member(object, key, JSON_TYPE_ARRAY);
  return member ? json_node_get_array(member) : NULL;
}

static gint64 count_of(JsonNode *object, const char *key) {
  JsonNode *member = typed_member(object, key, G_TYPE_INT64);
  return member ? json_node_get_int(member) : -1;
}

/* A character takes two code units just when it takes four bytes. */
static guint units_of(const char *character) {
  return (guchar)*character >= 0xF0 ? 2 : 1;
}

gboolean hs_lsp_offset(const HsSource *source, JsonNode *position, guint32 *offset) {
  gint64 number = count_of(position, "line"), units = count_of(position, "character");
  if (number < 0 || units < 0)
    return FALSE;
  HsSpan line = number < source->line_count ? hs_source_line(source, number + 1)
                                            : (HsSpan){source, source->length, source->length};
  const char *at = source->text + line.start;
  for (; at < source->text + line.end && units >= units_of(at); at = g_utf8_next_char(at))
    units -= units_of(at);
  *offset = at - source->text;
  return TRUE;
}

gboolean hs_lsp_span(const HsSource *source, JsonNode *range, HsSpan *span) {
  span->source = source;
  return hs_lsp_offset(source, hs_lsp_member(range, "start"), &span->start) &&
         hs_lsp_offset(source, hs_lsp_member(range, "end"), &span->end) && span->start <= span->end;
}

static void add_position(JsonBuilder *builder, const char *key, const HsSource *source,
                         guint32 offset) {
  guint number = hs_source_line_at(source, offset), units = 0;
  for (const char *at = source->text + hs_source_line(source, number).start;
       at < source->text + offset; at = g_utf8_next_char(at))
    units += units_of(at);
  hs_json_begin_object(builder, key);
  hs_json_add_int(builder, "line", number - 1);
  hs_json_add_int(builder, "character", units);
  json_builder_end_object(builder);
}

void hs_lsp_add_range(JsonBuilder *builder, const char *key, HsSpan span) {
  json_builder_begin_object(key ? json_builder_set_member_name(builder, key) : builder);
  add_position(builder, "start", span.source, span.start);
  add_position(builder, "end", span.source, span.end);
  json_builder_end_object(builder);
}

void hs_lsp_add_edit(JsonBuilder *builder, const HsSource *source, HsEdit edit) {
  json_builder_begin_object(builder);
  hs_lsp_add_range(builder, "range", (HsSpan){source, edit.start, edit.end});
  hs_json_add_string(builder, "newText", edit.text);
  json_builder_end_object(builder);
}

void hs_lsp_add_edits(JsonBuilder *builder, const HsSource *source, const HsEdit *edits,
                      guint count) {
  json_builder_begin_array(builder);
  for (guint i = 0; i < count; i++)
    hs_lsp_add_edit(builder, source, edits[i]);
  json_builder_end_array(builder);
}
