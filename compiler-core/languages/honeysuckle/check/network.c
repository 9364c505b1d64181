/* The names and numbers in interfaces and networks. What they mean is for the design stage. */
#include "compiler-core/languages/honeysuckle/check/network.h"
#include "compiler-core/languages/honeysuckle/check/range.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

/* What a service defines, its clients and providers can use, unless they give the name a meaning.
 */
static void admit_values(HsChecker *checker, const HsSymbol *service) {
  const HsScope *scope = checker->at.scope;
  if (!scope->context || !service)
    return;
  HS_FOREACH (HsSymbol, value, service->detail->members)
    if (!hs_is_private(value) && !hs_peek_name(checker, value->name, HS_VALUES))
      hs_scope_add(checker, scope->parent, value->name, value);
  HS_FOREACH (HsSymbol, other, service->detail->callees)
    HS_FOREACH (HsSymbol, value, other->detail->members)
      if (!hs_is_private(value) && !hs_peek_name(checker, value->name, HS_VALUES))
        hs_scope_add(checker, scope->parent, value->name, value);
}

/* In a design, to mention a service is enough. */
static HsSymbol *resolve_service(HsChecker *checker, HsName *name, guint kinds) {
  HsFileSyntax *file = checker->at.file;
  if (!name->text)
    return NULL;
  HsSymbol *symbol =
      file->is_design ? hs_find(checker, name, kinds) : hs_resolve(checker, name, kinds);
  if (!symbol && file->is_design) {
    symbol = hs_symbol_new(checker, HS_SYMBOL_SERVICE, name->text, name->span);
    symbol->scope = file->checked->scope;
    hs_scope_add(checker, symbol->scope, name->text, symbol);
    hs_refer(checker, name, symbol);
  }
  if (symbol && symbol->kind != HS_SYMBOL_SERVICE)
    symbol = symbol->kind == HS_SYMBOL_PORT ? symbol->port->service : symbol->service;
  admit_values(checker, symbol);
  return symbol;
}

static void check_number(HsChecker *checker, HsExpr *number, HsList *numbers) {
  if (!number)
    return;
  hs_list_append(checker->arena, numbers, hs_check_natural(checker, number));
  hs_require_steady(checker, number->checked);
}

static void declare_ports(HsChecker *checker, HsComposition *composition, HsList ports,
                          HsPortSyntax *group) {
  HS_FOREACH (HsPortSyntax, syntax, ports) {
    check_number(checker, syntax->degree, &composition->checked->numbers);
    declare_ports(checker, composition, syntax->members, syntax);
    if (!syntax->service.text)
      continue;
    HsSymbol *service = resolve_service(checker, &syntax->service, HS_KIND(HS_SYMBOL_SERVICE));
    HsPort *port = hs_port_new(
        checker, syntax->kind == HS_PORT_CLIENT ? HS_ROLE_CLIENT : HS_ROLE_PROVIDER,
        syntax->alias.text ? syntax->alias.text : syntax->service.text, syntax->span, service);
    port->syntax = syntax;
    port->group = group;
    if (syntax->alias.text)
      (port->alias = hs_declare(checker, HS_SYMBOL_PORT, &syntax->alias))->port = port;
    hs_list_append(checker->arena, &composition->checked->ports, port);
    hs_scope_add_port(checker, checker->at.scope, port);
  }
}

void hs_declare_interface(HsChecker *checker, HsComposition *composition) {
  if (composition->interface)
    declare_ports(checker, composition, composition->interface->ports, NULL);
}

HsSymbol *hs_network_service(const HsChecker *checker, const HsScope *scope, const char *name) {
  return scope->context ? hs_table_get(checker, scope->context, name) : NULL;
}

void hs_check_service_name(HsChecker *checker, HsServiceName *name, HsList *numbers) {
  resolve_service(checker, &name->name, HS_SERVICES);
  for (guint i = 0; i < name->index_count; i++)
    check_number(checker, name->indices[i], numbers);
}

static void add_service(HsChecker *checker, HsComposition *composition, HsServiceName *name) {
  hs_check_service_name(checker, name, &composition->checked->numbers);
  if (name->name.symbol && composition->body)
    hs_table_set(checker, composition, name->name.text, name->name.symbol);
}

static void check_elements(HsChecker *checker, HsComposition *composition, HsList elements) {
  HS_FOREACH (HsElement, element, elements) {
    check_number(checker, element->degree, &composition->checked->numbers);
    check_number(checker, element->count, &composition->checked->numbers);
    add_service(checker, composition, &element->service);
    HS_FOREACH (HsConsumption, consumption, element->consumptions)
      add_service(checker, composition, &consumption->service);
    check_elements(checker, composition, element->elements);
  }
}

void hs_check_network(HsChecker *checker, HsComposition *composition) {
  if (!composition->network)
    return;
  HS_FOREACH (HsDeclaration, alias, composition->network->aliases) {
    HsSymbol *service =
        alias->class ? resolve_service(checker, &alias->class->name, HS_KIND(HS_SYMBOL_SERVICE))
                     : NULL;
    hs_declare(checker, HS_SYMBOL_ALIAS, &alias->name)->service = service;
  }
  check_elements(checker, composition, composition->network->elements);
}
