/* Finding the name at a place in the text. */
#include "editor/cursor.h"

/* How many bytes on each side of the place are searched, so that a long line costs no more. */
enum { REACH = 1024 };

HsSpan hs_lines_name_at(const HsLines *lines, guint offset) {
  guint line = hs_lines_find(lines, offset), base = hs_lines_offset(lines, line);
  const char *text = hs_lines_text(lines, line);
  guint place = offset - base;
  guint from = place - MIN(place, REACH),
        to = MIN(place + REACH, hs_lines_get(lines, line)->length);
  while (hs_is_inside_character(text[from]))
    from--;
  while (hs_is_inside_character(text[to]))
    to++;
  g_autoptr(GRegex) name = g_regex_new(lines->notation->name, 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match_full(name, text + from, to - from, 0, 0, &match, NULL);
       g_match_info_matches(match); g_match_info_next(match, NULL)) {
    int start, end;
    g_match_info_fetch_pos(match, 0, &start, &end);
    if (from + start > place)
      break;
    if (from + end >= place)
      return hs_range(base + from + start, base + from + end);
  }
  return hs_range(offset, offset);
}
