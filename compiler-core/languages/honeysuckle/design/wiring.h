/* The wiring of a `parallel`: which instance of a network's service each port of each part attaches
 * to. A "binding" joins one port to a service, and holds an attach rule that picks the instance.
 * Each rule is spelt out once, by instance.c, as a small expression (HsPick) that holds for any
 * configuration values. attach.c evaluates it for the graph that is verified, and lower/parallel.c
 * translates it for the network that runs.
 *
 * A service has as many instances as the product of the counts of its `dimensions`: one if it has
 * none. They are numbered here from 0, the last dimension varying fastest. Take the parts in order,
 * each copy of a replicated part in order, and attach a copy's provider ports before its client
 * ports. For a sieve:
 *
 *   network                                 provides Numbers     consumes Numbers
 *     repeat for 3
 *       Numbers > Numbers
 *   parallel
 *     counter                                                    FIRST: 0
 *     for each Natural from 1 for 2
 *       filter                              NEXT: 0, then 1      FOLLOW: 1, then 2
 *     printer                               NEXT: 2
 *
 * A service with a `provided_port` or `consumed_port` continues outside: its instance 0 is whatever
 * that port of the enclosing process is attached to (if that port is an array, instance k is its
 * element k). */
#pragma once

#include "compiler-core/languages/honeysuckle/design/network.h"

typedef enum {
  /* Instance 0. All the providers of a distributed service attach so. */
  HS_ATTACH_FIRST,
  /* The next instance that no port of the same role has taken by this rule. */
  HS_ATTACH_NEXT,
  /* The instance that `indices` name, which count from 1; a missing index is 1. */
  HS_ATTACH_INDEXED,
  /* The instance that the declared link leads to, from the one to which this copy's port `via` is
   * attached. */
  HS_ATTACH_FOLLOW,
} HsAttachRule;

/* What the code of a part does with a port. It is recorded only if some service is synchronized. */
typedef enum {
  HS_PORT_IN_STEP = 1 << 0, /* Starts it just once in each lap: see refine/habits.c. */
  HS_PORT_LENT = 1 << 1,    /* Gives it to the components of a `parallel`. */
  HS_PORT_HOLDING = 1 << 2, /* May ask for it while it has another service open. */
} HsPortHabits;

typedef struct HsBinding HsBinding;

/* Where the condition of a pick fails, the network cannot be built. */
typedef enum {
  HS_PICK_CONSTANT,  /* `constant` */
  HS_PICK_COUNT,     /* Of `replication`. */
  HS_PICK_INSTANCES, /* How many the binding's service has. */
  /* How many instances of the service the ports of this role have taken in this way. Evaluating it
   * takes as many more as the port is wide. */
  HS_PICK_TAKE,
  HS_PICK_VIA,   /* The instance of the binding's `via`. */
  HS_PICK_INDEX, /* `index` less 1. Condition: it is from 1 to the count of `replication`. */
  HS_PICK_BELOW, /* `left`. Condition: it is below `right`. */
  HS_PICK_ADD,
  HS_PICK_MULTIPLY,
  HS_PICK_DIVIDE,    /* Condition: `right` is not 0. */
  HS_PICK_REMAINDER, /* Likewise. */
} HsPickKind;

/* An expression over the Naturals that picks an instance. It is evaluated for each copy. */
typedef struct HsPick {
  HsPickKind kind;
  guint constant;
  const HsNetReplication *replication;
  const HsNetNumber *index;
  const struct HsPick *left, *right;
} HsPick;

/* One port of a part, and the service that the port attaches to. A reference to a process has up to
 * three lists, as in `stage ; Left, Right ; 8`: the second names services for the ports with an
 * alias, and the third gives configuration values. */
struct HsBinding {
  HsPart *part;
  const HsNetPort *port; /* Of part->process. */
  HsNetService *service; /* Of part->network. NULL only after an error. */
  HsAttachRule rule;
  const HsNetLink *link;      /* For a client port: the declared link that it stands for, if any. */
  const HsNetNumber *indices; /* From the second list, or the link. They may use a part's range. */
  guint n_indices;
  const HsBinding *via;   /* For HS_ATTACH_FOLLOW: the part's provider port for link->from. */
  const HsPick *instance; /* The rule, spelt out. */
  /* Not NULL if the port leads to the next instance of a chain. It is 0 for the last of the chain,
   * whose port attaches to instance 0 of `after_chain` instead. If that is NULL the port leads
   * nowhere, and to use it is a fault. */
  const HsPick *chain_goes_on;
  HsNetService *after_chain;
  /* If not NULL the port is an array, attached to as many instances as this counts:
   * the provider's side of `alternate for`, and its ports on each repetition's private copies. */
  const HsNetReplication *width;
  /* If not NULL each repetition's copy is replicated again, so the elements are this far apart. */
  const HsNetReplication *stride;
  HsSpan span; /* Its name in the second list, else the part's span. */
  HsPortHabits habits;
};

/* The code of a part can open one service while it has another open. */
typedef struct {
  const HsNetService *response; /* To which it is responding; NULL if to none. */
  const HsNetService *held, *opened;
  const HsBinding *held_port, *opened_port; /* NULL for a service that is fed back. */
} HsNesting;

/* `for each RANGE` around a part. */
typedef struct {
  const HsProcess *node;
  HsNetNumber count; /* `count.node` is NULL. */
} HsPartRange;

/* A member of a `parallel`. */
struct HsPart {
  HsNetwork *network; /* The level whose `parallel` has this part. */
  guint index;        /* In network->parts. */
  const char *name;
  HsNetwork *process;    /* The level of the process that the part runs. NULL if unknown. */
  const HsProcess *node; /* The reference, or the process written in line. */
  HsSpan span;
  HsList ranges;           /* HsPartRange, outermost first. */
  HsList bindings;         /* HsBinding: one for each of process->ports, in that order. */
  HsList configuration;    /* HsNetNumber: the third list. */
  HsList implicit_clients; /* HsImplicitClient: see design.h. */
  HsList responses;        /* HsImplicitClient: see hs_design_add_response. */
  gboolean habits_known;   /* Its code has been walked, which gives the next two. */
  HsList nestings;         /* HsNesting */
  gboolean eager;          /* It consumes before it offers its services, or while it does. */
};
