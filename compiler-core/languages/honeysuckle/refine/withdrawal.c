/* Providers that stop offering a service while it may still have clients.
 *
 * A service is *withdrawn for a while* from a `terminate` until its `when` is entered again. Its
 * clients then wait for every active clause, lower ones too, and the design is told so.
 *
 * A service is *withdrawn for good* when its clause is disabled, or its provider makes its last
 * offer. No graph can show that wait. It is harmless just if no request comes: see clients.c. */
#include "compiler-core/languages/honeysuckle/refine/offers.h"
#include "compiler-core/languages/honeysuckle/refine/skipping.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

/* ---- What the provider does ---- */

static gboolean is_provided(const HsSlot *slot) {
  return slot && slot->port->role == HS_ROLE_PROVIDER && slot->port->origin != HS_PORT_FED_BACK;
}

/* The slot to whose request the region responds, if all of that slot's clients are outside. */
static const HsSlot *cause_of(const HsWalker *walker, const HsRegion *region) {
  const HsSlot *cause = region->slot;
  /* The `otherwise` beside an optional guard waits until a client has come and left. */
  HS_FOREACH (HsOffer, offer, walker->found.offers)
    HS_FOREACH (HsOffered, entry, offer->entries)
      if (region->kind == HS_REGION_IF_CLAUSE && region->clause->kind == HS_CLAUSE_OTHERWISE &&
          entry->construction->kind == HS_PROCESS_IF && entry->construction->items.length == 2 &&
          entry->construction->items.items[1] == region->clause) {
        const HsProcess *guard = ((const HsClause *)entry->construction->items.items[0])->guard;
        if (guard && (hs_refine_comm_flags(walker->refinement, guard) & HS_COMM_OPTIONAL))
          cause = entry->slot;
      }
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    if (cause && slot->provider == cause)
      return NULL;
  return is_provided(cause) ? cause : NULL;
}

static void add_cause(const HsWalker *walker, HsEnding *ending, const HsRegion *region) {
  const HsSlot *cause = cause_of(walker, region);
  ending->happens = TRUE;
  ending->by_request &= cause != NULL;
  if (!cause)
    return;
  ending->may_go_on |= region->precedes_offer;
  /* The other requests at a sentinel's port say nothing of what follows a sentinel. */
  if (ending->sentinel && cause->port == ending->sentinel->port)
    ending->by_request &= region->answers_sentinel;
  hs_marks_add(ending->marks, cause->port,
               HS_MARK_COUNTED | (region->answers_sentinel ? HS_MARK_SENTINEL : HS_MARK_FINAL));
}

static const HsSentinel *sentinel_of(const HsWalker *walker) {
  return walker->strategy.sentinel ? walker->strategy.sentinel->sentinel : NULL;
}

/* Adds the `terminate` commands that lead to the region after a `when`. */
static void add_terminations(const HsWalker *walker, HsEnding *ending, const HsRegion *after) {
  gboolean found = FALSE;
  HS_FOREACH (HsWithdrawal, withdrawal, walker->found.withdrawals) {
    if (withdrawal->entry->construction == after->when && withdrawal->is_total) {
      add_cause(walker, ending, withdrawal->cause);
      found = TRUE;
    }
  }
  if (after->can_end && !found)
    add_cause(walker, ending, after);
  ending->in_response &= !found;
  ending->by_request &= !(found && after->precedes_offer);
}

static gboolean serves_from_when(const HsWalker *walker) {
  HS_FOREACH (HsOffer, offer, walker->found.offers)
    if (offer->construction->kind == HS_PROCESS_WHEN)
      return TRUE;
  return FALSE;
}

/* Finds the ways in which the process can make its last offer while it has clients. */
static void find_last_offers(const HsWalker *walker, HsEnding *ending) {
  *ending = (HsEnding){ending->marks, .by_request = TRUE, .in_response = TRUE,
                       .sentinel = sentinel_of(walker)};
  g_hash_table_remove_all(ending->marks);
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    if (is_provided(slot) && slot->uses > 0)
      hs_marks_add(ending->marks, slot->port, HS_MARK_COUNTED);
  HS_FOREACH (HsRegion, region, walker->found.regions) {
    gboolean is_last = !region->precedes_offer && !region->quiet &&
                       (region->kind == HS_REGION_IF_CLAUSE || region->when ||
                        region == walker->found.regions.items[0]);
    if (!is_last && !region->can_end)
      continue;
    if (region->when) {
      add_terminations(walker, ending, region);
      continue;
    }
    add_cause(walker, ending, region);
    ending->needs_final = TRUE;
    ending->in_response &= region->kind == HS_REGION_RESPONSE;
  }
  HS_FOREACH (HsRegion, region, walker->found.regions)
    ending->has_work |= ending->needs_final && region != walker->found.regions.items[0] &&
                        region->consumed.length > 0;
  ending->has_work |= ending->needs_final && hs_has_effects_outside_regions(walker);
  /* A final request has to be the last that it takes, wherever it is taken. A `when` goes on. */
  if (ending->needs_final)
    ending->by_request &= !ending->may_go_on && !serves_from_when(walker);
  /* A port that is only handed on is as good as withdrawn from the start. */
  HS_FOREACH (HsSlot, slot, walker->ports.slots) {
    if (is_provided(slot) && slot->uses > 0 && !slot->communicates) {
      ending->happens = TRUE;
      ending->by_request = ending->in_response = FALSE;
    }
  }
  ending->happens &= g_hash_table_size(ending->marks) > 0;
}

/* ---- The checks ---- */

/* Only a walk that tracks values can see which response ends `repeat while going`, or that none
 * does. NULL if this one fails. NULL too if it comes to no offer of some service, since it then has
 * nothing to say of that service's clients. */
static const HsWalker *walk_with_values(const HsWalker *walker, HsArena *arena,
                                        HsSentinelWalk *sentinel) {
  if (walker->level->users.length == 0)
    return NULL;
  const HsWalker *precise = hs_walk_with_values(walker->analysis, arena, walker->level, sentinel);
  for (guint i = 0; precise && i < precise->ports.slots.length; i++) {
    const HsSlot *slot = precise->ports.slots.items[i];
    if (is_provided(slot) && slot->uses == 0)
      return NULL;
  }
  return precise;
}

/* Whether check_last_offers() answers for the provider's coming to its end. It does not if only a
 * `terminate` stops it: that `when` also ends once the services close, but an earlier offer may
 * cut the process short. */
static gboolean makes_last_offer(const HsWalker *walker) {
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  HsEnding ending = {.marks = marks};
  find_last_offers(walker, &ending);
  return ending.happens && ending.needs_final;
}

const HsWalker *hs_find_skipping(const HsWalker *walker, HsArena *arena) {
  if (walker->found.serving.offers == 0 && walker->found.serving.endless_loops == 0 &&
      walker->found.skips.length == 0)
    return NULL;
  gboolean stops = makes_last_offer(walker);
  const HsWalker *precise =
      stops && !walker->strategy.tracks_values ? walk_with_values(walker, arena, NULL) : NULL;
  const HsWalker *best = precise ? precise : walker;
  stops = precise ? makes_last_offer(precise) : stops;
  if (hs_warn_of_skipping(best, stops))
    g_hash_table_add(walker->refinement->cut_short, (gpointer)walker->level);
  return precise;
}

/* Whether the provider stops only at some sentinel, which is the last request that comes. If it
 * `needs_final`, nothing has been said of what it would skip, so the sentinel has to come. */
static gboolean stops_at_sentinel(const HsWalker *walker, HsLenders *lenders,
                                  gboolean needs_final) {
  g_autoptr(GArray) sentinels = hs_possible_sentinels(walker);
  for (guint i = 0; i < sentinels->len; i++) {
    g_autoptr(HsArena) arena = hs_arena_new();
    g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
    HsSentinelWalk walk = {.sentinel = &g_array_index(sentinels, HsSentinel, i)};
    const HsWalker *forked = walk_with_values(walker, arena, &walk);
    HsEnding ending = {.marks = marks};
    if (forked)
      find_last_offers(forked, &ending);
    if (ending.happens && ending.by_request && ending.needs_final == needs_final &&
        hs_no_request_comes(forked, lenders, &ending, FALSE))
      return TRUE;
  }
  return FALSE;
}

static void check_last_offers(const HsWalker *walker, const HsWalker *precise, HsLenders *lenders) {
  const HsPort *port = NULL;
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    port = is_provided(slot) ? slot->port : port;
  if (!port)
    return;
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  HsEnding ending = {.marks = marks};
  find_last_offers(walker, &ending);
  if (!ending.happens || hs_no_request_comes(walker, lenders, &ending, TRUE))
    return;
  g_autoptr(HsArena) arena = hs_arena_new();
  if (!precise && !walker->strategy.tracks_values)
    precise = walk_with_values(walker, arena, NULL);
  if (precise) {
    /* The values may show that a loop never ends once it has served. Its sequel is then lost. */
    gboolean has_work = ending.has_work;
    find_last_offers(precise, &ending);
    ending.has_work |= has_work && ending.needs_final;
    if (!ending.happens || hs_no_request_comes(precise, lenders, &ending, TRUE))
      return;
  }
  if (stops_at_sentinel(walker, lenders, ending.needs_final))
    return;
  HsEnding cut_short = ending;
  cut_short.has_work = cut_short.needs_final = FALSE;
  if (ending.has_work && hs_no_request_comes(walker, lenders, &cut_short, TRUE)) {
    hs_note(hs_unproved(&walker->analysis->diagnostics, port->span, "unproved.end",
                        _("the clients of %s can end while this provider still waits for them, and "
                          "it then skips the rest of its code"),
                        port->name),
            (HsSpan){0}, _("serve from one “when” until the services close, and go on after it"));
    return;
  }
  hs_note(hs_unproved(&walker->analysis->diagnostics, port->span, "protocol.ends",
                      _("this provider can end while %s still has clients, whose next request is "
                        "then a fault"),
                      port->name),
          (HsSpan){0},
          ending.has_work
              ? _("serve from one “when” until the services close, and go on after it")
              : _("let it repeat always, and it ends when its clients have; or stop it by the last "
                  "request of its only client"));
}

/* Whether the command can leave the entry's service withdrawn while the `when` goes on. After
 * `terminate`, a `quiet` clause that offers services keeps it going until a client comes. */
static gboolean outlasts(const HsWithdrawal *withdrawal) {
  const HsList *entries = &withdrawal->entry->offer->entries;
  const HsOffered *lowest = entries->items[entries->length - 1];
  return !withdrawal->is_total || lowest->construction != withdrawal->entry->construction;
}

static void check_disabled(const HsWalker *walker, HsLenders *lenders,
                           const HsWithdrawal *withdrawal) {
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  HsEnding ending = {marks, .by_request = TRUE};
  const HsPort *port = NULL;
  HS_FOREACH (HsOffered, entry, withdrawal->entry->offer->entries) {
    if (is_provided(entry->slot) && hs_withdraws(withdrawal, entry)) {
      hs_marks_add(marks, entry->slot->port, HS_MARK_COUNTED);
      port = port ? port : entry->slot->port;
    }
  }
  add_cause(walker, &ending, withdrawal->cause);
  if (port && !hs_no_request_comes(walker, lenders, &ending, FALSE))
    hs_note(hs_unproved(&walker->analysis->diagnostics, withdrawal->command->span, "protocol.ends",
                        _("%s is no longer offered after this, so a client that comes later waits"),
                        port->name),
            (HsSpan){0}, _("keep it on offer, and let its protocol answer “not now”"));
}

/* Tells the design of the services that a `terminate` withdraws until the next offer. */
static void mark_withdrawn(const HsWalker *walker, const HsWithdrawal *withdrawal) {
  gboolean returns = FALSE;
  HS_FOREACH (HsRegion, region, walker->found.regions)
    returns |= region->when == withdrawal->entry->construction &&
               (region->precedes_offer || region->quiet);
  HS_FOREACH (HsOffered, entry, withdrawal->entry->offer->entries)
    if (returns && is_provided(entry->slot) && hs_withdraws(withdrawal, entry))
      HS_FOREACH (HsPart, part, walker->level->users)
        hs_design_add_implicit_client(walker->analysis->design, part,
                                      &(HsImplicitClient){HS_IMPLICIT_WITHDRAWN,
                                                          hs_slot_binding(part, entry->slot),
                                                          .tentative = TRUE});
}

static gboolean offers_slot(const HsOffer *offer, const HsProcess *construction,
                            const HsSlot *slot) {
  HS_FOREACH (HsOffered, entry, offer->entries)
    if (entry->construction == construction && entry->slot == slot)
      return TRUE;
  return FALSE;
}

/* What is offered under `quiet` counts as one offer with the clauses above it. So each place under
 * `quiet` that offers a service must offer all of those that any other place does. */
static void check_quiet_offers(const HsWalker *walker, const HsOffer *offer) {
  HS_FOREACH (HsOffered, place, offer->entries) {
    if (place->construction == offer->construction || !place->slot)
      continue;
    HS_FOREACH (HsOffered, entry, offer->entries) {
      if (entry->construction == offer->construction || !is_provided(entry->slot) ||
          offers_slot(offer, place->construction, entry->slot) ||
          offers_slot(offer, offer->construction, entry->slot))
        continue;
      hs_note(hs_suspect(&walker->analysis->diagnostics, place->construction->span,
                         "mismatch.offer",
                         _("%s is not offered here; an idle provider offers all of its services, "
                           "or none"),
                         entry->slot->port->name),
              entry->construction->span, _("the other is here"));
      return;
    }
  }
}

/* The entries of an offer stand in order of priority, each just once. Under a second `quiet`, which
 * only a callee can have, a service that is listed already would be below the clauses after it. */
static void check_one_quiet(const HsWalker *walker, const HsOffer *offer) {
  HS_FOREACH (HsOffered, entry, offer->entries)
    if (entry->construction != offer->construction && entry->clause &&
        entry->clause->kind == HS_CLAUSE_QUIET)
      hs_note(hs_suspect(&walker->analysis->diagnostics, entry->clause->span, "construct.quiet",
                         _("“quiet” is always ready, so there can be only one, and it must be the "
                           "last clause")),
              offer->construction->span, _("the other is here"));
}

/* The clauses of a `when` that names a provided port are no part of the response around it, and its
 * end counts as the closing of the services. Both are true only if it offers them. */
static void check_whens_offer(const HsWalker *walker) {
  const HsPort *port = NULL;
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    port = !port && is_provided(slot) ? slot->port : port;
  HS_FOREACH (HsRegion, region, walker->found.regions)
    if (port && region->when && !region->follows_offer)
      hs_note(hs_suspect(&walker->analysis->diagnostics, region->when->span, "mismatch.offer",
                         _("%s is not offered here; an idle provider offers all of its services, "
                           "or none"),
                         port->name),
              (HsSpan){0}, _("offer it in this “when”, or make no use of a provider’s port there"));
}

/* A process that comes to an offer after its services have closed ends there. */
static void check_comes_to_end(const HsWalker *walker) {
  HsDiagnostics *sink = &walker->analysis->diagnostics;
  gboolean provides = FALSE;
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    provides |= is_provided(slot);
  if (provides && walker->found.has_end && walker->found.offer_after_closing.source)
    hs_note(hs_unproved(sink, walker->found.offer_after_closing, "unproved.end",
                        _("the process can come here after its services have closed, and then "
                          "skips the rest of its code")),
            (HsSpan){0}, _("serve from one “when” until the services close, and go on after it"));
  if (walker->found.dead_guard.source)
    hs_note(
        hs_unproved(
            sink, walker->found.dead_guard, "unproved.end",
            _("nothing disables this guard once its moment has passed, so the “when” never ends")),
        (HsSpan){0}, _("add a clause that terminates the “when”"));
}

void hs_check_withdrawals(const HsWalker *walker, const HsWalker *precise, HsLenders *lenders) {
  if (hs_check_is_on(HS_CHECK_LAST_OFFER))
    check_last_offers(walker, precise, lenders);
  if (hs_check_is_on(HS_CHECK_COMES_TO_END))
    check_comes_to_end(walker);
  HS_FOREACH (HsWithdrawal, withdrawal, walker->found.withdrawals) {
    if (outlasts(withdrawal) && hs_check_is_on(HS_CHECK_DISABLED))
      check_disabled(walker, lenders, withdrawal);
    if (withdrawal->is_total && hs_check_is_on(HS_CHECK_WITHDRAWN))
      mark_withdrawn(walker, withdrawal);
  }
  if (!hs_check_is_on(HS_CHECK_WHOLE_OFFER))
    return;
  check_whens_offer(walker);
  HS_FOREACH (HsOffer, offer, walker->found.offers) {
    if (offer->construction->kind == HS_PROCESS_WHEN) {
      check_quiet_offers(walker, offer);
      check_one_quiet(walker, offer);
    }
  }
}
