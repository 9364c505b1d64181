/* Sequential code, which is the same in a client, a response, a clause or a prologue. */
#include "tests/compiler-core/languages/honeysuckle/proof/model.h"

/* Within a clause, an idle `when` differs from `wait`: the lower clauses can run meanwhile. */
static void add_wait(Process *process, Code *parent) {
  Program *program = process->program;
  Generator *generator = process->generator;
  guint delay = 1 + below(generator, 3);
  gboolean idles =
      risks(program, SLIP_STALE) || risks(program, SLIP_ABSENT) || risks(program, SLIP_IDLE);
  if (process->region.in_when && one_in(generator, idles ? 2 : 6))
    line(generator,
         line(generator, line(generator, parent, "when"), "after %u milliseconds", delay),
         "terminate");
  else
    line(generator, parent, "wait until %s", timing(process, "after", delay));
}

static Code *call(Process *process, gboolean borrows, guint depth);

static Code *add_twice(Process *process, Code *parent) {
  Generator *generator = process->generator;
  return block(generator,
               line(generator, line(generator, parent, "repeat"), "for each Natural from 1 for 2"));
}

/* ---- Objects ---- */

void add_fault(Process *process, Code *parent) {
  const char *sum = process->scope.sum;
  line(process->generator, parent, "assign %s (%s ÷ (%s \\ 2))", sum, sum, sum);
}

static void change_objects(Process *process, Code *parent) {
  Generator *generator = process->generator;
  line(generator, parent, "assign %s ¬%s", process->flag, process->flag);
  line(generator, parent, "assign %s (5 - %s)", process->count, process->count);
  if (!risks(process->program, SLIP_ABSENT) || process->borrows_objects || one_in(generator, 3)) {
    line(generator, parent, "assign %s text of ( 678 )", process->parcel);
    return;
  }
  line(generator, parent, "destroy %s", process->parcel);
  add_wait(process, parent);
  line(generator, parent, "create %s : text of ( 678 )", process->parcel);
}

static void read_objects(Process *process, Code *parent) {
  Generator *generator = process->generator;
  const char *sum = process->scope.sum;
  line(generator, parent, "assign %s (%s + length of ( %s ))", sum, sum, process->parcel);
  if (!risks(process->program, SLIP_STALE) || one_in(generator, 2))
    return;
  Code *selection = line(generator, parent, "if");
  line(generator, line(generator, selection, "is odd of ( %s )", process->count), "skip");
  line(generator, line(generator, selection, "is ¬odd of ( %s )", process->count), "skip");
}

void add_object_work(Process *process, Code *parent) {
  share_objects(process);
  if (process->region.keeps && wants(process->program, C_BORROWED))
    add(process->generator, parent, call(process, TRUE, 0));
  else if (process->region.keeps)
    change_objects(process, parent);
  else
    read_objects(process, parent);
}

/* ---- Conversations ---- */

/* Puts work between each test of the flag and its communication. */
static void fill_gaps(Process *process) {
  HsList gaps = process->scope.gaps;
  process->scope.gaps = (HsList){0};
  HS_FOREACH (Code, gap, gaps) {
    if (!risks(process->program, SLIP_STALE))
      continue;
    if (one_in(process->generator, 3))
      add_work(process, gap, 0);
    else
      add_wait(process, gap);
  }
}

/* Lets the protocol's code use the objects that the clauses share, where that is safe or a slip. */
static void lend_objects(Process *process) {
  Program *program = process->program;
  gboolean keeps = process->region.keeps;
  process->scope.flag = keeps || risks(program, SLIP_STALE) ? process->flag : NULL;
  process->scope.parcel = keeps && risks(program, SLIP_ABSENT) ? process->parcel : NULL;
}

/* Puts the last step of a conversation where it may not be taken. */
static void slip_in_last_step(Process *process, Code *conversation) {
  Program *program = process->program;
  Generator *generator = process->generator;
  Code *holder = line(generator, NULL, "sequence"), *place = NULL;
  if (risks(program, SLIP_UNSURE) && (place = add_uncertain(process, holder)) &&
      slips(program, SLIP_UNSURE)) {
    add(generator, place, conversation->inset.items[conversation->inset.length - 1]);
    conversation->inset.items[conversation->inset.length - 1] = holder;
  }
}

Code *converse(Process *process, Port *port, guint depth) {
  Program *program = process->program;
  Generator *generator = process->generator;
  Service *service = port->service;
  Region around = process->region;
  gboolean holds = depth > 0 && service->steps != 1 && wants(program, C_OVERLAP);
  if (holds && process->region.group == 0)
    process->region.group = ++generator->names;
  record_use(process, port);
  lend_objects(process);
  const char *name =
      service->instance ? spell(program, "%s[%u]", port->name, service->instance) : port->name;
  Code *conversation = protocol_consume(generator, &process->scope, service->protocol, name);
  if (service->instance && service->steps > 1 && slips(program, SLIP_INSTANCE)) {
    const char *other = spell(program, "%s[%u]", port->name, 3 - service->instance);
    const Code *astray = protocol_consume(generator, &process->scope, service->protocol, other);
    conversation->inset.items[1] = astray->inset.items[1];
  }
  process->scope.flag = process->scope.parcel = NULL;
  if (conversation->inset.length > 1)
    slip_in_last_step(process, conversation);
  HS_FOREACH (Service, above, around.feedback) {
    if (above != service)
      continue;
    service->fed_back = TRUE;
    if (service->component)
      mark(conversation, service->portless ? C_PORTLESS_FEEDBACK : C_FEEDBACK);
    else if (!process->component)
      mark(conversation, C_CLIENT_FEEDBACK);
  }
  process->region.held = extended(program, around.held, port);
  fill_gaps(process);
  Code *meanwhile = block(generator, NULL);
  if (holds)
    add_work(process, meanwhile, depth - 1);
  if (service->steps != 1 &&
      one_in(generator, service->fed_back && risks(program, SLIP_IDLE) ? 1 : 5))
    add_wait(process, meanwhile);
  if (meanwhile->inset.length > 0)
    insert(generator, conversation, 1, meanwhile);
  process->region = around;
  return conversation;
}

Code *split_at_guard(Process *process, Code *conversation, guint step) {
  Generator *generator = process->generator;
  const Code *first = conversation->inset.items[step];
  Code *guard = mark(first->inset.items[0], C_CLIENT_GUARD), *rest = block(generator, guard);
  for (guint i = 1; i < first->inset.length; i++)
    add(generator, rest, first->inset.items[i]);
  for (guint i = step + 1; i < conversation->inset.length; i++)
    add(generator, rest, conversation->inset.items[i]);
  conversation->inset.length = step;
  return guard;
}

gboolean may_guard(Process *process, const Port *port) {
  const Component *provider = port->service->component;
  return (provider && provider->unguarded) || risks(process->program, SLIP_GUARDS);
}

/* Its first communication is a guard, which may time out. */
static void add_attempt(Process *process, Code *conversation) {
  Generator *generator = process->generator;
  Code *guard = split_at_guard(process, conversation, 0);
  Code *selection = line(generator, conversation, "if");
  add(generator, selection, guard);
  Port *other = one_in(generator, 3) ? choose_port(process) : NULL;
  if (other && may_guard(process, other) && !g_str_has_suffix(guard->text, other->name))
    add(generator, selection, split_at_guard(process, converse(process, other, 0), 0));
  if (wants(process->program, C_KEYBOARD))
    line(generator, add_keyboard_guard(process, selection), "skip");
  if (wants(process->program, C_BEFORE))
    line(generator, line(generator, selection, "%s", timing(process, "before", 1)), "skip");
  if (wants(process->program, C_POLL))
    line(generator, mark(line(generator, selection, "otherwise"), C_POLL), "skip");
  else if (one_in(generator, 2))
    line(generator, line(generator, selection, "%s", timing(process, "after", below(generator, 3))),
         "skip");
}

/* The last communication of a straight protocol is the guard of a `when`. */
static void add_awaited_end(Process *process, Code *conversation) {
  Program *program = process->program;
  Generator *generator = process->generator;
  Code *guard = split_at_guard(process, conversation, conversation->inset.length - 1);
  Code *when = line(generator, conversation, "when"), *response = guard->inset.items[0];
  gboolean watched = wants(program, C_WATCHMAN);
  if (watched) {
    port_for(process, program->watchman);
    line(generator,
         line(generator, when, "receive %s from Watchman",
              declare(generator, &process->scope, "Fault")),
         "skip");
  }
  add(generator, when, guard);
  if (watched && slips(program, SLIP_ABANDONED))
    add_fault(process, response);
  line(generator, response, "terminate");
}

/* Opens two services, and awaits the end of either in a `when`; then completes the other. */
static gboolean add_race(Process *process, Code *parent) {
  Generator *generator = process->generator;
  Port *one = choose_port(process);
  if (!one || one->service->steps < 2 || !process->region.keeps)
    return FALSE;
  Region around = process->region;
  process->region.group = around.group ? around.group : ++generator->names;
  process->region.held = extended(process->program, around.held, one);
  Port *ports[] = {one, choose_port(process)};
  gboolean races = ports[1] && ports[1]->service->steps >= 2 && slips(process->program, SLIP_RACE);
  if (races) {
    share_objects(process);
    line(generator, parent, "assign %s False", process->flag);
    Code *when = line(generator, NULL, "when"), *selection = line(generator, NULL, "if");
    for (guint i = 0; i < 2; i++) {
      record_use(process, ports[i]);
      Code *conversation =
          protocol_consume(generator, &process->scope, ports[i]->service->protocol, ports[i]->name);
      Code *guard = split_at_guard(process, conversation, conversation->inset.length - 1);
      add(generator, parent, conversation);
      add(generator, when, guard);
      Code *response = guard->inset.items[0];
      if (i == 1)
        line(generator, response, "assign %s True", process->flag);
      if (one_in(generator, 2))
        add_wait(process, response);
      line(generator, response, "terminate");
      Code *clause = i == 0 ? line(generator, selection, "is %s", process->flag)
                            : line(generator, selection, "otherwise");
      line(generator, clause, "%s", guard->text);
    }
    add(generator, parent, when);
    add(generator, parent, selection);
  }
  process->region = around;
  return races;
}

static gboolean add_conversation(Process *process, Code *parent, guint depth) {
  Port *port = choose_port(process);
  if (!port)
    return FALSE;
  Code *conversation = converse(process, port, depth);
  if (one_in(process->generator, port->service->synchronized ? 2 : 6))
    parent = add_twice(process, parent);
  add(process->generator, parent, conversation);
  if (!wants(process->program, C_CLIENT_GUARD) &&
      !(wants(process->program, C_POLL) && may_guard(process, port)))
    return TRUE;
  if (may_guard(process, port) && !risks(process->program, SLIP_ABANDONED))
    add_attempt(process, conversation);
  else if (port->service->steps > 1 && !port->service->fed_back)
    add_awaited_end(process, conversation);
  return TRUE;
}

/* ---- Other processes ---- */

static void lend(Process *callee, const char *class, const char *name) {
  add_parameter(callee, callee->borrowed, class, name, name);
}

static Code *call(Process *process, gboolean borrows, guint depth) {
  Generator *generator = process->generator;
  Process *callee = callee_new(process);
  Code *body = line(generator, NULL, "sequence");
  lend_feedback(callee);
  begin_sum(callee);
  if (borrows && process->flag && process->region.keeps) {
    lend(callee, "Boolean", callee->flag = process->flag);
    lend(callee, "Natural", callee->count = process->count);
    lend(callee, "String", callee->parcel = process->parcel);
    callee->borrows_objects = TRUE;
    change_objects(callee, body);
  } else if (borrows) {
    lend(callee, "Natural", process->scope.sum);
    line(generator, body, "assign %s %s", process->scope.sum, callee->scope.sum);
  }
  if (borrows)
    mark(body, C_BORROWED);
  add_work(callee, block(generator, body), depth);
  add(generator, callee->scope.creations, body);
  return process_place(callee, NULL);
}

/* A process that works before it refers to itself, and perhaps after, or across the reference. */
static Code *call_recursive(Process *process, guint depth) {
  Program *program = process->program;
  Generator *generator = process->generator;
  Process *callee = callee_new(process);
  lend_feedback(callee);
  begin_sum(callee);
  const char *levels = one_in(generator, 2) ? "1" : "2";
  add_parameter(callee, callee->received, "Natural", "depth",
                favours(program, C_RECURSION_IN_LINE) ? create_object(process, "Natural", levels)
                                                      : levels);
  Code *selection = line(generator, NULL, "if");
  Code *body = block(generator, line(generator, selection, "is (depth > 0)"));
  Port *held = slips(program, SLIP_REENTRY) ? choose_port(callee) : NULL;
  if (held) {
    Code *conversation = converse(callee, held, depth);
    insert(generator, conversation, 1, add_recursion(callee, NULL));
    add(generator, body, conversation);
  } else {
    add_work(callee, body, depth);
    add_recursion(callee, body);
  }
  if (one_in(generator, 2))
    add_work(callee, body, 0);
  Code *last = block(generator, line(generator, selection, "otherwise"));
  if (one_in(generator, 2))
    add_work(callee, last, 0);
  add(generator, callee->scope.creations, mark(selection, C_RECURSIVE_CLIENT));
  return process_place(callee, NULL);
}

/* A `parallel` of copies of one process, which all have the ports that they are lent. */
static void add_copies(Process *process, Code *parent, guint depth) {
  Program *program = process->program;
  Generator *generator = process->generator;
  Region around = process->region;
  if (process->region.group == 0)
    process->region.group = ++generator->names;
  process->region.momentary |= one_in(generator, 2) && !risks(program, SLIP_COPIES);
  Code *copies = line(generator, line(generator, parent, "parallel"),
                      "for each Natural from 1 for %u", 1 + below(generator, 3));
  add(generator, mark(copies, C_NESTED_COPIES),
      call(process, FALSE, risks(program, SLIP_COPIES) ? 1 : depth));
  process->region = around;
}

static gboolean add_variation(Process *process, Code *parent, guint depth) {
  Program *program = process->program;
  Code *uncertain = NULL;
  if (wants(program, C_RECURSIVE_CLIENT) || wants(program, C_RECURSION_IN_LINE))
    add(process->generator, parent, call_recursive(process, depth));
  else if (wants(program, C_NESTED_COPIES))
    add_copies(process, parent, depth);
  else if (wants(program, C_INHERITED_PORTS) ||
           (process->region.feedback.length > 0 && wants(program, C_LENT_FEEDBACK)))
    add(process->generator, parent, call(process, FALSE, depth));
  else if ((uncertain = add_uncertain(process, parent)))
    add_work(process, uncertain, depth);
  else
    return FALSE;
  return TRUE;
}

static void add_parallel(Process *process, Code *parent, guint depth) {
  Generator *generator = process->generator;
  Region around = process->region;
  if (process->region.group == 0)
    process->region.group = ++generator->names;
  Code *parallel = mark(line(generator, parent, "parallel"), C_NESTED_PARALLEL);
  add(generator, parallel, call(process, wants(process->program, C_BORROWED), depth));
  process->region.momentary |= !risks(process->program, SLIP_HOLDING);
  add(generator, parallel, call(process, FALSE, depth));
  process->region = around;
}

static gboolean add_construction(Process *process, Code *parent, guint depth) {
  const Constructs clauses = ONLY(C_TERMINATE) | ONLY(C_DISABLE) | ONLY(C_TIMER) | ONLY(C_QUIET) |
                             ONLY(C_WATCHMAN) | ONLY(C_CLIENT_FEEDBACK) | ONLY(C_REPLICATED_EVENT) |
                             ONLY(C_LENT_FEEDBACK) | ONLY(C_SHARED_OBJECT);
  Program *program = process->program;
  Generator *generator = process->generator;
  if (risks(program, SLIP_RACE) && add_race(process, parent))
    return TRUE;
  if (add_variation(process, parent, depth))
    return TRUE;
  if (process->level->depth < 2 && wants(program, C_NESTED_NETWORK) && one_in(generator, 2)) {
    mark(add_system(process, parent), C_NESTED_NETWORK);
  } else if (wants(program, C_NESTED_PARALLEL)) {
    add_parallel(process, parent, depth);
  } else if ((!process->region.in_when || one_in(generator, 4)) && wants_any(program, clauses)) {
    add_inner_when(process, parent, depth);
  } else if (wants(program, C_BORROWED)) {
    add(generator, parent, call(process, TRUE, depth));
  } else if (one_in(generator, 6)) {
    add_work(process, add_twice(process, parent), depth);
  } else if (one_in(generator, 10)) {
    Code *selection = line(generator, parent, "if");
    Code *even = line(generator, selection, "is ((%s \\ 2) = 0)", process->scope.sum);
    add_work(process, block(generator, even), depth);
    add_work(process, block(generator, line(generator, selection, "otherwise")), 0);
  } else {
    return FALSE;
  }
  return TRUE;
}

void add_work(Process *process, Code *parent, guint depth) {
  Program *program = process->program;
  Generator *generator = process->generator;
  if (--program->fuel > 0 && depth > 0 && add_construction(process, parent, depth - 1))
    return;
  if (one_in(generator, 8))
    add_wait(process, parent);
  if (process->region.keeps && !process->borrows_objects && slips(program, SLIP_GONE)) {
    share_objects(process);
    line(generator, parent, "destroy %s", process->parcel);
    read_objects(process, parent);
  }
  if (add_conversation(process, parent, depth) || !one_in(generator, 3))
    return;
  record_use(process, port_for(process, program->console));
  line(generator, parent, "send \".\" to Console");
}
