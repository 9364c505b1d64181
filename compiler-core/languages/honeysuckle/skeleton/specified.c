/* Writes the networks that a design leaves out: inside a component that is only specified, and
 * around one that has an interface. */
#include "compiler-core/languages/honeysuckle/skeleton/writer.h"

/* What a configuration value is given. */
#define SAMPLE_SIZE "3"

static const char *qualifier_of(HsSkeletonWriter *writer, const HsNetPort *port) {
  guint64 degree = MAX(port->degree, port->service->degree);
  if (degree == 0 || port->kind == HS_NET_PORT_PRIORITIZED)
    return "";
  gboolean synchronized =
      port->kind == HS_NET_PORT_SYNCHRONIZED || port->service->sharing == HS_NET_SYNCHRONIZED;
  return HS_WRITE(writer, "%s [%" G_GUINT64_FORMAT "] ",
                  synchronized ? "synchronized" : "distributed", degree);
}

static const char *alternate_for(HsSkeletonWriter *writer, const HsNetService *service) {
  const HsNetReplication *levels = service->bunch->component->replication;
  if (levels == NULL || levels->is_chain)
    return NULL;
  return levels->count.known
             ? HS_WRITE(writer, "alternate for %" G_GUINT64_FORMAT "\n", levels->count.value)
             : "alternate for " SAMPLE_SIZE "\n";
}

/* The port's line, with the links that the network around it declares to its client ports. */
static const char *line_for(HsSkeletonWriter *writer, const HsBinding *provider) {
  const char *line =
      HS_WRITE(writer, "%s%s", qualifier_of(writer, provider->port), provider->port->name);
  const HsNetLink *previous = NULL;
  HS_FOREACH (HsNetLink, link, provider->service->links) {
    HS_FOREACH (HsBinding, client, provider->part->bindings) {
      if (client->port->provider || client->service != link->to || link->next_instance ||
          link->line->n_indices > 0)
        continue;
      line = HS_WRITE(writer, "%s%s %s%s", line,
                      previous == NULL                 ? " >"
                      : previous->group == link->group ? ","
                                                       : ";",
                      link->interleaved ? "|" : "", client->port->name);
      previous = link;
      break;
    }
  }
  return HS_WRITE(writer, "%s\n", line);
}

static const char *group(HsSkeletonWriter *writer, const char *heading, const HsList *members) {
  const char *text = "";
  HS_FOREACH (const char, member, *members) {
    text = HS_WRITE(writer, "%s%s", text, member);
  }
  return heading == NULL ? text
                         : HS_WRITE(writer, "%s%s", heading, hs_writer_inset(writer, "  ", text));
}

static const char *copy_component(HsSkeletonWriter *writer, const HsPart *user,
                                  const HsNetComponent *component) {
  HsList bunches = {0};
  const char *heading = NULL;
  HS_FOREACH (HsNetBunch, bunch, component->bunches) {
    HsList lines = {0};
    HS_FOREACH (HsBinding, binding, user->bindings) {
      if (!binding->port->provider || binding->service->bunch != bunch)
        continue;
      hs_list_append(writer->arena, &lines, (gpointer)line_for(writer, binding));
      heading = alternate_for(writer, binding->service);
    }
    if (lines.length > 0)
      hs_list_append(writer->arena, &bunches,
                     (gpointer)group(writer, lines.length > 1 ? "select\n" : NULL, &lines));
  }
  return group(writer, heading == NULL && bunches.length > 1 ? "alternate\n" : heading, &bunches);
}

static void write_from_ports(HsSkeletonWriter *writer, const HsNetwork *level, GString *network) {
  guint open_group = 0;
  HS_FOREACH (HsNetPort, port, level->ports) {
    gboolean prioritized = port->kind == HS_NET_PORT_PRIORITIZED;
    if (prioritized && port->degree > 0)
      g_string_append_printf(network, "alternate for %" G_GUINT64_FORMAT "\n", port->degree);
    else if (prioritized && port->group != open_group)
      g_string_append(network, "alternate\n");
    open_group = port->degree > 0 ? 0 : port->group;
    if (port->provider)
      g_string_append_printf(network, "%s%s%s\n", prioritized ? "  " : "",
                             qualifier_of(writer, port), port->name);
  }
}

void hs_write_network(HsSkeletonWriter *writer, const HsNetwork *level) {
  g_autoptr(GString) network = g_string_new(NULL);
  const HsPart *user = level->users.length > 0 ? level->users.items[0] : NULL;
  for (guint i = 0; user != NULL && i < user->network->components.length; i++)
    g_string_append(network, copy_component(writer, user, user->network->components.items[i]));
  if (user == NULL)
    write_from_ports(writer, level, network);
  if (network->len > 0)
    hs_writer_extend(writer, level,
                     HS_WRITE(writer, "network\n%s", hs_writer_inset(writer, "  ", network->str)));
}

static const char *outside_line(HsSkeletonWriter *writer, const HsNetPort *port, const char *name) {
  const char *levels = alternate_for(writer, port->service);
  if (levels != NULL)
    return HS_WRITE(writer, "%s  %s\n", levels, name);
  return HS_WRITE(writer, "%s%s\n", qualifier_of(writer, port), name);
}

void hs_write_surroundings(HsSkeletonWriter *writer, const HsNetwork *root) {
  g_autoptr(GString) ports = g_string_new(NULL);
  g_autoptr(GString) aliases = g_string_new(NULL);
  g_autoptr(GString) lines = g_string_new(NULL);
  g_autoptr(GString) list = g_string_new(NULL);
  HS_FOREACH (HsNetPort, port, root->ports) {
    const char *name = port->service->environment ? port->definition_name : port->name;
    if (port->service->environment)
      g_string_append_printf(ports, "    client of %s\n", name);
    else
      g_string_append(lines, outside_line(writer, port, name));
    if (!g_str_equal(name, port->definition_name))
      g_string_append_printf(aliases, "    named %s : %s\n", port->definition_name, name);
    if (port->has_alias)
      g_string_append_printf(list, "%s%s", list->len > 0 ? ", " : " ; ", name);
  }
  for (guint i = 0; i < root->configuration.length; i++)
    g_string_append(list, i > 0           ? ", " SAMPLE_SIZE
                          : list->len > 0 ? " ; " SAMPLE_SIZE
                                          : " ; ; " SAMPLE_SIZE);
  const char *network = lines->len == 0 ? ""
                                        : HS_WRITE(writer, "  network\n%s%s\n", aliases->str,
                                                   hs_writer_inset(writer, "    ", lines->str));
  hs_writer_add_item(writer, HS_ITEM_PROCESS, "main", NULL,
                     HS_WRITE(writer, "{\n%s%s%s%s  parallel\n    %s%s\n}\n",
                              ports->len > 0 ? "  interface\n" : "", ports->str,
                              ports->len > 0 ? "\n" : "", network, root->name, list->str));
}
