/* The picture of one level of a design: a list of shapes to paint, and the elements to which they
 * belong, which can be pointed at and selected. A scene is counted, and never changes. */
#pragma once

#include "hvdl/layout/layout.h"
#include "hvdl/scene/figure.h"

typedef enum {
  HS_INK_NONE,
  HS_INK_PAPER,
  HS_INK_TEXT,
  HS_INK_QUIET,
  HS_INK_FAINT,
  HS_INK_SERVICE,
  HS_INK_SHARED,
  HS_INK_FEEDBACK,
  HS_INK_PRIORITY,
  HS_INK_BREACH,
  HS_INK_BADGE,
  HS_INK_ON_BADGE,
  HS_INK_SUSPICION, /* These three stand for the last three where a breach is only suspected. */
  HS_INK_SUSPICION_BADGE,
  HS_INK_ON_SUSPICION_BADGE,
  HS_INK_BOX,
  HS_INK_FRAME,
  HS_INK_SELECTION,
  HS_INK_ACTIVE,
  HS_N_INKS,
} HsInk;

typedef enum { HS_SOLID, HS_DASHED, HS_DOTTED } HsDash;

typedef enum {
  HS_SCENE_SERVICE,
  HS_SCENE_LINK,
  HS_SCENE_COMPONENT, /* The line of a bunch or an alternation; or a replication. */
  HS_SCENE_PART,
  HS_SCENE_BADGE, /* It names a rule that is broken. */
} HsSceneKind;

typedef struct {
  HsSceneKind kind;
  guint index;
  const char *key; /* The same in each picture. */
  const HsBlock *block;
  const HsServiceRow *row; /* Of a service. */
  const HsWire *wire;      /* Of a link. */
  guint rule;              /* Of a badge. */
  HsSpan span;             /* May be absent, or in another file. */
  HsRect bounds;
  HsRect label; /* The room for the name of a service or a part. */
  HsPoint head; /* The tip of a service's arrow; the start of a link. */
  HsPoint tail; /* Where a service's arrow begins. */
  HsList shapes;
} HsSceneElement;

typedef enum {
  HS_SHAPE_LINE,
  HS_SHAPE_WIRE,   /* It runs between blocks. */
  HS_SHAPE_BODY,   /* A component itself: its line, or its box. */
  HS_SHAPE_GROUND, /* A frame, beneath what it holds. */
  HS_SHAPE_LABEL,  /* Words in the open. */
  HS_SHAPE_INSET,  /* Words on the shape before it. */
} HsShapeKind;

typedef struct {
  HsShapeKind kind;
  HsInk stroke, fill; /* Words have the ink of `fill`. */
  HsDash dash;
  double width; /* Of the stroke; or the size of the words. */
  const HsPoint *points;
  guint n_points;
  const char *text;
  HsRect bounds;
  const HsSceneElement *element;
  const HsBlock *start, *end; /* What its two ends move with; NULL for a badge. */
} HsShape;

typedef struct {
  HsAnalysis *analysis;
  const HsNetwork *network; /* NULL if there is none. */
  HsDetail detail;
  GHashTable *looks; /* A reference to the view's. */
  gboolean cramped;  /* So that nothing need move, some name has less room than it would like. */
  HsArena *arena;
  HsFigure *figure;
  HsLayout *layout;
  GBytes *shape; /* All that the layout depends on, but for the widths of words. */
  HsList shapes; /* HsShape, lowest first. */
  HsList elements;
  HsRect bounds;
  GHashTable *by_key; /* HsSceneElement */
  GHashTable
      *by_origin; /* HsList of HsSceneElement, for each HsNetService, HsNetLink and HsPart. */
} HsScene;

typedef enum {
  HS_FOLLOW_ORDER,  /* Keep what was there in its order. */
  HS_FOLLOW_PLACES, /* And if only words have changed, move nothing. */
} HsFollow;

/* `earlier` is the last picture of the same level, or NULL. May be called on any thread. */
HsScene *hs_scene_new(HsAnalysis *analysis, const HsDiagramView *view, const HsScene *earlier,
                      HsFollow follow);

/* The same picture, but never cramped. */
HsScene *hs_scene_new_roomy(HsScene *scene);
HsScene *hs_scene_ref(HsScene *scene);
void hs_scene_unref(HsScene *scene);

/* Each of these returns NULL if there is none. */
const HsSceneElement *hs_scene_find(const HsScene *scene, const char *key);
const HsSceneElement *hs_scene_find_service(const HsScene *scene, const char *row_key);
const HsSceneElement *hs_scene_element_at(const HsScene *scene, HsPoint point, double reach);

/* The elements that show a service, link or part. Never NULL. */
const HsList *hs_scene_elements_of(const HsScene *scene, gconstpointer origin);

/* The name of a service or a part; otherwise NULL. */
const char *hs_scene_element_name(const HsSceneElement *element);

/* The HsNetService for which an element stands: its own, or all that it holds. Unref the array. */
GPtrArray *hs_scene_element_services(const HsScene *scene, const HsSceneElement *element);

/* The point by which an element is known: the middle of its name, or the start of a link. */
HsPoint hs_scene_element_anchor(const HsSceneElement *element);

/* As much of it as must be in view for it to be recognised. */
HsRect hs_scene_element_core(const HsSceneElement *element);

/* Whether any of an element lies in a rectangle. Of a frame, only its heading counts. */
gboolean hs_scene_element_meets(const HsSceneElement *element, HsRect rect);

/* How far each block of `scene` is from where it was in `earlier`; zero if it is new. Free it. */
HsPoint *hs_scene_displacements(const HsScene *scene, const HsScene *earlier);

/* An element in a sentence, for a tooltip or a screen reader. Free it. */
char *hs_scene_element_describe(const HsSceneElement *element);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsScene, hs_scene_unref)
