/* The checks that an idle provider offers its services for as long as it has clients, where that
 * depends on more than one process. They run once every process has been walked without error.
 *
 * Each reports by hs_suspect() or hs_unproved(), so none refuses a program by itself. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/region.h"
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

/* withdrawal.c: a provider that ends, or stops offering a service, while it may have clients. */
void hs_check_withdrawals(const HsWalker *walker, HsLenders *lenders);

/* fed-back.c: a service whose clients are lower clauses of its own `when`. */
void hs_check_fed_back(const HsWalker *walker);

/* epilogue.c: what a provider consumes once its services have closed. */
void hs_check_epilogues(const HsWalker *walker, HsLenders *lenders);

/* parallel.c: the ports that sequential code lends to the components of a `parallel`. */
void hs_check_lent_ports(const HsWalker *walker, HsLenders *lenders);
