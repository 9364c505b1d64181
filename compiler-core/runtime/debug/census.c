#include "compiler-core/runtime/debug/census.h"

#include "compiler-core/runtime/services/alternation.h"

#include <stdlib.h>
#include <string.h>

static int compare_words(uintptr_t a, uintptr_t b) {
  return (a > b) - (a < b);
}

static int by_service(const void *a, const void *b) {
  const HsEnd *x = a, *y = b;
  int order = compare_words((uintptr_t)x->port->service, (uintptr_t)y->port->service);
  return order ? order : compare_words(x->owner, y->owner);
}

static int by_owner(const void *a, const void *b) {
  const HsEnd *x = a, *y = b;
  int order = compare_words(x->owner, y->owner);
  return order ? order : compare_words((uintptr_t)x->port, (uintptr_t)y->port);
}

typedef struct {
  const HsProcess *process;
  size_t member;
} Address;

static int by_process(const void *a, const void *b) {
  return compare_words((uintptr_t)((const Address *)a)->process,
                       (uintptr_t)((const Address *)b)->process);
}

typedef struct {
  const HsProcessKind *kind;
  size_t total, seen;
} Tally;

typedef HS_VECTOR(Tally) Tallies;

static bool are_namesakes(const HsProcessKind *a, const HsProcessKind *b) {
  return a == b || strcmp(a->name, b->name) == 0;
}

/* Copies of one kind mostly stand together, so the search is from the end. */
static Tally *tally_of(Tallies *tallies, const HsProcessKind *kind) {
  for (size_t i = tallies->count; i--;) {
    if (are_namesakes(tallies->items[i].kind, kind))
      return &tallies->items[i];
  }
  HS_PUSH(*tallies, (Tally){kind, 0, 0});
  return &tallies->items[tallies->count - 1];
}

void hs_census_add_components(HsCensus *census, size_t parent, const HsParallel *parallel) {
  Tallies tallies = {0};
  for (HsProcess *c = parallel->first; c; c = hs_next_component(c))
    tally_of(&tallies, c->kind)->total++;
  for (HsProcess *c = parallel->first; c; c = hs_next_component(c)) {
    Tally *tally = tally_of(&tallies, c->kind);
    tally->seen++;
    if (c->state != HS_ENDED)
      HS_PUSH(
          census->members,
          (HsMember){.process = c, .parent = parent, .copy = tally->total > 1 ? tally->seen : 0});
  }
  free(tallies.items);
}

static void add_within(HsCensus *census, size_t index) {
  HsProcess *process = census->members.items[index].process;
  size_t copy = census->members.items[index].copy, within = census->members.count;
  if (process->role == HS_ROLE_ALTERNATION) {
    for (HsClause *clause = ((HsAlternation *)process)->top; clause; clause = clause->below)
      HS_PUSH(census->members, (HsMember){.process = clause->frame, .parent = index, .copy = copy});
  }
  if (process->state == HS_IN_PARALLEL)
    hs_census_add_components(census, index, process->inner);
  else if (process->state == HS_IN_CALL || process->state == HS_IN_WHEN)
    HS_PUSH(census->members, (HsMember){.process = process->inner, .parent = index, .copy = copy});
  else
    census->members.items[index].leaf = true;
  census->members.items[index].within = within;
  census->members.items[index].n_within = census->members.count - within;
  for (HsPort *port = process->ports; port; port = port->sibling)
    HS_PUSH(census->ends, (HsEnd){port, index});
}

static void list_waits(HsCensus *census) {
  size_t count = census->members.count;
  Address *addresses = hs_zeroed(count * sizeof *addresses);
  for (size_t i = 0; i < count; i++)
    addresses[i] = (Address){census->members.items[i].process, i};
  qsort(addresses, count, sizeof *addresses, by_process);
  census->waits = hs_zeroed(census->ends.count * sizeof(HsEnd));
  for (size_t i = 0; i < census->ends.count; i++) {
    HsPort *port = census->ends.items[i].port;
    Address key = {port->waiting, 0};
    Address *found = key.process ? bsearch(&key, addresses, count, sizeof key, by_process) : NULL;
    if (found)
      census->waits[census->wait_count++] = (HsEnd){port, found->member};
  }
  qsort(census->waits, census->wait_count, sizeof(HsEnd), by_owner);
  free(addresses);
}

void hs_census_take(HsCensus *census) {
  *census = (HsCensus){0};
  HS_PUSH(census->members, (HsMember){.process = hs.entry});
  for (size_t i = 0; i < census->members.count; i++)
    add_within(census, i);
  if (census->ends.count)
    qsort(census->ends.items, census->ends.count, sizeof(HsEnd), by_service);
  list_waits(census);
}

void hs_census_clear(HsCensus *census) {
  free(census->members.items);
  free(census->ends.items);
  free(census->waits);
}

static size_t lower_bound(const HsEnd *ends, size_t count, const HsEnd *key,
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

size_t hs_census_ends_of(const HsCensus *census, const HsService *service) {
  HsPort port = {.service = (HsService *)service};
  return lower_bound(census->ends.items, census->ends.count, &(HsEnd){&port, 0}, by_service);
}

size_t hs_census_waits_of(const HsCensus *census, size_t member) {
  return lower_bound(census->waits, census->wait_count, &(HsEnd){NULL, member}, by_owner);
}

size_t hs_copy_of(HsProcess *process) {
  HsProcess *component = hs_component_of(process);
  if (!component->parent)
    return 0;
  size_t total = 0, copy = 0;
  for (HsProcess *c = ((HsParallel *)component->parent->inner)->first; c;
       c = hs_next_component(c)) {
    total += are_namesakes(c->kind, component->kind);
    if (c == component)
      copy = total;
  }
  return total > 1 ? copy : 0;
}

void hs_add_process_name(HsBytes *bytes, const HsProcess *process, size_t copy) {
  hs_bytes_add_text(bytes, process->kind->name);
  if (copy)
    hs_bytes_print(bytes, " %zu", copy);
}

void hs_add_service_name(HsBytes *bytes, const HsService *service) {
  const HsServices *family = service->family;
  hs_bytes_add_text(bytes, family->info->name);
  if (family->count > 1)
    hs_bytes_print(bytes, ":%zu", (size_t)(service - family->instances) + 1);
}
