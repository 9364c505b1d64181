/* Where a provider waits for a new client, and how many clients are sure to come before its
 * services close. The count is a lower bound, read from the clients' code:
 *
 *     sequence
 *       send 1 to Put          counts
 *       if
 *         is eager
 *           send 2 to Put      does not, since the other clause has none
 *         otherwise
 *           skip
 *
 * A client that is itself a provider is counted only as far as its own sure clients take it. */
#include "compiler-core/languages/honeysuckle/refine/endings.h"
#include "compiler-core/languages/honeysuckle/design/design.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"

enum {
  MOST_STEPS = 10000, /* Processes looked at for one component. The rest count for nothing. */
  DEEPEST = 200,
  MANY = 1000, /* Counts stop growing here. */
};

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

static gboolean level_provides(const HsNetwork *level) {
  if (level)
    HS_FOREACH (HsNetPort, port, level->ports)
      if (port->provider)
        return TRUE;
  return FALSE;
}

static HsOffering offering(const HsAnalysis *analysis, const HsProcess *process) {
  gboolean offers = FALSE;
  if (is_communication(process))
    offers = may_take_client(analysis, process);
  else if (process->kind == HS_PROCESS_IF || process->kind == HS_PROCESS_WHEN)
    offers = any_guard_takes_client(analysis, process->items);
  else if (process->kind == HS_PROCESS_PARALLEL)
    offers = level_provides(hs_design_network_of(analysis->design, process));
  if (!offers)
    return HS_OFFERS_NOTHING;
  return process->kind == HS_PROCESS_IF && goes_on_without_client(analysis, process)
             ? HS_OFFERS_IN_PASSING
             : HS_OFFERS_AND_WAITS;
}

/* ---- Counting ---- */

typedef struct {
  const HsAnalysis *analysis;
  guint steps, depth;
} Search;

/* One client, as its code is read. */
typedef struct {
  Search *search;
  gboolean provides;
  guint own_clients; /* That are still sure to come to it. */
  gboolean may_have_ended;
} Client;

static guint count_sessions(Client *client, const HsProcess *process, const HsPort *port);
static guint count_for_part(Search *search, const HsPart *part, guint from_outside);

static gboolean is_port(const HsPort *named, const HsPort *port) {
  while (named && named != port && named->origin != HS_PORT_FED_BACK)
    named = named->outer;
  return named == port;
}

static guint copies_of(const HsPart *part) {
  guint64 copies = 1;
  HS_FOREACH (HsPartRange, range, part->ranges)
    copies = MIN(copies * (range->count.known ? MIN(range->count.value, MANY) : 0), MANY);
  return (guint)copies;
}

/* The sessions that the parts of its level are sure to start. */
static guint count_for_service(Search *search, const HsNetService *service) {
  guint count = 0;
  if (service->n_dimensions > 0 || search->depth == DEEPEST)
    return 0;
  search->depth++;
  HS_FOREACH (HsBinding, binding, service->consumers) {
    const HsNetwork *level = binding->part->process;
    if (!level || level->stage == HS_NET_SPECIFIED || search->steps++ > MOST_STEPS)
      continue;
    Client client = {search, level_provides(level), count_for_part(search, binding->part, 0),
                     FALSE};
    count +=
        copies_of(binding->part) * count_sessions(&client, level->process, binding->port->checked);
    count = MIN(count, MANY);
  }
  search->depth--;
  return count;
}

/* An idle provider offers all its services, so a client of any will do. */
static guint count_for_part(Search *search, const HsPart *part, guint from_outside) {
  guint count = 0;
  HS_FOREACH (HsBinding, binding, part->bindings) {
    const HsNetService *service = binding->service;
    if (!binding->port->provider || part->ranges.length > 0 || service->providers.length > 1 ||
        service->sharing == HS_NET_DISTRIBUTED || service->n_dimensions > 0)
      continue;
    count += count_for_service(search, service);
    guint outward = 0;
    HS_FOREACH (HsNetPort, port, part->network->ports)
      outward += port->provider != FALSE;
    count += service->provided_port && outward == 1 ? from_outside : 0;
  }
  return count;
}

static guint count_in_clauses(Client *client, HsList clauses, const HsPort *port) {
  guint least = MANY;
  gboolean may_have_ended = client->may_have_ended;
  HS_FOREACH (HsClause, clause, clauses) {
    Client branch = *client;
    guint count = clause->body ? 0 : count_in_clauses(&branch, clause->clauses, port);
    if (clause->guard && clause->guard->checked->port->role == HS_ROLE_CLIENT)
      count += count_sessions(&branch, clause->guard, port);
    count += count_sessions(&branch, clause->body, port);
    least = MIN(least, count);
    client->own_clients = branch.own_clients;
    may_have_ended |= branch.may_have_ended;
  }
  client->may_have_ended = may_have_ended;
  return least;
}

/* A client that provides anything is followed through only the first turn. */
static guint count_in_turn(Client *client, HsList clauses, const HsPort *port) {
  const HsClause *first = clauses.length > 0 ? clauses.items[0] : NULL;
  if (!first || first->kind == HS_CLAUSE_WHILE)
    return 0;
  if (first->kind != HS_CLAUSE_REPLICATION)
    return count_sessions(client, first->body, port);
  const HsCheckedRange *range = first->range->checked;
  const HsClause *inner = first->clauses.length == 1 ? first->clauses.items[0] : NULL;
  guint turns = range->is_static ? (guint)MIN(range->count->whole, MANY) : 0;
  if (client->provides || !inner || !inner->body)
    turns = MIN(turns, 1);
  return turns * count_in_turn(client, first->clauses, port);
}

static guint count_in_callee(Client *client, const HsProcess *call, const HsPort *port) {
  const HsSymbol *callee = call->checked->symbol;
  const HsPort *inner = NULL;
  for (guint i = 0; i < call->checked->ports.length && i < callee->ports.length; i++)
    if (is_port(call->checked->ports.items[i], port))
      inner = callee->ports.items[i];
  if (callee->faulty || callee->recursive || !callee->definition) {
    client->may_have_ended |= client->provides;
    return 0;
  }
  return inner || client->provides ? count_sessions(client, callee->process, inner) : 0;
}

static guint count_in_parallel(Client *client, const HsProcess *parallel, const HsPort *port) {
  const HsNetwork *level = hs_design_network_of(client->search->analysis->design, parallel);
  if (level && port)
    HS_FOREACH (HsNetPort, inner, level->ports)
      if (!inner->provider && is_port(inner->checked, port))
        return count_for_service(client->search, inner->service);
  return 0;
}

static guint count_in_kind(Client *client, const HsProcess *process, const HsPort *port) {
  guint count = 0;
  switch (process->kind) {
  case HS_PROCESS_SEQUENCE:
    HS_FOREACH (HsProcess, item, process->items)
      count += count_sessions(client, item, port);
    return count;
  case HS_PROCESS_COMPOSITION:
    return count_sessions(client, process->composition->body, port);
  case HS_PROCESS_IF:
    return count_in_clauses(client, process->items, port);
  case HS_PROCESS_REFERENCE:
    return count_in_callee(client, process, port);
  case HS_PROCESS_REPEAT:
    count = count_in_turn(client, process->items, port);
    break;
  case HS_PROCESS_PARALLEL:
    count = count_in_parallel(client, process, port);
    break;
  case HS_PROCESS_WHEN:
  case HS_PROCESS_RECURSION:
    break;
  default:
    return is_communication(process) && port && is_port(process->checked->port, port) &&
           (hs_refine_comm_flags(client->search->analysis->refinement, process) & HS_COMM_FIRST);
  }
  client->may_have_ended |= client->provides;
  return count;
}

/* The sessions that the process is sure to start on the port, which may be NULL. */
static guint count_sessions(Client *client, const HsProcess *process, const HsPort *port) {
  Search *search = client->search;
  if (!process || !process->checked || client->may_have_ended)
    return 0;
  gboolean takes_client = (is_communication(process) || process->kind == HS_PROCESS_IF) &&
                          offering(search->analysis, process) != HS_OFFERS_NOTHING;
  if (search->steps++ > MOST_STEPS || search->depth == DEEPEST ||
      (takes_client && client->own_clients == 0)) {
    client->may_have_ended = TRUE;
    return 0;
  }
  client->own_clients -= takes_client;
  search->depth++;
  guint count = count_in_kind(client, process, port);
  search->depth--;
  return MIN(count, MANY);
}

static guint sure_clients(const HsAnalysis *analysis, const HsProcess *parallel,
                          const HsProcess *component, guint from_outside) {
  const HsNetwork *level = hs_design_network_of(analysis->design, parallel);
  if (level)
    HS_FOREACH (HsPart, part, level->parts)
      if (part->node == component)
        return count_for_part(&(Search){analysis, 0, 0}, part, from_outside);
  return 0;
}

const HsEndings hs_endings = {offering, sure_clients};
