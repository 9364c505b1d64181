/* The tree of processes: calls, `parallel`, and ending.
 *
 * The word before a frame holds a callee's depth, or a component's next sibling. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/explore/cuts.h"
#include "compiler-core/runtime/services/alternation.h"

#include <stdlib.h>
#include <string.h>

/* So many components get cache lines of their own; any more are packed. */
enum { SPACED_COMPONENTS = 1024 };

typedef union {
  size_t depth;
  RtProcess *sibling;
} Prefix;

static Prefix *prefix_of(const RtProcess *process) {
  return (Prefix *)process - 1;
}

void rt_process_init(RtProcess *process, const RtProcessKind *kind, RtProcess *parent, int role) {
  process->step = kind->step;
  process->kind = kind;
  process->parent = parent;
  process->role = role;
  process->clause = parent ? parent->clause : NULL;
}

RtChoice *rt_choice_new(RtProcess *process) {
  process->choice = rt_zeroed(sizeof(RtChoice));
  process->choice->process = process;
  process->choice->earliest = RT_NEVER;
  return process->choice;
}

void rt_choice_free(RtProcess *process) {
  if (!process->choice)
    return;
  rt_free(process->choice->watched.items);
  rt_free(process->choice->closed_visits.items);
  rt_free(process->choice);
  process->choice = NULL;
}

RtProcess *rt_next_component(const RtProcess *component) {
  return prefix_of(component)->sibling;
}

RtProcess *rt_component_of(RtProcess *process) {
  while (process->role != RT_ROLE_COMPONENT)
    process = process->parent;
  return process;
}

size_t rt_depth(const RtProcess *process) {
  if (process->role == RT_ROLE_CALLEE)
    return prefix_of(process)->depth;
  if (process->role == RT_ROLE_CLAUSE)
    return process->clause->alternation->depth;
  return process->parent ? ((RtParallel *)process->parent->inner)->depth : 0;
}

const RtPlace *rt_place_of(const RtProcess *process) {
  if (process->role == RT_ROLE_ALTERNATION)
    process = process->parent;
  return &process->kind->places[process->pc];
}

bool rt_note_closed_visit(RtProcess *process, const RtPort *port) {
  const RtPlace *place = rt_place_of(process);
  RtChoice *choice = rt_choice(rt_component_of(process));
  for (size_t i = 0; i < choice->closed_visits.count; i += 2) {
    if (choice->closed_visits.items[i] == place && choice->closed_visits.items[i + 1] == port)
      return true;
  }
  RT_PUSH(choice->closed_visits, place);
  RT_PUSH(choice->closed_visits, port);
  return false;
}

void rt_cut_short(RtProcess *process) {
  process->unwinding = RT_UNWIND_CLOSED;
  if (RT_RARELY(rt.searching))
    rt_cuts_note(process);
}

static unsigned callee_size(const RtProcessKind *kind) {
  return rt_size_for(sizeof(Prefix) + kind->size);
}

void *rt_callee(RtWorker *w, RtProcess *self, const RtProcessKind *kind) {
  Prefix *prefix = rt_heap_take(&rt_thread(w)->heap, callee_size(kind));
  prefix->depth = rt_depth(self) + 1;
  self->inner = memset(prefix + 1, 0, kind->size);
  rt_process_init(self->inner, kind, self, RT_ROLE_CALLEE);
  return self->inner;
}

int rt_call(RtWorker *w, RtProcess *self) {
  if (rt_depth(self->inner) > RT_RECURSION_LIMIT)
    rt_fault(w, rt_place_of(self), RT_FAULT_RECURSION);
  self->state = RT_IN_CALL;
  rt_continue(rt_thread(w), self->inner);
  return false;
}

static void end_callee(RtThread *t, RtProcess *callee) {
  RtProcess *caller = callee->parent;
  caller->unwinding = callee->unwinding;
  caller->state = RT_IN_OWN_CODE;
  rt_choice_free(callee);
  rt_heap_give(&t->heap, prefix_of(callee), callee_size(callee->kind));
  rt_continue(t, caller);
}

void rt_parallel(RtWorker *w, RtProcess *self) {
  (void)w;
  RtRegion region = {0};
  RtParallel *parallel = rt_region_take(&region, sizeof *parallel);
  parallel->region = region;
  parallel->depth = rt_depth(self);
  self->inner = parallel;
  self->state = RT_MAKING_PARALLEL;
}

void *rt_component(RtWorker *w, RtProcess *self, const RtProcessKind *kind) {
  (void)w;
  RtParallel *parallel = self->inner;
  if (parallel->count++ < SPACED_COMPONENTS)
    rt_region_align(&parallel->region);
  Prefix *prefix = rt_region_take(&parallel->region, sizeof(Prefix) + kind->size);
  RtProcess *component = (RtProcess *)(prefix + 1);
  rt_process_init(component, kind, self, RT_ROLE_COMPONENT);
  if (parallel->last)
    prefix_of(parallel->last)->sibling = parallel->last->next = component;
  else
    parallel->first = component;
  return parallel->last = component;
}

static void end_parallel(RtThread *t, RtProcess *parent) {
  RtParallel *parallel = parent->inner;
  if (parallel->lost_clients && (parallel->failed || rt_note_closed_visit(parent, NULL)))
    rt_cut_short(parent);
  rt_unwire(t, parallel);
  parent->state = RT_IN_OWN_CODE;
  RtRegion region = parallel->region;
  rt_region_clear(&region);
}

void rt_parallel_discard(RtThread *t, RtProcess *process) {
  for (RtProcess *c = ((RtParallel *)process->inner)->first; c; c = rt_next_component(c))
    rt_detach_all(t, c);
  end_parallel(t, process);
}

int rt_start(RtWorker *w, RtProcess *self) {
  RtThread *t = rt_thread(w);
  RtParallel *parallel = self->inner;
  if (!parallel->count) {
    end_parallel(t, self);
    return true;
  }
  self->state = RT_IN_PARALLEL;
  parallel->running = parallel->count;
  if (rt.traced)
    rt_debug_started(parallel);
  if (!self->clause) {
    rt_enqueue_all(t, t->core, (RtQueue){parallel->first, parallel->last}, parallel->count);
    return false;
  }
  for (RtProcess *c = parallel->first; c; c = rt_next_component(c))
    rt_requeue(t, c);
  return false;
}

void rt_unwind_parent(RtProcess *self) {
  if (self->role == RT_ROLE_COMPONENT && self->parent)
    RT_STORE(((RtParallel *)self->parent->inner)->failed, true);
}

static void end_component(RtThread *t, RtProcess *component) {
  RtProcess *parent = component->parent;
  component->state = RT_ENDED;
  if (rt.traced)
    rt_debug_ended(component);
  rt_choice_free(component);
  if (!parent) {
    rt_devices_close();
    if (rt.traced)
      rt_record_flush();
    rt_monitor_finish();
  }
  RtParallel *parallel = parent->inner;
  if (rt_detach_all(t, component) && component->unwinding)
    RT_STORE(parallel->lost_clients, true);
  if (t->w.single_threaded ? --parallel->running
                           : __atomic_sub_fetch(&parallel->running, 1, __ATOMIC_ACQ_REL))
    return;
  end_parallel(t, parent);
  rt_continue(t, parent);
}

void rt_end(RtWorker *w, RtProcess *self) {
  w->raised = false;
  if (self->role == RT_ROLE_CLAUSE) {
    rt_clause_end(self);
    return;
  }
  if (self->role == RT_ROLE_CALLEE)
    end_callee(rt_thread(w), self);
  else
    end_component(rt_thread(w), self);
}

void rt_stop(RtWorker *w, RtProcess *self) {
  (void)w;
  self->state = RT_STOPPED;
}
