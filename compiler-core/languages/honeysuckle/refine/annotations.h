/* What the proof attaches to the nodes of the program, for lowering to read through refine.h.
 *
 * A communication is compiled once, however many states reach it and however many processes call
 * the routine that it is in. So each walk gathers what may happen at each node, and refine.c merges
 * the walks. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/refine.h"

/* The parts that one communication plays, over all the states that reach it. */
enum {
  HS_MAY_START = 1 << 0,          /* It starts a session. */
  HS_MAY_CONTINUE = 1 << 1,       /* It continues an open session. */
  HS_MAY_LEAVE_OPEN = 1 << 2,     /* The service is not complete after it. */
  HS_TAKEN_AS_LAST = 1 << 3,      /* The walk has assumed that it closes the port. */
  HS_MAY_BE_OPTIONAL = 1 << 4,    /* It is a provider's guard that the client may pass over. */
  HS_MAY_BE_REQUIRED = 1 << 5,    /* It is not such a guard. */
  HS_MAY_START_UNCLOSED = 1 << 6, /* It starts a session while the port still counts as open. */
  HS_IS_WHEN_GUARD = 1 << 7,
};

typedef struct {
  guint may;        /* The flags above. */
  HsClass *message; /* The class of the step that it matches; NULL for a signal. */
} HsCommRecord;

/* Whether no one compiled form of a communication can play all of these parts. */
gboolean hs_comm_is_ambiguous(guint may);

/* Each table is keyed by a node. A *port table* maps a node to an HsList of HsClosing. */
typedef struct {
  GHashTable *communications; /* HsCommRecord */
  GHashTable *closings;       /* A port table: the ports that are closed at the node. */
  GHashTable *needed_open;    /* A port table: the ports that some state needs open there. */
  GHashTable *non_final;      /* The set of communications after which a service may be open. */
} HsAnnotations;

/* The arena owns the tables. */
HsAnnotations hs_annotations_new(HsArena *arena);
gboolean hs_port_table_has(GHashTable *table, gconstpointer node, const HsPort *port);
/* Does nothing if the node has the port already. */
void hs_port_table_add(HsArena *arena, GHashTable *table, gconstpointer node, HsClosing closing);

enum { HS_STARTS_BUNCH = 1, HS_JOINS_BUNCH };

/* The result for the whole program. */
struct HsRefinement {
  HsAnnotations annotations; /* Here `communications` holds only `may`, as a pointer. */
  GHashTable *bunches;       /* From a clause of `when`, to HS_STARTS_BUNCH or HS_JOINS_BUNCH. */
  GHashTable *cut_short;     /* The set of levels that may be cut short: see skipping.h. */
  GHashTable *sure_clients;  /* From an HsPart, to what hs_sure_clients() has found. */
  gboolean has_substitutes;  /* Some port of the Environment leads to a service of the program. */
  gboolean has_closings;     /* Most programs have none, and then `needed_open` is not gathered. */
};
