/* What there is to draw of one level of a design: blocks, the rows of services that each provides,
 * and the wires between them. Sub-components are already collapsed or expanded. */
#pragma once

#include "compiler-core/languages/honeysuckle/design/design.h"
#include "hvdl/layout/geometry.h"

/* How much of the hierarchy is shown. */
typedef enum {
  HS_DETAIL_INTERFACE,  /* The whole, as one box. */
  HS_DETAIL_COMPONENTS, /* Each member of its `parallel`, as a box. */
  HS_DETAIL_NETWORK,    /* Its network, as written. */
  HS_DETAIL_NESTED,     /* The networks of its components, in place. */
  HS_DETAIL_ALL,        /* And theirs, all the way down. */
} HsDetail;

typedef enum {
  HS_PART_PLAIN = 1, /* The services that it provides, with its name beneath them. */
  HS_PART_COLLAPSED,
  HS_PART_EXPANDED,
} HsPartLook;

typedef enum {
  HS_BLOCK_LONE,
  HS_BLOCK_BUNCH,
  HS_BLOCK_ALTERNATION,
  HS_BLOCK_BOX,         /* A collapsed component. */
  HS_BLOCK_CLIENT,      /* A process that provides nothing. */
  HS_BLOCK_TERMINAL,    /* A client that the design does not name. */
  HS_BLOCK_FRAME,       /* An expanded component. */
  HS_BLOCK_REPLICATION, /* A frame too. */
} HsBlockKind;

typedef struct HsBlock HsBlock;

typedef struct {
  HsBlock *block;
  const char *key; /* The same in each picture: "front/Sale". */
  const char *label;
  const HsNetService *service;
  const HsNetPort *port; /* The provider port whose form it shows, or NULL. */
  guint level;           /* Of its bunch. */
  HsNetSharing sharing;
  guint64 degree;
  gboolean exported; /* It may have a client outside the picture. */
  gboolean imported; /* Its provider is outside the picture. */
  HsList wires;      /* HsWire: those that leave it. */
  HsList clients;    /* HsWire: those that end here. */
  double y;          /* From the top of its block. */
} HsServiceRow;

typedef struct {
  guint index;
  HsBlock *from;
  HsServiceRow *row;     /* NULL if it leaves the block as a whole. */
  HsServiceRow *to;      /* NULL if it leads to the next instance of a replication. */
  const HsNetLink *link; /* NULL if no network statement shows it. */
  const HsPart *part;    /* If it is a port of this component. */
  const HsNetService *target;
  const char *tag; /* Written above its start; or NULL. */
  gboolean faint;
  guint breach;       /* The number of the rule, or 0. */
  gboolean suspected; /* Each breach that it is part of is only suspected. */
  double y;
} HsWire;

/* How far a block reaches. These depend on its words. */
typedef struct {
  double left, right; /* From its axis, the upright line. */
  double stub;        /* The length of each of its arrows. */
  double body;        /* The width of a box; the room for a frame's caption. */
  double fan, marks;  /* Where the wires have spread out, and where their marks end. */
} HsBlockExtent;

struct HsBlock {
  HsBlockKind kind;
  guint index;
  HsBlock *parent;
  const char *key;
  const HsNetComponent *component;
  const HsNetReplication *replication;
  const HsPart *part;   /* What the caption names, or NULL. */
  const char *part_key; /* For HsDiagramView's `looks`. */
  const char *caption;
  const char *count; /* "×1000", or NULL. */
  HsList rows;       /* HsServiceRow, highest first. */
  HsList wires;      /* HsWire: those with no row. */
  gboolean faint;
  HsBlockExtent reach;
  double height;
  double top, bottom; /* The ends of its upright line, or box. */
};

typedef struct {
  const HsNetwork *network;
  HsDetail detail;
  GHashTable *looks; /* From a part's key to its HsPartLook, overriding `detail`; or NULL. */
} HsDiagramView;

typedef struct {
  HsList blocks; /* A frame comes before what it holds. */
  HsList wires;
} HsFigure;

/* The figure belongs to the arena, and refers to the design. */
HsFigure *hs_figure_new(HsArena *arena, const HsDiagramView *view);

/* Sets the size of each block, and the height of each row and wire in it. */
void hs_figure_measure(HsFigure *figure);

/* What to call a level, which may be NULL or have no name. */
const char *hs_level_title(const HsNetwork *network);

/* Whether a part has a network of its own to show. */
gboolean hs_part_can_expand(const HsPart *part);

gboolean hs_block_is_frame(const HsBlock *block);

/* How many arrowheads a row has: more than one if it is distributed. */
guint hs_row_heads(const HsServiceRow *row);

#define HS_PITCH 36.0
#define HS_HEAD_PITCH 24.0
#define HS_FRAME_MARGIN 12.0
#define HS_FRAME_HEADING 26.0
#define HS_STACK_STEP 4.0

/* Whether a service, link or part of `network` is in some breach, and only in suspected ones. */
gboolean hs_is_only_suspected(const HsNetwork *network, gconstpointer item);
