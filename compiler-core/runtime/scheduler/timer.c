/* The clock, and a heap of the processes that wait for it. */
#include "compiler-core/runtime/explore/steering.h"
#include "compiler-core/runtime/scheduler/scheduler.h"

#include <time.h>

static int64_t shift;
static RtLock lock;
static RT_VECTOR(RtChoice *) heap;
static uint64_t earliest = RT_NEVER; /* Read without the lock. */

uint64_t rt_real_time(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * RT_SECOND + time.tv_nsec;
}

uint64_t rt_clock(void) {
  return (rt.seeded ? RT_SECOND : rt_real_time()) + RT_PEEK(shift);
}

void rt_clock_shift(int64_t change) {
  RT_STORE(shift, shift + change);
}

RtWord rt_now(RtWorker *w) {
  if (rt.steered)
    rt_steer_clock(rt_thread(w));
  else if (rt.seeded)
    rt_clock_shift(1);
  return rt_clock();
}

RtWord rt_deadline(RtWord from, RtWord delay) {
  return delay < RT_NEVER - 1 - from ? from + delay : RT_NEVER - 1;
}

static RtChoice *at(size_t position) {
  return heap.items[position - 1];
}

static void put(size_t position, RtChoice *choice) {
  heap.items[position - 1] = choice;
  choice->position = position;
}

/* Finds the place for `choice`, starting from a vacant one. */
static void sift(size_t position, RtChoice *choice) {
  for (; position > 1 && at(position / 2)->deadline > choice->deadline; position /= 2)
    put(position, at(position / 2));
  for (size_t child; (child = position * 2) <= heap.count; position = child) {
    if (child < heap.count && at(child + 1)->deadline < at(child)->deadline)
      child++;
    if (at(child)->deadline >= choice->deadline)
      break;
    put(position, at(child));
  }
  put(position, choice);
}

static void take_out(RtChoice *choice) {
  RtChoice *last = at(heap.count--);
  if (last != choice)
    sift(choice->position, last);
  choice->position = 0;
}

static void publish_and_unlock(void) {
  uint64_t deadline = heap.count ? at(1)->deadline : RT_NEVER;
  RT_STORE(earliest, deadline);
  rt_unlock(&lock);
  rt_monitor_wake_by(deadline);
}

void rt_timer_set(RtThread *t, RtChoice *choice, uint64_t deadline) {
  if (deadline == RT_NEVER && !choice->timing)
    return;
  choice->timing = deadline != RT_NEVER;
  rt_lock(&t->w, &lock);
  if (choice->position)
    take_out(choice);
  if (choice->timing) {
    choice->deadline = deadline;
    RT_PUSH(heap, choice);
    sift(heap.count, choice);
  }
  publish_and_unlock();
}

uint64_t rt_timers_earliest(void) {
  return RT_LOAD(earliest);
}

RtProcess *rt_timers_first(void) {
  return at(1)->process;
}

void rt_timers_expire(RtThread *t) {
  if (rt_timers_earliest() == RT_NEVER)
    return;
  uint64_t now = rt_clock();
  rt_lock(&t->w, &lock);
  while (heap.count && at(1)->deadline <= now) {
    RtChoice *due = at(1);
    take_out(due);
    if (due->sleeping) {
      due->sleeping = due->timing = false;
      rt_wake(t, due->process);
    } else {
      rt_notify(t, due->process);
    }
  }
  publish_and_unlock();
}

int rt_sleep(RtWorker *w, RtProcess *self, RtWord deadline) {
  if (deadline <= rt_now(w))
    return true;
  rt_choice(self)->sleeping = true;
  rt_timer_set(rt_thread(w), self->choice, rt_deadline(0, deadline));
  return false;
}
