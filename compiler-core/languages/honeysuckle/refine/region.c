/* Regions and offers: see region.h. */
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/alternation.h"
#include "compiler-core/languages/honeysuckle/refine/communication.h"
#include "compiler-core/languages/honeysuckle/refine/skipping.h"
#include "compiler-core/languages/honeysuckle/refine/walk.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

HsRegion *hs_region_for(HsWalker *walker, HsRegionKind kind, gconstpointer key) {
  HsRegion *region = g_hash_table_lookup(walker->caches.by_node, key);
  if (region)
    return region;
  region = HS_NEW(walker->arena, HsRegion);
  region->kind = kind;
  region->slot = kind == HS_REGION_RESPONSE ? (HsSlot *)key : NULL;
  region->clause = kind >= HS_REGION_IF_CLAUSE ? key : NULL;
  region->quiet = kind == HS_REGION_IF_CLAUSE ? hs_enclosing_entry(walker) : NULL;
  g_hash_table_insert(walker->caches.by_node, (gpointer)key, region);
  hs_list_append(walker->arena, &walker->found.regions, region);
  return region;
}

HsConsumed *hs_region_consume(HsWalker *walker, HsRegion *region, HsSlot *slot, HsSpan span) {
  HS_FOREACH (HsConsumed, consumed, region->consumed)
    if (consumed->slot == slot)
      return consumed;
  HsConsumed *consumed = HS_NEW(walker->arena, HsConsumed);
  *consumed = (HsConsumed){.slot = slot, .span = span};
  hs_list_append(walker->arena, &region->consumed, consumed);
  return consumed;
}

/* What a use does to its slot, while some other slot is open. */
typedef enum { OPENS, CONTINUES, UNKNOWN } UseKind;

static void add_overlap(HsWalker *walker, HsRegion *region, HsSlot *open, HsSlot *used, HsSpan span,
                        UseKind kind) {
  HS_FOREACH (HsOverlap, overlap, region->overlaps) {
    gboolean reversed = overlap->first == used && overlap->second == open;
    if (reversed || (overlap->first == open && overlap->second == used)) {
      overlap->either_order |= kind == UNKNOWN || (kind == OPENS && reversed);
      return;
    }
  }
  hs_region_consume(walker, region, open, span);
  hs_region_consume(walker, region, used, span);
  HsOverlap overlap = {open, used, span, kind != OPENS};
  hs_list_append(walker->arena, &region->overlaps,
                 hs_arena_copy(walker->arena, &overlap, sizeof overlap));
}

void hs_region_overlap(HsWalker *walker, HsRegion *region, HsSlot *one, HsSlot *other,
                       HsSpan span) {
  add_overlap(walker, region, one, other, span, UNKNOWN);
}

static void record_use(HsWalker *walker, const HsState *state, HsSlot *slot, HsSpan span,
                       UseKind kind) {
  slot->uses++;
  slot->communicates = TRUE;
  if (slot->port->role == HS_ROLE_CLIENT && !slot->epilogue_use.source &&
      (state->clients_gone || state->region->when))
    slot->epilogue_use = span;
  if (slot->port->role == HS_ROLE_CLIENT)
    hs_region_consume(walker, state->region, slot, span);
  for (guint i = 0; i < state->n_sessions; i++) {
    const HsSession *session = &state->sessions[i];
    HsSlot *open = session->slot;
    if (open == slot || session->status != HS_SESSION_OPEN || open->port->role != HS_ROLE_CLIENT)
      continue;
    if (slot->port->role == HS_ROLE_CLIENT)
      add_overlap(walker, state->region, open, slot, span, kind);
    else if (open->port->origin != HS_PORT_FED_BACK || open->port->outer != slot->port)
      hs_region_consume(walker, state->region, open, session->last_span)->interleaved_at = span;
  }
}

void hs_record_use(HsWalker *walker, const HsState *state, HsSlot *slot, HsSpan span) {
  record_use(walker, state, slot, span, UNKNOWN);
}

void hs_record_communication(HsWalker *walker, const HsState *state, HsSlot *slot, HsSpan span,
                             gboolean opens) {
  record_use(walker, state, slot, span, opens ? OPENS : CONTINUES);
}

HsOffer *hs_offer_of(HsWalker *walker, const HsProcess *construction) {
  HsOffer *offer = g_hash_table_lookup(walker->caches.by_node, &construction->items);
  if (!offer) {
    offer = HS_NEW(walker->arena, HsOffer);
    offer->construction = construction;
    g_hash_table_insert(walker->caches.by_node, (gpointer)&construction->items, offer);
    hs_list_append(walker->arena, &walker->found.offers, offer);
  }
  return offer;
}

HsOffered *hs_offer_add(HsWalker *walker, HsOffer *offer, HsOffered entry) {
  gpointer key = entry.clause ? (gpointer)entry.clause : entry.slot;
  entry.offer = offer;
  entry.same_key = g_hash_table_lookup(walker->caches.offered, key);
  for (HsOffered *known = entry.same_key; known; known = known->same_key)
    if (known->offer == offer && known->slot == entry.slot &&
        known->construction == entry.construction)
      return known;
  HsOffered *added = hs_arena_copy(walker->arena, &entry, sizeof entry);
  g_hash_table_insert(walker->caches.offered, key, added);
  hs_list_append(walker->arena, &offer->entries, added);
  return added;
}

void hs_record_withdrawal(HsWalker *walker, HsWithdrawal withdrawal) {
  HS_FOREACH (HsWithdrawal, known, walker->found.withdrawals)
    if (known->command == withdrawal.command && known->entry == withdrawal.entry &&
        known->cause == withdrawal.cause)
      return;
  hs_list_append(walker->arena, &walker->found.withdrawals,
                 hs_arena_copy(walker->arena, &withdrawal, sizeof withdrawal));
}

gboolean hs_withdraws(const HsWithdrawal *withdrawal, const HsOffered *entry) {
  const HsOffered *named = withdrawal->entry;
  if (entry == named || entry->offer != named->offer)
    return entry == named;
  if (withdrawal->is_total && entry->construction == named->construction)
    return TRUE;
  /* The entries beneath a `quiet` clause are those that come after the clauses of its `when`. */
  gboolean is_after = FALSE;
  HS_FOREACH (HsOffered, other, named->offer->entries) {
    if (other == entry)
      break;
    is_after |= other == named;
  }
  return is_after && entry->construction != named->construction &&
         (withdrawal->is_total || named->clause->kind == HS_CLAUSE_QUIET);
}

/* Refuses the process if any session is open where it offers the slot's service. */
static void require_idle(HsWalker *walker, HsState *state, const HsSlot *slot, HsSpan span) {
  const HsSession *sessions = state->sessions;
  for (guint i = 0, count = state->n_sessions; i < count; i++) {
    const HsSession *session = &sessions[i];
    if (session->status == HS_SESSION_LEFT)
      hs_state_drop_session(walker, state, session->slot);
    if (session->status != HS_SESSION_OPEN || !hs_check_is_on(HS_CHECK_IDLE))
      continue;
    HsDiagnostic *error =
        hs_refuse(walker, state, span, "protocol.busy",
                  _("%s is offered here while %s is still open; a provider completes "
                    "one response before it waits for the next"),
                  slot->port->name, session->slot->port->name);
    hs_note(error, session->last_span, _("its last communication is here"));
    hs_note_expected(walker, error, session);
  }
}

void hs_start_response(HsWalker *walker, HsState *state, HsSlot *slot,
                       const HsProcess *construction, HsSpan span) {
  require_idle(walker, state, slot, span);
  if (state->clients_gone && !walker->scope.alternation)
    walker->found.offer_after_closing = span;
  state->region->precedes_offer = TRUE;
  state->region = hs_region_for(walker, HS_REGION_RESPONSE, slot);
  state->clients_gone = FALSE;
  for (const HsAlternation *around = walker->scope.alternation; around; around = around->outer)
    if (around->offer && slot->port->origin != HS_PORT_FED_BACK)
      hs_region_for(walker, HS_REGION_OUTSIDE, around->when)->follows_offer = TRUE;
  if (construction->kind == HS_PROCESS_WHEN)
    return;
  hs_skipping_offer(walker, construction);
  HsOffer *offer = hs_offer_here(walker, construction);
  if (offer)
    hs_offer_add(walker, offer, (HsOffered){slot, state->region, .construction = construction});
}
