/* The clients that are sure to come to a provider, and how far they take it: see counter.h. */
#include "compiler-core/languages/honeysuckle/refine/counter.h"
#include "compiler-core/languages/honeysuckle/refine/endings.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"

/* An idle provider offers all its services, so a client of any will do. While a part is being
 * counted it has none, which ends the search in a circle of providers. */
static guint64 sure_clients(const HsAnalysis *analysis, const HsPart *part, guint depth) {
  GHashTable *counted = analysis->refinement->sure_clients;
  if (g_hash_table_contains(counted, part))
    return GPOINTER_TO_SIZE(g_hash_table_lookup(counted, part));
  g_hash_table_insert(counted, (gpointer)part, NULL);
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) clients = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsBinding, binding, part->bindings)
    hs_marks_add(marks, binding->service, hs_is_sole_provider(binding) ? HS_MARK_COUNTED : 0);
  guint64 sure = 0;
  HS_FOREACH (HsBinding, binding, part->bindings) {
    for (guint i = 0; hs_is_sole_provider(binding) && i < binding->service->consumers.length; i++) {
      const HsPart *client = ((const HsBinding *)binding->service->consumers.items[i])->part;
      if (!client->process || !g_hash_table_add(clients, (gpointer)client))
        continue;
      g_auto(HsCounter) counter = hs_counter_new(analysis, HS_ROLE_CLIENT);
      counter.depth = depth + 1;
      HsRequests requests = hs_count_part(&counter, marks, client, TRUE);
      sure = MIN(sure + (requests.factor ? 0 : MIN(requests.least, G_MAXINT)), G_MAXINT);
    }
  }
  g_hash_table_insert(counted, (gpointer)part, GSIZE_TO_POINTER(sure));
  return sure;
}

gboolean hs_take_client(HsCounter *counter) {
  HsCountedProvider *provider = &counter->provider;
  if (!provider->part)
    return FALSE;
  provider->offers++;
  return provider->served == HS_UNBOUNDED ||
         provider->served++ >= sure_clients(counter->analysis, provider->part, counter->depth);
}

gboolean hs_take_all_clients(HsCounter *counter) {
  counter->provider.offers++;
  counter->provider.served = HS_UNBOUNDED;
  return counter->provider.part != NULL;
}

gboolean hs_take_turns(HsCounter *counter, guint64 served, HsTurns turns) {
  HsCountedProvider *provider = &counter->provider;
  if (!provider->part || provider->served == HS_UNBOUNDED)
    return hs_take_all_clients(counter);
  HsRequests turn = {.most = provider->served - served};
  HsRequests all = hs_requests_replicated(turn, turns);
  if (all.factor || all.most > G_MAXINT ||
      served + all.most > sure_clients(counter->analysis, provider->part, counter->depth))
    return hs_take_all_clients(counter);
  provider->served = served + all.most;
  return FALSE;
}

guint64 hs_sure_clients(const HsAnalysis *analysis, const HsPart *part) {
  return sure_clients(analysis, part, 0);
}

static gboolean is_not_passed(gpointer process G_GNUC_UNUSED, gpointer flags, gpointer counter) {
  return GPOINTER_TO_UINT(flags) != HS_PASSED || ((const HsCounter *)counter)->gave_up;
}

GHashTable *hs_surely_passed(const HsAnalysis *analysis, const HsPart *part) {
  g_autoptr(GHashTable) no_marks = g_hash_table_new(NULL, NULL);
  g_auto(HsCounter) counter = hs_counter_new(analysis, HS_ROLE_CLIENT);
  counter.passages = g_hash_table_new(NULL, NULL);
  hs_count_copy(&counter, no_marks, part);
  g_hash_table_foreach_remove(counter.passages, is_not_passed, &counter);
  return counter.passages;
}
