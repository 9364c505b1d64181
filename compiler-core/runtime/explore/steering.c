/* The questions of a steered run. steering.h has the overview. */
#include "compiler-core/runtime/explore/steering.h"

#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/explore/fiber.h"
#include "compiler-core/runtime/explore/memory.h"
#include "compiler-core/runtime/explore/story.h"
#include "compiler-core/runtime/services/termination.h"

/* By default: a process gives way after SLICE steps, and then time passes too; a second passes at
 * every so many readings of the clock; and idle groups end at every so many waits for time. */
enum { SLICE = 1000, READINGS_A_SECOND = 1000, WAITS_A_CHECK = 16 };
/* A deadline this late, more than a century away, never comes. */
#define HORIZON (UINT64_C(1) << 62)

typedef enum { RUN_PROCESS, PASS_TIME, DELIVER_INPUT, END_IDLE_GROUPS } ActionKind;
enum { MOST_READY = RT_MOST_OPTIONS - END_IDLE_GROUPS };

/* The options between two steps. */
typedef struct {
  unsigned count;
  ActionKind kinds[RT_MOST_OPTIONS];
  RtProcess *processes[RT_MOST_OPTIONS];
} Actions;

/* None of this limits what the program can do next, so it is kept out of the fingerprint. */
static struct Run {
  RtThread thread;
  RtGuide guide;
  RtRunSummary summary;
  uint64_t most_steps;
  uint64_t path; /* A hash of the departures so far. */
  uint64_t slice_end, slices, readings, waits;
  RtProcess *old_tail;    /* Those after it in the queue have just been woken. */
  const RtPort *accessed; /* The last port that this step has used, if any. */
} * run;

/* ---- Asking ---- */

static void count_step(void) {
  if (++run->summary.steps + rt_memory_work() > run->most_steps)
    rt_steer_leave(true);
}

static bool is_slice_over(void) {
  return run->summary.steps >= run->slice_end;
}

static unsigned put(RtQuestion *question) {
  question->number = run->summary.questions++;
  unsigned option = run->guide(question);
  if (option)
    run->path = rt_mix(rt_mix(run->path, question->number), option);
  return option;
}

static RtProcess *running_process(const RtThread *t) {
  return t->current ? t->current : t->outer_when;
}

const RtPlace *rt_steer_place(void) {
  const RtProcess *process = running_process(&run->thread);
  return process ? rt_place_of(process) : NULL;
}

/* A question in the middle of a step. */
static unsigned ask(unsigned options) {
  return put(&(RtQuestion){.options = options, .place = rt_steer_place()});
}

/* ---- Time and input ---- */

static bool has_timer(void) {
  return rt_timers_earliest() < HORIZON;
}

static void move_clock(RtThread *t, uint64_t time) {
  if (time > rt_clock())
    rt_clock_shift((int64_t)(time - rt_clock()));
  run->readings = 0;
  rt_timers_expire(t);
}

static void pass_time(RtThread *t) {
  if (rt.narrated)
    rt_story_deadline(rt_timers_first());
  move_clock(t, rt_timers_earliest());
}

void rt_steer_deadline(RtThread *t, RtProcess *process, uint64_t deadline) {
  const RtChoice *choice = process->choice;
  bool is_timed = choice && choice->position && choice->deadline == deadline;
  if (deadline <= rt_clock() || deadline >= HORIZON || is_timed || !ask(2))
    return;
  if (rt.narrated)
    rt_story_deadline(process);
  move_clock(t, deadline);
}

void rt_steer_clock(RtThread *t) {
  if (++run->readings % READINGS_A_SECOND == 0 && !ask(2))
    move_clock(t, rt_clock() + RT_SECOND);
}

void rt_steer_input(RtThread *t) {
  if (rt.input_withheld || !ask(2))
    return;
  rt.input_withheld = true;
  if (rt.narrated)
    rt_story_late_input(running_process(t));
}

/* ---- Between steps ---- */

static void take_out(RtQueue *queue, RtProcess *process) {
  RtProcess *before = NULL;
  for (RtProcess *other = queue->head; other != process; other = other->next)
    before = other;
  *(before ? &before->next : &queue->head) = process->next;
  if (queue->tail == process)
    queue->tail = before;
  process->next = NULL;
}

static void push_front(RtQueue *queue, RtProcess *process) {
  process->next = queue->head;
  if (!queue->head)
    queue->tail = process;
  queue->head = process;
}

/* First comes the process that would go on, and then those that it has woken, so that partners run
 * together. A new slice begins with the last, which has waited longest. */
static void order_queue(RtThread *t, bool new_slice) {
  RtQueue *queue = &t->core->queue;
  RtProcess *old_tail = run->old_tail;
  if (old_tail && old_tail->next) {
    queue->tail->next = queue->head;
    *queue = (RtQueue){old_tail->next, old_tail};
    old_tail->next = NULL;
  }
  if (t->w.next) {
    push_front(queue, t->w.next);
    t->core->length++;
    t->w.next = NULL;
  }
  if (new_slice && queue->head) {
    RtProcess *last = queue->tail;
    take_out(queue, last);
    push_front(queue, last);
  }
}

static void note_tail(RtThread *t) {
  run->old_tail = t->core->queue.head ? t->core->queue.tail : NULL;
}

static void add_action(Actions *actions, ActionKind kind, RtProcess *process, bool is_default) {
  unsigned at = actions->count++;
  if (is_default && at) {
    actions->kinds[at] = actions->kinds[0];
    actions->processes[at] = actions->processes[0];
    at = 0;
  }
  actions->kinds[at] = kind;
  actions->processes[at] = process;
}

static void add_processes(Actions *actions, const RtQueue *queue) {
  actions->count = 0;
  for (RtProcess *process = queue->head; process; process = process->next) {
    if (actions->count == MOST_READY) {
      run->summary.partial = true;
      return;
    }
    add_action(actions, RUN_PROCESS, process, false);
  }
}

/* With `new_slice`, something other than a process is the default. */
static void list_actions(RtThread *t, Actions *actions, bool new_slice, bool may_end_groups) {
  add_processes(actions, &t->core->queue);
  bool idle = !actions->count;
  if (has_timer())
    add_action(actions, PASS_TIME, NULL, new_slice);
  if (rt.input_withheld)
    add_action(actions, DELIVER_INPUT, NULL, new_slice || idle);
  if (actions->count && may_end_groups && rt.may_have_idle_groups && !rt_fibers_hold_a_step())
    add_action(actions, END_IDLE_GROUPS, NULL,
               idle ? ++run->waits % WAITS_A_CHECK == 0 : new_slice && run->slices % 2);
}

static void handle_standstill(RtThread *t) {
  if (rt_end_idle_groups(t))
    return;
  if (rt_timers_earliest() != RT_NEVER)
    rt_steer_leave(false);
  rt_report_stall();
}

static bool begin_slice_if_due(RtThread *t) {
  if (!is_slice_over())
    return false;
  run->slice_end = run->summary.steps + SLICE;
  run->slices++;
  rt_devices_flush();
  if (rt.traced && !rt.narrated)
    rt_debug_tick(t);
  return true;
}

static RtProcess *next_process(RtThread *t) {
  t->current = NULL;
  bool has_waited = !t->w.next; /* Only a process that waits or ends can leave a group idle. */
  for (bool unchanged = false;; has_waited = false) {
    count_step();
    bool new_slice = begin_slice_if_due(t);
    order_queue(t, new_slice);
    note_tail(t);
    Actions actions;
    list_actions(t, &actions, new_slice, !unchanged && (has_waited || new_slice));
    if (!actions.count) {
      handle_standstill(t);
      continue;
    }
    unsigned option = 0;
    const RtProcess *first = t->core->queue.head;
    if (actions.count > 1 || new_slice)
      option = put(&(RtQuestion){.options = actions.count,
                                 .processes = actions.processes,
                                 .place = first ? rt_place_of(first) : NULL,
                                 .between_steps = !unchanged,
                                 .for_fairness = new_slice});
    RtProcess *process = actions.processes[option];
    unchanged = false;
    switch (actions.kinds[option]) {
    case RUN_PROCESS:
      if (rt.narrated && process != first)
        rt_story_overtaking(process, t->core->queue.head);
      take_out(&t->core->queue, process);
      t->core->length--;
      note_tail(t);
      return process;
    case PASS_TIME:
      pass_time(t);
      break;
    case DELIVER_INPUT:
      rt.input_withheld = false;
      rt_devices_deliver(t);
      break;
    case END_IDLE_GROUPS:
      /* A default that has done nothing must not look like a return to a known state. */
      unchanged = !rt_end_idle_groups(t) && !option;
      break;
    }
  }
}

static void run_processes(void) {
  RtThread *t = &run->thread;
  for (;;) {
    RtProcess *process = next_process(t);
    run->accessed = NULL;
    t->current = process;
    process->step(&t->w, process);
  }
}

/* ---- Within a step ---- */

/* Lets others run in the middle of a step. With `whole`, a `when` around the step stands still
 * too, as it would on a slow core; otherwise its higher clauses may cut in. */
static void set_aside(RtThread *t, bool whole) {
  const RtPort *accessed = run->accessed;
  if (!is_slice_over())
    run->old_tail = NULL; /* So it stays at the back. */
  if (!rt_fiber_set_aside(t, whole, rt_mix(run->path, run->summary.steps)))
    run->summary.partial = true;
  run->accessed = accessed;
}

void rt_steer_access(RtThread *t, const RtPort *port) {
  if (port->role == RT_DEVICE && !rt_driver_at(port)->receive)
    return;
  const RtPort *last = run->accessed;
  run->accessed = port;
  count_step();
  bool is_private = last == port && port->permanent;
  if (!last || is_private || !t->core->length || !ask(2))
    return;
  if (rt.narrated)
    rt_story_delay(running_process(t));
  set_aside(t, true);
}

bool rt_steer_after_offer(RtThread *t, RtProcess *self) {
  if (rt_is_interrupted(t, self) && !is_slice_over() && !ask(2))
    return false;
  rt_continue(t, self);
  return true;
}

/* Outside a `when`, what a process computes is its own affair, so the order does not matter. */
bool rt_steer_yield(RtThread *t, RtProcess *self) {
  count_step();
  if (!self->clause && !is_slice_over())
    return false;
  rt_continue(t, self);
  return true;
}

void rt_steer_pause(RtThread *t) {
  enum { GO_ON, GIVE_WAY, GIVE_WAY_TO_TIMER };
  count_step();
  RtProcess *process = t->current;
  if (!process)
    return;
  bool has_rival = t->core->length || has_timer() || rt.input_withheld;
  if (!rt_is_interrupted(t, process) && !is_slice_over()) {
    unsigned option = process->clause && has_rival ? ask(2 + has_timer()) : GO_ON;
    if (option == GO_ON)
      return;
    if (option == GIVE_WAY_TO_TIMER)
      pass_time(t);
  }
  set_aside(t, false);
}

void rt_steer_order(RtQueue *ready) {
  if (!ready->head || !ready->head->next)
    return;
  Actions actions;
  add_processes(&actions, ready);
  unsigned option = put(&(RtQuestion){.options = actions.count,
                                      .processes = actions.processes,
                                      .place = rt_place_of(ready->head),
                                      .for_fairness = is_slice_over()});
  take_out(ready, actions.processes[option]);
  push_front(ready, actions.processes[option]);
}

/* ---- Runs ---- */

void rt_steer_prepare(void) {
  run = rt_zeroed(sizeof *run);
  rt_fibers_prepare(run_processes);
}

RtRunSummary rt_steer_run(RtGuide guide, uint64_t most_steps) {
  *run = (struct Run){.guide = guide, .most_steps = most_steps, .slice_end = SLICE};
  RtThread *t = &run->thread;
  t->core = rt.cores;
  *t->core = (RtCore){.thread = t, .awake = true};
  t->w.poll_requested = 1;
  rt.awake = 1;
  rt_set_single_threaded(t, true);
  rt_queue_entry();
  rt_fibers_enter(t);
  return run->summary;
}

const RtRunSummary *rt_steer_progress(void) {
  return &run->summary;
}

void rt_steer_leave(bool partial) {
  run->summary.partial |= partial;
  rt_fibers_leave();
}

void rt_steer_finish(void) {
  run->summary.finished = true;
  rt_fibers_leave();
}

/* The order of the queue decides only which option is the default, so its links are left out. */
uint64_t rt_steer_fingerprint(void) {
  RtCore *core = run->thread.core;
  if (core->length > MOST_READY)
    return 0;
  RtProcess *ready[MOST_READY];
  uint64_t members = rt_fibers_fingerprint();
  size_t count = 0;
  for (RtProcess *process; (process = rt_queue_pop(&core->queue));) {
    members += rt_mix(0, (uintptr_t)process);
    process->next = NULL;
    ready[count++] = process;
  }
  uint64_t memory = rt_memory_fingerprint();
  for (size_t i = 0; i < count; i++)
    rt_queue_push(&core->queue, ready[i]);
  return memory ? rt_mix(memory, members) | 1 : 0;
}
