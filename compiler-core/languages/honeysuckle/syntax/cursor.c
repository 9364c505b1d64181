#include "compiler-core/languages/honeysuckle/syntax/grammar.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* How much of a token a message quotes, in characters. */
enum { QUOTED_LENGTH = 40 };

void hs_start(HsParser *parser, HsSourceLine *line) {
  parser->line = line;
  parser->token = line->tokens;
  parser->failures += line->failed;
}

gboolean hs_at_word(const HsParser *parser, const char *word) {
  const HsToken *token = parser->token;
  return token->kind == HS_TOKEN_NAME && token->end - token->start == strlen(word) &&
         memcmp(parser->source->text + token->start, word, strlen(word)) == 0;
}

gboolean hs_at_operator(const HsParser *parser, HsOperator op) {
  return hs_at(parser, HS_TOKEN_OPERATOR) && parser->token->op == op;
}

HsTokenKind hs_peek(const HsParser *parser) {
  return hs_at(parser, HS_TOKEN_END) ? HS_TOKEN_END : parser->token[1].kind;
}

HsSpan hs_since(const HsParser *parser, HsSpan start) {
  if (parser->token > parser->line->tokens)
    start.end = MAX(start.end, parser->token[-1].end);
  return start;
}

HsSpan hs_line_span(const HsParser *parser, const HsSourceLine *line) {
  return (HsSpan){parser->source, line->tokens->start, line->tokens[line->count].end};
}

HsSpan hs_line_extent(const HsParser *parser, const HsSourceLine *line) {
  return (HsSpan){parser->source, line->tokens->start, line->end};
}

HsSpan hs_advance(HsParser *parser) {
  HsSpan span = hs_here(parser);
  parser->token += !hs_at(parser, HS_TOKEN_END);
  return span;
}

HsSpan hs_advance_spaced(HsParser *parser, HsSpacing spacing) {
  parser->token->spacing |= spacing;
  return hs_advance(parser);
}

gboolean hs_accept(HsParser *parser, HsTokenKind kind) {
  if (!hs_at(parser, kind))
    return FALSE;
  hs_advance(parser);
  return TRUE;
}

HsDiagnostic *hs_fail(HsParser *parser, HsSpan span, const char *code, const char *format, ...) {
  HsDiagnostics unheard = {.arena = parser->arena};
  va_list arguments;
  va_start(arguments, format);
  HsDiagnostic *error = hs_report(parser->line->failed ? &unheard : parser->sink, HS_ERROR, span,
                                  code, format, arguments);
  va_end(arguments);
  parser->failures++;
  parser->line->failed = TRUE;
  parser->token = parser->line->tokens + parser->line->count;
  return error;
}

static const char *quote(HsParser *parser) {
  char *text = hs_span_text(parser->arena, hs_here(parser));
  if (g_utf8_strlen(text, -1) > QUOTED_LENGTH)
    g_strlcpy(g_utf8_offset_to_pointer(text, QUOTED_LENGTH - 3), "…", sizeof "…");
  return text;
}

HsDiagnostic *hs_fail_expected(HsParser *parser, const char *wanted) {
  if (hs_at(parser, HS_TOKEN_END) || parser->token->start == parser->token->end)
    /* Translators: %s is a phrase such as "a name", or a quoted word. */
    return hs_fail(parser, hs_here(parser), "syntax.expected", _("expected %s, but the line ends"),
                   wanted);
  return hs_fail(parser, hs_here(parser), "syntax.expected", _("expected %s, but found “%s”"),
                 wanted, quote(parser));
}

gboolean hs_expect(HsParser *parser, HsTokenKind kind) {
  if (hs_accept(parser, kind))
    return TRUE;
  hs_fail_expected(parser, hs_arena_printf(parser->arena, _("“%s”"), hs_token_text(kind)));
  return FALSE;
}

HsName hs_expect_name(HsParser *parser) {
  HsSpan span = hs_here(parser);
  if (hs_accept(parser, HS_TOKEN_NAME))
    return (HsName){.text = hs_name_text(parser->arena, span), .span = span};
  if (hs_token_is_keyword(parser->token->kind))
    hs_fail(parser, span, "syntax.keyword", _("“%s” is a keyword, so it cannot be a name"),
            hs_token_text(parser->token->kind));
  else
    hs_fail_expected(parser, _("a name"));
  return (HsName){0};
}

gboolean hs_expect_end(HsParser *parser) {
  if (hs_at(parser, HS_TOKEN_END))
    return !parser->line->failed;
  gboolean two_words = hs_at(parser, HS_TOKEN_NAME) && parser->token > parser->line->tokens &&
                       parser->token[-1].kind == HS_TOKEN_NAME;
  gboolean brace = hs_at(parser, HS_TOKEN_OPEN_BRACE);
  HsDiagnostic *error = hs_fail_expected(parser, _("the end of the line"));
  if (two_words)
    hs_note(error, (HsSpan){0},
            _("the words of one name are joined by “_”, “-”, “.” or a no-break space"));
  if (brace)
    hs_note(error, (HsSpan){0}, _("a “{” stands alone on the next line"));
  return FALSE;
}

gboolean hs_expect_leaf(HsParser *parser) {
  const HsSourceLine *line = parser->line;
  if (hs_expect_end(parser) && line->child)
    hs_fail(parser, hs_line_span(parser, line->child), "syntax.inset",
            _("this line is inset, but line %u takes nothing beneath it"),
            hs_span_line(hs_line_span(parser, line)));
  return !line->failed;
}

gboolean hs_expect_children(HsParser *parser) {
  const HsSourceLine *line = parser->line;
  if (hs_expect_end(parser) && !line->child)
    hs_fail(parser, hs_line_span(parser, line), "syntax.empty",
            _("this needs at least one line inset beneath it"));
  return !line->failed;
}
