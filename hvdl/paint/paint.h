/* Paints a scene with Cairo, in the scene's own coordinates. */
#pragma once

#include <cairo.h>

#include "hvdl/scene/scene.h"

typedef struct {
  gboolean dark;
  const guint8 *dimmed; /* For each element; or NULL. */

  /* While it moves: how far each block has come from, which elements are new, and how much of the
   * way is still to go, from 1 to 0. */
  const HsPoint *displacements;
  const guint8 *fresh;
  double remaining;
} HsLook;

void hs_paint_set_ink(cairo_t *cr, HsInk ink, gboolean dark, double alpha);

/* Paints what lies in the clip, on no background. */
void hs_paint_scene(cairo_t *cr, const HsScene *scene, const HsLook *look);

/* Paints the whole scene, centred in a rectangle and no larger than life. */
void hs_paint_fitted(cairo_t *cr, const HsScene *scene, const HsLook *look, HsRect room);

/* A glow around some HsSceneElement. */
void hs_paint_halo(cairo_t *cr, const GPtrArray *elements, const HsLook *look, HsInk ink,
                   double alpha);

/* A few words on a rounded ground, centred on a point. */
void hs_paint_pill(cairo_t *cr, const char *text, HsPoint centre, HsInk ink, gboolean dark);
double hs_paint_pill_width(const char *text);

/* A thin line round a rectangle, which is filled with the same ink at `alpha`. */
void hs_paint_outline(cairo_t *cr, HsRect rect, HsInk ink, gboolean dark, double alpha);

/* A dashed wire that is not in the design. */
void hs_paint_proposal(cairo_t *cr, HsPoint from, HsPoint to, HsInk ink, gboolean dark);
