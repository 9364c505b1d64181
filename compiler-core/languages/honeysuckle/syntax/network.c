/* The design language: interfaces and networks. */
#include "compiler-core/languages/honeysuckle/syntax/grammar.h"

#include <glib/gi18n-lib.h>

/* degree → [ value ] */
static HsExpr *read_degree(HsParser *parser) {
  return hs_at(parser, HS_TOKEN_OPEN_INDEX) ? hs_read_index(parser) : NULL;
}

static HsPortSyntax *new_port(HsParser *parser, HsPortKind kind) {
  HsPortSyntax *port = HS_NEW(parser->arena, HsPortSyntax);
  port->kind = kind;
  port->span = hs_line_span(parser, parser->line);
  port->span.start = parser->token->start;
  port->extent = (HsSpan){parser->source, port->span.start, parser->line->end};
  return port;
}

/* port → { provider of [ degree ] | client of } name [ alias { name | ? } ]
 * n.provider → [ degree ] provider of name [ alias { name | ? } ] */
static gboolean read_port(HsParser *parser, HsList *ports, gboolean in_group) {
  HsPortSyntax *port = new_port(parser, HS_PORT_PROVIDER);
  if (in_group) {
    port->degree = read_degree(parser);
    hs_expect(parser, HS_TOKEN_PROVIDER);
  } else if (hs_accept(parser, HS_TOKEN_CLIENT)) {
    port->kind = HS_PORT_CLIENT;
  } else if (!hs_accept(parser, HS_TOKEN_PROVIDER)) {
    hs_fail_expected(parser, _("“provider of” or “client of”"));
  }
  hs_expect(parser, HS_TOKEN_OF);
  if (port->kind == HS_PORT_PROVIDER && !in_group)
    port->degree = read_degree(parser);
  port->service = hs_expect_name(parser);
  if (hs_accept(parser, HS_TOKEN_ALIAS)) {
    port->unknown_alias = hs_accept(parser, HS_TOKEN_QUESTION);
    if (!port->unknown_alias)
      port->alias = hs_expect_name(parser);
  }
  if (!hs_expect_leaf(parser))
    return FALSE;
  hs_list_append(parser->arena, ports, port);
  return TRUE;
}

/* { synchronized | prioritized } { n.provider | ↵ → n.provider+ ← } */
static gboolean read_group(HsParser *parser, HsList *ports, HsPortKind kind) {
  HsSourceLine *line = parser->line;
  HsPortSyntax *group = new_port(parser, kind);
  gboolean whole;
  hs_advance(parser);
  if (!hs_at(parser, HS_TOKEN_END)) {
    whole = read_port(parser, &group->members, TRUE);
  } else {
    whole = hs_expect_children(parser);
    HS_EACH_LINE (inner, line) {
      hs_start(parser, inner);
      whole &= read_port(parser, &group->members, TRUE);
    }
  }
  if (group->members.length > 0)
    hs_list_append(parser->arena, ports, group);
  return whole;
}

/* p.i.element → port | synchronization | prioritization */
static gboolean read_interface_element(HsParser *parser, HsList *ports) {
  if (hs_at_word(parser, "synchronized"))
    return read_group(parser, ports, HS_PORT_SYNCHRONIZED);
  if (hs_at_word(parser, "prioritized"))
    return read_group(parser, ports, HS_PORT_PRIORITIZED);
  return read_port(parser, ports, FALSE);
}

/* par.interface → interface ↵ → p.i.element* ← */
HsInterfaceSyntax *hs_read_interface(HsParser *parser) {
  HsSourceLine *line = parser->line;
  HsInterfaceSyntax *interface = HS_NEW(parser->arena, HsInterfaceSyntax);
  interface->span = hs_advance(parser);
  interface->extent = hs_line_extent(parser, line);
  interface->broken = !hs_expect_end(parser);
  HS_EACH_LINE (inner, line) {
    hs_start(parser, inner);
    interface->broken |= !read_interface_element(parser, &interface->ports);
  }
  return interface;
}

/* s.name → name [ : index [ : index ] ] */
HsServiceName hs_read_service_name(HsParser *parser) {
  HsServiceName service = {.span = hs_here(parser)};
  service.name = hs_expect_name(parser);
  while (hs_at(parser, HS_TOKEN_COLON) && service.index_count < G_N_ELEMENTS(service.indices)) {
    hs_advance_spaced(parser, HS_TIGHT_BEFORE | HS_TIGHT_AFTER);
    service.indices[service.index_count++] = hs_read_atom(parser);
  }
  service.span = hs_since(parser, service.span);
  return service;
}

/* consumption → [ | ] s.name [ - ], with the mark before it. */
static HsConsumption *read_consumption(HsParser *parser) {
  HsConsumption *consumption = HS_NEW(parser->arena, HsConsumption);
  consumption->after_semicolon = hs_at(parser, HS_TOKEN_SEMICOLON);
  consumption->separator =
      hs_advance_spaced(parser, consumption->after_semicolon ? HS_TIGHT_BEFORE : 0);
  consumption->span = hs_here(parser);
  if (hs_at(parser, HS_TOKEN_BAR))
    consumption->interleaved = hs_advance_spaced(parser, HS_TIGHT_AFTER);
  consumption->service = hs_read_service_name(parser);
  if (hs_at_operator(parser, HS_OP_SUBTRACT))
    consumption->feedback = hs_advance_spaced(parser, HS_TIGHT_BEFORE);
  consumption->span = hs_since(parser, consumption->span);
  return consumption;
}

static HsQualifier qualifier_at(const HsParser *parser) {
  HsTokenKind next = hs_peek(parser);
  if (next != HS_TOKEN_NAME && next != HS_TOKEN_OPEN_INDEX && !hs_token_is_keyword(next))
    return HS_QUALIFIER_NONE;
  if (hs_at_word(parser, "shared"))
    return HS_QUALIFIER_SHARED;
  if (hs_at_word(parser, "synchronized"))
    return HS_QUALIFIER_SYNCHRONIZED;
  return hs_at_word(parser, "distributed") ? HS_QUALIFIER_DISTRIBUTED : HS_QUALIFIER_NONE;
}

static void refuse_arrow(HsParser *parser) {
  HsSpan arrow = hs_here(parser);
  if (hs_at(parser, HS_TOKEN_OPERATOR) && arrow.source->text[arrow.end] == '>' &&
      (parser->token->op == HS_OP_SUBTRACT || parser->token->op == HS_OP_EQUAL)) {
    arrow.end++;
    hs_fix_replace(hs_fail_expected(parser, hs_arena_printf(parser->arena, _("“%s”"), ">")), arrow,
                   ">", _("write %s"), ">");
  }
}

/* provision → [ { shared | synchronized | distributed } [ degree ] ] s.name
 * dependency → provision > consumption { { , | ; } consumption }* */
static void read_provision(HsParser *parser, HsElement *element) {
  element->qualifier = qualifier_at(parser);
  if (element->qualifier != HS_QUALIFIER_NONE) {
    HsSpan word = hs_advance(parser);
    if (element->qualifier != HS_QUALIFIER_SHARED)
      element->degree = read_degree(parser);
    element->qualifier_span = hs_since(parser, word);
    if (qualifier_at(parser) != HS_QUALIFIER_NONE)
      hs_fail(parser, hs_here(parser), "network.qualifiers",
              _("a service is only one of shared, synchronized and distributed"));
  }
  element->service = hs_read_service_name(parser);
  refuse_arrow(parser);
  if (hs_at_operator(parser, HS_OP_GREATER)) {
    do
      hs_list_append(parser->arena, &element->consumptions, read_consumption(parser));
    while (hs_at(parser, HS_TOKEN_COMMA) || hs_at(parser, HS_TOKEN_SEMICOLON));
  }
  if (hs_at_operator(parser, HS_OP_GREATER))
    hs_fail(parser, hs_here(parser), "syntax.expected",
            _("a line gives the dependencies of one service; give the next service its own line"));
  hs_expect_leaf(parser);
}

/* chain → repeat for value      selection → select      alternation → alternate [ for value ] */
static HsElementKind read_heading(HsParser *parser, HsElement *element) {
  if (hs_peek(parser) == HS_TOKEN_OPERATOR)
    return HS_ELEMENT_PROVISION;
  if (hs_accept(parser, HS_TOKEN_REPEAT)) {
    hs_expect(parser, HS_TOKEN_FOR);
    element->count = hs_read_value(parser);
    return HS_ELEMENT_CHAIN;
  }
  if (hs_accept(parser, HS_TOKEN_ALTERNATE)) {
    if (hs_accept(parser, HS_TOKEN_FOR))
      element->count = hs_read_value(parser);
    return HS_ELEMENT_ALTERNATE;
  }
  if (!hs_at_word(parser, "select") || !parser->line->child)
    return HS_ELEMENT_PROVISION;
  hs_advance(parser);
  return HS_ELEMENT_SELECT;
}

/* n.element → [ - ] { provision | dependency | chain | selection | alternation } */
static void read_element(HsParser *parser, HsList *elements) {
  HsSourceLine *line = parser->line;
  HsElement *element = HS_NEW(parser->arena, HsElement);
  element->span = hs_line_span(parser, line);
  element->extent = hs_line_extent(parser, line);
  if (hs_at_operator(parser, HS_OP_SUBTRACT))
    element->feedback = hs_advance_spaced(parser, HS_TIGHT_AFTER | HS_HANGING);
  element->kind = read_heading(parser, element);
  if (element->kind == HS_ELEMENT_PROVISION) {
    read_provision(parser, element);
  } else {
    hs_expect_children(parser);
    HS_EACH_LINE (inner, line) {
      hs_start(parser, inner);
      read_element(parser, &element->elements);
    }
  }
  if (!line->failed)
    hs_list_append(parser->arena, elements, element);
}

/* network → network ↵ → [ receipts ] [ state ] n.element* ← */
HsNetworkSyntax *hs_read_network(HsParser *parser) {
  HsSourceLine *line = parser->line;
  guint failures = parser->failures;
  HsNetworkSyntax *network = HS_NEW(parser->arena, HsNetworkSyntax);
  network->span = hs_advance(parser);
  network->extent = hs_line_extent(parser, line);
  hs_expect_end(parser);
  HS_EACH_LINE (inner, line) {
    hs_start(parser, inner);
    gboolean is_heading = hs_peek(parser) != HS_TOKEN_OPERATOR;
    if (is_heading && hs_accept(parser, HS_TOKEN_RECEIVED))
      hs_read_declarations(parser, &network->received, TRUE);
    else if (is_heading && hs_accept(parser, HS_TOKEN_NAMED))
      hs_read_declarations(parser, &network->aliases, FALSE);
    else
      read_element(parser, &network->elements);
  }
  network->broken = line->failed || parser->failures > failures;
  return network;
}
