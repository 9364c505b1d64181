/* `parallel`: makes the services of a network, and attaches each component as design/wiring.h says.
 */
#include "compiler-core/languages/honeysuckle/lower/body.h"

typedef struct {
  gboolean outside; /* It is the Environment's, and `handle` is its port. */
  HsIrOperand handle;
  HsIrOperand count;
  HsIrVariable *taken[2]; /* By role: how many instances have been taken in turn. */
} Service;

typedef struct {
  HsBody *body;
  HsIrBuilder *ir;
  Service *services;      /* By index in the network. */
  HsIrOperand *counts;    /* By index of a replication. */
  HsIrOperand frame;      /* Of the component in hand. */
  HsIrOperand *ports;     /* Its ports, by index. */
  HsIrOperand *instances; /* Where each is attached. */
} Wiring;

static HsIrOperand number(Wiring *wiring, const HsNetNumber *number) {
  if (number->known)
    return hs_ir_unsigned(number->value);
  return hs_ir_snapshot(wiring->ir, hs_lower_term(wiring->body, number->node->checked));
}

static HsIrOperand count_of(const Wiring *wiring, const HsNetReplication *replication) {
  return replication ? wiring->counts[replication->index] : hs_ir_unsigned(1);
}

static HsIrOperand apply(Wiring *wiring, HsIrOp op, HsIrOperand left, HsIrOperand right) {
  return HS_IR_GET(wiring->ir, op, HS_IR_UNSIGNED, left, right);
}

/* A port of the level, as the routine that runs its `parallel` knows it; or NULL. */
static HsIrVariable *outer_port(HsBody *body, const HsNetService *service) {
  const HsNetPort *port = service->provided_port ? service->provided_port : service->consumed_port;
  if (!port)
    return NULL;
  HsIrVariable *variable = hs_body_bound_port(body, port);
  variable = variable ? variable : hs_body_port(body, port->checked);
  for (const HsNetwork *level = service->network->enclosing; level && !variable;
       level = level->enclosing) {
    const HsNetService *same = hs_network_find_service(level, service->name);
    variable = same ? outer_port(body, same) : NULL;
  }
  return variable;
}

static const HsSymbol *symbol_of(const HsNetService *service) {
  const HsBinding *client = service->consumers.items[0];
  return client->port->checked->service;
}

/* A product, as it is written. `so_far` may be NULL. */
static const char *times(HsArena *arena, const char *so_far, const HsNetNumber *factor) {
  return so_far ? hs_arena_printf(arena, "%s × %s", so_far, factor->text) : factor->text;
}

/* The number of instances, as it is written; NULL if it is static. */
static const char *instances_text(HsArena *arena, const HsNetService *service) {
  const char *text = NULL;
  gboolean known = TRUE;
  for (guint i = 0; i < service->n_dimensions; i++) {
    text = times(arena, text, &service->dimensions[i]->count);
    known &= service->dimensions[i]->count.known;
  }
  return known ? NULL : text;
}

/* What is 0 if a distributed service has no provider; NULL if that is not up to a run. */
static const char *providers_text(HsArena *arena, const HsNetService *service) {
  const char *text = NULL;
  if (service->sharing != HS_NET_DISTRIBUTED || service->n_dimensions > 0)
    return NULL;
  HS_FOREACH (HsBinding, binding, service->providers) {
    HS_FOREACH (HsPartRange, range, binding->part->ranges) {
      text = range->count.known ? text : times(arena, text, &range->count);
    }
    if (text)
      break;
  }
  return text;
}

static HsIrOperand describe(HsIrModule *module, const HsNetService *service,
                            const char *instances) {
  return hs_ir_service(module, (HsIrService){.name = service->name,
                                             .place = service->span,
                                             .instances = instances,
                                             .providers = providers_text(module->arena, service)});
}

static void make_service(Wiring *wiring, const HsNetService *service) {
  HsIrBuilder *ir = wiring->ir;
  Service *made = &wiring->services[service->index];
  HsIrVariable *outer = outer_port(wiring->body, service);
  made->outside = service->environment && !outer && service->providers.length == 0;
  if (made->outside) {
    made->handle = hs_lower_device_port(wiring->body, symbol_of(service));
    return;
  }
  made->count = count_of(wiring, service->n_dimensions > 0 ? service->dimensions[0] : NULL);
  if (service->n_dimensions > 1)
    made->count =
        hs_ir_compute(ir, HS_IR_MULTIPLY, HS_IR_UNSIGNED, HS_IR_FAULT_WIRING,
                      HS_IR_OPERANDS(made->count, count_of(wiring, service->dimensions[1])));
  HsIrOperand info = describe(ir->module, service, instances_text(ir->module->arena, service));
  made->handle = HS_IR_GET(ir, HS_IR_SERVICES, HS_IR_POINTER, info, made->count,
                           outer ? hs_ir_read(outer) : hs_ir_zero(HS_IR_POINTER));
  for (guint role = 0; role < 2 && service->n_dimensions > 0; role++) {
    made->taken[role] = hs_ir_variable_new(ir, HS_IR_UNSIGNED);
    hs_ir_assign(ir, made->taken[role], hs_ir_unsigned(0));
  }
}

/* `limit` is the count of `dimension`, or of all the binding's instances if that is NULL. Where
 * only a run can tell it, a limit that is too small is a fault of values. */
static HsIrOperand require_below(Wiring *wiring, const HsBinding *binding,
                                 const HsNetReplication *dimension, HsIrOperand value,
                                 HsIrOperand limit) {
  HsIrModule *module = wiring->ir->module;
  const char *size = !dimension               ? instances_text(module->arena, binding->service)
                     : dimension->count.known ? NULL
                                              : dimension->count.text;
  if (size)
    HS_IR_DO(wiring->ir, HS_IR_HAS_INSTANCE, describe(module, binding->service, size), value,
             limit);
  else
    HS_IR_DO(wiring->ir, HS_IR_BELOW, value, limit)->fault = HS_IR_FAULT_WIRING;
  return value;
}

static HsIrOperand take(Wiring *wiring, const HsBinding *binding) {
  HsIrVariable *taken = wiring->services[binding->service->index].taken[binding->port->provider];
  HsIrOperand before = hs_ir_snapshot(wiring->ir, hs_ir_read(taken));
  hs_ir_assign(wiring->ir, taken,
               apply(wiring, HS_IR_ADD, before, count_of(wiring, binding->width)));
  return before;
}

static HsIrOperand translate(Wiring *wiring, const HsBinding *binding, const HsPick *pick) {
  HsIrOperand none = hs_ir_unsigned(0);
  HsIrOperand left = pick->left ? translate(wiring, binding, pick->left) : none;
  HsIrOperand right = pick->right ? translate(wiring, binding, pick->right) : none;
  switch (pick->kind) {
  case HS_PICK_CONSTANT:
    return hs_ir_unsigned(pick->constant);
  case HS_PICK_COUNT:
    return count_of(wiring, pick->replication);
  case HS_PICK_INSTANCES:
    return wiring->services[binding->service->index].count;
  case HS_PICK_TAKE:
    return take(wiring, binding);
  case HS_PICK_VIA:
    return wiring->instances[binding->via->port->index];
  case HS_PICK_INDEX:
    return require_below(wiring, binding, pick->replication,
                         hs_ir_offset(wiring->ir, HS_IR_UNSIGNED, number(wiring, pick->index), -1),
                         count_of(wiring, pick->replication));
  case HS_PICK_BELOW:
    return require_below(wiring, binding, NULL, left, right);
  case HS_PICK_ADD:
    return apply(wiring, HS_IR_ADD, left, right);
  case HS_PICK_MULTIPLY:
    return apply(wiring, HS_IR_MULTIPLY, left, right);
  default:
    require_below(wiring, binding, pick->right->replication, none, right);
    return apply(wiring, pick->kind == HS_PICK_DIVIDE ? HS_IR_DIVIDE : HS_IR_REMAINDER, left,
                 right);
  }
}

static HsIrOperand attach_at(Wiring *wiring, const HsBinding *binding, const HsNetService *to,
                             HsIrOperand instance) {
  const Service *service = &wiring->services[to->index];
  HsIrOperand role = hs_ir_unsigned(binding->port->provider ? HS_IR_PROVIDER : HS_IR_CLIENT);
  if (service->outside)
    return service->handle;
  if (binding->width)
    return HS_IR_GET(wiring->ir, HS_IR_ATTACH_ARRAY, HS_IR_POINTER, wiring->frame, service->handle,
                     instance, count_of(wiring, binding->width), count_of(wiring, binding->stride),
                     role);
  return HS_IR_GET(wiring->ir, HS_IR_ATTACH, HS_IR_POINTER, wiring->frame, service->handle,
                   instance, role);
}

/* The port that follows a chain goes beyond it from the last instance, or else nowhere. */
static HsIrOperand attach_along(Wiring *wiring, const HsBinding *binding, HsIrOperand instance) {
  HsIrBuilder *ir = wiring->ir;
  HsIrVariable *port = hs_ir_variable_new(ir, HS_IR_POINTER);
  HsIrBlock *at_end = hs_ir_block_new(ir);
  HsIrBlock *done = hs_ir_block_new(ir);
  hs_ir_guard(ir, HS_IR_UNEQUAL, translate(wiring, binding, binding->chain_goes_on),
              hs_ir_unsigned(0), at_end);
  hs_ir_assign(ir, port, attach_at(wiring, binding, binding->service, instance));
  hs_ir_jump(ir, done);
  hs_ir_enter(ir, at_end);
  hs_ir_assign(ir, port,
               binding->after_chain
                   ? attach_at(wiring, binding, binding->after_chain, hs_ir_unsigned(0))
                   : attach_at(wiring, binding, binding->service,
                               wiring->services[binding->service->index].count));
  hs_ir_enter(ir, done);
  return hs_ir_read(port);
}

static void attach(Wiring *wiring, const HsBinding *binding) {
  guint index = binding->port->index;
  wiring->ir->place = binding->span;
  HsIrOperand instance = wiring->instances[index] = translate(wiring, binding, binding->instance);
  wiring->ports[index] = binding->chain_goes_on
                             ? attach_along(wiring, binding, instance)
                             : attach_at(wiring, binding, binding->service, instance);
}

static void synchronize(Wiring *wiring, const HsBinding *binding) {
  const HsNetPort *port = binding->port;
  gboolean in_group = port->kind == HS_NET_PORT_SYNCHRONIZED;
  if (!in_group && binding->service->sharing != HS_NET_SYNCHRONIZED)
    return;
  guint first = port->index;
  const HsList *all = &binding->part->process->ports;
  while (in_group && first > 0 && ((HsNetPort *)all->items[first - 1])->group == port->group)
    first--;
  HS_IR_DO(wiring->ir, HS_IR_SYNCHRONIZE, wiring->ports[port->index],
           first == port->index ? hs_ir_zero(HS_IR_POINTER) : wiring->ports[first]);
}

static void attach_all(Wiring *wiring, const HsPart *part) {
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->port->provider) {
      attach(wiring, binding);
      synchronize(wiring, binding);
    }
  }
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (!binding->port->provider)
      attach(wiring, binding);
  }
}

/* The routine of a component that is written in line takes its closure, then its ports. */
static HsIrRoutine *lower_in_line(HsBody *outer, const HsPart *part, GArray *arguments) {
  HsIrModule *module = outer->ir.module;
  HsClosure closure = {0};
  hs_closure_capture(module->arena, &closure, part->node);
  hs_closure_pass(outer, &closure, arguments);
  HsIrRoutine *routine = hs_ir_routine_new(module, outer->ir.routine->name, part->span, HS_IR_VOID);
  HsBody body = hs_body_begin(outer->lowering, routine);
  hs_closure_declare(&body, &closure);
  HS_FOREACH (HsNetPort, port, part->process->ports) {
    HsIrVariable *variable = hs_ir_parameter_new(&body.ir, HS_IR_POINTER);
    hs_body_bind_port(&body, port, variable);
    hs_body_bind_port(&body, port->checked, variable);
  }
  hs_lower_process(&body, part->node);
  hs_body_finish(&body);
  return routine;
}

static void add_component(Wiring *wiring, const HsPart *part) {
  HsBody *body = wiring->body;
  g_autoptr(GArray) arguments = hs_operands_new();
  g_array_set_size(arguments, 2);
  HsIrRoutine *routine = NULL;
  if (part->node->kind == HS_PROCESS_REFERENCE) {
    routine = hs_lower_routine_of(body->lowering, part->node->checked->symbol);
    hs_lower_item_arguments(body, part->node, arguments);
  } else {
    routine = lower_in_line(body, part, arguments);
  }
  routine->suspends = TRUE;
  HsArena *arena = wiring->ir->module->arena;
  wiring->ports = HS_NEW_ARRAY(arena, HsIrOperand, part->bindings.length + 1);
  wiring->instances = HS_NEW_ARRAY(arena, HsIrOperand, part->bindings.length + 1);
  wiring->frame = HS_IR_GET(wiring->ir, HS_IR_COMPONENT, HS_IR_POINTER, hs_ir_routine(routine));
  attach_all(wiring, part);
  g_array_append_vals(arguments, wiring->ports, part->bindings.length);
  g_array_index(arguments, HsIrOperand, 0) = wiring->frame;
  g_array_index(arguments, HsIrOperand, 1) = hs_ir_routine(routine);
  hs_ir_add(wiring->ir, HS_IR_ARGUMENTS, NULL, HS_OPERANDS_OF(arguments));
}

static void add_copies(Wiring *wiring, const HsPart *part, guint depth) {
  wiring->ir->place = part->span;
  if (depth == part->ranges.length) {
    add_component(wiring, part);
    return;
  }
  const HsPartRange *range = part->ranges.items[depth];
  HsCountedLoop loop = hs_loop_begin(wiring->body, range->node->range->checked);
  loop.gives_way = FALSE;
  add_copies(wiring, part, depth + 1);
  hs_loop_end(wiring->body, &loop);
}

void hs_lower_parallel(HsBody *body, const HsProcess *process) {
  const HsNetwork *network = hs_design_network_of(body->lowering->analysis->design, process);
  g_autofree Service *services = g_new0(Service, network->services.length + 1);
  g_autofree HsIrOperand *counts = g_new0(HsIrOperand, network->replications.length + 1);
  Wiring wiring = {.body = body, .ir = &body->ir, .services = services, .counts = counts};
  HS_FOREACH (HsNetReplication, replication, network->replications)
    counts[replication->index] = number(&wiring, &replication->count);
  hs_ir_command(wiring.ir, HS_IR_PARALLEL);
  HS_FOREACH (HsNetService, service, network->services) {
    if (service->providers.length > 0 || service->consumers.length > 0)
      make_service(&wiring, service);
  }
  HS_FOREACH (HsPart, part, network->parts)
    add_copies(&wiring, part, 0);
  wiring.ir->place = process->span;
  hs_ir_command(wiring.ir, HS_IR_START);
}
