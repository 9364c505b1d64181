/* A still scene, kept as squares of pixels, so that a frame while panning costs the same whatever
 * the size of the design. */
#pragma once

#include "hvdl/paint/paint.h"
#include "hvdl/paint/viewport.h"

typedef struct HsTiles HsTiles;

HsTiles *hs_tiles_new(void);
void hs_tiles_free(HsTiles *tiles);

/* Call when the scene or its look changes. */
void hs_tiles_clear(HsTiles *tiles);

/* Fills the clip with the scene on paper. `density` is the number of pixels to a unit of `cr`. */
void hs_tiles_paint(HsTiles *tiles, cairo_t *cr, const HsScene *scene, const HsLook *look,
                    HsViewport viewport, int density);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsTiles, hs_tiles_free)
