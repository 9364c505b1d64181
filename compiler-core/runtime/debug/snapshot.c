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

typedef HS_VECTOR(Status) Statuses; /* By the service's number in the trace. */

static void count_in(Statuses *statuses, const HsServices *family, int measure) {
  size_t number = hs_record_service_number(family);
  while (statuses->count <= number)
    HS_PUSH(*statuses, (Status){0});
  statuses->items[number].of[measure]++;
}

/* Counts a port under the names that sub-components give its service, and with `own` under the
 * service's own name too. */
static void count(Statuses *statuses, const HsPort *port, int measure, bool own) {
  if (own)
    count_in(statuses, port->service->family, measure);
  for (; port->heir; port = ((const HsHeir *)port)->lender) {
    if (((const HsHeir *)port)->via)
      count_in(statuses, ((const HsHeir *)port)->via, measure);
  }
}

static void count_response(Statuses *statuses, const HsProcess *frame) {
  const HsPort *port = frame->clause->port;
  if (!port || !port->service)
    return;
  if (!port->open)
    count(statuses, port, OPEN, true);
  if (hs_is_preempted(frame))
    count(statuses, port, PREEMPTED, true);
}

void hs_snapshot_services(void) {
  HsCensus census;
  Statuses statuses = {0};
  hs_census_take(&census);
  for (size_t i = 0; i < census.ends.count; i++) {
    const HsPort *port = census.ends.items[i].port;
    if (port->open)
      count(&statuses, port, OPEN, port->role == HS_PROVIDER);
    else if (port->role == HS_CLIENT && port->in_line && port->service->shared)
      count(&statuses, port, QUEUED, true);
  }
  for (size_t i = 0; i < census.members.count; i++) {
    if (census.members.items[i].process->role == HS_ROLE_CLAUSE)
      count_response(&statuses, census.members.items[i].process);
  }
  hs_record_begin("status");
  for (size_t number = 1; number < statuses.count; number++) {
    for (int measure = 0; measure < MEASURES; measure++)
      hs_record_number(statuses.items[number].of[measure]);
  }
  hs_record_end();
  free(statuses.items);
  hs_census_clear(&census);
}

/* ---- Processes ---- */

static HsWord read_object(const char *address, const HsObjectInfo *object) {
  HsWord word = 0;
  size_t size = object->size ? object->size : sizeof word;
  bool big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
  memcpy((char *)&word + (big_endian ? sizeof word - size : 0), address, size);
  unsigned spare = 8 * (sizeof word - size);
  return object->type->shape == HS_SHAPE_INTEGER ? (HsWord)((long long)(word << spare) >> spare)
                                                 : word;
}

static void record_objects(const HsProcess *process) {
  for (const HsObjectInfo *object = process->kind->objects; object && object->name; object++) {
    const char *address = (const char *)process + object->offset;
    if (object->lent)
      address = *(const char *const *)address;
    HsWord value = address ? read_object(address, object) : 0;
    bool is_reference =
        object->type->shape == HS_SHAPE_STRING || object->type->shape >= HS_SHAPE_RECORD;
    hs_record_begin("object");
    hs_record_text(object->name);
    if (address && (value || !is_reference))
      hs_record_value(object->type, value, LONGEST_VALUE);
    hs_record_end();
  }
}

/* A `when` is shown as part of the process that has it, so `waiter` may be that member. */
static void record_process(const HsCensus *census, size_t member, size_t waiter, size_t depth,
                           const HsPlace *current) {
  const HsProcess *process = census->members.items[member].process;
  HsBytes name = {0}, activity = {0};
  hs_add_process_name(&name, process, census->members.items[member].copy);
  HsActivity state = hs_describe_activity(&activity, census, waiter, current != NULL);
  bool parked = process->step != process->kind->step && process->choice->command;
  hs_record_begin("process");
  hs_record_number(depth);
  hs_record_number(state);
  hs_record_place(current ? current : parked ? process->choice->command : hs_place_of(process));
  hs_record_bytes(&name);
  hs_record_bytes(&activity);
  hs_record_end();
  record_objects(process);
  free(name.items);
  free(activity.items);
}

typedef struct {
  size_t member, depth;
} Visit;

size_t hs_snapshot_processes(const HsProcess *current, const HsPlace *place) {
  HsCensus census;
  hs_census_take(&census);
  const HsMember *members = census.members.items;
  HS_VECTOR(Visit) visits = {0};
  size_t seen = 0, recorded = 0;
  HS_PUSH(visits, (Visit){0, 0});
  while (visits.count) {
    Visit visit = visits.items[--visits.count];
    const HsProcess *process = members[visit.member].process;
    size_t waiter = process->state == HS_IN_WHEN ? members[visit.member].within : visit.member;
    if (seen++ < MOST_PROCESSES || process == current) {
      record_process(&census, visit.member, waiter, visit.depth, process == current ? place : NULL);
      recorded++;
    }
    for (size_t i = members[waiter].n_within; i--;)
      HS_PUSH(visits, (Visit){members[waiter].within + i, visit.depth + 1});
  }
  free(visits.items);
  hs_census_clear(&census);
  return seen - recorded;
}
