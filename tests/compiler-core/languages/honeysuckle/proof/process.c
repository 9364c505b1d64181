/* A process that is being written: its parameters and its ports. */
#include "tests/compiler-core/languages/honeysuckle/proof/model.h"

Process *process_new(Program *program, Level *level, Component *component) {
  Generator *generator = &program->generator;
  Process *process = HS_NEW(generator->arena, Process);
  *process = (Process){.program = program,
                       .generator = generator,
                       .level = level,
                       .component = component,
                       .copies = {1, "1"},
                       .name = fresh(program, "p"),
                       .scope = scope_new(generator),
                       .received = line(generator, NULL, "received"),
                       .borrowed = line(generator, NULL, "borrowed"),
                       .returned = line(generator, NULL, "returned"),
                       .interface = line(generator, NULL, "interface"),
                       .region = {.keeps = TRUE}};
  return process;
}

Process *part_new(Program *program, Level *level, Component *component) {
  if (level->depth == 0)
    program->fuel = 2 + (gint)below(&program->generator, 6);
  return process_new(program, level, component);
}

Process *callee_new(Process *caller) {
  Process *callee = process_new(caller->program, caller->level, caller->component);
  callee->caller = caller;
  callee->region = caller->region;
  callee->region.feedback = (HsList){0};
  callee->region.keeps = TRUE;
  return callee;
}

void lend_feedback(Process *callee) {
  HS_FOREACH (Service, service, callee->caller->region.feedback)
    if (!service->instance && wants(callee->program, C_LENT_FEEDBACK))
      callee->lent_feedback = extended(callee->program, callee->lent_feedback, service);
  callee->region.feedback = callee->lent_feedback;
}

void begin_sum(Process *process) {
  Scope *scope = &process->scope;
  scope->sum = declare(process->generator, scope, "Natural");
  scope->holes = (HsList){0};
  insert(
      process->generator, scope->creations, 0,
      line(process->generator, NULL, "create %s : %u", scope->sum, below(process->generator, 99)));
}

const char *create_object(Process *process, const char *class, const char *value) {
  Generator *generator = process->generator;
  const char *name = declare(generator, &process->scope, class);
  insert(generator, process->scope.creations, 0,
         line(generator, NULL, "create %s : %s", name, value));
  return name;
}

void share_objects(Process *process) {
  if (process->flag)
    return;
  process->flag =
      create_object(process, "Boolean", one_in(process->generator, 2) ? "True" : "False");
  process->count = create_object(process, "Natural", "2");
  process->parcel = create_object(process, "String", "text of ( 12 )");
}

void add_parameter(Process *process, Code *list, const char *class, const char *name,
                   const char *argument) {
  guint which = list == process->received ? 0 : list == process->borrowed ? 1 : 2;
  line(process->generator, list, "%s %s", class, name);
  hs_list_append(process->generator->arena, &process->arguments[which], (gpointer)argument);
}

/* ---- Ports ---- */

const char *spell_port(Program *program, const Port *port) {
  const char *definition = port->service->definition;
  if (!port->has_alias)
    return definition;
  return spell(program, "%s alias %s", definition, port->name == definition ? "?" : port->name);
}

static Port *declare_port(Process *process, Port model) {
  Port *port = hs_arena_copy(process->generator->arena, &model, sizeof model);
  hs_list_append(process->generator->arena, &process->ports, port);
  line(process->generator, process->interface, "%s of %s", port->provides ? "provider" : "client",
       spell_port(process->program, port));
  return port;
}

Port *add_port(Process *process, Service *service, gboolean provides, const char *index) {
  const Component *target = service->component;
  gboolean is_renamed =
      index || (target && target == process->component && target->replication == CHAIN);
  gboolean has_alias =
      is_renamed || is_named(service) || (target && wants(process->program, C_UNKNOWN_ALIAS));
  return declare_port(process, (Port){service, provides,
                                      is_renamed ? fresh(process->program, "a") : service->name,
                                      index, has_alias, NULL});
}

static gboolean is_held(const Process *process, const Port *port) {
  HS_FOREACH (Port, held, process->region.held)
    if (g_str_equal(held->name, port->name))
      return TRUE;
  return FALSE;
}

/* An index within the replication that `target` stands under. */
static const char *choose_position(Process *process, const Component *target) {
  Program *program = process->program;
  const char *size = target->size.text;
  if (slips(program, SLIP_RANGE))
    return spell(program, "(%s + 1)", size);
  if (!process->component && g_str_equal(process->copies.text, size) && !g_str_equal(size, "1"))
    return process->region.held.length == 0 ? "Natural"
                                            : spell(program, "((Natural \\ %s) + 1)", size);
  if (risks(program, SLIP_INDEX))
    return size;
  if (!g_ascii_isdigit(*size))
    return one_in(process->generator, 2) ? "1" : size;
  return spell(program, "%u", 1 + below(process->generator, target->size.value));
}

/* An instance of a replicated service for a new port, or NULL to leave that to the network. */
static const char *choose_index(Process *process, const Component *target) {
  Program *program = process->program;
  if (!target || target->replication == SINGLE ||
      (target->copier && target->copier == process->component))
    return NULL;
  if (is_grid(target)) {
    const char *row = process->rows.text == target->copier->size.text && !process->component
                          ? ROW
                          : choose_position(process, target->copier);
    const char *column = choose_position(process, target);
    if (!slips(program, SLIP_GRID))
      return spell(program, "%s:%s", row, column);
    return one_in(process->generator, 3) ? row : spell(program, "%s:%s", column, row);
  }
  gboolean is_plain = !process->component || process->component->replication == SINGLE;
  if (target->replication == CHAIN && is_plain && !wants(program, C_SECOND_LIST) &&
      process->region.held.length == 0)
    return NULL;
  return choose_position(process, target);
}

static Port *find_port(const Process *process, const Service *service, const char *index) {
  HS_FOREACH (Port, port, process->ports)
    if (port->service == service && !port->provides && g_strcmp0(port->index, index) == 0)
      return port;
  return NULL;
}

static gboolean is_outside(const Process *process, const Service *service) {
  return !service->component || service->component->level != process->level;
}

Port *port_for(Process *process, Service *service) {
  if (process->caller) {
    const Port *lent = port_for(process->caller, service);
    Port *port = find_port(process, service, lent->index);
    return port ? port : declare_port(process, *lent);
  }
  HS_FOREACH (Port, port, process->ports)
    if (port->service == service && !port->provides && !is_held(process, port))
      return port;
  const char *index = choose_index(process, service->component);
  Port *port = find_port(process, service, index);
  if (port)
    return port;
  if (!is_outside(process, service))
    service->clients += process->copies.value * (process->rows.text ? process->rows.value : 1);
  else if (process->level)
    port_for(process->level->owner, service);
  port = add_port(process, service, FALSE, index);
  if (service->synchronized && !is_outside(process, service) &&
      slips(process->program, SLIP_SEAT)) {
    service->clients += process->copies.value;
    declare_port(
        process,
        (Port){.service = service, .name = fresh(process->program, "a"), .has_alias = TRUE});
  }
  return port;
}

/* Whether a size of 0 leaves the component with no provider, although the process exists. */
static gboolean is_missing(const Process *process, const Component *target) {
  const Size *size =
      target->copier && target->copier->size.value == 0 ? &target->copier->size : &target->size;
  return size->text && size->value == 0 && size->text != process->copies.text &&
         size->text != process->rows.text;
}

/* Whether the part has a port to another service of the same component. */
static gboolean uses_mate(const Process *process, const Service *service) {
  if (process->caller)
    return uses_mate(process->caller, service);
  HS_FOREACH (Port, port, process->ports)
    if (port->service != service && port->service->component == service->component)
      return TRUE;
  return FALSE;
}

static gboolean may_consume(Process *process, const Service *service, gboolean anywhere) {
  const Component *own = process->component, *target = service->component;
  if (service->portless || target == own || target->exported || (!own && target->secluded))
    return FALSE;
  if (process->region.momentary && service->steps != 1)
    return FALSE;
  if (is_missing(process, target) && !risks(process->program, SLIP_EMPTY))
    return FALSE;
  if (target->is_group && uses_mate(process, service) && !risks(process->program, SLIP_GROUP))
    return FALSE;
  if (own && own->outlet == service)
    return FALSE;
  if (target->stopping && !risks(process->program, SLIP_STRANGER))
    return FALSE;
  if (target->replication == COPIED)
    return own == target->copier;
  gboolean feeds_back = target->shape == ALTERNATION && service->priority == 0 &&
                        favours(process->program, C_FEEDBACK);
  return !own || target->position > own->position || feeds_back || anywhere;
}

/* Adds what the process may consume in its own network, and in those around it. */
static void gather_services(Process *process, gboolean is_own, gboolean anywhere, HsList *found) {
  if (!process->level)
    return;
  HS_FOREACH (Component, component, process->level->components)
    HS_FOREACH (Service, service, component->services)
      if (may_consume(process, service, anywhere) && (is_own || component->replication == SINGLE))
        hs_list_append(process->generator->arena, found, service);
  gather_services(process->level->owner, FALSE, anywhere, found);
}

/* Whether a careful programmer would use the service while holding those that the region holds. */
static gboolean suits_held(Process *process, const Service *service) {
  Program *program = process->program;
  HS_FOREACH (Port, held, process->region.held) {
    if (held->provides)
      continue;
    if (held->service == service)
      return service->component->replication == CHAIN && !process->caller &&
             risks(program, SLIP_RING);
    if (services_meet(held->service, service) &&
        !one_in(process->generator, risks(program, SLIP_HOLDING) ? 3 : 20))
      return FALSE;
    if (service->synchronized && !risks(program, SLIP_TURN))
      return FALSE;
  }
  return TRUE;
}

/* A service that would make the program's slip matter is listed more than once. */
static HsList list_services(Process *process) {
  Program *program = process->program;
  gboolean circles = process->component && risks(program, SLIP_CIRCUIT);
  HsList services = {0};
  gather_services(process, TRUE,
                  process->region.anywhere || (circles && one_in(process->generator, 2)),
                  &services);
  HsList likelier = services;
  HS_FOREACH (Service, service, services)
    if (service->synchronized && (risks(program, SLIP_TURN) || risks(program, SLIP_SEAT)))
      likelier = extended(program, likelier, service);
  if (!circles)
    return likelier;
  HS_FOREACH (Service, service, process->component->dependents)
    if (may_consume(process, service, TRUE))
      likelier = extended(program, extended(program, likelier, service), service);
  return likelier;
}

/* Each process that is called on the way to a fed-back service declares a port for it. */
static void declare_feedback(Process *process, Service *service) {
  HS_FOREACH (Service, lent, process->lent_feedback) {
    if (lent != service || find_port(process, service, NULL))
      continue;
    declare_port(process,
                 (Port){.service = service, .name = service->name, .has_alias = is_named(service)});
    mark(process->scope.creations, C_LENT_FEEDBACK);
    declare_feedback(process->caller, service);
  }
}

Port *choose_port(Process *process) {
  Program *program = process->program;
  Service *above = pick(program, process->region.feedback);
  if (above && !one_in(process->generator, 4)) {
    Port port = {.service = above, .name = above->name};
    if (!is_held(process, &port))
      declare_feedback(process, above);
    return is_held(process, &port) ? NULL
                                   : hs_arena_copy(process->generator->arena, &port, sizeof port);
  }
  HsList services = list_services(process);
  for (guint tries = 0; tries < 4 && services.length > 0; tries++) {
    Service *service = pick(program, services);
    if (!suits_held(process, service))
      continue;
    Port *port = port_for(process, service);
    return is_held(process, port) ? NULL : port;
  }
  return NULL;
}

void record_use(Process *process, const Port *port) {
  Program *program = process->program;
  Service *service = port->service;
  if (!service->component && service != program->console && service != program->keyboard)
    return;
  gboolean outside = is_outside(process, service);
  HS_FOREACH (Line, from, process->region.lines) {
    add_link(program, from, service, port->index, &process->region);
    if (outside && from->outer)
      add_link(program, from->outer, service, NULL, &process->region);
  }
  if (outside && process->level && !(process->component && process->component->exported))
    record_use(process->level->owner, port);
}
