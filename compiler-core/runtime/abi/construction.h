/* Building and starting a `parallel` or a `when`. */
#pragma once

#include "compiler-core/runtime/abi/communication.h"

/* ---- `parallel`: rt_parallel(), its services, its components and their ports, RT_PARALLEL ---- */

enum { RT_CLIENT, RT_PROVIDER };

typedef struct RtServices RtServices;

void rt_parallel(RtWorker *w, RtProcess *self);
/* `count` instances of a service. Instance 0 continues through `outer`, a port of `self`, unless
 * that is null; if `outer` is an array, so do as many instances as it has. Sharing and distribution
 * follow from what is attached. */
RtServices *rt_services(RtWorker *w, RtProcess *self, const RtServiceInfo *info, RtWord count,
                        RtPort *outer);
/* A fault of values: `info->instances` came to `count`, so there is no `instance`, from 0. */
RT_NORETURN RT_COLD void rt_report_no_instance(RtProcess *self, const RtPlace *place,
                                               const RtServiceInfo *info, RtWord instance,
                                               RtWord count);
/* A zeroed frame. */
void *rt_component(RtWorker *w, RtProcess *self, const RtProcessKind *kind);
/* A port of the component on an instance, counted from 0. If there is no such instance, to use the
 * port is a fault. */
RtPort *rt_attach(RtWorker *w, void *component, RtServices *services, RtWord instance, int role);
/* An array of ports, on `width` instances from `first`, which are `stride` apart. */
RtPort *rt_attach_array(RtWorker *w, void *component, RtServices *services, RtWord first,
                        RtWord width, RtWord stride, int role);
/* A port of the component on whatever `outer` is attached to, for one that no network names. */
RtPort *rt_inherit(RtWorker *w, void *component, RtPort *outer);
/* An element, from 0, of an array of ports; any other port stands for all of its elements. */
RtPort *rt_port_at(RtPort *port, RtWord index);
/* Synchronizes the service of a provider's port, in one cycle with that of `with` unless that is
 * null. Call it after rt_attach(); a service that already has a cycle keeps it. */
void rt_synchronize(RtWorker *w, RtPort *port, RtPort *with);
int rt_start(RtWorker *w, RtProcess *self);
#define RT_PARALLEL(n) RT_WAIT_(n, rt_start(w, self))
/* A component that unwinds without an object that it owes calls this before RT_END. If a service of
 * the process around it has closed, that unwinds too, once the other components have ended. If not,
 * it goes on without the object. */
void rt_unwind_parent(RtProcess *self);

/* ---- `when`: rt_when(), its clauses from the highest, RT_WHEN ----
 *
 * A clause has a frame and a step function of its own, and reaches the shared objects by a pointer
 * to the frame of `self`. It is run from `pc` 0 for each response, begins with its guard's ordinary
 * RT_SEND or RT_RECEIVE, and ends with RT_END. A replicated clause is added once for each index.
 * An object that a higher clause keeps must be read from the frame again after giving way. */

/* Evaluates a timing guard for the clause `frame`: returns the delay, and sets `*from` if the guard
 * names a mark. */
typedef RtWord (*RtDelay)(RtWorker *w, void *frame, RtWord *from);

void rt_when(RtWorker *w, RtProcess *self);
/* Each returns a zeroed frame. rt_disable() knows a clause by `name`, any number but 0. */
void *rt_clause(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name,
                RtPort *port, unsigned how);
void *rt_clause_after(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name,
                      RtDelay delay);
void *rt_clause_before(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name,
                       RtDelay delay);
void *rt_clause_quiet(RtWorker *w, RtProcess *self, const RtProcessKind *kind, unsigned name);
/* Puts the clause just added in one bunch with the one before: neither pre-empts the other. */
void rt_clause_joins(RtWorker *w, RtProcess *self);
/* After rt_when(): the client's end of a service that is fed back within it. If `*provider` is null
 * the service has no port, and one is made: an array of `width`, unless that is 0. Both last as
 * long as the `when`: one that was made is set to null again at its end. */
RtPort *rt_feed_back(RtWorker *w, RtProcess *self, const RtServiceInfo *info, RtPort **provider,
                     RtWord width);
int rt_alternate(RtWorker *w, RtProcess *self);
#define RT_WHEN(n) RT_WAIT_(n, rt_alternate(w, self))

/* Disables the clauses of that name in the innermost `when` that has any; 0 is `disable this`. */
void rt_disable(RtWorker *w, RtProcess *self, unsigned name);
void rt_terminate(RtWorker *w, RtProcess *self);
