/* Expanding and flattening a design into a service digraph. Private to this folder.
 *
 * A frame is one use of a level, with its configuration values. Its families are expanded into
 * nodes, and each part that has a network of its own gets a frame, whose interface services are
 * the very nodes of the frame around it.
 *
 * A long replication is not unrolled. Its instances differ only near a few numbers: its ends, the
 * indices that are written, and the places where one part takes over from another. Between those,
 * any path along a chain repeats with a short period, so whole periods are left out; no breach
 * is lost or made by that. A frame's `kept` lists the instances that remain, and a "rank" is a
 * position in that list. */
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
} HsAttachment;

typedef struct HsFrame HsFrame;
struct HsFrame {
  const HsNetwork *network;
  const HsFrame *parent;
  const HsPart *part; /* In the parent. */
  guint64 copy;       /* Of a replicated part, from 1; else 0. */
  const HsAttachment *ports;
  HsValues values;
  guint64 *counts; /* Of each replication. */
  guint64 *copies; /* Of each part. */
  guint64 *kept;   /* From 1, rising. NULL if every instance is kept. */
  guint n_kept;
  HsNodeId **nodes; /* For each family: instance by instance, a node for each service. */
};

typedef struct {
  const HsFrame *frame;
  guint32 indices[2]; /* From 1, or 0. A conduct has the copy of its part. */
} HsNodeInfo;

/* What to flatten. */
typedef struct {
  const HsNetwork *root;
  gboolean with_parts; /* With its parts; otherwise just as its network is written. */
  gboolean exact;
  const HsList *configuration; /* HsNetNumber, all known; or NULL. */
  guint64 sample;              /* Stands for each value that is not static. */
} HsFlattenOptions;

struct HsSystem {
  HsFlattenOptions options;
  HsArena *arena;
  HsDiagnostics *sink; /* While it is built. */
  HsDigraph *graph;
  GArray *node_info; /* HsNodeInfo */
  GPtrArray *frames; /* HsFrame */
  gboolean sampled;  /* It depends on plan.sample. */
  gboolean failed;
};

/* flatten.c. Never NULL; if it `failed`, the sink says why. */
HsSystem *hs_system_new(const HsFlattenOptions *options, HsDiagnostics *sink);
HsDiagnostic *hs_system_fail(HsSystem *system, HsSpan span, const char *code, const char *format,
                             ...) G_GNUC_PRINTF(4, 5);
HsFrame *hs_system_add_frame(HsSystem *system, const HsNetwork *network, HsSpan cause);
HsNodeId hs_system_add_node(HsSystem *system, HsDigraphNode node, HsNodeInfo info);
void hs_system_add_link(HsSystem *system, HsDigraphLink link);
gboolean hs_system_has_room(HsSystem *system, guint64 nodes, HsSpan cause);
HsNodeId hs_frame_node(const HsFrame *frame, const HsFamily *family, guint32 instance,
                       const HsNetService *service);

/* Levels of priority are this far apart, to leave room for the clauses between them. */
enum { HS_PRIORITY_STRIDE = 64 };

static inline const HsDesignOrigin *hs_node_origin(const HsSystem *system, HsNodeId node) {
  return system->graph->nodes[node].origin;
}

static inline const HsDesignOrigin *hs_link_origin(const HsSystem *system, HsLinkId link) {
  return system->graph->links[link].origin;
}

static inline const HsNodeInfo *hs_node_info(const HsSystem *system, HsNodeId node) {
  return &g_array_index(system->node_info, HsNodeInfo, node);
}

/* counts.c */
void hs_frame_count(HsSystem *system, HsFrame *frame);
/* The rank, from 0, of the instance that `index` names in `dimension`. FALSE if there is none. */
gboolean hs_frame_locate(HsSystem *system, HsFrame *frame, const HsNetService *service,
                         const HsNetReplication *dimension, const HsNetNumber *index,
                         guint32 *rank);
/* Whether the copies of a part differ by more than their turn. */
gboolean hs_part_copies_differ(const HsPart *part);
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
guint64 hs_frame_instance(const HsFrame *frame, guint32 rank);
/* After how many instances the paths along a level's chains repeat; 0 if that is too many. */
guint hs_level_period(const HsNetwork *network);

/* place.c. Attaches the parts of a frame. Where a part's turn decides which instance its links
 * end at, `overrides` gets the node, under hs_override_key. A node whose links a part's own network
 * gives is there too, with no service. */
void hs_frame_attach_parts(HsSystem *system, HsFrame *frame, GHashTable *overrides);

static inline gpointer hs_override_key(HsNodeId from, const HsNetService *to) {
  G_STATIC_ASSERT(sizeof(gsize) == 8);
  return GSIZE_TO_POINTER(((gsize)(to != NULL ? to->index + 1 : 0) << 32) | from);
}
