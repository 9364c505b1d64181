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

/* Where a way from port to port has come to, against the instance at which it started. One that is
 * AHEAD has only ever gone along its chain, so it finds other copies of a part than its own. */
typedef enum { ABREAST, AHEAD, ANYWHERE, N_PLACES } Place;

typedef struct {
  const HsNetService *service;
  Place place;
} Visit;

/* A search among the parts of one level. */
typedef struct {
  GHashTable *seen; /* For each HsNetService and HsPart, a bit for each Place. */
  GArray *pending;  /* Visit */
} Search;

static gboolean is_new(Search *search, gconstpointer key, Place place) {
  gboolean was_seen = (hs_marks_of(search->seen, key) & (1U << place)) != 0;
  hs_marks_add(search->seen, key, 1U << place);
  return !was_seen;
}

static void add_service(Search *search, const HsNetService *service, Place place) {
  if (service && is_new(search, service, place))
    g_array_append_vals(search->pending, &(Visit){service, place}, 1);
}

/* Sequential code provides one instance of one component, but a level may provide any. */
static gboolean stands_at_one_instance(const HsPart *part) {
  guint provided = 0;
  HS_FOREACH (HsBinding, binding, part->bindings)
    provided += binding->port->provider != FALSE;
  return provided == 1 || (part->process && part->process->stage == HS_NET_IMPLEMENTED);
}

/* Whether the port leads to the instance at which its part stands, or to the next. */
static gboolean keeps_to_chain(const HsBinding *binding) {
  if (binding->rule != HS_ATTACH_FOLLOW || !stands_at_one_instance(binding->part))
    return FALSE;
  const HsNetService *from = binding->via->service, *to = binding->service;
  gboolean is_alike = to && from->n_dimensions == to->n_dimensions;
  for (guint i = 0; is_alike && i < from->n_dimensions; i++)
    is_alike = from->dimensions[i] == to->dimensions[i];
  return is_alike;
}

static void follow_port(Search *search, const HsBinding *binding, Place place) {
  if (binding->port->provider)
    return;
  if (!keeps_to_chain(binding))
    place = ANYWHERE;
  else if (place == ABREAST && binding->link && binding->link->next_instance)
    place = AHEAD;
  add_service(search, binding->service, place);
  add_service(search, binding->after_chain, ANYWHERE);
}

/* Whether a port of the part, or any of them if `only` is NULL, leads back to that part. */
static gboolean leads_back(const HsPart *part, const HsBinding *only) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) pending = g_array_new(FALSE, FALSE, sizeof(Visit));
  Search search = {seen, pending};
  HS_FOREACH (HsBinding, binding, part->bindings)
    if (!only || binding == only)
      follow_port(&search, binding, ABREAST);
  for (guint i = 0; i < pending->len; i++) {
    Visit visit = g_array_index(pending, Visit, i);
    HS_FOREACH (HsBinding, provider, visit.service->providers) {
      if (provider->part == part && visit.place != AHEAD)
        return TRUE;
      if (is_new(&search, provider->part, visit.place))
        HS_FOREACH (HsBinding, binding, provider->part->bindings)
          follow_port(&search, binding, visit.place);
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
