/* Places boxes in columns, and routes wires between them. It knows nothing of services.
 *
 * A wire leaves its box on the right, and enters one on the left. It crosses a column only in a
 * level lane of its own, and curves only in the gaps between columns. So no wire ever passes
 * through a box, and whatever is drawn inside a box is safe from them all. */
#pragma once

#include "hvdl/layout/geometry.h"

/* Graphviz orders the columns of a layout with up to this many boxes. Beyond it, a fixed number of
 * sweeps does. */
#define HS_LAYOUT_GRAPHVIZ_LIMIT 300

typedef struct {
  int parent;         /* The frame around it, which comes earlier; or -1. */
  gboolean is_frame;  /* It is as large as what it holds, with the margins below. */
  double left, right; /* How far it reaches from its axis. Axes line up in a column. */
  double height;
  double top, bottom; /* For a frame, these are its margins, with `left` and `right`. */
  double least_width; /* For a frame. */
  double earlier_y;   /* Where it was in the last picture, or NAN. Such boxes keep their order. */
} HsLayoutBox;

typedef struct {
  guint from, to;      /* If `to` is a frame around `from`, the wire ends at its right margin. */
  double from_y, to_y; /* From the top of each box. */
  gboolean backward;   /* If a circuit has to be turned back somewhere, do it here. */
} HsLayoutWire;

typedef struct {
  GArray *path;
  gboolean backward; /* Some of it runs right to left. */
  /* In a very large layout, a long wire may end early: on another with the same end, or, if it is
   * `cut`, in the open. */
  gboolean partial;
  gboolean cut;
} HsLayoutRoute;

typedef struct {
  HsRect *rects; /* One for each box. */
  HsLayoutRoute *routes;
  guint n_routes;
  double width, height;
} HsLayout;

/* May be called on any thread. The result is counted, and is never changed. */
HsLayout *hs_layout_new(const HsLayoutBox *boxes, guint n_boxes, const HsLayoutWire *wires,
                        guint n_wires);
HsLayout *hs_layout_ref(HsLayout *layout);
void hs_layout_unref(HsLayout *layout);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsLayout, hs_layout_unref)
