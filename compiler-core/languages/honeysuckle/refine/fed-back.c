/* A service that is fed back within one `when`: its clients are lower clauses of that `when`.
 *
 * Such a service may have no port, and in a pure client it has no line in any network. So what the
 * design would otherwise check is checked here, in the code:
 *
 *   - no communication of it is a guard at both ends (selective.c);
 *   - its guard is not under a `for any` that may be empty, and each instance named has one;
 *   - it is not withdrawn while a clause may yet ask for it;
 *   - its guards stand above its clients, with no inner `when` in the way (fed-back-order.c);
 *   - in a pure client, it keeps to rule 4. */
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/counting.h"
#include "compiler-core/languages/honeysuckle/refine/offers.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

/* Whether the code may stand idle at a `when`, which lets lower clauses run in the middle of it. */
static gboolean may_idle(const HsProcess *process);

static gboolean clauses_may_idle(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if (may_idle(clause->body) || clauses_may_idle(clause->clauses))
      return TRUE;
  return FALSE;
}

static gboolean may_idle(const HsProcess *process) {
  if (!process)
    return FALSE;
  if (process->kind == HS_PROCESS_IF || process->kind == HS_PROCESS_REPEAT)
    return clauses_may_idle(process->items);
  if (process->kind == HS_PROCESS_COMPOSITION)
    return may_idle(process->composition->body);
  if (process->kind != HS_PROCESS_SEQUENCE)
    return process->kind > HS_PROCESS_SEQUENCE;
  HS_FOREACH (HsProcess, item, process->items)
    if (may_idle(item))
      return TRUE;
  return FALSE;
}

/* One command that withdraws fed-back services. */
typedef struct {
  const HsWalker *walker;
  const HsWithdrawal *withdrawal;
  GHashTable *ports; /* Marks for requests.h: the clients' ends of those services. */
} Check;

/* Whether the command disables the entry, by any of the clauses that it names. */
static gboolean is_disabled_too(const Check *check, const HsOffered *entry) {
  HS_FOREACH (HsWithdrawal, other, check->walker->found.withdrawals)
    if (other->command == check->withdrawal->command && hs_withdraws(other, entry))
      return !(entry->copies && other->command->checked->disables_this);
  return FALSE;
}

static gboolean serves_clauses(const HsWalker *walker, const HsOffered *entry) {
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    if (entry->slot && slot->provider == entry->slot)
      return TRUE;
  return FALSE;
}

static void mark_clients(const HsWalker *walker, GHashTable *ports, const HsSlot *provider,
                         guint flags) {
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    if (slot->provider == provider)
      hs_marks_add(ports, slot->port, flags);
}

static gboolean asks_for(const Check *check, const HsOffered *entry, GHashTable *ports) {
  HsRequests requests =
      hs_requests_of_response(check->walker->analysis, entry->clause, ports, NULL);
  return requests.most > 0 || requests.has_guards;
}

/* Whether the command stands in the response to a fed-back service, whose only client is `entry`,
 * and that client asks for nothing more once it has asked for that service. A response that
 * stands idle lets the client run again, and ask afresh. */
static gboolean is_last_request_of(const Check *check, const HsOffered *entry) {
  const HsOffered *actor = check->withdrawal->actor;
  if (!actor->slot || entry->copies || actor->slot->port->origin != HS_PORT_FED_BACK ||
      hs_process_can_idle(actor->clause->body))
    return FALSE;
  g_autoptr(GHashTable) ports = g_hash_table_new(NULL, NULL);
  mark_clients(check->walker, ports, actor->slot, HS_MARK_COUNTED | HS_MARK_FINAL);
  HS_FOREACH (HsOffered, other, entry->offer->entries)
    if (other != entry && other->clause && asks_for(check, other, ports))
      return FALSE;
  HS_FOREACH (HsSlot, slot, check->walker->ports.slots)
    hs_marks_add(ports, slot->port, hs_marks_of(check->ports, slot->port));
  HsRequests requests =
      hs_requests_of_response(check->walker->analysis, entry->clause, ports, NULL);
  return requests.may_finish && !requests.goes_on;
}

/* Whether a clause that uses the withdrawn services can do so after the command. `is_above` says
 * that every copy of it is higher than the clause that has the command. */
static gboolean asks_later(const Check *check, const HsOffered *entry, gboolean is_above) {
  const HsWithdrawal *withdrawal = check->withdrawal;
  if (!is_disabled_too(check, entry))
    return TRUE;
  if (entry == withdrawal->actor)
    return entry->copies || hs_requests_of_response(check->walker->analysis, entry->clause,
                                                    check->ports, withdrawal->command)
                                .goes_on;
  if (is_above)
    return serves_clauses(check->walker, entry) || may_idle(entry->clause->body);
  return !is_last_request_of(check, entry);
}

static void check_withdrawal(const HsWalker *walker, const HsWithdrawal *withdrawal) {
  g_autoptr(GHashTable) ports = g_hash_table_new(NULL, NULL);
  Check check = {walker, withdrawal, ports};
  const HsOffer *offer = withdrawal->entry->offer;
  HS_FOREACH (HsOffered, entry, offer->entries)
    if (hs_withdraws(withdrawal, entry) && serves_clauses(walker, entry))
      mark_clients(walker, ports, entry->slot, HS_MARK_COUNTED);
  gboolean is_above = TRUE;
  HS_FOREACH (HsOffered, entry, offer->entries) {
    is_above &= entry != withdrawal->actor;
    /* The clauses of an inner `when` are part of the `quiet` clause around them. */
    if (g_hash_table_size(ports) == 0 || entry->construction != withdrawal->entry->construction ||
        !asks_for(&check, entry, ports) ||
        !asks_later(&check, entry,
                    is_above && !(entry->range && entry->range == withdrawal->actor->range)))
      continue;
    HsDiagnostic *problem = hs_suspect(
        &walker->analysis->diagnostics, withdrawal->command->span, "rule-4",
        _("this withdraws a fed-back service, for which a clause can then wait for ever"));
    hs_note(problem, entry->clause->span, _("this clause can ask for it afterwards"));
    hs_note(
        problem, (HsSpan){0},
        withdrawal->command->kind == HS_PROCESS_WHEN
            ? _("a fault that an outer Watchman takes terminates this “when”; give it a "
                "Watchman clause of its own instead")
            : _("let the lowest clause that uses the service terminate, after its last request"));
    return;
  }
}

/* A service that is held open holds up all but its client. So two fed-back services must not be
 * open together; nor may a response keep something open while its client waits elsewhere. */
static void check_rule_4(const HsWalker *walker, const HsOverlap *overlap, const HsSlot *fed_back,
                         const HsSlot *other) {
  HsDiagnostics *sink = &walker->analysis->diagnostics;
  if (!fed_back->provider || hs_slot_is_single_step(fed_back) || other->port->service->builtin)
    return;
  if (other->provider) {
    hs_suspect(sink, overlap->span, "rule-4",
               _("%s and %s are open together here, but both are fed back to one alternation"),
               overlap->first->port->name, overlap->second->port->name);
    return;
  }
  HS_FOREACH (HsRegion, response, walker->found.regions)
    HS_FOREACH (HsConsumed, consumed, response->consumed)
      if (fed_back->provider == response->slot && consumed->interleaved_at.source)
        hs_note(hs_suspect(sink, overlap->span, "rule-4",
                           _("through feedback, %s can wait for ever with %s open"),
                           fed_back->port->name, consumed->slot->port->name),
                consumed->interleaved_at, _("%s keeps %s open while it talks to its own client"),
                fed_back->port->name, consumed->slot->port->name);
}

static void check_region(const HsWalker *walker, const HsRegion *region) {
  HS_FOREACH (HsOverlap, overlap, region->overlaps) {
    check_rule_4(walker, overlap, overlap->first, overlap->second);
    check_rule_4(walker, overlap, overlap->second, overlap->first);
  }
  HS_FOREACH (HsConsumed, consumed, region->consumed)
    if (region->slot && consumed->slot->provider && consumed->interleaved_at.source)
      hs_suspect(&walker->analysis->diagnostics, consumed->interleaved_at, "rule-4",
                 _("the feedback from %s to %s must be interstitial"), region->slot->port->name,
                 consumed->slot->port->name);
}

/* design/guards.c follows the count of a `for any` from the network that has the process as a
 * component. It does not reach an entry point, nor a process that is called and given no port. */
static gboolean runs_outside_networks(const HsNetwork *level) {
  HS_FOREACH (HsNetPort, port, level->ports)
    if (!port->service->environment)
      return FALSE;
  const HsSymbol *item = level->item ? level->item->name.symbol : NULL;
  return level->users.length == 0 || (item && item->called);
}

static void check_not_empty(const HsWalker *walker, const HsOffer *offer) {
  HS_FOREACH (HsOffered, entry, offer->entries)
    if (entry->copies == HS_UNCOUNTED && serves_clauses(walker, entry))
      hs_note(hs_suspect(&walker->analysis->diagnostics, entry->clause->span,
                         "mismatch.replication",
                         _("this “for any” may be empty, and then has no guard for %s"),
                         entry->slot->port->name),
              (HsSpan){0},
              _("give this component a count that is at least 1, or take the guard out of the "
                "“for any”"));
}

/* Whether each network that has the process gives it an `alternate for`, with which design/guards.c
 * compares its indices. */
static gboolean provides_array(const HsNetwork *level) {
  HS_FOREACH (HsPart, part, level->users) {
    gboolean has_width = FALSE;
    HS_FOREACH (HsBinding, binding, part->bindings)
      has_width |= binding->port->provider && binding->width;
    if (!has_width)
      return FALSE;
  }
  return level->users.length > 0;
}

static gboolean names_only_guarded(const HsWalker *walker, const HsSlot *client) {
  HS_FOREACH (HsOffer, offer, walker->found.offers)
    HS_FOREACH (HsOffered, entry, offer->entries)
      if (entry->slot == client->provider &&
          (entry->copies == HS_UNCOUNTED || entry->copies < client->highest_instance))
        return FALSE;
  return TRUE;
}

/* With no `alternate for`, the k-th guard must have instance k, and a client may name only a
 * constant that is known to have a guard. */
static void check_indices(const HsWalker *walker, const HsSlot *client) {
  HsSpan span = names_only_guarded(walker, client) ? (HsSpan){0} : client->indexed;
  span = span.source ? span : client->provider->indexed;
  if (span.source && !provides_array(walker->level))
    hs_note(hs_suspect(&walker->analysis->diagnostics, span, "mismatch.replication",
                       _("this may use an instance of %s that the network does not give it"),
                       client->port->name),
            (HsSpan){0},
            _("leave out the index: each response of this component has its own instance"));
}

/* server.c judges this for a port that has a binding, which a fed-back one has not. */
static void check_shared_by_copies(const HsWalker *walker, const HsSlot *client) {
  if (client->needs_array.source)
    hs_suspect(&walker->analysis->diagnostics, client->needs_array, "protocol.busy",
               _("a copy of this clause can interrupt another while that has %s open"),
               client->port->name);
}

void hs_check_fed_back(const HsWalker *walker) {
  if (walker->ports.slots.length == walker->level->ports.length)
    return;
  HS_FOREACH (HsWithdrawal, withdrawal, walker->found.withdrawals)
    if (hs_check_is_on(HS_CHECK_FED_BACK_WITHDRAWN))
      check_withdrawal(walker, withdrawal);
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    if (slot->provider)
      check_shared_by_copies(walker, slot);
  HS_FOREACH (HsOffer, offer, walker->found.offers)
    if (runs_outside_networks(walker->level) && hs_check_is_on(HS_CHECK_FOR_ANY))
      check_not_empty(walker, offer);
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    if (slot->provider && hs_check_is_on(HS_CHECK_FOR_ANY))
      check_indices(walker, slot);
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    if (slot->provider)
      hs_check_fed_back_order(walker, slot, !provides_array(walker->level));
  HS_FOREACH (HsNetPort, port, walker->level->ports)
    if (port->provider)
      return;
  HS_FOREACH (HsRegion, region, walker->found.regions)
    if (hs_check_is_on(HS_CHECK_FED_BACK_OVERLAP))
      check_region(walker, region);
}
