/* Physical lines to logical lines. */
#include "compiler-core/languages/honeysuckle/syntax/lines.h"

#include "compiler-core/base/fold.h"
#include "compiler-core/languages/honeysuckle/syntax/limits.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef struct {
  HsArena *arena;
  const HsSource *source;
  HsDiagnostics *sink;
  GArray *folds;
  guint fold;        /* The first that does not start above `number`. */
  guint number;      /* The next physical line. */
  HsLineStart start; /* Of that line, once find_code() has found it. */
  GArray *tokens;
  int open; /* Brackets. */
} Reader;

static HsLineStart start_of(const HsSource *source, guint number) {
  HsSpan span = hs_source_line(source, number);
  return hs_line_start(source->text + span.start, span.end - span.start, HS_COMMENT);
}

static const char *content_of(const HsSource *source, guint number, HsLineStart start) {
  return source->text + source->line_starts[number - 1] + start.inset;
}

static gboolean note_block(const HsSource *source, guint number, HsLineStart start, guint *last) {
  const char *text = content_of(source, number, start);
  if (*text != 'n' || strncmp(text, "note", strlen("note")) != 0)
    return FALSE;
  text += strlen("note");
  if (text[strspn(text, " \t")] != '\n')
    return FALSE;
  *last = number;
  for (guint next = number + 1; next <= source->line_count; next++) {
    HsLineStart inner = start_of(source, next);
    if (!inner.blank && inner.width <= start.width)
      break;
    if (!inner.blank)
      *last = next;
  }
  return *last > number;
}

gboolean hs_note_block(const HsSource *source, guint number, guint *last) {
  return note_block(source, number, start_of(source, number), last);
}

/* The last line of the annotation that starts at the next line, or 0 if that line is code. */
static guint annotation_end(Reader *reader) {
  guint number = reader->number;
  HsLineStart start = reader->start = start_of(reader->source, number);
  for (; reader->fold < reader->folds->len; reader->fold++) {
    const HsFold *fold = &g_array_index(reader->folds, HsFold, reader->fold);
    if (fold->first_line == number && fold->comment)
      return fold->last_line;
    if (fold->first_line >= number)
      break;
  }
  if (start.blank || start.mark != HS_MARK_NONE ||
      strncmp(content_of(reader->source, number, start), "//", 2) == 0)
    return number;
  guint last;
  return note_block(reader->source, number, start, &last) ? last : 0;
}

/* Moves to the next line of code, if there is one. */
static gboolean find_code(Reader *reader) {
  guint last;
  while (reader->number <= reader->source->line_count && (last = annotation_end(reader)))
    reader->number = last + 1;
  return reader->number <= reader->source->line_count;
}

static HsToken *token_at(const Reader *reader, guint index) {
  return &g_array_index(reader->tokens, HsToken, index);
}

static HsToken *last_token(const Reader *reader) {
  return token_at(reader, reader->tokens->len - 1);
}

static void lex_next(Reader *reader, guint32 skip) {
  guint first = reader->tokens->len;
  HsSpan span = hs_source_line(reader->source, reader->number++);
  span.start += skip;
  hs_lex(span, reader->tokens, reader->sink);
  for (guint i = first; i < reader->tokens->len; i++) {
    HsTokenKind kind = token_at(reader, i)->kind;
    reader->open += (kind == HS_TOKEN_OPEN) - (kind == HS_TOKEN_CLOSE);
  }
}

static gboolean ends_with_backslash(const Reader *reader) {
  const HsToken *last = last_token(reader);
  return last->kind == HS_TOKEN_OPERATOR && last->op == HS_OP_REMAINDER;
}

/* continuation → \ ↵ \ */
static gboolean continue_line(Reader *reader, guint32 width) {
  HsToken mark = *last_token(reader);
  gboolean more = find_code(reader);
  HsLineStart next = more ? reader->start : (HsLineStart){0};
  gboolean marked = more && *content_of(reader->source, reader->number, next) == '\\';
  if (!marked) {
    hs_error(reader->sink, (HsSpan){reader->source, mark.start, mark.end}, "syntax.continuation",
             _("after a line that ends with “\\”, the next must start with “\\”"));
    last_token(reader)->kind = HS_TOKEN_ERROR;
    if (!more || next.width <= width)
      return FALSE;
  } else {
    g_array_set_size(reader->tokens, reader->tokens->len - 1);
  }
  lex_next(reader, next.inset + marked);
  return reader->tokens->len > 0;
}

static gboolean awaits_value(const HsToken *token) {
  return token->kind == HS_TOKEN_OPEN || token->kind == HS_TOKEN_COMMA ||
         token->kind == HS_TOKEN_OPERATOR || token->kind == HS_TOKEN_AND ||
         token->kind == HS_TOKEN_OR;
}

static gboolean starts_value(const Reader *reader, const HsToken *token) {
  if (token->kind == HS_TOKEN_OPERATOR)
    return token->op == HS_OP_NOT || reader->source->text[token->end] != ' ';
  return token->kind == HS_TOKEN_OPEN || (token->kind != HS_TOKEN_CLOSE && !awaits_value(token));
}

/* v.list → ( ↵ → value { ↵ value }+ ) ←
 *
 * A bracket that is merely unclosed must not swallow the lines beneath it, so a list runs down only
 * from a line that ends in want of a value, or that starts with the bracket. */
static gboolean continue_list(Reader *reader, guint32 width, gboolean started) {
  if (!started && !awaits_value(last_token(reader)) && token_at(reader, 0)->kind != HS_TOKEN_OPEN)
    return FALSE;
  if (!find_code(reader))
    return FALSE;
  HsLineStart next = reader->start;
  if (next.width <= width && *content_of(reader->source, reader->number, next) != ')')
    return FALSE;
  HsToken last = *last_token(reader);
  guint first = reader->tokens->len;
  lex_next(reader, next.inset);
  if (first < reader->tokens->len && !awaits_value(&last) &&
      starts_value(reader, token_at(reader, first))) {
    HsToken comma = {.kind = HS_TOKEN_COMMA, .start = last.end, .end = last.end};
    g_array_insert_val(reader->tokens, first, comma);
  }
  return TRUE;
}

static HsSourceLine *finish_line(Reader *reader) {
  HsSourceLine *line = HS_NEW(reader->arena, HsSourceLine);
  line->count = reader->tokens->len;
  line->end = last_token(reader)->end;
  for (guint i = 0; i < line->count; i++)
    line->failed |= token_at(reader, i)->kind == HS_TOKEN_ERROR;
  HsToken end = {.kind = HS_TOKEN_END, .start = line->end, .end = line->end};
  line->tokens = HS_NEW_ARRAY(reader->arena, HsToken, line->count + 1);
  memcpy(line->tokens, reader->tokens->data, line->count * sizeof(HsToken));
  line->tokens[line->count] = end;
  return line;
}

/* NULL if the line holds only characters that were refused. */
static HsSourceLine *read_line(Reader *reader) {
  HsLineStart start = reader->start;
  g_array_set_size(reader->tokens, 0);
  reader->open = 0;
  lex_next(reader, start.inset);
  gboolean more = reader->tokens->len > 0;
  for (gboolean in_list = FALSE; more && reader->tokens->len <= HS_LIMIT_TOKENS;) {
    if (ends_with_backslash(reader))
      more = continue_line(reader, start.width);
    else
      more = in_list = reader->open > 0 && continue_list(reader, start.width, in_list);
  }
  return reader->tokens->len > 0 ? finish_line(reader) : NULL;
}

void hs_report_too_many_tokens(HsDiagnostics *sink, HsSpan span) {
  hs_error(sink, span, "limit.file-size",
           _("a program and its imports may have %d words, symbols and line ends; those of "
             "networks and components count three times"),
           HS_LIMIT_TOKENS);
}

static HsSourceLine *refuse_length(HsArena *arena, const HsSource *source, HsDiagnostics *sink,
                                   const HsSourceLine *line) {
  hs_report_too_many_tokens(sink, (HsSpan){source, line->tokens->start, line->tokens->end});
  return HS_NEW(arena, HsSourceLine);
}

/* The tokens beneath `line` that stand in a network, or that start a component. */
static guint count_design_tokens(const HsSourceLine *line, HsTokenKind heading) {
  guint count = 0;
  for (const HsSourceLine *inner = line->child; inner; inner = inner->next) {
    HsTokenKind kind = inner->tokens->kind;
    if (heading == HS_TOKEN_NETWORK || heading == HS_TOKEN_PARALLEL)
      count += inner->count + 1;
    if (heading == HS_TOKEN_NETWORK || (heading == HS_TOKEN_PARALLEL && kind == HS_TOKEN_FOR))
      kind = heading;
    count += count_design_tokens(inner, kind);
  }
  return count;
}

HsSourceLine *hs_lines_read(HsArena *arena, const HsSource *source, HsDiagnostics *sink) {
  g_autoptr(GArray) folds = hs_folds_scan(source, HS_COMMENT, HS_UNBOUND, sink);
  g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(HsToken));
  Reader reader = {.arena = arena,
                   .source = source,
                   .sink = sink,
                   .folds = folds,
                   .number = 1,
                   .tokens = tokens};
  HsSourceLine *root = HS_NEW(arena, HsSourceLine);
  HsNester *nester = hs_nester_new(arena, source, sink, root);
  while (find_code(&reader)) {
    HsSourceLine *line = read_line(&reader);
    root->count += line ? line->count + 1 : 0;
    if (line && root->count > HS_LIMIT_TOKENS)
      return refuse_length(arena, source, sink, line);
    /* Whatever is still open is cut short, so each error found in it could be false. */
    if (line && !hs_nester_add(nester, line))
      return HS_NEW(arena, HsSourceLine);
  }
  root->count += 2 * count_design_tokens(root, HS_TOKEN_END);
  return root->count > HS_LIMIT_TOKENS ? refuse_length(arena, source, sink, root->child) : root;
}
