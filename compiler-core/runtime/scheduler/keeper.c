/* The main thread. It ticks while any core is awake, and watches the clock and the input. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/services/service.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

enum { BELL, INPUT, DEBUGGER, WATCHED };

static int bell[2];       /* A pipe that wakes it. */
static uint64_t wakes_at; /* By the program's clock. */
static bool finished;

void hs_keeper_ring(void) {
  ssize_t written = write(bell[1], "", 1);
  (void)written; /* If the pipe is full, the keeper is about to wake. */
}

void hs_keeper_nudge(uint64_t deadline) {
  if (hs.seeded)
    return;
  if (deadline < __atomic_load_n(&wakes_at, __ATOMIC_SEQ_CST)) {
    HS_STORE(wakes_at, deadline);
    hs_keeper_ring();
  }
}

void hs_keeper_finish(void) {
  HS_STORE(finished, true);
  hs_keeper_ring();
  for (;;)
    pause();
}

/* With hs.mutex held. */
static void ask_attention(bool tick) {
  for (HsCore *core = hs.cores; core < hs.cores + hs.core_count; core++) {
    if (!core->awake)
      continue;
    if (tick)
      HS_STORE(core->ticked, true);
    HS_STORE(core->thread->w.attention, 1);
  }
}

/* Passes on what has happened, and returns when it should next look. */
static uint64_t keep(bool news, uint64_t *next_tick) {
  /* Until the new time is known, any nudge has to ring. */
  __atomic_store_n(&wakes_at, HS_NEVER, __ATOMIC_SEQ_CST);
  pthread_mutex_lock(&hs.mutex);
  uint64_t now = hs_clock(), timer = hs_timers_earliest(), until = HS_NEVER;
  bool timing = hs.awake && !hs.seeded && !HS_LOAD(hs.paused), tick = timing && now >= *next_tick;
  news |= timing && timer <= now;
  if (news)
    HS_STORE(hs.news, true);
  if (tick || !timing || *next_tick > now + HS_TICK)
    *next_tick = now + HS_TICK;
  if (news && !hs.awake)
    hs_recruit(NULL);
  else if (news || tick)
    ask_attention(tick);
  if (hs.awake && !hs.seeded && !HS_LOAD(hs.paused))
    until = timer > now && timer < *next_tick ? timer : *next_tick;
  pthread_mutex_unlock(&hs.mutex);
  __atomic_store_n(&wakes_at, until, __ATOMIC_SEQ_CST);
  return until;
}

/* Returns whether there is news. */
static bool wait_until(uint64_t until) {
  struct pollfd watched[WATCHED] = {
      [BELL] = {bell[0], POLLIN, 0},
      [INPUT] = {hs_keyboard_is_hungry() ? STDIN_FILENO : -1, POLLIN, 0},
      [DEBUGGER] = {hs_debug_descriptor(), POLLIN, 0},
  };
  uint64_t now = hs_clock(), wait = until > now ? until - now : 0;
  struct timespec limit = {0, wait < HS_TICK ? (long)wait : HS_TICK};
  if (ppoll(watched, WATCHED, until == HS_NEVER ? NULL : &limit, NULL) <= 0)
    return false;
  char rings[64];
  while (watched[BELL].revents && read(bell[0], rings, sizeof rings) == sizeof rings)
    continue;
  if (watched[INPUT].revents)
    hs_keyboard_read();
  if (watched[DEBUGGER].revents)
    hs_debug_notice();
  return watched[INPUT].revents || watched[DEBUGGER].revents;
}

void hs_keeper_run(void) {
  if (pipe2(bell, O_CLOEXEC | O_NONBLOCK) != 0)
    hs_report_no_start();
  pthread_mutex_lock(&hs.mutex);
  hs_recruit(NULL);
  if (!hs.awake)
    hs_report_no_start();
  pthread_mutex_unlock(&hs.mutex);
  uint64_t next_tick = hs_clock() + HS_TICK;
  for (bool news = false; !HS_LOAD(finished);)
    news = wait_until(keep(news, &next_tick));
}
