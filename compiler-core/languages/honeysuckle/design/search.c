#include "compiler-core/languages/honeysuckle/design/search.h"

void hs_design_search_clear(HsDesignSearch *result) {
  g_clear_pointer(&result->system, hs_system_free);
  g_clear_pointer(&result->search, hs_search_free);
}

gboolean hs_design_breaks_only_rules(const HsAnalysis *analysis) {
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list) {
    if (diagnostic->severity == HS_ERROR && !g_str_has_prefix(diagnostic->code, "rule-"))
      return FALSE;
  }
  return TRUE;
}

static gboolean has_safe_turns(const HsDigraph *graph) {
  g_autoptr(HsFindings) findings =
      hs_digraph_has_turns(graph) ? hs_verify(graph, NULL, NULL) : NULL;
  return findings && findings->n_breaches == 0;
}

/* Turns tie all the clients of a cycle together. If the rules show that no deadlock needs a turn,
 * the parts that share nothing else can be searched one by one. */
static HsSearch *search_without_turns(const HsDigraph *graph, const HsSearchOptions *options) {
  g_autoptr(HsDigraph) plain = hs_digraph_copy(graph);
  for (HsNodeId node = 0; node < plain->n_nodes; node++)
    plain->nodes[node].cycle = plain->nodes[node].process = 0;
  return hs_explore(plain, options);
}

/* Where the whole is too large, a breach says which services are worth searching. */
static HsSearch *search_breaches(const HsDigraph *graph, const HsSearchOptions *options) {
  if (has_safe_turns(graph))
    return search_without_turns(graph, options);
  g_autoptr(HsFindings) findings = hs_verify(graph, NULL, NULL);
  HsSearchOptions left = *options;
  for (guint i = 0; i < findings->n_breaches; i++) {
    g_autoptr(HsSearch) search = hs_explore_breach(graph, &findings->breaches[i], &left);
    if (search->outcome == HS_SEARCH_DEADLOCK) {
      search->shortest = FALSE;
      return g_steal_pointer(&search);
    }
    if (search->n_states >= left.limit)
      break;
    left.limit -= search->n_states;
  }
  return NULL;
}

static HsSearch *search_whole(const HsDigraph *graph, const HsSearchOptions *options) {
  HsSearchOptions first = *options;
  if (has_safe_turns(graph))
    first.limit = MIN(first.limit, HS_SEARCH_QUICK_LIMIT);
  HsSearch *search = hs_explore(graph, &first);
  HsSearch *narrow = search->outcome == HS_SEARCH_LIMIT ? search_breaches(graph, options) : NULL;
  if (!narrow)
    return search;
  narrow->n_states += search->n_states;
  hs_search_free(search);
  return narrow;
}

/* The level that was asked for; otherwise each that is no part of another. */
static gboolean is_wanted(const HsAnalysis *analysis, const HsNetwork *network) {
  if (network == hs_design_main_network(analysis->design))
    return TRUE;
  return !analysis->request.process && !network->imported && network->users.length == 0 &&
         (network->stage == HS_NET_DESIGNED || network->stage == HS_NET_COMPOSED);
}

/* Keeps the worse of two results, with the states of both. */
static void keep_worse(HsDesignSearch *worst, HsDesignSearch *next) {
  guint64 states = next->search->n_states + (worst->search ? worst->search->n_states : 0);
  if (!worst->search || next->search->outcome != HS_SEARCH_FREE) {
    hs_design_search_clear(worst);
    *worst = (HsDesignSearch){g_steal_pointer(&next->system), g_steal_pointer(&next->search)};
  }
  if (worst->search->outcome == HS_SEARCH_FREE)
    worst->search->n_states = states;
}

gboolean hs_design_search(const HsAnalysis *analysis, const HsSearchOptions *options,
                          HsDesignSearch *worst, GError **error) {
  HS_FOREACH (HsNetwork, network, analysis->design->networks) {
    if (!is_wanted(analysis, network))
      continue;
    g_auto(HsDesignSearch) next = {hs_design_flatten(analysis->design, network, TRUE, error), NULL};
    if (!next.system)
      return FALSE;
    next.search = search_whole(hs_system_digraph(next.system), options);
    keep_worse(worst, &next);
    if (worst->search->outcome == HS_SEARCH_DEADLOCK || worst->search->outcome == HS_SEARCH_STOPPED)
      break;
  }
  g_assert(worst->search);
  return TRUE;
}
