/* An *epilogue* is what a provider does once its services have closed.
 *
 * A provider outlives its clients, so an epilogue normally finds its own providers there. But idle
 * providers that are each other's clients are ended by the run time, starting with any of them:
 *
 *     left   provides Left,  then uses Right          Whichever is ended first has gone by
 *     right  provides Right, then uses Left           the time that the other asks for it.
 *
 * What makes a process a client here is having a port, whether or not it uses it, and a component
 * has all the ports of the processes around it. So a service that an epilogue uses must not lead
 * back to that process from port to port, and no process around the two may lead back to itself. */
#include "compiler-core/languages/honeysuckle/refine/offers.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

/* A search among the parts of one level. A way that has moved along a chain, and not left it,
 * comes to other copies of a part than the one that it started from. So each service is searched
 * twice: [TRUE] is for such ways. */
typedef struct {
  GHashTable *seen[2];   /* HsNetService, and HsPart. */
  GPtrArray *pending[2]; /* HsNetService */
} Search;

static void add_service(Search *search, HsNetService *service, gboolean has_moved) {
  if (service && g_hash_table_add(search->seen[has_moved], service))
    g_ptr_array_add(search->pending[has_moved], service);
}

static void follow_port(Search *search, const HsBinding *binding, gboolean has_moved) {
  gboolean moves = binding->link && binding->link->next_instance;
  if (binding->port->provider)
    return;
  add_service(search, binding->service, moves || (has_moved && binding->rule == HS_ATTACH_FOLLOW));
  add_service(search, binding->after_chain, FALSE);
}

/* Whether a port of the part, or any of them if `only` is NULL, leads back to that part. */
static gboolean leads_back(const HsPart *part, const HsBinding *only) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) seen_moved = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  g_autoptr(GPtrArray) pending_moved = g_ptr_array_new();
  Search search = {{seen, seen_moved}, {pending, pending_moved}};
  HS_FOREACH (HsBinding, binding, part->bindings)
    if (!only || binding == only)
      follow_port(&search, binding, FALSE);
  while (pending->len + pending_moved->len > 0) {
    gboolean has_moved = pending->len == 0;
    GPtrArray *from = search.pending[has_moved];
    const HsNetService *service = g_ptr_array_steal_index(from, from->len - 1);
    HS_FOREACH (HsBinding, provider, service->providers) {
      if (provider->part == part && !has_moved)
        return TRUE;
      if (g_hash_table_add(search.seen[has_moved], provider->part))
        HS_FOREACH (HsBinding, binding, provider->part->bindings)
          follow_port(&search, binding, has_moved);
    }
  }
  return FALSE;
}

/* Adds the hosts of the level's ports that have to be searched next: those of the port by which
 * the used service is provided outside; or, if `used` is NULL, of the level as a whole. */
static void add_hosts(GArray *pending, HsLenders *lenders, const HsNetwork *level,
                      const HsNetPort *used) {
  HS_FOREACH (HsNetPort, port, level->ports) {
    if (used ? port != used : !port->provider)
      continue;
    g_autoptr(GArray) hosts = hs_hosts_of(lenders, level, port);
    for (guint i = 0; i < hosts->len; i++) {
      HsHost host = g_array_index(hosts, HsHost, i);
      host.binding = used ? host.binding : NULL;
      g_array_append_val(pending, host);
    }
  }
}

/* The Environment never ends. But a level's port of Console may be given a service that does. */
static gboolean is_device(const HsNetService *service) {
  return service->environment && !service->consumed_port;
}

/* The part, at any level, that is in a circle of clients with the slot's provider; or NULL. */
static const HsPart *find_circle(const HsWalker *walker, HsLenders *lenders, const HsSlot *slot) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) pending =
      hs_hosts_of(lenders, walker->level, walker->level->ports.items[slot->index]);
  for (guint i = 0; i < pending->len; i++) {
    HsHost host = g_array_index(pending, HsHost, i);
    if (!g_hash_table_add(seen, host.binding ? (gpointer)host.binding : (gpointer)host.part))
      continue;
    if (host.binding && is_device(host.binding->service))
      continue;
    if (leads_back(host.part, host.binding))
      return host.part;
    add_hosts(pending, lenders, host.part->network,
              host.binding ? host.binding->service->consumed_port : NULL);
  }
  return NULL;
}

void hs_check_epilogues(const HsWalker *walker, HsLenders *lenders) {
  gboolean provides = FALSE;
  HS_FOREACH (HsNetPort, port, walker->level->ports)
    provides |= port->provider;
  HS_FOREACH (HsSlot, slot, walker->ports.slots) {
    if (!provides || !slot->epilogue_use.source || slot->index >= walker->level->ports.length ||
        !hs_check_is_on(HS_CHECK_EPILOGUE))
      continue;
    const HsPart *part = find_circle(walker, lenders, slot);
    if (!part)
      continue;
    HsDiagnostic *problem =
        hs_suspect(&walker->analysis->diagnostics, slot->epilogue_use, "mismatch.dependency",
                   _("%s is consumed here after the last offer, when its provider may have ended"),
                   slot->port->name);
    hs_note(problem, part->span,
            _("%s is in a circle of providers that are each other’s clients, and any of them may "
              "be ended first"),
            part->name);
    hs_note(problem, (HsSpan){0}, _("consume it within a response, or return the result instead"));
  }
}
