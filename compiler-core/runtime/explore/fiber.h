/* The stacks of a steered run. It has one thread, so where an ordinary run parks a thread in the
 * middle of a step (scheduler/thread.c), a steered run changes to another stack: a fiber. */
#pragma once

#include "compiler-core/runtime/scheduler/scheduler.h"

/* Once. Each fiber starts in `loop`, which runs processes and never returns. */
void rt_fibers_prepare(void (*loop)(void));
/* Forgets any fibers of an earlier run, and starts one. Returns at rt_fibers_leave(). */
void rt_fibers_enter(RtThread *t);
RT_NORETURN void rt_fibers_leave(void);

/* Queues the running process, and returns when its turn has come again; or returns false at once
 * if there are no more stacks. With `whole`, it queues the outermost `when` in its place, so that
 * no clause of that runs meanwhile. `history` stands for what is on the stack: it must be equal
 * only in runs that have been the same so far. */
bool rt_fiber_set_aside(RtThread *t, bool whole, uint64_t history);
/* Whether some step has been set aside with `whole`. */
bool rt_fibers_hold_a_step(void);
uint64_t rt_fibers_fingerprint(void);
