/* Turns a finding in the digraph into a breach and its diagnostic, and records the breach on each
 * service, link and level that it touches, so that a diagram of any level can show it. */
#include "compiler-core/languages/honeysuckle/design/verification.h"

/* A longer cycle is all in the breach, but only its start is printed. */
enum { MOST_NOTES = 24 };

typedef struct {
  HsArena *arena;
  HsDesignBreach *breach;
  GHashTable *seen; /* The levels, services, links and parts that the breach already has. */
} Collector;

static void add_level(Collector *collector, const HsNetwork *network) {
  if (g_hash_table_add(collector->seen, (gpointer)network))
    hs_list_append(collector->arena, &((HsNetwork *)network)->breaches, collector->breach);
}

static void add_service(Collector *collector, HsNetService *service) {
  if (!g_hash_table_add(collector->seen, service))
    return;
  hs_list_append(collector->arena, &collector->breach->services, service);
  service->breaches = service->breaches != 0 ? service->breaches : collector->breach->rule;
  add_level(collector, service->network);
}

static void add_link(Collector *collector, HsNetLink *link) {
  if (!g_hash_table_add(collector->seen, link))
    return;
  hs_list_append(collector->arena, &collector->breach->links, link);
  link->breaches = link->breaches != 0 ? link->breaches : collector->breach->rule;
  add_service(collector, link->from);
  add_service(collector, link->to);
}

static void add_part(Collector *collector, const HsPart *part) {
  if (part == NULL || !g_hash_table_add(collector->seen, (gpointer)part))
    return;
  hs_list_append(collector->arena, &collector->breach->parts, (gpointer)part);
  add_level(collector, part->network);
}

/* Adds a node's service under its name in each level that has it, and the parts around the node. */
static void add_node(Collector *collector, const HsSystem *system, HsNodeId node) {
  const HsDesignOrigin *origin = hs_node_origin(system, node);
  const HsFrame *frame = hs_node_info(system, node)->frame;
  add_part(collector, origin->part);
  for (const HsFrame *around = frame; around != NULL; around = around->parent)
    add_part(collector, around->part);
  for (HsNetService *service = (HsNetService *)origin->service; service != NULL;
       service = hs_service_outside(&frame, service))
    add_service(collector, service);
}

/* Where the cycle passes through a part with a network, the outer level's own links for that part
 * are not in the digraph. They are added so that the outer diagram shows the cycle too. */
static void add_outer_links(Collector *collector) {
  HS_FOREACH (HsPart, part, collector->breach->parts) {
    HS_FOREACH (HsBinding, binding, part->bindings) {
      if (!binding->port->provider || !hs_level_is_designed(part->process) ||
          !g_hash_table_contains(collector->seen, binding->service))
        continue;
      HS_FOREACH (HsNetLink, link, binding->service->links) {
        if (g_hash_table_contains(collector->seen, link->to))
          add_link(collector, link);
      }
    }
  }
}

static void collect_elements(HsArena *arena, HsDesignBreach *breach, const HsSystem *system,
                             const HsFinding *finding) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  Collector collector = {arena, breach, seen};
  for (guint i = 0; i < finding->n_steps; i++) {
    const HsStep *step = &finding->steps[i];
    add_node(&collector, system, step->from);
    add_node(&collector, system, step->to);
    if (step->link != HS_NO_ID && hs_link_origin(system, step->link)->link != NULL)
      add_link(&collector, (HsNetLink *)hs_link_origin(system, step->link)->link);
  }
  add_outer_links(&collector);
}

static void describe_cycle(HsArena *arena, HsDesignBreach *breach, const HsSystem *system,
                           const HsFinding *finding, HsEvidence evidence) {
  for (guint at = 0; at < finding->n_steps;) {
    HsStep subject;
    const char *sentence = hs_finding_sentence(arena, system, finding, evidence, &at, &subject);
    hs_list_append(arena, &breach->steps,
                   hs_step_new(arena, system, subject.from, subject.to, subject.link, sentence));
  }
}

/* The breach is reported at its first step in the analysed file, preferring a step with a link;
 * else at the root level. */
static void choose_location(const HsAnalysis *analysis, HsDesignBreach *breach,
                            const HsSystem *system) {
  const HsDesignStep *best = NULL;
  HS_FOREACH (HsDesignStep, step, breach->steps) {
    if (step->span.source == analysis->entry->source &&
        (best == NULL || (best->link == NULL && best->part == NULL && step->link != NULL)))
      best = step;
  }
  if (best == NULL && system->options.root->imported)
    best = breach->steps.items[0];
  breach->network = best != NULL ? best->network : system->options.root;
  breach->span = best == NULL         ? system->options.root->name_span
                 : best->link != NULL ? best->link->line->span
                                      : best->span;
}

void hs_note_sizes(HsDiagnostic *diagnostic, const HsSystem *system) {
  g_autofree char *sizes = hs_system_describe_sizes(system);
  if (sizes != NULL)
    hs_note(diagnostic, (HsSpan){0}, _("this is so when %s"), sizes);
}

static void add_notes(HsDiagnostic *diagnostic, const HsDesignBreach *breach,
                      const HsSystem *system) {
  for (guint i = 0; i < breach->steps.length && i < MOST_NOTES; i++) {
    const HsDesignStep *step = breach->steps.items[i];
    hs_note(diagnostic, step->span, "%s", step->sentence)->kind = HS_NOTE_CYCLE;
  }
  if (breach->steps.length > MOST_NOTES) {
    guint more = breach->steps.length - MOST_NOTES;
    hs_note(diagnostic, (HsSpan){0},
            ngettext("and so on, for %u more step", "and so on, for %u more steps", more), more);
  }
  hs_note_sizes(diagnostic, system);
}

HsDesignBreach *hs_breach_report(HsDesign *design, const HsSystem *system, const HsFinding *finding,
                                 HsEvidence evidence) {
  static const char *const codes[] = {"rule-1", "rule-2", "rule-3", "rule-4"};
  HsAnalysis *analysis = design->state->analysis;
  HsDesignBreach *breach = HS_NEW(analysis->arena, HsDesignBreach);
  breach->rule = finding->rule;
  breach->message = hs_finding_message(analysis->arena, system, finding, evidence);
  describe_cycle(analysis->arena, breach, system, finding, evidence);
  collect_elements(analysis->arena, breach, system, finding);
  choose_location(analysis, breach, system);
  /* A design with no code stands for every implementation, so a schedule is proof enough. */
  gboolean certain =
      system->options.as_declared || (system->options.certain && finding->kind != HS_BREACH_TURN) ||
      (evidence == HS_EVIDENCE_DEADLOCK && hs_level_code(system->options.root) == HS_CODE_NONE);
  HsDiagnostic *diagnostic = (certain ? hs_error : hs_suspect)(
      &analysis->diagnostics, breach->span, codes[breach->rule - 1], "%s", breach->message);
  add_notes(diagnostic, breach, system);
  if (!certain || finding->kind == HS_BREACH_TURN)
    hs_note(diagnostic, (HsSpan){0}, "%s", hs_finding_way_out(analysis->arena, system, finding));
  breach->diagnostic = diagnostic;
  hs_list_append(analysis->arena, &design->breaches, breach);
  return breach;
}
