/* What the files of the parser share: a cursor on one logical line, and the productions.
 *
 * A production that is given a line starts it; one that is not goes on from the cursor. Only the
 * first error in a line is reported. After it the line has `failed`, and the cursor rests at its
 * end, so every loop ends and no production needs to unwind.
 */
#pragma once

#include "compiler-core/languages/honeysuckle/syntax/lines.h"

typedef struct {
  const HsSource *source;
  HsArena *arena;
  HsDiagnostics *sink;
  HsSourceLine *line;
  HsToken *token;
  guint depth;         /* Of brackets and prefixes. */
  guint failures;      /* Lines that have failed so far. */
  gboolean in_service; /* Communications have no port. */
} HsParser;

// NOLINTBEGIN(bugprone-macro-parentheses): `line` is a declarator.
#define HS_EACH_LINE(line, parent)                                                                 \
  for (HsSourceLine *line = (parent)->child; line; line = line->next)
// NOLINTEND(bugprone-macro-parentheses)

void hs_start(HsParser *parser, HsSourceLine *line);

static inline gboolean hs_at(const HsParser *parser, HsTokenKind kind) {
  return parser->token->kind == kind;
}

gboolean hs_at_word(const HsParser *parser, const char *word);
gboolean hs_at_operator(const HsParser *parser, HsOperator op);
HsTokenKind hs_peek(const HsParser *parser);
/* Moves past the token, and returns its span. */
HsSpan hs_advance(HsParser *parser);
/* The same, and says how the token is spaced. */
HsSpan hs_advance_spaced(HsParser *parser, HsSpacing spacing);
gboolean hs_accept(HsParser *parser, HsTokenKind kind);
gboolean hs_expect(HsParser *parser, HsTokenKind kind);
HsName hs_expect_name(HsParser *parser);
/* The line must end here. Returns FALSE if it has failed, now or before. */
gboolean hs_expect_end(HsParser *parser);
/* The same, and nothing may stand beneath it. */
gboolean hs_expect_leaf(HsParser *parser);
/* The same, and something must. */
gboolean hs_expect_children(HsParser *parser);

static inline HsSpan hs_here(const HsParser *parser) {
  return (HsSpan){parser->source, parser->token->start, parser->token->end};
}

/* From `start` to the token before the cursor. */
HsSpan hs_since(const HsParser *parser, HsSpan start);
HsSpan hs_line_span(const HsParser *parser, const HsSourceLine *line);
HsSpan hs_line_extent(const HsParser *parser, const HsSourceLine *line);

/* Fails the current line. Never NULL, even if the error is not reported. */
HsDiagnostic *hs_fail(HsParser *parser, HsSpan span, const char *code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* Fails with "expected WANTED, but found …". */
HsDiagnostic *hs_fail_expected(HsParser *parser, const char *wanted);

/* value.c */
HsExpr *hs_new_expr(HsParser *parser, HsExprKind kind, HsSpan span);
HsExpr *hs_read_value(HsParser *parser);
HsExpr *hs_read_bare_infix(HsParser *parser);
HsExpr *hs_read_atom(HsParser *parser);
HsExpr *hs_read_object(HsParser *parser);
HsExpr *hs_read_index(HsParser *parser);
HsRange *hs_read_range(HsParser *parser);
HsRange *hs_read_citation(HsParser *parser);
gboolean hs_at_citation(const HsParser *parser);
void hs_read_set(HsParser *parser, HsList *cases);

/* process.c */
HsProcess *hs_read_process(HsParser *parser, HsSourceLine *line);
/* The one process that starts at `first`, which should have no next line; NULL if `first` is. */
HsProcess *hs_read_body(HsParser *parser, HsSourceLine *first);
gboolean hs_at_communication(const HsParser *parser);
HsProcess *hs_read_communication(HsParser *parser);
HsTiming *hs_read_timing(HsParser *parser);

/* clause.c. A value on the rest of the line, or beneath it. */
HsExpr *hs_read_evaluation(HsParser *parser);
/* Each goes on from the keyword, and appends HsClause. */
void hs_read_selection(HsParser *parser, HsList *clauses, gboolean of_values, gboolean *broken);
void hs_read_alternation(HsParser *parser, HsList *clauses, gboolean *broken);
void hs_read_repetition(HsParser *parser, HsList *clauses, gboolean *broken);

/* context.c */
HsComposition *hs_read_composition(HsParser *parser, HsSourceLine *line);
/* HsDeclaration from the cursor on. Returns FALSE if one is lost. */
gboolean hs_read_declaration_list(HsParser *parser, HsList *declarations, gboolean class_optional);
/* After a heading: HsDeclaration on the same line, or beneath it. Returns FALSE if one is lost. */
gboolean hs_read_declarations(HsParser *parser, HsList *declarations, gboolean class_optional);
/* Reads `interface` or `network` into the composition, if the cursor is at one. */
gboolean hs_read_design_section(HsParser *parser, HsComposition *composition);

/* network.c */
HsInterfaceSyntax *hs_read_interface(HsParser *parser);
HsNetworkSyntax *hs_read_network(HsParser *parser);
HsServiceName hs_read_service_name(HsParser *parser);

/* definition.c. NULL if not even its name can be read. */
HsDefinition *hs_read_definition(HsParser *parser);
HsDefinition *hs_read_value_definition(HsParser *parser);

/* parser.c. `*root` is set to the file's lines, which `line_arena` owns. The syntax tree does not
 * refer to them. */
HsFileSyntax *hs_read_file(const HsSource *source, HsDiagnostics *sink, HsArena *line_arena,
                           HsSourceLine **root);
