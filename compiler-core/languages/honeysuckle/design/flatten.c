/* Makes the nodes and links of each frame, and drives the other steps of flattening. system.h has
 * the overview. */
#include "compiler-core/languages/honeysuckle/design/system.h"
#include "verifier/checks.h"

HsDiagnostic *hs_system_fail(HsSystem *system, HsSpan span, const char *code, const char *format,
                             ...) {
  va_list arguments;
  va_start(arguments, format);
  HsDiagnostic *error = hs_report(system->sink, HS_ERROR, span, code, format, arguments);
  va_end(arguments);
  system->failed = TRUE;
  return error;
}

static void report_too_large(HsSystem *system, HsSpan cause) {
  if (!system->failed)
    hs_system_fail(system, cause, "limit.design",
                   _("this design is too large to expand: it may have at most %d services, %d "
                     "dependencies and %d networks"),
                   HS_MOST_NODES, HS_MOST_LINKS, HS_MOST_FRAMES);
}

gboolean hs_system_has_room(HsSystem *system, guint64 nodes, HsSpan cause) {
  if (system->graph->n_nodes + nodes > HS_MOST_NODES)
    report_too_large(system, cause);
  return !system->failed;
}

HsFrame *hs_system_add_frame(HsSystem *system, const HsNetwork *network, HsSpan cause) {
  if (system->frames->len == HS_MOST_FRAMES)
    report_too_large(system, cause);
  HsFrame *frame = HS_NEW(system->arena, HsFrame);
  frame->network = network;
  frame->values.known = hs_arena_adopt(system->arena, g_array_new(FALSE, FALSE, sizeof(HsKnown)),
                                       (GDestroyNotify)g_array_unref);
  frame->values.sample = system->options.sample;
  frame->values.lenient = system->options.lenient;
  frame->values.literal = system->options.literal;
  if (system->options.sizes != NULL) {
    frame->values.evaluated = hs_arena_adopt(system->arena, g_hash_table_new(NULL, NULL),
                                             (GDestroyNotify)g_hash_table_unref);
    frame->values.scope =
        (HsLinearScope){system->options.unknowns,
                        hs_arena_adopt(system->arena, g_array_new(FALSE, FALSE, sizeof(HsBound)),
                                       (GDestroyNotify)g_array_unref),
                        system->options.sizes, network, .in_part = system->frames->len > 0};
  }
  g_ptr_array_add(system->frames, frame);
  return frame;
}

HsNodeId hs_system_add_node(HsSystem *system, HsDigraphNode node, HsNodeInfo info) {
  g_array_append_val(system->node_info, info);
  return hs_digraph_add_node(system->graph, node);
}

void hs_system_add_link(HsSystem *system, HsDigraphLink link) {
  if (system->graph->n_links >= HS_MOST_LINKS)
    report_too_large(system, ((const HsDesignOrigin *)link.origin)->span);
  else if (link.from != HS_NO_ID && link.to != HS_NO_ID)
    hs_digraph_add_link(system->graph, link);
}

HsNodeId hs_frame_node(const HsFrame *frame, const HsFamily *family, guint32 instance,
                       const HsNetService *service) {
  return frame->nodes[family->index][(gsize)instance * family->unit->services.length +
                                     hs_service_info(service)->position];
}

/* How many instances a family has in each dimension; 1 where it has no such dimension. */
typedef struct {
  guint32 size[2];
} Shape;

static Shape shape_of(const HsFrame *frame, const HsFamily *family) {
  return (Shape){
      {hs_frame_size(frame, family->dimensions[0]), hs_frame_size(frame, family->dimensions[1])}};
}

static const HsAttachment *attachment_of(const HsFrame *frame, const HsNetService *service) {
  const HsNetPort *port =
      service->provided_port != NULL ? service->provided_port : service->consumed_port;
  return port != NULL && frame->ports != NULL ? &frame->ports[port->index] : NULL;
}

/* The group of the link from a distributed service to `own`, the node of one of its providers. */
static guint32 hand_on_group(HsNodeId own) {
  return G_MAXINT32 + own;
}

/* The node for one instance of a service. A service in the interface reuses the parent frame's
 * node; if this level provides the service, `node` and `info` replace what the parent said of
 * it. */
static HsNodeId make_node(HsSystem *system, const HsNetService *service, guint32 instance,
                          HsDigraphNode node, HsNodeInfo info) {
  const HsAttachment *outside = attachment_of(info.frame, service);
  if (outside == NULL || instance >= outside->count)
    return hs_system_add_node(system, node, info);
  HsNodeId outer = outside->nodes[instance];
  if (outside->one_of_many) {
    /* Each provider gets a node of its own, to which the distributed node hands its client on. */
    HsNodeId own = hs_system_add_node(system, node, info);
    hs_system_add_link(system, (HsDigraphLink){outer, own, hand_on_group(own), TRUE,
                                               hs_node_origin(system, outer), 0});
    system->hands_on = TRUE;
    return own;
  }
  if (service->provided_port != NULL) {
    system->graph->nodes[outer] = node;
    g_array_index(system->node_info, HsNodeInfo, outer) = info;
  }
  return outer;
}

/* `repetition` is the rank of the instance in its `alternate for`, and otherwise 0. */
static HsDigraphNode describe_node(const HsNetService *service, guint32 component,
                                   guint32 repetition) {
  gboolean distributed = service->sharing == HS_NET_DISTRIBUTED;
  guint32 level = repetition * hs_component_of(service)->bunches.length + service->bunch->level;
  return (HsDigraphNode){
      .component = component,
      .level = level * HS_PRIORITY_STRIDE + HS_PRIORITY_STRIDE / 2,
      .flags =
          (service->momentary ? HS_NODE_MOMENTARY : 0) | (distributed ? HS_NODE_DISTRIBUTED : 0),
      .degree = distributed ? service->degree : 0,
      .origin = &hs_service_info(service)->origin,
  };
}

/* Each instance gets new components, except that all the repetitions of an `alternate for` are
 * priority levels of one component. */
static void make_nodes(HsSystem *system, HsFrame *frame, const HsFamily *family) {
  const HsCopyUnit *unit = family->unit;
  Shape shape = shape_of(frame, family);
  guint32 instances = shape.size[0] * shape.size[1];
  guint32 repetitions = hs_frame_size(frame, hs_replicated_alternation(unit->services.items[0]));
  HsNodeId *nodes = frame->nodes[family->index] =
      HS_NEW_ARRAY(system->arena, HsNodeId, (gsize)instances * unit->services.length);
  guint32 first_component = 0;
  for (guint32 instance = 0; instance < instances; instance++) {
    if (instance % repetitions == 0) {
      first_component = system->graph->n_components;
      for (guint i = 0; i < unit->components.length; i++)
        hs_digraph_add_component(system->graph);
    }
    HsNodeInfo info = {frame, {0, 0}};
    if (family->n_dimensions > 0)
      info.indices[0] = hs_frame_instance(frame, instance / shape.size[1]);
    if (family->n_dimensions > 1)
      info.indices[1] = hs_frame_instance(frame, instance % shape.size[1]);
    HS_FOREACH (HsNetService, service, unit->services) {
      guint32 component = first_component + hs_service_info(service)->component_position;
      *nodes++ = make_node(system, service, instance,
                           describe_node(service, component, instance % repetitions), info);
    }
  }
}

static void make_all_nodes(HsSystem *system, HsFrame *frame) {
  const HsList *families = &frame->network->private->families;
  guint64 total = 0;
  HS_FOREACH (HsFamily, family, *families) {
    Shape shape = shape_of(frame, family);
    total += (guint64)shape.size[0] * shape.size[1] * family->unit->services.length;
    HsSpan cause = family->n_dimensions > 0 ? family->dimensions[0]->span
                   : frame->part != NULL    ? frame->part->span
                                            : frame->network->name_span;
    if (!hs_system_has_room(system, total, cause))
      return;
  }
  frame->nodes = HS_NEW_ARRAY(system->arena, HsNodeId *, families->length);
  HS_FOREACH (HsFamily, family, *families) {
    make_nodes(system, frame, family);
  }
}

typedef struct {
  HsSystem *system;
  HsFrame *frame;
  GHashTable *overrides; /* See hs_frame_attach_parts. */
  /* For each link into an `alternate for`: how many clients are written before the link. */
  guint32 *clients_before;
} Linker;

/* The clients of a replicated alternation take its instances in the order written. */
static void number_clients(Linker *linker, const HsNetService *service) {
  const HsNetLink *previous = NULL;
  guint32 taken = 0;
  HS_FOREACH (HsNetLink, link, service->clients) {
    const HsCopyUnit *unit = hs_service_info(link->from)->unit;
    if (link->n_indices > 0 || unit == hs_service_info(service)->unit)
      continue;
    if (previous != NULL && previous->from->bunch == link->from->bunch) {
      linker->clients_before[link->index] = linker->clients_before[previous->index];
      continue;
    }
    Shape shape = shape_of(linker->frame, unit->families.items[0]);
    linker->clients_before[link->index] = taken;
    taken += link->line->n_indices > 0 ? 1 : shape.size[0] * shape.size[1];
    previous = link;
  }
}

/* The instances of a family that a line is about: from `low` up to `high` in each dimension. */
typedef struct {
  guint32 low[2];
  guint32 high[2];
} Region;

/* A program never evaluates the indices on its network's lines, so it runs at a size for which one
 * is out of range, and the line then says nothing. */
static gboolean locate(Linker *linker, const HsNetService *service,
                       const HsNetReplication *dimension, const HsNetNumber *index, guint32 *rank) {
  HsFrame *frame = linker->frame;
  guint64 value = 0;
  if (linker->system->options.sizes != NULL && !frame->network->file->is_design &&
      !hs_values_index(&frame->values, index, frame->counts[dimension->index], &value))
    return FALSE;
  return hs_frame_locate(linker->system, frame, service, dimension, index, rank);
}

/* FALSE if the line is not about this family, or has an index out of range. */
static gboolean find_region(Linker *linker, const HsFamily *family, const HsNetLine *line,
                            Region *region) {
  Shape shape = shape_of(linker->frame, family);
  *region = (Region){{0, 0}, {shape.size[0], shape.size[1]}};
  if (line->n_indices > family->n_dimensions)
    return FALSE;
  guint first = family->unit->replication != NULL ? family->n_dimensions - line->n_indices : 0;
  for (guint i = 0; i < line->n_indices; i++) {
    guint32 *rank = &region->low[first + i];
    if (!locate(linker, line->service, family->dimensions[first + i], &line->indices[i], rank))
      return FALSE;
    region->high[first + i] = *rank + 1;
  }
  return TRUE;
}

/* Where a link ends, as far as that is the same for every instance at which the link starts. */
typedef struct {
  const HsNetLink *link;
  HsFamilyTarget target;
  Shape shape;
  guint32 fixed[2];    /* The target's ranks in the dimensions that are not common. */
  gboolean takes_next; /* Each client takes the next instance of an `alternate for`. */
} Route;

static gboolean find_route(Linker *linker, const HsFamily *family, const HsNetLink *link,
                           Route *route) {
  *route = (Route){.link = link, .target = hs_family_follow(family, link)};
  const HsFamily *target = route->target.family;
  if (target == NULL)
    return FALSE;
  guint common = route->target.common;
  route->shape = shape_of(linker->frame, target);
  route->takes_next = link->n_indices == 0 && common == 0 &&
                      hs_replicated_alternation(link->to) != NULL && target->n_dimensions == 1;
  for (guint i = 0; i < link->n_indices && common + i < target->n_dimensions; i++) {
    if (!locate(linker, link->to, target->dimensions[common + i], &link->indices[i],
                &route->fixed[common + i]))
      return FALSE;
  }
  return TRUE;
}

/* The node at which a route ends when it starts at `from`, which has `ranks` in its family and is
 * number `ordinal`, from 0, of the line's instances. HS_NO_ID past the end of a chain. */
static HsNodeId route_end(const Linker *linker, const Route *route, const guint32 ranks[2],
                          HsNodeId from, guint32 ordinal) {
  const HsFamily *family = route->target.family;
  guint32 at[2];
  gpointer by_part = NULL;
  if (route->link->n_indices == 0 &&
      g_hash_table_lookup_extended(linker->overrides, hs_override_key(from, route->link->to), NULL,
                                   &by_part))
    return GPOINTER_TO_UINT(by_part);
  for (guint i = 0; i < 2; i++)
    at[i] = i < route->target.common ? ranks[i] : route->fixed[i];
  if (route->takes_next)
    at[0] = MIN(linker->clients_before[route->link->index] + ordinal, route->shape.size[0] - 1);
  guint last = family->n_dimensions - 1;
  if (route->link->next_instance && ++at[last] == route->shape.size[last])
    return HS_NO_ID;
  return hs_frame_node(linker->frame, family, at[0] * route->shape.size[1] + at[1],
                       route->link->to);
}

/* Whether the network of a part says how this node is provided, in place of this level. */
static gboolean is_replaced_by_part(const Linker *linker, const HsNetService *service,
                                    HsNodeId node) {
  if (!linker->system->options.with_parts || service->providers.length == 0)
    return FALSE;
  return g_hash_table_contains(linker->overrides, hs_override_key(node, NULL));
}

/* Adds one declared link for each instance in `region`. */
static void make_links(Linker *linker, const HsFamily *family, const HsNetLink *link,
                       const Region *region) {
  Route route;
  if (!find_route(linker, family, link, &route))
    return;
  guint32 stride = hs_frame_size(linker->frame, family->dimensions[1]);
  const HsDesignOrigin *origin = &link->from->network->private->link_origins[link->index];
  guint32 ordinal = 0;
  guint32 at[2];
  for (at[0] = region->low[0]; at[0] < region->high[0] && !linker->system->failed; at[0]++) {
    for (at[1] = region->low[1]; at[1] < region->high[1]; at[1]++, ordinal++) {
      HsNodeId from = hs_frame_node(linker->frame, family, at[0] * stride + at[1], link->from);
      if (!is_replaced_by_part(linker, link->from, from))
        hs_system_add_link(linker->system,
                           (HsDigraphLink){from, route_end(linker, &route, at, from, ordinal),
                                           link->group, link->interleaved, origin, 0});
    }
  }
}

static void link_service(Linker *linker, const HsNetService *service) {
  HS_FOREACH (HsFamily, family, hs_service_info(service)->unit->families) {
    HS_FOREACH (HsNetLine, line, service->lines) {
      Region region;
      if (!find_region(linker, family, line, &region))
        continue;
      HS_FOREACH (HsNetLink, link, line->links) {
        make_links(linker, family, link, &region);
      }
    }
  }
}

static guint hash_key(gconstpointer key) {
  gsize bits = GPOINTER_TO_SIZE(key);
  return (guint)bits ^ (guint)(bits >> 32) * 2654435761U;
}

static void expand_frame(HsSystem *system, HsFrame *frame) {
  const HsNetwork *network = frame->network;
  hs_frame_count(system, frame);
  if (!system->failed) {
    hs_frame_shorten(system, frame);
    make_all_nodes(system, frame);
  }
  g_autoptr(GHashTable) overrides = g_hash_table_new(hash_key, NULL);
  g_autoptr(GArray) waits = g_array_new(FALSE, FALSE, sizeof(HsWait));
  if (system->options.with_parts && !system->failed)
    hs_frame_attach_parts(system, frame, overrides, waits);
  if (!system->failed) {
    HsLinkId first_link = system->graph->n_links;
    g_autofree guint32 *clients_before = g_new0(guint32, network->links.length);
    Linker linker = {system, frame, overrides, clients_before};
    HS_FOREACH (HsNetService, service, network->services) {
      if (hs_replicated_alternation(service) != NULL)
        number_clients(&linker, service);
    }
    HS_FOREACH (HsNetService, service, network->services) {
      link_service(&linker, service);
    }
    hs_system_add_waits(system, first_link, waits);
  }
  system->sampled |= frame->values.sampled;
}

/* A client within one provider of a distributed service gets whichever provider is free, like any
 * other. So its link goes to the outermost node of the service. */
static void lead_to_any_provider(HsDigraph *graph) {
  g_autofree HsNodeId *outermost = g_new(HsNodeId, graph->n_nodes);
  for (HsNodeId node = 0; node < graph->n_nodes; node++)
    outermost[node] = node;
  /* A link that hands on is added with its node, and so before any other link to that. */
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    HsDigraphLink *link = &graph->links[l];
    if (link->group == hand_on_group(link->to))
      outermost[link->to] = outermost[link->from];
    else
      link->to = outermost[link->to];
  }
}

HsSystem *hs_system_new(const HsFlattenOptions *options, HsDiagnostics *sink) {
  HsSystem *system = g_new0(HsSystem, 1);
  system->options = *options;
  system->arena = hs_arena_new();
  system->sink = sink;
  system->graph = hs_digraph_new();
  system->node_info = g_array_new(FALSE, FALSE, sizeof(HsNodeInfo));
  system->frames = g_ptr_array_new();
  system->copies = g_array_new(FALSE, FALSE, sizeof(HsPartCopy));
  HsFrame *root = hs_system_add_frame(system, options->root, options->root->name_span);
  for (guint i = 0; options->configuration != NULL && i < options->configuration->length; i++) {
    const HsNetNumber *value = options->configuration->items[i];
    hs_values_configure(&root->values, options->root, i, value->value);
  }
  if (options->sizes != NULL)
    g_array_append_vals(root->values.scope.bound, options->sizes->arguments->data,
                        options->sizes->arguments->len);
  for (guint i = 0; i < system->frames->len && !system->failed; i++)
    expand_frame(system, system->frames->pdata[i]);
  if (system->hands_on && !options->as_declared && !system->failed &&
      hs_check_is_on(HS_CHECK_REAL_LINKS))
    lead_to_any_provider(system->graph);
  if (options->root->private->design->has_turns && !options->as_declared && !system->failed)
    hs_system_add_seats(system);
  system->sink = NULL;
  return system;
}

HsSystem *hs_system_new_sampled(const HsFlattenOptions *options, HsDiagnostics *sink) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics problems = {.arena = arena};
  HsSystem *system = hs_system_new(options, &problems);
  if (!system->failed && problems.list.length == 0)
    return system;
  HsFlattenOptions chosen = *options;
  if (system->failed && system->too_small) {
    hs_system_free(system);
    chosen.lenient = TRUE;
    system = hs_system_new(&chosen, &problems);
    chosen.lenient = !system->failed;
  }
  hs_system_free(system);
  return hs_system_new(&chosen, sink);
}

HsSystem *hs_design_flatten(const HsDesign *design, const HsNetwork *root, gboolean exact,
                            GError **error) {
  if (!root->private->flattenable) {
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                        _("the design has errors that must be mended first"));
    return NULL;
  }
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics sink = {.arena = arena};
  HsFlattenOptions options = {.root = root,
                              .with_parts = TRUE,
                              .exact = exact,
                              .sample = MAX(root->private->largest_index, 3),
                              .sizes = root->private->sizes,
                              .unknowns = &design->state->unknowns};
  g_autoptr(HsSystem) system = hs_system_new_sampled(&options, &sink);
  if (!system->failed) {
    hs_system_close(system);
    return g_steal_pointer(&system);
  }
  HS_FOREACH (HsDiagnostic, problem, sink.list) {
    if (problem->severity == HS_ERROR) {
      g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED, problem->message);
      break;
    }
  }
  return NULL;
}

char *hs_system_describe_sizes(const HsSystem *system) {
  const HsSizes *sizes = system->options.sizes;
  if (system->sampled)
    return g_strdup_printf(_("a value that is not static is %u"), (guint)system->options.sample);
  if (sizes == NULL || sizes->chosen.length == 0)
    return NULL;
  g_autoptr(HsArena) arena = hs_arena_new();
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < sizes->chosen.length; i++) {
    const HsUnknown *unknown = sizes->chosen.items[i];
    g_string_append_printf(text, "%s%s = %" G_GUINT64_FORMAT, i > 0 ? ", " : "",
                           hs_span_text(arena, unknown->term->span), sizes->values[i]);
  }
  return g_string_free(text, FALSE);
}

const HsDigraph *hs_system_digraph(const HsSystem *system) {
  return system->graph;
}

void hs_system_free(HsSystem *system) {
  if (system == NULL)
    return;
  hs_digraph_free(system->graph);
  g_array_unref(system->node_info);
  g_ptr_array_unref(system->frames);
  g_array_unref(system->copies);
  hs_arena_free(system->arena);
  g_free(system);
}
