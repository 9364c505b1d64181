/* Services, and the ports at their ends.
 *
 * A conduct is one run through a service's protocol, by one client and one provider. Their ports
 * are bound to each other while it lasts, and each is the other's peer. At a port, a process
 * either offers a communication, which it never withdraws, or watches for its peer's offer on
 * behalf of a guard. A rendezvous happens when both peers offer: the later process copies the
 * word, and wakes the earlier. A service is closed, to a port, when nothing can ever come to its
 * other end. All of this is under the service's lock.
 *
 * Nothing here trusts the compiler's proof. Two offers that do not match are a fault, and so is an
 * offer that continues a conduct when none is open.
 *
 * Sharing. An unbound port that wants to communicate waits in the service's queue for its role
 * until a port of the other role comes, so one mechanism gives both sharing and distribution,
 * first come first served. A service with one port of each role binds them permanently, and needs
 * no queue.
 *
 * For example, clients A and B share provider P, whose protocol is a request and then a reply:
 *
 *   A sends      no provider is queued, so A joins the clients' queue
 *   B sends      B queues behind A
 *   P receives   P is bound to A and takes the request; the service is open, and A wakes
 *   P sends      A is not there yet, so P waits at its port
 *   A receives   that was the last communication, so the ports are unbound, and P wakes
 *   P receives   P is bound to B
 *
 * Synchronized cycles. The clients of a synchronized service are each served once a round. Several
 * services may count their rounds together, in one cycle. If the service above were synchronized
 * and A came back before B had come at all, A would wait in the cycle's `next_round` queue.
 * Serving B completes the round, which moves A to the clients' queue. */
#pragma once

#include "compiler-core/runtime/scheduler/scheduler.h"

/* The roles, beside RT_CLIENT and RT_PROVIDER, of ports that belong to no service. */
enum {
  RT_DEVICE = 2, /* A client's port on a device: see devices/device.h. */
  RT_NOWHERE,    /* It is attached to an instance that does not exist. To use it is a fault. */
  RT_ARRAY,      /* It is the head of an RtPortArray. */
};

/* A component's port that stands in for a port of the process around it: see wiring.c. */
typedef struct {
  RtPort port;
  RtPort *original;
  const RtServices *alias; /* What the component's network calls the service, if that names it. */
} RtProxyPort;

/* A port whose role is RT_NOWHERE. */
typedef struct {
  RtPort port;
  const RtServiceInfo *empty; /* The service, if that has no instances at all; or null. */
} RtNowherePort;

typedef struct {
  RtPort port;
  RtWord count;
  RtPort *elements[];
} RtPortArray;

/* A queue of ports is a circular list, linked by `next_queued`. This points to its last. */
typedef RtPort *RtPortQueue;

/* The clients of synchronized services, each of which is served once a round. */
typedef struct {
  RtLock lock;              /* Used in place of its services' own locks. */
  unsigned char round;      /* Never 0, which a client has when its service joins the cycle. */
  unsigned clients, served; /* How many there are, and how many this round has served. */
  unsigned services;        /* How many are in the cycle. The last to go frees it. */
  RtPortQueue next_round;   /* Clients that have been served, and have come back early. */
} RtCycle;

struct RtService {
  RtLock lock;
  bool shared;       /* Ports are bound for one conduct at a time. */
  bool force_closed; /* No client will come, but one that is fed back: see termination.c. */
  bool fed_back;     /* It has an internal client, which `ends` leaves out. */
  /* Nothing provides it, since a size that only a run can tell is 0: see RtServices.zero_size. */
  bool sized_to_zero;
  unsigned live_ports[2];   /* Ports that have not ended, by role. */
  unsigned active_ports[2]; /* Those of them that have no proxies. */
  RtPortQueue queues[2];    /* Unbound ports that wait for a peer, by role. */
  RtCycle *cycle;           /* Null unless it is synchronized. */
  RtServices *family;
};

/* A family: the instances of one service that a network declares. Only a replicated one has many.
 */
struct RtServices {
  const RtServiceInfo *info;
  const char *network; /* The name of the process that made them. */
  RtWord count;
  RtPort *outer; /* As in rt_services(). */
  RtServices *next;
  const char *zero_size; /* As it is written. Only for an instance that is `sized_to_zero`. */
  bool has_cycle;
  bool within_when; /* A `when` made them, only to feed back. */
  RtService instances[];
};

typedef enum {
  RT_READY,
  RT_NOT_YET,
  RT_ONLY_FED_BACK, /* Not ready, and only a clause of the guard's own `when` could make it so. */
  RT_CLOSED,
} RtReadiness;

/* ---- service.c ---- */

RtLock *rt_service_lock_atomically(RtThread *t, RtService *service);

RT_INLINE RtLock *rt_service_lock(RtThread *t, RtService *service) {
  return t->w.single_threaded ? &service->lock : rt_service_lock_atomically(t, service);
}

/* Whether no client will ever come, unless it is a clause of the provider's own `when`. */
RT_INLINE bool rt_has_lost_clients(const RtService *service) {
  return service->force_closed || !service->live_ports[RT_CLIENT];
}

/* Parts a port from its peer. If the peer is waiting, it seeks another, from the front of its
 * queue. This and the next three need the service's lock. */
void rt_unbind(RtThread *t, RtPort *port);
/* Suspends whatever an interrupted clause is doing at a port that is about to get a proxy. */
void rt_vacate(RtThread *t, RtPort *port);
void rt_leave_cycle(RtThread *t, RtPort *client);
/* Empties the queue of one role, once the service has closed to those ports. */
void rt_flush_queue(RtThread *t, RtService *service, int role);

/* Tests a guard. If it is ready, the communication is kept for `taker`, the process that will
 * make it. If not, `watcher` is notified whenever that may have changed, until rt_unwatch(). In
 * an `if` these are one process; in a `when` they are the clause and the `when`. rt_test_guard()
 * is the same test, with no watcher. */
bool rt_test_guard(RtThread *t, RtProcess *taker, RtPort *port, unsigned how);
RtReadiness rt_watch(RtThread *t, RtProcess *watcher, RtProcess *taker, RtPort *port, unsigned how);
void rt_unwatch(RtThread *t, RtProcess *watcher, RtPort *port);
/* Whether a process of another clause is waiting at a client's port, with no provider ready. */
bool rt_port_is_taken(RtThread *t, const RtProcess *watcher, RtPort *port);
/* If a ready guard has kept a shared provider for `taker`, which has an RtChoice, gives that back
 * to the other clients. Should the process go on, its communication waits in line like any other.
 */
void rt_release_provider(RtThread *t, RtProcess *taker);

/* ---- choice.c ---- */

/* Takes back whatever the guards of an `if` hold or wait for, from a process that is ready to run
 * but is held up. It tests them afresh when it resumes. Returns whether any was watching. */
bool rt_withdraw_guards(RtThread *t, RtProcess *process);

/* ---- wiring.c ---- */

/* Ends the ports of a process. Returns whether one provided a closed service of the parent's. */
bool rt_detach_all(RtThread *t, RtProcess *process);
/* At the end of a `parallel`: the parent has its ports back, and the services are no more. */
void rt_unwire(RtThread *t, RtParallel *parallel);
/* For rt_feed_back(): the provider's end and the client's, which `owner` gets, made in `region`. */
RtPort *rt_wire_within(RtRegion *region, RtProcess *owner, const RtServiceInfo *info, RtWord width);
RtPort *rt_wire_back(RtThread *t, RtRegion *region, RtProcess *owner, RtPort *provider);
