/* Which part of a scene a view shows. */
#pragma once

#include "hvdl/layout/geometry.h"

/* A point of the scene is at `origin + zoom × point` in the view. */
typedef struct {
  HsPoint origin;
  double zoom;
} HsViewport;

/* The room that is left around a picture, in the view's units. */
#define HS_VIEW_MARGIN 24.0

HsPoint hs_viewport_to_view(HsViewport viewport, HsPoint point);
HsPoint hs_viewport_to_scene(HsViewport viewport, HsPoint point);
HsRect hs_viewport_rect_to_view(HsViewport viewport, HsRect rect);

/* Zoomed about a point of the view, within limits. */
HsViewport hs_viewport_zoomed(HsViewport viewport, double factor, HsPoint centre);

/* `size` is the view's. Centres `rect`; if that needs a zoom below `least`, shows its start. */
HsViewport hs_viewport_fitted(HsRect rect, HsPoint size, double least);

/* Moved as little as will bring `rect` into view; or its start, if it is too large. */
HsViewport hs_viewport_revealing(HsViewport viewport, HsRect rect, HsPoint size);

gboolean hs_viewport_holds(HsViewport viewport, HsRect rect, HsPoint size);
HsViewport hs_viewport_between(HsViewport from, HsViewport to, double fraction);
