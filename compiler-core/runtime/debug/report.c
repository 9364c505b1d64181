/* Messages. Each ends the program, after all that it has sent to Console. */
#include "compiler-core/runtime/debug/report.h"

#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/services/alternation.h"

#include <errno.h>
#include <libintl.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define DOMAIN "honeysuckle"
#define _(text) dgettext(translated(), text)

enum { EXIT_TROUBLE = 2, EXIT_FAULT = 3 };
enum { MOST_WAITS = 24, MOST_NAMES = 4 }; /* That a report of a stall lists. */

static void load_locale(void) {
  setlocale(LC_MESSAGES, "");
  if (hs.program->locale_directory)
    bindtextdomain(DOMAIN, hs.program->locale_directory);
  bind_textdomain_codeset(DOMAIN, "UTF-8");
}

/* The locale is loaded only when there is something to say, and only for messages. */
static const char *translated(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, load_locale);
  return DOMAIN;
}

static char *text_of(HsBytes *bytes) {
  hs_bytes_add(bytes, "", 1);
  bytes->count--;
  return bytes->items;
}

static void add_place(HsBytes *bytes, const HsPlace *place) {
  hs_bytes_print(bytes, "%s:%u:%u: ", place->file, place->line, place->column);
}

/* Other cores may be running, so nothing is tidied up. */
static HS_NORETURN void conclude(const HsProcess *process, const HsPlace *place, HsBytes *message,
                                 HsBytes *notes) {
  hs_console_close();
  fprintf(stderr, "%s:%u:%u: %s\n%s", place->file, place->line, place->column, text_of(message),
          notes ? text_of(notes) : "");
  if (hs.traced)
    hs_debug_fault(process, place, message->items);
  _exit(EXIT_FAULT);
}

static HS_NORETURN void fault_in(HsProcess *process, const HsPlace *place, const char *cause) {
  HsBytes name = {0}, message = {0};
  HsProcess *component = hs_component_of(process);
  size_t copy = hs_copy_of(process);
  hs_add_process_name(&name, copy ? component : process, copy);
  /* Translators: the name of a process, then the cause of the fault. */
  hs_bytes_print(&message, _("fault in process %s: %s"), text_of(&name), cause);
  conclude(process, place, &message, NULL);
}

static const char *cause_of(int kind) {
  switch (kind) {
  case HS_FAULT_OVERFLOW:
    return _("arithmetic overflow: the result is beyond the range of its class");
  case HS_FAULT_DIVISION:
    return _("division by zero");
  case HS_FAULT_INDEX:
    return _("an index is out of its domain");
  case HS_FAULT_NUMBER:
    return _("the String does not spell an Integer, so it is out of the domain of “number”");
  case HS_FAULT_NO_CASE:
    return _("no clause of the selection applies");
  case HS_FAULT_RECURSION:
    return _("recursion past the limit: does it ever reach its base case?");
  case HS_FAULT_WIRING:
    return _("the components do not fit the size of the network");
  default:
    return _("a value is out of the domain of its class");
  }
}

void hs_fault(HsWorker *w, const HsPlace *place, int kind) {
  HsThread *t = hs_thread(w);
  fault_in(t->current ? t->current : t->task, place, cause_of(kind));
}

void hs_report_no_provider(HsProcess *client, const HsPort *port) {
  HsBytes name = {0}, cause = {0};
  if (!port->service)
    fault_in(client, hs_place_of(client), _("the port is attached to no service"));
  hs_add_service_name(&name, port->service);
  hs_bytes_print(&cause, _("it requests %s, whose provider has ended"), text_of(&name));
  fault_in(client, hs_place_of(client), text_of(&cause));
}

void hs_out_of_memory(void) {
  hs_console_salvage();
  fprintf(stderr, "%s\n", _("fault: the program has run out of memory"));
  _exit(EXIT_FAULT);
}

void hs_report_lost_output(int error) {
  if (error == EPIPE)
    fprintf(stderr, "%s\n", _("The program has stopped, because its output was closed."));
  else
    fprintf(stderr, _("The program has stopped, because it cannot write its output: %s\n"),
            strerror(error));
  _exit(EXIT_TROUBLE);
}

void hs_report_no_start(void) {
  int error = errno;
  fprintf(stderr, _("The program cannot start: %s\n"), strerror(error));
  _exit(EXIT_TROUBLE);
}

void hs_report_bad_setting(const char *name, const char *text, uint64_t least, uint64_t most) {
  fprintf(stderr, _("%s is “%s”, but must be a whole number from %llu to %llu.\n"), name, text,
          (unsigned long long)least, (unsigned long long)most);
  _exit(EXIT_TROUBLE);
}

/* ---- Who waits for whom ---- */

static void add_member(HsBytes *bytes, const HsCensus *census, size_t member) {
  hs_add_process_name(bytes, census->members.items[member].process,
                      census->members.items[member].copy);
}

/* Starts the next item of a list, unless enough have been named. */
static bool next_item(HsBytes *list, size_t *count) {
  if (++*count > 1 && *count <= MOST_NAMES + 1)
    hs_bytes_add_text(list, *count <= MOST_NAMES ? ", " : ", …");
  return *count <= MOST_NAMES;
}

static bool is_held(const HsPort *port) {
  const HsCycle *cycle = port->service->cycle;
  return cycle && port->role == HS_CLIENT && port->in_line && port->round == cycle->round;
}

/* Whether the process at `other` could end the wait at `port`. */
static bool could_answer(const HsPort *port, const HsPort *other) {
  if (other->lent)
    return false;
  if (is_held(port))
    return other->role == HS_CLIENT && other->round != port->round;
  if (port->peer)
    return other == port->peer;
  return other->role != port->role && !is_held(other);
}

static void add_partners(HsBytes *list, size_t *count, const HsCensus *census, const HsPort *port) {
  for (size_t i = hs_census_ends_of(census, port->service);
       i < census->ends.count && census->ends.items[i].port->service == port->service &&
       *count <= MOST_NAMES;
       i++) {
    if (could_answer(port, census->ends.items[i].port) && next_item(list, count))
      add_member(list, census, census->ends.items[i].owner);
  }
}

static void describe_ports(HsBytes *bytes, const char *name, const HsCensus *census, size_t first) {
  HsBytes services = {0}, partners = {0};
  size_t service_count = 0, partner_count = 0;
  const HsPort *port = census->waits[first].port;
  for (size_t i = first;
       i < census->wait_count && census->waits[i].owner == census->waits[first].owner; i++) {
    if (!next_item(&services, &service_count))
      break;
    hs_add_service_name(&services, census->waits[i].port->service);
    add_partners(&partners, &partner_count, census, census->waits[i].port);
  }
  const char *service = text_of(&services), *partner = text_of(&partners);
  /* Translators: in these, the names are of a process, of other processes, and of services. */
  if (!partner_count)
    hs_bytes_print(bytes, _("%s waits at %s"), name, service);
  else if (is_held(port))
    hs_bytes_print(bytes, _("%s waits for %s to take a turn at %s"), name, partner, service);
  else if (port->open && !(port->how & HS_FIRST))
    hs_bytes_print(bytes, _("%s waits for %s to go on with %s"), name, partner, service);
  else if (port->role == HS_CLIENT)
    hs_bytes_print(bytes, _("%s waits for %s to provide %s"), name, partner, service);
  else
    hs_bytes_print(bytes, _("%s waits for %s to request %s"), name, partner, service);
  free(services.items);
  free(partners.items);
}

static bool describe_wait(HsBytes *bytes, const char *name, const HsCensus *census, size_t member) {
  const HsProcess *process = census->members.items[member].process;
  size_t first = hs_census_waits_of(census, member), before = bytes->count;
  if (process->state == HS_STOPPED)
    hs_bytes_print(bytes, _("%s has come to “stop”"), name);
  else if (first < census->wait_count && census->waits[first].owner == member)
    describe_ports(bytes, name, census, first);
  else if (process->choice && process->choice->at_keyboard)
    hs_bytes_print(bytes, _("%s waits for a line from Keyboard"), name);
  else if (process->choice && process->choice->position)
    hs_bytes_print(bytes, _("%s waits for a time"), name);
  else if (process->signal == HS_SIGNAL_ASLEEP)
    hs_bytes_print(bytes, _("%s waits for something that cannot happen"), name);
  return bytes->count > before;
}

static HsActivity describe(HsBytes *bytes, const char *name, const HsCensus *census,
                           size_t member) {
  const HsProcess *process = census->members.items[member].process;
  if (census->members.items[member].n_within || process->state == HS_IN_PARALLEL) {
    hs_bytes_print(bytes,
                   process->state == HS_IN_PARALLEL ? _("%s waits for its components to end")
                   : process->state == HS_IN_CALL   ? _("%s waits for a process that it has called")
                                                    : _("%s is responding in a “when”"),
                   name);
    return HS_ENCLOSING;
  }
  if (hs_is_preempted(process)) {
    hs_bytes_print(bytes, _("%s is pre-empted by a higher clause"), name);
    return HS_PREEMPTED;
  }
  if (describe_wait(bytes, name, census, member))
    return HS_WAITING;
  hs_bytes_print(bytes, _("%s is ready to run"), name);
  return HS_RUNNABLE;
}

HsActivity hs_describe_activity(HsBytes *bytes, const HsCensus *census, size_t member,
                                bool running) {
  HsBytes name = {0};
  HsActivity activity = HS_RUNNING;
  add_member(&name, census, member);
  if (running)
    hs_bytes_print(bytes, _("%s has come this far"), text_of(&name));
  else
    activity = describe(bytes, text_of(&name), census, member);
  free(name.items);
  return activity;
}

/* The likeliest causes come first: 0 for `stop`, then clients, then idle providers. */
static int urgency(const HsCensus *census, size_t member) {
  size_t first = hs_census_waits_of(census, member);
  if (first == census->wait_count || census->waits[first].owner != member)
    return census->members.items[member].process->state == HS_STOPPED ? 0 : 2;
  return census->waits[first].port->role == HS_CLIENT || census->waits[first].port->open ? 1 : 2;
}

static void add_note(HsBytes *notes, const HsCensus *census, size_t member) {
  HsBytes sentence = {0};
  hs_describe_activity(&sentence, census, member, false);
  add_place(notes, hs_place_of(census->members.items[member].process));
  hs_bytes_print(notes, _("note: %s\n"), text_of(&sentence));
  free(sentence.items);
}

void hs_report_stall(void) {
  HsCensus census;
  hs_census_take(&census);
  HsBytes notes = {0}, message = {0};
  const HsPlace *place = NULL;
  size_t count = 0;
  for (int level = 0; level <= 2; level++) {
    for (size_t i = 0; i < census.members.count; i++) {
      if (census.members.items[i].n_within || urgency(&census, i) != level)
        continue;
      if (count < MOST_WAITS)
        add_note(&notes, &census, i);
      if (count++ == 0)
        place = hs_place_of(census.members.items[i].process);
    }
  }
  if (count > MOST_WAITS)
    hs_bytes_print(&notes,
                   dngettext(translated(), "%zu more process is waiting.\n",
                             "%zu more processes are waiting.\n", count - MOST_WAITS),
                   count - MOST_WAITS);
  hs_bytes_add_text(&message, _("fault: the program has stalled, and no process can proceed"));
  conclude(NULL, place ? place : hs_place_of(hs.entry), &message, &notes);
}
