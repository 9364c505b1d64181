/* The prioritized service digraph, design rules 1-4 over it, and a search of its behaviour.
 *
 * The verifier knows no syntax. A caller builds a digraph of flat instances (replication and
 * hierarchy already expanded), hangs an opaque origin on each node and link, and gets findings
 * back as ids. Nothing here recurses on the graph, keeps global state or changes a digraph that it
 * is given, so several threads may study one digraph at once. */
#pragma once

#include <glib.h>

/* Ids count from 0 in order of addition. */
typedef guint32 HsNodeId;
typedef guint32 HsLinkId;
#define HS_NO_ID G_MAXUINT32

/* ---- The digraph ---- */

typedef enum {
  /* A single communication: no client can hold it open. */
  HS_NODE_MOMENTARY = 1 << 0,
  /* Has several providers. It marks the node's whole bunch. */
  HS_NODE_DISTRIBUTED = 1 << 1,
  /* Not a service but code that starts by itself and consumes: a pure client (a component of its
   * own), or a quiet or timing clause (a member of its provider's component). Nothing links to it.
   */
  HS_NODE_CLIENT = 1 << 2,
  /* It has no outside client: only those that link to it start it. */
  HS_NODE_CLOSED = 1 << 3,
  /* Though closed, it may start by itself: its provider consumes before it is asked to. */
  HS_NODE_EAGER = 1 << 4,
  /* Its provider can stop offering it until every active node of its component has ended, so a
   * client may wait for lower nodes too. A PREEMPTED step may then lead to one of those. Only the
   * rules know of this, not the search. */
  HS_NODE_WITHDRAWN = 1 << 7,
} HsNodeFlags;

typedef struct {
  /* From hs_digraph_add_component(). Nodes with one provider have one component. */
  guint32 component;
  /* Priority in the component: the smallest is highest, and gaps do not matter. Nodes of one level
   * are a bunch. A component with several levels is an alternation. */
  guint32 level;
  HsNodeFlags flags;
  /* How many providers a distributed node has; the search takes anything under 2 as 2. */
  guint32 degree;
  gconstpointer origin;
  /* 0 unless it is synchronized. Nodes with one number count their rounds together. A "seat" is one
   * process as the client of one such node, and has one turn in each round. */
  guint32 cycle;
  /* Where one process runs several components, the nodes of all but one name that one here, plus 1.
   * Otherwise 0. */
  guint32 process;
} HsDigraphNode;

/* What the code shows of a link. Only waiting for a turn is concerned. */
typedef enum {
  /* The client's process goes round in laps, starts the service just once in each, and provides no
   * synchronized service. Unless this service is synchronized, it has no other client, and its
   * provider, of which the same is true, serves it once in each lap. */
  HS_LINK_IN_STEP = 1 << 0,
  /* The seat stands for several, which may wait for one another's turn. */
  HS_LINK_SEVERAL = 1 << 1,
  /* One of those may also be unable to take its turn while another waits. */
  HS_LINK_COUPLED = 1 << 2,
  /* It is never opened, and is here only to give its process a seat. */
  HS_LINK_UNUSED = 1 << 3,
  /* With HS_LINK_UNUSED: it gives no seat, and only keeps the service from closing. */
  HS_LINK_SEATLESS = 1 << 4,
} HsLinkFlags;

typedef struct {
  HsNodeId from;
  HsNodeId to;
  /* Links of one node overlap when their groups are equal, so count the `;` before the link. Where
   * a overlaps b and b overlaps c but a does not overlap c, add b's link once in each group. */
  guint32 group;
  gboolean interleaved;
  gconstpointer origin;
  HsLinkFlags flags;
} HsDigraphLink;

/* Whether a link may be opened while one that overlaps it is open. It is given their origins. */
typedef gboolean (*HsOrderFunc)(gconstpointer held, gconstpointer opened);

/* Read the arrays freely. A node or link may be changed in place between calls (to try a fix, say):
 * nothing is cached in the digraph. Nodes and links may be added in any order. */
typedef struct {
  HsDigraphNode *nodes;
  HsDigraphLink *links;
  guint32 n_nodes;
  guint32 n_links;
  guint32 n_components;
  guint32 node_capacity;
  guint32 link_capacity;
  HsOrderFunc order; /* NULL for any order. The search heeds it, and the rules do not. */
} HsDigraph;

HsDigraph *hs_digraph_new(void);
HsDigraph *hs_digraph_copy(const HsDigraph *graph);
void hs_digraph_free(HsDigraph *graph);
guint32 hs_digraph_add_component(HsDigraph *graph);
HsNodeId hs_digraph_add_node(HsDigraph *graph, HsDigraphNode node);
HsLinkId hs_digraph_add_link(HsDigraph *graph, HsDigraphLink link);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsDigraph, hs_digraph_free)

/* Whether any service is synchronized. */
gboolean hs_digraph_has_turns(const HsDigraph *graph);

/* Whether a link gives its process a seat in a synchronized cycle. */
static inline gboolean hs_digraph_is_seat(const HsDigraph *graph, HsLinkId link) {
  return graph->nodes[graph->links[link].to].cycle &&
         !(graph->links[link].flags & HS_LINK_SEATLESS);
}

/* The component that stands for the process that runs a node. */
static inline guint32 hs_digraph_process(const HsDigraph *graph, HsNodeId node) {
  return graph->nodes[node].process ? graph->nodes[node].process - 1 : graph->nodes[node].component;
}

/* Polled now and then during long work; TRUE abandons it. With a GCancellable as the data,
 * g_cancellable_is_cancelled() will do. May be NULL wherever it is taken. */
typedef gboolean (*HsStopFunc)(gpointer data);

/* ---- The rules ---- */

typedef enum {
  /* `from` depends on `to`, or waits for it to start or answer, by `link` (from > to). */
  HS_STEP_DEPENDS,
  /* `from` is held open by its client `to`, and waits for it, by `link` (to > from). */
  HS_STEP_HELD,
  /* `from` cannot start while `to`, of the same bunch, is active. No link. */
  HS_STEP_MATE,
  /* `from` cannot start or run while `to`, higher in its alternation, is active. No link. */
  HS_STEP_PREEMPTED,
  /* `from` has had its turn at the synchronized `to`, and waits for the next, by `link`. */
  HS_STEP_TURN,
  /* The round of `from` waits for its client `to`, which has yet to take its turn, by `link`. */
  HS_STEP_LATE,
  /* `from` is idle until its client `to` comes or ends, by `link` (to > from). */
  HS_STEP_IDLE,
  /* `from` goes no further while `to`, which the same process runs or waits at, is stuck. No link.
   */
  HS_STEP_SAME_PROCESS,
} HsStepKind;

typedef struct {
  HsStepKind kind;
  HsNodeId from;
  HsNodeId to;
  HsLinkId link; /* or HS_NO_ID */
} HsStep;

typedef enum {
  /* Rule 1, or 4 if a link is feedback. The steps are a cycle of DEPENDS, MATE and PREEMPTED. */
  HS_BREACH_CIRCUIT,
  /* Rule 2, or 4 if a first link is feedback. Two paths of DEPENDS and MATE steps start with
   * overlapping links of one node and end in one component (perhaps at one node). */
  HS_BREACH_MEETING,
  /* Rule 3. Two such paths start in one alternation, the first from the higher service. They end in
   * one other component, the second level with the first or above it. */
  HS_BREACH_CROSSING,
  /* Rule 4. One step: an interleaved link between two services of one alternation. */
  HS_BREACH_INTERLEAVED_FEEDBACK,
  /* Rule 4. One step: a feedback link to a distributed service. */
  HS_BREACH_DISTRIBUTED_FEEDBACK,
  /* Rule 2, 3 or 4. A cycle of waiting, with every kind of step; it starts with a HELD step. After
   * HELD comes what keeps the client from answering: DEPENDS (an overlapping link), HELD (the link
   * is interleaved, and the client waits for its own client), or PREEMPTED. */
  HS_BREACH_WAITING,
  /* Rule 2. A cycle of waiting that starts with a TURN step and a LATE one. It is sought only in a
   * design with no other breach. */
  HS_BREACH_TURN,
} HsBreachKind;

/* One breach of a rule. In a cycle or a path, each step's `to` is the next one's `from`. */
typedef struct {
  HsBreachKind kind;
  guint rule; /* 1 to 4 */
  HsStep *steps;
  guint n_steps;
  guint fork; /* where the second path starts in `steps`; n_steps if there is only one */
} HsFinding;

typedef struct {
  /* Independent breaches, in a repeatable order. Of those that differ only in the instance (their
   * links have the same origins, none NULL), only the first is listed. */
  HsFinding *breaches;
  guint n_breaches;
  /* For each link: whether it enters an alternation from which its own service is reached. The
   * caller judges feedback marks, and fed-back services in an interface, by this. */
  guint8 *feedback;
  /* A huge design has so many breaches that the search for more was given up. */
  gboolean partial;
  guint64 extra_work; /* Steps spent on that search, after the first breach. */
} HsFindings;

/* Applies the rules, in near-linear time. The design is accepted if there is no breach. Returns
 * NULL only if stopped. The caller frees the result. */
HsFindings *hs_verify(const HsDigraph *graph, HsStopFunc stop, gpointer stop_data);
void hs_findings_free(HsFindings *findings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsFindings, hs_findings_free)

/* ---- The search of the most general implementation ---- */

typedef enum {
  /* What happens on the way: */
  HS_MOVE_START,  /* `other`, or else an outside client or the node itself, starts `node` */
  HS_MOVE_OPEN,   /* `node` opens its dependency `other`, by `link` */
  HS_MOVE_FINISH, /* `node` finishes with `other`, by `link`; `other` stays active */
  HS_MOVE_TURN,   /* `node` takes its turn at `other`, by `link` */
  /* How each active service is stuck at the end: */
  HS_MOVE_WAIT_OPEN,   /* `node` waits to open `other`, by `link`, but `blocker` is active */
  HS_MOVE_WAIT_FINISH, /* `node` waits for an answer from `other`, open by `link` */
  HS_MOVE_WAIT_CLIENT, /* `node` waits for its client `other`, which has it open by `link` */
  HS_MOVE_PREEMPTED,   /* `node` cannot run while `other` is active */
  HS_MOVE_WAIT_TURN,   /* `node` waits for its next turn at `other`, by `link`; `blocker` is late */
  /* And why a late client that is not active stays so: */
  HS_MOVE_WAIT_IDLE, /* `node` is idle until its client `other` comes, by `link` */
} HsMoveKind;

typedef struct {
  HsMoveKind kind;
  HsNodeId node;
  HsNodeId other;   /* or HS_NO_ID */
  HsNodeId blocker; /* `other`, a mate, a higher service or a late client; or HS_NO_ID */
  HsLinkId link;    /* or HS_NO_ID */
  /* Which provider of a distributed `node` or `other`, from 1; 0 if it is not distributed. */
  guint32 copy;
  guint32 other_copy;
} HsMove;

typedef enum {
  HS_SEARCH_FREE,     /* no schedule deadlocks */
  HS_SEARCH_DEADLOCK, /* `moves` has one that does */
  HS_SEARCH_LIMIT,    /* undecided at the limit */
  HS_SEARCH_STOPPED,
} HsSearchOutcome;

typedef struct {
  HsSearchOutcome outcome;
  guint64 n_states;
  /* The first n_schedule moves lead to the deadlock; the rest say how each service is stuck. */
  HsMove *moves;
  guint n_moves;
  guint n_schedule;
  /* No shorter schedule deadlocks. False if the schedule was found only after the limit. */
  gboolean shortest;
} HsSearch;

#define HS_SEARCH_DEFAULT_LIMIT 2000000
/* A few milliseconds of work: enough for most breaches, and cheap enough for each keystroke. */
#define HS_SEARCH_QUICK_LIMIT 20000

typedef struct {
  guint64 limit; /* in states; 0 means HS_SEARCH_DEFAULT_LIMIT */
  HsStopFunc stop;
  gpointer stop_data;
  /* Called every few thousand states. May be NULL. */
  void (*progress)(guint64 n_states, guint depth, gpointer data);
  gpointer progress_data;
} HsSearchOptions;

/* Searches the whole design, knowing nothing of the rules. `options` may be NULL. The caller frees
 * the result. */
HsSearch *hs_explore(const HsDigraph *graph, const HsSearchOptions *options);

/* Searches only the services that matter to a breach; the moves carry the ids of `graph`. A
 * deadlock found is a deadlock of the whole design. HS_SEARCH_FREE means that these services cannot
 * deadlock among themselves: the rule refuses them all the same. */
HsSearch *hs_explore_breach(const HsDigraph *graph, const HsFinding *breach,
                            const HsSearchOptions *options);
/* Whether the deadlock that a search has found is this breach's: its cycle of waiting uses a link
 * of the breach. If so, and the breach is itself a cycle of waiting, the breach gets the steps of
 * the deadlock's cycle, so that the two tell one story. */
gboolean hs_finding_follow(HsFinding *breach, const HsDigraph *graph, const HsSearch *search);
void hs_search_free(HsSearch *search);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSearch, hs_search_free)

/* Returns a node's name, newly allocated. */
typedef char *(*HsNodeNameFunc)(HsNodeId node, gpointer data);

/* The same model in Promela, but for HS_LINK_IN_STEP: SPIN reports an assertion violation if it can
 * deadlock. Names appear only in comments; `name` may be NULL. The caller frees the result, which
 * is NULL if the design has thousands of services or links, far beyond what SPIN could search. */
char *hs_promela(const HsDigraph *graph, HsNodeNameFunc name, gpointer name_data);
