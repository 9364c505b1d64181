/* An `if` that can wait. Generated code tests its guards in order, and calls rt_await() if none is
 * ready (see abi/communication.h). To watch a port costs more than to test it, so the process goes
 * through three stages, which `choosing` records:
 *
 *   RT_FIRST_TEST       The guards are only tested.
 *   RT_SECOND_TEST      Other processes have had a chance to run, and the guards are tested again.
 *                       In a busy program that is usually enough. Only the fast path does this.
 *   RT_GUARDS_WATCHING  Each guard that is not ready is left watching its port, and the process
 *                       sleeps. Any change notifies the process, which tests all the guards again.
 *
 * For example, a process chooses between receiving from A and from B, and neither has a client
 * yet. Both tests fail, so it watches both ports and sleeps. A client offers at B, which notifies
 * the process. This time A's guard fails and B's is ready. rt_chosen() stops the watch on A, and
 * the clause's ordinary receive finds the client still waiting, since no offer is withdrawn. */
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/explore/steering.h"
#include "compiler-core/runtime/services/alternation.h"
#include "compiler-core/runtime/services/service.h"

static bool is_watching(const RtProcess *process) {
  return process->choosing == RT_GUARDS_WATCHING;
}

/* Records a guard that is left watching, and returns false. The guards come in the same order in
 * each pass, so a port is listed only in the first. */
static int not_ready(RtProcess *self, RtPort *port, bool closed) {
  RtChoice *choice = self->choice;
  size_t at = choice->retested++;
  if (at >= choice->watched.count || choice->watched.items[at] != port)
    RT_PUSH(choice->watched, port);
  choice->withdrawn = false;
  choice->has_closed_guard |= closed;
  choice->has_live_guard |= !closed;
  return false;
}

int(rt_ready)(RtWorker *w, RtProcess *self, RtPort *port, unsigned how) {
  if (RT_RARELY(rt.steered))
    rt_steer_access(rt_thread(w), port);
  if (!is_watching(self))
    return rt_test_guard(rt_thread(w), self, port, how);
  RtReadiness readiness = rt_watch(rt_thread(w), self, self, port, how);
  return readiness == RT_READY || not_ready(self, port, readiness == RT_CLOSED);
}

int rt_left(RtWorker *w, RtProcess *self, RtPort *port) {
  if (!port->service)
    return true;
  if (RT_RARELY(rt.steered))
    rt_steer_access(rt_thread(w), port);
  RtLock *lock = rt_service_lock(rt_thread(w), port->service);
  RtPort *client = port->open ? port->peer : NULL;
  bool moved = port->peer_left || (client && client->waiting && !(client->how & RT_WATCHING));
  bool watches = client && !moved && is_watching(self);
  if (watches && !port->waiting) {
    port->waiting = self;
    port->how = RT_WATCHING;
  }
  rt_unlock(lock);
  return moved || (watches && not_ready(self, port, false));
}

void rt_accept_leave(RtWorker *w, RtPort *port) {
  if (!port->service)
    return;
  RtLock *lock = rt_service_lock(rt_thread(w), port->service);
  port->peer_left = false;
  rt_unlock(lock);
}

int rt_after(RtWorker *w, RtProcess *self, RtWord deadline) {
  if (RT_RARELY(rt.steered))
    rt_steer_deadline(rt_thread(w), self, deadline);
  if (deadline <= rt_now(w))
    return true;
  if (is_watching(self))
    self->choice->earliest = rt_least(self->choice->earliest, rt_deadline(0, deadline));
  return false;
}

int rt_before(RtWorker *w, RtProcess *self, RtWord deadline) {
  if (RT_RARELY(rt.steered))
    rt_steer_deadline(rt_thread(w), self, deadline);
  if (rt_now(w) < deadline)
    return true;
  if (is_watching(self))
    self->choice->missed_deadline = true;
  return false;
}

static void begin_again(RtChoice *choice) {
  choice->earliest = RT_NEVER;
  choice->has_live_guard = choice->has_closed_guard = false;
  choice->retested = 0;
}

void(rt_chosen)(RtWorker *w, RtProcess *self) {
  RtChoice *choice = self->choice;
  bool watched = is_watching(self);
  self->choosing = RT_FIRST_TEST;
  if (!watched)
    return;
  for (size_t i = 0; i < choice->watched.count; i++) {
    rt_unwatch(rt_thread(w), self, choice->watched.items[i]);
    if (self->clause)
      rt_clause_frees_port(rt_thread(w), self->clause, choice->watched.items[i]);
  }
  choice->watched.count = 0;
  choice->missed_deadline = false;
  if (choice->timing)
    rt_timer_set(rt_thread(w), choice, RT_NEVER);
  begin_again(choice);
}

bool rt_withdraw_guards(RtThread *t, RtProcess *process) {
  RtChoice *choice = process->choice;
  if (!choice)
    return false;
  rt_release_provider(t, process);
  if (!is_watching(process) || choice->withdrawn)
    return false;
  choice->withdrawn = true;
  for (size_t i = 0; i < choice->watched.count; i++)
    rt_unwatch(t, process, choice->watched.items[i]);
  rt_notify(t, process); /* It may have been interrupted half-way through its guards. */
  return true;
}

/* Closure may end a provider between conducts, but not in the middle of one. */
static void require_idle(RtThread *t, RtProcess *self) {
  for (size_t i = 0; i < self->choice->watched.count; i++) {
    const RtPort *port = self->choice->watched.items[i];
    if (port->role != RT_PROVIDER)
      continue;
    RtLock *lock = rt_service_lock(t, port->service);
    if (port->waiting == self && port->peer_left && !(port->how & RT_FIRST))
      rt_report_not_open(self, port);
    rt_unlock(lock);
  }
}

/* Whether any guard is at a provider's port. */
static bool provides(const RtChoice *choice) {
  for (size_t i = 0; i < choice->watched.count; i++) {
    if (choice->watched.items[i]->role == RT_PROVIDER)
      return true;
  }
  return false;
}

int rt_await(RtWorker *w, RtProcess *self) {
  RtThread *t = rt_thread(w);
  if (self->choosing == RT_FIRST_TEST && w->fast_path && !self->clause &&
      (w->next || t->core->length)) {
    self->choosing = RT_SECOND_TEST;
    rt_enqueue(t, self);
    return false;
  }
  RtChoice *choice = rt_choice(self);
  if (!is_watching(self)) {
    self->choosing = RT_GUARDS_WATCHING;
    return true;
  }
  if (choice->has_closed_guard && !choice->has_live_guard && choice->earliest == RT_NEVER) {
    if (!provides(choice))
      rt_report_no_provider(self, choice->watched.items[0]);
    require_idle(t, self);
    rt_chosen(w, self);
    rt_cut_short(self);
    return true;
  }
  if (choice->timing || choice->earliest != RT_NEVER)
    rt_timer_set(t, choice, choice->earliest);
  begin_again(choice);
  return !rt_fall_asleep(t, self);
}
