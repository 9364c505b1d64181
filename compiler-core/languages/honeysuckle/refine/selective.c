/* No communication may be *selective*, that is a guard, at both ends: neither would commit to
 * it.
 *
 * For each service of each network, this gathers the steps that its clients wait for as guards,
 * and those that its providers do, and reports each step that is in both sets. */
#include "compiler-core/languages/honeysuckle/refine/conformance.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

typedef struct {
  GHashTable *walkers;
  GHashTable *visited; /* HsNetPort */
  GHashTable *guards;  /* From a step of the service, to an HsSelective. */
} Search;

static void gather(Search *search, HsList bindings, guint depth);

/* A port of a parallel leads on to the ports of its components. */
static void gather_within(Search *search, const HsNetPort *port, guint depth) {
  if (depth < 1000)
    gather(search, port->provider ? port->service->providers : port->service->consumers, depth + 1);
}

static void gather(Search *search, HsList bindings, guint depth) {
  HS_FOREACH (HsBinding, binding, bindings) {
    const HsWalker *walker = g_hash_table_lookup(search->walkers, binding->part->process);
    if (!g_hash_table_add(search->visited, (gpointer)binding->port))
      continue;
    if (!walker || walker->status.stopped) {
      gather_within(search, binding->port, depth);
      continue;
    }
    const HsSlot *slot = walker->ports.slots.items[binding->port->index];
    HS_FOREACH (HsSelective, selective, slot->selective)
      g_hash_table_insert(search->guards, (gpointer)selective->step, selective);
    HS_FOREACH (HsNetPort, inner, slot->inner_ports)
      gather_within(search, inner, depth);
  }
}

static GHashTable *guards_of(GHashTable *walkers, HsList bindings) {
  g_autoptr(GHashTable) visited = g_hash_table_new(NULL, NULL);
  Search search = {walkers, visited, g_hash_table_new(NULL, NULL)};
  gather(&search, bindings, 0);
  return search.guards;
}

static void check_service(HsAnalysis *analysis, GHashTable *walkers, const HsNetService *service) {
  g_autoptr(GHashTable) clients = guards_of(walkers, service->consumers);
  if (g_hash_table_size(clients) == 0)
    return;
  g_autoptr(GHashTable) providers = guards_of(walkers, service->providers);
  GHashTableIter iterator;
  gpointer step, client;
  for (g_hash_table_iter_init(&iterator, clients);
       g_hash_table_iter_next(&iterator, &step, &client);) {
    const HsSelective *provider = g_hash_table_lookup(providers, step);
    if (provider)
      hs_note(
          hs_error(
              &analysis->diagnostics, ((const HsSelective *)client)->span, "protocol.selective",
              _("this communication of %s is a guard at both ends, so neither would commit to it"),
              service->name),
          provider->span, _("the provider’s guard is here"));
  }
}

void hs_check_selective(HsAnalysis *analysis, GHashTable *walkers) {
  if (!hs_check_is_on(HS_CHECK_SELECTIVE))
    return;
  HS_FOREACH (HsNetwork, level, analysis->design->networks)
    HS_FOREACH (HsNetService, service, level->services)
      if (service->providers.length > 0 && service->consumers.length > 0)
        check_service(analysis, walkers, service);
}
