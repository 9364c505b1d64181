/* All that generated code knows of the run time. It is read by tcc as well as by cc, so it includes
 * nothing, and tcc sees no atomics, thread-local storage or inline functions.
 *
 * A process is a frame that starts with an RtProcess, and a step function that runs it until it has
 * to wait and then returns. The macros that can wait take a number `n`, from 1 and distinct within
 * the function, which is both a case of `switch (self->pc)` and an index of the kind's places.
 * C locals do not survive them. They expect the names `w` and `self`, and are statements.
 *
 * After any macro that waits, but RT_TURN, `self->unwinding` may be set: the process then releases
 * what it holds and goes to RT_END. That is how a provider of closed services ends, and how a
 * response is abandoned.  */
#pragma once

typedef unsigned long long RtWord; /* Any value: a scalar's bits, or a reference. */

typedef struct RtWorker RtWorker;
typedef struct RtProcess RtProcess;
typedef struct RtPort RtPort;
typedef struct RtService RtService;
typedef struct RtServices RtServices;
typedef struct RtType RtType;

#ifdef __TINYC__
#define RT_RARELY(x) (x)
#define RT_PEEK(x) (x)
#define RT_NORETURN
#define RT_COLD
#else
#define RT_RARELY(x) __builtin_expect(!!(x), 0)
#define RT_PEEK(x) __atomic_load_n(&(x), __ATOMIC_RELAXED)
#define RT_NORETURN __attribute__((noreturn))
#define RT_COLD __attribute__((cold))
#pragma GCC diagnostic ignored "-Wimplicit-fallthrough"
#endif

/* ---- The program, and places in it ---- */

typedef struct {
  const char *file;
  unsigned line, column;
  const RtType *type; /* Of what is communicated here, for tracing; else null. */
} RtPlace;

/* An object that a debugger shows. A reference that is 0 does not exist at present. */
typedef struct {
  const char *name;
  const RtType *type;
  unsigned offset;    /* In the frame. */
  unsigned char size; /* In bytes; 0 for a whole word. */
  unsigned char lent; /* The frame holds its address. */
} RtObjectInfo;

typedef struct {
  const char *name; /* A clause or a component in line has the name of the process around it. */
  void (*step)(RtWorker *w, RtProcess *self);
  unsigned size;               /* Of the frame, with its RtProcess. */
  const RtPlace *places;       /* By `pc`. The first is the place of the definition. */
  const RtObjectInfo *objects; /* Null, or ending with a null name. */
} RtProcessKind;

typedef struct {
  const RtProcessKind *entry;   /* Its frame starts zeroed. */
  const char *locale_directory; /* Of the translations; may be null. */
} RtProgram;

/* Runs the program and returns its exit status. docs/runtime.md lists the settings that it reads.
 */
int rt_main(const RtProgram *program);

/* The start of the state of a thread. */
struct RtWorker {
  int attention;     /* Something else wants to run. */
  int solo;          /* No other core is at work, so no atomic is needed. */
  int swift;         /* Solo, and with nothing to do at a rendezvous but to make it. */
  int raised;        /* rt_raise() has returned, and the step has not yet. */
  char *stack_limit; /* A function whose frame is below this reports RT_FAULT_RECURSION. */
  RtProcess *next;   /* Runs next on this thread: most often the partner of a rendezvous. */
};

struct RtProcess {
  void (*step)(RtWorker *w, RtProcess *self);
  RtWord word; /* What has just been received. */
  unsigned pc;
  unsigned char unwinding;
  /* The rest belongs to the run time. */
  unsigned char choosing; /* How far its `if` has come in waiting: see choice.c. */
  unsigned char signal;
  unsigned char role : 4, state : 4;
  RtProcess *next;
  struct RtClause *clause;
  const RtProcessKind *kind;
  RtProcess *parent;
  void *inner;
  RtPort *ports;
  struct RtChoice *choice;
};

/* All of this belongs to the run time: see service.h. */
struct RtPort {
  RtPort *peer;
  RtProcess *waiting;
  unsigned short how; /* Of the offer or the watch. */
  _Bool plain;
  _Bool open; /* The service has started, and is not known to be complete. */
  unsigned char role;
  unsigned char round; /* The last cycle of a synchronized service in which it was served. */
  _Bool in_line;
  _Bool lent : 1;     /* Components stand in for it. */
  _Bool heir : 1;     /* It is an RtHeir. */
  _Bool internal : 1; /* A `when` feeds back through it. */
  _Bool ended : 1;
  _Bool deserted : 1; /* Its peer has left an open service, and its process has yet to see that. */
  RtService *service; /* Null for the further roles. */
  RtPort *behind;     /* In line. */
  RtPort *sibling;    /* Among its process's ports. */
};

/* ---- Faults ---- */

/* Those that Watchman reports are numbered as in class Fault: it sends the kind's low two bits. */
typedef enum {
  RT_FAULT_OVERFLOW = 0,
  RT_FAULT_DOMAIN = 1, /* A value outside its class. */
  RT_FAULT_DIVISION = 2,
  RT_FAULT_INDEX = 5,     /* An index or a subrange outside its array or string. */
  RT_FAULT_NUMBER = 9,    /* A String that spells no Integer. */
  RT_FAULT_NO_CASE = 13,  /* No clause of a selection applies. */
  RT_FAULT_RECURSION = 3, /* Always fatal. */
  RT_FAULT_WIRING = 7,    /* Likewise: the components do not fit the size of the network. */
} RtFaultKind;

/* The deepest that calls of values, or of processes, may nest. */
#define RT_RECURSION_LIMIT 1000000

/* Stops the program. */
RT_NORETURN RT_COLD void rt_fault(RtWorker *w, const RtPlace *place, int kind);
/* Like rt_fault(), but returns if a Watchman takes the fault, with `w->raised` and the running
 * process's `unwinding` set. Only a program that has a Watchman needs it. */
RT_COLD void rt_raise(RtWorker *w, const RtPlace *place, int kind);

/* ---- Giving way ---- */

int rt_yield(RtWorker *w, RtProcess *self);
RT_COLD void rt_pause(RtWorker *w);

#define RT_ATTENTION RT_RARELY(RT_PEEK(*(volatile int *)&w->attention))

/* At each turn of a loop in a step function. To keep C locals across it, write
 * `if (RT_ATTENTION) { save; RT_YIELD(n); restore; }` instead. */
#define RT_TURN(n)                                                                                 \
  if (RT_ATTENTION)                                                                                \
  RT_YIELD(n)
#define RT_YIELD(n) RT_WAIT_(n, !rt_yield(w, self))

/* At each call and loop turn of a plain C function. The stack is set aside while others run, and
 * `w` stays valid, but a higher clause may replace objects meanwhile: within a `when`, the caller
 * holds its own reference to whatever it lends. */
#define RT_POLL()                                                                                  \
  if (RT_ATTENTION)                                                                                \
  rt_pause(w)

#define RT_WAIT_(n, done)                                                                          \
  do {                                                                                             \
    self->pc = (n);                                                                                \
    if (!(done))                                                                                   \
      return;                                                                                      \
  case (n):;                                                                                       \
  } while (0)

/* ---- Communication ---- */

/* `how` is a constant made of these. */
enum {
  RT_FIRST = 1,    /* It starts the service. */
  RT_LAST = 2,     /* The service is sure to be complete after it. */
  RT_SENDS = 4,    /* Only guards need say so: a send or transfer, not a receive or acquire. */
  RT_WATCHING = 8, /* The run time's own. */
};
/* Tells apart the communications among which a client chooses, from 1 to 4095. A guard is ready
 * only for a partner that goes the other way and has the same tag. */
#define RT_TAG(tag) ((tag) << 4)
/* RT_FIRST unless the service is open, for a communication that may or may not start it. */
unsigned rt_starting(RtWorker *w, RtPort *port);

int rt_send(RtWorker *w, RtProcess *self, RtPort *port, unsigned how, RtWord word);
int rt_receive(RtWorker *w, RtProcess *self, RtPort *port, unsigned how);

/* The sender gives up a reference, and the receiver finds it in `self->word`. A sender that has to
 * unwind gets it back there. A signal is any word. */
#define RT_SEND(n, port, how, word) RT_WAIT_(n, RT_SEND_(w, self, port, how, word))
#define RT_RECEIVE(n, port, how) RT_WAIT_(n, RT_RECEIVE_(w, self, port, how))

/* Ends the conduct at a port of either role, if one is open: a client leaves by `otherwise`. */
void rt_leave(RtWorker *w, RtPort *port);

/* The port of a service that the run time provides, by its row in devices/table.h. */
RtPort *rt_device_port(unsigned device);

/* ---- Time, in nanoseconds ---- */

RtWord rt_now(RtWorker *w);
/* `from + delay`, or the end of time if that overflows. */
RtWord rt_deadline(RtWord from, RtWord delay);
int rt_sleep(RtWorker *w, RtProcess *self, RtWord deadline);
#define RT_WAIT_UNTIL(n, deadline) RT_WAIT_(n, rt_sleep(w, self, deadline))

/* ---- An `if` that can wait ----
 *
 *   frame->mark = rt_now(w);  (only if a timing guard has no mark of its own)
 *   for (;;) {
 *     if (condition) { rt_chosen(w, self); goto first; }
 *     if (rt_ready(w, self, port, how)) { rt_chosen(w, self); goto second; }
 *     if (rt_after(w, self, deadline)) { rt_chosen(w, self); goto third; }
 *     RT_AWAIT(n);
 *     if (self->unwinding) goto end;
 *   }
 *
 * A guard only tests. Its clause begins with the ordinary RT_SEND or RT_RECEIVE, whose partner is
 * then sure to be there. `before` is the condition `rt_now(w) < deadline`. */
int rt_ready(RtWorker *w, RtProcess *self, RtPort *port, unsigned how);
int rt_after(RtWorker *w, RtProcess *self, RtWord deadline);
/* For a provider whose client may pass over a choice. This comes before the guards: if it is true
 * and none of them is ready, the client has left or gone further, and `otherwise` is taken. That
 * clause begins with rt_see_off(). */
int rt_left(RtWorker *w, RtProcess *self, RtPort *port);
void rt_see_off(RtWorker *w, RtPort *port);
void rt_chosen(RtWorker *w, RtProcess *self);
int rt_await(RtWorker *w, RtProcess *self);
#define RT_AWAIT(n) RT_WAIT_(n, rt_await(w, self))

/* ---- The usual cases of those, in line ---- */

enum { RT_FIRST_GLANCE, RT_SECOND_GLANCE, RT_ON_WATCH };

#ifdef __TINYC__
#define RT_SEND_ rt_send
#define RT_RECEIVE_ rt_receive
#else
#define RT_INLINE static inline __attribute__((always_inline, unused))

int rt_offer(RtWorker *w, RtProcess *self, RtPort *port, unsigned how, RtWord word);
void rt_wake_later(RtWorker *w, RtProcess *process);

/* Takes up the offer at the port's peer. */
RT_INLINE void rt_meet(RtWorker *w, RtProcess *self, RtPort *port, unsigned how, RtWord word,
                       int shared) {
  RtPort *peer = port->peer;
  RtProcess *partner = peer->waiting;
  if (how & RT_SENDS)
    partner->word = word;
  else
    self->word = partner->word;
  peer->waiting = 0;
  _Bool open = !((how | peer->how) & RT_LAST);
  port->open = peer->open = open;
  if (!open && shared)
    port->peer = peer->peer = 0;
  if (w->next || RT_RARELY(partner->clause))
    rt_wake_later(w, partner);
  else
    w->next = partner;
}

RT_INLINE int rt_offer_swiftly(RtWorker *w, RtProcess *self, RtPort *port, unsigned how,
                               RtWord word) {
  _Bool momentary = (how & RT_FIRST) && (how & RT_LAST); /* Another clause may be at the port. */
  if (RT_RARELY(!w->swift || !(how & RT_FIRST ? port->plain : port->open) ||
                (momentary && port->waiting)))
    return rt_offer(w, self, port, how, word);
  RtPort *peer = port->peer;
  RtProcess *partner = peer->waiting;
  if (!partner) {
    if (how & RT_SENDS)
      self->word = word;
    port->waiting = self;
    port->how = how;
    return 0;
  }
  if (RT_RARELY(peer->how & RT_WATCHING))
    return rt_offer(w, self, port, how, word);
  rt_meet(w, self, port, how, word, !(how & RT_FIRST) && !port->plain);
  return 1;
}

/* Whether an offer is the one that a guard waits for. */
RT_INLINE int rt_suits(unsigned guard, unsigned offer) {
  return ((guard ^ offer) & ~RT_LAST) == RT_SENDS;
}

RT_INLINE int rt_ready_swiftly(RtWorker *w, RtProcess *self, RtPort *port, unsigned how) {
  if (RT_RARELY(!w->swift || self->choosing == RT_ON_WATCH || !port->plain))
    return rt_ready(w, self, port, how);
  return port->peer->waiting && rt_suits(how, port->peer->how);
}

RT_INLINE void rt_chosen_swiftly(RtWorker *w, RtProcess *self) {
  if (self->choosing == RT_ON_WATCH)
    rt_chosen(w, self);
  self->choosing = RT_FIRST_GLANCE;
}

#define RT_SEND_(w, self, port, how, word) rt_offer_swiftly(w, self, port, (how) | RT_SENDS, word)
#define RT_RECEIVE_(w, self, port, how) rt_offer_swiftly(w, self, port, (how) & ~RT_SENDS, 0)
#define rt_ready(w, self, port, how) rt_ready_swiftly(w, self, port, how)
#define rt_chosen(w, self) rt_chosen_swiftly(w, self)
#endif

/* ---- Calls, and the end ---- */

/* A zeroed frame for a process in sequence. Fill in its parameters and ports, then RT_CALL. What it
 * borrows or returns it reaches by pointers to the caller's frame, which never moves. */
void *rt_callee(RtWorker *w, RtProcess *self, const RtProcessKind *kind);
int rt_call(RtWorker *w, RtProcess *self);
void rt_end(RtWorker *w, RtProcess *self);
void rt_stop(RtWorker *w, RtProcess *self);

#define RT_CALL(n) RT_WAIT_(n, rt_call(w, self))
#define RT_STOP(n) RT_WAIT_(n, (rt_stop(w, self), 0))
#define RT_END()                                                                                   \
  do {                                                                                             \
    rt_end(w, self);                                                                               \
    return;                                                                                        \
  } while (0)

/* ---- `parallel`: rt_parallel(), its services, its components and their ports, RT_PARALLEL ---- */

enum { RT_CLIENT, RT_PROVIDER };

typedef struct {
  const char *name; /* In the network. */
  RtPlace place;    /* Where the network declares it. */
} RtServiceInfo;

void rt_parallel(RtWorker *w, RtProcess *self);
/* `count` instances of a service. Instance 0 continues through `outer`, a port of `self`, unless
 * that is null; if `outer` is an array, so do as many instances as it has. Sharing and distribution
 * follow from what is attached. */
RtServices *rt_services(RtWorker *w, RtProcess *self, const RtServiceInfo *info, RtWord count,
                        RtPort *outer);
/* A zeroed frame. */
void *rt_component(RtWorker *w, RtProcess *self, const RtProcessKind *kind);
/* A port of the component on an instance, counted from 0. If there is no such instance, to use the
 * port is a fault. */
RtPort *rt_attach(RtWorker *w, void *component, RtServices *services, RtWord instance, int role);
/* An array of ports, on `width` instances from `first`. */
RtPort *rt_attach_array(RtWorker *w, void *component, RtServices *services, RtWord first,
                        RtWord width, int role);
/* A port of the component on whatever `outer` is attached to, for one that no network names. */
RtPort *rt_inherit(RtWorker *w, void *component, RtPort *outer);
/* An element, from 0, of an array of ports; any other port stands for all of its elements. */
RtPort *rt_port_at(RtPort *port, RtWord index);
/* Synchronizes the service of a provider's port, in one cycle with that of `with` unless that is
 * null. Call it after rt_attach(); a service that already has a cycle keeps it. */
void rt_synchronize(RtWorker *w, RtPort *port, RtPort *with);
int rt_start(RtWorker *w, RtProcess *self);
#define RT_PARALLEL(n) RT_WAIT_(n, rt_start(w, self))
/* A component that unwinds without an object that it owes calls this before RT_END. The process
 * around it then unwinds too, once the other components have ended. */
void rt_unwind_parent(RtProcess *self);

/* ---- `when`: rt_when(), its clauses from the highest, RT_WHEN ----
 *
 * A clause has a frame and a step function of its own, and reaches the shared objects by a pointer
 * to the frame of `self`. It is run from `pc` 0 for each response, begins with its guard's ordinary
 * RT_SEND or RT_RECEIVE, and ends with RT_END. A replicated clause is added once for each index.
 * An object that a higher clause keeps must be read from the frame again after giving way. */

/* Evaluates a timing guard for the clause `frame`: returns the delay, and sets `*from` if the guard
 * names a mark. */
typedef RtWord (*RtDelay)(RtWorker *w, void *frame, RtWord *from);

void rt_when(RtWorker *w, RtProcess *self);
/* Each returns a zeroed frame. rt_disable() knows a clause by `name`, any number but 0. */
void *rt_clause(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name,
                RtPort *port, unsigned how);
void *rt_clause_after(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name,
                      RtDelay delay);
void *rt_clause_before(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name,
                       RtDelay delay);
void *rt_clause_quiet(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name);
/* Puts the clause just added in one bunch with the one before: neither pre-empts the other. */
void rt_clause_joins(RtWorker *w, RtProcess *self);
/* After rt_when(): the client's end of a service that is fed back within it. If `*provider` is null
 * the service has no port, and one is made: an array of `width`, unless that is 0. Both last as
 * long as the `when`: one that was made is set to null again at its end. */
RtPort *rt_feed_back(RtWorker *w, RtProcess *self, const RtServiceInfo *info, RtPort **provider,
                     RtWord width);
int rt_alternate(RtWorker *w, RtProcess *self);
#define RT_WHEN(n) RT_WAIT_(n, rt_alternate(w, self))

/* Disables the clauses of that name in the innermost `when` that has any; 0 is `disable this`. */
void rt_disable(RtWorker *w, RtProcess *self, unsigned name);
void rt_terminate(RtWorker *w, RtProcess *self);

/* ---- Tracing ---- */

/* Before each command, only in a program that is built for tracing. */
void rt_trace_line(RtWorker *w, const RtPlace *place);

/* ---- Values ----
 *
 * A reference is 0 (nothing), an odd word (a constant of a union) or the address of a block. The
 * functions borrow their arguments and return a new reference, unless they say that they take one.
 */

typedef struct {
  unsigned count;      /* Of references to it; 0 for a static block, which is never freed. */
  unsigned length;     /* In words, or for a string in characters. */
  unsigned references; /* So many of its first words are references. */
  unsigned short tag;  /* A union's generator; a string's bytes a character, 1 (Latin-1) or 4. */
  unsigned short room; /* Belongs to the run time. */
} RtBlock;

#define RT_BLOCK(word) ((RtBlock *)(word))
#define RT_WORDS(word) ((RtWord *)(word) + 2)
#define RT_LENGTH(word) ((RtWord)RT_BLOCK(word)->length)
#define RT_IS_BLOCK(word) ((word) && !((word)&1))
#define RT_IS_UNIQUE(word) (w->solo ? RT_BLOCK(word)->count == 1 : rt_is_unique(word))
#define RT_CONSTANT(tag) ((RtWord)(tag)*2 + 1)
#define RT_TAG_OF(word) ((word)&1 ? (word) >> 1 : RT_BLOCK(word)->tag)
/* Counted from 0, and unchecked. */
#define RT_CHARACTER(word, i)                                                                      \
  (RT_BLOCK(word)->tag == 1 ? ((unsigned char *)RT_WORDS(word))[i]                                 \
                            : ((unsigned *)RT_WORDS(word))[i])

/* Defines a literal, whose value is `(RtWord)&name`. RT_NARROW_STRING(s, 2, 'h', 'i'); the empty
 * string is given one 0. */
#define RT_NARROW_STRING(name, length, ...) RT_STRING_(name, unsigned char, length, __VA_ARGS__)
#define RT_WIDE_STRING(name, length, ...) RT_STRING_(name, unsigned, length, __VA_ARGS__)
#define RT_STRING_(name, unit, length, ...)                                                        \
  static const struct {                                                                            \
    RtBlock head;                                                                                  \
    unit text[(length) + 1];                                                                       \
  } name __attribute__((aligned(8))) = {{0, length, 0, sizeof(unit), 0}, {__VA_ARGS__}}

int rt_is_unique(RtWord block);
void rt_retain(RtWorker *w, RtWord reference);
void rt_release(RtWorker *w, RtWord reference);

/* The same, with the usual cases in line. They evaluate their argument once. */
#define RT_RETAIN(reference)                                                                       \
  do {                                                                                             \
    RtWord rt_r_ = (reference);                                                                    \
    if (!RT_IS_BLOCK(rt_r_))                                                                       \
      break;                                                                                       \
    if (!RT_RARELY(!w->solo || RT_BLOCK(rt_r_)->count == 0))                                       \
      RT_BLOCK(rt_r_)->count++;                                                                    \
    else                                                                                           \
      rt_retain(w, rt_r_);                                                                         \
  } while (0)
#define RT_RELEASE(reference)                                                                      \
  do {                                                                                             \
    RtWord rt_r_ = (reference);                                                                    \
    if (!RT_IS_BLOCK(rt_r_))                                                                       \
      break;                                                                                       \
    if (w->solo && RT_BLOCK(rt_r_)->count > 1)                                                     \
      RT_BLOCK(rt_r_)->count--;                                                                    \
    else                                                                                           \
      rt_release(w, rt_r_);                                                                        \
  } while (0)

/* A block whose words the caller fills. To run out of memory stops the program. */
RtWord rt_block(RtWorker *w, unsigned tag, RtWord length, RtWord references);
/* Takes a reference, and returns one to a block of equal value that nothing else can see. */
RtWord rt_unique(RtWorker *w, RtWord block);
/* Part of an array, or of a string: `count` elements from `first`, counted from 0 and unchecked. */
RtWord rt_array_slice(RtWorker *w, RtWord array, RtWord first, RtWord count);
RtWord rt_string_slice(RtWorker *w, RtWord string, RtWord first, RtWord count);
/* These take the reference to their first operand, and work in place if it is the only one. */
RtWord rt_array_join(RtWorker *w, RtWord array, RtWord more);
RtWord rt_array_replace(RtWorker *w, RtWord array, RtWord first, RtWord elements);
RtWord rt_string_join(RtWorker *w, RtWord string, RtWord more);
RtWord rt_string_append(RtWorker *w, RtWord string, RtWord character);
RtWord rt_string_set(RtWorker *w, RtWord string, RtWord index, RtWord character);
RtWord rt_string_replace(RtWorker *w, RtWord string, RtWord first, RtWord characters);
RtWord rt_string_of_character(RtWorker *w, RtWord character);
/* Negative, 0 or positive, by code points. */
int rt_string_compare(RtWord a, RtWord b);

typedef enum {
  RT_SHAPE_NATURAL, /* Bytes and times too. */
  RT_SHAPE_INTEGER,
  RT_SHAPE_REAL,   /* The bits of a double. */
  RT_SHAPE_SINGLE, /* The same, but only as precise as a float. */
  RT_SHAPE_CHARACTER,
  RT_SHAPE_STRING,
  RT_SHAPE_ENUMERATION, /* The word indexes `variants`. Boolean is one. */
  RT_SHAPE_RECORD,      /* It has one variant. */
  RT_SHAPE_UNION,       /* RT_TAG_OF indexes `variants`. */
  RT_SHAPE_ARRAY,
} RtShape;

typedef struct {
  const RtType *type;
  unsigned slot; /* Its word in the block. */
} RtFieldInfo;

typedef struct {
  const char *name; /* Null for a citation, which has one field and is shown as that. */
  unsigned count;
  const RtFieldInfo *fields; /* In the order written. */
} RtVariantInfo;

struct RtType {
  RtShape shape;
  const RtVariantInfo *variants;
  const RtType *element;
};

extern const RtType rt_type_natural, rt_type_integer, rt_type_real, rt_type_single,
    rt_type_character, rt_type_string, rt_type_boolean;

RtWord rt_text(RtWorker *w, const RtType *type, RtWord value);
int rt_equal(const RtType *type, RtWord a, RtWord b);
/* Returns 0 unless the string spells a 64-bit Integer. */
int rt_number(RtWord string, long long *number);
