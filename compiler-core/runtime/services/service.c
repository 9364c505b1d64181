/* The rendezvous, and the queues and cycles of shared services. See service.h. */
#include "compiler-core/runtime/services/service.h"

#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/explore/steering.h"

#include <limits.h>

RT_INLINE RtLock *lock_of(RtService *service) {
  RtCycle *cycle = RT_LOAD(service->cycle);
  return cycle ? &cycle->lock : &service->lock;
}

/* The service may join a cycle meanwhile, which changes its lock. */
RtLock *rt_service_lock_atomically(RtThread *t, RtService *service) {
  for (;;) {
    RtLock *lock = lock_of(service);
    rt_lock(&t->w, lock);
    if (lock == lock_of(service))
      return lock;
    rt_unlock(lock);
  }
}

RT_INLINE void queue_push(RtPortQueue *queue, RtPort *port, bool first) {
  port->queued = true;
  port->next_queued = *queue ? (*queue)->next_queued : port;
  if (*queue)
    (*queue)->next_queued = port;
  if (!*queue || !first)
    *queue = port;
}

RT_INLINE RtPort *queue_remove_after(RtPortQueue *queue, RtPort *before) {
  RtPort *port = before->next_queued;
  before->next_queued = port->next_queued;
  if (*queue == port)
    *queue = before == port ? NULL : before;
  port->queued = false;
  return port;
}

RT_INLINE RtPort *queue_pop(RtPortQueue *queue) {
  return queue_remove_after(queue, *queue);
}

RT_INLINE bool is_offering(const RtPort *port) {
  return port->waiting && !(port->how & RT_WATCHING);
}

/* Whether the port is a synchronized client that has been served in this round. */
RT_INLINE bool awaits_next_round(const RtPort *port) {
  const RtCycle *cycle = port->service->cycle;
  return cycle && port->role == RT_CLIENT && port->round == cycle->round && !port->has_proxies;
}

RT_INLINE RtPortQueue *queue_for(RtPort *port) {
  return awaits_next_round(port) ? &port->service->cycle->next_round
                                 : &port->service->queues[port->role];
}

static void leave_queue(RtPort *port) {
  RtPortQueue *queue = queue_for(port);
  RtPort *before = *queue;
  while (before->next_queued != port)
    before = before->next_queued;
  queue_remove_after(queue, before);
}

/* Whether nothing will ever come to the port. */
RT_INLINE bool is_closed(const RtPort *port) {
  const RtService *service = port->service;
  if (port->role == RT_CLIENT)
    return !service->live_ports[RT_PROVIDER];
  return rt_has_lost_clients(service) && !service->fed_back;
}

/* Binds an unbound port to the first in the other role's queue. If there is none, the port joins
 * its own queue, at the front if `first`. */
RT_INLINE RtPort *seek_peer(RtPort *port, bool first) {
  RtService *service = port->service;
  RtPortQueue *others = &service->queues[!port->role];
  if (!*others || awaits_next_round(port)) {
    queue_push(queue_for(port), port, first);
    return NULL;
  }
  RtPort *peer = queue_pop(others);
  port->peer = peer;
  peer->peer = port;
  port->permanent = peer->permanent = !service->shared;
  return peer;
}

static void match_waiting_port(RtThread *t, RtPort *port, bool first);

static void begin_round_if_complete(RtThread *t, RtCycle *cycle) {
  if (cycle->served < cycle->clients)
    return;
  cycle->served = 0;
  cycle->round = cycle->round % UCHAR_MAX + 1;
  RtPortQueue next_round = cycle->next_round;
  cycle->next_round = NULL;
  while (next_round)
    match_waiting_port(t, queue_pop(&next_round), false);
}

void rt_leave_cycle(RtThread *t, RtPort *client) {
  RtCycle *cycle = client->service->cycle;
  cycle->clients--;
  cycle->served -= client->round == cycle->round;
  begin_round_if_complete(t, cycle);
}

static RT_NOINLINE void count_served(RtThread *t, RtPort *client) {
  RtCycle *cycle = client->service->cycle;
  if (client->has_proxies)
    return; /* They have its place in the cycle: see has_momentary_offer(). */
  client->round = cycle->round;
  cycle->served++;
  begin_round_if_complete(t, cycle);
}

/* For an offer at a port that is not open, which can only start a conduct. */
RT_INLINE void require_start(RtProcess *process, const RtPort *port, unsigned how) {
  if (RT_RARELY(!(how & RT_FIRST)) && !(port->role == RT_CLIENT && is_closed(port)))
    rt_report_not_open(process, port);
}

/* Makes the communication that two bound ports offer. The caller wakes their processes. */
RT_INLINE void communicate(RtThread *t, RtPort *port, RtPort *peer) {
  RtService *service = port->service;
  bool begins = !port->open;
  if (RT_RARELY(!rt_offer_matches(port->how, peer->how)))
    rt_report_mismatch(port, peer);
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
static void cancel_wait(RtThread *t, RtPort *port) {
  RtProcess *process = port->waiting;
  if (port->how & RT_WATCHING) {
    rt_notify(t, process);
  } else if (port->role == RT_CLIENT) {
    rt_report_no_provider(process, port);
  } else {
    port->waiting = NULL;
    rt_cut_short(process);
    rt_wake(t, process);
  }
}

/* Finds a peer for an unbound port whose process is waiting. */
static void match_waiting_port(RtThread *t, RtPort *port, bool first) {
  if (is_offering(port))
    require_start(port->waiting, port, port->how);
  if (port->how & RT_WATCHING || is_closed(port)) {
    cancel_wait(t, port); /* A watcher is only notified, and looks again for itself. */
    return;
  }
  RtPort *peer = seek_peer(port, first);
  if (!peer)
    return;
  RtProcess *process = port->waiting, *partner = peer->waiting;
  if (!is_offering(peer)) {
    rt_notify(t, partner);
    return;
  }
  communicate(t, port, peer);
  rt_wake(t, partner);
  rt_wake(t, process);
}

void rt_unbind(RtThread *t, RtPort *port) {
  RtPort *peer = port->peer;
  peer->peer_left |= peer->open && !(peer->waiting && peer->how & RT_FIRST);
  port->peer = peer->peer = NULL;
  port->permanent = peer->permanent = port->open = peer->open = false;
  if (peer->waiting)
    match_waiting_port(t, peer, true);
}

void rt_flush_queue(RtThread *t, RtService *service, int role) {
  RtPortQueue queue = service->queues[role];
  service->queues[role] = NULL;
  while (queue)
    match_waiting_port(t, queue_pop(&queue), false);
}

/* A conduct whose end depends on a value is over when either side starts another. */
RT_INLINE void end_stale_conduct(RtThread *t, RtPort *port, unsigned how) {
  if (how & RT_FIRST)
    port->peer_left = false;
  if (RT_RARELY(port->open && how & RT_FIRST) && port->service->shared)
    rt_unbind(t, port);
}

/* The step of a process whose offer was suspended. */
static void offer_again(RtWorker *w, RtProcess *self) {
  self->step = self->kind->step;
  if (rt_offer(w, self, self->choice->suspended_port, self->choice->suspended_how, self->word))
    self->step(w, self);
}

/* The clauses of a `when` share its ports. A clause that has been interrupted at a port gives up
 * the port, with its place in the queue, and offers again when it resumes. */
static RT_NOINLINE void suspend_offer(RtThread *t, RtPort *port) {
  RtProcess *process = port->waiting;
  port->waiting = NULL;
  if (port->how & RT_WATCHING) {
    rt_notify(t, process);
    return;
  }
  rt_choice(process)->suspended_port = port;
  process->choice->suspended_how = port->how;
  process->step = offer_again;
  rt_wake(t, process);
}

void rt_vacate(RtThread *t, RtPort *port) {
  if (port->waiting)
    suspend_offer(t, port);
  if (port->queued)
    leave_queue(port);
}

static bool is_within(const RtProcess *process, const RtProcess *outer) {
  while (process->clause && process != outer)
    process = process->parent;
  return process == outer;
}

/* With the lock held. Returns whether the process can go on. */
RT_INLINE bool offer_locked(RtThread *t, RtProcess *self, RtPort *port, unsigned how) {
  if (RT_RARELY(port->waiting))
    suspend_offer(t, port);
  end_stale_conduct(t, port, how);
  if (RT_RARELY(self->clause) && self->choice)
    self->choice->kept_port = NULL;
  RtPort *peer = port->peer;
  if (!port->open)
    require_start(self, port, how);
  if (!peer && RT_RARELY(is_closed(port))) {
    if (port->role == RT_CLIENT)
      rt_report_no_provider(self, port);
    rt_cut_short(self);
    return true;
  }
  port->waiting = self;
  port->how = how;
  if (!peer && (port->queued || !(peer = seek_peer(port, false))))
    return false;
  RtProcess *partner = peer->waiting;
  if (!partner)
    return false;
  if (peer->how & RT_WATCHING) {
    rt_notify(t, partner);
    return false;
  }
  communicate(t, port, peer);
  rt_wake(t, partner);
  return true;
}

static RT_NOINLINE bool offer_slow_path(RtThread *t, RtProcess *self, RtPort *port, unsigned how) {
  bool done;
  if (rt.steered)
    rt_steer_access(t, port);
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
  if (done && rt.steered)
    return !rt_steer_after_offer(t, self);
  if (done && rt.seeded && rt_random(2)) {
    rt_requeue(t, self);
    return false;
  }
  return done;
}

static RT_NOINLINE bool offer_without_lock(RtThread *t, RtProcess *self, RtPort *port,
                                           unsigned how) {
  return offer_locked(t, self, port, how);
}

/* Besides those in abi/communication.h, the usual case is to start a shared service. */
int rt_offer(RtWorker *w, RtProcess *self, RtPort *port, unsigned how, RtWord word) {
  RtService *service = port->service;
  self->word = word;
  if (RT_RARELY(!w->fast_path || !service))
    return offer_slow_path(rt_thread(w), self, port, how);
  if (RT_RARELY(port->peer || port->queued || port->peer_left || !service->shared ||
                service->cycle || is_closed(port)))
    return offer_without_lock(rt_thread(w), self, port, how);
  RtPortQueue *others = &service->queues[!port->role];
  if (!*others) {
    port->waiting = self;
    port->how = how;
    queue_push(&service->queues[port->role], port, false);
    return false;
  }
  if (RT_RARELY(!rt_offer_matches(how, (*others)->next_queued->how)))
    return offer_without_lock(rt_thread(w), self, port, how);
  RtPort *peer = queue_pop(others);
  port->peer = peer;
  peer->peer = port;
  rt_rendezvous(w, self, port, how, word, true);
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
  if (RT_RARELY(rt.steered))
    rt_steer_access(rt_thread(w), port);
  RtLock *lock = rt_service_lock(rt_thread(w), port->service);
  bool open = port->open || (port->peer_left && port->role == RT_PROVIDER);
  rt_unlock(lock);
  return open ? 0 : RT_FIRST;
}

void rt_leave(RtWorker *w, RtPort *port) {
  for (RtWord i = 0; port->role == RT_ARRAY && i < ((RtPortArray *)port)->count; i++)
    rt_leave(w, rt_port_at(port, i));
  if (!port->service)
    return;
  if (RT_RARELY(rt.steered))
    rt_steer_access(rt_thread(w), port);
  RtLock *lock = rt_service_lock(rt_thread(w), port->service);
  port->peer_left = false;
  if (port->open)
    rt_unbind(rt_thread(w), port);
  rt_unlock(lock);
}

RT_INLINE RtReadiness watch_locked(RtThread *t, RtProcess *watcher, RtProcess *taker, RtPort *port,
                                   unsigned how) {
  RtService *service = port->service;
  if (RT_RARELY(port->waiting && port->waiting != watcher)) {
    if (is_within(port->waiting, watcher))
      return RT_NOT_YET; /* A lower clause is using it, and the `when` wakes when that does. */
    suspend_offer(t, port);
  }
  end_stale_conduct(t, port, how);
  port->waiting = watcher;
  port->how = how | RT_WATCHING;
  if (!port->peer && is_closed(port))
    return RT_CLOSED;
  if (!port->peer && !port->queued && (how & RT_FIRST || !service->shared))
    seek_peer(port, false);
  if (port->peer && is_offering(port->peer) && rt_offer_matches(how, port->peer->how)) {
    port->waiting = NULL;
    if (RT_RARELY(taker->clause) && port->role == RT_CLIENT && !port->open && service->shared)
      rt_choice(taker)->kept_port = port;
    return RT_READY;
  }
  /* The client of an open service may be a clause of a `when` further out. */
  if (port->open && !(how & RT_FIRST))
    return RT_NOT_YET;
  return port->role == RT_PROVIDER && rt_has_lost_clients(service) ? RT_ONLY_FED_BACK : RT_NOT_YET;
}

RtReadiness rt_watch(RtThread *t, RtProcess *watcher, RtProcess *taker, RtPort *port,
                     unsigned how) {
  if (port->service) {
    RtLock *lock = rt_service_lock(t, port->service);
    RtReadiness readiness = watch_locked(t, watcher, taker, port, how);
    rt_unlock(lock);
    return readiness;
  }
  return port->role == RT_DEVICE ? rt_driver_at(port)->watch(t, watcher, taker) : RT_CLOSED;
}

RT_INLINE void unwatch_locked(RtThread *t, const RtProcess *watcher, RtPort *port) {
  if (port->waiting != watcher || !(port->how & RT_WATCHING))
    return;
  port->waiting = NULL;
  if (port->queued)
    leave_queue(port);
  else if (port->peer && !port->open && port->service->shared)
    rt_unbind(t, port); /* It had been promised a peer, which keeps its place in the queue. */
}

bool rt_port_is_taken(RtThread *t, const RtProcess *watcher, RtPort *port) {
  if (!port->service || port->role != RT_CLIENT)
    return false;
  RtLock *lock = rt_service_lock(t, port->service);
  const RtProcess *other = port->waiting;
  bool taken = other && !is_within(other, watcher) && !is_within(watcher, other) &&
               (port->peer ? !is_offering(port->peer) : !is_closed(port));
  rt_unlock(lock);
  return taken;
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

void rt_release_provider(RtThread *t, RtProcess *taker) {
  RtPort *port = taker->choice->kept_port;
  if (!port)
    return;
  taker->choice->kept_port = NULL;
  RtLock *lock = rt_service_lock(t, port->service);
  if (port->peer && !port->open && !port->waiting)
    rt_unbind(t, port);
  rt_unlock(lock);
}

bool rt_test_guard(RtThread *t, RtProcess *taker, RtPort *port, unsigned how) {
  if (!port->service) {
    bool ready = rt_watch(t, taker, taker, port, how) == RT_READY;
    rt_unwatch(t, taker, port);
    return ready;
  }
  RtLock *lock = rt_service_lock(t, port->service);
  bool ready = (port->peer || port->service->queues[!port->role]) &&
               watch_locked(t, taker, taker, port, how) == RT_READY;
  unwatch_locked(t, taker, port);
  rt_unlock(lock);
  return ready;
}
