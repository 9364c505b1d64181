/* Providers that stop while they have a client, and the client that asks no more than they give. */
#include "tests/compiler-core/languages/honeysuckle/proof/model.h"

void plan_stopping(Program *program, Component *component) {
  if (wants(program, C_QUOTA)) {
    component->stopping = BY_COUNT;
    component->quota =
        one_in(&program->generator, 2) ? (Size){2, "2"} : size_new(program, component->level, 2);
  } else if (wants(program, C_LAST_REQUEST)) {
    component->stopping = BY_LAST_REQUEST;
    component->quota = (Size){2, "2"};
    component->shape = BUNCH;
  } else if (wants(program, C_SENTINEL)) {
    component->stopping = BY_SENTINEL;
    component->quota = (Size){2, "2"};
    component->shape = LONE;
  }
}

/* Returns the body of a loop that runs as often as the quota says. */
static Code *add_quota_loop(Process *process, Size quota, Code *parent) {
  Generator *generator = process->generator;
  const char *count = quota.text;
  if (!g_ascii_isdigit(*count))
    add_parameter(process, process->received, "Natural", count, count);
  if (slips(process->program, SLIP_QUOTA))
    count = spell(process->program, one_in(generator, 2) ? "(%s + 1)" : "(%s - 1)", count);
  return block(generator, line(generator, line(generator, parent, "repeat"),
                               "for each Natural from 1 for %s", count));
}

/* Adds a test for the sentinel, which is 0, to the response beneath `guard`. Returns its clause. */
static Code *add_sentinel_test(Process *process, const Code *guard) {
  static const char *const tests[] = {"= 0", "< 1", "≤ 0"}, *const wrong[] = {"≤ 1", "≠ 0", "= 2"};
  Program *program = process->program;
  Generator *generator = process->generator;
  g_auto(GStrv) words = g_strsplit(guard->text, " ", 3);
  Code *response = guard->inset.items[0];
  if (slips(program, SLIP_SENTINEL))
    line(generator, response, "assign %s (%s ÷ 2)", words[1], words[1]);
  Code *selection = line(generator, response, "if");
  Code *clause = line(generator, selection, "is (%s %s)", words[1],
                      (slips(program, SLIP_SENTINEL) ? wrong : tests)[below(generator, 3)]);
  line(generator, line(generator, selection, "otherwise"), "skip");
  return clause;
}

/* It stops in response to the last service of its bunch, or to a sentinel. */
static void add_serving_until_asked(Process *process, Code *body) {
  Generator *generator = process->generator;
  const HsList *services = &process->component->services;
  const Service *last = services->items[services->length - 1];
  const char *going = create_object(process, "Boolean", "True");
  Code *loop = line(generator, line(generator, body, "repeat"), "while %s", going);
  gboolean has_sentinel = process->component->stopping == BY_SENTINEL;
  Code *guards = add_offer(process, mark(loop, has_sentinel ? C_SENTINEL : C_LAST_REQUEST), 0,
                           services->length);
  if (g_str_has_prefix(((Code *)guards->inset.items[0])->text, "for any"))
    guards = guards->inset.items[0];
  for (guint i = 1; i <= protocol_openings(last->protocol); i++) {
    const Code *guard = guards->inset.items[guards->inset.length - i];
    line(generator, has_sentinel ? add_sentinel_test(process, guard) : guard->inset.items[0],
         "assign %s False", going);
  }
}

void add_stopping_body(Process *process, Code *body) {
  const Component *component = process->component;
  if (component->stopping == BY_COUNT)
    add_offer(process, mark(add_quota_loop(process, component->quota, body), C_QUOTA), 0,
              component->services.length);
  else
    add_serving_until_asked(process, body);
  add_witness(process, body);
}

/* A conversation that starts with this value, if the provider looks for a sentinel. */
static Code *ask(Process *process, Service *service, const char *value) {
  Port *port = port_for(process, service);
  Code *conversation = converse(process, port, 1), *first = conversation;
  if (service->component->stopping != BY_SENTINEL)
    return conversation;
  while (first->inset.length > 0)
    first = first->inset.items[0];
  if (slips(process->program, SLIP_SENTINEL))
    value = spell(process->program, "(%s \\ 2)",
                  one_in(process->generator, 2) ? process->scope.sum : value);
  first->text = spell(process->program, "send %s to %s", value, port->name);
  return conversation;
}

void add_stopping_client(Program *program, Component *component) {
  Generator *generator = &program->generator;
  Process *process = part_new(program, component->level, NULL);
  Service *first = component->services.items[0];
  Service *last = component->services.items[component->services.length - 1];
  HS_FOREACH (Service, service, component->services)
    port_for(process, service);
  Code *body = block(generator, NULL);
  begin_sum(process);
  Code *loop = add_quota_loop(process, component->quota, body);
  add(generator, loop, ask(process, first, one_in(generator, 2) ? "Natural" : "1"));
  if (one_in(generator, 2))
    add_work(process, one_in(generator, 2) ? loop : body, 1);
  if (component->stopping != BY_COUNT) {
    Code *farewell = ask(process, last, "0");
    insert(generator, body, slips(program, SLIP_QUOTA) ? 0 : body->inset.length, farewell);
  }
  add(generator, process->scope.creations, body);
  add_witness(process, process->scope.creations);
  add_part(process, process_place(process, NULL));
}
