/* Compositions and their contexts, and the items that are made of them. */
#include "compiler-core/languages/honeysuckle/check/composition.h"
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/flow.h"
#include "compiler-core/languages/honeysuckle/check/item.h"
#include "compiler-core/languages/honeysuckle/check/network.h"
#include "compiler-core/languages/honeysuckle/check/process.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

static void declare_variables(HsChecker *checker, HsList declarations, HsSymbolKind kind,
                              HsList *symbols) {
  HsSymbol *item = checker->at.item;
  HS_FOREACH (HsDeclaration, declaration, declarations) {
    HsSymbol *symbol = hs_declare(checker, kind, &declaration->name);
    hs_list_append(checker->arena, symbols, symbol);
    symbol->detail->branches = checker->at.branches;
    if (item && hs_symbol_is(symbol, HS_OBJECTS)) {
      symbol->detail->slot = item->detail->objects.length;
      hs_list_append(checker->arena, &item->detail->objects, symbol);
    }
  }
}

static void give_classes(HsChecker *checker, HsList declarations, gboolean may_have_alias) {
  HS_FOREACH (HsDeclaration, declaration, declarations) {
    HsSymbol *symbol = declaration->name.symbol;
    symbol->class = declaration->class ? hs_class_cited(checker, declaration->class)
                                       : checker->program->natural;
    if (declaration->alias.text && !may_have_alias)
      hs_error(
          checker->sink, declaration->alias.span, "interface.alias",
          _("an alias links a composition written in line to the one around it; %s takes none"),
          symbol->name);
    if (symbol->kind == HS_SYMBOL_CONFIGURATION && symbol->class->kind != HS_CLASS_NATURAL &&
        symbol->class->kind != HS_CLASS_ERROR)
      hs_error(checker->sink, declaration->span, "class.mismatch",
               _("a configuration value must be a Natural, and %s is of class %s"), symbol->name,
               symbol->class->name);
  }
}

static gboolean is_parallel(const HsComposition *composition) {
  return composition->body && composition->body->kind == HS_PROCESS_PARALLEL;
}

/* The outer of its two scopes takes the values that its services define. */
void hs_open_composition(HsChecker *checker, HsComposition *composition) {
  HsCheckedComposition *checked = composition->checked =
      HS_NEW(checker->arena, HsCheckedComposition);
  const HsSymbol *item = checker->at.item;
  gboolean in_line = item && item->composition != composition;
  HsList configuration = composition->network ? composition->network->received : (HsList){0};
  HsSpan extent = composition->extent.source ? composition->extent : checker->at.scope->extent;
  hs_scope_enter(checker, extent);
  checked->scope = hs_scope_enter(checker, extent);
  checked->scope->context = composition;
  checked->scope->composition = is_parallel(composition) ? NULL : composition;
  declare_variables(checker, composition->received, HS_SYMBOL_RECEIVED, &checked->parameters);
  declare_variables(checker, composition->borrowed, HS_SYMBOL_BORROWED, &checked->parameters);
  declare_variables(checker, composition->returned, HS_SYMBOL_RETURNED, &checked->parameters);
  declare_variables(checker, configuration, HS_SYMBOL_CONFIGURATION, &checked->configuration);
  declare_variables(checker, composition->named, HS_SYMBOL_OBJECT, &checked->objects);
  HS_FOREACH (HsDefinition, definition, composition->values)
    hs_declare_definition(checker, definition);
  give_classes(checker, configuration, FALSE);
  give_classes(checker, composition->received, in_line);
  give_classes(checker, composition->borrowed, in_line);
  give_classes(checker, composition->returned, in_line);
  give_classes(checker, composition->named, FALSE);
  hs_declare_interface(checker, composition);
  if (in_line && configuration.length > 0)
    hs_error(checker->sink, composition->network->span, "interface.configuration",
             _("only a process that is defined as an item can be given configuration values"));
}

static void check_shape(HsChecker *checker, const HsComposition *composition) {
  const HsProcess *body = composition->body;
  if (checker->at.in_service && (composition->interface || composition->network ||
                                 composition->borrowed.length + composition->returned.length > 0))
    hs_error(checker->sink,
             hs_source_line(composition->extent.source, hs_span_line(composition->extent)),
             "construct.service",
             _("the context of a service can only have “received”, “define” and “named”"));
  else if (composition->network && body && body->kind != HS_PROCESS_ERROR &&
           !is_parallel(composition))
    hs_note(hs_error(checker->sink, body->span, "construct.composition",
                     _("a network is implemented by a “parallel”, so that must follow it")),
            composition->network->span, _("the network is here"));
  else if (composition->named.length > 0 && is_parallel(composition))
    hs_error(
        checker->sink, ((const HsDeclaration *)composition->named.items[0])->span,
        "construct.composition",
        _("objects are named above a sequential process, not a “parallel”; put the parallel in "
          "a “sequence”"));
  else if (!body && !checker->at.file->is_design && !checker->at.unsure &&
           composition->extent.source)
    hs_error(checker->sink,
             hs_source_line(composition->extent.source, hs_span_line(composition->extent)),
             "construct.body",
             _("this composition has no process; only a design (.hdl) may omit it"));
}

static void warn_unused(HsChecker *checker, const HsSymbol *symbol) {
  if (!symbol->used)
    hs_warning(checker->sink, symbol->span, "name.unused", _("%s is declared, but never used"),
               symbol->name);
}

static void check_all_used(HsChecker *checker, const HsComposition *composition) {
  const HsCheckedComposition *checked = composition->checked;
  HS_FOREACH (HsSymbol, symbol, checked->scope->symbols)
    if (hs_symbol_is(symbol, HS_KIND(HS_SYMBOL_OBJECT) | HS_KIND(HS_SYMBOL_RECEIVED) |
                                 HS_KIND(HS_SYMBOL_CONFIGURATION) |
                                 (checker->at.in_service ? 0 : HS_KIND(HS_SYMBOL_VALUE))))
      warn_unused(checker, symbol);
}

void hs_finish_composition(HsChecker *checker, HsComposition *composition) {
  guint errors = checker->sink->errors;
  check_shape(checker, composition);
  hs_check_equations(checker, composition->values);
  if (checker->at.in_service)
    HS_FOREACH (HsDefinition, definition, composition->values)
      hs_list_append(checker->arena, &checker->at.item->detail->members, definition->name.symbol);
  hs_check_network(checker, composition);
  hs_check_process(checker, composition->body);
  if (composition->body && !checker->at.unsure && !checker->muddled &&
      checker->sink->errors == errors)
    check_all_used(checker, composition);
}

static void link_declarations(HsChecker *checker, HsProcess *process, HsList declarations) {
  HS_FOREACH (HsDeclaration, declaration, declarations) {
    HsExpr *outer = HS_NEW(checker->arena, HsExpr);
    outer->kind = HS_EXPR_NAME;
    outer->name = declaration->alias.text ? declaration->alias : declaration->name;
    outer->span = outer->name.span;
    HsSymbol *parameter = declaration->name.symbol;
    HsTerm *argument = hs_check_argument(checker, outer, parameter);
    hs_list_append(checker->arena, &process->checked->arguments, argument);
    if (is_parallel(process->composition) && hs_is_object(parameter))
      parameter->detail->outer = hs_term_variable(argument);
  }
}

/* Code is compiled on the footing that its ports are distinct: it closes each by itself. */
static void check_distinct(HsChecker *checker, HsList ports, const HsPort *port) {
  HS_FOREACH (HsPort, earlier, ports) {
    if (earlier == port || !port->outer || !port->service || port->service->builtin)
      return;
    if (earlier->outer != port->outer)
      continue;
    hs_note(hs_suspect(checker->sink, port->span, "interface.port-twice",
                       _("%s and %s are both the port %s; declare it once"), earlier->name,
                       port->name, port->outer->name),
            earlier->span, _("the other is here"));
    return;
  }
}

static void link_to_context(HsChecker *checker, HsProcess *process, gboolean is_component) {
  const HsComposition *composition = process->composition;
  link_declarations(checker, process, composition->received);
  link_declarations(checker, process, composition->borrowed);
  link_declarations(checker, process, composition->returned);
  hs_check_loans(checker, composition->checked->parameters, process->checked->arguments);
  if (is_component)
    return;
  HS_FOREACH (HsPort, port, composition->checked->ports) {
    port->outer = hs_port_for_port(checker, port, NULL, port->span);
    check_distinct(checker, composition->checked->ports, port);
  }
}

static void describe_behaviour(HsSymbol *symbol, const HsComposition *composition) {
  symbol->parameters = composition->checked->parameters;
  symbol->ports = composition->checked->ports;
}

static HsSymbol *declare_recursion(HsChecker *checker, HsProcess *process) {
  hs_scope_enter(checker, process->extent);
  HsSymbol *symbol = process->checked->symbol =
      hs_declare(checker, HS_SYMBOL_PROCESS, &process->name);
  symbol->process = process;
  symbol->composition = process->composition;
  symbol->detail->enclosing = checker->at.caller;
  hs_list_append(checker->arena, &checker->at.caller->detail->callees, symbol);
  return symbol;
}

void hs_check_in_line(HsChecker *checker, HsProcess *process, gboolean is_component) {
  HsCheckContext outside = checker->at;
  guint first_symbol = checker->program->symbol_count;
  HsSymbol *recursion =
      process->kind == HS_PROCESS_RECURSION ? declare_recursion(checker, process) : NULL;
  hs_open_composition(checker, process->composition);
  HsCheckContext inside = checker->at;
  checker->at = outside;
  link_to_context(checker, process, is_component);
  checker->at = inside;
  if (recursion) {
    describe_behaviour(recursion, process->composition);
    checker->at.caller = recursion;
    checker->at.in_component = FALSE;
    checker->at.response = NULL;
  }
  guint port_uses = checker->port_uses;
  hs_finish_composition(checker, process->composition);
  if (recursion && !process->composition->interface)
    recursion->detail->needs_context = checker->port_uses != port_uses;
  hs_check_outer_names(checker, process);
  if (recursion && !recursion->used && !checker->at.unsure && !checker->muddled)
    hs_error(checker->sink, recursion->span, "construct.recursion",
             _("%s never refers to itself, so it needs no name; remove this line"),
             recursion->name);
  if (recursion && !is_component)
    hs_find_captures(checker, process, first_symbol);
  checker->at = outside;
}

static HsCheckContext visit_behaviour(HsChecker *checker, HsSymbol *item) {
  HsCheckContext left = hs_visit(checker, item);
  checker->at.caller = item;
  checker->at.in_service = item->kind == HS_SYMBOL_SERVICE;
  checker->at.unsure = item->definition->broken;
  checker->muddled = FALSE;
  return left;
}

void hs_open_behaviour(HsChecker *checker, HsSymbol *item) {
  guint errors = checker->sink->errors;
  HsCheckContext left = visit_behaviour(checker, item);
  item->process = item->definition->body;
  if (item->process && item->process->kind == HS_PROCESS_COMPOSITION) {
    item->composition = item->process->composition;
    hs_annotate(checker, item->process);
    hs_open_composition(checker, item->composition);
    describe_behaviour(item, item->composition);
  }
  item->faulty = checker->muddled || item->definition->broken || checker->sink->errors > errors;
  checker->at = left;
}

void hs_check_behaviour(HsChecker *checker, HsSymbol *item) {
  guint errors = checker->sink->errors;
  HsCheckContext left = visit_behaviour(checker, item);
  checker->muddled = item->faulty;
  if (item->composition) {
    checker->at.scope = item->composition->checked->scope;
    hs_finish_composition(checker, item->composition);
  } else if (item->process) {
    hs_check_process(checker, item->process);
  } else if (!item->file->is_design && !item->definition->broken) {
    hs_error(checker->sink, item->span, "construct.body",
             _("nothing stands beneath %s; only a design (.hdl) may leave it undefined"),
             item->name);
  }
  item->faulty |= checker->muddled || checker->sink->errors > errors;
  if (!checker->muddled && item->process)
    hs_check_flow(checker, item);
  checker->at = left;
}
