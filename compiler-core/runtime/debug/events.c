/* The events of a traced run. */
#include "compiler-core/runtime/debug/census.h"
#include "compiler-core/runtime/debug/debug.h"

enum { LONGEST_VALUE = 80, LONGEST_PATH = 3 };
enum { TO_PROVIDER = 1, BEGINS = 2, COMPLETES = 4, OF_ENVIRONMENT = 8 };

static const HsServices *environment_of(const HsPort *port) {
  static const HsServiceInfo infos[] = {
      {.name = "Console"}, {.name = "Keyboard"}, {.name = "Watchman"}};
  static const HsServices families[] = {{.info = &infos[0], .network = ""},
                                        {.info = &infos[1], .network = ""},
                                        {.info = &infos[2], .network = ""}};
  return port->role <= HS_WATCHMAN ? &families[port->role - HS_CONSOLE] : NULL;
}

static const HsServices *family_of(const HsPort *port) {
  return !port ? NULL : port->service ? port->service->family : environment_of(port);
}

/* Such as `stage 2/relay`. The entry process is named only for itself. */
static void add_path(HsBytes *bytes, HsProcess *component, unsigned length) {
  HsProcess *outer = component->parent ? hs_component_of(component->parent) : NULL;
  if (outer && outer->parent) {
    if (length > 1)
      add_path(bytes, outer, length - 1);
    else
      hs_bytes_add_text(bytes, "…");
    hs_bytes_add_text(bytes, "/");
  }
  hs_add_process_name(bytes, component, component->choice ? component->choice->copy : 0);
}

static void record_lane(HsProcess *process) {
  static HsBytes path;
  path.count = 0;
  add_path(&path, hs_component_of(process), LONGEST_PATH);
  hs_record_bytes(&path);
}

static void begin_event(const char *word, const HsPlace *place) {
  hs_record_begin(word);
  hs_record_number(hs_clock() - hs.started);
  hs_record_place(place);
}

/* What the networks of sub-components call the service at this port. */
static void record_aliases(const HsPort *port) {
  for (; port && port->heir; port = ((const HsHeir *)port)->lender) {
    if (((const HsHeir *)port)->via)
      hs_record_service(((const HsHeir *)port)->via);
  }
}

/* The port whose service the process is responding to, as far as can be told. */
static const HsPort *cause_of(HsProcess *process) {
  for (; process; process = process->parent) {
    if (process->role == HS_ROLE_CLAUSE)
      return process->clause->port;
    if (process->choice && process->choice->serving)
      return process->choice->serving;
  }
  return NULL;
}

static void end_communication(HsProcess *client) {
  const HsPort *cause = cause_of(client);
  hs_record_number(0);
  if (family_of(cause))
    hs_record_service(family_of(cause));
  record_aliases(cause);
  hs_record_end();
}

static void heed(const HsPort *port, bool begins) {
  for (; begins && port->heir; port = ((const HsHeir *)port)->lender) {
    if (((const HsHeir *)port)->via)
      hs_debug_heed(((const HsHeir *)port)->via->info);
  }
  hs_debug_heed(begins ? family_of(port)->info : NULL);
}

void hs_debug_communication(const HsPort *port, const HsPort *peer, bool begins) {
  const HsPort *client = port->role == HS_CLIENT ? port : peer;
  const HsPort *provider = client == port ? peer : port;
  HsProcess *sender = (port->how & HS_SENDS ? port : peer)->waiting;
  HsProcess *receiver = (port->how & HS_SENDS ? peer : port)->waiting;
  const HsServices *family = port->service->family;
  begins |= (port->how | peer->how) & HS_FIRST;
  begin_event("pass", hs_place_of(sender));
  record_lane(sender);
  record_lane(receiver);
  hs_record_number((sender == client->waiting) * TO_PROVIDER | begins * BEGINS |
                   !port->open * COMPLETES);
  hs_record_number(family->count > 1 ? port->service - family->instances + 1 : 0);
  hs_record_value(hs_place_of(sender)->type, sender->word, LONGEST_VALUE);
  hs_record_service(family);
  record_aliases(provider);
  record_aliases(client);
  end_communication(client->waiting);
  if (begins && !provider->waiting->clause)
    hs_choice(hs_component_of(provider->waiting))->serving = provider;
  heed(client, begins);
  heed(provider, begins);
}

void hs_debug_environment(HsProcess *process, const HsPort *port) {
  const HsServices *family = environment_of(port);
  bool sends = port->role == HS_CONSOLE;
  begin_event("pass", hs_place_of(process));
  if (!sends)
    hs_record_text(family->info->name);
  record_lane(process);
  if (sends)
    hs_record_text(family->info->name);
  hs_record_number(sends * TO_PROVIDER | BEGINS | COMPLETES | OF_ENVIRONMENT);
  hs_record_number(0);
  hs_record_value(port->role == HS_WATCHMAN ? hs_place_of(process)->type : &hs_type_string,
                  process->word, LONGEST_VALUE);
  hs_record_service(family);
  end_communication(process);
  heed(port, true);
}

void hs_debug_started(const HsParallel *parallel) {
  HsCensus census = {0};
  hs_census_add_components(&census, 0, parallel);
  for (size_t i = 0; i < census.members.count; i++) {
    if (census.members.items[i].copy)
      hs_choice(census.members.items[i].process)->copy = census.members.items[i].copy;
  }
  hs_census_clear(&census);
}

void hs_debug_ended(HsProcess *component) {
  begin_event("end", component->kind->places);
  record_lane(component);
  hs_record_end();
}

/* The response that this one holds up, unless that is its own client. */
static const HsClause *interrupted_by(const HsClause *clause) {
  for (const HsClause *own = clause; own; own = own->alternation->process.clause) {
    for (const HsClause *lower = own->below; lower; lower = lower->below) {
      if (!lower->hollow)
        return lower == clause->client ? NULL : lower;
    }
  }
  return NULL;
}

void hs_debug_response(const HsClause *clause, bool begins) {
  const HsClause *lower = interrupted_by(clause), *subject = begins ? clause : lower;
  if (!lower)
    return;
  begin_event(begins ? "preempt" : "resume", subject->frame->kind->places);
  record_lane(clause->frame);
  hs_record_service(family_of(subject->port));
  hs_record_end();
}
