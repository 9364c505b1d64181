/* Attaches a counterexample to a breach, with the state of the design after each step. */
#include "compiler-core/languages/honeysuckle/design/verification.h"

/* Each step has a copy of the state, so only a schedule that can be followed by eye is kept. */
enum { MOST_MOVES = 400, MOST_NOTES = 40 };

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
  else if (move->kind == HS_MOVE_WAIT_OPEN || move->kind == HS_MOVE_WAIT_FINISH)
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
    HsDesignStep *step = hs_step_new(arena, system, move->node, move->other, move->link,
                                     hs_arena_strdup(arena, sentence));
    apply_move(&replay, move);
    step->active = copy_list(arena, &replay.active);
    step->open = copy_list(arena, &replay.open);
    step->waiting = copy_list(arena, &replay.waiting);
    hs_list_append(arena, &breach->schedule, step);
    if (search->n_moves <= MOST_NOTES)
      hs_note(diagnostic, span, "%s", sentence)->kind = HS_NOTE_SCHEDULE;
  }
}

void hs_breach_add_schedule(HsAnalysis *analysis, HsDesignBreach *breach, const HsSystem *system,
                            const HsFinding *finding) {
  HsDiagnostic *diagnostic = (HsDiagnostic *)breach->diagnostic;
  /* The search knows nothing of “terminate”. */
  if (hs_finding_withdrawal(system, finding) != NULL)
    return;
  HsSearchOptions options = {
      .limit = HS_SEARCH_QUICK_LIMIT, .stop = hs_design_should_stop, .stop_data = analysis};
  g_autoptr(HsSearch) search = hs_explore_breach(system->graph, finding, &options);
  if (search->outcome == HS_SEARCH_FREE) {
    breach->outcome = HS_OUTCOME_SAFE;
    hs_note(diagnostic, (HsSpan){0},
            _("these services would not deadlock, but the manual's rule %u refuses them all the "
              "same"),
            breach->rule);
    return;
  }
  if (search->outcome == HS_SEARCH_DEADLOCK && search->n_moves <= MOST_MOVES) {
    breach->outcome = HS_OUTCOME_DEADLOCK;
    describe_schedule(analysis->arena, breach, system, search);
  }
  if (search->outcome != HS_SEARCH_DEADLOCK || search->n_moves > MOST_NOTES)
    hs_note(diagnostic, (HsSpan){0}, _("“hplc explore” can search for a schedule into deadlock"));
}
