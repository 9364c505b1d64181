/* Processes: their frames, faults, giving way, time, calls and ending.
 *
 * A process is a frame that starts with an RtProcess, and a step function. A step runs the process
 * until it has to wait, and then returns. The macros that can wait take a number `n`, from 1 and
 * distinct within the function, which is both a case of `switch (self->pc)` and an index of the
 * kind's places. C locals do not survive those macros. The macros expect the names `w` and `self`,
 * and are statements.
 *
 * After any macro that waits, but RT_YIELD, `self->unwinding` may be set: the process then releases
 * what it holds and goes to RT_END. That is how a provider of closed services ends, and how a
 * response is abandoned. */
#pragma once

#include "compiler-core/runtime/abi/descriptions.h"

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
  RtWord fingerprint;           /* Of the source, by which a schedule knows its program. */
} RtProgram;

/* Runs the program and returns its exit status. docs/runtime.md lists the settings that it reads.
 */
int rt_main(const RtProgram *program);

struct RtProcess {
  void (*step)(RtWorker *w, RtProcess *self);
  RtWord word; /* What has just been received, or is being offered. */
  unsigned pc; /* The number of the wait at which the next step resumes. */
  unsigned char unwinding;
  /* The rest belongs to the run time: see scheduler/scheduler.h. */
  unsigned char choosing;   /* How far its `if` has come in waiting: see services/choice.c. */
  unsigned char wake_state; /* See rt_notify(). */
  unsigned char role : 4, state : 4;
  RtProcess *next;         /* In whichever queue holds the process. */
  struct RtClause *clause; /* The innermost clause of a `when` that the process runs in, or null. */
  const RtProcessKind *kind;
  RtProcess *parent;
  void *inner;             /* Its callee, RtParallel or RtAlternation, as `state` says. */
  RtPort *ports;           /* Those that it owns, linked by `sibling`. */
  struct RtChoice *choice; /* Made when first needed. */
};

/* ---- Faults ---- */

/* Those that Watchman reports are numbered as in class Fault: it sends the kind's low two bits. */
typedef enum {
  RT_FAULT_OVERFLOW = 0,
  RT_FAULT_DOMAIN = 1, /* A value outside its class. */
  RT_FAULT_DIVISION = 2,
  RT_FAULT_INDEX = 5,         /* An index or a subrange outside its array or string. */
  RT_FAULT_NUMBER = 9,        /* A String that spells no Integer. */
  RT_FAULT_NO_CASE = 13,      /* No clause of a selection applies. */
  RT_FAULT_NUMBER_RANGE = 17, /* A String that spells a number too large for the word. */
  RT_FAULT_RECURSION = 3,     /* Always fatal. */
  RT_FAULT_WIRING = 7,        /* Likewise: the components do not fit the size of the network. */
  RT_FAULT_ABSENT = 11,       /* Likewise: an object is used while it does not exist. */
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

#define RT_POLL_REQUESTED RT_RARELY(RT_PEEK(*(volatile int *)&w->poll_requested))

/* At each iteration of a loop in a step function, write
 * `if (RT_POLL_REQUESTED) { save the C locals; RT_YIELD(n); restore them; }`. */
#define RT_YIELD(n) RT_WAIT_(n, !rt_yield(w, self))

/* At each call and loop iteration of a plain C function. The stack is set aside while others run,
 * and `w` stays valid, but a higher clause may replace objects meanwhile: within a `when`, the
 * caller holds its own reference to whatever it lends. */
#define RT_POLL()                                                                                  \
  if (RT_POLL_REQUESTED)                                                                           \
  rt_pause(w)

/* Returns from the step unless `done`. The next step resumes just after this. */
#define RT_WAIT_(n, done)                                                                          \
  do {                                                                                             \
    self->pc = (n);                                                                                \
    if (!(done))                                                                                   \
      return;                                                                                      \
  case (n):;                                                                                       \
  } while (0)

/* ---- Time, in nanoseconds ---- */

RtWord rt_now(RtWorker *w);
/* `from + delay`, or the end of time if that overflows. */
RtWord rt_deadline(RtWord from, RtWord delay);
int rt_sleep(RtWorker *w, RtProcess *self, RtWord deadline);
#define RT_WAIT_UNTIL(n, deadline) RT_WAIT_(n, rt_sleep(w, self, deadline))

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
