/* From a level of a design to a figure. Each network on show is a scope: the root, and each
 * expanded component. A first pass makes the blocks and rows of every scope. A second makes the
 * wires, following each service through interfaces to the row that finally provides it. */
#include "hvdl/scene/figure.h"

/* Components are no longer expanded below this depth, or once there are this many blocks. */
#define DEEPEST 12
#define MOST_EXPANDED_BLOCKS 20000

#define MOST_TERMINALS 3

typedef struct Scope Scope;
struct Scope {
  const HsNetwork *network;
  Scope *outer;
  const HsPart *part; /* In `outer`. */
  const char *prefix;
  HsBlock *frame;
  guint depth;
  HsServiceRow **rows; /* These two by the index of the service. */
  gboolean *hidden;    /* Its provider is collapsed or expanded. */
  HsPartLook *looks;   /* These four by the index of the part. */
  const char **keys;
  HsBlock **blocks;
  Scope **inner;
};

typedef struct {
  HsArena *arena;
  const HsDiagramView *view;
  HsFigure *figure;
  HsList scopes;
} Builder;

const char *hs_level_title(const HsNetwork *network) {
  return network != NULL && network->name[0] != '\0' ? network->name : "network";
}

gboolean hs_part_can_expand(const HsPart *part) {
  return part->process != NULL &&
         (part->process->stage == HS_NET_DESIGNED || part->process->stage == HS_NET_COMPOSED);
}

gboolean hs_block_is_frame(const HsBlock *block) {
  return block->kind == HS_BLOCK_FRAME || block->kind == HS_BLOCK_REPLICATION;
}

static HsBlock *add_block(Builder *builder, HsBlockKind kind, HsBlock *parent, const char *key) {
  HsBlock *block = HS_NEW(builder->arena, HsBlock);
  *block = (HsBlock){
      .kind = kind, .index = builder->figure->blocks.length, .parent = parent, .key = key};
  hs_list_append(builder->arena, &builder->figure->blocks, block);
  return block;
}

static gboolean involves(const HsDesignBreach *breach, gconstpointer item) {
  const HsList *lists[] = {&breach->services, &breach->links, &breach->parts};
  for (guint i = 0; i < G_N_ELEMENTS(lists); i++) {
    HS_FOREACH (const void, member, *lists[i]) {
      if (member == item)
        return TRUE;
    }
  }
  return FALSE;
}

static gboolean is_in_breach(const HsNetwork *network, gconstpointer item, HsSeverity severity) {
  HS_FOREACH (HsDesignBreach, breach, network->breaches) {
    if (breach->diagnostic->severity == severity && involves(breach, item))
      return TRUE;
  }
  return FALSE;
}

gboolean hs_is_only_suspected(const HsNetwork *network, gconstpointer item) {
  return is_in_breach(network, item, HS_WARNING) && !is_in_breach(network, item, HS_ERROR);
}

static HsWire *add_wire(Builder *builder, HsWire value) {
  if (value.breach != 0)
    value.suspected = value.link != NULL
                          ? hs_is_only_suspected(value.link->from->network, value.link)
                          : hs_is_only_suspected(value.part->network, value.part);
  value.index = builder->figure->wires.length;
  HsWire *wire = hs_arena_copy(builder->arena, &value, sizeof value);
  hs_list_append(builder->arena, &builder->figure->wires, wire);
  hs_list_append(builder->arena, wire->row != NULL ? &wire->row->wires : &wire->from->wires, wire);
  if (wire->to != NULL)
    hs_list_append(builder->arena, &wire->to->clients, wire);
  return wire;
}

static const char *key_in(Builder *builder, const Scope *scope, const char *name) {
  return hs_arena_printf(builder->arena, "%s%s", scope->prefix, name);
}

static void take_form(HsServiceRow *row, const HsNetPort *port) {
  row->port = port;
  if (port == NULL || row->sharing > HS_NET_SHARED)
    return;
  if (port->kind == HS_NET_PORT_SYNCHRONIZED)
    row->sharing = HS_NET_SYNCHRONIZED;
  else if (port->kind == HS_NET_PORT_PLAIN && port->degree > 0)
    row->sharing = HS_NET_DISTRIBUTED;
  row->degree = port->degree;
}

static HsServiceRow *add_row(Builder *builder, Scope *scope, HsBlock *block,
                             const HsNetService *service, const HsNetPort *port) {
  HsServiceRow *row = HS_NEW(builder->arena, HsServiceRow);
  *row = (HsServiceRow){.block = block,
                        .key = key_in(builder, scope, service->name),
                        .label = service->name,
                        .service = service,
                        .level = service->bunch->level,
                        .sharing = service->sharing,
                        .degree = service->degree};
  take_form(row, port);
  if (row->degree > 0 && (row->sharing != HS_NET_SYNCHRONIZED || block->kind == HS_BLOCK_BOX))
    row->label =
        hs_arena_printf(builder->arena, "%s [%" G_GUINT64_FORMAT "]", row->label, row->degree);
  hs_list_append(builder->arena, &block->rows, row);
  if (scope->rows[service->index] == NULL)
    scope->rows[service->index] = row;
  return row;
}

static const char *count_of(Builder *builder, const HsNetNumber *number) {
  if (number->known)
    return hs_arena_printf(builder->arena, "×%" G_GUINT64_FORMAT, number->value);
  gboolean brief = number->text != NULL && strchr(number->text, ' ') == NULL;
  return hs_arena_printf(builder->arena, "×%s", brief ? number->text : "n");
}

static void name_part(Builder *builder, const Scope *scope, HsBlock *block, const HsPart *part) {
  block->part = part;
  block->part_key = scope->keys[part->index];
  const char *sign = block->kind == HS_BLOCK_FRAME ? " −" : hs_part_can_expand(part) ? " +" : "";
  const char *count = "";
  HS_FOREACH (HsPartRange, range, part->ranges)
    count = hs_arena_printf(builder->arena, "%s %s", count, count_of(builder, &range->count));
  block->caption = hs_arena_printf(builder->arena, "%s%s%s", part->name, count, sign);
}

static gboolean provides(const HsPart *part) {
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->port->provider && binding->service != NULL)
      return TRUE;
  }
  return FALSE;
}

static gboolean is_open(const Scope *scope, const HsNetwork *network) {
  for (; scope != NULL; scope = scope->outer) {
    if (scope->network == network)
      return TRUE;
  }
  return FALSE;
}

static HsPartLook look_of(const Builder *builder, const Scope *scope, const HsPart *part) {
  const HsDiagramView *view = builder->view;
  HsPartLook look = 0;
  if (view->looks != NULL)
    look = GPOINTER_TO_INT(g_hash_table_lookup(view->looks, scope->keys[part->index]));
  if (look == 0 && view->detail == HS_DETAIL_COMPONENTS)
    look = HS_PART_COLLAPSED;
  if (look == 0 &&
      (view->detail == HS_DETAIL_ALL || (view->detail == HS_DETAIL_NESTED && scope->depth == 0)))
    look = HS_PART_EXPANDED;
  gboolean can_expand = hs_part_can_expand(part) && scope->depth < DEEPEST &&
                        builder->figure->blocks.length < MOST_EXPANDED_BLOCKS &&
                        !is_open(scope, part->process);
  return look == 0 || (look == HS_PART_EXPANDED && !can_expand) ? HS_PART_PLAIN : look;
}

static void choose_looks(Builder *builder, Scope *scope) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  HS_FOREACH (HsPart, part, scope->network->parts) {
    guint earlier = GPOINTER_TO_UINT(g_hash_table_lookup(seen, part->name));
    g_hash_table_insert(seen, (gpointer)part->name, GUINT_TO_POINTER(earlier + 1));
    scope->keys[part->index] =
        hs_arena_printf(builder->arena, "%s%s#%u", scope->prefix, part->name, earlier);
    scope->looks[part->index] = look_of(builder, scope, part);
  }
  HS_FOREACH (HsNetService, service, scope->network->services) {
    gboolean hidden = service->providers.length > 0;
    HS_FOREACH (HsBinding, binding, service->providers)
      hidden &= scope->looks[binding->part->index] != HS_PART_PLAIN;
    /* The provider of what a component consumes is drawn in the scope around it. */
    gboolean outside = scope->outer != NULL && service->consumed_port != NULL &&
                       service->provided_port == NULL && service->links.length == 0;
    scope->hidden[service->index] = hidden || outside;
  }
}

static Scope *add_scope(Builder *builder, Scope value) {
  HsArena *arena = builder->arena;
  Scope *scope = hs_arena_copy(arena, &value, sizeof value);
  guint n_services = scope->network->services.length + 1;
  guint n_parts = scope->network->parts.length + 1;
  scope->rows = HS_NEW_ARRAY(arena, HsServiceRow *, n_services);
  scope->hidden = HS_NEW_ARRAY(arena, gboolean, n_services);
  scope->looks = HS_NEW_ARRAY(arena, HsPartLook, n_parts);
  scope->keys = HS_NEW_ARRAY(arena, const char *, n_parts);
  scope->blocks = HS_NEW_ARRAY(arena, HsBlock *, n_parts);
  scope->inner = HS_NEW_ARRAY(arena, Scope *, n_parts);
  hs_list_append(arena, &builder->scopes, scope);
  return scope;
}

/* A component stands in the frame of its own replication, or of the one that copies it. */
static HsBlock *frame_for(Builder *builder, const Scope *scope, const HsNetService *service,
                          GHashTable *frames) {
  const HsNetReplication *replication = service->bunch->component->replication;
  if (replication == NULL && service->n_dimensions > 0)
    replication = service->dimensions[service->n_dimensions - 1];
  if (replication == NULL)
    return scope->frame;
  HsBlock *frame = g_hash_table_lookup(frames, replication);
  if (frame == NULL) {
    const char *key = hs_arena_printf(builder->arena, "%s×%s", scope->prefix, service->name);
    frame = add_block(builder, HS_BLOCK_REPLICATION, scope->frame, key);
    frame->replication = replication;
    frame->count = count_of(builder, &replication->count);
    g_hash_table_insert(frames, (gpointer)replication, frame);
  }
  return frame;
}

static void add_component(Builder *builder, Scope *scope, const HsNetComponent *component,
                          GHashTable *frames) {
  static const HsBlockKind kinds[] = {[HS_NET_LONE] = HS_BLOCK_LONE,
                                      [HS_NET_SELECT] = HS_BLOCK_BUNCH,
                                      [HS_NET_ALTERNATE] = HS_BLOCK_ALTERNATION};
  HsBlock *block = NULL;
  HS_FOREACH (HsNetBunch, bunch, component->bunches) {
    HS_FOREACH (HsNetService, service, bunch->services) {
      if (scope->hidden[service->index])
        continue;
      if (block == NULL) {
        block =
            add_block(builder, kinds[component->kind], frame_for(builder, scope, service, frames),
                      key_in(builder, scope, service->name));
        block->component = component;
      }
      HsServiceRow *row = add_row(builder, scope, block, service, service->provided_port);
      row->imported = service->consumed_port != NULL && service->provided_port == NULL;
      if (block->part == NULL && service->providers.length > 0) {
        const HsPart *part = ((HsBinding *)service->providers.items[0])->part;
        name_part(builder, scope, block, part);
        if (scope->blocks[part->index] == NULL)
          scope->blocks[part->index] = block;
      }
    }
  }
}

static void add_part(Builder *builder, Scope *scope, const HsPart *part) {
  HsPartLook look = scope->looks[part->index];
  if (look == HS_PART_PLAIN && (provides(part) || part->bindings.length == 0))
    return;
  HsBlockKind kind = look == HS_PART_PLAIN       ? HS_BLOCK_CLIENT
                     : look == HS_PART_COLLAPSED ? HS_BLOCK_BOX
                                                 : HS_BLOCK_FRAME;
  HsBlock *block = add_block(builder, kind, scope->frame, scope->keys[part->index]);
  block->faint = kind == HS_BLOCK_CLIENT;
  name_part(builder, scope, block, part);
  scope->blocks[part->index] = block;
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (kind == HS_BLOCK_BOX && binding->port->provider && binding->service != NULL)
      add_row(builder, scope, block, binding->service, binding->port);
  }
  if (kind == HS_BLOCK_FRAME)
    scope->inner[part->index] =
        add_scope(builder, (Scope){.network = part->process,
                                   .outer = scope,
                                   .part = part,
                                   .prefix = hs_arena_printf(builder->arena, "%s/", block->key),
                                   .frame = block,
                                   .depth = scope->depth + 1});
}

static void add_blocks(Builder *builder, Scope *scope) {
  g_autoptr(GHashTable) frames = g_hash_table_new(NULL, NULL);
  choose_looks(builder, scope);
  HS_FOREACH (HsNetComponent, component, scope->network->components)
    add_component(builder, scope, component, frames);
  HS_FOREACH (HsPart, part, scope->network->parts)
    add_part(builder, scope, part);
  if (scope->network->services.length == 0 && scope->outer == NULL) {
    HS_FOREACH (HsPart, part, scope->network->parts) {
      if (scope->blocks[part->index] == NULL)
        name_part(builder, scope, add_block(builder, HS_BLOCK_BOX, NULL, scope->keys[part->index]),
                  part);
    }
  }
}

/* The row that provides a service of a scope; NULL if the interfaces on the way do not match. */
static HsServiceRow *find_row(const Builder *builder, const Scope *scope,
                              const HsNetService *service) {
  for (guint steps = 2 * builder->scopes.length; service != NULL && steps > 0; steps--) {
    if (scope->rows[service->index] != NULL)
      return scope->rows[service->index];
    const HsBinding *provider = service->providers.length > 0 ? service->providers.items[0] : NULL;
    if (provider != NULL && scope->inner[provider->part->index] != NULL) {
      scope = scope->inner[provider->part->index];
      service = provider->port->service;
    } else if (scope->outer != NULL && service->consumed_port != NULL &&
               service->consumed_port->index < scope->part->bindings.length) {
      service = ((HsBinding *)scope->part->bindings.items[service->consumed_port->index])->service;
      scope = scope->outer;
    } else {
      break;
    }
  }
  return NULL;
}

static const char *indexed(Builder *builder, const char *name, const HsNetNumber *indices,
                           guint count) {
  for (guint i = 0; i < count; i++)
    name = hs_arena_printf(builder->arena, "%s:%s", name, indices[i].text);
  return name;
}

static const char *tag_of(Builder *builder, const HsNetLink *link) {
  const HsNetLine *line = link->line;
  if (line->n_indices == 0 && link->n_indices == 0)
    return link->next_instance && link->to != link->from ? link->to->name : NULL;
  const char *from = indexed(builder, link->from->name, line->indices, line->n_indices);
  const char *to = indexed(builder, link->to->name, link->indices, link->n_indices);
  if (line->n_indices > 0 && link->n_indices > 0)
    return hs_arena_printf(builder->arena, "%s > %s", from, to);
  return line->n_indices > 0 ? from : to;
}

static void add_links(Builder *builder, const Scope *scope, HsServiceRow *row) {
  const HsBlock *frame = row->block->parent;
  HS_FOREACH (HsNetLink, link, row->service->links) {
    gboolean onward = link->next_instance && frame != NULL && frame->replication != NULL;
    HsServiceRow *to = onward ? NULL : find_row(builder, scope, link->to);
    if (onward || to != NULL)
      add_wire(builder, (HsWire){.from = row->block,
                                 .row = row,
                                 .to = to,
                                 .link = link,
                                 .target = link->to,
                                 .tag = tag_of(builder, link),
                                 .breach = link->breaches});
  }
}

/* Each service to which a service that the part provides has a link, with that link. */
static GHashTable *declared_links(const HsPart *part) {
  GHashTable *links = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (!binding->port->provider || binding->service == NULL)
      continue;
    HS_FOREACH (HsNetLink, link, binding->service->links) {
      if (link->breaches != 0 || !g_hash_table_contains(links, link->to))
        g_hash_table_insert(links, link->to, link);
    }
  }
  return links;
}

static guint breach_of_port(const HsBinding *binding) {
  if (binding->service->breaches == 0)
    return 0;
  HS_FOREACH (HsDesignBreach, breach, binding->part->network->breaches) {
    HS_FOREACH (HsDesignStep, step, breach->steps) {
      if (step->part == binding->part && step->target == binding->service)
        return breach->rule;
    }
  }
  return 0;
}

/* All the client ports of a box; of a plain part, those that no link shows. */
static void add_ports(Builder *builder, const Scope *scope, const HsPart *part) {
  HsBlock *block = scope->blocks[part->index];
  if (block == NULL || block->kind == HS_BLOCK_FRAME)
    return;
  g_autoptr(GHashTable) links = declared_links(part);
  HS_FOREACH (HsBinding, binding, part->bindings) {
    HsServiceRow *to = binding->port->provider ? NULL : find_row(builder, scope, binding->service);
    const HsNetLink *link = g_hash_table_lookup(links, binding->service);
    if (to == NULL || (link != NULL && block->kind != HS_BLOCK_BOX))
      continue;
    add_wire(builder, (HsWire){.from = block,
                               .to = to,
                               .link = link,
                               .part = part,
                               .target = binding->service,
                               .faint = block->kind != HS_BLOCK_BOX,
                               .breach = link != NULL ? link->breaches : breach_of_port(binding)});
  }
}

static void add_wires(Builder *builder, const Scope *scope) {
  HS_FOREACH (HsNetService, service, scope->network->services) {
    HsServiceRow *row = scope->rows[service->index];
    if (row != NULL && row->block->kind != HS_BLOCK_BOX)
      add_links(builder, scope, row);
    if (scope->outer == NULL && service->provided_port != NULL &&
        (row = find_row(builder, scope, service)) != NULL)
      row->exported = TRUE;
  }
  HS_FOREACH (HsPart, part, scope->network->parts)
    add_ports(builder, scope, part);
}

static void add_interface(Builder *builder, Scope *scope) {
  const HsNetwork *network = scope->network;
  HsBlock *box = add_block(builder, HS_BLOCK_BOX, NULL, "#");
  box->caption = hs_level_title(network);
  HS_FOREACH (HsNetPort, port, network->ports) {
    if (port->provider) {
      add_row(builder, scope, box, port->service, port)->exported = TRUE;
      continue;
    }
    const char *key = hs_arena_printf(builder->arena, "#%s", port->name);
    HsServiceRow *row =
        add_row(builder, scope, add_block(builder, HS_BLOCK_LONE, NULL, key), port->service, NULL);
    row->imported = TRUE;
    if (port->service->provided_port != NULL)
      row->key = key;
    add_wire(builder, (HsWire){.from = box, .to = row, .target = port->service});
  }
}

/* How many unnamed clients to draw. One alone needs no block, unless it stands outside a frame. */
static guint terminals_for(const HsServiceRow *row) {
  guint clients = row->clients.length;
  if (row->exported)
    return clients > 0 || row->block->parent != NULL;
  if (clients > 0)
    return clients == 1 && row->sharing == HS_NET_SHARED;
  if (row->sharing == HS_NET_SYNCHRONIZED)
    return CLAMP(row->degree, 2, MOST_TERMINALS);
  if (row->sharing != HS_NET_PLAIN)
    return 2;
  const HsBlock *frame = row->block->parent;
  if (frame == NULL || frame->replication == NULL)
    return 0;
  /* Of the services in a chain, only the first is entered from outside. */
  return !frame->replication->is_chain || row->service->clients.length == 0 ||
         frame->index + 1 == row->block->index;
}

static void add_terminals(Builder *builder, HsServiceRow *row) {
  HsBlock *frame = row->exported ? NULL : row->block->parent;
  if (frame != NULL && frame->replication != NULL)
    frame = frame->parent;
  gboolean faint = !row->exported && row->clients.length > 0;
  for (guint i = 0, count = terminals_for(row); i < count; i++) {
    const char *key = hs_arena_printf(builder->arena, "%s<%u", row->key, i);
    HsBlock *terminal = add_block(builder, HS_BLOCK_TERMINAL, frame, key);
    terminal->faint = faint;
    add_wire(builder,
             (HsWire){.from = terminal, .to = row, .target = row->service, .faint = faint});
  }
}

HsFigure *hs_figure_new(HsArena *arena, const HsDiagramView *view) {
  Builder builder = {arena, view, HS_NEW(arena, HsFigure), {0}};
  const HsNetwork *network = view->network;
  if (network == NULL)
    return builder.figure;
  Scope *root = add_scope(&builder, (Scope){.network = network, .prefix = ""});
  if (view->detail == HS_DETAIL_INTERFACE || network->stage == HS_NET_SPECIFIED ||
      network->stage == HS_NET_IMPLEMENTED) {
    add_interface(&builder, root);
    return builder.figure;
  }
  HS_FOREACH (Scope, scope, builder.scopes)
    add_blocks(&builder, scope);
  HS_FOREACH (Scope, scope, builder.scopes)
    add_wires(&builder, scope);
  HS_FOREACH (HsBlock, block, builder.figure->blocks) {
    HS_FOREACH (HsServiceRow, row, block->rows)
      add_terminals(&builder, row);
  }
  return builder.figure;
}
