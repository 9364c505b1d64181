/* Questions about one level, and the helpers that add to a level as it is read. */
#include "compiler-core/languages/honeysuckle/design/private.h"

HsNetService *hs_network_find_service(const HsNetwork *network, const char *name) {
  return g_hash_table_lookup(network->private->by_name, name);
}

HsNetLink *hs_network_find_link(const HsNetwork *network, const char *from, const char *to) {
  const HsNetService *service = hs_network_find_service(network, from);
  if (service == NULL)
    return NULL;
  HS_FOREACH (HsNetLink, link, service->links) {
    if (g_str_equal(link->to->name, to))
      return link;
  }
  return NULL;
}

static gboolean is_written_at(const HsNetService *service, guint offset) {
  const HsSource *source = service->network->file->source;
  HS_FOREACH (HsNetLine, line, service->lines) {
    if (hs_span_touches(line->span, source, offset))
      return TRUE;
  }
  HS_FOREACH (HsSpan, mention, service->mentions) {
    if (hs_span_touches(*mention, source, offset))
      return TRUE;
  }
  return FALSE;
}

gboolean hs_network_element_at(const HsNetwork *network, guint offset, HsNetService **service,
                               HsNetLink **link) {
  *service = NULL;
  *link = NULL;
  HS_FOREACH (HsNetLink, each, network->links) {
    if (hs_span_touches(each->span, network->file->source, offset)) {
      *link = each;
      *service = each->to;
      return TRUE;
    }
  }
  HS_FOREACH (HsNetService, each, network->services) {
    if (is_written_at(each, offset)) {
      *service = each;
      return TRUE;
    }
  }
  return FALSE;
}

static void describe_degree(GString *text, const HsNetPort *port) {
  if (port->degree > 0)
    g_string_append_printf(text, "[%" G_GUINT64_FORMAT "] ", port->degree);
}

static void describe_port(GString *text, const HsNetPort *port) {
  if (port->kind != HS_NET_PORT_PLAIN)
    describe_degree(text, port);
  g_string_append(text, port->provider ? "provider of " : "client of ");
  if (port->kind == HS_NET_PORT_PLAIN)
    describe_degree(text, port);
  g_string_append(text, port->definition_name);
  if (port->has_alias)
    g_string_append_printf(text, " alias %s", port->node->unknown_alias ? "?" : port->name);
}

char *hs_network_describe_interface(const HsNetwork *network) {
  GString *text = g_string_new(NULL);
  HsNetPort *const *ports = (HsNetPort *const *)network->ports.items;
  for (guint i = 0; i < network->ports.length; i++) {
    const HsNetPort *port = ports[i];
    if (i > 0)
      g_string_append_c(text, '\n');
    if (port->group > 0) {
      gboolean first = i == 0 || ports[i - 1]->group != port->group;
      gboolean last = i + 1 == network->ports.length || ports[i + 1]->group != port->group;
      if (first)
        g_string_append(text,
                        port->kind == HS_NET_PORT_SYNCHRONIZED ? "synchronized" : "prioritized");
      g_string_append(text, !first ? "  " : last ? " " : "\n  ");
    }
    describe_port(text, port);
  }
  return g_string_free(text, FALSE);
}

static gboolean is_one_communication(const HsProcess *protocol) {
  while (protocol != NULL && protocol->kind == HS_PROCESS_SEQUENCE && protocol->items.length == 1)
    protocol = protocol->items.items[0];
  return protocol != NULL && protocol->kind >= HS_PROCESS_SEND &&
         protocol->kind <= HS_PROCESS_ACQUIRE;
}

HsNetService *hs_level_add_service(HsAnalysis *analysis, HsNetwork *network, const char *name,
                                   const char *definition_name, HsSpan span) {
  HsNetService *service = HS_NEW(analysis->arena, HsNetService);
  service->network = network;
  service->index = network->services.length;
  service->name = name;
  service->definition_name = definition_name;
  service->span = span;
  service->definition =
      hs_design_resolve_service(analysis, network->file, definition_name, &service->environment);
  service->momentary = is_one_communication(hs_design_protocol(service->definition));
  hs_list_append(analysis->arena, &network->services, service);
  if (hs_network_find_service(network, name) == NULL)
    g_hash_table_insert(network->private->by_name, (gpointer)name, service);
  return service;
}

void hs_service_set_environment(HsNetService *service, const HsDefinition *definition) {
  service->definition = definition;
  service->environment = TRUE;
  service->momentary = TRUE;
}

void hs_level_add_lone_component(HsArena *arena, HsNetService *service) {
  HsNetComponent *component = HS_NEW(arena, HsNetComponent);
  component->index = service->network->components.length;
  component->span = service->span;
  hs_list_append(arena, &service->network->components, component);
  service->bunch = HS_NEW(arena, HsNetBunch);
  service->bunch->component = component;
  service->bunch->span = service->span;
  hs_list_append(arena, &component->bunches, service->bunch);
  hs_list_append(arena, &service->bunch->services, service);
}

HsDiagnostic *hs_level_error(HsAnalysis *analysis, HsNetwork *network, HsSpan span,
                             const char *code, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  HsDiagnostic *error = hs_report(&analysis->diagnostics, HS_ERROR, span, code, format, arguments);
  va_end(arguments);
  network->broken = TRUE;
  return error;
}

guint64 hs_level_read_degree(HsAnalysis *analysis, const HsExpr *degree) {
  if (degree == NULL || degree->kind == HS_EXPR_ERROR ||
      (degree->checked != NULL && degree->checked->class->kind == HS_CLASS_ERROR))
    return 0;
  HsNetNumber number = hs_design_number(analysis, degree);
  if (number.known && number.value > 1 && number.value <= G_MAXINT32)
    return number.value;
  if (number.known && number.value > 1)
    hs_error(&analysis->diagnostics, degree->span, "limit.degree", _("a degree may be at most %d"),
             G_MAXINT32);
  else
    hs_error(&analysis->diagnostics, degree->span, "network.degree",
             _("a degree must be a fixed natural number greater than one, and %s is not"),
             number.text);
  return 0;
}
