#include "compiler-core/runtime/explore/story.h"

#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"

enum { MOST_WAITS = 100 };

static uint64_t length, first_told;

void rt_story_begin(uint64_t omitted) {
  rt.traced = rt.narrated = true;
  first_told = omitted;
}

uint64_t rt_story_length(void) {
  return length;
}

/* Counts a step, and returns whether it is to be told. */
static bool begin_step(void) {
  return length++ >= first_told;
}

static const char *text_of(RtBytes *bytes) {
  rt_bytes_add(bytes, "", 1);
  return bytes->items;
}

/* It lasts until the next call but one. */
static const char *name_of(RtProcess *process) {
  static RtBytes names[2];
  static unsigned turn;
  RtBytes *name = &names[turn++ % 2];
  name->count = 0;
  rt_add_process_path(name, process);
  return text_of(name);
}

static void record(const char *word, const RtPlace *place, const char *sentence) {
  rt_record_begin(word);
  rt_record_text(place && place->file ? place->file : "");
  rt_record_number(place ? place->line : 0);
  rt_record_number(place ? place->column : 0);
  rt_record_text(sentence);
  rt_record_end();
}

#define TELL(place, ...)                                                                           \
  do {                                                                                             \
    if (!begin_step())                                                                             \
      break;                                                                                       \
    RtBytes sentence = {0};                                                                        \
    rt_bytes_print(&sentence, __VA_ARGS__);                                                        \
    record("step", place, text_of(&sentence));                                                     \
    rt_free(sentence.items);                                                                       \
  } while (0)

void rt_story_communication(const RtPort *client, const RtPort *provider, bool begins) {
  RtBytes name = {0};
  rt_add_service_name(&name, client->service);
  bool requests = client->how & RT_SENDS;
  RtProcess *sender = (requests ? client : provider)->waiting;
  RtProcess *receiver = (requests ? provider : client)->waiting;
  /* Translators: in these, the names are of two processes and of a service. */
  TELL(rt_place_of(client->waiting),
       begins && client->open     ? _("%s sends to %s, which opens %s")
       : !begins && !client->open ? _("%s sends to %s, which completes %s")
                                  : _("%s sends to %s through %s"),
       name_of(sender), name_of(receiver), text_of(&name));
  rt_free(name.items);
}

void rt_story_device(RtProcess *process, const char *device, bool sends) {
  /* Translators: in these, the names are of a process and of a service such as Console. */
  TELL(rt_place_of(process), sends ? _("%s sends to %s") : _("%s receives from %s"),
       name_of(process), device);
}

/* A response to a port shows as its communication. */
void rt_story_response(const RtClause *clause, bool preempts) {
  if (preempts || !clause->port)
    TELL(clause->frame->kind->places,
         preempts ? _("%s begins this clause, which pre-empts a lower one")
                  : _("%s begins this clause"),
         name_of(clause->frame));
}

void rt_story_end(RtProcess *component) {
  TELL(component->kind->places, _("%s ends"), name_of(component));
}

void rt_story_deadline(RtProcess *process) {
  TELL(rt_place_of(process), _("time passes, up to a deadline of %s"), name_of(process));
}

void rt_story_late_input(RtProcess *process) {
  TELL(rt_place_of(process), _("the input for %s has not come yet"), name_of(process));
}

void rt_story_overtaking(RtProcess *process, RtProcess *overtaken) {
  TELL(rt_place_of(process), _("%s runs ahead of %s"), name_of(process), name_of(overtaken));
}

void rt_story_delay(RtProcess *process) {
  TELL(rt_place_of(process), _("%s is slow, and others run meanwhile"), name_of(process));
}

void rt_story_cause(const RtPlace *place, const char *message) {
  record("cause", place, message);
}

static bool is_client_waiting(const RtProcessTree *tree, size_t node) {
  size_t first = rt_tree_waits_of(tree, node);
  return first < tree->wait_count && tree->waits[first].owner == node &&
         tree->waits[first].port->role == RT_CLIENT;
}

/* Clients come first, as an idle provider is seldom the cause. */
void rt_story_waits(void) {
  RtProcessTree tree;
  rt_tree_build(&tree);
  size_t told = 0;
  for (int clients = 1; clients >= 0; clients--) {
    for (size_t i = 0; i < tree.nodes.count && told < MOST_WAITS; i++) {
      if (tree.nodes.items[i].n_children || is_client_waiting(&tree, i) != clients)
        continue;
      RtBytes sentence = {0};
      RtActivity activity = rt_describe_activity(&sentence, &tree, i, false);
      if (activity == RT_WAITING || activity == RT_PREEMPTED) {
        record("wait", rt_place_of(tree.nodes.items[i].process), text_of(&sentence));
        told++;
      }
      rt_free(sentence.items);
    }
  }
  rt_tree_clear(&tree);
}
