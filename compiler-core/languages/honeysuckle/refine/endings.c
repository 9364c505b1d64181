/* Where a provider waits for a new client, and which clients can only come to it. */
#include "compiler-core/languages/honeysuckle/refine/endings.h"
#include "compiler-core/languages/honeysuckle/design/design.h"
#include "compiler-core/languages/honeysuckle/refine/counting.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"

/* The most levels through which the other providers of a service are sought. */
enum { MOST_LEVELS = 64 };

static gboolean is_communication(const HsProcess *process) {
  return process->kind >= HS_PROCESS_SEND && process->kind <= HS_PROCESS_ACQUIRE;
}

static gboolean may_take_client(const HsAnalysis *analysis, const HsProcess *communication) {
  return communication && communication->checked->port->role == HS_ROLE_PROVIDER &&
         (hs_refine_comm_flags(analysis->refinement, communication) &
          (HS_COMM_FIRST | HS_COMM_FIRST_UNLESS_OPEN));
}

static gboolean any_guard_takes_client(const HsAnalysis *analysis, HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if (may_take_client(analysis, clause->guard) ||
        any_guard_takes_client(analysis, clause->clauses))
      return TRUE;
  return FALSE;
}

/* An `otherwise` is not ready at once if it stands for the client's leaving. */
static gboolean goes_on_without_client(const HsAnalysis *analysis, const HsProcess *selection) {
  gboolean goes_on = FALSE;
  HS_FOREACH (HsClause, clause, selection->items) {
    if (clause->kind == HS_CLAUSE_REPLICATION ||
        (clause->guard &&
         hs_refine_comm_flags(analysis->refinement, clause->guard) & HS_COMM_OPTIONAL))
      return FALSE;
    goes_on |= clause->kind == HS_CLAUSE_OTHERWISE || (clause->timing && !clause->timing->before);
  }
  return goes_on;
}

gboolean hs_level_provides(const HsNetwork *level) {
  if (level)
    HS_FOREACH (HsNetPort, port, level->ports)
      if (port->provider)
        return TRUE;
  return FALSE;
}

HsOffering hs_offering_of(const HsAnalysis *analysis, const HsProcess *process) {
  gboolean offers = FALSE;
  if (is_communication(process))
    offers = may_take_client(analysis, process);
  else if (process->kind == HS_PROCESS_IF || process->kind == HS_PROCESS_WHEN)
    offers = any_guard_takes_client(analysis, process->items);
  else if (process->kind == HS_PROCESS_PARALLEL)
    offers = hs_level_provides(hs_design_network_of(analysis->design, process));
  if (!offers)
    return HS_OFFERS_NOTHING;
  return process->kind == HS_PROCESS_IF && goes_on_without_client(analysis, process)
             ? HS_OFFERS_IN_PASSING
             : HS_OFFERS_AND_WAITS;
}

/* Whether a request to the service can go to another provider, in its level or in one around. */
static gboolean has_other_providers(const HsNetService *service, guint depth) {
  if (service->providers.length > 1 || service->sharing == HS_NET_DISTRIBUTED ||
      depth == MOST_LEVELS)
    return TRUE;
  if (service->provided_port)
    HS_FOREACH (HsPart, user, service->network->users) {
      const HsBinding *outer = user->bindings.items[service->provided_port->index];
      if (has_other_providers(outer->service, depth + 1))
        return TRUE;
    }
  return FALSE;
}

gboolean hs_is_sole_provider(const HsBinding *binding) {
  return binding->port->provider && binding->part->ranges.length == 0 &&
         binding->service->n_dimensions == 0 && !has_other_providers(binding->service, 0);
}

/* Whether every client from outside its level comes to the part. */
static gboolean takes_outside_clients(const HsPart *part) {
  guint outward = 0;
  HS_FOREACH (HsNetPort, port, part->network->ports)
    outward += port->provider != FALSE;
  HS_FOREACH (HsBinding, binding, part->bindings)
    if (outward == 1 && hs_is_sole_provider(binding) && binding->service->provided_port)
      return TRUE;
  return FALSE;
}

static guint sure_clients(const HsAnalysis *analysis, const HsProcess *parallel,
                          const HsProcess *component, guint from_outside) {
  const HsNetwork *level = hs_design_network_of(analysis->design, parallel);
  if (level)
    HS_FOREACH (HsPart, part, level->parts)
      if (part->node == component)
        return (guint)hs_sure_clients(analysis, part) +
               (takes_outside_clients(part) ? from_outside : 0);
  return 0;
}

const HsEndings hs_endings = {hs_offering_of, sure_clients};
