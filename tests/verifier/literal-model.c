#include "tests/verifier/designs.h"

#include <string.h>

#define MOST_INSTANCES 16

enum { IDLE, ALONE, OUTSIDE, HELD };
enum { NONE, ANSWER, END, OPEN, FINISH };

/* A service at one of its providers. */
typedef struct {
  guint8 state, client, link; /* The last two if it is HELD. */
  guint8 step, object;        /* The link to OPEN, or the instance to FINISH with. */
  guint8 served[MOST_INSTANCES /
                8]; /* Of a synchronized one: a bit for each seat, by its first instance. */
} Instance;

typedef struct {
  Instance of[MOST_INSTANCES];
} State;

typedef struct {
  const HsDigraph *graph;
  guint n;
  HsNodeId node[MOST_INSTANCES];
  guint copy[MOST_INSTANCES];
  GHashTable *seen; /* GBytes of each state that has been expanded. */
  GArray *now;      /* States at the present distance. */
  GArray *later;
  gboolean moved;
} Model;

static const HsDigraphNode *node_of(const Model *m, guint i) {
  return &m->graph->nodes[m->node[i]];
}

static gboolean together(const Model *m, guint i, guint j) {
  return node_of(m, i)->component == node_of(m, j)->component && m->copy[i] == m->copy[j];
}

static gboolean holds(const State *s, guint client, guint i) {
  return s->of[i].state == HELD && s->of[i].client == client;
}

static gboolean may_start(const Model *m, const State *s, guint i) {
  for (guint j = 0; j < m->n; j++)
    if (s->of[j].state != IDLE && together(m, i, j) && node_of(m, j)->level <= node_of(m, i)->level)
      return FALSE;
  return TRUE;
}

static gboolean runs(const Model *m, const State *s, guint i) {
  for (guint j = 0; j < m->n; j++)
    if (s->of[j].state != IDLE && together(m, i, j) &&
        node_of(m, j)->level < node_of(m, i)->level && !holds(s, i, j))
      return FALSE;
  return s->of[i].state != IDLE;
}

static void commit(Model *m, State s, guint i, guint step, guint object) {
  s.of[i].step = step;
  s.of[i].object = object;
  g_array_append_val(m->now, s);
}

static void commit_to_each_step(Model *m, const State *s, guint i) {
  const HsDigraphLink *links = m->graph->links;
  gboolean any_open = FALSE;
  gboolean interstitial_open = FALSE;
  for (guint j = 0; j < m->n; j++) {
    if (holds(s, i, j)) {
      any_open = TRUE;
      interstitial_open |= !links[s->of[j].link].interleaved;
      commit(m, *s, i, FINISH, j);
    }
  }
  if (s->of[i].state == ALONE ? !any_open : !interstitial_open)
    commit(m, *s, i, s->of[i].state == ALONE ? END : ANSWER, 0);
  for (HsLinkId l = 0; l < m->graph->n_links; l++) {
    gboolean allowed = links[l].from == m->node[i];
    for (guint j = 0; j < m->n; j++)
      if (holds(s, i, j) && (s->of[j].link == l || links[s->of[j].link].group != links[l].group))
        allowed = FALSE;
    if (allowed)
      commit(m, *s, i, OPEN, l);
  }
  m->moved = TRUE;
}

static guint seat_of(const Model *m, guint i) {
  guint first = 0;
  while (!together(m, first, i))
    first++;
  return first;
}

static gboolean links_to(const Model *m, guint client, guint target) {
  for (HsLinkId l = 0; l < m->graph->n_links; l++)
    if (m->graph->links[l].from == m->node[client] && m->graph->links[l].to == m->node[target])
      return TRUE;
  return FALSE;
}

static gboolean is_served(const Model *m, const State *s, guint client, guint target) {
  return (s->of[target].served[seat_of(m, client) / 8] >> seat_of(m, client) % 8) & 1;
}

/* Whether the process of i is active, or idle at a closed service for a client of which that holds.
 */
static gboolean cannot_come(const Model *m, const State *s, guint i, guint *seen) {
  *seen |= 1u << seat_of(m, i);
  for (guint j = 0; j < m->n; j++) {
    if (!together(m, i, j))
      continue;
    if (s->of[j].state != IDLE)
      return TRUE;
    for (guint c = 0; c < m->n && (node_of(m, j)->flags & HS_NODE_CLOSED); c++)
      if (links_to(m, c, j) && !(*seen >> seat_of(m, c) & 1) && cannot_come(m, s, c, seen))
        return TRUE;
  }
  return FALSE;
}

/* Whether a seat in the cycle of `target` is yet to be served; with `stuck`, one that cannot come.
 */
static gboolean has_late(const Model *m, const State *s, guint target, gboolean stuck) {
  for (guint t = 0; t < m->n; t++)
    for (guint c = 0; c < m->n && node_of(m, t)->cycle == node_of(m, target)->cycle; c++)
      if (links_to(m, c, t) && !is_served(m, s, c, t) &&
          (!stuck || cannot_come(m, s, c, &(guint){0})))
        return TRUE;
  return FALSE;
}

static State count_turn(const Model *m, State s, guint client, guint target) {
  if (!node_of(m, target)->cycle)
    return s;
  s.of[target].served[seat_of(m, client) / 8] |= 1 << seat_of(m, client) % 8;
  gboolean complete = !has_late(m, &s, target, FALSE);
  for (guint t = 0; t < m->n && complete; t++)
    if (node_of(m, t)->cycle == node_of(m, target)->cycle)
      memset(s.of[t].served, 0, sizeof s.of[t].served);
  return s;
}

/* Instance i takes its step, which makes instance j become `result`. */
static void take(Model *m, State s, guint i, guint j, Instance result) {
  s.of[i].step = s.of[i].object = 0;
  memcpy(result.served, s.of[j].served, sizeof result.served);
  s.of[j] = result;
  g_array_append_val(m->later, s);
  m->moved = TRUE;
}

static void take_step(Model *m, const State *s, guint i) {
  Instance self = s->of[i];
  const Instance alone = {.state = ALONE};
  if (self.step == END)
    take(m, *s, i, i, (Instance){0});
  if (self.step == ANSWER && self.state == OUTSIDE)
    take(m, *s, i, i, alone);
  if (self.step == FINISH && s->of[self.object].step == ANSWER && runs(m, s, self.object))
    take(m, *s, i, self.object, alone);
  for (guint j = 0; self.step == OPEN && j < m->n; j++) {
    Instance held = {.state = HELD, .client = i, .link = self.object};
    if (m->node[j] != m->graph->links[self.object].to || !may_start(m, s, j))
      continue;
    if (is_served(m, s, i, j))
      m->moved |= !has_late(m, s, j, TRUE); /* The others will come. */
    else
      take(m, count_turn(m, *s, i, j), i, j,
           node_of(m, j)->flags & HS_NODE_MOMENTARY ? alone : held);
  }
}

/* TRUE if the state is a deadlock. */
static gboolean expand(Model *m, State s) {
  if (!g_hash_table_add(m->seen, g_bytes_new(&s, m->n * sizeof(Instance))))
    return FALSE;
  gboolean active = FALSE;
  m->moved = FALSE;
  for (guint i = 0; i < m->n; i++) {
    active |= s.of[i].state != IDLE;
    if (may_start(m, &s, i) && !(node_of(m, i)->flags & HS_NODE_CLOSED)) {
      State next = s;
      next.of[i].state = node_of(m, i)->flags & HS_NODE_MOMENTARY ? ALONE : OUTSIDE;
      g_array_append_val(m->later, next);
    } else if (runs(m, &s, i)) {
      (s.of[i].step == NONE ? commit_to_each_step : take_step)(m, &s, i);
    }
  }
  return active && !m->moved;
}

guint literal_deadlock(const HsDigraph *graph) {
  g_autoptr(GHashTable) seen =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  g_autoptr(GArray) now = g_array_new(FALSE, TRUE, sizeof(State));
  g_autoptr(GArray) later = g_array_new(FALSE, TRUE, sizeof(State));
  Model m = {.graph = graph, .seen = seen, .now = now, .later = later};
  for (HsNodeId n = 0; n < graph->n_nodes; n++) {
    guint copies = graph->nodes[n].flags & HS_NODE_DISTRIBUTED ? graph->nodes[n].degree : 1;
    for (guint copy = 0; copy < copies; copy++, m.n++) {
      g_assert_cmpuint(m.n, <, MOST_INSTANCES);
      m.node[m.n] = n;
      m.copy[m.n] = copy;
    }
  }
  g_array_set_size(now, 1);
  for (guint distance = 0; m.now->len > 0; distance++) {
    for (guint i = 0; i < m.now->len; i++)
      if (expand(&m, g_array_index(m.now, State, i)))
        return distance;
    GArray *spent = g_array_set_size(m.now, 0);
    m.now = m.later;
    m.later = spent;
  }
  return 0;
}
