/* Where the guards of a fed-back service stand among the clauses that ask for it.
 *
 * A clause that waits holds up those below it, so it must ask only a guard that is above it. Its
 * place below the first guard is what makes it a client, but that says nothing of a guard for
 * another branch, or for another instance:
 *
 *     when
 *       for any Natural from 1 for 2
 *         receive signal from Count
 *           skip
 *         after 1 milliseconds
 *           send signal to Count[2]      the first copy holds up the guard that it waits for */
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/counting.h"
#include "compiler-core/languages/honeysuckle/refine/offers.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

/* One fed-back service, in the offer that has its guards. */
typedef struct {
  const HsWalker *walker;
  const HsSlot *client;
  const HsOffer *offer;
  const HsOffered *first, *last; /* Of its guards. */
  GHashTable *ports;             /* Marks for requests.h: the client's end. */
} Feedback;

/* The clauses of an inner `when` are part of the `quiet` clause around them. */
static gboolean is_beside(const Feedback *feedback, const HsOffered *entry) {
  return entry->clause && entry->construction == feedback->first->construction;
}

static gboolean is_client(const Feedback *feedback, const HsOffered *entry) {
  if (!is_beside(feedback, entry))
    return FALSE;
  HsRequests requests =
      hs_requests_of_response(feedback->walker->analysis, entry->clause, feedback->ports, NULL);
  return requests.most > 0 || requests.has_guards;
}

static gboolean is_above(const HsOffered *entry, const HsOffered *other) {
  return entry->clause->span.start < other->clause->span.start;
}

/* The `for any` clauses around a clause; both are NULL if there is none. */
typedef struct {
  const HsClause *outermost, *innermost;
} Ranges;

static gboolean find_ranges(HsList clauses, const HsClause *wanted, Ranges *ranges) {
  HS_FOREACH (HsClause, clause, clauses) {
    if (clause == wanted)
      return TRUE;
    if (find_ranges(clause->clauses, wanted, ranges)) {
      *ranges = (Ranges){clause, ranges->innermost ? ranges->innermost : clause};
      return TRUE;
    }
  }
  return FALSE;
}

static Ranges ranges_of(const HsOffered *entry) {
  Ranges ranges = {0};
  find_ranges(entry->construction->items, entry->clause, &ranges);
  return ranges;
}

/* Whether every instance has a guard for every branch. */
static gboolean guards_are_alike(const Feedback *feedback) {
  const HsClause *range = ranges_of(feedback->first).innermost;
  HS_FOREACH (HsOffered, entry, feedback->offer->entries)
    if (entry->slot == feedback->first->slot && is_beside(feedback, entry) &&
        ranges_of(entry).innermost != range)
      return FALSE;
  return TRUE;
}

/* Whether each instance that a client asks for is known to be above it. With no index, a request
 * has the instance of the nearest guard around it that has one, or else the first. */
static gboolean asks_instances_above(const Feedback *feedback, const HsOffered *entry) {
  const HsProcess *guard = entry->clause->guard;
  if (!guards_are_alike(feedback) || (guard && guard->index) ||
      feedback->first->clause->guard->checked->within_instance ||
      hs_process_has_indexed_guard(entry->clause->body))
    return FALSE;
  Ranges own = ranges_of(entry), provider = ranges_of(feedback->first);
  if (own.outermost == provider.outermost)
    return own.innermost == provider.innermost && feedback->client->highest_instance <= 1;
  guint64 instances = feedback->first->copies;
  return !guard || entry->copies <= (instances == HS_UNCOUNTED ? 1 : instances);
}

static void check_guards_are_above(const Feedback *feedback, gboolean has_own_instances) {
  gboolean checks_instances = has_own_instances && hs_check_is_on(HS_CHECK_FOR_ANY) &&
                              (feedback->first->copies || !guards_are_alike(feedback));
  HS_FOREACH (HsOffered, entry, feedback->offer->entries) {
    if (!is_client(feedback, entry))
      continue;
    gboolean is_among_guards = is_above(entry, feedback->last) && hs_check_is_on(HS_CHECK_PRIORITY);
    if (!is_among_guards && !(checks_instances && !asks_instances_above(feedback, entry)))
      continue;
    HsDiagnostic *problem =
        hs_suspect(&feedback->walker->analysis->diagnostics, entry->clause->span,
                   is_among_guards ? "mismatch.priority" : "mismatch.replication",
                   _("this clause may make a request of %s that no guard above it takes"),
                   feedback->client->port->name);
    hs_note(problem, feedback->last->clause->span,
            _("put all its guards above the clauses that use it, and outside “for any”"));
    return;
  }
}

/* An array of guards makes an array of the client's port, and only the `when` knows that. */
static void check_array_is_kept(const Feedback *feedback) {
  const HsSlot *client = feedback->client;
  if (!feedback->first->copies || (!client->is_handed_on && client->inner_ports.length == 0))
    return;
  hs_note(hs_suspect(&feedback->walker->analysis->diagnostics, client->port->span,
                     "mismatch.replication",
                     _("%s has its guards under “for any”, so it cannot be handed to another "
                       "process"),
                     client->port->name),
          feedback->last->clause->span,
          _("put all its guards above the clauses that use it, and outside “for any”"));
}

/* With no inner `when` above it, a client runs only while no higher clause has begun, but for the
 * response that waits for it. With none in it, no other clause runs in its name meanwhile. A
 * service of one step has no such response. */
static void check_no_inner_when(const Feedback *feedback) {
  const HsOffered *lowest = NULL;
  HS_FOREACH (HsOffered, entry, feedback->offer->entries)
    if (is_client(feedback, entry))
      lowest = entry;
  HS_FOREACH (HsOffered, entry, feedback->offer->entries) {
    if (!lowest || !is_beside(feedback, entry) || !hs_process_can_idle(entry->clause->body))
      continue;
    if (!is_above(entry, lowest) && !(entry->range && entry->range == lowest->range) &&
        (entry != lowest || hs_slot_is_single_step(feedback->client)))
      continue;
    HsDiagnostic *problem =
        hs_suspect(&feedback->walker->analysis->diagnostics, entry->clause->span, "protocol.busy",
                   _("a “when” within this clause lets other clauses run while %s is fed back"),
                   feedback->client->port->name);
    hs_note(problem, lowest->clause->span, _("this clause uses %s"), feedback->client->port->name);
    hs_note(problem, (HsSpan){0},
            _("use “if” or “wait” instead of the inner “when”, or move its clauses to the outer"));
    return;
  }
}

/* A clause that is idle between the two ends is held up while the client runs, with whatever it has
 * open. Rule 3 keeps the client from needing that. */
static void note_idle_between(const Feedback *feedback) {
  gboolean has_idle = FALSE;
  HS_FOREACH (HsOffered, entry, feedback->offer->entries) {
    if (has_idle && is_client(feedback, entry))
      hs_design_note_hidden_wait(feedback->walker->analysis->design);
    has_idle |= is_beside(feedback, entry) && is_above(feedback->first, entry) &&
                hs_process_can_idle(entry->clause->body);
  }
}

void hs_check_fed_back_order(const HsWalker *walker, const HsSlot *client,
                             gboolean has_own_instances) {
  g_autoptr(GHashTable) ports = g_hash_table_new(NULL, NULL);
  hs_marks_add(ports, client->port, HS_MARK_COUNTED);
  HS_FOREACH (HsOffer, offer, walker->found.offers) {
    Feedback feedback = {walker, client, offer, .ports = ports};
    HS_FOREACH (HsOffered, entry, offer->entries) {
      if (entry->slot != client->provider || entry->construction != client->port->when)
        continue;
      feedback.first = feedback.first ? feedback.first : entry;
      feedback.last = entry;
    }
    if (!feedback.first)
      continue;
    check_guards_are_above(&feedback, has_own_instances);
    if (has_own_instances && hs_check_is_on(HS_CHECK_FOR_ANY))
      check_array_is_kept(&feedback);
    if (!hs_slot_is_single_step(client))
      note_idle_between(&feedback);
    if (hs_check_is_on(HS_CHECK_FED_BACK_IDLE))
      check_no_inner_when(&feedback);
  }
}
