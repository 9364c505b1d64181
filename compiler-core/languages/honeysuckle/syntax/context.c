/* Compositions, and the declarations in their context. */
#include "compiler-core/languages/honeysuckle/syntax/grammar.h"

#include <glib/gi18n-lib.h>

/* After a comma comes either another name of the same class, or another class. */
static gboolean at_lone_name(const HsParser *parser) {
  HsTokenKind next = hs_peek(parser);
  return next == HS_TOKEN_END || next == HS_TOKEN_COMMA || next == HS_TOKEN_ALIAS;
}

/* declaration → range [ : ] name [ alias name ], with commas between several. */
gboolean hs_read_declaration_list(HsParser *parser, HsList *declarations, gboolean class_optional) {
  HsRange *class = NULL;
  do {
    HsDeclaration *declaration = HS_NEW(parser->arena, HsDeclaration);
    declaration->span = hs_here(parser);
    if (!at_lone_name(parser) || (!class && !class_optional)) {
      class = hs_read_citation(parser);
      hs_accept(parser, HS_TOKEN_COLON);
    }
    declaration->class = class ? hs_arena_copy(parser->arena, class, sizeof *class) : NULL;
    declaration->name = hs_expect_name(parser);
    if (hs_accept(parser, HS_TOKEN_ALIAS))
      declaration->alias = hs_expect_name(parser);
    declaration->span = hs_since(parser, declaration->span);
    if (parser->line->failed)
      return FALSE;
    hs_list_append(parser->arena, declarations, declaration);
  } while (hs_accept(parser, HS_TOKEN_COMMA));
  return TRUE;
}

gboolean hs_read_declarations(HsParser *parser, HsList *declarations, gboolean class_optional) {
  HsSourceLine *line = parser->line;
  if (!hs_at(parser, HS_TOKEN_END))
    return hs_read_declaration_list(parser, declarations, class_optional) && hs_expect_leaf(parser);
  gboolean whole = TRUE;
  HS_EACH_LINE (inner, line) {
    hs_start(parser, inner);
    whole &=
        hs_read_declaration_list(parser, declarations, class_optional) && hs_expect_leaf(parser);
  }
  return whole;
}

static void add_equation(HsParser *parser, HsComposition *composition) {
  HsDefinition *definition = hs_read_value_definition(parser);
  if (definition)
    hs_list_append(parser->arena, &composition->values, definition);
  else
    composition->broken = TRUE;
}

/* values → define { equation | ↵ → equation+ ← } */
static void read_values(HsParser *parser, HsComposition *composition) {
  HsSourceLine *line = parser->line;
  if (!hs_at(parser, HS_TOKEN_END)) {
    add_equation(parser, composition);
    return;
  }
  HS_EACH_LINE (inner, line) {
    hs_start(parser, inner);
    add_equation(parser, composition);
  }
}

gboolean hs_read_design_section(HsParser *parser, HsComposition *composition) {
  gboolean is_network = hs_at(parser, HS_TOKEN_NETWORK);
  if (!is_network && !hs_at(parser, HS_TOKEN_INTERFACE))
    return FALSE;
  if (is_network ? composition->network != NULL : composition->interface != NULL) {
    HsSpan first = is_network ? composition->network->span : composition->interface->span;
    HsDiagnostic *error =
        hs_fail(parser, hs_here(parser), "syntax.repeated", _("there can be only one “%s” here"),
                hs_token_text(parser->token->kind));
    hs_note(error, first, _("the first is here"));
    composition->broken = TRUE;
  } else if (is_network) {
    composition->network = hs_read_network(parser);
  } else {
    composition->interface = hs_read_interface(parser);
  }
  return TRUE;
}

static HsList *declarations_under(HsComposition *composition, HsTokenKind heading) {
  switch (heading) {
  case HS_TOKEN_RECEIVED:
    return &composition->received;
  case HS_TOKEN_BORROWED:
    return &composition->borrowed;
  case HS_TOKEN_RETURNED:
    return &composition->returned;
  case HS_TOKEN_NAMED:
    return &composition->named;
  default:
    return NULL;
  }
}

static gboolean read_section(HsParser *parser, HsComposition *composition, HsSourceLine *line) {
  hs_start(parser, line);
  HsList *declarations = declarations_under(composition, parser->token->kind);
  if (declarations) {
    hs_advance(parser);
    composition->broken |= !hs_read_declarations(parser, declarations, FALSE);
    return TRUE;
  }
  if (!hs_accept(parser, HS_TOKEN_DEFINE))
    return hs_read_design_section(parser, composition);
  read_values(parser, composition);
  return TRUE;
}

/* Reads the sections that follow the process, so that their names are known, and unlinks them. */
static void read_late_sections(HsParser *parser, HsComposition *composition, HsSourceLine *line) {
  while (line && line->next) {
    HsSourceLine *next = line->next;
    if (!read_section(parser, composition, next)) {
      line = next;
      continue;
    }
    hs_start(parser, next);
    hs_fail(parser, hs_here(parser), "syntax.order",
            _("“%s” belongs to the context, which comes before the process"),
            hs_token_text(parser->token->kind));
    line->next = next->next;
  }
}

/* composition → { ↵ → interface values { state | network } [ process ] ← } */
HsComposition *hs_read_composition(HsParser *parser, HsSourceLine *line) {
  HsComposition *composition = HS_NEW(parser->arena, HsComposition);
  composition->extent = hs_line_extent(parser, line);
  hs_start(parser, line);
  HsSpan brace = hs_advance(parser);
  if (hs_expect_end(parser) && !line->close)
    hs_fail(parser, brace, "syntax.brace",
            _("this “{” needs a “}” at the same inset, with its content inset between them"));
  composition->broken = line->failed;
  HsSourceLine *inner = line->child;
  while (inner && read_section(parser, composition, inner))
    inner = inner->next;
  read_late_sections(parser, composition, inner);
  composition->body = hs_read_body(parser, inner);
  return composition;
}
