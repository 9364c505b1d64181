/* Sending, receiving, and choosing among communications. services/service.h explains how they work,
 * and defines the terms. */
#pragma once

#include "compiler-core/runtime/abi/process.h"

typedef struct RtService RtService;

/* One process's end of a service. Its fields belong to the run time, and are here so that the usual
 * rendezvous can be compiled in line. */
struct RtPort {
  RtPort *peer;       /* The port that this one is bound to, or null. */
  RtProcess *waiting; /* The process that offers or watches here, or null. */
  unsigned short how; /* Of the offer or the watch. */
  _Bool permanent;    /* The service is not shared, so `peer` stays bound between conducts. */
  _Bool open;         /* The service has started, and is not known to be complete. */
  unsigned char role;
  unsigned char round;   /* The last round of a synchronized cycle in which the port was served. */
  _Bool queued;          /* It is in an RtPortQueue, waiting for a peer. */
  _Bool has_proxies : 1; /* Components of its process use the service in its place. */
  _Bool is_proxy : 1;    /* It is such a component's port, an RtProxyPort made by rt_inherit(). */
  _Bool internal : 1;    /* A `when` feeds back through it. */
  _Bool ended : 1;       /* Its process has ended. */
  _Bool peer_left : 1; /* Its peer has left an open service, and its process has yet to see that. */
  RtService *service;  /* Null unless the role is RT_CLIENT or RT_PROVIDER. */
  RtPort *next_queued;
  RtPort *sibling; /* Among its process's ports. */
};

/* `how` is a constant made of these. */
enum {
  RT_FIRST = 1,    /* It starts the service. */
  RT_LAST = 2,     /* The service is sure to be complete after it. */
  RT_SENDS = 4,    /* Only guards need say so: a send or transfer, not a receive or acquire. */
  RT_WATCHING = 8, /* Set by the run time: a guard waits here, and offers nothing yet. */
};
/* Stands for the class of the message, and for whether it is an object: from 1 to 4095. A partner
 * has to go the other way, have the same tag, and agree on RT_FIRST. A guard is not ready for any
 * other, and to meet any other in a rendezvous is a fault. */
#define RT_TAG(tag) ((tag) << 4)
/* RT_FIRST unless the service is open, for a communication that may or may not start it. */
unsigned rt_starting(RtWorker *w, RtPort *port);

int rt_send(RtWorker *w, RtProcess *self, RtPort *port, unsigned how, RtWord word);
int rt_receive(RtWorker *w, RtProcess *self, RtPort *port, unsigned how);

/* The sender gives up a reference, and the receiver finds it in `self->word`. A sender that has to
 * unwind gets it back there. A signal is any word. */
#define RT_SEND(n, port, how, word) RT_WAIT_(n, RT_SEND_(w, self, port, how, word))
#define RT_RECEIVE(n, port, how) RT_WAIT_(n, RT_RECEIVE_(w, self, port, how))

/* Ends the conduct at a port of either role, if one is open: a client leaves by `otherwise`. An
 * array stands for each of its elements. */
void rt_leave(RtWorker *w, RtPort *port);

/* The port of a service that the run time provides, by its row in devices/table.h. */
RtPort *rt_device_port(unsigned device);

/* ---- An `if` that can wait ----
 *
 *   frame->mark = rt_now(w);  (only if a timing guard has no mark of its own)
 *   for (;;) {
 *     if (condition) { rt_chosen(w, self); goto first; }
 *     if (rt_ready(w, self, port, how)) { rt_chosen(w, self); goto second; }
 *     if (rt_after(w, self, deadline)) { rt_chosen(w, self); goto third; }
 *     RT_AWAIT(n);
 *     if (self->unwinding) goto end;
 *   }
 *
 * A guard only tests. Its clause begins with the ordinary RT_SEND or RT_RECEIVE, whose partner is
 * then sure to be there. */
int rt_ready(RtWorker *w, RtProcess *self, RtPort *port, unsigned how);
int rt_after(RtWorker *w, RtProcess *self, RtWord deadline);
int rt_before(RtWorker *w, RtProcess *self, RtWord deadline);
/* For a provider whose client may pass over a choice. This comes before the guards: if it is true
 * and none of them is ready, the client has left or gone further, and `otherwise` is taken. That
 * clause begins with rt_accept_leave(). */
int rt_left(RtWorker *w, RtProcess *self, RtPort *port);
void rt_accept_leave(RtWorker *w, RtPort *port);
void rt_chosen(RtWorker *w, RtProcess *self);
int rt_await(RtWorker *w, RtProcess *self);
#define RT_AWAIT(n) RT_WAIT_(n, rt_await(w, self))

/* ---- The usual cases of those, in line ---- */

/* The values of `choosing`. */
enum { RT_FIRST_TEST, RT_SECOND_TEST, RT_GUARDS_WATCHING };

#ifdef __TINYC__
#define RT_SEND_ rt_send
#define RT_RECEIVE_ rt_receive
#else
#define RT_INLINE static inline __attribute__((always_inline, unused))

int rt_offer(RtWorker *w, RtProcess *self, RtPort *port, unsigned how, RtWord word);
void rt_wake_later(RtWorker *w, RtProcess *process);

/* On the fast path: completes the communication that the port's peer offers, and wakes the peer's
 * process. With `shared`, the ports are unbound if that completes the service. */
RT_INLINE void rt_rendezvous(RtWorker *w, RtProcess *self, RtPort *port, unsigned how, RtWord word,
                             int shared) {
  RtPort *peer = port->peer;
  RtProcess *partner = peer->waiting;
  if (how & RT_SENDS)
    partner->word = word;
  else
    self->word = partner->word;
  peer->waiting = 0;
  _Bool open = !((how | peer->how) & RT_LAST);
  port->open = peer->open = open;
  if (!open && shared)
    port->peer = peer->peer = 0;
  if (w->next || RT_RARELY(partner->clause))
    rt_wake_later(w, partner);
  else
    w->next = partner;
}

/* Whether an offer is the counterpart of `how`, which is a guard or another offer. */
RT_INLINE int rt_offer_matches(unsigned how, unsigned offer) {
  return ((how ^ offer) & ~RT_LAST) == RT_SENDS;
}

/* The same test, for an offer that most likely matches. Most often it is one comparison. */
RT_INLINE int rt_offer_differs(unsigned how, const RtPort *peer) {
  return RT_RARELY(peer->how != (unsigned short)(how ^ RT_SENDS)) &&
         !rt_offer_matches(how, RT_PEEK(peer->how));
}

/* Returns whether the communication is done. Anything unusual is left to rt_offer(). */
RT_INLINE int rt_offer_inline(RtWorker *w, RtProcess *self, RtPort *port, unsigned how,
                              RtWord word) {
  /* A momentary service has one communication, and two clauses of a `when` may share its port. */
  _Bool momentary = (how & RT_FIRST) && (how & RT_LAST);
  if (RT_RARELY(!w->fast_path || !(how & RT_FIRST ? port->permanent : port->open) ||
                (momentary && port->waiting)))
    return rt_offer(w, self, port, how, word);
  RtPort *peer = port->peer;
  RtProcess *partner = peer->waiting;
  if (!partner) {
    if (how & RT_SENDS)
      self->word = word;
    port->waiting = self;
    port->how = how;
    return 0;
  }
  if (rt_offer_differs(how, peer))
    return rt_offer(w, self, port, how, word);
  rt_rendezvous(w, self, port, how, word, !(how & RT_FIRST) && !port->permanent);
  return 1;
}

RT_INLINE int rt_ready_inline(RtWorker *w, RtProcess *self, RtPort *port, unsigned how) {
  if (RT_RARELY(!w->fast_path || self->choosing == RT_GUARDS_WATCHING || !port->permanent))
    return rt_ready(w, self, port, how);
  return port->peer->waiting && rt_offer_matches(how, port->peer->how);
}

RT_INLINE void rt_chosen_inline(RtWorker *w, RtProcess *self) {
  if (self->choosing == RT_GUARDS_WATCHING)
    rt_chosen(w, self);
  self->choosing = RT_FIRST_TEST;
}

#define RT_SEND_(w, self, port, how, word) rt_offer_inline(w, self, port, (how) | RT_SENDS, word)
#define RT_RECEIVE_(w, self, port, how) rt_offer_inline(w, self, port, (how) & ~RT_SENDS, 0)
#define rt_ready(w, self, port, how) rt_ready_inline(w, self, port, how)
#define rt_chosen(w, self) rt_chosen_inline(w, self)
#endif
