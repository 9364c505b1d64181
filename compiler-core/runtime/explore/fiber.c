#include "compiler-core/runtime/explore/fiber.h"

#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/explore/memory.h"

#include <sys/mman.h>
#include <ucontext.h>

enum {
  STACK_SIZE = 256 << 20, /* Only address space, until it is used. */
  STACK_MARGIN = 2 << 20,
  MOST_FIBERS = 64,
};

typedef struct {
  ucontext_t context;
  char *stack;
  /* While it is set aside: the process that is queued for it, and that process's own step. */
  RtProcess *process;
  void (*step)(RtWorker *w, RtProcess *self);
  bool whole;
  uint64_t history;
} Fiber;

/* It outlives each run. */
static struct {
  void (*loop)(void);
  ucontext_t outside;
  Fiber *running;
  size_t used; /* No later fiber has been used in this run. */
  Fiber all[MOST_FIBERS];
} * fibers;

void rt_fibers_prepare(void (*loop)(void)) {
  fibers = rt_zeroed(sizeof *fibers);
  fibers->loop = loop;
}

static bool give_stack(Fiber *fiber) {
  char *stack = mmap(NULL, STACK_SIZE, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (stack == MAP_FAILED)
    return false;
  madvise(stack, STACK_SIZE, MADV_NOHUGEPAGE);
  fiber->stack = stack;
  return getcontext(&fiber->context) == 0;
}

/* A fiber that is ready to start, or null. */
static Fiber *fresh_fiber(void) {
  Fiber *fiber = fibers->all, *unused = fibers->all + fibers->used;
  while (fiber < unused && (fiber->process || fiber == fibers->running))
    fiber++;
  if (fiber == fibers->all + MOST_FIBERS || (!fiber->stack && !give_stack(fiber)))
    return NULL;
  fibers->used += fiber == unused;
  fiber->process = NULL;
  fiber->context.uc_stack = (stack_t){.ss_sp = fiber->stack, .ss_size = STACK_SIZE};
  makecontext(&fiber->context, fibers->loop, 0);
  return fiber;
}

static ucontext_t *make_running(RtThread *t, Fiber *fiber) {
  fibers->running = fiber;
  t->w.stack_limit = fiber->stack + STACK_MARGIN;
  return &fiber->context;
}

void rt_fibers_enter(RtThread *t) {
  fibers->used = 0;
  Fiber *first = fresh_fiber();
  if (!first)
    rt_report_no_start();
  swapcontext(&fibers->outside, make_running(t, first));
}

void rt_fibers_leave(void) {
  setcontext(&fibers->outside);
  __builtin_unreachable();
}

/* The step of a process whose fiber is set aside. The fiber that calls it is done with. */
static void resume(RtWorker *w, RtProcess *self) {
  Fiber *fiber = fibers->all;
  while (fiber->process != self)
    fiber++;
  self->step = fiber->step;
  fiber->process = NULL;
  setcontext(make_running(rt_thread(w), fiber));
}

bool rt_fiber_set_aside(RtThread *t, bool whole, uint64_t history) {
  Fiber *own = fibers->running, *next = fresh_fiber();
  if (!next)
    return false;
  RtProcess *current = t->current, *outer_when = t->outer_when;
  own->process = whole && outer_when ? outer_when : current;
  own->step = own->process->step;
  own->whole = whole;
  own->history = history;
  own->process->step = resume;
  rt_requeue(t, own->process);
  if (outer_when && !whole)
    rt_enqueue(t, outer_when);
  t->outer_when = NULL;
  swapcontext(&own->context, make_running(t, next));
  t->current = current;
  t->outer_when = outer_when;
  return true;
}

bool rt_fibers_hold_a_step(void) {
  for (size_t i = 0; i < fibers->used; i++) {
    if (fibers->all[i].process && fibers->all[i].whole)
      return true;
  }
  return false;
}

uint64_t rt_fibers_fingerprint(void) {
  uint64_t sum = 0;
  for (size_t i = 0; i < fibers->used; i++)
    sum += fibers->all[i].process ? fibers->all[i].history : 0;
  return sum;
}
