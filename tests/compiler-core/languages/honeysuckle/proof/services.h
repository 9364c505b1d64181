/* Random service definitions from the whole grammar of protocols, and processes that follow them.
 *
 * A program has one service, Talk. Its protocol is a tree of Forms, from which the definition, the
 * provider and each client are written. Nothing keeps the protocol unambiguous, so the checker
 * refuses some programs that have no slip. */
#pragma once

#include "tests/compiler-core/languages/honeysuckle/refine/generator.h"

typedef enum { PROVIDER, CLIENT } End;

typedef enum {
  FORM_STEP,
  FORM_SEQUENCE,  /* The parts in turn. */
  FORM_CHOICE,    /* Each part is a sequence whose first step is its guard. */
  FORM_BRANCH,    /* The step carries a Boolean, which selects one of two parts. */
  FORM_WHILE,     /* The step carries a Boolean, and the part and the step repeat while it holds. */
  FORM_COUNT,     /* The step carries a Natural, and the part repeats so many times. */
  FORM_TWICE,     /* The part repeats twice. */
  FORM_SERVICE,   /* The part is defined as a service of its own. */
  FORM_RECURSIVE, /* The same, for a choice whose first branch has a FORM_AGAIN. */
  FORM_AGAIN,     /* Refers to the FORM_RECURSIVE `target`. */
  N_FORMS
} FormKind;

typedef struct {
  const char *class;   /* NULL for a signal. */
  const char *example; /* A value of that class. */
  gboolean is_object;
  gboolean is_fixed; /* The provider sends just the example. */
} Message;

typedef struct Form {
  FormKind kind;
  guint id;
  End sender;
  End guarding; /* Only one end may wait for a step as a guard. */
  Message message;
  HsList parts;           /* Form */
  struct Form *otherwise; /* Of a choice, or NULL. */
  struct Form *target;
  const char *callees[2]; /* By End: a process that follows just this form, once there is one. */
} Form;

/* What is around Talk. A client may use Aside between its sessions, which stalls unless its port to
 * Talk has been closed by then. */
typedef enum {
  ALONE,
  SYNCHRONIZED,
  DISTRIBUTED,
  BESIDE,   /* The provider offers Aside too, in a bunch. */
  ABOVE,    /* Talk is a higher clause than Aside. */
  BELOW,    /* Talk is a lower clause than Aside. */
  ARRAY,    /* Each client has its own instance. */
  FED_BACK, /* The only client is a lower clause of the provider. */
  N_SETTINGS
} Setting;

/* The process that is being written. */
typedef struct {
  Generator *generator;
  Code *collection;
  End end;
  Setting setting;
  guint plainness; /* One form in so many is followed in some other way than the plainest. */
  Code *item, *interface, *body;
  Scope scope;
} Writer;

/* service-grammar.c */

Form *random_protocol(Generator *generator);
/* Adds the definition of Talk to the collection, after those of the services that it refers to. */
void define_protocol(Generator *generator, Code *collection, const Form *protocol);

/* service-ends.c */

/* Starts a process at the same end as `outer`. writer_end() adds it to the collection. */
Writer writer_begin(const Writer *outer, const char *name);
void writer_end(const Writer *writer);
/* These three return the clause's body. An occasional clause holds on only some visits. */
Code *add_clause(const Writer *writer, Code *construction, const char *text);
Code *add_occasional_clause(Writer *writer, Code *selection);
Code *add_otherwise(const Writer *writer, Code *selection);
/* Adds this end's side of the form to the sequence. */
void follow(Writer *writer, Code *sequence, Form *form);
/* The name of a process that does so. All visits to one form share it. */
const char *callee_for(const Writer *writer, Form *form);
/* Writes a guard for each branch beneath `construction`, which is then to be added to `sequence`.
 * Each response starts with `first`, unless that is NULL. */
void offer_branches(Writer *writer, Code *sequence, Code *construction, const Form *choice,
                    const char *first);

/* service-program.c */

/* The same seed gives the same program, which one time in three has a slip. Free it with g_free. */
char *random_service_program(guint32 seed);

/* service-values.c */

/* The same, for a service that depends on the values that it carries. */
char *random_value_program(guint32 seed);
