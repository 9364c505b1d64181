/* Adds shapes and elements to a scene. */
#pragma once

#include "hvdl/scene/scene.h"

typedef struct {
  HsScene *scene;
  HsSceneElement *element; /* What is drawn belongs to this, */
  const HsBlock *block;    /* and moves with this. */
  GArray *path;            /* Being built; each shape takes it, and leaves it empty. */
} HsPen;

/* Makes this the pen's element, adding it unless its key is known. `origin` may be NULL. */
HsSceneElement *hs_pen_begin(HsPen *pen, HsSceneElement value, gconstpointer origin);

HsShape *hs_pen_shape(HsPen *pen, HsShape style);
HsShape *hs_pen_line(HsPen *pen, HsShape style, HsPoint from, HsPoint to);
HsShape *hs_pen_rounded(HsPen *pen, HsShape style, HsRect rect, double radius);

/* An arrowhead with its tip at `tip`, and the middle of its base at `base`. */
void hs_pen_arrowhead(HsPen *pen, HsInk ink, HsPoint base, HsPoint tip, double half_width);

/* Words centred on a point, in no more than `room`. */
HsShape *hs_pen_words(HsPen *pen, HsShape style, HsPoint centre, double room);
