/* The clauses of a `when`. */
#include "tests/compiler-core/languages/honeysuckle/proof/model.h"

/* A `when` that is being written. */
typedef struct {
  Process *process;
  Code *code;
  Region around;
  const char *outer_sum;
  guint depth;
  guint clauses;
  guint keeper;    /* The number of the clause that changes the shared objects. */
  guint consumer;  /* That of the clause that may hold services open. */
  gboolean shares; /* Its clauses share objects. */
  gboolean may_terminate, has_quiet;
  const char *switched; /* The name of a service's clause, which the next event disables. */
  gboolean was_kept, was_read;
} When;

static When begin_when(Process *process, Code *parent, guint depth) {
  Generator *generator = process->generator;
  When when = {.process = process,
               .code = line(generator, parent, "when"),
               .around = process->region,
               .outer_sum = process->scope.sum,
               .depth = depth};
  when.keeper = below(generator, 2);
  when.consumer = below(generator, 2);
  when.shares = wants(process->program, C_SHARED_OBJECT) || risks(process->program, SLIP_STALE);
  if (when.shares)
    share_objects(process);
  if (risks(process->program, SLIP_STALE))
    when.keeper = 1 - when.consumer;
  else if (risks(process->program, SLIP_ABSENT))
    when.keeper = when.consumer;
  process->region.in_when = TRUE;
  return when;
}

static void end_when(const When *when) {
  if (when->was_kept && when->was_read)
    mark(when->code, C_SHARED_OBJECT);
  when->process->region = when->around;
  when->process->scope.sum = when->outer_sum;
}

static void begin_clause(When *when) {
  Region *region = &when->process->region;
  region->keeps = when->around.keeps && when->clauses == when->keeper;
  region->momentary = when->around.momentary || (when->clauses != when->consumer &&
                                                 !risks(when->process->program, SLIP_MEETING));
  when->clauses++;
}

static void use_objects(When *when, Code *response) {
  if (!when->shares)
    return;
  add_object_work(when->process, response);
  when->was_kept |= when->process->region.keeps;
  when->was_read |= !when->process->region.keeps;
}

static void add_watchman(When *when) {
  Process *process = when->process;
  Generator *generator = process->generator;
  if (!wants(process->program, C_WATCHMAN))
    return;
  port_for(process, process->program->watchman);
  Code *guard = line(generator, when->code, "receive %s from Watchman",
                     declare(generator, &process->scope, "Fault"));
  line(generator, guard, when->may_terminate && one_in(generator, 2) ? "terminate" : "skip");
  process->region.watched = TRUE;
}

/* A client's guard, or else a timing. Returns its response. */
static Code *add_event_guard(When *when) {
  Process *process = when->process;
  Generator *generator = process->generator;
  Code *parent = when->code;
  if (wants(process->program, C_REPLICATED_EVENT)) {
    parent = mark(line(generator, parent, "for any Natural from 1 for 2"), C_REPLICATED_EVENT);
    process->region.momentary |= !risks(process->program, SLIP_MEETING);
  }
  Port *port = wants(process->program, C_CLIENT_GUARD) ? choose_port(process) : NULL;
  if (port && may_guard(process, port)) {
    Code *guard = split_at_guard(process, converse(process, port, 0), 0);
    add(generator, parent, guard);
    return guard->inset.items[0];
  }
  if (wants(process->program, C_KEYBOARD))
    return line(generator, add_keyboard_guard(process, parent), "sequence");
  return line(generator,
              line(generator, parent, "%s", timing(process, "after", below(generator, 4))),
              "sequence");
}

/* A clause that provides nothing, and runs once. Returns the block of its work. */
static Code *add_event(When *when, gboolean quiet, gboolean terminates) {
  Process *process = when->process;
  Program *program = process->program;
  Generator *generator = process->generator;
  begin_clause(when);
  begin_sum(process);
  Code *response = quiet ? line(generator, line(generator, when->code, "quiet"), "sequence")
                         : add_event_guard(when);
  Code *ending = line(generator, NULL, terminates ? "terminate" : "disable this");
  gboolean ends_first = one_in(generator, terminates ? 12 : 4);
  if (ends_first)
    add(generator, response, ending);
  Code *work = block(generator, response);
  if (when->switched)
    line(generator, work, "disable %s", g_steal_pointer(&when->switched));
  use_objects(when, work);
  if (process->region.feedback.length > 0 || !one_in(generator, 4))
    add_work(process, work, when->depth);
  if (!ends_first)
    add(generator, response, ending);
  if (process->region.watched && process->region.held.length == 0 && wants(program, C_WATCHMAN))
    add_fault(process, response);
  return work;
}

/* A clause that recurs until another one disables it. Returns its name. */
static const char *add_ticker(When *when) {
  Process *process = when->process;
  Generator *generator = process->generator;
  const char *name = fresh(process->program, "c");
  begin_clause(when);
  begin_sum(process);
  Code *guard = line(generator, line(generator, when->code, "%s", name), "after 2 milliseconds");
  use_objects(when, block(generator, guard));
  return name;
}

/* A clause that runs once if it is in time. Returns its name, since another one must disable it if
 * it is not. */
static const char *add_early(When *when) {
  Process *process = when->process;
  Generator *generator = process->generator;
  const char *name = fresh(process->program, "c");
  begin_clause(when);
  begin_sum(process);
  Code *guard = line(generator, line(generator, when->code, "%s", name), "%s",
                     timing(process, "before", below(generator, 3)));
  Code *response = block(generator, guard);
  use_objects(when, response);
  add_work(process, response, 0);
  line(generator, response, "disable this");
  return name;
}

static gboolean terminates(When *when) {
  return when->may_terminate && wants(when->process->program, C_TERMINATE);
}

/* The clauses of one service. */
static void add_service(When *when, Service *service, const char *port, Code *parent) {
  Process *process = when->process;
  Program *program = process->program;
  Generator *generator = process->generator;
  begin_clause(when);
  if (parent == when->code && protocol_openings(service->protocol) == 1 &&
      slips(program, SLIP_SWITCH)) {
    parent = line(generator, parent, "%s", when->switched = fresh(program, "c"));
  }
  Code *response = add_responses(process, service, port, parent);
  use_objects(when, response);
  if (process->region.watched && risks(program, SLIP_ABANDONED))
    add_fault(process, response);
  if (slips(program, SLIP_DISABLE))
    line(generator, response, "disable this");
  else if (service->component &&
           (terminates(when) || (service->priority == 0 && risks(program, SLIP_RESET))))
    line(generator, response, "terminate");
}

static void allow_feedback(Process *process, const Service *service) {
  process->region.feedback = extended(process->program, process->region.feedback, service);
}

/* Adds the clauses of services that have no port, for lower clauses to use. Returns the services.
 */
static HsList add_local_services(When *when) {
  Process *process = when->process;
  Program *program = process->program;
  HsList locals = {0};
  gboolean may_offer =
      (!process->component && process->region.held.length == 0) || risks(program, SLIP_BUSY);
  while (may_offer && locals.length < 2 &&
         (wants(program, C_CLIENT_FEEDBACK) || wants(program, C_LENT_FEEDBACK))) {
    if (slips(program, SLIP_TERMINATE))
      add_event(when, FALSE, TRUE);
    Service *local = service_new(program, NULL);
    Code *parent = when->code;
    if (wants(program, C_FOR_ANY)) {
      parent = line(process->generator, parent, "for any Natural from 1 for 2");
      local->instance = 1 + below(process->generator, 2);
    }
    add_service(when, local, local->name, parent);
    allow_feedback(process, local);
    locals = extended(program, locals, local);
  }
  return locals;
}

void add_inner_when(Process *process, Code *parent, guint depth) {
  Program *program = process->program;
  Generator *generator = process->generator;
  When when = begin_when(process, parent, depth);
  when.may_terminate = TRUE;
  if (process->region.group == 0)
    process->region.group = ++generator->names;
  add_watchman(&when);
  HsList locals = add_local_services(&when);
  const char *ticker = wants(program, C_BEFORE)                            ? add_early(&when)
                       : one_in(generator, 2) && wants(program, C_DISABLE) ? add_ticker(&when)
                                                                           : NULL;
  if (!ticker && (locals.length == 0 || one_in(generator, 3)))
    add_event(&when, FALSE, locals.length == 0 && terminates(&when));
  Code *last = add_event(&when, !when.around.in_when && wants(program, C_QUIET),
                         process->region.watched || terminates(&when));
  if (ticker)
    insert(generator, last, below(generator, last->inset.length + 1),
           line(generator, NULL, "disable %s", ticker));
  HS_FOREACH (Service, local, locals)
    if (!local->fed_back)
      add(generator, last, converse(process, &(Port){.service = local, .name = local->name}, 1));
  end_when(&when);
}

/* ---- A provider's ---- */

static Code *add_for_any(Process *process, Code *when) {
  Program *program = process->program;
  Size size = process->component->size;
  gboolean slipped = slips(program, SLIP_FOR_ANY);
  if (g_ascii_isdigit(*size.text) && size.value > (guint)slipped &&
      !wants(program, C_RUN_TIME_SIZE))
    return line(process->generator, when, "for any Rank%u", size.value - slipped);
  add_parameter(process, process->received, "Natural", "ranks",
                slipped ? spell(program, "(%s - 1)", size.text) : size.text);
  return line(process->generator, when, "for any Natural from 1 for ranks");
}

/* A name for the port that picks an instance other than that of the `for any`. */
static const char *misindexed(Process *process, const Code *for_any, const char *port) {
  guint size = process->component->size.value;
  if (one_in(process->generator, 2))
    return spell(process->program, "%s[1]", port);
  return g_str_has_prefix(for_any->text, "for any Rank")
             ? spell(process->program, "%s[(%u - Natural of ( Rank%u ))]", port, size + 1, size)
             : spell(process->program, "%s[((ranks + 1) - Natural)]", port);
}

static gboolean feeds_back(Program *program, const Service *service) {
  return service->portless || (!service->component->exported &&
                               (wants(program, C_FEEDBACK) || wants(program, C_LENT_FEEDBACK)));
}

static void add_services(When *when, Code *parent) {
  Process *process = when->process;
  Program *program = process->program;
  const Component *component = process->component;
  Service **services = (Service **)component->services.items;
  guint count = component->services.length;
  if (count > 1 && slips(program, SLIP_FEEDBACK))
    allow_feedback(process, services[count - 1]);
  for (guint i = 0, passed = 0; i < count; i++) {
    if (i > 0 && services[i]->priority != services[i - 1]->priority) {
      for (; passed < i; passed++)
        if (feeds_back(program, services[passed]))
          allow_feedback(process, services[passed]);
      if (parent == when->code && one_in(process->generator, 2) && wants(program, C_TIMER))
        add_event(when, FALSE, terminates(when));
    }
    gboolean is_lowest = services[i]->priority == services[count - 1]->priority;
    if (is_lowest && services[i]->priority > 0 && parent == when->code && !when->has_quiet &&
        services[i - 1]->priority != services[i]->priority && one_in(process->generator, 2) &&
        wants(program, C_QUIET)) {
      when->has_quiet = TRUE;
      parent = line(process->generator, line(process->generator, parent, "quiet"), "if");
    }
    const char *port = provided_port(process, services[i]);
    if (component->replication == RANKS && slips(program, SLIP_FOR_ANY))
      port = misindexed(process, parent, port);
    add_service(when, services[i], port, parent);
  }
  if (parent->inset.length > 1 && slips(program, SLIP_PRIORITY)) {
    gpointer highest = parent->inset.items[0];
    parent->inset.items[0] = parent->inset.items[parent->inset.length - 1];
    parent->inset.items[parent->inset.length - 1] = highest;
  }
}

void add_providing_when(Process *process, Code *parent, gboolean may_terminate) {
  Program *program = process->program;
  When when = begin_when(process, parent, 1);
  when.may_terminate = may_terminate;
  add_watchman(&when);
  if (wants(program, C_TIMER))
    add_event(&when, FALSE, FALSE);
  add_services(&when, process->component->replication == RANKS ? add_for_any(process, when.code)
                                                               : when.code);
  if (!when.has_quiet && slips(program, SLIP_BEFORE)) {
    line(process->generator,
         line(process->generator, when.code, "%s", timing(process, "before", 1)), "skip");
  } else if (!when.has_quiet && wants(program, C_BEFORE)) {
    const char *early = add_early(&when);
    line(process->generator, add_event(&when, FALSE, FALSE), "disable %s", early);
  }
  if (!when.has_quiet && (when.switched || wants(program, C_QUIET) || wants(program, C_DISABLE)))
    add_event(&when, wants(program, C_QUIET), FALSE);
  end_when(&when);
}
