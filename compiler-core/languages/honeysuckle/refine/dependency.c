/* What a process consumes, against the links of a network. What no link can show goes to the
 * design. */
#include "compiler-core/languages/honeysuckle/refine/walker.h"

typedef struct {
  const HsWalker *walker;
  HsPart *part;
  HsDiagnostics *sink;
} Check;

static const HsNetService *service_of(const Check *check, const HsSlot *slot) {
  return hs_slot_service(check->part, slot);
}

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

static gboolean overlaps_declared(const Check *check, const HsActor *actor,
                                  const HsNetService *from, const HsSlot *slot,
                                  const HsNetLink **partner) {
  HS_FOREACH (HsOverlap, overlap, actor->overlaps)
    if ((overlap->first == slot || overlap->second == slot) &&
        (*partner =
             link_for(check, from, overlap->first == slot ? overlap->second : overlap->first)))
      return TRUE;
  return FALSE;
}

static void offer_link(const Check *check, HsDiagnostic *problem, const HsActor *actor,
                       const HsNetService *from, const HsConsumed *consumed) {
  HsArena *arena = check->sink->arena;
  const HsNetService *to = service_of(check, consumed->slot);
  const HsComposition *composition = from->network->composition;
  const HsNetworkSyntax *network = composition ? composition->network : NULL;
  const HsNetLink *partner = NULL;
  gboolean is_feedback = to->bunch->component == from->bunch->component && to != from;
  const char *link = hs_arena_printf(arena, "%s%s%s", consumed->across.source ? "|" : "", to->name,
                                     is_feedback ? "-" : "");
  HsSpan place = from->line ? from->line->span : network ? network->extent : (HsSpan){0};
  const char *text = NULL;
  if (overlaps_declared(check, actor, from, consumed->slot, &partner)) {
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

static void report_missing(const Check *check, const HsActor *actor, const HsNetService *from,
                           const HsConsumed *consumed) {
  const HsNetService *to = service_of(check, consumed->slot);
  const char *format =
      actor->kind == HS_ACTOR_RESPONSE
          ? _("the response to %s consumes %s here, but the network does not say so")
          : _("%s is not offered until %s has been consumed here, but the network does not say so");
  HsDiagnostic *problem = (to->environment ? hs_warning : hs_error)(
      check->sink, consumed->span, "mismatch.dependency", format, from->name, to->name);
  hs_note(problem, from->span, _("the network has %s here"), from->name);
  offer_link(check, problem, actor, from, consumed);
}

static void check_consumed(const Check *check, const HsActor *actor, const HsNetService *from,
                           const HsConsumed *consumed) {
  const HsNetLink *link = link_for(check, from, consumed->slot);
  if (!link) {
    report_missing(check, actor, from, consumed);
  } else if (consumed->across.source && !link->interleaved && !link->to->environment) {
    HsDiagnostic *error =
        hs_error(check->sink, consumed->across, "mismatch.interleaved",
                 _("%s is open across this communication of %s, so the dependency is interleaved"),
                 link->to->name, from->name);
    hs_note(error, link->span, _("the network has it as interstitial"));
    hs_fix_replace(error, (HsSpan){link->span.source, link->span.start, link->span.start}, "|",
                   _("mark it with “|”"));
  }
}

static void offer_commas(HsDiagnostic *error, const HsNetLink *one, const HsNetLink *other) {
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
  if (!one || !other || one->to->environment || other->to->environment ||
      (one == other ? one->to->momentary : one->group == other->group))
    return;
  HsDiagnostic *error =
      hs_error(check->sink, overlap->span, "mismatch.overlap",
               _("%s and %s are open together here, but the network has them in sequence"),
               one->to->name, other->to->name);
  hs_note(error, one->line->span, _("the network has %s here"), from->name);
  offer_commas(error, one, other);
}

static void check_declared(const Check *check, const HsActor *actor, const HsNetService *from) {
  HS_FOREACH (HsConsumed, consumed, actor->consumed)
    if (service_of(check, consumed->slot))
      check_consumed(check, actor, from, consumed);
  HS_FOREACH (HsOverlap, overlap, actor->overlaps)
    check_overlap(check, from, overlap);
}

static void add_use(const Check *check, GArray *uses, const HsActor *actor, const HsSlot *slot,
                    guint group) {
  HsUse use = {hs_slot_binding(check->part, slot), NULL, group, FALSE, {0}};
  use.service = use.port ? NULL : service_of(check, slot);
  HS_FOREACH (HsConsumed, consumed, actor->consumed)
    if (consumed->slot == slot)
      use.span = consumed->span;
  if (use.port || use.service)
    g_array_append_val(uses, use);
}

static gboolean is_in_overlap(const HsActor *actor, const HsSlot *slot) {
  HS_FOREACH (HsOverlap, overlap, actor->overlaps)
    if (overlap->first == slot || overlap->second == slot)
      return TRUE;
  return FALSE;
}

/* `beside` is the provided port at which the conduct stands, or NULL. */
static void add_conduct(const Check *check, const HsActor *actor, HsImplicitClient conduct,
                        const HsSlot *beside) {
  g_autoptr(GArray) uses = g_array_new(FALSE, FALSE, sizeof(HsUse));
  guint group = 0;
  HS_FOREACH (HsOverlap, overlap, actor->overlaps) {
    add_use(check, uses, actor, overlap->first, group);
    add_use(check, uses, actor, overlap->second, group++);
  }
  HS_FOREACH (HsConsumed, consumed, actor->consumed)
    if (!is_in_overlap(actor, consumed->slot))
      add_use(check, uses, actor, consumed->slot, group++);
  conduct.port = beside ? hs_slot_binding(check->part, beside) : NULL;
  conduct.service = beside && !conduct.port ? service_of(check, beside) : NULL;
  conduct.span = actor->clause ? actor->clause->span : check->part->span;
  conduct.uses = (const HsUse *)uses->data;
  conduct.n_uses = uses->len;
  if (uses->len > 0)
    hs_design_add_implicit_client(check->walker->analysis->design, check->part, &conduct);
}

static const char *clause_name(const Check *check, const HsClause *clause) {
  return hs_arena_printf(check->sink->arena, _("the clause of %s on line %u"), check->part->name,
                         hs_span_line(clause->span));
}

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
      HsImplicitClient conduct = {HS_IMPLICIT_CLAUSE, .above = above && beside,
                                  .alternation = number, .name = clause_name(check, entry->clause)};
      for (guint copy = 0; copy < (entry->copies > 1 ? 2 : 1); copy++)
        add_conduct(check, entry->actor, conduct, beside);
    }
  }
}

/* Adds what `service` depends on, and what it is called in the levels around and within. */
static void add_onward(GPtrArray *pending, const HsNetService *service) {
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
  for (add_onward(pending, from); pending->len > 0;) {
    const HsNetService *service = g_ptr_array_steal_index(pending, pending->len - 1);
    if (!g_hash_table_add(seen, (gpointer)service))
      continue;
    HS_FOREACH (HsBinding, provider, service->providers)
      if (provider->part == part)
        return service;
    add_onward(pending, service);
  }
  return NULL;
}

/* What a provider consumes when it has made its last offer must not need it any more. */
static void check_epilogue(const Check *check, const HsActor *actor) {
  HS_FOREACH (HsConsumed, consumed, actor->consumed) {
    const HsNetService *service = service_of(check, consumed->slot);
    const HsNetService *own = service ? leads_back(service, check->part) : NULL;
    if (own)
      check_consumed(check, actor, own, consumed);
  }
}

/* What is consumed outside any response holds up every service of the process. */
static void check_outside(const Check *check, const HsActor *actor) {
  gboolean delays = FALSE, provides = FALSE;
  HS_FOREACH (HsSlot, slot, check->walker->slots) {
    provides |= slot->port->role == HS_ROLE_PROVIDER;
    const HsNetService *service =
        slot->port->role == HS_ROLE_PROVIDER && actor->delays ? service_of(check, slot) : NULL;
    if (!service || slot->port->origin == HS_PORT_FED_BACK)
      continue;
    delays = TRUE;
    HsActor required = *actor;
    required.consumed = (HsList){0};
    HS_FOREACH (HsConsumed, consumed, actor->consumed)
      if (!consumed->slot->port->service->builtin)
        hs_list_append(check->sink->arena, &required.consumed, consumed);
    if (actor->kind == HS_ACTOR_OUTSIDE)
      check_declared(check, &required, service);
    else
      add_conduct(check, actor,
                  (HsImplicitClient){HS_IMPLICIT_LINKS, .name = clause_name(check, actor->clause)},
                  slot);
  }
  if (!delays && provides)
    check_epilogue(check, actor);
  if (!delays)
    add_conduct(check, actor, (HsImplicitClient){.kind = HS_IMPLICIT_PURE_CLIENT}, NULL);
}

void hs_check_dependencies(const HsWalker *walker, HsPart *part) {
  Check check = {walker, part, &walker->analysis->diagnostics};
  HS_FOREACH (HsActor, actor, walker->actors) {
    const HsNetService *from = actor->slot ? service_of(&check, actor->slot) : NULL;
    if (from)
      check_declared(&check, actor, from);
    else if (actor->kind == HS_ACTOR_OUTSIDE || actor->kind == HS_ACTOR_BETWEEN)
      check_outside(&check, actor);
  }
  for (guint i = 0; i < walker->offers.length; i++)
    add_clauses(&check, walker->offers.items[i], i + 1);
}
