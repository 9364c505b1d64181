/* Flattening: from a hierarchy of levels to a system, which is one digraph with a node for each
 * instance of each service. Private to this folder.
 *
 * A "frame" is one use of a level, with its configuration values, as a stack frame is one call of a
 * function. Each frame is expanded in five steps:
 *
 *   1. counts.c   evaluates the counts of its replications and of its parts;
 *   2. shorten.c  chooses which instances of a long replication to keep;
 *   3. flatten.c  makes a node for each kept instance of each service;
 *   4. attach.c   attaches the parts, and queues a frame for each that has a network;
 *   5. flatten.c  makes the declared links, and responses.c any more that the code has.
 *
 * A service in a frame's interface gets no new node: it takes over the node of the parent frame to
 * which that port is attached. Suppose that `main` says Borrow > Catalogue, and that its part
 * `desk` provides Borrow, consumes Catalogue, and says Borrow > Members; Catalogue. The frame of
 * `main` makes nodes 0 (Borrow) and 1 (Catalogue), and leaves out its link, since `desk` knows
 * better. The frame of `desk` reuses those nodes, adds 2 (Members), and links 0 to 2 and 0 to 1.
 *
 * An "instance number" counts from 1, as in the text `Stage:500`. A "rank" is a position, from 0,
 * among the instances that are kept. Arrays of nodes are indexed by rank. */
#pragma once

#include "compiler-core/languages/honeysuckle/design/private.h"

enum {
  HS_MOST_INSTANCES = 100000000, /* Of one service, or one part. */
  HS_MOST_NODES = 4000000,
  HS_MOST_LINKS = 16000000,
  HS_MOST_FRAMES = 500000,
};

/* The nodes around a frame to which one of its ports is attached. */
typedef struct {
  const HsNodeId *nodes;
  guint32 count;
  gboolean one_of_many; /* The node is distributed, and this frame is just one of its providers. */
  gboolean nowhere;     /* It is past the end of a chain. */
} HsAttachment;

typedef struct HsFrame HsFrame;
struct HsFrame {
  const HsNetwork *network;
  const HsFrame *parent;
  const HsPart *part;        /* In the parent. */
  guint64 copy;              /* Of a replicated part, from 1; else 0. */
  const HsAttachment *ports; /* By index of a port. NULL in the root frame. */
  HsValues values;
  guint64 *counts; /* Of each replication. */
  guint64 *copies; /* Of each part. */
  guint64 *kept;   /* Instance numbers by rank, for every replication. NULL if all are kept. */
  guint n_kept;
  HsNodeId **nodes; /* For each family: instance by instance, a node for each service. */
};

/* Which instance a node is. HsDesignOrigin says of which service. */
typedef struct {
  const HsFrame *frame;
  guint32 indices[2]; /* Instance numbers, or 0. An implicit client has its part's copy. */
} HsNodeInfo;

/* One copy of a part, as it was attached. */
typedef struct {
  const HsFrame *frame; /* The one whose `parallel` has the part. */
  const HsPart *part;
  guint32 copy;              /* From 1, or 0 if the part is not replicated. */
  const HsAttachment *ports; /* By index of a port. */
  HsNodeId first_client;     /* The nodes of its implicit clients start here, */
  HsNodeId end_of_clients;   /* and end before this. */
} HsPartCopy;

/* What to flatten. */
typedef struct {
  const HsNetwork *root;
  gboolean with_parts;         /* If FALSE, only the network of `root`, as it is written. */
  gboolean exact;              /* Keep every instance and every copy. */
  const HsList *configuration; /* HsNetNumber, all known; or NULL. */
  guint64 sample;              /* Stands for each value that is not static. */
  /* Leave out the waits that only a run can confirm. A breach that remains breaks the rules as
   * they are written, and is an error; any other is only suspected. */
  gboolean as_declared;
  gboolean with_stand_ins; /* For the code that a design lacks: see stand-ins.c. */
  gboolean lenient;        /* As in HsValues. */
  gboolean literal;        /* As in HsValues. */
  /* In place of `configuration` and `sample`, with `unknowns`: see sizes.c. May be NULL. */
  const HsSizes *sizes;
  HsUnknowns *unknowns;
  gboolean certain; /* The sizes can occur, and there is no code, so a breach is an error. */
} HsFlattenOptions;

struct HsSystem {
  HsFlattenOptions options;
  HsArena *arena;
  HsDiagnostics *sink; /* Set only while the system is being built. */
  HsDigraph *graph;
  GArray *node_info; /* HsNodeInfo */
  GPtrArray *frames; /* HsFrame */
  GArray *copies;    /* HsPartCopy */
  gboolean hands_on; /* Some level is one of the providers of a distributed service. */
  gboolean sampled;  /* Some count or index used options.sample. */
  gboolean closed;   /* hs_system_close has found that it is a program. */
  gboolean failed;
  /* It has failed since a replication is empty, or has fewer instances than the parts name. */
  gboolean too_small;
  /* That failure is an index outside a static count, which to the running program is a misfit. */
  gboolean misses_static;
  gboolean needs_values; /* It has a port whose use depends on values that sizes.c follows. */
  /* Only with options.sizes: a port that leads nowhere, and a place where it may be used. */
  const HsBinding *loose_end;
  HsSpan loose_use;
};

/* flatten.c. Never NULL; if the system has `failed`, the sink says why. */
HsSystem *hs_system_new(const HsFlattenOptions *options, HsDiagnostics *sink);
/* The same, but with `lenient` if only that makes the sample fit. */
HsSystem *hs_system_new_sampled(const HsFlattenOptions *options, HsDiagnostics *sink);
HsDiagnostic *hs_system_fail(HsSystem *system, HsSpan span, const char *code, const char *format,
                             ...) G_GNUC_PRINTF(4, 5);
HsFrame *hs_system_add_frame(HsSystem *system, const HsNetwork *network, HsSpan cause);
HsNodeId hs_system_add_node(HsSystem *system, HsDigraphNode node, HsNodeInfo info);
void hs_system_add_link(HsSystem *system, HsDigraphLink link);
/* Fails the system if that many more nodes would pass the limit. FALSE if the system has failed. */
gboolean hs_system_has_room(HsSystem *system, guint64 nodes, HsSpan cause);
HsNodeId hs_frame_node(const HsFrame *frame, const HsFamily *family, guint32 instance,
                       const HsNetService *service);

static inline HsNodeId hs_frame_first_node(const HsFrame *frame, const HsNetService *service) {
  return hs_frame_node(frame, hs_service_info(service)->unit->families.items[0], 0, service);
}

/* Priority levels are this far apart in the digraph, to leave room between them for the nodes of
 * `quiet` and timing clauses. */
enum { HS_PRIORITY_STRIDE = 2 * (HS_MOST_CLAUSES + 1) };

static inline const HsDesignOrigin *hs_node_origin(const HsSystem *system, HsNodeId node) {
  return system->graph->nodes[node].origin;
}

static inline const HsDesignOrigin *hs_link_origin(const HsSystem *system, HsLinkId link) {
  return system->graph->links[link].origin;
}

static inline const HsNodeInfo *hs_node_info(const HsSystem *system, HsNodeId node) {
  return &g_array_index(system->node_info, HsNodeInfo, node);
}

/* In a frame that has sizes. */
static inline HsLinear hs_frame_linear(const HsFrame *frame, const HsNetNumber *number) {
  return number->known ? hs_linear_constant(number->value)
                       : hs_linear_of(&frame->values.scope, number->node->checked);
}

/* clients.c: if every process of the system has code, takes away its outside clients, and holds the
 * search to the order in which the code opens services. */
void hs_system_close(HsSystem *system);

/* seats.c: marks the synchronized cycles of a flattened system, and who has a turn in each. */
void hs_system_add_seats(HsSystem *system);

/* stand-ins.c: adds the clients that a design lacks, and takes away its outside clients. */
void hs_system_add_stand_ins(HsSystem *system);
/* Whether the node is such a client, or a service that no part provides. */
gboolean hs_node_is_stand_in(const HsSystem *system, HsNodeId node);
/* Whether such a node is all of its process, and has one response, which is then its lap. */
gboolean hs_stand_in_has_laps(const HsSystem *system, HsNodeId node);

/* wording.c: the service one level up that is the same as `service` of `*frame`, which is moved
 * there; or NULL. */
HsNetService *hs_service_outside(const HsFrame **frame, const HsNetService *service);

/* counts.c */
void hs_frame_count(HsSystem *system, HsFrame *frame);
/* The rank, from 0, of the instance that `index` names in `dimension`. FALSE if there is none. */
gboolean hs_frame_locate(HsSystem *system, HsFrame *frame, const HsNetService *service,
                         const HsNetReplication *dimension, const HsNetNumber *index,
                         guint32 *rank);
/* Whether the instances of the service only stand for those of an empty replication. */
gboolean hs_frame_is_empty(const HsSystem *system, HsFrame *frame, const HsNetService *service);
/* Whether the copies of a part must be visited one by one: an index or a configuration value uses
 * the variable of a `for each`, or the count of an inner range is not static. */
gboolean hs_part_copies_differ(const HsSystem *system, const HsPart *part);
/* Calls `visit` for each copy, with the indices of its ranges set in the frame's values. */
typedef void (*HsCopyFunc)(gpointer data);
void hs_part_enumerate(HsSystem *system, HsFrame *frame, const HsPart *part, HsCopyFunc visit,
                       gpointer data);

/* shorten.c */
void hs_frame_shorten(HsSystem *system, HsFrame *frame);
/* How many of the instances from 1 to `count` are kept. */
guint64 hs_frame_rank(const HsFrame *frame, guint64 count);
/* How many of a replication's instances are kept; 1 for NULL. */
guint32 hs_frame_size(const HsFrame *frame, const HsNetReplication *replication);
/* The instance number at a rank. */
guint64 hs_frame_instance(const HsFrame *frame, guint32 rank);
/* After how many instances the paths along a level's chains repeat; 0 if the chains have too many
 * carried services (see shorten.c) to be shortened. */
guint hs_level_period(const HsNetwork *network);
/* The least distance between two boundaries from which a greater one gives no new digraph, but for
 * whole periods; 0 if there is none. Indices that are `spread` apart count as carried services. */
guint hs_level_cut_off(const HsNetwork *network, guint64 spread);

/* uses.c, for a part that is code, in a frame that has sizes. A place where copy number `copy`,
 * from 1, may use the port; or no span. */
HsSpan hs_part_find_use(const HsFrame *frame, const HsBinding *binding, guint64 copy);
/* Binds the indices around that copy, unless hs_part_enumerate has. Those of the last copy are
 * known even if the ranges are not. */
void hs_part_bind_indices(const HsLinearScope *scope, const HsFrame *frame, const HsPart *part,
                          guint64 copy);
/* guards.c, likewise. Reports a `for any` or an index that does not fit; FALSE if there is one. */
gboolean hs_part_check_guards(HsAnalysis *analysis, const HsFrame *frame, const HsPart *part);

/* attach.c. Attaches the parts of a frame, and fills `overrides` with what the parts know better
 * than the network's text:
 *
 *   hs_override_key(node, service)  the node at which links from `node` to `service` end, where
 *                                   the wiring of a part decides the instance;
 *   hs_override_key(node, NULL)     present if a part's own network gives the links of `node`.
 *
 * It appends to `waits` an HsWait for each thing that the response of some copy consumes. */
void hs_frame_attach_parts(HsSystem *system, HsFrame *frame, GHashTable *overrides, GArray *waits);

/* A link from a node to the one that its provider's port is attached to; or two that overlap. */
typedef struct {
  HsDigraphLink links[2];
  guint count;
} HsWait;

/* responses.c: adds each HsWait that the links from `first_link` on do not already show. */
void hs_system_add_waits(HsSystem *system, HsLinkId first_link, const GArray *waits);

static inline gpointer hs_override_key(HsNodeId from, const HsNetService *to) {
  G_STATIC_ASSERT(sizeof(gsize) == 8);
  return GSIZE_TO_POINTER(((gsize)(to != NULL ? to->index + 1 : 0) << 32) | from);
}
