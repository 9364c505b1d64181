/* The server condition: compares what a process offers when it is idle (region.h) with its
 * component in a network.
 *
 *     in the network       each offer in the code must be
 *       select               one `if`, with guards for both Put and Get
 *         Put
 *         Get
 *
 *       alternate            one `when`, with the clause for Put above that for Get
 *         Put
 *         Get
 *
 * Each check returns FALSE once it has reported an error. */
#include "compiler-core/languages/honeysuckle/refine/conformance.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const HsWalker *walker;
  const HsPart *part;
  const HsNetComponent *component;
  HsDiagnostics *sink;
} Server;

/* Reports an error whose `format` takes the service's name, and then `other`. Returns FALSE. */
static gboolean refuse(const Server *server, HsSpan span, const HsNetService *service,
                       const char *code, const char *format, const char *other) {
  hs_note(hs_error(server->sink, span, code, format, service->name, other), service->span,
          _("the network has %s here"), service->name);
  return FALSE;
}

static const HsNetService *service_of(const Server *server, const HsOffered *entry) {
  return entry->slot ? hs_slot_service(server->part, entry->slot) : NULL;
}

static const HsOffered *entry_for(const Server *server, const HsOffer *offer,
                                  const HsNetService *service) {
  HS_FOREACH (HsOffered, entry, offer->entries)
    if (service_of(server, entry) == service)
      return entry;
  return NULL;
}

/* The offer must have every service of the bunch, in one construction, and disable them
 * together. */
static gboolean check_bunch(const Server *server, const HsOffer *offer, const HsNetBunch *bunch) {
  const HsOffered *first = NULL;
  HS_FOREACH (HsNetService, service, bunch->services) {
    const HsOffered *entry = entry_for(server, offer, service);
    if (!entry)
      return refuse(
          server, offer->construction->span, service, "mismatch.offer",
          _("%s is not offered here; an idle provider offers all of its services, or none"), NULL);
    first = first ? first : entry;
    if (entry->construction != first->construction || entry->disabled_by != first->disabled_by)
      return refuse(server,
                    (entry->disabled_by   ? entry->disabled_by
                     : first->disabled_by ? first->disabled_by
                                          : entry->construction)
                        ->span,
                    service, "mismatch.offer",
                    _("%s and %s are in one bunch, so they must always be offered together"),
                    service_of(server, first)->name);
  }
  return TRUE;
}

/* A clause is replicated just when its alternation is in the network, and as many times. */
static gboolean check_copies(const Server *server, const HsOffered *entry,
                             const HsNetService *service) {
  const HsNetReplication *levels = server->component->replication;
  if (!hs_check_is_on(HS_CHECK_FOR_ANY))
    return TRUE;
  if (!levels || levels->is_chain || server->component->kind != HS_NET_ALTERNATE)
    return !entry->copies ||
           refuse(server, entry->clause->span, service, "mismatch.replication",
                  _("%s is provided at one priority, so its clause cannot be replicated"), NULL);
  if (!entry->copies || (levels->count.known && entry->copies != HS_UNCOUNTED &&
                         entry->copies != levels->count.value))
    return refuse(
        server, entry->clause ? entry->clause->span : entry->construction->span, service,
        "mismatch.replication",
        _("%s is provided at %s priorities, so it needs a “for any” over as many, in a “when”"),
        levels->count.text);
  return TRUE;
}

/* Records whether a clause is in one bunch with the clause before it. The process is compiled
 * once, so every network that uses it must agree. */
static gboolean join_bunch(const Server *server, const HsOffered *entry,
                           const HsNetService *service, gboolean joins) {
  GHashTable *bunches = server->walker->refinement->bunches;
  gpointer now = GUINT_TO_POINTER(joins ? HS_JOINS_BUNCH : HS_STARTS_BUNCH);
  gpointer before = g_hash_table_lookup(bunches, entry->clause);
  g_hash_table_insert(bunches, (gpointer)entry->clause, now);
  return !before || before == now ||
         refuse(server, entry->clause->span, service, "mismatch.priority",
                _("the networks that use this process disagree on whether %s is in a bunch"), NULL);
}

/* `above` is the service of the last entry that has one, and `previous` the entry just before. */
static gboolean check_priority(const Server *server, const HsOffered *entry,
                               const HsOffered *previous, const HsNetService *above) {
  const HsNetService *service = service_of(server, entry);
  gboolean same_bunch = above && above->bunch == service->bunch;
  HsSpan span = entry->clause ? entry->clause->span : entry->construction->span;
  if (entry->clause && same_bunch && above != service &&
      server->component->kind != HS_NET_ALTERNATE)
    return refuse(server, entry->construction->span, service, "mismatch.priority",
                  _("%s and %s are a bunch, which is implemented by “if”, not by “when”"),
                  above->name);
  if (!entry->clause && above && !same_bunch && previous->construction == entry->construction)
    return refuse(server, span, service, "mismatch.priority",
                  _("%s and %s alternate, which is implemented by “when”, not by “if”"),
                  above->name);
  if (above && (above->bunch->level > service->bunch->level || (same_bunch && !previous->slot)))
    return refuse(server, span, service, "mismatch.priority",
                  _("%s stands below %s here, but not in the network"), above->name);
  return TRUE;
}

static gboolean check_entry(const Server *server, const HsOffered *entry, const HsOffered *previous,
                            const HsNetService *above) {
  const HsNetService *service = service_of(server, entry);
  gboolean same_bunch = above && above->bunch == service->bunch;
  if (hs_check_is_on(HS_CHECK_PRIORITY) && !check_priority(server, entry, previous, above))
    return FALSE;
  return check_copies(server, entry, service) &&
         (!entry->clause || join_bunch(server, entry, service, same_bunch));
}

static gboolean check_offer(const Server *server, const HsOffer *offer) {
  const HsOffered *previous = NULL;
  const HsNetService *above = NULL;
  HS_FOREACH (HsOffered, entry, offer->entries) {
    const HsNetService *service = service_of(server, entry);
    if (entry->slot && !service) {
      hs_note(hs_error(server->sink, entry->slot->port->span, "mismatch.unconnected",
                       _("%s is fed back here, but the network does not have it in this process’s "
                         "alternation"),
                       entry->slot->port->name),
              hs_first_provided(server->part)->service->span, _("the network has %s here"),
              hs_first_provided(server->part)->service->name);
      return FALSE;
    }
    if (service && !check_entry(server, entry, previous, above))
      return FALSE;
    above = service ? service : above;
    previous = entry;
  }
  HS_FOREACH (HsNetBunch, bunch, server->component->bunches)
    if (above && hs_check_is_on(HS_CHECK_WHOLE_OFFER) && !check_bunch(server, offer, bunch))
      return FALSE;
  return TRUE;
}

/* Checks what the walk could not know about a port: whether it is an array, and its component. */
static gboolean check_binding(const Server *server, const HsBinding *binding) {
  const HsSlot *slot = server->walker->ports.slots.items[binding->port->index];
  if (binding->width && slot->needs_plain.source && hs_check_is_on(HS_CHECK_INSTANCE))
    return refuse(server, slot->needs_plain, binding->service, "protocol.instance",
                  _("this may be another instance of %s than the one that is open"), NULL);
  if (!binding->width && slot->needs_array.source)
    return refuse(server, slot->needs_array, binding->service, "protocol.busy",
                  _("a copy of this clause can interrupt another while that has %s open"), NULL);
  if (binding->port->provider && binding->service->bunch->component != server->component &&
      hs_check_is_on(HS_CHECK_ONE_COMPONENT))
    return refuse(
        server, binding->span, binding->service, "mismatch.split",
        _("one sequential process provides both %s and %s, so the network must put them in "
          "one “select” or “alternate”"),
        hs_first_provided(server->part)->service->name);
  return TRUE;
}

gboolean hs_check_server(const HsWalker *walker, const HsPart *part) {
  const HsBinding *provided = hs_first_provided(part);
  Server server = {walker, part, provided ? provided->service->bunch->component : NULL,
                   &walker->analysis->diagnostics};
  HS_FOREACH (HsBinding, binding, part->bindings)
    if (!check_binding(&server, binding))
      return FALSE;
  HS_FOREACH (HsOffer, offer, walker->found.offers)
    if (provided && !check_offer(&server, offer))
      return FALSE;
  return TRUE;
}
