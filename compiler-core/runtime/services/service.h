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

enum { HS_CONSOLE = 2, HS_KEYBOARD, HS_WATCHMAN, HS_NOWHERE, HS_ARRAY }; /* Further roles. */

/* A component's port that stands in for one of the process around it. */
typedef struct {
  HsPort port;
  HsPort *lender;
  const HsServices *via; /* What its own network calls the service, if that names it. */
} HsHeir;

typedef struct {
  HsPort port;
  HsWord count;
  HsPort *elements[];
} HsPortArray;

/* A line of ports is a ring, known by its last. */
typedef HsPort *HsLine;

/* The clients of synchronized services, each of which is served once a round. */
typedef struct {
  HsLock lock; /* Stands for those of its services. */
  unsigned char round;
  unsigned members, served, services;
  HsLine held; /* Those that have come back early. */
} HsCycle;

struct HsService {
  HsLock lock;
  bool shared;        /* Ports are bound for one conduct at a time. */
  bool forsaken;      /* Its clients will never come: see rings.c. */
  bool fed_back;      /* It has an internal client, which `ends` leaves out. */
  unsigned ends[2];   /* Ports that have not ended, by role. */
  unsigned active[2]; /* Those that are not lent. */
  HsLine lines[2];
  HsCycle *cycle;
  HsServices *family;
};

struct HsServices {
  const HsServiceInfo *info;
  const char *network; /* The name of the process that made them. */
  HsWord count;
  HsPort *outer;
  HsServices *next;
  bool has_cycle;
  HsService instances[];
};

typedef enum {
  HS_READY,
  HS_NOT_YET,
  HS_ONLY_FED_BACK, /* Not ready, and it has no client but its own `when`. */
  HS_CLOSED,
} HsReadiness;

/* ---- service.c ---- */

HsLock *hs_service_lock_atomically(HsThread *t, HsService *service);

HS_INLINE HsLock *hs_service_lock(HsThread *t, HsService *service) {
  return t->w.solo ? &service->lock : hs_service_lock_atomically(t, service);
}

/* With the lock held. */
void hs_unbind(HsThread *t, HsPort *port);
/* Puts aside whatever an interrupted clause is doing at a port that is to be lent. */
void hs_vacate(HsThread *t, HsPort *port);
void hs_leave_cycle(HsThread *t, HsPort *client);
void hs_dismiss(HsThread *t, HsService *service, int role);

/* Tests a guard. If it is ready, the communication is kept for `taker`. If not, `watcher` is poked
 * when it may be, until hs_unwatch(); hs_glance() is the same test, with no watcher. */
bool hs_glance(HsThread *t, HsProcess *taker, HsPort *port, unsigned how);
HsReadiness hs_watch(HsThread *t, HsProcess *watcher, HsProcess *taker, HsPort *port, unsigned how);
void hs_unwatch(HsThread *t, HsProcess *watcher, HsPort *port);

/* ---- wiring.c ---- */

/* Ends the ports of a process. Returns whether one provided a closed service of the parent's. */
bool hs_detach_all(HsThread *t, HsProcess *process);
/* At the end of a `parallel`: the parent has its ports back, and the services are no more. */
void hs_unwire(HsThread *t, HsParallel *parallel);
/* For hs_feed_back(): the provider's end and the client's, which `owner` gets, made in `region`. */
HsPort *hs_wire_within(HsRegion *region, HsProcess *owner, const HsServiceInfo *info, HsWord width);
HsPort *hs_wire_back(HsThread *t, HsRegion *region, HsProcess *owner, HsPort *provider);

/* ---- environment: console.c, keyboard.c ---- */

/* Returns 0, or an errno. */
int hs_write_all(int descriptor, const char *bytes, size_t length);
void hs_console_write(HsThread *t, HsWord string);
void hs_console_flush(void);
/* Writes what is left, and lets no other thread write again. */
void hs_console_close(void);
/* The same, for a thread that may itself be in the middle of writing. */
void hs_console_salvage(void);

bool hs_keyboard_receive(HsThread *t, HsProcess *self);
bool hs_keyboard_watch(HsThread *t, HsProcess *watcher, HsProcess *taker);
void hs_keyboard_unwatch(HsProcess *watcher);
void hs_keyboard_deliver(HsThread *t);
/* Whether a process waits for it, and whether that needs more input. */
bool hs_keyboard_is_awaited(void);
bool hs_keyboard_is_hungry(void);
/* For the keeper, when there is input. */
void hs_keyboard_read(void);
