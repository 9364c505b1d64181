/* Faults that a higher clause of a `when` takes from a lower one. */
#include "compiler-core/runtime/services/alternation.h"

enum { FAULT_CLASS = 3 }; /* The bits of a kind that Watchman sends. */

typedef bool (*PortVisitor)(HsClause *clause, HsPort *port);

/* Whether `visit` is true of any port that the clause can use. It is called under the port's lock.
 */
static bool any_port(HsThread *t, HsClause *clause, HsProcess *within, PortVisitor visit) {
  for (HsProcess *owner = within;; owner = owner->parent) {
    for (HsPort *port = owner->ports; port; port = port->sibling) {
      HsLock *lock = hs_service_lock(t, port->service);
      bool found = visit(clause, port);
      hs_unlock(lock);
      if (found)
        return true;
    }
    if (owner->role == HS_ROLE_COMPONENT)
      return false;
  }
}

/* An offer that a pre-empted clause has made may open a service while this one runs. */
static bool note_if_busy(HsClause *clause, HsPort *port) {
  bool offers = port->waiting && !(port->how & HS_WATCHING);
  if ((port->open || offers) && port != clause->port)
    HS_PUSH(clause->not_its_own, port);
  return false;
}

void hs_watchman_note(HsThread *t, HsClause *clause) {
  clause->not_its_own.count = 0;
  any_port(t, clause, clause->frame, note_if_busy);
}

static bool was_opened_by(HsClause *clause, HsPort *port) {
  for (size_t i = 0; i < clause->not_its_own.count; i++) {
    if (clause->not_its_own.items[i] == port)
      return false;
  }
  return port->open;
}

static HsClause *watchman_above(const HsClause *clause) {
  for (size_t rank = 0; rank < clause->rank; rank++) {
    HsClause *higher = clause->alternation->clauses.items[rank];
    if (higher->port == hs_watchman() && !higher->disabled && !higher->active)
      return higher;
  }
  return NULL;
}

void hs_raise(HsWorker *w, const HsPlace *place, int kind) {
  HsThread *t = hs_thread(w);
  HsProcess *faulty = t->current, *response = faulty;
  HsClause *watchman = NULL;
  while (response && response->role != HS_ROLE_COMPONENT &&
         !(response->role == HS_ROLE_CLAUSE && (watchman = watchman_above(response->clause))))
    response = response->parent;
  if (!watchman || (kind & FAULT_CLASS) == HS_FAULT_RECURSION ||
      any_port(t, response->clause, faulty, was_opened_by))
    hs_fault(w, place, kind);

  for (HsProcess *process = faulty; process != response; process = process->parent) {
    if (process->role == HS_ROLE_ALTERNATION) {
      hs_alternation_terminate((HsAlternation *)process);
      process->unwinding = HS_UNWIND_ABANDONED;
    }
  }
  faulty->unwinding = HS_UNWIND_ABANDONED;
  w->raised = true;
  HsChoice *choice = hs_choice(watchman->frame);
  choice->stash = kind & FAULT_CLASS;
  choice->has_stash = true;
  watchman->alternation->stale = true;
}
