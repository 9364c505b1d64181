/* The scheduler: cores, threads and processes.
 *
 * A core is a run queue and the right to run from it. A worker is a thread that holds a core. Any
 * other thread is parked in the middle of a long evaluation, or is spare (thread.c). A worker
 * takes a process, runs one step of it (abi/process.h), and takes the next. It prefers the process
 * in its `next` slot to the queue, so the partner of a rendezvous runs at once.
 *
 * The main thread runs no process. It is the monitor (monitor.c), which watches the clock and the
 * devices. Once a millisecond, which is a tick, and whenever a timer is due or input comes, the
 * monitor sets `poll_requested` in each worker. Running code polls that flag, and calls
 * rt_handle_poll().
 *
 * A program starts on one core. While only one is awake its worker is single-threaded: it takes no
 * lock and uses no atomic. Only a worker wakes a second core, so it knows when that stops being
 * safe.
 *
 * For example, a producer P sends to a consumer C for ever, while X waits in the queue:
 *
 *   running  what happens                                         next  queue
 *   P        offers a value; C is not there yet, so P waits       -     C X
 *   C        receives the value, which wakes P; waits for more    P     X
 *   P        sends, which wakes C; offers again, and waits        C     X
 *   (tick)   `next` goes to the back of the queue                 -     X C
 *   X        runs, though P and C never lack work                 -     C */
#pragma once

#include "compiler-core/runtime/values/heap.h"

#include <pthread.h>

typedef struct RtThread RtThread;

typedef struct {
  _Alignas(128) RtLock lock; /* Of the queue. */
  RtQueue queue;
  size_t length; /* Of the queue. Other cores read it without the lock. */
  size_t taken;  /* How many processes have ever left the queue; read likewise. */
  bool ticked;   /* Set by the monitor. */
  /* For balance.c, and only for the core's worker. A sample is the time since the last tick. */
  uint64_t sampled_at, sampled_work; /* The real time and the thread's CPU time as it began. */
  uint64_t spin_time;                /* How much of the sample went on searching for work. */
  bool retiring; /* The core has given its queue away, and will sleep instead of stealing. */
  /* Under rt.mutex. */
  RtThread *thread;
  bool awake;
  bool compute_bound; /* Its steps are long enough to be worth moving to another core. */
  uint64_t rate;      /* Steps a millisecond. */
} RtCore;

struct RtThread {
  RtWorker w;
  RtProcess *current;      /* The running process. Null between steps, and in a timing guard. */
  RtCore *core;            /* Null while the thread is parked or spare. */
  uint64_t steps;          /* In the core's present sample. */
  bool queues_wakeups;     /* A woken process joins the queue, where another core can steal it. */
  bool wants_another_core; /* The next poll wakes one, if there is still work for it. */
  bool yielding;           /* A clause has given way, so `outer_when` must too. */
  bool lost_core;        /* It has given its core to a parked thread, and must touch no process. */
  RtProcess *outer_when; /* The outermost `when` that is being run, if any. */
  RtHeap heap;
  /* Under rt.mutex. */
  pthread_cond_t wakeup;
  /* The `current` and `outer_when` of the thread that this one replaces, for it to queue. */
  RtProcess *parked, *parked_when;
  RtThread *next_spare;
  size_t stack_size;
};

typedef struct {
  const RtProgram *program;
  RtProcess *entry;
  RtCore *cores;
  unsigned core_count;
  bool seeded, traced; /* docs/runtime.md describes these two kinds of run. */
  bool steered;        /* A search or a schedule decides what happens. It implies `seeded`. */
  bool searching;      /* See explore/memory.h. */
  bool narrated;       /* The events of a traced run go to explore/story.c. */
  bool input_withheld; /* In a steered run, devices behave as if their input had not come. */
  bool spread; /* Every core counts as compute-bound, so that the cores meet as often as can be. */
  bool paused; /* By a debugger. */
  uint64_t started;
  uint64_t random;           /* The state of rt_random(). */
  bool event_pending;        /* A timer is due, or there is input. */
  bool may_have_idle_groups; /* There has been a `when` or a proxy port: see termination.c. */
  pthread_mutex_t mutex;
  unsigned awake; /* How many cores are. Written under the mutex. */
} RtRuntime;

extern RtRuntime rt;

/* Makes the entry process, and queues it on the first core. */
void rt_queue_entry(void);

RT_INLINE RtThread *rt_thread(RtWorker *w) {
  return (RtThread *)w;
}

/* A process's `role`: what it is to its parent. */
enum { RT_ROLE_COMPONENT, RT_ROLE_CALLEE, RT_ROLE_CLAUSE, RT_ROLE_ALTERNATION };
/* Its `state`. In a call, a `parallel` or a `when`, it waits for its `inner` to end. Before that
 * it makes the `inner`, and may fault meanwhile. */
enum {
  RT_IN_OWN_CODE,
  RT_IN_CALL,
  RT_IN_PARALLEL,
  RT_IN_WHEN,
  RT_STOPPED,
  RT_ENDED,
  RT_MAKING_PARALLEL,
  RT_MAKING_WHEN
};
/* Its `wake_state`. */
enum { RT_AWAKE, RT_NOTIFIED, RT_ASLEEP };
/* Its `unwinding`: the services that it waits for have closed, or a Watchman has taken its fault.
 */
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
/* Puts the current process, which is about to return, at the back of the queue. */
void rt_requeue(RtThread *t, RtProcess *process);

/* Tells a process that watches several things that one may have changed, and wakes the process
 * if it is asleep. Call this only under a lock that the process takes to stop watching. */
void rt_notify(RtThread *t, RtProcess *process);
/* Returns false, and the process looks again, if it has been notified since it last looked. */
bool rt_fall_asleep(RtThread *t, RtProcess *process);

/* Does whatever a poll was requested for. Returns whether another process should run. */
bool rt_handle_poll(RtThread *t);
/* With rt.mutex held. It also sets `fast_path` and `queues_wakeups` to suit the thread's core. */
void rt_set_single_threaded(RtThread *t, bool single_threaded);
/* Runs processes until the thread loses its core. */
void rt_schedule(RtThread *t);
/* A number below `bound`, in a seeded run. */
uint64_t rt_random(uint64_t bound);

/* ---- balance.c ---- */

/* With rt.mutex held: wakes a core if any is asleep. `t` is null only if all are. */
void rt_wake_core(RtThread *t);
/* At a tick: decides whether to wake another core, or to retire this one. */
void rt_balance(RtThread *t);
void rt_restart_sample(RtThread *t);
/* Returns when the thread's queue may have something in it. */
void rt_find_work(RtThread *t);

/* ---- thread.c ---- */

/* With rt.mutex held: gives the core to a spare thread or a new one. Null if there can be none. */
RtThread *rt_thread_for(RtCore *core);

/* ---- monitor.c ---- */

enum { RT_TICK = 1000000 }; /* Nanoseconds. */

/* Runs the entry process, and returns when rt_monitor_finish() has been called. */
void rt_monitor_run(void);
RT_NORETURN void rt_monitor_finish(void);
/* Makes the monitor work out afresh what it waits for: at once, or by `deadline` at the latest. */
void rt_monitor_wake(void);
void rt_monitor_wake_by(uint64_t deadline);

/* ---- timer.c ---- */

/* What a process that waits for time, or for one of several things, is waiting for. */
typedef struct RtChoice {
  RtProcess *process;
  uint64_t deadline; /* Its key in the heap of timers. Under the heap's lock. */
  size_t position;   /* In that heap, from 1; else 0. Likewise. */
  bool timing;       /* A timer has been set, and may have expired since. Needs no lock. */
  bool sleeping;     /* The process waits for the timer and nothing else. */
  /* What the guards of an `if` have found since the process last waited. */
  uint64_t earliest;        /* The soonest deadline of a timing guard. */
  bool has_live_guard;      /* A guard on a port could yet become ready, so it is worth waiting. */
  bool has_closed_guard;    /* A guard is on a closed service. */
  bool missed_deadline;     /* The moment of a `before` guard has passed. Kept until it chooses. */
  unsigned awaited_devices; /* A bit for each device that the process waits for, by RtDeviceId. */
  bool has_reserved_value;
  RtWord reserved_value;       /* What a device has set aside for a guard that was found ready. */
  RT_VECTOR(RtPort *) watched; /* The ports at which the guards of its `if` are watching. */
  size_t retested;             /* How many of those the guards have come to in this pass. */
  bool withdrawn;              /* None of them is watching any more: see rt_withdraw_guards(). */
  RtPort *kept_port; /* In a clause: where a ready guard has bound a shared provider, until it is
                        used. */
  RT_VECTOR(const void *) closed_visits; /* Pairs of place and port: see rt_note_closed_visit(). */
  RtThread *parked;       /* The thread that holds its unfinished evaluation: see thread.c. */
  RtPort *suspended_port; /* Where a higher clause has displaced its offer, to be made again. */
  unsigned suspended_how;
  /* Only in a traced run. */
  size_t copy;            /* As in RtProcessNode. */
  const RtPort *serving;  /* Where the process last began to provide a service. */
  const RtPlace *command; /* The last command that it began. */
} RtChoice;

uint64_t rt_real_time(void);
/* The program's clock. A seeded run keeps its own, and a debugger's pauses do not count. */
uint64_t rt_clock(void);
void rt_clock_shift(int64_t change);
/* Notifies the process at the deadline, in place of any earlier setting. RT_NEVER cancels. */
void rt_timer_set(RtThread *t, RtChoice *choice, uint64_t deadline);
uint64_t rt_timers_earliest(void);
/* The process whose deadline that is. Only for a single-threaded worker. */
RtProcess *rt_timers_first(void);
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
  bool inherits;     /* Some components have proxies for the parent's ports. */
  bool lost_clients; /* A component ended because its proxy's service closed. */
  bool failed;       /* A component has called rt_unwind_parent(). */
} RtParallel;

void rt_process_init(RtProcess *process, const RtProcessKind *kind, RtProcess *parent, int role);
/* Undoes a `parallel` that the process was making. */
void rt_parallel_discard(RtThread *t, RtProcess *process);
RtProcess *rt_next_component(const RtProcess *component);
/* The process itself if it is a component; else the nearest component around it. */
RtProcess *rt_component_of(RtProcess *process);
/* How many calls of processes it is within. */
size_t rt_depth(const RtProcess *process);
/* Where the process waits, or last did. */
const RtPlace *rt_place_of(const RtProcess *process);
/* Notes that the `when` or `parallel` at which the process stands has run out of clients on
 * `port`. Returns whether that has happened there before: the process must then end, or a loop
 * round the construction would spin for ever. */
bool rt_note_closed_visit(RtProcess *process, const RtPort *port);
/* Makes the process end where it stands, with its callers, because its services have closed. */
void rt_cut_short(RtProcess *process);
