/* The text of a finished process: an item and a reference to it, or a composition in line. */
#include "tests/compiler-core/languages/honeysuckle/proof/model.h"

#include <string.h>

Code *add_recursion(Process *process, Code *parent) {
  process->recursion = line(process->generator, parent, "skip");
  return process->recursion;
}

/* ---- References ---- */

/* Another of the ports that has the same protocol and role, or else `port` itself. */
static const Port *find_lookalike(HsList ports, const Port *port) {
  HS_FOREACH (Port, other, ports)
    if (other->service != port->service && other->provides == port->provides &&
        other->service->definition == port->service->definition)
      return other;
  return port;
}

/* The same, among the services of the level. */
static const Service *find_namesake(const Level *level, const Service *service) {
  HS_FOREACH (Component, component, level->components)
    HS_FOREACH (Service, other, component->services)
      if (other != service && other->definition == service->definition)
        return other;
  return service;
}

/* What the second list says for the port. A caller has each port under the same name. */
static const char *name_service(Process *process, const Port *port) {
  Program *program = process->program;
  if (process->caller) {
    const Port *other = find_lookalike(process->caller->ports, port);
    return other != port && slips(program, SLIP_ALIAS) ? other->name : port->name;
  }
  const Service *service = find_namesake(process->level, port->service);
  if (service == port->service || !slips(program, SLIP_ALIAS))
    service = port->service;
  return port->index ? spell(program, "%s:%s", service->name, port->index) : service->name;
}

static gboolean needs_second_list(const Process *process) {
  HS_FOREACH (Port, port, process->ports)
    if (port->index || is_named(port->service) ||
        (port->has_alias && (process->caller || port->name == port->service->name)))
      return TRUE;
  return FALSE;
}

static const char *spell_reference(Process *process, const char *configuration) {
  g_autoptr(GString) text = g_string_new(process->name);
  const char *separator = " ";
  for (guint i = 0; i < G_N_ELEMENTS(process->arguments); i++) {
    HS_FOREACH (char, argument, process->arguments[i]) {
      g_string_append_printf(text, "%s%s", separator, argument);
      separator = ", ";
    }
  }
  gboolean lists_services = needs_second_list(process);
  separator = " ; ";
  HS_FOREACH (Port, port, process->ports) {
    if (!lists_services || !port->has_alias)
      continue;
    g_string_append_printf(text, "%s%s", separator, name_service(process, port));
    separator = ", ";
  }
  if (configuration)
    g_string_append_printf(text, "%s ; %s", lists_services ? "" : " ;", configuration);
  return spell(process->program, "%s", text->str);
}

static const char *parameter_name(const Code *parameter) {
  return strchr(parameter->text, ' ') + 1;
}

/* A process like this one, to which it hands all its parameters and ports. */
static Process heir_of(Process *process) {
  Process heir = *process;
  heir.caller = process;
  const Code *lists[] = {process->received, process->borrowed, process->returned};
  for (guint i = 0; i < G_N_ELEMENTS(lists); i++) {
    heir.arguments[i] = (HsList){0};
    HS_FOREACH (Code, parameter, lists[i]->inset) {
      const char *name = parameter_name(parameter);
      heir.arguments[i] = extended(process->program, heir.arguments[i],
                                   g_str_equal(name, "depth") ? "(depth - 1)" : name);
    }
  }
  return heir;
}

/* ---- Compositions ---- */

static void spell_recursion(Process *process) {
  if (!process->recursion)
    return;
  Process again = heir_of(process);
  process->recursion->text = spell_reference(&again, NULL);
}

static Code *compose(Process *process, Code *parent) {
  Generator *generator = process->generator;
  Code *body = line(generator, parent, "{");
  Code *parts[] = {process->received, process->borrowed, process->returned, process->interface,
                   process->scope.named};
  for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
    if (parts[i]->inset.length > 0)
      add(generator, body, parts[i]);
  add(generator, body, process->scope.creations);
  return body;
}

Code *process_finish(Process *process, const char *configuration) {
  Generator *generator = process->generator;
  spell_recursion(process);
  compose(process, line(generator, process->program->collection, "process %s is", process->name));
  return line(generator, NULL, "%s", spell_reference(process, configuration));
}

/* In line, a parameter or a port can only be given a name from around it. */
static gboolean fits_in_line(const Process *process) {
  for (guint i = 0; i < G_N_ELEMENTS(process->arguments); i++)
    HS_FOREACH (char, argument, process->arguments[i])
      if (!g_ascii_isalpha(*argument))
        return FALSE;
  HS_FOREACH (Port, port, process->ports)
    if (!process->caller && port->name != port->service->name)
      return FALSE;
  return TRUE;
}

/* Whether a process with no interface would get just these ports. */
static gboolean may_inherit(Process *process) {
  HS_FOREACH (Port, port, process->ports)
    if (port->provides && !slips(process->program, SLIP_INHERITED))
      return FALSE;
  return process->ports.length > 0;
}

static void add_outer_names(Process *process) {
  const Code *lists[] = {process->received, process->borrowed, process->returned};
  for (guint i = 0; i < G_N_ELEMENTS(lists); i++) {
    for (guint j = 0; j < lists[i]->inset.length; j++) {
      Code *parameter = lists[i]->inset.items[j];
      const char *argument = process->arguments[i].items[j];
      if (!g_str_equal(parameter_name(parameter), argument))
        parameter->text = spell(process->program, "%s alias %s", parameter->text, argument);
    }
  }
}

/* The name and the composition are two lines of one process. */
static Code *recur_in_line(Process *process) {
  Code *sequence = line(process->generator, NULL, "sequence");
  spell_recursion(process);
  add_outer_names(process);
  line(process->generator, sequence, "process %s :", process->name);
  compose(process, sequence);
  return sequence;
}

Code *process_place(Process *process, const char *configuration) {
  Program *program = process->program;
  if (process->recursion)
    return wants(program, C_RECURSION_IN_LINE) && fits_in_line(process)
               ? recur_in_line(process)
               : process_finish(process, NULL);
  gboolean inherits = wants(program, C_INHERITED_PORTS);
  if (!(inherits || wants(program, C_IN_LINE)) || configuration || !fits_in_line(process))
    return process_finish(process, configuration);
  inherits = inherits && may_inherit(process);
  if (inherits)
    process->interface->inset.length = 0;
  add_outer_names(process);
  Code *composition = compose(process, NULL);
  if (inherits)
    mark(composition, C_INHERITED_PORTS);
  return process->caller ? composition : mark(composition, C_IN_LINE);
}

Code *process_finish_wrapped(Process *process, gboolean in_parallel) {
  Generator *generator = process->generator;
  Process inner = heir_of(process);
  inner.name = fresh(process->program, "p");
  Code *call = process_finish(&inner, NULL);
  process->recursion = NULL;
  process->scope = scope_new(generator);
  Code *place = process->scope.creations;
  line(generator, place, "skip");
  if (in_parallel) {
    place = mark(line(generator, place, "parallel"), C_NESTED_PARALLEL);
    line(generator, place, "skip");
  }
  add(generator, place, call);
  return process_finish(process, NULL);
}
