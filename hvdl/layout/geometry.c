#include "hvdl/layout/geometry.h"

#include <math.h>

#define CORNER_RADIUS 12.0

/* How far along its tangents the control points of a quarter circle lie. */
#define QUARTER 0.5523

HsRect hs_rect_between(HsPoint one, HsPoint other) {
  return (HsRect){MIN(one.x, other.x), MIN(one.y, other.y), fabs(one.x - other.x),
                  fabs(one.y - other.y)};
}

HsRect hs_rect_union(HsRect one, HsRect other) {
  HsPoint least = {MIN(one.x, other.x), MIN(one.y, other.y)};
  HsPoint most = {MAX(one.x + one.width, other.x + other.width),
                  MAX(one.y + one.height, other.y + other.height)};
  return hs_rect_between(least, most);
}

HsRect hs_rect_grow(HsRect rect, double margin) {
  return (HsRect){rect.x - margin, rect.y - margin, rect.width + 2 * margin,
                  rect.height + 2 * margin};
}

gboolean hs_rect_contains(HsRect rect, HsPoint point) {
  return hs_rect_meets(rect, (HsRect){point.x, point.y, 0, 0});
}

HsPoint hs_rect_centre(HsRect rect) {
  return (HsPoint){rect.x + rect.width / 2, rect.y + rect.height / 2};
}

GArray *hs_path_new(void) {
  return g_array_new(FALSE, FALSE, sizeof(HsPoint));
}

static HsPoint *last_point(const GArray *path) {
  return &g_array_index(path, HsPoint, path->len - 1);
}

HsPoint hs_point_between(HsPoint from, HsPoint to, double fraction) {
  return (HsPoint){from.x + (to.x - from.x) * fraction, from.y + (to.y - from.y) * fraction};
}

void hs_path_curve_to(GArray *path, HsPoint first, HsPoint second, HsPoint end) {
  HsPoint points[] = {first, second, end};
  g_array_append_vals(path, points, 3);
}

static gboolean continues_level(const GArray *path, HsPoint to) {
  if (path->len < 4)
    return FALSE;
  const HsPoint *segment = last_point(path) - 3;
  return hs_segment_is_straight(segment) && segment[0].y == to.y && segment[3].y == to.y &&
         (segment[3].x > segment[0].x) == (to.x > segment[3].x);
}

void hs_path_line_to(GArray *path, double x, double y) {
  HsPoint to = {x, y};
  if (path->len == 0) {
    g_array_append_val(path, to);
    return;
  }
  HsPoint *from = last_point(path);
  if (from->x == x && from->y == y)
    return;
  if (continues_level(path, to))
    from[-1] = from[0] = to;
  else
    hs_path_curve_to(path, *from, to, to);
}

void hs_path_sweep_to(GArray *path, double x, double y) {
  HsPoint from = *last_point(path);
  if (from.y == y) {
    hs_path_line_to(path, x, y);
    return;
  }
  double pull = (x - from.x) * 0.55;
  hs_path_curve_to(path, (HsPoint){from.x + pull, from.y}, (HsPoint){x - pull, y}, (HsPoint){x, y});
}

static void round_corner(GArray *path, HsPoint from, HsPoint corner, HsPoint to) {
  hs_path_line_to(path, from.x, from.y);
  hs_path_curve_to(path, hs_point_between(from, corner, QUARTER),
                   hs_point_between(to, corner, QUARTER), to);
}

void hs_path_turn_to(GArray *path, double turn_x, double x, double y) {
  HsPoint from = *last_point(path);
  double radius = MIN(CORNER_RADIUS, fabs(y - from.y) / 2);
  double rise = copysign(radius, y - from.y);
  round_corner(path, (HsPoint){turn_x - copysign(radius, turn_x - from.x), from.y},
               (HsPoint){turn_x, from.y}, (HsPoint){turn_x, from.y + rise});
  round_corner(path, (HsPoint){turn_x, y - rise}, (HsPoint){turn_x, y},
               (HsPoint){turn_x + copysign(radius, x - turn_x), y});
  hs_path_line_to(path, x, y);
}

void hs_path_append(GArray *path, const GArray *other, HsPoint offset) {
  const HsPoint *points = (const HsPoint *)other->data;
  if (other->len > 0)
    hs_path_line_to(path, points[0].x + offset.x, points[0].y + offset.y);
  for (guint i = 0; i + 3 < other->len; i += 3) {
    HsPoint moved[4];
    for (guint j = 0; j < 4; j++)
      moved[j] = (HsPoint){points[i + j].x + offset.x, points[i + j].y + offset.y};
    if (hs_segment_is_straight(moved))
      hs_path_line_to(path, moved[3].x, moved[3].y);
    else
      hs_path_curve_to(path, moved[1], moved[2], moved[3]);
  }
}

void hs_path_rounded(GArray *path, HsRect rect, double radius) {
  double left = rect.x, right = rect.x + rect.width;
  double top = rect.y, bottom = rect.y + rect.height;
  round_corner(path, (HsPoint){left, top + radius}, (HsPoint){left, top},
               (HsPoint){left + radius, top});
  round_corner(path, (HsPoint){right - radius, top}, (HsPoint){right, top},
               (HsPoint){right, top + radius});
  round_corner(path, (HsPoint){right, bottom - radius}, (HsPoint){right, bottom},
               (HsPoint){right - radius, bottom});
  round_corner(path, (HsPoint){left + radius, bottom}, (HsPoint){left, bottom},
               (HsPoint){left, bottom - radius});
  hs_path_line_to(path, left, top + radius);
}

gboolean hs_segment_is_straight(const HsPoint *segment) {
  return segment[0].x == segment[1].x && segment[0].y == segment[1].y &&
         segment[2].x == segment[3].x && segment[2].y == segment[3].y;
}

void hs_segment_split(const HsPoint *segment, double fraction, HsPoint *parts) {
  HsPoint middle = hs_point_between(segment[1], segment[2], fraction);
  parts[0] = segment[0];
  parts[1] = hs_point_between(segment[0], segment[1], fraction);
  parts[2] = hs_point_between(parts[1], middle, fraction);
  parts[5] = hs_point_between(segment[2], segment[3], fraction);
  parts[4] = hs_point_between(middle, parts[5], fraction);
  parts[3] = hs_point_between(parts[2], parts[4], fraction);
  parts[6] = segment[3];
}

HsPoint hs_segment_at(const HsPoint *segment, double fraction) {
  HsPoint parts[7];
  hs_segment_split(segment, fraction, parts);
  return parts[3];
}

HsRect hs_points_bounds(const HsPoint *points, guint n_points) {
  HsPoint least = points[0], most = points[0];
  for (guint i = 1; i < n_points; i++) {
    least = (HsPoint){MIN(least.x, points[i].x), MIN(least.y, points[i].y)};
    most = (HsPoint){MAX(most.x, points[i].x), MAX(most.y, points[i].y)};
  }
  return hs_rect_between(least, most);
}

static double distance_to_line(HsPoint from, HsPoint to, HsPoint point) {
  double dx = to.x - from.x, dy = to.y - from.y;
  double square = dx * dx + dy * dy;
  double along = square > 0 ? ((point.x - from.x) * dx + (point.y - from.y) * dy) / square : 0;
  HsPoint nearest = hs_point_between(from, to, CLAMP(along, 0, 1));
  return hypot(point.x - nearest.x, point.y - nearest.y);
}

gboolean hs_points_near(const HsPoint *points, guint n_points, HsPoint point, double reach) {
  for (guint i = 0; i + 3 < n_points; i += 3) {
    if (!hs_rect_contains(hs_rect_grow(hs_points_bounds(points + i, 4), reach), point))
      continue;
    int steps = hs_segment_is_straight(points + i) ? 1 : 16;
    HsPoint from = points[i];
    for (int step = 1; step <= steps; step++) {
      HsPoint to = hs_segment_at(points + i, (double)step / steps);
      if (distance_to_line(from, to, point) <= reach)
        return TRUE;
      from = to;
    }
  }
  return FALSE;
}
