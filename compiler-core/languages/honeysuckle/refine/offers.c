/* Runs the checks of offers.h, and tells them where the ports of a level are connected: in each
 * network of which the level is a part, and, for a `parallel` within sequential code, in each
 * network of which that code is a part. */
#include "compiler-core/languages/honeysuckle/refine/offers.h"
#include "compiler-core/languages/honeysuckle/refine/conformance.h"

static void add_lender(HsLenders *lenders, const HsWalker *walker, const HsSlot *slot,
                       HsNetPort *inner) {
  GArray *hosts = g_hash_table_lookup(lenders, inner);
  if (!hosts)
    g_hash_table_insert(lenders, inner, hosts = g_array_new(FALSE, FALSE, sizeof(HsHost)));
  HS_FOREACH (HsPart, part, walker->level->users)
    g_array_append_vals(hosts, &(HsHost){part, hs_slot_binding(part, slot)}, 1);
}

static HsLenders *find_lenders(HsList walkers) {
  HsLenders *lenders = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
  HS_FOREACH (HsWalker, walker, walkers)
    HS_FOREACH (HsSlot, slot, walker->ports.slots)
      HS_FOREACH (HsNetPort, inner, slot->inner_ports)
        add_lender(lenders, walker, slot, inner);
  return lenders;
}

GArray *hs_hosts_of(HsLenders *lenders, const HsNetwork *level, const HsNetPort *port) {
  GArray *lent = g_hash_table_lookup(lenders, port);
  GArray *hosts = lent ? g_array_copy(lent) : g_array_new(FALSE, FALSE, sizeof(HsHost));
  HS_FOREACH (HsPart, part, level->users)
    g_array_append_vals(hosts, &(HsHost){part, part->bindings.items[port->index]}, 1);
  return hosts;
}

static void add_hosts_of_service(GArray *hosts, HsLenders *lenders, const HsNetService *service) {
  const HsNetPort *port = service->consumed_port ? service->consumed_port : service->provided_port;
  if (!port)
    return;
  g_autoptr(GArray) outer = hs_hosts_of(lenders, service->network, port);
  g_array_append_vals(hosts, outer->data, outer->len);
}

void hs_add_outer_hosts(GArray *hosts, HsLenders *lenders, const HsBinding *binding) {
  add_hosts_of_service(hosts, lenders, binding->service);
  if (binding->after_chain)
    add_hosts_of_service(hosts, lenders, binding->after_chain);
}

void hs_check_offers(HsAnalysis *analysis, HsList walkers) {
  if (analysis->diagnostics.errors > 0)
    return;
  g_autoptr(GHashTable) lenders = find_lenders(walkers);
  g_autoptr(HsArena) arena = hs_arena_new();
  g_autoptr(GHashTable) precise = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsWalker, walker, walkers)
    if (!walker->status.stopped && !hs_analysis_cancelled(analysis))
      g_hash_table_insert(precise, walker, (gpointer)hs_find_skipping(walker, arena));
  HS_FOREACH (HsWalker, walker, walkers) {
    if (walker->status.stopped || hs_analysis_cancelled(analysis))
      continue;
    hs_check_withdrawals(walker, g_hash_table_lookup(precise, walker), lenders);
    hs_check_fed_back(walker);
    hs_check_epilogues(walker, lenders);
    hs_check_empty_whens(walker, lenders);
    hs_check_lent_ports(walker, lenders);
  }
}
