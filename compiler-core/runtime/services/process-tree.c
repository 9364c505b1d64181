#include "compiler-core/runtime/services/process-tree.h"

#include "compiler-core/runtime/services/alternation.h"

#include <stdlib.h>
#include <string.h>

static int compare_words(uintptr_t a, uintptr_t b) {
  return (a > b) - (a < b);
}

static int by_service(const void *a, const void *b) {
  const RtOwnedPort *x = a, *y = b;
  int order = compare_words((uintptr_t)x->port->service, (uintptr_t)y->port->service);
  return order ? order : compare_words(x->owner, y->owner);
}

static int by_owner(const void *a, const void *b) {
  const RtOwnedPort *x = a, *y = b;
  int order = compare_words(x->owner, y->owner);
  return order ? order : compare_words(x->rank, y->rank);
}

typedef struct {
  const RtProcess *process;
  size_t node;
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

static bool have_same_name(const RtProcessKind *a, const RtProcessKind *b) {
  return a == b || strcmp(a->name, b->name) == 0;
}

/* Copies of one kind mostly stand together, so the search is from the end. */
static Tally *tally_of(Tallies *tallies, const RtProcessKind *kind) {
  for (size_t i = tallies->count; i--;) {
    if (have_same_name(tallies->items[i].kind, kind))
      return &tallies->items[i];
  }
  RT_PUSH(*tallies, (Tally){kind, 0, 0});
  return &tallies->items[tallies->count - 1];
}

void rt_tree_add_components(RtProcessTree *tree, size_t parent, const RtParallel *parallel) {
  Tallies tallies = {0};
  for (RtProcess *c = parallel->first; c; c = rt_next_component(c))
    tally_of(&tallies, c->kind)->total++;
  for (RtProcess *c = parallel->first; c; c = rt_next_component(c)) {
    Tally *tally = tally_of(&tallies, c->kind);
    tally->seen++;
    if (c->state != RT_ENDED)
      RT_PUSH(tree->nodes, (RtProcessNode){.process = c,
                                           .parent = parent,
                                           .copy = tally->total > 1 ? tally->seen : 0});
  }
  rt_free(tallies.items);
}

static void add_children(RtProcessTree *tree, size_t index) {
  RtProcess *process = tree->nodes.items[index].process;
  size_t copy = tree->nodes.items[index].copy, first_child = tree->nodes.count;
  if (process->role == RT_ROLE_ALTERNATION) {
    for (RtClause *clause = ((RtAlternation *)process)->top; clause; clause = clause->below)
      RT_PUSH(tree->nodes,
              (RtProcessNode){.process = clause->frame, .parent = index, .copy = copy});
  }
  if (process->state == RT_IN_PARALLEL)
    rt_tree_add_components(tree, index, process->inner);
  else if (process->state == RT_IN_CALL || process->state == RT_IN_WHEN)
    RT_PUSH(tree->nodes, (RtProcessNode){.process = process->inner, .parent = index, .copy = copy});
  else
    tree->nodes.items[index].leaf = true;
  tree->nodes.items[index].first_child = first_child;
  tree->nodes.items[index].n_children = tree->nodes.count - first_child;
  for (RtPort *port = process->ports; port; port = port->sibling)
    RT_PUSH(tree->ports, (RtOwnedPort){port, index, SIZE_MAX - tree->ports.count});
}

static void list_waits(RtProcessTree *tree) {
  size_t count = tree->nodes.count;
  Address *addresses = rt_zeroed(count * sizeof *addresses);
  for (size_t i = 0; i < count; i++)
    addresses[i] = (Address){tree->nodes.items[i].process, i};
  qsort(addresses, count, sizeof *addresses, by_process);
  tree->waits = rt_zeroed(tree->ports.count * sizeof(RtOwnedPort));
  for (size_t i = 0; i < tree->ports.count; i++) {
    RtPort *port = tree->ports.items[i].port;
    Address key = {port->waiting, 0};
    Address *found = key.process ? bsearch(&key, addresses, count, sizeof key, by_process) : NULL;
    if (found)
      tree->waits[tree->wait_count++] = (RtOwnedPort){port, found->node, tree->ports.items[i].rank};
  }
  qsort(tree->waits, tree->wait_count, sizeof(RtOwnedPort), by_owner);
  rt_free(addresses);
}

void rt_tree_build(RtProcessTree *tree) {
  *tree = (RtProcessTree){0};
  RT_PUSH(tree->nodes, (RtProcessNode){.process = rt.entry});
  for (size_t i = 0; i < tree->nodes.count; i++)
    add_children(tree, i);
  if (tree->ports.count)
    qsort(tree->ports.items, tree->ports.count, sizeof(RtOwnedPort), by_service);
  list_waits(tree);
}

void rt_tree_clear(RtProcessTree *tree) {
  rt_free(tree->nodes.items);
  rt_free(tree->ports.items);
  rt_free(tree->waits);
}

static size_t lower_bound(const RtOwnedPort *ports, size_t count, const RtOwnedPort *key,
                          int (*compare)(const void *, const void *)) {
  size_t low = 0;
  while (low < count) {
    size_t middle = (low + count) / 2;
    if (compare(&ports[middle], key) < 0)
      low = middle + 1;
    else
      count = middle;
  }
  return low;
}

size_t rt_tree_ports_of(const RtProcessTree *tree, const RtService *service) {
  RtPort port = {.service = (RtService *)service};
  return lower_bound(tree->ports.items, tree->ports.count, &(RtOwnedPort){.port = &port},
                     by_service);
}

size_t rt_tree_waits_of(const RtProcessTree *tree, size_t node) {
  return lower_bound(tree->waits, tree->wait_count, &(RtOwnedPort){.owner = node}, by_owner);
}

size_t rt_copy_of(RtProcess *process) {
  RtProcess *component = rt_component_of(process);
  if (!component->parent)
    return 0;
  size_t total = 0, copy = 0;
  for (RtProcess *c = ((RtParallel *)component->parent->inner)->first; c;
       c = rt_next_component(c)) {
    total += have_same_name(c->kind, component->kind);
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
