/* The clock, and a heap of the processes that wait for it. */
#include "compiler-core/runtime/scheduler/scheduler.h"

#include <time.h>

static int64_t shift;
static HsLock lock;
static HS_VECTOR(HsChoice *) heap;
static uint64_t earliest = HS_NEVER; /* Read without the lock. */

uint64_t hs_real_time(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * HS_SECOND + time.tv_nsec;
}

uint64_t hs_clock(void) {
  return (hs.seeded ? HS_SECOND : hs_real_time()) + HS_PEEK(shift);
}

void hs_clock_shift(int64_t change) {
  HS_STORE(shift, shift + change);
}

HsWord hs_now(HsWorker *w) {
  (void)w;
  if (hs.seeded)
    hs_clock_shift(1);
  return hs_clock();
}

HsWord hs_deadline(HsWord from, HsWord delay) {
  return delay < HS_NEVER - 1 - from ? from + delay : HS_NEVER - 1;
}

static HsChoice *at(size_t position) {
  return heap.items[position - 1];
}

static void put(size_t position, HsChoice *choice) {
  heap.items[position - 1] = choice;
  choice->position = position;
}

/* Finds the place for `choice`, starting from a vacant one. */
static void sift(size_t position, HsChoice *choice) {
  for (; position > 1 && at(position / 2)->armed > choice->armed; position /= 2)
    put(position, at(position / 2));
  for (size_t child; (child = position * 2) <= heap.count; position = child) {
    if (child < heap.count && at(child + 1)->armed < at(child)->armed)
      child++;
    if (at(child)->armed >= choice->armed)
      break;
    put(position, at(child));
  }
  put(position, choice);
}

static void take_out(HsChoice *choice) {
  HsChoice *last = at(heap.count--);
  if (last != choice)
    sift(choice->position, last);
  choice->position = 0;
}

static void publish_and_unlock(void) {
  uint64_t deadline = heap.count ? at(1)->armed : HS_NEVER;
  HS_STORE(earliest, deadline);
  hs_unlock(&lock);
  hs_keeper_nudge(deadline);
}

void hs_timer_set(HsThread *t, HsChoice *choice, uint64_t deadline) {
  if (deadline == HS_NEVER && !choice->timing)
    return;
  choice->timing = deadline != HS_NEVER;
  hs_lock(&t->w, &lock);
  if (choice->position)
    take_out(choice);
  if (choice->timing) {
    choice->armed = deadline;
    HS_PUSH(heap, choice);
    sift(heap.count, choice);
  }
  publish_and_unlock();
}

uint64_t hs_timers_earliest(void) {
  return HS_LOAD(earliest);
}

void hs_timers_expire(HsThread *t) {
  if (hs_timers_earliest() == HS_NEVER)
    return;
  uint64_t now = hs_clock();
  hs_lock(&t->w, &lock);
  while (heap.count && at(1)->armed <= now) {
    HsChoice *due = at(1);
    take_out(due);
    if (due->sleeping) {
      due->sleeping = due->timing = false;
      hs_wake(t, due->process);
    } else {
      hs_poke(t, due->process);
    }
  }
  publish_and_unlock();
}

int hs_sleep(HsWorker *w, HsProcess *self, HsWord deadline) {
  if (deadline <= hs_now(w))
    return true;
  hs_choice(self)->sleeping = true;
  hs_timer_set(hs_thread(w), self->choice, hs_deadline(0, deadline));
  return false;
}
