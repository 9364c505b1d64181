/* Programs that the compiler would never make, written by hand against the run time's ABI.
 *
 * The argument is two scripts with a slash between, for the provider of one service and for each of
 * its clients. A script is a list of steps, with spaces between:
 *
 *   !  ?     send or receive a scalar     s  and then a String
 *   (  )     before it: RT_FIRST; after it: RT_LAST
 *   |        before it: wait as a guard does
 *   L        leave the service            X  stop            B  wait until before a past moment
 *
 * So `(? !)/(! ?)` is a request and its reply. The provider repeats its script. A second argument
 * is the number of clients; with `nowhere`, the one client's port is outside an array.
 *
 * If the program fails, it writes the name of the failure to standard output. */
#include "compiler-core/runtime/debug/report.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  RtProcess head;
  RtPort *port;
  const char *script, *at;
  bool repeats;
  unsigned how;
  bool guarded;
} Actor;

static const RtPlace places[] = {{"hand.hpl", 1, 1, NULL}, {"hand.hpl", 2, 1, NULL},
                                 {"hand.hpl", 3, 1, NULL}, {"hand.hpl", 4, 1, NULL},
                                 {"hand.hpl", 5, 1, NULL}, {"hand.hpl", 6, 1, NULL}};
static const char *scripts, *clients = "1";

enum { SCALAR = RT_TAG(1), STRING = RT_TAG(2) };

static void read_communication(Actor *actor) {
  actor->how = SCALAR;
  actor->guarded = false;
  for (; *actor->at && !strchr(" /", *actor->at); actor->at++) {
    char sign = *actor->at;
    actor->guarded |= sign == '|';
    actor->how ^= sign == '('   ? RT_FIRST
                  : sign == ')' ? RT_LAST
                  : sign == '!' ? RT_SENDS
                  : sign == 's' ? SCALAR ^ STRING
                                : 0;
  }
}

/* Returns the sign of the next step, or 0 at the end. */
static char next_step(Actor *actor) {
  actor->at += strspn(actor->at, " ");
  if (*actor->at == '/' && actor->repeats)
    actor->at = actor->script;
  char sign = *actor->at;
  if (sign)
    read_communication(actor);
  return sign;
}

static void act(RtWorker *w, RtProcess *self) {
  Actor *actor = (Actor *)self;
  char sign;
  switch (self->pc) {
  default:
    while (!self->unwinding && (sign = next_step(actor))) {
      if (sign == 'L') {
        rt_leave(w, actor->port);
      } else if (sign == 'X') {
        RT_STOP(1);
      } else if (sign == 'B') {
        while (!rt_before(w, self, 0))
          RT_AWAIT(2);
      } else {
        while (actor->guarded && !self->unwinding && !rt_ready(w, self, actor->port, actor->how))
          RT_AWAIT(3);
        rt_chosen(w, self);
        if (self->unwinding)
          break;
        if (actor->how & RT_SENDS) {
          RT_SEND(4, actor->port, actor->how,
                  actor->how & STRING ? rt_string_of_character(w, 'a') : 8);
        } else {
          RT_RECEIVE(5, actor->port, actor->how);
          if (actor->how & STRING && !self->unwinding)
            rt_release(w, self->word); /* This crashes if a scalar has come instead. */
        }
      }
    }
  }
  RT_END();
}

static const RtProcessKind actor_kind = {"actor", act, sizeof(Actor), places, NULL};

static void add_actor(RtWorker *w, RtProcess *self, RtServices *services, int role) {
  Actor *actor = rt_component(w, self, &actor_kind);
  actor->repeats = role == RT_PROVIDER;
  actor->at = actor->script = actor->repeats ? scripts : strchr(scripts, '/') + 1;
  bool nowhere = role == RT_CLIENT && strcmp(clients, "nowhere") == 0;
  actor->port = rt_port_at(rt_attach_array(w, actor, services, 0, 1, 1, role), nowhere);
}

static void build(RtWorker *w, RtProcess *self) {
  static const RtServiceInfo info = {.name = "Ask", .place = {"hand.hpl", 1, 1, NULL}};
  rt_parallel(w, self);
  RtServices *services = rt_services(w, self, &info, 1, NULL);
  add_actor(w, self, services, RT_PROVIDER);
  long count = strtol(clients, NULL, 10);
  do
    add_actor(w, self, services, RT_CLIENT);
  while (--count > 0);
}

static void enter(RtWorker *w, RtProcess *self) {
  switch (self->pc) {
  default:
    build(w, self);
    RT_PARALLEL(1);
  }
  RT_END();
}

static void name_failure(RtFailure failure, const RtPlace *place, const char *message,
                         const char *notes) {
  (void)place, (void)message, (void)notes;
  printf("%s %s", rt_failure_name(failure),
         rt_failure_breaks_promise(failure) ? "inside" : "outside");
  fflush(stdout);
}

int main(int argc, char **argv) {
  static const RtProcessKind entry = {"main", enter, sizeof(RtProcess), places, NULL};
  if (argc < 2 || !strchr(argv[1], '/'))
    return 2;
  scripts = argv[1];
  if (argc > 2)
    clients = argv[2];
  rt_failure_observer = name_failure;
  return rt_main(&(RtProgram){.entry = &entry});
}
