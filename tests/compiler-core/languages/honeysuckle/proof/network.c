/* The plan of a network, and its text. */
#include "tests/compiler-core/languages/honeysuckle/proof/model.h"

/* ---- The plan ---- */

/* Marks the selections of a service's definition. */
static void mark_selections(Code *code) {
  if (g_str_equal(code->text, "if"))
    mark(code, g_str_has_prefix(((Code *)code->inset.items[0])->text, "is ") ? C_BRANCH : C_CHOICE);
  HS_FOREACH (Code, inner, code->inset)
    mark_selections(inner);
}

/* A `named` service with the protocol of another. */
static Service *service_like(Program *program, Component *component, const Service *like) {
  Service *service = HS_NEW(program->generator.arena, Service);
  *service = (Service){fresh(program, "S"), like->definition, like->protocol,
                       like->steps,         component,        .line.service = service};
  return service;
}

static Protocol *protocol_opened_by_number(Generator *generator, guint steps) {
  for (;;) {
    Protocol *protocol = protocol_new_straight(generator, steps, FALSE);
    const Code *first = protocol_define(generator, protocol, "");
    while (first->inset.length > 0)
      first = first->inset.items[0];
    if (g_str_equal(first->text, "receive a Natural"))
      return protocol;
  }
}

static Service *service_of(Program *program, Component *component, gboolean named) {
  Generator *generator = &program->generator;
  gboolean has_sentinel = component && component->stopping == BY_SENTINEL;
  const Service *like =
      named && !has_sentinel && !one_in(generator, 4) ? pick(program, program->defined) : NULL;
  if (like)
    return service_like(program, component, like);
  Service *service = HS_NEW(generator->arena, Service);
  *service =
      (Service){.name = fresh(program, "S"), .component = component, .line.service = service};
  service->definition = named ? fresh(program, "D") : service->name;
  if (named)
    program->defined = extended(program, program->defined, service);
  gboolean branches = wants(program, C_BRANCH);
  if (has_sentinel) {
    service->steps = 1 + below(generator, 2);
    service->protocol = protocol_opened_by_number(generator, service->steps);
  } else if (branches || wants(program, C_CHOICE)) {
    service->protocol =
        one_in(generator, 4) ? protocol_new(generator) : protocol_new_forked(generator, branches);
  } else {
    service->steps = one_in(generator, 3) ? 1 : one_in(generator, 6) ? 3 : 2;
    service->protocol =
        protocol_new_straight(generator, service->steps, wants(program, C_TRANSFER));
  }
  Code *definition = protocol_define(generator, service->protocol, service->definition);
  mark_selections(definition);
  add(generator, program->collection, definition);
  return service;
}

Service *service_new(Program *program, Component *component) {
  return service_of(program, component, FALSE);
}

gboolean is_named(const Service *service) {
  return service->definition != service->name;
}

#define CONFIGURED                                                                                 \
  (ONLY(C_STATIC_SIZE) | ONLY(C_RUN_TIME_SIZE) | ONLY(C_SEVERAL_SIZES) | ONLY(C_INPUT_SIZE))
#define ODD_SIZES (ONLY(C_SIZE_0) | ONLY(C_SIZE_1) | ONLY(C_SIZE_4))

Size configured_size(Program *program, Level *level, guint value) {
  Size size = {value, fresh(program, "N")};
  hs_list_append(program->generator.arena, &level->sizes,
                 hs_arena_copy(program->generator.arena, &size, sizeof size));
  return size;
}

static Size choose_size(Program *program, Level *level, guint value) {
  if (value > 0 && !(program->favoured & CONFIGURED) && !one_in(&program->generator, 8))
    return (Size){value, spell(program, "%u", value)};
  if (level->sizes.length > 0 && !wants(program, C_SEVERAL_SIZES))
    return *(Size *)pick(program, level->sizes);
  return configured_size(program, level, value);
}

Size size_new(Program *program, Level *level, guint value) {
  value = level->sized_at_run_time && wants(program, C_SIZE_0) ? 0
          : wants(program, C_SIZE_1)                           ? 1
          : wants(program, C_SIZE_4)                           ? 4
                                                               : value;
  Size size = choose_size(program, level, value);
  if (size.value < 2 || size.value > 3)
    mark(level->parallel, size.value == 0 ? C_SIZE_0 : size.value == 1 ? C_SIZE_1 : C_SIZE_4);
  return size;
}

Component *component_new(Program *program, Level *level) {
  Component *component = HS_NEW(program->generator.arena, Component);
  *component = (Component){.level = level,
                           .position = level->components.length,
                           .bit = ONLY(program->components++ % 64)};
  hs_list_append(program->generator.arena, &level->components, component);
  return component;
}

gboolean is_grid(const Component *component) {
  return component->copier && component->replication != COPIED;
}

gboolean has_synchronized(const Component *component) {
  HS_FOREACH (Service, service, component->services)
    if (service->synchronized)
      return TRUE;
  return FALSE;
}

static void plan_services(Program *program, Component *component) {
  Generator *generator = &program->generator;
  gboolean alternates = component->shape == ALTERNATION;
  guint count = component->shape == LONE ? 1 : one_in(generator, 4) ? 3 : 2;
  if (component->replication == RANKS)
    count--;
  for (guint i = 0, priority = 0; i < count; i++) {
    gboolean may_lack_port = alternates && i == 0 && count > 1;
    gboolean named = (risks(program, SLIP_ALIAS) || wants(program, C_NAMED)) &&
                     !(may_lack_port && favours(program, C_PORTLESS_FEEDBACK));
    Service *service = service_of(program, component, named);
    gboolean joins = count == 3 && (priority > 0 || i == 1) && wants(program, C_BUNCH);
    priority += alternates && i > 0 && !joins;
    service->priority = priority;
    service->portless = may_lack_port && !named && wants(program, C_PORTLESS_FEEDBACK);
    service->synchronized = !alternates && !component->distributed && !component->stopping &&
                            component->replication == SINGLE && wants(program, C_SYNCHRONIZED) &&
                            (component->position > 0 || one_in(generator, 2));
    service->synchronized |= component->is_group;
    hs_list_append(generator->arena, &component->services, service);
  }
}

/* The proof covers a grid only if both its sizes are static. */
static Size replication_size(Program *program, Level *level, guint value) {
  if (wants(program, C_GRID))
    return (Size){value, spell(program, "%u", value)};
  return size_new(program, level, value);
}

/* A component of which each instance of the chain has its own copy. */
static void plan_copied(Program *program, Component *chain) {
  Generator *generator = &program->generator;
  gboolean has_rows = wants(program, C_GRID),
           accompanies = !has_rows && wants(program, C_LONG_LINK);
  if (!has_rows && !accompanies && !wants(program, C_COPIED))
    return;
  Component *copied = component_new(program, chain->level);
  copied->replication = !has_rows ? COPIED : one_in(generator, 3) ? RANKS : CHAIN;
  copied->shape = copied->replication == RANKS ? ALTERNATION : LONE;
  copied->size = has_rows ? replication_size(program, chain->level, 2) : chain->size;
  copied->copier = chain;
  chain->companion = accompanies ? copied : NULL;
  plan_services(program, copied);
  Service *stage = chain->services.items[0];
  add_link(program, &stage->line, copied->services.items[copied->services.length - 1], NULL,
           &(Region){0});
}

static void plan_outlet(Program *program, Component *chain) {
  Component *beyond = component_new(program, chain->level);
  Service *stage = chain->services.items[0];
  chain->outlet = service_like(program, beyond, stage);
  beyond->services = extended(program, beyond->services, chain->outlet);
  Line *last = HS_NEW(program->generator.arena, Line);
  *last = (Line){.service = stage, .index = slips(program, SLIP_OUTLET) ? "1" : chain->size.text};
  chain->extra_lines = extended(program, chain->extra_lines, last);
  add_link(program, last, chain->outlet, NULL, &(Region){0});
}

static void plan_sharing(Program *program, Component *component) {
  gboolean is_single = component->replication == SINGLE;
  gboolean may_distribute = is_single && component->shape != ALTERNATION;
  component->is_group = may_distribute && wants(program, C_GROUP);
  if (component->is_group) {
    component->shape = BUNCH;
    return;
  }
  component->is_pool = may_distribute && wants(program, C_POOL);
  if (component->is_pool)
    component->size = size_new(program, component->level, 2);
  component->distributed = component->is_pool || (may_distribute && wants(program, C_DISTRIBUTED));
  component->shared = is_single && wants(program, C_SHARED);
  if (may_distribute && !component->distributed)
    plan_stopping(program, component);
}

static void plan_component(Program *program, Level *level) {
  const Constructs chained = ONLY(C_CHAIN) | ONLY(C_COPIED) | ONLY(C_INDEX) | ONLY(C_SECOND_LIST) |
                             ONLY(C_GRID) | ONLY(C_OUTLET) | ONLY(C_LONG_LINK) | CONFIGURED |
                             ODD_SIZES;
  const Constructs alternating =
      ONLY(C_ALTERNATION) | ONLY(C_FEEDBACK) | ONLY(C_PORTLESS_FEEDBACK) | ONLY(C_LENT_FEEDBACK);
  Generator *generator = &program->generator;
  Component *component = component_new(program, level);
  if (wants(program, C_RANKS))
    component->replication = RANKS;
  else if (wants_any(program, chained))
    component->replication = CHAIN;
  if (component->replication != SINGLE)
    component->size = replication_size(program, level, one_in(generator, 3) ? 3 : 2);
  if (component->replication == CHAIN)
    component->shape = LONE;
  else if (component->replication == RANKS || wants_any(program, alternating))
    component->shape = ALTERNATION;
  else if (wants(program, C_BUNCH))
    component->shape = BUNCH;
  plan_sharing(program, component);
  plan_services(program, component);
  component->secluded =
      component->position > 0 && one_in(generator, has_synchronized(component) ? 2 : 6);
  const Service *first = component->services.items[0];
  component->unguarded = component->shape == LONE && component->stopping != BY_SENTINEL &&
                         protocol_openings(first->protocol) == 1 &&
                         (one_in(generator, 3) || wants(program, C_CLIENT_GUARD));
  if (component->replication == CHAIN && wants(program, C_OUTLET))
    plan_outlet(program, component);
  else if (component->replication == CHAIN)
    plan_copied(program, component);
}

void plan_components(Program *program, Level *level, guint count) {
  for (guint i = 0; i < count; i++)
    plan_component(program, level);
}

/* ---- Links ---- */

static Link *find_link(const Line *from, const Service *to, const char *index) {
  HS_FOREACH (Link, link, from->links)
    if (link->to == to && g_strcmp0(link->index, index) == 0)
      return link;
  return NULL;
}

void add_link(Program *program, Line *from, Service *to, const char *index, const Region *region) {
  /* A line for one instance only adds to the line for all. */
  Link *link = find_link(&from->service->line, to, index);
  link = link ? link : find_link(from, to, index);
  if (!link) {
    link = HS_NEW(program->generator.arena, Link);
    *link = (Link){to, index, ++program->generator.names, FALSE};
    hs_list_append(program->generator.arena, &from->links, link);
  }
  link->interleaved |= region->interleaved;
  guint former = link->group;
  HS_FOREACH (Link, other, from->links)
    if (other->group == former && region->group != 0)
      other->group = region->group;
  Component *target = to->component;
  if (target && target->level == from->service->component->level)
    hs_list_append(program->generator.arena, &target->dependents, from->service);
  /* Without the word, each instance of a replication would have its own copy. */
  if (target && target->replication == SINGLE && from->service->component->replication != SINGLE)
    target->shared = TRUE;
}

/* The components that a client of the service may have to wait for, a bit for each. */
static guint64 find_reach(const Service *service, guint64 found) {
  const Component *component = service->component;
  if (!component || (found & component->bit))
    return found;
  found |= component->bit;
  HS_FOREACH (Service, mate, component->services) {
    HS_FOREACH (Link, link, mate->line.links)
      if (mate->priority <= service->priority)
        found = find_reach(link->to, found);
  }
  return found;
}

gboolean services_meet(const Service *one, const Service *other) {
  return (find_reach(one, 0) & find_reach(other, 0)) != 0;
}

/* ---- The text ---- */

static const char *write_index(Program *program, const Service *service, const char *index) {
  if (!index)
    return "";
  if (slips(program, SLIP_INDEX))
    index = g_str_equal(index, "1") ? service->component->size.text : "1";
  return spell(program, ":%s", index);
}

static void write_links(Program *program, const Line *from, GString *text) {
  gboolean any = FALSE;
  for (guint i = 0; i < from->links.length; i++) {
    const Link *leader = from->links.items[i];
    gboolean written = FALSE, started = FALSE;
    for (guint j = 0; j < i; j++)
      written |= ((const Link *)from->links.items[j])->group == leader->group;
    HS_FOREACH (Link, link, from->links) {
      if (written || link->group != leader->group || slips(program, SLIP_LINK))
        continue;
      gboolean feeds_back = link->to->fed_back && link->to->component == from->service->component;
      g_string_append(text, !any ? " > " : started && !slips(program, SLIP_OVERLAP) ? ", " : "; ");
      g_string_append(text, link->interleaved && !slips(program, SLIP_INTERLEAVING) ? "|" : "");
      g_string_append_printf(text, "%s%s%s", link->to->name,
                             write_index(program, link->to, link->index), feeds_back ? "-" : "");
      any = started = TRUE;
    }
  }
}

static void write_line(Program *program, const Line *from, Code *parent) {
  const Service *service = from->service;
  const Component *component = service->component;
  g_autoptr(GString) text = g_string_new(service->fed_back ? "-" : "");
  gboolean is_hidden = component->is_group && (service->clients < 2 || slips(program, SLIP_GROUP));
  if (service->synchronized && !is_hidden)
    g_string_append_printf(text, "synchronized [%u] ",
                           slips(program, SLIP_DEGREE)
                               ? MAX(service->clients, 3) - 1 + 2 * below(&program->generator, 2)
                               : MAX(service->clients, 2));
  else if (component->is_pool)
    g_string_append(text, "distributed ");
  else if (component->distributed)
    g_string_append(text, "distributed [2] ");
  else if (component->shared && !service->portless)
    g_string_append(text, "shared ");
  g_string_append_printf(text, "%s%s", service->name, write_index(program, service, from->index));
  write_links(program, from, text);
  Code *code = line(&program->generator, parent, "%s", text->str);
  if (component->replication == COPIED)
    mark(code, component->copier->companion ? C_LONG_LINK : C_COPIED);
  if (is_grid(component))
    mark(code, C_GRID);
  if (component->outlet)
    mark(code, C_OUTLET);
  if (component->is_pool)
    mark(code, C_POOL);
}

static void write_component(Program *program, const Component *component, Code *network) {
  Generator *generator = &program->generator;
  Code *heading = network, *bunch = NULL;
  gboolean is_split = component->services.length > 1 && slips(program, SLIP_SPLIT);
  if (component->replication == CHAIN)
    heading = line(generator, network, "repeat for %s", component->size.text);
  else if (component->replication == RANKS)
    heading = line(generator, network, "alternate for %s", component->size.text);
  else if (component->shape == ALTERNATION && !is_split)
    heading = line(generator, network, "alternate");
  Service **services = (Service **)component->services.items;
  for (guint i = 0; i < component->services.length; i++) {
    gboolean has_mate =
        i + 1 < component->services.length && services[i + 1]->priority == services[i]->priority;
    if (i == 0 || services[i - 1]->priority != services[i]->priority)
      bunch = has_mate && !is_split ? line(generator, heading, "select") : heading;
    write_line(program, &services[i]->line, bunch);
  }
  if (component->companion)
    write_line(program, &((Service *)component->companion->services.items[0])->line, heading);
  HS_FOREACH (Line, extra, component->extra_lines)
    if (extra->links.length > 0)
      write_line(program, extra, network);
}

Code *write_network(Program *program, const Level *level) {
  Generator *generator = &program->generator;
  Code *network = line(generator, NULL, "network");
  if (level->sizes.length > 0) {
    Code *received = line(generator, network, "received");
    HS_FOREACH (Size, size, level->sizes)
      line(generator, received, "Natural %s", size->text);
    if (level->sizes.length > 1)
      mark(received, C_SEVERAL_SIZES);
  }
  Code *named = line(generator, network, "named");
  HS_FOREACH (Component, component, level->components) {
    HS_FOREACH (Service, service, component->services)
      if (is_named(service))
        line(generator, named, "%s : %s", service->definition, service->name);
    if (!component->copier || !component->copier->companion)
      write_component(program, component, network);
  }
  return network;
}
