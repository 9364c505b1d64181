/* Making services, and attaching ports to them and detaching them again. */
#include "compiler-core/runtime/services/service.h"

#include <stdlib.h>

static HsPort console = {.role = HS_CONSOLE}, keyboard = {.role = HS_KEYBOARD},
              watchman = {.role = HS_WATCHMAN}, nowhere = {.role = HS_NOWHERE};

HsPort *hs_console(void) {
  return &console;
}

HsPort *hs_keyboard(void) {
  return &keyboard;
}

HsPort *hs_watchman(void) {
  return &watchman;
}

static HsServices *services_new(HsRegion *region, const HsProcess *owner, const HsServiceInfo *info,
                                HsWord count) {
  if (count > UINT32_MAX)
    hs_out_of_memory();
  HsServices *services = hs_region_take(region, sizeof *services + count * sizeof(HsService));
  services->info = info;
  services->network = owner->kind->name;
  services->count = count;
  return services;
}

HsServices *hs_services(HsWorker *w, HsProcess *self, const HsServiceInfo *info, HsWord count,
                        HsPort *outer) {
  (void)w;
  HsParallel *parallel = self->inner;
  HsServices *services = services_new(&parallel->region, self, info, count);
  services->outer = outer;
  services->next = parallel->services;
  return parallel->services = services;
}

/* From here on these expect the service's lock, unless no running process can see the service. */

static void activate(HsPort *port) {
  HsService *service = port->service;
  service->shared |= ++service->active[port->role] > 1;
  if (service->cycle && port->role == HS_CLIENT) {
    service->cycle->members++;
    port->round = service->cycle->round - 1;
  }
}

static void deactivate(HsThread *t, HsPort *port) {
  port->service->active[port->role]--;
  if (port->service->cycle && port->role == HS_CLIENT)
    hs_leave_cycle(t, port);
}

static void attach(HsPort *port, HsProcess *owner, HsService *service, int role) {
  port->service = service;
  port->role = role;
  port->sibling = owner->ports;
  owner->ports = port;
  if (port->internal)
    service->fed_back = true;
  else
    service->ends[role]++;
  activate(port);
}

/* Unbinds a port that was bound for good, unless it is in the middle of a conduct. */
static void loosen(HsThread *t, HsPort *port) {
  HsPort *peer = port->peer;
  if (!peer)
    return;
  port->plain = peer->plain = false;
  if (!port->open || (peer->waiting && peer->how & HS_FIRST))
    hs_unbind(t, port);
}

static void hand_over(HsPort *from, HsPort *to) {
  to->peer = from->peer;
  to->peer->peer = to;
  to->open = true;
  from->peer = NULL;
  from->open = from->plain = to->peer->plain = false;
}

static HsParallel *parallel_of(void *component) {
  return ((HsProcess *)component)->parent->inner;
}

static HsPortArray *array_new(HsRegion *region, HsWord count) {
  if (count > UINT32_MAX)
    hs_out_of_memory();
  HsPortArray *array = hs_region_take(region, sizeof *array + count * sizeof(HsPort *));
  array->port.role = HS_ARRAY;
  array->count = count;
  return array;
}

HsPort *hs_inherit(HsWorker *w, void *component, HsPort *outer) {
  if (outer->role == HS_ARRAY) {
    HsPortArray *array = array_new(&parallel_of(component)->region, ((HsPortArray *)outer)->count);
    for (HsWord i = 0; i < array->count; i++)
      array->elements[i] = hs_inherit(w, component, hs_port_at(outer, i));
    return &array->port;
  }
  if (!outer->service)
    return outer;
  HsThread *t = hs_thread(w);
  HsHeir *heir = hs_region_take(&parallel_of(component)->region, sizeof *heir);
  parallel_of(component)->inherits = true;
  HS_STORE(hs.may_ring, true);
  heir->lender = outer;
  heir->port.heir = true;
  HsLock *lock = hs_service_lock(t, outer->service);
  if (outer->lent) {
    attach(&heir->port, component, outer->service, outer->role);
  } else {
    /* The first heir takes the lender's place in a cycle, and in any conduct that is open. Within
     * a `when`, other clauses may still use the lender. */
    bool in_clause = ((HsProcess *)component)->clause && outer->role == HS_CLIENT;
    bool shared = outer->service->shared || in_clause;
    if (in_clause)
      hs_vacate(t, outer);
    attach(&heir->port, component, outer->service, outer->role);
    outer->service->shared = shared;
    outer->service->active[outer->role]--;
    if (outer->service->cycle && outer->role == HS_CLIENT)
      outer->service->cycle->members--;
    heir->port.round = outer->round;
    outer->lent = true;
    loosen(t, outer);
    if (outer->peer)
      hand_over(outer, &heir->port);
  }
  hs_unlock(lock);
  return &heir->port;
}

static HsWord outer_count(const HsServices *services) {
  if (!services->outer)
    return 0;
  return services->outer->role == HS_ARRAY ? ((HsPortArray *)services->outer)->count : 1;
}

HsPort *hs_attach(HsWorker *w, void *component, HsServices *services, HsWord instance, int role) {
  if (instance >= services->count)
    return &nowhere;
  HsService *service = &services->instances[instance];
  if (instance < outer_count(services)) {
    HsPort *outer = hs_port_at(services->outer, instance);
    if (!outer->service || outer->role == role) {
      HsPort *port = hs_inherit(w, component, outer);
      if (port->heir)
        ((HsHeir *)port)->via = services;
      return port;
    }
    service = outer->service; /* It is both provided to the outside and consumed within. */
    HsPort *port = hs_region_take(&parallel_of(component)->region, sizeof *port);
    HsLock *lock = hs_service_lock(hs_thread(w), service);
    attach(port, component, service, role);
    loosen(hs_thread(w), outer);
    hs_unlock(lock);
    return port;
  }
  HsPort *port = hs_region_take(&parallel_of(component)->region, sizeof *port);
  service->family = services;
  attach(port, component, service, role);
  return port;
}

HsPort *hs_attach_array(HsWorker *w, void *component, HsServices *services, HsWord first,
                        HsWord width, int role) {
  HsPortArray *array = array_new(&parallel_of(component)->region, width);
  for (HsWord i = 0; i < width; i++)
    array->elements[i] = hs_attach(w, component, services, first + i, role);
  return &array->port;
}

HsPort *hs_port_at(HsPort *port, HsWord index) {
  if (port->role != HS_ARRAY)
    return port;
  HsPortArray *array = (HsPortArray *)port;
  return index < array->count ? array->elements[index] : &nowhere;
}

/* A client that is attached already has round 0, so a cycle starts at 1. */
void hs_synchronize(HsWorker *w, HsPort *port, HsPort *with) {
  HsThread *t = hs_thread(w);
  HsService *service = port->service;
  if (!service || HS_LOAD(service->cycle))
    return;
  HsCycle *cycle = NULL;
  if (with && with->service && with->service != service) {
    hs_synchronize(w, with, NULL);
    cycle = with->service->cycle;
  } else {
    cycle = hs_zeroed(sizeof *cycle);
    cycle->round = 1;
  }
  HsLock *lock = hs_service_lock(t, service);
  hs_lock(w, &cycle->lock);
  cycle->services++;
  cycle->members += service->active[HS_CLIENT];
  service->shared = true;
  HS_STORE(service->family->has_cycle, true);
  HS_STORE(service->cycle, cycle);
  loosen(t, port);
  hs_unlock(&cycle->lock);
  hs_unlock(lock);
}

HsPort *hs_wire_within(HsRegion *region, HsProcess *owner, const HsServiceInfo *info,
                       HsWord width) {
  HsServices *services = services_new(region, owner, info, width ? width : 1);
  HsPortArray *array = array_new(region, services->count);
  for (HsWord i = 0; i < array->count; i++) {
    services->instances[i].family = services;
    array->elements[i] = hs_region_take(region, sizeof(HsPort));
    attach(array->elements[i], owner, &services->instances[i], HS_PROVIDER);
  }
  return width ? &array->port : array->elements[0];
}

HsPort *hs_wire_back(HsThread *t, HsRegion *region, HsProcess *owner, HsPort *provider) {
  if (provider->role == HS_ARRAY) {
    HsPortArray *array = array_new(region, ((HsPortArray *)provider)->count);
    for (HsWord i = 0; i < array->count; i++)
      array->elements[i] = hs_wire_back(t, region, owner, hs_port_at(provider, i));
    return &array->port;
  }
  HsService *service = provider->service;
  if (!service)
    return &nowhere;
  HsPort *client = hs_region_take(region, sizeof *client);
  client->internal = true;
  HsLock *lock = hs_service_lock(t, service);
  attach(client, owner, service, HS_CLIENT);
  loosen(t, provider);
  hs_unlock(lock);
  return client;
}

static void detach(HsThread *t, HsPort *port) {
  HsService *service = port->service;
  HsPort *lender = port->heir ? ((HsHeir *)port)->lender : NULL;
  port->ended = true;
  if (port->internal)
    service->fed_back = false;
  else
    service->ends[port->role]--;
  if (port->peer && port->open && lender && !lender->peer && !service->shared)
    hand_over(port, lender);
  else if (port->peer)
    hs_unbind(t, port);
  deactivate(t, port);
  if (!service->ends[port->role])
    hs_dismiss(t, service, !port->role);
}

bool hs_detach_all(HsThread *t, HsProcess *process) {
  bool starved = false;
  for (HsPort *port = process->ports; port; port = port->sibling) {
    HsService *service = port->service;
    HsLock *lock = hs_service_lock(t, service);
    detach(t, port);
    starved |=
        port->heir && port->role == HS_PROVIDER && (service->forsaken || !service->ends[HS_CLIENT]);
    hs_unlock(lock);
  }
  return starved;
}

static void restore_lenders(HsThread *t, const HsProcess *component) {
  for (HsPort *port = component->ports; port; port = port->sibling) {
    HsLock *lock = hs_service_lock(t, port->service);
    HsPort *lender = port->heir ? ((HsHeir *)port)->lender : NULL;
    if (lender && lender->lent) {
      lender->lent = false;
      activate(lender);
    }
    hs_unlock(lock);
  }
}

static void free_cycles(HsServices *services) {
  for (HsWord i = 0; i < services->count; i++) {
    HsCycle *cycle = services->instances[i].cycle;
    if (cycle && __atomic_sub_fetch(&cycle->services, 1, __ATOMIC_ACQ_REL) == 0)
      free(cycle);
  }
}

void hs_unwire(HsThread *t, HsParallel *parallel) {
  for (HsProcess *c = parallel->first; c && parallel->inherits; c = hs_next_component(c))
    restore_lenders(t, c);
  for (HsServices *services = parallel->services; services; services = services->next) {
    if (services->has_cycle)
      free_cycles(services);
  }
}
