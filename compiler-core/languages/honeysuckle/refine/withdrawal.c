/* Providers that stop offering a service while it may still have clients.
 *
 * A service is *withdrawn for a while* from a `terminate` until its `when` is entered again. Its
 * clients then wait for every active clause, lower ones too, and the design is told so.
 *
 * A service is *withdrawn for good* when its clause is disabled, or its provider makes its last
 * offer. No graph can show that wait. It is harmless just if no request comes, and there are three
 * proofs of that (see requests.h):
 *
 *   by count        The provider answers just as many requests as its clients make.
 *   by last request Only a request to certain services makes the provider stop, and no client asks
 *                   anything after such a request, or beside it.
 *   by guards       The provider ends, and all requests are guards of a `when`, which that
 * disables.
 *
 * The first two also show that the provider comes to its own end, and so is not cut short at an
 * offer with some of its code still to run. */
#include "compiler-core/languages/honeysuckle/refine/offers.h"
#include "compiler-core/languages/honeysuckle/refine/requests.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

/* The most levels through which the clients of a service are sought. */
enum { MOST_LEVELS = 64 };

/* How a provider can come to withdraw some of its services for good. */
typedef struct {
  GHashTable *marks;    /* By the provider's HsPort: counted if withdrawn, final if the cause. */
  gboolean happens;     /* It can happen at all. */
  gboolean by_request;  /* It happens only in the response to a final request. */
  gboolean needs_final; /* Without a final request, the provider would be cut short. */
  gboolean in_response; /* It happens only by the process ending, within a response. */
} Ending;

typedef struct {
  const HsAnalysis *analysis;
  HsLenders *lenders;
  const Ending *ending;
  HsRequests answered; /* By one copy of the provider. */
} Proof;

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

static void add_cause(const HsWalker *walker, Ending *ending, const HsRegion *region) {
  const HsSlot *cause = cause_of(walker, region);
  ending->happens = TRUE;
  ending->by_request &= cause != NULL;
  if (cause)
    hs_marks_add(ending->marks, cause->port, HS_MARK_COUNTED | HS_MARK_FINAL);
}

/* Adds the `terminate` commands that lead to the region after a `when`. */
static void add_terminations(const HsWalker *walker, Ending *ending, const HsRegion *after) {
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

/* Finds the ways in which the process can make its last offer while it has clients. */
static void find_last_offers(const HsWalker *walker, Ending *ending) {
  *ending = (Ending){ending->marks, .by_request = TRUE, .in_response = TRUE};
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
    ending->by_request &= !region->precedes_offer;
    ending->needs_final = TRUE;
    ending->in_response &= region->kind == HS_REGION_RESPONSE;
  }
  ending->happens &= g_hash_table_size(ending->marks) > 0;
}

/* ---- What its clients do ---- */

static gboolean is_enough(const Proof *proof, HsRequests made) {
  const Ending *ending = proof->ending;
  if (made.most == 0)
    return !made.has_guards || ending->in_response;
  if (made.has_guards)
    return FALSE;
  if (ending->by_request && !made.goes_on && (made.must_finish || !ending->needs_final))
    return TRUE;
  HsRequests answered = proof->answered;
  return made.most != HS_UNBOUNDED && made.least == made.most && !answered.has_guards &&
         answered.least == made.most && answered.most == made.most;
}

/* What the level's parts ask of one instance of the marked services. `made` is what the levels
 * within have asked already. */
static gboolean prove_in_level(const Proof *proof, const HsPart *provider, GHashTable *marks,
                               HsRequests made, guint depth);

/* Goes on to the level around `part`, whose ports are marked by HsPort. */
static gboolean prove_for_part(const Proof *proof, const HsPart *part, GHashTable *ports,
                               HsRequests made, guint depth) {
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsBinding, binding, part->bindings)
    hs_marks_add(marks, binding->service, hs_marks_of(ports, binding->port->checked));
  return depth < MOST_LEVELS && prove_in_level(proof, part, marks, made, depth + 1);
}

/* The clients outside the level, if it has any, are added to `made`. */
static gboolean prove_outside(const Proof *proof, const HsNetwork *level, GHashTable *marks,
                              HsRequests made, guint depth) {
  g_autoptr(GHashTable) ports = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsNetPort, port, level->ports) {
    guint flags = port->provider ? hs_marks_of(marks, port->service) : 0;
    if (flags && (!port->checked || g_hash_table_contains(proof->lenders, port)))
      return FALSE;
    hs_marks_add(ports, port->checked, flags);
  }
  if (g_hash_table_size(ports) == 0)
    return is_enough(proof, made);
  /* A client outside does not see its provider end until this whole level has. */
  Ending hidden = *proof->ending;
  hidden.in_response = FALSE;
  Proof outer = *proof;
  outer.ending = &hidden;
  HS_FOREACH (HsPart, user, level->users)
    if (!prove_for_part(&outer, user, ports, made, depth))
      return FALSE;
  return level->users.length > 0;
}

/* How the client ports of a part reach the marked services. */
typedef struct {
  const HsBinding *follows; /* One whose instance follows the instance that the copy provides. */
  gboolean is_fixed;        /* Some port has the first instance. */
  gboolean is_last;         /* Some port has a marked service only at the end of a chain. */
  gboolean is_other;        /* Some port is attached in another way, or two follow differently. */
} Attachment;

static gboolean follow_alike(const HsBinding *one, const HsBinding *other) {
  return one->link->next_instance == other->link->next_instance &&
         one->via->service->bunch->component == other->via->service->bunch->component;
}

static Attachment attachment_of(const HsPart *part, GHashTable *marks) {
  Attachment found = {0};
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->port->provider)
      continue;
    found.is_last |= hs_marks_of(marks, binding->after_chain) != 0;
    if (!hs_marks_of(marks, binding->service))
      continue;
    if (binding->service->n_dimensions == 0 || binding->rule == HS_ATTACH_FIRST)
      found.is_fixed = TRUE;
    else if (binding->rule != HS_ATTACH_FOLLOW || !binding->link ||
             binding->via->service->n_dimensions != 1 ||
             binding->via->service->dimensions[0] != binding->service->dimensions[0] ||
             binding->width || (found.follows && !follow_alike(found.follows, binding)))
      found.is_other = TRUE;
    else
      found.follows = binding;
  }
  return found;
}

static gboolean prove_in_level(const Proof *proof, const HsPart *provider, GHashTable *marks,
                               HsRequests made, guint depth) {
  gboolean is_replicated = FALSE, has_outside = FALSE, has_last = FALSE;
  HS_FOREACH (HsBinding, binding, provider->bindings) {
    const HsNetService *service = binding->service;
    if (!hs_marks_of(marks, service))
      continue;
    if (service->sharing == HS_NET_DISTRIBUTED || service->n_dimensions > 1 || binding->width)
      return FALSE;
    is_replicated |= service->n_dimensions > 0;
    has_outside |= service->provided_port != NULL;
  }
  /* In a chain, each instance has as its client either one copy of a part that follows, or else,
   * being the first, all the other clients. */
  HsRequests first = made;
  HsRequests last = {0};
  const HsBinding *follows = NULL;
  HS_FOREACH (HsPart, part, provider->network->parts) {
    Attachment at = attachment_of(part, marks);
    if (at.is_other || (at.follows != NULL) + at.is_fixed + at.is_last > 1 ||
        (at.follows && follows && !follow_alike(follows, at.follows)))
      return FALSE;
    if (!at.follows && !at.is_fixed && !at.is_last)
      continue;
    HsRequests own = hs_requests_of_part(proof->analysis, part, HS_ROLE_CLIENT, marks, at.is_fixed);
    if (at.follows && !is_enough(proof, hs_requests_together(made, own)))
      return FALSE;
    follows = at.follows ? at.follows : follows;
    first = at.is_fixed ? hs_requests_together(first, own) : first;
    last = !at.is_last ? last : has_last ? hs_requests_either(last, own) : own;
    has_last |= at.is_last;
  }
  first = hs_requests_together(first, last);
  if (is_replicated && !follows)
    return FALSE;
  if (follows && !follows->link->next_instance)
    return !has_outside && first.most == made.most && first.has_guards == made.has_guards;
  return prove_outside(proof, provider->network, marks, first, depth);
}

/* Whether, in every network that uses the process, no request comes once it has stopped. */
static gboolean no_request_comes(const HsWalker *walker, HsLenders *lenders, const Ending *ending,
                                 gboolean may_count) {
  HS_FOREACH (HsPart, part, walker->level->users) {
    Proof proof = {walker->analysis, lenders, ending, {.most = HS_UNBOUNDED}};
    g_autoptr(GHashTable) provided = g_hash_table_new(NULL, NULL);
    HS_FOREACH (HsBinding, binding, part->bindings)
      hs_marks_add(provided, binding->service, binding->port->provider ? HS_MARK_COUNTED : 0);
    if (may_count)
      proof.answered =
          hs_requests_of_part(walker->analysis, part, HS_ROLE_PROVIDER, provided, FALSE);
    if (!prove_for_part(&proof, part, ending->marks, (HsRequests){0}, 0))
      return FALSE;
  }
  return walker->level->users.length > 0;
}

/* ---- The checks ---- */

/* Only a walk that tracks values can see which response ends `repeat while going`. */
static gboolean is_proved_with_values(const HsWalker *walker, HsLenders *lenders, Ending *ending) {
  if (walker->strategy.tracks_values || walker->level->users.length == 0)
    return FALSE;
  g_autoptr(HsArena) arena = hs_arena_new();
  g_autofree HsSlot **by_port = g_new0(HsSlot *, walker->analysis->program->port_count + 1);
  HsWalker *precise = hs_walker_new(walker->analysis, arena, walker->level, by_port);
  hs_walker_run(precise, (HsStrategy){.tracks_values = TRUE});
  if (precise->status.stopped || precise->status.must_repeat)
    return FALSE;
  find_last_offers(precise, ending);
  return !ending->happens || no_request_comes(precise, lenders, ending, TRUE);
}

static void check_last_offers(const HsWalker *walker, HsLenders *lenders) {
  const HsPort *port = NULL;
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    port = is_provided(slot) ? slot->port : port;
  if (!port)
    return;
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  Ending ending = {.marks = marks};
  find_last_offers(walker, &ending);
  if (!ending.happens || no_request_comes(walker, lenders, &ending, TRUE) ||
      is_proved_with_values(walker, lenders, &ending))
    return;
  hs_note(hs_unproved(&walker->analysis->diagnostics, port->span, "protocol.ends",
                      _("this provider can end while %s still has clients, whose next request is "
                        "then a fault"),
                      port->name),
          (HsSpan){0},
          _("let it repeat always, and it ends when its clients have; or stop it by the last "
            "request of its only client"));
}

/* Whether the command can leave the entry's service withdrawn while the `when` goes on. After
 * `terminate`, a `quiet` clause that offers services keeps it going until a client comes. */
static gboolean outlasts(const HsWithdrawal *withdrawal) {
  const HsList *entries = &withdrawal->entry->offer->entries;
  const HsOffered *lowest = entries->items[entries->length - 1];
  return !withdrawal->is_total ||
         (lowest->construction != withdrawal->entry->construction && lowest->slot);
}

static void check_disabled(const HsWalker *walker, HsLenders *lenders,
                           const HsWithdrawal *withdrawal) {
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  Ending ending = {marks, .by_request = TRUE};
  const HsPort *port = NULL;
  HS_FOREACH (HsOffered, entry, withdrawal->entry->offer->entries) {
    if (is_provided(entry->slot) && hs_withdraws(withdrawal, entry)) {
      hs_marks_add(marks, entry->slot->port, HS_MARK_COUNTED);
      port = port ? port : entry->slot->port;
    }
  }
  add_cause(walker, &ending, withdrawal->cause);
  if (port && !no_request_comes(walker, lenders, &ending, FALSE))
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

void hs_check_withdrawals(const HsWalker *walker, HsLenders *lenders) {
  if (hs_check_is_on(HS_CHECK_LAST_OFFER))
    check_last_offers(walker, lenders);
  HS_FOREACH (HsWithdrawal, withdrawal, walker->found.withdrawals) {
    if (outlasts(withdrawal) && hs_check_is_on(HS_CHECK_DISABLED))
      check_disabled(walker, lenders, withdrawal);
    if (withdrawal->is_total && hs_check_is_on(HS_CHECK_WITHDRAWN))
      mark_withdrawn(walker, withdrawal);
  }
  HS_FOREACH (HsOffer, offer, walker->found.offers)
    if (offer->construction->kind == HS_PROCESS_WHEN && hs_check_is_on(HS_CHECK_WHOLE_OFFER))
      check_quiet_offers(walker, offer);
}
