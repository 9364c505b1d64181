/* A view of a scene that can be panned and zoomed, and that moves smoothly to the next scene.
 *
 * Signals:
 *
 *   "decorate" (cairo_t *)  Paint over the scene, in its coordinates.
 */
#pragma once

#include <gtk/gtk.h>

#include "hvdl/paint/tiles.h"

#define HS_TYPE_CANVAS (hs_canvas_get_type())
G_DECLARE_FINAL_TYPE(HsCanvas, hs_canvas, HS, CANVAS, GtkWidget)

/* Takes a reference to the scene, which may be NULL. One that `continues` the last keeps the
 * viewport; any other is fitted. Nothing is left dimmed. */
void hs_canvas_show(HsCanvas *self, HsScene *scene, gboolean continues);
HsScene *hs_canvas_get_scene(HsCanvas *self);

/* Dims all but these HsSceneElement; or nothing, if the array is NULL. */
void hs_canvas_light(HsCanvas *self, const GPtrArray *elements);

const HsLook *hs_canvas_get_look(HsCanvas *self);
gboolean hs_canvas_is_moving(HsCanvas *self);

HsViewport hs_canvas_get_viewport(HsCanvas *self);
HsPoint hs_canvas_to_scene(HsCanvas *self, HsPoint point);
HsPoint hs_canvas_to_view(HsCanvas *self, HsPoint point);

/* The part of the scene that is in view. */
HsRect hs_canvas_get_visible(HsCanvas *self);

void hs_canvas_pan(HsCanvas *self, double dx, double dy);

/* About a point of the view. */
void hs_canvas_zoom(HsCanvas *self, double factor, HsPoint centre);
void hs_canvas_fit(HsCanvas *self);

/* Brings part of the scene into view, moving as little as will do. */
void hs_canvas_reveal(HsCanvas *self, HsRect rect);

/* The same, and zooms in if its words would be too small to read. */
void hs_canvas_approach(HsCanvas *self, HsRect rect);

/* Gives the keyboard to an element, so that a screen reader names it. */
void hs_canvas_focus_element(HsCanvas *self, const HsSceneElement *element);
