/* Spells out each attach rule of wiring.h as an expression for the instance. */
#include "compiler-core/languages/honeysuckle/design/private.h"

static const HsPick *pick(HsArena *arena, HsPick value) {
  return hs_arena_copy(arena, &value, sizeof value);
}

static const HsPick *constant(HsArena *arena, guint value) {
  return pick(arena, (HsPick){HS_PICK_CONSTANT, .constant = value});
}

static const HsPick *count(HsArena *arena, const HsNetReplication *replication) {
  return pick(arena, (HsPick){HS_PICK_COUNT, .replication = replication});
}

static const HsPick *apply(HsArena *arena, HsPickKind kind, const HsPick *left,
                           const HsPick *right) {
  return pick(arena, (HsPick){kind, .left = left, .right = right});
}

/* Clients start again at the first instance when each has one. So do the providers of a distributed
 * service; any other provider needs an instance of its own. */
static const HsPick *next_instance(HsArena *arena, const HsBinding *binding) {
  const HsPick *taken = pick(arena, (HsPick){.kind = HS_PICK_TAKE});
  const HsPick *instances = pick(arena, (HsPick){.kind = HS_PICK_INSTANCES});
  gboolean alone = binding->port->provider && binding->service->sharing != HS_NET_DISTRIBUTED;
  return apply(arena, alone ? HS_PICK_BELOW : HS_PICK_REMAINDER, taken, instances);
}

static const HsPick *indexed_instance(HsArena *arena, const HsBinding *binding) {
  const HsPick *instance = NULL;
  for (guint i = 0; i < binding->service->n_dimensions; i++) {
    const HsNetReplication *dimension = binding->service->dimensions[i];
    if (instance != NULL)
      instance = apply(arena, HS_PICK_MULTIPLY, instance, count(arena, dimension));
    if (i >= binding->n_indices)
      continue;
    const HsPick *position = pick(
        arena, (HsPick){HS_PICK_INDEX, .replication = dimension, .index = &binding->indices[i]});
    instance = instance != NULL ? apply(arena, HS_PICK_ADD, instance, position) : position;
  }
  return instance;
}

/* The two services have their first `common` dimensions in common. A further dimension of the
 * target is entered at its first instance, and a further one of the source is dropped. */
static void follow_link(HsArena *arena, HsBinding *binding, guint common) {
  const HsNetService *from = binding->via->service;
  const HsNetService *to = binding->service;
  const HsPick *instance = pick(arena, (HsPick){.kind = HS_PICK_VIA});
  if (binding->link->next_instance) {
    instance = apply(arena, HS_PICK_ADD, instance, constant(arena, 1));
    binding->chain_goes_on =
        apply(arena, HS_PICK_REMAINDER, instance, count(arena, hs_last_dimension(from)));
  }
  if (to->n_dimensions > common)
    instance = apply(arena, HS_PICK_MULTIPLY, instance, count(arena, hs_last_dimension(to)));
  if (from->n_dimensions > common)
    instance = apply(arena, HS_PICK_DIVIDE, instance, count(arena, hs_last_dimension(from)));
  binding->instance = instance;
}

void hs_binding_spell_out(HsArena *arena, HsBinding *binding) {
  if (binding->service->n_dimensions == 0 || binding->rule == HS_ATTACH_FIRST)
    binding->instance = constant(arena, 0);
  else if (binding->rule == HS_ATTACH_NEXT)
    binding->instance = next_instance(arena, binding);
  else if (binding->rule == HS_ATTACH_INDEXED)
    binding->instance = indexed_instance(arena, binding);
  else
    follow_link(arena, binding, hs_common_dimensions(binding->via->service, binding->link));
}
