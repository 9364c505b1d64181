/* Code that a provider skips: see skipping.h. */
#include "compiler-core/languages/honeysuckle/refine/skipping.h"
#include "compiler-core/languages/honeysuckle/refine/alternation.h"
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/endings.h"

#include <glib/gi18n-lib.h>

/* What the process can end in, in the order of how much that says. */
typedef enum { AT_OFFER, IN_LOOP, IN_ENDLESS_LOOP } Ending;

typedef struct {
  const HsProcess *next; /* What it then skips. NULL only AT_OFFER. */
  const HsProcess *offer;
  Ending ending;
  gboolean under_quiet;
  gboolean reached; /* It follows a recursion that some round of the walk has seen to return. */
  gboolean follows_uncounted; /* The clients that are sure to come may have been served already. */
} Skip;

static Skip *record(HsWalker *walker, Ending ending, const HsProcess *offer) {
  HS_FOREACH (Skip, known, walker->found.skips)
    if (known->next == walker->scope.next && known->offer == offer && known->ending == ending)
      return known;
  Skip *skip = HS_NEW(walker->arena, Skip);
  *skip = (Skip){walker->scope.next, offer, ending, walker->scope.alternation != NULL,
                 .follows_uncounted = walker->found.serves_uncounted};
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

void hs_skipping_offer(HsWalker *walker, const HsProcess *construction) {
  if (!waits_for_client(walker, construction)) {
    walker->found.serves_uncounted = TRUE;
    return;
  }
  walker->found.serving.offers++;
  if (walker->scope.loops > 0 || walker->recursion.active)
    walker->found.serves_repeatedly = TRUE;
  else if (!walker->scope.alternation)
    record(walker, AT_OFFER, construction);
  walker->found.serves_uncounted |= walker->scope.alternation != NULL;
}

gboolean hs_when_comes_again(HsWalker *walker, const HsProcess *when) {
  if (walker->scope.loops > 0 || walker->recursion.active)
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
 * terminates it, the walk knows that they have closed, and withdrawal.c reports any later offer. */
void hs_skipping_when(HsWalker *walker, const HsProcess *when, gboolean ends_either_way) {
  walker->found.serves_uncounted = TRUE;
  if (!ends_either_way)
    return;
  if (hs_when_comes_again(walker, when))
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

void hs_skipping_after_loop(HsWalker *walker, HsServing before, gboolean is_endless) {
  walker->found.serving.endless_loops += is_endless;
  HsServing now = walker->found.serving;
  gboolean takes_clients = now.offers != before.offers && now.idle_turns != before.idle_turns;
  if (walker->scope.next && (is_endless || takes_clients))
    record(walker, is_endless ? IN_ENDLESS_LOOP : IN_LOOP, NULL);
}

void hs_skipping_after_call(HsWalker *walker, HsServing before, const HsProcess *call,
                            gboolean returns) {
  if (!walker->scope.next)
    return;
  if (walker->found.serving.endless_loops != before.endless_loops)
    record(walker, IN_ENDLESS_LOOP, NULL);
  if (!call->checked->symbol->recursive || !hs_uses_provided_port(call))
    return;
  /* Within a recursion, the offers may come before the call as well as after it. */
  gboolean takes_clients =
      walker->found.serving.idle_turns != before.idle_turns &&
      (walker->found.serving.offers != before.offers || walker->recursion.active);
  if (takes_clients)
    record(walker, IN_LOOP, NULL);
  if (takes_clients || walker->found.offer_after_closing.source)
    record(walker, IN_ENDLESS_LOOP, call)->reached |= returns;
}

static gboolean serves_endlessly(const HsWalker *walker) {
  HS_FOREACH (Skip, skip, walker->found.skips)
    if (skip->ending == IN_ENDLESS_LOOP && !skip->reached)
      return TRUE;
  return walker->found.serving.endless_loops > 0;
}

/* Whether, in some network, fewer clients are sure to come than there are offers outside loops. */
static gboolean may_lack_clients(const HsWalker *walker) {
  guint offers = 0;
  HS_FOREACH (Skip, skip, walker->found.skips) {
    if (skip->ending == AT_OFFER && skip->follows_uncounted)
      return walker->level->users.length > 0;
    offers += skip->ending == AT_OFFER;
  }
  HS_FOREACH (HsPart, part, walker->level->users)
    if (offers > 0 &&
        hs_endings.sure_clients(walker->analysis, part->network->process, part->node, 0) < offers)
      return TRUE;
  return FALSE;
}

gboolean hs_may_be_cut_short(const HsWalker *walker, gboolean makes_last_offer) {
  return serves_endlessly(walker) ||
         (!makes_last_offer && (walker->found.serves_repeatedly || may_lack_clients(walker)));
}

void hs_warn_of_skipping(const HsWalker *walker, gboolean makes_last_offer) {
  if (walker->found.skips.length == 0)
    return;
  gboolean is_cut_short = hs_may_be_cut_short(walker, makes_last_offer);
  /* A process that has no end does nothing after an offer but respond to it. */
  gboolean ends_at_offer = is_cut_short && walker->found.has_end && may_lack_clients(walker);
  g_autoptr(GHashTable) named = g_hash_table_new(NULL, NULL);
  for (int ending = IN_ENDLESS_LOOP; ending >= AT_OFFER; ending--) {
    HS_FOREACH (Skip, skip, walker->found.skips) {
      gboolean happens = ending == AT_OFFER ? ends_at_offer : is_cut_short || skip->under_quiet;
      if ((int)skip->ending != ending || !happens || skip->reached || !skip->next ||
          !g_hash_table_add(named, (gpointer)skip->next))
        continue;
      const char *message =
          ending == IN_ENDLESS_LOOP
              ? _("this is skipped: once its services have closed, the process ends within "
                  "the repetition before it")
              : _("this is skipped if the services close while the code before it still waits for "
                  "a client");
      hs_note(hs_warning(&walker->analysis->diagnostics, skip->next->span, "protocol.unreached",
                         "%s", message),
              (HsSpan){0}, _("serve from one “when” until the services close, and go on after it"));
    }
  }
}
