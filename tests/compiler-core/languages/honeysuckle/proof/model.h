/* What the files of the generator share.
 *
 * For each `parallel`, network.c first plans the services and their components. The code comes
 * next (system.c, provider.c, clauses.c, work.c), and is free to consume any service that lies
 * further down the plan, in any construct. Each use is recorded as a link, and the network is
 * written last, from those links. So code and network agree unless there is a slip, and whether the
 * design keeps to the rules is left to chance. */
#pragma once

#include "tests/compiler-core/languages/honeysuckle/proof/generate.h"
#include "tests/compiler-core/languages/honeysuckle/refine/generator.h"

typedef enum {
  SLIP_BLIND,        /* A line is dropped, repeated, moved or misspelt. */
  SLIP_LINK,         /* The network leaves out a link, */
  SLIP_OVERLAP,      /* or an overlap, */
  SLIP_INTERLEAVING, /* or a mark of interleaving. */
  SLIP_INDEX,        /* An index in the network is not that of the code. */
  SLIP_CIRCUIT,      /* A provider consumes a service that lies further up. */
  SLIP_HOLDING,      /* Services are held open together, in any order. */
  SLIP_TURN,         /* So are synchronized ones. */
  SLIP_RING,         /* Each copy of a client holds its own instance and the next. */
  SLIP_MEETING,      /* Several clauses consume the same services. */
  SLIP_PRIORITY,     /* A `when` is not in the order of its `alternate`, or is an `if`. */
  SLIP_FEEDBACK,     /* Feedback goes to any priority, and may be interleaved. */
  SLIP_CHAIN_END,    /* The last of a chain goes on to the next. */
  SLIP_COUNT,        /* The count of a replicated part is out by one. */
  SLIP_FOR_ANY,      /* A `for any` has the wrong range, or names the wrong instance. */
  SLIP_DISABLE,      /* A service's clause is disabled. */
  SLIP_TERMINATE,    /* A provider's `when` is terminated. */
  SLIP_RESET,        /* So it is by its highest service, and is then started again. */
  SLIP_ENDS,         /* A provider serves only so many times, or never. */
  SLIP_EPILOGUE,     /* An epilogue consumes any service. */
  SLIP_UNMADE,       /* A provider makes its returned object late. */
  SLIP_OFFER,        /* A provider offers only some of its services. */
  SLIP_BUSY,         /* A provider holds a service open while it is idle. */
  SLIP_GUARDS,       /* A communication is a guard at both ends. */
  SLIP_STALE,        /* A clause relies on an object that another one changes. */
  SLIP_ABSENT,       /* A clause reads an object that another one gives away. */
  SLIP_ABANDONED,    /* A fault comes before the end of a response. */
  SLIP_CHOICE,       /* A selection lacks one of its guards. */
  SLIP_SPLIT,        /* The network has a component's services apart. */
  SLIP_PROLOGUE,     /* A prologue consumes any service, and the network does not say so. */
  SLIP_INSTANCE,     /* A service is started on one instance, and goes on with another. */
  SLIP_VALUE,        /* A provider sends the wrong constant. */
  SLIP_RACE,         /* A client awaits two answers in a `when`, as if only one could come. */
  SLIP_RANGE,        /* An index is past the end. */
  SLIP_SIZE,         /* A count is another configuration value. */
  SLIP_GONE,         /* An object is read after it has been destroyed. */
  SLIP_AGAIN,        /* A provider comes back to its `when` after the services have closed. */
  SLIP_SEAT,         /* A client has two ports to a synchronized service. */
  SLIP_DEGREE,       /* A synchronized service has the wrong degree. */
  SLIP_IDLE,         /* A clause stands idle at a `when` with a fed-back service open. */

  /* The rest belong to variations. */
  SLIP_BEFORE,    /* Nothing disables a `before` guard. */
  SLIP_UNSURE,    /* A step is taken only in time, or only on some input, or only if it is ready. */
  SLIP_ALIAS,     /* A second list names another service of the same protocol. */
  SLIP_INHERITED, /* A provider that is written in line has no interface. */
  SLIP_REENTRY,   /* A process refers to itself with a service open. */
  SLIP_GROUP,     /* A client has two ports to a group, or the network leaves out a degree. */
  SLIP_GRID,      /* Two indices are exchanged, or one is left out. */
  SLIP_LINK_BACK, /* The second service of the last link of a chain goes on to the next. */
  SLIP_COPIES,    /* The copies in a `parallel` within a sequence hold services open. */
  SLIP_EMPTY,     /* A service is used although a size of 0 leaves it no provider. */
  SLIP_QUOTA,     /* A provider that stops is asked once too often, or once too seldom. */
  SLIP_OUTLET,    /* The line that leads on from a chain is not for its last stage. */
  SLIP_SWITCH,    /* A timer disables the clause of a service by its name. */
  SLIP_SENTINEL,  /* The two ends differ on which value is the last. */
  SLIP_STRANGER,  /* Such a provider has a further client. */
  N_SLIPS,
  N_PLAIN_SLIPS = SLIP_BEFORE
} Slip;

typedef struct {
  Generator generator;
  Constructs favoured;
  guint64 slips;   /* A bit for each Slip that is still to be made. */
  guint64 hazards; /* The same, made or not. */
  gboolean slipped;
  guint components;
  guint density; /* Of four responses, how many consume something. */
  gint fuel;     /* How many more constructions the part in hand may have. */
  Code *collection;
  HsList input;   /* The lines that it reads. */
  HsList defined; /* Service: those that are `named`. */
  struct Service *console, *watchman, *keyboard;
} Program;

/* The outer index of a part that is replicated in two dimensions. The inner is `Natural`. */
#define ROW "(Natural of ( Row ))"

typedef struct Component Component;
typedef struct Level Level;
typedef struct Process Process;
typedef struct Service Service;

/* A count, as a number or as the name of a configuration value. */
typedef struct {
  guint value;
  const char *text;
} Size;

typedef struct {
  Service *to;
  const char *index; /* May be NULL. */
  guint group;       /* Links of one group overlap. */
  gboolean interleaved;
} Link;

/* A line of a network. */
typedef struct Line {
  Service *service;
  const char *index;  /* NULL if it is for every instance. */
  HsList links;       /* Link */
  struct Line *outer; /* The service's line in the network around, if it is in the interface. */
} Line;

struct Service {
  const char *name;
  const char *definition; /* Differs from `name` if the service is `named`. */
  Protocol *protocol;
  guint steps;          /* If its protocol is straight; else 0. */
  Component *component; /* NULL for the Environment's, and for feedback in a pure client. */
  guint priority;       /* 0 is the highest. */
  guint clients;
  gboolean synchronized, portless, fed_back;
  guint instance; /* Not 0 if it is fed back from under a `for any`: the one that is used. */
  Line line;
  Code *grouped_port; /* Its line in a `synchronized` group, which awaits its degree. */
};

typedef enum { LONE, BUNCH, ALTERNATION } Shape;
typedef enum { SINGLE, CHAIN, RANKS, COPIED } Replication;
typedef enum { NEVER, BY_COUNT, BY_LAST_REQUEST, BY_SENTINEL } Stopping;

struct Component {
  Level *level;
  guint position;
  guint64 bit;     /* In a set of components. */
  HsList services; /* Service */
  Shape shape;
  Replication replication;
  Size size; /* If it is replicated, or a pool. */
  /* The chain of which each instance has its own copy of this, or NULL. A COPIED component has no
   * other client. A CHAIN or RANKS that has a copier is a "grid", and takes two indices. */
  Component *copier;
  Component *companion; /* Of a chain: a COPIED component under the same `repeat for`. */
  Service *outlet;      /* Of a chain: where the port of its last stage leads; or NULL. */
  Stopping stopping;
  Size quota;         /* How many requests its client makes, if it stops. */
  HsList dependents;  /* Service: those of its level that have a link to it. */
  HsList extra_lines; /* Line: for single instances. */
  gboolean shared, distributed;
  gboolean is_pool;   /* It is distributed, with no degree. */
  gboolean is_group;  /* Its services have one synchronized cycle. */
  gboolean unguarded; /* Its provider uses no guard, so that its clients may. */
  gboolean secluded;  /* Pure clients use it only if nobody else does. */
  gboolean exported;  /* Its services are in the interface, and their clients outside. */
};

/* A `parallel` with a network. */
struct Level {
  Process *owner; /* The process whose body it is. */
  guint depth;
  HsList components; /* Component */
  HsList sizes;      /* Size: its configuration values. */
  HsList results;    /* The names of the Strings that its parts return. */
  HsList witnesses;  /* The names of the Booleans that its parts set as they end. */
  gboolean may_return;
  gboolean sized_at_run_time; /* Only then may a size be 0. */
  Code *parallel;
};

typedef struct {
  Service *service;
  gboolean provides;
  const char *name;
  const char *index;  /* May be NULL. */
  gboolean has_alias; /* It is `?` if the port goes by the name of its definition. */
  Line *line;         /* For a provider port, if its instance has a line of its own. */
} Port;

/* The response, clause, prologue or epilogue that is being written. */
typedef struct {
  HsList lines;         /* Line: those that must declare what it consumes. */
  guint group;          /* Not 0 while a service is held open: what is consumed overlaps that. */
  gboolean interleaved; /* What is consumed is open across a communication of the response. */
  gboolean momentary;   /* It keeps to services that nobody can hold open. */
  gboolean anywhere;    /* It may consume services that lie further up. */
  HsList held;          /* Port: those that are open. */
  HsList feedback;      /* Service: those of the clauses above. */
  gboolean in_when;
  gboolean keeps;   /* It may change the objects that the process's clauses share. */
  gboolean watched; /* A Watchman takes its faults. */
} Region;

struct Process {
  Program *program;
  Generator *generator;
  Level *level;         /* Where it, or its caller, is a part. NULL above the first. */
  Component *component; /* What it, or its caller, provides. NULL for a pure client. */
  Process *caller;      /* If it is called from sequential code. */
  Size copies;
  Size rows;              /* If it has a text, there are so many times `copies`. */
  gboolean tests_for_end; /* It is a stage of a chain, and is told whether it is the last. */
  Port *onward;           /* By which a stage passes each request on; or NULL. */
  HsList lent_feedback;   /* Service: those of its caller's higher clauses that it may use. */
  Code *recursion;        /* Its reference to itself, which is spelt last; or NULL. */
  const char *name;
  Scope scope;
  Code *received, *borrowed, *returned, *interface;
  HsList arguments[3]; /* Texts, for those three lists in turn. */
  HsList ports;        /* Port */
  Region region;
  /* A Boolean, a Natural and a String that all its clauses use; or NULL. */
  const char *flag, *count, *parcel;
  gboolean borrows_objects; /* Those are its caller's. */
};

/* generate.c */

gboolean favours(const Program *program, Construct construct);
/* Whether to write the construct here: often if it is favoured, and otherwise seldom, or never if
 * it is a variation. */
gboolean wants(Program *program, Construct construct);
gboolean wants_any(Program *program, Constructs wanted);
/* Whether to make the slip here. That is so at most once. */
gboolean slips(Program *program, Slip slip);
/* Whether the program is one that tries this slip. For slips that take several places. */
gboolean risks(Program *program, Slip slip);
Code *mark(Code *code, Construct construct);
const char *spell(Program *program, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A name that starts with `prefix` and is not in use. */
const char *fresh(Program *program, const char *prefix);
/* NULL if the list is empty. */
gpointer pick(Program *program, HsList list);
/* A copy of the list with one more item. */
HsList extended(Program *program, HsList list, gconstpointer item);

/* network.c */

/* Defines a service with a new protocol. */
Service *service_new(Program *program, Component *component);
/* A new configuration value of the level. */
Size configured_size(Program *program, Level *level, guint value);
/* That, or an earlier one, or just the number. */
Size size_new(Program *program, Level *level, guint value);
Component *component_new(Program *program, Level *level);
gboolean is_grid(const Component *component);
gboolean is_named(const Service *service);
gboolean has_synchronized(const Component *component);
void plan_components(Program *program, Level *level, guint count);
void add_link(Program *program, Line *from, Service *to, const char *index, const Region *region);
/* Whether they lead to one provider, by the links so far. */
gboolean services_meet(const Service *one, const Service *other);
Code *write_network(Program *program, const Level *level);

/* process.c */

Process *process_new(Program *program, Level *level, Component *component);
Process *part_new(Program *program, Level *level, Component *component);
/* A process that `caller` refers to, in the region that it is writing. */
Process *callee_new(Process *caller);
/* Perhaps lets the callee use the services that its caller could feed back. */
void lend_feedback(Process *callee);
/* Starts a response or a clause, with a sum of its own. */
void begin_sum(Process *process);
/* Returns the name of a new object, which is created as the process starts. */
const char *create_object(Process *process, const char *class, const char *value);
/* Gives the process the objects that its clauses share, if it has none. */
void share_objects(Process *process);
/* `list` is that of the process: received, borrowed or returned. */
void add_parameter(Process *process, Code *list, const char *class, const char *name,
                   const char *argument);
Port *add_port(Process *process, Service *service, gboolean provides, const char *index);
/* What follows `provider of` or `client of`. */
const char *spell_port(Program *program, const Port *port);
/* A client port for the service, which is added, here and further out, if there is none. */
Port *port_for(Process *process, Service *service);
/* A port that the region may use next, or NULL. */
Port *choose_port(Process *process);
/* Has the networks declare that the region consumes by this port. */
void record_use(Process *process, const Port *port);

/* reference.c */

/* Has the process refer to itself here. Its received Natural `depth`, if any, goes down by one. */
Code *add_recursion(Process *process, Code *parent);
/* Adds the process to the collection, and returns a reference to it. Its body is
 * `scope.creations`. `configuration` is the third list, or NULL. */
Code *process_finish(Process *process, const char *configuration);
/* The same, or else returns the process itself, to be written in line. */
Code *process_place(Process *process, const char *configuration);
/* The same as process_finish, but the body goes into a further process, to which this one hands all
 * that it has. */
Code *process_finish_wrapped(Process *process, gboolean in_parallel);

/* work.c */

/* Adds a piece of sequential code, of any kind. */
void add_work(Process *process, Code *parent, guint depth);
/* One whole use of a service, as a block; perhaps with other work while that is open. */
Code *converse(Process *process, Port *port, guint depth);
/* Makes a guard of one step of a conversation, with the later steps beneath it in a sequence. */
Code *split_at_guard(Process *process, Code *conversation, guint step);
gboolean may_guard(Process *process, const Port *port);
/* Changes the shared objects if the region may, and otherwise reads them. */
void add_object_work(Process *process, Code *parent);
void add_fault(Process *process, Code *parent);

/* outside.c */

/* A guard such as `after 2 milliseconds`. `relation` is its first word. */
const char *timing(Process *process, const char *relation, guint delay);
/* Adds a selection or a loop that the clock or the input decides, and returns its body; or NULL. */
Code *add_uncertain(Process *process, Code *parent);
/* A guard that waits for a line of input. */
Code *add_keyboard_guard(Process *process, Code *parent);
/* Returns the name of a Natural, which the process reads from the program's next line of input. */
const char *read_size(Process *process, Code *parent, guint value);

/* stopping.c */

void plan_stopping(Program *program, Component *component);
void add_stopping_body(Process *process, Code *body);
/* The client that makes all the requests of a provider that stops. */
void add_stopping_client(Program *program, Component *component);

/* clauses.c */

/* A `when` that offers the process's services, or else one that provides nothing and ends. */
void add_providing_when(Process *process, Code *parent, gboolean may_terminate);
void add_inner_when(Process *process, Code *parent, guint depth);

/* provider.c */

/* The parameter that tells a stage of a chain whether it is the last. */
#define IS_LAST "last"

/* Adds a guard for each way to start the service. Returns the last response. */
Code *add_responses(Process *process, Service *service, const char *port, Code *construction);
const char *provided_port(const Process *process, const Service *service);
/* Serves one request for any of the services from `first` up to `end`. Returns the `if`, if it has
 * one. */
Code *add_offer(Process *process, Code *parent, guint first, guint end);
/* `only` is the instance that it provides, if that has a line of its own. */
Process *provider_new(Program *program, Component *component, Size copies, const char *only);
void finish_provider(Process *process);

/* replicas.c */

void add_providers(Program *program, Component *component);

/* system.c */

/* Makes `reference` a part of the process's level, as often as the process has copies. */
void add_part(Process *process, Code *reference);
/* Gives a part an object to return, if its level can take one. Returns its name, or NULL. */
const char *add_result(Process *process);
/* Has a part that is meant to come to its end show that it has, if its level can take that. */
void add_witness(Process *process, Code *body);
/* A part that provides the component from a network of its own. */
void add_enclosed(Program *program, Component *component);
/* Has the process run a whole network to its end. */
Code *add_system(Process *process, Code *parent);
