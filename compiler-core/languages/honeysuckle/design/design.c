/* Questions about a built design. */
#include "compiler-core/languages/honeysuckle/design/private.h"

HsNetwork *hs_design_network_of(const HsDesign *design, gconstpointer node) {
  return g_hash_table_lookup(design->state->by_node, node);
}

HsNetwork *hs_design_find_network(const HsDesign *design, const char *name) {
  HS_FOREACH (HsNetwork, network, design->networks) {
    if (network->enclosing == NULL && g_str_equal(network->name, name))
      return network;
  }
  return NULL;
}

HsNetwork *hs_design_main_network(const HsDesign *design) {
  if (design->entry != NULL && hs_level_is_designed(design->entry))
    return design->entry;
  HsNetwork *last = design->entry;
  HS_FOREACH (HsNetwork, network, design->networks) {
    if (!network->imported && hs_level_is_designed(network) &&
        (last == design->entry || network->users.length == 0))
      last = network;
  }
  return last;
}

HsNetwork *hs_design_network_at(const HsDesign *design, guint offset) {
  const HsSource *source = design->state->analysis->entry->source;
  HsNetwork *innermost = NULL;
  HS_FOREACH (HsNetwork, network, design->networks) {
    if (hs_span_touches(network->span, source, offset) &&
        (network->enclosing == NULL || hs_level_is_designed(network)))
      innermost = network;
  }
  if (innermost == NULL)
    return hs_design_main_network(design);
  if (hs_level_is_designed(innermost))
    return innermost;
  HS_FOREACH (HsPart, user, innermost->users) {
    if (!user->network->imported)
      return user->network;
  }
  return innermost->ports.length > 0 ? innermost : hs_design_main_network(design);
}

static HsStoredClient *store_client(HsArena *arena, const HsPart *part,
                                    const HsImplicitClient *client) {
  HsStoredClient *stored = HS_NEW(arena, HsStoredClient);
  stored->client = *client;
  stored->client.name = hs_arena_strdup(arena, client->name != NULL ? client->name : part->name);
  HsUse *uses = HS_NEW_ARRAY(arena, HsUse, client->n_uses);
  stored->client.uses = uses;
  stored->origin = (HsDesignOrigin){.network = part->network, .part = part, .span = client->span};
  stored->use_origins = HS_NEW_ARRAY(arena, HsDesignOrigin, client->n_uses);
  for (guint i = 0; i < client->n_uses; i++) {
    uses[i] = client->uses[i];
    stored->use_origins[i] = stored->origin;
    stored->use_origins[i].span = uses[i].span;
  }
  return stored;
}

static gboolean stands_beside_service(const HsImplicitClient *client) {
  return client->kind == HS_IMPLICIT_CLAUSE && (client->port != NULL || client->service != NULL);
}

static gboolean is_first_clause_too_many(const HsPart *part, const HsImplicitClient *client) {
  const HsList *earlier = &part->implicit_clients;
  if (earlier->length < HS_MOST_CLAUSES || !stands_beside_service(client))
    return FALSE;
  for (guint i = HS_MOST_CLAUSES; i < earlier->length; i++) {
    if (stands_beside_service(earlier->items[i]))
      return FALSE;
  }
  return TRUE;
}

void hs_design_add_implicit_client(HsDesign *design, HsPart *part, const HsImplicitClient *client) {
  HsArena *arena = design->state->analysis->arena;
  if (is_first_clause_too_many(part, client))
    hs_note(hs_unproved(&design->state->analysis->diagnostics, client->span, "unproved.size",
                        _("%s has too many clauses that consume services for their priorities to "
                          "be checked"),
                        part->name),
            (HsSpan){0}, _("move some of them to another process"));
  hs_list_append(arena, &part->implicit_clients, store_client(arena, part, client));
}

void hs_design_add_response(HsDesign *design, HsPart *part, const HsImplicitClient *response) {
  HsArena *arena = design->state->analysis->arena;
  hs_list_append(arena, &part->responses, store_client(arena, part, response));
}

static char *describe_incomplete(const HsDesign *design) {
  g_autoptr(GString) names = g_string_new(NULL);
  HS_FOREACH (HsNetwork, network, design->missing) {
    g_string_append(names, names->len > 0 ? ", " : "");
    g_string_append(names, network->name);
  }
  if (names->len == 0)
    return g_strdup(_("Incomplete: there is an interface, but no network yet"));
  return g_strdup_printf(ngettext("Incomplete: no breach so far, but %s is only specified",
                                  "Incomplete: no breach so far, but %s are only specified",
                                  design->missing.length),
                         names->str);
}

char *hs_design_describe_verdict(const HsAnalysis *analysis) {
  const HsDesign *design = analysis->design;
  if (analysis->verdict == HS_VERDICT_FREE)
    return g_strdup(_("Cannot deadlock"));
  if (analysis->verdict == HS_VERDICT_UNPROVED)
    return g_strdup(_("Not proved free of deadlock"));
  if (analysis->verdict == HS_VERDICT_INCOMPLETE)
    return describe_incomplete(design);
  if (analysis->verdict == HS_VERDICT_EMPTY)
    return g_strdup(_("Nothing to verify yet"));
  guint count = 0, rule = 0;
  HS_FOREACH (HsDesignBreach, breach, design->breaches) {
    if (hs_breach_is_certain(breach) && count++ == 0)
      rule = breach->rule;
  }
  if (analysis->verdict != HS_VERDICT_BREACH || count == 0)
    return g_strdup(_("Not verified: there are errors"));
  if (count == 1)
    return g_strdup_printf(_("Breaks rule %u"), rule);
  return g_strdup_printf(
      ngettext("%u breach of the design rules", "%u breaches of the design rules", count), count);
}
