/* Whether a stall is the program's own doing.
 *
 * A process has *halted* if it has come to `stop`, or waits for nothing but a moment that has
 * passed. That *excuses* it, and whatever may be waiting for it, however indirectly. If some
 * process is left with no excuse, it would be stuck even if the halted ones went on: a deadlock. */
#include "compiler-core/runtime/debug/stall.h"

#include "compiler-core/runtime/services/alternation.h"

#include <stdlib.h>

/* Whether an `if` or a `when` has a `before` guard whose moment has passed. */
static bool has_missed_deadline(const RtProcess *process) {
  if (process->role != RT_ROLE_ALTERNATION)
    return process->choice && process->choice->missed_deadline;
  const RtAlternation *alternation = (const RtAlternation *)process;
  for (size_t i = 0; i < alternation->clauses.count && !alternation->top; i++) {
    const RtClause *clause = alternation->clauses.items[i];
    if (clause->guard == RT_GUARD_BEFORE && !clause->disabled)
      return true;
  }
  return false;
}

/* Whether the port is offered to nobody but the clauses of its own `when`. */
static bool is_only_fed_back(const RtPort *port) {
  const RtService *service = port->service;
  return port->role == RT_PROVIDER && !port->open && service->fed_back &&
         rt_has_lost_clients(service);
}

static bool has_halted(const RtProcessTree *tree, size_t node) {
  const RtProcess *process = tree->nodes.items[node].process;
  bool waits_at_port = false;
  for (size_t i = rt_tree_waits_of(tree, node);
       i < tree->wait_count && tree->waits[i].owner == node; i++)
    waits_at_port |= !is_only_fed_back(tree->waits[i].port);
  return process->state == RT_STOPPED || (!waits_at_port && has_missed_deadline(process));
}

/* Services of one synchronized cycle wait for each other's clients, so they count as one. */
static uintptr_t meeting_place(const RtPort *port) {
  return port->service->cycle ? (uintptr_t)port->service->cycle : (uintptr_t)port->service;
}

/* A process that has a port, or that waits at one. */
typedef struct {
  uintptr_t place;
  size_t node;
  bool waits;
} Attendance;

static int by_place(const void *a, const void *b) {
  uintptr_t one = ((const Attendance *)a)->place, other = ((const Attendance *)b)->place;
  return (one > other) - (one < other);
}

typedef struct {
  const RtProcessTree *tree;
  RT_VECTOR(Attendance) attendances; /* In order of place. */
  bool *excused;                     /* By node. */
  RT_VECTOR(size_t) pending;         /* Excused nodes that have yet to be followed. */
} Search;

static void excuse(Search *search, size_t node) {
  if (!search->excused[node])
    RT_PUSH(search->pending, node);
  search->excused[node] = true;
}

/* A process waits for its components and callees, and any clause of a `when` may hold up the
 * rest. */
static void excuse_relatives(Search *search, size_t index) {
  const RtProcessNode *node = &search->tree->nodes.items[index];
  excuse(search, node->parent);
  if (node->process->clause || node->process->role == RT_ROLE_ALTERNATION) {
    for (size_t i = 0; i < node->n_children; i++)
      excuse(search, node->first_child + i);
  }
}

/* Excuses those that wait where an excused process has a port. */
static void excuse_partners(Search *search) {
  const Attendance *all = search->attendances.items;
  for (size_t first = 0, end = 0; first < search->attendances.count; first = end) {
    bool is_held_up = false;
    for (; end < search->attendances.count && all[end].place == all[first].place; end++)
      is_held_up |= search->excused[all[end].node];
    for (size_t i = first; i < end && is_held_up; i++) {
      if (all[i].waits)
        excuse(search, all[i].node);
    }
  }
}

static void list_attendances(Search *search) {
  const RtProcessTree *tree = search->tree;
  for (size_t i = 0; i < tree->ports.count; i++) {
    const RtOwnedPort *owned = &tree->ports.items[i];
    RT_PUSH(search->attendances, (Attendance){meeting_place(owned->port), owned->owner, false});
  }
  for (size_t i = 0; i < tree->wait_count; i++) {
    const RtOwnedPort *wait = &tree->waits[i];
    RT_PUSH(search->attendances, (Attendance){meeting_place(wait->port), wait->owner, true});
  }
  if (search->attendances.count)
    qsort(search->attendances.items, search->attendances.count, sizeof(Attendance), by_place);
}

RtFailure rt_classify_stall(const RtProcessTree *tree) {
  enum { MOST_ROUNDS = 1000 }; /* A longer chain of waits gets the benefit of the doubt. */
  Search search = {.tree = tree, .excused = rt_zeroed(tree->nodes.count * sizeof(bool))};
  for (size_t i = 0; i < tree->nodes.count; i++) {
    if (has_halted(tree, i))
      excuse(&search, i);
  }
  if (search.pending.count)
    list_attendances(&search);
  for (int round = 0; search.pending.count && round < MOST_ROUNDS; round++) {
    while (search.pending.count)
      excuse_relatives(&search, search.pending.items[--search.pending.count]);
    excuse_partners(&search);
  }
  bool is_deadlock = false;
  for (size_t i = 0; i < tree->nodes.count && !search.pending.count; i++)
    is_deadlock |= !search.excused[i];
  rt_free(search.attendances.items);
  rt_free(search.pending.items);
  rt_free(search.excused);
  return is_deadlock ? RT_FAILURE_STALL : RT_FAILURE_STOPPED;
}
