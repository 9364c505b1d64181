/* Keyboard. The monitor reads standard input while a process wants a line that has not come, and a
 * worker hands the lines out, first come first served. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/devices/decoder.h"
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/explore/steering.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

/* So that a seeded run repeats, the run waits this many milliseconds for input that is on its way.
 */
enum { SEEDED_TIMEOUT = 100 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static RtDecoder decoder;
static RtBytes input;   /* Decoded. */
static size_t start;    /* Of the next line. */
static size_t searched; /* There is no line end from `start` to here. */
static bool at_end;
static bool listening;                  /* The monitor is watching the input. */
static RtQueue receivers;               /* Processes that wait in a receive. */
static RT_VECTOR(RtProcess *) watchers; /* Those that wait with a guard. */

void rt_keyboard_supply(RtBytes bytes) {
  input = bytes;
  at_end = true;
}

const char *rt_keyboard_taken(size_t *length) {
  *length = start;
  return input.items;
}

static bool has_line(void) {
  if (rt.input_withheld)
    return false;
  if (searched < input.count) {
    const char *end = memchr(input.items + searched, '\n', input.count - searched);
    searched = end ? (size_t)(end - input.items) : input.count;
  }
  return searched < input.count || at_end;
}

static RtWord take_line(RtThread *t) {
  size_t end = searched + (searched < input.count);
  RtWord line = rt_string_from_utf8(&t->w, end > start ? input.items + start : "", end - start);
  start = searched = end;
  return line;
}

static bool read_more(int timeout) {
  if (at_end || poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, timeout) <= 0)
    return false;
  if (start) {
    memmove(input.items, input.items + start, input.count - start);
    input.count -= start;
    searched -= start;
    start = 0;
  }
  char chunk[1 << 16];
  ssize_t length = read(STDIN_FILENO, chunk, sizeof chunk);
  at_end = length == 0 || (length < 0 && errno != EINTR && errno != EAGAIN);
  if (length > 0 || at_end)
    rt_decode(&decoder, chunk, at_end ? 0 : length, &input);
  return length > 0 || at_end;
}

static void keyboard_read(void) {
  pthread_mutex_lock(&mutex);
  read_more(0);
  pthread_mutex_unlock(&mutex);
}

static void ask_for_input(void) {
  if (!listening && !has_line())
    rt_monitor_wake();
}

static void notify_watchers(RtThread *t) {
  for (size_t i = 0; i < watchers.count && has_line(); i++)
    rt_notify(t, watchers.items[i]);
}

/* Whether a process that is not yet queued can have a line at once. The monitor never hears of what
 * is read here, so the guards that wait have to be told of it. */
static bool can_serve(RtThread *t) {
  static bool exhausted; /* A seeded run has waited in vain, and nothing has come since. */
  if (receivers.head)
    return false;
  if (rt.steered)
    rt_steer_input(t);
  bool waits = rt.seeded && !exhausted && !has_line();
  if (waits)
    rt_devices_flush();
  while (!has_line() && read_more(waits ? SEEDED_TIMEOUT : 0))
    notify_watchers(t);
  exhausted = !has_line();
  return !exhausted;
}

static bool keyboard_receive(RtThread *t, RtProcess *self) {
  pthread_mutex_lock(&mutex);
  bool served = can_serve(t);
  if (served) {
    self->word = take_line(t);
  } else {
    rt_set_awaiting(self, RT_DEVICE_KEYBOARD, true);
    rt_queue_push(&receivers, self);
    ask_for_input();
  }
  pthread_mutex_unlock(&mutex);
  return served;
}

static void stop_watching(RtProcess *watcher) {
  for (size_t i = 0; i < watchers.count; i++) {
    if (watchers.items[i] == watcher)
      watchers.items[i] = watchers.items[--watchers.count];
  }
  rt_set_awaiting(watcher, RT_DEVICE_KEYBOARD, false);
}

static RtReadiness keyboard_watch(RtThread *t, RtProcess *watcher, RtProcess *taker) {
  pthread_mutex_lock(&mutex);
  bool served = can_serve(t);
  if (served) {
    rt_reserve_value(taker, take_line(t));
    stop_watching(watcher);
  } else if (!rt_is_awaiting(watcher, RT_DEVICE_KEYBOARD)) {
    rt_set_awaiting(watcher, RT_DEVICE_KEYBOARD, true);
    RT_PUSH(watchers, watcher);
  }
  if (!served)
    ask_for_input();
  pthread_mutex_unlock(&mutex);
  return served ? RT_READY : RT_NOT_YET;
}

static void keyboard_unwatch(RtProcess *watcher) {
  pthread_mutex_lock(&mutex);
  stop_watching(watcher);
  pthread_mutex_unlock(&mutex);
}

static void keyboard_deliver(RtThread *t) {
  pthread_mutex_lock(&mutex);
  while (receivers.head && has_line()) {
    RtProcess *receiver = rt_queue_pop(&receivers);
    receiver->word = take_line(t);
    rt_set_awaiting(receiver, RT_DEVICE_KEYBOARD, false);
    if (rt.traced)
      rt_debug_device(receiver, rt_device_port(RT_DEVICE_KEYBOARD), false);
    rt_wake(t, receiver);
  }
  notify_watchers(t);
  if (receivers.head || watchers.count)
    ask_for_input();
  pthread_mutex_unlock(&mutex);
}

static bool keyboard_is_awaited(void) {
  pthread_mutex_lock(&mutex);
  bool awaited = receivers.head || watchers.count;
  pthread_mutex_unlock(&mutex);
  return awaited;
}

static int keyboard_descriptor(void) {
  pthread_mutex_lock(&mutex);
  bool needs_input = listening = (receivers.head || watchers.count) && !has_line();
  pthread_mutex_unlock(&mutex);
  return needs_input ? STDIN_FILENO : -1;
}

static void keyboard_describe_wait(RtBytes *bytes, const char *name) {
  rt_bytes_print(bytes, _("%s waits for a line from Keyboard"), name);
}

const RtDriver rt_keyboard_driver = {
    .type = &rt_type_string,
    .receive = keyboard_receive,
    .watch = keyboard_watch,
    .unwatch = keyboard_unwatch,
    .is_awaited = keyboard_is_awaited,
    .descriptor = keyboard_descriptor,
    .read = keyboard_read,
    .deliver = keyboard_deliver,
    .describe_wait = keyboard_describe_wait,
};
