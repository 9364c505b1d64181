/* Watchman: a higher clause of a `when` takes a fault of a lower one, whose response is abandoned.
 *
 * The fault stays fatal if the response has opened a service, other than its guard's, that is
 * still open: the peer would be left in the middle of the protocol. */
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/services/alternation.h"

enum { FAULT_CLASS = 3 }; /* The bits of a kind that Watchman sends. */

typedef bool (*PortVisitor)(RtClause *clause, RtPort *port);

/* Whether `visit` is true of any port that the clause can use. Each call holds the service's lock.
 */
static bool any_port(RtThread *t, RtClause *clause, RtProcess *within, PortVisitor visit) {
  for (RtProcess *owner = within;; owner = owner->parent) {
    for (RtPort *port = owner->ports; port; port = port->sibling) {
      RtLock *lock = rt_service_lock(t, port->service);
      bool found = visit(clause, port);
      rt_unlock(lock);
      if (found)
        return true;
    }
    if (owner->role == RT_ROLE_COMPONENT)
      return false;
  }
}

/* An offer that a pre-empted clause has made may open a service while this one runs. */
static bool note_if_busy(RtClause *clause, RtPort *port) {
  bool offers = port->waiting && !(port->how & RT_WATCHING);
  if ((port->open || offers) && port != clause->port)
    RT_PUSH(clause->already_open, port);
  return false;
}

void rt_watchman_note(RtThread *t, RtClause *clause) {
  clause->already_open.count = 0;
  any_port(t, clause, clause->frame, note_if_busy);
}

static bool was_opened_by(RtClause *clause, RtPort *port) {
  for (size_t i = 0; i < clause->already_open.count; i++) {
    if (clause->already_open.items[i] == port)
      return false;
  }
  return port->open;
}

static RtClause *watchman_above(const RtClause *clause) {
  for (size_t rank = 0; rank < clause->rank; rank++) {
    RtClause *higher = clause->alternation->clauses.items[rank];
    if (rt_takes_faults(higher->port) && !higher->disabled && !higher->active)
      return higher;
  }
  return NULL;
}

/* The fault may come in a guard, or in an argument of a construction that is half made. */
static void let_go(RtThread *t, RtProcess *faulty) {
  rt_chosen(&t->w, faulty);
  if (faulty->choice)
    rt_release_provider(t, faulty);
  if (faulty->state == RT_MAKING_PARALLEL)
    rt_parallel_discard(t, faulty);
  else if (faulty->state == RT_MAKING_WHEN)
    rt_alternation_discard(t, faulty);
}

void rt_raise(RtWorker *w, const RtPlace *place, int kind) {
  RtThread *t = rt_thread(w);
  RtProcess *faulty = t->current, *response = faulty;
  RtClause *watchman = NULL;
  while (response && response->role != RT_ROLE_COMPONENT &&
         !(response->role == RT_ROLE_CLAUSE && (watchman = watchman_above(response->clause))))
    response = response->parent;
  if (!watchman || (kind & FAULT_CLASS) == RT_FAULT_RECURSION ||
      any_port(t, response->clause, faulty, was_opened_by))
    rt_fault(w, place, kind);

  let_go(t, faulty);
  for (RtProcess *process = faulty; process != response; process = process->parent) {
    if (process->role == RT_ROLE_ALTERNATION) {
      rt_alternation_terminate((RtAlternation *)process);
      process->unwinding = RT_UNWIND_ABANDONED;
    }
  }
  faulty->unwinding = RT_UNWIND_ABANDONED;
  w->raised = true;
  rt_reserve_value(watchman->frame, kind & FAULT_CLASS);
  watchman->alternation->needs_retest = true;
}

/* Only the lower clauses of its own `when` can make the guard ready. */
static RtReadiness watchman_watch(RtThread *t, RtProcess *watcher, RtProcess *taker) {
  (void)t, (void)watcher;
  return taker->choice && taker->choice->has_reserved_value ? RT_READY : RT_ONLY_FED_BACK;
}

const RtDriver rt_watchman_driver = {.watch = watchman_watch};
