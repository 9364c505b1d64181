/* One part of a layout: a connected piece of the top level, or all that one frame holds. */
#pragma once

#include "compiler-core/base/arena.h"
#include "hvdl/layout/layout.h"

typedef enum {
  HS_LAYOUT_BOX,
  HS_LAYOUT_FRAME,
  HS_LAYOUT_ENTRANCE, /* Where a wire comes into a frame. */
  HS_LAYOUT_EXIT,
  HS_LAYOUT_LANE, /* Where a wire crosses a column. */
} HsLayoutItemKind;

typedef struct HsItem HsItem;

/* Joins items in neighbouring columns. Each end is measured from the top of its item. */
typedef struct {
  HsItem *left, *right;
  double left_y, right_y;
  gboolean backward; /* Its wire turns back, and gives way to those that do not. */
} HsItemArc;

struct HsItem {
  HsLayoutItemKind kind;
  double left, right, height;
  double earlier_y;
  HsList pieces; /* HsPiece: those that leave it. */

  /* Wires that turn back do so around the item, which grows to hold them. */
  guint n_loops, n_left_tracks, n_right_tracks;

  guint column, position;
  HsList before, after; /* HsItemArc */
  double x, y;          /* Its axis, and its top with any loops. */

  /* Scratch, for one stage at a time. */
  guint mark;
  double key;
  HsItem *group;
};

/* As much of a wire as lies in one part. */
typedef struct {
  HsItem *from, *to;
  double from_y, to_y;
  const HsItem *from_gate, *to_gate; /* At a frame: the exit or entrance that gives the height. */
  guint from_loop, to_loop, from_track, to_track;
  HsItemArc *first; /* The leftmost of its arcs. */
  guint n_own_arcs; /* Before it joins the lanes of another. */
  HsLayoutRoute route;
} HsPiece;

typedef struct {
  HsArena *arena;
  HsList items;  /* HsItem */
  HsList pieces; /* HsPiece */
  HsList *columns;
  guint n_columns;
  gboolean use_graphviz;
  gint64 *allowance; /* How many more lanes the whole layout may have. */
  double width, height;
} HsLayoutPart;

/* The stages, in order. */
void hs_part_rank(HsLayoutPart *part);
void hs_part_add_lanes(HsLayoutPart *part);
void hs_part_order(HsLayoutPart *part);
void hs_part_place(HsLayoutPart *part);
void hs_part_route(HsLayoutPart *part);

/* Sets the key of each item to its place across Graphviz's drawing. FALSE if that failed. */
gboolean hs_part_ask_graphviz(HsLayoutPart *part);

/* What an item's loops add above it. */
double hs_item_headroom(const HsItem *item);
double hs_item_full_height(const HsItem *item);
