/* Threads, and setting aside a long evaluation.
 *
 * A process gives way by returning from its step, but a value is computed by C functions that
 * cannot. When one of those has to give way, its thread hands the core to a spare thread and is
 * parked: it sleeps, with the evaluation on its stack. The process is queued as usual, and the
 * worker that comes to it hands its own core to the parked thread.
 *
 * For example, on one core, process A is deep in a recursive value when a tick finds B in the
 * queue:
 *
 *   1. Thread 1 polls, and calls park(). It makes resume() A's step, and gives the core to
 * thread 2.
 *   2. Thread 2 queues A, and runs B.
 *   3. Thread 2 comes to A, and so runs resume(). It gives the core to thread 1, and becomes spare.
 *   4. Thread 1 returns from park(), and the evaluation goes on. */
#include "compiler-core/runtime/explore/steering.h"
#include "compiler-core/runtime/services/alternation.h"

#include <stdlib.h>
#include <string.h>

enum {
  LARGEST_STACK = 1 << 30, /* Only address space, until it is used. */
  SMALLEST_STACK = 8 << 20,
  STACK_MARGIN = 2 << 20,
  MOST_THREADS = 4096,  /* With more long evaluations at once, the rest run to their ends. */
  SEEDED_PARKING = 512, /* One in so many chances to be parked is taken, as it is slow. */
};

/* Under rt.mutex. */
static RtThread *spares;
static unsigned thread_count;

/* With rt.mutex held. */
static void await_core(RtThread *t) {
  while (!t->core)
    pthread_cond_wait(&t->wakeup, &rt.mutex);
  rt_set_single_threaded(t, rt.awake == 1);
  t->lost_core = false;
  RT_STORE(t->w.poll_requested, rt.seeded || RT_LOAD(rt.event_pending));
}

static void give_core(RtCore *core, RtThread *to) {
  core->thread = to;
  to->core = core;
  pthread_cond_signal(&to->wakeup);
}

static void *thread_main(void *data) {
  RtThread *t = data;
  t->w.stack_limit = (char *)__builtin_frame_address(0) - t->stack_size + STACK_MARGIN;
  pthread_mutex_lock(&rt.mutex);
  for (;;) {
    await_core(t);
    RtProcess *parked = t->parked, *outer_when = t->parked_when;
    t->parked = t->parked_when = NULL;
    pthread_mutex_unlock(&rt.mutex);
    rt_restart_sample(t);
    if (parked)
      rt_requeue(t, parked);
    if (outer_when)
      rt_enqueue(t, outer_when);
    rt_schedule(t);
    pthread_mutex_lock(&rt.mutex);
    t->next_spare = spares;
    spares = t;
  }
  return NULL;
}

static bool start(RtThread *t) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_t id;
  for (t->stack_size = LARGEST_STACK; t->stack_size >= SMALLEST_STACK; t->stack_size /= 2) {
    pthread_attr_setstacksize(&attributes, t->stack_size);
    if (pthread_create(&id, &attributes, thread_main, t) == 0)
      break;
  }
  pthread_attr_destroy(&attributes);
  return t->stack_size >= SMALLEST_STACK;
}

static RtThread *thread_new(void) {
  enum { ALIGNMENT = 128 };
  RtThread *t = NULL;
  if (thread_count == MOST_THREADS ||
      !(t = aligned_alloc(ALIGNMENT, (sizeof *t / ALIGNMENT + 1) * ALIGNMENT)))
    return NULL;
  memset(t, 0, sizeof *t);
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_init(&t->wakeup, &attributes);
  pthread_condattr_destroy(&attributes);
  if (!start(t)) {
    rt_free(t);
    return NULL;
  }
  thread_count++;
  return t;
}

RtThread *rt_thread_for(RtCore *core) {
  RtThread *t = spares ? spares : thread_new();
  if (!t)
    return NULL;
  spares = t->next_spare;
  t->next_spare = NULL;
  give_core(core, t);
  return t;
}

/* The step of a process whose thread is parked. */
static void resume(RtWorker *w, RtProcess *self) {
  RtThread *t = rt_thread(w), *parked = self->choice->parked;
  self->step = self->kind->step;
  parked->w.next = t->w.next;
  t->w.next = NULL;
  pthread_mutex_lock(&rt.mutex);
  give_core(t->core, parked);
  t->core = NULL;
  t->lost_core = true;
  RT_STORE(t->w.poll_requested, 1);
  pthread_mutex_unlock(&rt.mutex);
}

static void park(RtThread *t, RtProcess *process) {
  rt_choice(process)->parked = t;
  pthread_mutex_lock(&rt.mutex);
  RtThread *replacement = rt_thread_for(t->core);
  if (replacement) {
    process->step = resume;
    replacement->parked = process;
    replacement->parked_when = t->outer_when;
    replacement->w.next = t->w.next;
    t->w.next = NULL;
    t->core = NULL;
    await_core(t);
  }
  pthread_mutex_unlock(&rt.mutex);
  rt_restart_sample(t);
  if (t->outer_when)
    RT_STORE(((RtAlternation *)t->outer_when)->runner, t);
}

void rt_pause(RtWorker *w) {
  RtThread *t = rt_thread(w);
  RtProcess *process = t->current;
  if (rt.steered)
    rt_steer_pause(t);
  if (rt.steered || !process)
    return;
  bool has_backlog = rt_handle_poll(t) && (!rt.seeded || rt_random(SEEDED_PARKING) == 0);
  if (has_backlog || rt_is_interrupted(t, process))
    park(t, process);
}
