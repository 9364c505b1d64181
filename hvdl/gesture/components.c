/* Makes a process of some services: with their lines as its network, or only specified. */
#include "hvdl/gesture/draft.h"

#include "compiler-core/base/fold.h"

typedef struct {
  HsGestureDraft *draft;
  GHashTable *inside; /* HsNetService */
  HsList provided;    /* HsNetService: those inside that have a port. */
  HsList consumed;    /* HsNetService: those outside that are needed inside. */
  HsList hidden;      /* char: the names of the others inside. */
  HsList elements;    /* HsElement: the lines of those inside. */
} Plan;

static gboolean is_inside(const Plan *plan, const HsNetService *service) {
  return g_hash_table_contains(plan->inside, service);
}

static void take_component(Plan *plan, const HsNetComponent *component) {
  HS_FOREACH (HsNetBunch, bunch, component->bunches) {
    HS_FOREACH (HsNetService, service, bunch->services) {
      g_hash_table_add(plan->inside, service);
      if (service->providers.length > 0)
        hs_draft_refuse(plan->draft, _("%s is already provided by %s."), service->name,
                        ((const HsBinding *)service->providers.items[0])->part->name);
      else if (service->consumed_port != NULL || service->environment)
        hs_draft_refuse(plan->draft, _("%s is provided outside this network."), service->name);
    }
  }
}

/* A bunch, an alternation or a chain is taken whole. */
static void take_selection(Plan *plan) {
  HS_FOREACH (const char, name, plan->draft->names) {
    const HsNetComponent *component = hs_draft_service(plan->draft, name)->bunch->component;
    take_component(plan, component);
    for (guint i = 0; component->replication && i < component->replication->components.length; i++)
      take_component(plan, component->replication->components.items[i]);
  }
}

/* Without a network of its own, a component can hide only what it feeds back to itself. */
static gboolean needs_port(const Plan *plan, const HsNetService *service, gboolean designed) {
  gboolean has_client = FALSE;
  HS_FOREACH (HsNetLink, link, service->clients) {
    if (!is_inside(plan, link->from) ||
        (!designed && link->from->bunch->component != service->bunch->component))
      return TRUE;
    has_client |= !link->next_instance;
  }
  return !has_client || service->provided_port != NULL || service->consumers.length > 0;
}

static void find_ports(Plan *plan, gboolean designed) {
  HsGestureDraft *draft = plan->draft;
  HS_FOREACH (HsNetService, service, draft->network->services) {
    if (is_inside(plan, service) && needs_port(plan, service, designed))
      hs_list_append(draft->arena, &plan->provided, service);
    else if (is_inside(plan, service))
      hs_list_add_name(draft->arena, &plan->hidden, service->name);
  }
  HS_FOREACH (HsNetLink, link, draft->network->links) {
    if (is_inside(plan, link->from) && !is_inside(plan, link->to) &&
        !hs_list_has(&plan->consumed, link->to))
      hs_list_append(draft->arena, &plan->consumed, link->to);
  }
}

static void find_elements(Plan *plan) {
  HsGestureDraft *draft = plan->draft;
  HS_FOREACH (HsElement, element, draft->network->composition->network->elements) {
    const HsElement *line = element;
    while (line->elements.length > 0)
      line = line->elements.items[0];
    if (is_inside(plan, hs_draft_service(draft, line->service.name.text)))
      hs_list_append(draft->arena, &plan->elements, element);
  }
}

static gboolean is_alias(const HsNetService *service) {
  return !g_str_equal(service->name, service->definition_name);
}

static void write_ports(const Plan *plan, GString *text, GString *aliases, const char *inset,
                        gboolean provider) {
  HS_FOREACH (HsNetService, service, provider ? plan->provided : plan->consumed) {
    g_string_append_printf(text, "%s%s\n", inset, hs_port_text(plan->draft, service, provider));
    if (is_alias(service))
      g_string_append_printf(aliases, "%s%s", aliases->len == 0 ? " ; " : ", ", service->name);
  }
}

static void write_network(const Plan *plan, GString *text, const char *inset) {
  HsGestureDraft *draft = plan->draft;
  const char *inner = hs_inset_deeper(draft, inset);
  g_string_append_printf(text, "\n%snetwork\n", inset);
  HS_FOREACH (const char, name, plan->hidden) {
    const HsNetService *service = hs_draft_service(draft, name);
    if (is_alias(service))
      g_string_append_printf(text, "%snamed %s : %s\n", inner, service->definition_name, name);
  }
  HS_FOREACH (HsElement, element, plan->elements) {
    g_string_append(text, hs_block_text(draft, element, inner));
  }
}

static const HsUnit *unit_holding(const HsGestureDraft *draft, const HsDefinition *item) {
  HS_FOREACH (HsUnit, unit, draft->analysis->entry->units) {
    if (hs_list_has(&unit->definitions, item))
      return unit;
  }
  return NULL;
}

/* Above something, and above any fold that opens just before it. */
static guint32 place_above(const HsGestureDraft *draft, HsSpan extent) {
  const HsSource *source = draft->source;
  guint line = hs_source_line_at(source, hs_block_start(draft, extent));
  for (; line > 1; line--) {
    HsSpan above = hs_source_line(source, line - 1);
    if (hs_line_start(source->text + above.start, above.end - above.start, HS_COMMENT).mark !=
        HS_MARK_FOLD_IN)
      break;
  }
  return source->line_starts[line - 1];
}

/* It goes above the process that uses it, so that the file's last process stays the same. Returns
 * the reference to it. */
static const char *write_process(const Plan *plan) {
  HsGestureDraft *draft = plan->draft;
  const HsNetwork *outermost = draft->network;
  while (outermost->enclosing != NULL)
    outermost = outermost->enclosing;
  const HsUnit *unit = unit_holding(draft, outermost->item);
  gboolean in_collection = unit->heading.kind == HS_ITEM_COLLECTION;
  const char *inset = hs_inset_at(draft, outermost->item->span);
  const char *brace = hs_inset_deeper(draft, inset);
  const char *section = hs_inset_deeper(draft, brace);
  g_autoptr(GString) text = g_string_new(NULL);
  g_autoptr(GString) aliases = g_string_new(NULL);
  if (!in_collection)
    g_string_append_printf(text, "definition of process %s\n\n", draft->made);
  g_string_append_printf(text, "%sprocess %s is\n%s{\n%sinterface\n", inset, draft->made, brace,
                         section);
  write_ports(plan, text, aliases, hs_inset_deeper(draft, section), TRUE);
  write_ports(plan, text, aliases, hs_inset_deeper(draft, section), FALSE);
  if (plan->elements.length > 0)
    write_network(plan, text, section);
  hs_draft_insert(draft, place_above(draft, in_collection ? outermost->item->extent : unit->extent),
                  "%s%s}\n\n", text->str, brace);
  if (unit->manifest.length > 0) {
    HsSpan last = ((const HsItemName *)unit->manifest.items[unit->manifest.length - 1])->span;
    gboolean across = hs_span_line(last) == hs_span_line(unit->manifest_span);
    hs_draft_insert(draft, hs_block_end(draft, last), "%s%sprocess %s\n", hs_inset_at(draft, last),
                    across ? "defines " : "", draft->made);
  }
  return hs_arena_printf(draft->arena, "%s%s", draft->made, aliases->str);
}

static void add_to_parallel(HsGestureDraft *draft, const char *reference) {
  const HsProcess *parallel = draft->network->parallel;
  const HsNetworkSyntax *network = draft->network->composition->network;
  if (parallel != NULL) {
    hs_draft_insert(draft, hs_block_end(draft, parallel->extent), "%s%s\n",
                    hs_inset_at(draft, ((const HsProcess *)parallel->items.items[0])->span),
                    reference);
    return;
  }
  const char *inset = hs_inset_at(draft, network->span);
  guint closing = hs_source_line_at(draft->source, draft->network->composition->extent.end);
  hs_draft_insert(draft, draft->source->line_starts[closing - 1], "\n%sparallel\n%s%s\n", inset,
                  hs_inset_deeper(draft, inset), reference);
}

/* The line that stands for a service outside its component: all that it needs from there. */
static const char *summarize(const Plan *plan, HsNetService *service) {
  HsArena *arena = plan->draft->arena;
  g_autoptr(GString) line = g_string_new(NULL);
  HS_FOREACH (HsNetLine, each, service->lines) {
    if (each->node->qualifier != HS_QUALIFIER_NONE)
      g_string_append_printf(line, "%s ", hs_span_text(arena, each->node->qualifier_span));
  }
  g_string_append(line, service->name);
  HsList reached = {0};
  const char *separator = " > ";
  hs_list_append(arena, &reached, service);
  HS_FOREACH (HsNetService, each, reached) {
    for (guint i = 0; is_inside(plan, each) && i < each->links.length; i++) {
      const HsNetLink *link = each->links.items[i];
      if (hs_list_has(&reached, link->to))
        continue;
      hs_list_append(arena, &reached, link->to);
      if (is_inside(plan, link->to))
        continue;
      g_string_append_printf(line, "%s%s", separator, link->to->name);
      separator = "; ";
    }
  }
  return hs_arena_strdup(arena, line->str);
}

static void replace_with_summary(const Plan *plan) {
  HsGestureDraft *draft = plan->draft;
  const HsElement *first = plan->elements.items[0];
  const char *inset = hs_line_inset(draft, first);
  HS_FOREACH (HsNetService, service, plan->provided) {
    const HsNetReplication *levels = service->bunch->component->replication;
    if (levels != NULL && !levels->is_chain)
      hs_draft_refuse(draft,
                      _("%s is provided at several priorities, so its alternation must stay in "
                        "this network."),
                      service->name);
    hs_draft_insert(draft, hs_block_start(draft, first->extent), "%s%s\n", inset,
                    summarize(plan, service));
  }
  hs_elements_remove(draft, &plan->elements, TRUE, NULL);
}

static void make_component(HsGestureDraft *draft, gboolean designed) {
  if (!hs_draft_ensure_lines(draft, &draft->names) || !hs_draft_ensure_process(draft) ||
      !(draft->made = hs_draft_new_name(draft, "component", TRUE)))
    return;
  hs_draft_describe(draft, _("Add the component %s"), draft->made);
  g_autoptr(GHashTable) inside = g_hash_table_new(NULL, NULL);
  Plan plan = {.draft = draft, .inside = inside};
  take_selection(&plan);
  find_ports(&plan, designed);
  if (designed) {
    find_elements(&plan);
    replace_with_summary(&plan);
  }
  add_to_parallel(draft, write_process(&plan));
  if (designed)
    hs_network_remove_aliases(draft, &plan.hidden);
}

void hs_draw_component(HsGestureDraft *draft) {
  make_component(draft, TRUE);
}

void hs_draw_specified_component(HsGestureDraft *draft) {
  if (draft->names.length == 0)
    hs_list_add_name(draft->arena, &draft->names, hs_draft_fresh_name(draft, "Service"));
  make_component(draft, FALSE);
}
