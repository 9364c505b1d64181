/* How many cores are awake, and which processes each runs.
 *
 * A woken process runs where its waker does, so processes that communicate gather on one core by
 * themselves. At each tick a core works out the mean length of its steps. If they are long, the
 * core is compute-bound: it queues the processes that it wakes, and wakes another core to steal
 * from the queue. If they are short, locks and cache misses may cost more than a second core
 * gains. That depends on the program and the machine, so now and then there is a trial: a second
 * core is woken, and is kept only if the cores together take a quarter more steps than one did
 * alone.
 *
 * For example, a pipeline takes 50,000 steps a millisecond on one core, with a backlog in the
 * queue:
 *
 *   1. After 24 ticks a trial begins. A second core wakes, and steals half of the queue.
 *   2. Three ticks later the two rates add up to 40,000, short of the 62,500 that is needed.
 *   3. The core that sees this retires: it gives its queue to the other, and sleeps once it is
 * idle.
 *   4. The next trial comes after 96 ticks, then 384, and from then on after 768. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/services/service.h"
#include "compiler-core/runtime/services/termination.h"

#include <time.h>

enum {
  LONG_STEP = 1500,                /* Nanoseconds. */
  SPIN = 60000,                    /* How long an idle core looks for work before it sleeps. */
  STEAL_INTERVAL = 700,            /* How long between its looks at the other queues. */
  MOST_STOLEN = 256,               /* At once. */
  TRIAL = 3 * RT_TICK,             /* How long a trial runs before it is judged. */
  RESULT_LIFETIME = 500 * RT_TICK, /* How long a successful trial keeps its cores. */
  FIRST_TRIAL_INTERVAL = 24,       /* In ticks at which a lone core has a backlog. */
  LONGEST_TRIAL_INTERVAL = 768,
};

/* Under rt.mutex. */
static struct {
  uint64_t one_core_rate; /* Steps a millisecond on one core. */
  uint64_t began;
  unsigned ticks_waited, interval; /* The next trial begins when these are equal. */
} trial = {.interval = FIRST_TRIAL_INTERVAL};

static uint64_t work_time(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * RT_SECOND + time.tv_nsec;
}

void rt_restart_sample(RtThread *t) {
  t->steps = 0;
  t->core->spin_time = 0;
  if (rt.core_count > 1) {
    t->core->sampled_at = rt_real_time();
    t->core->sampled_work = work_time();
  }
}

static void mark_awake(RtCore *core) {
  core->awake = true;
  RT_STORE(rt.awake, rt.awake + 1);
  if (rt.awake == 1)
    rt_monitor_wake_by(rt_clock() + RT_TICK);
}

void rt_wake_core(RtThread *t) {
  RtCore *core = rt.cores, *end = rt.cores + rt.core_count;
  while (core < end && core->awake)
    core++;
  if (core == end || (!core->thread && !rt_thread_for(core)))
    return;
  if (t)
    rt_set_single_threaded(t, false);
  core->compute_bound = rt.spread || (t && t->core->compute_bound);
  core->rate = 0;
  mark_awake(core);
  pthread_cond_signal(&core->thread->wakeup);
}

/* Moves up to `most` processes, or half of them if `halve`, from one queue to another. */
static void move_work(RtThread *t, RtCore *from, RtCore *to, size_t most, bool halve) {
  rt_lock(&t->w, &from->lock);
  size_t count = halve ? (from->length + 1) / 2 : from->length;
  count = count < most ? count : most;
  RtProcess *first = from->queue.head, *last = from->queue.tail;
  if (count < from->length) {
    last = first;
    for (size_t i = 1; i < count; i++)
      last = last->next;
  }
  if (count)
    from->queue.head = last->next;
  RT_STORE(from->length, from->length - count);
  rt_unlock(&from->lock);
  if (count)
    rt_enqueue_all(t, to, (RtQueue){first, last}, count);
}

static void begin_trial(RtThread *t, uint64_t now) {
  trial.ticks_waited = 0;
  trial.began = now;
  trial.interval =
      trial.interval * 4 < LONGEST_TRIAL_INTERVAL ? trial.interval * 4 : LONGEST_TRIAL_INTERVAL;
  rt_wake_core(t);
}

/* For a core whose steps are short. */
static void balance_communication(RtThread *t, uint64_t now, bool has_backlog) {
  RtCore *core = t->core, *other = NULL;
  uint64_t total = core->rate;
  for (RtCore *c = rt.cores; c < rt.cores + rt.core_count; c++) {
    if (c != core && c->awake && !c->compute_bound && !c->retiring) {
      total += c->rate;
      other = c;
    }
  }
  if (!other) {
    trial.one_core_rate = (trial.one_core_rate + core->rate) / 2;
    if (has_backlog && ++trial.ticks_waited >= trial.interval)
      begin_trial(t, now);
    return;
  }
  uint64_t age = now - trial.began;
  if (age < TRIAL || (age < RESULT_LIFETIME && total > trial.one_core_rate * 5 / 4)) {
    if (has_backlog)
      rt_wake_core(t);
  } else {
    if (age >= RESULT_LIFETIME && total > trial.one_core_rate * 5 / 4)
      trial.ticks_waited = trial.interval - 3; /* Just long enough to measure one core afresh. */
    /* The core keeps only the processes that it is running. If those never leave it idle, they
     * are independent of the rest, and deserve a core. */
    core->retiring = true;
    move_work(t, core, other, SIZE_MAX, false);
  }
}

void rt_balance(RtThread *t) {
  RtCore *core = t->core;
  uint64_t now = rt_real_time(), elapsed = now - core->sampled_at;
  uint64_t worked = work_time() - core->sampled_work, steps = t->steps;
  if (worked < RT_TICK / 8)
    return;
  worked = worked > core->spin_time ? worked - core->spin_time : 0;
  rt_restart_sample(t);
  pthread_mutex_lock(&rt.mutex);
  core->retiring = false;
  core->compute_bound = rt.spread || worked / (steps + 1) >= LONG_STEP;
  rt_set_single_threaded(t, t->w.single_threaded);
  core->rate = steps * RT_MILLISECOND / (elapsed + 1);
  bool has_backlog = RT_PEEK(core->length) + (t->current != NULL) > 1;
  if (!core->compute_bound)
    balance_communication(t, now, has_backlog);
  else if (has_backlog)
    rt_wake_core(t);
  pthread_mutex_unlock(&rt.mutex);
}

static bool has_work(RtThread *t) {
  return t->w.next || RT_PEEK(t->core->length);
}

/* A queue of one is left to its own core, unless that core has not come to it for a while. */
static void steal(RtThread *t, RtCore *victim) {
  size_t length = RT_PEEK(victim->length), taken = RT_PEEK(victim->taken);
  if (!length)
    return;
  if (length == 1) {
    for (uint64_t start = rt_real_time(); rt_real_time() - start < STEAL_INTERVAL;)
      continue;
    if (RT_PEEK(victim->taken) != taken)
      return;
  }
  move_work(t, victim, t->core, MOST_STOLEN, true);
}

/* Tries for a short while to steal from the other cores. */
static void search_for_work(RtThread *t) {
  uint64_t start = rt_real_time(), looked = 0, now = start;
  size_t own = t->core - rt.cores;
  while (!has_work(t) && now - start < SPIN && RT_PEEK(rt.awake) > 1 &&
         !RT_PEEK(rt.event_pending)) {
    if (now - looked >= STEAL_INTERVAL) {
      for (size_t i = 1; i < rt.core_count && !has_work(t); i++)
        steal(t, &rt.cores[(own + i) % rt.core_count]);
      looked = now;
    }
    now = rt_real_time();
  }
  t->core->spin_time += now - start;
}

/* With rt.mutex held. The last core to sleep wakes itself at the deadline. */
static void sleep_until(RtThread *t, uint64_t deadline) {
  RtCore *core = t->core;
  core->awake = core->retiring = false;
  RT_STORE(rt.awake, rt.awake - 1);
  for (unsigned i = 0; i < rt.core_count && rt.awake == 1; i++) {
    if (rt.cores[i].awake)
      RT_STORE(rt.cores[i].thread->w.poll_requested, 1); /* The last worker can stop locking. */
  }
  uint64_t now = rt_clock(), wait = deadline > now ? deadline - now : 0;
  uint64_t end = rt_real_time() + (wait < 86400 * RT_SECOND ? wait : 86400 * RT_SECOND);
  struct timespec limit = {(time_t)(end / RT_SECOND), (long)(end % RT_SECOND)};
  bool timed = deadline != RT_NEVER;
  while (!core->awake) {
    if (!timed) {
      pthread_cond_wait(&t->wakeup, &rt.mutex);
    } else if (pthread_cond_timedwait(&t->wakeup, &rt.mutex, &limit) != 0) {
      timed = false;
      if (rt.seeded)
        rt_clock_shift((int64_t)wait);
      if (rt.awake == 0)
        mark_awake(core);
    }
  }
  rt_set_single_threaded(t, rt.awake == 1);
}

/* Nothing is running on any core. Returns the time at which there will next be something to do,
 * or 0 if there already is. If there never will be, it reports a stall. */
static uint64_t handle_idle_program(RtThread *t) {
  (void)RT_SWAP(rt.event_pending, false);
  rt_timers_expire(t);
  rt_devices_deliver(t);
  if (has_work(t))
    return 0;
  rt_devices_flush();
  uint64_t deadline = rt_timers_earliest();
  if (deadline == RT_NEVER && !rt_devices_are_awaited()) {
    if (!rt_end_idle_groups(t))
      rt_report_stall();
    return 0;
  }
  uint64_t recheck = rt_end_idle_groups_if_due(t);
  uint64_t report = rt.traced ? rt_debug_idle(t) : RT_NEVER;
  return has_work(t) ? 0 : rt_least(deadline, rt_least(recheck, report));
}

void rt_find_work(RtThread *t) {
  bool single_threaded = t->w.single_threaded;
  uint64_t deadline = RT_NEVER;
  if (single_threaded)
    deadline = handle_idle_program(t);
  else if (!t->core->retiring)
    search_for_work(t);
  if (has_work(t) && !t->core->retiring)
    return;
  pthread_mutex_lock(&rt.mutex);
  bool sleeps =
      deadline && !has_work(t) && !RT_LOAD(rt.event_pending) && (single_threaded || rt.awake > 1);
  if (sleeps)
    sleep_until(t, deadline);
  t->core->retiring = false;
  rt_set_single_threaded(t, rt.awake == 1);
  pthread_mutex_unlock(&rt.mutex);
  if (sleeps)
    rt_restart_sample(t);
  if (RT_LOAD(rt.event_pending))
    RT_STORE(t->w.poll_requested, 1);
}
