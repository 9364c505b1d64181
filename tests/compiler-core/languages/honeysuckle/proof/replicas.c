/* How many parts provide a component, and how those of a chain are joined. */
#include "tests/compiler-core/languages/honeysuckle/proof/model.h"

static const Size once = {1, "1"};

static Size one_fewer(Program *program, Size size) {
  return (Size){size.value - 1, g_ascii_isdigit(*size.text)
                                    ? spell(program, "%u", size.value - 1)
                                    : spell(program, "(%s - 1)", size.text)};
}

static void tell_if_last(Process *stage, Slip slip) {
  Program *program = stage->program;
  stage->tests_for_end = TRUE;
  add_parameter(stage, stage->received, "Boolean", IS_LAST,
                spell(program, slips(program, slip) ? "(Natural > %s)" : "(Natural = %s)",
                      stage->copies.text));
}

/* In a grid whose last column is another process, the parts are not in the order of the instances.
 * So each port names its own. */
static void place_in_row(Process *stage, Port *port, const char *column) {
  gboolean exchanged = slips(stage->program, SLIP_GRID);
  port->index = spell(stage->program, "%s:%s", exchanged ? column : ROW, exchanged ? ROW : column);
}

/* Its stages are alike, and may be told which is the last; or else the last is another process. */
static void add_chain(Program *program, Component *component) {
  Generator *generator = &program->generator;
  Service *service = component->services.items[0];
  gboolean passes_on = !risks(program, SLIP_RING) && !one_in(generator, 4) && !component->companion;
  gboolean last_differs = (wants(program, C_INDEX) || (passes_on && !one_in(generator, 3))) &&
                          component->size.value > 0;
  Process *stage =
      provider_new(program, component,
                   last_differs ? one_fewer(program, component->size) : component->size, NULL);
  if (passes_on)
    stage->onward = add_port(stage, service, FALSE, NULL);
  else if (component->companion)
    stage->onward = port_for(stage, component->companion->services.items[0]);
  if (passes_on && !last_differs)
    tell_if_last(stage, SLIP_CHAIN_END);
  if (last_differs && is_grid(component))
    place_in_row(stage, stage->ports.items[0], "Natural");
  finish_provider(stage);
  if (!last_differs)
    return;
  Process *last =
      provider_new(program, component, once, is_grid(component) ? NULL : component->size.text);
  if (is_grid(component))
    place_in_row(last, last->ports.items[0], component->size.text);
  if (passes_on && slips(program, SLIP_CHAIN_END))
    last->onward = add_port(last, service, FALSE, NULL);
  finish_provider(last);
}

static void add_chain_with_outlet(Program *program, Component *component) {
  Process *stage = provider_new(program, component, component->size, NULL);
  stage->onward = add_port(stage, component->services.items[0], FALSE, NULL);
  finish_provider(stage);
}

/* The second service of each link of a chain may pass requests on to the first of the next. */
static void add_copied(Program *program, Component *component) {
  Process *process = provider_new(program, component, component->size, NULL);
  if (component->copier->companion && !one_in(&program->generator, 4)) {
    process->onward = add_port(process, component->copier->services.items[0], FALSE, NULL);
    tell_if_last(process, SLIP_LINK_BACK);
  }
  finish_provider(process);
}

void add_providers(Program *program, Component *component) {
  if (component->outlet) {
    add_chain_with_outlet(program, component);
  } else if (component->replication == CHAIN) {
    add_chain(program, component);
  } else if (component->replication == COPIED) {
    add_copied(program, component);
  } else if (component->copier || component->is_pool) {
    finish_provider(provider_new(
        program, component, component->copier ? component->copier->size : component->size, NULL));
  } else if (!component->distributed || wants(program, C_REPLICATED_PART)) {
    finish_provider(
        provider_new(program, component, component->distributed ? (Size){2, "2"} : once, NULL));
  } else {
    for (guint i = 0; i < 2; i++)
      finish_provider(provider_new(program, component, once, NULL));
  }
}
