/* Adds ports to a level's interface, and takes them away. */
#include "hvdl/gesture/draft.h"

static const char *port_heading(HsGestureDraft *draft, const HsNetService *service) {
  if (service->degree == 0)
    return "provider of ";
  return hs_arena_printf(draft->arena,
                         service->sharing == HS_NET_SYNCHRONIZED
                             ? "synchronized [%" G_GUINT64_FORMAT "] provider of "
                             : "provider of [%" G_GUINT64_FORMAT "] ",
                         service->degree);
}

const char *hs_port_text(HsGestureDraft *draft, const HsNetService *service, gboolean provider) {
  gboolean is_alias = !g_str_equal(service->name, service->definition_name);
  return hs_arena_printf(
      draft->arena, "%s%s%s%s", provider ? port_heading(draft, service) : "client of ",
      service->definition_name, is_alias ? " alias " : "", is_alias ? service->name : "");
}

static const HsInterfaceSyntax *interface_of(const HsGestureDraft *draft) {
  const HsComposition *composition = draft->network->composition;
  return composition != NULL ? composition->interface : NULL;
}

void hs_interface_follow_sharing(HsGestureDraft *draft, const HsNetService *service) {
  const HsNetPort *port = service->provided_port;
  if (port == NULL || port->node == NULL || port->kind == HS_NET_PORT_PRIORITIZED)
    return;
  HS_FOREACH (HsPortSyntax, line, interface_of(draft)->ports) {
    if (hs_span_line(line->span) == hs_span_line(port->span))
      hs_draft_replace(draft, line->span.start, port->node->service.span.start,
                       port_heading(draft, service));
  }
}

/* Whether nothing is left of the ports. */
static gboolean remove_ports(HsGestureDraft *draft, const HsList *ports, const HsList *doomed,
                             HsSpan heading) {
  gboolean empty = TRUE;
  HS_FOREACH (HsPortSyntax, port, *ports) {
    gboolean gone = port->members.length > 0
                        ? remove_ports(draft, &port->members, doomed, port->span)
                        : hs_list_has(doomed, port);
    if (gone && hs_span_line(port->span) != hs_span_line(heading))
      hs_line_remove(draft, port->span);
    empty &= gone;
  }
  return empty;
}

void hs_interface_remove_ports(HsGestureDraft *draft, const HsList *names) {
  HsList doomed = {0};
  if (!hs_draft_commit(draft))
    return;
  HS_FOREACH (HsNetPort, port, draft->network->ports) {
    if (port->node != NULL && hs_list_has_name(names, port->service->name))
      hs_list_append(draft->arena, &doomed, (gpointer)port->node);
  }
  const HsInterfaceSyntax *interface = interface_of(draft);
  if (doomed.length == 0 || !remove_ports(draft, &interface->ports, &doomed, interface->span) ||
      draft->network->composition->network == NULL)
    return;
  guint32 end = hs_block_end(draft, interface->extent);
  hs_line_remove(draft, interface->span);
  if (draft->source->text[end] == '\n')
    hs_draft_replace(draft, end, end + 1, "");
}

static void add_ports(HsGestureDraft *draft, const HsList *lines) {
  const HsInterfaceSyntax *interface = interface_of(draft);
  HsSpan heading = interface != NULL ? interface->span : draft->network->composition->network->span;
  const char *outer = hs_inset_at(draft, heading);
  const char *inset = interface != NULL && interface->ports.length > 0
                          ? hs_inset_at(draft, ((HsPortSyntax *)interface->ports.items[0])->span)
                          : hs_inset_deeper(draft, outer);
  guint32 at = interface != NULL ? hs_block_end(draft, interface->extent)
                                 : draft->source->line_starts[hs_span_line(heading) - 1];
  if (interface == NULL)
    hs_draft_insert(draft, at, "%sinterface\n", outer);
  HS_FOREACH (const char, line, *lines) {
    hs_draft_insert(draft, at, "%s%s\n", inset, line);
  }
  if (interface == NULL)
    hs_draft_insert(draft, at, "\n");
}

static HsGestureRole role_of(const HsNetService *service) {
  if (service->provided_port != NULL)
    return HS_GESTURE_PROVIDED;
  return service->consumed_port != NULL ? HS_GESTURE_CONSUMED : HS_GESTURE_INTERNAL;
}

void hs_draw_interface(HsGestureDraft *draft) {
  HsGestureRole role = draft->gesture->role;
  HsList names = {0};
  HsList lines = {0};
  hs_draft_describe(draft,
                    role == HS_GESTURE_PROVIDED   ? _("Provide %s in the interface")
                    : role == HS_GESTURE_CONSUMED ? _("Consume %s through the interface")
                                                  : _("Take %s out of the interface"),
                    hs_draft_list_names(draft));
  HS_FOREACH (const char, name, draft->names) {
    const HsNetService *service = hs_draft_service(draft, name);
    if (role_of(service) == role)
      continue;
    hs_list_add_name(draft->arena, &names, name);
    hs_list_append(draft->arena, &lines,
                   (gpointer)hs_port_text(draft, service, role == HS_GESTURE_PROVIDED));
  }
  if (names.length == 0 || (interface_of(draft) == NULL && !hs_draft_ensure_network(draft)))
    return;
  hs_interface_remove_ports(draft, &names);
  if (hs_draft_commit(draft) && role != HS_GESTURE_INTERNAL)
    add_ports(draft, &lines);
  hs_draft_restore(draft, &names);
}
