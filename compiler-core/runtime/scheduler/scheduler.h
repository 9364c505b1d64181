/* Cores, threads and processes.
 *
 * A core is a run queue and the right to run from it. A thread holds one core, or is parked in the
 * middle of a long evaluation, or is spare. A program starts on one core, and while it is the only
 * one awake its thread is solo: it takes no lock and uses no atomic. Only a thread that holds a
 * core wakes a second, so it knows when it stops being solo. The main thread runs no process. It is
 * the keeper, which watches the clock and the input and asks the cores for their attention. */
#pragma once

#include "compiler-core/runtime/values/heap.h"

#include <pthread.h>

typedef struct HsThread HsThread;

typedef struct {
  _Alignas(128) HsLock lock; /* Of the queue. */
  HsQueue queue;
  size_t length; /* Read without the lock. */
  size_t taken;  /* How many have ever left the queue; likewise. */
  bool ticked;   /* Set by the keeper. */
  /* Since the last tick, and only for the thread that holds it. */
  uint64_t sampled_at, sampled_work, spun;
  bool retiring;
  /* Under hs.mutex. */
  HsThread *thread;
  bool awake;
  bool computing; /* Its steps are long enough to be worth moving. */
  uint64_t rate;  /* Steps a millisecond. */
} HsCore;

struct HsThread {
  HsWorker w;
  HsProcess *current; /* Null in a timing guard. */
  HsCore *core;
  uint64_t steps;
  bool queuing; /* Whatever wakes joins the queue, where another core can take it. */
  bool wants_help;
  bool yielding;
  bool displaced;  /* It has given its core to a parked thread, and must touch no process. */
  HsProcess *task; /* The outermost `when` that is being run, if any. */
  HsHeap heap;
  /* Under hs.mutex. */
  pthread_cond_t wakeup;
  HsProcess *parked, *parked_task; /* Left by the last holder of its core, to be queued. */
  HsThread *next_spare;
  size_t stack_size;
};

typedef struct {
  const HsProgram *program;
  HsProcess *entry;
  HsCore *cores;
  unsigned core_count;
  bool seeded, traced;
  bool spread; /* Every process counts as computing, so that the cores meet as often as can be. */
  bool paused; /* By a debugger. */
  uint64_t started;
  uint64_t random;
  bool news;     /* A timer is due, or there is input. */
  bool may_ring; /* There has been a `when` or an inherited port: see rings.c. */
  pthread_mutex_t mutex;
  unsigned awake; /* Written under the mutex. */
} HsRuntime;

extern HsRuntime hs;

HS_INLINE HsThread *hs_thread(HsWorker *w) {
  return (HsThread *)w;
}

enum { HS_ROLE_COMPONENT, HS_ROLE_CALLEE, HS_ROLE_CLAUSE, HS_ROLE_ALTERNATION };
/* What `inner` is, if the process is within another. */
enum { HS_IN_ITSELF, HS_IN_CALL, HS_IN_PARALLEL, HS_IN_WHEN, HS_STOPPED, HS_ENDED };
enum { HS_SIGNAL_NONE, HS_SIGNAL_POKED, HS_SIGNAL_ASLEEP };
enum { HS_UNWIND_CLOSED = 1, HS_UNWIND_ABANDONED };

/* ---- scheduler.c ---- */

void hs_enqueue(HsThread *t, HsProcess *process);
void hs_enqueue_all(HsThread *t, HsCore *core, HsQueue processes, size_t count);
void hs_wake_slowly(HsThread *t, HsProcess *process);

/* Lets a waiting process run. */
HS_INLINE void hs_wake(HsThread *t, HsProcess *process) {
  if (HS_RARELY(process->clause || t->queuing))
    hs_wake_slowly(t, process);
  else if (t->w.next)
    hs_enqueue(t, process);
  else
    t->w.next = process;
}

/* Runs `process` in place of the current one, which is about to wait or to end. */
void hs_continue(HsThread *t, HsProcess *process);
/* Puts the current process, which is about to return, at the back of the line. */
void hs_requeue(HsThread *t, HsProcess *process);

/* A process that watches several things is poked when any of them may have changed. Poke it only
 * under a lock that it takes to stop watching. */
void hs_poke(HsThread *t, HsProcess *process);
/* Returns false, and the process looks again, if it has been poked since it last looked. */
bool hs_fall_asleep(HsThread *t, HsProcess *process);

/* Does what the thread's attention was asked for. Returns whether another process should run. */
bool hs_attend(HsThread *t);
/* With hs.mutex held. It also fits the thread to the kind of work that its core has. */
void hs_set_solo(HsThread *t, bool solo);
/* Runs processes until the thread is displaced. */
void hs_schedule(HsThread *t);
/* A number below `bound`, in a seeded run. */
uint64_t hs_random(uint64_t bound);

/* ---- balance.c ---- */

/* With hs.mutex held: wakes a core if any is asleep. `t` is null only if all are. */
void hs_recruit(HsThread *t);
void hs_balance(HsThread *t);
void hs_restart_sample(HsThread *t);
/* Returns when the thread's queue may have something in it. */
void hs_find_work(HsThread *t);

/* ---- thread.c ---- */

/* With hs.mutex held: gives the core to a spare thread or a new one. Null if there can be none. */
HsThread *hs_thread_for(HsCore *core);

/* ---- keeper.c ---- */

enum { HS_TICK = 1000000 };

/* Runs the entry process, and returns when hs_keeper_finish() has been called. */
void hs_keeper_run(void);
HS_NORETURN void hs_keeper_finish(void);
/* Makes the keeper look again at what it waits for: now, or unless it will by `deadline`. */
void hs_keeper_ring(void);
void hs_keeper_nudge(uint64_t deadline);

/* ---- timer.c ---- */

/* What a process that waits for time, or for one of several things, is waiting for. */
typedef struct HsChoice {
  HsProcess *process;
  uint64_t armed;    /* The deadline in the timer heap. */
  size_t position;   /* There, from 1; else 0. */
  bool timing;       /* It may be in the heap. Unlike those two, this is the process's own. */
  bool sleeping;     /* It waits for nothing else. */
  uint64_t earliest; /* Of the timing guards tested since it last waited. */
  bool hopeful;      /* One of the others could yet become ready. */
  bool closed;       /* One of them is on a closed service. */
  bool at_keyboard;
  bool has_stash;
  HsWord stash; /* A line or a fault that its guard has claimed. */
  HS_VECTOR(HsPort *) watched;
  size_t retested;               /* How many of those its guards have come to again. */
  HS_VECTOR(const void *) spent; /* See hs_is_spent(). */
  HsThread *parked;
  HsPort *ousted_from; /* Where a higher clause has put its offer aside. */
  unsigned ousted_how;
  /* Only in a traced run. */
  size_t copy;            /* As in HsMember. */
  const HsPort *serving;  /* Where it last began to provide a service. */
  const HsPlace *command; /* The last that it began. */
} HsChoice;

uint64_t hs_real_time(void);
/* The program's clock. A seeded run keeps its own, and a debugger's pauses do not count. */
uint64_t hs_clock(void);
void hs_clock_shift(int64_t change);
/* Pokes the process at the deadline, in place of any earlier setting. HS_NEVER cancels. */
void hs_timer_set(HsThread *t, HsChoice *choice, uint64_t deadline);
uint64_t hs_timers_earliest(void);
void hs_timers_expire(HsThread *t);

/* ---- process.c ---- */

HsChoice *hs_choice_new(HsProcess *process);
void hs_choice_free(HsProcess *process);

HS_INLINE HsChoice *hs_choice(HsProcess *process) {
  return HS_RARELY(!process->choice) ? hs_choice_new(process) : process->choice;
}

typedef struct HsParallel {
  HsRegion region; /* Its components, their ports and its services. */
  HsProcess *first, *last;
  size_t count, running;
  HsServices *services;
  size_t depth;
  bool inherits; /* Some of its components' ports stand in for the parent's. */
  bool starved;  /* One ended because such a port closed. */
  bool failed;
} HsParallel;

void hs_process_init(HsProcess *process, const HsProcessKind *kind, HsProcess *parent, int role);
HsProcess *hs_next_component(const HsProcess *component);
HsProcess *hs_component_of(HsProcess *process);
size_t hs_depth(const HsProcess *process);
/* Where it waits, or last did. */
const HsPlace *hs_place_of(const HsProcess *process);
/* Notes that the `when` or `parallel` at which the process stands has run out of clients on `port`.
 * Returns whether it had before: a loop round it would otherwise spin for ever. */
bool hs_is_spent(HsProcess *process, const HsPort *port);
