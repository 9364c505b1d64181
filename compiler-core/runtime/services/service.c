/* The rendezvous, and the lines and cycles of shared services. See service.h. */
#include "compiler-core/runtime/services/service.h"

#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/devices/device.h"

RT_INLINE RtLock *lock_of(RtService *service) {
  RtCycle *cycle = RT_LOAD(service->cycle);
  return cycle ? &cycle->lock : &service->lock;
}

RtLock *rt_service_lock_atomically(RtThread *t, RtService *service) {
  for (;;) {
    RtLock *lock = lock_of(service);
    rt_lock(&t->w, lock);
    if (lock == lock_of(service))
      return lock;
    rt_unlock(lock);
  }
}

RT_INLINE void line_push(RtLine *line, RtPort *port, bool first) {
  port->in_line = true;
  port->behind = *line ? (*line)->behind : port;
  if (*line)
    (*line)->behind = port;
  if (!*line || !first)
    *line = port;
}

RT_INLINE RtPort *line_remove_after(RtLine *line, RtPort *before) {
  RtPort *port = before->behind;
  before->behind = port->behind;
  if (*line == port)
    *line = before == port ? NULL : before;
  port->in_line = false;
  return port;
}

RT_INLINE RtPort *line_pop(RtLine *line) {
  return line_remove_after(line, *line);
}

RT_INLINE bool is_offering(const RtPort *port) {
  return port->waiting && !(port->how & RT_WATCHING);
}

RT_INLINE bool is_held(const RtPort *port) {
  const RtCycle *cycle = port->service->cycle;
  return cycle && port->role == RT_CLIENT && port->round == cycle->round;
}

RT_INLINE RtLine *line_for(RtPort *port) {
  return is_held(port) ? &port->service->cycle->held : &port->service->lines[port->role];
}

static void leave_line(RtPort *port) {
  RtLine *line = line_for(port);
  RtPort *before = *line;
  while (before->behind != port)
    before = before->behind;
  line_remove_after(line, before);
}

/* Whether nothing will ever come to the port. */
RT_INLINE bool is_closed(const RtPort *port) {
  const RtService *service = port->service;
  if (port->role == RT_CLIENT)
    return !service->ends[RT_PROVIDER];
  return service->forsaken || (!service->ends[RT_CLIENT] && !service->fed_back);
}

/* Binds an unbound port to the first in the other line, or else puts it in its own. */
RT_INLINE RtPort *seek_peer(RtPort *port, bool first) {
  RtService *service = port->service;
  RtLine *others = &service->lines[!port->role];
  if (!*others || is_held(port)) {
    line_push(line_for(port), port, first);
    return NULL;
  }
  RtPort *peer = line_pop(others);
  port->peer = peer;
  peer->peer = port;
  port->plain = peer->plain = !service->shared;
  return peer;
}

static void present(RtThread *t, RtPort *port, bool first);

static void begin_round_if_complete(RtThread *t, RtCycle *cycle) {
  if (cycle->served < cycle->members)
    return;
  cycle->served = 0;
  cycle->round++;
  RtLine held = cycle->held;
  cycle->held = NULL;
  while (held)
    present(t, line_pop(&held), false);
}

void rt_leave_cycle(RtThread *t, RtPort *client) {
  RtCycle *cycle = client->service->cycle;
  cycle->members--;
  cycle->served -= client->round == cycle->round;
  begin_round_if_complete(t, cycle);
}

static RT_APART void count_served(RtThread *t, RtPort *client) {
  RtCycle *cycle = client->service->cycle;
  client->round = cycle->round;
  cycle->served++;
  begin_round_if_complete(t, cycle);
}

/* Makes the communication that two bound ports offer. It wakes neither process. */
RT_INLINE void communicate(RtThread *t, RtPort *port, RtPort *peer) {
  RtService *service = port->service;
  bool begins = !port->open;
  if (port->how & RT_SENDS)
    peer->waiting->word = port->waiting->word;
  else
    port->waiting->word = peer->waiting->word;
  port->open = peer->open = !((port->how | peer->how) & RT_LAST);
  if (RT_RARELY(rt.traced))
    rt_debug_communication(port, peer, begins);
  port->waiting = peer->waiting = NULL;
  if (service->shared && !port->open)
    port->peer = peer->peer = NULL;
  if (RT_RARELY(service->cycle) && begins)
    count_served(t, port->role == RT_CLIENT ? port : peer);
}

/* Ends the wait of a port that nothing will come to. */
static void turn_away(RtThread *t, RtPort *port) {
  RtProcess *process = port->waiting;
  if (port->how & RT_WATCHING) {
    rt_poke(t, process);
  } else if (port->role == RT_CLIENT) {
    rt_report_no_provider(process, port);
  } else {
    port->waiting = NULL;
    process->unwinding = RT_UNWIND_CLOSED;
    rt_wake(t, process);
  }
}

/* Finds a peer for an unbound port whose process is waiting. */
static void present(RtThread *t, RtPort *port, bool first) {
  if (port->how & RT_WATCHING || is_closed(port)) {
    turn_away(t, port); /* A watcher is only poked, and looks again for itself. */
    return;
  }
  RtPort *peer = seek_peer(port, first);
  if (!peer)
    return;
  RtProcess *process = port->waiting, *partner = peer->waiting;
  if (!is_offering(peer)) {
    rt_poke(t, partner);
    return;
  }
  communicate(t, port, peer);
  rt_wake(t, partner);
  rt_wake(t, process);
}

void rt_unbind(RtThread *t, RtPort *port) {
  RtPort *peer = port->peer;
  peer->deserted |= peer->open && !(peer->waiting && peer->how & RT_FIRST);
  port->peer = peer->peer = NULL;
  port->plain = peer->plain = port->open = peer->open = false;
  if (peer->waiting)
    present(t, peer, true);
}

void rt_dismiss(RtThread *t, RtService *service, int role) {
  RtLine line = service->lines[role];
  service->lines[role] = NULL;
  while (line)
    present(t, line_pop(&line), false);
}

/* A conduct whose end depends on a value is over when either side starts another. */
RT_INLINE void end_stale_conduct(RtThread *t, RtPort *port, unsigned how) {
  if (how & RT_FIRST)
    port->deserted = false;
  if (RT_RARELY(port->open && how & RT_FIRST) && port->service->shared)
    rt_unbind(t, port);
}

/* The step of a process whose offer was put aside. */
static void offer_again(RtWorker *w, RtProcess *self) {
  self->step = self->kind->step;
  if (rt_offer(w, self, self->choice->ousted_from, self->choice->ousted_how, self->word))
    self->step(w, self);
}

/* The clauses of a `when` share its ports. One that has been interrupted at a port gives it up,
 * with its place in line, and comes back to it when it resumes. */
static RT_APART void oust(RtThread *t, RtPort *port) {
  RtProcess *process = port->waiting;
  port->waiting = NULL;
  if (port->how & RT_WATCHING) {
    rt_poke(t, process);
    return;
  }
  rt_choice(process)->ousted_from = port;
  process->choice->ousted_how = port->how;
  process->step = offer_again;
  rt_wake(t, process);
}

void rt_vacate(RtThread *t, RtPort *port) {
  if (port->waiting)
    oust(t, port);
  if (port->in_line)
    leave_line(port);
}

static bool is_within(const RtProcess *process, const RtProcess *outer) {
  while (process->clause && process != outer)
    process = process->parent;
  return process == outer;
}

/* With the lock held. Returns whether the process can go on. */
RT_INLINE bool offer_locked(RtThread *t, RtProcess *self, RtPort *port, unsigned how) {
  if (RT_RARELY(port->waiting))
    oust(t, port);
  end_stale_conduct(t, port, how);
  RtPort *peer = port->peer;
  if (!peer && RT_RARELY(is_closed(port))) {
    if (port->role == RT_CLIENT)
      rt_report_no_provider(self, port);
    self->unwinding = RT_UNWIND_CLOSED;
    return true;
  }
  port->waiting = self;
  port->how = how;
  if (!peer && (port->in_line || !(peer = seek_peer(port, false))))
    return false;
  RtProcess *partner = peer->waiting;
  if (!partner)
    return false;
  if (peer->how & RT_WATCHING) {
    rt_poke(t, partner);
    return false;
  }
  communicate(t, port, peer);
  rt_wake(t, partner);
  return true;
}

static RT_APART bool offer_carefully(RtThread *t, RtProcess *self, RtPort *port, unsigned how) {
  bool done;
  if (port->service) {
    RtLock *lock = rt_service_lock(t, port->service);
    done = offer_locked(t, self, port, how);
    rt_unlock(lock);
  } else if (port->role == RT_DEVICE) {
    done = rt_device_offer(t, self, port, how);
  } else {
    rt_report_no_provider(self, port);
  }
  if (rt.traced)
    rt_debug_checkpoint(t);
  if (done && rt.seeded && rt_random(2)) {
    rt_requeue(t, self);
    return false;
  }
  return done;
}

static RT_APART bool offer_alone(RtThread *t, RtProcess *self, RtPort *port, unsigned how) {
  return offer_locked(t, self, port, how);
}

/* Besides those in abi.h, the usual case is to start a shared service. */
int rt_offer(RtWorker *w, RtProcess *self, RtPort *port, unsigned how, RtWord word) {
  RtService *service = port->service;
  self->word = word;
  if (RT_RARELY(!w->swift || !service))
    return offer_carefully(rt_thread(w), self, port, how);
  if (RT_RARELY(port->peer || port->in_line || port->deserted || !service->shared ||
                service->cycle || is_closed(port)))
    return offer_alone(rt_thread(w), self, port, how);
  RtLine *others = &service->lines[!port->role];
  if (!*others) {
    port->waiting = self;
    port->how = how;
    line_push(&service->lines[port->role], port, false);
    return false;
  }
  if (RT_RARELY((*others)->behind->how & RT_WATCHING))
    return offer_alone(rt_thread(w), self, port, how);
  RtPort *peer = line_pop(others);
  port->peer = peer;
  peer->peer = port;
  rt_meet(w, self, port, how, word, true);
  return true;
}

int rt_send(RtWorker *w, RtProcess *self, RtPort *port, unsigned how, RtWord word) {
  return RT_SEND_(w, self, port, how, word);
}

int rt_receive(RtWorker *w, RtProcess *self, RtPort *port, unsigned how) {
  return RT_RECEIVE_(w, self, port, how);
}

unsigned rt_starting(RtWorker *w, RtPort *port) {
  if (!port->service)
    return RT_FIRST;
  RtLock *lock = rt_service_lock(rt_thread(w), port->service);
  bool open = port->open || (port->deserted && port->role == RT_PROVIDER);
  rt_unlock(lock);
  return open ? 0 : RT_FIRST;
}

void rt_leave(RtWorker *w, RtPort *port) {
  if (!port->service)
    return;
  RtLock *lock = rt_service_lock(rt_thread(w), port->service);
  port->deserted = false;
  if (port->open)
    rt_unbind(rt_thread(w), port);
  rt_unlock(lock);
}

RT_INLINE RtReadiness watch_locked(RtThread *t, RtProcess *watcher, RtPort *port, unsigned how) {
  RtService *service = port->service;
  if (RT_RARELY(port->waiting && port->waiting != watcher)) {
    if (is_within(port->waiting, watcher))
      return RT_NOT_YET; /* A lower clause is using it, and the `when` wakes when that does. */
    oust(t, port);
  }
  end_stale_conduct(t, port, how);
  port->waiting = watcher;
  port->how = how | RT_WATCHING;
  if (!port->peer && is_closed(port))
    return RT_CLOSED;
  if (!port->peer && !port->in_line && (how & RT_FIRST || !service->shared))
    seek_peer(port, false);
  if (port->peer && is_offering(port->peer) && rt_suits(how, port->peer->how)) {
    port->waiting = NULL;
    return RT_READY;
  }
  return port->role == RT_PROVIDER && !service->ends[RT_CLIENT] ? RT_ONLY_FED_BACK : RT_NOT_YET;
}

RtReadiness rt_watch(RtThread *t, RtProcess *watcher, RtProcess *taker, RtPort *port,
                     unsigned how) {
  if (port->service) {
    RtLock *lock = rt_service_lock(t, port->service);
    RtReadiness readiness = watch_locked(t, watcher, port, how);
    rt_unlock(lock);
    return readiness;
  }
  return port->role == RT_DEVICE ? rt_driver_at(port)->watch(t, watcher, taker) : RT_CLOSED;
}

RT_INLINE void unwatch_locked(RtThread *t, const RtProcess *watcher, RtPort *port) {
  if (port->waiting != watcher || !(port->how & RT_WATCHING))
    return;
  port->waiting = NULL;
  if (port->in_line)
    leave_line(port);
  else if (port->peer && !port->open && port->service->shared)
    rt_unbind(t, port); /* It had been promised a peer, which keeps its place in line. */
}

void rt_unwatch(RtThread *t, RtProcess *watcher, RtPort *port) {
  if (port->service) {
    RtLock *lock = rt_service_lock(t, port->service);
    unwatch_locked(t, watcher, port);
    rt_unlock(lock);
  } else if (port->role == RT_DEVICE && rt_driver_at(port)->unwatch) {
    rt_driver_at(port)->unwatch(watcher);
  }
}

bool rt_glance(RtThread *t, RtProcess *taker, RtPort *port, unsigned how) {
  if (!port->service) {
    bool ready = rt_watch(t, taker, taker, port, how) == RT_READY;
    rt_unwatch(t, taker, port);
    return ready;
  }
  RtLock *lock = rt_service_lock(t, port->service);
  bool ready = (port->peer || port->service->lines[!port->role]) &&
               watch_locked(t, taker, port, how) == RT_READY;
  unwatch_locked(t, taker, port);
  rt_unlock(lock);
  return ready;
}
