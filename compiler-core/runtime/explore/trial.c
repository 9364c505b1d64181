#include "compiler-core/runtime/explore/trial.h"

#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/explore/cuts.h"
#include "compiler-core/runtime/explore/memory.h"
#include "compiler-core/runtime/explore/schedule.h"
#include "compiler-core/runtime/explore/story.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

enum {
  MOST_STEPS_TOLD = 200,
  START_COST = 16, /* In steps. */
  SIGNAL_STACK_SIZE = 1 << 18,
  STUCK_SECONDS = 5, /* Of the processor's time, in one step. */
};

/* It outlives each run. */
static struct {
  RtTrial trial;
  bool running;
  int signal; /* That has ended the run. */
  const RtDepartures *departures;
  size_t followed;
  uint64_t runs, runs_seen, steps_seen; /* For notice_if_stuck(). */
} * present;

void rt_departures_add(RtDepartures *list, RtDeparture departure) {
  if (list->count == list->capacity) {
    list->capacity = list->capacity * 2 + 16;
    RtDeparture *items = realloc(list->items, list->capacity * sizeof *items);
    if (!items)
      rt_report_no_start();
    list->items = items;
  }
  list->items[list->count++] = departure;
}

void rt_departures_copy(RtDepartures *to, const RtDepartures *from) {
  to->count = 0;
  for (size_t i = 0; i < from->count; i++)
    rt_departures_add(to, from->items[i]);
}

/* ---- The ways out of a run ---- */

static RT_NORETURN void fail(RtFailure failure) {
  if (!present->trial.failed)
    present->trial.failure = failure;
  present->trial.failed = true;
  rt_steer_leave(false);
}

static void observe(RtFailure failure, const RtPlace *place, const char *message,
                    const char *notes) {
  (void)notes;
  present->trial.failed = true;
  present->trial.failure = failure;
  if (rt.narrated) {
    rt_story_cause(place, message);
    rt_story_waits();
  }
  fail(failure);
}

static void catch_crash(int number) {
  if (!present->running) {
    signal(number, SIG_DFL);
    raise(number);
  }
  present->signal = number;
  fail(RT_FAILURE_SIGNAL);
}

/* Every loop of a program counts steps, so this is only for one that has damaged its memory. */
static void notice_if_stuck(int number) {
  (void)number;
  uint64_t steps = rt_steer_progress()->steps;
  if (present->running && present->runs == present->runs_seen && steps == present->steps_seen)
    rt_steer_leave(true);
  present->runs_seen = present->runs;
  present->steps_seen = steps;
}

static void catch_signals(void) {
  static const int CRASHES[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
  sigaltstack(&(stack_t){.ss_sp = rt_resize(NULL, SIGNAL_STACK_SIZE), .ss_size = SIGNAL_STACK_SIZE},
              NULL);
  struct sigaction action = {.sa_handler = catch_crash, .sa_flags = SA_ONSTACK | SA_RESTART};
  for (size_t i = 0; i < sizeof CRASHES / sizeof *CRASHES; i++)
    sigaction(CRASHES[i], &action, NULL);
  action.sa_handler = notice_if_stuck;
  sigaction(SIGVTALRM, &action, NULL);
  setitimer(ITIMER_VIRTUAL, &(struct itimerval){{STUCK_SECONDS, 0}, {STUCK_SECONDS, 0}}, NULL);
}

/* ---- Running ---- */

void rt_trials_prepare(size_t arena_size) {
  present = rt_zeroed(sizeof *present);
  RtBytes input = {0};
  if ((errno = rt_read_all(STDIN_FILENO, &input, SIZE_MAX)))
    rt_report_no_start();
  rt_keyboard_supply(input);
  rt_record_open(STDOUT_FILENO);
  rt_text_domain();
  rt_failure_observer = observe;
  rt_heap_keep_nothing();
  rt_steer_prepare();
  catch_signals();
  rt_memory_remember(arena_size);
}

/* Leaves the memory as the run did. */
static RtTrial run(RtGuide guide, uint64_t most_steps) {
  present->trial = (RtTrial){0};
  present->signal = 0;
  present->runs++;
  present->running = true;
  present->trial.run = rt_steer_run(guide, most_steps);
  present->running = false;
  present->trial.cost = present->trial.run.steps + rt_memory_work() + START_COST;
  return present->trial;
}

RtTrial rt_trial_run(RtGuide guide, uint64_t most_steps) {
  rt_memory_restore();
  RtTrial trial = run(guide, most_steps);
  rt_memory_restore();
  rt_cuts_end_run(trial.failed);
  return trial;
}

static unsigned follow(const RtQuestion *question) {
  const RtDepartures *departures = present->departures;
  if (present->followed == departures->count ||
      departures->items[present->followed].question != question->number)
    return 0;
  unsigned option = departures->items[present->followed++].option;
  if (option >= question->options)
    rt_steer_leave(true);
  return option;
}

RtTrial rt_trial_follow(const RtDepartures *departures, uint64_t most_steps) {
  present->departures = departures;
  present->followed = 0;
  return rt_trial_run(follow, most_steps);
}

/* ---- Reporting ---- */

static RtTrial narrate(const RtDepartures *departures, uint64_t omitted, int descriptor) {
  present->departures = departures;
  present->followed = 0;
  rt_memory_restore();
  rt_record_open(descriptor);
  rt_story_begin(omitted);
  return run(follow, UINT64_MAX);
}

void rt_trial_report(const RtDepartures *departures) {
  narrate(departures, UINT64_MAX, -1);
  uint64_t omitted = rt_story_length() - rt_least(rt_story_length(), MOST_STEPS_TOLD);
  RtTrial trial = narrate(departures, omitted, STDOUT_FILENO);
  RtSchedule schedule = {departures->items, present->followed, trial.run.questions, NULL, 0};
  schedule.input = rt_keyboard_taken(&schedule.input_length);
  rt_record_flush();
  rt_memory_restore();

  RtBytes text = {0};
  if (trial.failure == RT_FAILURE_SIGNAL) {
    rt_bytes_print(&text, _("fault: the program has crashed: %s"), strsignal(present->signal));
    RT_PUSH(text, '\0');
    rt_story_cause(NULL, text.items);
    text.count = 0;
  }
  rt_schedule_write(&schedule, &text);
  rt_record_begin("failure");
  rt_record_text(rt_failure_name(trial.failure));
  rt_record_number(rt_failure_breaks_promise(trial.failure));
  rt_record_number(omitted);
  rt_record_number(schedule.count);
  rt_record_bytes(&text);
  rt_record_end();
  rt_record_flush();
}
