/* Slots: the ports of the process that is being proved.
 *
 * One port has several names when it is passed on to other processes. The walk follows those calls,
 * so it maps every HsPort that stands for the same port to one slot. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/design/design.h"

typedef struct HsWalker HsWalker;

/* A step of a service that the process waits for as a guard, and so does not commit to. */
typedef struct {
  const HsProcess *step; /* In the service. */
  HsSpan span;           /* Of the guard in the process. */
} HsSelective;

typedef struct HsSlot {
  const HsPort *port;  /* As the walked process declares it. */
  const HsPort *local; /* The same port, as the routine at call depth `depth` names it. */
  guint depth;
  /* A name for it in a callee, where just one of the two is the Environment's; or NULL. */
  const HsPort *substituted;
  gboolean is_handed_on;    /* A callee, or a composition in line, has a name of its own for it. */
  struct HsSlot *provider;  /* If this is the client's end of a fed-back service: the other end. */
  guint uses;               /* Grows whenever the walk meets a use of the port. */
  gboolean communicates;    /* Some use is more than handing it to a process that is called. */
  HsSpan indexed;           /* A communication that names an instance; or absent. */
  guint64 highest_instance; /* That any names; G_MAXUINT64 unless all are positive constants. */
  guint index;              /* In the walker's list of slots. */
  HsList selective;         /* HsSelective */
  HsList inner_ports; /* HsNetPort: what stands for this port in each `parallel` in the process. */
  gboolean lent_in_clause; /* Such a `parallel` stands below a higher clause. */
  HsSpan lent_again; /* One that provides it, in a loop, a recursion or a `when`; or absent. */
  HsSpan
      epilogue_use; /* A use as a client once the provided services may have closed; or absent. */
  /* Whether the port is an array depends on the network that uses the process, so the walk only
   * records code that would be wrong in either case, and server.c judges it. */
  HsSpan needs_plain; /* Code that is wrong if the port is an array; or absent. */
  HsSpan needs_array; /* Code that is wrong unless the port is an array; or absent. */
} HsSlot;

/* The slot for a port in scope. A port that is fed back within a `when` gets its slot on first use.
 * If the port or its service has errors, stops the walk and returns NULL. */
HsSlot *hs_slot_of(HsWalker *walker, const HsPort *port);

/* Records code that is wrong if the port is an array. */
void hs_slot_needs_plain(HsWalker *walker, HsSlot *slot, HsSpan span);

/* Whether the slot's service is one communication, and so is never open while other code runs. */
gboolean hs_slot_is_single_step(const HsSlot *slot);

/* What the slot is connected to in `part`, which is one use of the process in a network. Either may
 * be NULL; a slot that is fed back has no binding, but may have a service. */
const HsBinding *hs_slot_binding(const HsPart *part, const HsSlot *slot);
const HsNetService *hs_slot_service(const HsPart *part, const HsSlot *slot);
/* NULL if the part provides nothing. */
const HsBinding *hs_first_provided(const HsPart *part);
