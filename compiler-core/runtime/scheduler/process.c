/* The tree of processes: calls, `parallel`, and ending.
 *
 * The word before a frame holds a callee's depth, or a component's next sibling. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/services/alternation.h"

#include <stdlib.h>
#include <string.h>

/* So many components get cache lines of their own; any more are packed. */
enum { SPACED_COMPONENTS = 1024 };

typedef union {
  size_t depth;
  HsProcess *sibling;
} Prefix;

static Prefix *prefix_of(const HsProcess *process) {
  return (Prefix *)process - 1;
}

void hs_process_init(HsProcess *process, const HsProcessKind *kind, HsProcess *parent, int role) {
  process->step = kind->step;
  process->kind = kind;
  process->parent = parent;
  process->role = role;
  process->clause = parent ? parent->clause : NULL;
}

HsChoice *hs_choice_new(HsProcess *process) {
  process->choice = hs_zeroed(sizeof(HsChoice));
  process->choice->process = process;
  process->choice->earliest = HS_NEVER;
  return process->choice;
}

void hs_choice_free(HsProcess *process) {
  if (!process->choice)
    return;
  free(process->choice->watched.items);
  free(process->choice->spent.items);
  free(process->choice);
  process->choice = NULL;
}

HsProcess *hs_next_component(const HsProcess *component) {
  return prefix_of(component)->sibling;
}

HsProcess *hs_component_of(HsProcess *process) {
  while (process->role != HS_ROLE_COMPONENT)
    process = process->parent;
  return process;
}

size_t hs_depth(const HsProcess *process) {
  if (process->role == HS_ROLE_CALLEE)
    return prefix_of(process)->depth;
  if (process->role == HS_ROLE_CLAUSE)
    return process->clause->alternation->depth;
  return process->parent ? ((HsParallel *)process->parent->inner)->depth : 0;
}

const HsPlace *hs_place_of(const HsProcess *process) {
  if (process->role == HS_ROLE_ALTERNATION)
    process = process->parent;
  return &process->kind->places[process->pc];
}

bool hs_is_spent(HsProcess *process, const HsPort *port) {
  const HsPlace *place = hs_place_of(process);
  HsChoice *choice = hs_choice(hs_component_of(process));
  for (size_t i = 0; i < choice->spent.count; i += 2) {
    if (choice->spent.items[i] == place && choice->spent.items[i + 1] == port)
      return true;
  }
  HS_PUSH(choice->spent, place);
  HS_PUSH(choice->spent, port);
  return false;
}

static unsigned callee_size(const HsProcessKind *kind) {
  return hs_size_for(sizeof(Prefix) + kind->size);
}

void *hs_callee(HsWorker *w, HsProcess *self, const HsProcessKind *kind) {
  Prefix *prefix = hs_heap_take(&hs_thread(w)->heap, callee_size(kind));
  prefix->depth = hs_depth(self) + 1;
  self->inner = memset(prefix + 1, 0, kind->size);
  hs_process_init(self->inner, kind, self, HS_ROLE_CALLEE);
  return self->inner;
}

int hs_call(HsWorker *w, HsProcess *self) {
  if (hs_depth(self->inner) > HS_RECURSION_LIMIT)
    hs_fault(w, hs_place_of(self), HS_FAULT_RECURSION);
  self->state = HS_IN_CALL;
  hs_continue(hs_thread(w), self->inner);
  return false;
}

static void end_callee(HsThread *t, HsProcess *callee) {
  HsProcess *caller = callee->parent;
  caller->unwinding = callee->unwinding;
  caller->state = HS_IN_ITSELF;
  hs_choice_free(callee);
  hs_heap_give(&t->heap, prefix_of(callee), callee_size(callee->kind));
  hs_continue(t, caller);
}

void hs_parallel(HsWorker *w, HsProcess *self) {
  (void)w;
  HsRegion region = {0};
  HsParallel *parallel = hs_region_take(&region, sizeof *parallel);
  parallel->region = region;
  parallel->depth = hs_depth(self);
  self->inner = parallel;
}

void *hs_component(HsWorker *w, HsProcess *self, const HsProcessKind *kind) {
  (void)w;
  HsParallel *parallel = self->inner;
  if (parallel->count++ < SPACED_COMPONENTS)
    hs_region_align(&parallel->region);
  Prefix *prefix = hs_region_take(&parallel->region, sizeof(Prefix) + kind->size);
  HsProcess *component = (HsProcess *)(prefix + 1);
  hs_process_init(component, kind, self, HS_ROLE_COMPONENT);
  if (parallel->last)
    prefix_of(parallel->last)->sibling = parallel->last->next = component;
  else
    parallel->first = component;
  return parallel->last = component;
}

static void end_parallel(HsThread *t, HsProcess *parent) {
  HsParallel *parallel = parent->inner;
  if (parallel->failed || (parallel->starved && hs_is_spent(parent, NULL)))
    parent->unwinding = HS_UNWIND_CLOSED;
  hs_unwire(t, parallel);
  parent->state = HS_IN_ITSELF;
  HsRegion region = parallel->region;
  hs_region_clear(&region);
}

int hs_start(HsWorker *w, HsProcess *self) {
  HsThread *t = hs_thread(w);
  HsParallel *parallel = self->inner;
  if (!parallel->count) {
    end_parallel(t, self);
    return true;
  }
  self->state = HS_IN_PARALLEL;
  parallel->running = parallel->count;
  if (hs.traced)
    hs_debug_started(parallel);
  if (!self->clause) {
    hs_enqueue_all(t, t->core, (HsQueue){parallel->first, parallel->last}, parallel->count);
    return false;
  }
  for (HsProcess *c = parallel->first; c; c = hs_next_component(c))
    hs_requeue(t, c);
  return false;
}

void hs_unwind_parent(HsProcess *self) {
  if (self->role == HS_ROLE_COMPONENT && self->parent)
    HS_STORE(((HsParallel *)self->parent->inner)->failed, true);
}

static void end_component(HsThread *t, HsProcess *component) {
  HsProcess *parent = component->parent;
  component->state = HS_ENDED;
  if (hs.traced)
    hs_debug_ended(component);
  hs_choice_free(component);
  if (!parent) {
    hs_console_close();
    if (hs.traced)
      hs_record_flush();
    hs_keeper_finish();
  }
  HsParallel *parallel = parent->inner;
  if (hs_detach_all(t, component) && component->unwinding)
    HS_STORE(parallel->starved, true);
  if (t->w.solo ? --parallel->running : __atomic_sub_fetch(&parallel->running, 1, __ATOMIC_ACQ_REL))
    return;
  end_parallel(t, parent);
  hs_continue(t, parent);
}

void hs_end(HsWorker *w, HsProcess *self) {
  w->raised = false;
  if (self->role == HS_ROLE_CLAUSE) {
    hs_clause_end(self);
    return;
  }
  if (self->role == HS_ROLE_CALLEE)
    end_callee(hs_thread(w), self);
  else
    end_component(hs_thread(w), self);
}

void hs_stop(HsWorker *w, HsProcess *self) {
  (void)w;
  self->state = HS_STOPPED;
}
