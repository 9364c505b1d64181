/* Messages. Each ends the program, after the devices have written the program's output. */
#include "compiler-core/runtime/debug/report.h"

#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/stall.h"
#include "compiler-core/runtime/devices/device.h"
#include "compiler-core/runtime/services/alternation.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define DOMAIN "honeysuckle"

enum { EXIT_TROUBLE = 2, EXIT_FAULT = 3 };
enum { MOST_WAITS = 24, MOST_NAMES = 4 }; /* That a report of a stall lists. */

void (*rt_failure_observer)(RtFailure failure, const RtPlace *place, const char *message,
                            const char *notes);

static void load_locale(void) {
  setlocale(LC_MESSAGES, "");
  if (rt.program->locale_directory)
    bindtextdomain(DOMAIN, rt.program->locale_directory);
  bind_textdomain_codeset(DOMAIN, "UTF-8");
}

/* The locale is loaded only when there is something to say, and only for messages. */
const char *rt_text_domain(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, load_locale);
  return DOMAIN;
}

static char *text_of(RtBytes *bytes) {
  rt_bytes_add(bytes, "", 1);
  bytes->count--;
  return bytes->items;
}

static void add_place(RtBytes *bytes, const RtPlace *place) {
  rt_bytes_print(bytes, "%s:%u:%u: ", place->file, place->line, place->column);
}

/* Other cores may be running, so nothing is tidied up. */
static RT_NORETURN void exit_with_fault(RtFailure failure, const RtProcess *process,
                                        const RtPlace *place, RtBytes *message, RtBytes *notes) {
  if (rt_failure_observer)
    rt_failure_observer(failure, place, text_of(message), notes ? text_of(notes) : "");
  rt_devices_close();
  fprintf(stderr, "%s:%u:%u: %s\n%s", place->file, place->line, place->column, text_of(message),
          notes ? text_of(notes) : "");
  if (rt.traced)
    rt_debug_fault(process, place, message->items);
  _exit(EXIT_FAULT);
}

static RT_NORETURN void fault_with_notes(RtFailure failure, RtProcess *process,
                                         const RtPlace *place, const char *cause, RtBytes *notes) {
  RtBytes name = {0}, message = {0};
  RtProcess *component = rt_component_of(process);
  size_t copy = rt_copy_of(process);
  rt_add_process_name(&name, copy ? component : process, copy);
  /* Translators: the name of a process, then the cause of the fault. */
  rt_bytes_print(&message, _("fault in process %s: %s"), text_of(&name), cause);
  exit_with_fault(failure, process, place, &message, notes);
}

static RT_NORETURN void fault_in(RtFailure failure, RtProcess *process, const RtPlace *place,
                                 const char *cause) {
  fault_with_notes(failure, process, place, cause, NULL);
}

static const char *cause_of(int kind) {
  switch (kind) {
  case RT_FAULT_OVERFLOW:
    return _("arithmetic overflow: the result is beyond the range of its class");
  case RT_FAULT_DIVISION:
    return _("division by zero");
  case RT_FAULT_INDEX:
    return _("an index is out of its domain");
  case RT_FAULT_NO_CASE:
    return _("no clause of the selection applies");
  case RT_FAULT_RECURSION:
    return _("recursion past the limit: does it ever reach its base case?");
  case RT_FAULT_WIRING:
    return _("the components do not fit the size of the network");
  case RT_FAULT_ABSENT:
    return _("the object does not exist: it has been transferred or destroyed, or the process that "
             "was to return it ended first");
  default:
    return _("a value is out of the domain of its class");
  }
}

static RtFailure failure_of(int kind) {
  switch (kind) {
  case RT_FAULT_RECURSION:
    return RT_FAILURE_EXHAUSTED;
  case RT_FAULT_WIRING:
    return RT_FAILURE_WIRING;
  case RT_FAULT_NO_CASE:
    return RT_FAILURE_NO_CASE;
  case RT_FAULT_ABSENT:
    return RT_FAILURE_ABSENT_OBJECT;
  default:
    return RT_FAILURE_VALUE;
  }
}

/* A control character is shown by its symbol, such as ␛. */
static const char *describe_number_fault(int kind, RtWord culprit, RtBytes *cause) {
  enum { MOST_BYTES_SHOWN = 80, CONTROL_PICTURES = 0x2400 };
  RtBytes quoted = {0}, shown = {0};
  if (kind == RT_FAULT_NUMBER)
    rt_bytes_add_value(&quoted, &rt_type_string, culprit, true, MOST_BYTES_SHOWN);
  else
    rt_bytes_print(&quoted, "\"%lld\"", (long long)culprit);
  for (size_t i = 0; i < quoted.count; i++) {
    if ((unsigned char)quoted.items[i] < ' ')
      rt_bytes_add_character(&shown, CONTROL_PICTURES + quoted.items[i]);
    else
      rt_bytes_add(&shown, &quoted.items[i], 1);
  }
  rt_bytes_print(
      cause, _("the String %s does not spell an Integer, so it is out of the domain of “number”"),
      text_of(&shown));
  return text_of(cause);
}

void rt_fault(RtWorker *w, const RtPlace *place, int kind) {
  RtThread *t = rt_thread(w);
  RtBytes text = {0};
  const char *cause = kind == RT_FAULT_NUMBER || kind == RT_FAULT_NUMBER_RANGE
                          ? describe_number_fault(kind, w->culprit, &text)
                          : cause_of(kind);
  fault_in(failure_of(kind), t->current ? t->current : t->outer_when, place, cause);
}

void rt_report_no_instance(RtProcess *self, const RtPlace *place, const RtServiceInfo *info,
                           RtWord instance, RtWord count) {
  RtBytes cause = {0};
  /* Translators: the name of a service, a number, a size as it is written, and its value. */
  rt_bytes_print(&cause, _("%s has no instance %llu; the size “%s” is %llu"), info->name,
                 (unsigned long long)(RtWord)(instance + 1), info->instances,
                 (unsigned long long)count);
  fault_in(RT_FAILURE_VALUE, self, place, text_of(&cause));
}

/* Returns unless the port has no provider because a size is 0, which is a fault of values. */
static void report_zero_size(RtProcess *client, const RtPort *port) {
  RtBytes name = {0}, cause = {0};
  const RtServiceInfo *empty = port->role == RT_NOWHERE ? ((RtNowherePort *)port)->empty : NULL;
  const char *size = empty ? empty->instances : NULL;
  if (port->role == RT_CLIENT && port->service->sized_to_zero)
    size = RT_LOAD(port->service->family->zero_size);
  if (!size)
    return;
  if (empty)
    rt_bytes_add_text(&name, empty->name);
  else
    rt_add_service_name(&name, port->service);
  /* Translators: the name of a service, then a size as it is written. */
  rt_bytes_print(&cause, _("it requests %s, which has no provider, because the size “%s” is 0"),
                 text_of(&name), size);
  fault_in(RT_FAILURE_VALUE, client, rt_place_of(client), text_of(&cause));
}

void rt_report_no_provider(RtProcess *client, const RtPort *port) {
  RtBytes name = {0}, cause = {0};
  report_zero_size(client, port);
  if (!port->service)
    fault_in(RT_FAILURE_NO_SERVICE, client, rt_place_of(client),
             _("the port is attached to no service"));
  rt_add_service_name(&name, port->service);
  rt_bytes_print(&cause, _("it requests %s, whose provider has ended"), text_of(&name));
  fault_in(RT_FAILURE_PROVIDER_ENDED, client, rt_place_of(client), text_of(&cause));
}

static const char *disagreement(unsigned how, unsigned other) {
  if (how & other & RT_SENDS)
    return _("both ends send");
  if (!((how | other) & RT_SENDS))
    return _("both ends receive");
  if ((how ^ other) >= RT_TAG(1))
    return _("the message is not of the kind that is expected");
  return _("one end starts the service, and the other is in the middle of it");
}

void rt_report_mismatch(const RtPort *port, const RtPort *peer) {
  RtBytes name = {0}, cause = {0}, notes = {0};
  rt_add_service_name(&name, port->service);
  /* Translators: the name of a service, then what its two ends disagree on. */
  rt_bytes_print(&cause, _("the protocol of %s is broken: %s"), text_of(&name),
                 disagreement(port->how, peer->how));
  add_place(&notes, rt_place_of(peer->waiting));
  rt_bytes_print(&notes, _("note: %s\n"), _("the other end is here"));
  fault_with_notes(RT_FAILURE_PROTOCOL, port->waiting, rt_place_of(port->waiting), text_of(&cause),
                   &notes);
}

void rt_report_not_open(RtProcess *process, const RtPort *port) {
  RtBytes name = {0}, cause = {0};
  rt_add_service_name(&name, port->service);
  rt_bytes_print(
      &cause, _("the protocol of %s is broken: %s"), text_of(&name),
      _("this continues the service, but it has not started, or the other end has left it"));
  fault_in(RT_FAILURE_PROTOCOL, process, rt_place_of(process), text_of(&cause));
}

void rt_out_of_memory(void) {
  const char *message = _("fault: the program has run out of memory");
  if (rt_failure_observer)
    rt_failure_observer(RT_FAILURE_EXHAUSTED, NULL, message, "");
  rt_devices_abort();
  fprintf(stderr, "%s\n", message);
  _exit(EXIT_FAULT);
}

void rt_report_lost_output(int error) {
  if (error == EPIPE)
    fprintf(stderr, "%s\n", _("The program has stopped, because its output was closed."));
  else
    fprintf(stderr, _("The program has stopped, because it cannot write its output: %s\n"),
            strerror(error));
  _exit(EXIT_TROUBLE);
}

void rt_report_no_start(void) {
  int error = errno;
  fprintf(stderr, _("The program cannot start: %s\n"), strerror(error));
  _exit(EXIT_TROUBLE);
}

void rt_report_bad_setting(const char *name, const char *text, uint64_t least, uint64_t most) {
  fprintf(stderr, _("%s is “%s”, but must be a whole number from %llu to %llu.\n"), name, text,
          (unsigned long long)least, (unsigned long long)most);
  _exit(EXIT_TROUBLE);
}

/* ---- Who waits for whom ---- */

static void add_node_name(RtBytes *bytes, const RtProcessTree *tree, size_t node) {
  rt_add_process_name(bytes, tree->nodes.items[node].process, tree->nodes.items[node].copy);
}

/* Starts the next item of a list, unless enough have been named. */
static bool next_item(RtBytes *list, size_t *count) {
  if (++*count > 1 && *count <= MOST_NAMES + 1)
    rt_bytes_add_text(list, *count <= MOST_NAMES ? ", " : ", …");
  return *count <= MOST_NAMES;
}

static bool awaits_next_round(const RtPort *port) {
  const RtCycle *cycle = port->service->cycle;
  return cycle && port->role == RT_CLIENT && port->queued && port->round == cycle->round;
}

/* Whether the process at `other` could end the wait at `port`. */
static bool could_answer(const RtPort *port, const RtPort *other) {
  if (other->has_proxies)
    return false;
  if (awaits_next_round(port))
    return other->role == RT_CLIENT && other->round != port->round;
  if (port->peer)
    return other == port->peer;
  return other->role != port->role && !awaits_next_round(other);
}

static void add_partners(RtBytes *list, size_t *count, const RtProcessTree *tree,
                         const RtPort *port) {
  for (size_t i = rt_tree_ports_of(tree, port->service);
       i < tree->ports.count && tree->ports.items[i].port->service == port->service &&
       *count <= MOST_NAMES;
       i++) {
    if (could_answer(port, tree->ports.items[i].port) && next_item(list, count))
      add_node_name(list, tree, tree->ports.items[i].owner);
  }
}

static void describe_ports(RtBytes *bytes, const char *name, const RtProcessTree *tree,
                           size_t first) {
  RtBytes services = {0}, partners = {0};
  size_t service_count = 0, partner_count = 0;
  const RtPort *port = tree->waits[first].port;
  for (size_t i = first; i < tree->wait_count && tree->waits[i].owner == tree->waits[first].owner;
       i++) {
    if (!next_item(&services, &service_count))
      break;
    rt_add_service_name(&services, tree->waits[i].port->service);
    add_partners(&partners, &partner_count, tree, tree->waits[i].port);
  }
  const char *service = text_of(&services), *partner = text_of(&partners);
  /* Translators: in these, the names are of a process, of other processes, and of services. */
  if (!partner_count)
    rt_bytes_print(bytes, _("%s waits at %s"), name, service);
  else if (awaits_next_round(port))
    rt_bytes_print(bytes, _("%s waits for %s to take a turn at %s"), name, partner, service);
  else if (port->open && !(port->how & RT_FIRST))
    rt_bytes_print(bytes, _("%s waits for %s to go on with %s"), name, partner, service);
  else if (port->role == RT_CLIENT)
    rt_bytes_print(bytes, _("%s waits for %s to provide %s"), name, partner, service);
  else
    rt_bytes_print(bytes, _("%s waits for %s to request %s"), name, partner, service);
  rt_free(services.items);
  rt_free(partners.items);
}

/* The driver of a device that the process waits for, or null. */
static const RtDriver *awaited_driver(const RtProcess *process) {
  for (RtDeviceId device = 0; device < RT_DEVICE_COUNT; device++) {
    if (rt_is_awaiting(process, device))
      return rt_driver(device);
  }
  return NULL;
}

static bool describe_wait(RtBytes *bytes, const char *name, const RtProcessTree *tree,
                          size_t node) {
  const RtProcess *process = tree->nodes.items[node].process;
  size_t first = rt_tree_waits_of(tree, node), before = bytes->count;
  const RtDriver *driver = awaited_driver(process);
  if (process->state == RT_STOPPED)
    rt_bytes_print(bytes, _("%s has come to “stop”"), name);
  else if (first < tree->wait_count && tree->waits[first].owner == node)
    describe_ports(bytes, name, tree, first);
  else if (driver)
    driver->describe_wait(bytes, name);
  else if (process->choice && process->choice->position)
    rt_bytes_print(bytes, _("%s waits for a time"), name);
  else if (process->wake_state == RT_ASLEEP)
    rt_bytes_print(bytes, _("%s waits for something that cannot happen"), name);
  return bytes->count > before;
}

static RtActivity describe(RtBytes *bytes, const char *name, const RtProcessTree *tree,
                           size_t node) {
  const RtProcess *process = tree->nodes.items[node].process;
  if (tree->nodes.items[node].n_children || process->state == RT_IN_PARALLEL) {
    rt_bytes_print(bytes,
                   process->state == RT_IN_PARALLEL ? _("%s waits for its components to end")
                   : process->state == RT_IN_CALL   ? _("%s waits for a process that it has called")
                                                    : _("%s is responding in a “when”"),
                   name);
    return RT_ENCLOSING;
  }
  if (rt_is_preempted(process)) {
    rt_bytes_print(bytes, _("%s is pre-empted by a higher clause"), name);
    return RT_PREEMPTED;
  }
  if (describe_wait(bytes, name, tree, node))
    return RT_WAITING;
  rt_bytes_print(bytes, _("%s is ready to run"), name);
  return RT_RUNNABLE;
}

RtActivity rt_describe_activity(RtBytes *bytes, const RtProcessTree *tree, size_t node,
                                bool running) {
  RtBytes name = {0};
  RtActivity activity = RT_RUNNING;
  add_node_name(&name, tree, node);
  if (running)
    rt_bytes_print(bytes, _("%s has come this far"), text_of(&name));
  else
    activity = describe(bytes, text_of(&name), tree, node);
  rt_free(name.items);
  return activity;
}

/* The likeliest causes come first: 0 for `stop`, then clients, then idle providers. */
static int urgency(const RtProcessTree *tree, size_t node) {
  size_t first = rt_tree_waits_of(tree, node);
  if (first == tree->wait_count || tree->waits[first].owner != node)
    return tree->nodes.items[node].process->state == RT_STOPPED ? 0 : 2;
  return tree->waits[first].port->role == RT_CLIENT || tree->waits[first].port->open ? 1 : 2;
}

static void add_note(RtBytes *notes, const RtProcessTree *tree, size_t node) {
  RtBytes sentence = {0};
  rt_describe_activity(&sentence, tree, node, false);
  add_place(notes, rt_place_of(tree->nodes.items[node].process));
  rt_bytes_print(notes, _("note: %s\n"), text_of(&sentence));
  rt_free(sentence.items);
}

void rt_report_stall(void) {
  RtProcessTree tree;
  rt_tree_build(&tree);
  for (size_t i = 0; i < tree.wait_count; i++)
    report_zero_size(tree.nodes.items[tree.waits[i].owner].process, tree.waits[i].port);
  RtBytes notes = {0}, message = {0};
  const RtPlace *place = NULL;
  size_t count = 0;
  for (int level = 0; level <= 2; level++) {
    for (size_t i = 0; i < tree.nodes.count; i++) {
      if (tree.nodes.items[i].n_children || urgency(&tree, i) != level)
        continue;
      if (count < MOST_WAITS)
        add_note(&notes, &tree, i);
      if (count++ == 0)
        place = rt_place_of(tree.nodes.items[i].process);
    }
  }
  if (count > MOST_WAITS)
    rt_bytes_print(&notes,
                   dngettext(rt_text_domain(), "%zu more process is waiting.\n",
                             "%zu more processes are waiting.\n", count - MOST_WAITS),
                   count - MOST_WAITS);
  rt_bytes_add_text(&message, _("fault: the program has stalled, and no process can proceed"));
  exit_with_fault(rt_classify_stall(&tree), NULL, place ? place : rt_place_of(rt.entry), &message,
                  &notes);
}
