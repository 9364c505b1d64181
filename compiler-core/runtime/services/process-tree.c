#include "compiler-core/runtime/services/process-tree.h"

#include "compiler-core/runtime/services/alternation.h"

#include <stdlib.h>
#include <string.h>

static int compare_words(uintptr_t a, uintptr_t b) {
  return (a > b) - (a < b);
}

static int by_service(const void *a, const void *b) {
  const RtEnd *x = a, *y = b;
  int order = compare_words((uintptr_t)x->port->service, (uintptr_t)y->port->service);
  return order ? order : compare_words(x->owner, y->owner);
}

static int by_owner(const void *a, const void *b) {
  const RtEnd *x = a, *y = b;
  int order = compare_words(x->owner, y->owner);
  return order ? order : compare_words((uintptr_t)x->port, (uintptr_t)y->port);
}

typedef struct {
  const RtProcess *process;
  size_t member;
} Address;

static int by_process(const void *a, const void *b) {
  return compare_words((uintptr_t)((const Address *)a)->process,
                       (uintptr_t)((const Address *)b)->process);
}

typedef struct {
  const RtProcessKind *kind;
  size_t total, seen;
} Tally;

typedef RT_VECTOR(Tally) Tallies;

static bool are_namesakes(const RtProcessKind *a, const RtProcessKind *b) {
  return a == b || strcmp(a->name, b->name) == 0;
}

/* Copies of one kind mostly stand together, so the search is from the end. */
static Tally *tally_of(Tallies *tallies, const RtProcessKind *kind) {
  for (size_t i = tallies->count; i--;) {
    if (are_namesakes(tallies->items[i].kind, kind))
      return &tallies->items[i];
  }
  RT_PUSH(*tallies, (Tally){kind, 0, 0});
  return &tallies->items[tallies->count - 1];
}

void rt_census_add_components(RtCensus *census, size_t parent, const RtParallel *parallel) {
  Tallies tallies = {0};
  for (RtProcess *c = parallel->first; c; c = rt_next_component(c))
    tally_of(&tallies, c->kind)->total++;
  for (RtProcess *c = parallel->first; c; c = rt_next_component(c)) {
    Tally *tally = tally_of(&tallies, c->kind);
    tally->seen++;
    if (c->state != RT_ENDED)
      RT_PUSH(
          census->members,
          (RtMember){.process = c, .parent = parent, .copy = tally->total > 1 ? tally->seen : 0});
  }
  free(tallies.items);
}

static void add_within(RtCensus *census, size_t index) {
  RtProcess *process = census->members.items[index].process;
  size_t copy = census->members.items[index].copy, within = census->members.count;
  if (process->role == RT_ROLE_ALTERNATION) {
    for (RtClause *clause = ((RtAlternation *)process)->top; clause; clause = clause->below)
      RT_PUSH(census->members, (RtMember){.process = clause->frame, .parent = index, .copy = copy});
  }
  if (process->state == RT_IN_PARALLEL)
    rt_census_add_components(census, index, process->inner);
  else if (process->state == RT_IN_CALL || process->state == RT_IN_WHEN)
    RT_PUSH(census->members, (RtMember){.process = process->inner, .parent = index, .copy = copy});
  else
    census->members.items[index].leaf = true;
  census->members.items[index].within = within;
  census->members.items[index].n_within = census->members.count - within;
  for (RtPort *port = process->ports; port; port = port->sibling)
    RT_PUSH(census->ends, (RtEnd){port, index});
}

static void list_waits(RtCensus *census) {
  size_t count = census->members.count;
  Address *addresses = rt_zeroed(count * sizeof *addresses);
  for (size_t i = 0; i < count; i++)
    addresses[i] = (Address){census->members.items[i].process, i};
  qsort(addresses, count, sizeof *addresses, by_process);
  census->waits = rt_zeroed(census->ends.count * sizeof(RtEnd));
  for (size_t i = 0; i < census->ends.count; i++) {
    RtPort *port = census->ends.items[i].port;
    Address key = {port->waiting, 0};
    Address *found = key.process ? bsearch(&key, addresses, count, sizeof key, by_process) : NULL;
    if (found)
      census->waits[census->wait_count++] = (RtEnd){port, found->member};
  }
  qsort(census->waits, census->wait_count, sizeof(RtEnd), by_owner);
  free(addresses);
}

void rt_census_take(RtCensus *census) {
  *census = (RtCensus){0};
  RT_PUSH(census->members, (RtMember){.process = rt.entry});
  for (size_t i = 0; i < census->members.count; i++)
    add_within(census, i);
  if (census->ends.count)
    qsort(census->ends.items, census->ends.count, sizeof(RtEnd), by_service);
  list_waits(census);
}

void rt_census_clear(RtCensus *census) {
  free(census->members.items);
  free(census->ends.items);
  free(census->waits);
}

static size_t lower_bound(const RtEnd *ends, size_t count, const RtEnd *key,
                          int (*compare)(const void *, const void *)) {
  size_t low = 0;
  while (low < count) {
    size_t middle = (low + count) / 2;
    if (compare(&ends[middle], key) < 0)
      low = middle + 1;
    else
      count = middle;
  }
  return low;
}

size_t rt_census_ends_of(const RtCensus *census, const RtService *service) {
  RtPort port = {.service = (RtService *)service};
  return lower_bound(census->ends.items, census->ends.count, &(RtEnd){&port, 0}, by_service);
}

size_t rt_census_waits_of(const RtCensus *census, size_t member) {
  return lower_bound(census->waits, census->wait_count, &(RtEnd){NULL, member}, by_owner);
}

size_t rt_copy_of(RtProcess *process) {
  RtProcess *component = rt_component_of(process);
  if (!component->parent)
    return 0;
  size_t total = 0, copy = 0;
  for (RtProcess *c = ((RtParallel *)component->parent->inner)->first; c;
       c = rt_next_component(c)) {
    total += are_namesakes(c->kind, component->kind);
    if (c == component)
      copy = total;
  }
  return total > 1 ? copy : 0;
}

void rt_add_process_name(RtBytes *bytes, const RtProcess *process, size_t copy) {
  rt_bytes_add_text(bytes, process->kind->name);
  if (copy)
    rt_bytes_print(bytes, " %zu", copy);
}

void rt_add_service_name(RtBytes *bytes, const RtService *service) {
  const RtServices *family = service->family;
  rt_bytes_add_text(bytes, family->info->name);
  if (family->count > 1)
    rt_bytes_print(bytes, ":%zu", (size_t)(service - family->instances) + 1);
}
