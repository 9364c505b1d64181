#include "app/lsp/protocol.h"

#include <string.h>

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

const char *hs_lsp_string_at(JsonArray *array, guint index) {
  JsonNode *element = json_array_get_element(array, index);
  return json_node_get_value_type(element) == G_TYPE_STRING ? json_node_get_string(element) : NULL;
}

gint64 hs_lsp_int(JsonNode *object, const char *key, gint64 otherwise) {
  JsonNode *member = typed_member(object, key, G_TYPE_INT64);
  return member ? json_node_get_int(member) : otherwise;
}

/* In UTF-16 a character takes two code units just when it takes four bytes. */
static guint units_of(const char *character, HsLspUnits units) {
  guint bytes = g_utf8_next_char(character) - character;
  return units == HS_LSP_UTF8 ? bytes : units == HS_LSP_UTF16 && bytes == 4 ? 2 : 1;
}

/* The units that come before the source's text on line `number`, from 0. */
static guint margin_of(HsLspForm form, gint64 number) {
  return form.marked && number == 0 ? units_of(HS_LSP_MARK, form.units) : 0;
}

static const char *advance(const char *at, gint64 count, HsLspUnits units) {
  for (; !strchr("\r\n", *at) && count >= units_of(at, units); at = g_utf8_next_char(at))
    count -= units_of(at, units);
  return at;
}

static gboolean read_position(JsonNode *position, gint64 *line, gint64 *count) {
  *line = hs_lsp_int(position, "line", -1);
  *count = hs_lsp_int(position, "character", -1);
  return *line >= 0 && *count >= 0;
}

gboolean hs_lsp_offset(HsLspForm form, const HsSource *source, JsonNode *position,
                       guint32 *offset) {
  gint64 line, count;
  if (!read_position(position, &line, &count))
    return FALSE;
  guint32 start = line < source->line_count ? source->line_starts[line] : source->length;
  *offset = advance(source->text + start, count - margin_of(form, line), form.units) - source->text;
  return TRUE;
}

gboolean hs_lsp_span(HsLspForm form, const HsSource *source, JsonNode *range, HsSpan *span) {
  span->source = source;
  return hs_lsp_offset(form, source, hs_lsp_member(range, "start"), &span->start) &&
         hs_lsp_offset(form, source, hs_lsp_member(range, "end"), &span->end) &&
         span->start <= span->end;
}

static gboolean offset_in_text(const char *text, HsLspUnits units, JsonNode *position,
                               guint32 *offset) {
  gint64 line, count;
  if (!read_position(position, &line, &count))
    return FALSE;
  const char *at = text;
  for (; line > 0 && *(at += strcspn(at, "\r\n")); line--)
    at += at[0] == '\r' && at[1] == '\n' ? 2 : 1;
  *offset = advance(at, count, units) - text;
  return TRUE;
}

gboolean hs_lsp_range_in_text(const char *text, HsLspUnits units, JsonNode *range, guint32 *start,
                              guint32 *end) {
  return offset_in_text(text, units, hs_lsp_member(range, "start"), start) &&
         offset_in_text(text, units, hs_lsp_member(range, "end"), end) && *start <= *end;
}

static void add_position(JsonBuilder *builder, const char *key, HsLspForm form,
                         const HsSource *source, guint32 offset) {
  guint line = hs_source_line_at(source, offset) - 1, count = margin_of(form, line);
  for (const char *at = source->text + source->line_starts[line]; at < source->text + offset;
       at = g_utf8_next_char(at))
    count += units_of(at, form.units);
  hs_json_begin_object(builder, key);
  hs_json_add_int(builder, "line", line);
  hs_json_add_int(builder, "character", count);
  json_builder_end_object(builder);
}

void hs_lsp_add_range(JsonBuilder *builder, const char *key, HsLspForm form, HsSpan span) {
  json_builder_begin_object(key ? json_builder_set_member_name(builder, key) : builder);
  add_position(builder, "start", form, span.source, span.start);
  add_position(builder, "end", form, span.source, span.end);
  json_builder_end_object(builder);
}

void hs_lsp_add_edit(JsonBuilder *builder, HsLspForm form, const HsSource *source, HsEdit edit) {
  g_auto(GStrv) lines = g_strsplit(edit.text, "\n", -1);
  g_autofree char *text = g_strjoinv(form.line_end ? form.line_end : "\n", lines);
  json_builder_begin_object(builder);
  hs_lsp_add_range(builder, "range", form, (HsSpan){source, edit.start, edit.end});
  hs_json_add_string(builder, "newText", text);
  json_builder_end_object(builder);
}

void hs_lsp_add_edits(JsonBuilder *builder, HsLspForm form, const HsSource *source,
                      const HsEdit *edits, guint count) {
  json_builder_begin_array(builder);
  for (guint i = 0; i < count; i++)
    hs_lsp_add_edit(builder, form, source, edits[i]);
  json_builder_end_array(builder);
}
