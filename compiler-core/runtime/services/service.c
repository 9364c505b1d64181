/* The rendezvous, and the lines and cycles of shared services. See service.h. */
#include "compiler-core/runtime/services/service.h"

#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"

HS_INLINE HsLock *lock_of(HsService *service) {
  HsCycle *cycle = HS_LOAD(service->cycle);
  return cycle ? &cycle->lock : &service->lock;
}

HsLock *hs_service_lock_atomically(HsThread *t, HsService *service) {
  for (;;) {
    HsLock *lock = lock_of(service);
    hs_lock(&t->w, lock);
    if (lock == lock_of(service))
      return lock;
    hs_unlock(lock);
  }
}

HS_INLINE void line_push(HsLine *line, HsPort *port, bool first) {
  port->in_line = true;
  port->behind = *line ? (*line)->behind : port;
  if (*line)
    (*line)->behind = port;
  if (!*line || !first)
    *line = port;
}

HS_INLINE HsPort *line_remove_after(HsLine *line, HsPort *before) {
  HsPort *port = before->behind;
  before->behind = port->behind;
  if (*line == port)
    *line = before == port ? NULL : before;
  port->in_line = false;
  return port;
}

HS_INLINE HsPort *line_pop(HsLine *line) {
  return line_remove_after(line, *line);
}

HS_INLINE bool is_offering(const HsPort *port) {
  return port->waiting && !(port->how & HS_WATCHING);
}

HS_INLINE bool is_held(const HsPort *port) {
  const HsCycle *cycle = port->service->cycle;
  return cycle && port->role == HS_CLIENT && port->round == cycle->round;
}

HS_INLINE HsLine *line_for(HsPort *port) {
  return is_held(port) ? &port->service->cycle->held : &port->service->lines[port->role];
}

static void leave_line(HsPort *port) {
  HsLine *line = line_for(port);
  HsPort *before = *line;
  while (before->behind != port)
    before = before->behind;
  line_remove_after(line, before);
}

/* Whether nothing will ever come to the port. */
HS_INLINE bool is_closed(const HsPort *port) {
  const HsService *service = port->service;
  if (port->role == HS_CLIENT)
    return !service->ends[HS_PROVIDER];
  return service->forsaken || (!service->ends[HS_CLIENT] && !service->fed_back);
}

/* Binds an unbound port to the first in the other line, or else puts it in its own. */
HS_INLINE HsPort *seek_peer(HsPort *port, bool first) {
  HsService *service = port->service;
  HsLine *others = &service->lines[!port->role];
  if (!*others || is_held(port)) {
    line_push(line_for(port), port, first);
    return NULL;
  }
  HsPort *peer = line_pop(others);
  port->peer = peer;
  peer->peer = port;
  port->plain = peer->plain = !service->shared;
  return peer;
}

static void present(HsThread *t, HsPort *port, bool first);

static void begin_round_if_complete(HsThread *t, HsCycle *cycle) {
  if (cycle->served < cycle->members)
    return;
  cycle->served = 0;
  cycle->round++;
  HsLine held = cycle->held;
  cycle->held = NULL;
  while (held)
    present(t, line_pop(&held), false);
}

void hs_leave_cycle(HsThread *t, HsPort *client) {
  HsCycle *cycle = client->service->cycle;
  cycle->members--;
  cycle->served -= client->round == cycle->round;
  begin_round_if_complete(t, cycle);
}

static HS_APART void count_served(HsThread *t, HsPort *client) {
  HsCycle *cycle = client->service->cycle;
  client->round = cycle->round;
  cycle->served++;
  begin_round_if_complete(t, cycle);
}

/* Makes the communication that two bound ports offer. It wakes neither process. */
HS_INLINE void communicate(HsThread *t, HsPort *port, HsPort *peer) {
  HsService *service = port->service;
  bool begins = !port->open;
  if (port->how & HS_SENDS)
    peer->waiting->word = port->waiting->word;
  else
    port->waiting->word = peer->waiting->word;
  port->open = peer->open = !((port->how | peer->how) & HS_LAST);
  if (HS_RARELY(hs.traced))
    hs_debug_communication(port, peer, begins);
  port->waiting = peer->waiting = NULL;
  if (service->shared && !port->open)
    port->peer = peer->peer = NULL;
  if (HS_RARELY(service->cycle) && begins)
    count_served(t, port->role == HS_CLIENT ? port : peer);
}

/* Ends the wait of a port that nothing will come to. */
static void turn_away(HsThread *t, HsPort *port) {
  HsProcess *process = port->waiting;
  if (port->how & HS_WATCHING) {
    hs_poke(t, process);
  } else if (port->role == HS_CLIENT) {
    hs_report_no_provider(process, port);
  } else {
    port->waiting = NULL;
    process->unwinding = HS_UNWIND_CLOSED;
    hs_wake(t, process);
  }
}

/* Finds a peer for an unbound port whose process is waiting. */
static void present(HsThread *t, HsPort *port, bool first) {
  if (port->how & HS_WATCHING || is_closed(port)) {
    turn_away(t, port); /* A watcher is only poked, and looks again for itself. */
    return;
  }
  HsPort *peer = seek_peer(port, first);
  if (!peer)
    return;
  HsProcess *process = port->waiting, *partner = peer->waiting;
  if (!is_offering(peer)) {
    hs_poke(t, partner);
    return;
  }
  communicate(t, port, peer);
  hs_wake(t, partner);
  hs_wake(t, process);
}

void hs_unbind(HsThread *t, HsPort *port) {
  HsPort *peer = port->peer;
  peer->deserted |= peer->open && !(peer->waiting && peer->how & HS_FIRST);
  port->peer = peer->peer = NULL;
  port->plain = peer->plain = port->open = peer->open = false;
  if (peer->waiting)
    present(t, peer, true);
}

void hs_dismiss(HsThread *t, HsService *service, int role) {
  HsLine line = service->lines[role];
  service->lines[role] = NULL;
  while (line)
    present(t, line_pop(&line), false);
}

/* A conduct whose end depends on a value is over when either side starts another. */
HS_INLINE void end_stale_conduct(HsThread *t, HsPort *port, unsigned how) {
  if (how & HS_FIRST)
    port->deserted = false;
  if (HS_RARELY(port->open && how & HS_FIRST) && port->service->shared)
    hs_unbind(t, port);
}

/* The step of a process whose offer was put aside. */
static void offer_again(HsWorker *w, HsProcess *self) {
  self->step = self->kind->step;
  if (hs_offer(w, self, self->choice->ousted_from, self->choice->ousted_how, self->word))
    self->step(w, self);
}

/* The clauses of a `when` share its ports. One that has been interrupted at a port gives it up,
 * with its place in line, and comes back to it when it resumes. */
static HS_APART void oust(HsThread *t, HsPort *port) {
  HsProcess *process = port->waiting;
  port->waiting = NULL;
  if (port->how & HS_WATCHING) {
    hs_poke(t, process);
    return;
  }
  hs_choice(process)->ousted_from = port;
  process->choice->ousted_how = port->how;
  process->step = offer_again;
  hs_wake(t, process);
}

void hs_vacate(HsThread *t, HsPort *port) {
  if (port->waiting)
    oust(t, port);
  if (port->in_line)
    leave_line(port);
}

static bool is_within(const HsProcess *process, const HsProcess *outer) {
  while (process->clause && process != outer)
    process = process->parent;
  return process == outer;
}

/* With the lock held. Returns whether the process can go on. */
HS_INLINE bool offer_locked(HsThread *t, HsProcess *self, HsPort *port, unsigned how) {
  if (HS_RARELY(port->waiting))
    oust(t, port);
  end_stale_conduct(t, port, how);
  HsPort *peer = port->peer;
  if (!peer && HS_RARELY(is_closed(port))) {
    if (port->role == HS_CLIENT)
      hs_report_no_provider(self, port);
    self->unwinding = HS_UNWIND_CLOSED;
    return true;
  }
  port->waiting = self;
  port->how = how;
  if (!peer && (port->in_line || !(peer = seek_peer(port, false))))
    return false;
  HsProcess *partner = peer->waiting;
  if (!partner)
    return false;
  if (peer->how & HS_WATCHING) {
    hs_poke(t, partner);
    return false;
  }
  communicate(t, port, peer);
  hs_wake(t, partner);
  return true;
}

static bool take_stash(HsProcess *self) {
  if (!self->choice || !self->choice->has_stash)
    return false;
  self->choice->has_stash = false;
  self->word = self->choice->stash;
  return true;
}

static bool offer_outside(HsThread *t, HsProcess *self, HsPort *port) {
  if (port->role == HS_CONSOLE) {
    if (hs.traced)
      hs_debug_environment(self, port);
    hs_console_write(t, self->word);
    hs_release(&t->w, self->word);
    return true;
  }
  if (port->role == HS_NOWHERE || port->role == HS_ARRAY)
    hs_report_no_provider(self, port);
  if (!take_stash(self) && !(port->role == HS_KEYBOARD && hs_keyboard_receive(t, self)))
    return false;
  if (hs.traced)
    hs_debug_environment(self, port);
  return true;
}

static HS_APART bool offer_carefully(HsThread *t, HsProcess *self, HsPort *port, unsigned how) {
  bool done;
  if (port->service) {
    HsLock *lock = hs_service_lock(t, port->service);
    done = offer_locked(t, self, port, how);
    hs_unlock(lock);
  } else {
    done = offer_outside(t, self, port);
  }
  if (hs.traced)
    hs_debug_checkpoint(t);
  if (done && hs.seeded && hs_random(2)) {
    hs_requeue(t, self);
    return false;
  }
  return done;
}

static HS_APART bool offer_alone(HsThread *t, HsProcess *self, HsPort *port, unsigned how) {
  return offer_locked(t, self, port, how);
}

/* Besides those in abi.h, the usual case is to start a shared service. */
int hs_offer(HsWorker *w, HsProcess *self, HsPort *port, unsigned how, HsWord word) {
  HsService *service = port->service;
  self->word = word;
  if (HS_RARELY(!w->swift || !service))
    return offer_carefully(hs_thread(w), self, port, how);
  if (HS_RARELY(port->peer || port->in_line || port->deserted || !service->shared ||
                service->cycle || is_closed(port)))
    return offer_alone(hs_thread(w), self, port, how);
  HsLine *others = &service->lines[!port->role];
  if (!*others) {
    port->waiting = self;
    port->how = how;
    line_push(&service->lines[port->role], port, false);
    return false;
  }
  if (HS_RARELY((*others)->behind->how & HS_WATCHING))
    return offer_alone(hs_thread(w), self, port, how);
  HsPort *peer = line_pop(others);
  port->peer = peer;
  peer->peer = port;
  hs_meet(w, self, port, how, word, true);
  return true;
}

int hs_send(HsWorker *w, HsProcess *self, HsPort *port, unsigned how, HsWord word) {
  return HS_SEND_(w, self, port, how, word);
}

int hs_receive(HsWorker *w, HsProcess *self, HsPort *port, unsigned how) {
  return HS_RECEIVE_(w, self, port, how);
}

unsigned hs_starting(HsWorker *w, HsPort *port) {
  if (!port->service)
    return HS_FIRST;
  HsLock *lock = hs_service_lock(hs_thread(w), port->service);
  bool open = port->open || (port->deserted && port->role == HS_PROVIDER);
  hs_unlock(lock);
  return open ? 0 : HS_FIRST;
}

void hs_leave(HsWorker *w, HsPort *port) {
  if (!port->service)
    return;
  HsLock *lock = hs_service_lock(hs_thread(w), port->service);
  port->deserted = false;
  if (port->open)
    hs_unbind(hs_thread(w), port);
  hs_unlock(lock);
}

HS_INLINE HsReadiness watch_locked(HsThread *t, HsProcess *watcher, HsPort *port, unsigned how) {
  HsService *service = port->service;
  if (HS_RARELY(port->waiting && port->waiting != watcher)) {
    if (is_within(port->waiting, watcher))
      return HS_NOT_YET; /* A lower clause is using it, and the `when` wakes when that does. */
    oust(t, port);
  }
  end_stale_conduct(t, port, how);
  port->waiting = watcher;
  port->how = how | HS_WATCHING;
  if (!port->peer && is_closed(port))
    return HS_CLOSED;
  if (!port->peer && !port->in_line && (how & HS_FIRST || !service->shared))
    seek_peer(port, false);
  if (port->peer && is_offering(port->peer) && hs_suits(how, port->peer->how)) {
    port->waiting = NULL;
    return HS_READY;
  }
  return port->role == HS_PROVIDER && !service->ends[HS_CLIENT] ? HS_ONLY_FED_BACK : HS_NOT_YET;
}

HsReadiness hs_watch(HsThread *t, HsProcess *watcher, HsProcess *taker, HsPort *port,
                     unsigned how) {
  if (port->service) {
    HsLock *lock = hs_service_lock(t, port->service);
    HsReadiness readiness = watch_locked(t, watcher, port, how);
    hs_unlock(lock);
    return readiness;
  }
  switch (port->role) {
  case HS_CONSOLE:
    return HS_READY;
  case HS_KEYBOARD:
    return hs_keyboard_watch(t, watcher, taker) ? HS_READY : HS_NOT_YET;
  case HS_WATCHMAN:
    return taker->choice && taker->choice->has_stash ? HS_READY : HS_ONLY_FED_BACK;
  default:
    return HS_CLOSED;
  }
}

HS_INLINE void unwatch_locked(HsThread *t, const HsProcess *watcher, HsPort *port) {
  if (port->waiting != watcher || !(port->how & HS_WATCHING))
    return;
  port->waiting = NULL;
  if (port->in_line)
    leave_line(port);
  else if (port->peer && !port->open && port->service->shared)
    hs_unbind(t, port); /* It had been promised a peer, which keeps its place in line. */
}

void hs_unwatch(HsThread *t, HsProcess *watcher, HsPort *port) {
  if (port->service) {
    HsLock *lock = hs_service_lock(t, port->service);
    unwatch_locked(t, watcher, port);
    hs_unlock(lock);
  } else if (port->role == HS_KEYBOARD) {
    hs_keyboard_unwatch(watcher);
  }
}

bool hs_glance(HsThread *t, HsProcess *taker, HsPort *port, unsigned how) {
  if (!port->service) {
    bool ready = hs_watch(t, taker, taker, port, how) == HS_READY;
    hs_unwatch(t, taker, port);
    return ready;
  }
  HsLock *lock = hs_service_lock(t, port->service);
  bool ready = (port->peer || port->service->lines[!port->role]) &&
               watch_locked(t, taker, port, how) == HS_READY;
  unwatch_locked(t, taker, port);
  hs_unlock(lock);
  return ready;
}
