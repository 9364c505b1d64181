/* An `if` that can wait. Its guards are tested in order by generated code, at first with only a
 * glance. If none is ready and other processes can run, it lets them and glances again, which in a
 * busy program is usually enough. Failing that the guards are tested and left watching, and any
 * change pokes the process to test them all once more. */
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/services/service.h"

static bool is_on_watch(const RtProcess *process) {
  return process->choosing == RT_ON_WATCH;
}

/* The guards come in the same order each time, so a port is listed only the first time round. */
static int not_ready(RtProcess *self, RtPort *port, bool closed) {
  RtChoice *choice = self->choice;
  size_t at = choice->retested++;
  if (at >= choice->watched.count || choice->watched.items[at] != port)
    RT_PUSH(choice->watched, port);
  choice->closed |= closed;
  choice->hopeful |= !closed;
  return false;
}

int(rt_ready)(RtWorker *w, RtProcess *self, RtPort *port, unsigned how) {
  if (!is_on_watch(self))
    return rt_glance(rt_thread(w), self, port, how);
  RtReadiness readiness = rt_watch(rt_thread(w), self, self, port, how);
  return readiness == RT_READY || not_ready(self, port, readiness == RT_CLOSED);
}

int rt_left(RtWorker *w, RtProcess *self, RtPort *port) {
  if (!port->service)
    return true;
  RtLock *lock = rt_service_lock(rt_thread(w), port->service);
  RtPort *client = port->open ? port->peer : NULL;
  bool moved = port->deserted || (client && client->waiting && !(client->how & RT_WATCHING));
  bool watches = client && !moved && is_on_watch(self);
  if (watches && !port->waiting) {
    port->waiting = self;
    port->how = RT_WATCHING;
  }
  rt_unlock(lock);
  return moved || (watches && not_ready(self, port, false));
}

void rt_see_off(RtWorker *w, RtPort *port) {
  if (!port->service)
    return;
  RtLock *lock = rt_service_lock(rt_thread(w), port->service);
  port->deserted = false;
  rt_unlock(lock);
}

int rt_after(RtWorker *w, RtProcess *self, RtWord deadline) {
  if (deadline <= rt_now(w))
    return true;
  if (is_on_watch(self))
    self->choice->earliest = rt_least(self->choice->earliest, rt_deadline(0, deadline));
  return false;
}

static void begin_again(RtChoice *choice) {
  choice->earliest = RT_NEVER;
  choice->hopeful = choice->closed = false;
  choice->retested = 0;
}

void(rt_chosen)(RtWorker *w, RtProcess *self) {
  RtChoice *choice = self->choice;
  bool watched = is_on_watch(self);
  self->choosing = RT_FIRST_GLANCE;
  if (!watched)
    return;
  for (size_t i = 0; i < choice->watched.count; i++)
    rt_unwatch(rt_thread(w), self, choice->watched.items[i]);
  choice->watched.count = 0;
  if (choice->timing)
    rt_timer_set(rt_thread(w), choice, RT_NEVER);
  begin_again(choice);
}

static bool provides(const RtChoice *choice) {
  for (size_t i = 0; i < choice->watched.count; i++) {
    if (choice->watched.items[i]->role == RT_PROVIDER)
      return true;
  }
  return false;
}

int rt_await(RtWorker *w, RtProcess *self) {
  RtThread *t = rt_thread(w);
  if (self->choosing == RT_FIRST_GLANCE && w->swift && !self->clause &&
      (w->next || t->core->length)) {
    self->choosing = RT_SECOND_GLANCE;
    rt_enqueue(t, self);
    return false;
  }
  RtChoice *choice = rt_choice(self);
  if (!is_on_watch(self)) {
    self->choosing = RT_ON_WATCH;
    return true;
  }
  if (choice->closed && !choice->hopeful && choice->earliest == RT_NEVER) {
    if (!provides(choice))
      rt_report_no_provider(self, choice->watched.items[0]);
    rt_chosen(w, self);
    self->unwinding = RT_UNWIND_CLOSED;
    return true;
  }
  if (choice->timing || choice->earliest != RT_NEVER)
    rt_timer_set(t, choice, choice->earliest);
  begin_again(choice);
  return !rt_fall_asleep(t, self);
}
