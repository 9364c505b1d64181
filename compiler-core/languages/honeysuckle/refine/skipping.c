/* Code that a provider skips: see skipping.h. */
#include "compiler-core/languages/honeysuckle/refine/skipping.h"
#include "compiler-core/languages/honeysuckle/refine/alternation.h"
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/counting.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

enum { DEEPEST = 16 };

/* What the process can end in, in the order of how much that says. */
typedef enum { AT_OFFER, IN_LOOP, IN_ENDLESS_LOOP } Ending;

typedef struct {
  const HsProcess *next;  /* What it then skips; or NULL. */
  const HsProcess *offer; /* Or the loop or the call around it. */
  Ending ending;
  const HsClause *quiet; /* The clause that is all that is cut short; or NULL. */
  gboolean reached; /* It follows a recursion that some round of the walk has seen to return. */
  gboolean may_lack_client; /* In some network, no client is sure to come to the offer. */
  gboolean is_in_turn;      /* It has been met within a loop or a recursion, */
  gboolean is_outermost;    /* or outside any. */
} Skip;

static gboolean is_repeated(const HsWalker *walker) {
  return walker->scope.loops > 0 || walker->recursion.active;
}

/* Whether an offer here is recorded as part of a loop or a recursion around it. One that is around
 * the `when` will not do for an offer under `quiet`, which cuts short only that clause. */
static gboolean is_part_of_turn(const HsWalker *walker) {
  return walker->scope.alternation ? walker->scope.turns > 0 : is_repeated(walker);
}

static Skip *record(HsWalker *walker, Ending ending, const HsProcess *offer) {
  const HsClause *quiet = walker->scope.alternation ? walker->scope.response : NULL;
  Skip *skip = NULL;
  HS_FOREACH (Skip, known, walker->found.skips)
    if (known->next == walker->scope.next && known->offer == offer && known->ending == ending &&
        known->quiet == quiet)
      skip = known;
  if (!skip) {
    skip = HS_NEW(walker->arena, Skip);
    *skip = (Skip){walker->scope.next, offer, ending, .quiet = quiet};
    hs_list_append(walker->arena, &walker->found.skips, skip);
  }
  skip->is_in_turn |= is_repeated(walker);
  skip->is_outermost |= !is_repeated(walker);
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

void hs_skipping_offer(HsWalker *walker, const HsProcess *construction) {
  if (!waits_for_client(walker, construction))
    return;
  walker->found.serving.offers++;
  walker->found.serves_repeatedly |= is_repeated(walker);
  if (!is_part_of_turn(walker))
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
  else if (now.offers != before.offers && !is_part_of_turn(walker))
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
  else if (walker->found.serving.offers != before.offers && !is_part_of_turn(walker))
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

/* Sets Skip.may_lack_client for each offer and loop outside `quiet`. Returns whether it has set
 * any. */
static gboolean find_unsure_offers(const HsWalker *walker) {
  gboolean found = FALSE;
  HS_FOREACH (HsPart, part, walker->level->users) {
    g_autoptr(GHashTable) passed = NULL;
    HS_FOREACH (Skip, skip, walker->found.skips) {
      if (skip->ending == IN_ENDLESS_LOOP || skip->quiet)
        continue;
      passed = passed ? passed : hs_surely_passed(walker->analysis, part);
      skip->may_lack_client |= !g_hash_table_contains(passed, skip->offer);
      found |= skip->may_lack_client;
    }
  }
  return found;
}

static gboolean has_loop_that_ends(const HsWalker *walker) {
  HS_FOREACH (Skip, skip, walker->found.skips)
    if (skip->ending == IN_LOOP && skip->is_outermost)
      return TRUE;
  return FALSE;
}

static gboolean ends_with_serving(const HsProcess *process, guint depth);

static gboolean clauses_end_with_serving(HsList clauses, guint depth) {
  HS_FOREACH (HsClause, clause, clauses)
    if (clause->body ? !ends_with_serving(clause->body, depth)
                     : !clauses_end_with_serving(clause->clauses, depth))
      return FALSE;
  return TRUE;
}

static gboolean only_serve(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if (clause->guard ? clause->guard->checked->port->role != HS_ROLE_PROVIDER
                      : clause->kind != HS_CLAUSE_REPLICATION || !only_serve(clause->clauses))
      return FALSE;
  return TRUE;
}

/* Whether the last command, on every path, is a `when` that has only a provider's guards. With no
 * client left that does nothing, so nothing is lost if it is not reached. */
static gboolean ends_with_serving(const HsProcess *process, guint depth) {
  if (!process || depth++ == DEEPEST)
    return FALSE;
  switch (process->kind) {
  case HS_PROCESS_WHEN:
    return only_serve(process->items);
  case HS_PROCESS_SEQUENCE:
    return process->items.length > 0 &&
           ends_with_serving(process->items.items[process->items.length - 1], depth);
  case HS_PROCESS_IF:
    return clauses_end_with_serving(process->items, depth);
  case HS_PROCESS_COMPOSITION:
    return ends_with_serving(process->composition->body, depth);
  case HS_PROCESS_REFERENCE:
    return !process->checked->symbol->recursive &&
           ends_with_serving(process->checked->symbol->process, depth);
  default:
    return FALSE;
  }
}

gboolean hs_has_effects_outside_regions(const HsWalker *walker) {
  HS_FOREACH (HsPart, part, walker->level->users)
    if (part->node->checked->changes.length > 0)
      return TRUE;
  return walker->found.has_parallel;
}

/* Whether a `quiet` clause, or else the process, does nothing but respond to one request after
 * another. A clause that withdraws nothing just goes round again. */
static gboolean only_responds(const HsWalker *walker, const HsClause *quiet) {
  HS_FOREACH (HsWithdrawal, withdrawal, walker->found.withdrawals)
    if (quiet && withdrawal->actor && withdrawal->actor->clause == quiet &&
        withdrawal->command->kind != HS_PROCESS_WHEN)
      return FALSE;
  HS_FOREACH (HsRegion, region, walker->found.regions)
    if (!quiet && region->when && !region->quiet &&
        (region->consumed.length > 0 ||
         (region->precedes_offer && hs_has_effects_outside_regions(walker))))
      return FALSE;
  return quiet || !walker->found.has_end || ends_with_serving(walker->level->process, 0);
}

/* Whether more than a response can be lost within the construction itself. */
static gboolean has_rest_within(const Skip *skip) {
  if (skip->ending != AT_OFFER)
    return skip->ending == IN_LOOP;
  HsProcessKind kind = skip->offer->kind;
  /* The offers within a recursion are not recorded one by one. */
  if (kind == HS_PROCESS_REFERENCE || kind == HS_PROCESS_RECURSION)
    return skip->offer->checked->symbol->recursive;
  return kind == HS_PROCESS_REPEAT || (kind == HS_PROCESS_IF && !skip->quiet);
}

static gboolean is_skipped(const HsWalker *walker, const Skip *skip, gboolean is_cut_short) {
  /* Clients are counted for one pass through a loop, and only in a network. */
  gboolean is_uncounted =
      skip->ending == IN_ENDLESS_LOOP ||
      (skip->ending == IN_LOOP && (skip->is_in_turn || walker->level->users.length == 0));
  gboolean happens = skip->quiet || (is_cut_short && (is_uncounted || skip->may_lack_client));
  if (!happens || skip->reached)
    return FALSE;
  if (skip->next && skip->ending != AT_OFFER)
    return TRUE;
  return (skip->next || has_rest_within(skip)) && !only_responds(walker, skip->quiet);
}

static gboolean is_counted_loop(const HsProcess *process) {
  if (process->kind != HS_PROCESS_REPEAT)
    return FALSE;
  HS_FOREACH (HsClause, clause, process->items)
    if (clause->kind != HS_CLAUSE_REPLICATION)
      return FALSE;
  return TRUE;
}

/* Whether the clients decide if more than a response runs. They do not after a recursion that never
 * returns. And in code that only responds, what follows a batch of requests is the response to the
 * last of them. */
static gboolean depends_on_clients(const HsWalker *walker, const Skip *skip) {
  if (skip->ending != IN_LOOP)
    return skip->ending == AT_OFFER;
  HS_FOREACH (Skip, other, walker->found.skips)
    if (other->ending == IN_ENDLESS_LOOP && other->offer == skip->offer &&
        other->next == skip->next && !other->reached)
      return FALSE;
  gboolean is_batch = !skip->is_outermost || skip->quiet || is_counted_loop(skip->offer);
  return !is_batch || !only_responds(walker, skip->quiet);
}

/* Whether the process repeats always, and starts as a provider. It would end at once if the
 * services had closed, so nothing is lost by skipping it. */
static gboolean starts_serving_again(const HsProcess *process) {
  if (process->kind != HS_PROCESS_REPEAT || process->items.length != 1)
    return FALSE;
  const HsClause *clause = process->items.items[0];
  const HsProcess *first = clause->kind == HS_CLAUSE_ALWAYS ? clause->body : NULL;
  if (first && first->kind == HS_PROCESS_SEQUENCE && first->items.length > 0)
    first = first->items.items[0];
  return first && first->kind >= HS_PROCESS_SEND && first->kind <= HS_PROCESS_ACQUIRE &&
         first->checked->port->role == HS_ROLE_PROVIDER;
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

static void report(const HsWalker *walker, const Skip *skip, HsSpan lost, gboolean is_unproved) {
  HsDiagnostics *sink = &walker->analysis->diagnostics;
  if (is_unproved && !hs_check_is_on(HS_CHECK_COMES_TO_END))
    return;
  hs_note(is_unproved ? hs_unproved(sink, lost, "protocol.unreached", "%s", message_for(skip))
                      : hs_warning(sink, lost, "protocol.unreached", "%s", message_for(skip)),
          (HsSpan){0}, _("serve from one “when” until the services close, and go on after it"));
}

gboolean hs_warn_of_skipping(const HsWalker *walker, gboolean makes_last_offer) {
  gboolean is_endless = serves_endlessly(walker);
  /* Most servers are settled without counting their clients. */
  gboolean needs_count =
      is_endless ? !only_responds(walker, NULL) || has_loop_that_ends(walker) : !makes_last_offer;
  gboolean may_lack_clients = needs_count && find_unsure_offers(walker);
  gboolean is_cut_short =
      is_endless || (!makes_last_offer && (walker->found.serves_repeatedly || may_lack_clients));
  /* Each place is named once: for a reason that changes the verdict, if it has one. */
  g_autoptr(GHashTable) named = g_hash_table_new(NULL, NULL);
  for (int depends = TRUE; depends >= FALSE; depends--) {
    for (int ending = IN_ENDLESS_LOOP; ending >= AT_OFFER; ending--) {
      HS_FOREACH (Skip, skip, walker->found.skips) {
        const HsProcess *lost = skip->next ? skip->next : skip->offer;
        if (!depends && skip->next && skip->ending == IN_LOOP && starts_serving_again(skip->next))
          continue;
        if ((int)skip->ending == ending && is_skipped(walker, skip, is_cut_short) &&
            depends_on_clients(walker, skip) == depends && g_hash_table_add(named, (gpointer)lost))
          report(walker, skip, lost->span, depends);
      }
    }
  }
  return is_cut_short;
}
