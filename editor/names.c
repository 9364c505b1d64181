/* Finding the name at a place in the text. */
#include "editor/cursor.h"

static gboolean is_letter(const char *at) {
  gunichar character = g_utf8_get_char(at);
  return g_unichar_isalnum(character) || g_unichar_ismark(character);
}

static gboolean is_joiner(const char *at) {
  return *at == '.' || *at == '-' || *at == '_' || g_utf8_get_char(at) == 0xA0;
}

static gboolean is_in_name(const char *line, const char *at) {
  return is_letter(at) || (at > line && is_joiner(at) && is_letter(g_utf8_prev_char(at)) &&
                           is_letter(g_utf8_next_char(at)));
}

HsSpan hs_lines_name_at(const HsLines *lines, guint offset) {
  guint line = hs_lines_find(lines, offset), base = hs_lines_offset(lines, line);
  const char *text = hs_lines_text(lines, line), *start = text + (offset - base), *end = start;
  while (is_in_name(text, end))
    end = g_utf8_next_char(end);
  while (start > text && is_in_name(text, g_utf8_prev_char(start)))
    start = g_utf8_prev_char(start);
  return hs_range(base + (start - text), base + (end - text));
}
