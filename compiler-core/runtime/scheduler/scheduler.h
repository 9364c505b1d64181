/* Cores, threads and processes.
 *
 * A core is a run queue and the right to run from it. A thread holds one core, or is parked in the
 * middle of a long evaluation, or is spare. A program starts on one core, and while it is the only
 * one awake its thread is single-threaded: it takes no lock and uses no atomic. Only a thread that
 * holds a core wakes a second, so it knows when it stops being single-threaded. The main thread
 * runs no process. It is the monitor, which watches the clock and the input and asks the cores for
 * their attention. */
#pragma once

#include "compiler-core/runtime/values/heap.h"

#include <pthread.h>

typedef struct RtThread RtThread;

typedef struct {
  _Alignas(128) RtLock lock; /* Of the queue. */
  RtQueue queue;
  size_t length; /* Read without the lock. */
  size_t taken;  /* How many have ever left the queue; likewise. */
  bool ticked;   /* Set by the monitor. */
  /* Since the last tick, and only for the thread that holds it. */
  uint64_t sampled_at, sampled_work, spin_time;
  bool retiring;
  /* Under rt.mutex. */
  RtThread *thread;
  bool awake;
  bool compute_bound; /* Its steps are long enough to be worth moving. */
  uint64_t rate;      /* Steps a millisecond. */
} RtCore;

struct RtThread {
  RtWorker w;
  RtProcess *current; /* Null in a timing guard. */
  RtCore *core;
  uint64_t steps;
  bool queues_wakeups; /* Whatever wakes joins the queue, where another core can take it. */
  bool wants_another_core;
  bool yielding;
  bool lost_core;        /* It has given its core to a parked thread, and must touch no process. */
  RtProcess *outer_when; /* The outermost `when` that is being run, if any. */
  RtHeap heap;
  /* Under rt.mutex. */
  pthread_cond_t wakeup;
  RtProcess *parked, *parked_when; /* Left by the last holder of its core, to be queued. */
  RtThread *next_spare;
  size_t stack_size;
};

typedef struct {
  const RtProgram *program;
  RtProcess *entry;
  RtCore *cores;
  unsigned core_count;
  bool seeded, traced;
  bool spread; /* Every process counts as computing, so that the cores meet as often as can be. */
  bool paused; /* By a debugger. */
  uint64_t started;
  uint64_t random;
  bool event_pending;        /* A timer is due, or there is input. */
  bool may_have_idle_groups; /* There has been a `when` or an inherited port: see rings.c. */
  pthread_mutex_t mutex;
  unsigned awake; /* Written under the mutex. */
} RtRuntime;

extern RtRuntime rt;

RT_INLINE RtThread *rt_thread(RtWorker *w) {
  return (RtThread *)w;
}

enum { RT_ROLE_COMPONENT, RT_ROLE_CALLEE, RT_ROLE_CLAUSE, RT_ROLE_ALTERNATION };
/* What `inner` is, if the process is within another. */
enum { RT_IN_OWN_CODE, RT_IN_CALL, RT_IN_PARALLEL, RT_IN_WHEN, RT_STOPPED, RT_ENDED };
enum { RT_AWAKE, RT_NOTIFIED, RT_ASLEEP };
enum { RT_UNWIND_CLOSED = 1, RT_UNWIND_ABANDONED };

/* ---- scheduler.c ---- */

void rt_enqueue(RtThread *t, RtProcess *process);
void rt_enqueue_all(RtThread *t, RtCore *core, RtQueue processes, size_t count);
void rt_wake_slowly(RtThread *t, RtProcess *process);

/* Lets a waiting process run. */
RT_INLINE void rt_wake(RtThread *t, RtProcess *process) {
  if (RT_RARELY(process->clause || t->queues_wakeups))
    rt_wake_slowly(t, process);
  else if (t->w.next)
    rt_enqueue(t, process);
  else
    t->w.next = process;
}

/* Runs `process` in place of the current one, which is about to wait or to end. */
void rt_continue(RtThread *t, RtProcess *process);
/* Puts the current process, which is about to return, at the back of the line. */
void rt_requeue(RtThread *t, RtProcess *process);

/* A process that watches several things is notified when any of them may have changed. Poke it only
 * under a lock that it takes to stop watching. */
void rt_notify(RtThread *t, RtProcess *process);
/* Returns false, and the process looks again, if it has been notified since it last looked. */
bool rt_fall_asleep(RtThread *t, RtProcess *process);

/* Does what the thread's attention was asked for. Returns whether another process should run. */
bool rt_handle_poll(RtThread *t);
/* With rt.mutex held. It also fits the thread to the kind of work that its core has. */
void rt_set_single_threaded(RtThread *t, bool single_threaded);
/* Runs processes until the thread is without a core. */
void rt_schedule(RtThread *t);
/* A number below `bound`, in a seeded run. */
uint64_t rt_random(uint64_t bound);

/* ---- balance.c ---- */

/* With rt.mutex held: wakes a core if any is asleep. `t` is null only if all are. */
void rt_wake_core(RtThread *t);
void rt_balance(RtThread *t);
void rt_restart_sample(RtThread *t);
/* Returns when the thread's queue may have something in it. */
void rt_find_work(RtThread *t);

/* ---- thread.c ---- */

/* With rt.mutex held: gives the core to a spare thread or a new one. Null if there can be none. */
RtThread *rt_thread_for(RtCore *core);

/* ---- monitor.c ---- */

enum { RT_TICK = 1000000 };

/* Runs the entry process, and returns when rt_monitor_finish() has been called. */
void rt_monitor_run(void);
RT_NORETURN void rt_monitor_finish(void);
/* Makes the monitor look again at what it waits for: now, or unless it will by `deadline`. */
void rt_monitor_wake(void);
void rt_monitor_wake_by(uint64_t deadline);

/* ---- timer.c ---- */

/* What a process that waits for time, or for one of several things, is waiting for. */
typedef struct RtChoice {
  RtProcess *process;
  uint64_t deadline;     /* The deadline in the timer heap. */
  size_t position;       /* There, from 1; else 0. */
  bool timing;           /* It may be in the heap. Unlike those two, this is the process's own. */
  bool sleeping;         /* It waits for nothing else. */
  uint64_t earliest;     /* Of the timing guards tested since it last waited. */
  bool has_live_guard;   /* One of the others could yet become ready. */
  bool has_closed_guard; /* One of them is on a closed service. */
  unsigned awaited_devices; /* A bit for each device that it waits for, by RtDeviceId. */
  bool has_reserved_value;
  RtWord reserved_value; /* A line or a fault that its guard has claimed. */
  RT_VECTOR(RtPort *) watched;
  size_t retested;                       /* How many of those its guards have come to again. */
  RT_VECTOR(const void *) closed_visits; /* See rt_note_closed_visit(). */
  RtThread *parked;
  RtPort *suspended_port; /* Where a higher clause has put its offer aside. */
  unsigned suspended_how;
  /* Only in a traced run. */
  size_t copy;            /* As in RtProcessNode. */
  const RtPort *serving;  /* Where it last began to provide a service. */
  const RtPlace *command; /* The last that it began. */
} RtChoice;

uint64_t rt_real_time(void);
/* The program's clock. A seeded run keeps its own, and a debugger's pauses do not count. */
uint64_t rt_clock(void);
void rt_clock_shift(int64_t change);
/* Notifies the process at the deadline, in place of any earlier setting. RT_NEVER cancels. */
void rt_timer_set(RtThread *t, RtChoice *choice, uint64_t deadline);
uint64_t rt_timers_earliest(void);
void rt_timers_expire(RtThread *t);

/* ---- process.c ---- */

RtChoice *rt_choice_new(RtProcess *process);
void rt_choice_free(RtProcess *process);

RT_INLINE RtChoice *rt_choice(RtProcess *process) {
  return RT_RARELY(!process->choice) ? rt_choice_new(process) : process->choice;
}

typedef struct RtParallel {
  RtRegion region; /* Its components, their ports and its services. */
  RtProcess *first, *last;
  size_t count, running;
  RtServices *services;
  size_t depth;
  bool inherits;     /* Some of its components' ports stand in for the parent's. */
  bool lost_clients; /* One ended because such a port closed. */
  bool failed;
} RtParallel;

void rt_process_init(RtProcess *process, const RtProcessKind *kind, RtProcess *parent, int role);
RtProcess *rt_next_component(const RtProcess *component);
RtProcess *rt_component_of(RtProcess *process);
size_t rt_depth(const RtProcess *process);
/* Where it waits, or last did. */
const RtPlace *rt_place_of(const RtProcess *process);
/* Notes that the `when` or `parallel` at which the process stands has run out of clients on `port`.
 * Returns whether it had before: a loop round it would otherwise spin for ever. */
bool rt_note_closed_visit(RtProcess *process, const RtPort *port);
