/* A debugger's commands. A run is paused by its one core waiting here, with the clock stopped. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/devices/device.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
  FORMAT_VERSION = 1,
  MOST_FIELDS = 4,
  STATUS_INTERVAL = 30 * RT_TICK, /* While the program is busy. */
  STATUS_SHARE = 10, /* At most one part in so many of its time goes on status records. */
};

typedef enum { ASKED, STEP, AT_SERVICE, AT_LINE, NO_PAUSE } Pause;
typedef enum { FREELY, TO_COMMUNICATION, TO_COMMAND } StepMode;

typedef struct {
  char *name; /* Of a file; or of a service, if `line` is 0. */
  unsigned long line;
} Breakpoint;

static int debugger = -1;
static bool readable; /* The monitor has seen something to read, and has stopped watching. */
static bool disconnected;
static RtBytes commands;
static RT_VECTOR(Breakpoint) breakpoints;

static bool started, halted;
static Pause pending_pause = NO_PAUSE;
static StepMode step_mode;
static uint64_t communications_left; /* Before a step of several ends. */
static uint64_t delay;
static bool delay_due;

static struct {
  uint64_t at, cost; /* In real time. */
  uint64_t records;  /* How many had been made by then. */
  bool idle;
} status;

/* ---- Commands ---- */

static Breakpoint *find_breakpoint(const char *name, unsigned long line) {
  for (size_t i = 0; i < breakpoints.count; i++) {
    if (breakpoints.items[i].line == line && strcmp(breakpoints.items[i].name, name) == 0)
      return &breakpoints.items[i];
  }
  return NULL;
}

static void set_breakpoint(const char *name, unsigned long line, bool set) {
  Breakpoint *found = find_breakpoint(name, line);
  if (set && !found) {
    size_t size = strlen(name) + 1;
    RT_PUSH(breakpoints, (Breakpoint){memcpy(rt_zeroed(size), name, size), line});
  } else if (found && !set) {
    rt_free(found->name);
    *found = breakpoints.items[--breakpoints.count];
  }
}

/* Splits a line in place. Fields that it lacks are empty. */
static void split(char *line, const char *fields[static MOST_FIELDS]) {
  for (size_t i = 0; i < MOST_FIELDS; i++) {
    char *in = line, *out = line;
    for (; *in && *in != '\t'; in++) {
      bool escaped = *in == '\\' && in[1];
      in += escaped;
      *out++ = escaped && *in == 't' ? '\t' : escaped && *in == 'n' ? '\n' : *in;
    }
    fields[i] = line;
    line = in + (*in == '\t');
    *out = '\0';
  }
}

static void resume(StepMode mode) {
  step_mode = mode;
  pending_pause = NO_PAUSE;
  halted = false;
}

static void run_command(char *line) {
  const char *fields[MOST_FIELDS];
  split(line, fields);
  const char *word = fields[0];
  if (strcmp(word, "step") == 0)
    communications_left = strtoull(fields[1], NULL, 10);
  if (strcmp(word, "run") == 0)
    resume(FREELY);
  else if (strcmp(word, "step") == 0)
    resume(TO_COMMUNICATION);
  else if (strcmp(word, "next") == 0)
    resume(TO_COMMAND);
  else if (strcmp(word, "pause") == 0)
    pending_pause = ASKED;
  else if (strcmp(word, "delay") == 0)
    delay = (uint32_t)strtoul(fields[1], NULL, 10) * RT_MILLISECOND;
  else if (strcmp(word, "break") == 0 || strcmp(word, "clear") == 0)
    set_breakpoint(fields[1], strtoul(fields[2], NULL, 10), word[0] == 'b');
  else if (strcmp(word, "start") == 0)
    started = true;
}

/* Without its debugger, a program runs on to its end. */
static void disconnect(void) {
  RT_STORE(disconnected, true);
  while (breakpoints.count)
    rt_free(breakpoints.items[--breakpoints.count].name);
  delay = 0;
  resume(FREELY);
}

/* Runs one command, and returns false if none comes within so many milliseconds (-1: ever). */
static bool read_command(int timeout) {
  char *end;
  while (!commands.count || !(end = memchr(commands.items, '\n', commands.count))) {
    if (disconnected || poll(&(struct pollfd){debugger, POLLIN, 0}, 1, timeout) <= 0)
      return false;
    char chunk[1024];
    ssize_t length = read(debugger, chunk, sizeof chunk);
    if (length > 0)
      rt_bytes_add(&commands, chunk, length);
    else if (length == 0 || (errno != EINTR && errno != EAGAIN))
      disconnect();
  }
  *end++ = '\0';
  run_command(commands.items);
  commands.count -= end - commands.items;
  memmove(commands.items, end, commands.count);
  return true;
}

int rt_debug_descriptor(void) {
  return RT_LOAD(readable) || RT_LOAD(disconnected) ? -1 : debugger;
}

void rt_debug_notice(void) {
  RT_STORE(readable, true);
}

void rt_debug_open(int descriptor) {
  debugger = descriptor;
  if (fcntl(descriptor, F_SETFD, FD_CLOEXEC) < 0)
    disconnect();
  rt_record_open(descriptor);
  rt_record_begin("trace");
  rt_record_number(FORMAT_VERSION);
  rt_record_end();
  rt_record_flush();
  while (!started && !disconnected)
    read_command(-1);
}

/* ---- Pausing ---- */

static void send_status(bool idle) {
  uint64_t began = rt_real_time();
  rt_snapshot_services();
  status.at = rt_real_time();
  status.cost = status.at - began;
  status.records = rt_record_count();
  status.idle = idle;
}

static bool is_status_affordable(void) {
  return rt_real_time() - status.at >= status.cost * STATUS_SHARE;
}

/* Shows all that has happened, and stops the clock. Returns the real time. */
static uint64_t stop_clock(void) {
  uint64_t began = rt_real_time();
  RT_STORE(rt.paused, true);
  rt_devices_flush();
  send_status(false);
  return began;
}

static void restart_clock(uint64_t began) {
  if (!rt.seeded)
    rt_clock_shift(-(int64_t)(rt_real_time() - began));
  RT_STORE(rt.paused, false);
  rt_monitor_wake();
}

static void pause_run(const RtProcess *process, const RtPlace *place) {
  uint64_t began = stop_clock();
  size_t omitted = rt_snapshot_processes(process, place);
  rt_record_begin("paused");
  rt_record_number(pending_pause);
  rt_record_place(place);
  rt_record_number(omitted);
  rt_record_end();
  delay_due = false;
  for (halted = rt_record_flush(); halted;)
    read_command(-1);
  pending_pause = NO_PAUSE;
  rt_record_begin("running");
  rt_record_end();
  rt_record_flush();
  restart_clock(began);
}

static void apply_delay(void) {
  uint64_t began = stop_clock();
  rt_record_flush();
  delay_due = false;
  for (uint64_t spent; pending_pause == NO_PAUSE && step_mode == FREELY &&
                       (spent = rt_real_time() - began) < delay;)
    read_command((int)((delay - spent) / RT_MILLISECOND % INT32_MAX) + 1);
  restart_clock(began);
}

/* Not a `when` that is choosing. */
static RtProcess *running_process(const RtThread *t) {
  return t->current && t->current->role != RT_ROLE_ALTERNATION ? t->current : NULL;
}

static void stop_if_due(const RtProcess *process, const RtPlace *place) {
  if (delay_due && pending_pause == NO_PAUSE)
    apply_delay();
  if (pending_pause != NO_PAUSE)
    pause_run(process, place);
}

void rt_debug_count_communication(void) {
  communications_left -= communications_left > 0;
}

void rt_debug_note_communication(const RtServiceInfo *begun) {
  if (begun && find_breakpoint(begun->name, 0))
    pending_pause = AT_SERVICE;
  else if (step_mode == TO_COMMUNICATION && !communications_left && pending_pause == NO_PAUSE)
    pending_pause = STEP;
  delay_due = delay;
}

void rt_debug_checkpoint(RtThread *t) {
  stop_if_due(t->current, rt_place_of(t->current));
}

void rt_trace_line(RtWorker *w, const RtPlace *place) {
  RtProcess *process = running_process(rt_thread(w));
  if (!rt.traced || !process)
    return;
  rt_choice(process)->command = place;
  if (breakpoints.count && find_breakpoint(place->file, place->line))
    pending_pause = AT_LINE;
  else if (step_mode == TO_COMMAND && pending_pause == NO_PAUSE)
    pending_pause = STEP;
  stop_if_due(process, place);
}

static void poll_debugger(RtThread *t) {
  if (RT_SWAP(readable, false))
    rt_monitor_wake();
  while (read_command(0))
    continue;
  const RtProcess *process = running_process(t);
  stop_if_due(process, process && process->choice ? process->choice->command : NULL);
}

void rt_debug_tick(RtThread *t) {
  poll_debugger(t);
  if (rt_real_time() - status.at >= STATUS_INTERVAL && is_status_affordable())
    send_status(false);
  rt_record_flush();
}

uint64_t rt_debug_idle(RtThread *t) {
  poll_debugger(t);
  bool stale = !status.idle || status.records != rt_record_count();
  bool affordable = rt.seeded || is_status_affordable();
  if (stale && affordable)
    send_status(true);
  rt_record_flush();
  return stale && !affordable ? rt_clock() + status.cost * STATUS_SHARE : RT_NEVER;
}

void rt_debug_fault(const RtProcess *process, const RtPlace *place, const char *message) {
  send_status(false);
  size_t omitted = rt_snapshot_processes(process, place);
  rt_record_begin("fault");
  rt_record_text(message);
  rt_record_place(place);
  rt_record_number(omitted);
  rt_record_end();
  rt_record_flush();
}
