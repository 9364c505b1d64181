/* The providers of a component. */
#include "tests/compiler-core/languages/honeysuckle/proof/model.h"

const char *provided_port(const Process *process, const Service *service) {
  HS_FOREACH (Port, port, process->ports)
    if (port->service == service && port->provides)
      return port->name;
  return service->name;
}

/* The line that declares what this process consumes for the service. */
static Line *line_for(const Process *process, Service *service) {
  HS_FOREACH (Port, port, process->ports) {
    HS_FOREACH (Line, extra, service->component->extra_lines)
      if (port->service == service && port->provides && port->line == extra)
        return extra;
  }
  return &service->line;
}

/* The stage of a chain passes the request on, if it has a port for that. */
static void pass_on(Process *process, const Service *service, Code *parent) {
  Generator *generator = process->generator;
  if (!process->onward || service->component != process->component)
    return;
  if (process->tests_for_end) {
    Code *selection = line(generator, parent, "if");
    line(generator, line(generator, selection, "is " IS_LAST), "skip");
    parent = line(generator, selection, "otherwise");
  }
  add(generator, parent, converse(process, process->onward, 0));
}

/* What a response consumes: between two of its communications, or across them. */
static void add_dependencies(Process *process, Service *service, Code *response) {
  Program *program = process->program;
  Generator *generator = process->generator;
  Code *hole = pick(program, process->scope.holes), *work = block(generator, NULL);
  gboolean may_interleave = process->region.feedback.length == 0 || risks(program, SLIP_FEEDBACK);
  Port *across = service->steps != 1 && may_interleave && wants(program, C_INTERLEAVING)
                     ? choose_port(process)
                     : NULL;
  if (across) {
    process->region.interleaved = TRUE;
    Code *conversation = converse(process, across, 0);
    process->region.interleaved = FALSE;
    riffle(generator, response, 0, conversation);
    hole = response;
  }
  pass_on(process, service, work);
  HS_FOREACH (Service, above, process->region.feedback)
    if (above->portless && !above->fed_back)
      add(generator, work, converse(process, &(Port){.service = above, .name = above->name}, 1));
  if (!across && (process->region.feedback.length > 0 || below(generator, 4) < program->density))
    add_work(process, work, 2);
  if (work->inset.length > 0)
    insert(generator, hole, across ? 0 : below(generator, hole->inset.length + 1), work);
}

/* `code` is the provider's side of a protocol, after its first communication. */
static void slip_in_protocol(Process *process, Code *code, const char *port) {
  Program *program = process->program;
  if (g_str_equal(code->text, "if") && code->inset.length > 1 && slips(program, SLIP_CHOICE))
    code->inset.length--;
  if (g_str_has_prefix(code->text, "send True") && slips(program, SLIP_VALUE))
    code->text = spell(program, "send False to %s", port);
  if (process->component && process->component->replication == RANKS &&
      g_str_has_suffix(code->text, port) && slips(program, SLIP_INSTANCE))
    code->text = spell(program, "%s[1]", code->text);
  HS_FOREACH (Code, inner, code->inset)
    slip_in_protocol(process, inner, port);
}

Code *add_responses(Process *process, Service *service, const char *port, Code *construction) {
  Generator *generator = process->generator;
  Region around = process->region;
  if (service->component)
    process->region.lines = extended(process->program, (HsList){0}, line_for(process, service));
  Port own = {.service = service, .provides = TRUE, .name = port};
  process->region.held = extended(process->program, around.held, &own);
  for (guint i = 0; i < protocol_openings(service->protocol); i++) {
    begin_sum(process);
    Code *response =
        protocol_provide(generator, &process->scope, service->protocol, i, port, construction);
    slip_in_protocol(process, response, port);
    add_dependencies(process, service, response);
  }
  process->region = around;
  const Code *guard = construction->inset.items[construction->inset.length - 1];
  return guard->inset.items[0];
}

/* ---- Offers ---- */

Code *add_offer(Process *process, Code *parent, guint first, guint end) {
  Program *program = process->program;
  Generator *generator = process->generator;
  const Component *component = process->component;
  Code *selection = line(generator, NULL, "if"), *guards = selection;
  if (!component->unguarded && component->replication != RANKS && wants(program, C_FOR_ANY)) {
    const char *count = slips(program, SLIP_FOR_ANY) ? fresh(program, "n") : "2";
    if (!g_ascii_isdigit(*count))
      add_parameter(process, process->received, "Natural", count, "0");
    guards = line(generator, selection, "for any Natural from 1 for %s", count);
  }
  for (guint i = first; i < end; i++) {
    Service *service = component->services.items[i];
    add_responses(process, service, provided_port(process, service), guards);
  }
  if (!component->unguarded) {
    add(generator, parent, selection);
    return selection;
  }
  const Code *guard = selection->inset.items[0];
  Code *sequence = line(generator, parent, "sequence");
  line(generator, sequence, "%s", guard->text);
  add(generator, sequence, guard->inset.items[0]);
  return NULL;
}

/* Returns the body of an endless loop. A process that returns an object has no recursion. */
static Code *add_forever(Process *process, Code *parent) {
  Generator *generator = process->generator;
  if (process->returned->inset.length > 0 || !wants(process->program, C_RECURSIVE_PROVIDER))
    return line(generator, line(generator, line(generator, parent, "repeat"), "always"),
                "sequence");
  Code *body = line(generator, parent, "sequence");
  mark(add_recursion(process, parent), C_RECURSIVE_PROVIDER);
  return body;
}

static Code *add_few_times(Generator *generator, Code *parent) {
  return line(generator, line(generator, parent, "repeat"), "for each Natural from 1 for %u",
              1 + below(generator, 3));
}

/* Work outside any response. If it `delays` an offer, each service must declare it. */
static Code *work_between(Process *process, gboolean delays) {
  Program *program = process->program;
  Region around = process->region;
  HS_FOREACH (Service, service, process->component->services)
    if (delays)
      process->region.lines = extended(program, process->region.lines, line_for(process, service));
  process->region.anywhere =
      !delays && (risks(program, SLIP_EPILOGUE) || risks(program, SLIP_PROLOGUE));
  begin_sum(process);
  Port *port = choose_port(process);
  Code *work = port ? converse(process, port, 1) : block(process->generator, NULL);
  if (!port) {
    record_use(process, port_for(process, program->console));
    line(process->generator, work, "send \",\" to Console");
  }
  process->region = around;
  return work;
}

/* A few offers, each of which need not wait for a client. */
static void add_impatient_offers(Process *process, Code *body) {
  Program *program = process->program;
  Generator *generator = process->generator;
  Code *selection =
      add_offer(process, add_few_times(generator, body), 0, process->component->services.length);
  Code *clause =
      wants(program, C_BEFORE) ? line(generator, selection, "%s", timing(process, "before", 1))
      : wants(program, C_POLL) ? mark(line(generator, selection, "otherwise"), C_POLL)
                               : line(generator, selection, "%s", timing(process, "after", 1));
  add(generator, clause, work_between(process, TRUE));
}

static void add_selecting_body(Process *process, Code *body, const char *result) {
  Program *program = process->program;
  Generator *generator = process->generator;
  guint count = process->component->services.length;
  if (result && slips(program, SLIP_UNMADE))
    add_offer(process, add_few_times(generator, body), 0, count);
  if (result)
    line(generator, body, "create %s : \"r\"", result);
  if (slips(program, SLIP_ENDS)) {
    if (!one_in(generator, 4))
      add_offer(process, add_few_times(generator, body), 0, count);
    return;
  }
  if (!process->component->unguarded && one_in(generator, 2) &&
      (wants(program, C_TIMER) || wants(program, C_POLL) || wants(program, C_BEFORE)))
    add_impatient_offers(process, body);
  Code *loop = add_forever(process, body);
  if (count > 1 && slips(program, SLIP_OFFER)) {
    add_offer(process, loop, 0, 1);
    if (!one_in(generator, 4))
      add_offer(process, loop, 1, count);
  } else if (slips(program, SLIP_BUSY)) {
    process->region.interleaved = TRUE;
    Code *held = work_between(process, TRUE), *offer = line(generator, NULL, "sequence");
    process->region.interleaved = FALSE;
    add_offer(process, offer, 0, count);
    insert(generator, held, MIN(held->inset.length, 1), offer);
    add(generator, loop, held);
  } else {
    add_offer(process, loop, 0, count);
  }
  if (process->recursion && slips(program, SLIP_REENTRY))
    insert(generator, pick(program, process->scope.holes) ? process->scope.holes.items[0] : loop, 0,
           process->recursion);
}

static void add_alternating_body(Process *process, Code *body, const char *result) {
  Program *program = process->program;
  Generator *generator = process->generator;
  gboolean ends = wants(program, C_EPILOGUE) || wants(program, C_ENDING_PROVIDER);
  gboolean repeats = risks(program, SLIP_RESET) || (!ends && wants(program, C_TERMINATE));
  if (result && repeats)
    line(generator, body, "create %s : \"r\"", result);
  gboolean terminates = repeats || risks(program, SLIP_TERMINATE) || risks(program, SLIP_EPILOGUE);
  Code *place = repeats                      ? add_forever(process, body)
                : slips(program, SLIP_AGAIN) ? add_few_times(generator, body)
                                             : body;
  add_providing_when(process, place, terminates);
  if (repeats)
    return;
  if (wants(program, C_EPILOGUE))
    add(generator, body, mark(work_between(process, FALSE), C_EPILOGUE));
  if (result)
    line(generator, body, "create %s : \"r\"", result);
  mark(line(generator, body, "skip"), C_ENDING_PROVIDER);
  add_witness(process, body);
}

static gboolean uses_when(Program *program, const Component *component) {
  if (component->shape == ALTERNATION)
    return component->replication == RANKS || !slips(program, SLIP_OFFER);
  if (component->unguarded)
    return FALSE;
  if (component->shape == BUNCH)
    return slips(program, SLIP_PRIORITY);
  return wants(program, C_EPILOGUE) || wants(program, C_ENDING_PROVIDER) ||
         wants(program, C_TERMINATE) || wants(program, C_QUIET) || wants(program, C_WATCHMAN);
}

/* ---- Parts ---- */

/* Moves the process's ports, which are all providers so far, beneath one `synchronized`. */
static void group_ports(Process *process) {
  Code *group = line(process->generator, NULL, "synchronized");
  group->inset = process->interface->inset;
  process->interface->inset = extended(process->program, (HsList){0}, group);
  for (guint i = 0; i < group->inset.length; i++)
    ((Service *)process->component->services.items[i])->grouped_port = group->inset.items[i];
}

Process *provider_new(Program *program, Component *component, Size copies, const char *only) {
  Process *process = part_new(program, component->level, component);
  process->copies = copies;
  HS_FOREACH (Service, service, component->services) {
    if (service->portless)
      continue;
    Port *port = add_port(process, service, TRUE, NULL);
    if (!only)
      continue;
    port->line = HS_NEW(program->generator.arena, Line);
    *port->line = (Line){.service = service, .index = only};
    hs_list_append(program->generator.arena, &component->extra_lines, port->line);
  }
  if (component->is_group)
    group_ports(process);
  if (is_grid(component) && component->replication == CHAIN)
    process->rows = component->copier->size;
  return process;
}

void finish_provider(Process *process) {
  Program *program = process->program;
  Generator *generator = process->generator;
  Code *body = line(generator, NULL, "sequence");
  const char *result = add_result(process);
  if (wants(program, C_PROLOGUE))
    add(generator, body, mark(work_between(process, !slips(program, SLIP_PROLOGUE)), C_PROLOGUE));
  if (process->component->stopping) {
    if (result)
      line(generator, body, "create %s : \"r\"", result);
    add_stopping_body(process, body);
  } else if (uses_when(program, process->component)) {
    add_alternating_body(process, body, result);
  } else {
    add_selecting_body(process, body, result);
  }
  add(generator, process->scope.creations, body);
  /* A `parallel` with no network declares no dependency, and no priority. */
  gboolean in_parallel = process->ports.length == 1 && process->component->shape == LONE &&
                         wants(program, C_NESTED_PARALLEL);
  Code *reference = in_parallel || one_in(generator, 12)
                        ? process_finish_wrapped(process, in_parallel)
                        : process_place(process, NULL);
  add_part(process, reference);
}
