#include "compiler-core/languages/honeysuckle/syntax/limits.h"
#include "compiler-core/languages/honeysuckle/syntax/lookalike.h"
#include "compiler-core/languages/honeysuckle/syntax/parser.h"
#include "compiler-core/languages/honeysuckle/syntax/token.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define X(kind, text) text,
static const char *const SPELLINGS[] = {HS_KEYWORDS(X) HS_PUNCTUATION(X)};
#undef X

/* The first entries are the symbols of strict layout; ASCII spellings follow. */
static const struct {
  const char *text;
  HsOperator op;
} OPERATORS[] = {
    {"+", HS_OP_ADD},        {"-", HS_OP_SUBTRACT},  {"×", HS_OP_MULTIPLY}, {"÷", HS_OP_DIVIDE},
    {"\\", HS_OP_REMAINDER}, {"^", HS_OP_POWER},     {"=", HS_OP_EQUAL},    {"≠", HS_OP_UNEQUAL},
    {"<", HS_OP_LESS},       {">", HS_OP_GREATER},   {"≤", HS_OP_AT_MOST},  {"≥", HS_OP_AT_LEAST},
    {"∧", HS_OP_AND},        {"∨", HS_OP_OR},        {"¬", HS_OP_NOT},      {"-", HS_OP_SUBTRACT},
    {"+", HS_OP_ADD},        {"*", HS_OP_MULTIPLY},  {"/", HS_OP_DIVIDE},   {"!=", HS_OP_UNEQUAL},
    {"<=", HS_OP_AT_MOST},   {">=", HS_OP_AT_LEAST},
};

typedef struct {
  const HsSource *source;
  const char *at;
  const char *end;
  HsDiagnostics *sink; /* NULL while a name is only being measured. */
} Lexer;

const char *hs_token_text(HsTokenKind kind) {
  return SPELLINGS[kind];
}

const char *hs_operator_symbol(HsOperator op) {
  return OPERATORS[op].text;
}

static HsTokenKind classify_word(const char *word, gsize length) {
  int low = 0;
  int high = g_ascii_islower(*word) ? HS_TOKEN_WHILE : -1;
  while (low <= high) {
    int middle = (low + high) / 2;
    const char *keyword = SPELLINGS[middle];
    gsize same = 0;
    while (same < length && word[same] == keyword[same])
      same++;
    int order = (same < length ? (guchar)word[same] : 0) - keyword[same];
    if (order == 0)
      return middle;
    if (order > 0)
      low = middle + 1;
    else
      high = middle - 1;
  }
  return HS_TOKEN_NAME;
}

static gunichar character_at(const Lexer *lexer, const char *at) {
  if (at >= lexer->end)
    return 0;
  return (guchar)*at < 0x80 ? (gunichar)*at : g_utf8_get_char(at);
}

static HsSpan span_from(const Lexer *lexer, const char *start) {
  const char *text = lexer->source->text;
  return (HsSpan){lexer->source, start - text, lexer->at - text};
}

static gboolean is_letter(gunichar c) {
  return c < 0x80 ? g_ascii_isalpha(c) : g_unichar_isalpha(c);
}

static gboolean continues_word(gunichar c) {
  return c < 0x80 ? g_ascii_isalnum(c) : g_unichar_isalnum(c) || g_unichar_ismark(c);
}

static gboolean joins_words(gunichar c) {
  return c == '.' || c == '-' || c == '_' || c == HS_NO_BREAK_SPACE;
}

/* What a lookalike stands for if it is part of a word: nothing, letters or a hyphen. Else NULL. */
static const char *meaning_in_word(gunichar c, gunichar next) {
  const char *meaning = c >= 0x80 ? hs_lookalike_meaning(c) : NULL;
  gboolean is_hyphen = (c == 0x2010 || c == 0x2011) && continues_word(next);
  return meaning && (!*meaning || g_ascii_isalpha(*meaning) || is_hyphen) ? meaning : NULL;
}

/* Reports a whole run of one lookalike at once. */
static void skip_lookalikes(Lexer *lexer, const char *meaning) {
  const char *start = lexer->at;
  g_autoptr(GString) replacement = g_string_new(NULL);
  while (character_at(lexer, lexer->at) == g_utf8_get_char(start)) {
    g_string_append(replacement, meaning);
    lexer->at = g_utf8_next_char(lexer->at);
  }
  hs_lookalike_report(lexer->sink, span_from(lexer, start), replacement->str);
}

static void skip_ascii_word(Lexer *lexer) {
  const char *at = lexer->at;
  while (at < lexer->end && g_ascii_isalnum(*at))
    at++;
  lexer->at = at;
}

static HsTokenKind lex_word(Lexer *lexer) {
  const char *start = lexer->at;
  gboolean clean = TRUE;
  for (;;) {
    skip_ascii_word(lexer);
    if (lexer->at == lexer->end || *lexer->at == ' ')
      break;
    gunichar c = character_at(lexer, lexer->at);
    gunichar next = c ? character_at(lexer, g_utf8_next_char(lexer->at)) : 0;
    const char *meaning = meaning_in_word(c, next);
    if (meaning && lexer->sink) {
      skip_lookalikes(lexer, meaning);
      clean = FALSE;
    } else if (!meaning && (continues_word(c) || (joins_words(c) && continues_word(next)))) {
      lexer->at = g_utf8_next_char(lexer->at);
    } else {
      break;
    }
  }
  if (clean)
    return classify_word(start, lexer->at - start);
  const char *word = hs_name_text(lexer->sink->arena, span_from(lexer, start));
  return classify_word(word, strlen(word));
}

/* Takes all that could belong to a number, so that `12ab` is one bad number. */
static HsTokenKind lex_number(Lexer *lexer) {
  gboolean hexadecimal = *lexer->at++ == '#';
  for (; lexer->at < lexer->end; lexer->at++) {
    char c = *lexer->at;
    gboolean is_sign =
        (c == '+' || c == '-') && !hexadecimal && g_ascii_toupper(lexer->at[-1]) == 'E';
    if (!g_ascii_isalnum(c) && c != '.' && c != '_' && !is_sign)
      break;
  }
  return HS_TOKEN_NUMBER;
}

static gboolean means_quote(gunichar c, char quote) {
  const char *meaning = hs_lookalike_meaning(c);
  return meaning && *meaning == quote;
}

static HsTokenKind refuse_curly_close(Lexer *lexer, const char *close, char quote) {
  lexer->at = g_utf8_next_char(close);
  hs_lookalike_report(lexer->sink, span_from(lexer, close), (char[]){quote, '\0'});
  return HS_TOKEN_ERROR;
}

static HsTokenKind lex_quoted(Lexer *lexer) {
  const char *start = lexer->at;
  const char *curly = NULL;
  for (lexer->at++; lexer->at < lexer->end; lexer->at = g_utf8_next_char(lexer->at)) {
    if (*lexer->at == *start) {
      lexer->at++;
      return *start == '"' ? HS_TOKEN_STRING : HS_TOKEN_CHARACTER;
    }
    if (*lexer->at == '\\' && lexer->at + 1 < lexer->end)
      lexer->at++;
    else if (means_quote(character_at(lexer, lexer->at), *start))
      curly = lexer->at;
  }
  if (curly)
    return refuse_curly_close(lexer, curly, *start);
  hs_error(lexer->sink, span_from(lexer, start), "syntax.quote",
           _("the closing %c is missing from this line"), *start);
  return HS_TOKEN_ERROR;
}

static HsTokenKind lex_curly_quoted(Lexer *lexer, char quote) {
  const char *start = lexer->at;
  const char *content = g_utf8_next_char(start);
  const char *close = content;
  while (close < lexer->end && *close != quote && !means_quote(g_utf8_get_char(close), quote))
    close = g_utf8_next_char(close);
  lexer->at = close < lexer->end ? g_utf8_next_char(close) : content;
  g_autofree char *straight =
      close < lexer->end
          ? g_strdup_printf("%c%.*s%c", quote, (int)(close - content), content, quote)
          : g_strdup_printf("%c", quote);
  hs_lookalike_report(lexer->sink, span_from(lexer, start), straight);
  return HS_TOKEN_ERROR;
}

/* Returns the length of the longest operator that `text` starts with, or 0. */
static gsize match_operator(const char *text, HsToken *token) {
  gsize longest = 0;
  for (guint i = 0; i < G_N_ELEMENTS(OPERATORS); i++) {
    const char *symbol = OPERATORS[i].text;
    if (*symbol == *text && strlen(symbol) > longest &&
        strncmp(text, symbol, strlen(symbol)) == 0) {
      longest = strlen(symbol);
      token->op = OPERATORS[i].op;
    }
  }
  return longest;
}

/* An arrow is meant as a dependency, and a full-width character as its ASCII twin. */
static void refuse_symbol(Lexer *lexer, HsSpan span, gunichar c) {
  HsDiagnostic *error =
      hs_error(lexer->sink, span, "syntax.character", _("“%s” (U+%04X) has no meaning here"),
               hs_span_text(lexer->sink->arena, span), c);
  char meant[] = {c == 0x2192 ? '>' : c >= 0xFF01 && c <= 0xFF5E ? '!' + (c - 0xFF01) : 0, '\0'};
  if (*meant)
    hs_fix_replace(error, span, meant, _("write %s"), meant);
}

static HsTokenKind refuse_character(Lexer *lexer, HsToken *token) {
  const char *start = lexer->at;
  gunichar c = g_utf8_get_char(start);
  const char *meaning = hs_lookalike_meaning(c);
  if (meaning && (*meaning == '"' || *meaning == '\''))
    return lex_curly_quoted(lexer, *meaning);
  lexer->at = g_utf8_next_char(start);
  HsSpan span = span_from(lexer, start);
  if (meaning) {
    hs_lookalike_report(lexer->sink, span, meaning);
    return match_operator(meaning, token) ? HS_TOKEN_OPERATOR : HS_TOKEN_BAR;
  }
  if (joins_words(c))
    hs_error(lexer->sink, span, "syntax.character",
             _("“%c” may only stand between two words of a name"), (char)c);
  else if (g_unichar_isgraph(c))
    refuse_symbol(lexer, span, c);
  else
    hs_error(lexer->sink, span, "syntax.character",
             _("the unprintable character U+%04X cannot stand in a program"), c);
  lexer->at = lexer->end;
  return HS_TOKEN_ERROR;
}

static HsTokenKind lex_token(Lexer *lexer, HsToken *token) {
  gunichar c = character_at(lexer, lexer->at);
  if (is_letter(c))
    return lex_word(lexer);
  if ((c >= '0' && c <= '9') || c == '#')
    return lex_number(lexer);
  if (c == '"' || c == '\'')
    return lex_quoted(lexer);
  for (HsTokenKind kind = HS_TOKEN_OPEN; kind <= HS_TOKEN_BAR; kind++) {
    if (c == (gunichar)*SPELLINGS[kind]) {
      lexer->at++;
      return kind;
    }
  }
  gsize length = match_operator(lexer->at, token);
  lexer->at += length;
  return length > 0 ? HS_TOKEN_OPERATOR : refuse_character(lexer, token);
}

static void skip_spaces(Lexer *lexer) {
  while (lexer->at < lexer->end) {
    gunichar c = character_at(lexer, lexer->at);
    const char *meaning = c > ' ' && c < 0x80 ? NULL : hs_lookalike_meaning(c);
    if (c == ' ' || c == '\t')
      lexer->at++;
    else if (meaning && (*meaning == ' ' || *meaning == '\0'))
      skip_lookalikes(lexer, meaning);
    else
      return;
  }
}

void hs_lex(HsSpan line, GArray *tokens, HsDiagnostics *sink) {
  const char *text = line.source->text;
  Lexer lexer = {line.source, text + line.start, text + line.end, sink};
  for (skip_spaces(&lexer); lexer.at < lexer.end; skip_spaces(&lexer)) {
    if ((lexer.at[0] == '/' && lexer.at[1] == '/') || tokens->len > HS_LIMIT_TOKENS)
      return;
    HsToken token = {.start = lexer.at - text};
    token.kind = lex_token(&lexer, &token);
    token.end = lexer.at - text;
    g_array_append_val(tokens, token);
  }
}

const char *hs_name_text(HsArena *arena, HsSpan span) {
  char *text = hs_span_text(arena, span);
  if (span.end - span.start > HS_LIMIT_COMPOSED_BYTES || g_str_is_ascii(text))
    return text;
  g_autoptr(GString) visible = g_string_new(NULL);
  for (const char *at = text; *at; at = g_utf8_next_char(at)) {
    gunichar c = g_utf8_get_char(at);
    const char *meaning = meaning_in_word(c, g_utf8_get_char(g_utf8_next_char(at)));
    if (meaning)
      g_string_append(visible, meaning);
    else
      g_string_append_unichar(visible, c);
  }
  g_autofree char *composed = g_utf8_normalize(visible->str, -1, G_NORMALIZE_NFC);
  return hs_arena_strdup(arena, composed);
}

gboolean hs_is_keyword(const char *text) {
  return classify_word(text, strlen(text)) != HS_TOKEN_NAME;
}

gboolean hs_is_name(const char *text) {
  Lexer lexer = {NULL, text, text + strlen(text), NULL};
  return g_utf8_validate(text, -1, NULL) && is_letter(character_at(&lexer, text)) &&
         lex_word(&lexer) == HS_TOKEN_NAME && lexer.at == lexer.end;
}
