/* References to processes and services, and what is passed to them. */
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/composition.h"
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/flow.h"
#include "compiler-core/languages/honeysuckle/check/network.h"
#include "compiler-core/languages/honeysuckle/check/process.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

HsTerm *hs_check_argument(HsChecker *checker, HsExpr *value, const HsSymbol *parameter) {
  HsClass *class = parameter->class;
  if (parameter->kind == HS_SYMBOL_RECEIVED)
    return hs_expect_class(checker, hs_check_value(checker, value), class);
  HsSymbol *object = value->kind == HS_EXPR_NAME ? hs_check_object(checker, &value->name) : NULL;
  HsDiagnostic *error = NULL;
  if (value->kind != HS_EXPR_NAME) {
    checker->muddled = TRUE;
    error = hs_error(checker->sink, value->span, "object.part",
                     _("%s is borrowed or returned, so it takes the name of a whole object"),
                     parameter->name);
  } else if (object && class->kind != HS_CLASS_ERROR && object->class->kind != HS_CLASS_ERROR &&
             (!hs_class_related(object->class, class) || object->class->low != class->low ||
              object->class->high != class->high)) {
    error = hs_error(checker->sink, value->span, "class.mismatch",
                     _("an object of class %s is needed here, but %s is of class %s"), class->name,
                     object->name, object->class->name);
  }
  if (error)
    hs_note(error, parameter->span, _("it is declared here"));
  return object ? hs_term_read(checker, object, value->span) : hs_term_error(checker, value->span);
}

void hs_check_loans(HsChecker *checker, HsList parameters, HsList arguments) {
  g_autoptr(GHashTable) lent = NULL;
  for (guint i = 0; i < arguments.length; i++) {
    const HsTerm *argument = arguments.items[i];
    if (((const HsSymbol *)parameters.items[i])->kind == HS_SYMBOL_RECEIVED || hs_failed(argument))
      continue;
    lent = lent ? lent : g_hash_table_new(NULL, NULL);
    if (!g_hash_table_add(lent, (gpointer)hs_object_behind(argument->symbol)))
      hs_error(checker->sink, argument->span, "object.loan",
               _("%s is lent twice at once, so it would have two names"), argument->symbol->name);
  }
}

static void check_arguments(HsChecker *checker, HsProcess *reference, const HsSymbol *callee) {
  HsList values = reference->items;
  if (callee && callee->parameters.length == 1 && values.length != 1 && reference->value)
    values = (HsList){(gpointer *)&reference->value, 1};
  if (callee && values.length == callee->parameters.length) {
    for (guint i = 0; i < values.length; i++)
      hs_list_append(checker->arena, &reference->checked->arguments,
                     hs_check_argument(checker, values.items[i], callee->parameters.items[i]));
    hs_check_loans(checker, callee->parameters, reference->checked->arguments);
    return;
  }
  checker->muddled = TRUE;
  hs_check_arguments(checker, values, reference->span);
  if (callee && !(callee->definition && callee->definition->broken))
    hs_note(hs_error(checker->sink, reference->span, "interface.arguments",
                     ngettext("%s takes %u value or object, but is given %u",
                              "%s takes %u values and objects, but is given %u",
                              callee->parameters.length),
                     callee->name, callee->parameters.length, values.length),
            callee->span, _("it is defined here"));
}

static gboolean has_alias(const HsPort *port) {
  return port->syntax->alias.text || port->syntax->unknown_alias;
}

/* The design wires a component; a process in sequence takes over its caller's ports. */
static void pass_ports(HsChecker *checker, HsProcess *reference, const HsSymbol *callee) {
  guint aliased = 0, next = 0, given = reference->services.length;
  HS_FOREACH (HsPort, port, callee->ports)
    aliased += has_alias(port);
  if (given > 0 && given != aliased) {
    hs_error(checker->sink, reference->span, "mismatch.list",
             ngettext("%s has %u port with an alias, but the list after “;” names %u",
                      "%s has %u ports with an alias, but the list after “;” names %u", aliased),
             callee->name, aliased, given);
    return;
  }
  HS_FOREACH (HsPort, port, callee->ports) {
    HsServiceName *name = given > 0 && has_alias(port) ? reference->services.items[next++] : NULL;
    if (name && name->index_count > 0)
      hs_error(checker->sink, name->span, "network.index",
               _("only a component of a parallel can be attached to one instance of a service"));
    HsPort *outer = hs_port_for_port(checker, port, name ? &name->name : NULL, reference->span);
    HS_FOREACH (HsPort, earlier, reference->checked->ports)
      if (earlier == outer)
        hs_error(checker->sink, reference->span, "interface.port-twice",
                 _("%s would get the port %s twice"), callee->name, outer->name);
    if (outer)
      hs_list_append(checker->arena, &reference->checked->ports, outer);
  }
}

static void check_configuration(HsChecker *checker, HsProcess *reference, const HsSymbol *callee,
                                gboolean is_component) {
  guint given = reference->configuration.length;
  HS_FOREACH (HsExpr, value, reference->configuration)
    hs_list_append(checker->arena, &reference->checked->numbers, hs_check_natural(checker, value));
  guint wanted =
      callee && callee->composition ? callee->composition->checked->configuration.length : 0;
  if (callee && !is_component && given != wanted && !callee->faulty)
    hs_error(checker->sink, reference->span, "mismatch.configuration",
             ngettext("%s takes %u configuration value, but is given %u",
                      "%s takes %u configuration values, but is given %u", wanted),
             callee->name, wanted, given);
}

/* A circle of nothing but parallels is left to the design, which shows it as one. */
static gboolean is_parallel_item(const HsSymbol *process) {
  const HsProcess *body = process->composition ? process->composition->body : process->process;
  return process->definition && body && body->kind == HS_PROCESS_PARALLEL;
}

static void note_call(HsChecker *checker, HsProcess *reference, gboolean is_component) {
  HsSymbol *callee = reference->checked->symbol, *caller = checker->at.caller;
  hs_list_append(checker->arena, &caller->detail->callees, callee);
  callee->called |= !is_component && callee != checker->at.item;
  if (reference->configuration.length > 0 || checker->at.in_component ||
      (is_component && !is_parallel_item(callee))) {
    hs_list_append(checker->arena, &checker->references, reference);
    hs_list_append(checker->arena, &checker->references, caller);
  } else if (checker->at.component_start > 0 &&
             (callee->definition || callee->id < checker->at.component_start)) {
    hs_list_append(checker->arena, &checker->outward, reference);
    hs_list_append(checker->arena, &checker->outward, caller);
  }
}

void hs_check_reference(HsChecker *checker, HsProcess *process, gboolean is_component) {
  HsSymbolKind kind = checker->at.in_service ? HS_SYMBOL_SERVICE : HS_SYMBOL_PROCESS;
  HsSymbol *callee = hs_resolve(checker, &process->name, HS_KIND(kind));
  if (callee && !callee->definition && !callee->process)
    callee = NULL;
  process->checked->symbol = callee;
  check_arguments(checker, process, callee);
  check_configuration(checker, process, callee, is_component);
  if (callee)
    note_call(checker, process, is_component);
  if (is_component) {
    HS_FOREACH (HsServiceName, name, process->services)
      hs_check_service_name(checker, name, &process->checked->numbers);
  } else if (callee) {
    pass_ports(checker, process, callee);
  }
}
