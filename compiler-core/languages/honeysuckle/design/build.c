/* Finds the levels of a design in its syntax trees, and takes each through its checks. Every
 * process item is a level, as is a bare network, and a process written in line that is a part or
 * has a network, an interface or a `parallel`. All levels are read before any is wired, since a
 * part may name a later process. */
#include "compiler-core/languages/honeysuckle/design/private.h"

typedef struct {
  HsAnalysis *analysis;
  HsDesign *design;
  const HsFileSyntax *file;
  HsList calls; /* HsProcessCall */
} Builder;

static void scan_code(Builder *builder, HsNetwork *level, const HsProcess *process);

static void register_node(Builder *builder, gconstpointer node, HsNetwork *network) {
  if (node != NULL)
    g_hash_table_insert(builder->design->state->by_node, (gpointer)node, network);
}

static HsNetStage stage_of(const HsNetwork *network) {
  const HsComposition *composition = network->composition;
  if (network->parallel != NULL)
    return HS_NET_COMPOSED;
  if (composition != NULL && composition->network != NULL)
    return HS_NET_DESIGNED;
  gboolean has_body = composition != NULL ? composition->body != NULL : network->process != NULL;
  return has_body ? HS_NET_IMPLEMENTED : HS_NET_SPECIFIED;
}

static const HsProcess *body_of(const HsNetwork *network) {
  return network->composition != NULL ? network->composition->body : network->process;
}

static HsNetwork *new_level(Builder *builder, const char *name, const HsProcess *process,
                            const HsComposition *composition, HsNetwork *enclosing) {
  HsArena *arena = builder->analysis->arena;
  HsNetwork *network = HS_NEW(arena, HsNetwork);
  network->name = name;
  network->file = builder->file;
  network->imported = builder->file != builder->analysis->entry;
  network->enclosing = enclosing;
  network->process = process;
  network->composition = composition;
  const HsProcess *body = body_of(network);
  network->parallel = body != NULL && body->kind == HS_PROCESS_PARALLEL ? body : NULL;
  network->stage = stage_of(network);
  network->broken = (composition != NULL && composition->broken) ||
                    (body != NULL && body->kind == HS_PROCESS_ERROR);
  if (process != NULL) {
    network->span = process->extent;
    network->name_span = process->span;
  }
  network->private = HS_NEW(arena, HsNetworkPrivate);
  network->private->design = builder->design;
  network->private->by_name = hs_arena_adopt(arena, g_hash_table_new(g_str_hash, g_str_equal),
                                             (GDestroyNotify)g_hash_table_unref);
  hs_list_append(arena, &builder->design->networks, network);
  register_node(builder, process, network);
  register_node(builder, composition, network);
  register_node(builder, network->parallel, network);
  return network;
}

static const HsComposition *composition_of(const HsProcess *process) {
  return process != NULL &&
                 (process->kind == HS_PROCESS_COMPOSITION || process->kind == HS_PROCESS_RECURSION)
             ? process->composition
             : NULL;
}

static void read_parts(Builder *builder, HsNetwork *network, const HsList *members, HsList ranges);

/* A composition in line has one set of arguments, so its received values are just other names. */
static void record_arguments(Builder *builder, const HsProcess *process) {
  if (process->kind != HS_PROCESS_COMPOSITION || process->checked == NULL ||
      process->composition->checked == NULL)
    return;
  const HsList *parameters = &process->composition->checked->parameters;
  const HsList *arguments = &process->checked->arguments;
  for (guint i = 0; i < MIN(parameters->length, arguments->length); i++) {
    if (((const HsSymbol *)parameters->items[i])->kind == HS_SYMBOL_RECEIVED)
      g_hash_table_insert(builder->design->state->unknowns.in_line, parameters->items[i],
                          arguments->items[i]);
  }
}

/* Reads the interface and the network of a level, then its parts or the levels inside its code. */
static void read_level(Builder *builder, HsNetwork *network, gboolean is_part) {
  const HsComposition *composition = network->composition;
  if (composition != NULL && composition->interface != NULL)
    hs_level_read_interface(builder->analysis, network, composition->interface);
  else if (is_part && !hs_level_is_designed(network))
    hs_level_inherit_used_ports(builder->analysis, network);
  if (composition != NULL && composition->network != NULL)
    hs_level_read_network(builder->analysis, network, composition->network);
  hs_level_connect_ports(builder->analysis, network);
  network->private->malformed = network->broken;
  if (network->parallel != NULL)
    read_parts(builder, network, &network->parallel->items, (HsList){0});
  else
    scan_code(builder, network, body_of(network));
}

static HsList read_configuration(HsAnalysis *analysis, const HsProcess *reference) {
  HsList numbers = {0};
  HS_FOREACH (HsExpr, value, reference->configuration) {
    HsNetNumber number = hs_design_number(analysis, value);
    hs_list_append(analysis->arena, &numbers,
                   hs_arena_copy(analysis->arena, &number, sizeof number));
  }
  return numbers;
}

static void add_part(Builder *builder, HsNetwork *network, const HsProcess *member, HsList ranges) {
  HsArena *arena = builder->analysis->arena;
  HsPart *part = HS_NEW(arena, HsPart);
  *part = (HsPart){.network = network,
                   .index = network->parts.length,
                   .node = member,
                   .span = member->span,
                   .ranges = ranges,
                   .name = member->name.text};
  hs_list_append(arena, &network->parts, part);
  if (member->kind == HS_PROCESS_REFERENCE && part->name != NULL) {
    part->configuration = read_configuration(builder->analysis, member);
    return;
  }
  if (member->kind != HS_PROCESS_RECURSION || part->name == NULL)
    part->name = hs_arena_printf(arena, _("the component on line %u"), hs_span_line(member->span));
  record_arguments(builder, member);
  part->process = new_level(builder, network->name, member, composition_of(member), network);
  read_level(builder, part->process, TRUE);
}

/* Adds a part for each member. `ranges` are the `for each` headings around `members`. */
static void read_parts(Builder *builder, HsNetwork *network, const HsList *members, HsList ranges) {
  HsArena *arena = builder->analysis->arena;
  HS_FOREACH (HsProcess, member, *members) {
    if (member->kind != HS_PROCESS_REPLICATION) {
      add_part(builder, network, member, ranges);
      continue;
    }
    HsList inner = {0};
    HS_FOREACH (HsPartRange, outer, ranges) {
      hs_list_append(arena, &inner, outer);
    }
    HsPartRange *range = HS_NEW(arena, HsPartRange);
    *range = (HsPartRange){member, hs_design_range_count(builder->analysis, member->range)};
    hs_list_append(arena, &inner, range);
    read_parts(builder, network, &member->items, inner);
  }
}

static void scan_clauses(Builder *builder, HsNetwork *level, const HsList *clauses,
                         gboolean is_replicated) {
  HS_FOREACH (HsClause, clause, *clauses) {
    if (clause->guard != NULL && is_replicated)
      builder->design->state->has_replicated_guard = TRUE;
    scan_clauses(builder, level, &clause->clauses,
                 is_replicated || clause->kind == HS_CLAUSE_REPLICATION);
    scan_code(builder, level, clause->body);
  }
}

static gboolean is_level(const HsProcess *process) {
  const HsComposition *composition = composition_of(process);
  if (composition == NULL)
    return process->kind == HS_PROCESS_PARALLEL;
  return composition->network != NULL || composition->interface != NULL ||
         (composition->body != NULL && composition->body->kind == HS_PROCESS_PARALLEL);
}

/* Looks through sequential code for levels that are written in line, and for references. */
static void scan_code(Builder *builder, HsNetwork *level, const HsProcess *process) {
  if (process == NULL)
    return;
  record_arguments(builder, process);
  if (is_level(process)) {
    read_level(builder, new_level(builder, level->name, process, composition_of(process), level),
               FALSE);
  } else if (composition_of(process) != NULL) {
    scan_code(builder, level, process->composition->body);
  } else if (process->kind == HS_PROCESS_REFERENCE) {
    HsArena *arena = builder->analysis->arena;
    HsProcessCall call = {process, level};
    hs_list_append(arena, &builder->calls, hs_arena_copy(arena, &call, sizeof call));
  } else if (process->kind == HS_PROCESS_SEQUENCE) {
    HS_FOREACH (HsProcess, item, process->items) {
      scan_code(builder, level, item);
    }
  } else if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT) {
    scan_clauses(builder, level, &process->items, FALSE);
  }
}

static void read_item(Builder *builder, const HsDefinition *item) {
  if (item->kind != HS_ITEM_PROCESS || item->name.text == NULL)
    return;
  HsNetwork *network =
      new_level(builder, item->name.text, item->body, composition_of(item->body), NULL);
  network->item = item;
  network->span = item->extent;
  network->name_span = item->name.span;
  network->broken |= item->broken;
  register_node(builder, item, network);
  read_level(builder, network, FALSE);
}

static void read_file(Builder *builder, const HsFileSyntax *file) {
  builder->file = file;
  if (file->bare != NULL) {
    HsNetwork *network = new_level(builder, "", NULL, file->bare, NULL);
    network->span = (HsSpan){file->source, 0, file->source->length};
    network->name_span = file->bare->network != NULL     ? file->bare->network->span
                         : file->bare->interface != NULL ? file->bare->interface->span
                                                         : (HsSpan){file->source, 0, 0};
    network->broken |= file->broken;
    read_level(builder, network, FALSE);
  }
  HS_FOREACH (HsUnit, unit, file->units) {
    HS_FOREACH (HsDefinition, item, unit->definitions) {
      read_item(builder, item);
    }
  }
}

static HsNetwork *referenced_level(const HsDesign *design, const HsProcess *reference) {
  const HsSymbol *symbol = reference->name.symbol;
  if (symbol == NULL || symbol->kind != HS_SYMBOL_PROCESS || symbol->definition == NULL)
    return NULL;
  return hs_design_network_of(design, symbol->definition);
}

/* Joins each part to the level that it names, and records the configuration of each plain call. */
static void resolve_references(Builder *builder) {
  HsArena *arena = builder->analysis->arena;
  HS_FOREACH (HsNetwork, network, builder->design->networks) {
    HS_FOREACH (HsPart, part, network->parts) {
      if (part->process == NULL)
        part->process = referenced_level(builder->design, part->node);
      if (part->process != NULL)
        hs_list_append(arena, &part->process->users, part);
    }
  }
  HS_FOREACH (HsProcessCall, call, builder->calls) {
    HsNetwork *called = referenced_level(builder->design, call->reference);
    if (called != NULL)
      hs_list_append(arena, &called->private->callers, call);
    if (called == NULL || !hs_level_is_designed(called))
      continue;
    HsList numbers = read_configuration(builder->analysis, call->reference);
    hs_list_append(arena, &called->private->calls, hs_arena_copy(arena, &numbers, sizeof numbers));
  }
}

static void wire_level(HsAnalysis *analysis, HsNetwork *network) {
  hs_level_bind_ports(analysis, network);
  if (hs_level_is_designed(network) && network->enclosing != NULL)
    hs_level_inherit_wired_ports(analysis, network);
}

static void check_level(HsDesign *design, HsNetwork *network) {
  HsAnalysis *analysis = design->state->analysis;
  hs_level_find_copies(analysis, network);
  hs_level_choose_attach_rules(analysis, network);
  if (network->private->malformed || !hs_level_is_designed(network))
    return;
  hs_level_check_interface(analysis, network);
  if (network->stage == HS_NET_COMPOSED && !network->broken)
    hs_level_check_parts(analysis, network);
  hs_level_verify(design, network);
}

/* Decides which levels can be flattened, by a topological sort from the leaves up. A level that the
 * sort never reaches contains itself, or has a part that does. */
static void find_flattenable_levels(HsAnalysis *analysis, const HsDesign *design) {
  g_autoptr(GPtrArray) ready = g_ptr_array_new();
  HS_FOREACH (HsNetwork, network, design->networks) {
    network->private->flattenable = !network->broken;
    HS_FOREACH (HsPart, part, network->parts) {
      network->private->parts_pending += part->process != NULL ? 1 : 0;
    }
    if (network->private->parts_pending == 0)
      g_ptr_array_add(ready, network);
  }
  for (guint i = 0; i < ready->len; i++) {
    const HsNetwork *network = ready->pdata[i];
    HS_FOREACH (HsPart, user, network->users) {
      user->network->private->flattenable &= network->private->flattenable;
      if (--user->network->private->parts_pending == 0)
        g_ptr_array_add(ready, user->network);
    }
  }
  gboolean reported = FALSE;
  HS_FOREACH (HsNetwork, network, design->networks) {
    if (network->private->parts_pending == 0)
      continue;
    network->private->flattenable = FALSE;
    HS_FOREACH (HsPart, part, network->parts) {
      const HsSymbol *symbol = part->node->name.symbol;
      if (reported || part->process == NULL || part->process->private->parts_pending == 0 ||
          symbol == NULL || !symbol->recursive)
        continue;
      reported = TRUE;
      hs_level_error(analysis, network, part->span, "network.recursion",
                     _("%s is a component of itself, so its design has no end"), part->name);
    }
  }
}

static HsNetwork *find_entry(const HsAnalysis *analysis, const HsDesign *design) {
  if (analysis->entry->bare != NULL)
    return hs_design_network_of(design, analysis->entry->bare);
  const HsSymbol *entry = analysis->program != NULL ? analysis->program->entry : NULL;
  return entry != NULL ? hs_design_network_of(design, entry->definition) : NULL;
}

void hs_design_build(HsAnalysis *analysis) {
  HsDesign *design = analysis->design = HS_NEW(analysis->arena, HsDesign);
  design->state = HS_NEW(analysis->arena, struct HsDesignState);
  design->state->analysis = analysis;
  design->state->by_node = hs_arena_adopt(analysis->arena, g_hash_table_new(NULL, NULL),
                                          (GDestroyNotify)g_hash_table_unref);
  design->state->unknowns.arena = analysis->arena;
  design->state->unknowns.in_line = hs_arena_adopt(analysis->arena, g_hash_table_new(NULL, NULL),
                                                   (GDestroyNotify)g_hash_table_unref);
  Builder builder = {.analysis = analysis, .design = design};
  HS_FOREACH (HsFileSyntax, file, analysis->files) {
    read_file(&builder, file);
  }
  resolve_references(&builder);
  design->entry = find_entry(analysis, design);
  /* Backwards: a level must know the ports that the levels written inside it inherit. */
  for (guint i = design->networks.length; i-- > 0;)
    wire_level(analysis, design->networks.items[i]);
  HS_FOREACH (HsNetwork, network, design->networks) {
    if (hs_analysis_cancelled(analysis))
      network->broken = network->private->malformed = TRUE;
    check_level(design, network);
  }
  find_flattenable_levels(analysis, design);
  HS_FOREACH (HsNetwork, network, design->networks) {
    design->has_turns |= hs_level_has_turns(network);
  }
}
