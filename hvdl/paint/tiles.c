#include "hvdl/paint/tiles.h"

#include <math.h>

#define SIDE 256
#define TOLERANCE 0.25 /* Of curves, in pixels. */
/* Tiles are kept this far outside the view, since panning often goes back. */
#define KEPT_MARGIN 2

typedef struct {
  int column, row;
  cairo_surface_t *surface;
} Tile;

struct HsTiles {
  GArray *tiles;
  double zoom;
  int density;
};

static void clear_tile(gpointer tile) {
  cairo_surface_destroy(((Tile *)tile)->surface);
}

HsTiles *hs_tiles_new(void) {
  HsTiles *tiles = g_new0(HsTiles, 1);
  tiles->tiles = g_array_new(FALSE, FALSE, sizeof(Tile));
  g_array_set_clear_func(tiles->tiles, clear_tile);
  return tiles;
}

void hs_tiles_free(HsTiles *tiles) {
  g_array_unref(tiles->tiles);
  g_free(tiles);
}

void hs_tiles_clear(HsTiles *tiles) {
  g_array_set_size(tiles->tiles, 0);
}

static cairo_surface_t *get_tile(HsTiles *tiles, const HsScene *scene, const HsLook *look,
                                 int column, int row) {
  for (guint i = 0; i < tiles->tiles->len; i++) {
    const Tile *tile = &g_array_index(tiles->tiles, Tile, i);
    if (tile->column == column && tile->row == row)
      return tile->surface;
  }
  int pixels = SIDE * tiles->density;
  Tile tile = {column, row, cairo_image_surface_create(CAIRO_FORMAT_RGB24, pixels, pixels)};
  cairo_surface_set_device_scale(tile.surface, tiles->density, tiles->density);
  cairo_t *cr = cairo_create(tile.surface);
  hs_paint_set_ink(cr, HS_INK_PAPER, look->dark, 1);
  cairo_paint(cr);
  cairo_translate(cr, -(double)column * SIDE, -(double)row * SIDE);
  cairo_scale(cr, tiles->zoom, tiles->zoom);
  cairo_set_tolerance(cr, TOLERANCE);
  hs_paint_scene(cr, scene, look);
  cairo_destroy(cr);
  g_array_append_val(tiles->tiles, tile);
  return tile.surface;
}

static void drop_outside(HsTiles *tiles, HsRect kept) {
  for (guint i = tiles->tiles->len; i-- > 0;) {
    const Tile *tile = &g_array_index(tiles->tiles, Tile, i);
    if (!hs_rect_contains(kept, (HsPoint){tile->column, tile->row}))
      g_array_remove_index_fast(tiles->tiles, i);
  }
}

void hs_tiles_paint(HsTiles *tiles, cairo_t *cr, const HsScene *scene, const HsLook *look,
                    HsViewport viewport, int density) {
  if (tiles->zoom != viewport.zoom || tiles->density != density)
    hs_tiles_clear(tiles);
  tiles->zoom = viewport.zoom;
  tiles->density = density;
  HsPoint origin = {round(viewport.origin.x), round(viewport.origin.y)}, least, most;
  cairo_clip_extents(cr, &least.x, &least.y, &most.x, &most.y);
  HsPoint first = {floor((least.x - origin.x) / SIDE), floor((least.y - origin.y) / SIDE)};
  HsPoint last = {floor((most.x - 1 - origin.x) / SIDE), floor((most.y - 1 - origin.y) / SIDE)};
  drop_outside(tiles, hs_rect_grow(hs_rect_between(first, last), KEPT_MARGIN));
  for (int row = first.y; row <= last.y; row++) {
    for (int column = first.x; column <= last.x; column++) {
      HsPoint corner = {origin.x + (double)column * SIDE, origin.y + (double)row * SIDE};
      cairo_set_source_surface(cr, get_tile(tiles, scene, look, column, row), corner.x, corner.y);
      cairo_rectangle(cr, corner.x, corner.y, SIDE, SIDE);
      cairo_fill(cr);
    }
  }
}
