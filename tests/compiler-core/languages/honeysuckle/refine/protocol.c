/* Random protocols, as a service and as the code of either end. */
#include "tests/compiler-core/languages/honeysuckle/refine/generator.h"

typedef enum { SIGNAL, NUMBER, OBJECT, MESSAGE_KINDS } Message;

typedef enum {
  COMMUNICATION,
  SEQUENCE,
  BRANCH,   /* On a Boolean that one end sends. */
  LOOP,     /* Likewise. */
  COUNTED,  /* A replication. */
  SIZED,    /* One whose count an end sends. */
  CHOICE,   /* By the client, among sequences that start with different communications. */
  OPTIONAL, /* The same, with `otherwise`. */
} Kind;

struct Protocol {
  Kind kind;
  gboolean to_client;
  Message message;
  guint count;
  gboolean fixed; /* Of a BRANCH: the provider always sends True, so the service has no `if`. */
  HsList parts;   /* Protocol */
};

static Protocol *make(Generator *generator, Protocol *parent, Kind kind) {
  Protocol *protocol = HS_NEW(generator->arena, Protocol);
  *protocol = (Protocol){kind, one_in(generator, 2), NUMBER, 1 + below(generator, 3), FALSE, {0}};
  if (one_in(generator, 2))
    protocol->message = below(generator, MESSAGE_KINDS);
  if (parent)
    hs_list_append(generator->arena, &parent->parts, protocol);
  return protocol;
}

static void add_steps(Generator *generator, Protocol *sequence, guint count, guint depth);

/* No branch starts with the `message` of the choice itself. */
static Protocol *add_choice(Generator *generator, Protocol *parent, Kind kind, guint depth) {
  Protocol *choice = make(generator, parent, kind);
  guint first = choice->message + 1;
  for (guint i = kind == OPTIONAL ? below(generator, 2) : 0; i < 2; i++) {
    Protocol *branch = make(generator, choice, SEQUENCE);
    make(generator, branch, COMMUNICATION)->message = (first + i) % MESSAGE_KINDS;
    add_steps(generator, branch, below(generator, 2), depth);
  }
  return choice;
}

static void add_steps(Generator *generator, Protocol *sequence, guint count, guint depth) {
  for (guint i = 0; i < count; i++) {
    Kind kind = depth > 0 && one_in(generator, 2) ? BRANCH + below(generator, 6) : COMMUNICATION;
    if (kind >= CHOICE) {
      Message other = add_choice(generator, sequence, kind, depth - 1)->message;
      if (kind == OPTIONAL)
        make(generator, sequence, COMMUNICATION)->message = other;
      continue;
    }
    Protocol *step = make(generator, sequence, kind);
    for (guint j = 0; kind != COMMUNICATION && j < (kind == BRANCH ? 2 : 1); j++)
      add_steps(generator, make(generator, step, SEQUENCE),
                below(generator, 2) + (kind != BRANCH || j == 0), depth - 1);
  }
}

/* It is a choice, if only of one sequence. */
Protocol *protocol_new(Generator *generator) {
  if (one_in(generator, 6))
    return add_choice(generator, NULL, CHOICE, 1);
  Protocol *whole = make(generator, NULL, CHOICE), *sequence = make(generator, whole, SEQUENCE);
  make(generator, sequence, COMMUNICATION)->to_client = one_in(generator, 5);
  add_steps(generator, sequence, below(generator, 3), 2);
  if (!one_in(generator, 5))
    return whole;
  /* To go on must not look like leaving and starting again. */
  const Protocol *opening = sequence->parts.items[0];
  const Protocol *choice = add_choice(generator, sequence, OPTIONAL, 1);
  HS_FOREACH (Protocol, branch, choice->parts) {
    Protocol *guard = branch->parts.items[0];
    if (guard->message == opening->message)
      guard->to_client = !opening->to_client;
  }
  return whole;
}

Protocol *protocol_new_straight(Generator *generator, guint steps, gboolean transfers) {
  Protocol *whole = make(generator, NULL, CHOICE), *sequence = make(generator, whole, SEQUENCE);
  for (guint i = 0; i < steps; i++) {
    Protocol *step = make(generator, sequence, COMMUNICATION);
    step->to_client = one_in(generator, i == 0 ? 5 : 2);
    step->message = transfers && !one_in(generator, 3) ? OBJECT
                    : one_in(generator, 4)             ? NUMBER
                                                       : SIGNAL;
  }
  return whole;
}

Protocol *protocol_new_forked(Generator *generator, gboolean on_value) {
  Protocol *whole = protocol_new_straight(generator, 1, FALSE), *sequence = whole->parts.items[0];
  if (on_value) {
    Protocol *branch = make(generator, sequence, BRANCH);
    branch->fixed = one_in(generator, 5);
    branch->to_client = branch->fixed || one_in(generator, 4);
    for (guint i = 0; i < 2; i++)
      add_steps(generator, make(generator, branch, SEQUENCE),
                i == 0          ? 1
                : branch->fixed ? 0
                                : below(generator, 2),
                0);
  } else {
    add_choice(generator, sequence, CHOICE, 0);
  }
  return whole;
}

/* ---- The service ---- */

static const char *step_text(const Protocol *step) {
  static const char *const texts[][MESSAGE_KINDS] = {
      {"receive signal", "receive a Natural", "acquire a String"},
      {"send signal", "send a Natural", "transfer a String"}};
  return texts[step->to_client][step->message];
}

static void define_parts(Generator *generator, Scope *scope, const Protocol *sequence, guint first,
                         Code *parent);

static void define_step(Generator *generator, Scope *scope, const Protocol *step, Code *parent) {
  if (step->fixed) {
    line(generator, parent, "send True");
    define_parts(generator, scope, step->parts.items[0], 0, parent);
    return;
  }
  const char *flag =
      step->kind == BRANCH || step->kind == LOOP ? declare(generator, scope, "Boolean") : NULL;
  const char *verb = step->to_client ? "send" : "receive";
  if (step->kind == COMMUNICATION) {
    line(generator, parent, "%s", step_text(step));
  } else if (step->kind == BRANCH) {
    line(generator, parent, "%s %s", verb, flag);
    Code *selection = line(generator, parent, "if");
    define_parts(generator, scope, step->parts.items[0], 0,
                 line(generator, selection, "is %s", flag));
    define_parts(generator, scope, step->parts.items[1], 0,
                 line(generator, selection, "otherwise"));
  } else if (step->kind == LOOP) {
    Code *repetition = line(generator, parent, "repeat");
    line(generator, line(generator, repetition, "always"), "%s %s", verb, flag);
    define_parts(generator, scope, step->parts.items[0], 0,
                 line(generator, repetition, "while %s", flag));
  } else if (step->kind == COUNTED) {
    define_parts(generator, scope, step->parts.items[0], 0,
                 line(generator, line(generator, parent, "repeat"),
                      "for each Natural from 1 for %u", step->count));
  } else if (step->kind == SIZED) {
    const char *size = declare(generator, scope, "Natural");
    line(generator, parent, "%s %s", verb, size);
    define_parts(
        generator, scope, step->parts.items[0], 0,
        line(generator, line(generator, parent, "repeat"), "for each Natural from 1 for %s", size));
  } else {
    Code *selection = line(generator, parent, "if");
    HS_FOREACH (Protocol, branch, step->parts)
      define_parts(generator, scope, branch, 1,
                   line(generator, selection, "%s", step_text(branch->parts.items[0])));
    if (step->kind == OPTIONAL)
      line(generator, line(generator, selection, "otherwise"), "skip");
  }
}

static void define_parts(Generator *generator, Scope *scope, const Protocol *sequence, guint first,
                         Code *parent) {
  Code *code = line(generator, parent, "sequence");
  for (guint i = first; i < sequence->parts.length; i++)
    define_step(generator, scope, sequence->parts.items[i], code);
}

Code *protocol_define(Generator *generator, const Protocol *protocol, const char *name) {
  Code *item = line(generator, NULL, "service %s is", name), *body = line(generator, NULL, "{");
  Scope scope = scope_new(generator);
  add(generator, body, scope.named);
  if (protocol->parts.length == 1)
    define_parts(generator, &scope, protocol->parts.items[0], 0, body);
  else
    define_step(generator, &scope, protocol, body);
  add(generator, item, scope.named->inset.length > 0 ? body : body->inset.items[1]);
  return item;
}

/* ---- Either end ---- */

typedef struct {
  Generator *generator;
  Scope *scope;
  const char *port;
  gboolean is_client;
} End;

static gboolean sends(const End *end, const Protocol *step) {
  return step->to_client != end->is_client;
}

/* Returns the communication. What it brings is added to the sum by `*after`, which may be NULL. */
static Code *communicate(const End *end, const Protocol *step, const char *value, Code **after) {
  Generator *generator = end->generator;
  Scope *scope = end->scope;
  *after = NULL;
  if (step->message == SIGNAL)
    return line(generator, NULL, sends(end, step) ? "send signal to %s" : "receive signal from %s",
                end->port);
  if (step->message == NUMBER && sends(end, step))
    return line(generator, NULL, "send %s to %s", value, end->port);
  if (sends(end, step) && scope->parcel) {
    *after = line(generator, NULL, "create %s : text of ( 345 )", scope->parcel);
    return line(generator, NULL, "transfer %s to %s", scope->parcel, end->port);
  }
  const char *object = declare(generator, scope, step->message == NUMBER ? "Natural" : "String");
  if (sends(end, step)) {
    line(generator, scope->creations, "create %s : text of ( 12 )", object);
    *after = line(generator, NULL, "create %s : text of ( 345 )", object);
    return line(generator, NULL, "transfer %s to %s", object, end->port);
  }
  *after = line(generator, NULL,
                step->message == NUMBER ? "assign %s (((%s × 31) + %s) \\ 1009)"
                                        : "assign %s (%s + (length of ( %s ) ÷ 4) + 1)",
                scope->sum, scope->sum, object);
  return line(generator, NULL, "%s %s from %s", step->message == NUMBER ? "receive" : "acquire",
              object, end->port);
}

static Code *follow_parts(const End *end, const Protocol *sequence, guint first, Code *parent);

/* A guard, with its response beneath it, whose block is returned. */
static Code *follow_guarded(const End *end, const Protocol *branch, gboolean opens, Code *parent) {
  Code *after, *guard = communicate(end, branch->parts.items[0], "7", &after);
  add(end->generator, parent, guard);
  Code *response = line(end->generator, guard, "sequence");
  if (opens)
    line(end->generator, response, "assign %s %u", end->scope->sum, below(end->generator, 99));
  if (after)
    add(end->generator, response, after);
  return follow_parts(end, branch, 1, response);
}

static void follow_choice(const End *end, const Protocol *step, Code *parent) {
  Generator *generator = end->generator;
  Code *selection = line(generator, parent, "if");
  guint count = step->parts.length, ways = count + (step->kind == OPTIONAL);
  for (guint i = 0; i < count; i++) {
    if (!end->is_client)
      follow_guarded(end, step->parts.items[i], FALSE, selection);
    else if (i + 1 == ways)
      follow_parts(end, step->parts.items[i], 0, line(generator, selection, "otherwise"));
    else
      follow_parts(end, step->parts.items[i], 0,
                   line(generator, selection, "is ((%s \\ %u) = %u)", end->scope->sum, ways, i));
  }
  if (step->kind == OPTIONAL)
    line(generator, line(generator, selection, "otherwise"), "skip");
}

/* Tests the scope's flag, and only then sends it. */
static void follow_branch_on_flag(const End *end, const Protocol *step, Code *parent) {
  Generator *generator = end->generator;
  Scope *scope = end->scope;
  Code *selection = line(generator, parent, "if");
  for (guint i = 0; i < 2; i++) {
    Code *clause = i == 0 ? line(generator, selection, "is %s", scope->flag)
                          : line(generator, selection, "otherwise");
    Code *body = line(generator, clause, "sequence");
    hs_list_append(generator->arena, &scope->gaps, block(generator, body));
    line(generator, body, "send %s to %s", scope->flag, end->port);
    follow_parts(end, step->parts.items[i], 0, body);
  }
}

static void follow_branch(const End *end, const Protocol *step, Code *parent) {
  Generator *generator = end->generator;
  const char *sum = end->scope->sum;
  gboolean by_constants = sends(end, step) && one_in(generator, 2);
  const char *test = hs_arena_printf(generator->arena, "((%s \\ 2) = 0)", sum);
  Code *whole = line(generator, parent, "sequence");
  if (!sends(end, step)) {
    test = declare(generator, end->scope, "Boolean");
    line(generator, whole, "receive %s from %s", test, end->port);
  } else if (!by_constants) {
    line(generator, whole, "send %s to %s", test, end->port);
  }
  Code *selection = line(generator, whole, "if");
  for (guint i = 0; i < 2; i++) {
    Code *clause = i == 0 ? line(generator, selection, "is %s", test)
                          : line(generator, selection, "otherwise");
    Code *body = line(generator, clause, "sequence");
    if (by_constants)
      line(generator, body, "send %s to %s", i == 0 ? "True" : "False", end->port);
    follow_parts(end, step->parts.items[i], 0, body);
  }
}

static void follow_loop(const End *end, const Protocol *step, Code *parent) {
  Generator *generator = end->generator;
  Code *repetition = line(generator, parent, "repeat");
  if (sends(end, step)) {
    Code *turn =
        line(generator,
             line(generator, repetition, "for each Natural from 1 for (%s \\ 3)", end->scope->sum),
             "sequence");
    line(generator, turn, "send True to %s", end->port);
    follow_parts(end, step->parts.items[0], 0, turn);
    line(generator, parent, "send False to %s", end->port);
    return;
  }
  const char *more = declare(generator, end->scope, "Boolean");
  line(generator, line(generator, repetition, "always"), "receive %s from %s", more, end->port);
  follow_parts(end, step->parts.items[0], 0, line(generator, repetition, "while %s", more));
}

/* It counts with `for each`, or by hand in either direction. */
static void follow_sized(const End *end, const Protocol *step, Code *parent) {
  Generator *generator = end->generator;
  Code *whole = line(generator, parent, "sequence");
  const char *size = declare(generator, end->scope, "Natural");
  line(generator, end->scope->creations, "create %s : 0", size);
  if (sends(end, step)) {
    line(generator, whole, "assign %s (%s \\ 3)", size, end->scope->sum);
    line(generator, whole, "send %s to %s", size, end->port);
  } else {
    line(generator, whole, "receive %s from %s", size, end->port);
  }
  guint style = generator->by_hand ? below(generator, 3) : 0;
  const char *done = style == 2 ? declare(generator, end->scope, "Natural") : NULL;
  if (done) {
    line(generator, end->scope->creations, "create %s : 0", done);
    line(generator, whole, "assign %s 0", done);
  }
  Code *repetition = line(generator, whole, "repeat");
  Code *clause = done ? line(generator, repetition, "while (%s < %s)", done, size)
                      : line(generator, repetition,
                             style ? "while (%s > 0)" : "for each Natural from 1 for %s", size);
  Code *turn = line(generator, clause, "sequence");
  follow_parts(end, step->parts.items[0], 0, turn);
  if (done)
    line(generator, turn, "assign %s (%s + 1)", done, done);
  else if (style)
    line(generator, turn, "assign %s (%s - 1)", size, size);
}

static void follow_step(const End *end, const Protocol *step, Code *parent) {
  Generator *generator = end->generator;
  if (step->kind == COMMUNICATION) {
    Code *after, *both = line(generator, parent, "sequence");
    add(generator, both, communicate(end, step, end->scope->sum, &after));
    if (after)
      add(generator, both, after);
  } else if (step->fixed && sends(end, step)) {
    line(generator, parent, "send True to %s", end->port);
    follow_parts(end, step->parts.items[0], 0, parent);
  } else if (step->kind == BRANCH && end->scope->flag && sends(end, step)) {
    follow_branch_on_flag(end, step, parent);
  } else if (step->kind == BRANCH) {
    follow_branch(end, step, parent);
  } else if (step->kind == LOOP) {
    follow_loop(end, step, parent);
  } else if (step->kind == SIZED) {
    follow_sized(end, step, parent);
  } else if (step->kind != COUNTED) {
    follow_choice(end, step, parent);
  } else if (one_in(generator, 3)) {
    for (guint i = 0; i < step->count; i++)
      follow_parts(end, step->parts.items[0], 0, parent);
  } else {
    follow_parts(end, step->parts.items[0], 0,
                 line(generator, line(generator, parent, "repeat"), "for each Natural from 1 to %u",
                      step->count));
  }
}

static Code *follow_parts(const End *end, const Protocol *sequence, guint first, Code *parent) {
  Code *code = block(end->generator, parent);
  for (guint i = first; i < sequence->parts.length; i++)
    follow_step(end, sequence->parts.items[i], code);
  if (!end->is_client)
    hs_list_append(end->generator->arena, &end->scope->holes, code);
  return code;
}

Code *protocol_consume(Generator *generator, Scope *scope, const Protocol *protocol,
                       const char *port) {
  End end = {generator, scope, port, TRUE};
  return follow_parts(&end, protocol->parts.items[below(generator, protocol->parts.length)], 0,
                      NULL);
}

guint protocol_openings(const Protocol *protocol) {
  return protocol->parts.length;
}

Code *protocol_provide(Generator *generator, Scope *scope, const Protocol *protocol, guint opening,
                       const char *port, Code *construction) {
  End end = {generator, scope, port, FALSE};
  return follow_guarded(&end, protocol->parts.items[opening], TRUE, construction);
}
