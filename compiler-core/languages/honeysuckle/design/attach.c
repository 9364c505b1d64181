/* Attaches each copy of each part to the nodes of its frame, by evaluating the picks of wiring.h.
 * It counts in ranks, since a frame may be shortened.
 *
 * What follows depends on the part. A part with a network gets a child frame, whose links replace
 * those that this level declares for the services that the part provides. A part with code keeps
 * the declared links, and adds its implicit clients (design.h) and the links of its responses
 * (responses.c).
 *
 * Take `alternate for 2` over Job, with A > Job written before B > Job. By the text alone, A would
 * get Job:1. But if the part that provides B stands first in the `parallel`, that part's client
 * port takes Job:1, so an override (system.h) sends B's link there, and A's to Job:2. */
#include "compiler-core/languages/honeysuckle/design/providers.h"

#include "compiler-core/languages/honeysuckle/check/preemption.h"

/* Of the copies of a part that all attach to the same nodes, two are enough to show a conflict
 * between them. */
enum { IDENTICAL_COPIES_KEPT = 2 };

typedef struct {
  HsSystem *system;
  HsFrame *frame;
  GHashTable *overrides;
  GArray *waits; /* HsWait */
  HsProviders providers;
  guint32 *next;        /* By counter_of: the rank that HS_ATTACH_NEXT gives next. */
  guint64 *copies_seen; /* By counter_of: how many copies came before, kept or not. */

  /* The copy that is being attached. */
  const HsPart *part;
  guint64 copy;        /* From 1. */
  guint32 *instances;  /* For each port; HS_NO_ID if it has none. */
  HsAttachment *ports; /* For each port. */
} Attacher;

/* HS_ATTACH_NEXT counts the providers and the clients of each service apart. */
static guint counter_of(const HsBinding *binding) {
  return 2 * binding->service->index + (binding->port->provider ? 1 : 0);
}

static guint32 size_of(const HsFrame *frame, const HsNetService *service) {
  return hs_frame_size(frame, service->dimensions[0]) *
         hs_frame_size(frame, service->dimensions[1]);
}

static guint32 take(Attacher *attacher, const HsBinding *binding) {
  guint32 *next = &attacher->next[counter_of(binding)];
  guint32 instance = *next;
  *next += hs_frame_size(attacher->frame, binding->width);
  return instance;
}

/* HS_NO_ID if a condition fails, which counts.c reports. No count is 0 here. */
static guint32 evaluate(Attacher *attacher, const HsBinding *binding, const HsPick *pick) {
  guint32 left = pick->left != NULL ? evaluate(attacher, binding, pick->left) : 0;
  guint32 right = pick->right != NULL ? evaluate(attacher, binding, pick->right) : 1;
  guint32 rank = HS_NO_ID;
  if (left == HS_NO_ID || right == HS_NO_ID)
    return HS_NO_ID;
  switch (pick->kind) {
  case HS_PICK_CONSTANT:
    return pick->constant;
  case HS_PICK_COUNT:
    return hs_frame_size(attacher->frame, pick->replication);
  case HS_PICK_INSTANCES:
    return size_of(attacher->frame, binding->service);
  case HS_PICK_TAKE:
    return take(attacher, binding);
  case HS_PICK_VIA:
    return attacher->instances[binding->via->port->index];
  case HS_PICK_INDEX:
    hs_frame_locate(attacher->system, attacher->frame, binding->service, pick->replication,
                    pick->index, &rank);
    return rank;
  case HS_PICK_BELOW:
    return left < right ? left : HS_NO_ID;
  case HS_PICK_ADD:
    return left + right;
  case HS_PICK_MULTIPLY:
    return left * right;
  case HS_PICK_DIVIDE:
    return left / right;
  default:
    return left % right;
  }
}

/* The nodes of `width` instances, `stride` apart; none if they are not all in range. */
static HsAttachment attachment(Attacher *attacher, const HsNetService *service, guint32 instance,
                               guint32 width, guint32 stride) {
  if (instance == HS_NO_ID || instance + (width - 1) * stride >= size_of(attacher->frame, service))
    return (HsAttachment){0};
  const HsFamily *family = hs_service_info(service)->unit->families.items[0];
  HsNodeId *nodes = HS_NEW_ARRAY(attacher->system->arena, HsNodeId, width);
  for (guint32 i = 0; i < width; i++)
    nodes[i] = hs_frame_node(attacher->frame, family, instance + i * stride, service);
  return (HsAttachment){.nodes = nodes, .count = width};
}

static void attach_port(Attacher *attacher, const HsBinding *binding) {
  const HsNetService *service = binding->service;
  guint32 instance = evaluate(attacher, binding, binding->instance);
  if (binding->chain_goes_on != NULL && evaluate(attacher, binding, binding->chain_goes_on) == 0)
    instance = HS_NO_ID;
  guint32 width = hs_frame_size(attacher->frame, binding->width);
  attacher->instances[binding->port->index] = instance;
  if (instance == HS_NO_ID && binding->after_chain != NULL) {
    service = binding->after_chain;
    instance = 0;
  }
  HsAttachment *port = &attacher->ports[binding->port->index];
  *port = attachment(attacher, service, instance, width,
                     hs_frame_size(attacher->frame, binding->stride));
  port->one_of_many = binding->port->provider && service->sharing == HS_NET_DISTRIBUTED;
  const HsAttachment *outside = attacher->frame->ports;
  port->nowhere = port->count == 0 || (service->consumed_port != NULL && outside != NULL &&
                                       outside[service->consumed_port->index].nowhere);
  attacher->system->needs_values |= port->nowhere || binding->width != NULL;
}

static void find_loose_end(Attacher *attacher) {
  HsSystem *system = attacher->system;
  HS_FOREACH (HsBinding, binding, attacher->part->bindings) {
    if (!attacher->ports[binding->port->index].nowhere || system->loose_end != NULL ||
        system->failed)
      continue;
    /* The last of a chain stands only for itself. Within it, a copy may stand for others. */
    gboolean is_last = attacher->ports[binding->port->index].count == 0;
    system->loose_use = hs_part_find_use(attacher->frame, binding, is_last ? attacher->copy : 0);
    system->loose_end = system->loose_use.source != NULL ? binding : NULL;
  }
}

static void pass_samples(HsFrame *child, HsValues *outer) {
  const HsPart *part = child->part;
  if (part->process->enclosing != NULL)
    g_array_append_vals(child->values.known, outer->known->data, outer->known->len);
  for (guint i = 0; i < part->configuration.length; i++) {
    guint64 value = 0;
    if (hs_values_number(outer, part->configuration.items[i], &value))
      hs_values_configure(&child->values, part->process, i, value);
  }
  child->values.sampled = outer->sampled;
}

/* Whether a higher clause can run while the `parallel` goes from one copy to the next. */
static gboolean gives_way_between_copies(const HsPart *part) {
  HS_FOREACH (HsPartRange, each, part->ranges) {
    const HsCheckedRange *range = each->node->range->checked;
    if (each != part->ranges.items[0] &&
        (hs_term_gives_way(range->from) || hs_term_gives_way(range->to) ||
         hs_term_gives_way(range->count)))
      return TRUE;
  }
  return hs_line_gives_way(part->node);
}

/* A frame stands for the copies that are left out too, so its index is any of the range. But the
 * last of a chain stands only for itself, and may need to know that it is the last. */
static void pass_forms(const HsSystem *system, HsFrame *child) {
  const HsPart *part = child->part;
  const HsLinearScope *outer = &child->parent->values.scope;
  guint bound = outer->bound->len;
  gboolean is_last = FALSE;
  for (guint i = 0; i < part->bindings.length; i++) {
    const HsBinding *binding = part->bindings.items[i];
    is_last |= child->ports[i].count == 0 && binding->chain_goes_on != NULL;
  }
  if (is_last && !hs_part_passes_index(part))
    hs_part_bind_indices(outer, child->parent, part, child->copy);
  else if (!hs_part_copies_differ(system, part))
    hs_part_bind_indices(outer, child->parent, part, 0);
  HsLinearScope inside = *outer;
  if (inside.reread.source == NULL && part->ranges.length > 0 &&
      (part->process->enclosing != NULL || gives_way_between_copies(part)))
    inside.reread = part->node->extent;
  if (part->process->enclosing != NULL) {
    g_array_append_vals(child->values.scope.bound, outer->bound->data, outer->bound->len);
    child->values.scope.reread = inside.reread;
  } else {
    hs_linear_pass(&inside, part->node, child->values.scope.bound);
  }
  g_array_set_size(outer->bound, bound);
}

static gboolean all_providers_are_designed(const HsNetService *service) {
  HS_FOREACH (HsBinding, binding, service->providers) {
    if (!hs_level_is_designed(binding->part->process))
      return FALSE;
  }
  return TRUE;
}

/* Queues a frame for a part with a network, and records that the part's network gives the links of
 * what it provides. A distributed service keeps its declared links if any of its providers is
 * code. */
static void add_child_frame(Attacher *attacher) {
  const HsPart *part = attacher->part;
  HsFrame *child = hs_system_add_frame(attacher->system, part->process, part->span);
  child->parent = attacher->frame;
  child->part = part;
  child->copy = part->ranges.length > 0 ? attacher->copy : 0;
  child->ports = attacher->ports;
  if (attacher->system->options.sizes != NULL)
    pass_forms(attacher->system, child);
  else
    pass_samples(child, &attacher->frame->values);
  HS_FOREACH (HsBinding, binding, part->bindings) {
    const HsAttachment *port = &attacher->ports[binding->port->index];
    if (!binding->port->provider ||
        (port->one_of_many && !all_providers_are_designed(binding->service)))
      continue;
    for (guint32 i = 0; i < port->count; i++)
      g_hash_table_add(attacher->overrides, hs_override_key(port->nodes[i], NULL));
  }
}

/* Sends the declared links of the services that this copy provides to the instances that the copy's
 * client ports are attached to. */
static void override_link_targets(Attacher *attacher) {
  HS_FOREACH (HsBinding, client, attacher->part->bindings) {
    const HsAttachment *end = &attacher->ports[client->port->index];
    if (client->port->provider || client->link == NULL || end->count != 1 ||
        client->service->n_dimensions == 0 || client->rule == HS_ATTACH_FOLLOW)
      continue;
    HS_FOREACH (HsBinding, provider, attacher->part->bindings) {
      const HsAttachment *start = &attacher->ports[provider->port->index];
      for (guint32 i = 0; provider->port->provider && i < start->count; i++)
        g_hash_table_insert(attacher->overrides, hs_override_key(start->nodes[i], client->service),
                            GUINT_TO_POINTER(end->nodes[0]));
    }
  }
}

/* The nodes of `port`. If that is NULL, those of `service`, which is fed back without a port: it is
 * in the same instance of its component as the services that this copy does provide by a port. */
static HsAttachment attachment_for(Attacher *attacher, const HsBinding *port,
                                   const HsNetService *service) {
  if (port != NULL)
    return attacher->ports[port->port->index];
  guint32 instance = 0;
  HS_FOREACH (HsBinding, binding, attacher->part->bindings) {
    if (binding->port->provider && hs_component_of(binding->service) == hs_component_of(service))
      instance = attacher->instances[binding->port->index];
  }
  return attachment(attacher, service, instance,
                    hs_frame_size(attacher->frame, hs_replicated_alternation(service)), 1);
}

static void add_uses(Attacher *attacher, const HsStoredClient *stored, HsNodeId from,
                     guint32 first_group) {
  for (guint i = 0; i < stored->client.n_uses; i++) {
    const HsUse *use = &stored->client.uses[i];
    HsAttachment end = attachment_for(attacher, use->port, use->service);
    for (guint32 k = 0; k < end.count; k++)
      hs_system_add_link(attacher->system,
                         (HsDigraphLink){from, end.nodes[k], first_group + use->group,
                                         use->interleaved, &stored->use_origins[i], 0});
  }
}

static HsNodeId add_client_node(Attacher *attacher, const HsStoredClient *stored, guint32 component,
                                guint32 level) {
  HsDigraphNode node = {
      .component = component, .level = level, .flags = HS_NODE_CLIENT, .origin = &stored->origin};
  guint32 copy = attacher->part->ranges.length > 0 ? attacher->copy : 0;
  return hs_system_add_node(attacher->system, node, (HsNodeInfo){attacher->frame, {copy, 0}});
}

/* Adds the node of a `quiet` or timing clause, at a priority level just below or above its
 * neighbouring service. `ordinal` keeps a part's clauses in the order written. */
static HsNodeId add_clause(Attacher *attacher, const HsStoredClient *stored, guint ordinal) {
  HsAttachment end = attachment_for(attacher, stored->client.port, stored->client.service);
  if (end.count == 0)
    return HS_NO_ID;
  gboolean above = stored->client.above;
  HsDigraphNode beside = attacher->system->graph->nodes[end.nodes[above ? 0 : end.count - 1]];
  guint32 offset = MIN(ordinal, HS_MOST_CLAUSES - 1) + 1;
  return add_client_node(attacher, stored, beside.component,
                         beside.level + offset - (above ? HS_PRIORITY_STRIDE / 2 : 0));
}

/* `alternations` has the component of each `when` that provides nothing. */
static void add_implicit_clients(Attacher *attacher) {
  g_autoptr(GHashTable) alternations = g_hash_table_new(NULL, NULL);
  guint ordinal = 0;
  guint32 group = G_MAXINT32 / 2; /* Past any declared link's. */
  HS_FOREACH (HsStoredClient, stored, attacher->part->implicit_clients) {
    const HsImplicitClient *client = &stored->client;
    if (client->tentative && attacher->system->options.as_declared)
      continue;
    if (client->kind == HS_IMPLICIT_WITHDRAWN) {
      HsAttachment end = attachment_for(attacher, client->port, NULL);
      for (guint32 i = 0; i < end.count; i++)
        attacher->system->graph->nodes[end.nodes[i]].flags |= HS_NODE_WITHDRAWN;
    } else if (client->kind == HS_IMPLICIT_LINKS) {
      HsAttachment end = attachment_for(attacher, client->port, client->service);
      for (guint32 i = 0; i < end.count; i++)
        add_uses(attacher, stored, end.nodes[i], group);
      group += client->n_uses > 0 ? client->uses[client->n_uses - 1].group + 1 : 0;
    } else if (client->kind == HS_IMPLICIT_CLAUSE &&
               (client->port != NULL || client->service != NULL)) {
      add_uses(attacher, stored, add_clause(attacher, stored, ordinal++), 0);
    } else {
      gpointer key = GUINT_TO_POINTER(client->alternation);
      gpointer component = NULL;
      if (client->kind == HS_IMPLICIT_PURE_CLIENT ||
          !g_hash_table_lookup_extended(alternations, key, NULL, &component))
        component = GUINT_TO_POINTER(hs_digraph_add_component(attacher->system->graph));
      if (client->kind == HS_IMPLICIT_CLAUSE)
        g_hash_table_insert(alternations, key, component);
      add_uses(attacher, stored,
               add_client_node(attacher, stored, GPOINTER_TO_UINT(component), ordinal++), 0);
    }
  }
}

/* Records what instance `rank` of the provider port waits for, by the uses of one group, of which
 * there are one or two. An array of client ports has an element for each instance. */
static void add_wait(Attacher *attacher, const HsStoredClient *response, guint first, guint count,
                     HsNodeId from, guint32 rank) {
  HsWait wait = {0};
  for (guint i = first; i < first + count; i++) {
    const HsUse *use = &response->client.uses[i];
    HsAttachment end = attachment_for(attacher, use->port, use->service);
    if (end.count > 0)
      wait.links[wait.count++] =
          (HsDigraphLink){from, end.nodes[MIN(rank, end.count - 1)],
                          .interleaved = use->interleaved, .origin = &response->use_origins[i]};
  }
  if (wait.count > 0)
    g_array_append_val(attacher->waits, wait);
}

static void add_waits(Attacher *attacher, const HsStoredClient *response) {
  const HsImplicitClient *client = &response->client;
  HsAttachment start = attachment_for(attacher, client->port, client->service);
  for (guint i = 0, count = 0; i < client->n_uses; i += count) {
    count = i + 1 < client->n_uses && client->uses[i + 1].group == client->uses[i].group ? 2 : 1;
    for (guint32 rank = 0; rank < start.count; rank++)
      add_wait(attacher, response, i, count, start.nodes[rank], rank);
  }
}

static void attach_copy(gpointer data) {
  Attacher *attacher = data;
  const HsPart *part = attacher->part;
  if (!hs_system_has_room(attacher->system, part->implicit_clients.length, part->span))
    return;
  attacher->copy++;
  attacher->ports = HS_NEW_ARRAY(attacher->system->arena, HsAttachment, part->bindings.length + 1);
  for (int provider = TRUE; provider >= FALSE; provider--) {
    HS_FOREACH (HsBinding, binding, part->bindings) {
      if (binding->port->provider == provider)
        attach_port(attacher, binding);
    }
  }
  hs_providers_add(&attacher->providers, part, attacher->ports);
  HsPartCopy copy = {.frame = attacher->frame,
                     .part = part,
                     .copy = part->ranges.length > 0 ? attacher->copy : 0,
                     .ports = attacher->ports,
                     .first_client = attacher->system->graph->n_nodes};
  if (hs_level_is_designed(part->process)) {
    add_child_frame(attacher);
  } else {
    hs_providers_check_one_instance(&attacher->providers, part, attacher->instances);
    override_link_targets(attacher);
    if (attacher->system->options.sizes != NULL)
      find_loose_end(attacher);
    if (part->implicit_clients.length > 0)
      add_implicit_clients(attacher);
    for (guint i = 0; i < part->responses.length && !attacher->system->options.as_declared; i++)
      add_waits(attacher, part->responses.items[i]);
  }
  copy.end_of_clients = attacher->system->graph->n_nodes;
  g_array_append_val(attacher->system->copies, copy);
}

/* Attaches the copies of a part that matter: all, if they differ; those whose instances are kept,
 * if they take instances by HS_ATTACH_NEXT; otherwise just IDENTICAL_COPIES_KEPT. `start` is how
 * many copies took an instance before this part's first, or G_MAXUINT64 if the part takes none. */
static void attach_part(Attacher *attacher, const HsPart *part) {
  g_autofree guint32 *instances = g_new0(guint32, part->bindings.length + 1);
  const HsFrame *frame = attacher->frame;
  guint64 copies = frame->copies[part->index];
  guint64 start = G_MAXUINT64;
  attacher->part = part;
  attacher->copy = 0;
  attacher->instances = instances;
  attacher->system->needs_values |= hs_part_passes_index(part);
  HS_FOREACH (HsPartRange, each, part->ranges) {
    /* Only hs_linear_count knows whether such a range has a gap. */
    attacher->system->needs_values |=
        each->node->range->checked->index->class->kind == HS_CLASS_CHARACTER;
  }
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->rule != HS_ATTACH_NEXT)
      continue;
    start = attacher->copies_seen[counter_of(binding)];
    attacher->copies_seen[counter_of(binding)] += copies;
  }
  if (hs_part_copies_differ(attacher->system, part)) {
    hs_part_enumerate(attacher->system, attacher->frame, part, attach_copy, attacher);
    return;
  }
  guint64 first = start != G_MAXUINT64 ? hs_frame_rank(frame, start) : 0;
  guint64 kept = start != G_MAXUINT64              ? hs_frame_rank(frame, start + copies) - first
                 : attacher->system->options.exact ? copies
                                                   : MIN(copies, IDENTICAL_COPIES_KEPT);
  hs_system_has_room(attacher->system, kept, part->span);
  for (guint64 i = 0; i < kept && !attacher->system->failed; i++) {
    if (start != G_MAXUINT64)
      attacher->copy = hs_frame_instance(frame, first + i) - start - 1;
    attach_copy(attacher);
  }
}

void hs_frame_attach_parts(HsSystem *system, HsFrame *frame, GHashTable *overrides, GArray *waits) {
  guint n_counters = 2 * frame->network->services.length + 1;
  g_autofree guint32 *next = g_new0(guint32, n_counters);
  g_autofree guint64 *copies_seen = g_new0(guint64, n_counters);
  g_autoptr(GHashTable) provided = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) covered = g_hash_table_new(NULL, NULL);
  Attacher attacher = {.system = system,
                       .frame = frame,
                       .overrides = overrides,
                       .waits = waits,
                       .providers = {system, frame, provided, covered},
                       .next = next,
                       .copies_seen = copies_seen};
  HS_FOREACH (HsPart, part, frame->network->parts) {
    attach_part(&attacher, part);
  }
  hs_providers_check_all(&attacher.providers);
}
