/* All that generated code knows of the run time. It is read by tcc as well as by cc, so it includes
 * nothing, and tcc sees no atomics, thread-local storage or inline functions.
 *
 * A process is a frame that starts with an HsProcess, and a step function that runs it until it has
 * to wait and then returns. The macros that can wait take a number `n`, from 1 and distinct within
 * the function, which is both a case of `switch (self->pc)` and an index of the kind's places.
 * C locals do not survive them. They expect the names `w` and `self`, and are statements.
 *
 * After any macro that waits, but HS_TURN, `self->unwinding` may be set: the process then releases
 * what it holds and goes to HS_END. That is how a provider of closed services ends, and how a
 * response is abandoned.  */
#pragma once

typedef unsigned long long HsWord; /* Any value: a scalar's bits, or a reference. */

typedef struct HsWorker HsWorker;
typedef struct HsProcess HsProcess;
typedef struct HsPort HsPort;
typedef struct HsService HsService;
typedef struct HsServices HsServices;
typedef struct HsType HsType;

#ifdef __TINYC__
#define HS_RARELY(x) (x)
#define HS_PEEK(x) (x)
#define HS_NORETURN
#define HS_COLD
#else
#define HS_RARELY(x) __builtin_expect(!!(x), 0)
#define HS_PEEK(x) __atomic_load_n(&(x), __ATOMIC_RELAXED)
#define HS_NORETURN __attribute__((noreturn))
#define HS_COLD __attribute__((cold))
#pragma GCC diagnostic ignored "-Wimplicit-fallthrough"
#endif

/* ---- The program, and places in it ---- */

typedef struct {
  const char *file;
  unsigned line, column;
  const HsType *type; /* Of what is communicated here, for tracing; else null. */
} HsPlace;

/* An object that a debugger shows. A reference that is 0 does not exist at present. */
typedef struct {
  const char *name;
  const HsType *type;
  unsigned offset;    /* In the frame. */
  unsigned char size; /* In bytes; 0 for a whole word. */
  unsigned char lent; /* The frame holds its address. */
} HsObjectInfo;

typedef struct {
  const char *name; /* A clause or a component in line has the name of the process around it. */
  void (*step)(HsWorker *w, HsProcess *self);
  unsigned size;               /* Of the frame, with its HsProcess. */
  const HsPlace *places;       /* By `pc`. The first is the place of the definition. */
  const HsObjectInfo *objects; /* Null, or ending with a null name. */
} HsProcessKind;

typedef struct {
  const HsProcessKind *entry;   /* Its frame starts zeroed. */
  const char *locale_directory; /* Of the translations; may be null. */
} HsProgram;

/* Runs the program and returns its exit status. docs/runtime.md lists the settings that it reads.
 */
int hs_main(const HsProgram *program);

/* The start of the state of a thread. */
struct HsWorker {
  int attention;     /* Something else wants to run. */
  int solo;          /* No other core is at work, so no atomic is needed. */
  int swift;         /* Solo, and with nothing to do at a rendezvous but to make it. */
  int raised;        /* hs_raise() has returned, and the step has not yet. */
  char *stack_limit; /* A function whose frame is below this reports HS_FAULT_RECURSION. */
  HsProcess *next;   /* Runs next on this thread: most often the partner of a rendezvous. */
};

struct HsProcess {
  void (*step)(HsWorker *w, HsProcess *self);
  HsWord word; /* What has just been received. */
  unsigned pc;
  unsigned char unwinding;
  /* The rest belongs to the run time. */
  unsigned char choosing; /* How far its `if` has come in waiting: see choice.c. */
  unsigned char signal;
  unsigned char role : 4, state : 4;
  HsProcess *next;
  struct HsClause *clause;
  const HsProcessKind *kind;
  HsProcess *parent;
  void *inner;
  HsPort *ports;
  struct HsChoice *choice;
};

/* All of this belongs to the run time: see service.h. */
struct HsPort {
  HsPort *peer;
  HsProcess *waiting;
  unsigned short how; /* Of the offer or the watch. */
  _Bool plain;
  _Bool open; /* The service has started, and is not known to be complete. */
  unsigned char role;
  unsigned char round; /* The last cycle of a synchronized service in which it was served. */
  _Bool in_line;
  _Bool lent : 1;     /* Components stand in for it. */
  _Bool heir : 1;     /* It is an HsHeir. */
  _Bool internal : 1; /* A `when` feeds back through it. */
  _Bool ended : 1;
  _Bool deserted : 1; /* Its peer has left an open service, and its process has yet to see that. */
  HsService *service; /* Null for the further roles. */
  HsPort *behind;     /* In line. */
  HsPort *sibling;    /* Among its process's ports. */
};

/* ---- Faults ---- */

/* Those that Watchman reports are numbered as in class Fault: it sends the kind's low two bits. */
typedef enum {
  HS_FAULT_OVERFLOW = 0,
  HS_FAULT_DOMAIN = 1, /* A value outside its class. */
  HS_FAULT_DIVISION = 2,
  HS_FAULT_INDEX = 5,     /* An index or a subrange outside its array or string. */
  HS_FAULT_NUMBER = 9,    /* A String that spells no Integer. */
  HS_FAULT_NO_CASE = 13,  /* No clause of a selection applies. */
  HS_FAULT_RECURSION = 3, /* Always fatal. */
  HS_FAULT_WIRING = 7,    /* Likewise: the components do not fit the size of the network. */
} HsFaultKind;

/* The deepest that calls of values, or of processes, may nest. */
#define HS_RECURSION_LIMIT 1000000

/* Stops the program. */
HS_NORETURN HS_COLD void hs_fault(HsWorker *w, const HsPlace *place, int kind);
/* Like hs_fault(), but returns if a Watchman takes the fault, with `w->raised` and the running
 * process's `unwinding` set. Only a program that has a Watchman needs it. */
HS_COLD void hs_raise(HsWorker *w, const HsPlace *place, int kind);

/* ---- Giving way ---- */

int hs_yield(HsWorker *w, HsProcess *self);
HS_COLD void hs_pause(HsWorker *w);

#define HS_ATTENTION HS_RARELY(HS_PEEK(*(volatile int *)&w->attention))

/* At each turn of a loop in a step function. To keep C locals across it, write
 * `if (HS_ATTENTION) { save; HS_YIELD(n); restore; }` instead. */
#define HS_TURN(n)                                                                                 \
  if (HS_ATTENTION)                                                                                \
  HS_YIELD(n)
#define HS_YIELD(n) HS_WAIT_(n, !hs_yield(w, self))

/* At each call and loop turn of a plain C function. The stack is set aside while others run, and
 * `w` stays valid, but a higher clause may replace objects meanwhile: within a `when`, the caller
 * holds its own reference to whatever it lends. */
#define HS_POLL()                                                                                  \
  if (HS_ATTENTION)                                                                                \
  hs_pause(w)

#define HS_WAIT_(n, done)                                                                          \
  do {                                                                                             \
    self->pc = (n);                                                                                \
    if (!(done))                                                                                   \
      return;                                                                                      \
  case (n):;                                                                                       \
  } while (0)

/* ---- Communication ---- */

/* `how` is a constant made of these. */
enum {
  HS_FIRST = 1,    /* It starts the service. */
  HS_LAST = 2,     /* The service is sure to be complete after it. */
  HS_SENDS = 4,    /* Only guards need say so: a send or transfer, not a receive or acquire. */
  HS_WATCHING = 8, /* The run time's own. */
};
/* Tells apart the communications among which a client chooses, from 1 to 4095. A guard is ready
 * only for a partner that goes the other way and has the same tag. */
#define HS_TAG(tag) ((tag) << 4)
/* HS_FIRST unless the service is open, for a communication that may or may not start it. */
unsigned hs_starting(HsWorker *w, HsPort *port);

int hs_send(HsWorker *w, HsProcess *self, HsPort *port, unsigned how, HsWord word);
int hs_receive(HsWorker *w, HsProcess *self, HsPort *port, unsigned how);

/* The sender gives up a reference, and the receiver finds it in `self->word`. A sender that has to
 * unwind gets it back there. A signal is any word. */
#define HS_SEND(n, port, how, word) HS_WAIT_(n, HS_SEND_(w, self, port, how, word))
#define HS_RECEIVE(n, port, how) HS_WAIT_(n, HS_RECEIVE_(w, self, port, how))

/* Ends the conduct at a port of either role, if one is open: a client leaves by `otherwise`. */
void hs_leave(HsWorker *w, HsPort *port);

/* The Environment's services, which need no wiring. */
HsPort *hs_console(void);
HsPort *hs_keyboard(void);
HsPort *hs_watchman(void);

/* ---- Time, in nanoseconds ---- */

HsWord hs_now(HsWorker *w);
/* `from + delay`, or the end of time if that overflows. */
HsWord hs_deadline(HsWord from, HsWord delay);
int hs_sleep(HsWorker *w, HsProcess *self, HsWord deadline);
#define HS_WAIT_UNTIL(n, deadline) HS_WAIT_(n, hs_sleep(w, self, deadline))

/* ---- An `if` that can wait ----
 *
 *   frame->mark = hs_now(w);  (only if a timing guard has no mark of its own)
 *   for (;;) {
 *     if (condition) { hs_chosen(w, self); goto first; }
 *     if (hs_ready(w, self, port, how)) { hs_chosen(w, self); goto second; }
 *     if (hs_after(w, self, deadline)) { hs_chosen(w, self); goto third; }
 *     HS_AWAIT(n);
 *     if (self->unwinding) goto end;
 *   }
 *
 * A guard only tests. Its clause begins with the ordinary HS_SEND or HS_RECEIVE, whose partner is
 * then sure to be there. `before` is the condition `hs_now(w) < deadline`. */
int hs_ready(HsWorker *w, HsProcess *self, HsPort *port, unsigned how);
int hs_after(HsWorker *w, HsProcess *self, HsWord deadline);
/* For a provider whose client may pass over a choice. This comes before the guards: if it is true
 * and none of them is ready, the client has left or gone further, and `otherwise` is taken. That
 * clause begins with hs_see_off(). */
int hs_left(HsWorker *w, HsProcess *self, HsPort *port);
void hs_see_off(HsWorker *w, HsPort *port);
void hs_chosen(HsWorker *w, HsProcess *self);
int hs_await(HsWorker *w, HsProcess *self);
#define HS_AWAIT(n) HS_WAIT_(n, hs_await(w, self))

/* ---- The usual cases of those, in line ---- */

enum { HS_FIRST_GLANCE, HS_SECOND_GLANCE, HS_ON_WATCH };

#ifdef __TINYC__
#define HS_SEND_ hs_send
#define HS_RECEIVE_ hs_receive
#else
#define HS_INLINE static inline __attribute__((always_inline, unused))

int hs_offer(HsWorker *w, HsProcess *self, HsPort *port, unsigned how, HsWord word);
void hs_wake_later(HsWorker *w, HsProcess *process);

/* Takes up the offer at the port's peer. */
HS_INLINE void hs_meet(HsWorker *w, HsProcess *self, HsPort *port, unsigned how, HsWord word,
                       int shared) {
  HsPort *peer = port->peer;
  HsProcess *partner = peer->waiting;
  if (how & HS_SENDS)
    partner->word = word;
  else
    self->word = partner->word;
  peer->waiting = 0;
  _Bool open = !((how | peer->how) & HS_LAST);
  port->open = peer->open = open;
  if (!open && shared)
    port->peer = peer->peer = 0;
  if (w->next || HS_RARELY(partner->clause))
    hs_wake_later(w, partner);
  else
    w->next = partner;
}

HS_INLINE int hs_offer_swiftly(HsWorker *w, HsProcess *self, HsPort *port, unsigned how,
                               HsWord word) {
  _Bool momentary = (how & HS_FIRST) && (how & HS_LAST); /* Another clause may be at the port. */
  if (HS_RARELY(!w->swift || !(how & HS_FIRST ? port->plain : port->open) ||
                (momentary && port->waiting)))
    return hs_offer(w, self, port, how, word);
  HsPort *peer = port->peer;
  HsProcess *partner = peer->waiting;
  if (!partner) {
    if (how & HS_SENDS)
      self->word = word;
    port->waiting = self;
    port->how = how;
    return 0;
  }
  if (HS_RARELY(peer->how & HS_WATCHING))
    return hs_offer(w, self, port, how, word);
  hs_meet(w, self, port, how, word, !(how & HS_FIRST) && !port->plain);
  return 1;
}

/* Whether an offer is the one that a guard waits for. */
HS_INLINE int hs_suits(unsigned guard, unsigned offer) {
  return ((guard ^ offer) & ~HS_LAST) == HS_SENDS;
}

HS_INLINE int hs_ready_swiftly(HsWorker *w, HsProcess *self, HsPort *port, unsigned how) {
  if (HS_RARELY(!w->swift || self->choosing == HS_ON_WATCH || !port->plain))
    return hs_ready(w, self, port, how);
  return port->peer->waiting && hs_suits(how, port->peer->how);
}

HS_INLINE void hs_chosen_swiftly(HsWorker *w, HsProcess *self) {
  if (self->choosing == HS_ON_WATCH)
    hs_chosen(w, self);
  self->choosing = HS_FIRST_GLANCE;
}

#define HS_SEND_(w, self, port, how, word) hs_offer_swiftly(w, self, port, (how) | HS_SENDS, word)
#define HS_RECEIVE_(w, self, port, how) hs_offer_swiftly(w, self, port, (how) & ~HS_SENDS, 0)
#define hs_ready(w, self, port, how) hs_ready_swiftly(w, self, port, how)
#define hs_chosen(w, self) hs_chosen_swiftly(w, self)
#endif

/* ---- Calls, and the end ---- */

/* A zeroed frame for a process in sequence. Fill in its parameters and ports, then HS_CALL. What it
 * borrows or returns it reaches by pointers to the caller's frame, which never moves. */
void *hs_callee(HsWorker *w, HsProcess *self, const HsProcessKind *kind);
int hs_call(HsWorker *w, HsProcess *self);
void hs_end(HsWorker *w, HsProcess *self);
void hs_stop(HsWorker *w, HsProcess *self);

#define HS_CALL(n) HS_WAIT_(n, hs_call(w, self))
#define HS_STOP(n) HS_WAIT_(n, (hs_stop(w, self), 0))
#define HS_END()                                                                                   \
  do {                                                                                             \
    hs_end(w, self);                                                                               \
    return;                                                                                        \
  } while (0)

/* ---- `parallel`: hs_parallel(), its services, its components and their ports, HS_PARALLEL ---- */

enum { HS_CLIENT, HS_PROVIDER };

typedef struct {
  const char *name; /* In the network. */
  HsPlace place;    /* Where the network declares it. */
} HsServiceInfo;

void hs_parallel(HsWorker *w, HsProcess *self);
/* `count` instances of a service. Instance 0 continues through `outer`, a port of `self`, unless
 * that is null; if `outer` is an array, so do as many instances as it has. Sharing and distribution
 * follow from what is attached. */
HsServices *hs_services(HsWorker *w, HsProcess *self, const HsServiceInfo *info, HsWord count,
                        HsPort *outer);
/* A zeroed frame. */
void *hs_component(HsWorker *w, HsProcess *self, const HsProcessKind *kind);
/* A port of the component on an instance, counted from 0. If there is no such instance, to use the
 * port is a fault. */
HsPort *hs_attach(HsWorker *w, void *component, HsServices *services, HsWord instance, int role);
/* An array of ports, on `width` instances from `first`. */
HsPort *hs_attach_array(HsWorker *w, void *component, HsServices *services, HsWord first,
                        HsWord width, int role);
/* A port of the component on whatever `outer` is attached to, for one that no network names. */
HsPort *hs_inherit(HsWorker *w, void *component, HsPort *outer);
/* An element, from 0, of an array of ports; any other port stands for all of its elements. */
HsPort *hs_port_at(HsPort *port, HsWord index);
/* Synchronizes the service of a provider's port, in one cycle with that of `with` unless that is
 * null. Call it after hs_attach(); a service that already has a cycle keeps it. */
void hs_synchronize(HsWorker *w, HsPort *port, HsPort *with);
int hs_start(HsWorker *w, HsProcess *self);
#define HS_PARALLEL(n) HS_WAIT_(n, hs_start(w, self))
/* A component that unwinds without an object that it owes calls this before HS_END. The process
 * around it then unwinds too, once the other components have ended. */
void hs_unwind_parent(HsProcess *self);

/* ---- `when`: hs_when(), its clauses from the highest, HS_WHEN ----
 *
 * A clause has a frame and a step function of its own, and reaches the shared objects by a pointer
 * to the frame of `self`. It is run from `pc` 0 for each response, begins with its guard's ordinary
 * HS_SEND or HS_RECEIVE, and ends with HS_END. A replicated clause is added once for each index.
 * An object that a higher clause keeps must be read from the frame again after giving way. */

/* Evaluates a timing guard for the clause `frame`: returns the delay, and sets `*from` if the guard
 * names a mark. */
typedef HsWord (*HsDelay)(HsWorker *w, void *frame, HsWord *from);

void hs_when(HsWorker *w, HsProcess *self);
/* Each returns a zeroed frame. hs_disable() knows a clause by `name`, any number but 0. */
void *hs_clause(HsWorker *w, HsProcess *self, const HsProcessKind *kind, unsigned name,
                HsPort *port, unsigned how);
void *hs_clause_after(HsWorker *w, HsProcess *self, const HsProcessKind *kind, unsigned name,
                      HsDelay delay);
void *hs_clause_before(HsWorker *w, HsProcess *self, const HsProcessKind *kind, unsigned name,
                       HsDelay delay);
void *hs_clause_quiet(HsWorker *w, HsProcess *self, const HsProcessKind *kind, unsigned name);
/* Puts the clause just added in one bunch with the one before: neither pre-empts the other. */
void hs_clause_joins(HsWorker *w, HsProcess *self);
/* After hs_when(): the client's end of a service that is fed back within it. If `*provider` is null
 * the service has no port, and one is made: an array of `width`, unless that is 0. Both last as
 * long as the `when`: one that was made is set to null again at its end. */
HsPort *hs_feed_back(HsWorker *w, HsProcess *self, const HsServiceInfo *info, HsPort **provider,
                     HsWord width);
int hs_alternate(HsWorker *w, HsProcess *self);
#define HS_WHEN(n) HS_WAIT_(n, hs_alternate(w, self))

/* Disables the clauses of that name in the innermost `when` that has any; 0 is `disable this`. */
void hs_disable(HsWorker *w, HsProcess *self, unsigned name);
void hs_terminate(HsWorker *w, HsProcess *self);

/* ---- Tracing ---- */

/* Before each command, only in a program that is built for tracing. */
void hs_trace_line(HsWorker *w, const HsPlace *place);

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
} HsBlock;

#define HS_BLOCK(word) ((HsBlock *)(word))
#define HS_WORDS(word) ((HsWord *)(word) + 2)
#define HS_LENGTH(word) ((HsWord)HS_BLOCK(word)->length)
#define HS_IS_BLOCK(word) ((word) && !((word)&1))
#define HS_IS_UNIQUE(word) (w->solo ? HS_BLOCK(word)->count == 1 : hs_is_unique(word))
#define HS_CONSTANT(tag) ((HsWord)(tag)*2 + 1)
#define HS_TAG_OF(word) ((word)&1 ? (word) >> 1 : HS_BLOCK(word)->tag)
/* Counted from 0, and unchecked. */
#define HS_CHARACTER(word, i)                                                                      \
  (HS_BLOCK(word)->tag == 1 ? ((unsigned char *)HS_WORDS(word))[i]                                 \
                            : ((unsigned *)HS_WORDS(word))[i])

/* Defines a literal, whose value is `(HsWord)&name`. HS_NARROW_STRING(s, 2, 'h', 'i'); the empty
 * string is given one 0. */
#define HS_NARROW_STRING(name, length, ...) HS_STRING_(name, unsigned char, length, __VA_ARGS__)
#define HS_WIDE_STRING(name, length, ...) HS_STRING_(name, unsigned, length, __VA_ARGS__)
#define HS_STRING_(name, unit, length, ...)                                                        \
  static const struct {                                                                            \
    HsBlock head;                                                                                  \
    unit text[(length) + 1];                                                                       \
  } name __attribute__((aligned(8))) = {{0, length, 0, sizeof(unit), 0}, {__VA_ARGS__}}

int hs_is_unique(HsWord block);
void hs_retain(HsWorker *w, HsWord reference);
void hs_release(HsWorker *w, HsWord reference);

/* The same, with the usual cases in line. They evaluate their argument once. */
#define HS_RETAIN(reference)                                                                       \
  do {                                                                                             \
    HsWord hs_r_ = (reference);                                                                    \
    if (!HS_IS_BLOCK(hs_r_))                                                                       \
      break;                                                                                       \
    if (!HS_RARELY(!w->solo || HS_BLOCK(hs_r_)->count == 0))                                       \
      HS_BLOCK(hs_r_)->count++;                                                                    \
    else                                                                                           \
      hs_retain(w, hs_r_);                                                                         \
  } while (0)
#define HS_RELEASE(reference)                                                                      \
  do {                                                                                             \
    HsWord hs_r_ = (reference);                                                                    \
    if (!HS_IS_BLOCK(hs_r_))                                                                       \
      break;                                                                                       \
    if (w->solo && HS_BLOCK(hs_r_)->count > 1)                                                     \
      HS_BLOCK(hs_r_)->count--;                                                                    \
    else                                                                                           \
      hs_release(w, hs_r_);                                                                        \
  } while (0)

/* A block whose words the caller fills. To run out of memory stops the program. */
HsWord hs_block(HsWorker *w, unsigned tag, HsWord length, HsWord references);
/* Takes a reference, and returns one to a block of equal value that nothing else can see. */
HsWord hs_unique(HsWorker *w, HsWord block);
/* Part of an array, or of a string: `count` elements from `first`, counted from 0 and unchecked. */
HsWord hs_array_slice(HsWorker *w, HsWord array, HsWord first, HsWord count);
HsWord hs_string_slice(HsWorker *w, HsWord string, HsWord first, HsWord count);
/* These take the reference to their first operand, and work in place if it is the only one. */
HsWord hs_array_join(HsWorker *w, HsWord array, HsWord more);
HsWord hs_array_replace(HsWorker *w, HsWord array, HsWord first, HsWord elements);
HsWord hs_string_join(HsWorker *w, HsWord string, HsWord more);
HsWord hs_string_append(HsWorker *w, HsWord string, HsWord character);
HsWord hs_string_set(HsWorker *w, HsWord string, HsWord index, HsWord character);
HsWord hs_string_replace(HsWorker *w, HsWord string, HsWord first, HsWord characters);
HsWord hs_string_of_character(HsWorker *w, HsWord character);
/* Negative, 0 or positive, by code points. */
int hs_string_compare(HsWord a, HsWord b);

typedef enum {
  HS_SHAPE_NATURAL, /* Bytes and times too. */
  HS_SHAPE_INTEGER,
  HS_SHAPE_REAL,   /* The bits of a double. */
  HS_SHAPE_SINGLE, /* The same, but only as precise as a float. */
  HS_SHAPE_CHARACTER,
  HS_SHAPE_STRING,
  HS_SHAPE_ENUMERATION, /* The word indexes `variants`. Boolean is one. */
  HS_SHAPE_RECORD,      /* It has one variant. */
  HS_SHAPE_UNION,       /* HS_TAG_OF indexes `variants`. */
  HS_SHAPE_ARRAY,
} HsShape;

typedef struct {
  const HsType *type;
  unsigned slot; /* Its word in the block. */
} HsFieldInfo;

typedef struct {
  const char *name; /* Null for a citation, which has one field and is shown as that. */
  unsigned count;
  const HsFieldInfo *fields; /* In the order written. */
} HsVariantInfo;

struct HsType {
  HsShape shape;
  const HsVariantInfo *variants;
  const HsType *element;
};

extern const HsType hs_type_natural, hs_type_integer, hs_type_real, hs_type_single,
    hs_type_character, hs_type_string, hs_type_boolean;

HsWord hs_text(HsWorker *w, const HsType *type, HsWord value);
int hs_equal(const HsType *type, HsWord a, HsWord b);
/* Returns 0 unless the string spells a 64-bit Integer. */
int hs_number(HsWord string, long long *number);
