/* Withdrawing the guards of clauses that are held up.
 *
 * At a shared service, a partner that comes to a watching guard is bound to it until the guard's
 * process has looked. A process in a pre-empted clause cannot look, so the partner would be lost
 * to everyone else, which is a wait that the design rules do not count. But the binding wakes the
 * process, which joins its clause's queue and notifies the `when`. So the `when` goes through the
 * queues of the clauses that it is holding up, and withdraws the guards that it finds there.
 *
 * For example, a lower clause and process U are both clients of Ticket:
 *
 *   1. The lower clause's `if` watches Ticket, and is first in line.
 *   2. U starts a higher clause, and asks for Ticket while that clause waits for U.
 *   3. The provider offers Ticket, and is bound to the guard.
 *   4. The `when` withdraws the guard, and the provider is bound to U instead. */
#include "compiler-core/runtime/services/alternation.h"

/* A `when` that is held up is awake already, but will not run, so whichever
 * holds it up has to look instead. */
void rt_alternation_notify(RtThread *t, RtAlternation *alternation) {
  rt_notify(t, &alternation->process);
  if (!alternation->held_up)
    return;
  RtAlternation *outer = alternation->process.clause->alternation;
  rt_lock(&t->w, &outer->lock);
  rt_alternation_notify(t, outer);
  rt_unlock(&outer->lock);
}

void rt_alternation_set_held_up(RtThread *t, RtAlternation *alternation, bool held_up) {
  rt_lock(&t->w, &alternation->lock);
  alternation->held_up = held_up;
  rt_unlock(&alternation->lock);
}

/* For an inner `when` that is held up. Returns whether any guard was watching. */
static bool withdraw_alternation(RtThread *t, RtAlternation *alternation) {
  rt_alternation_set_held_up(t, alternation, true);
  bool any = rt_withdraw_held_up(t, alternation, NULL);
  for (size_t i = 0; i < alternation->watched_to; i++)
    any |= rt_clause_stop_watching(t, alternation->clauses.items[i]);
  alternation->needs_retest = true;
  return any;
}

/* A response that gave its provider back would then make its request whether or not any provider
 * was left. So one that has yet to take a step is undone, and its guard will be tested afresh. */
static bool undo_if_not_begun(RtThread *t, RtClause *clause) {
  RtProcess *frame = clause->frame;
  if (clause->begun || !frame->choice || !frame->choice->kept_port)
    return false;
  rt_lock(&t->w, &clause->alternation->lock);
  rt_queue_pop(&clause->ready);
  rt_unlock(&clause->alternation->lock);
  rt_release_provider(t, frame);
  rt_clause_end(frame);
  return true;
}

/* Other workers only add to the end of a clause's queue, so it is read up to there without the
 * lock. */
bool rt_withdraw_held_up(RtThread *t, RtAlternation *alternation, const RtClause *running) {
  bool any = false;
  for (RtClause *clause = alternation->top; clause; clause = clause->below) {
    if (clause == running)
      continue;
    any |= undo_if_not_begun(t, clause);
    rt_lock(&t->w, &alternation->lock);
    RtQueue ready = clause->ready;
    rt_unlock(&alternation->lock);
    for (RtProcess *p = ready.head; p; p = p == ready.tail ? NULL : p->next)
      any |= p->role == RT_ROLE_ALTERNATION ? withdraw_alternation(t, (RtAlternation *)p)
                                            : rt_withdraw_guards(t, p);
  }
  return any;
}

void rt_clause_frees_port(RtThread *t, const RtClause *own, const RtPort *port) {
  for (; own; own = own->alternation->process.clause) {
    RtAlternation *alternation = own->alternation;
    for (size_t rank = alternation->first_live_rank; rank < own->rank; rank++) {
      const RtClause *higher = alternation->clauses.items[rank];
      if (higher->watching && higher->port == port)
        rt_notify(t, &alternation->process);
    }
  }
}
