/* The most general implementation in Promela, word for word: with commitments, outside clients and
 * endings, and none of the reductions that model.h makes. So SPIN judges those as well.
 *
 * An instance is a service at one of its providers. Instance N has two variables, stateN and stepN,
 * and the model is one loop of guarded atomic steps. Seat N of a synchronized cycle has servedN. */
#include "verifier/model.h"

#include <string.h>

/* SPIN cannot search a model near this size, and the text can grow as its square. */
#define GREATEST_SIZE 2000

/* stateN is one of these, or HELD plus the number of the client's hold. */
#define PREAMBLE                                                                                   \
  "/* The most general implementation of a Honeysuckle design.\n"                                  \
  " * `spin -search -m1000000 FILE` reports an assertion violation if it can deadlock. */\n\n"     \
  "/* The state of a service. A greater value says which client has it open. */\n"                 \
  "#define IDLE 0\n#define ALONE 1\n#define OUTSIDE 2\n\n"                                         \
  "/* The step that it has committed to. Greater values open and finish its dependencies. */\n"    \
  "#define NONE 0\n#define ANSWER 1\n#define END 2\n\n"
enum { HELD = 3, FIRST_LINK_STEP = 3 };

/* One provider of a link's client, having one provider of its target open. */
typedef struct {
  HsLinkId link;
  guint client;
  guint target;
  guint state; /* Of the target. */
  guint step;  /* Of the client, to open the link; one more to finish it. */
  guint seat;  /* HS_NO_ID unless the target is synchronized. */
} Hold;

typedef struct {
  HsNodeId node;
  guint copy;
  guint n_states;
  guint n_steps;
} Instance;

typedef struct {
  const HsDigraph *graph;
  GArray *instances;
  GArray *holds; /* Those of one link and client are together. */
  GArray *seats; /* The index of the first hold of each. */
  GString *text;
  GString *possible; /* A conjunction: no active service can take a step. */
} Writer;

#define PRINT(w, ...) g_string_append_printf((w)->text, __VA_ARGS__)

static Instance *instance_at(const Writer *w, guint index) {
  return &g_array_index(w->instances, Instance, index);
}

static const Hold *hold_at(const Writer *w, guint index) {
  return &g_array_index(w->holds, Hold, index);
}

static const HsDigraphNode *node_of(const Writer *w, guint instance) {
  return &w->graph->nodes[instance_at(w, instance)->node];
}

static gboolean same_process(const Writer *w, guint one, guint other) {
  return hs_digraph_process(w->graph, instance_at(w, one)->node) ==
         hs_digraph_process(w->graph, instance_at(w, other)->node);
}

static const Hold *seat_at(const Writer *w, guint seat) {
  return hold_at(w, g_array_index(w->seats, guint, seat));
}

/* The seat of a hold that is about to be added. */
static guint find_seat(Writer *w, HsLinkId link, guint client, guint target) {
  if (!hs_digraph_is_seat(w->graph, link))
    return HS_NO_ID;
  for (guint s = 0; s < w->seats->len; s++) {
    const Hold *seat = seat_at(w, s);
    if (instance_at(w, seat->target)->node == instance_at(w, target)->node &&
        same_process(w, seat->client, client) &&
        instance_at(w, seat->client)->copy == instance_at(w, client)->copy)
      return s;
  }
  return g_array_append_val(w->seats, w->holds->len)->len - 1;
}

static gboolean lay_out(Writer *w) {
  const HsDigraph *graph = w->graph;
  g_autofree guint32 *providers = hs_count_providers(graph);
  g_autofree guint *first = g_new0(guint, graph->n_nodes + 1);
  for (HsNodeId n = 0; n < graph->n_nodes; n++) {
    for (guint copy = 0; copy < providers[graph->nodes[n].component]; copy++) {
      Instance instance = {n, copy, HELD, FIRST_LINK_STEP};
      if (g_array_append_val(w->instances, instance)->len > GREATEST_SIZE)
        return FALSE;
    }
    first[n + 1] = w->instances->len;
  }
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    const HsDigraphLink *link = &graph->links[l];
    for (guint client = first[link->from]; client < first[link->from + 1]; client++) {
      for (guint target = first[link->to]; target < first[link->to + 1]; target++) {
        Hold hold = {l,
                     client,
                     target,
                     instance_at(w, target)->n_states++,
                     instance_at(w, client)->n_steps,
                     find_seat(w, l, client, target)};
        if (g_array_append_val(w->holds, hold)->len > GREATEST_SIZE)
          return FALSE;
      }
      instance_at(w, client)->n_steps += 2;
    }
  }
  return TRUE;
}

/* Keeps only what cannot end or continue a comment. */
static void write_name(Writer *w, const char *name) {
  g_autofree char *valid = g_utf8_make_valid(name, -1);
  for (const char *c = valid; *c; c = g_utf8_next_char(c)) {
    gunichar character = g_utf8_get_char(c);
    gboolean plain = g_unichar_isalnum(character) || (character < 128 && strchr(" .-_:", *c));
    g_string_append_unichar(w->text, plain ? character : '_');
  }
}

static void write_variables(Writer *w, HsNodeNameFunc name_func, gpointer data) {
  for (guint i = 0; i < w->instances->len; i++) {
    const Instance *instance = instance_at(w, i);
    PRINT(w, "%s state%u, step%u;",
          MAX(instance->n_states, instance->n_steps) > 255 ? "short" : "byte", i, i);
    if (name_func) {
      g_autofree char *name = name_func(instance->node, data);
      PRINT(w, " /* ");
      write_name(w, name);
      PRINT(w, " */");
    }
    PRINT(w, "\n");
  }
  for (guint s = 0; s < w->seats->len; s++)
    PRINT(w, "bool served%u;\n", s);
  PRINT(w, "\n");
}

static gboolean same_provider(const Writer *w, guint one, guint other) {
  return node_of(w, one)->component == node_of(w, other)->component &&
         instance_at(w, one)->copy == instance_at(w, other)->copy;
}

static void write_conditions(Writer *w, guint i) {
  PRINT(w, "#define may_start%u (true", i);
  for (guint other = 0; other < w->instances->len; other++)
    if (same_provider(w, i, other) && node_of(w, other)->level <= node_of(w, i)->level)
      PRINT(w, " && state%u == IDLE", other);
  PRINT(w, ")\n#define runs%u (state%u != IDLE", i, i);
  for (guint other = 0; other < w->instances->len; other++) {
    if (!same_provider(w, i, other) || node_of(w, other)->level >= node_of(w, i)->level)
      continue;
    PRINT(w, " && (state%u == IDLE", other);
    for (guint h = 0; h < w->holds->len; h++)
      if (hold_at(w, h)->client == i && hold_at(w, h)->target == other)
        PRINT(w, " || state%u == %u", other, hold_at(w, h)->state);
    PRINT(w, ")");
  }
  PRINT(w, ")\n");
}

/* Marks the instances of a process, and of all that it waits for when it is idle. */
static void mark_upstream(const Writer *w, guint instance, gboolean any_copy, guint8 *marked) {
  for (guint i = 0; i < w->instances->len; i++) {
    if (marked[i] || !same_process(w, i, instance) ||
        (!any_copy && instance_at(w, i)->copy != instance_at(w, instance)->copy))
      continue;
    marked[i] = TRUE;
    for (guint h = 0; h < w->holds->len && (node_of(w, i)->flags & HS_NODE_CLOSED); h++)
      if (hold_at(w, h)->target == i && !marked[hold_at(w, h)->client])
        mark_upstream(w, hold_at(w, h)->client, TRUE, marked);
  }
}

/* lateN: seat N has not been served, and cannot come by itself if nothing active can take a step.
 */
static void write_lateness(Writer *w, guint seat) {
  g_autofree guint8 *marked = g_new0(guint8, w->instances->len);
  mark_upstream(w, seat_at(w, seat)->client, FALSE, marked);
  PRINT(w, "#define late%u (!served%u && (false", seat, seat);
  for (guint i = 0; i < w->instances->len; i++)
    if (marked[i])
      PRINT(w, " || state%u != IDLE", i);
  PRINT(w, "))\n");
}

/* Appends a piece of text for each seat in the cycle of a hold, with the number of the seat. */
static void append_seats(const Writer *w, GString *text, const Hold *hold, const char *before,
                         const char *after) {
  for (guint s = 0; s < w->seats->len; s++)
    if (node_of(w, seat_at(w, s)->target)->cycle == node_of(w, hold->target)->cycle)
      g_string_append_printf(text, "%s%u%s", before, s, after);
}

/* Writes a commitment up to the end of its guard. `step` is ANSWER, END or NULL to open a link;
 * whatever the step does not allow to be open must be closed. */
static void write_commitment(Writer *w, guint i, const char *step, const Hold *opening) {
  PRINT(w, "  :: atomic { runs%u && step%u == NONE", i, i);
  for (guint h = 0; h < w->holds->len; h++) {
    const Hold *hold = hold_at(w, h);
    const HsDigraphLink *link = &w->graph->links[hold->link];
    gboolean allowed =
        opening ? hold->link != opening->link && link->group == w->graph->links[opening->link].group
                : g_str_equal(step, "ANSWER") && link->interleaved;
    if (allowed && opening && w->graph->order && hold->client == i)
      allowed = w->graph->order(link->origin, w->graph->links[opening->link].origin);
    if (hold->client == i && !allowed)
      PRINT(w, " && state%u != %u", hold->target, hold->state);
  }
}

/* Starts a step that has been committed to. A deadlock is when none of these is possible. */
G_GNUC_PRINTF(2, 3) static void write_step(Writer *w, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *guard = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  PRINT(w, "  :: atomic { %s -> ", guard);
  g_string_append_printf(w->possible, " &&\n       !(%s)", guard);
}

/* Starts the opening of a synchronized service. To wait for clients that will come is no deadlock.
 */
static void write_turn(Writer *w, const Hold *hold) {
  g_autofree char *ready = g_strdup_printf("runs%u && step%u == %u && may_start%u", hold->client,
                                           hold->client, hold->step, hold->target);
  g_string_append_printf(w->possible, " &&\n       !(%s", ready);
  append_seats(w, w->possible, hold, " && !late", "");
  g_string_append(w->possible, ")");
  write_step(w, "%s && !served%u", ready, hold->seat);
  PRINT(w, "served%u = true; if :: true", hold->seat);
  append_seats(w, w->text, hold, " && served", "");
  PRINT(w, " -> skip");
  append_seats(w, w->text, hold, "; served", " = false");
  PRINT(w, " :: else fi; ");
}

static void write_hold(Writer *w, const Hold *hold, gboolean first_of_link) {
  guint c = hold->client;
  guint t = hold->target;
  if (first_of_link) {
    write_commitment(w, c, NULL, hold);
    PRINT(w, " -> step%u = %u }\n", c, hold->step);
  }
  if (hold->seat != HS_NO_ID)
    write_turn(w, hold);
  else
    write_step(w, "runs%u && step%u == %u && may_start%u", c, c, hold->step, t);
  if (node_of(w, t)->flags & HS_NODE_MOMENTARY) {
    PRINT(w, "state%u = ALONE; step%u = NONE }\n", t, c);
    return;
  }
  PRINT(w, "state%u = %u; step%u = NONE }\n", t, hold->state, c);
  PRINT(w, "  :: atomic { runs%u && step%u == NONE && state%u == %u -> step%u = %u }\n", c, c, t,
        hold->state, c, hold->step + 1);
  write_step(w, "runs%u && step%u == %u && state%u == %u && runs%u && step%u == ANSWER", c, c,
             hold->step + 1, t, hold->state, t, t);
  PRINT(w, "state%u = ALONE; step%u = NONE; step%u = NONE }\n", t, t, c);
}

static void write_instance(Writer *w, guint i) {
  gboolean answers = !(node_of(w, i)->flags & (HS_NODE_MOMENTARY | HS_NODE_CLIENT));
  if ((node_of(w, i)->flags & (HS_NODE_CLOSED | HS_NODE_EAGER)) != HS_NODE_CLOSED)
    PRINT(w, "  :: atomic { may_start%u -> state%u = %s }\n", i, i, answers ? "OUTSIDE" : "ALONE");
  g_string_append_printf(w->possible, " &&\n       !(runs%u && step%u == NONE)", i, i);
  if (answers) {
    write_commitment(w, i, "ANSWER", NULL);
    PRINT(w, " && state%u != ALONE -> step%u = ANSWER }\n", i, i);
    write_step(w, "runs%u && step%u == ANSWER && state%u == OUTSIDE", i, i, i);
    PRINT(w, "state%u = ALONE; step%u = NONE }\n", i, i);
  }
  write_commitment(w, i, "END", NULL);
  PRINT(w, " && state%u == ALONE -> step%u = END }\n", i, i);
  write_step(w, "runs%u && step%u == END", i, i);
  PRINT(w, "state%u = IDLE; step%u = NONE }\n", i, i);
  for (guint h = 0; h < w->holds->len; h++) {
    const Hold *hold = hold_at(w, h);
    if (hold->client == i && !(w->graph->links[hold->link].flags & HS_LINK_UNUSED))
      write_hold(w, hold, instance_at(w, hold->target)->copy == 0);
  }
  PRINT(w, "\n");
}

char *hs_promela(const HsDigraph *graph, HsNodeNameFunc name, gpointer name_data) {
  g_autoptr(GArray) instances = g_array_new(FALSE, FALSE, sizeof(Instance));
  g_autoptr(GArray) holds = g_array_new(FALSE, FALSE, sizeof(Hold));
  g_autoptr(GString) text = g_string_new(PREAMBLE);
  g_autoptr(GString) possible = g_string_new(NULL);
  g_autoptr(GArray) seats = g_array_new(FALSE, FALSE, sizeof(guint));
  Writer w = {graph, instances, holds, seats, text, possible};
  if (!lay_out(&w))
    return NULL;
  write_variables(&w, name, name_data);
  for (guint i = 0; i < instances->len; i++)
    write_conditions(&w, i);
  for (guint s = 0; s < seats->len; s++)
    write_lateness(&w, s);
  PRINT(&w, "\nactive proctype design() {\nend:\n  do\n");
  for (guint i = 0; i < instances->len; i++)
    write_instance(&w, i);
  PRINT(&w, "  /* Deadlock: something is active, and nothing active can take a step. */\n"
            "  :: atomic { (false");
  for (guint i = 0; i < instances->len; i++)
    PRINT(&w, " || state%u != IDLE", i);
  PRINT(&w, ")%s ->\n       assert(false) }\n  od\n}\n", possible->str);
  return g_string_free(g_steal_pointer(&text), FALSE);
}
