#include "editor/lines.h"

#include <string.h>

guint hs_count_newlines(const char *text, gsize length) {
  guint count = 0;
  const char *end = text + length;
  for (const char *at = text; (at = memchr(at, '\n', end - at)); at++)
    count++;
  return count;
}

HsMargins hs_text_compare(const char *old, guint old_length, const char *text, guint length) {
  guint most = MIN(old_length, length), head = 0, tail = 0;
  while (head < most && old[head] == text[head])
    head++;
  while (head > 0 && head < old_length && hs_is_inside_character(old[head]))
    head--;
  while (tail < most - head && old[old_length - 1 - tail] == text[length - 1 - tail])
    tail++;
  while (tail > 0 && hs_is_inside_character(old[old_length - tail]))
    tail--;
  return (HsMargins){head, tail};
}

void hs_lines_init(HsLines *lines, const HsNotation *notation) {
  *lines = (HsLines){
      .notation = notation, .text = g_strdup("\n"), .text_size = 1, .count = 1, .last_id = 1};
  lines->records = g_new0(HsLine, 1);
  lines->records[0].id = 1;
  lines->ends[HS_LINE_END_LF] = 1;
}

void hs_lines_clear(HsLines *lines) {
  g_clear_pointer(&lines->text, g_free);
  g_clear_pointer(&lines->records, g_free);
}

guint hs_lines_find(const HsLines *lines, guint offset) {
  guint low = 0, high = lines->count;
  while (high - low > 1) {
    guint middle = low + (high - low) / 2;
    if (hs_lines_offset(lines, middle) <= offset)
      low = middle;
    else
      high = middle;
  }
  return low;
}

void hs_lines_copy(const HsLines *lines, guint start, guint end, char *out) {
  guint split = CLAMP(lines->text_gap_start, start, end);
  if (split > start)
    memcpy(out, lines->text + start, split - start);
  if (end > split)
    memcpy(out + (split - start), lines->text + split + lines->text_gap, end - split);
}

void hs_lines_set_end(HsLines *lines, guint line, HsLineEnd end) {
  HsLine *record = hs_lines_get(lines, line);
  lines->ends[record->state.end]--;
  lines->ends[end]++;
  record->state.end = end;
}

/* Puts the gaps just before `line`. */
static void move_gap(HsLines *lines, guint line) {
  guint from = lines->text_gap_start, gap = lines->text_gap;
  guint to = line < lines->count ? hs_lines_offset(lines, line) : lines->text_size - gap;
  if (to < from)
    memmove(lines->text + to + gap, lines->text + to, from - to);
  else
    memmove(lines->text + from, lines->text + from + gap, to - from);
  lines->text_gap_start = to;

  HsLine *records = lines->records;
  for (guint i = lines->gap_start; i > line; i--) {
    records[i - 1].start += gap;
    records[i - 1 + lines->gap] = records[i - 1];
  }
  for (guint i = lines->gap_start; i < line; i++) {
    records[i] = records[i + lines->gap];
    records[i].start -= gap;
  }
  lines->gap_start = line;
}

static void widen_gaps(HsLines *lines, guint bytes, guint count) {
  if (lines->text_gap < bytes) {
    guint extra = bytes + lines->text_size / 8 + 64;
    guint tail = lines->text_gap_start + lines->text_gap;
    lines->text = g_realloc(lines->text, lines->text_size + extra);
    memmove(lines->text + tail + extra, lines->text + tail, lines->text_size - tail);
    lines->text_size += extra;
    lines->text_gap += extra;
    for (guint i = lines->gap_start; i < lines->count; i++)
      hs_lines_get(lines, i)->start += extra;
  }
  if (lines->gap < count) {
    guint extra = count + lines->count / 8 + 16;
    lines->records = g_renew(HsLine, lines->records, lines->count + lines->gap + extra);
    HsLine *tail = lines->records + lines->gap_start + lines->gap;
    memmove(tail + extra, tail, (lines->count - lines->gap_start) * sizeof(HsLine));
    lines->gap += extra;
  }
}

static gboolean is_among(char character, const char *set) {
  return set && character && strchr(set, character);
}

static void classify(HsLine *line, const char *text, const HsNotation *notation) {
  HsLineStart start = hs_line_start(text, line->length, notation->comment);
  char first = text[start.inset];
  gboolean hangs = is_among(first, notation->hanging) && start.width % 2 == 1;
  line->width = start.blank ? 0 : start.width + hangs;
  if (start.blank)
    line->kind = HS_LINE_BLANK;
  else if (start.mark == HS_MARK_FOLD_OUT)
    line->kind = HS_LINE_FOLD_OUT;
  else if (start.mark != HS_MARK_NONE)
    line->kind = HS_LINE_FOLD_IN;
  else
    line->kind = is_among(first, notation->never_heads) ? HS_LINE_PLAIN : HS_LINE_TEXT;
}

void hs_lines_set_notation(HsLines *lines, const HsNotation *notation) {
  lines->notation = notation;
  for (guint i = 0; i < lines->count; i++)
    classify(hs_lines_get(lines, i), hs_lines_text(lines, i), notation);
}

/* Makes a new line of the next text in the gap, which ends before `limit`. */
static void take_line(HsLines *lines, const char *limit, HsLineState state) {
  const char *text = lines->text + lines->text_gap_start;
  guint length = (const char *)memchr(text, '\n', limit - text) - text;
  HsLine *line = &lines->records[lines->gap_start];
  *line = (HsLine){lines->text_gap_start, length, ++lines->last_id, .state = state, .edited = TRUE};
  classify(line, text, lines->notation);
  lines->ends[state.end]++;
  lines->text_gap_start += length + 1;
  lines->text_gap -= length + 1;
  lines->gap_start++;
  lines->gap--;
  lines->count++;
}

/* Gives lines `first` to `last`, which stand just before the gap, back to it. */
static void drop_lines(HsLines *lines, guint first, guint last) {
  for (guint i = first; i <= last; i++)
    lines->ends[lines->records[i].state.end]--;
  lines->text_gap += lines->text_gap_start - lines->records[first].start;
  lines->text_gap_start = lines->records[first].start;
  lines->gap += last - first + 1;
  lines->count -= last - first + 1;
  lines->gap_start = first;
}

static void inherit(HsLine *line, const HsLine *from) {
  gboolean same_fold = (line->kind == HS_LINE_FOLD_IN) == (from->kind == HS_LINE_FOLD_IN);
  line->id = from->id;
  line->extent = from->extent;
  line->parent = from->parent;
  line->shown = from->shown;
  line->state.flags = same_fold ? from->state.flags : from->state.flags & HS_LINE_BREAKPOINT;
}

/* The end for new lines that are split from `line`. */
static HsLineEnd end_near(const HsLines *lines, guint line) {
  return hs_lines_get(lines, line + 1 == lines->count && line > 0 ? line - 1 : line)->state.end;
}

gboolean hs_lines_replace(HsLines *lines, guint start, guint end, const char *text, guint length,
                          const HsLineState *states) {
  guint first = hs_lines_find(lines, start), last = hs_lines_find(lines, end);
  guint added = hs_count_newlines(text, length);
  guint head = start - hs_lines_offset(lines, first), tail = hs_lines_end_offset(lines, last) - end;
  gboolean keeps_head = head > hs_lines_start(lines, first).inset;
  gboolean last_is_whole = end == hs_lines_offset(lines, last);
  HsLineEnd new_end = end_near(lines, first);

  move_gap(lines, last + 1);
  widen_gaps(lines, length, added);
  HsLine old_first = lines->records[first], old_last = lines->records[last];
  memmove(lines->text + start + length, lines->text + end, tail + 1);
  memcpy(lines->text + start, text, length);
  drop_lines(lines, first, last);
  for (guint i = 0; i <= added; i++) {
    HsLineState fresh = {i == added ? old_last.state.end : new_end, 0};
    take_line(lines, lines->text + start + length + tail + 1, states ? states[i] : fresh);
  }

  HsLine *new_first = &lines->records[first], *new_last = &lines->records[first + added];
  if (first == last && added == 0) {
    inherit(new_first, &old_first);
    return new_first->kind != old_first.kind || new_first->width != old_first.width;
  }
  gboolean keeps_tail = tail > 0 || last_is_whole;
  if (keeps_head)
    inherit(new_first, &old_first);
  if (keeps_tail && !(keeps_head && (first == last || added == 0)))
    inherit(new_last, &old_last);
  return TRUE;
}
