/* Steered runs, in which a search or a saved schedule decides all that chance would.
 *
 * A steered run has one worker, no monitor and a simulated clock. Wherever a real run could go on
 * in several ways, the run time asks a question, and a guide picks one of the options. Option 0 is
 * the default: the running process goes on, then one that it has woken, and time passes only when
 * nothing else can happen or the program has been busy for long. To take any other option is a
 * departure. Questions are numbered from 0, so a schedule is just a list of departures.
 *
 * For example, A and B are ready, and C sleeps:
 *
 *   question  options                     the schedule "at 1 take 2"
 *   0         run A, run B, wake C        A sends to Console
 *   1         run A, run B, wake C        the clock moves to C's deadline
 *   2         run C, run A, run B         C goes on
 *
 * The questions are the same whichever C compiler built the program, and with or without tracing.
 */
#pragma once

#include "compiler-core/runtime/scheduler/scheduler.h"

/* ---- What the rest of the run time calls, only if `rt.steered` ---- */

/* The running step is about to look at or change a port. On another core, any process could act
 * between two such accesses. */
void rt_steer_access(RtThread *t, const RtPort *port);
/* `self` has completed a communication at once. Returns whether its step is to return. */
bool rt_steer_after_offer(RtThread *t, RtProcess *self);
/* In place of rt_yield() and rt_pause(). */
bool rt_steer_yield(RtThread *t, RtProcess *self);
void rt_steer_pause(RtThread *t);
/* Brings any one of the ready processes of a response to the head of their queue. */
void rt_steer_order(RtQueue *ready);
/* A guard of `process` is about to compare the clock with `deadline`, which may pass first. */
void rt_steer_deadline(RtThread *t, RtProcess *process, uint64_t deadline);
/* The program is about to read the clock. */
void rt_steer_clock(RtThread *t);
/* A device is about to hand over input, which may be late: see `rt.input_withheld`. */
void rt_steer_input(RtThread *t);
/* The entry process has ended. */
RT_NORETURN void rt_steer_finish(void);

/* ---- What a guide sees ---- */

enum { RT_MOST_OPTIONS = 64 };

typedef struct {
  uint64_t number;
  unsigned options;
  /* For each option, the process that it runs or null; null if no option runs one. */
  RtProcess *const *processes;
  const RtPlace *place; /* Of the process that the question is about, or null. */
  bool between_steps;   /* rt_steer_fingerprint() may be called. */
  bool for_fairness;    /* The default gives something that has waited for long its turn. */
} RtQuestion;

typedef unsigned (*RtGuide)(const RtQuestion *question);

typedef struct {
  uint64_t question;
  unsigned option;
} RtDeparture;

typedef struct {
  uint64_t questions, steps;
  bool finished; /* The entry process has ended. */
  bool partial;  /* The run was cut short, or some question lacked an option. */
} RtRunSummary;

/* Once, before any run. */
void rt_steer_prepare(void);
/* Runs the program from its start, for at most so many steps. */
RtRunSummary rt_steer_run(RtGuide guide, uint64_t most_steps);
/* Of the run that is under way. */
const RtRunSummary *rt_steer_progress(void);
/* Makes rt_steer_run() return at once. */
RT_NORETURN void rt_steer_leave(bool partial);
/* Where the running process was last seen, or null. */
const RtPlace *rt_steer_place(void);
/* In a search: a hash of all that the future of the run depends on; 0 if the state is too large.
 */
uint64_t rt_steer_fingerprint(void);
