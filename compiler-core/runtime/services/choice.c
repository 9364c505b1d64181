/* An `if` that can wait. Its guards are tested in order by generated code, at first with only a
 * glance. If none is ready and other processes can run, it lets them and glances again, which in a
 * busy program is usually enough. Failing that the guards are tested and left watching, and any
 * change pokes the process to test them all once more. */
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/services/service.h"

static bool is_on_watch(const HsProcess *process) {
  return process->choosing == HS_ON_WATCH;
}

/* The guards come in the same order each time, so a port is listed only the first time round. */
static int not_ready(HsProcess *self, HsPort *port, bool closed) {
  HsChoice *choice = self->choice;
  size_t at = choice->retested++;
  if (at >= choice->watched.count || choice->watched.items[at] != port)
    HS_PUSH(choice->watched, port);
  choice->closed |= closed;
  choice->hopeful |= !closed;
  return false;
}

int(hs_ready)(HsWorker *w, HsProcess *self, HsPort *port, unsigned how) {
  if (!is_on_watch(self))
    return hs_glance(hs_thread(w), self, port, how);
  HsReadiness readiness = hs_watch(hs_thread(w), self, self, port, how);
  return readiness == HS_READY || not_ready(self, port, readiness == HS_CLOSED);
}

int hs_left(HsWorker *w, HsProcess *self, HsPort *port) {
  if (!port->service)
    return true;
  HsLock *lock = hs_service_lock(hs_thread(w), port->service);
  HsPort *client = port->open ? port->peer : NULL;
  bool moved = port->deserted || (client && client->waiting && !(client->how & HS_WATCHING));
  bool watches = client && !moved && is_on_watch(self);
  if (watches && !port->waiting) {
    port->waiting = self;
    port->how = HS_WATCHING;
  }
  hs_unlock(lock);
  return moved || (watches && not_ready(self, port, false));
}

void hs_see_off(HsWorker *w, HsPort *port) {
  if (!port->service)
    return;
  HsLock *lock = hs_service_lock(hs_thread(w), port->service);
  port->deserted = false;
  hs_unlock(lock);
}

int hs_after(HsWorker *w, HsProcess *self, HsWord deadline) {
  if (deadline <= hs_now(w))
    return true;
  if (is_on_watch(self))
    self->choice->earliest = hs_least(self->choice->earliest, hs_deadline(0, deadline));
  return false;
}

static void begin_again(HsChoice *choice) {
  choice->earliest = HS_NEVER;
  choice->hopeful = choice->closed = false;
  choice->retested = 0;
}

void(hs_chosen)(HsWorker *w, HsProcess *self) {
  HsChoice *choice = self->choice;
  bool watched = is_on_watch(self);
  self->choosing = HS_FIRST_GLANCE;
  if (!watched)
    return;
  for (size_t i = 0; i < choice->watched.count; i++)
    hs_unwatch(hs_thread(w), self, choice->watched.items[i]);
  choice->watched.count = 0;
  if (choice->timing)
    hs_timer_set(hs_thread(w), choice, HS_NEVER);
  begin_again(choice);
}

static bool provides(const HsChoice *choice) {
  for (size_t i = 0; i < choice->watched.count; i++) {
    if (choice->watched.items[i]->role == HS_PROVIDER)
      return true;
  }
  return false;
}

int hs_await(HsWorker *w, HsProcess *self) {
  HsThread *t = hs_thread(w);
  if (self->choosing == HS_FIRST_GLANCE && w->swift && !self->clause &&
      (w->next || t->core->length)) {
    self->choosing = HS_SECOND_GLANCE;
    hs_enqueue(t, self);
    return false;
  }
  HsChoice *choice = hs_choice(self);
  if (!is_on_watch(self)) {
    self->choosing = HS_ON_WATCH;
    return true;
  }
  if (choice->closed && !choice->hopeful && choice->earliest == HS_NEVER) {
    if (!provides(choice))
      hs_report_no_provider(self, choice->watched.items[0]);
    hs_chosen(w, self);
    self->unwinding = HS_UNWIND_CLOSED;
    return true;
  }
  if (choice->timing || choice->earliest != HS_NEVER)
    hs_timer_set(t, choice, choice->earliest);
  begin_again(choice);
  return !hs_fall_asleep(t, self);
}
