/* No communication may be *selective*, that is a guard, at both ends: neither would commit to
 * it.
 *
 * For each service of each network, this gathers the steps that its clients wait for as guards,
 * and those that its providers do, and reports each step that is in both sets. */
#include "compiler-core/languages/honeysuckle/refine/conformance.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

/* A search for the guards at one end of a service, through every level. */
typedef struct {
  GHashTable *walkers;
  GHashTable *visited; /* HsNetPort */
  GPtrArray *pending;  /* HsBinding */
  GHashTable *guards;  /* From a step of the service, to an HsSelective. */
} Search;

static void add_bindings(Search *search, HsList bindings) {
  HS_FOREACH (HsBinding, binding, bindings)
    if (g_hash_table_add(search->visited, (gpointer)binding->port))
      g_ptr_array_add(search->pending, binding);
}

/* A port of a parallel leads on to the ports of its components. */
static void add_within(Search *search, const HsNetPort *port) {
  add_bindings(search, port->provider ? port->service->providers : port->service->consumers);
}

static void add_slot(Search *search, const HsSlot *slot) {
  HS_FOREACH (HsSelective, selective, slot->selective)
    g_hash_table_insert(search->guards, (gpointer)selective->step, selective);
  HS_FOREACH (HsNetPort, inner, slot->inner_ports)
    add_within(search, inner);
}

/* The guards on the ports of `bindings`, and on `slot` unless that is NULL. Sets `only_suspects` if
 * some walk of them does. */
static GHashTable *guards_of(GHashTable *walkers, HsList bindings, const HsSlot *slot,
                             gboolean *only_suspects) {
  g_autoptr(GHashTable) visited = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  Search search = {walkers, visited, pending, g_hash_table_new(NULL, NULL)};
  add_bindings(&search, bindings);
  if (slot)
    add_slot(&search, slot);
  for (guint i = 0; i < pending->len; i++) {
    const HsBinding *binding = pending->pdata[i];
    const HsWalker *walker = g_hash_table_lookup(walkers, binding->part->process);
    *only_suspects |= walker && hs_walker_only_suspects(walker);
    if (walker && !walker->status.stopped)
      add_slot(&search, walker->ports.slots.items[binding->port->index]);
    else
      add_within(&search, binding->port);
  }
  return search.guards;
}

static void compare_ends(HsAnalysis *analysis, GHashTable *clients, GHashTable *providers,
                         const char *name, gboolean only_suspects) {
  GHashTableIter iterator;
  gpointer step, client;
  for (g_hash_table_iter_init(&iterator, clients);
       g_hash_table_iter_next(&iterator, &step, &client);) {
    const HsSelective *provider = g_hash_table_lookup(providers, step);
    if (provider)
      hs_note(
          (only_suspects ? hs_suspect : hs_error)(
              &analysis->diagnostics, ((const HsSelective *)client)->span, "protocol.selective",
              _("this communication of %s is a guard at both ends, so neither would commit to it"),
              name),
          provider->span, _("the provider’s guard is here"));
  }
}

static void check_service(HsAnalysis *analysis, GHashTable *walkers, const HsNetService *service) {
  gboolean only_suspects = FALSE;
  g_autoptr(GHashTable) clients = guards_of(walkers, service->consumers, NULL, &only_suspects);
  if (g_hash_table_size(clients) == 0)
    return;
  g_autoptr(GHashTable) providers = guards_of(walkers, service->providers, NULL, &only_suspects);
  compare_ends(analysis, clients, providers, service->name, only_suspects);
}

/* Both ends of a service that is fed back within a `when` are slots of one walk. */
static void check_fed_back(GHashTable *walkers, const HsWalker *walker) {
  for (guint i = walker->level->ports.length; i < walker->ports.slots.length; i++) {
    const HsSlot *client = walker->ports.slots.items[i];
    if (!client->provider)
      continue;
    gboolean only_suspects = TRUE;
    g_autoptr(GHashTable) clients = guards_of(walkers, (HsList){0}, client, &only_suspects);
    g_autoptr(GHashTable) providers =
        guards_of(walkers, (HsList){0}, client->provider, &only_suspects);
    compare_ends(walker->analysis, clients, providers, client->port->name, only_suspects);
  }
}

void hs_check_selective(HsAnalysis *analysis, GHashTable *walkers) {
  if (!hs_check_is_on(HS_CHECK_SELECTIVE))
    return;
  HS_FOREACH (HsNetwork, level, analysis->design->networks) {
    const HsWalker *walker = g_hash_table_lookup(walkers, level);
    if (walker && !walker->status.stopped)
      check_fed_back(walkers, walker);
    HS_FOREACH (HsNetService, service, level->services)
      if (service->providers.length > 0 && service->consumers.length > 0)
        check_service(analysis, walkers, service);
  }
}
