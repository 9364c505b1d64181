/* The state of a traced run at one moment. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_PROCESSES = 1000, LONGEST_VALUE = 400 };

/* ---- Services ---- */

enum { OPEN, QUEUED, PREEMPTED, MEASURES };

typedef struct {
  size_t of[MEASURES];
} Status;

typedef RT_VECTOR(Status) Statuses; /* By the service's number in the trace. */

static void count_in(Statuses *statuses, const RtServices *family, int measure) {
  size_t number = rt_record_service_number(family);
  while (statuses->count <= number)
    RT_PUSH(*statuses, (Status){0});
  statuses->items[number].of[measure]++;
}

/* Counts a port under the names that sub-components give its service, and with `own` under the
 * service's own name too. */
static void count(Statuses *statuses, const RtPort *port, int measure, bool own) {
  if (own)
    count_in(statuses, port->service->family, measure);
  for (; port->is_proxy; port = ((const RtProxyPort *)port)->original) {
    if (((const RtProxyPort *)port)->alias)
      count_in(statuses, ((const RtProxyPort *)port)->alias, measure);
  }
}

static void count_response(Statuses *statuses, const RtProcess *frame) {
  const RtPort *port = frame->clause->port;
  if (!port || !port->service)
    return;
  if (!port->open)
    count(statuses, port, OPEN, true);
  if (rt_is_preempted(frame))
    count(statuses, port, PREEMPTED, true);
}

void rt_snapshot_services(void) {
  RtProcessTree tree;
  Statuses statuses = {0};
  rt_tree_build(&tree);
  for (size_t i = 0; i < tree.ports.count; i++) {
    const RtPort *port = tree.ports.items[i].port;
    if (port->open)
      count(&statuses, port, OPEN, port->role == RT_PROVIDER);
    else if (port->role == RT_CLIENT && port->queued && port->service->shared)
      count(&statuses, port, QUEUED, true);
  }
  for (size_t i = 0; i < tree.nodes.count; i++) {
    if (tree.nodes.items[i].process->role == RT_ROLE_CLAUSE)
      count_response(&statuses, tree.nodes.items[i].process);
  }
  rt_record_begin("status");
  for (size_t number = 1; number < statuses.count; number++) {
    for (int measure = 0; measure < MEASURES; measure++)
      rt_record_number(statuses.items[number].of[measure]);
  }
  rt_record_end();
  rt_free(statuses.items);
  rt_tree_clear(&tree);
}

/* ---- Processes ---- */

static RtWord read_object(const char *address, const RtObjectInfo *object) {
  RtWord word = 0;
  size_t size = object->size ? object->size : sizeof word;
  bool big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
  memcpy((char *)&word + (big_endian ? sizeof word - size : 0), address, size);
  unsigned spare = 8 * (sizeof word - size);
  return object->type->shape == RT_SHAPE_INTEGER ? (RtWord)((long long)(word << spare) >> spare)
                                                 : word;
}

static void record_objects(const RtProcess *process) {
  for (const RtObjectInfo *object = process->kind->objects; object && object->name; object++) {
    const char *address = (const char *)process + object->offset;
    if (object->by_address)
      address = *(const char *const *)address;
    RtWord value = address ? read_object(address, object) : 0;
    bool is_reference =
        object->type->shape == RT_SHAPE_STRING || object->type->shape >= RT_SHAPE_RECORD;
    rt_record_begin("object");
    rt_record_text(object->name);
    if (address && (value || !is_reference))
      rt_record_value(object->type, value, LONGEST_VALUE);
    rt_record_end();
  }
}

/* A `when` is shown as part of the process that has it, so `waiter` may be its node. */
static void record_process(const RtProcessTree *tree, size_t node, size_t waiter, size_t depth,
                           const RtPlace *current) {
  const RtProcess *process = tree->nodes.items[node].process;
  RtBytes name = {0}, activity = {0};
  rt_add_process_name(&name, process, tree->nodes.items[node].copy);
  RtActivity state = rt_describe_activity(&activity, tree, waiter, current != NULL);
  bool parked = process->step != process->kind->step && process->choice->command;
  rt_record_begin("process");
  rt_record_number(depth);
  rt_record_number(state);
  rt_record_place(current ? current : parked ? process->choice->command : rt_place_of(process));
  rt_record_bytes(&name);
  rt_record_bytes(&activity);
  rt_record_end();
  record_objects(process);
  rt_free(name.items);
  rt_free(activity.items);
}

typedef struct {
  size_t node, depth;
} Visit;

size_t rt_snapshot_processes(const RtProcess *current, const RtPlace *place) {
  RtProcessTree tree;
  rt_tree_build(&tree);
  const RtProcessNode *nodes = tree.nodes.items;
  RT_VECTOR(Visit) visits = {0};
  size_t seen = 0, recorded = 0;
  RT_PUSH(visits, (Visit){0, 0});
  while (visits.count) {
    Visit visit = visits.items[--visits.count];
    const RtProcess *process = nodes[visit.node].process;
    size_t waiter = process->state == RT_IN_WHEN ? nodes[visit.node].first_child : visit.node;
    if (seen++ < MOST_PROCESSES || process == current) {
      record_process(&tree, visit.node, waiter, visit.depth, process == current ? place : NULL);
      recorded++;
    }
    for (size_t i = nodes[waiter].n_children; i--;)
      RT_PUSH(visits, (Visit){nodes[waiter].first_child + i, visit.depth + 1});
  }
  rt_free(visits.items);
  rt_tree_clear(&tree);
  return seen - recorded;
}
