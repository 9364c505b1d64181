/* Checks each interface against the network inside it (hs_level_check_interface), and against the
 * network around it (hs_level_check_parts). Counts of instances depend on configuration values, so
 * counts.c checks those when a level is flattened. */
#include "compiler-core/languages/honeysuckle/design/private.h"

static gboolean is_above(const HsNetService *high, const HsNetService *low) {
  return hs_component_of(high) == hs_component_of(low) && high->bunch->level < low->bunch->level;
}

static void report_disagreement(HsAnalysis *analysis, const HsNetPort *port,
                                const HsNetService *service, const char *code, const char *format) {
  g_autofree char *message = g_strdup_printf(format, service->name);
  hs_note(hs_error(&analysis->diagnostics, service->span, code, "%s", message), port->span,
          _("the port is declared here"));
}

static gboolean degrees_differ(guint64 first, guint64 second) {
  return first != 0 && second != 0 && first != second;
}

/* For a prioritized port: its degree must be the count of the `alternate for` over its service. */
static void check_priority_count(HsAnalysis *analysis, const HsNetPort *port,
                                 const HsNetService *service) {
  const HsNetReplication *own = hs_component_of(service)->replication;
  guint64 priorities = own != NULL && !own->is_chain ? own->count.value : 1;
  if (service->sharing > HS_NET_SHARED)
    report_disagreement(analysis, port, service, "mismatch.priority",
                        _("the interface prioritizes %s, so it cannot be synchronized or "
                          "distributed"));
  else if ((own == NULL || own->count.known) && degrees_differ(port->degree, priorities))
    report_disagreement(analysis, port, service, "mismatch.degree",
                        _("the interface and the network give %s different numbers of "
                          "priorities"));
}

/* The interface puts `higher` above `lower`. Two separate components may still get that order from
 * a level further in, so they are refused only with `must_alternate`, which says that there is no
 * such level. */
static void check_order(HsAnalysis *analysis, const HsNetPort *port, const HsNetService *higher,
                        const HsNetService *lower, gboolean must_alternate) {
  if (is_above(higher, lower) ||
      (!must_alternate && hs_component_of(higher) != hs_component_of(lower)))
    return;
  hs_note(hs_error(&analysis->diagnostics, lower->span, "mismatch.priority",
                   _("the interface puts %s above %s, but the network does not"), higher->name,
                   lower->name),
          port->span, _("the port is declared here"));
}

static gboolean follows_in_priority(const HsNetPort *previous, const HsNetPort *port) {
  return previous != NULL && port->kind == HS_NET_PORT_PRIORITIZED &&
         previous->group == port->group;
}

static gboolean has_alternation(const HsNetwork *network) {
  HS_FOREACH (HsNetComponent, component, network->components) {
    if (component->kind == HS_NET_ALTERNATE)
      return TRUE;
  }
  return FALSE;
}

static void check_provided_inside(HsAnalysis *analysis, const HsNetPort *port) {
  const HsNetService *service = port->service;
  gboolean synchronized = port->kind == HS_NET_PORT_SYNCHRONIZED;
  if (port->kind == HS_NET_PORT_PRIORITIZED)
    check_priority_count(analysis, port, service);
  else if (synchronized && service->sharing != HS_NET_SYNCHRONIZED &&
           (port->degree > 0 || service->sharing == HS_NET_DISTRIBUTED) && service->line != NULL)
    report_disagreement(analysis, port, service, "mismatch.sharing",
                        _("the interface says that %s is synchronized, but the network does not"));
  else if (!synchronized && port->degree > 0 && service->sharing != HS_NET_DISTRIBUTED)
    report_disagreement(analysis, port, service, "mismatch.sharing",
                        _("the interface says that %s is distributed, but the network does not"));
  else if (degrees_differ(port->degree, service->degree))
    report_disagreement(analysis, port, service, "mismatch.degree",
                        _("the interface and the network give %s different degrees"));
  else if (service->sharing > HS_NET_SHARED && port->degree == 0 && service->degree == 0 &&
           !synchronized && port->node != NULL && port->node->degree == NULL)
    report_disagreement(analysis, port, service, "interface.degree",
                        _("%s is in the interface, so its degree must be stated, as in “[2]”"));
}

static void check_consumed_inside(HsAnalysis *analysis, HsNetwork *network, const HsNetPort *port) {
  const HsNetService *service = port->service;
  const HsNetComponent *component = hs_component_of(service);
  if (service->links.length == 0 && component->kind == HS_NET_LONE &&
      component->replication == NULL && service->providers.length == 0)
    return;
  const HsBinding *provider = service->providers.length > 0 ? service->providers.items[0] : NULL;
  hs_note(hs_level_error(analysis, network, provider != NULL ? provider->span : service->span,
                         "mismatch.role",
                         _("the interface says that %s is provided outside, but it is provided "
                           "here too"),
                         service->name),
          port->span, _("the port is declared here"));
}

void hs_level_check_interface(HsAnalysis *analysis, HsNetwork *network) {
  const HsNetPort *previous = NULL;
  gboolean must_alternate = network->stage == HS_NET_DESIGNED && !has_alternation(network);
  HS_FOREACH (HsNetPort, port, network->ports) {
    const HsNetService *service = port->service;
    if (!port->provider)
      check_consumed_inside(analysis, network, port);
    else if (network->stage == HS_NET_DESIGNED && service->lines.length == 0 &&
             service->clients.length == 0)
      hs_error(&analysis->diagnostics, port->span, "mismatch.unprovided",
               _("the interface provides %s, but the network does not"), service->name);
    else
      check_provided_inside(analysis, port);
    if (follows_in_priority(previous, port))
      check_order(analysis, port, previous->service, service, must_alternate);
    previous = port;
  }
}

static void check_synchronized_around(HsAnalysis *analysis, const HsBinding *binding) {
  HsNetService *service = binding->service;
  const HsNetPort *port = binding->port;
  if (service->sharing == HS_NET_DISTRIBUTED || hs_component_of(service)->kind == HS_NET_ALTERNATE)
    report_disagreement(analysis, port, service, "mismatch.sharing",
                        _("the provider of %s synchronizes it, so it cannot be distributed or have "
                          "a priority"));
  else if (degrees_differ(MAX(port->degree, 1), service->degree))
    report_disagreement(analysis, port, service, "mismatch.degree",
                        _("the interface and the network give %s different degrees"));
  else {
    /* The provider's word is enough: the network need not repeat it. */
    service->sharing = HS_NET_SYNCHRONIZED;
    service->degree = MAX(port->degree, 1);
  }
}

static void check_provider(HsAnalysis *analysis, const HsBinding *binding) {
  const HsNetPort *port = binding->port;
  const HsNetService *service = binding->service;
  if (service->environment)
    hs_level_error(analysis, service->network, binding->span, "network.environment",
                   _("the Environment provides %s, so a network can only consume it"),
                   service->name);
  else if (port->kind == HS_NET_PORT_SYNCHRONIZED)
    check_synchronized_around(analysis, binding);
  else if (port->kind == HS_NET_PORT_PRIORITIZED)
    check_priority_count(analysis, port, service);
  else if (hs_level_is_designed(binding->part->process) &&
           (hs_replicated_alternation(port->service) == NULL) !=
               (hs_replicated_alternation(service) == NULL))
    report_disagreement(analysis, port, service, "mismatch.priority",
                        _("%s must stand under “alternate for” both in its provider's network and "
                          "in this one, or in neither"));
}

static void check_part(HsAnalysis *analysis, const HsPart *part) {
  const HsBinding *previous = NULL;
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (!binding->port->provider)
      continue;
    check_provider(analysis, binding);
    if (previous != NULL && follows_in_priority(previous->port, binding->port))
      check_order(analysis, binding->port, previous->service, binding->service,
                  !hs_level_is_designed(part->process));
    previous = binding;
  }
}

static gboolean have_same_providers(const HsNetService *first, const HsNetService *second) {
  if (first->providers.length != second->providers.length)
    return FALSE;
  for (guint i = 0; i < first->providers.length; i++) {
    const HsBinding *one = first->providers.items[i];
    const HsBinding *other = second->providers.items[i];
    if (one->part != other->part)
      return FALSE;
  }
  return TRUE;
}

/* A service that is fed back inside one `when`, and that nobody else consumes, needs no port. In
 * code, its client may be a clause that no link shows. */
static gboolean needs_no_port(const HsNetService *service, const HsNetService *sibling) {
  const HsBinding *provider = sibling->providers.items[0];
  HS_FOREACH (HsNetLink, link, service->clients) {
    if (hs_component_of(link->from) != hs_component_of(service))
      return FALSE;
  }
  return (service->clients.length > 0 || provider->part->process->stage == HS_NET_IMPLEMENTED) &&
         service->consumers.length == 0 && service->provided_port == NULL &&
         hs_component_of(service)->kind == HS_NET_ALTERNATE;
}

/* Checks that a service has the right provider. `sibling` is the first service of the same
 * component that some part provides, or NULL. */
static void check_service(HsAnalysis *analysis, HsNetwork *network, const HsNetService *service,
                          const HsNetService *sibling) {
  gboolean outside = service->consumed_port != NULL || service->environment;
  if (service->providers.length > 0) {
    const HsBinding *provider = service->providers.items[0];
    if (!have_same_providers(sibling, service))
      hs_note(hs_level_error(analysis, network, service->span, "mismatch.split",
                             _("the network gives %s and %s one provider, but different "
                               "components provide them"),
                             sibling->name, service->name),
              provider->span, _("%s provides %s"), provider->part->name, service->name);
    else if (service->consumers.length == 0 && service->clients.length == 0 &&
             service->provided_port == NULL && !network->file->is_design)
      hs_warning(&analysis->diagnostics, service->span, "mismatch.unconsumed",
                 _("no component is a client of %s"), service->name);
  } else if (!outside && !(sibling != NULL && needs_no_port(service, sibling)) &&
             (sibling != NULL || !network->file->is_design)) {
    hs_level_error(analysis, network, service->span, "mismatch.unprovided",
                   _("no component of the parallel provides %s"), service->name);
  }
}

static const HsNetService *first_provided(const HsNetComponent *component) {
  HS_FOREACH (HsNetBunch, bunch, component->bunches) {
    HS_FOREACH (HsNetService, service, bunch->services) {
      if (service->providers.length > 0)
        return service;
    }
  }
  return NULL;
}

void hs_level_check_parts(HsAnalysis *analysis, HsNetwork *network) {
  HS_FOREACH (HsPart, part, network->parts) {
    check_part(analysis, part);
  }
  HS_FOREACH (HsNetComponent, component, network->components) {
    const HsNetService *sibling = first_provided(component);
    HS_FOREACH (HsNetBunch, bunch, component->bunches) {
      HS_FOREACH (HsNetService, service, bunch->services) {
        check_service(analysis, network, service, sibling);
      }
    }
  }
}
