/* Points, rectangles and paths.
 *
 * A path is a GArray of HsPoint: its start, then three points for each cubic Bézier segment. A
 * straight segment has its control points on its ends. */
#pragma once

#include <glib.h>

typedef struct {
  double x, y;
} HsPoint;

typedef struct {
  double x, y, width, height;
} HsRect;

HsPoint hs_point_between(HsPoint from, HsPoint to, double fraction);

HsRect hs_rect_between(HsPoint one, HsPoint other);
HsRect hs_rect_union(HsRect one, HsRect other);
HsRect hs_rect_grow(HsRect rect, double margin);
gboolean hs_rect_contains(HsRect rect, HsPoint point);

static inline gboolean hs_rect_meets(HsRect one, HsRect other) {
  return one.x <= other.x + other.width && other.x <= one.x + one.width &&
         one.y <= other.y + other.height && other.y <= one.y + one.height;
}

HsPoint hs_rect_centre(HsRect rect);

GArray *hs_path_new(void);

/* On an empty path, this sets the start. It extends a level segment where it can. */
void hs_path_line_to(GArray *path, double x, double y);
void hs_path_curve_to(GArray *path, HsPoint first, HsPoint second, HsPoint end);

/* A curve that leaves and arrives level. */
void hs_path_sweep_to(GArray *path, double x, double y);

/* Goes level to `turn_x`, upright to `y`, and level again to `x`, with round corners. */
void hs_path_turn_to(GArray *path, double turn_x, double x, double y);

/* Joins `other`, moved by `offset`, on to the end with a straight segment. */
void hs_path_append(GArray *path, const GArray *other, HsPoint offset);

/* Makes an empty path into a rectangle with round corners. */
void hs_path_rounded(GArray *path, HsRect rect, double radius);

/* `segment` is four points. */
gboolean hs_segment_is_straight(const HsPoint *segment);
HsPoint hs_segment_at(const HsPoint *segment, double fraction);
/* Writes seven points: the segments before and after that point, which share `parts[3]`. */
void hs_segment_split(const HsPoint *segment, double fraction, HsPoint *parts);
HsRect hs_points_bounds(const HsPoint *points, guint n_points);

/* Whether a path comes within `reach` of a point. */
gboolean hs_points_near(const HsPoint *points, guint n_points, HsPoint point, double reach);
