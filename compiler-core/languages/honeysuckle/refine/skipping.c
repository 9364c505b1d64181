/* Code that a provider skips: see skipping.h. */
#include "compiler-core/languages/honeysuckle/refine/skipping.h"
#include "compiler-core/languages/honeysuckle/refine/alternation.h"
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/counting.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"

#include <glib/gi18n-lib.h>

/* What the process can end in, in the order of how much that says. */
typedef enum { AT_OFFER, IN_LOOP, IN_ENDLESS_LOOP } Ending;

typedef struct {
  const HsProcess *next;  /* What it then skips; or NULL. */
  const HsProcess *offer; /* Or the loop or the call around it. */
  Ending ending;
  const HsClause *quiet; /* The clause that is all that is cut short; or NULL. */
  gboolean reached; /* It follows a recursion that some round of the walk has seen to return. */
  gboolean may_lack_client; /* In some network, no client is sure to come to the offer. */
} Skip;

static Skip *record(HsWalker *walker, Ending ending, const HsProcess *offer) {
  const HsClause *quiet = walker->scope.alternation ? walker->scope.response : NULL;
  HS_FOREACH (Skip, known, walker->found.skips)
    if (known->next == walker->scope.next && known->offer == offer && known->ending == ending &&
        known->quiet == quiet)
      return known;
  Skip *skip = HS_NEW(walker->arena, Skip);
  *skip = (Skip){walker->scope.next, offer, ending, quiet, FALSE, FALSE};
  hs_list_append(walker->arena, &walker->found.skips, skip);
  return skip;
}

static gboolean has_optional_guard(const HsWalker *walker, HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses) {
    const HsCommRecord *guard =
        g_hash_table_lookup(walker->found.annotations.communications, clause->guard);
    if ((guard && (guard->may & HS_MAY_BE_OPTIONAL)) || has_optional_guard(walker, clause->clauses))
      return TRUE;
  }
  return FALSE;
}

/* The `otherwise` beside an optional guard waits until a client has come and left. */
static gboolean waits_for_client(const HsWalker *walker, const HsProcess *construction) {
  if (construction->kind == HS_PROCESS_IF)
    HS_FOREACH (HsClause, clause, construction->items)
      if ((clause->kind == HS_CLAUSE_OTHERWISE &&
           !has_optional_guard(walker, construction->items)) ||
          (clause->timing && !clause->timing->before))
        return FALSE;
  return TRUE;
}

static gboolean is_repeated(const HsWalker *walker) {
  return walker->scope.loops > 0 || walker->recursion.active;
}

void hs_skipping_offer(HsWalker *walker, const HsProcess *construction) {
  if (!waits_for_client(walker, construction))
    return;
  walker->found.serving.offers++;
  if (is_repeated(walker))
    walker->found.serves_repeatedly = TRUE;
  else
    record(walker, AT_OFFER, construction);
}

gboolean hs_when_comes_again(HsWalker *walker, const HsProcess *when) {
  if (is_repeated(walker))
    return TRUE;
  gboolean was_entered = FALSE;
  for (const HsEarlier *earlier = walker->scope.earlier; earlier; earlier = earlier->outer)
    for (guint i = earlier->from; i < earlier->to && !was_entered; i++)
      was_entered = walker->found.whens.items[i] == when;
  if (!was_entered)
    hs_list_append(walker->arena, &walker->found.whens, (gpointer)when);
  return was_entered;
}

/* A `when` cuts its process short the second time that closure alone ends it. If nothing
 * terminates it, the walk knows that they have closed, and withdrawal.c reports any later offer.
 * But a `quiet` clause may always come back to it. */
void hs_skipping_when(HsWalker *walker, const HsProcess *when, gboolean ends_either_way) {
  if (!ends_either_way && !walker->scope.alternation)
    return;
  if (walker->scope.alternation || hs_when_comes_again(walker, when))
    hs_skipping_offer(walker, when);
  else
    walker->found.serving.offers++;
}

static gboolean is_idle(const HsState *state) {
  for (guint i = 0; i < state->n_sessions; i++)
    if (state->sessions[i].status == HS_SESSION_OPEN &&
        state->sessions[i].slot->port->role == HS_ROLE_PROVIDER)
      return FALSE;
  return TRUE;
}

void hs_skipping_turn(HsWalker *walker, const HsStates *states) {
  for (guint i = 0; i < states->len && walker->found.serving.offers > 0; i++)
    walker->found.serving.idle_turns += is_idle(states->pdata[i]);
}

void hs_skipping_after_loop(HsWalker *walker, HsServing before, const HsProcess *loop,
                            gboolean is_endless) {
  walker->found.serving.endless_loops += is_endless;
  HsServing now = walker->found.serving;
  gboolean takes_clients = now.offers != before.offers && now.idle_turns != before.idle_turns;
  if (is_endless || takes_clients)
    record(walker, is_endless ? IN_ENDLESS_LOOP : IN_LOOP, loop);
  else if (now.offers != before.offers && !is_repeated(walker))
    record(walker, AT_OFFER, loop);
}

void hs_skipping_after_call(HsWalker *walker, HsServing before, const HsProcess *call,
                            gboolean returns) {
  if (walker->found.serving.endless_loops != before.endless_loops)
    record(walker, IN_ENDLESS_LOOP, NULL);
  if (!call->checked->symbol->recursive || !hs_uses_provided_port(call))
    return;
  /* Within a recursion, the offers may come before the call as well as after it. */
  gboolean takes_clients =
      walker->found.serving.idle_turns != before.idle_turns &&
      (walker->found.serving.offers != before.offers || walker->recursion.active);
  if (takes_clients)
    record(walker, IN_LOOP, call);
  else if (walker->found.serving.offers != before.offers && !is_repeated(walker))
    record(walker, AT_OFFER, call);
  if (walker->scope.next && (takes_clients || walker->found.offer_after_closing.source))
    record(walker, IN_ENDLESS_LOOP, call)->reached |= returns;
}

static gboolean serves_endlessly(const HsWalker *walker) {
  HS_FOREACH (Skip, skip, walker->found.skips)
    if (skip->ending == IN_ENDLESS_LOOP && !skip->reached)
      return TRUE;
  return walker->found.serving.endless_loops > 0;
}

/* Sets Skip.may_lack_client for each offer outside `quiet`. Returns whether it has set any. */
static gboolean find_unsure_offers(const HsWalker *walker) {
  gboolean found = FALSE;
  HS_FOREACH (HsPart, part, walker->level->users) {
    g_autoptr(GHashTable) passed = NULL;
    HS_FOREACH (Skip, skip, walker->found.skips) {
      if (skip->ending != AT_OFFER || skip->quiet)
        continue;
      passed = passed ? passed : hs_surely_passed(walker->analysis, part);
      skip->may_lack_client |= !g_hash_table_contains(passed, skip->offer);
      found |= skip->may_lack_client;
    }
  }
  return found;
}

/* Whether a `quiet` clause, or else the process, does nothing but respond to one request after
 * another. A clause that withdraws nothing just goes round again. */
static gboolean only_responds(const HsWalker *walker, const HsClause *quiet) {
  HS_FOREACH (HsWithdrawal, withdrawal, walker->found.withdrawals)
    if (quiet && withdrawal->actor && withdrawal->actor->clause == quiet &&
        withdrawal->command->kind != HS_PROCESS_WHEN)
      return FALSE;
  HS_FOREACH (HsRegion, region, walker->found.regions)
    if (!quiet && region->when && !region->quiet && !region->precedes_offer &&
        region->consumed.length > 0)
      return FALSE;
  return quiet || !walker->found.has_end;
}

/* Whether more than a response can be lost within the construction itself. */
static gboolean has_rest_within(const Skip *skip) {
  if (skip->ending != AT_OFFER)
    return skip->ending == IN_LOOP;
  return !skip->quiet &&
         (skip->offer->kind == HS_PROCESS_IF || skip->offer->kind == HS_PROCESS_REPEAT);
}

static gboolean is_skipped(const HsWalker *walker, const Skip *skip, gboolean is_cut_short) {
  gboolean happens =
      skip->quiet || (is_cut_short && (skip->ending != AT_OFFER || skip->may_lack_client));
  if (!happens || skip->reached)
    return FALSE;
  if (skip->next && skip->ending != AT_OFFER)
    return TRUE;
  return (skip->next || has_rest_within(skip)) && !only_responds(walker, skip->quiet);
}

static const char *message_for(const Skip *skip) {
  if (!skip->next)
    return _("the rest of this is skipped if the services close while it still waits for a client");
  return skip->ending == IN_ENDLESS_LOOP
             ? _("this is skipped: once its services have closed, the process ends within "
                 "the repetition before it")
             : _("this is skipped if the services close while the code before it still waits for "
                 "a client");
}

gboolean hs_warn_of_skipping(const HsWalker *walker, gboolean makes_last_offer) {
  gboolean is_endless = serves_endlessly(walker);
  /* Most servers are settled without counting their clients. */
  gboolean needs_count = is_endless ? !only_responds(walker, NULL) : !makes_last_offer;
  gboolean may_lack_clients = needs_count && find_unsure_offers(walker);
  gboolean is_cut_short =
      is_endless || (!makes_last_offer && (walker->found.serves_repeatedly || may_lack_clients));
  g_autoptr(GHashTable) named = g_hash_table_new(NULL, NULL);
  for (int ending = IN_ENDLESS_LOOP; ending >= AT_OFFER; ending--) {
    HS_FOREACH (Skip, skip, walker->found.skips) {
      const HsProcess *lost = skip->next ? skip->next : skip->offer;
      if ((int)skip->ending != ending || !is_skipped(walker, skip, is_cut_short) ||
          !g_hash_table_add(named, (gpointer)lost))
        continue;
      hs_note(hs_warning(&walker->analysis->diagnostics, lost->span, "protocol.unreached", "%s",
                         message_for(skip)),
              (HsSpan){0}, _("serve from one “when” until the services close, and go on after it"));
    }
  }
  return is_cut_short;
}
