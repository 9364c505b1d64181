/* A scene as a GdkPaintable, which is painted afresh at each size and in each style. */
#include <adwaita.h>

#include "hvdl/paint/paint.h"
#include "hvdl/widget/diagram.h"

#define HS_TYPE_THUMBNAIL (hs_thumbnail_get_type())
G_DECLARE_FINAL_TYPE(HsThumbnail, hs_thumbnail, HS, THUMBNAIL, GObject)

struct _HsThumbnail {
  GObject parent_instance;
  HsScene *scene;
};

static void hs_thumbnail_snapshot(GdkPaintable *paintable, GdkSnapshot *snapshot, double width,
                                  double height) {
  cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, width, height));
  HsLook look = {.dark = adw_style_manager_get_dark(adw_style_manager_get_default())};
  hs_paint_fitted(cr, HS_THUMBNAIL(paintable)->scene, &look, (HsRect){0, 0, width, height});
  cairo_destroy(cr);
}

static void init_paintable(GdkPaintableInterface *interface) {
  interface->snapshot = hs_thumbnail_snapshot;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(HsThumbnail, hs_thumbnail, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GDK_TYPE_PAINTABLE, init_paintable))

static void hs_thumbnail_finalize(GObject *object) {
  hs_scene_unref(HS_THUMBNAIL(object)->scene);
  G_OBJECT_CLASS(hs_thumbnail_parent_class)->finalize(object);
}

static void hs_thumbnail_class_init(HsThumbnailClass *class) {
  G_OBJECT_CLASS(class)->finalize = hs_thumbnail_finalize;
}

static void hs_thumbnail_init(HsThumbnail *self) {
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                          G_CALLBACK(gdk_paintable_invalidate_contents), self, G_CONNECT_SWAPPED);
}

GdkPaintable *hs_diagram_thumbnail_new(HsAnalysis *analysis) {
  HsDiagramView view = {.detail = HS_DETAIL_NETWORK};
  if (analysis->design == NULL || (view.network = hs_design_main_network(analysis->design)) == NULL)
    return NULL;
  HsThumbnail *self = g_object_new(HS_TYPE_THUMBNAIL, NULL);
  self->scene = hs_scene_new(analysis, &view, NULL, HS_FOLLOW_ORDER);
  return GDK_PAINTABLE(self);
}
