/* The wiring of a `parallel`: the instance of a network service that each port of each member
 * attaches to. The rules hold for any configuration values, so a program can follow them as it
 * starts.
 *
 * A service has as many instances as the product of the counts of its `dimensions`: one if it has
 * none. They are numbered here from 0, the last dimension varying fastest. Take the parts in
 * order, each copy of a replicated part in order, and attach a copy's provider ports before its
 * client ports. A service with a `provided_port` or `consumed_port` continues outside: its
 * instance 0 is whatever that port of the enclosing process is attached to (if that port
 * is an array, instance k is its element k). Where a count is not known until then, a program
 * must check that each instance gets one provider, and that each index is in range. */
#pragma once

#include "compiler-core/languages/honeysuckle/design/network.h"

typedef enum {
  /* Instance 0. All the providers of a distributed service attach so. */
  HS_ATTACH_FIRST,
  /* The next instance that no port of the same role has taken by this rule. */
  HS_ATTACH_NEXT,
  /* The instance that `indices` name, which count from 1; a missing index is 1. */
  HS_ATTACH_INDEXED,
  /* (i + step) × scale ÷ divisor, where i is the instance to which this copy's port `via` is
   * attached. With a step, the last of a chain has nowhere to go: see `chain`. */
  HS_ATTACH_FOLLOW,
} HsAttachRule;

typedef struct HsBinding HsBinding;
struct HsBinding {
  HsPart *part;
  const HsNetPort *port; /* Of part->process. */
  HsNetService *service; /* Of part->network. NULL only after an error. */
  HsAttachRule rule;
  const HsNetLink *link;      /* The declared link that it follows, if any. */
  const HsNetNumber *indices; /* From the second list, or the link. They may use a part's range. */
  guint n_indices;
  const HsBinding *via;
  guint step;                      /* 0 or 1. */
  const HsNetReplication *scale;   /* Its count; NULL for 1. */
  const HsNetReplication *divisor; /* Likewise. */
  /* With a step: if `via` is the last instance of its chain, this port attaches to instance 0 of
   * `after_chain`. If that is NULL it attaches to nothing, and to use it is a fault. */
  const HsNetReplication *chain;
  HsNetService *after_chain;
  /* If not NULL the port is an array, attached to as many consecutive instances as this counts:
   * the provider's side of `alternate for`, and its ports on each level's private copies. */
  const HsNetReplication *width;
  HsSpan span; /* Its name in the second list, else the part's span. */
};

/* `for each RANGE` around a part. */
typedef struct {
  const HsProcess *node;
  HsNetNumber count; /* It has no node. */
} HsPartRange;

/* A member of a `parallel`. */
struct HsPart {
  HsNetwork *network; /* Where it stands. */
  guint index;        /* In network->parts. */
  const char *name;
  HsNetwork *process;    /* Its own level: ports, stage, and what is inside. NULL if unknown. */
  const HsProcess *node; /* The reference, or the process written in line. */
  HsSpan span;
  HsList ranges;           /* HsPartRange, outermost first. */
  HsList bindings;         /* HsBinding: one for each of process->ports, in that order. */
  HsList configuration;    /* HsNetNumber: the third list. */
  HsList implicit_clients; /* HsImplicitClient: see design.h. */
};
