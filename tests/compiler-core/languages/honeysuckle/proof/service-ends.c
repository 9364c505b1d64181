/* Providers and clients that follow a random protocol: see services.h.
 *
 * Each process receives a Natural, `luck`, on which its own decisions depend. So the checker has to
 * allow for every path, while different clients and sessions take different ones. */
#include "tests/compiler-core/languages/honeysuckle/proof/services.h"

/* A communication, and the object that it uses, if any. */
typedef struct {
  const char *text, *object;
} Communication;

static gboolean varies(const Writer *writer) {
  return one_in(writer->generator, writer->plainness);
}

Writer writer_begin(const Writer *outer, const char *name) {
  Generator *generator = outer->generator;
  Writer writer = *outer;
  writer.scope = scope_new(generator);
  writer.item = line(generator, NULL, "process %s is", name);
  Code *composition = line(generator, writer.item, "{");
  line(generator, composition, "received Natural luck");
  writer.interface = line(generator, composition, "interface");
  line(generator, writer.interface, "%s of Talk", writer.end == CLIENT ? "client" : "provider");
  add(generator, composition, writer.scope.named);
  line(generator, writer.scope.named, "Natural tick");
  line(generator, writer.scope.creations, "create tick : luck");
  Code *whole = line(generator, composition, "sequence");
  add(generator, whole, writer.scope.creations);
  writer.body = block(generator, whole);
  return writer;
}

void writer_end(const Writer *writer) {
  add(writer->generator, writer->collection, writer->item);
}

static const char *created(Writer *writer, const char *class, const char *value) {
  const char *object = declare(writer->generator, &writer->scope, class);
  line(writer->generator, writer->scope.creations, "create %s : %s", object, value);
  return object;
}

Code *add_occasional_clause(Writer *writer, Code *selection) {
  Generator *generator = writer->generator;
  guint period = 2 + below(generator, 2);
  return block(generator, line(generator, selection, "is ((tick \\ %u) = %u)", period,
                               below(generator, period)));
}

Code *add_otherwise(const Writer *writer, Code *selection) {
  return block(writer->generator, line(writer->generator, selection, "otherwise"));
}

/* Adds to the sequence what must come before the communication. A step that the service branches on
 * sends `value`. */
static Communication prepare(Writer *writer, Code *sequence, const Form *step, const char *value) {
  Generator *generator = writer->generator;
  const Message *message = &step->message;
  gboolean sends = step->sender == writer->end;
  const char *verb = sends ? (message->is_object ? "transfer" : "send")
                           : (message->is_object ? "acquire" : "receive");
  const char *object = message->example;
  if (message->is_object) {
    object = declare(generator, &writer->scope, message->class);
    if (sends)
      line(generator, sequence, "create %s : %s", object, message->example);
  } else if (message->class && !(sends && !value && (message->is_fixed || !varies(writer)))) {
    object = created(writer, message->class, message->example);
    if (sends && value)
      line(generator, sequence, "assign %s %s", object, value);
  }
  return (Communication){
      hs_arena_printf(generator->arena, "%s %s %s Talk", verb, object, sends ? "to" : "from"),
      object};
}

Code *add_clause(const Writer *writer, Code *construction, const char *text) {
  return block(writer->generator, line(writer->generator, construction, "%s", text));
}

/* Makes a communication, plainly or as a guard. */
static void communicate(Writer *writer, Code *sequence, const Form *step, const char *text) {
  Generator *generator = writer->generator;
  if (step->guarding != writer->end || !varies(writer)) {
    line(generator, sequence, "%s", text);
    return;
  }
  guint way = one_in(generator, 8) ? 0 : 1 + below(generator, 3);
  Code *construction = line(generator, sequence, way == 0 ? "when" : "if");
  Code *response = add_clause(writer, construction, text);
  if (way == 0)
    line(generator, response, "terminate");
  else if (way > 1)
    line(generator,
         add_clause(writer, construction, way == 2 ? "otherwise" : "after 1 milliseconds"), "%s",
         text);
}

static const char *follow_step(Writer *writer, Code *sequence, const Form *step,
                               const char *value) {
  Communication communication = prepare(writer, sequence, step, value);
  communicate(writer, sequence, step, communication.text);
  return communication.object;
}

/* Follows the parts of a sequence from `first` up to `end`. A stretch may be left to a callee. */
static void follow_parts(Writer *writer, Code *sequence, const Form *form, guint first, guint end) {
  Generator *generator = writer->generator;
  for (guint i = first; i < end; i++) {
    if (i + 1 < end && varies(writer) && one_in(generator, 3)) {
      const char *name = hs_arena_printf(generator->arena, "stretch%u", ++generator->names);
      Writer callee = writer_begin(writer, name);
      follow(&callee, callee.body, form->parts.items[i]);
      follow(&callee, callee.body, form->parts.items[++i]);
      writer_end(&callee);
      line(generator, sequence, "%s (luck ÷ 2)", name);
    } else {
      follow(writer, sequence, form->parts.items[i]);
    }
  }
}

void offer_branches(Writer *writer, Code *sequence, Code *construction, const Form *choice,
                    const char *first) {
  guint count = choice->parts.length, start = below(writer->generator, count);
  for (guint i = 0; i < count; i++) {
    const Form *branch = choice->parts.items[(start + i) % count];
    Code *response = add_clause(writer, construction,
                                prepare(writer, sequence, branch->parts.items[0], NULL).text);
    if (first)
      line(writer->generator, response, "%s", first);
    follow_parts(writer, response, branch, 1, branch->parts.length);
  }
}

static void provide_choice(Writer *writer, Code *sequence, Form *choice) {
  Generator *generator = writer->generator;
  gboolean alternates = !choice->otherwise && varies(writer);
  Code *construction = line(generator, NULL, alternates ? "when" : "if");
  offer_branches(writer, sequence, construction, choice, alternates ? "terminate" : NULL);
  if (!alternates && varies(writer) && one_in(generator, 2))
    provide_choice(writer, add_clause(writer, construction, "after 1 milliseconds"), choice);
  if (choice->otherwise)
    follow(writer, add_otherwise(writer, construction), choice->otherwise);
  add(generator, sequence, construction);
}

static gboolean recurs(const Form *branch) {
  HS_FOREACH (Form, part, branch->parts)
    if (part->kind == FORM_AGAIN)
      return TRUE;
  return FALSE;
}

static void make_choice(Writer *writer, Code *sequence, Form *choice) {
  Generator *generator = writer->generator;
  guint guards = choice->parts.length, ways = guards + (choice->otherwise != NULL);
  gboolean is_recursive = recurs(choice->parts.items[0]);
  guint taken = is_recursive ? ways : 1 + below(generator, ways);
  guint start = is_recursive ? 0 : below(generator, ways);
  Code *selection = taken > 1 ? line(generator, sequence, "if") : NULL;
  for (guint i = 0; i < taken; i++) {
    guint way = (start + i) % ways;
    Code *body = !selection               ? sequence
                 : i + 1 == taken         ? add_otherwise(writer, selection)
                 : is_recursive && i == 0 ? add_clause(writer, selection, "is (luck > 0)")
                                          : add_occasional_clause(writer, selection);
    follow(writer, body, way < guards ? choice->parts.items[way] : choice->otherwise);
  }
}

static void follow_branch(Writer *writer, Code *sequence, const Form *form) {
  Generator *generator = writer->generator;
  if (form->sender == writer->end && one_in(generator, 2)) {
    Code *selection = one_in(generator, 2) ? line(generator, sequence, "if") : NULL;
    guint first = below(generator, 2);
    for (guint i = 0; i < (selection ? 2 : 1); i++) {
      Code *body = !selection ? sequence
                   : i == 0   ? add_occasional_clause(writer, selection)
                              : add_otherwise(writer, selection);
      communicate(writer, body, form, i == first ? "send True to Talk" : "send False to Talk");
      follow(writer, body, form->parts.items[i != first]);
    }
    return;
  }
  const char *flag = follow_step(writer, sequence, form, "((tick \\ 2) = 0)");
  Code *selection = line(generator, sequence, "if");
  follow(writer, block(generator, line(generator, selection, "is %s", flag)), form->parts.items[0]);
  follow(writer, add_otherwise(writer, selection), form->parts.items[1]);
}

static void follow_while(Writer *writer, Code *sequence, const Form *form) {
  Generator *generator = writer->generator;
  if (form->sender == writer->end && one_in(generator, 3)) {
    for (guint turns = below(generator, 3); turns > 0; turns--) {
      communicate(writer, sequence, form, "send True to Talk");
      follow(writer, sequence, form->parts.items[0]);
    }
    communicate(writer, sequence, form, "send False to Talk");
    return;
  }
  const char *left = created(writer, "Natural", "0");
  line(generator, sequence, "assign %s (tick \\ 3)", left);
  Code *loop = line(generator, sequence, "repeat");
  const char *flag = follow_step(writer, add_clause(writer, loop, "always"), form,
                                 hs_arena_printf(generator->arena, "(%s > 0)", left));
  Code *body = block(generator, line(generator, loop, "while %s", flag));
  follow(writer, body, form->parts.items[0]);
  line(generator, body, "assign %s (%s ÷ 2)", left, left);
}

static void follow_count(Writer *writer, Code *sequence, const Form *form) {
  Generator *generator = writer->generator;
  if ((form->kind == FORM_TWICE || form->sender == writer->end) && one_in(generator, 3)) {
    guint turns = form->kind == FORM_TWICE ? 2 : below(generator, 3);
    if (form->kind == FORM_COUNT)
      communicate(writer, sequence, form,
                  hs_arena_printf(generator->arena, "send %u to Talk", turns));
    for (; turns > 0; turns--)
      follow(writer, sequence, form->parts.items[0]);
    return;
  }
  const char *count =
      form->kind == FORM_TWICE ? "2" : follow_step(writer, sequence, form, "(tick \\ 3)");
  Code *loop = line(generator, sequence, "repeat");
  follow(writer, block(generator, line(generator, loop, "for each Natural from 1 for %s", count)),
         form->parts.items[0]);
}

/* A service that recurs only at its end, followed by a loop. */
static void follow_as_loop(Writer *writer, Code *sequence, Form *choice) {
  Generator *generator = writer->generator;
  Form *branch = choice->parts.items[0];
  Form once = *branch, others = *choice;
  once.parts.length--;
  once.callees[PROVIDER] = once.callees[CLIENT] = NULL;
  others.parts.items++;
  others.parts.length--;
  if (writer->end == CLIENT) {
    Code *loop = line(generator, sequence, "repeat");
    follow(writer, add_clause(writer, loop, "for each Natural from 1 for (luck \\ 3)"), &once);
    if (others.parts.length > 0)
      make_choice(writer, sequence, &others);
    else
      follow(writer, sequence, others.otherwise);
    return;
  }
  const char *more = created(writer, "Boolean", "True");
  const char *finish = hs_arena_printf(generator->arena, "assign %s False", more);
  line(generator, sequence, "assign %s True", more);
  Code *loop = line(generator, sequence, "repeat");
  Code *body = block(generator, line(generator, loop, "while %s", more));
  Code *selection = line(generator, NULL, "if");
  follow_parts(writer,
               add_clause(writer, selection, prepare(writer, body, once.parts.items[0], NULL).text),
               &once, 1, once.parts.length);
  if (others.parts.length > 0)
    offer_branches(writer, body, selection, &others, finish);
  if (others.otherwise) {
    Code *last = add_otherwise(writer, selection);
    line(generator, last, "%s", finish);
    follow(writer, last, others.otherwise);
  }
  add(generator, body, selection);
}

static void follow_here(Writer *writer, Code *sequence, Form *form);

const char *callee_for(const Writer *writer, Form *form) {
  if (!form->callees[writer->end]) {
    const char *name = form->callees[writer->end] =
        hs_arena_printf(writer->generator->arena, "part%u", ++writer->generator->names);
    Writer callee = writer_begin(writer, name);
    follow_here(&callee, callee.body, form->kind == FORM_RECURSIVE ? form->parts.items[0] : form);
    writer_end(&callee);
  }
  return form->callees[writer->end];
}

static void follow_recursive(Writer *writer, Code *sequence, Form *form) {
  Form *choice = form->parts.items[0], *branch = choice->parts.items[0];
  const Form *last = branch->parts.items[branch->parts.length - 1];
  if (last->kind == FORM_AGAIN && one_in(writer->generator, 2)) {
    follow_as_loop(writer, sequence, choice);
    return;
  }
  /* The recursion stays in one process, where `luck` is halved at each level. */
  Writer plain = *writer;
  plain.plainness = G_MAXINT32;
  line(writer->generator, sequence, "%s (tick \\ 4)", callee_for(&plain, form));
}

static void follow_here(Writer *writer, Code *sequence, Form *form) {
  switch (form->kind) {
  case FORM_STEP:
    follow_step(writer, sequence, form, NULL);
    break;
  case FORM_CHOICE:
    (writer->end == PROVIDER ? provide_choice : make_choice)(writer, sequence, form);
    break;
  case FORM_BRANCH:
    follow_branch(writer, sequence, form);
    break;
  case FORM_WHILE:
    follow_while(writer, sequence, form);
    break;
  case FORM_COUNT:
  case FORM_TWICE:
    follow_count(writer, sequence, form);
    break;
  case FORM_RECURSIVE:
    follow_recursive(writer, sequence, form);
    break;
  case FORM_AGAIN:
    line(writer->generator, sequence, "%s (luck ÷ 2)", callee_for(writer, form->target));
    break;
  default:
    follow_parts(writer, sequence, form, 0, form->parts.length);
  }
}

void follow(Writer *writer, Code *sequence, Form *form) {
  Generator *generator = writer->generator;
  if (one_in(generator, 4))
    line(generator, sequence, "assign tick (tick + 1)");
  gboolean is_empty = form->kind == FORM_SEQUENCE && form->parts.length == 0;
  if (!is_empty && varies(writer) && one_in(generator, 2))
    line(generator, sequence, "%s tick", callee_for(writer, form));
  else
    follow_here(writer, sequence, form);
}
