/* The diagram's two goals of speed, each against a peer in the same run.
 *
 * The design is a tree in which one service in four also depends on another that is not far off. */
#include <gvc.h>
#include <math.h>

#include "compiler-core/languages/honeysuckle/analysis.h"
#include "hvdl/paint/tiles.h"

enum { LARGE = 5000, SMALL = 50, WIDTH = 1000, HEIGHT = 700, FRAMES = 240, TRIALS = 5 };

#define PAN_RADIUS 200.0

static double seconds_since(gint64 start) {
  return (g_get_monotonic_time() - start) / 1e6;
}

static char *write_design(guint n_services) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  GString *text = g_string_new("network\n");
  for (guint i = 0; i < n_services; i++) {
    guint other = 2 * i + g_rand_int_range(random, 3, 40);
    g_string_append_printf(text, "  Service%u", i);
    for (guint child = 2 * i + 1; child <= 2 * i + 2 && child < n_services; child++)
      g_string_append_printf(text, "%s Service%u", child == 2 * i + 1 ? " >" : ";", child);
    if (other < n_services && i % 4 == 3)
      g_string_append_printf(text, "; Service%u", other);
    g_string_append_c(text, '\n');
  }
  return g_string_free(text, FALSE);
}

static HsScene *draw(const char *text) {
  g_autoptr(HsAnalysis) analysis =
      hs_analyse(&(HsRequest){.path = "bench.hdl", .text = text}, NULL, NULL);
  if (analysis->diagnostics.errors > 0)
    g_error("the design has errors");
  HsDiagramView view = {hs_design_main_network(analysis->design), HS_DETAIL_NETWORK, NULL};
  return hs_scene_new(analysis, &view, NULL, HS_FOLLOW_ORDER);
}

/* Layout alone, of a plain node for each service and an edge for each link. */
static double time_dot(const HsNetwork *network) {
  GVC_t *context = gvContext();
  Agraph_t *graph = agopen("design", Agdirected, NULL);
  agattr(graph, AGRAPH, "rankdir", "LR");
  HS_FOREACH (HsNetLink, link, network->links)
    agedge(graph, agnode(graph, (char *)link->from->name, TRUE),
           agnode(graph, (char *)link->to->name, TRUE), NULL, TRUE);
  gint64 start = g_get_monotonic_time();
  if (gvLayout(context, graph, "dot") != 0)
    g_error("dot failed");
  double seconds = seconds_since(start);
  gvFreeLayout(context, graph);
  agclose(graph);
  gvFreeContext(context);
  return seconds;
}

static HsViewport centred_on(HsPoint point, double zoom) {
  return (HsViewport){{WIDTH / 2.0 - zoom * point.x, HEIGHT / 2.0 - zoom * point.y}, zoom};
}

static guint count_in_view(const HsScene *scene, HsViewport viewport) {
  guint count = 0;
  HS_FOREACH (HsSceneElement, element, scene->elements) {
    count += element->kind == HS_SCENE_SERVICE &&
             hs_rect_contains((HsRect){0, 0, WIDTH, HEIGHT},
                              hs_viewport_to_view(viewport, element->head));
  }
  return count;
}

/* Of the views of some services spread through the design, the one that shows most. */
static HsViewport find_busiest(const HsScene *scene, double zoom) {
  HsViewport best = centred_on(hs_rect_centre(scene->bounds), zoom);
  for (guint i = 0; i < scene->elements.length; i += 97) {
    HsViewport viewport =
        centred_on(((const HsSceneElement *)scene->elements.items[i])->head, zoom);
    if (count_in_view(scene, viewport) > count_in_view(scene, best))
      best = viewport;
  }
  return best;
}

/* Milliseconds a frame, as the view goes round in a circle. */
static double time_frames(cairo_t *cr, const HsScene *scene, HsViewport centre, gboolean afresh) {
  g_autoptr(HsTiles) tiles = hs_tiles_new();
  int frames = afresh ? FRAMES / 10 : FRAMES;
  gint64 start = 0;
  /* The view is on show before it is panned, so the first frame does not count. */
  for (int i = 0; i <= frames; i++) {
    start = i == 1 ? g_get_monotonic_time() : start;
    HsViewport viewport = centre;
    viewport.origin.x += PAN_RADIUS * cos(2 * G_PI * i / frames);
    viewport.origin.y += PAN_RADIUS * sin(2 * G_PI * i / frames);
    if (afresh)
      hs_tiles_clear(tiles);
    hs_tiles_paint(tiles, cr, scene, &(HsLook){0}, viewport, 1);
  }
  return seconds_since(start) * 1000 / frames;
}

/* Returns the ratio of the best times. */
static double compare_frames(cairo_t *cr, const HsScene *large, const HsScene *small,
                             gboolean afresh) {
  HsViewport whole = hs_viewport_fitted(small->bounds, (HsPoint){WIDTH, HEIGHT}, 0);
  HsViewport part = find_busiest(large, whole.zoom);
  double among_many = INFINITY, among_few = INFINITY;
  for (int i = 0; i < TRIALS; i++) {
    among_many = fmin(among_many, time_frames(cr, large, part, afresh));
    among_few = fmin(among_few, time_frames(cr, small, whole, afresh));
  }
  g_print("%s: %.2f ms with %d services (%u in view), %.2f ms with %d: ratio %.2f%s\n",
          afresh ? "a frame painted afresh" : "a frame while panning", among_many, LARGE,
          count_in_view(large, part), among_few, SMALL, among_many / among_few,
          afresh ? "" : " (goal: at most 2)");
  return among_many / among_few;
}

int main(void) {
  g_autofree char *large_text = write_design(LARGE), *small_text = write_design(SMALL);
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create(surface);

  gint64 start = g_get_monotonic_time();
  g_autoptr(HsScene) large = draw(large_text);
  hs_paint_fitted(cr, large, &(HsLook){0}, (HsRect){0, 0, WIDTH, HEIGHT});
  double ours = seconds_since(start), theirs = time_dot(large->network);
  g_print("the first picture of %d services, from the text: %.3f s; dot: %.2f s; ratio %.3f "
          "(goal: under 0.1)\n",
          LARGE, ours, theirs, ours / theirs);

  g_autoptr(HsScene) small = draw(small_text);
  double panning = compare_frames(cr, large, small, FALSE);
  compare_frames(cr, large, small, TRUE);
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
  return ours < theirs / 10 && panning <= 2 ? 0 : 1;
}
