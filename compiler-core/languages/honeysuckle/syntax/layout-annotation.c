/* Places comments, notes, fold marks and blank lines around the code.
 *
 * A fold takes the least depth of what it holds, and a comment or a note that of the next line.
 * Where there is nothing to go by, annotation keeps its place among the insets of the code above.
 */
#include "compiler-core/languages/honeysuckle/syntax/layout.h"

#include <string.h>

typedef struct {
  guint32 width;
  guint depth;
} Level;

static const char *trimmed(HsSourceLayout *layout, HsSpan span) {
  return g_strchomp(hs_span_text(layout->arena, span));
}

const char *hs_layout_comment(HsSourceLayout *layout, HsSpan span) {
  const char *text = trimmed(layout, span);
  const char *words = text + strlen("//");
  return g_unichar_isalnum(g_utf8_get_char(words)) ? hs_arena_printf(layout->arena, "// %s", words)
                                                   : text;
}

static HsSpan from_offset(const HsSourceLayout *layout, guint number, guint32 offset) {
  HsSpan span = hs_source_line(layout->source, number);
  span.start += offset;
  return span;
}

static HsSpan content_of(const HsSourceLayout *layout, guint number) {
  return from_offset(layout, number, layout->rows[number].start.inset);
}

static void classify_mark(HsSourceLayout *layout, guint number) {
  HsLayoutLine *row = &layout->rows[number];
  HsSpan mark = content_of(layout, number);
  mark.end = mark.start + row->start.mark_end - row->start.inset;
  const char *title = trimmed(layout, from_offset(layout, number, row->start.title));
  row->kind = row->start.mark == HS_MARK_FOLD_OUT ? HS_ROW_FOLD_OUT : HS_ROW_FOLD_IN;
  row->text = hs_arena_printf(layout->arena, "%s%s%s", hs_span_text(layout->arena, mark),
                              *title ? " " : "", title);
}

/* How far a line stands right of its owner, with each tab as one inset. */
static int shift_from(const HsSourceLayout *layout, guint number, const HsLayoutLine *owner) {
  const HsLayoutLine *row = &layout->rows[number];
  const char *inset = layout->source->text + layout->source->line_starts[number - 1];
  int columns = (int)row->start.width - (int)owner->start.width;
  if (columns < 0)
    return inset[row->start.inset] == '-' ? -1 : 0;
  return memchr(inset, '\t', row->start.inset) ? columns / 8 * HS_INSET_WIDTH + MIN(columns % 8, 1)
                                               : columns;
}

static void classify_text(HsSourceLayout *layout, guint owner, guint last, gboolean is_note) {
  int least = G_MAXINT;
  for (guint number = owner + 1; number <= last; number++) {
    HsLayoutLine *row = &layout->rows[number];
    row->kind = HS_ROW_TEXT;
    row->owner = owner;
    row->text = trimmed(layout, content_of(layout, number));
    row->shift = shift_from(layout, number, &layout->rows[owner]);
    if (!row->start.blank)
      least = MIN(least, row->shift);
  }
  for (guint number = owner + 1; is_note && number <= last; number++)
    layout->rows[number].shift += HS_INSET_WIDTH - least;
}

/* Returns the last line of what starts at `number`. */
static guint classify(HsSourceLayout *layout, guint number, const guint *comment_fold_ends) {
  HsLayoutLine *row = &layout->rows[number];
  HsSpan content = content_of(layout, number);
  guint last = number;
  if (row->start.blank) {
    row->kind = HS_ROW_BLANK;
  } else if (row->start.mark != HS_MARK_NONE) {
    classify_mark(layout, number);
    if (comment_fold_ends[number])
      classify_text(layout, number, last = comment_fold_ends[number] - 1, FALSE);
  } else if (strncmp(layout->source->text + content.start, "//", 2) == 0) {
    row->kind = HS_ROW_COMMENT;
    row->text = hs_layout_comment(layout, content);
  } else if (hs_note_block(layout->source, number, &last)) {
    row->kind = HS_ROW_NOTE;
    row->text = "note";
    classify_text(layout, number, last, TRUE);
  }
  return last;
}

static void classify_all(HsSourceLayout *layout) {
  guint count = layout->source->line_count;
  guint *comment_fold_ends = HS_NEW_ARRAY(layout->arena, guint, count + 1);
  g_autoptr(GArray) folds = hs_folds_scan(layout->source, HS_COMMENT, HS_UNBOUND, NULL);
  for (guint i = 0; i < folds->len; i++) {
    const HsFold *fold = &g_array_index(folds, HsFold, i);
    comment_fold_ends[fold->first_line] = fold->comment ? fold->last_line : 0;
  }
  for (guint number = 1; number <= count; number++) {
    HsSpan span = hs_source_line(layout->source, number);
    layout->rows[number].start =
        hs_line_start(layout->source->text + span.start, span.end - span.start, HS_COMMENT);
  }
  for (guint number = 1; number <= count; number++)
    if (layout->rows[number].kind == HS_ROW_KEPT)
      number = classify(layout, number, comment_fold_ends);
}

static gboolean is_code(const HsLayoutLine *row) {
  return row->kind == HS_ROW_CODE || row->kind == HS_ROW_CLOSE_BRACE;
}

static guint depth_among(const GArray *levels, guint32 width) {
  for (guint i = levels->len; i-- > 0;) {
    const Level *level = &g_array_index(levels, Level, i);
    if (level->width <= width)
      return level->depth + (level->width < width);
  }
  return 0;
}

static void place_by_width(HsSourceLayout *layout) {
  g_autoptr(GArray) levels = g_array_new(FALSE, FALSE, sizeof(Level));
  for (guint number = 1; number <= layout->source->line_count; number++) {
    HsLayoutLine *row = &layout->rows[number];
    if (!is_code(row)) {
      row->depth = depth_among(levels, row->start.width);
      continue;
    }
    while (levels->len > 0 && g_array_index(levels, Level, levels->len - 1).depth >= row->depth)
      g_array_set_size(levels, levels->len - 1);
    g_array_append_vals(levels, &(Level){row->start.width - row->shift, row->depth}, 1);
  }
}

typedef struct {
  HsLayoutLine *mark;
  guint least;
} OpenFold;

static void place_folds(HsSourceLayout *layout) {
  g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(OpenFold));
  for (guint number = 1; number <= layout->source->line_count; number++) {
    HsLayoutLine *row = &layout->rows[number];
    if (row->kind == HS_ROW_FOLD_IN)
      g_array_append_vals(open, &(OpenFold){row, G_MAXUINT}, 1);
    if (row->kind == HS_ROW_FOLD_OUT && open->len > 0) {
      OpenFold fold = g_array_index(open, OpenFold, open->len - 1);
      g_array_set_size(open, open->len - 1);
      row->depth = fold.mark->depth = fold.least == G_MAXUINT ? fold.mark->depth : fold.least;
    }
    if ((is_code(row) || row->kind == HS_ROW_FOLD_OUT) && open->len > 0) {
      OpenFold *outer = &g_array_index(open, OpenFold, open->len - 1);
      outer->least = MIN(outer->least, row->depth);
    }
  }
}

static void place_comments(HsSourceLayout *layout) {
  const HsLayoutLine *next = NULL;
  for (guint number = layout->source->line_count; number > 0; number--) {
    HsLayoutLine *row = &layout->rows[number];
    if (next && (row->kind == HS_ROW_COMMENT || row->kind == HS_ROW_NOTE)) {
      gboolean closes = next->kind == HS_ROW_FOLD_OUT || next->kind == HS_ROW_CLOSE_BRACE;
      row->depth = next->kind == HS_ROW_CLOSE_BRACE && next->comment ? next->depth
                   : closes                                          ? MAX(row->depth, next->depth)
                                                                     : next->depth;
    }
    if (row->kind != HS_ROW_BLANK && row->kind != HS_ROW_TEXT)
      next = row;
  }
}

/* Rows `first` to `last` are a gap and the line of code that ends it, if one does. Where the gap
 * may have blank lines, those that were written between annotations stay. */
static void space_gap(HsSourceLayout *layout, guint first, guint last, HsGap gap) {
  HsLayoutLine *earliest = NULL;
  const HsLayoutLine *previous = NULL;
  gboolean has_blank = FALSE;
  for (HsLayoutLine *row = layout->rows + first; row <= layout->rows + last; row++) {
    if (row->kind == HS_ROW_BLANK || row->kind == HS_ROW_TEXT)
      continue;
    gboolean may_part = row->kind != HS_ROW_FOLD_OUT &&
                        (previous ? previous->kind != HS_ROW_FOLD_IN : gap == HS_GAP_BLANK);
    row->blank_before = may_part && gap != HS_GAP_NONE && row[-1].kind == HS_ROW_BLANK;
    has_blank |= row->blank_before;
    earliest = earliest || !may_part ? earliest : row;
    previous = row;
  }
  if (gap == HS_GAP_BLANK && !has_blank && earliest && is_code(&layout->rows[last]))
    earliest->blank_before = TRUE;
}

static void place_blanks(HsSourceLayout *layout) {
  guint first = 1;
  for (guint number = 1; number <= layout->source->line_count; number++) {
    if (is_code(&layout->rows[number])) {
      space_gap(layout, first, number, layout->rows[number].gap);
      first = number + 1;
    }
  }
  space_gap(layout, first, layout->source->line_count, first > 1 ? HS_GAP_BLANK : HS_GAP_OPENING);
}

void hs_layout_annotation(HsSourceLayout *layout) {
  classify_all(layout);
  place_by_width(layout);
  place_folds(layout);
  place_comments(layout);
  place_blanks(layout);
}
