/* The checks that an idle provider offers its services for as long as it has clients, where that
 * depends on more than one process. They run once every process has been walked without error.
 *
 * Each reports by hs_suspect() or hs_unproved(), so none refuses a program by itself. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/sentinel.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

/* A place where a port of some level is connected. `binding` is NULL if the port is fed back. */
typedef struct {
  const HsPart *part;
  const HsBinding *binding;
} HsHost;

/* From an HsNetPort of a `parallel` within sequential code, to a GArray of its HsHosts. */
typedef GHashTable HsLenders;

/* offers.c */

/* Every HsHost of a port of the level. Free the array. */
GArray *hs_hosts_of(HsLenders *lenders, const HsNetwork *level, const HsNetPort *port);
/* Appends the hosts, one level further out, of each service that the binding can lead to. In the
 * last copy of a chain that is another one than in the rest. */
void hs_add_outer_hosts(GArray *hosts, HsLenders *lenders, const HsBinding *binding);

/* How a provider can come to withdraw some of its services for good. */
typedef struct {
  GHashTable *marks;    /* By the provider's HsPort: counted if withdrawn, final if the cause. */
  gboolean happens;     /* It can happen at all. */
  gboolean by_request;  /* It happens only in the response to a final request. */
  gboolean needs_final; /* Without a final request, the provider would be cut short. */
  gboolean in_response; /* It happens only by the process ending, within a response. */
  gboolean has_work;  /* To cut it short may skip a request of its own, or a change to a result. */
  gboolean may_go_on; /* It may make another offer after a final request. */
  const HsSentinel *sentinel; /* What HS_MARK_SENTINEL stands for; or NULL. */
} HsEnding;

/* clients.c. Whether, in every network that uses the process, no request comes once it has stopped.
 * `may_count` allows a proof by count, which holds only if the whole process ends. */
gboolean hs_no_request_comes(const HsWalker *walker, HsLenders *lenders, const HsEnding *ending,
                             gboolean may_count);

/* withdrawal.c: what a provider skips if it is cut short (skipping.h). Returns a more precise walk
 * of the process, which `arena` owns, if it had to make one. */
const HsWalker *hs_find_skipping(const HsWalker *walker, HsArena *arena);

/* withdrawal.c: a provider that ends, or stops offering a service, while it may have clients. It
 * needs hs_find_skipping() to have seen every process, and `precise` is what that returned. */
void hs_check_withdrawals(const HsWalker *walker, const HsWalker *precise, HsLenders *lenders);

/* fed-back.c: a service whose clients are lower clauses of its own `when`. */
void hs_check_fed_back(const HsWalker *walker);

/* fed-back-order.c, for the client's end of such a service. `has_own_instances` says that no
 * `alternate for` answers for its instances. */
void hs_check_fed_back_order(const HsWalker *walker, const HsSlot *client,
                             gboolean has_own_instances);

/* epilogue.c: what a provider consumes once its services have closed. */
void hs_check_epilogues(const HsWalker *walker, HsLenders *lenders);

/* empty.c: a process that comes back to a `when` or a `parallel` that may have no provider. */
void hs_check_empty_whens(const HsWalker *walker, HsLenders *lenders);

/* lending.c: the ports that sequential code lends to the components of a `parallel`. */
void hs_check_lent_ports(const HsWalker *walker, HsLenders *lenders);
