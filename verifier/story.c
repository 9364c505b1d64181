/* The steps of a finding, and how they are made to agree with a schedule.
 *
 * The rules and the search each find a cycle of waiting, and not always the same one. With
 * `Sale > Till, Ledger` and `Refund > Till, Ledger`, either may be the one that holds Till. */
#include "verifier/rules.h"

/* Steps from where the path has come to another node of the same process or cycle. */
static void step_within(GArray *steps, const HsDigraph *graph, HsNodeId to) {
  const HsStep *last = &g_array_index(steps, HsStep, steps->len - 1);
  const HsDigraphNode *here = &graph->nodes[last->to], *there = &graph->nodes[to];
  if (here == there)
    return;
  gboolean beside = here->component == there->component && last->kind != HS_STEP_TURN &&
                    last->kind != HS_STEP_LATE && last->kind != HS_STEP_IDLE;
  HsStep step = {!beside                       ? HS_STEP_SAME_PROCESS
                 : here->level == there->level ? HS_STEP_MATE
                                               : HS_STEP_PREEMPTED,
                 last->to, to, HS_NO_ID};
  g_array_append_val(steps, step);
}

void hs_steps_add(GArray *steps, guint path_start, const HsDigraph *graph, HsStepKind kind,
                  HsLinkId link) {
  const HsDigraphLink *ends = &graph->links[link];
  gboolean forward = kind == HS_STEP_DEPENDS || kind == HS_STEP_TURN;
  HsStep step = {kind, forward ? ends->from : ends->to, forward ? ends->to : ends->from, link};
  if (steps->len > path_start)
    step_within(steps, graph, step.from);
  g_array_append_val(steps, step);
}

void hs_steps_close(GArray *steps, const HsDigraph *graph) {
  step_within(steps, graph, g_array_index(steps, HsStep, 0).from);
}

/* How the services are stuck at the end of a schedule. */
typedef struct {
  const HsDigraph *graph;
  const HsMove *moves;
  guint count;
} Deadlock;

/* The move of a node, preferring one copy; failing that, the last of the node's process. */
static guint find_move(const Deadlock *d, HsNodeId node, guint32 copy) {
  guint best = 0, best_score = 0;
  for (guint i = 0; i < d->count; i++) {
    const HsMove *move = &d->moves[i];
    guint score = (hs_digraph_process(d->graph, move->node) == hs_digraph_process(d->graph, node)) +
                  (move->node == node) + (move->node == node && move->copy == copy);
    if (score >= best_score && move->kind != HS_MOVE_WAIT_IDLE) {
      best = i;
      best_score = score;
    }
  }
  return best;
}

/* The move of whatever this one waits for. Those of idle processes follow the turn that they delay.
 */
static guint next_move(const Deadlock *d, guint index) {
  const HsMove *move = &d->moves[index];
  if (index + 1 < d->count && move[1].kind == HS_MOVE_WAIT_IDLE)
    return index + 1;
  if (move->blocker == HS_NO_ID)
    return find_move(d, move->other, move->other_copy);
  /* Between providers of one distributed service, it is another that is waited for. */
  return find_move(d, move->blocker, move->copy == 1 ? 2 : 1);
}

static HsLinkId find_seat(const HsDigraph *graph, const HsMove *turn) {
  HsLinkId seat = turn->link;
  for (HsLinkId l = 0; l < graph->n_links; l++)
    if (graph->links[l].from == turn->blocker && seat == turn->link &&
        hs_digraph_is_seat(graph, l) &&
        graph->nodes[graph->links[l].to].cycle == graph->nodes[turn->other].cycle)
      seat = l;
  return seat;
}

static void add_steps(GArray *steps, const HsDigraph *graph, const HsMove *move) {
  static const HsStepKind kinds[] = {[HS_MOVE_WAIT_OPEN] = HS_STEP_DEPENDS,
                                     [HS_MOVE_WAIT_FINISH] = HS_STEP_DEPENDS,
                                     [HS_MOVE_WAIT_CLIENT] = HS_STEP_HELD,
                                     [HS_MOVE_WAIT_TURN] = HS_STEP_TURN,
                                     [HS_MOVE_WAIT_IDLE] = HS_STEP_IDLE};
  if (move->link != HS_NO_ID)
    hs_steps_add(steps, 0, graph, kinds[move->kind], move->link);
  if (move->kind == HS_MOVE_WAIT_TURN)
    hs_steps_add(steps, 0, graph, HS_STEP_LATE, find_seat(graph, move));
}

static gboolean uses_link(const HsFinding *breach, HsLinkId link) {
  for (guint i = 0; i < breach->n_steps && link != HS_NO_ID; i++)
    if (breach->steps[i].link == link)
      return TRUE;
  return FALSE;
}

/* The link that the first sentence about a cycle would be placed at, if it started with this move.
 */
static HsLinkId first_link(const Deadlock *d, guint index) {
  const HsMove *move = &d->moves[index];
  return move->kind == HS_MOVE_WAIT_CLIENT ? MIN(move->link, d->moves[next_move(d, index)].link)
                                           : move->link;
}

gboolean hs_finding_follow(HsFinding *breach, const HsDigraph *graph, const HsSearch *search) {
  Deadlock d = {graph, search->moves + search->n_schedule, search->n_moves - search->n_schedule};
  guint on_cycle = 0;
  for (guint i = 0; i < d.count; i++)
    on_cycle = next_move(&d, on_cycle);

  HsMoveKind opening = breach->kind == HS_BREACH_TURN ? HS_MOVE_WAIT_TURN : HS_MOVE_WAIT_CLIENT;
  guint start = HS_NO_ID, at = on_cycle;
  gboolean related = FALSE;
  do {
    related |= uses_link(breach, d.moves[at].link);
    if (d.moves[at].kind == opening &&
        (start == HS_NO_ID || first_link(&d, at) < first_link(&d, start)))
      start = at;
  } while ((at = next_move(&d, at)) != on_cycle);
  if (!related || (breach->kind != HS_BREACH_WAITING && breach->kind != HS_BREACH_TURN))
    return related;
  if (start == HS_NO_ID)
    return FALSE;

  GArray *steps = g_array_new(FALSE, FALSE, sizeof(HsStep));
  at = start;
  do {
    add_steps(steps, graph, &d.moves[at]);
  } while ((at = next_move(&d, at)) != start);
  hs_steps_close(steps, graph);
  g_free(breach->steps);
  breach->fork = breach->n_steps = steps->len;
  breach->steps = (HsStep *)g_array_free(steps, FALSE);
  return TRUE;
}
