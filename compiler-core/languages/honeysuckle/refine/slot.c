#include "compiler-core/languages/honeysuckle/refine/slot.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

/* Bounds a chain of services that only name one another, which may be circular. */
enum { MOST_ALIASES = 400 };

HsSlot *hs_slot_of(HsWalker *walker, const HsPort *port) {
  const HsPort *named = port;
  while (port && !walker->ports.by_id[port->id] && port->origin != HS_PORT_FED_BACK)
    port = port->outer;
  HsSlot *slot = port ? walker->ports.by_id[port->id] : NULL;
  if (port && !slot && !(slot = g_hash_table_lookup(walker->caches.by_node, port))) {
    slot = HS_NEW(walker->arena, HsSlot);
    slot->port = slot->local = port;
    slot->index = walker->ports.slots.length;
    g_hash_table_insert(walker->caches.by_node, (gpointer)port, slot);
    hs_list_append(walker->arena, &walker->ports.slots, slot);
    slot->provider = port->role == HS_ROLE_CLIENT ? hs_slot_of(walker, port->outer) : NULL;
  }
  if (slot && port->origin == HS_PORT_FED_BACK)
    slot->depth = walker->scope.call_depth;
  const HsSymbol *service = slot ? slot->port->service : NULL;
  if (!service || !service->process || service->faulty) {
    walker->status.stopped = TRUE;
    return NULL;
  }
  if (named->service && named->service->builtin != service->builtin)
    slot->substituted = named;
  slot->is_handed_on |= named != slot->port;
  return slot;
}

/* A port that is fed back has no binding for server.c to judge, so strict.c does. */
void hs_slot_needs_plain(HsWalker *walker, HsSlot *slot, HsSpan span) {
  if (slot->port->origin != HS_PORT_FED_BACK || hs_is_strict(walker, HS_CHECK_INSTANCE))
    slot->needs_plain = span;
}

gboolean hs_slot_is_single_step(const HsSlot *slot) {
  const HsProcess *process = slot->port->service->process;
  for (guint i = 0; i < MOST_ALIASES && process && process->kind == HS_PROCESS_REFERENCE; i++)
    process = process->checked->symbol->process;
  return process && process->kind >= HS_PROCESS_SEND && process->kind <= HS_PROCESS_ACQUIRE;
}

const HsBinding *hs_slot_binding(const HsPart *part, const HsSlot *slot) {
  return slot->index < part->bindings.length ? part->bindings.items[slot->index] : NULL;
}

const HsBinding *hs_first_provided(const HsPart *part) {
  HS_FOREACH (HsBinding, binding, part->bindings)
    if (binding->port->provider)
      return binding;
  return NULL;
}

const HsNetService *hs_slot_service(const HsPart *part, const HsSlot *slot) {
  const HsBinding *binding = hs_slot_binding(part, slot), *provided = hs_first_provided(part);
  if (binding || !provided)
    return binding ? binding->service : NULL;
  /* The slot is fed back: to a service that the part provides, or else to one in the part's
   * component that no port provides. */
  HS_FOREACH (HsBinding, own, part->bindings)
    if (own->port->provider && own->port->checked->service == slot->port->service &&
        g_str_equal(own->port->name, slot->port->name))
      return own->service;
  HS_FOREACH (HsNetBunch, bunch, provided->service->bunch->component->bunches)
    HS_FOREACH (HsNetService, service, bunch->services)
      if (service->definition == slot->port->service->definition && service->providers.length == 0)
        return service;
  return NULL;
}
