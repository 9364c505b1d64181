/* The monitor, which is the main thread. It runs no process. It sleeps until the next tick or
 * timer, or until a device or the debugger has input, and then asks the workers to poll. While no
 * core is awake it does not tick, so an idle program uses no processor. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/explore/steering.h"
#include "compiler-core/runtime/services/service.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

/* Indices of the descriptors that are polled. Those of the devices come first. */
enum { WAKE_PIPE = RT_DEVICE_COUNT, DEBUGGER, WATCHED };

static int wake_pipe[2];  /* A byte written here wakes the monitor. */
static uint64_t wakes_at; /* When the monitor will next wake, by the program's clock. */
static bool finished;

void rt_monitor_wake(void) {
  if (rt.steered)
    return;
  ssize_t written = write(wake_pipe[1], "", 1);
  (void)written; /* If the pipe is full, the monitor is about to wake. */
}

void rt_monitor_wake_by(uint64_t deadline) {
  if (rt.seeded)
    return;
  if (deadline < __atomic_load_n(&wakes_at, __ATOMIC_SEQ_CST)) {
    RT_STORE(wakes_at, deadline);
    rt_monitor_wake();
  }
}

void rt_monitor_finish(void) {
  if (rt.steered)
    rt_steer_finish();
  RT_STORE(finished, true);
  rt_monitor_wake();
  for (;;)
    pause();
}

/* With rt.mutex held. */
static void request_polls(bool tick) {
  for (RtCore *core = rt.cores; core < rt.cores + rt.core_count; core++) {
    if (!core->awake)
      continue;
    if (tick)
      RT_STORE(core->ticked, true);
    RT_STORE(core->thread->w.poll_requested, 1);
  }
}

/* Tells the workers of ticks, timers and input. Returns when the monitor should next wake. */
static uint64_t dispatch_events(bool event_pending, uint64_t *next_tick) {
  /* Until the new time is known, rt_monitor_wake_by() has to write to the pipe. */
  __atomic_store_n(&wakes_at, RT_NEVER, __ATOMIC_SEQ_CST);
  pthread_mutex_lock(&rt.mutex);
  uint64_t now = rt_clock(), timer = rt_timers_earliest(), until = RT_NEVER;
  bool timing = rt.awake && !rt.seeded && !RT_LOAD(rt.paused), tick = timing && now >= *next_tick;
  event_pending |= timing && timer <= now;
  if (event_pending)
    RT_STORE(rt.event_pending, true);
  if (tick || !timing || *next_tick > now + RT_TICK)
    *next_tick = now + RT_TICK;
  if (event_pending && !rt.awake)
    rt_wake_core(NULL);
  else if (event_pending || tick)
    request_polls(tick);
  if (rt.awake && !rt.seeded && !RT_LOAD(rt.paused))
    until = timer > now && timer < *next_tick ? timer : *next_tick;
  pthread_mutex_unlock(&rt.mutex);
  __atomic_store_n(&wakes_at, until, __ATOMIC_SEQ_CST);
  return until;
}

/* Returns whether a device or the debugger has had input. */
static bool wait_until(uint64_t until) {
  struct pollfd watched[WATCHED] = {
      [WAKE_PIPE] = {wake_pipe[0], POLLIN, 0},
      [DEBUGGER] = {rt_debug_descriptor(), POLLIN, 0},
  };
  for (RtDeviceId device = 0; device < RT_DEVICE_COUNT; device++) {
    const RtDriver *driver = rt_driver(device);
    watched[device] = (struct pollfd){driver->descriptor ? driver->descriptor() : -1, POLLIN, 0};
  }
  uint64_t now = rt_clock(), wait = until > now ? until - now : 0;
  struct timespec limit = {0, wait < RT_TICK ? (long)wait : RT_TICK};
  if (ppoll(watched, WATCHED, until == RT_NEVER ? NULL : &limit, NULL) <= 0)
    return false;
  char bytes[64];
  while (watched[WAKE_PIPE].revents && read(wake_pipe[0], bytes, sizeof bytes) == sizeof bytes)
    continue;
  bool has_input = false;
  for (RtDeviceId device = 0; device < RT_DEVICE_COUNT; device++) {
    if (watched[device].revents) {
      rt_driver(device)->read();
      has_input = true;
    }
  }
  if (watched[DEBUGGER].revents)
    rt_debug_notice();
  return has_input || watched[DEBUGGER].revents;
}

void rt_monitor_run(void) {
  if (pipe2(wake_pipe, O_CLOEXEC | O_NONBLOCK) != 0)
    rt_report_no_start();
  pthread_mutex_lock(&rt.mutex);
  rt_wake_core(NULL);
  if (!rt.awake)
    rt_report_no_start();
  pthread_mutex_unlock(&rt.mutex);
  uint64_t next_tick = rt_clock() + RT_TICK;
  for (bool event_pending = false; !RT_LOAD(finished);)
    event_pending = wait_until(dispatch_events(event_pending, &next_tick));
}
