/* Searches for a counterexample to a finding, and reports the breach with it, so that the message,
 * the cycle and the schedule tell one story. Each step has the state of the design after it. */
#include "compiler-core/languages/honeysuckle/design/verification.h"

/* Each step has a copy of the state, so only a schedule that can be followed by eye is kept. */
enum { MOST_MOVES = 400, MOST_NOTES = 40 };
/* A program with more copies of one part is not searched as a whole. */
enum { MOST_COPIES = 64 };

/* The state of the design as the moves of a schedule are applied: see HsDesignStep. */
typedef struct {
  HsArena *arena;
  const HsSystem *system;
  HsList active;
  HsList open;
  HsList waiting;
} Replay;

static HsList copy_list(HsArena *arena, const HsList *list) {
  HsList copy = {0};
  for (guint i = 0; i < list->length; i++)
    hs_list_append(arena, &copy, list->items[i]);
  return copy;
}

static void remove_once(HsList *list, gconstpointer item) {
  for (guint i = 0; i < list->length; i++) {
    if (list->items[i] == item) {
      list->items[i] = list->items[--list->length];
      return;
    }
  }
}

static void activate(Replay *replay, HsNodeId node) {
  const HsFrame *frame = hs_node_info(replay->system, node)->frame;
  for (const HsNetService *service = hs_node_origin(replay->system, node)->service; service != NULL;
       service = hs_service_outside(&frame, service))
    hs_list_append(replay->arena, &replay->active, (gpointer)service);
}

static void apply_move(Replay *replay, const HsMove *move) {
  gpointer link =
      move->link != HS_NO_ID ? (gpointer)hs_link_origin(replay->system, move->link)->link : NULL;
  if (move->kind == HS_MOVE_START)
    activate(replay, move->node);
  if (move->kind == HS_MOVE_OPEN)
    activate(replay, move->other);
  if (link == NULL)
    return;
  if (move->kind == HS_MOVE_OPEN)
    hs_list_append(replay->arena, &replay->open, link);
  else if (move->kind == HS_MOVE_FINISH)
    remove_once(&replay->open, link);
  else if (move->kind == HS_MOVE_WAIT_OPEN || move->kind == HS_MOVE_WAIT_FINISH ||
           move->kind == HS_MOVE_WAIT_TURN)
    hs_list_append(replay->arena, &replay->waiting, link);
}

static void describe_schedule(HsArena *arena, HsDesignBreach *breach, const HsSystem *system,
                              const HsSearch *search) {
  HsDiagnostic *diagnostic = (HsDiagnostic *)breach->diagnostic;
  Replay replay = {.arena = arena, .system = system};
  for (guint i = 0; i < search->n_moves; i++) {
    const HsMove *move = &search->moves[i];
    HsSpan span;
    g_autofree char *sentence = hs_system_describe_move(system, move, &span);
    HsDesignStep *step =
        hs_step_new(arena, system, move->node, move->kind == HS_MOVE_START ? HS_NO_ID : move->other,
                    move->link, hs_arena_strdup(arena, sentence));
    apply_move(&replay, move);
    step->active = copy_list(arena, &replay.active);
    step->open = copy_list(arena, &replay.open);
    step->waiting = copy_list(arena, &replay.waiting);
    hs_list_append(arena, &breach->schedule, step);
    if (search->n_moves <= MOST_NOTES)
      hs_note(diagnostic, span, "%s", sentence)->kind = HS_NOTE_SCHEDULE;
  }
}

static HsSearchOptions quick_search(const HsDesign *design) {
  return (HsSearchOptions){.limit = HS_SEARCH_QUICK_LIMIT,
                           .stop = hs_design_should_stop,
                           .stop_data = design->state->analysis};
}

/* Whether the system is the one that runs, and small enough to flatten exactly. */
static gboolean is_small(const HsSystem *system) {
  for (guint i = 0; i < system->frames->len; i++) {
    const HsFrame *frame = system->frames->pdata[i];
    for (guint k = 0; k < frame->network->parts.length; k++) {
      if (frame->copies[k] > MOST_COPIES)
        return FALSE;
    }
    if (frame->kept != NULL)
      return FALSE;
  }
  return !system->sampled &&
         (system->options.sizes == NULL || system->options.sizes->chosen.length == 0);
}

/* The system around a `parallel` within sequential code has one client for all its components, and
 * the one inside has nothing behind a lent port. So the search of neither shows the whole. */
static gboolean is_lent_a_port(const HsNetwork *root) {
  HS_FOREACH (HsNetPort, port, root->ports) {
    if (!port->provider && !port->service->environment)
      return TRUE;
  }
  return FALSE;
}

static gboolean whole_is_safe(const HsDesign *design, const HsSystem *brief) {
  const HsNetwork *root = brief->options.root;
  if (hs_level_code(root) != HS_CODE_ALL || !is_small(brief) || is_lent_a_port(root))
    return FALSE;
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics sink = {.arena = arena};
  HsFlattenOptions options = brief->options;
  options.exact = TRUE;
  g_autoptr(HsSystem) system = hs_system_new(&options, &sink);
  if (system->failed)
    return FALSE;
  /* The search does not look inside a process, and knows nothing of “terminate”. */
  for (HsNodeId node = 0; node < system->graph->n_nodes; node++) {
    if ((system->graph->nodes[node].flags & HS_NODE_WITHDRAWN) != 0)
      return FALSE;
  }
  for (HsLinkId l = 0; l < system->graph->n_links; l++) {
    if ((system->graph->links[l].flags & HS_LINK_SEVERAL) != 0)
      return FALSE;
  }
  hs_system_close(system);
  HsSearchOptions limits = quick_search(design);
  g_autoptr(HsSearch) search = hs_explore(system->graph, &limits);
  return search->outcome == HS_SEARCH_FREE;
}

static gboolean search_code(const HsDesign *design) {
  HS_FOREACH (HsDiagnostic, problem, design->state->analysis->diagnostics.list) {
    gboolean is_cycle = g_str_has_prefix(problem->code, "rule-") && !strchr(problem->code, '.');
    if (problem->gap != HS_PROOF_GAP_NONE || (problem->severity == HS_ERROR && !is_cycle))
      return FALSE;
  }
  gboolean searched = FALSE;
  HS_FOREACH (HsVerification, verification, design->state->verifications) {
    const HsSystem *system = verification->system;
    if (!system->options.with_parts || system->options.as_declared)
      continue;
    if (!whole_is_safe(design, system))
      return FALSE;
    searched = TRUE;
  }
  return searched && !design->state->unverified;
}

/* Whether the digraphs show every wait of the program, and a full search of each finds no deadlock.
 */
static gboolean code_is_safe(HsDesign *design) {
  if (!design->state->code_searched)
    design->state->code_is_safe = search_code(design);
  design->state->code_searched = TRUE;
  return design->state->code_is_safe;
}

void hs_design_note_hidden_wait(HsDesign *design) {
  design->state->code_searched = TRUE;
  design->state->code_is_safe = FALSE;
}

/* Makes `told` follow the schedule, if that ends in its cycle. */
static HsEvidence weigh_search(const HsSystem *system, const HsSearch *search, HsFinding *told) {
  if (search->outcome == HS_SEARCH_FREE)
    return HS_EVIDENCE_SERVICES_SAFE;
  return search->outcome == HS_SEARCH_DEADLOCK && hs_finding_follow(told, system->graph, search)
             ? HS_EVIDENCE_DEADLOCK
             : HS_EVIDENCE_NONE;
}

static void add_outcome(HsArena *arena, HsDesignBreach *breach, const HsSystem *system,
                        const HsSearch *search, HsEvidence evidence) {
  HsDiagnostic *diagnostic = (HsDiagnostic *)breach->diagnostic;
  if (evidence == HS_EVIDENCE_SERVICES_SAFE) {
    breach->outcome = HS_OUTCOME_SAFE;
    if (diagnostic->severity == HS_ERROR)
      hs_note(diagnostic, (HsSpan){0},
              _("these services would not deadlock, but the manual's rule %u refuses them all the "
                "same"),
              breach->rule);
    return;
  }
  if (evidence == HS_EVIDENCE_DEADLOCK && search->n_moves <= MOST_MOVES) {
    breach->outcome = HS_OUTCOME_DEADLOCK;
    describe_schedule(arena, breach, system, search);
  }
  if (evidence != HS_EVIDENCE_DEADLOCK || search->n_moves > MOST_NOTES)
    hs_note(diagnostic, (HsSpan){0}, _("“hplc explore” can search for a schedule into deadlock"));
}

static HsDesignBreach *report_safe_code(HsDesign *design, const HsSystem *system,
                                        const HsFinding *finding) {
  HsDesignBreach *breach = hs_breach_report(design, system, finding, HS_EVIDENCE_CODE_SAFE);
  breach->outcome = HS_OUTCOME_SAFE;
  if (finding->kind != HS_BREACH_WAITING)
    hs_note((HsDiagnostic *)breach->diagnostic, (HsSpan){0},
            _("the code cannot deadlock, but the manual's rule %u refuses it all the same"),
            breach->rule);
  else if (finding->rule == 2)
    hs_note((HsDiagnostic *)breach->diagnostic, (HsSpan){0},
            _("the rule takes no account of the order in which services are opened; finish with "
              "one before opening the other"));
  return breach;
}

HsDesignBreach *hs_breach_explain(HsDesign *design, HsSystem *system, const HsFinding *finding,
                                  gboolean may_search) {
  HsAnalysis *analysis = design->state->analysis;
  /* Whether a suspected breach is real is for the search to say if there is no code, and otherwise
   * for a run, which has a schedule of its own. */
  gboolean wanted = system->options.as_declared
                        ? !analysis->request.brief
                        : hs_level_code(system->options.root) == HS_CODE_NONE;
  if (!may_search || !wanted || hs_analysis_cancelled(analysis))
    return hs_breach_report(design, system, finding, HS_EVIDENCE_NONE);
  hs_system_close(system);
  if (system->closed && code_is_safe(design))
    return report_safe_code(design, system, finding);

  HsSearchOptions options = quick_search(design);
  g_autoptr(HsSearch) search = hs_explore_breach(system->graph, finding, &options);
  HsFinding told = *finding;
  told.steps = g_memdup2(finding->steps, finding->n_steps * sizeof(HsStep));
  HsEvidence evidence = weigh_search(system, search, &told);
  /* The copies of a part that were left out might close a cycle in the order that the code keeps.
   */
  if (evidence == HS_EVIDENCE_SERVICES_SAFE && system->closed)
    evidence = HS_EVIDENCE_NONE;
  HsDesignBreach *breach = hs_breach_report(design, system, &told, evidence);
  g_free(told.steps);
  add_outcome(analysis->arena, breach, system, search, evidence);
  return breach;
}
