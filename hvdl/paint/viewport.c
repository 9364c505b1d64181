#include "hvdl/paint/viewport.h"

#include <math.h>

#define LEAST_ZOOM 0.001
#define MOST_ZOOM 8.0
#define MOST_FITTED_ZOOM 1.25

HsPoint hs_viewport_to_view(HsViewport viewport, HsPoint point) {
  return (HsPoint){viewport.origin.x + viewport.zoom * point.x,
                   viewport.origin.y + viewport.zoom * point.y};
}

HsPoint hs_viewport_to_scene(HsViewport viewport, HsPoint point) {
  return (HsPoint){(point.x - viewport.origin.x) / viewport.zoom,
                   (point.y - viewport.origin.y) / viewport.zoom};
}

HsRect hs_viewport_rect_to_view(HsViewport viewport, HsRect rect) {
  HsPoint corner = hs_viewport_to_view(viewport, (HsPoint){rect.x, rect.y});
  return (HsRect){corner.x, corner.y, rect.width * viewport.zoom, rect.height * viewport.zoom};
}

HsViewport hs_viewport_zoomed(HsViewport viewport, double factor, HsPoint centre) {
  HsPoint fixed = hs_viewport_to_scene(viewport, centre);
  double zoom = CLAMP(viewport.zoom * factor, LEAST_ZOOM, MOST_ZOOM);
  return (HsViewport){{centre.x - zoom * fixed.x, centre.y - zoom * fixed.y}, zoom};
}

HsViewport hs_viewport_fitted(HsRect rect, HsPoint size, double least) {
  double zoom = MIN((size.x - 2 * HS_VIEW_MARGIN) / MAX(1, rect.width),
                    (size.y - 2 * HS_VIEW_MARGIN) / MAX(1, rect.height));
  zoom = CLAMP(zoom, MAX(least, LEAST_ZOOM), MOST_FITTED_ZOOM);
  HsPoint corner = {MAX(HS_VIEW_MARGIN, (size.x - zoom * rect.width) / 2),
                    MAX(HS_VIEW_MARGIN, (size.y - zoom * rect.height) / 2)};
  return (HsViewport){{round(corner.x - zoom * rect.x), round(corner.y - zoom * rect.y)}, zoom};
}

static double shift_into(double start, double length, double room) {
  if (start >= 0 && start + length <= room)
    return 0;
  double to_start = HS_VIEW_MARGIN - start;
  return round(start < 0 ? to_start : MAX(to_start, room - HS_VIEW_MARGIN - start - length));
}

HsViewport hs_viewport_revealing(HsViewport viewport, HsRect rect, HsPoint size) {
  HsRect seen = hs_viewport_rect_to_view(viewport, rect);
  viewport.origin.x += shift_into(seen.x, seen.width, size.x);
  viewport.origin.y += shift_into(seen.y, seen.height, size.y);
  return viewport;
}

gboolean hs_viewport_holds(HsViewport viewport, HsRect rect, HsPoint size) {
  HsRect seen = hs_viewport_rect_to_view(viewport, rect);
  return seen.x >= 0 && seen.y >= 0 && seen.x + seen.width <= size.x &&
         seen.y + seen.height <= size.y;
}

HsViewport hs_viewport_between(HsViewport from, HsViewport to, double fraction) {
  if (fraction >= 1)
    return to;
  return (HsViewport){hs_point_between(from.origin, to.origin, fraction),
                      from.zoom + (to.zoom - from.zoom) * fraction};
}
