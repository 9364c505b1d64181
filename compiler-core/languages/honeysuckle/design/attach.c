/* Attaches each copy of each part to the nodes of its frame, by the rules of wiring.h. A part with
 * a network gets a frame of its own; one with code adds its conducts. */
#include "compiler-core/languages/honeysuckle/design/system.h"

/* Copies that are attached alike can only differ in pairs. */
enum { ALIKE_COPIES = 2 };

typedef struct {
  HsSystem *system;
  HsFrame *frame;
  GHashTable *turns;
  GHashTable *provided; /* The nodes that have a provider. */
  guint32 *next;        /* For each service and role: the rank that is taken next. */
  guint64 *passed;      /* Likewise, how many copies have had their turn, kept or not. */
  const HsPart *part;
  guint64 copy;        /* From 1. */
  guint32 *instances;  /* For each port; HS_NO_ID if it has none. */
  HsAttachment *ports; /* For each port. */
} Placer;

static guint turn_of(const HsBinding *binding) {
  return 2 * binding->service->index + (binding->port->provider ? 1 : 0);
}

static guint32 size_of(const HsFrame *frame, const HsNetService *service) {
  return hs_frame_size(frame, service->dimensions[0]) *
         hs_frame_size(frame, service->dimensions[1]);
}

static guint32 indexed_instance(Placer *placer, const HsBinding *binding) {
  const HsNetService *service = binding->service;
  guint32 ranks[2] = {0, 0};
  for (guint i = 0; i < binding->n_indices; i++) {
    if (!hs_frame_locate(placer->system, placer->frame, service, service->dimensions[i],
                         &binding->indices[i], &ranks[i]))
      return HS_NO_ID;
  }
  return ranks[0] * hs_frame_size(placer->frame, service->dimensions[1]) + ranks[1];
}

static guint32 followed_instance(const Placer *placer, const HsBinding *binding) {
  guint32 via = placer->instances[binding->via->port->index];
  const HsFrame *frame = placer->frame;
  if (via == HS_NO_ID ||
      (binding->chain != NULL && (via + 1) % hs_frame_size(frame, binding->chain) == 0))
    return HS_NO_ID;
  return (guint64)(via + binding->step) * hs_frame_size(frame, binding->scale) /
         hs_frame_size(frame, binding->divisor);
}

static guint32 choose_instance(Placer *placer, const HsBinding *binding) {
  switch (binding->rule) {
  case HS_ATTACH_NEXT: {
    guint32 *next = &placer->next[turn_of(binding)];
    guint32 instance = *next;
    *next += hs_frame_size(placer->frame, binding->width);
    return instance;
  }
  case HS_ATTACH_INDEXED:
    return indexed_instance(placer, binding);
  case HS_ATTACH_FOLLOW:
    return followed_instance(placer, binding);
  default:
    return 0;
  }
}

static HsAttachment attachment(Placer *placer, const HsNetService *service, guint32 instance,
                               guint32 width) {
  if (instance == HS_NO_ID || instance + width > size_of(placer->frame, service))
    return (HsAttachment){0};
  const HsFamily *family = hs_facts(service)->unit->families.items[0];
  HsNodeId *nodes = HS_NEW_ARRAY(placer->system->arena, HsNodeId, width);
  for (guint32 i = 0; i < width; i++)
    nodes[i] = hs_frame_node(placer->frame, family, instance + i, service);
  return (HsAttachment){nodes, width, FALSE};
}

static void attach(Placer *placer, const HsBinding *binding) {
  const HsNetService *service = binding->service;
  guint32 instance = choose_instance(placer, binding);
  guint32 width = hs_frame_size(placer->frame, binding->width);
  placer->instances[binding->port->index] = instance;
  if (instance == HS_NO_ID && binding->after_chain != NULL) {
    service = binding->after_chain;
    instance = 0;
  }
  HsAttachment *port = &placer->ports[binding->port->index];
  *port = attachment(placer, service, instance, width);
  port->one_of_many = binding->port->provider && service->sharing == HS_NET_DISTRIBUTED;
}

static gboolean all_providers_are_designed(const HsNetService *service) {
  HS_FOREACH (HsBinding, binding, service->providers) {
    if (!hs_level_is_designed(binding->part->process))
      return FALSE;
  }
  return TRUE;
}

static void delegate(Placer *placer) {
  const HsPart *part = placer->part;
  HsFrame *child = hs_system_add_frame(placer->system, part->process, part->span);
  child->parent = placer->frame;
  child->part = part;
  child->copy = part->ranges.length > 0 ? placer->copy : 0;
  child->ports = placer->ports;
  if (part->process->enclosing != NULL)
    g_array_append_vals(child->values.known, placer->frame->values.known->data,
                        placer->frame->values.known->len);
  for (guint i = 0; i < part->configuration.length; i++) {
    guint64 value = 0;
    if (hs_values_number(&placer->frame->values, part->configuration.items[i], &value))
      hs_values_configure(&child->values, part->process, i, value);
  }
  child->values.sampled = placer->frame->values.sampled;
  HS_FOREACH (HsBinding, binding, part->bindings) {
    const HsAttachment *port = &placer->ports[binding->port->index];
    if (!binding->port->provider ||
        (port->one_of_many && !all_providers_are_designed(binding->service)))
      continue;
    for (guint32 i = 0; i < port->count; i++)
      g_hash_table_add(placer->turns, hs_turn_key(port->nodes[i], NULL));
  }
}

/* The declared links of what this copy provides end where its own ports do. */
static void record_turns(Placer *placer) {
  HS_FOREACH (HsBinding, client, placer->part->bindings) {
    const HsAttachment *end = &placer->ports[client->port->index];
    if (client->port->provider || client->link == NULL || end->count != 1 ||
        client->service->n_dimensions == 0 || client->rule == HS_ATTACH_FOLLOW)
      continue;
    HS_FOREACH (HsBinding, provider, placer->part->bindings) {
      const HsAttachment *start = &placer->ports[provider->port->index];
      for (guint32 i = 0; provider->port->provider && i < start->count; i++)
        g_hash_table_insert(placer->turns, hs_turn_key(start->nodes[i], client->service),
                            GUINT_TO_POINTER(end->nodes[0]));
    }
  }
}

/* A service with no port is in the same instance of its component as those that have one. */
static HsAttachment end_of(Placer *placer, const HsBinding *port, const HsNetService *service) {
  if (port != NULL)
    return placer->ports[port->port->index];
  guint32 instance = 0;
  HS_FOREACH (HsBinding, binding, placer->part->bindings) {
    if (binding->port->provider && hs_component_of(binding->service) == hs_component_of(service))
      instance = placer->instances[binding->port->index];
  }
  return attachment(placer, service, instance, hs_frame_size(placer->frame, hs_levels_of(service)));
}

static void add_uses(Placer *placer, const HsStoredConduct *stored, HsNodeId from,
                     guint32 first_group) {
  for (guint i = 0; i < stored->conduct.n_uses; i++) {
    const HsUse *use = &stored->conduct.uses[i];
    HsAttachment end = end_of(placer, use->port, use->service);
    for (guint32 k = 0; k < end.count; k++)
      hs_system_add_link(placer->system,
                         (HsDigraphLink){from, end.nodes[k], first_group + use->group,
                                         use->interleaved, &stored->use_origins[i]});
  }
}

static HsNodeId add_actor(Placer *placer, const HsStoredConduct *stored, guint32 component,
                          guint32 level) {
  HsDigraphNode node = {component, level, HS_NODE_CLIENT, 0, &stored->origin};
  guint32 copy = placer->part->ranges.length > 0 ? placer->copy : 0;
  return hs_system_add_node(placer->system, node, (HsNodeFacts){placer->frame, {copy, 0}});
}

static HsNodeId add_clause(Placer *placer, const HsStoredConduct *stored, guint ordinal) {
  HsAttachment end = end_of(placer, stored->conduct.port, stored->conduct.service);
  if (end.count == 0)
    return HS_NO_ID;
  gboolean above = stored->conduct.above;
  HsDigraphNode beside = placer->system->graph->nodes[end.nodes[above ? 0 : end.count - 1]];
  guint32 offset = MIN(ordinal, HS_LEVEL_STRIDE / 2 - 2) + 1;
  return add_actor(placer, stored, beside.component,
                   beside.level + offset - (above ? HS_LEVEL_STRIDE / 2 : 0));
}

static void add_conducts(Placer *placer) {
  g_autoptr(GHashTable) alternations = g_hash_table_new(NULL, NULL);
  guint ordinal = 0;
  guint32 group = G_MAXINT32 / 2; /* Past any declared link's. */
  HS_FOREACH (HsStoredConduct, stored, placer->part->implicit_clients) {
    const HsImplicitClient *conduct = &stored->conduct;
    if (conduct->kind == HS_IMPLICIT_LINKS) {
      HsAttachment end = end_of(placer, conduct->port, conduct->service);
      for (guint32 i = 0; i < end.count; i++)
        add_uses(placer, stored, end.nodes[i], group);
      group += conduct->n_uses > 0 ? conduct->uses[conduct->n_uses - 1].group + 1 : 0;
    } else if (conduct->kind == HS_IMPLICIT_CLAUSE &&
               (conduct->port != NULL || conduct->service != NULL)) {
      add_uses(placer, stored, add_clause(placer, stored, ordinal++), 0);
    } else {
      gpointer key = GUINT_TO_POINTER(conduct->alternation);
      gpointer component = NULL;
      if (conduct->kind == HS_IMPLICIT_PURE_CLIENT ||
          !g_hash_table_lookup_extended(alternations, key, NULL, &component))
        component = GUINT_TO_POINTER(hs_digraph_add_component(placer->system->graph));
      if (conduct->kind == HS_IMPLICIT_CLAUSE)
        g_hash_table_insert(alternations, key, component);
      add_uses(placer, stored, add_actor(placer, stored, GPOINTER_TO_UINT(component), ordinal++),
               0);
    }
  }
}

/* Indices in second lists can put two providers on one instance, and so leave another with none. */
static void check_single_providers(Placer *placer) {
  HS_FOREACH (HsBinding, binding, placer->part->bindings) {
    const HsAttachment *port = &placer->ports[binding->port->index];
    if (binding->port->provider && !port->one_of_many && port->count > 0 &&
        !g_hash_table_add(placer->provided, GUINT_TO_POINTER(port->nodes[0])) &&
        !placer->system->failed)
      hs_system_fail(placer->system, binding->span, "mismatch.providers",
                     _("an earlier component already provides this instance of %s"),
                     binding->service->name);
  }
}

static void place_copy(gpointer data) {
  Placer *placer = data;
  const HsPart *part = placer->part;
  if (!hs_system_has_room(placer->system, part->implicit_clients.length, part->span))
    return;
  placer->copy++;
  placer->ports = HS_NEW_ARRAY(placer->system->arena, HsAttachment, part->bindings.length + 1);
  for (int provider = TRUE; provider >= FALSE; provider--) {
    HS_FOREACH (HsBinding, binding, part->bindings) {
      if (binding->port->provider == provider)
        attach(placer, binding);
    }
  }
  check_single_providers(placer);
  if (hs_level_is_designed(part->process)) {
    delegate(placer);
    return;
  }
  record_turns(placer);
  if (part->implicit_clients.length > 0)
    add_conducts(placer);
}

static void place_part(Placer *placer, const HsPart *part) {
  g_autofree guint32 *instances = g_new0(guint32, part->bindings.length + 1);
  const HsFrame *frame = placer->frame;
  guint64 copies = frame->copies[part->index];
  guint64 start = G_MAXUINT64;
  placer->part = part;
  placer->copy = 0;
  placer->instances = instances;
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->rule != HS_ATTACH_NEXT)
      continue;
    start = placer->passed[turn_of(binding)];
    placer->passed[turn_of(binding)] += copies;
  }
  if (hs_part_is_varied(part)) {
    hs_part_enumerate(placer->system, placer->frame, part, place_copy, placer);
    return;
  }
  guint64 first = start != G_MAXUINT64 ? hs_frame_rank(frame, start) : 0;
  guint64 kept = start != G_MAXUINT64         ? hs_frame_rank(frame, start + copies) - first
                 : placer->system->plan.exact ? copies
                                              : MIN(copies, ALIKE_COPIES);
  hs_system_has_room(placer->system, kept, part->span);
  for (guint64 i = 0; i < kept && !placer->system->failed; i++) {
    if (start != G_MAXUINT64)
      placer->copy = hs_frame_instance(frame, first + i) - start - 1;
    place_copy(placer);
  }
}

void hs_frame_place_parts(HsSystem *system, HsFrame *frame, GHashTable *turns) {
  guint n_turns = 2 * frame->network->services.length + 1;
  g_autofree guint32 *next = g_new0(guint32, n_turns);
  g_autofree guint64 *passed = g_new0(guint64, n_turns);
  g_autoptr(GHashTable) provided = g_hash_table_new(NULL, NULL);
  Placer placer = {.system = system,
                   .frame = frame,
                   .turns = turns,
                   .provided = provided,
                   .next = next,
                   .passed = passed};
  HS_FOREACH (HsPart, part, frame->network->parts) {
    place_part(&placer, part);
  }
}
