/* Looks for a small change of the text that mends a breach. The steps of the finding suggest
 * candidates of three kinds:
 *
 *   SEQUENCE      Sale > Till, Ledger   becomes   Sale > Till; Ledger
 *   INTERSTITIAL  Relay > |High         becomes   Relay > High
 *   EXCHANGE      two bunches of an alternation change places
 *
 * Each candidate is applied to the level's model in place, every system that contains the level is
 * verified again, and the model is put back. A candidate is valid if the breach goes and no new one
 * appears. The valid candidate that removes most breaches is offered. */
#include "compiler-core/languages/honeysuckle/design/verification.h"

enum { MOST_CANDIDATES = 24, MOST_QUOTED_BYTES = 70 };
/* In the budget, this many steps of the verifier's extra work cost as much as one node. */
enum { STEPS_PER_NODE = 16 };

typedef enum { SEQUENCE, INTERSTITIAL, EXCHANGE } ChangeKind;

typedef struct {
  ChangeKind kind;
  HsNetLink *link;        /* SEQUENCE: the one after the comma. */
  gboolean whole_line;    /* SEQUENCE: change every comma of the line. */
  HsNetBunch *bunches[2]; /* EXCHANGE: the higher, then the lower. */
} Change;

/* A hash of a finding's kind and of the written links that it uses. The hash is the same in any
 * instance, and before and after a change elsewhere. */
static guint64 finding_key(const HsSystem *system, const HsFinding *finding) {
  guint64 key = finding->kind;
  for (guint i = 0; i < finding->n_steps; i++) {
    if (finding->steps[i].link == HS_NO_ID)
      continue;
    guint64 bits = GPOINTER_TO_SIZE(hs_link_origin(system, finding->steps[i].link));
    bits *= G_GUINT64_CONSTANT(0x9E3779B97F4A7C15);
    key += (bits ^ (bits >> 29)) * G_GUINT64_CONSTANT(0xBF58476D1CE4E5B9);
  }
  return key;
}

static gboolean has_level(const HsSystem *system, const HsNetwork *network) {
  for (guint i = 0; i < system->frames->len; i++) {
    if (((const HsFrame *)system->frames->pdata[i])->network == network)
      return TRUE;
  }
  return FALSE;
}

/* Verifies a system again with the change applied. TRUE if the breach with the key `mended` is
 * absent and none is new; then adds to `*gain` how many breaches have gone. */
static gboolean change_improves(HsAnalysis *analysis, const HsVerification *verification,
                                guint64 mended, guint *gain) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics sink = {.arena = arena};
  g_autoptr(HsSystem) system = hs_system_new(&verification->system->options, &sink);
  g_autoptr(HsFindings) findings =
      system->failed ? NULL : hs_verify(system->graph, hs_design_should_stop, analysis);
  if (findings == NULL)
    return FALSE;
  g_autoptr(GHashTable) before = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < verification->findings->n_breaches; i++)
    g_hash_table_add(before, GSIZE_TO_POINTER(finding_key(verification->system,
                                                          &verification->findings->breaches[i])));
  for (guint i = 0; i < findings->n_breaches; i++) {
    guint64 key = finding_key(system, &findings->breaches[i]);
    if (key == mended || !g_hash_table_contains(before, GSIZE_TO_POINTER(key)))
      return FALSE;
  }
  *gain += verification->findings->n_breaches -
           MIN(findings->n_breaches, verification->findings->n_breaches);
  return TRUE;
}

static const HsNetwork *level_of(const Change *change) {
  if (change->kind != EXCHANGE)
    return change->link->from->network;
  return ((const HsNetService *)change->bunches[0]->services.items[0])->network;
}

static gboolean is_comma_to_change(const Change *change, const HsNetLink *link) {
  return link == change->link ||
         (change->whole_line && link->separator.source->text[link->separator.start] == ',');
}

/* Renumbers the groups of a line's links as if the commas were semicolons, or back again. */
static void regroup(const Change *change, int direction) {
  const HsNetLine *line = change->link->line;
  guint added = 0;
  HS_FOREACH (HsNetLink, link, line->links) {
    added += is_comma_to_change(change, link) ? 1 : 0;
    link->group += direction * (int)added;
  }
  HS_FOREACH (HsNetLink, link, line->service->links) {
    if (line->n_indices == 0 && link->line->n_indices > 0)
      link->group += direction * (int)added;
  }
}

/* `direction` is 1 to make the change, and -1 to undo it. */
static void apply(const Change *change, int direction) {
  if (change->kind == SEQUENCE) {
    regroup(change, direction);
  } else if (change->kind == INTERSTITIAL) {
    change->link->interleaved = direction < 0;
  } else {
    guint level = change->bunches[0]->level;
    change->bunches[0]->level = change->bunches[1]->level;
    change->bunches[1]->level = level;
  }
}

/* An interface that prioritizes a service has fixed its place. */
static gboolean has_fixed_priority(const HsNetBunch *bunch) {
  HS_FOREACH (HsNetService, service, bunch->services) {
    if (service->provided_port != NULL && service->provided_port->kind == HS_NET_PORT_PRIORITIZED)
      return TRUE;
    HS_FOREACH (HsBinding, binding, service->providers) {
      if (binding->port->kind == HS_NET_PORT_PRIORITIZED)
        return TRUE;
    }
  }
  return FALSE;
}

/* 0 unless the change mends the breach and adds none; otherwise higher, the more breaches it
 * mends. */
static guint score_change(HsDesign *design, const Change *change, guint64 key, gint64 *budget) {
  gboolean good = TRUE;
  guint gain = 1;
  apply(change, 1);
  HS_FOREACH (HsVerification, verification, design->state->verifications) {
    *budget -= verification->system->frames->len;
    if (!good || !has_level(verification->system, level_of(change)))
      continue;
    *budget -= verification->system->graph->n_nodes + verification->system->graph->n_links + 100;
    *budget -= (gint64)(verification->findings->extra_work / STEPS_PER_NODE);
    good = change_improves(design->state->analysis, verification, key, &gain);
  }
  apply(change, -1);
  return good ? gain : 0;
}

static void propose(GArray *changes, Change change) {
  if (level_of(&change)->imported || changes->len >= MOST_CANDIDATES)
    return;
  for (guint i = 0; i < changes->len; i++) {
    const Change *other = &g_array_index(changes, Change, i);
    if (other->kind == change.kind && other->link == change.link &&
        other->whole_line == change.whole_line && other->bunches[0] == change.bunches[0] &&
        other->bunches[1] == change.bunches[1])
      return;
  }
  g_array_append_val(changes, change);
}

static HsNetLink *declared_link(const HsSystem *system, const HsStep *step) {
  return step->link != HS_NO_ID ? (HsNetLink *)hs_link_origin(system, step->link)->link : NULL;
}

static void propose_sequence(GArray *changes, HsNetLink *first, HsNetLink *second) {
  if (first == NULL || second == NULL || first == second || first->line != second->line ||
      first->group != second->group)
    return;
  HsNetLink *later = first->index > second->index ? first : second;
  propose(changes, (Change){.kind = SEQUENCE, .link = later});
  if (later->line->links.length > 2)
    propose(changes, (Change){.kind = SEQUENCE, .link = later, .whole_line = TRUE});
}

static void propose_exchange(GArray *changes, const HsSystem *system, HsNodeId one,
                             HsNodeId other) {
  const HsNetService *first = hs_node_origin(system, one)->service;
  const HsNetService *second = hs_node_origin(system, other)->service;
  if (first == NULL || second == NULL || first->bunch == second->bunch ||
      hs_component_of(first) != hs_component_of(second) || has_fixed_priority(first->bunch) ||
      has_fixed_priority(second->bunch))
    return;
  gboolean ordered = first->bunch->level < second->bunch->level;
  propose(changes, (Change){.kind = EXCHANGE,
                            .bunches = {ordered ? first->bunch : second->bunch,
                                        ordered ? second->bunch : first->bunch}});
}

static GArray *find_candidates(const HsSystem *system, const HsFinding *finding) {
  GArray *changes = g_array_new(FALSE, FALSE, sizeof(Change));
  const HsStep *steps = finding->steps;
  const HsStep *fork = &steps[finding->fork % finding->n_steps];
  if (finding->kind == HS_BREACH_MEETING)
    propose_sequence(changes, declared_link(system, steps), declared_link(system, fork));
  for (guint i = 0; i < finding->n_steps; i++) {
    const HsStep *next = &steps[(i + 1) % finding->n_steps];
    if (steps[i].kind == HS_STEP_HELD &&
        (next->kind == HS_STEP_DEPENDS || next->kind == HS_STEP_TURN))
      propose_sequence(changes, declared_link(system, &steps[i]), declared_link(system, next));
  }
  for (guint i = 0; i < finding->n_steps; i++) {
    HsNetLink *link = declared_link(system, &steps[i]);
    if (link != NULL && link->interleaved &&
        (steps[i].kind == HS_STEP_HELD || finding->kind == HS_BREACH_INTERLEAVED_FEEDBACK))
      propose(changes, (Change){.kind = INTERSTITIAL, .link = link});
  }
  if (finding->kind == HS_BREACH_CROSSING) {
    propose_exchange(changes, system, fork[-1].to, steps[finding->n_steps - 1].to);
    propose_exchange(changes, system, steps[0].from, fork->from);
  }
  for (guint i = 0; i < finding->n_steps; i++) {
    if (steps[i].kind == HS_STEP_PREEMPTED)
      propose_exchange(changes, system, steps[i].from, steps[i].to);
  }
  return changes;
}

/* The line as it will be, if it is short enough to quote. */
static char *quote_line(const HsNetLine *line, const GArray *edits) {
  HsSpan span = line->span;
  if (span.end - span.start > MOST_QUOTED_BYTES)
    return g_strdup_printf("%s > …", line->service->name);
  g_autofree HsEdit *shifted = g_memdup2(edits->data, edits->len * sizeof(HsEdit));
  for (guint i = 0; i < edits->len; i++) {
    shifted[i].start -= span.start;
    shifted[i].end -= span.start;
  }
  return hs_edits_apply(span.source->text + span.start, span.end - span.start, shifted, edits->len);
}

static void offer_on_line(HsDiagnostic *diagnostic, const Change *change) {
  const HsNetLine *line = change->link->line;
  g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(HsEdit));
  HS_FOREACH (HsNetLink, link, line->links) {
    HsSpan mark = change->kind == SEQUENCE ? link->separator : link->node->interleaved;
    if (is_comma_to_change(change, link))
      g_array_append_vals(edits,
                          &(HsEdit){mark.start, mark.end, change->kind == SEQUENCE ? ";" : ""}, 1);
  }
  g_autofree char *quoted = quote_line(line, edits);
  hs_fix(diagnostic, line->span.source, (const HsEdit *)(gpointer)edits->data, edits->len,
         change->kind == SEQUENCE ? _("consume them in sequence: %s")
                                  : _("make the dependency interstitial: %s"),
         quoted);
}

static HsSpan whole_lines(HsSpan span) {
  const HsSource *source = span.source;
  return hs_span_join(hs_source_line(source, hs_source_line_at(source, span.start)),
                      hs_source_line(source, hs_source_line_at(source, span.end)));
}

static void offer_exchange(HsDiagnostic *diagnostic, const Change *change) {
  HsSpan high = whole_lines(change->bunches[0]->span);
  HsSpan low = whole_lines(change->bunches[1]->span);
  HsEdit edits[] = {
      {high.start, high.end, hs_span_text(diagnostic->arena, low)},
      {low.start, low.end, hs_span_text(diagnostic->arena, high)},
  };
  const HsNetService *first = change->bunches[0]->services.items[0];
  const HsNetService *second = change->bunches[1]->services.items[0];
  hs_fix(diagnostic, high.source, edits, G_N_ELEMENTS(edits),
         _("exchange the priorities of %s and %s"), first->name, second->name);
}

/* A fold that opens or closes inside a `select` must stay where it is. */
static gboolean can_move(const HsNetBunch *bunch) {
  const char *text = bunch->span.source->text + bunch->span.start;
  gssize length = bunch->span.end - bunch->span.start;
  int depth = 0;
  for (gssize i = 0; i + 3 <= length; i++) {
    depth += (strncmp(text + i, "{{{", 3) == 0) - (strncmp(text + i, "}}}", 3) == 0);
  }
  return depth == 0;
}

void hs_breach_add_fix(HsDesign *design, HsDesignBreach *breach, const HsSystem *system,
                       const HsFinding *finding, gint64 *budget) {
  /* A program that is only suspected still runs, and would not with a network that its code breaks.
   */
  if (!system->options.as_declared && hs_level_code(system->options.root) != HS_CODE_NONE)
    return;
  g_autoptr(GArray) changes = find_candidates(system, finding);
  guint64 key = finding_key(system, finding);
  const Change *best = NULL;
  guint best_score = 0;
  for (guint i = 0; i < changes->len; i++) {
    const Change *change = &g_array_index(changes, Change, i);
    if (*budget <= 0 || (change->kind == EXCHANGE &&
                         !(can_move(change->bunches[0]) && can_move(change->bunches[1]))))
      continue;
    guint score = score_change(design, change, key, budget);
    best = score > best_score ? change : best;
    best_score = MAX(score, best_score);
  }
  if (best != NULL)
    (best->kind == EXCHANGE ? offer_exchange : offer_on_line)((HsDiagnostic *)breach->diagnostic,
                                                              best);
}
