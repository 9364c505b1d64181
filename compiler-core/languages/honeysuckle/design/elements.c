/* Reads the lines of a network into services, bunches and components, and checks their form. The
 * provisions are read first and the links second, so that a link may name a later line. */
#include "compiler-core/languages/honeysuckle/design/private.h"

typedef struct {
  HsAnalysis *analysis;
  HsArena *arena;
  HsNetwork *network;
  GHashTable *aliases; /* From a name to its HsDeclaration. */
  GHashTable *ports;   /* From a name to its first HsNetPort. */
  GPtrArray *lines;    /* HsNetLine, in the order written. */
} Reader;

static const char *definition_name_of(const Reader *reader, const char *name) {
  const HsDeclaration *alias = g_hash_table_lookup(reader->aliases, name);
  if (alias != NULL)
    return alias->class->name.text;
  const HsNetPort *port = g_hash_table_lookup(reader->ports, name);
  return port != NULL ? port->definition_name : name;
}

static HsNetService *mention(Reader *reader, const HsName *name) {
  HsNetService *service = hs_network_find_service(reader->network, name->text);
  if (service == NULL)
    service = hs_level_add_service(reader->analysis, reader->network, name->text,
                                   definition_name_of(reader, name->text), name->span);
  hs_list_append(reader->arena, &service->mentions, (gpointer)&name->span);
  return service;
}

static void read_aliases(Reader *reader, const HsNetworkSyntax *syntax) {
  HS_FOREACH (HsDeclaration, alias, syntax->aliases) {
    if (alias->name.text == NULL || alias->class == NULL || alias->class->name.text == NULL)
      continue;
    const HsDeclaration *first = g_hash_table_lookup(reader->aliases, alias->name.text);
    if (first == NULL) {
      g_hash_table_insert(reader->aliases, (gpointer)alias->name.text, alias);
      continue;
    }
    hs_note(hs_level_error(reader->analysis, reader->network, alias->name.span,
                           "network.alias-twice", _("the alias %s is declared twice"),
                           alias->name.text),
            first->name.span, _("it is first declared here"));
  }
}

static guint read_indices(Reader *reader, const HsServiceName *name, HsNetNumber *indices) {
  for (guint i = 0; i < name->index_count; i++) {
    indices[i] = hs_design_number(reader->analysis, name->indices[i]);
    HsNetworkPrivate *level = reader->network->private;
    if (indices[i].known)
      level->largest_index = MAX(level->largest_index, indices[i].value);
  }
  return name->index_count;
}

static void read_qualifier(Reader *reader, HsNetService *service, const HsElement *element) {
  static const HsNetSharing sharings[] = {
      [HS_QUALIFIER_NONE] = HS_NET_PLAIN,
      [HS_QUALIFIER_SHARED] = HS_NET_SHARED,
      [HS_QUALIFIER_SYNCHRONIZED] = HS_NET_SYNCHRONIZED,
      [HS_QUALIFIER_DISTRIBUTED] = HS_NET_DISTRIBUTED,
  };
  HsDiagnostics *sink = &reader->analysis->diagnostics;
  if (element->qualifier == HS_QUALIFIER_NONE)
    return;
  if (element->service.index_count > 0)
    hs_error(sink, element->qualifier_span, "network.qualifier",
             _("all the instances of %s are provided alike, so say this on its line with no index"),
             service->name);
  else if (service->sharing != HS_NET_PLAIN)
    hs_error(sink, element->qualifier_span, "network.qualifier",
             _("%s is already declared shared, synchronized or distributed"), service->name);
  else {
    service->sharing = sharings[element->qualifier];
    service->degree = hs_level_read_degree(reader->analysis, element->degree);
  }
}

static HsNetLine *read_line(Reader *reader, const HsElement *element) {
  HsNetLine *line = HS_NEW(reader->arena, HsNetLine);
  line->service = mention(reader, &element->service.name);
  line->n_indices = read_indices(reader, &element->service, line->indices);
  line->node = element;
  line->span = element->span;
  line->name_span = element->service.name.span;
  if (element->feedback.source != NULL)
    line->service->marked = TRUE;
  read_qualifier(reader, line->service, element);
  hs_list_append(reader->arena, &line->service->lines, line);
  g_ptr_array_add(reader->lines, line);
  return line;
}

/* The first dependency of `second` if `first` has it too, or NULL. */
static const HsConsumption *repeated_dependency(const HsNetLine *first, const HsNetLine *second) {
  if (second->node->consumptions.length == 0)
    return NULL;
  const HsConsumption *again = second->node->consumptions.items[0];
  HS_FOREACH (HsConsumption, consumption, first->node->consumptions) {
    if (g_strcmp0(consumption->service.name.text, again->service.name.text) == 0)
      return again;
  }
  return NULL;
}

static void report_second_line(Reader *reader, const HsNetLine *first, const HsNetLine *second) {
  const HsConsumption *again = repeated_dependency(first, second);
  const char *name = first->service->name;
  HsDiagnostic *error =
      again != NULL && again->service.name.text != NULL
          ? hs_level_error(
                reader->analysis, reader->network, again->span, "network.dependency-twice",
                _("the dependency of %s on %s is expressed twice"), name, again->service.name.text)
          : hs_level_error(reader->analysis, reader->network, second->name_span,
                           "network.provided-twice", _("%s is provided on two lines"), name);
  hs_note(error, first->span, _("list all that %s depends on once, on this line"), name);
}

/* `shared Cache` alone on a line only qualifies a service that another line provides. */
static gboolean may_only_qualify(const HsElement *element) {
  return element->kind == HS_ELEMENT_PROVISION && element->qualifier != HS_QUALIFIER_NONE &&
         element->consumptions.length == 0 && element->service.index_count == 0;
}

static void provide(Reader *reader, HsNetLine *line, HsNetBunch *bunch) {
  HsNetService *service = line->service;
  service->line = line;
  service->span = line->name_span;
  service->bunch = bunch;
  hs_list_append(reader->arena, &bunch->services, service);
}

static HsNetComponent *add_component(Reader *reader, HsNetComponentKind kind,
                                     const HsElement *element) {
  HsNetComponent *component = HS_NEW(reader->arena, HsNetComponent);
  component->kind = kind;
  component->node = element;
  component->span = element->extent;
  component->index = reader->network->components.length;
  hs_list_append(reader->arena, &reader->network->components, component);
  return component;
}

static HsNetBunch *add_bunch(Reader *reader, HsNetComponent *component, const HsElement *element) {
  HsNetBunch *bunch = HS_NEW(reader->arena, HsNetBunch);
  bunch->component = component;
  bunch->level = component->bunches.length;
  bunch->node = element->kind == HS_ELEMENT_SELECT ? element : NULL;
  bunch->span = element->extent;
  hs_list_append(reader->arena, &component->bunches, bunch);
  return bunch;
}

/* The line, if it is the one that provides its service. */
static HsNetLine *read_provision(Reader *reader, const HsElement *element, gboolean nested) {
  if (element->service.name.text == NULL)
    return NULL;
  HsNetLine *line = read_line(reader, element);
  if (line->n_indices > 0) {
    if (nested)
      hs_level_error(reader->analysis, reader->network, element->service.span, "network.index",
                     _("a line for one instance of %s must stand directly under “network”"),
                     line->service->name);
    return NULL;
  }
  if (line->service->line == NULL)
    return line;
  report_second_line(reader, line->service->line, line);
  return NULL;
}

static void report_nesting(Reader *reader, const HsElement *element, const char *message) {
  hs_level_error(reader->analysis, reader->network, element->span, "network.nesting", "%s",
                 message);
}

static void read_members(Reader *reader, const HsElement *select, HsNetComponent *component) {
  HsNetBunch *bunch = NULL;
  HS_FOREACH (HsElement, element, select->elements) {
    if (element->kind != HS_ELEMENT_PROVISION) {
      report_nesting(reader, element,
                     element->kind == HS_ELEMENT_ALTERNATE
                         ? _("“alternate” cannot stand inside “select”; put the “select” inside it")
                         : _("“select” holds only services and their dependencies"));
      continue;
    }
    HsNetLine *line = read_provision(reader, element, TRUE);
    if (line == NULL)
      continue;
    bunch = bunch != NULL ? bunch : add_bunch(reader, component, select);
    provide(reader, line, bunch);
    line->service->marked |= select->feedback.source != NULL;
  }
}

static HsNetReplication *read_replication(Reader *reader, const HsElement *element) {
  HsNetReplication *replication = HS_NEW(reader->arena, HsNetReplication);
  replication->index = reader->network->replications.length;
  replication->is_chain = element->kind == HS_ELEMENT_CHAIN;
  replication->node = element;
  replication->span = element->span;
  replication->count = hs_design_number(reader->analysis, element->count);
  if (element->count == NULL || element->count->kind == HS_EXPR_ERROR)
    reader->network->broken = TRUE;
  else if (replication->count.known && replication->count.value == 0)
    hs_level_error(reader->analysis, reader->network, element->count->span, "network.count",
                   _("a replication must make at least one instance"));
  hs_list_append(reader->arena, &reader->network->replications, replication);
  return replication;
}

static void replicate(Reader *reader, HsNetReplication *replication, HsNetComponent *component) {
  component->replication = replication;
  hs_list_append(reader->arena, &replication->components, component);
}

static void read_alternation(Reader *reader, const HsElement *alternate) {
  HsNetComponent *component = add_component(reader, HS_NET_ALTERNATE, alternate);
  if (alternate->count != NULL)
    replicate(reader, read_replication(reader, alternate), component);
  HS_FOREACH (HsElement, element, alternate->elements) {
    if (element->kind == HS_ELEMENT_SELECT) {
      read_members(reader, element, component);
    } else if (element->kind != HS_ELEMENT_PROVISION) {
      report_nesting(reader, element,
                     _("“alternate” holds only services, their dependencies, and “select”"));
    } else {
      HsNetLine *line = read_provision(reader, element, TRUE);
      if (line != NULL)
        provide(reader, line, add_bunch(reader, component, element));
    }
  }
}

static HsNetComponent *provide_alone(Reader *reader, HsNetLine *line) {
  HsNetComponent *component = add_component(reader, HS_NET_LONE, line->node);
  provide(reader, line, add_bunch(reader, component, line->node));
  return component;
}

static void read_chain(Reader *reader, const HsElement *chain) {
  HsNetReplication *replication = read_replication(reader, chain);
  HS_FOREACH (HsElement, element, chain->elements) {
    if (element->kind != HS_ELEMENT_PROVISION) {
      report_nesting(reader, element, _("“repeat” holds only services and their dependencies"));
      continue;
    }
    HsNetLine *line = read_provision(reader, element, TRUE);
    if (line != NULL)
      replicate(reader, replication, provide_alone(reader, line));
  }
}

static void count_provisions(GHashTable *provided, const HsList *elements, gboolean nested) {
  HS_FOREACH (HsElement, element, *elements) {
    if (element->kind != HS_ELEMENT_PROVISION)
      count_provisions(provided, &element->elements, TRUE);
    else if (element->service.name.text != NULL && element->service.index_count == 0 &&
             (nested || !may_only_qualify(element)))
      g_hash_table_add(provided, (gpointer)element->service.name.text);
  }
}

/* Drops the groups that errors left empty, so that every component has a service. */
static void drop_empty_component(HsNetwork *network) {
  HsList *components = &network->components;
  if (components->length == 0)
    return;
  const HsNetComponent *last = components->items[components->length - 1];
  if (last->bunches.length > 0)
    return;
  components->length--;
  if (last->replication != NULL)
    last->replication->components.length = 0;
}

static void read_provisions(Reader *reader, const HsNetworkSyntax *syntax) {
  g_autoptr(GHashTable) provided = g_hash_table_new(g_str_hash, g_str_equal);
  gboolean counted = FALSE;
  HS_FOREACH (HsElement, element, syntax->elements) {
    if (may_only_qualify(element) && element->service.name.text != NULL) {
      if (!counted)
        count_provisions(provided, &syntax->elements, FALSE);
      counted = TRUE;
      if (g_hash_table_contains(provided, element->service.name.text)) {
        read_line(reader, element);
        continue;
      }
    }
    if (element->kind == HS_ELEMENT_CHAIN)
      read_chain(reader, element);
    else if (element->kind == HS_ELEMENT_ALTERNATE)
      read_alternation(reader, element);
    else if (element->kind == HS_ELEMENT_SELECT)
      read_members(reader, element, add_component(reader, HS_NET_SELECT, element));
    else {
      HsNetLine *line = read_provision(reader, element, FALSE);
      if (line != NULL)
        provide_alone(reader, line);
    }
    drop_empty_component(reader->network);
  }
}

static gboolean goes_to_next_instance(const HsNetLink *link) {
  if (link->n_indices > 0 || link->from->bunch == NULL || link->to->bunch == NULL)
    return FALSE;
  const HsNetComponent *from = hs_component_of(link->from);
  const HsNetComponent *to = hs_component_of(link->to);
  return from->replication != NULL && from->replication->is_chain &&
         from->replication == to->replication && to->index <= from->index;
}

static void read_links(Reader *reader, HsNetLine *line) {
  guint group = 0;
  HS_FOREACH (HsConsumption, consumption, line->node->consumptions) {
    if (consumption->service.name.text == NULL)
      continue;
    HsNetLink *link = HS_NEW(reader->arena, HsNetLink);
    group += consumption->after_semicolon ? 1 : 0;
    *link = (HsNetLink){
        .index = reader->network->links.length,
        .from = line->service,
        .to = mention(reader, &consumption->service.name),
        .line = line,
        .group = group,
        .interleaved = consumption->interleaved.source != NULL,
        .marked = consumption->feedback.source != NULL,
        .node = consumption,
        .span = consumption->span,
        .name_span = consumption->service.name.span,
        .separator = consumption->separator,
    };
    link->n_indices = read_indices(reader, &consumption->service, link->indices);
    link->next_instance = goes_to_next_instance(link);
    hs_list_append(reader->arena, &line->links, link);
    hs_list_append(reader->arena, &link->from->links, link);
    hs_list_append(reader->arena, &link->to->clients, link);
    hs_list_append(reader->arena, &reader->network->links, link);
  }
}

/* No `;` separates the line for one instance from the last links of the line for all. */
static void continue_groups(const HsNetLine *line) {
  const HsNetLine *common = line->service->line;
  if (line->n_indices == 0 || common == NULL || common->links.length == 0)
    return;
  const HsNetLink *last = common->links.items[common->links.length - 1];
  HS_FOREACH (HsNetLink, link, line->links) {
    link->group += last->group;
  }
}

static void append_indices(GString *key, const HsNetNumber *indices, guint count) {
  for (guint i = 0; i < count; i++) {
    if (indices[i].known)
      g_string_append_printf(key, ":%" G_GUINT64_FORMAT, indices[i].value);
    else
      g_string_append_printf(key, ":%s", indices[i].text);
  }
}

static char *dependency_key(const HsNetLink *link, gboolean with_instance) {
  GString *key = g_string_new(NULL);
  append_indices(key, link->line->indices, with_instance ? link->line->n_indices : 0);
  g_string_append_printf(key, ">%s", link->to->name);
  append_indices(key, link->indices, link->n_indices);
  return g_string_free(key, FALSE);
}

static void check_links_differ(Reader *reader, const HsNetService *service) {
  if (service->links.length < 2)
    return;
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  HS_FOREACH (HsNetLink, link, service->links) {
    if (link->line != service->line && link->line->n_indices == 0)
      continue;
    char *key = dependency_key(link, TRUE);
    g_autofree char *for_all = dependency_key(link, FALSE);
    const HsNetLink *first = g_hash_table_lookup(seen, key);
    first = first != NULL ? first : g_hash_table_lookup(seen, for_all);
    g_hash_table_insert(seen, key, link);
    if (first != NULL)
      hs_note(hs_level_error(reader->analysis, reader->network, link->span,
                             "network.dependency-twice",
                             _("the dependency of %s on %s is expressed twice"), service->name,
                             link->to->name),
              first->span, _("it is first expressed here"));
  }
}

static void check_provision(Reader *reader, const HsNetService *service) {
  HsDiagnostics *sink = &reader->analysis->diagnostics;
  const HsNetService *first = service->bunch->services.items[0];
  gboolean distributed = service->sharing == HS_NET_DISTRIBUTED;
  if (hs_component_of(service)->kind == HS_NET_ALTERNATE && service->sharing > HS_NET_SHARED)
    hs_error(sink, service->span, "network.alternating",
             distributed ? _("%s has a priority, so it cannot also be distributed")
                         : _("%s has a priority, so it cannot also be synchronized"),
             service->name);
  else if (distributed != (first->sharing == HS_NET_DISTRIBUTED) ||
           (distributed && service->degree != first->degree && service->degree != 0 &&
            first->degree != 0))
    hs_note(hs_error(sink, service->span, "network.bunch",
                     _("%s and %s have the same providers, so they must be distributed alike"),
                     first->name, service->name),
            first->span, _("%s is provided here"), first->name);
  if (service->environment && (service->links.length > 0 || service->bunch->services.length > 1 ||
                               hs_component_of(service)->kind != HS_NET_LONE))
    hs_level_error(reader->analysis, reader->network, service->span, "network.environment",
                   _("the Environment provides %s, so a network can only consume it"),
                   service->name);
}

void hs_level_read_network(HsAnalysis *analysis, HsNetwork *network,
                           const HsNetworkSyntax *syntax) {
  g_autoptr(GHashTable) aliases = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GPtrArray) lines = g_ptr_array_new();
  g_autoptr(GHashTable) ports = g_hash_table_new(g_str_hash, g_str_equal);
  Reader reader = {analysis, analysis->arena, network, aliases, ports, lines};
  for (guint i = network->ports.length; i-- > 0;) {
    HsNetPort *port = network->ports.items[i];
    g_hash_table_insert(ports, (gpointer)port->name, port);
  }
  network->broken |= syntax->broken;
  network->configuration = syntax->received;
  read_aliases(&reader, syntax);
  read_provisions(&reader, syntax);
  for (guint i = 0; i < lines->len; i++)
    read_links(&reader, lines->pdata[i]);
  for (guint i = 0; i < lines->len; i++)
    continue_groups(lines->pdata[i]);
  HS_FOREACH (HsDeclaration, alias, syntax->aliases) {
    if (alias->name.text != NULL && g_hash_table_contains(aliases, alias->name.text))
      mention(&reader, &alias->name);
  }
  HS_FOREACH (HsNetService, service, network->services) {
    if (service->bunch == NULL)
      hs_level_add_lone_component(analysis->arena, service);
    check_links_differ(&reader, service);
    check_provision(&reader, service);
  }
}
