#include "hvdl/widget/canvas.h"

#include <adwaita.h>
#include <math.h>

#include "hvdl/widget/proxies.h"

#define MOVE_MILLISECONDS 220
#define WHEEL_ZOOM 1.15

/* A picture is not fitted unasked at a smaller zoom than this. */
#define LEAST_OPENING_ZOOM 0.3
#define READING_ZOOM 0.75

/* A larger scene changes at once, since to paint each frame of it afresh would take too long. */
#define MOST_ANIMATED_SHAPES 6000

struct _HsCanvas {
  GtkWidget parent_instance;
  HsScene *scene;
  HsTiles *tiles;
  HsProxies *proxies;
  GtkAdjustment *adjustments[2];
  HsPoint size, pointer;
  HsViewport viewport;
  gboolean fitted; /* The user has not moved the view since it was fitted. */
  double pinch;

  HsLook look; /* Its arrays are these three. */
  guint8 *dimmed, *fresh;
  HsPoint *displacements;
  AdwAnimation *change, *glide;
  HsViewport glide_from, glide_to;
};

G_DEFINE_FINAL_TYPE_WITH_CODE(HsCanvas, hs_canvas, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

enum { PROP_HADJUSTMENT = 1, PROP_VADJUSTMENT, PROP_HSCROLL_POLICY, PROP_VSCROLL_POLICY };

static HsRect picture_bounds(HsCanvas *self) {
  return self->scene != NULL ? self->scene->bounds : (HsRect){0};
}

static void on_scrolled(HsCanvas *self, GtkAdjustment *adjustment);

/* It scrolls over the picture, and whatever else is in view. */
static void adjust(HsCanvas *self, GtkAdjustment *adjustment, double origin, double start,
                   double length, double room) {
  if (adjustment == NULL)
    return;
  double before = start < 0 ? start - HS_VIEW_MARGIN : 0;
  double after = start + length > room ? start + length + HS_VIEW_MARGIN : room;
  g_signal_handlers_block_by_func(adjustment, on_scrolled, self);
  gtk_adjustment_configure(adjustment, -origin, before - origin, after - origin, room / 10,
                           room * 0.9, room);
  g_signal_handlers_unblock_by_func(adjustment, on_scrolled, self);
}

/* Call this as soon as the view or the picture changes. If the scroll bars learnt of it only as the
 * canvas is allocated, GTK could lose their request for an allocation, and with it every later one
 * from the canvas, which would then not be painted. */
static void update_scroll_bars(HsCanvas *self) {
  HsRect seen = hs_viewport_rect_to_view(self->viewport, picture_bounds(self));
  adjust(self, self->adjustments[0], self->viewport.origin.x, seen.x, seen.width, self->size.x);
  adjust(self, self->adjustments[1], self->viewport.origin.y, seen.y, seen.height, self->size.y);
}

static void set_viewport(HsCanvas *self, HsViewport viewport) {
  self->viewport = viewport;
  update_scroll_bars(self);
  gtk_widget_queue_allocate(GTK_WIDGET(self));
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static gboolean is_playing(AdwAnimation *animation) {
  return adw_animation_get_state(animation) == ADW_ANIMATION_PLAYING;
}

static void jump(HsCanvas *self, HsViewport viewport) {
  if (is_playing(self->glide))
    adw_animation_pause(self->glide);
  set_viewport(self, viewport);
}

static void on_glide(double value, gpointer data) {
  HsCanvas *self = data;
  set_viewport(self, hs_viewport_between(self->glide_from, self->glide_to, value));
}

static gboolean is_small(const HsScene *scene) {
  return scene == NULL || scene->shapes.length <= MOST_ANIMATED_SHAPES;
}

static void glide(HsCanvas *self, HsViewport viewport) {
  self->glide_from = self->viewport;
  self->glide_to = viewport;
  if (is_small(self->scene))
    adw_animation_play(self->glide);
  else
    jump(self, viewport);
}

/* Where the view is, or will be when it comes to rest. */
static HsViewport destination(HsCanvas *self) {
  return is_playing(self->glide) ? self->glide_to : self->viewport;
}

static HsViewport opening_viewport(HsCanvas *self) {
  return hs_viewport_fitted(picture_bounds(self), self->size, LEAST_OPENING_ZOOM);
}

/* A fitted view gives way only if the picture has outgrown it. */
static void keep_whole(HsCanvas *self) {
  HsViewport whole = opening_viewport(self);
  if (self->fitted && !hs_viewport_holds(destination(self), picture_bounds(self), self->size) &&
      hs_viewport_holds(whole, picture_bounds(self), self->size))
    glide(self, whole);
}

static void on_change(double value, gpointer data) {
  HsCanvas *self = data;
  self->look.remaining = 1 - value;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void end_change(HsCanvas *self) {
  g_clear_pointer(&self->displacements, g_free);
  g_clear_pointer(&self->fresh, g_free);
  self->look.displacements = NULL;
  self->look.fresh = NULL;
}

static void begin_change(HsCanvas *self, const HsScene *earlier) {
  self->look.displacements = self->displacements = hs_scene_displacements(self->scene, earlier);
  self->look.fresh = self->fresh = g_new0(guint8, self->scene->elements.length + 1);
  HS_FOREACH (HsSceneElement, element, self->scene->elements)
    self->fresh[element->index] = hs_scene_find(earlier, element->key) == NULL;
  self->look.remaining = 1;
  adw_animation_play(self->change);
}

void hs_canvas_show(HsCanvas *self, HsScene *scene, gboolean continues) {
  adw_animation_skip(self->change);
  g_autoptr(HsScene) earlier = self->scene;
  self->scene = scene != NULL ? hs_scene_ref(scene) : NULL;
  hs_proxies_show(self->proxies, scene);
  hs_tiles_clear(self->tiles);
  hs_canvas_light(self, NULL);
  gtk_widget_queue_draw(GTK_WIDGET(self));
  if (!continues || scene == NULL || earlier == NULL || earlier->shapes.length == 0) {
    self->fitted = TRUE;
    jump(self, opening_viewport(self));
  } else if (scene->layout != earlier->layout) {
    if (is_small(scene))
      begin_change(self, earlier);
    keep_whole(self);
  }
  update_scroll_bars(self);
}

HsScene *hs_canvas_get_scene(HsCanvas *self) {
  return self->scene;
}

void hs_canvas_light(HsCanvas *self, const GPtrArray *elements) {
  if (elements == NULL && self->dimmed == NULL)
    return;
  g_clear_pointer(&self->dimmed, g_free);
  if (elements != NULL) {
    guint count = self->scene->elements.length + 1;
    self->dimmed = memset(g_malloc(count), TRUE, count);
    for (guint i = 0; i < elements->len; i++)
      self->dimmed[((const HsSceneElement *)elements->pdata[i])->index] = FALSE;
  }
  self->look.dimmed = self->dimmed;
  hs_tiles_clear(self->tiles);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

const HsLook *hs_canvas_get_look(HsCanvas *self) {
  return &self->look;
}

gboolean hs_canvas_is_moving(HsCanvas *self) {
  return is_playing(self->change) || is_playing(self->glide);
}

HsViewport hs_canvas_get_viewport(HsCanvas *self) {
  return self->viewport;
}

HsPoint hs_canvas_to_scene(HsCanvas *self, HsPoint point) {
  return hs_viewport_to_scene(self->viewport, point);
}

HsPoint hs_canvas_to_view(HsCanvas *self, HsPoint point) {
  return hs_viewport_to_view(self->viewport, point);
}

HsRect hs_canvas_get_visible(HsCanvas *self) {
  return hs_rect_between(hs_canvas_to_scene(self, (HsPoint){0, 0}),
                         hs_canvas_to_scene(self, self->size));
}

void hs_canvas_pan(HsCanvas *self, double dx, double dy) {
  HsPoint origin = self->viewport.origin;
  self->fitted = FALSE;
  jump(self, (HsViewport){{origin.x + dx, origin.y + dy}, self->viewport.zoom});
}

void hs_canvas_zoom(HsCanvas *self, double factor, HsPoint centre) {
  self->fitted = FALSE;
  jump(self, hs_viewport_zoomed(self->viewport, factor, centre));
}

void hs_canvas_fit(HsCanvas *self) {
  self->fitted = TRUE;
  glide(self, hs_viewport_fitted(picture_bounds(self), self->size, 0));
}

void hs_canvas_reveal(HsCanvas *self, HsRect rect) {
  if (self->size.x > 0 && !hs_viewport_holds(destination(self), rect, self->size))
    glide(self, hs_viewport_revealing(destination(self), rect, self->size));
}

void hs_canvas_approach(HsCanvas *self, HsRect rect) {
  HsViewport close = hs_viewport_fitted(rect, self->size, 0);
  if (destination(self).zoom >= MIN(READING_ZOOM, close.zoom) &&
      hs_viewport_holds(destination(self), rect, self->size))
    return;
  HsPoint middle = {self->size.x / 2, self->size.y / 2};
  self->fitted = FALSE;
  glide(self, hs_viewport_zoomed(close, MIN(1, 1 / close.zoom), middle));
}

void hs_canvas_focus_element(HsCanvas *self, const HsSceneElement *element) {
  hs_proxies_focus(self->proxies, element);
}

static void on_scrolled(HsCanvas *self, GtkAdjustment *adjustment) {
  double origin = -gtk_adjustment_get_value(adjustment);
  if (adjustment == self->adjustments[GTK_ORIENTATION_HORIZONTAL])
    hs_canvas_pan(self, origin - self->viewport.origin.x, 0);
  else
    hs_canvas_pan(self, 0, origin - self->viewport.origin.y);
}

static void hs_canvas_size_allocate(GtkWidget *widget, int width, int height,
                                    G_GNUC_UNUSED int baseline) {
  HsCanvas *self = HS_CANVAS(widget);
  HsPoint was = self->size;
  self->size = (HsPoint){width, height};
  if (self->fitted && (was.x != width || was.y != height)) {
    self->viewport = self->glide_from = self->glide_to = opening_viewport(self);
    gtk_widget_queue_draw(widget);
  }
  update_scroll_bars(self);
  hs_proxies_allocate(self->proxies, self->viewport);
}

static void hs_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  HsCanvas *self = HS_CANVAS(widget);
  cairo_t *cr =
      gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, self->size.x, self->size.y));
  cairo_rectangle(cr, 0, 0, self->size.x, self->size.y);
  cairo_clip(cr);
  gboolean still = self->scene != NULL && !hs_canvas_is_moving(self);
  if (still) {
    hs_tiles_paint(self->tiles, cr, self->scene, &self->look, self->viewport,
                   gtk_widget_get_scale_factor(widget));
  } else {
    hs_paint_set_ink(cr, HS_INK_PAPER, self->look.dark, 1);
    cairo_paint(cr);
  }
  if (self->scene != NULL) {
    cairo_translate(cr, round(self->viewport.origin.x), round(self->viewport.origin.y));
    cairo_scale(cr, self->viewport.zoom, self->viewport.zoom);
    if (!still)
      hs_paint_scene(cr, self->scene, &self->look);
    g_signal_emit_by_name(self, "decorate", cr);
  }
  cairo_destroy(cr);
}

/* Tab stops here once. The arrow keys go from one element to another. */
static gboolean hs_canvas_focus(GtkWidget *widget, G_GNUC_UNUSED GtkDirectionType direction) {
  if (gtk_widget_is_focus(widget) || gtk_widget_get_focus_child(widget) != NULL)
    return FALSE;
  return gtk_widget_grab_focus(widget);
}

static gboolean on_wheel(GtkEventController *controller, G_GNUC_UNUSED double dx, double dy,
                         HsCanvas *self) {
  if ((gtk_event_controller_get_current_event_state(controller) & GDK_CONTROL_MASK) == 0)
    return FALSE;
  GtkEventControllerScroll *scroll = GTK_EVENT_CONTROLLER_SCROLL(controller);
  double clicks =
      gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_WHEEL ? dy : dy / 20;
  hs_canvas_zoom(self, pow(WHEEL_ZOOM, -clicks), self->pointer);
  return TRUE;
}

static void on_motion(HsCanvas *self, double x, double y) {
  self->pointer = (HsPoint){x, y};
}

static void on_grabbed(HsCanvas *self, double x, double y, GtkGestureDrag *drag) {
  HsPoint *moved = g_object_get_data(G_OBJECT(drag), "moved");
  hs_canvas_pan(self, x - moved->x, y - moved->y);
  *moved = (HsPoint){x, y};
}

static void on_grab(GObject *drag) {
  g_object_set_data_full(drag, "moved", g_new0(HsPoint, 1), g_free);
}

static void on_pinch_begun(HsCanvas *self) {
  self->pinch = 1;
}

static void on_pinched(HsCanvas *self, double scale, GtkGesture *gesture) {
  HsPoint centre = self->pointer;
  gtk_gesture_get_bounding_box_center(gesture, &centre.x, &centre.y);
  hs_canvas_zoom(self, scale / self->pinch, centre);
  self->pinch = scale;
}

static void add_controllers(HsCanvas *self) {
  GtkEventController *wheel = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  GtkEventController *motion = gtk_event_controller_motion_new();
  GtkGesture *grab = gtk_gesture_drag_new(), *pinch = gtk_gesture_zoom_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(grab), GDK_BUTTON_MIDDLE);
  g_signal_connect(wheel, "scroll", G_CALLBACK(on_wheel), self);
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
  g_signal_connect(grab, "drag-begin", G_CALLBACK(on_grab), NULL);
  g_signal_connect_swapped(grab, "drag-update", G_CALLBACK(on_grabbed), self);
  g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begun), self);
  g_signal_connect_swapped(pinch, "scale-changed", G_CALLBACK(on_pinched), self);
  gpointer controllers[] = {wheel, motion, grab, pinch};
  for (guint i = 0; i < G_N_ELEMENTS(controllers); i++)
    gtk_widget_add_controller(GTK_WIDGET(self), controllers[i]);
}

static void on_style_changed(HsCanvas *self) {
  self->look.dark = adw_style_manager_get_dark(adw_style_manager_get_default());
  hs_tiles_clear(self->tiles);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void set_adjustment(HsCanvas *self, GtkAdjustment **slot, GtkAdjustment *adjustment) {
  if (*slot != NULL)
    g_signal_handlers_disconnect_by_data(*slot, self);
  g_clear_object(slot);
  if (adjustment == NULL)
    return;
  *slot = g_object_ref_sink(adjustment);
  g_signal_connect_swapped(adjustment, "value-changed", G_CALLBACK(on_scrolled), self);
}

static void hs_canvas_set_property(GObject *object, guint id, const GValue *value,
                                   G_GNUC_UNUSED GParamSpec *spec) {
  HsCanvas *self = HS_CANVAS(object);
  if (id <= PROP_VADJUSTMENT)
    set_adjustment(self, &self->adjustments[id - PROP_HADJUSTMENT], g_value_get_object(value));
}

static void hs_canvas_get_property(GObject *object, guint id, GValue *value,
                                   G_GNUC_UNUSED GParamSpec *spec) {
  if (id <= PROP_VADJUSTMENT)
    g_value_set_object(value, HS_CANVAS(object)->adjustments[id - PROP_HADJUSTMENT]);
  else
    g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

static void hs_canvas_dispose(GObject *object) {
  HsCanvas *self = HS_CANVAS(object);
  g_clear_object(&self->change);
  g_clear_object(&self->glide);
  set_adjustment(self, &self->adjustments[0], NULL);
  set_adjustment(self, &self->adjustments[1], NULL);
  g_clear_pointer(&self->proxies, hs_proxies_free);
  g_clear_pointer(&self->tiles, hs_tiles_free);
  g_clear_pointer(&self->scene, hs_scene_unref);
  g_clear_pointer(&self->dimmed, g_free);
  end_change(self);
  G_OBJECT_CLASS(hs_canvas_parent_class)->dispose(object);
}

static void hs_canvas_class_init(HsCanvasClass *class) {
  GObjectClass *object_class = G_OBJECT_CLASS(class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  object_class->dispose = hs_canvas_dispose;
  object_class->set_property = hs_canvas_set_property;
  object_class->get_property = hs_canvas_get_property;
  widget_class->size_allocate = hs_canvas_size_allocate;
  widget_class->snapshot = hs_canvas_snapshot;
  widget_class->focus = hs_canvas_focus;
  g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
  g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  g_signal_new("decorate", HS_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_POINTER);
}

static AdwAnimation *new_animation(HsCanvas *self, AdwAnimationTargetFunc step) {
  return adw_timed_animation_new(GTK_WIDGET(self), 0, 1, MOVE_MILLISECONDS,
                                 adw_callback_animation_target_new(step, self, NULL));
}

static void hs_canvas_init(HsCanvas *self) {
  self->tiles = hs_tiles_new();
  self->proxies = hs_proxies_new(GTK_WIDGET(self));
  self->viewport.zoom = 1;
  self->fitted = TRUE;
  self->change = new_animation(self, on_change);
  self->glide = new_animation(self, on_glide);
  g_signal_connect_swapped(self->change, "done", G_CALLBACK(end_change), self);
  gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
  gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
  add_controllers(self);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                          G_CALLBACK(on_style_changed), self, G_CONNECT_SWAPPED);
  on_style_changed(self);
}
