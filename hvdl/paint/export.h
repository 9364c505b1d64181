/* Pictures as files. None of this needs a display, and it may run on any thread. */
#pragma once

#include "hvdl/paint/paint.h"

typedef enum { HS_FORMAT_SVG, HS_FORMAT_PDF, HS_FORMAT_PNG, HS_FORMAT_DOT } HsFormat;

/* By the extension of a file's name, in either case. If it names none, says which there are. */
gboolean hs_format_for_path(const char *path, HsFormat *format, GError **error);

/* Anything that Cairo can paint. */
typedef struct {
  HsRect bounds;
  gboolean dark;
  const char *title;
  const char *description; /* For those who cannot see it; or NULL. */
  void (*paint)(cairo_t *cr, gconstpointer subject, gboolean dark);
  gconstpointer subject;
} HsDrawing;

/* SVG, PDF or PNG. A PNG has two pixels to a unit, or fewer if it would be vast. */
GBytes *hs_export_drawing(const HsDrawing *drawing, HsFormat format, GError **error);

GBytes *hs_export_scene(const HsScene *scene, HsFormat format, gboolean dark, GError **error);

/* The figure in Graphviz's language. Free it. */
char *hs_export_dot(const HsScene *scene);
