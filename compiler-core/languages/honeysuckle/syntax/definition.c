/* The definitions of values, classes, processes and services. */
#include "compiler-core/languages/honeysuckle/syntax/grammar.h"

#include <glib/gi18n-lib.h>

static HsDefinition *new_definition(HsParser *parser, HsItemKind kind) {
  HsDefinition *definition = HS_NEW(parser->arena, HsDefinition);
  definition->kind = kind;
  definition->span = hs_line_span(parser, parser->line);
  definition->extent = hs_line_extent(parser, parser->line);
  return definition;
}

static gboolean accept_is(HsParser *parser) {
  return hs_accept(parser, HS_TOKEN_IS) || hs_accept(parser, HS_TOKEN_AS) ||
         hs_accept(parser, HS_TOKEN_COLON);
}

static HsExpr *read_is_evaluation(HsParser *parser) {
  if (!accept_is(parser))
    hs_expect(parser, HS_TOKEN_IS);
  return hs_read_evaluation(parser);
}

/* ↵ → of ↵ → declaration+ ← ↵ is evaluation ← */
static HsExpr *read_listed_parameters(HsParser *parser, HsDefinition *definition,
                                      HsSourceLine *line) {
  hs_start(parser, line);
  if (hs_accept(parser, HS_TOKEN_OF)) {
    if (!hs_read_declarations(parser, &definition->parameters, FALSE))
      return hs_new_expr(parser, HS_EXPR_ERROR, definition->span);
    hs_start(parser, line->next ? line->next : line);
    if (!line->next)
      hs_fail(parser, hs_here(parser), "syntax.expected",
              _("after the parameters comes “is”, level with this “of”"));
  }
  line = parser->line;
  HsExpr *value = read_is_evaluation(parser);
  if (line->next) {
    hs_start(parser, line->next);
    hs_fail(parser, hs_here(parser), "syntax.sequence", _("only one value can stand here"));
  }
  return value;
}

/* value.defn → range [ value ] name [ of declaration ] { is | as } evaluation */
HsDefinition *hs_read_value_definition(HsParser *parser) {
  HsSourceLine *line = parser->line;
  guint failures = parser->failures;
  HsDefinition *definition = new_definition(parser, HS_ITEM_VALUE);
  if (hs_at(parser, HS_TOKEN_VALUE))
    hs_fail(parser, hs_here(parser), "syntax.expected",
            _("the class of a value comes first, as in “Natural value size is 3”"));
  definition->class = hs_read_range(parser);
  hs_accept(parser, HS_TOKEN_VALUE);
  definition->name = hs_expect_name(parser);
  if (hs_accept(parser, HS_TOKEN_OF))
    hs_read_declaration_list(parser, &definition->parameters, FALSE);
  if (hs_at(parser, HS_TOKEN_END) && line->child && !line->failed)
    definition->value = read_listed_parameters(parser, definition, line->child);
  else
    definition->value = read_is_evaluation(parser);
  definition->broken = line->failed || parser->failures > failures;
  return definition->name.text ? definition : NULL;
}

static void read_product(HsParser *parser, HsList *fields);

/* component → array | citation [ name ]      array → for each range ↵ → product ← */
static void read_field(HsParser *parser, HsList *fields) {
  HsSourceLine *line = parser->line;
  HsFieldSyntax *field = HS_NEW(parser->arena, HsFieldSyntax);
  field->span = hs_here(parser);
  if (hs_accept(parser, HS_TOKEN_FOR)) {
    hs_expect(parser, HS_TOKEN_EACH);
    field->each = hs_read_range(parser);
    field->span = hs_since(parser, field->span);
    if (hs_expect_children(parser))
      read_product(parser, &field->fields);
  } else {
    field->class = hs_read_citation(parser);
    if (hs_at(parser, HS_TOKEN_NAME))
      field->name = hs_expect_name(parser);
    field->span = hs_since(parser, field->span);
  }
  if (!line->failed)
    hs_list_append(parser->arena, fields, field);
}

static void read_fields_across(HsParser *parser, HsList *fields) {
  HsSourceLine *line = parser->line;
  do
    read_field(parser, fields);
  while (parser->line == line && hs_accept(parser, HS_TOKEN_AND));
}

/* Ends a line whose last part may have gone on to the lines beneath it. */
static void end_unless_left(HsParser *parser, const HsSourceLine *line) {
  if (parser->line == line)
    hs_expect_leaf(parser);
}

/* product → component { ↵ and component }*, on the rest of the line or beneath it. */
static void read_product(HsParser *parser, HsList *fields) {
  HsSourceLine *line = parser->line;
  if (!hs_at(parser, HS_TOKEN_END)) {
    read_fields_across(parser, fields);
    return;
  }
  hs_expect_children(parser);
  HS_EACH_LINE (inner, line) {
    hs_start(parser, inner);
    if (inner != line->child)
      hs_expect(parser, HS_TOKEN_AND);
    read_fields_across(parser, fields);
    end_unless_left(parser, inner);
  }
}

/* element → constant | citation | name of product | has product */
static void read_variant(HsParser *parser, HsList *variants, gboolean is_alone) {
  HsSourceLine *line = parser->line;
  HsVariantSyntax *variant = HS_NEW(parser->arena, HsVariantSyntax);
  HsTokenKind next = hs_peek(parser);
  gboolean is_name = hs_at(parser, HS_TOKEN_NAME);
  variant->span = hs_here(parser);
  if (hs_at_citation(parser) ||
      (is_name && (next == HS_TOKEN_FROM || (is_alone && next == HS_TOKEN_END)))) {
    variant->kind = HS_VARIANT_CITATION;
    variant->range = hs_read_citation(parser);
    variant->span = variant->range->span;
  } else if (hs_at(parser, HS_TOKEN_HAS) || (is_name && next == HS_TOKEN_OF)) {
    variant->kind = HS_VARIANT_GENERATOR;
    if (is_name)
      variant->name = hs_expect_name(parser);
    hs_advance(parser);
    read_product(parser, &variant->fields);
  } else if (is_name) {
    variant->kind = HS_VARIANT_CONSTANT;
    variant->name = hs_expect_name(parser);
  } else {
    variant->kind = HS_VARIANT_LITERAL;
    variant->literal = hs_read_value(parser);
    variant->span = variant->literal->span;
  }
  if (!line->failed)
    hs_list_append(parser->arena, variants, variant);
}

static void read_variants_across(HsParser *parser, HsList *variants, gboolean in_heading) {
  HsSourceLine *line = parser->line;
  read_variant(parser, variants, in_heading);
  while (parser->line == line && hs_accept(parser, HS_TOKEN_OR))
    read_variant(parser, variants, FALSE);
  end_unless_left(parser, line);
}

/* class.defn → class name [ of name ] { is { citation | enumeration } | has product } */
static void read_class(HsParser *parser, HsDefinition *definition) {
  HsSourceLine *line = parser->line;
  if (hs_accept(parser, HS_TOKEN_OF))
    definition->generic = hs_expect_name(parser);
  if (!hs_at(parser, HS_TOKEN_HAS) && !hs_accept(parser, HS_TOKEN_IS))
    hs_fail_expected(parser, _("“is” or “has”"));
  if (!hs_at(parser, HS_TOKEN_END)) {
    read_variants_across(parser, &definition->variants, TRUE);
  } else if (hs_expect_children(parser)) {
    HS_EACH_LINE (inner, line) {
      hs_start(parser, inner);
      if (inner != line->child)
        hs_expect(parser, HS_TOKEN_OR);
      read_variants_across(parser, &definition->variants, FALSE);
    }
  }
}

/* process.defn → process name is ↵ → process ←, and likewise for a service. */
static void read_behaviour(HsParser *parser, HsDefinition *definition) {
  HsSourceLine *line = parser->line;
  if (!hs_at(parser, HS_TOKEN_END) || line->child)
    hs_expect(parser, HS_TOKEN_IS);
  gboolean is_braced = line->tokens[line->count - 1].kind == HS_TOKEN_OPEN_BRACE;
  hs_expect_end(parser);
  if (is_braced)
    return;
  parser->in_service = definition->kind == HS_ITEM_SERVICE;
  definition->body = hs_read_body(parser, line->child);
  parser->in_service = FALSE;
}

/* definition → value.defn | class.defn | process.defn | service.defn */
HsDefinition *hs_read_definition(HsParser *parser) {
  HsSourceLine *line = parser->line;
  guint failures = parser->failures;
  HsDefinition *definition = new_definition(parser, HS_ITEM_CLASS);
  if (hs_accept(parser, HS_TOKEN_PROCESS))
    definition->kind = HS_ITEM_PROCESS;
  else if (hs_accept(parser, HS_TOKEN_SERVICE))
    definition->kind = HS_ITEM_SERVICE;
  else if (!hs_accept(parser, HS_TOKEN_CLASS))
    return hs_read_value_definition(parser);
  definition->name = hs_expect_name(parser);
  if (definition->kind == HS_ITEM_CLASS)
    read_class(parser, definition);
  else
    read_behaviour(parser, definition);
  definition->broken = line->failed || parser->failures > failures;
  return definition->name.text ? definition : NULL;
}
