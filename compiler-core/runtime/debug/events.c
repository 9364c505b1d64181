/* The events of a traced run. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/explore/story.h"
#include "compiler-core/runtime/services/process-tree.h"

enum { LONGEST_VALUE = 80, LONGEST_PATH = 3 };
enum { TO_PROVIDER = 1, BEGINS = 2, COMPLETES = 4, OF_ENVIRONMENT = 8 };

/* A trace shows a device as a service of no network. */
#define INFO(id, service, driver, traits) {.name = (service)},
#define FAMILY(id, service, driver, traits) {.info = &device_infos[RT_DEVICE_##id], .network = ""},
static const RtServiceInfo device_infos[] = {RT_DEVICES(INFO)};
static const RtServices device_families[] = {RT_DEVICES(FAMILY)};

static const RtServices *family_of(const RtPort *port) {
  if (port && port->role == RT_DEVICE)
    return &device_families[rt_device_at(port)];
  return port && port->service ? port->service->family : NULL;
}

/* Such as `stage 2/relay`. The entry process is named only for itself. */
static void add_path(RtBytes *bytes, RtProcess *component, unsigned length) {
  RtProcess *outer = component->parent ? rt_component_of(component->parent) : NULL;
  if (outer && outer->parent) {
    if (length > 1)
      add_path(bytes, outer, length - 1);
    else
      rt_bytes_add_text(bytes, "…");
    rt_bytes_add_text(bytes, "/");
  }
  rt_add_process_name(bytes, component, component->choice ? component->choice->copy : 0);
}

void rt_add_process_path(RtBytes *bytes, RtProcess *process) {
  add_path(bytes, rt_component_of(process), LONGEST_PATH);
}

static void record_path(RtProcess *process) {
  static RtBytes path;
  path.count = 0;
  rt_add_process_path(&path, process);
  rt_record_bytes(&path);
}

static void begin_event(const char *word, const RtPlace *place) {
  rt_record_begin(word);
  rt_record_number(rt_clock() - rt.started);
  rt_record_place(place);
}

/* What the networks of sub-components call the service at this port. */
static void record_aliases(const RtPort *port) {
  for (; port && port->is_proxy; port = ((const RtProxyPort *)port)->original) {
    if (((const RtProxyPort *)port)->alias)
      rt_record_service(((const RtProxyPort *)port)->alias);
  }
}

/* The port whose service the process is responding to, as far as can be told. */
static const RtPort *cause_of(RtProcess *process) {
  for (; process; process = process->parent) {
    if (process->role == RT_ROLE_CLAUSE)
      return process->clause->port;
    if (process->choice && process->choice->serving)
      return process->choice->serving;
  }
  return NULL;
}

static void end_communication(RtProcess *client) {
  const RtPort *cause = cause_of(client);
  rt_record_number(0);
  if (family_of(cause))
    rt_record_service(family_of(cause));
  record_aliases(cause);
  rt_record_end();
}

static void note_communication(const RtPort *port, bool begins) {
  for (; begins && port->is_proxy; port = ((const RtProxyPort *)port)->original) {
    if (((const RtProxyPort *)port)->alias)
      rt_debug_note_communication(((const RtProxyPort *)port)->alias->info);
  }
  rt_debug_note_communication(begins ? family_of(port)->info : NULL);
}

void rt_debug_communication(const RtPort *port, const RtPort *peer, bool begins) {
  const RtPort *client = port->role == RT_CLIENT ? port : peer;
  const RtPort *provider = client == port ? peer : port;
  RtProcess *sender = (port->how & RT_SENDS ? port : peer)->waiting;
  RtProcess *receiver = (port->how & RT_SENDS ? peer : port)->waiting;
  const RtServices *family = port->service->family;
  begins |= (port->how | peer->how) & RT_FIRST;
  if (rt.narrated) {
    rt_story_communication(client, provider, begins);
    return;
  }
  begin_event("pass", rt_place_of(sender));
  record_path(sender);
  record_path(receiver);
  rt_record_number((sender == client->waiting) * TO_PROVIDER | begins * BEGINS |
                   !port->open * COMPLETES);
  rt_record_number(family->count > 1 ? port->service - family->instances + 1 : 0);
  rt_record_value(rt_place_of(sender)->type, sender->word, LONGEST_VALUE);
  rt_record_service(family);
  record_aliases(provider);
  record_aliases(client);
  end_communication(client->waiting);
  if (begins && !provider->waiting->clause)
    rt_choice(rt_component_of(provider->waiting))->serving = provider;
  rt_debug_count_communication();
  note_communication(client, begins);
  note_communication(provider, begins);
}

void rt_debug_device(RtProcess *process, const RtPort *port, bool sends) {
  const RtServices *family = &device_families[rt_device_at(port)];
  const RtType *type = rt_driver_at(port)->type;
  if (rt.narrated) {
    rt_story_device(process, family->info->name, sends);
    return;
  }
  begin_event("pass", rt_place_of(process));
  if (!sends)
    rt_record_text(family->info->name);
  record_path(process);
  if (sends)
    rt_record_text(family->info->name);
  rt_record_number(sends * TO_PROVIDER | BEGINS | COMPLETES | OF_ENVIRONMENT);
  rt_record_number(0);
  rt_record_value(type ? type : rt_place_of(process)->type, process->word, LONGEST_VALUE);
  rt_record_service(family);
  end_communication(process);
  rt_debug_count_communication();
  note_communication(port, true);
}

void rt_debug_started(const RtParallel *parallel) {
  RtProcessTree tree = {0};
  rt_tree_add_components(&tree, 0, parallel);
  for (size_t i = 0; i < tree.nodes.count; i++) {
    if (tree.nodes.items[i].copy)
      rt_choice(tree.nodes.items[i].process)->copy = tree.nodes.items[i].copy;
  }
  rt_tree_clear(&tree);
}

void rt_debug_ended(RtProcess *component) {
  if (rt.narrated) {
    rt_story_end(component);
    return;
  }
  begin_event("end", component->kind->places);
  record_path(component);
  rt_record_end();
}

/* The response that this one holds up, unless that is its own client. */
static const RtClause *interrupted_by(const RtClause *clause) {
  for (const RtClause *own = clause; own; own = own->alternation->process.clause) {
    for (const RtClause *lower = own->below; lower; lower = lower->below) {
      if (!lower->idle_inside)
        return lower == clause->client ? NULL : lower;
    }
  }
  return NULL;
}

void rt_debug_response(const RtClause *clause, bool begins) {
  const RtClause *lower = interrupted_by(clause), *subject = begins ? clause : lower;
  if (rt.narrated && begins)
    rt_story_response(clause, lower);
  if (rt.narrated || !lower)
    return;
  begin_event(begins ? "preempt" : "resume", subject->frame->kind->places);
  record_path(clause->frame);
  rt_record_service(family_of(subject->port));
  rt_record_end();
}
