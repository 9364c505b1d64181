/* What holds of every picture: no label meets another or a line, no wire passes through a
 * component, and priority falls from the top. */
#include "tests/hvdl/pictures.h"

#define SAMPLES 24

/* Whether a line passes through the inside of a rectangle. */
static gboolean crosses(const HsShape *shape, HsRect rect) {
  for (guint i = 0; hs_rect_meets(shape->bounds, rect) && i + 3 < shape->n_points; i += 3) {
    HsRect around = hs_points_bounds(shape->points + i, 4);
    if (!hs_rect_meets(around, rect))
      continue;
    if (around.width == 0 || around.height == 0)
      return TRUE;
    for (int step = 0; step < SAMPLES; step++) {
      HsPoint from = hs_segment_at(shape->points + i, (double)step / SAMPLES);
      HsPoint to = hs_segment_at(shape->points + i, (step + 1.0) / SAMPLES);
      if (hs_rect_meets(hs_rect_between(from, to), rect))
        return TRUE;
    }
  }
  return FALSE;
}

static gboolean collide(const HsShape *one, const HsShape *other) {
  /* The top sheet of a replication hides the edges of those behind its count. */
  if (other->kind == HS_SHAPE_GROUND && other->element == one->element)
    return FALSE;
  if (one->kind == HS_SHAPE_LABEL)
    return other->text != NULL ? hs_rect_meets(one->bounds, other->bounds)
                               : crosses(other, one->bounds);
  if (one->kind != HS_SHAPE_BODY || other->kind != HS_SHAPE_WIRE)
    return FALSE;
  return one->start != other->start && crosses(other, one->bounds);
}

static void assert_priorities(const HsScene *scene) {
  HS_FOREACH (HsSceneElement, one, scene->elements) {
    if (one->kind != HS_SCENE_SERVICE || one->block->kind != HS_BLOCK_ALTERNATION)
      continue;
    HS_FOREACH (HsServiceRow, row, one->block->rows) {
      if (row->service->bunch->level > one->row->service->bunch->level)
        g_assert_cmpfloat(hs_scene_find_service(scene, row->key)->head.y, >, one->head.y);
    }
  }
}

static void assert_legible(const HsScene *scene) {
  HS_FOREACH (HsShape, one, scene->shapes) {
    if (one->kind != HS_SHAPE_LABEL && one->kind != HS_SHAPE_BODY)
      continue;
    HS_FOREACH (HsShape, other, scene->shapes) {
      if (one != other && collide(one, other))
        g_error("%s collides with %s at %g, %g in\n%s", one->element->key, other->element->key,
                one->bounds.x, one->bounds.y, scene->analysis->entry->source->text);
    }
  }
  assert_priorities(scene);
}

static guint assert_all_levels(const char *path, const char *text) {
  g_autoptr(HsAnalysis) analysis =
      hs_analyse(&(HsRequest){.path = path, .text = text, .brief = TRUE}, NULL, NULL);
  guint drawn = 0;
  if (analysis == NULL || analysis->design == NULL)
    return 0;
  HS_FOREACH (HsNetwork, network, analysis->design->networks) {
    for (HsDetail detail = HS_DETAIL_INTERFACE; detail <= HS_DETAIL_ALL; detail++) {
      if (network->parts.length == 0 && detail != HS_DETAIL_NETWORK)
        continue;
      g_autoptr(HsScene) scene =
          hs_scene_new(analysis, &(HsDiagramView){network, detail, NULL}, NULL, HS_FOLLOW_ORDER);
      assert_legible(scene);
      drawn += scene->shapes.length > 0;
    }
  }
  return drawn;
}

static void test_cases(void) {
  g_auto(GStrv) paths = hs_test_sources();
  g_autofree char *forms = hs_test_forms();
  guint drawn = assert_all_levels("forms.hdl", forms);
  for (char **path = paths; *path != NULL; path++)
    drawn += assert_all_levels(*path, NULL);
  g_assert_cmpuint(drawn, >, 100);
}

static void test_random(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  for (guint i = 0; i < (g_test_thorough() ? 5000U : 60U); i++) {
    g_autofree char *text = hs_test_random_design(random, 4 + i % 20);
    g_assert_cmpuint(assert_all_levels("random.hdl", text), ==, 1);
  }
}

static void test_beyond_graphviz(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  g_autofree char *text = hs_test_random_design(random, HS_LAYOUT_GRAPHVIZ_LIMIT + 100);
  g_autoptr(HsScene) scene = hs_test_scene(text, HS_DETAIL_NETWORK, NULL);
  g_assert_cmpuint(scene->figure->blocks.length, >, HS_LAYOUT_GRAPHVIZ_LIMIT);
  assert_legible(scene);
}

/* Draws what the pane would, had the text been typed so far; and even what does not parse. */
static HsScene *draw_prefix(const char *path, const char *prefix, const HsScene *earlier) {
  g_autoptr(HsAnalysis) analysis =
      hs_analyse(&(HsRequest){.path = path, .text = prefix}, NULL, NULL);
  g_assert_nonnull(analysis);
  HsDiagramView view = {hs_design_network_at(analysis->design, strlen(prefix)), HS_DETAIL_ALL,
                        NULL};
  HsScene *scene = hs_scene_new(analysis, &view, earlier, HS_FOLLOW_PLACES);
  if (earlier != NULL && scene->layout == earlier->layout)
    return scene;
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 240, 160);
  cairo_t *cr = cairo_create(surface);
  g_autofree HsPoint *displacements =
      earlier != NULL ? hs_scene_displacements(scene, earlier) : NULL;
  hs_paint_fitted(cr, scene, &(HsLook){.displacements = displacements, .remaining = 0.5},
                  (HsRect){0, 0, 240, 160});
  g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
  return scene;
}

static void test_prefixes(void) {
  /* Under the sanitizers, every prefix would take minutes. */
#ifdef __SANITIZE_ADDRESS__
  const guint stride = g_test_thorough() ? 1 : 61;
#else
  const guint stride = 1;
#endif
  g_auto(GStrv) paths = hs_test_find("data/examples", (const char *const[]){".hpl", ".hdl", NULL});
  g_assert_nonnull(paths[0]);
  for (char **path = paths; *path != NULL; path++) {
    g_autofree char *text = hs_test_read(*path);
    g_autoptr(HsScene) scene = NULL;
    for (gsize length = strlen(text) % stride, whole = strlen(text); length <= whole;
         length += stride) {
      g_autofree char *prefix = g_strndup(text, length);
      if (!g_utf8_validate(prefix, -1, NULL))
        continue;
      g_autoptr(HsScene) earlier = scene;
      scene = draw_prefix(*path, prefix, earlier);
    }
    g_assert_false(scene->analysis->entry->broken);
  }
}

void hs_test_add_legible(void) {
  g_test_add_func("/legible/cases", test_cases);
  g_test_add_func("/legible/random", test_random);
  g_test_add_func("/legible/beyond-graphviz", test_beyond_graphviz);
  g_test_add_func("/legible/every-prefix-of-every-example", test_prefixes);
}
