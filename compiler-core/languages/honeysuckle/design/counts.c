/* Evaluates the counts of one frame, and checks that they agree: `repeat for 5` over Stage needs
 * exactly five providers of Stage among the copies of the parts. Counts here are the true ones,
 * before shorten.c leaves any instance out. */
#include "compiler-core/languages/honeysuckle/design/system.h"
#include "verifier/checks.h"

static const char *format_count(HsSystem *system, guint64 count) {
  return hs_arena_printf(system->arena, "%" G_GUINT64_FORMAT, count);
}

static guint64 multiply(guint64 left, guint64 right) {
  guint64 product = 0;
  return g_uint64_checked_mul(&product, left, right) ? product : G_MAXUINT64;
}

static guint64 count_of(const HsFrame *frame, const HsNetReplication *replication) {
  return replication != NULL ? frame->counts[replication->index] : 1;
}

static guint64 instances_of(const HsFrame *frame, const HsNetService *service) {
  return multiply(count_of(frame, service->dimensions[0]), count_of(frame, service->dimensions[1]));
}

/* Call it before hs_system_fail. Only the first failure counts. */
static void blame_size(HsSystem *system, gboolean too_small) {
  if (!system->failed)
    system->too_small = too_small;
}

static void report_too_many(HsSystem *system, HsSpan span) {
  hs_system_fail(system, span, "limit.replication",
                 _("this replication is too large: there may be at most %d instances of a service "
                   "or a component"),
                 HS_MOST_INSTANCES);
}

static gboolean allows_empty(const HsSystem *system) {
  return system->options.sizes != NULL && system->options.sizes->allows_empty;
}

static void count_replications(HsSystem *system, HsFrame *frame) {
  const HsNetwork *network = frame->network;
  frame->counts = HS_NEW_ARRAY(system->arena, guint64, network->replications.length);
  HS_FOREACH (HsNetReplication, replication, network->replications) {
    guint64 *count = &frame->counts[replication->index];
    gboolean is_natural = hs_values_number(&frame->values, &replication->count, count);
    if (is_natural && *count == 0 && allows_empty(system)) {
      *count = 1;
    } else if (!is_natural || *count == 0) {
      blame_size(system, TRUE);
      hs_system_fail(system, replication->span, "network.count",
                     _("a replication must make at least one instance"));
    }
  }
  HS_FOREACH (HsFamily, family, network->private->families) {
    if (!system->failed && family->n_dimensions > 0 &&
        multiply(count_of(frame, family->dimensions[0]), count_of(frame, family->dimensions[1])) >
            HS_MOST_INSTANCES)
      report_too_many(system, family->dimensions[family->n_dimensions - 1]->span);
  }
}

/* Whether an index that is out of range here may be within it when the program runs. */
static gboolean may_fit(const HsFrame *frame, const HsNetReplication *dimension,
                        const HsNetNumber *index) {
  if (frame->values.scope.sizes != NULL)
    return hs_frame_linear(frame, index).count > 0;
  return frame->values.sampled && dimension->count.known && !index->known;
}

gboolean hs_frame_locate(HsSystem *system, HsFrame *frame, const HsNetService *service,
                         const HsNetReplication *dimension, const HsNetNumber *index,
                         guint32 *rank) {
  guint64 value = 0;
  if (hs_values_index(&frame->values, index, count_of(frame, dimension), &value)) {
    *rank = hs_frame_rank(frame, value) - 1;
    return TRUE;
  }
  blame_size(system, TRUE);
  system->misses_static |= !system->failed && dimension->count.known;
  hs_note(hs_system_fail(system, index->node->span, "network.index",
                         may_fit(frame, dimension, index)
                             ? _("%s may have no instance %s: its instances are 1 to %s")
                             : _("%s has no instance %s: its instances are 1 to %s"),
                         service->name, index->text, dimension->count.text),
          dimension->span, _("it is replicated here"));
  return FALSE;
}

gboolean hs_part_copies_differ(const HsSystem *system, const HsPart *part) {
  if (system->options.sizes != NULL && hs_part_passes_index(part))
    return TRUE;
  for (guint i = 1; i < part->ranges.length; i++) {
    if (!((const HsPartRange *)part->ranges.items[i])->count.known)
      return TRUE;
  }
  HS_FOREACH (HsNetNumber, value, part->configuration) {
    if (hs_number_uses_index(value))
      return TRUE;
  }
  HS_FOREACH (HsBinding, binding, part->bindings) {
    for (guint i = 0; i < binding->n_indices; i++) {
      if (hs_number_uses_index(&binding->indices[i]))
        return TRUE;
    }
  }
  return FALSE;
}

static gboolean evaluate_range(HsSystem *system, HsFrame *frame, const HsPartRange *range,
                               HsWhole *first, guint64 *count) {
  if (hs_values_range(&frame->values, range->node->range, first, count))
    return TRUE;
  blame_size(system, TRUE);
  hs_system_fail(system, range->node->span, "network.count",
                 _("the number of these components cannot be worked out"));
  return FALSE;
}

typedef struct {
  HsSystem *system;
  HsFrame *frame;
  const HsPart *part;
  HsCopyFunc visit;
  gpointer data;
  guint64 steps;
} Enumeration;

static void enumerate(Enumeration *walk, guint depth) {
  if (depth == walk->part->ranges.length) {
    walk->visit(walk->data);
    return;
  }
  const HsPartRange *range = walk->part->ranges.items[depth];
  HsWhole first = 0;
  guint64 count = 0;
  if (!evaluate_range(walk->system, walk->frame, range, &first, &count))
    return;
  walk->steps += MIN(count, HS_MOST_INSTANCES);
  hs_system_has_room(walk->system, walk->steps, range->node->span);
  for (guint64 i = 0; i < count && !walk->system->failed; i++) {
    GArray *bound = walk->frame->values.scope.bound;
    hs_values_set_index(&walk->frame->values, range->node->range->checked, first + i);
    enumerate(walk, depth + 1);
    if (bound != NULL)
      g_array_set_size(bound, bound->len - 1);
  }
}

void hs_part_enumerate(HsSystem *system, HsFrame *frame, const HsPart *part, HsCopyFunc visit,
                       gpointer data) {
  enumerate(&(Enumeration){system, frame, part, visit, data, 0}, 0);
}

static void count_copy(gpointer count) {
  ++*(guint64 *)count;
}

static guint64 count_copies(HsSystem *system, HsFrame *frame, const HsPart *part) {
  guint64 copies = 0;
  if (hs_part_copies_differ(system, part)) {
    hs_part_enumerate(system, frame, part, count_copy, &copies);
    return copies;
  }
  copies = 1;
  HS_FOREACH (HsPartRange, range, part->ranges) {
    HsWhole first = 0;
    guint64 count = 0;
    evaluate_range(system, frame, range, &first, &count);
    copies = multiply(copies, count);
    if (copies > HS_MOST_INSTANCES && !system->failed)
      report_too_many(system, range->node->span);
  }
  return copies;
}

static guint64 count_providers(const HsFrame *frame, const HsNetService *service) {
  guint64 total = 0;
  HS_FOREACH (HsBinding, binding, service->providers) {
    const HsNetPort *port = binding->port;
    guint64 inside = service->sharing == HS_NET_DISTRIBUTED && port->kind == HS_NET_PORT_PLAIN
                         ? MAX(port->degree, port->service->degree)
                         : 0;
    total += frame->copies[binding->part->index] * MAX(inside, 1);
  }
  return total;
}

/* Whether the program refuses a provider too many as it builds the network. */
static gboolean providers_take_turns(const HsNetService *service) {
  HS_FOREACH (HsBinding, binding, service->providers) {
    if (binding->instance->kind != HS_PICK_BELOW)
      return FALSE;
  }
  return TRUE;
}

gboolean hs_frame_is_empty(const HsSystem *system, HsFrame *frame, const HsNetService *service) {
  for (guint i = 0; allows_empty(system) && i < service->n_dimensions; i++) {
    guint64 count = 0;
    if (hs_values_number(&frame->values, &service->dimensions[i]->count, &count) && count == 0)
      return TRUE;
  }
  return FALSE;
}

/* The program cannot build a network in which a part must pick one of no instances. */
static void check_none_picked(HsSystem *system, const HsFrame *frame, const HsNetService *service) {
  gboolean picked = count_providers(frame, service) > 0;
  HS_FOREACH (HsBinding, binding, service->consumers) {
    picked |= frame->copies[binding->part->index] > 0 && binding->service == service &&
              (binding->rule == HS_ATTACH_NEXT || binding->rule == HS_ATTACH_INDEXED);
  }
  if (!picked)
    return;
  blame_size(system, TRUE);
  hs_system_fail(system, service->dimensions[0]->span, "network.count",
                 _("a replication must make at least one instance"));
}

static void check_providers(HsSystem *system, const HsFrame *frame, const HsNetService *service) {
  guint64 given = count_providers(frame, service);
  guint64 wanted =
      instances_of(frame, service) / count_of(frame, hs_replicated_alternation(service));
  gboolean distributed = service->sharing == HS_NET_DISTRIBUTED;
  if (distributed && service->n_dimensions == 0)
    wanted = service->degree > 0 ? service->degree : MAX(given, 1);
  if (given == wanted || !hs_check_is_on(HS_CHECK_PROVIDERS))
    return;
  gboolean is_empty_farm = given == 0 && wanted == 1 && distributed;
  if (is_empty_farm && allows_empty(system))
    return;
  blame_size(system, is_empty_farm || (given > wanted && providers_take_turns(service)));
  const HsBinding *last = service->providers.items[service->providers.length - 1];
  HsDiagnostic *error = hs_system_fail(
      system, last->span, "mismatch.providers",
      ngettext("the network has %s provider of %s, but the parallel has %s",
               "the network has %s providers of %s, but the parallel has %s", wanted),
      format_count(system, wanted), service->name, format_count(system, given));
  if (wanted == 1 && !distributed && service->n_dimensions == 0)
    hs_note(error, service->span, _("declare %s distributed, or give each provider an alias of it"),
            service->name);
  else
    hs_note(error, service->span, _("%s is declared here"), service->name);
}

/* Each client that attaches by HS_ATTACH_NEXT needs an instance of its own. */
static void check_enough_instances(HsSystem *system, const HsFrame *frame,
                                   const HsNetService *service) {
  guint64 taken = 0;
  HS_FOREACH (HsBinding, binding, service->consumers) {
    if (binding->rule != HS_ATTACH_NEXT || binding->service != service)
      continue;
    taken += frame->copies[binding->part->index];
    if (taken <= instances_of(frame, service))
      continue;
    hs_note(hs_system_fail(system, binding->span, "mismatch.clients",
                           _("each client of %s takes the next of its instances, and none is left "
                             "for %s"),
                           service->name, binding->part->name),
            service->dimensions[0]->span, _("it is replicated here"));
    return;
  }
}

/* How many clients a service has, or 0 if that cannot be seen from this level. */
static guint64 count_clients(const HsFrame *frame, const HsNetService *service) {
  guint64 total = 0;
  if (service->provided_port != NULL || service->n_dimensions > 0)
    return 0;
  if (service->providers.length > 0 && frame->copies == NULL)
    return 0;
  HS_FOREACH (HsBinding, binding, service->consumers) {
    if (frame->copies == NULL || binding->part->process->stage != HS_NET_IMPLEMENTED)
      return 0;
    total += binding->service == service ? frame->copies[binding->part->index] : 1;
  }
  if (total > 0)
    return total;
  HS_FOREACH (HsNetLink, link, service->clients) {
    const HsNetService *client = link->from;
    if (client->sharing == HS_NET_DISTRIBUTED && client->degree == 0)
      return 0;
    guint64 instances = link->line->n_indices > 0 ? 1 : instances_of(frame, client);
    total += instances * (client->sharing == HS_NET_DISTRIBUTED ? client->degree : 1);
  }
  return total;
}

/* Such a provider may serve for only a part of the run, so it does not make an excess. */
static gboolean has_provider_within_code(const HsNetService *service) {
  HS_FOREACH (HsBinding, binding, service->providers)
    if (binding->port->only_lent)
      return TRUE;
  return FALSE;
}

static void check_clients(HsSystem *system, const HsFrame *frame, const HsNetService *service) {
  guint64 clients = count_clients(frame, service);
  if (clients == 0)
    return;
  guint64 providers =
      service->providers.length > 0 ? count_providers(frame, service) : service->degree;
  if (service->sharing == HS_NET_DISTRIBUTED && providers > clients && !frame->values.sampled &&
      !has_provider_within_code(service))
    hs_error(system->sink, service->span, "network.providers",
             ngettext("%s has more providers (%s) than its %s client can keep busy",
                      "%s has more providers (%s) than its %s clients can keep busy", clients),
             service->name, format_count(system, providers), format_count(system, clients));
  if (service->sharing == HS_NET_SYNCHRONIZED && service->degree > 1 &&
      service->degree != clients && service->consumers.length > 0 && !frame->values.sampled)
    hs_warning(system->sink, service->span, "mismatch.cycle",
               ngettext("%s serves %s clients in each cycle, but has %s client",
                        "%s serves %s clients in each cycle, but has %s clients", clients),
               service->name, format_count(system, service->degree), format_count(system, clients));
}

/* A part with a network must provide each instance that its array of ports is attached to. */
static void check_array_ports(HsSystem *system, const HsFrame *frame) {
  HS_FOREACH (HsNetPort, port, frame->network->ports) {
    guint64 inside = instances_of(frame, port->service);
    if (port->provider && frame->ports[port->index].count > inside &&
        hs_check_is_on(HS_CHECK_PROVIDERS))
      hs_system_fail(system, frame->part->span, "mismatch.degree",
                     _("the interface and the network give %s different numbers of priorities"),
                     port->service->name);
  }
}

void hs_frame_count(HsSystem *system, HsFrame *frame) {
  const HsNetwork *network = frame->network;
  count_replications(system, frame);
  if (system->options.with_parts) {
    frame->copies = HS_NEW_ARRAY(system->arena, guint64, network->parts.length + 1);
    HS_FOREACH (HsPart, part, network->parts) {
      frame->copies[part->index] = system->failed ? 0 : count_copies(system, frame, part);
    }
  }
  if (!system->failed && system->options.sizes != NULL && frame->ports != NULL)
    check_array_ports(system, frame);
  if (system->failed)
    return;
  HS_FOREACH (HsNetService, service, network->services) {
    if (system->options.with_parts && hs_frame_is_empty(system, frame, service)) {
      check_none_picked(system, frame, service);
    } else if (system->options.with_parts && service->providers.length > 0) {
      check_providers(system, frame, service);
      check_enough_instances(system, frame, service);
    }
    /* A service with no provider among the parts is judged once, with its level alone. */
    if (service->sharing > HS_NET_SHARED &&
        system->options.with_parts == (service->providers.length > 0))
      check_clients(system, frame, service);
  }
}
