/* A `parallel` with its network and all its parts. */
#include "tests/compiler-core/languages/honeysuckle/proof/model.h"

#include <string.h>

void add_part(Process *process, Code *reference) {
  Program *program = process->program;
  Generator *generator = process->generator;
  Level *level = process->level;
  Size copies = process->copies;
  Code *parent = level->parallel;
  if (process->rows.text)
    parent = line(generator, parent, "for each Row from 1 for %s", process->rows.text);
  if (g_str_equal(copies.text, "1") && !strstr(reference->text, "Natural")) {
    add(generator, parent, reference);
    return;
  }
  const char *count = copies.text;
  if (slips(program, SLIP_COUNT))
    count = spell(program, one_in(generator, 3) ? "(%s + 1)" : "(%s - 1)", count);
  else if (count[0] == 'N' && slips(program, SLIP_SIZE))
    count = configured_size(program, level, copies.value == 2 ? 3 : 2).text;
  Code *replicator = line(generator, parent, "for each Natural from 1 for %s", count);
  add(generator, mark(replicator, C_REPLICATED_PART), reference);
}

static gboolean may_answer(const Process *part) {
  return part->level->may_return && g_str_equal(part->copies.text, "1") && !part->tests_for_end &&
         !part->rows.text;
}

void add_witness(Process *process, Code *body) {
  if (!may_answer(process))
    return;
  const char *name = fresh(process->program, WITNESS);
  add_parameter(process, process->borrowed, "Boolean", name, name);
  line(process->generator, body, "assign %s True", name);
  hs_list_append(process->generator->arena, &process->level->witnesses, (gpointer)name);
}

const char *add_result(Process *process) {
  Level *level = process->level;
  if (!may_answer(process) || !wants(process->program, C_RETURNED))
    return NULL;
  const char *name = fresh(process->program, "r");
  add_parameter(process, process->returned, "String", name, name);
  hs_list_append(process->generator->arena, &level->results, (gpointer)name);
  return name;
}

/* ---- Pure clients ---- */

static Size choose_copies(Program *program, Level *level) {
  if (!wants(program, C_REPLICATED_PART) && !wants(program, C_SEVERAL_SIZES) &&
      !wants(program, C_SIZE_0))
    return (Size){1, "1"};
  const Component *component = pick(program, level->components);
  return component->replication != SINGLE && !wants(program, C_SEVERAL_SIZES)
             ? component->size
             : size_new(program, level, 2);
}

/* It uses `service` if that is not NULL, and anything else that it likes. */
static void add_client(Program *program, Level *level, Service *service) {
  Generator *generator = &program->generator;
  Process *process = part_new(program, level, NULL);
  Port *port = NULL;
  const Component *target = service ? service->component : NULL;
  if (target && is_grid(target)) {
    process->rows = target->copier->size;
    process->copies = target->size;
    port = port_for(process, service);
    service->clients++;
  } else if (target &&
             (target->replication == RANKS || (target->size.text && target->size.value == 0))) {
    process->copies = target->size;
    port = add_port(process, service, FALSE, NULL);
    service->clients += MAX(process->copies.value, 1);
  } else if (service) {
    port = port_for(process, service);
  } else {
    process->copies = choose_copies(program, level);
  }
  const char *result = add_result(process);
  Code *body = block(generator, NULL);
  begin_sum(process);
  for (guint count = port ? 1 + one_in(generator, 3) : 0; count > 0; count--)
    add(generator, body, converse(process, port, 1));
  for (guint count = port ? 0 : 1 + below(generator, 3); count > 0; count--)
    add_work(process, body, 3);
  add(generator, process->scope.creations, body);
  if (result)
    line(generator, process->scope.creations, "create %s : \"r\"", result);
  add_witness(process, process->scope.creations);
  add_part(process, process_place(process, NULL));
}

static void add_missing_clients(Program *program, Component *component) {
  if (component->stopping) {
    add_stopping_client(program, component);
    return;
  }
  HS_FOREACH (Service, service, component->services) {
    guint least = (service->synchronized && !component->is_group) || component->distributed ? 2 : 1;
    least = component->is_pool ? MAX(component->size.value, 1) : least;
    while (service->clients < least && !service->portless && component->replication != COPIED)
      add_client(program, component->level, service);
    if (is_grid(component) && !service->portless && one_in(&program->generator, 2))
      add_client(program, component->level, service);
  }
}

/* Gives each port of a `synchronized` group its degree, once all its clients are written. */
static void complete_groups(Program *program, const Level *level) {
  HS_FOREACH (Component, component, level->components)
    HS_FOREACH (Service, service, component->services)
      if (service->grouped_port && service->clients > 1)
        service->grouped_port->text =
            spell(program, "[%u] %s", service->clients, service->grouped_port->text);
}

/* ---- Levels ---- */

static Level *level_new(Process *owner) {
  Level *level = HS_NEW(owner->generator->arena, Level);
  *level = (Level){.owner = owner,
                   .depth = owner->level ? owner->level->depth + 1 : 0,
                   .parallel = line(owner->generator, NULL, "parallel")};
  return level;
}

static gboolean may_enclose(const Component *component) {
  const Service *first = component->services.items[0];
  gboolean fits = component->replication == SINGLE ||
                  (component->replication == RANKS && component->services.length == 1 &&
                   component->size.value > 1 && g_ascii_isdigit(*component->size.text));
  return fits && !component->copier && !component->is_pool && !component->is_group &&
         !component->stopping && !first->portless && component->level->depth < 2;
}

/* Writes the parts and the network, which become the body of the level's owner. It starts with the
 * last component, so that each part can see what lies behind the services that it chooses. But an
 * interface has to give the degree of a synchronized service, so that must wait for its clients. */
static void finish_level(Program *program, Level *level, guint pure_clients) {
  HsList postponed = {0};
  for (guint i = level->components.length; i-- > 0;) {
    Component *component = level->components.items[i];
    if (!may_enclose(component) || !wants(program, C_HIERARCHY))
      add_providers(program, component);
    else if (has_synchronized(component))
      postponed = extended(program, postponed, component);
    else
      add_enclosed(program, component);
  }
  for (guint i = 0; i < pure_clients; i++)
    add_client(program, level, NULL);
  HS_FOREACH (Component, component, level->components) {
    if (!component->exported)
      add_missing_clients(program, component);
    if (postponed.length > 0 && postponed.items[postponed.length - 1] == component) {
      postponed.length--;
      add_enclosed(program, component);
    }
  }
  complete_groups(program, level);
  level->owner->scope.named = write_network(program, level);
  level->owner->scope.creations = level->parallel;
}

/* The third list of a reference to the level's owner, or NULL: the values, or their names. */
static const char *list_sizes(Program *program, const Level *level, gboolean by_name) {
  const char *list = NULL;
  HS_FOREACH (Size, size, level->sizes) {
    const char *item = by_name ? size->text : spell(program, "%u", size->value);
    list = list ? spell(program, "%s, %s", list, item) : item;
  }
  return list;
}

static void declare_export(Process *owner, Service *service, Code *interface) {
  Generator *generator = owner->generator;
  Port *port = HS_NEW(generator->arena, Port);
  *port = (Port){
      .service = service, .provides = TRUE, .name = service->name, .has_alias = is_named(service)};
  hs_list_append(generator->arena, &owner->ports, port);
  const char *name = spell_port(owner->program, port);
  if (service->synchronized)
    line(generator, interface, "synchronized [%u] provider of %s", service->clients, name);
  else if (service->component->replication == RANKS)
    line(generator, interface, "prioritized [%u] provider of %s", service->component->size.value,
         name);
  else
    line(generator, interface, "provider of %s%s", service->component->distributed ? "[2] " : "",
         name);
}

void add_enclosed(Program *program, Component *component) {
  Generator *generator = &program->generator;
  Process *owner = part_new(program, component->level, component);
  Level *level = level_new(owner);
  Component *inner = component_new(program, level);
  inner->exported = TRUE;
  inner->shape = component->shape;
  inner->replication = component->replication;
  inner->size = component->size;
  inner->distributed = component->distributed;
  inner->unguarded = component->unguarded;
  Code *ports = owner->interface;
  if (component->shape == ALTERNATION && component->services.length == 2 && one_in(generator, 2))
    ports = line(generator, ports, "prioritized");
  gboolean is_plain = component->shape == LONE && !component->distributed;
  HS_FOREACH (Service, service, component->services) {
    Service *twin = hs_arena_copy(generator->arena, service, sizeof *service);
    twin->component = inner;
    twin->line = (Line){.service = twin, .outer = &service->line};
    hs_list_append(generator->arena, &inner->services, twin);
    owner->region.lines = extended(program, owner->region.lines, &service->line);
    declare_export(owner, service, ports);
    is_plain &= !service->synchronized;
  }
  if (is_plain && wants(program, C_CHAIN)) {
    inner->replication = CHAIN;
    inner->size = size_new(program, level, 2);
  }
  plan_components(program, level, below(generator, 2));
  finish_level(program, level, 0);
  Code *reference = process_place(owner, list_sizes(program, level, FALSE));
  if (level->sizes.length > 0)
    mark(reference, C_STATIC_SIZE);
  add_part(owner, mark(reference, C_HIERARCHY));
}

/* Some slips need a second or a third component to do harm. */
static guint count_components(Program *program) {
  Generator *generator = &program->generator;
  if (risks(program, SLIP_TURN) || risks(program, SLIP_OVERLAP))
    return one_in(generator, 4) ? 2 : 3;
  if (risks(program, SLIP_CIRCUIT))
    return one_in(generator, 3) ? 3 : 2;
  guint count = 1 + below(generator, 2);
  return count + below(generator, 3);
}

Code *add_system(Process *process, Code *parent) {
  Program *program = process->program;
  Generator *generator = process->generator;
  /* Sizes that only a run can tell are objects, whose values go through one more process. */
  gboolean reads = !process->level && favours(program, C_INPUT_SIZE);
  Process *launcher =
      reads || (!process->level && favours(program, C_SIZE_0)) || wants(program, C_RUN_TIME_SIZE)
          ? callee_new(process)
          : NULL;
  Process *owner = callee_new(launcher ? launcher : process);
  if (owner->region.group == 0)
    owner->region.group = ++generator->names;
  Level *level = level_new(owner);
  level->may_return = !process->level;
  level->sized_at_run_time = launcher != NULL;
  gboolean is_first = level->depth == 0;
  plan_components(program, level, is_first ? count_components(program) : 1);
  finish_level(program, level, is_first ? 1 + below(generator, 3) : 1);

  HS_FOREACH (char, result, level->results) {
    add_parameter(owner, owner->returned, "String", result, result);
    if (launcher)
      add_parameter(launcher, launcher->returned, "String", result, result);
    line(generator, process->scope.named, "String %s", result);
  }
  HS_FOREACH (char, witness, level->witnesses) {
    add_parameter(owner, owner->borrowed, "Boolean", witness, witness);
    if (launcher)
      add_parameter(launcher, launcher->borrowed, "Boolean", witness, witness);
    line(generator, process->scope.named, "Boolean %s", witness);
    insert(generator, parent, 0, line(generator, NULL, "create %s : False", witness));
  }
  Code *reference = process_place(owner, list_sizes(program, level, launcher != NULL));
  if (level->sizes.length > 0)
    mark(reference, launcher ? C_RUN_TIME_SIZE : C_STATIC_SIZE);
  if (launcher) {
    HS_FOREACH (Size, size, level->sizes)
      add_parameter(launcher, launcher->received, "Natural", size->text,
                    reads ? read_size(process, parent, size->value)
                          : create_object(process, "Natural", spell(program, "%u", size->value)));
    add(generator, launcher->scope.creations, reference);
    reference = process_finish(launcher, NULL);
  }
  add(generator, parent, reference);
  HS_FOREACH (char, result, level->results)
    line(generator, parent, "send (%s + \"\\n\") to Console", result);
  const char *all = "True";
  HS_FOREACH (char, witness, level->witnesses)
    all = spell(program, "(%s and %s)", all, witness);
  if (level->may_return)
    line(generator, parent, "assign " WITNESS " %s", all);
  return reference;
}
