/* Compares what each region of a process consumes (region.h) with the links of a network.
 *
 * If the response to Input consumes Output, the network must have the link `Input > Output`; if
 * it does not, the error carries a fix that adds the link. Some regions have no line in any
 * network: those of a pure client, and clauses that provide nothing. Each of those is added to
 * the design as an *implicit client*, which the design rules then judge with the rest. */
#include "compiler-core/languages/honeysuckle/refine/conformance.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const HsWalker *walker;
  HsPart *part;
  HsDiagnostics *sink;
} Check;

static const HsNetService *service_of(const Check *check, const HsSlot *slot) {
  return hs_slot_service(check->part, slot);
}

/* The link by which `from` depends on the slot's service, or NULL. Of several, it prefers the
 * one to which the port is bound, and then the one whose line has the fewest indices. */
static const HsNetLink *link_for(const Check *check, const HsNetService *from, const HsSlot *slot) {
  const HsBinding *binding = hs_slot_binding(check->part, slot);
  const HsNetService *to = service_of(check, slot);
  if (binding && binding->link && binding->link->from == from)
    return binding->link;
  const HsNetLink *found = NULL;
  HS_FOREACH (HsNetLink, link, from->links)
    if (link->to == to && (!found || found->line->n_indices > link->line->n_indices))
      found = link;
  return found;
}

/* Whether the slot overlaps another for which `from` has a link. If so, `*partner` is that link. */
static gboolean overlaps_declared(const Check *check, const HsRegion *region,
                                  const HsNetService *from, const HsSlot *slot,
                                  const HsNetLink **partner) {
  HS_FOREACH (HsOverlap, overlap, region->overlaps)
    if ((overlap->first == slot || overlap->second == slot) &&
        (*partner =
             link_for(check, from, overlap->first == slot ? overlap->second : overlap->first)))
      return TRUE;
  return FALSE;
}

/* Gives the problem a fix that adds the missing link to the network. */
static void add_link_fix(const Check *check, HsDiagnostic *problem, const HsRegion *region,
                         const HsNetService *from, const HsConsumed *consumed) {
  HsArena *arena = check->sink->arena;
  const HsNetService *to = service_of(check, consumed->slot);
  const HsComposition *composition = from->network->composition;
  const HsNetworkSyntax *network = composition ? composition->network : NULL;
  const HsNetLink *partner = NULL;
  gboolean is_feedback = to->bunch->component == from->bunch->component && to != from;
  const char *link = hs_arena_printf(arena, "%s%s%s", consumed->interleaved_at.source ? "|" : "",
                                     to->name, is_feedback ? "-" : "");
  HsSpan place = from->line ? from->line->span : network ? network->extent : (HsSpan){0};
  const char *text = NULL;
  if (overlaps_declared(check, region, from, consumed->slot, &partner)) {
    place = partner->span;
    text = hs_arena_printf(arena, ", %s", link);
  } else if (from->line) {
    text = hs_arena_printf(arena, from->line->links.length > 0 ? "; %s" : " > %s", link);
  } else if (network && network->elements.length > 0) {
    HsSpan first = ((const HsElement *)network->elements.items[0])->span;
    HsSpan inset = {first.source, hs_source_line(first.source, hs_span_line(first)).start,
                    first.start};
    text = hs_arena_printf(arena, "\n%s%s > %s", hs_span_text(arena, inset), from->name, link);
    place = hs_source_line(place.source, hs_source_line_at(place.source, place.end));
  }
  place.start = place.end;
  if (text)
    hs_fix_replace(problem, place, text, _("add %s > %s to the network"), from->name, link);
}

static void report_missing(const Check *check, const HsRegion *region, const HsNetService *from,
                           const HsConsumed *consumed) {
  const HsNetService *to = service_of(check, consumed->slot);
  const char *format =
      region->kind == HS_REGION_RESPONSE
          ? _("the response to %s consumes %s here, but the network does not say so")
          : _("%s is not offered until %s has been consumed here, but the network does not say so");
  HsDiagnostic *problem = (to->environment ? hs_warning : hs_error)(
      check->sink, consumed->span, "mismatch.dependency", format, from->name, to->name);
  hs_note(problem, from->span, _("the network has %s here"), from->name);
  add_link_fix(check, problem, region, from, consumed);
}

static void check_consumed(const Check *check, const HsRegion *region, const HsNetService *from,
                           const HsConsumed *consumed) {
  const HsNetLink *link = link_for(check, from, consumed->slot);
  if (!link) {
    if (hs_check_is_on(HS_CHECK_DEPENDENCY))
      report_missing(check, region, from, consumed);
  } else if (consumed->interleaved_at.source && !link->interleaved && !link->to->environment &&
             hs_check_is_on(HS_CHECK_INTERLEAVED)) {
    HsDiagnostic *error =
        hs_error(check->sink, consumed->interleaved_at, "mismatch.interleaved",
                 _("%s is open across this communication of %s, so the dependency is interleaved"),
                 link->to->name, from->name);
    hs_note(error, link->span, _("the network has it as interstitial"));
    hs_fix_replace(error, (HsSpan){link->span.source, link->span.start, link->span.start}, "|",
                   _("mark it with “|”"));
  }
}

/* Gives the error a fix that turns each `;` between two links into `,`. */
static void add_comma_fix(HsDiagnostic *error, const HsNetLink *one, const HsNetLink *other) {
  g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(HsEdit));
  HS_FOREACH (HsNetLink, link, one->line->links)
    if (link->node->after_semicolon && link->group > MIN(one->group, other->group) &&
        link->group <= MAX(one->group, other->group) &&
        link->separator.source->text[link->separator.start] == ';')
      g_array_append_vals(edits, &(HsEdit){link->separator.start, link->separator.end, ","}, 1);
  if (one->line == other->line && edits->len > 0)
    hs_fix(error, one->span.source, (HsEdit *)edits->data, edits->len, _("put “,” between them"));
}

static void check_overlap(const Check *check, const HsNetService *from, const HsOverlap *overlap) {
  const HsNetLink *one = link_for(check, from, overlap->first),
                  *other = link_for(check, from, overlap->second);
  if (!hs_check_is_on(HS_CHECK_OVERLAP) || !one || !other || one->to->environment ||
      other->to->environment || (one == other ? one->to->momentary : one->group == other->group))
    return;
  HsDiagnostic *error =
      hs_error(check->sink, overlap->span, "mismatch.overlap",
               _("%s and %s are open together here, but the network has them in sequence"),
               one->to->name, other->to->name);
  hs_note(error, one->line->span, _("the network has %s here"), from->name);
  add_comma_fix(error, one, other);
}

/* Checks that the links of the provided service allow all that the region consumes, and each of its
 * overlaps. */
static void check_declared(const Check *check, const HsRegion *region, const HsSlot *provided) {
  const HsNetService *from = service_of(check, provided);
  hs_record_response(check->walker, check->part, region, provided);
  HS_FOREACH (HsConsumed, consumed, region->consumed)
    if (service_of(check, consumed->slot))
      check_consumed(check, region, from, consumed);
  HS_FOREACH (HsOverlap, overlap, region->overlaps)
    check_overlap(check, from, overlap);
}

/* Uses that share a `group` can be open at once. */
static void add_use(const Check *check, GArray *uses, const HsRegion *region, const HsSlot *slot,
                    guint group) {
  HsUse use = {hs_slot_binding(check->part, slot), NULL, group, FALSE, {0}};
  use.service = use.port ? NULL : service_of(check, slot);
  HS_FOREACH (HsConsumed, consumed, region->consumed)
    if (consumed->slot == slot)
      use.span = consumed->span;
  if (use.port || use.service)
    g_array_append_val(uses, use);
}

static gboolean is_in_overlap(const HsRegion *region, const HsSlot *slot) {
  HS_FOREACH (HsOverlap, overlap, region->overlaps)
    if (overlap->first == slot || overlap->second == slot)
      return TRUE;
  return FALSE;
}

/* Completes `client` with what the region consumes, and adds it to the design. `beside` is the
 * provided port at whose priority the client stands, or NULL. */
static void add_implicit_client(const Check *check, const HsRegion *region, HsImplicitClient client,
                                const HsSlot *beside) {
  g_autoptr(GArray) uses = g_array_new(FALSE, FALSE, sizeof(HsUse));
  guint group = 0;
  HS_FOREACH (HsOverlap, overlap, region->overlaps) {
    add_use(check, uses, region, overlap->first, group);
    add_use(check, uses, region, overlap->second, group++);
  }
  HS_FOREACH (HsConsumed, consumed, region->consumed)
    if (!is_in_overlap(region, consumed->slot))
      add_use(check, uses, region, consumed->slot, group++);
  client.port = beside ? hs_slot_binding(check->part, beside) : NULL;
  client.service = beside && !client.port ? service_of(check, beside) : NULL;
  client.span = region->clause ? region->clause->span : check->part->span;
  client.uses = (const HsUse *)uses->data;
  client.n_uses = uses->len;
  client.tentative |= hs_walker_only_suspects(check->walker);
  gboolean is_pure = client.kind == HS_IMPLICIT_PURE_CLIENT;
  if (uses->len > 0 && hs_check_is_on(is_pure ? HS_CHECK_PURE_CLIENT : HS_CHECK_CLAUSE_CLIENT))
    hs_design_add_implicit_client(check->walker->analysis->design, check->part, &client);
}

static const char *clause_name(const Check *check, const HsClause *clause) {
  return hs_arena_printf(check->sink->arena, _("the clause of %s on line %u"), check->part->name,
                         hs_span_line(clause->span));
}

/* What follows an offer under a `quiet` clause delays that offer when the clause runs again, and
 * higher clauses can pre-empt it. So it stands with the first service beneath the clause. */
static void add_rest_of_quiet(const Check *check, const HsOffered *quiet, HsImplicitClient client,
                              const HsSlot *beside) {
  gboolean is_beneath = FALSE;
  HS_FOREACH (HsOffered, entry, quiet->offer->entries) {
    if (is_beneath && entry->slot && service_of(check, entry->slot)) {
      client.kind = HS_IMPLICIT_LINKS;
      beside = entry->slot;
      break;
    }
    is_beneath |= entry == quiet;
  }
  client.tentative = TRUE;
  HS_FOREACH (HsRegion, region, check->walker->found.regions)
    if (region->quiet == quiet && !region->precedes_offer)
      add_implicit_client(check, region, client, beside);
}

/* Adds an implicit client for each clause of a `when` that provides nothing. It stands below the
 * nearest service above it, or else above the first. Two copies stand for a replicated clause. */
static void add_clauses(const Check *check, const HsOffer *offer, guint number) {
  const HsSlot *beside = NULL;
  gboolean above = TRUE;
  HS_FOREACH (HsOffered, entry, offer->entries)
    if (!beside && entry->slot && service_of(check, entry->slot))
      beside = entry->slot;
  HS_FOREACH (HsOffered, entry, offer->entries) {
    if (entry->slot && service_of(check, entry->slot)) {
      beside = entry->slot;
      above = FALSE;
    } else if (entry->clause) {
      HsImplicitClient client = {HS_IMPLICIT_CLAUSE, .above = above && beside,
                                 .alternation = number, .name = clause_name(check, entry->clause)};
      for (guint copy = 0; copy < (entry->copies > 1 ? 2 : 1); copy++)
        add_implicit_client(check, entry->region, client, beside);
      if (entry->clause->kind == HS_CLAUSE_QUIET)
        add_rest_of_quiet(check, entry, client, beside);
    }
  }
}

/* Adds what `service` depends on, and what it is called in the levels around and within. */
static void add_successors(GPtrArray *pending, const HsNetService *service) {
  HS_FOREACH (HsNetLink, link, service->links)
    if (!link->next_instance)
      g_ptr_array_add(pending, link->to);
  HS_FOREACH (HsBinding, provider, service->providers)
    if (provider->port)
      g_ptr_array_add(pending, provider->port->service);
  if (!service->consumed_port)
    return;
  HS_FOREACH (HsPart, user, service->network->users)
    HS_FOREACH (HsBinding, binding, user->bindings)
      if (binding->port == service->consumed_port && binding->service)
        g_ptr_array_add(pending, binding->service);
}

/* The service of `part` that `from` leads to by the links of any level, or NULL. It does not tell
 * apart two uses of one network, and so may find a way that does not exist. */
static const HsNetService *leads_back(const HsNetService *from, const HsPart *part) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  for (add_successors(pending, from); pending->len > 0;) {
    const HsNetService *service = g_ptr_array_steal_index(pending, pending->len - 1);
    if (!g_hash_table_add(seen, (gpointer)service))
      continue;
    HS_FOREACH (HsBinding, provider, service->providers)
      if (provider->part == part)
        return service;
    add_successors(pending, service);
  }
  return NULL;
}

/* A service that a provider consumes after its last offer must not depend on that provider. */
static void check_epilogue(const Check *check, const HsRegion *region) {
  HS_FOREACH (HsConsumed, consumed, region->consumed) {
    const HsNetService *service = service_of(check, consumed->slot);
    const HsNetService *own = service ? leads_back(service, check->part) : NULL;
    if (own)
      check_consumed(check, region, own, consumed);
  }
}

/* What is consumed outside any response, and before an offer, holds up every service of the
 * process. If no offer follows, the region is like a pure client. */
static void check_outside(const Check *check, const HsRegion *region) {
  gboolean delays = FALSE, provides = FALSE;
  HS_FOREACH (HsSlot, slot, check->walker->ports.slots) {
    provides |= slot->port->role == HS_ROLE_PROVIDER;
    const HsNetService *service = slot->port->role == HS_ROLE_PROVIDER && region->precedes_offer
                                      ? service_of(check, slot)
                                      : NULL;
    if (!service || slot->port->origin == HS_PORT_FED_BACK)
      continue;
    delays = TRUE;
    HsRegion required = *region;
    required.consumed = (HsList){0};
    HS_FOREACH (HsConsumed, consumed, region->consumed)
      if (!consumed->slot->port->service->builtin)
        hs_list_append(check->sink->arena, &required.consumed, consumed);
    if (region->kind == HS_REGION_OUTSIDE && hs_check_is_on(HS_CHECK_PROLOGUE))
      check_declared(check, &required, slot);
    else if (region->kind != HS_REGION_OUTSIDE)
      add_implicit_client(
          check, region,
          (HsImplicitClient){HS_IMPLICIT_LINKS, .name = clause_name(check, region->clause)}, slot);
  }
  if (!delays && provides && hs_check_is_on(HS_CHECK_EPILOGUE))
    check_epilogue(check, region);
  if (!delays)
    add_implicit_client(check, region, (HsImplicitClient){.kind = HS_IMPLICIT_PURE_CLIENT}, NULL);
}

/* The client's end of a fed-back service finds its links by name, so it has none if a callee has
 * renamed the port. That hides no wait if the service is never open, since a clause waits for those
 * above it anyway. */
static void check_feedback_name(const Check *check, const HsSlot *client) {
  const HsBinding *provided = hs_slot_binding(check->part, client->provider);
  if (!provided || provided->service == service_of(check, client) ||
      hs_slot_is_single_step(client) || !hs_check_is_on(HS_CHECK_DEPENDENCY))
    return;
  hs_note(hs_suspect(check->sink, client->port->span, "mismatch.dependency",
                     _("%s is fed back here, but %s declares that port differently, so the proof "
                       "cannot find its links"),
                     client->port->name, check->part->name),
          provided->port->span, _("give the port the same service and alias in both processes"));
}

void hs_check_dependencies(const HsWalker *walker, HsPart *part) {
  Check check = {walker, part, &walker->analysis->diagnostics};
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    if (slot->provider)
      check_feedback_name(&check, slot);
  HS_FOREACH (HsRegion, region, walker->found.regions) {
    const HsNetService *from = region->slot ? service_of(&check, region->slot) : NULL;
    if (from)
      check_declared(&check, region, region->slot);
    else if (region->kind == HS_REGION_OUTSIDE || region->kind == HS_REGION_IF_CLAUSE)
      check_outside(&check, region);
  }
  for (guint i = 0; i < walker->found.offers.length; i++)
    add_clauses(&check, walker->found.offers.items[i], i + 1);
}
