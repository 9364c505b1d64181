/* Tells the digraph of a program who its real clients are, and in which order they open services.
 *
 * Any service of a design may have an outside client. A program has only the clients in its text,
 * and those of the services in the interface of the system's root. */
#include "compiler-core/languages/honeysuckle/design/system.h"

HsCodeExtent hs_level_code(const HsNetwork *network) {
  HsCodeExtent *code = &network->private->code;
  if (*code != HS_CODE_UNKNOWN)
    return *code;
  const HsProcess *body = network->composition ? network->composition->body : network->process;
  if (network->stage != HS_NET_COMPOSED)
    return *code = body != NULL ? HS_CODE_ALL : HS_CODE_NONE;
  *code = HS_CODE_SOME; /* The answer for a level that is part of itself. */
  HsCodeExtent found = HS_CODE_UNKNOWN;
  HS_FOREACH (HsPart, part, network->parts) {
    HsCodeExtent one = part->process != NULL ? hs_level_code(part->process) : HS_CODE_NONE;
    found = found == HS_CODE_UNKNOWN || found == one ? one : HS_CODE_SOME;
  }
  return *code = found != HS_CODE_UNKNOWN ? found : HS_CODE_NONE;
}

static gboolean allows_response(const HsPart *part, const HsNetLink *held,
                                const HsNetLink *opened) {
  HS_FOREACH (HsNesting, nesting, part->nestings) {
    if ((nesting->response == NULL || nesting->response == opened->from) &&
        nesting->held == held->to && nesting->opened == opened->to)
      return TRUE;
  }
  return !part->habits_known || hs_level_is_designed(part->process);
}

/* The use of an implicit client that a link stands for; NULL if it is not certain. */
static const HsUse *find_use(const HsDesignOrigin *origin) {
  HS_FOREACH (HsStoredClient, stored, origin->part->implicit_clients) {
    for (guint i = 0; i < stored->client.n_uses && !stored->client.tentative; i++) {
      if (&stored->use_origins[i] == origin)
        return &stored->client.uses[i];
    }
  }
  return NULL;
}

static gboolean allows_client(const HsDesignOrigin *held, const HsDesignOrigin *opened) {
  const HsUse *first = find_use(held), *second = find_use(opened);
  if (first == NULL || second == NULL || first == second || !opened->part->habits_known)
    return TRUE;
  HS_FOREACH (HsNesting, nesting, opened->part->nestings) {
    if (nesting->held_port == first->port && nesting->opened_port == second->port)
      return TRUE;
  }
  return FALSE;
}

static gboolean code_allows_order(gconstpointer held_origin, gconstpointer opened_origin) {
  const HsDesignOrigin *held = held_origin, *opened = opened_origin;
  if (held->link == NULL && opened->link == NULL && held->part != NULL && opened->part != NULL)
    return allows_client(held, opened);
  if (held->link == NULL || opened->link == NULL || held->link->to == opened->link->to)
    return TRUE;
  const HsList *providers = &opened->link->from->providers;
  HS_FOREACH (HsBinding, provider, *providers) {
    /* At the end of a chain, a port leads to another service than the one that it is bound to. */
    HS_FOREACH (HsBinding, binding, provider->part->bindings) {
      if (binding->after_chain != NULL)
        return TRUE;
    }
    if (allows_response(provider->part, held->link, opened->link))
      return TRUE;
  }
  return providers->length == 0;
}

/* In a system without parts, a client that is not a link is not in the digraph. */
static gboolean has_unseen_client(const HsNetService *service) {
  HS_FOREACH (HsBinding, client, service->consumers) {
    if (client->link == NULL || client->part->implicit_clients.length > 0 ||
        hs_level_is_designed(client->part->process))
      return TRUE;
  }
  return FALSE;
}

static gboolean may_start_unasked(const HsSystem *system, const HsNetService *service) {
  gboolean whole = system->options.with_parts;
  const HsNetComponent *component = hs_component_of(service);
  HS_FOREACH (HsNetBunch, bunch, component->bunches) {
    HS_FOREACH (HsNetService, mate, bunch->services) {
      HS_FOREACH (HsBinding, provider, mate->providers) {
        if (provider->part->eager || !provider->part->habits_known)
          return !whole || provider->part->process->stage != HS_NET_COMPOSED;
      }
      if (mate->providers.length > 0)
        return !whole && has_unseen_client(service);
    }
  }
  return TRUE;
}

static gboolean is_offered_outside(const HsSystem *system, HsNodeId node) {
  const HsFrame *frame = hs_node_info(system, node)->frame;
  const HsNetService *service = hs_node_origin(system, node)->service;
  while (service != NULL && frame->parent != NULL)
    service = hs_service_outside(&frame, service);
  return service != NULL && service->provided_port != NULL;
}

void hs_system_close(HsSystem *system) {
  if (system->closed || hs_level_code(system->options.root) != HS_CODE_ALL)
    return;
  system->closed = TRUE;
  system->graph->order = code_allows_order;
  for (HsNodeId node = 0; node < system->graph->n_nodes; node++) {
    const HsNetService *service = hs_node_origin(system, node)->service;
    if (service != NULL && !is_offered_outside(system, node))
      system->graph->nodes[node].flags |=
          HS_NODE_CLOSED | (may_start_unasked(system, service) ? HS_NODE_EAGER : 0);
  }
}

const HsPart *hs_service_real_client(const HsNetService *service) {
  const HsPart *found = NULL;
  HS_FOREACH (HsBinding, client, service->consumers) {
    if (found == NULL || client->link == NULL)
      found = client->part;
  }
  if (found != NULL || service->provided_port == NULL || !service->network->private->flattenable)
    return found;
  HS_FOREACH (HsPart, user, service->network->users) {
    const HsBinding *binding = user->bindings.items[service->provided_port->index];
    if (found == NULL && user->network->private->flattenable)
      found = hs_service_real_client(binding->service);
  }
  return found;
}
