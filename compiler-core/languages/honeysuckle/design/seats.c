/* Tells the digraph who takes turns with whom: its synchronized cycles, and their seats.
 *
 * At run time a seat is a client port, used or not, and lasts as long as its process. A cycle is
 * one service, or those of one `synchronized` group of ports (see synchronize() in
 * lower/parallel.c). */
#include "compiler-core/languages/honeysuckle/design/system.h"
#include "verifier/checks.h"

static const HsNetPort *group_leader(const HsNetwork *network, const HsNetPort *port) {
  guint first = port->index;
  while (port->kind == HS_NET_PORT_SYNCHRONIZED && first > 0 &&
         ((const HsNetPort *)network->ports.items[first - 1])->group == port->group)
    first--;
  return network->ports.items[first];
}

/* Until the cycles are settled, a node's `cycle` is another node of its cycle, or itself, plus 1.
 */
static HsNodeId cycle_leader(HsDigraph *graph, HsNodeId node) {
  if (graph->nodes[node].cycle == 0)
    graph->nodes[node].cycle = node + 1;
  while (graph->nodes[node].cycle != node + 1)
    node = graph->nodes[node].cycle - 1;
  return node;
}

static void join_cycles(HsDigraph *graph, HsNodeId node, HsNodeId with) {
  HsNodeId leader = cycle_leader(graph, with);
  graph->nodes[cycle_leader(graph, node)].cycle = leader + 1;
}

static void find_cycles_of_copy(HsDigraph *graph, const HsPartCopy *copy) {
  HS_FOREACH (HsBinding, binding, copy->part->bindings) {
    const HsNetPort *port = binding->port;
    const HsAttachment *own = &copy->ports[port->index];
    const HsAttachment *first = &copy->ports[group_leader(copy->part->process, port)->index];
    if (port->provider && own->count == 1 &&
        (port->kind == HS_NET_PORT_SYNCHRONIZED ||
         binding->service->sharing == HS_NET_SYNCHRONIZED))
      join_cycles(graph, own->nodes[0], (first->count == 1 ? first : own)->nodes[0]);
  }
}

static void find_cycles(HsSystem *system) {
  HsDigraph *graph = system->graph;
  for (HsNodeId node = 0; node < graph->n_nodes; node++) {
    const HsNetService *service = hs_node_origin(system, node)->service;
    if (service != NULL && service->sharing == HS_NET_SYNCHRONIZED)
      cycle_leader(graph, node);
  }
  const HsFrame *root = system->frames->pdata[0];
  HS_FOREACH (HsNetPort, port, root->network->ports) {
    if (port->kind == HS_NET_PORT_SYNCHRONIZED)
      join_cycles(graph, hs_frame_first_node(root, port->service),
                  hs_frame_first_node(root, group_leader(root->network, port)->service));
  }
  for (guint i = 0; i < system->copies->len; i++)
    find_cycles_of_copy(graph, &g_array_index(system->copies, HsPartCopy, i));
  for (HsNodeId node = 0; node < graph->n_nodes; node++) {
    if (graph->nodes[node].cycle != 0)
      graph->nodes[node].cycle = cycle_leader(graph, node) + 1;
  }
}

/* The ports of one process that lead to one node. */
typedef struct {
  const HsPartCopy
      *copy;         /* The last to have one. A distributed service's providers count as one. */
  gboolean twins;    /* One copy has more than one. */
  gboolean shared;   /* There is more than one. */
  HsPortHabits all;  /* What each of them does. */
  HsPortHabits some; /* What any of them does. */
  const HsNetLink *declared; /* For a stand-in: the last link that it has a port for. */
  gboolean linked;           /* The digraph has a link for them. */
} Ports;

typedef struct {
  HsSystem *system;
  HsArena *arena;
  guint32 *leaders;     /* By component: another of its process, or itself. */
  GHashTable *ports;    /* Ports, by seat_key. */
  GHashTable *gifts;    /* A set of Gift. */
  guint32 *n_clients;   /* By node: how many client ports it has. */
  guint8 *served_once;  /* By node: its provider serves it once in each lap. */
  guint8 *synchronizes; /* By process: it provides a synchronized service, so it has more laps. */
} Seater;

static gboolean is_process(const HsPartCopy *copy) {
  return copy->part->process->stage != HS_NET_COMPOSED;
}

static guint32 process_of(Seater *seater, HsNodeId node) {
  guint32 component = seater->system->graph->nodes[node].component;
  while (seater->leaders[component] != component)
    component = seater->leaders[component] = seater->leaders[seater->leaders[component]];
  return component;
}

static HsNodeId join_process(Seater *seater, HsNodeId first, HsNodeId node) {
  if (first == HS_NO_ID)
    return node;
  guint32 leader = process_of(seater, first);
  seater->leaders[process_of(seater, node)] = leader;
  return first;
}

/* Joins the components that a copy runs, and returns one of their nodes; or HS_NO_ID. */
static HsNodeId join_copy(Seater *seater, const HsPartCopy *copy) {
  HsNodeId first = HS_NO_ID;
  if (!is_process(copy) || hs_level_code(copy->part->process) != HS_CODE_ALL)
    return first;
  HS_FOREACH (HsBinding, binding, copy->part->bindings) {
    const HsAttachment *port = &copy->ports[binding->port->index];
    for (guint32 i = 0; binding->port->provider && i < port->count; i++)
      first = join_process(seater, first, port->nodes[i]);
  }
  for (HsNodeId node = copy->first_client; node < copy->end_of_clients; node++)
    first = join_process(seater, first, node);
  return first;
}

static Ports *ports_between(Seater *seater, HsNodeId client, HsNodeId service) {
  gint64 key = (gint64)((guint64)process_of(seater, client) << 32 | service);
  Ports *ports = g_hash_table_lookup(seater->ports, &key);
  if (ports == NULL) {
    ports = HS_NEW(seater->arena, Ports);
    g_hash_table_insert(seater->ports, hs_arena_copy(seater->arena, &key, sizeof key), ports);
  }
  return ports;
}

static guint hash_seat(gconstpointer key) {
  return (guint)((*(const guint64 *)key * G_GUINT64_CONSTANT(0x9E3779B97F4A7C15)) >> 32);
}

static void count_ports(Seater *seater, const HsPartCopy *copy, HsNodeId own) {
  HS_FOREACH (HsBinding, binding, copy->part->bindings) {
    const HsAttachment *port = &copy->ports[binding->port->index];
    for (guint32 i = 0; i < port->count; i++) {
      HsNodeId node = port->nodes[i];
      if (binding->port->provider) {
        seater->served_once[node] = (binding->habits & HS_PORT_IN_STEP) && !port->one_of_many;
        seater->synchronizes[process_of(seater, own)] |=
            port->one_of_many || seater->system->graph->nodes[node].cycle != 0;
        continue;
      }
      Ports *ports = ports_between(seater, own, node);
      /* The habits of an array of ports do not say which element they are of. */
      HsPortHabits sure = port->count == 1 ? binding->habits : 0;
      ports->all = ports->copy == NULL ? sure : ports->all & sure;
      ports->twins |= ports->copy == copy;
      ports->shared |= ports->copy != NULL;
      ports->copy = copy;
      ports->some |= binding->habits;
      seater->n_clients[node]++;
    }
  }
}

/* A stand-in has a port for each way in which its lines name a service. */
static gboolean are_named_alike(const HsNetLink *one, const HsNetLink *other) {
  gboolean alike = one->to == other->to && one->n_indices == other->n_indices;
  for (guint i = 0; alike && i < one->n_indices; i++)
    alike = g_str_equal(one->indices[i].text, other->indices[i].text);
  return alike;
}

static void count_ports_of_stand_ins(Seater *seater) {
  const HsSystem *system = seater->system;
  const HsDigraph *graph = system->graph;
  for (HsNodeId node = 0; node < graph->n_nodes; node++) {
    if (!hs_node_is_stand_in(system, node))
      continue;
    gboolean distributed = (graph->nodes[node].flags & HS_NODE_DISTRIBUTED) != 0;
    seater->served_once[node] = hs_stand_in_has_laps(system, node) && !distributed;
    seater->synchronizes[process_of(seater, node)] |= distributed || graph->nodes[node].cycle != 0;
  }
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    const HsDigraphLink *link = &graph->links[l];
    if (!hs_node_is_stand_in(system, link->from))
      continue;
    const HsNetLink *declared = hs_link_origin(system, l)->link;
    Ports *ports = ports_between(seater, link->from, link->to);
    ports->all = !ports->declared && hs_stand_in_has_laps(system, link->from) ? HS_PORT_IN_STEP : 0;
    ports->twins |= ports->declared && declared && !are_named_alike(ports->declared, declared);
    ports->declared = declared;
    seater->n_clients[link->to]++;
  }
}

static HsLinkFlags flags_of(Seater *seater, const HsDigraphLink *link, const Ports *ports) {
  const HsDigraphNode *nodes = seater->system->graph->nodes;
  gboolean in_step =
      (ports->all & HS_PORT_IN_STEP) && !seater->synchronizes[process_of(seater, link->from)];
  if (nodes[link->to].cycle == 0)
    return in_step && seater->served_once[link->to] && seater->n_clients[link->to] == 1 &&
                   (nodes[link->to].flags & HS_NODE_CLOSED) &&
                   !seater->synchronizes[process_of(seater, link->to)]
               ? HS_LINK_IN_STEP
               : 0;
  HsLinkFlags flags = in_step ? HS_LINK_IN_STEP : 0;
  if (!hs_check_is_on(HS_CHECK_SEATS))
    return flags;
  if (ports->twins)
    return flags | HS_LINK_SEVERAL | HS_LINK_COUPLED;
  return flags | (ports->shared || (ports->some & HS_PORT_LENT) ? HS_LINK_SEVERAL : 0);
}

/* Gives the process of `own` a seat that no link stands for, on behalf of a port of `copy`. A port
 * to any other service of the program gets a link too, since it keeps that provider idle. */
static void add_unused_seat(Seater *seater, const HsPartCopy *copy, HsNodeId own,
                            const HsNetPort *port, HsNodeId service, HsLinkFlags flags) {
  HsSystem *system = seater->system;
  Ports *ports = ports_between(seater, own, service);
  const HsDigraphNode *target = &system->graph->nodes[service];
  if (ports->linked || (target->cycle == 0 && !(target->flags & HS_NODE_CLOSED)))
    return;
  ports->linked = TRUE;
  HsStoredClient *stored = HS_NEW(system->arena, HsStoredClient);
  stored->client.name = copy->part->name;
  stored->origin =
      (HsDesignOrigin){.network = copy->part->network, .part = copy->part, .span = port->span};
  HsDigraphNode node = {.component = hs_digraph_add_component(system->graph),
                        .flags = HS_NODE_CLIENT,
                        .origin = &stored->origin,
                        .process = process_of(seater, own) + 1};
  HsNodeId seat = hs_system_add_node(system, node, (HsNodeInfo){copy->frame, {copy->copy, 0}});
  hs_system_add_link(system, (HsDigraphLink){.from = seat,
                                             .to = service,
                                             .origin = &stored->origin,
                                             .flags = HS_LINK_UNUSED | flags});
}

/* A process has a seat for each of its ports. */
static void add_unused_seats(Seater *seater, const HsPartCopy *copy, HsNodeId own) {
  HS_FOREACH (HsNetPort, port, copy->part->process->ports) {
    const HsAttachment *end = &copy->ports[port->index];
    for (guint32 i = 0; !port->provider && i < end->count; i++)
      add_unused_seat(seater, copy, own, port, end->nodes[i], 0);
  }
}

/* A node that a level's part is a client of, under the name that the level has for it. */
typedef struct {
  const HsFrame *frame;
  const HsNetService *service;
  HsNodeId node;
} Gift;

static guint hash_gift(gconstpointer key) {
  const Gift *gift = key;
  return g_direct_hash(gift->frame) * 31 + gift->node;
}

static gboolean are_same_gift(gconstpointer one, gconstpointer other) {
  const Gift *a = one, *b = other;
  return a->frame == b->frame && a->service == b->service && a->node == b->node;
}

static void note_gift(Seater *seater, Gift gift) {
  if (gift.service != NULL && gift.frame->parent != NULL)
    g_hash_table_add(seater->gifts, hs_arena_copy(seater->arena, &gift, sizeof gift));
}

static void note_gifts(Seater *seater, const HsPartCopy *copy) {
  HS_FOREACH (HsBinding, binding, copy->part->bindings) {
    const HsAttachment *end = &copy->ports[binding->port->index];
    for (guint32 i = 0; !binding->port->provider && i < end->count; i++) {
      note_gift(seater, (Gift){copy->frame, binding->service, end->nodes[i]});
      note_gift(seater, (Gift){copy->frame, binding->after_chain, end->nodes[i]});
    }
  }
}

/* Only a copy that exists takes a port: a part that is replicated 0 times does not. */
static gboolean is_given_away(const Seater *seater, Gift gift) {
  return g_hash_table_contains(seater->gifts, &gift) ||
         (seater->system->options.with_stand_ins && gift.service->clients.length > 0);
}

/* The process of `own` answers for a further seat at a synchronized service. If it also uses the
 * service, by another port, its link stands for both. */
static void couple_seats(Seater *seater, HsNodeId own, HsNodeId service) {
  HsDigraph *graph = seater->system->graph;
  for (HsLinkId l = 0; l < graph->n_links && graph->nodes[service].cycle != 0; l++) {
    HsDigraphLink *link = &graph->links[l];
    if (link->to == service && !(link->flags & HS_LINK_UNUSED) &&
        process_of(seater, link->from) == process_of(seater, own))
      link->flags = HS_LINK_SEVERAL | HS_LINK_COUPLED;
  }
}

/* A level that gives a port to none of its parts keeps that seat until they have all ended, so each
 * process within it answers for it. A level that does give the port away has no seat, but keeps the
 * service from closing for just as long: `flags` is HS_LINK_SEATLESS to add the links for those
 * ports, and 0 for the others. */
static void add_ports_around(Seater *seater, const HsFrame *frame, HsNodeId own,
                             HsLinkFlags flags) {
  for (; frame->parent != NULL; frame = frame->parent) {
    HsPartCopy copy = {
        .frame = frame->parent, .part = frame->part, .copy = frame->copy, .ports = frame->ports};
    HS_FOREACH (HsNetPort, port, frame->network->ports) {
      const HsAttachment *end = &copy.ports[port->index];
      for (guint32 i = 0; !port->provider && i < end->count; i++) {
        if (is_given_away(seater, (Gift){frame, port->service, end->nodes[i]}) !=
            (flags == HS_LINK_SEATLESS))
          continue;
        if (flags == 0 && ports_between(seater, own, end->nodes[i])->linked)
          couple_seats(seater, own, end->nodes[i]);
        add_unused_seat(seater, &copy, own, port, end->nodes[i], flags);
      }
    }
  }
}

/* `own` has a node of each copy that is a process. The first `n_nodes` are those of the system as
 * it was flattened. */
static void add_unseen_links(Seater *seater, const HsNodeId *own, guint32 n_nodes,
                             HsLinkFlags flags) {
  const HsSystem *system = seater->system;
  for (guint i = 0; i < system->copies->len; i++) {
    const HsPartCopy *copy = &g_array_index(system->copies, HsPartCopy, i);
    if (own[i] != HS_NO_ID && flags == 0)
      add_unused_seats(seater, copy, own[i]);
    if (own[i] != HS_NO_ID)
      add_ports_around(seater, copy->frame, own[i], flags);
  }
  for (HsNodeId node = 0; node < n_nodes && system->options.with_stand_ins; node++) {
    if (hs_node_is_stand_in(system, node))
      add_ports_around(seater, hs_node_info(system, node)->frame, node, flags);
  }
}

static void seat_processes(Seater *seater) {
  HsDigraph *graph = seater->system->graph;
  const HsPartCopy *copies = (const HsPartCopy *)seater->system->copies->data;
  guint n_copies = seater->system->copies->len;
  g_autofree HsNodeId *own = g_new(HsNodeId, n_copies + 1);
  for (guint i = 0; i < n_copies; i++)
    own[i] = join_copy(seater, &copies[i]);
  for (guint i = 0; i < n_copies; i++) {
    if (own[i] != HS_NO_ID)
      count_ports(seater, &copies[i], own[i]);
  }
  if (seater->system->options.with_stand_ins)
    count_ports_of_stand_ins(seater);
  for (HsNodeId node = 0; node < graph->n_nodes; node++) {
    if (process_of(seater, node) != graph->nodes[node].component)
      graph->nodes[node].process = process_of(seater, node) + 1;
  }
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    Ports *ports = ports_between(seater, graph->links[l].from, graph->links[l].to);
    ports->linked = TRUE;
    graph->links[l].flags = flags_of(seater, &graph->links[l], ports);
  }
  if (!hs_check_is_on(HS_CHECK_SEATS))
    return;
  for (guint i = 0; i < n_copies; i++)
    note_gifts(seater, &copies[i]);
  guint32 n_nodes = graph->n_nodes;
  add_unseen_links(seater, own, n_nodes, 0);
  /* These come last, since a process has one link to a service, and that may have to be a seat. */
  add_unseen_links(seater, own, n_nodes, HS_LINK_SEATLESS);
}

gboolean hs_level_has_turns(const HsNetwork *network) {
  HS_FOREACH (HsNetService, service, network->services) {
    if (service->sharing == HS_NET_SYNCHRONIZED ||
        (service->provided_port != NULL &&
         service->provided_port->kind == HS_NET_PORT_SYNCHRONIZED))
      return TRUE;
  }
  return FALSE;
}

void hs_system_add_seats(HsSystem *system) {
  HsDigraph *graph = system->graph;
  find_cycles(system);
  if (!hs_digraph_has_turns(graph))
    return;
  if (system->options.with_stand_ins)
    hs_system_add_stand_ins(system);
  else
    hs_system_close(system);
  g_autoptr(HsArena) arena = hs_arena_new();
  g_autoptr(GHashTable) ports = g_hash_table_new(hash_seat, g_int64_equal);
  g_autoptr(GHashTable) gifts = g_hash_table_new(hash_gift, are_same_gift);
  Seater seater = {.system = system,
                   .arena = arena,
                   .leaders = HS_NEW_ARRAY(arena, guint32, graph->n_components),
                   .ports = ports,
                   .gifts = gifts,
                   .n_clients = HS_NEW_ARRAY(arena, guint32, graph->n_nodes),
                   .served_once = HS_NEW_ARRAY(arena, guint8, graph->n_nodes),
                   .synchronizes = HS_NEW_ARRAY(arena, guint8, graph->n_components)};
  for (guint32 component = 0; component < graph->n_components; component++)
    seater.leaders[component] = component;
  seat_processes(&seater);
}
