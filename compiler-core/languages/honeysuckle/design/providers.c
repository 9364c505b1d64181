#include "compiler-core/languages/honeysuckle/design/providers.h"

#include "verifier/checks.h"

void hs_providers_add(HsProviders *providers, const HsPart *part, const HsAttachment *ports) {
  HsSystem *system = providers->system;
  HS_FOREACH (HsBinding, binding, part->bindings) {
    const HsAttachment *port = &ports[binding->port->index];
    if (!binding->port->provider || port->count == 0)
      continue;
    for (guint32 i = 0; system->options.sizes != NULL && i < port->count; i++)
      g_hash_table_add(providers->covered, GUINT_TO_POINTER(port->nodes[i]));
    if (!port->one_of_many &&
        !g_hash_table_add(providers->firsts, GUINT_TO_POINTER(port->nodes[0])) && !system->failed)
      hs_system_fail(system, binding->span, "mismatch.providers",
                     _("an earlier component already provides this instance of %s"),
                     binding->service->name);
  }
}

void hs_providers_check_one_instance(HsProviders *providers, const HsPart *part,
                                     const guint32 *instances) {
  HsSystem *system = providers->system;
  guint32 first = HS_NO_ID;
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (!binding->port->provider || instances[binding->port->index] == HS_NO_ID)
      continue;
    guint32 instance =
        instances[binding->port->index] / hs_frame_size(providers->frame, binding->width);
    first = first == HS_NO_ID ? instance : first;
    system->needs_values |= instance != first;
    if (instance != first && system->options.sizes != NULL && !system->failed &&
        hs_check_is_on(HS_CHECK_ONE_COMPONENT))
      hs_system_fail(system, binding->span, "mismatch.split",
                     _("%s is one process, but provides two instances that the network keeps "
                       "apart; give each a component of its own"),
                     part->name);
  }
}

/* Whether two providers can stand on one instance, unseen by hs_providers_add. */
static gboolean may_overlap(const HsNetService *service) {
  HS_FOREACH (HsBinding, binding, service->providers) {
    if (service->sharing == HS_NET_DISTRIBUTED ? service->n_dimensions > 0
                                               : binding->width != NULL && binding->n_indices > 0)
      return TRUE;
  }
  return FALSE;
}

static gboolean is_covered(const HsProviders *providers, const HsNetService *service) {
  HsFrame *frame = providers->frame;
  const HsFamily *family = hs_service_info(service)->unit->families.items[0];
  guint32 size =
      hs_frame_size(frame, service->dimensions[0]) * hs_frame_size(frame, service->dimensions[1]);
  for (guint32 i = 0; i < size; i++) {
    HsNodeId node = hs_frame_node(frame, family, i, service);
    if (!g_hash_table_contains(providers->covered, GUINT_TO_POINTER(node)))
      return FALSE;
  }
  return TRUE;
}

void hs_providers_check_all(HsProviders *providers) {
  HsSystem *system = providers->system;
  HS_FOREACH (HsNetService, service, providers->frame->network->services) {
    if (system->failed || !may_overlap(service) || !hs_check_is_on(HS_CHECK_PROVIDERS))
      continue;
    system->needs_values = TRUE;
    if (system->options.sizes == NULL || hs_frame_is_empty(system, providers->frame, service) ||
        is_covered(providers, service))
      continue;
    const HsBinding *last = service->providers.items[service->providers.length - 1];
    hs_system_fail(system, last->span, "mismatch.providers",
                   _("some instance of %s is left with no provider; give each a component of its "
                     "own"),
                   service->name);
  }
}
