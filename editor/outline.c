/* Marks are paired first, by the rule of hs_folds_scan() but from the line records, which makes it
 * cheap enough for every keystroke. Constructions are then fitted around the pairs: a marked fold
 * counts as one line, so the two kinds always nest. */
#include "editor/outline.h"

#include "compiler-core/base/limits.h"

static void pair_marks(HsLines *lines) {
  guint open[HS_LIMIT_NESTING], depth = 0;
  for (guint i = 0; i < lines->count; i++) {
    HsLine *line = hs_lines_get(lines, i);
    line->extent = 0;
    if (line->kind == HS_LINE_FOLD_IN && depth < HS_LIMIT_NESTING)
      open[depth++] = i;
    if (line->kind != HS_LINE_FOLD_OUT)
      continue;
    guint match = depth;
    while (match > 0 && hs_lines_get(lines, open[match - 1])->width != line->width)
      match--;
    if (match > 0) {
      depth = match - 1;
      hs_lines_get(lines, open[depth])->extent = i - open[depth];
    }
  }
}

typedef struct {
  HsLine *record;
  guint line;
  guint fold_out; /* HS_NO_LINE for a construction */
} Head;

typedef struct {
  HsLines *lines;
  Head open[2 * HS_LIMIT_NESTING];
  guint depth;
  guint placed; /* Lines before this have their parent; the one before it is not blank. */
} Walk;

static void end_construction(Walk *walk) {
  const Head *head = &walk->open[--walk->depth];
  head->record->extent = walk->placed - 1 - head->line;
  if (head->record->extent == 0)
    head->record->state.flags &= HS_LINE_BREAKPOINT;
}

static gboolean is_in_construction(const Walk *walk) {
  return walk->depth > 0 && walk->open[walk->depth - 1].fold_out == HS_NO_LINE;
}

/* Blank lines wait for the next line of text, which shows what they are in. */
static void place_up_to(Walk *walk, guint end) {
  for (; walk->placed < end; walk->placed++) {
    HsLine *line = hs_lines_get(walk->lines, walk->placed);
    line->parent = walk->depth ? walk->placed - walk->open[walk->depth - 1].line : 0;
  }
}

static gboolean ends_a_fold(const Walk *walk, guint line) {
  guint depth = walk->depth;
  while (depth > 0 && walk->open[depth - 1].fold_out == HS_NO_LINE)
    depth--;
  return depth > 0 && walk->open[depth - 1].fold_out == line;
}

static void visit(Walk *walk, guint index, HsLine *line) {
  gboolean ends = line->kind == HS_LINE_FOLD_OUT && ends_a_fold(walk, index);
  while (is_in_construction(walk) &&
         (ends || walk->open[walk->depth - 1].record->width >= line->width))
    end_construction(walk);
  place_up_to(walk, index + 1);
  walk->depth -= ends;
  if (line->extent > 0)
    walk->open[walk->depth++] = (Head){line, index, index + line->extent};
  else if (line->kind == HS_LINE_TEXT && walk->depth < HS_LIMIT_NESTING)
    walk->open[walk->depth++] = (Head){line, index, HS_NO_LINE};
  else
    line->state.flags &= HS_LINE_BREAKPOINT;
}

void hs_outline_update(HsLines *lines) {
  pair_marks(lines);
  Walk walk = {.lines = lines};
  for (guint i = 0; i < lines->count; i++) {
    HsLine *line = hs_lines_get(lines, i);
    if (line->kind == HS_LINE_BLANK)
      line->state.flags &= HS_LINE_BREAKPOINT;
    else
      visit(&walk, i, line);
  }
  while (walk.depth > 0)
    end_construction(&walk);
  place_up_to(&walk, lines->count);
}

guint hs_outline_parent(const HsLines *lines, guint line) {
  guint distance = hs_lines_get(lines, line)->parent;
  return distance ? line - distance : HS_NO_LINE;
}

guint hs_outline_innermost(const HsLines *lines, guint line) {
  return hs_lines_get(lines, line)->extent ? line : hs_outline_parent(lines, line);
}

guint hs_outline_innermost_marked(const HsLines *lines, guint line) {
  while (line != HS_NO_LINE && !hs_outline_is_marked(lines, line))
    line = hs_outline_parent(lines, line);
  return line;
}

gboolean hs_outline_is_commented(const HsLines *lines, guint line) {
  while ((line = hs_outline_parent(lines, line)) != HS_NO_LINE)
    if (hs_outline_is_marked(lines, line) &&
        hs_lines_start(lines, line).mark == HS_MARK_COMMENT_FOLD_IN)
      return TRUE;
  return FALSE;
}

char *hs_outline_dup_title(const HsLines *lines, guint head) {
  guint from = hs_lines_start(lines, head).title;
  guint length = hs_lines_get(lines, head)->length - from;
  return g_strchomp(g_strndup(hs_lines_text(lines, head) + from, length));
}
