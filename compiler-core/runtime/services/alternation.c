/* A `when`.
 *
 * The whole construction is one task to the scheduler, so no two of its clauses ever run at once.
 * The processes of a response wait in their clause's own queue, and before each of their steps the
 * task picks afresh: it tests the guards above the highest active clause if it has been poked, and
 * then takes a process from the highest active clause. Pre-emption is nothing more than that.
 *
 * A clause that waits holds up those below it, with two exceptions. If it waits for a lower clause
 * that is its client, that one runs. If it is at an inner `when` that is idle, it is hollow, and
 * the inner clauses behave as if they stood in its place. */
#include "compiler-core/runtime/services/alternation.h"

#include "compiler-core/runtime/debug/debug.h"

#include <stdlib.h>

static void run(HsWorker *w, HsProcess *self);

void hs_when(HsWorker *w, HsProcess *self) {
  (void)w;
  HsRegion region = {0};
  HsAlternation *alternation = hs_region_take(&region, sizeof *alternation);
  alternation->region = region;
  hs_process_init(&alternation->process, self->kind, self, HS_ROLE_ALTERNATION);
  alternation->process.step = run;
  alternation->depth = hs_depth(self);
  alternation->guarded = self->clause && self->clause->alternation->guarded;
  alternation->stale = true;
  self->inner = alternation;
  HS_STORE(hs.may_ring, true);
}

static HsClause *add_clause(HsProcess *self, const HsProcessKind *kind, unsigned name,
                            HsGuardKind guard) {
  HsAlternation *alternation = self->inner;
  HsClause *clause = hs_region_take(&alternation->region, sizeof *clause);
  clause->alternation = alternation;
  clause->rank = alternation->enabled++;
  clause->leader = clause;
  clause->name = name;
  clause->guard = guard;
  clause->frame = hs_region_take(&alternation->region, kind->size);
  hs_process_init(clause->frame, kind, &alternation->process, HS_ROLE_CLAUSE);
  clause->frame->clause = clause;
  HS_PUSH(alternation->clauses, clause);
  return clause;
}

void *hs_clause(HsWorker *w, HsProcess *self, const HsProcessKind *kind, unsigned name,
                HsPort *port, unsigned how) {
  (void)w;
  HsClause *clause = add_clause(self, kind, name, HS_GUARD_PORT);
  clause->port = port;
  clause->how = how;
  clause->alternation->guarded |= port->role == HS_WATCHMAN;
  return clause->frame;
}

static void *add_timed(HsWorker *w, HsClause *clause, HsDelay delay) {
  clause->delay = delay;
  if (!clause->alternation->started)
    clause->alternation->started = hs_now(w);
  return clause->frame;
}

void *hs_clause_after(HsWorker *w, HsProcess *self, const HsProcessKind *kind, unsigned name,
                      HsDelay delay) {
  return add_timed(w, add_clause(self, kind, name, HS_GUARD_AFTER), delay);
}

void *hs_clause_before(HsWorker *w, HsProcess *self, const HsProcessKind *kind, unsigned name,
                       HsDelay delay) {
  return add_timed(w, add_clause(self, kind, name, HS_GUARD_BEFORE), delay);
}

void *hs_clause_quiet(HsWorker *w, HsProcess *self, const HsProcessKind *kind, unsigned name) {
  (void)w;
  return add_clause(self, kind, name, HS_GUARD_QUIET)->frame;
}

void hs_clause_joins(HsWorker *w, HsProcess *self) {
  (void)w;
  HsAlternation *alternation = self->inner;
  HsClause **last = &alternation->clauses.items[alternation->clauses.count - 1];
  if (alternation->clauses.count > 1)
    last[0]->leader = last[-1]->leader;
}

HsPort *hs_feed_back(HsWorker *w, HsProcess *self, const HsServiceInfo *info, HsPort **provider,
                     HsWord width) {
  HsAlternation *alternation = self->inner;
  if (!*provider) {
    HS_PUSH(alternation->made_ports, provider);
    *provider = hs_wire_within(&alternation->region, &alternation->process, info, width);
  }
  return hs_wire_back(hs_thread(w), &alternation->region, &alternation->process, *provider);
}

int hs_alternate(HsWorker *w, HsProcess *self) {
  self->state = HS_IN_WHEN;
  hs_continue(hs_thread(w), self->inner);
  return false;
}

static void disable(HsClause *clause) {
  clause->alternation->enabled -= !clause->disabled;
  clause->alternation->stale = clause->disabled = true;
}

void hs_disable(HsWorker *w, HsProcess *self, unsigned name) {
  (void)w;
  if (self->clause && !name)
    disable(self->clause);
  bool found = !name;
  for (HsClause *own = self->clause; own && !found; own = own->alternation->process.clause) {
    for (size_t i = 0; i < own->alternation->clauses.count; i++) {
      HsClause *clause = own->alternation->clauses.items[i];
      if (clause->name == name) {
        disable(clause);
        found = true;
      }
    }
  }
}

void hs_alternation_terminate(HsAlternation *alternation) {
  for (size_t i = 0; i < alternation->clauses.count; i++)
    disable(alternation->clauses.items[i]);
}

void hs_terminate(HsWorker *w, HsProcess *self) {
  (void)w;
  if (self->clause)
    hs_alternation_terminate(self->clause->alternation);
}

void hs_clause_push(HsThread *t, HsProcess *process, bool poke) {
  HsAlternation *alternation = process->clause->alternation;
  hs_lock(&t->w, &alternation->lock);
  hs_queue_push(&process->clause->ready, process);
  if (poke)
    hs_poke(t, &alternation->process);
  hs_unlock(&alternation->lock);
}

bool hs_is_interrupted(HsThread *t, const HsProcess *process) {
  const HsProcess *own = NULL; /* An inner `when` stays in its clause's queue while it runs. */
  for (HsClause *clause = process->clause; clause; clause = own->clause) {
    HsAlternation *alternation = clause->alternation;
    hs_lock(&t->w, &alternation->lock);
    const HsProcess *first = clause->ready.head;
    bool has_company = first && (first != own || first->next);
    hs_unlock(&alternation->lock);
    if (has_company || HS_LOAD(alternation->process.signal) == HS_SIGNAL_POKED)
      return true;
    own = &alternation->process;
  }
  return false;
}

bool hs_is_preempted(const HsProcess *process) {
  for (const HsClause *own = process->clause; own; own = own->alternation->process.clause) {
    for (const HsClause *higher = own->alternation->top; higher != own; higher = higher->below) {
      if (!higher->hollow && higher->client != own)
        return true;
    }
  }
  return false;
}

/* ---- Guards ---- */

/* Returns whether it was. A higher guard may be on the same port, and must then watch it again. */
static bool stop_watching(HsThread *t, HsClause *clause) {
  if (!clause->watching)
    return false;
  hs_unwatch(t, &clause->alternation->process, clause->port);
  clause->watching = false;
  return true;
}

/* The clause of this `when` whose offer has made the guard ready, if any has. */
static HsClause *client_of(HsThread *t, const HsClause *clause) {
  if (!clause->alternation->top || !clause->port || !clause->port->service)
    return NULL;
  HsLock *lock = hs_service_lock(t, clause->port->service);
  HsClause *client = clause->port->peer->waiting->clause;
  while (client && client->alternation != clause->alternation)
    client = client->alternation->process.clause;
  hs_unlock(lock);
  return client;
}

static void activate(HsThread *t, HsClause *clause) {
  HsAlternation *alternation = clause->alternation;
  clause->client = client_of(t, clause);
  HsClause **link = &alternation->top;
  while (*link && (*link)->rank < clause->rank)
    link = &(*link)->below;
  clause->below = *link;
  *link = clause;
  clause->active = alternation->responded = true;
  clause->leader->response = clause;
  clause->frame->pc = 0;
  clause->frame->unwinding = 0;
  if (alternation->guarded)
    hs_watchman_note(t, clause);
  hs_clause_push(t, clause->frame, false);
  if (hs.traced)
    hs_debug_response(clause, true);
}

void hs_clause_end(HsProcess *frame) {
  HsClause *clause = frame->clause, **link = &clause->alternation->top;
  if (hs.traced)
    hs_debug_response(clause, false);
  while (*link != clause)
    link = &(*link)->below;
  *link = clause->below;
  clause->active = clause->hollow = false;
  clause->leader->response = NULL;
  clause->alternation->stale = true;
  if (frame->unwinding == HS_UNWIND_CLOSED)
    disable(clause);
}

static bool is_in_use(const HsAlternation *alternation, const HsPort *port) {
  for (const HsClause *clause = alternation->top; clause; clause = clause->below) {
    if (clause->port == port)
      return port->service != NULL;
  }
  return false;
}

static bool has_life_below(const HsClause *clause) {
  const HsAlternation *alternation = clause->alternation;
  for (size_t i = clause->rank + 1; i < alternation->clauses.count; i++) {
    if (!alternation->clauses.items[i]->disabled || alternation->clauses.items[i]->active)
      return true;
  }
  return false;
}

static bool test_port(HsThread *t, HsClause *clause) {
  HsAlternation *alternation = clause->alternation;
  if (is_in_use(alternation, clause->port))
    return false;
  HsReadiness readiness =
      hs_watch(t, &alternation->process, clause->frame, clause->port, clause->how);
  clause->watching = readiness != HS_READY;
  if (readiness == HS_CLOSED || (readiness == HS_ONLY_FED_BACK && !has_life_below(clause))) {
    stop_watching(t, clause);
    disable(clause);
    alternation->closed_port = clause->port;
  }
  return readiness == HS_READY;
}

/* `after` recurs, each time from when it was last due or from its mark, whichever is later. If it
 * has fallen a whole period behind, it does not try to catch up. */
static bool test_time(HsThread *t, HsClause *clause, uint64_t *earliest) {
  HsWord from = clause->alternation->started;
  t->current = NULL;
  HsWord delay = clause->delay(&t->w, clause->frame, &from), now = hs_now(&t->w);
  if (clause->guard == HS_GUARD_BEFORE)
    return now < hs_deadline(from, delay);
  uint64_t due = hs_deadline(from > clause->fired ? from : clause->fired, delay);
  if (due > now) {
    *earliest = due < *earliest ? due : *earliest;
    return false;
  }
  clause->fired = now - due < delay ? due : now;
  return true;
}

static bool test_guard(HsThread *t, HsClause *clause, uint64_t *earliest) {
  if (clause->guard == HS_GUARD_PORT)
    return test_port(t, clause);
  return clause->guard == HS_GUARD_QUIET || test_time(t, clause, earliest);
}

static bool is_alone(const HsClause *clause) {
  const HsAlternation *alternation = clause->alternation;
  return clause->leader == clause &&
         (clause->rank + 1 == alternation->clauses.count ||
          alternation->clauses.items[clause->rank + 1]->leader != clause);
}

/* Starts the highest ready clause that no active one holds up, and leaves those above it, and no
 * others, watching. */
static void test_guards(HsThread *t, HsAlternation *alternation) {
  HsClause **clauses = alternation->clauses.items;
  uint64_t earliest = HS_NEVER;
  size_t rank = alternation->retired, watched_to = alternation->watched_to;
  alternation->stale = false;
  for (; rank < alternation->clauses.count; rank++) {
    HsClause *clause = clauses[rank];
    if (clause->response && !clause->response->hollow)
      break;
    if (clause->disabled) {
      alternation->stale |= stop_watching(t, clause);
      alternation->retired += rank == alternation->retired && !clause->response && is_alone(clause);
    } else if (!clause->leader->response && test_guard(t, clause, &earliest)) {
      activate(t, clause);
      watched_to = rank > watched_to ? rank : watched_to;
      rank = clause->leader->rank;
      break;
    }
  }
  for (size_t i = rank; i < watched_to; i++)
    alternation->stale |= stop_watching(t, clauses[i]) && rank;
  alternation->watched_to = rank;
  if (earliest != HS_NEVER || alternation->process.choice)
    hs_timer_set(t, hs_choice(&alternation->process), earliest);
}

/* ---- Picking and running ---- */

static void finish(HsThread *t, HsAlternation *alternation) {
  HsProcess *self = &alternation->process, *parent = self->parent;
  for (size_t i = 0; i < alternation->clauses.count; i++) {
    HsClause *clause = alternation->clauses.items[i];
    stop_watching(t, clause);
    hs_choice_free(clause->frame);
    free(clause->not_its_own.items);
  }
  if (self->choice)
    hs_timer_set(t, self->choice, HS_NEVER);
  hs_detach_all(t, self);
  for (size_t i = 0; i < alternation->made_ports.count; i++)
    *alternation->made_ports.items[i] = NULL;
  parent->unwinding = self->unwinding;
  if (alternation->closed_port && hs_is_spent(parent, alternation->closed_port) &&
      !alternation->responded)
    parent->unwinding = HS_UNWIND_CLOSED;
  parent->state = HS_IN_ITSELF;
  hs_choice_free(self);
  free(alternation->clauses.items);
  free(alternation->made_ports.items);
  HsRegion region = alternation->region;
  hs_region_clear(&region);
  hs_continue(t, parent);
}

static HsProcess *pick(HsThread *t, HsAlternation *alternation);

static void set_hollow(HsClause *clause, bool hollow) {
  clause->alternation->stale |= clause->hollow != hollow;
  clause->hollow = hollow;
}

static HsProcess *pick_within(HsThread *t, HsClause *clause) {
  for (;;) {
    hs_lock(&t->w, &clause->alternation->lock);
    HsProcess *process = hs_queue_pop(&clause->ready);
    hs_unlock(&clause->alternation->lock);
    if (process && process->role == HS_ROLE_ALTERNATION) {
      HsProcess *inner = process;
      if (!(process = pick(t, (HsAlternation *)inner)))
        continue;
      hs_clause_push(t, inner, false);
    }
    if (process)
      set_hollow(clause, false);
    return process;
  }
}

static bool awaits_client(HsThread *t, const HsClause *clause) {
  if (!clause->client || !clause->client->active)
    return false;
  HsLock *lock = hs_service_lock(t, clause->port->service);
  bool waits = clause->port->waiting && clause->port->open;
  hs_unlock(lock);
  return waits;
}

/* Sets `*idle` unless a response is under way. */
static HsProcess *pick_active(HsThread *t, HsAlternation *alternation, bool *idle) {
  *idle = true;
  for (HsClause *clause = alternation->top; clause;) {
    HsProcess *process = pick_within(t, clause);
    if (process)
      return process;
    *idle &= clause->hollow;
    clause = clause->hollow ? clause->below : awaits_client(t, clause) ? clause->client : NULL;
  }
  return NULL;
}

static bool take_poke(HsThread *t, HsProcess *process) {
  if (HS_PEEK(process->signal) != HS_SIGNAL_POKED)
    return false;
  if (t->w.solo)
    process->signal = HS_SIGNAL_NONE;
  else
    (void)HS_SWAP(process->signal, HS_SIGNAL_NONE);
  return true;
}

/* The process to run next; null once the `when` has fallen asleep or ended. */
static HsProcess *pick(HsThread *t, HsAlternation *alternation) {
  HsProcess *self = &alternation->process;
  HS_STORE(alternation->runner, t);
  for (;;) {
    alternation->stale |= take_poke(t, self);
    while (alternation->stale)
      test_guards(t, alternation);
    bool idle;
    HsProcess *process = pick_active(t, alternation, &idle);
    if (process)
      return process;
    if (alternation->stale)
      continue;
    if (!alternation->top && !alternation->enabled) {
      finish(t, alternation);
      return NULL;
    }
    if (self->clause)
      set_hollow(self->clause, idle);
    alternation->stale = true; /* For when it wakes, or fails to sleep. */
    if (hs_fall_asleep(t, self))
      return NULL;
  }
}

/* The step of an outermost `when`. */
static void run(HsWorker *w, HsProcess *self) {
  HsThread *t = hs_thread(w);
  t->task = self;
  for (HsProcess *process; (process = pick(t, (HsAlternation *)self));) {
    t->steps++;
    t->current = process;
    process->step(w, process);
    if (t->displaced)
      break;
    t->current = self;
    if (t->yielding || (HS_ATTENTION && hs_attend(t))) {
      t->yielding = false;
      hs_enqueue(t, self);
      break;
    }
  }
  t->task = NULL;
}
