/* Makes the bindings of wiring.h, in two passes.
 *
 * hs_level_bind_ports finds the service of each port of each part: the one that the reference names
 * after its first `;`, or else the one that default_service infers.
 *
 * hs_level_choose_attach_rules then chooses how each port finds its instance. It needs the
 * services' dimensions, so copies.c runs between the two. */
#include "compiler-core/languages/honeysuckle/design/private.h"

/* A link from `from` to `to`, preferring the line for all instances; or NULL. */
static const HsNetLink *link_between(const HsNetService *from, const HsNetService *to) {
  const HsNetLink *found = NULL;
  const HsList *shorter = from->links.length < to->clients.length ? &from->links : &to->clients;
  HS_FOREACH (HsNetLink, link, *shorter) {
    if (link->from == from && link->to == to &&
        (found == NULL || found->line->n_indices > link->line->n_indices))
      found = link;
  }
  return found;
}

static gboolean same_definition(const HsNetPort *port, const HsNetService *service) {
  if (port->definition != NULL && service->definition != NULL)
    return port->definition == service->definition;
  return g_str_equal(port->definition_name, service->definition_name);
}

static gboolean is_bound(const HsPart *part, const HsNetService *service, gboolean provider) {
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->service == service && binding->port->provider == provider)
      return TRUE;
  }
  return FALSE;
}

/* For a client port: a service of the port's definition that the part's provided services are
 * declared to consume, and that no other client port of the part has taken; or NULL. */
static HsNetService *declared_dependency(const HsPart *part, const HsNetPort *port) {
  HS_FOREACH (HsBinding, provided, part->bindings) {
    if (provided->service == NULL || !provided->port->provider)
      continue;
    HS_FOREACH (HsNetLink, link, provided->service->links) {
      if (same_definition(port, link->to) && !is_bound(part, link->to, FALSE))
        return link->to;
    }
  }
  return NULL;
}

/* The first service that the port could attach to, or NULL. Sets `second_match` if there is
 * another. */
static HsNetService *only_service_for(const HsPart *part, const HsNetPort *port,
                                      const HsNetService **second_match) {
  HsNetService *found = NULL;
  HS_FOREACH (HsNetService, service, part->network->services) {
    if (!same_definition(port, service) || (port->provider && service->consumed_port != NULL) ||
        (!port->provider && is_bound(part, service, TRUE)))
      continue;
    if (found != NULL) {
      *second_match = service;
      break;
    }
    found = service;
  }
  return found;
}

/* A service that the network does not mention, but that the level has from around it. */
static HsNetService *inherit_service(HsAnalysis *analysis, HsNetwork *network, const char *name,
                                     HsSpan span) {
  const HsNetService *outer = hs_level_inheritable(network, name);
  if (outer == NULL)
    return NULL;
  HsNetService *service =
      hs_level_add_service(analysis, network, outer->name, outer->definition_name, span);
  if (outer->environment)
    hs_service_set_environment(service, outer->definition);
  hs_level_add_lone_component(analysis->arena, service);
  return service;
}

static HsNetService *named_service(HsAnalysis *analysis, HsNetwork *network, const char *name,
                                   HsSpan span) {
  HsNetService *service = hs_network_find_service(network, name);
  return service != NULL ? service : inherit_service(analysis, network, name, span);
}

static HsNetService *environment_service(HsAnalysis *analysis, const HsPart *part,
                                         const HsNetPort *port) {
  HsNetService *service = hs_level_add_service(analysis, part->network, port->definition_name,
                                               port->definition_name, part->span);
  hs_service_set_environment(service, port->definition);
  hs_level_add_lone_component(analysis->arena, service);
  return service;
}

/* Whether the provider of a service may be its client too: along a chain, or by feedback. */
static gboolean may_consume_own(const HsNetService *service) {
  return link_between(service, service) != NULL || hs_component_of(service)->bunches.length > 1;
}

/* The service for a port that the reference does not name. In order of preference: for a process in
 * line, the service with the port's name; the service named after the port's definition; a declared
 * dependency; the only service of that definition; the Environment. NULL after reporting an
 * error. */
static HsNetService *default_service(HsAnalysis *analysis, HsPart *part, const HsNetPort *port) {
  HsNetwork *network = part->network;
  HsNetService *by_alias = named_service(analysis, network, port->name, part->span);
  if (by_alias != NULL && same_definition(port, by_alias) && part->process->enclosing != NULL)
    return by_alias;
  HsNetService *named = named_service(analysis, network, port->definition_name, part->span);
  if (named != NULL && !same_definition(port, named))
    named = NULL;
  if (named != NULL && (port->provider || !is_bound(part, named, TRUE) || may_consume_own(named)))
    return named;
  HsNetService *service = port->provider ? NULL : declared_dependency(part, port);
  const HsNetService *second_match = NULL;
  service = service != NULL ? service : only_service_for(part, port, &second_match);
  if (second_match != NULL && by_alias != NULL && same_definition(port, by_alias))
    return by_alias;
  if (second_match != NULL) {
    hs_note(hs_level_error(analysis, network, part->span, "mismatch.ambiguous",
                           _("the port %s of %s could be connected to %s or to %s"), port->name,
                           part->name, service->name, second_match->name),
            port->span, _("give this port an alias, and name its service after a “;”"));
    return NULL;
  }
  service = service != NULL ? service : named;
  if (service != NULL)
    return service;
  if (port->service->environment)
    return environment_service(analysis, part, port);
  hs_note(
      hs_level_error(analysis, network, part->span, "mismatch.unconnected",
                     port->provider
                         ? _("%s provides %s, which is in neither the network nor the interface")
                         : _("%s consumes %s, which is in neither the network nor the interface"),
                     part->name, port->definition_name),
      port->span, _("the port is declared here"));
  return NULL;
}

/* Whether a service that the reference names fits the port: it has the same definition or protocol,
 * or is a plain name with no definition. */
static gboolean may_stand_for(const HsNetPort *port, const HsNetService *service) {
  if (same_definition(port, service))
    return TRUE;
  if (service->definition == NULL)
    return g_str_equal(service->name, service->definition_name);
  const HsProcess *protocol = hs_design_protocol(service->definition);
  return protocol != NULL && protocol == hs_design_protocol(port->definition);
}

static void bind_listed(HsAnalysis *analysis, HsBinding *binding, const HsServiceName *name) {
  HsNetwork *network = binding->part->network;
  const HsNetPort *port = binding->port;
  if (name->name.text == NULL) {
    network->broken = TRUE;
    return;
  }
  binding->span = name->span;
  HsNetService *service = named_service(analysis, network, name->name.text, name->span);
  if (service == NULL && port->service->environment &&
      g_str_equal(name->name.text, port->definition_name))
    service = environment_service(analysis, binding->part, port);
  if (service == NULL) {
    hs_level_error(analysis, network, name->span, "mismatch.unconnected",
                   _("%s is in neither the network nor the interface"), name->name.text);
    return;
  }
  hs_list_append(analysis->arena, &service->mentions, (gpointer)&name->name.span);
  if (!may_stand_for(port, service)) {
    hs_note(
        hs_level_error(
            analysis, network, name->span, "mismatch.service",
            g_str_equal(port->definition_name, service->definition_name)
                ? _("%s needs a service of definition %s here, but %s is the %s of another file")
                : _("%s needs a service of definition %s here, but %s is %s"),
            binding->part->name, port->definition_name, service->name, service->definition_name),
        port->span, _("the port is declared here"));
    return;
  }
  HsNetNumber *indices = HS_NEW_ARRAY(analysis->arena, HsNetNumber, 2);
  for (guint i = 0; i < name->index_count; i++)
    indices[i] = hs_design_number(analysis, name->indices[i]);
  binding->service = service;
  binding->indices = indices;
  binding->n_indices = name->index_count;
}

static gboolean check_list_lengths(HsAnalysis *analysis, HsPart *part) {
  guint aliased = 0;
  HS_FOREACH (HsNetPort, port, part->process->ports) {
    aliased += port->has_alias ? 1 : 0;
  }
  guint given = part->node->kind == HS_PROCESS_REFERENCE ? part->node->services.length : 0;
  guint wanted = part->process->configuration.length;
  if (part->node->kind == HS_PROCESS_REFERENCE && part->configuration.length != wanted)
    hs_level_error(analysis, part->network, part->span, "mismatch.configuration",
                   ngettext("%s takes %u configuration value, but is given %u",
                            "%s takes %u configuration values, but is given %u", wanted),
                   part->name, wanted, part->configuration.length);
  if (given == 0 || given == aliased)
    return TRUE;
  hs_level_error(analysis, part->network, part->span, "mismatch.list",
                 ngettext("%s has %u port with an alias, but the list after “;” names %u",
                          "%s has %u ports with an alias, but the list after “;” names %u",
                          aliased),
                 part->name, aliased, given);
  return FALSE;
}

static void bind_part(HsAnalysis *analysis, HsPart *part) {
  gboolean fits = check_list_lengths(analysis, part);
  gboolean listed = part->node->kind == HS_PROCESS_REFERENCE && part->node->services.length > 0;
  guint next = 0;
  HS_FOREACH (HsNetPort, port, part->process->ports) {
    HsBinding *binding = HS_NEW(analysis->arena, HsBinding);
    *binding = (HsBinding){.part = part, .port = port, .span = part->span};
    hs_list_append(analysis->arena, &part->bindings, binding);
    if (fits && listed && port->has_alias)
      bind_listed(analysis, binding, part->node->services.items[next++]);
  }
  /* Providers go first, since what they are declared to consume guides the clients. */
  for (int provider = TRUE; provider >= FALSE; provider--) {
    HS_FOREACH (HsBinding, binding, part->bindings) {
      if (binding->port->provider == provider && !(listed && binding->port->has_alias))
        binding->service = default_service(analysis, part, binding->port);
    }
  }
  HS_FOREACH (HsBinding, binding, part->bindings) {
    HsNetService *service = binding->service;
    if (service != NULL)
      hs_list_append(analysis->arena,
                     binding->port->provider ? &service->providers : &service->consumers, binding);
  }
}

void hs_level_bind_ports(HsAnalysis *analysis, HsNetwork *network) {
  HS_FOREACH (HsPart, part, network->parts) {
    if (part->process == NULL || part->process->broken)
      network->broken = TRUE;
    if (part->process != NULL)
      bind_part(analysis, part);
  }
}

static void choose_provider_rule(HsBinding *binding) {
  const HsNetService *service = binding->service;
  binding->width = hs_replicated_alternation(service);
  if (binding->n_indices > 0)
    binding->rule = HS_ATTACH_INDEXED;
  else if (service->sharing == HS_NET_DISTRIBUTED && service->n_dimensions == 0)
    binding->rule = HS_ATTACH_FIRST;
  else
    binding->rule = HS_ATTACH_NEXT;
}

/* Where `Stream:N > Out` takes the last of a chain, if no other port goes there. */
static HsNetService *service_after_chain(const HsBinding *binding, const HsNetService *from) {
  HS_FOREACH (HsNetLink, link, from->links) {
    if (link->line->n_indices > 0 && link->to != binding->service &&
        same_definition(binding->port, link->to) && !is_bound(binding->part, link->to, FALSE))
      return link->to;
  }
  return NULL;
}

/* Makes a client port follow the provider port `via`, along the binding's link. The two services
 * have their first `common` dimensions in common. */
static void follow(HsArena *arena, HsBinding *binding, const HsBinding *via, guint common) {
  const HsNetService *from = via->service;
  const HsNetService *to = binding->service;
  binding->rule = HS_ATTACH_FOLLOW;
  binding->via = via;
  binding->width = from->n_dimensions <= common ? via->width : NULL;
  binding->stride = to->n_dimensions > common ? hs_last_dimension(to) : NULL;
  if (!binding->link->next_instance)
    return;
  binding->after_chain = service_after_chain(binding, from);
  if (binding->after_chain != NULL)
    hs_list_append(arena, &binding->after_chain->consumers, binding);
}

/* Sets binding->link to the next declared link to the binding's service that no earlier port of the
 * part stands for, or else to the last. Returns the part's provider port at the start of that link;
 * NULL if there is no link. */
static const HsBinding *find_declared_link(HsBinding *binding) {
  const HsBinding *found = NULL;
  guint earlier = 0;
  HS_FOREACH (HsBinding, other, binding->part->bindings) {
    if (other == binding)
      break;
    earlier += !other->port->provider && other->service == binding->service ? 1 : 0;
  }
  HS_FOREACH (HsBinding, via, binding->part->bindings) {
    const HsNetLink *first = via->service != NULL && via->port->provider
                                 ? link_between(via->service, binding->service)
                                 : NULL;
    if (first == NULL)
      continue;
    HS_FOREACH (HsNetLink, link, first->line->links) {
      if (link->to != binding->service)
        continue;
      binding->link = link;
      found = via;
      if (earlier-- == 0)
        return via;
    }
  }
  return found;
}

/* Leaves HS_ATTACH_FIRST if no other rule applies. */
static void choose_client_rule(HsArena *arena, HsBinding *binding) {
  const HsNetService *service = binding->service;
  const HsBinding *via = find_declared_link(binding);
  if (binding->n_indices == 0 && via != NULL && binding->link->n_indices > 0) {
    binding->indices = binding->link->indices;
    binding->n_indices = binding->link->n_indices;
  }
  if (binding->n_indices > 0) {
    binding->rule = HS_ATTACH_INDEXED;
    return;
  }
  if (service->n_dimensions == 0)
    return;
  if (via != NULL) {
    guint common = hs_common_dimensions(via->service, binding->link);
    if (common > 0) {
      follow(arena, binding, via, common);
      return;
    }
  }
  if (!service->dimensions[0]->is_chain && service->n_dimensions == 1)
    binding->rule = HS_ATTACH_NEXT;
}

static void check_binding(HsAnalysis *analysis, const HsBinding *binding) {
  const HsNetService *service = binding->service;
  HsNetwork *network = binding->part->network;
  if (hs_service_info(service)->unit->families.length > 1)
    hs_level_error(analysis, network, service->span, "network.copies",
                   _("%s is copied for one replication and also consumed outside it; declare it "
                     "shared, or give each use an alias"),
                   service->name);
  else if (binding->n_indices > service->n_dimensions)
    hs_level_error(analysis, network, binding->span, "network.index",
                   service->n_dimensions == 0
                       ? _("%s is not replicated, so it takes no index")
                       : _("%s is replicated only once, so it takes one index"),
                   service->name);
}

void hs_level_choose_attach_rules(HsAnalysis *analysis, HsNetwork *network) {
  HS_FOREACH (HsPart, part, network->parts) {
    for (int provider = TRUE; provider >= FALSE; provider--) {
      HS_FOREACH (HsBinding, binding, part->bindings) {
        if (binding->service == NULL || binding->port->provider != provider ||
            hs_service_info(binding->service)->unit->families.length == 0)
          continue;
        if (provider)
          choose_provider_rule(binding);
        else
          choose_client_rule(analysis->arena, binding);
        hs_binding_spell_out(analysis->arena, binding);
        check_binding(analysis, binding);
      }
    }
  }
}
