/* One core's work: its queue, waking and giving way. scheduler.h has the overview. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/explore/steering.h"
#include "compiler-core/runtime/services/alternation.h"
#include "compiler-core/runtime/services/termination.h"

/* In a seeded run: how far down the queue the next process may be chosen from, how long each
 * poll lasts on the simulated clock, and how many polls make a tick. */
enum { SEEDED_WINDOW = 32, SEEDED_POLL_TIME = 100, SEEDED_TICK = RT_TICK / SEEDED_POLL_TIME };

uint64_t rt_random(uint64_t bound) {
  uint64_t z = rt.random += UINT64_C(0x9E3779B97F4A7C15); /* SplitMix64. */
  z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
  z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
  return (z ^ z >> 31) % bound;
}

void rt_set_single_threaded(RtThread *t, bool single_threaded) {
  t->w.single_threaded = single_threaded;
  t->queues_wakeups = t->core->compute_bound || rt.seeded;
  t->w.fast_path = single_threaded && !t->queues_wakeups && !rt.traced;
}

void rt_enqueue(RtThread *t, RtProcess *process) {
  RtCore *core = t->core;
  rt_lock(&t->w, &core->lock);
  rt_queue_push(&core->queue, process);
  RT_STORE(core->length, core->length + 1);
  rt_unlock(&core->lock);
}

void rt_wake_later(RtWorker *w, RtProcess *process) {
  RtCore *core = rt_thread(w)->core;
  if (RT_RARELY(process->clause)) {
    rt_clause_push(rt_thread(w), process, true);
    return;
  }
  rt_queue_push(&core->queue, process);
  core->length++;
}

void rt_enqueue_all(RtThread *t, RtCore *core, RtQueue processes, size_t count) {
  processes.tail->next = NULL;
  rt_lock(&t->w, &core->lock);
  if (core->queue.head)
    core->queue.tail->next = processes.head;
  else
    core->queue.head = processes.head;
  core->queue.tail = processes.tail;
  RT_STORE(core->length, core->length + count);
  rt_unlock(&core->lock);
}

RT_INLINE RtProcess *dequeue(RtThread *t) {
  RtCore *core = t->core;
  rt_lock(&t->w, &core->lock);
  RtProcess *process = rt_queue_pop(&core->queue);
  if (process) {
    RT_STORE(core->length, core->length - 1);
    RT_STORE(core->taken, core->taken + 1);
  }
  rt_unlock(&core->lock);
  return process;
}

/* Brings a random process to the head of the queue. */
static void shuffle(RtCore *core) {
  size_t window = core->length < SEEDED_WINDOW ? core->length : SEEDED_WINDOW;
  size_t position = window ? rt_random(window) : 0;
  if (!position)
    return;
  RtProcess *before = core->queue.head;
  while (--position)
    before = before->next;
  RtProcess *chosen = before->next;
  before->next = chosen->next;
  if (core->queue.tail == chosen)
    core->queue.tail = before;
  chosen->next = core->queue.head;
  core->queue.head = chosen;
}

void rt_wake_slowly(RtThread *t, RtProcess *process) {
  if (process->clause) {
    rt_clause_push(t, process, true);
    return;
  }
  rt_enqueue(t, process);
  if (RT_PEEK(rt.awake) < rt.core_count) {
    /* A lock may be held here, so the other core is woken at the next poll. */
    t->wants_another_core = true;
    RT_STORE(t->w.poll_requested, 1);
  }
}

void rt_continue(RtThread *t, RtProcess *process) {
  if (process->clause) {
    rt_clause_push(t, process, false);
    return;
  }
  if (t->w.next)
    rt_enqueue(t, t->w.next);
  t->w.next = process;
}

void rt_requeue(RtThread *t, RtProcess *process) {
  if (process->clause)
    rt_clause_push(t, process, false);
  else
    rt_enqueue(t, process);
}

void rt_notify(RtThread *t, RtProcess *process) {
  unsigned char was;
  if (t->w.single_threaded) {
    was = process->wake_state;
    process->wake_state = RT_NOTIFIED;
  } else {
    was = RT_SWAP(process->wake_state, RT_NOTIFIED);
  }
  if (was == RT_ASLEEP) {
    RT_STORE(process->wake_state, RT_AWAKE);
    rt_wake(t, process);
  } else if (process->role == RT_ROLE_ALTERNATION) {
    RtThread *runner = RT_LOAD(((RtAlternation *)process)->runner);
    if (runner && runner != t)
      RT_STORE(runner->w.poll_requested, 1);
  }
}

bool rt_fall_asleep(RtThread *t, RtProcess *process) {
  unsigned char expected = RT_AWAKE;
  if (t->w.single_threaded) {
    bool quiet = process->wake_state == RT_AWAKE;
    process->wake_state = quiet ? RT_ASLEEP : RT_AWAKE;
    return quiet;
  }
  if (__atomic_compare_exchange_n(&process->wake_state, &expected, RT_ASLEEP, false,
                                  __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
    return true;
  (void)RT_SWAP(process->wake_state, RT_AWAKE);
  return false;
}

static void tick(RtThread *t) {
  rt_devices_flush();
  if (t->w.single_threaded)
    rt_end_idle_groups_if_due(t);
  if (rt.core_count > 1)
    rt_balance(t);
  if (rt.traced)
    rt_debug_tick(t);
}

/* In a seeded run a poll is always requested, and nothing but the seed decides what happens. */
static bool handle_seeded_poll(RtThread *t) {
  static unsigned polls;
  rt_clock_shift(SEEDED_POLL_TIME);
  if (rt_timers_earliest() <= rt_clock())
    rt_timers_expire(t);
  if (++polls % SEEDED_TICK == 0) {
    rt_devices_deliver(t);
    tick(t);
  }
  return t->core->length && rt_random(4) == 0;
}

/* Whatever has waited for a timer or for input runs before the rest. */
static void handle_events(RtThread *t) {
  bool queues_wakeups = t->queues_wakeups;
  t->queues_wakeups = false;
  rt_timers_expire(t);
  rt_devices_deliver(t);
  t->queues_wakeups = queues_wakeups;
}

static void stop_locking_if_alone(RtThread *t) {
  if (t->w.single_threaded || RT_PEEK(rt.awake) != 1)
    return;
  pthread_mutex_lock(&rt.mutex);
  rt_set_single_threaded(t, rt.awake == 1);
  pthread_mutex_unlock(&rt.mutex);
}

bool rt_handle_poll(RtThread *t) {
  if (rt.seeded)
    return rt.steered || handle_seeded_poll(t);
  (void)RT_SWAP(t->w.poll_requested, 0);
  stop_locking_if_alone(t);
  bool ticked = RT_SWAP(t->core->ticked, false), event_pending = RT_SWAP(rt.event_pending, false);
  if ((ticked || event_pending) && t->w.next) {
    rt_enqueue(t, t->w.next);
    t->w.next = NULL;
  }
  if (ticked)
    tick(t);
  if (event_pending)
    handle_events(t);
  /* If the waker has gone on to wait, this core can run what it woke. */
  if (t->wants_another_core && RT_PEEK(t->core->length) + (t->current || t->w.next) > 1) {
    pthread_mutex_lock(&rt.mutex);
    rt_wake_core(t);
    pthread_mutex_unlock(&rt.mutex);
  }
  bool other_core_will_steal = t->wants_another_core && !t->w.single_threaded;
  t->wants_another_core = false;
  return t->w.next || (ticked && RT_PEEK(t->core->length) > other_core_will_steal);
}

int rt_yield(RtWorker *w, RtProcess *self) {
  RtThread *t = rt_thread(w);
  if (rt.steered)
    return rt_steer_yield(t, self);
  if (!rt_handle_poll(t) && !rt_is_interrupted(t, self))
    return false;
  rt_requeue(t, self);
  if (t->outer_when) /* Its `when` has to give way as well. */
    t->yielding = true;
  return true;
}

/* Returns false if the thread has lost its core. */
static RT_NOINLINE bool poll_between_steps(RtThread *t) {
  if (t->lost_core)
    return false;
  t->current = NULL;
  rt_handle_poll(t);
  if (rt.seeded)
    shuffle(t->core);
  return true;
}

void rt_schedule(RtThread *t) {
  for (;;) {
    if (RT_RARELY(RT_PEEK(t->w.poll_requested)) && !poll_between_steps(t))
      return;
    RtProcess *process = t->w.next;
    if (process) {
      t->w.next = NULL;
    } else if (!(process = dequeue(t))) {
      t->current = NULL;
      rt_find_work(t);
      continue;
    }
    t->steps++;
    t->current = process;
    process->step(&t->w, process);
  }
}
