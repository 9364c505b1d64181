/* Making services, and attaching ports to them and detaching them again.
 *
 * A `parallel` makes the services of its network, and attaches a port for each component that uses
 * one. Nothing says whether a service is shared: it becomes so when a role has two active ports.
 *
 * A component may also use a service of the process around it. The component then gets a proxy: a
 * new port on the same service, which stands in for the outer process's port, the original. The
 * original is not active until the `parallel` ends. It still counts as live, so the service stays
 * unclosed when the components end.
 *
 * For example, a process is the only client of Log, and runs two components that both use Log:
 *
 *                                     live clients  active clients  shared
 *   before the `parallel`             1             1               no
 *   the first component has a proxy   2             1               no
 *   the second has one too            3             2               yes
 *   both components have ended        1             0               yes
 *   the `parallel` has ended          1             1               yes */
#include "compiler-core/runtime/services/service.h"

#include <stdlib.h>

static RtNowherePort nowhere = {.port.role = RT_NOWHERE};

static RtServices *services_new(RtRegion *region, const RtProcess *owner, const RtServiceInfo *info,
                                RtWord count) {
  if (count > UINT32_MAX)
    rt_out_of_memory();
  RtServices *services = rt_region_take(region, sizeof *services + count * sizeof(RtService));
  services->info = info;
  services->network = owner->kind->name;
  services->count = count;
  return services;
}

/* The clients of an outer port find no provider in a replication that is empty. */
static void note_empty_inside(RtThread *t, RtService *outer, const char *size) {
  RtLock *lock = rt_service_lock(t, outer);
  RT_STORE(outer->family->zero_size, size);
  outer->sized_to_zero = true;
  rt_unlock(lock);
}

RtServices *rt_services(RtWorker *w, RtProcess *self, const RtServiceInfo *info, RtWord count,
                        RtPort *outer) {
  RtParallel *parallel = self->inner;
  RtServices *services = services_new(&parallel->region, self, info, count);
  services->outer = outer;
  if (info->providers && count > 0) {
    services->zero_size = info->providers;
    services->instances[0].sized_to_zero = true; /* Until a provider is attached. */
  }
  if (count == 0 && info->instances && outer && outer->role == RT_PROVIDER)
    note_empty_inside(rt_thread(w), outer->service, info->instances);
  services->next = parallel->services;
  return parallel->services = services;
}

/* The static functions that change a port expect the service's lock, unless no running process can
 * see the service. */

static void activate(RtPort *port) {
  RtService *service = port->service;
  service->shared |= ++service->active_ports[port->role] > 1;
  if (service->cycle && port->role == RT_CLIENT) {
    service->cycle->clients++;
    port->round = service->cycle->round - 1;
  }
}

static void deactivate(RtThread *t, RtPort *port) {
  port->service->active_ports[port->role]--;
  if (port->service->cycle && port->role == RT_CLIENT)
    rt_leave_cycle(t, port);
}

static void attach(RtPort *port, RtProcess *owner, RtService *service, int role) {
  port->service = service;
  port->role = role;
  port->sibling = owner->ports;
  owner->ports = port;
  if (role == RT_PROVIDER)
    service->sized_to_zero = false;
  if (port->internal)
    service->fed_back = true;
  else
    service->live_ports[role]++;
  activate(port);
}

/* Makes a permanent binding an ordinary one, which ends now unless a conduct is under way. */
static void end_permanent_binding(RtThread *t, RtPort *port) {
  RtPort *peer = port->peer;
  if (!peer)
    return;
  port->permanent = peer->permanent = false;
  if (!port->open || (peer->waiting && peer->how & RT_FIRST))
    rt_unbind(t, port);
}

/* Moves an open conduct from an original to its proxy. */
static void hand_over(RtPort *from, RtPort *to) {
  to->peer = from->peer;
  to->peer->peer = to;
  to->open = true;
  from->peer = NULL;
  from->open = from->permanent = to->peer->permanent = false;
}

static RtParallel *parallel_of(void *component) {
  return ((RtProcess *)component)->parent->inner;
}

static RtPortArray *array_new(RtRegion *region, RtWord count) {
  if (count > UINT32_MAX)
    rt_out_of_memory();
  RtPortArray *array = rt_region_take(region, sizeof *array + count * sizeof(RtPort *));
  array->port.role = RT_ARRAY;
  array->count = count;
  return array;
}

/* Whether a pre-empted clause offers a whole conduct at the port. Such an offer stays beside the
 * proxies, because the provider's guard may have found it ready. A cycle has no place for both, so
 * there the offer stays only if it has a provider already, and it takes no turn. */
static bool has_momentary_offer(const RtPort *port) {
  return port->waiting && (port->peer || !port->service->cycle) &&
         (port->how & (RT_FIRST | RT_LAST | RT_WATCHING)) == (RT_FIRST | RT_LAST);
}

RtPort *rt_inherit(RtWorker *w, void *component, RtPort *outer) {
  if (outer->role == RT_ARRAY) {
    RtPortArray *array = array_new(&parallel_of(component)->region, ((RtPortArray *)outer)->count);
    for (RtWord i = 0; i < array->count; i++)
      array->elements[i] = rt_inherit(w, component, rt_port_at(outer, i));
    return &array->port;
  }
  if (!outer->service)
    return outer;
  RtThread *t = rt_thread(w);
  RtProxyPort *proxy = rt_region_take(&parallel_of(component)->region, sizeof *proxy);
  parallel_of(component)->inherits = true;
  RT_STORE(rt.may_have_idle_groups, true);
  proxy->original = outer;
  proxy->port.is_proxy = true;
  RtLock *lock = rt_service_lock(t, outer->service);
  if (outer->has_proxies) {
    attach(&proxy->port, component, outer->service, outer->role);
  } else {
    /* The first proxy takes the original's place in a cycle, and in any conduct that is open.
     * Within a `when`, other clauses may still use the original. */
    bool in_clause = ((RtProcess *)component)->clause && outer->role == RT_CLIENT;
    bool shared = outer->service->shared || in_clause;
    bool keeps_offer = in_clause && has_momentary_offer(outer);
    if (in_clause && !keeps_offer)
      rt_vacate(t, outer);
    attach(&proxy->port, component, outer->service, outer->role);
    outer->service->shared = shared;
    outer->service->active_ports[outer->role]--;
    if (outer->service->cycle && outer->role == RT_CLIENT)
      outer->service->cycle->clients--;
    proxy->port.round = outer->round;
    outer->has_proxies = true;
    if (keeps_offer && outer->peer)
      outer->permanent = outer->peer->permanent = false;
    if (!keeps_offer)
      end_permanent_binding(t, outer);
    if (!keeps_offer && outer->peer)
      hand_over(outer, &proxy->port);
  }
  rt_unlock(lock);
  return &proxy->port;
}

static RtWord outer_count(const RtServices *services) {
  if (!services->outer)
    return 0;
  return services->outer->role == RT_ARRAY ? ((RtPortArray *)services->outer)->count : 1;
}

RtPort *rt_attach(RtWorker *w, void *component, RtServices *services, RtWord instance, int role) {
  if (services->count == 0) {
    RtNowherePort *port = rt_region_take(&parallel_of(component)->region, sizeof *port);
    *port = (RtNowherePort){.port.role = RT_NOWHERE, .empty = services->info};
    return &port->port;
  }
  if (instance >= services->count)
    return &nowhere.port;
  RtService *service = &services->instances[instance];
  if (instance < outer_count(services)) {
    RtPort *outer = rt_port_at(services->outer, instance);
    if (!outer->service || outer->role == role) {
      RtPort *port = rt_inherit(w, component, outer);
      if (port->is_proxy)
        ((RtProxyPort *)port)->alias = services;
      return port;
    }
    service = outer->service; /* The service is both provided to the outside and consumed within. */
    RtPort *port = rt_region_take(&parallel_of(component)->region, sizeof *port);
    RtLock *lock = rt_service_lock(rt_thread(w), service);
    attach(port, component, service, role);
    end_permanent_binding(rt_thread(w), outer);
    rt_unlock(lock);
    return port;
  }
  RtPort *port = rt_region_take(&parallel_of(component)->region, sizeof *port);
  service->family = services;
  attach(port, component, service, role);
  return port;
}

RtPort *rt_attach_array(RtWorker *w, void *component, RtServices *services, RtWord first,
                        RtWord width, RtWord stride, int role) {
  RtPortArray *array = array_new(&parallel_of(component)->region, width);
  for (RtWord i = 0; i < width; i++)
    array->elements[i] = rt_attach(w, component, services, first + i * stride, role);
  return &array->port;
}

RtPort *rt_port_at(RtPort *port, RtWord index) {
  if (port->role != RT_ARRAY)
    return port;
  RtPortArray *array = (RtPortArray *)port;
  return index < array->count ? array->elements[index] : &nowhere.port;
}

/* A client that is attached already has round 0, and so has yet to take its turn. */
void rt_synchronize(RtWorker *w, RtPort *port, RtPort *with) {
  RtThread *t = rt_thread(w);
  RtService *service = port->service;
  if (!service || RT_LOAD(service->cycle))
    return;
  RtCycle *cycle = NULL;
  if (with && with->service && with->service != service) {
    rt_synchronize(w, with, NULL);
    cycle = with->service->cycle;
  } else {
    cycle = rt_zeroed(sizeof *cycle);
    cycle->round = 1;
  }
  RtLock *lock = rt_service_lock(t, service);
  rt_lock(w, &cycle->lock);
  cycle->services++;
  cycle->clients += service->active_ports[RT_CLIENT];
  service->shared = true;
  RT_STORE(service->family->has_cycle, true);
  RT_STORE(service->cycle, cycle);
  end_permanent_binding(t, port);
  rt_unlock(&cycle->lock);
  rt_unlock(lock);
}

RtPort *rt_wire_within(RtRegion *region, RtProcess *owner, const RtServiceInfo *info,
                       RtWord width) {
  RtServices *services = services_new(region, owner, info, width ? width : 1);
  services->within_when = true;
  RtPortArray *array = array_new(region, services->count);
  for (RtWord i = 0; i < array->count; i++) {
    services->instances[i].family = services;
    array->elements[i] = rt_region_take(region, sizeof(RtPort));
    attach(array->elements[i], owner, &services->instances[i], RT_PROVIDER);
  }
  return width ? &array->port : array->elements[0];
}

RtPort *rt_wire_back(RtThread *t, RtRegion *region, RtProcess *owner, RtPort *provider) {
  if (provider->role == RT_ARRAY) {
    RtPortArray *array = array_new(region, ((RtPortArray *)provider)->count);
    for (RtWord i = 0; i < array->count; i++)
      array->elements[i] = rt_wire_back(t, region, owner, rt_port_at(provider, i));
    return &array->port;
  }
  RtService *service = provider->service;
  if (!service)
    return &nowhere.port;
  RtPort *client = rt_region_take(region, sizeof *client);
  client->internal = true;
  RtLock *lock = rt_service_lock(t, service);
  attach(client, owner, service, RT_CLIENT);
  end_permanent_binding(t, provider);
  rt_unlock(lock);
  return client;
}

/* A process that ends has completed or left each conduct, even if its port still counts as open. So
 * a proxy hands none back to its original. */
static void detach(RtThread *t, RtPort *port) {
  RtService *service = port->service;
  port->ended = true;
  if (port->internal)
    service->fed_back = false;
  else
    service->live_ports[port->role]--;
  if (port->peer)
    rt_unbind(t, port);
  deactivate(t, port);
  if (!service->live_ports[port->role])
    rt_flush_queue(t, service, !port->role);
}

bool rt_detach_all(RtThread *t, RtProcess *process) {
  bool lost_clients = false;
  for (RtPort *port = process->ports; port; port = port->sibling) {
    RtService *service = port->service;
    RtLock *lock = rt_service_lock(t, service);
    detach(t, port);
    lost_clients |= port->is_proxy && port->role == RT_PROVIDER &&
                    (service->force_closed || !service->live_ports[RT_CLIENT]);
    rt_unlock(lock);
  }
  return lost_clients;
}

static void restore_originals(RtThread *t, const RtProcess *component) {
  for (RtPort *port = component->ports; port; port = port->sibling) {
    RtLock *lock = rt_service_lock(t, port->service);
    RtPort *original = port->is_proxy ? ((RtProxyPort *)port)->original : NULL;
    if (original && original->has_proxies) {
      original->has_proxies = false;
      activate(original);
    }
    rt_unlock(lock);
  }
}

static void free_cycles(RtServices *services) {
  for (RtWord i = 0; i < services->count; i++) {
    RtCycle *cycle = services->instances[i].cycle;
    if (cycle && __atomic_sub_fetch(&cycle->services, 1, __ATOMIC_ACQ_REL) == 0)
      rt_free(cycle);
  }
}

void rt_unwire(RtThread *t, RtParallel *parallel) {
  for (RtProcess *c = parallel->first; c && parallel->inherits; c = rt_next_component(c))
    restore_originals(t, c);
  for (RtServices *services = parallel->services; services; services = services->next) {
    if (services->has_cycle)
      free_cycles(services);
  }
}
