/* The headers in this folder are all that generated code knows of the run time. They are put end to
 * end, in the order that meson.build gives, at the top of each generated program. tcc reads them as
 * well as cc, so they include only each other, and tcc sees no atomics, thread-local storage or
 * inline functions.
 *
 * This one has what all the others need. A worker is a thread that runs processes. Generated code
 * passes its worker, always named `w`, to the run time. */
#pragma once

typedef unsigned long long RtWord; /* Any value: a scalar's bits, or a reference. */

typedef struct RtProcess RtProcess;
typedef struct RtPort RtPort;

/* RT_RARELY marks an unlikely condition. RT_PEEK reads what another thread may write, with no
 * ordering. */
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

/* The part of a thread's state that generated code reads. The rest is in RtThread. */
typedef struct {
  /* The worker should call the scheduler at its next poll, which is the check that code makes at
   * each loop iteration and call. Another process may want to run, or a timer may be due. */
  int poll_requested;
  int single_threaded; /* No other worker is awake, so no lock or atomic is needed. */
  /* The worker is single-threaded, no trace or seed is set, and its processes mostly communicate,
   * so a rendezvous needs no lock and can name the partner as `next`. */
  int fast_path;
  int raised;        /* rt_raise() has returned, and the step has not yet. */
  char *stack_limit; /* A function whose frame is below this reports RT_FAULT_RECURSION. */
  RtProcess *next;   /* Runs next on this thread: most often the partner of a rendezvous. */
  RtWord culprit;    /* For RT_FAULT_NUMBER, the String; for RT_FAULT_NUMBER_RANGE, the number. */
} RtWorker;
