/* The values of numbers, characters and strings. */
#include "compiler-core/languages/honeysuckle/syntax/limits.h"
#include "compiler-core/languages/honeysuckle/syntax/token.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"

/* The bytes in `#hhhh`. */
enum { CODE_LENGTH = 5 };

static gboolean is_real(const char *text) {
  text += strspn(text, DIGITS);
  if (*text == '.' && g_ascii_isdigit(text[1]))
    text += 1 + strspn(text + 1, DIGITS);
  if (g_ascii_toupper(*text) == 'E') {
    const char *exponent = text + 1 + (text[1] == '+' || text[1] == '-');
    if (g_ascii_isdigit(*exponent))
      text = exponent + strspn(exponent, DIGITS);
  }
  return *text == '\0';
}

static gboolean read_whole(HsExpr *expr, const char *digits, guint base, gboolean negative) {
  errno = 0;
  guint64 magnitude = g_ascii_strtoull(digits, NULL, base);
  if (errno == ERANGE || (negative && magnitude > (guint64)G_MAXINT64 + 1))
    return FALSE;
  expr->kind = negative && magnitude > 0 ? HS_EXPR_INTEGER : HS_EXPR_NATURAL;
  expr->natural = negative ? 0 - magnitude : magnitude;
  return TRUE;
}

/* A whole number too large for 64 bits falls to the next category, which is Real. */
static void read_number(HsDiagnostics *sink, HsExpr *expr, gboolean negative) {
  const char *text = hs_span_text(sink->arena, expr->span);
  gboolean hexadecimal = *text == '#';
  const char *digits = text + hexadecimal;
  gboolean whole = *digits && !digits[strspn(digits, hexadecimal ? DIGITS "ABCDEFabcdef" : DIGITS)];
  if (!whole && (hexadecimal || !is_real(text))) {
    hs_error(sink, expr->span, "syntax.number",
             _("“%s” is not a number: write one like 42, #2A, 4.2 or 4.2E-3"), text);
    return;
  }
  if (whole && read_whole(expr, digits, hexadecimal ? 16 : 10, negative))
    return;
  double real = hexadecimal ? HUGE_VAL : g_ascii_strtod(text, NULL);
  if (isinf(real)) {
    hs_error(sink, expr->span, "syntax.number", _("this number is too large for any class"));
    return;
  }
  expr->kind = HS_EXPR_REAL;
  expr->real = negative ? -real : real;
}

/* The number in `#hhhh`, or -1. */
static int code_at(const char *at) {
  int code = 0;
  for (int i = 1; i < CODE_LENGTH; i++) {
    if (*at != '#' || !g_ascii_isxdigit(at[i]))
      return -1;
    code = code * 16 + g_ascii_xdigit_value(at[i]);
  }
  return code;
}

/* Each of these reads one character at `span->start`, sets `span->end`, and returns the character,
 * or -1 after reporting it. */

static int read_code(HsDiagnostics *sink, HsSpan *span) {
  const char *at = span->source->text + span->start;
  int code = code_at(at);
  if (code < 0) {
    HsDiagnostic *error =
        hs_error(sink, *span, "syntax.escape",
                 _("between quotes, “#” starts a character code of four hexadecimal digits"));
    hs_fix_replace(error, *span, "\\#", _("write %s"), "\\#");
    return -1;
  }
  span->end = span->start + CODE_LENGTH;
  if (code < 0xD800 || code > 0xDFFF)
    return code;
  int low = code_at(at + CODE_LENGTH);
  if (code < 0xDC00 && low >= 0xDC00 && low <= 0xDFFF) {
    span->end += CODE_LENGTH;
    return 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
  }
  hs_error(sink, *span, "syntax.escape", _("this code is only half of a surrogate pair"));
  return -1;
}

static int read_escape(HsDiagnostics *sink, HsSpan *span) {
  const char *at = span->source->text + span->end;
  span->end += g_utf8_next_char(at) - at;
  if (*at == 'n' || *at == 't' || *at == 'r')
    return *at == 'n' ? '\n' : *at == 't' ? '\t' : '\r';
  if (*at == '_')
    return 0xA0;
  if (strchr("#\\'\"", *at))
    return *at;
  HsDiagnostic *error = hs_error(
      sink, *span, "syntax.escape",
      _("“%s” is not an escape: there are \\n, \\t, \\r, \\_, \\#, \\\\, \\', \\\" and #hhhh"),
      hs_span_text(sink->arena, *span));
  if (*at == 'e')
    hs_fix_replace(error, *span, "#001B", _("write %s"), "#001B");
  return -1;
}

static int read_character(HsDiagnostics *sink, HsSpan *span) {
  const char *at = span->source->text + span->start;
  gunichar character = g_utf8_get_char(at);
  span->end = span->start + (g_utf8_next_char(at) - at);
  if (character == '#')
    return read_code(sink, span);
  if (character == '\\')
    return read_escape(sink, span);
  if (character == '\t' || !g_unichar_iscntrl(character))
    return (int)character;
  const char *code = hs_arena_printf(sink->arena, "#%04X", character);
  hs_fix_replace(hs_error(sink, *span, "syntax.character",
                          _("the unprintable character U+%04X cannot stand in a program"),
                          character),
                 *span, code, _("write %s"), code);
  return -1;
}

static gboolean read_quoted(HsDiagnostics *sink, HsSpan whole, GString *text) {
  HsSpan span = {whole.source, whole.start + 1, whole.start + 1};
  for (; span.start + 1 < whole.end; span.start = span.end) {
    int character = read_character(sink, &span);
    if (character < 0)
      return FALSE;
    g_string_append_unichar(text, character);
  }
  return TRUE;
}

static void take_character(HsDiagnostics *sink, HsExpr *expr, const GString *text) {
  gboolean single = text->len > 0 && g_utf8_next_char(text->str) == text->str + text->len;
  g_autofree char *composed = single || text->len > HS_LIMIT_COMPOSED_BYTES
                                  ? NULL
                                  : g_utf8_normalize(text->str, -1, G_NORMALIZE_NFC);
  if (!single && (!composed || g_utf8_strlen(composed, -1) != 1)) {
    hs_error(sink, expr->span, "syntax.quote",
             _("single quotes hold exactly one character; a string has double quotes"));
    return;
  }
  expr->kind = HS_EXPR_CHARACTER;
  expr->character = g_utf8_get_char(single ? text->str : composed);
}

HsExpr *hs_literal(HsDiagnostics *sink, HsSpan span, HsTokenKind kind, gboolean negative) {
  HsExpr *expr = HS_NEW(sink->arena, HsExpr);
  expr->span = span;
  if (kind == HS_TOKEN_NUMBER) {
    read_number(sink, expr, negative);
    return expr;
  }
  g_autoptr(GString) text = g_string_new(NULL);
  if (!read_quoted(sink, span, text))
    return expr;
  if (kind == HS_TOKEN_CHARACTER) {
    take_character(sink, expr, text);
  } else {
    expr->kind = HS_EXPR_STRING;
    expr->string.bytes = hs_arena_strndup(sink->arena, text->str, text->len);
    expr->string.length = text->len;
  }
  return expr;
}
