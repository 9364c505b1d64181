/* An `if` that can wait. Its guards are tested in order by generated code; each that is not ready
 * is left watching, and any change pokes the process to test them all again. */
#include "service.h"

/* The guards come in the same order each time, so a port is listed only the first time round. */
static int not_ready(HsProcess *self, HsPort *port, bool closed) {
  HsChoice *choice = hs_choice(self);
  size_t at = choice->retested++;
  if (at >= choice->watched.count || choice->watched.items[at] != port)
    HS_PUSH(choice->watched, port);
  choice->closed |= closed;
  choice->hopeful |= !closed;
  return false;
}

int hs_ready(HsWorker *w, HsProcess *self, HsPort *port, unsigned how) {
  HsReadiness readiness = hs_watch(hs_thread(w), self, self, port, how);
  return readiness == HS_READY || not_ready(self, port, readiness == HS_CLOSED);
}

int hs_left(HsWorker *w, HsProcess *self, HsPort *port) {
  if (!port->service)
    return true;
  HsLock *lock = hs_service_lock(hs_thread(w), port->service);
  bool open = port->open;
  if (open && !port->waiting) {
    port->waiting = self;
    port->how = HS_WATCHING;
  }
  hs_unlock(lock);
  return !open || not_ready(self, port, false);
}

int hs_after(HsWorker *w, HsProcess *self, HsWord deadline) {
  if (deadline <= hs_now(w))
    return true;
  HsChoice *choice = hs_choice(self);
  deadline = hs_deadline(0, deadline);
  if (deadline < choice->earliest)
    choice->earliest = deadline;
  return false;
}

static void begin_again(HsChoice *choice) {
  choice->earliest = HS_NEVER;
  choice->hopeful = choice->closed = false;
  choice->retested = 0;
}

void hs_chosen(HsWorker *w, HsProcess *self) {
  HsChoice *choice = self->choice;
  if (!choice)
    return;
  for (size_t i = 0; i < choice->watched.count; i++)
    hs_unwatch(hs_thread(w), self, choice->watched.items[i]);
  choice->watched.count = 0;
  if (choice->timing)
    hs_timer_set(hs_thread(w), choice, HS_NEVER);
  begin_again(choice);
}

int hs_await(HsWorker *w, HsProcess *self) {
  HsChoice *choice = hs_choice(self);
  if (choice->closed && !choice->hopeful && choice->earliest == HS_NEVER) {
    hs_chosen(w, self);
    self->unwinding = HS_UNWIND_CLOSED;
    return true;
  }
  if (choice->timing || choice->earliest != HS_NEVER)
    hs_timer_set(hs_thread(w), choice, choice->earliest);
  begin_again(choice);
  return !hs_fall_asleep(hs_thread(w), self);
}
