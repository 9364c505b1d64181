/* The shape of a file, from its syntax alone. */
#include "compiler-core/base/fold.h"
#include "compiler-core/languages/honeysuckle/assist/entity.h"
#include "compiler-core/languages/honeysuckle/syntax/lines.h"

/* Returns the list for its children; a topic with no name is left out, and they go with it. */
static HsList *add(HsArena *arena, HsList *topics, HsEntity entity, HsName name, HsSpan extent) {
  HsTopic *topic = HS_NEW(arena, HsTopic);
  if (name.text && name.span.source) {
    *topic = (HsTopic){entity, name.text, name.span, name.span, {0}, NULL};
    if (extent.source)
      topic->extent = (HsSpan){extent.source, MIN(extent.start, name.span.start),
                               MAX(extent.end, name.span.end)};
    hs_list_append(arena, topics, topic);
  }
  return &topic->children;
}

static void add_objects(HsArena *arena, HsList *topics, HsList declarations) {
  HS_FOREACH (HsDeclaration, declaration, declarations)
    add(arena, topics, HS_ENTITY_OBJECT, declaration->name, declaration->span);
}

static void add_ports(HsArena *arena, HsList *topics, HsList ports) {
  HS_FOREACH (HsPortSyntax, port, ports) {
    add(arena, topics, HS_ENTITY_PORT, port->alias.text ? port->alias : port->service, port->span);
    add_ports(arena, topics, port->members);
  }
}

static void add_services(HsArena *arena, HsList *topics, HsList elements) {
  HS_FOREACH (HsElement, element, elements) {
    add(arena, topics, HS_ENTITY_SERVICE, element->service.name, element->span);
    add_services(arena, topics, element->elements);
  }
}

static void add_definitions(HsArena *arena, HsList *topics, HsList definitions);

static void add_composition(HsArena *arena, HsList *topics, const HsComposition *composition) {
  add_objects(arena, topics, composition->received);
  add_objects(arena, topics, composition->borrowed);
  add_objects(arena, topics, composition->returned);
  if (composition->interface)
    add_ports(arena, topics, composition->interface->ports);
  add_objects(arena, topics, composition->named);
  add_definitions(arena, topics, composition->values);
  if (composition->network)
    add_services(arena, topics, composition->network->elements);
}

static void add_definitions(HsArena *arena, HsList *topics, HsList definitions) {
  HS_FOREACH (HsDefinition, definition, definitions) {
    HsList *children = add(arena, topics, hs_entity_of_item(definition->kind), definition->name,
                           definition->extent);
    HS_FOREACH (HsVariantSyntax, variant, definition->variants)
      add(arena, children, HS_ENTITY_CONSTANT, variant->name, variant->span);
    if (definition->body && definition->body->composition)
      add_composition(arena, children, definition->body->composition);
  }
}

HsList hs_assist_outline(HsArena *arena, const HsFileSyntax *file) {
  HsList topics = {0};
  if (file->bare)
    add_composition(arena, &topics, file->bare);
  HS_FOREACH (HsUnit, unit, file->units)
    add_definitions(arena, &topics, unit->definitions);
  return topics;
}

static void add_insets(GArray *folds, const HsSource *source, const HsSourceLine *parent) {
  for (const HsSourceLine *line = parent->child; line; line = line->next) {
    HsFold fold = {hs_source_line_at(source, line->tokens->start),
                   hs_source_line_at(source, line->end), FALSE};
    if (fold.last_line > fold.first_line)
      g_array_append_val(folds, fold);
    add_insets(folds, source, line);
  }
}

static int compare_folds(gconstpointer a, gconstpointer b) {
  return (int)((const HsFold *)a)->first_line - (int)((const HsFold *)b)->first_line;
}

/* The last line of a construction may stand in a marked fold; it then takes that fold's end too. */
static void nest(GArray *folds) {
  g_autoptr(GPtrArray) open = g_ptr_array_new();
  for (guint i = 0; i < folds->len; i++) {
    HsFold *fold = &g_array_index(folds, HsFold, i);
    while (open->len > 0 && ((HsFold *)open->pdata[open->len - 1])->last_line < fold->first_line)
      open->len--;
    for (guint j = 0; j < open->len; j++) {
      HsFold *outer = open->pdata[j];
      outer->last_line = MAX(outer->last_line, fold->last_line);
    }
    g_ptr_array_add(open, fold);
  }
}

GArray *hs_assist_folds(const HsSource *source) {
  g_autoptr(HsArena) arena = hs_arena_new();
  GArray *folds = hs_folds_scan(source, HS_COMMENT, HS_UNBOUND, NULL);
  add_insets(folds, source, hs_lines_read(arena, source, &(HsDiagnostics){.arena = arena}));
  g_array_sort(folds, compare_folds);
  nest(folds);
  return folds;
}

static void add_content(HsArena *arena, HsList *list, HsTopic topic) {
  hs_list_append(arena, list, hs_arena_copy(arena, &topic, sizeof topic));
}

static HsTopic section(const char *name, HsSpan span) {
  return (HsTopic){.entity = HS_ENTITY_KEYWORD, .name = name, .span = span, .extent = span};
}

HsList hs_assist_contents(HsArena *arena, const HsFileSyntax *file) {
  HsList list = {0};
  HS_FOREACH (HsUnit, unit, file->units) {
    HS_FOREACH (HsDefinition, item, unit->definitions)
      if (item->name.text)
        add_content(arena, &list,
                    (HsTopic){.entity = hs_entity_of_item(item->kind),
                              .name = item->name.text,
                              .span = item->name.span,
                              .extent = item->span,
                              .keyword = hs_item_keyword(item->kind)});
  }
  if (file->bare && file->bare->interface)
    add_content(arena, &list, section("interface", file->bare->interface->span));
  if (file->bare && file->bare->network)
    add_content(arena, &list, section("network", file->bare->network->span));
  return list;
}
