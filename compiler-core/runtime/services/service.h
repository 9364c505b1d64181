/* Services, and the ports at their ends.
 *
 * Two ports are bound to each other while they conduct a service. An unbound port that wants to
 * communicate stands in the service's line for its role until one of the other role comes, so one
 * mechanism gives both sharing and distribution, first come first served. A service with one port
 * of each role binds them for good, and they are then plain: a rendezvous is a look at the peer.
 *
 * A port either offers a communication, which it never withdraws, or watches for its peer's offer
 * on behalf of a guard. All of this is under the service's lock. */
#pragma once

#include "compiler-core/runtime/scheduler/scheduler.h"

/* The roles, beside RT_CLIENT and RT_PROVIDER, of ports that belong to no service. */
enum {
  RT_DEVICE = 2, /* A client's port on a device: see devices/device.h. */
  RT_NOWHERE,    /* It is attached to an instance that does not exist. To use it is a fault. */
  RT_ARRAY,      /* It is the head of an RtPortArray. */
};

/* A component's port that stands in for one of the process around it. */
typedef struct {
  RtPort port;
  RtPort *original;
  const RtServices *alias; /* What its own network calls the service, if that names it. */
} RtProxyPort;

typedef struct {
  RtPort port;
  RtWord count;
  RtPort *elements[];
} RtPortArray;

/* A line of ports is a ring, known by its last. */
typedef RtPort *RtPortQueue;

/* The clients of synchronized services, each of which is served once a round. */
typedef struct {
  RtLock lock; /* Stands for those of its services. */
  unsigned char round;
  unsigned clients, served, services;
  RtPortQueue next_round; /* Those that have come back early. */
} RtCycle;

struct RtService {
  RtLock lock;
  bool shared;              /* Ports are bound for one conduct at a time. */
  bool force_closed;        /* Its clients will never come: see rings.c. */
  bool fed_back;            /* It has an internal client, which `ends` leaves out. */
  unsigned live_ports[2];   /* Ports that have not ended, by role. */
  unsigned active_ports[2]; /* Those that are not lent. */
  RtPortQueue queues[2];
  RtCycle *cycle;
  RtServices *family;
};

struct RtServices {
  const RtServiceInfo *info;
  const char *network; /* The name of the process that made them. */
  RtWord count;
  RtPort *outer;
  RtServices *next;
  bool has_cycle;
  RtService instances[];
};

typedef enum {
  RT_READY,
  RT_NOT_YET,
  RT_ONLY_FED_BACK, /* Not ready, and it has no client but its own `when`. */
  RT_CLOSED,
} RtReadiness;

/* ---- service.c ---- */

RtLock *rt_service_lock_atomically(RtThread *t, RtService *service);

RT_INLINE RtLock *rt_service_lock(RtThread *t, RtService *service) {
  return t->w.single_threaded ? &service->lock : rt_service_lock_atomically(t, service);
}

/* With the lock held. */
void rt_unbind(RtThread *t, RtPort *port);
/* Puts aside whatever an interrupted clause is doing at a port that is to be lent. */
void rt_vacate(RtThread *t, RtPort *port);
void rt_leave_cycle(RtThread *t, RtPort *client);
void rt_flush_queue(RtThread *t, RtService *service, int role);

/* Tests a guard. If it is ready, the communication is kept for `taker`. If not, `watcher` is
 * notified when it may be, until rt_unwatch(); rt_test_guard() is the same test, with no watcher.
 */
bool rt_test_guard(RtThread *t, RtProcess *taker, RtPort *port, unsigned how);
RtReadiness rt_watch(RtThread *t, RtProcess *watcher, RtProcess *taker, RtPort *port, unsigned how);
void rt_unwatch(RtThread *t, RtProcess *watcher, RtPort *port);

/* ---- wiring.c ---- */

/* Ends the ports of a process. Returns whether one provided a closed service of the parent's. */
bool rt_detach_all(RtThread *t, RtProcess *process);
/* At the end of a `parallel`: the parent has its ports back, and the services are no more. */
void rt_unwire(RtThread *t, RtParallel *parallel);
/* For rt_feed_back(): the provider's end and the client's, which `owner` gets, made in `region`. */
RtPort *rt_wire_within(RtRegion *region, RtProcess *owner, const RtServiceInfo *info, RtWord width);
RtPort *rt_wire_back(RtThread *t, RtRegion *region, RtProcess *owner, RtPort *provider);
