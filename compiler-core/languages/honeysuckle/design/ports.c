/* The ports of a level. A level with an interface has the ports that are listed there. A process
 * written in line with no interface "inherits" a port for each service of the levels around it that
 * it uses. */
#include "compiler-core/languages/honeysuckle/design/private.h"

#include <glib/gi18n-lib.h>

static HsNetPort *add_port(HsArena *arena, HsNetwork *network, gboolean provider, const char *name,
                           const char *definition_name, HsSpan span) {
  HsNetPort *port = HS_NEW(arena, HsNetPort);
  port->index = network->ports.length;
  port->provider = provider;
  port->name = name;
  port->definition_name = definition_name;
  port->span = span;
  hs_list_append(arena, &network->ports, port);
  return port;
}

static const HsPort *checked_port(const HsNetwork *network, const HsNetPort *port) {
  const HsCheckedComposition *checked = network->composition->checked;
  if (checked == NULL || port->index >= checked->ports.length)
    return NULL;
  const HsPort *same = checked->ports.items[port->index];
  return same->syntax == port->node ? same : NULL;
}

static HsNetPort *read_port(HsAnalysis *analysis, HsNetwork *network, const HsPortSyntax *syntax) {
  if (syntax->service.text == NULL) {
    network->broken = TRUE;
    return NULL;
  }
  const char *name = syntax->alias.text != NULL ? syntax->alias.text : syntax->service.text;
  HsNetPort *port = add_port(analysis->arena, network, syntax->kind == HS_PORT_PROVIDER, name,
                             syntax->service.text, syntax->span);
  port->has_alias = syntax->alias.text != NULL || syntax->unknown_alias;
  port->degree = hs_level_read_degree(analysis, syntax->degree);
  port->node = syntax;
  port->checked = checked_port(network, port);
  return port;
}

static void read_group(HsAnalysis *analysis, HsNetwork *network, const HsPortSyntax *group,
                       guint number) {
  gboolean synchronized = group->kind == HS_PORT_SYNCHRONIZED;
  HS_FOREACH (HsPortSyntax, member, group->members) {
    HsNetPort *port = read_port(analysis, network, member);
    if (port == NULL)
      continue;
    port->kind = synchronized ? HS_NET_PORT_SYNCHRONIZED : HS_NET_PORT_PRIORITIZED;
    port->group = number;
    if (group->members.length == 1 && member->degree == NULL)
      hs_error(&analysis->diagnostics, member->span, "interface.degree",
               synchronized ? _("say how many clients %s serves in each cycle, as in “[2]”")
                            : _("say at how many priorities %s is provided, as in “[2]”"),
               port->name);
  }
}

void hs_level_read_interface(HsAnalysis *analysis, HsNetwork *network,
                             const HsInterfaceSyntax *syntax) {
  guint groups = 0;
  network->broken |= syntax->broken;
  HS_FOREACH (HsPortSyntax, port, syntax->ports) {
    if (port->kind == HS_PORT_CLIENT || port->kind == HS_PORT_PROVIDER)
      read_port(analysis, network, port);
    else
      read_group(analysis, network, port, ++groups);
  }
}

static void join(HsArena *arena, HsNetPort *port, HsNetService *service) {
  port->service = service;
  port->definition = service->definition;
  *(port->provider ? &service->provided_port : &service->consumed_port) = port;
  if (port->node != NULL) {
    const HsName *name =
        g_str_equal(port->definition_name, service->name) || port->node->alias.text == NULL
            ? &port->node->service
            : &port->node->alias;
    hs_list_append(arena, &service->mentions, (gpointer)&name->span);
  }
}

static gboolean has_port(const HsNetService *service) {
  return service->provided_port != NULL || service->consumed_port != NULL;
}

/* The network may call a port by its service, though it has an alias, if that is unambiguous. */
static HsNetService *service_by_definition(const HsNetwork *network, const HsNetPort *port) {
  HsNetService *service = hs_network_find_service(network, port->definition_name);
  if (service == NULL || has_port(service) || (service->line != NULL) != port->provider)
    return NULL;
  HS_FOREACH (HsNetPort, other, network->ports) {
    if (other != port && other->service == NULL && other->provider == port->provider &&
        g_str_equal(other->definition_name, port->definition_name))
      return NULL;
  }
  return service;
}

static void report_duplicate(HsAnalysis *analysis, HsNetwork *network, const HsNetPort *port,
                             const HsNetService *service) {
  const HsNetPort *first =
      service->provided_port != NULL ? service->provided_port : service->consumed_port;
  gboolean has_network = network->composition != NULL && network->composition->network != NULL;
  if (first->provider != port->provider && !has_network)
    return;
  hs_note(hs_level_error(analysis, network, port->span, "interface.port-twice",
                         _("two ports are called %s; give one of them an alias"), port->name),
          first->span, _("the other is here"));
}

/* Ports whose name is a service of the network go first, so that no other port takes that service
 * by the name of its definition. */
void hs_level_connect_ports(HsAnalysis *analysis, HsNetwork *network) {
  HS_FOREACH (HsNetPort, port, network->ports) {
    HsNetService *service = hs_network_find_service(network, port->name);
    if (service != NULL && !has_port(service))
      join(analysis->arena, port, service);
  }
  HS_FOREACH (HsNetPort, port, network->ports) {
    if (port->service != NULL)
      continue;
    const HsNetService *duplicate = hs_network_find_service(network, port->name);
    HsNetService *service = duplicate == NULL ? service_by_definition(network, port) : NULL;
    if (duplicate != NULL && port->node != NULL)
      report_duplicate(analysis, network, port, duplicate);
    if (service == NULL) {
      HsSpan span = port->node != NULL ? port->node->service.span : port->span;
      service = hs_level_add_service(analysis, network, port->name, port->definition_name, span);
      if (port->checked != NULL && port->checked->service != NULL &&
          port->checked->service->builtin != HS_BUILTIN_NONE)
        hs_service_set_environment(service, port->checked->service->definition);
      hs_level_add_lone_component(analysis->arena, service);
    }
    join(analysis->arena, port, service);
  }
}

void hs_level_inherit_used_ports(HsAnalysis *analysis, HsNetwork *network) {
  if (network->process->checked == NULL)
    return;
  HS_FOREACH (HsPort, used, network->process->checked->ports) {
    if (used->origin == HS_PORT_FED_BACK || used->name == NULL)
      continue;
    HsNetPort *port = add_port(analysis->arena, network, used->role == HS_ROLE_PROVIDER, used->name,
                               used->service != NULL ? used->service->name : used->name,
                               used->span.source != NULL ? used->span : network->span);
    port->checked = used;
  }
}

const HsNetService *hs_level_inheritable(const HsNetwork *network, const char *name) {
  while (network->enclosing != NULL &&
         (network->composition == NULL || network->composition->interface == NULL)) {
    network = network->enclosing;
    const HsNetService *service = hs_network_find_service(network, name);
    if (service != NULL)
      return service;
  }
  return NULL;
}

static const HsPort *used_port(const HsNetwork *network, const char *name) {
  if (network->process->checked == NULL)
    return NULL;
  HS_FOREACH (HsPort, used, network->process->checked->ports) {
    if (g_strcmp0(used->name, name) == 0)
      return used;
  }
  return NULL;
}

/* The checker makes a port only for a service that code names. This makes one for a service that
 * only the parts use, so that the walks of the code can follow it. NULL if none does. */
static const HsPort *new_checked_port(HsAnalysis *analysis, const HsNetPort *port,
                                      const HsNetService *service) {
  HsList inner = port->provider ? service->providers : service->consumers;
  const HsPort *used = inner.length > 0 ? ((const HsBinding *)inner.items[0])->port->checked : NULL;
  if (used == NULL)
    return NULL;
  HsPort made = {.id = analysis->program->port_count++,
                 .role = used->role,
                 .origin = HS_PORT_INHERITED,
                 .name = port->name,
                 .span = port->span,
                 .service =
                     service->definition != NULL ? service->definition->name.symbol : used->service,
                 .used = TRUE};
  return hs_arena_copy(analysis->arena, &made, sizeof made);
}

/* A sequential component needs a port for each service that it lends to a `parallel` within it. */
static void inherit_lent_port(HsAnalysis *analysis, HsNetwork *lender, const HsNetPort *lent) {
  HsNetPort *port = add_port(analysis->arena, lender, lent->provider, lent->name,
                             lent->definition_name, lent->span);
  port->checked = lent->checked;
  port->only_lent = TRUE;
  hs_level_connect_ports(analysis, lender);
}

/* A network within sequential code that declares, provides and consumes a service has its own,
 * unless that code has a port to provide it on. */
static gboolean hides_outer(const HsNetService *service, const HsNetService *outer) {
  const HsNetwork *network = service->network;
  return service->line != NULL && service->providers.length > 0 && service->consumers.length > 0 &&
         !hs_level_is_designed(network->enclosing) && outer->provided_port == NULL &&
         used_port(network, service->name) == NULL;
}

/* A process from another collection may want the Environment's service, where this one has given
 * that name to a protocol of its own. */
static gboolean is_namesake(const HsNetService *service, const HsNetService *outer) {
  return service->environment &&
         hs_design_protocol(service->definition) != hs_design_protocol(outer->definition);
}

/* Whether the service leads out to a port with an alias. Even if that declares one of the
 * Environment's services, it may be given one of the program's, so no device can stand in. */
static gboolean may_be_substituted(const HsNetService *service) {
  for (; service != NULL; service = hs_level_inheritable(service->network, service->name)) {
    if (service->consumed_port != NULL && service->consumed_port->has_alias)
      return TRUE;
  }
  return FALSE;
}

void hs_level_inherit_wired_ports(HsAnalysis *analysis, HsNetwork *network) {
  HS_FOREACH (HsNetService, service, network->services) {
    const HsNetService *outer = hs_level_inheritable(network, service->name);
    gboolean provider = service->providers.length > 0 ||
                        (network->stage == HS_NET_DESIGNED && service->line != NULL);
    if (outer == NULL || has_port(service) || (provider && outer->consumed_port != NULL) ||
        hides_outer(service, outer) || is_namesake(service, outer))
      continue;
    HsNetPort *port = add_port(analysis->arena, network, provider, service->name,
                               service->definition_name, service->span);
    const HsNetPort *outer_port = provider ? outer->provided_port : outer->consumed_port;
    port->checked = used_port(network, service->name);
    if (port->checked == NULL && outer_port != NULL)
      port->checked = outer_port->checked;
    if (port->checked == NULL && hs_level_is_designed(outer->network))
      port->checked = new_checked_port(analysis, port, service);
    join(analysis->arena, port, service);
    if (!hs_level_is_designed(network->enclosing) && outer->network != network->enclosing &&
        (!outer->environment || may_be_substituted(outer)) && port->checked != NULL)
      inherit_lent_port(analysis, network->enclosing, port);
  }
}
