/* A random design, and processes that implement it. */
#include "tests/compiler-core/languages/honeysuckle/refine/generator.h"

enum { MOST_SERVICES = 7, MOST_LINKS = 3, MOST_CLIENTS = 3 };

typedef struct Service Service;

typedef struct {
  const Service *to;
  gboolean joins;       /* It overlaps the link before it. */
  gboolean interleaved; /* Only the last group of links is. */
} Link;

struct Service {
  const char *name;
  Protocol *protocol;
  guint component, level;
  gboolean alternates, distributed;
  Link links[MOST_LINKS];
  guint n_links;
};

typedef struct {
  Generator generator;
  Service services[MOST_SERVICES];
  guint count;
  gboolean reckless; /* Else it avoids the likeliest ways to break a rule. */
  Code *collection, *network, *parallel;
} Program;

/* A process that is being written. */
typedef struct {
  Program *program;
  Generator *generator;
  Scope scope;
  Code *interface;
  guint component; /* G_MAXUINT for a pure client. */
  guint ports;     /* A bit for each service of which it is a client. */
} Process;

/* ---- The design ---- */

static void add_component(Program *program, guint component, guint size) {
  Generator *generator = &program->generator;
  gboolean alternates = size > 1 && !one_in(generator, 3);
  gboolean distributed = !alternates && one_in(generator, 6);
  for (guint i = 0, level = 0; i < size; i++) {
    level += alternates && i > 0 && (!one_in(generator, 3) || (level == 0 && i + 1 == size));
    program->services[program->count] =
        (Service){hs_arena_printf(generator->arena, "S%u", program->count),
                  protocol_new(generator),
                  component,
                  level,
                  alternates,
                  distributed,
                  .n_links = 0};
    program->count++;
  }
}

/* Most links go forward, so that many designs keep to the rules. */
static void add_links(Program *program, Service *from) {
  Generator *generator = &program->generator;
  guint taken = 0;
  for (guint tries = below(generator, MOST_LINKS + 1); tries > 0; tries--) {
    guint index = below(generator, program->count);
    const Service *to = &program->services[index];
    gboolean allowed = to->component == from->component
                           ? to->level < from->level
                           : to > from || one_in(generator, to->alternates ? 3 : 20);
    if (!program->reckless && to->component != from->component)
      allowed = to > from && (from->level == 0 || one_in(generator, 4));
    if (!allowed || (taken & 1U << index))
      continue;
    taken |= 1U << index;
    from->links[from->n_links] =
        (Link){to, from->n_links > 0 && one_in(generator, program->reckless ? 2 : 5), FALSE};
    from->n_links++;
  }
  gboolean interleaved = one_in(generator, 4);
  for (guint i = from->n_links; interleaved && i-- > 0; interleaved = from->links[i].joins)
    from->links[i].interleaved = TRUE;
}

/* A careless line leaves out a link, an overlap or a mark of interleaving. */
static void declare_service(Program *program, const Service *service, Code *parent,
                            gboolean careless) {
  Generator *generator = &program->generator;
  g_autoptr(GString) text = g_string_new(service->distributed ? "distributed " : "");
  g_string_append(text, service->name);
  for (guint i = careless && one_in(generator, 4), first = i; i < service->n_links; i++) {
    const Link *link = &service->links[i];
    gboolean joins = link->joins && !(careless && one_in(generator, 2));
    g_string_append_printf(text, "%s %s%s",
                           i == first ? " >"
                           : joins    ? ","
                                      : ";",
                           link->interleaved && !(careless && one_in(generator, 2)) ? "|" : "",
                           link->to->name);
  }
  line(generator, parent, "%s", text->str);
}

/* Declares the components from that of `first`, up to `end`. */
static void declare_components(Program *program, const Service *first, const Service *end,
                               Code *network, gboolean careless) {
  Generator *generator = &program->generator;
  Code *component = NULL, *bunch = NULL;
  for (const Service *service = first; service < end; service++) {
    gboolean starts = service == first || service[-1].component != service->component;
    gboolean has_mate = service + 1 < end && service[1].component == service->component &&
                        service[1].level == service->level;
    if (starts)
      component = service->alternates ? line(generator, network, "alternate") : network;
    if (starts || service[-1].level != service->level)
      bunch = has_mate ? line(generator, component, "select") : component;
    declare_service(program, service, bunch, careless && one_in(generator, 3));
  }
}

/* ---- Processes ---- */

static Process process_new(Program *program, guint component) {
  Generator *generator = &program->generator;
  return (Process){program,   generator, scope_new(generator), line(generator, NULL, "interface"),
                   component, 0};
}

static void begin_sum(Process *process) {
  Scope *scope = &process->scope;
  scope->sum = declare(process->generator, scope, "Natural");
  scope->holes = (HsList){0};
  line(process->generator, scope->creations, "create %s : %u", scope->sum,
       below(process->generator, 99));
}

/* Returns its name. Its body is what has been added to `scope.creations`. */
static const char *process_finish(Process *process, const char *loan) {
  Generator *generator = process->generator;
  const char *name = hs_arena_printf(generator->arena, "p%u", ++generator->names);
  Code *body =
      line(generator, line(generator, process->program->collection, "process %s is", name), "{");
  if (loan)
    line(generator, body, "%s", loan);
  add(generator, body, process->interface);
  add(generator, body, process->scope.named);
  add(generator, body, process->scope.creations);
  return name;
}

static Code *beside_skip(Generator *generator, Code *process) {
  Code *parallel = line(generator, NULL, "parallel");
  add(generator, parallel, process);
  line(generator, parallel, "skip");
  return parallel;
}

static Code *as_response(Generator *generator, Code *process) {
  Code *when = line(generator, NULL, "when");
  line(generator, line(generator, when, "after 700"), "disable this");
  Code *response = line(generator, line(generator, when, "after 0"), "sequence");
  add(generator, response, process);
  line(generator, response, "terminate");
  return when;
}

/* One conversation. Now and then a process of its own holds it, which may be in a `parallel` or a
 * `when`. */
static Code *consume(Process *process, const Service *service) {
  Generator *generator = process->generator;
  guint bit = 1U << (service - process->program->services);
  gboolean is_fed_back = service->component == process->component;
  if (!is_fed_back && !(process->ports & bit))
    line(generator, process->interface, "client of %s", service->name);
  process->ports |= bit;
  if (is_fed_back || !one_in(generator, 4))
    return protocol_consume(generator, &process->scope, service->protocol, service->name);
  Process helper = process_new(process->program, G_MAXUINT);
  helper.scope.sum = "lent";
  line(generator, helper.scope.creations, "assign lent (lent + 1)");
  add(generator, helper.scope.creations, consume(&helper, service));
  Code *call = line(generator, NULL, "%s %s", process_finish(&helper, "borrowed Natural lent"),
                    process->scope.sum);
  Code *whole = block(generator, NULL);
  guint how = below(generator, 3);
  add(generator, whole,
      how == 0   ? call
      : how == 1 ? beside_skip(generator, call)
                 : as_response(generator, call));
  return whole;
}

/* The conversations of a service's links from `*next`, as far as they overlap. */
static Code *consume_group(Process *process, const Service *service, guint *next) {
  Code *group = consume(process, service->links[(*next)++].to);
  for (; *next < service->n_links && service->links[*next].joins; ++*next)
    riffle(process->generator, group, 0, consume(process, service->links[*next].to));
  return group;
}

static void respond(Process *process, const Service *service, guint opening, Code *construction) {
  Generator *generator = process->generator;
  begin_sum(process);
  Code *response = protocol_provide(generator, &process->scope, service->protocol, opening,
                                    service->name, construction);
  gboolean interleaves = service->n_links > 0 && service->links[service->n_links - 1].interleaved;
  for (guint next = 0, placed = 0; next < service->n_links; placed++) {
    gboolean interleaved = service->links[next].interleaved;
    Code *group = consume_group(process, service, &next);
    Code *hole = process->scope.holes.items[below(generator, process->scope.holes.length)];
    if (interleaved)
      riffle(generator, response, placed, group);
    else if (interleaves)
      insert(generator, response, placed, group);
    else
      insert(generator, hole, below(generator, hole->inset.length + 1), group);
  }
}

static const Service *other_service(Process *process) {
  const Service *service =
      &process->program->services[below(process->generator, process->program->count)];
  return process->component == G_MAXUINT || service->component > process->component ? service
                                                                                    : NULL;
}

/* A clause that runs once. Returns its block, which is empty. */
static Code *add_event(Process *process, Code *when, gboolean quiet) {
  Generator *generator = process->generator;
  Code *clause = quiet ? line(generator, when, "quiet")
                       : line(generator, when, "after %u", below(generator, 4000));
  Code *response = line(generator, clause, "sequence"), *work = block(generator, response);
  line(generator, response, "disable this");
  begin_sum(process);
  return work;
}

static void add_chore(Process *process, Code *when, gboolean quiet) {
  const Service *service = other_service(process);
  if (service && one_in(process->generator, process->program->reckless ? 3 : 10)) {
    Code *work = add_event(process, when, quiet);
    add(process->generator, work, consume(process, service));
  }
}

/* Returns the name of a process that is a network of just this provider. */
static const char *enclose(Process *process, const char *provider, const Service *first,
                           const Service *end) {
  Generator *generator = process->generator;
  Process outer = process_new(process->program, first->component);
  outer.interface = process->interface;
  outer.scope.named = line(generator, NULL, "network");
  outer.scope.creations = line(generator, NULL, "parallel");
  declare_components(process->program, first, end, outer.scope.named, FALSE);
  line(generator, outer.scope.creations, "%s", provider);
  return process_finish(&outer, NULL);
}

static void add_provider(Program *program, const Service *first) {
  Generator *generator = &program->generator;
  Process process = process_new(program, first->component);
  const Service *end = first;
  while (end < program->services + program->count && end->component == first->component)
    end++;
  Code *whole = line(generator, NULL, first->alternates ? "when" : "if"), *construction = whole;
  gboolean nests = first->alternates && one_in(generator, 4);
  for (const Service *service = first; service < end; service++) {
    gboolean starts =
        first->alternates && (service == first || service[-1].level != service->level);
    if (starts)
      add_chore(&process, construction, FALSE);
    if (starts && nests && service->level == end[-1].level)
      construction = line(generator, line(generator, whole, "quiet"), "if");
    line(generator, process.interface, "provider of %s", service->name);
    for (guint i = 0; i < protocol_openings(service->protocol); i++)
      respond(&process, service, i, construction);
  }
  if (first->alternates && !nests)
    add_chore(&process, construction, TRUE);
  Code *body = process.scope.creations;
  const Service *last_used = other_service(&process);
  Code *epilogue = NULL;
  if (first->alternates && last_used && !program->reckless && one_in(generator, 2)) {
    begin_sum(&process);
    epilogue = consume(&process, last_used);
  }
  add(generator,
      first->alternates ? body : line(generator, line(generator, body, "repeat"), "always"), whole);
  if (epilogue)
    add(generator, body, epilogue);
  const char *name = process_finish(&process, NULL);
  if (!first->distributed && one_in(generator, 5))
    name = enclose(&process, name, first, end);
  for (guint i = 0; i < (first->distributed ? 2 : 1); i++)
    line(generator, program->parallel, "%s", name);
}

static void add_visits(Process *process, Code *work, guint wanted) {
  Generator *generator = process->generator;
  Code *turn = line(
      generator, line(generator, line(generator, work, "repeat"), "for each Natural from 1 for 3"),
      "sequence");
  for (guint i = 0; i < process->program->count; i++) {
    if (!(wanted & 1U << i))
      continue;
    const Service *service = &process->program->services[i], *other = other_service(process);
    Code *visit = consume(process, service);
    if (other != service && one_in(generator, process->program->reckless ? 8 : 30))
      riffle(generator, visit, 0, consume(process, other));
    insert(generator, turn, below(generator, turn->inset.length + 1), visit);
  }
}

/* It uses the services that have a bit in `wanted`, and returns its sum in `result`. */
static void add_client(Program *program, guint wanted, const char *result) {
  Generator *generator = &program->generator;
  Process process = process_new(program, G_MAXUINT);
  Code *body = line(generator, NULL, "sequence");
  if (one_in(generator, program->reckless ? 4 : 12)) {
    Code *when = line(generator, body, "when"), *work = add_event(&process, when, FALSE);
    add(generator, work, consume(&process, other_service(&process)));
    work = add_event(&process, when, one_in(generator, 2));
    add(generator, work, consume(&process, other_service(&process)));
  } else {
    begin_sum(&process);
  }
  add_visits(&process, body, wanted);
  line(generator, body, "create result : %s", process.scope.sum);
  add(generator, process.scope.creations, body);
  line(generator, program->parallel, "%s %s", process_finish(&process, "returned Natural result"),
       result);
}

/* Every service has a pure client, and one that is distributed has two. */
static void add_main(Program *program) {
  Generator *generator = &program->generator;
  guint clients = 2 + below(generator, MOST_CLIENTS - 1), wanted[MOST_CLIENTS] = {0};
  for (guint i = 0; i < program->count; i++) {
    guint one = below(generator, clients);
    wanted[one] |= 1U << i;
    if (program->services[i].distributed || one_in(generator, 2))
      wanted[(one + 1) % clients] |= 1U << i;
  }
  Code *item = line(generator, NULL, "process main is"), *body = line(generator, item, "{");
  Scope scope = scope_new(generator);
  line(generator, line(generator, body, "interface"), "client of Console");
  add(generator, body, scope.named);
  add(generator, body, scope.creations);
  Code *system = line(generator, scope.creations, "{");
  add(generator, system, program->network);
  add(generator, system, program->parallel);
  for (guint i = 0; i < clients; i++) {
    const char *result = declare(generator, &scope, "Natural");
    add_client(program, wanted[i], result);
    line(generator, scope.creations, "send (text of ( %s ) + \"\\n\") to Console", result);
  }
  add(generator, program->collection, item);
}

char *random_program(guint32 seed, gboolean *mutated) {
  g_autoptr(HsArena) arena = hs_arena_new();
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  Program program = {.generator = {.random = random, .arena = arena}};
  Generator *generator = &program.generator;
  program.collection = line(generator, NULL, "collection Random");
  program.network = line(generator, NULL, "network");
  program.parallel = line(generator, NULL, "parallel");
  Code *imports =
      line(generator, line(generator, program.collection, "imports"), "from Environment");
  line(generator, imports, "service Console");
  line(generator, imports, "value text");
  line(generator, imports, "value length");

  guint mutations = one_in(generator, 3) ? 0 : 1 + below(generator, 2);
  generator->by_hand = mutations > 0;
  program.reckless = one_in(generator, 3);
  guint size = 2 + below(generator, MOST_SERVICES - 1);
  for (guint component = 0; program.count < size; component++)
    add_component(&program, component, 1 + below(generator, MIN(size - program.count, 3)));
  for (Service *service = program.services; service < program.services + size; service++) {
    add_links(&program, service);
    add(generator, program.collection,
        protocol_define(generator, service->protocol, service->name));
  }
  for (guint i = 0; i < size; i++)
    if (i == 0 || program.services[i - 1].component != program.services[i].component)
      add_provider(&program, &program.services[i]);
  add_main(&program);

  gboolean careless = one_in(generator, 6);
  declare_components(&program, program.services, program.services + size, program.network,
                     careless);
  for (guint i = 0; i < mutations; i++)
    mutate_code(generator);
  *mutated = careless || mutations > 0;
  GString *text = g_string_new(NULL);
  write_code(program.collection, 0, text);
  return g_string_free(text, FALSE);
}
