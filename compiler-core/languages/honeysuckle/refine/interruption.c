/* Responses that are abandoned or overtaken: see interruption.h. */
#include "compiler-core/languages/honeysuckle/refine/interruption.h"
#include "compiler-core/languages/honeysuckle/check/preemption.h"

#include <glib/gi18n-lib.h>

enum { STATE_BITS = 64 };

/* ---- Abandoned ---- */

static gboolean is_below_watchman(const HsAlternation *alternation) {
  for (guint i = 0; i < alternation->leaves->len; i++) {
    const Leaf *leaf = leaf_at(alternation, i);
    if (leaf->slot && (leaf->slot->port->service->device_traits & RT_DEVICE_TAKES_FAULTS) &&
        leaf_can_be_above(leaf, alternation->current))
      return TRUE;
  }
  return FALSE;
}

gboolean hs_fault_can_terminate(const HsAlternation *alternation) {
  for (const HsAlternation *around = alternation->outer; around; around = around->outer)
    if (is_below_watchman(around))
      return TRUE;
  return FALSE;
}

/* A fault is fatal after `terminate`, and while the guard's service is open, or one that the
 * response has opened. */
static void abandon(HsWalker *walker, const HsAlternation *alternation, const HsState *faulty) {
  if (faulty->disabled & alternation->bit)
    return;
  g_autoptr(HsState) state = hs_state_copy(faulty);
  for (guint i = 0; i < faulty->n_sessions; i++) {
    const HsSession *session = &faulty->sessions[i];
    gboolean was_open = list_contains(alternation->open, session->slot);
    if (session->status == HS_SESSION_OPEN &&
        (!was_open || session->slot == alternation->current->slot))
      return;
    if (!was_open && !list_contains(alternation->left, session->slot))
      hs_state_drop_session(walker, state, session->slot);
  }
  if (alternation->bits_used < STATE_BITS)
    state->disabled &= ((guint64)1 << alternation->bits_used) - 1;
  hs_states_add(walker, alternation->abandoned, g_steal_pointer(&state), FALSE);
}

void hs_states_may_fault(HsWalker *walker, const HsStates *states) {
  for (const HsAlternation *around = walker->scope.alternation; around; around = around->outer)
    for (guint i = 0; around->abandoned && i < states->len; i++)
      abandon(walker, around, states->pdata[i]);
}

/* ---- Overtaken ---- */

typedef enum { RUNS_ON, TERMINATES, GIVES_WAY } Progress;

/* What the process does first, of terminating its `when` and giving way. */
static Progress progress_of(const HsProcess *process) {
  if (!process || !process->checked)
    return RUNS_ON;
  switch (process->kind) {
  case HS_PROCESS_TERMINATE:
    return TERMINATES;
  case HS_PROCESS_SKIP:
  case HS_PROCESS_CREATE:
  case HS_PROCESS_DESTROY:
  case HS_PROCESS_ASSIGN:
  case HS_PROCESS_MARK:
  case HS_PROCESS_DISABLE:
    return hs_line_gives_way(process) ? GIVES_WAY : RUNS_ON;
  case HS_PROCESS_SEQUENCE:
    HS_FOREACH (HsProcess, item, process->items) {
      Progress progress = progress_of(item);
      if (progress != RUNS_ON)
        return progress;
    }
    return RUNS_ON;
  default:
    return GIVES_WAY;
  }
}

/* The guards are tested again before a response's first step if a lower one stops watching a port.
 * A response that runs while a higher one is idle ends first, but is walked second. */
static gboolean can_be_overtaken(const HsAlternation *alternation, guint index) {
  const Leaf *leaf = leaf_at(alternation, index);
  if (index == 0 && !leaf->copies)
    return FALSE;
  for (guint i = 0; i < alternation->leaves->len; i++) {
    const Leaf *other = leaf_at(alternation, i);
    if ((other->slot && (other == leaf || leaf_can_be_above(leaf, other))) ||
        (leaf_can_be_above(other, leaf) && hs_process_can_idle(other->clause->body)))
      return TRUE;
  }
  return progress_of(leaf->clause->body) == GIVES_WAY;
}

/* One bit stands for all the copies of a clause, so it is right only if there is just one. */
static void check_one_copy(HsWalker *walker, const Leaf *leaf) {
  if (leaf->bit && leaf->copies > 1 && hs_is_strict(walker, HS_CHECK_ORDER))
    hs_refuse(walker, NULL, leaf->clause->span, "protocol.unproved",
              _("this guard continues %s, but “for any” may make none of it, or several"),
              leaf->slot->port->name);
}

void hs_interruption_prepare(HsWalker *walker, HsAlternation *alternation) {
  for (guint i = 0; alternation->bit && i < alternation->leaves->len; i++) {
    Leaf *leaf = leaf_at(alternation, i);
    check_one_copy(walker, leaf);
    if (!can_be_overtaken(alternation, i) || !hs_is_strict(walker, HS_CHECK_OVERTAKEN))
      continue;
    if (walker->scope.bits_used == STATE_BITS)
      walker->status.fuel = 0;
    else
      leaf->started_bit = (guint64)1 << walker->scope.bits_used++;
  }
  alternation->bits_used = walker->scope.bits_used;
}

void hs_interruption_finish(const HsAlternation *alternation, HsStates *states) {
  for (guint i = 0; alternation->bit && i < alternation->leaves->len; i++)
    for (guint j = 0; j < states->len; j++)
      ((HsState *)states->pdata[j])->disabled &= ~leaf_at(alternation, i)->started_bit;
}

static gboolean is_enabled(const HsAlternation *alternation, const Leaf *leaf,
                           const HsState *state) {
  return !(state->disabled & (leaf->bit | alternation->bit));
}

gboolean hs_leaf_may_run(const HsAlternation *alternation, const Leaf *leaf, const HsState *state) {
  return is_enabled(alternation, leaf, state) || (state->disabled & leaf->started_bit);
}

/* Any enabled clause below the current one may have started. Those above it have ended. */
static void note_started(const HsAlternation *alternation, HsState *state) {
  const Leaf *current = alternation->current;
  for (guint i = 0; i < alternation->leaves->len; i++) {
    const Leaf *leaf = leaf_at(alternation, i);
    if (leaf == current ? !leaf->copies : !leaf_can_be_above(current, leaf))
      state->disabled &= ~leaf->started_bit;
    else if (is_enabled(alternation, leaf, state))
      state->disabled |= leaf->started_bit;
  }
}

void hs_interruption_begin(HsWalker *walker, HsStates *states) {
  HsAlternation *alternation = walker->scope.alternation;
  for (guint i = 0; alternation->bit && i < states->len; i++)
    note_started(alternation, states->pdata[i]);
  if (alternation->has_watchman && (alternation->open.length > 0 || alternation->bits_used > 0) &&
      is_below_watchman(alternation) && hs_is_strict(walker, HS_CHECK_ABANDONED)) {
    alternation->abandoned = hs_states_new();
    walker->scope.watched_response = ++walker->caches.watched_responses;
  }
}

HsStates *hs_interruption_end(HsWalker *walker, HsStates *states) {
  HsAlternation *alternation = walker->scope.alternation;
  if (alternation->abandoned)
    hs_states_merge(walker, states, g_steal_pointer(&alternation->abandoned));
  for (guint i = 0; alternation->bit && i < alternation->leaves->len; i++)
    for (guint j = 0; j < states->len; j++)
      if (is_enabled(alternation, leaf_at(alternation, i), states->pdata[j]))
        ((HsState *)states->pdata[j])->disabled &= ~leaf_at(alternation, i)->started_bit;
  return states;
}
