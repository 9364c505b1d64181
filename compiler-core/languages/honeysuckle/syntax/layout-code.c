/* Spells and spaces the tokens of each line, and gives it its depth. */
#include "compiler-core/languages/honeysuckle/syntax/layout.h"

#include <string.h>

static void append_token(GString *out, const HsSource *source, const HsToken *token) {
  const char *text = source->text + token->start;
  gsize from = out->len;
  if ((token->kind == HS_TOKEN_OPERATOR && *text != '/') || (token->spacing & HS_AS_SYMBOL))
    g_string_append(out, hs_operator_symbol(token->op));
  else
    g_string_append_len(out, text, token->end - token->start);
  for (gsize i = from; token->kind == HS_TOKEN_NUMBER && i < out->len; i++)
    out->str[i] = g_ascii_toupper(out->str[i]);
}

static gboolean has_space_between(const HsToken *before, const HsToken *token) {
  return !(before->spacing & HS_TIGHT_AFTER) && !(token->spacing & HS_TIGHT_BEFORE) &&
         token->kind != HS_TOKEN_COMMA;
}

/* Returns whether the row ends with a continuation mark. */
static gboolean finish_row(HsSourceLayout *layout, guint number, GString *text, guint32 end) {
  HsSpan rest = hs_source_line(layout->source, number);
  const char *all = layout->source->text;
  rest.start = end + strspn(all + end, " \t");
  gboolean continues = all[rest.start] == '\\';
  if (continues) {
    g_string_append(text, " \\");
    rest.start += 1 + strspn(all + rest.start + 1, " \t");
  }
  HsLayoutLine *row = &layout->rows[number];
  row->text = hs_arena_strdup(layout->arena, text->str);
  row->comment = rest.start < rest.end ? hs_layout_comment(layout, rest) : NULL;
  g_string_assign(text, continues ? "\\ " : "");
  return continues;
}

static HsLayoutLine *start_row(HsSourceLayout *layout, guint number, guint depth) {
  layout->rows[number].kind = HS_ROW_CODE;
  layout->rows[number].depth = depth;
  return &layout->rows[number];
}

/* If the mark of a service called `select` hung, the next line would seem to be in a bunch. */
static gboolean hangs(const HsSourceLayout *layout, const HsSourceLine *line) {
  return line->tokens->spacing & HS_HANGING &&
         (line->child || !hs_line_is_marked_select(layout->arena, layout->source, line));
}

static HsLayoutLine *place_tokens(HsSourceLayout *layout, const HsSourceLine *line, guint depth) {
  g_autoptr(GString) text = g_string_new(NULL);
  guint number = hs_source_line_at(layout->source, line->tokens->start);
  HsLayoutLine *first = start_row(layout, number, depth);
  first->shift = hangs(layout, line) ? -1 : 0;
  const HsToken *before = NULL;
  int open = 0;
  for (const HsToken *token = line->tokens; token->kind != HS_TOKEN_END; token++) {
    if (token->start == token->end)
      continue;
    if (before && token->start > hs_source_line(layout->source, number).end) {
      gboolean continues = finish_row(layout, number, text, before->end);
      guint next_depth = continues ? layout->rows[number].depth : depth + MAX(open, 1);
      number = hs_source_line_at(layout->source, token->start);
      start_row(layout, number, next_depth);
    } else if (before && has_space_between(before, token)) {
      g_string_append_c(text, ' ');
    }
    append_token(text, layout->source, token);
    open += (token->kind == HS_TOKEN_OPEN) - (token->kind == HS_TOKEN_CLOSE);
    before = token;
  }
  finish_row(layout, number, text, line->tokens[line->count].end);
  return first;
}

static gboolean is_sequential_interface(const HsSourceLine *line) {
  HsTokenKind kind = line->tokens->kind;
  return kind == HS_TOKEN_RECEIVED || kind == HS_TOKEN_BORROWED || kind == HS_TOKEN_RETURNED;
}

static gboolean is_heading(const HsSourceLine *line) {
  return line->tokens->kind == HS_TOKEN_DEFINITION || line->tokens->kind == HS_TOKEN_COLLECTION;
}

static HsGap gap_before(const HsSourceLine *parent, const HsSourceLine *previous,
                        const HsSourceLine *line) {
  if (is_heading(parent))
    return HS_GAP_BLANK;
  if (parent->tokens->kind != HS_TOKEN_OPEN_BRACE)
    return HS_GAP_NONE;
  if (!previous)
    return HS_GAP_OPENING;
  return is_sequential_interface(previous) && is_sequential_interface(line) ? HS_GAP_NONE
                                                                            : HS_GAP_BLANK;
}

/* The composition of an in-line process stands level with its heading. */
static gboolean keeps_level(const HsSourceLine *line) {
  return line->tokens->kind == HS_TOKEN_PROCESS &&
         line->tokens[line->count - 1].kind == HS_TOKEN_COLON;
}

static void place_line(HsSourceLayout *layout, const HsSourceLine *line, guint depth, HsGap gap) {
  place_tokens(layout, line, depth)->gap = gap;
  const HsSourceLine *previous = NULL;
  for (const HsSourceLine *inner = line->child; inner; previous = inner, inner = inner->next)
    place_line(layout, inner, depth + !keeps_level(line), gap_before(line, previous, inner));
  if (!line->close)
    return;
  if (line->close->tokens->kind == HS_TOKEN_CLOSE_BRACE)
    place_tokens(layout, line->close, depth)->kind = HS_ROW_CLOSE_BRACE;
  else
    place_line(layout, line->close, depth, HS_GAP_NONE);
}

void hs_layout_code(HsSourceLayout *layout, const HsSourceLine *root) {
  gboolean in_unit = FALSE;
  for (const HsSourceLine *line = root->child; line; line = line->next) {
    place_line(layout, line, in_unit && !is_heading(line),
               line == root->child ? HS_GAP_OPENING : HS_GAP_BLANK);
    in_unit |= is_heading(line);
  }
}
