/* One core's work: its queue, waking and giving way. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/services/alternation.h"

/* In a seeded run: how far down the queue the next process may be chosen from, how long each
 * chance to give way lasts on its clock, and how many of those chances make a tick. */
enum { SEEDED_REACH = 32, SEEDED_MOMENT = 100, SEEDED_TICK = HS_TICK / SEEDED_MOMENT };

uint64_t hs_random(uint64_t bound) {
  uint64_t z = hs.random += UINT64_C(0x9E3779B97F4A7C15); /* SplitMix64. */
  z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
  z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
  return (z ^ z >> 31) % bound;
}

void hs_set_solo(HsThread *t, bool solo) {
  t->w.solo = solo;
  t->queuing = t->core->computing || hs.seeded;
  t->w.swift = solo && !t->queuing && !hs.traced;
}

void hs_enqueue(HsThread *t, HsProcess *process) {
  HsCore *core = t->core;
  hs_lock(&t->w, &core->lock);
  hs_queue_push(&core->queue, process);
  HS_STORE(core->length, core->length + 1);
  hs_unlock(&core->lock);
}

void hs_wake_later(HsWorker *w, HsProcess *process) {
  HsCore *core = hs_thread(w)->core;
  if (HS_RARELY(process->clause)) {
    hs_clause_push(hs_thread(w), process, true);
    return;
  }
  hs_queue_push(&core->queue, process);
  core->length++;
}

void hs_enqueue_all(HsThread *t, HsCore *core, HsQueue processes, size_t count) {
  processes.tail->next = NULL;
  hs_lock(&t->w, &core->lock);
  if (core->queue.head)
    core->queue.tail->next = processes.head;
  else
    core->queue.head = processes.head;
  core->queue.tail = processes.tail;
  HS_STORE(core->length, core->length + count);
  hs_unlock(&core->lock);
}

HS_INLINE HsProcess *dequeue(HsThread *t) {
  HsCore *core = t->core;
  hs_lock(&t->w, &core->lock);
  HsProcess *process = hs_queue_pop(&core->queue);
  if (process) {
    HS_STORE(core->length, core->length - 1);
    HS_STORE(core->taken, core->taken + 1);
  }
  hs_unlock(&core->lock);
  return process;
}

/* Brings a random process to the head of the queue. */
static void shuffle(HsCore *core) {
  size_t reach = core->length < SEEDED_REACH ? core->length : SEEDED_REACH;
  size_t position = reach ? hs_random(reach) : 0;
  if (!position)
    return;
  HsProcess *before = core->queue.head;
  while (--position)
    before = before->next;
  HsProcess *chosen = before->next;
  before->next = chosen->next;
  if (core->queue.tail == chosen)
    core->queue.tail = before;
  chosen->next = core->queue.head;
  core->queue.head = chosen;
}

void hs_wake_slowly(HsThread *t, HsProcess *process) {
  if (process->clause) {
    hs_clause_push(t, process, true);
    return;
  }
  hs_enqueue(t, process);
  if (HS_PEEK(hs.awake) < hs.core_count) {
    /* A lock may be held here, so the other core is woken at the next chance. */
    t->wants_help = true;
    HS_STORE(t->w.attention, 1);
  }
}

void hs_continue(HsThread *t, HsProcess *process) {
  if (process->clause) {
    hs_clause_push(t, process, false);
    return;
  }
  if (t->w.next)
    hs_enqueue(t, t->w.next);
  t->w.next = process;
}

void hs_requeue(HsThread *t, HsProcess *process) {
  if (process->clause)
    hs_clause_push(t, process, false);
  else
    hs_enqueue(t, process);
}

void hs_poke(HsThread *t, HsProcess *process) {
  unsigned char was;
  if (t->w.solo) {
    was = process->signal;
    process->signal = HS_SIGNAL_POKED;
  } else {
    was = HS_SWAP(process->signal, HS_SIGNAL_POKED);
  }
  if (was == HS_SIGNAL_ASLEEP) {
    HS_STORE(process->signal, HS_SIGNAL_NONE);
    hs_wake(t, process);
  } else if (process->role == HS_ROLE_ALTERNATION) {
    HsThread *runner = HS_LOAD(((HsAlternation *)process)->runner);
    if (runner && runner != t)
      HS_STORE(runner->w.attention, 1);
  }
}

bool hs_fall_asleep(HsThread *t, HsProcess *process) {
  unsigned char expected = HS_SIGNAL_NONE;
  if (t->w.solo) {
    bool quiet = process->signal == HS_SIGNAL_NONE;
    process->signal = quiet ? HS_SIGNAL_ASLEEP : HS_SIGNAL_NONE;
    return quiet;
  }
  if (__atomic_compare_exchange_n(&process->signal, &expected, HS_SIGNAL_ASLEEP, false,
                                  __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
    return true;
  (void)HS_SWAP(process->signal, HS_SIGNAL_NONE);
  return false;
}

static void tick(HsThread *t) {
  hs_console_flush();
  if (t->w.solo)
    hs_rings_end_if_due(t);
  if (hs.core_count > 1)
    hs_balance(t);
  if (hs.traced)
    hs_debug_tick(t);
}

/* A seeded run always has the thread's attention, and nothing but the seed decides what happens. */
static bool attend_seeded(HsThread *t) {
  static unsigned moments;
  hs_clock_shift(SEEDED_MOMENT);
  if (hs_timers_earliest() <= hs_clock())
    hs_timers_expire(t);
  if (++moments % SEEDED_TICK == 0) {
    hs_keyboard_deliver(t);
    tick(t);
  }
  return t->core->length && hs_random(4) == 0;
}

/* Whatever has waited for a timer or for input runs before the rest. */
static void take_news(HsThread *t) {
  bool queuing = t->queuing;
  t->queuing = false;
  hs_timers_expire(t);
  hs_keyboard_deliver(t);
  t->queuing = queuing;
}

static void become_solo_if_alone(HsThread *t) {
  if (t->w.solo || HS_PEEK(hs.awake) != 1)
    return;
  pthread_mutex_lock(&hs.mutex);
  hs_set_solo(t, hs.awake == 1);
  pthread_mutex_unlock(&hs.mutex);
}

bool hs_attend(HsThread *t) {
  if (hs.seeded)
    return attend_seeded(t);
  (void)HS_SWAP(t->w.attention, 0);
  become_solo_if_alone(t);
  bool ticked = HS_SWAP(t->core->ticked, false), news = HS_SWAP(hs.news, false);
  if ((ticked || news) && t->w.next) {
    hs_enqueue(t, t->w.next);
    t->w.next = NULL;
  }
  if (ticked)
    tick(t);
  if (news)
    take_news(t);
  /* If the waker has gone on to wait, this core can run what it woke. */
  if (t->wants_help && HS_PEEK(t->core->length) + (t->current || t->w.next) > 1) {
    pthread_mutex_lock(&hs.mutex);
    hs_recruit(t);
    pthread_mutex_unlock(&hs.mutex);
  }
  bool helped = t->wants_help && !t->w.solo;
  t->wants_help = false;
  return t->w.next || (ticked && HS_PEEK(t->core->length) > helped);
}

int hs_yield(HsWorker *w, HsProcess *self) {
  HsThread *t = hs_thread(w);
  if (!hs_attend(t) && !hs_is_interrupted(t, self))
    return false;
  hs_requeue(t, self);
  if (t->task) /* Its `when` has to give way as well. */
    t->yielding = true;
  return true;
}

/* Returns false if the thread is displaced. */
static HS_APART bool attend_between_steps(HsThread *t) {
  if (t->displaced)
    return false;
  t->current = NULL;
  hs_attend(t);
  if (hs.seeded)
    shuffle(t->core);
  return true;
}

void hs_schedule(HsThread *t) {
  for (;;) {
    if (HS_RARELY(HS_PEEK(t->w.attention)) && !attend_between_steps(t))
      return;
    HsProcess *process = t->w.next;
    if (process) {
      t->w.next = NULL;
    } else if (!(process = dequeue(t))) {
      t->current = NULL;
      hs_find_work(t);
      continue;
    }
    t->steps++;
    t->current = process;
    process->step(&t->w, process);
  }
}
