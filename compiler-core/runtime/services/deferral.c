/* A guard of an inner `when`, on a port at which another clause is waiting.
 *
 * Lower clauses run while an inner `when` is idle, so two clauses may want one port, which has room
 * for one. If each took it from the other they would wake each other without end, and the provider
 * might never run. So the guard leaves the port alone, and its `when` is woken once the port is
 * free, a provider is ready, or none is left. Each of those wakes the other clause or is its doing,
 * so the outermost `when` is running and can look. */
#include "compiler-core/runtime/services/alternation.h"

static RtAlternation *outermost(RtAlternation *alternation) {
  while (alternation->process.clause)
    alternation = alternation->process.clause->alternation;
  return alternation;
}

static bool is_kept_waiting(RtThread *t, const RtClause *clause) {
  return rt_port_is_taken(t, &clause->alternation->process, clause->port);
}

bool rt_defer_guard(RtThread *t, RtClause *clause) {
  if (!is_kept_waiting(t, clause))
    return false;
  RtAlternation *outer = outermost(clause->alternation);
  if (!clause->deferred)
    RT_PUSH(outer->deferred, clause);
  return clause->deferred = clause->watching = true;
}

static void remove_at(RtAlternation *outer, size_t at) {
  outer->deferred.items[at]->deferred = false;
  outer->deferred.items[at] = outer->deferred.items[--outer->deferred.count];
}

void rt_resume_deferred(RtThread *t, RtAlternation *alternation) {
  for (size_t i = alternation->deferred.count; i-- > 0;) {
    RtClause *clause = alternation->deferred.items[i];
    if (is_kept_waiting(t, clause))
      continue;
    remove_at(alternation, i);
    rt_notify(t, &clause->alternation->process);
  }
}

void rt_forget_deferred(RtClause *clause) {
  RtAlternation *outer = outermost(clause->alternation);
  size_t at = 0;
  while (outer->deferred.items[at] != clause)
    at++;
  remove_at(outer, at);
}
