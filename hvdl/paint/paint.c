#include "hvdl/paint/paint.h"

#include <math.h>

#include "hvdl/scene/words.h"

#define DIMMED_ALPHA 0.16
#define HALO_WIDTH 9.0

/* Words smaller than this, in pixels, are not set. */
#define LEGIBLE_SIZE 3.5

/* The thinnest line, in pixels, however far out the view is. */
#define HAIRLINE 0.6

static const guint32 palettes[HS_N_INKS][2] = {
    [HS_INK_PAPER] = {0xffffff, 0x1e1e1e},
    [HS_INK_TEXT] = {0x222f3e, 0xe6e9ee},
    [HS_INK_QUIET] = {0x5e6b7a, 0xa3adba},
    [HS_INK_FAINT] = {0xa3aebb, 0x68727f},
    [HS_INK_SERVICE] = {0x1c71d8, 0x62a0ea},
    [HS_INK_SHARED] = {0x26864e, 0x57c98a},
    [HS_INK_FEEDBACK] = {0x813d9c, 0xcf8ae0},
    [HS_INK_PRIORITY] = {0xc64600, 0xffa348},
    [HS_INK_BREACH] = {0xe01b24, 0xff6b63},
    [HS_INK_BADGE] = {0xe01b24, 0xc01c28},
    [HS_INK_ON_BADGE] = {0xffffff, 0xffffff},
    [HS_INK_BOX] = {0xedf2f9, 0x2c3440},
    [HS_INK_FRAME] = {0xf6f8fb, 0x24282e},
    [HS_INK_SELECTION] = {0x3584e4, 0x78aeed},
    [HS_INK_ACTIVE] = {0xf5b400, 0xf8d45c},
    [HS_INK_SUSPICION] = {0xb07800, 0xf5c211},
    [HS_INK_SUSPICION_BADGE] = {0xe5a50a, 0xcd9309},
    [HS_INK_ON_SUSPICION_BADGE] = {0x241c00, 0x241c00},
};

void hs_paint_set_ink(cairo_t *cr, HsInk ink, gboolean dark, double alpha) {
  guint32 colour = palettes[ink][dark ? 1 : 0];
  cairo_set_source_rgba(cr, (colour >> 16) / 255.0, (colour >> 8 & 0xff) / 255.0,
                        (colour & 0xff) / 255.0, alpha);
}

/* What one call needs to know of its target. */
typedef struct {
  cairo_t *cr;
  const HsLook *look;
  HsRect clip;
  double scale;
} Painter;

static Painter new_painter(cairo_t *cr, const HsLook *look) {
  HsPoint least, most;
  cairo_clip_extents(cr, &least.x, &least.y, &most.x, &most.y);
  cairo_matrix_t matrix;
  cairo_get_matrix(cr, &matrix);
  HsRect clip = hs_rect_grow(hs_rect_between(least, most), HALO_WIDTH + 2 / matrix.xx);
  return (Painter){cr, look, clip, matrix.xx};
}

static HsPoint shift_of(const HsLook *look, const HsBlock *block) {
  if (look->displacements == NULL || block == NULL)
    return (HsPoint){0, 0};
  HsPoint whole = look->displacements[block->index];
  return (HsPoint){whole.x * look->remaining, whole.y * look->remaining};
}

static HsRect shifted(HsRect rect, HsPoint shift) {
  return (HsRect){rect.x + shift.x, rect.y + shift.y, rect.width, rect.height};
}

static inline gboolean is_in_view(const Painter *painter, const HsShape *shape) {
  HsRect bounds = shape->bounds;
  if (G_UNLIKELY(painter->look->displacements != NULL))
    bounds = hs_rect_union(shifted(bounds, shift_of(painter->look, shape->start)),
                           shifted(bounds, shift_of(painter->look, shape->end)));
  return hs_rect_meets(bounds, painter->clip);
}

static void add_segment(cairo_t *cr, const HsPoint *points, gboolean straight) {
  if (straight)
    cairo_line_to(cr, points[3].x, points[3].y);
  else
    cairo_curve_to(cr, points[1].x, points[1].y, points[2].x, points[2].y, points[3].x,
                   points[3].y);
}

static void add_path(cairo_t *cr, const HsPoint *points, guint n_points) {
  cairo_move_to(cr, points[0].x, points[0].y);
  for (guint i = 0; i + 3 < n_points; i += 3)
    add_segment(cr, points + i, hs_segment_is_straight(points + i));
}

/* Adds the parts of a segment that are in view, halving a curve that is much taller than the view,
 * since Cairo would follow all of it. Returns whether the path now ends where the segment does. */
static gboolean add_in_view(const Painter *painter, const HsPoint *points, gboolean straight,
                            gboolean joined) {
  HsRect bounds = hs_points_bounds(points, 4);
  if (!hs_rect_meets(bounds, painter->clip))
    return FALSE;
  if (straight || bounds.height <= painter->clip.height) {
    if (!joined)
      cairo_move_to(painter->cr, points[0].x, points[0].y);
    add_segment(painter->cr, points, straight);
    return TRUE;
  }
  HsPoint halves[7];
  hs_segment_split(points, 0.5, halves);
  return add_in_view(painter, halves + 3, FALSE, add_in_view(painter, halves, FALSE, joined));
}

/* A moving wire is stretched between its two blocks. Of a solid one, only what is in view is
 * traced. Each is traced from its end, so that the dashes of wires that have converged coincide. */
static void trace(const Painter *painter, const HsShape *shape) {
  HsPoint start = shift_of(painter->look, shape->start), end = shift_of(painter->look, shape->end);
  gboolean may_skip = shape->kind == HS_SHAPE_WIRE && shape->dash == HS_SOLID;
  gboolean joined = FALSE;
  for (guint i = shape->n_points - 1; i >= 3; i -= 3) {
    HsPoint points[4];
    for (guint j = 0; j < 4; j++) {
      HsPoint shift = hs_point_between(start, end, (j < 2 ? i : i - 3.0) / (shape->n_points - 1));
      points[j] = (HsPoint){shape->points[i - j].x + shift.x, shape->points[i - j].y + shift.y};
    }
    gboolean straight = hs_segment_is_straight(shape->points + i - 3);
    if (may_skip) {
      joined = add_in_view(painter, points, straight, joined);
      continue;
    }
    if (i == shape->n_points - 1)
      cairo_move_to(painter->cr, points[0].x, points[0].y);
    add_segment(painter->cr, points, straight);
  }
}

static void paint_words(const Painter *painter, const HsShape *shape, double alpha) {
  if (shape->width * painter->scale < LEGIBLE_SIZE)
    return;
  HsPoint centre = hs_rect_centre(shifted(shape->bounds, shift_of(painter->look, shape->start)));
  hs_paint_set_ink(painter->cr, shape->fill, painter->look->dark, alpha);
  hs_words_paint(painter->cr, shape->text, shape->width, centre.x, centre.y, shape->bounds.width);
}

static void stroke(const Painter *painter, const HsShape *shape, double alpha) {
  static const double dashes[][2] = {[HS_DASHED] = {7, 4}, [HS_DOTTED] = {2, 4}};
  cairo_t *cr = painter->cr;
  cairo_set_line_width(cr, MAX(shape->width, HAIRLINE / painter->scale));
  /* A wire that shares a lane must not show through the gaps. */
  if (shape->dash == HS_DASHED && alpha == 1) {
    cairo_save(cr);
    cairo_set_line_width(cr, shape->width + 1);
    hs_paint_set_ink(cr, HS_INK_PAPER, painter->look->dark, 1);
    cairo_stroke_preserve(cr);
    cairo_restore(cr);
  }
  /* Two lines that only touch would show a seam. */
  gboolean overlaps = shape->kind == HS_SHAPE_WIRE && shape->dash == HS_SOLID && alpha == 1;
  cairo_set_line_cap(cr, overlaps ? CAIRO_LINE_CAP_SQUARE : CAIRO_LINE_CAP_BUTT);
  /* A wire has no corners, and Cairo strokes a level line much faster if they would be sharp. */
  cairo_set_line_join(cr,
                      shape->kind == HS_SHAPE_WIRE ? CAIRO_LINE_JOIN_MITER : CAIRO_LINE_JOIN_ROUND);
  cairo_set_dash(cr, dashes[shape->dash], shape->dash == HS_SOLID ? 0 : 2, 0);
  hs_paint_set_ink(cr, shape->stroke, painter->look->dark, alpha);
  cairo_stroke(cr);
}

static void paint_shape(const Painter *painter, const HsShape *shape) {
  const HsLook *look = painter->look;
  guint index = shape->element->index;
  double alpha = look->dimmed != NULL && look->dimmed[index] ? DIMMED_ALPHA : 1;
  if (look->fresh != NULL && look->fresh[index])
    alpha *= 1 - look->remaining;
  if (shape->text != NULL) {
    paint_words(painter, shape, alpha);
    return;
  }
  trace(painter, shape);
  if (shape->fill != HS_INK_NONE) {
    cairo_close_path(painter->cr);
    hs_paint_set_ink(painter->cr, shape->fill, look->dark, shape->fill == HS_INK_PAPER ? 1 : alpha);
    cairo_fill_preserve(painter->cr);
  }
  if (shape->stroke != HS_INK_NONE)
    stroke(painter, shape, alpha);
  cairo_new_path(painter->cr);
}

void hs_paint_scene(cairo_t *cr, const HsScene *scene, const HsLook *look) {
  Painter painter = new_painter(cr, look);
  cairo_save(cr);
  HS_FOREACH (HsShape, shape, scene->shapes) {
    if (is_in_view(&painter, shape))
      paint_shape(&painter, shape);
  }
  cairo_restore(cr);
}

void hs_paint_fitted(cairo_t *cr, const HsScene *scene, const HsLook *look, HsRect room) {
  HsRect bounds = hs_rect_grow(scene->bounds, 2);
  double scale = MIN(1, MIN(room.width / bounds.width, room.height / bounds.height));
  if (scale <= 0)
    return;
  cairo_save(cr);
  cairo_translate(cr, hs_rect_centre(room).x, hs_rect_centre(room).y);
  cairo_scale(cr, scale, scale);
  cairo_translate(cr, -hs_rect_centre(bounds).x, -hs_rect_centre(bounds).y);
  hs_paint_scene(cr, scene, look);
  cairo_restore(cr);
}

static void add_rounded(cairo_t *cr, HsRect rect, double radius) {
  g_autoptr(GArray) path = hs_path_new();
  hs_path_rounded(path, rect, radius);
  add_path(cr, (HsPoint *)path->data, path->len);
}

void hs_paint_halo(cairo_t *cr, const GPtrArray *elements, const HsLook *look, HsInk ink,
                   double alpha) {
  if (elements->len == 0)
    return;
  Painter painter = new_painter(cr, look);
  cairo_save(cr);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width(cr, MAX(HALO_WIDTH, 5 / painter.scale));
  for (guint i = 0; i < elements->len; i++) {
    const HsSceneElement *element = elements->pdata[i];
    HS_FOREACH (HsShape, shape, element->shapes) {
      if (!is_in_view(&painter, shape))
        continue;
      if (shape->text == NULL)
        trace(&painter, shape);
      else if (element->kind == HS_SCENE_PART && shape->width < HS_LABEL_SIZE)
        add_rounded(cr, hs_rect_grow(shifted(shape->bounds, shift_of(look, shape->start)), -2), 2);
    }
  }
  hs_paint_set_ink(cr, ink, look->dark, alpha);
  cairo_stroke(cr);
  cairo_restore(cr);
}

double hs_paint_pill_width(const char *text) {
  return CLAMP(hs_words_width(text, HS_MARK_SIZE) + 10, 15, 170);
}

void hs_paint_pill(cairo_t *cr, const char *text, HsPoint centre, HsInk ink, gboolean dark) {
  double half = hs_paint_pill_width(text) / 2;
  add_rounded(cr, (HsRect){centre.x - half, centre.y - 7.5, 2 * half, 15}, 7.5);
  hs_paint_set_ink(cr, ink, dark, 1);
  cairo_fill(cr);
  if (ink == HS_INK_ACTIVE)
    hs_paint_set_ink(cr, HS_INK_TEXT, FALSE, 1);
  else
    hs_paint_set_ink(cr, ink == HS_INK_BADGE ? HS_INK_ON_BADGE : HS_INK_PAPER, dark, 1);
  hs_words_paint(cr, text, HS_MARK_SIZE, centre.x, centre.y, 2 * half - 8);
}

void hs_paint_outline(cairo_t *cr, HsRect rect, HsInk ink, gboolean dark, double alpha) {
  add_rounded(cr, rect, MIN(4, MIN(rect.width, rect.height) / 2));
  hs_paint_set_ink(cr, ink, dark, alpha);
  cairo_fill_preserve(cr);
  hs_paint_set_ink(cr, ink, dark, 1);
  cairo_save(cr);
  cairo_identity_matrix(cr);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
  cairo_restore(cr);
}

void hs_paint_proposal(cairo_t *cr, HsPoint from, HsPoint to, HsInk ink, gboolean dark) {
  g_autoptr(GArray) path = hs_path_new();
  hs_path_line_to(path, from.x, from.y);
  if (to.x > from.x) {
    hs_path_sweep_to(path, to.x, to.y);
  } else {
    double middle = fabs(to.y - from.y) > 1.5 * HS_PITCH ? (from.y + to.y) / 2 - 4
                                                         : MIN(from.y, to.y) - 0.9 * HS_PITCH;
    hs_path_turn_to(path, from.x + 18, from.x, middle);
    hs_path_turn_to(path, to.x - 16, to.x, to.y);
  }
  cairo_save(cr);
  add_path(cr, (HsPoint *)path->data, path->len);
  cairo_set_dash(cr, (double[]){7, 4}, 2, 0);
  cairo_set_line_width(cr, 2);
  hs_paint_set_ink(cr, ink, dark, 1);
  cairo_stroke(cr);
  cairo_arc(cr, to.x, to.y, 3.5, 0, 2 * G_PI);
  cairo_fill(cr);
  cairo_restore(cr);
}
