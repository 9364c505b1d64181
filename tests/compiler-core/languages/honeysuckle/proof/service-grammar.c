/* Random protocols, and their definitions: see services.h. */
#include "tests/compiler-core/languages/honeysuckle/proof/services.h"

/* There are few, so that steps at different places often look alike. */
static const Message messages[] = {
    {.class = NULL, .example = "signal"},
    {.class = "Natural", .example = "1"},
    {.class = "Boolean", .example = "True"},
    {.class = "Natural", .example = "2", .is_fixed = TRUE},
    {.class = "Integer", .example = "3"},
    {.class = "Digit", .example = "4"},
    {.class = "Natural", .example = "50"},
    {.class = "Natural", .example = "5", .is_object = TRUE},
    {.class = "String", .example = "\"text\""},
    {.class = "String", .example = "\"parcel\"", .is_object = TRUE},
};
enum { NATURAL = 1, BOOLEAN = 2, COMMON_MESSAGES = 3 };

static Form *form_new(Generator *generator, FormKind kind) {
  Form *form = HS_NEW(generator->arena, Form);
  form->kind = kind;
  form->id = ++generator->names;
  form->sender = one_in(generator, 3) ? PROVIDER : CLIENT;
  form->guarding = one_in(generator, 3) ? CLIENT : PROVIDER;
  form->message =
      messages[below(generator, one_in(generator, 2) ? COMMON_MESSAGES : G_N_ELEMENTS(messages))];
  form->message.is_fixed &= form->sender == PROVIDER;
  return form;
}

static Form *append(Generator *generator, Form *whole, Form *part) {
  hs_list_append(generator->arena, &whole->parts, part);
  return part;
}

static Form *random_form(Generator *generator, guint depth);

static Form *extend(Generator *generator, Form *sequence, guint count, guint depth) {
  for (guint i = 0; i < count; i++)
    append(generator, sequence, random_form(generator, depth));
  return sequence;
}

/* As often as not, it is empty. */
static Form *random_body(Generator *generator, guint depth) {
  return extend(generator, form_new(generator, FORM_SEQUENCE),
                one_in(generator, 2) ? 0 : 1 + one_in(generator, 4), depth);
}

static Form *starting_with_step(Generator *generator, guint more, guint depth) {
  Form *sequence = form_new(generator, FORM_SEQUENCE);
  append(generator, sequence, form_new(generator, FORM_STEP));
  return extend(generator, sequence, more, depth);
}

/* A choice that recurs needs a second way out. */
static Form *random_choice(Generator *generator, guint depth, gboolean is_recursive) {
  Form *choice = form_new(generator, FORM_CHOICE);
  if (!one_in(generator, 3))
    choice->otherwise = random_body(generator, depth);
  guint guards = one_in(generator, 3) || (is_recursive && !choice->otherwise) ? 2 : 1;
  for (guint i = 0; i < guards; i++)
    append(generator, choice, starting_with_step(generator, below(generator, 2), depth));
  HS_FOREACH (Form, branch, choice->parts)
    if (guards > 1 || choice->otherwise)
      ((Form *)branch->parts.items[0])->guarding = PROVIDER;
  return choice;
}

static void make_recursive(Generator *generator, Form *form, guint depth) {
  Form *choice = append(generator, form, random_choice(generator, depth, TRUE));
  Form *branch = choice->parts.items[0];
  append(generator, branch, form_new(generator, FORM_AGAIN))->target = form;
  extend(generator, branch, one_in(generator, 3), 0);
}

static Form *random_form(Generator *generator, guint depth) {
  if (depth == 0 || one_in(generator, 4))
    return form_new(generator, FORM_STEP);
  FormKind kind =
      one_in(generator, 3) ? FORM_CHOICE : FORM_CHOICE + below(generator, FORM_AGAIN - FORM_CHOICE);
  if (kind == FORM_CHOICE)
    return random_choice(generator, depth - 1, FALSE);
  Form *form = form_new(generator, kind);
  form->message = messages[kind == FORM_COUNT ? NATURAL : BOOLEAN];
  if (kind == FORM_RECURSIVE)
    make_recursive(generator, form, depth - 1);
  else if (kind == FORM_BRANCH || kind == FORM_WHILE)
    append(generator, form, random_body(generator, depth - 1));
  else
    append(generator, form, random_form(generator, depth - 1));
  if (kind == FORM_BRANCH)
    append(generator, form, random_body(generator, depth - 1));
  return form;
}

Form *random_protocol(Generator *generator) {
  guint depth = 1 + below(generator, 2);
  if (one_in(generator, 3))
    return extend(generator, form_new(generator, FORM_SEQUENCE), 1 + below(generator, 2), depth);
  return starting_with_step(generator, 1 + one_in(generator, 2) + one_in(generator, 6), depth);
}

typedef struct {
  Generator *generator;
  Code *collection;
  Code *named;
} Definition;

static void define_service(Generator *generator, Code *collection, const char *name,
                           const Form *form);

static Code *define_step(const Definition *definition, Code *parent, const Form *step) {
  const Message *message = &step->message;
  const char *verb = step->sender == PROVIDER ? (message->is_object ? "transfer" : "send")
                                              : (message->is_object ? "acquire" : "receive");
  if (step->kind != FORM_STEP) {
    line(definition->generator, definition->named, "%s x%u", message->class, step->id);
    return line(definition->generator, parent, "%s x%u", verb, step->id);
  }
  if (!message->class || message->is_fixed)
    return line(definition->generator, parent, "%s %s", verb, message->example);
  return line(definition->generator, parent, "%s %s %s", verb, *message->class == 'I' ? "an" : "a",
              message->class);
}

static void define_form(const Definition *definition, Code *sequence, const Form *form);

/* Adds a sequence beneath `parent`, with the form, or its parts from `first` if it is a sequence.
 */
static void define_beneath(const Definition *definition, Code *parent, const Form *form,
                           guint first) {
  Code *sequence = line(definition->generator, parent, "sequence");
  if (form->kind != FORM_SEQUENCE)
    define_form(definition, sequence, form);
  for (guint i = first; form->kind == FORM_SEQUENCE && i < form->parts.length; i++)
    define_form(definition, sequence, form->parts.items[i]);
}

static void define_form(const Definition *definition, Code *sequence, const Form *form) {
  Generator *generator = definition->generator;
  const Form *part = form->parts.length > 0 ? form->parts.items[0] : NULL;
  if (form->kind == FORM_STEP || form->kind == FORM_BRANCH || form->kind == FORM_COUNT)
    define_step(definition, sequence, form);
  if (form->kind == FORM_CHOICE) {
    Code *choice = line(generator, sequence, "if");
    HS_FOREACH (Form, branch, form->parts)
      define_beneath(definition, define_step(definition, choice, branch->parts.items[0]), branch,
                     1);
    if (form->otherwise)
      define_beneath(definition, line(generator, choice, "otherwise"), form->otherwise, 0);
  } else if (form->kind == FORM_BRANCH) {
    Code *test = line(generator, sequence, "if");
    define_beneath(definition, line(generator, test, "is x%u", form->id), part, 0);
    define_beneath(definition, line(generator, test, "otherwise"), form->parts.items[1], 0);
  } else if (form->kind == FORM_WHILE) {
    Code *loop = line(generator, sequence, "repeat");
    define_step(definition, line(generator, loop, "always"), form);
    define_beneath(definition, line(generator, loop, "while x%u", form->id), part, 0);
  } else if (form->kind == FORM_COUNT || form->kind == FORM_TWICE) {
    Code *loop = line(generator, sequence, "repeat");
    define_beneath(definition,
                   form->kind == FORM_COUNT
                       ? line(generator, loop, "for each Natural from 1 for x%u", form->id)
                       : line(generator, loop, "for each Natural from 1 for 2"),
                   part, 0);
  } else if (form->kind == FORM_SERVICE || form->kind == FORM_RECURSIVE) {
    define_service(generator, definition->collection,
                   line(generator, sequence, "Part%u", form->id)->text, part);
  } else if (form->kind == FORM_AGAIN) {
    line(generator, sequence, "Part%u", form->target->id);
  }
}

static void define_service(Generator *generator, Code *collection, const char *name,
                           const Form *form) {
  Code *service = line(generator, NULL, "service %s is", name);
  Code *composition = line(generator, NULL, "{");
  Definition definition = {generator, collection, line(generator, composition, "named")};
  define_beneath(&definition, composition, form, 0);
  add(generator, service,
      definition.named->inset.length > 0 ? composition : composition->inset.items[1]);
  add(generator, collection, service);
}

void define_protocol(Generator *generator, Code *collection, const Form *protocol) {
  line(generator, collection, "class Digit is a Natural from 0 to 9");
  define_service(generator, collection, "Talk", protocol);
}
