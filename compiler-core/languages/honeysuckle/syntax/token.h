/* Tokens, and the lexer that cuts one physical line into them. */
#pragma once

#include "compiler-core/base/diagnostic.h"
#include "compiler-core/languages/honeysuckle/syntax/marks.h"
#include "compiler-core/languages/honeysuckle/syntax/tree.h"

/* The reserved words, in alphabetical order. */
// clang-format off
#define HS_KEYWORDS(X) \
  X(A, "a") X(ACQUIRE, "acquire") X(AFTER, "after") X(ALIAS, "alias") X(ALTERNATE, "alternate") \
  X(ALWAYS, "always") X(AN, "an") X(AND, "and") X(ANY, "any") X(AS, "as") X(ASSIGN, "assign") \
  X(BEFORE, "before") X(BORROWED, "borrowed") X(CLASS, "class") X(CLIENT, "client") \
  X(COLLECTION, "collection") X(CREATE, "create") X(DEFINE, "define") X(DEFINES, "defines") \
  X(DEFINITION, "definition") X(DESTROY, "destroy") X(DISABLE, "disable") X(EACH, "each") \
  X(FOR, "for") X(FROM, "from") X(HAS, "has") X(IF, "if") X(IMPORTS, "imports") X(IN, "in") \
  X(INTERFACE, "interface") X(IS, "is") X(MARK, "mark") X(NAMED, "named") X(NETWORK, "network") \
  X(NOT, "not") X(NULL_, "null") X(OF, "of") X(OR, "or") X(OTHERWISE, "otherwise") \
  X(PARALLEL, "parallel") X(PROCESS, "process") X(PROVIDER, "provider") X(QUIET, "quiet") \
  X(RECEIVE, "receive") X(RECEIVED, "received") X(REPEAT, "repeat") X(RETURNED, "returned") \
  X(SEND, "send") X(SEQUENCE, "sequence") X(SERVICE, "service") X(SIGNAL, "signal") \
  X(SKIP, "skip") X(STOP, "stop") X(TERMINATE, "terminate") X(THE, "the") X(THEN, "then") \
  X(THIS, "this") X(TO, "to") X(TRANSFER, "transfer") X(UNTIL, "until") X(VALUE, "value") \
  X(WAIT, "wait") X(WHEN, "when") X(WHILE, "while")

#define HS_PUNCTUATION(X) \
  X(OPEN, "(") X(CLOSE, ")") X(OPEN_INDEX, "[") X(CLOSE_INDEX, "]") X(OPEN_BRACE, "{") \
  X(CLOSE_BRACE, "}") X(COMMA, ",") X(SEMICOLON, ";") X(COLON, ":") X(QUESTION, "?") X(BAR, "|")

typedef enum {
#define X(kind, text) HS_TOKEN_##kind,
  HS_KEYWORDS(X)
  HS_PUNCTUATION(X)
#undef X
  HS_TOKEN_OPERATOR,
  HS_TOKEN_NAME,
  HS_TOKEN_NUMBER,
  HS_TOKEN_CHARACTER,
  HS_TOKEN_STRING,
  HS_TOKEN_ERROR, /* It has been reported. */
  HS_TOKEN_END,   /* Of a logical line. */
} HsTokenKind;
// clang-format on

/* The parser says how each token is spaced in strict layout, where its kind does not. */
typedef enum {
  HS_TIGHT_BEFORE = 1 << 0,
  HS_TIGHT_AFTER = 1 << 1,
  HS_AS_SYMBOL = 1 << 2, /* `and` or `or` as the operator `op`. */
  HS_HANGING = 1 << 3,
} HsSpacing;

typedef struct {
  guint8 kind;    /* HsTokenKind */
  guint8 op;      /* HsOperator */
  guint8 spacing; /* HsSpacing */
  guint32 start;
  guint32 end;
} HsToken;

static inline gboolean hs_token_is_keyword(HsTokenKind kind) {
  return kind <= HS_TOKEN_WHILE;
}

/* The spelling of a keyword or of punctuation. */
const char *hs_token_text(HsTokenKind kind);

/* Appends the HsToken of the bytes in `line`, up to any `//`. A character that only looks right,
 * such as a curly quote, is reported and then read as the one that was meant. It stops once
 * `tokens` is longer than HS_LIMIT_TOKENS. */
void hs_lex(HsSpan line, GArray *tokens, HsDiagnostics *sink);

/* The text of a name: composed, and with what was meant for the lookalikes that were reported. */
const char *hs_name_text(HsArena *arena, HsSpan span);

/* The value of a NUMBER, CHARACTER or STRING; `negative` applies to a number. */
HsExpr *hs_literal(HsDiagnostics *sink, HsSpan span, HsTokenKind kind, gboolean negative);
