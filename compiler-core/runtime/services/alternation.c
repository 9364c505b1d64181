/* A `when`.
 *
 * A response is one run of a clause, from its guard to its end, and the clause is active
 * meanwhile. The scheduler sees the whole `when` as one process, so no two of its clauses ever run
 * at once. The processes of a response wait in their clause's own queue. Before each of their
 * steps the `when` picks afresh: if it has been notified, it tests the guards above the highest
 * active clause; then it takes a process from the highest active clause. Pre-emption is nothing
 * more than that.
 *
 * For example, a `when` has a clause for Alarm above one for Work:
 *
 *   1. Both guards watch, and the `when` sleeps.
 *   2. A client offers Work. That clause becomes active, and loops. Alarm's guard goes on watching.
 *   3. A client offers Alarm, which notifies the `when`. Work's step returns at its next poll.
 *   4. The `when` activates Alarm's clause, and picks only from that until its response ends.
 *   5. Work's clause is the highest active one again, and its loop goes on.
 *
 * A clause that waits holds up those below it, with two exceptions. If it waits for a lower clause
 * that is its client, that client runs. If it stands at an inner `when` in which no response is
 * under way, it is `idle_inside`, and the inner clauses behave as if they stood in its place.
 *
 * A clause that is held up must hold up nobody else by a guard. See withdrawal.c. */
#include "compiler-core/runtime/services/alternation.h"

#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/explore/steering.h"

#include <stdlib.h>

static void run(RtWorker *w, RtProcess *self);

void rt_when(RtWorker *w, RtProcess *self) {
  (void)w;
  RtRegion region = {0};
  RtAlternation *alternation = rt_region_take(&region, sizeof *alternation);
  alternation->region = region;
  rt_process_init(&alternation->process, self->kind, self, RT_ROLE_ALTERNATION);
  alternation->process.step = run;
  alternation->depth = rt_depth(self);
  alternation->has_watchman = self->clause && self->clause->alternation->has_watchman;
  alternation->needs_retest = true;
  self->inner = alternation;
  self->state = RT_MAKING_WHEN;
  RT_STORE(rt.may_have_idle_groups, true);
}

static RtClause *add_clause(RtProcess *self, const RtProcessKind *kind, unsigned name,
                            RtGuardKind guard) {
  RtAlternation *alternation = self->inner;
  RtClause *clause = rt_region_take(&alternation->region, sizeof *clause);
  clause->alternation = alternation;
  clause->rank = alternation->enabled++;
  clause->bunch_head = clause;
  clause->name = name;
  clause->guard = guard;
  clause->frame = rt_region_take(&alternation->region, kind->size);
  rt_process_init(clause->frame, kind, &alternation->process, RT_ROLE_CLAUSE);
  clause->frame->clause = clause;
  RT_PUSH(alternation->clauses, clause);
  return clause;
}

void *rt_clause(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name,
                RtPort *port, unsigned how) {
  (void)w;
  RtClause *clause = add_clause(self, kind, name, RT_GUARD_PORT);
  clause->port = port;
  clause->how = how;
  clause->alternation->has_watchman |= rt_takes_faults(port);
  return clause->frame;
}

static void *add_timed(RtWorker *w, RtClause *clause, RtDelay delay) {
  clause->delay = delay;
  if (!clause->alternation->started)
    clause->alternation->started = rt_now(w);
  return clause->frame;
}

void *rt_clause_after(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name,
                      RtDelay delay) {
  return add_timed(w, add_clause(self, kind, name, RT_GUARD_AFTER), delay);
}

void *rt_clause_before(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name,
                       RtDelay delay) {
  return add_timed(w, add_clause(self, kind, name, RT_GUARD_BEFORE), delay);
}

void *rt_clause_quiet(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name) {
  (void)w;
  return add_clause(self, kind, name, RT_GUARD_QUIET)->frame;
}

void rt_clause_joins(RtWorker *w, RtProcess *self) {
  (void)w;
  RtAlternation *alternation = self->inner;
  RtClause **last = &alternation->clauses.items[alternation->clauses.count - 1];
  if (alternation->clauses.count > 1)
    last[0]->bunch_head = last[-1]->bunch_head;
}

RtPort *rt_feed_back(RtWorker *w, RtProcess *self, const RtServiceInfo *info, RtPort **provider,
                     RtWord width) {
  RtAlternation *alternation = self->inner;
  if (!*provider) {
    RT_PUSH(alternation->made_ports, provider);
    *provider = rt_wire_within(&alternation->region, &alternation->process, info, width);
  }
  return rt_wire_back(rt_thread(w), &alternation->region, &alternation->process, *provider);
}

int rt_alternate(RtWorker *w, RtProcess *self) {
  self->state = RT_IN_WHEN;
  rt_continue(rt_thread(w), self->inner);
  return false;
}

static void disable(RtClause *clause) {
  clause->alternation->enabled -= !clause->disabled;
  clause->alternation->needs_retest = clause->disabled = true;
}

void rt_disable(RtWorker *w, RtProcess *self, unsigned name) {
  (void)w;
  if (self->clause && !name)
    disable(self->clause);
  bool found = !name;
  for (RtClause *own = self->clause; own && !found; own = own->alternation->process.clause) {
    for (size_t i = 0; i < own->alternation->clauses.count; i++) {
      RtClause *clause = own->alternation->clauses.items[i];
      if (clause->name == name) {
        disable(clause);
        found = true;
      }
    }
  }
}

void rt_alternation_terminate(RtAlternation *alternation) {
  for (size_t i = 0; i < alternation->clauses.count; i++)
    disable(alternation->clauses.items[i]);
}

void rt_terminate(RtWorker *w, RtProcess *self) {
  (void)w;
  if (self->clause)
    rt_alternation_terminate(self->clause->alternation);
}

void rt_clause_push(RtThread *t, RtProcess *process, bool notify) {
  RtAlternation *alternation = process->clause->alternation;
  rt_lock(&t->w, &alternation->lock);
  rt_queue_push(&process->clause->ready, process);
  if (notify)
    rt_alternation_notify(t, alternation);
  rt_unlock(&alternation->lock);
}

bool rt_is_interrupted(RtThread *t, const RtProcess *process) {
  const RtProcess *own = NULL; /* An inner `when` stays in its clause's queue while it runs. */
  for (RtClause *clause = process->clause; clause; clause = own->clause) {
    RtAlternation *alternation = clause->alternation;
    rt_lock(&t->w, &alternation->lock);
    const RtProcess *first = clause->ready.head;
    bool has_other_work = first && (first != own || first->next);
    rt_unlock(&alternation->lock);
    if (has_other_work || RT_LOAD(alternation->process.wake_state) == RT_NOTIFIED)
      return true;
    own = &alternation->process;
  }
  return false;
}

bool rt_is_preempted(const RtProcess *process) {
  for (const RtClause *own = process->clause; own; own = own->alternation->process.clause) {
    for (const RtClause *higher = own->alternation->top; higher != own; higher = higher->below) {
      if (!higher->idle_inside && higher->client != own)
        return true;
    }
  }
  return false;
}

/* ---- Guards ---- */

bool rt_clause_stop_watching(RtThread *t, RtClause *clause) {
  if (!clause->watching)
    return false;
  rt_unwatch(t, &clause->alternation->process, clause->port);
  clause->watching = false;
  rt_clause_frees_port(t, clause->alternation->process.clause, clause->port);
  return true;
}

/* The clause of this `when` whose offer has made the guard ready, if any has. */
static RtClause *client_of(RtThread *t, const RtClause *clause) {
  if (!clause->alternation->top || !clause->port || !clause->port->service)
    return NULL;
  RtLock *lock = rt_service_lock(t, clause->port->service);
  const RtPort *peer = clause->port->peer;
  RtClause *client = peer && peer->waiting ? peer->waiting->clause : NULL;
  while (client && client->alternation != clause->alternation)
    client = client->alternation->process.clause;
  rt_unlock(lock);
  return client;
}

static void activate(RtThread *t, RtClause *clause) {
  RtAlternation *alternation = clause->alternation;
  clause->client = client_of(t, clause);
  RtClause **link = &alternation->top;
  while (*link && (*link)->rank < clause->rank)
    link = &(*link)->below;
  clause->below = *link;
  *link = clause;
  clause->active = alternation->responded = true;
  clause->bunch_head->response = clause;
  clause->begun = false;
  clause->frame->pc = 0;
  clause->frame->unwinding = 0;
  if (alternation->has_watchman)
    rt_watchman_note(t, clause);
  rt_clause_push(t, clause->frame, false);
  if (rt.traced)
    rt_debug_response(clause, true);
}

void rt_clause_end(RtProcess *frame) {
  RtClause *clause = frame->clause, **link = &clause->alternation->top;
  if (rt.traced)
    rt_debug_response(clause, false);
  while (*link != clause)
    link = &(*link)->below;
  *link = clause->below;
  clause->active = clause->idle_inside = false;
  clause->bunch_head->response = NULL;
  clause->alternation->needs_retest = true;
  if (frame->unwinding == RT_UNWIND_CLOSED)
    disable(clause);
}

/* Whether an active clause has the port of a service as its guard. */
static bool is_in_use(const RtAlternation *alternation, const RtPort *port) {
  for (const RtClause *clause = alternation->top; clause; clause = clause->below) {
    if (clause->port == port)
      return port->service != NULL;
  }
  return false;
}

static bool has_live_clause_below(const RtClause *clause) {
  const RtAlternation *alternation = clause->alternation;
  for (size_t i = clause->rank + 1; i < alternation->clauses.count; i++) {
    if (!alternation->clauses.items[i]->disabled || alternation->clauses.items[i]->active)
      return true;
  }
  return false;
}

/* Only the closing of such a port may end the process: see rt_note_closed_visit(). */
static bool leads_outside(const RtPort *port) {
  return port->service ? !port->service->family->within_when : port->role != RT_DEVICE;
}

/* A device knows only that the `when` is watching. So input that came just after a higher guard's
 * test would go to this one, and end the higher one's watch. */
static bool leaves_device_to_higher(const RtClause *clause) {
  const RtAlternation *alternation = clause->alternation;
  for (size_t rank = clause->rank; rank-- > alternation->first_live_rank;) {
    const RtClause *higher = alternation->clauses.items[rank];
    if (higher->watching && higher->port == clause->port)
      return !rt_takes_faults(clause->port);
  }
  return false;
}

static bool test_port(RtThread *t, RtClause *clause) {
  RtAlternation *alternation = clause->alternation;
  if (is_in_use(alternation, clause->port))
    return false;
  if (RT_RARELY(rt.steered))
    rt_steer_access(t, clause->port);
  if (RT_RARELY(clause->port->role == RT_DEVICE) && leaves_device_to_higher(clause))
    return false;
  if (RT_RARELY(alternation->process.clause) && rt_defer_guard(t, clause))
    return false;
  RtReadiness readiness =
      rt_watch(t, &alternation->process, clause->frame, clause->port, clause->how);
  clause->watching = readiness != RT_READY;
  if (readiness == RT_READY)
    rt_clause_frees_port(t, alternation->process.clause, clause->port);
  if (readiness == RT_CLOSED || (readiness == RT_ONLY_FED_BACK && !has_live_clause_below(clause))) {
    rt_clause_stop_watching(t, clause);
    disable(clause);
    if (leads_outside(clause->port))
      alternation->closed_port = clause->port;
  }
  return readiness == RT_READY;
}

/* `after` recurs, each time from when it was last due or from its mark, whichever is later. A
 * guard that has fallen a whole period behind does not try to catch up. */
static bool test_time(RtThread *t, RtClause *clause, uint64_t *earliest) {
  RtWord from = clause->alternation->started;
  t->current = NULL;
  RtWord delay = clause->delay(&t->w, clause->frame, &from);
  uint64_t due = rt_deadline(from > clause->fired ? from : clause->fired, delay);
  if (RT_RARELY(rt.steered))
    rt_steer_deadline(t, &clause->alternation->process, due);
  uint64_t now = rt_now(&t->w);
  if (clause->guard == RT_GUARD_BEFORE)
    return now < due;
  if (due > now) {
    *earliest = due < *earliest ? due : *earliest;
    return false;
  }
  clause->fired = now - due < delay ? due : now;
  return true;
}

static bool test_guard(RtThread *t, RtClause *clause, uint64_t *earliest) {
  if (clause->guard == RT_GUARD_PORT)
    return test_port(t, clause);
  return clause->guard == RT_GUARD_QUIET || test_time(t, clause, earliest);
}

static bool is_unbunched(const RtClause *clause) {
  const RtAlternation *alternation = clause->alternation;
  return clause->bunch_head == clause &&
         (clause->rank + 1 == alternation->clauses.count ||
          alternation->clauses.items[clause->rank + 1]->bunch_head != clause);
}

/* Activates the highest ready clause that no active clause holds up. The guards above it, and no
 * others, are left watching. */
static void test_guards(RtThread *t, RtAlternation *alternation) {
  RtClause **clauses = alternation->clauses.items;
  uint64_t earliest = RT_NEVER;
  size_t rank = alternation->first_live_rank, watched_to = alternation->watched_to;
  alternation->needs_retest = false;
  for (; rank < alternation->clauses.count; rank++) {
    RtClause *clause = clauses[rank];
    if (clause->response && !clause->response->idle_inside)
      break;
    if (clause->disabled) {
      alternation->needs_retest |= rt_clause_stop_watching(t, clause);
      alternation->first_live_rank +=
          rank == alternation->first_live_rank && !clause->response && is_unbunched(clause);
    } else if (!clause->bunch_head->response && test_guard(t, clause, &earliest)) {
      activate(t, clause);
      watched_to = rank > watched_to ? rank : watched_to;
      rank = clause->bunch_head->rank;
      break;
    }
  }
  for (size_t i = rank; i < watched_to; i++)
    alternation->needs_retest |= rt_clause_stop_watching(t, clauses[i]) && rank;
  alternation->watched_to = rank;
  if (earliest != RT_NEVER || alternation->process.choice)
    rt_timer_set(t, rt_choice(&alternation->process), earliest);
}

/* ---- Picking and running ---- */

static void end_alternation(RtThread *t, RtAlternation *alternation) {
  RtProcess *self = &alternation->process, *parent = self->parent;
  for (size_t i = 0; i < alternation->clauses.count; i++) {
    RtClause *clause = alternation->clauses.items[i];
    rt_clause_stop_watching(t, clause);
    if (clause->deferred)
      rt_forget_deferred(clause);
    rt_choice_free(clause->frame);
    rt_free(clause->already_open.items);
  }
  if (self->choice)
    rt_timer_set(t, self->choice, RT_NEVER);
  rt_detach_all(t, self);
  for (size_t i = 0; i < alternation->made_ports.count; i++)
    *alternation->made_ports.items[i] = NULL;
  parent->unwinding = self->unwinding;
  if (alternation->closed_port && rt_note_closed_visit(parent, alternation->closed_port) &&
      !alternation->responded)
    rt_cut_short(parent);
  parent->state = RT_IN_OWN_CODE;
  rt_choice_free(self);
  rt_free(alternation->clauses.items);
  rt_free(alternation->made_ports.items);
  rt_free(alternation->deferred.items);
  RtRegion region = alternation->region;
  rt_region_clear(&region);
}

void rt_alternation_discard(RtThread *t, RtProcess *process) {
  end_alternation(t, process->inner);
}

static void finish(RtThread *t, RtAlternation *alternation) {
  RtProcess *parent = alternation->process.parent;
  end_alternation(t, alternation);
  rt_continue(t, parent);
}

static RtProcess *pick(RtThread *t, RtAlternation *alternation);

static void set_idle_inside(RtClause *clause, bool idle_inside) {
  clause->alternation->needs_retest |= clause->idle_inside != idle_inside;
  clause->idle_inside = idle_inside;
}

/* The next process of a clause's response that can run, looking inside any inner `when`; or
 * null. */
static RtProcess *pick_within(RtThread *t, RtClause *clause) {
  for (;;) {
    if (RT_RARELY(rt.steered))
      rt_steer_order(&clause->ready);
    rt_lock(&t->w, &clause->alternation->lock);
    RtProcess *process = rt_queue_pop(&clause->ready);
    rt_unlock(&clause->alternation->lock);
    if (process && process->role == RT_ROLE_ALTERNATION) {
      RtProcess *inner = process;
      if (((RtAlternation *)inner)->held_up)
        rt_alternation_set_held_up(t, (RtAlternation *)inner, false);
      if (!(process = pick(t, (RtAlternation *)inner)))
        continue;
      rt_clause_push(t, inner, false);
    }
    if (process) {
      clause->begun = true;
      set_idle_inside(clause, false);
    }
    return process;
  }
}

/* Whether the clause is waiting, in the middle of its service, for the lower clause that it
 * serves. */
static bool awaits_client(RtThread *t, const RtClause *clause) {
  if (!clause->client || !clause->client->active)
    return false;
  RtLock *lock = rt_service_lock(t, clause->port->service);
  bool waits = clause->port->waiting && clause->port->open;
  rt_unlock(lock);
  return waits;
}

/* The next process that no higher response holds up; or null. `*idle` is set unless a response
 * is under way. A clause is pre-empted, and a process is woken, only with a retest. Withdrawing
 * calls for another, since a higher guard may be on the same port. */
static RtProcess *pick_active(RtThread *t, RtAlternation *alternation, bool retested, bool *idle) {
  *idle = true;
  for (RtClause *clause = alternation->top; clause;) {
    RtProcess *process = pick_within(t, clause);
    if (process) {
      if (alternation->top->below && retested)
        alternation->needs_retest |= rt_withdraw_held_up(t, alternation, clause);
      return process;
    }
    *idle &= clause->idle_inside;
    clause = clause->idle_inside ? clause->below : awaits_client(t, clause) ? clause->client : NULL;
  }
  if (alternation->top && alternation->top->below)
    alternation->needs_retest |= rt_withdraw_held_up(t, alternation, NULL);
  return NULL;
}

static bool take_notification(RtThread *t, RtProcess *process) {
  if (RT_PEEK(process->wake_state) != RT_NOTIFIED)
    return false;
  if (t->w.single_threaded)
    process->wake_state = RT_AWAKE;
  else
    (void)RT_SWAP(process->wake_state, RT_AWAKE);
  return true;
}

/* The process to run next; null once the `when` has fallen asleep or ended. */
static RtProcess *pick(RtThread *t, RtAlternation *alternation) {
  RtProcess *self = &alternation->process;
  RT_STORE(alternation->runner, t);
  for (;;) {
    if (RT_RARELY(alternation->deferred.count))
      rt_resume_deferred(t, alternation);
    alternation->needs_retest |= take_notification(t, self);
    bool retested = alternation->needs_retest;
    while (alternation->needs_retest)
      test_guards(t, alternation);
    bool idle;
    RtProcess *process = pick_active(t, alternation, retested, &idle);
    if (process)
      return process;
    if (alternation->needs_retest)
      continue;
    if (!alternation->top && !alternation->enabled) {
      finish(t, alternation);
      return NULL;
    }
    if (self->clause)
      set_idle_inside(self->clause, idle);
    if (RT_RARELY(alternation->deferred.count))
      rt_resume_deferred(t, alternation);
    alternation->needs_retest = true; /* For when it wakes, or fails to sleep. */
    if (rt_fall_asleep(t, self))
      return NULL;
  }
}

/* The step of an outermost `when`. */
static void run(RtWorker *w, RtProcess *self) {
  RtThread *t = rt_thread(w);
  t->outer_when = self;
  for (RtProcess *process; (process = pick(t, (RtAlternation *)self));) {
    t->steps++;
    t->current = process;
    process->step(w, process);
    if (t->lost_core)
      break;
    t->current = self;
    if (t->yielding || (RT_POLL_REQUESTED && rt_handle_poll(t))) {
      t->yielding = false;
      (rt.steered ? rt_continue : rt_enqueue)(t, self);
      break;
    }
  }
  t->outer_when = NULL;
}
