/* How many cores are awake, and which processes each runs.
 *
 * A woken process runs where its waker does, so processes that talk gather on one core by
 * themselves. At each tick a core works out the mean length of its steps. If they are long, it is
 * computing: it queues what it wakes, and wakes another core to steal from the queue. If they are
 * short, locks and cache misses may cost more than a second core gains. That depends on the
 * program and the machine, so now and then it is tried, and kept only if more gets done. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/services/service.h"

#include <time.h>

enum {
  LONG_STEP = 1500,    /* Nanoseconds. */
  SPIN = 60000,        /* How long an idle core looks for work before it sleeps. */
  GLANCE = 700,        /* How long between its looks at the other queues. */
  MOST_STOLEN = 256,   /* At once. */
  TRIAL = 3 * HS_TICK, /* How long processes that talk are spread before it is judged. */
  VERDICT_LIFE = 500 * HS_TICK,
  FIRST_PATIENCE = 24, /* Ticks of talk on one core before a trial. */
  LAST_PATIENCE = 768,
};

/* Under hs.mutex. */
static struct {
  uint64_t lone_rate; /* Steps a millisecond on one core. */
  uint64_t began;
  unsigned calm, patience;
} trial = {.patience = FIRST_PATIENCE};

static uint64_t work_time(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * HS_SECOND + time.tv_nsec;
}

void hs_restart_sample(HsThread *t) {
  t->steps = 0;
  t->core->spun = 0;
  if (hs.core_count > 1) {
    t->core->sampled_at = hs_real_time();
    t->core->sampled_work = work_time();
  }
}

static void mark_awake(HsCore *core) {
  core->awake = true;
  HS_STORE(hs.awake, hs.awake + 1);
  if (hs.awake == 1)
    hs_keeper_nudge(hs_clock() + HS_TICK);
}

void hs_recruit(HsThread *t) {
  HsCore *core = hs.cores, *end = hs.cores + hs.core_count;
  while (core < end && core->awake)
    core++;
  if (core == end || (!core->thread && !hs_thread_for(core)))
    return;
  if (t)
    hs_set_solo(t, false);
  core->computing = hs.spread || (t && t->core->computing);
  core->rate = 0;
  mark_awake(core);
  pthread_cond_signal(&core->thread->wakeup);
}

/* Moves up to `most` processes, or half of them if `halve`, from one queue to another. */
static void move_work(HsThread *t, HsCore *from, HsCore *to, size_t most, bool halve) {
  hs_lock(&t->w, &from->lock);
  size_t count = halve ? (from->length + 1) / 2 : from->length;
  count = count < most ? count : most;
  HsProcess *first = from->queue.head, *last = from->queue.tail;
  if (count < from->length) {
    last = first;
    for (size_t i = 1; i < count; i++)
      last = last->next;
  }
  if (count)
    from->queue.head = last->next;
  HS_STORE(from->length, from->length - count);
  hs_unlock(&from->lock);
  if (count)
    hs_enqueue_all(t, to, (HsQueue){first, last}, count);
}

static void begin_trial(HsThread *t, uint64_t now) {
  trial.calm = 0;
  trial.began = now;
  trial.patience = trial.patience * 4 < LAST_PATIENCE ? trial.patience * 4 : LAST_PATIENCE;
  hs_recruit(t);
}

/* For a core whose steps are short. */
static void balance_talk(HsThread *t, uint64_t now, bool crowded) {
  HsCore *core = t->core, *other = NULL;
  uint64_t total = core->rate;
  for (HsCore *c = hs.cores; c < hs.cores + hs.core_count; c++) {
    if (c != core && c->awake && !c->computing && !c->retiring) {
      total += c->rate;
      other = c;
    }
  }
  if (!other) {
    trial.lone_rate = (trial.lone_rate + core->rate) / 2;
    if (crowded && ++trial.calm >= trial.patience)
      begin_trial(t, now);
    return;
  }
  uint64_t age = now - trial.began;
  if (age < TRIAL || (age < VERDICT_LIFE && total > trial.lone_rate * 5 / 4)) {
    if (crowded)
      hs_recruit(t);
  } else {
    if (age >= VERDICT_LIFE && total > trial.lone_rate * 5 / 4)
      trial.calm = trial.patience - 3; /* Just long enough to measure one core afresh. */
    /* What it is running now is all that it keeps. If that never runs dry it is independent. */
    core->retiring = true;
    move_work(t, core, other, SIZE_MAX, false);
  }
}

void hs_balance(HsThread *t) {
  HsCore *core = t->core;
  uint64_t now = hs_real_time(), elapsed = now - core->sampled_at;
  uint64_t worked = work_time() - core->sampled_work, steps = t->steps;
  if (worked < HS_TICK / 8)
    return;
  worked = worked > core->spun ? worked - core->spun : 0;
  hs_restart_sample(t);
  pthread_mutex_lock(&hs.mutex);
  core->retiring = false;
  core->computing = hs.spread || worked / (steps + 1) >= LONG_STEP;
  hs_set_solo(t, t->w.solo);
  core->rate = steps * HS_MILLISECOND / (elapsed + 1);
  bool crowded = HS_PEEK(core->length) + (t->current != NULL) > 1;
  if (!core->computing)
    balance_talk(t, now, crowded);
  else if (crowded)
    hs_recruit(t);
  pthread_mutex_unlock(&hs.mutex);
}

static bool has_work(HsThread *t) {
  return t->w.next || HS_PEEK(t->core->length);
}

/* A queue of one is left to its own core, unless that core has not come to it for a while. */
static void steal(HsThread *t, HsCore *victim) {
  size_t length = HS_PEEK(victim->length), taken = HS_PEEK(victim->taken);
  if (!length)
    return;
  if (length == 1) {
    for (uint64_t start = hs_real_time(); hs_real_time() - start < GLANCE;)
      continue;
    if (HS_PEEK(victim->taken) != taken)
      return;
  }
  move_work(t, victim, t->core, MOST_STOLEN, true);
}

static void look_round(HsThread *t) {
  uint64_t start = hs_real_time(), looked = 0, now = start;
  size_t own = t->core - hs.cores;
  while (!has_work(t) && now - start < SPIN && HS_PEEK(hs.awake) > 1 && !HS_PEEK(hs.news)) {
    if (now - looked >= GLANCE) {
      for (size_t i = 1; i < hs.core_count && !has_work(t); i++)
        steal(t, &hs.cores[(own + i) % hs.core_count]);
      looked = now;
    }
    now = hs_real_time();
  }
  t->core->spun += now - start;
}

/* With hs.mutex held. The last core to sleep wakes itself at the deadline. */
static void sleep_until(HsThread *t, uint64_t deadline) {
  HsCore *core = t->core;
  core->awake = core->retiring = false;
  HS_STORE(hs.awake, hs.awake - 1);
  for (unsigned i = 0; i < hs.core_count && hs.awake == 1; i++) {
    if (hs.cores[i].awake)
      HS_STORE(hs.cores[i].thread->w.attention, 1); /* It can be solo now. */
  }
  uint64_t now = hs_clock(), wait = deadline > now ? deadline - now : 0;
  uint64_t end = hs_real_time() + (wait < 86400 * HS_SECOND ? wait : 86400 * HS_SECOND);
  struct timespec limit = {(time_t)(end / HS_SECOND), (long)(end % HS_SECOND)};
  bool timed = deadline != HS_NEVER;
  while (!core->awake) {
    if (!timed) {
      pthread_cond_wait(&t->wakeup, &hs.mutex);
    } else if (pthread_cond_timedwait(&t->wakeup, &hs.mutex, &limit) != 0) {
      timed = false;
      if (hs.seeded)
        hs_clock_shift((int64_t)wait);
      if (hs.awake == 0)
        mark_awake(core);
    }
  }
  hs_set_solo(t, hs.awake == 1);
}

/* Nothing is running anywhere. Returns when there will next be something to do, or 0 for now. */
static uint64_t settle(HsThread *t) {
  (void)HS_SWAP(hs.news, false);
  hs_timers_expire(t);
  hs_keyboard_deliver(t);
  if (has_work(t))
    return 0;
  hs_console_flush();
  uint64_t deadline = hs_timers_earliest();
  if (deadline == HS_NEVER && !hs_keyboard_is_awaited()) {
    if (!hs_rings_end(t))
      hs_report_stall();
    return 0;
  }
  uint64_t recheck = hs_rings_end_if_due(t);
  uint64_t report = hs.traced ? hs_debug_idle(t) : HS_NEVER;
  return has_work(t) ? 0 : hs_least(deadline, hs_least(recheck, report));
}

void hs_find_work(HsThread *t) {
  bool solo = t->w.solo;
  uint64_t deadline = HS_NEVER;
  if (solo)
    deadline = settle(t);
  else if (!t->core->retiring)
    look_round(t);
  if (has_work(t) && !t->core->retiring)
    return;
  pthread_mutex_lock(&hs.mutex);
  bool sleeps = deadline && !has_work(t) && !HS_LOAD(hs.news) && (solo || hs.awake > 1);
  if (sleeps)
    sleep_until(t, deadline);
  t->core->retiring = false;
  hs_set_solo(t, hs.awake == 1);
  pthread_mutex_unlock(&hs.mutex);
  if (sleeps)
    hs_restart_sample(t);
  if (HS_LOAD(hs.news))
    HS_STORE(t->w.attention, 1);
}
