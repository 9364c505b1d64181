#include "hvdl/scene/pen.h"

#include <math.h>

#include "hvdl/scene/words.h"

HsSceneElement *hs_pen_begin(HsPen *pen, HsSceneElement value, gconstpointer origin) {
  HsScene *scene = pen->scene;
  pen->element = g_hash_table_lookup(scene->by_key, value.key);
  if (pen->element != NULL)
    return pen->element;
  value.index = scene->elements.length;
  value.block = pen->block;
  pen->element = hs_arena_copy(scene->arena, &value, sizeof value);
  hs_list_append(scene->arena, &scene->elements, pen->element);
  g_hash_table_insert(scene->by_key, (gpointer)value.key, pen->element);
  if (origin != NULL) {
    HsList *list = g_hash_table_lookup(scene->by_origin, origin);
    if (list == NULL)
      g_hash_table_insert(scene->by_origin, (gpointer)origin, list = HS_NEW(scene->arena, HsList));
    hs_list_append(scene->arena, list, pen->element);
  }
  return pen->element;
}

static HsShape *add(HsPen *pen, HsShape value) {
  HsScene *scene = pen->scene;
  HsSceneElement *element = pen->element;
  value.element = element;
  value.start = value.end = pen->block;
  HsShape *shape = hs_arena_copy(scene->arena, &value, sizeof value);
  element->bounds =
      element->shapes.length > 0 ? hs_rect_union(element->bounds, value.bounds) : value.bounds;
  scene->bounds =
      scene->shapes.length > 0 ? hs_rect_union(scene->bounds, value.bounds) : value.bounds;
  hs_list_append(scene->arena, &element->shapes, shape);
  hs_list_append(scene->arena, &scene->shapes, shape);
  return shape;
}

HsShape *hs_pen_shape(HsPen *pen, HsShape style) {
  style.n_points = pen->path->len;
  style.points =
      hs_arena_copy(pen->scene->arena, pen->path->data, style.n_points * sizeof(HsPoint));
  style.bounds = hs_rect_grow(hs_points_bounds(style.points, style.n_points), style.width / 2);
  g_array_set_size(pen->path, 0);
  return add(pen, style);
}

HsShape *hs_pen_line(HsPen *pen, HsShape style, HsPoint from, HsPoint to) {
  hs_path_line_to(pen->path, from.x, from.y);
  hs_path_line_to(pen->path, to.x, to.y);
  return hs_pen_shape(pen, style);
}

HsShape *hs_pen_rounded(HsPen *pen, HsShape style, HsRect rect, double radius) {
  hs_path_rounded(pen->path, rect, radius);
  return hs_pen_shape(pen, style);
}

void hs_pen_arrowhead(HsPen *pen, HsInk ink, HsPoint base, HsPoint tip, double half_width) {
  double scale = half_width / hypot(tip.x - base.x, tip.y - base.y);
  HsPoint side = {(tip.y - base.y) * scale, (base.x - tip.x) * scale};
  hs_path_line_to(pen->path, tip.x, tip.y);
  hs_path_line_to(pen->path, base.x + side.x, base.y + side.y);
  hs_path_line_to(pen->path, base.x - side.x, base.y - side.y);
  hs_path_line_to(pen->path, tip.x, tip.y);
  hs_pen_shape(pen, (HsShape){.fill = ink});
}

HsShape *hs_pen_words(HsPen *pen, HsShape style, HsPoint centre, double room) {
  double width = MIN(room, hs_words_width(style.text, style.width));
  double height = style.width * HS_LINE_HEIGHT;
  style.bounds = (HsRect){centre.x - width / 2, centre.y - height / 2, width, height};
  return add(pen, style);
}
