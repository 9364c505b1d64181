/* Clicks, hovering and drags. What a drag does depends on where it starts: at a service's head it
 * makes a dependency, on a member of a group or a link it reorders, and in the open it selects. */
#include <math.h>

#include "hvdl/widget/diagram-private.h"

/* In the view's units. */
#define REACH 7.0
#define HANDLE_RADIUS 7.0
#define HANDLE_REACH 12.0
#define DRAG_THRESHOLD 5.0
#define EDGE_STEP 12.0

typedef enum { DRAG_NONE, DRAG_PRESSED, DRAG_BAND, DRAG_LINK, DRAG_REORDER } DragKind;

/* Its elements are of the scene on show: a new scene cancels it. */
typedef struct HsPointer {
  DragKind kind;
  const HsSceneElement *pressed, *hovered;
  gboolean on_handle;
  HsPoint start, point; /* In the scene. */
  HsPoint in_view;
  guint edge_tick;
} HsPointer;

static double zoom_of(HsDiagram *self) {
  return hs_canvas_get_viewport(self->canvas).zoom;
}

const HsSceneElement *hs_pointer_element_at(HsDiagram *self, HsPoint point) {
  return self->scene != NULL ? hs_scene_element_at(self->scene, point, REACH / zoom_of(self))
                             : NULL;
}

static gboolean has_handle(const HsSceneElement *element) {
  return element != NULL && element->kind == HS_SCENE_SERVICE &&
         !element->row->service->network->imported;
}

static const HsSceneElement *handle_at(HsDiagram *self, HsPoint point) {
  double reach = MIN(HS_PITCH / 2, HANDLE_REACH / zoom_of(self));
  HS_FOREACH (HsSceneElement, element, self->scene->elements) {
    if (has_handle(element) && fabs(point.x + reach / 3 - element->head.x) <= reach &&
        fabs(point.y - element->head.y) <= reach)
      return element;
  }
  return NULL;
}

static void hover(HsDiagram *self, double x, double y) {
  HsPointer *pointer = self->pointer;
  if (self->scene == NULL || pointer->kind != DRAG_NONE)
    return;
  HsPoint point = hs_canvas_to_scene(self->canvas, (HsPoint){x, y});
  const HsSceneElement *handle = handle_at(self, point);
  const HsSceneElement *element = handle != NULL ? handle : hs_pointer_element_at(self, point);
  if (element == pointer->hovered && pointer->on_handle == (handle != NULL))
    return;
  pointer->hovered = element;
  pointer->on_handle = handle != NULL;
  gboolean button = element != NULL && element->kind == HS_SCENE_BADGE;
  gtk_widget_set_cursor_from_name(GTK_WIDGET(self->canvas), handle != NULL ? "crosshair"
                                                            : button       ? "pointer"
                                                                           : NULL);
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void on_left(HsDiagram *self) {
  if (self->scene == NULL)
    return;
  self->pointer->hovered = NULL;
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static gboolean on_tooltip(HsDiagram *self, int x, int y, gboolean by_keyboard,
                           GtkTooltip *tooltip) {
  const HsSceneElement *element =
      by_keyboard ? hs_diagram_find(self, self->cursor)
                  : hs_pointer_element_at(self, hs_canvas_to_scene(self->canvas, (HsPoint){x, y}));
  if (element == NULL || self->pointer->kind != DRAG_NONE)
    return FALSE;
  g_autofree char *description = hs_scene_element_describe(element);
  g_autoptr(GString) text = g_string_new(description);
  hs_live_describe(self, element, text);
  gtk_tooltip_set_text(tooltip, text->str);
  return TRUE;
}

static GdkModifierType modifiers_of(gpointer controller) {
  return gtk_event_controller_get_current_event_state(controller);
}

static gboolean extends(gpointer controller) {
  return (modifiers_of(controller) & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0;
}

/* Activates an action if it is enabled. */
static gboolean try_action(HsDiagram *self, const char *name) {
  GActionGroup *actions = G_ACTION_GROUP(self->actions);
  gboolean enabled = g_action_group_get_action_enabled(actions, name);
  if (enabled)
    g_action_group_activate_action(actions, name, NULL);
  return enabled;
}

static void on_clicked(HsDiagram *self, int presses, double x, double y, GtkGesture *click) {
  if (presses != 2 || extends(click) || self->pointer->kind > DRAG_PRESSED)
    return;
  if (hs_pointer_element_at(self, hs_canvas_to_scene(self->canvas, (HsPoint){x, y})) == NULL)
    try_action(self, "add-service");
  else if (!try_action(self, "rename"))
    try_action(self, "open");
}

static void on_context_clicked(HsDiagram *self, G_GNUC_UNUSED int presses, double x, double y) {
  if (hs_pointer_cancel(self))
    return;
  const HsSceneElement *element =
      hs_pointer_element_at(self, hs_canvas_to_scene(self->canvas, (HsPoint){x, y}));
  gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
  if (element == NULL || !hs_selection_has(self, element))
    hs_selection_choose(self, element, HS_SELECT_ONLY);
  hs_commands_show_menu(self, (HsPoint){x, y});
}

static void on_drag_begun(HsDiagram *self, double x, double y) {
  HsPointer *pointer = self->pointer;
  gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
  hs_pointer_cancel(self);
  if (self->scene == NULL)
    return;
  hover(self, x, y);
  pointer->kind = DRAG_PRESSED;
  pointer->pressed = pointer->hovered;
  pointer->start = pointer->point = hs_canvas_to_scene(self->canvas, (HsPoint){x, y});
}

static gboolean can_reorder(const HsSceneElement *element) {
  HsGesture gesture;
  return hs_reorder_step(element, -1, &gesture) || hs_reorder_step(element, 1, &gesture);
}

static void follow(HsDiagram *self) {
  HsPointer *pointer = self->pointer;
  pointer->point = hs_canvas_to_scene(self->canvas, pointer->in_view);
  if (pointer->kind == DRAG_LINK)
    hs_linking_move(self, pointer->point);
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

/* How far to pan, if the pointer is past an edge beyond which there is more to see. */
static double edge_step(double at, double room, double before, double after) {
  return at < 0 && before > 0 ? EDGE_STEP : at > room && after > 0 ? -EDGE_STEP : 0;
}

static gboolean pan_at_edge(GtkWidget *canvas, G_GNUC_UNUSED GdkFrameClock *clock, gpointer data) {
  HsDiagram *self = data;
  HsRect seen = hs_canvas_get_visible(self->canvas);
  HsRect all = hs_rect_grow(self->scene->bounds, HS_VIEW_MARGIN);
  double dx = edge_step(self->pointer->in_view.x, gtk_widget_get_width(canvas), seen.x - all.x,
                        all.x + all.width - seen.x - seen.width);
  double dy = edge_step(self->pointer->in_view.y, gtk_widget_get_height(canvas), seen.y - all.y,
                        all.y + all.height - seen.y - seen.height);
  if (dx != 0 || dy != 0) {
    hs_canvas_pan(self->canvas, dx, dy);
    follow(self);
  }
  return G_SOURCE_CONTINUE;
}

static void start_drag(HsDiagram *self) {
  HsPointer *pointer = self->pointer;
  const HsSceneElement *element = pointer->pressed;
  if (element != NULL && !pointer->on_handle && can_reorder(element))
    pointer->kind = DRAG_REORDER;
  else
    pointer->kind = has_handle(element) ? DRAG_LINK : DRAG_BAND;
  if (pointer->kind != DRAG_BAND)
    hs_selection_choose(self, element, HS_SELECT_ONLY);
  if (pointer->kind == DRAG_LINK)
    hs_linking_begin(self, element);
  pointer->hovered = NULL;
  pointer->edge_tick =
      gtk_widget_add_tick_callback(GTK_WIDGET(self->canvas), pan_at_edge, self, NULL);
}

static void on_dragged(HsDiagram *self, double dx, double dy, GtkGestureDrag *drag) {
  HsPointer *pointer = self->pointer;
  HsPoint from = {0, 0};
  gtk_gesture_drag_get_start_point(drag, &from.x, &from.y);
  pointer->in_view = (HsPoint){from.x + dx, from.y + dy};
  if (pointer->kind == DRAG_PRESSED && hypot(dx, dy) > DRAG_THRESHOLD)
    start_drag(self);
  if (pointer->kind > DRAG_PRESSED)
    follow(self);
}

/* Whether a point is on the + or − that ends the name of a component. */
static gboolean is_on_sign(const HsSceneElement *element, HsPoint point) {
  HsRect label = element->label;
  if (element->kind != HS_SCENE_PART || element->block->part == NULL ||
      !hs_part_can_expand(element->block->part))
    return FALSE;
  HsRect sign = {label.x + label.width - label.height / 2, label.y, label.height / 2, label.height};
  return hs_rect_contains(hs_rect_grow(sign, 5), point);
}

static void click(HsDiagram *self, const HsSceneElement *element, gboolean extend) {
  if (element != NULL || !extend)
    hs_selection_choose(self, element, extend ? HS_SELECT_TOGGLE : HS_SELECT_ONLY);
  if (element == NULL || extend)
    return;
  if (element->kind == HS_SCENE_BADGE)
    hs_player_isolate_next(self, element->rule);
  else if (is_on_sign(element, self->pointer->start) && !try_action(self, "expand"))
    try_action(self, "collapse");
}

static void on_drag_ended(HsDiagram *self, G_GNUC_UNUSED double dx, G_GNUC_UNUSED double dy,
                          GtkGestureDrag *drag) {
  HsPointer *pointer = self->pointer;
  HsGesture gesture;
  double line = 0;
  if (self->scene == NULL)
    return;
  if (pointer->kind == DRAG_PRESSED) {
    click(self, pointer->pressed, extends(drag));
  } else if (pointer->kind == DRAG_BAND) {
    if (!extends(drag))
      hs_selection_choose(self, NULL, HS_SELECT_ONLY);
    hs_selection_add_within(self, hs_rect_between(pointer->start, pointer->point));
  } else if (pointer->kind == DRAG_LINK) {
    hs_linking_drop(self, modifiers_of(drag));
  } else if (pointer->kind == DRAG_REORDER &&
             hs_reorder_drop(self->scene, pointer->pressed, pointer->point.y, &gesture, &line)) {
    hs_drawing_make_on(self, gesture, pointer->pressed, NULL);
  }
  hs_pointer_cancel(self);
}

gboolean hs_pointer_cancel(HsDiagram *self) {
  HsPointer *pointer = self->pointer;
  gboolean dragging = pointer->kind > DRAG_PRESSED;
  if (g_cancellable_is_cancelled(self->closed))
    return FALSE;
  if (pointer->edge_tick != 0)
    gtk_widget_remove_tick_callback(GTK_WIDGET(self->canvas), pointer->edge_tick);
  *pointer = (HsPointer){0};
  hs_linking_end(self);
  gtk_widget_set_cursor(GTK_WIDGET(self->canvas), NULL);
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
  return dragging;
}

static void paint_handle(HsDiagram *self, cairo_t *cr, HsPoint centre, gboolean dark) {
  double radius = MIN(HS_PITCH / 3, HANDLE_RADIUS / zoom_of(self));
  cairo_arc(cr, centre.x, centre.y, radius, 0, 2 * G_PI);
  hs_paint_set_ink(cr, HS_INK_SELECTION, dark, 1);
  cairo_fill(cr);
  cairo_rectangle(cr, centre.x - radius * 0.6, centre.y - radius / 8, radius * 1.2, radius / 4);
  cairo_rectangle(cr, centre.x - radius / 8, centre.y - radius * 0.6, radius / 4, radius * 1.2);
  hs_paint_set_ink(cr, HS_INK_PAPER, dark, 1);
  cairo_fill(cr);
}

static void paint_landing(HsDiagram *self, cairo_t *cr, gboolean dark) {
  const HsSceneElement *element = self->pointer->pressed;
  HsGesture gesture;
  double line = 0;
  if (element->kind == HS_SCENE_SERVICE)
    hs_paint_pill(cr, element->row->label,
                  (HsPoint){hs_scene_element_anchor(element).x, self->pointer->point.y},
                  HS_INK_SELECTION, dark);
  if (!hs_reorder_drop(self->scene, element, self->pointer->point.y, &gesture, &line))
    return;
  HsRect core = hs_scene_element_core(element);
  hs_paint_outline(cr, (HsRect){core.x, line - 1.5, MAX(core.width, 48), 3}, HS_INK_SELECTION, dark,
                   1);
}

void hs_pointer_paint(HsDiagram *self, cairo_t *cr) {
  HsPointer *pointer = self->pointer;
  const HsLook *look = hs_canvas_get_look(self->canvas);
  if (pointer->kind == DRAG_BAND) {
    hs_paint_outline(cr, hs_rect_between(pointer->start, pointer->point), HS_INK_SELECTION,
                     look->dark, 0.15);
  } else if (pointer->kind == DRAG_LINK) {
    hs_linking_paint(self, cr);
  } else if (pointer->kind == DRAG_REORDER) {
    paint_landing(self, cr, look->dark);
  } else if (pointer->hovered != NULL) {
    g_autoptr(GPtrArray) elements = g_ptr_array_new();
    g_ptr_array_add(elements, (gpointer)pointer->hovered);
    hs_paint_halo(cr, elements, look, HS_INK_SELECTION, 0.12);
    if (has_handle(pointer->hovered) && !self->broken)
      paint_handle(self, cr, pointer->hovered->head, look->dark);
  }
}

void hs_pointer_init(HsDiagram *self) {
  self->pointer = g_new0(HsPointer, 1);
  GtkEventController *motion = gtk_event_controller_motion_new();
  GtkGesture *drag = gtk_gesture_drag_new();
  GtkGesture *primary = gtk_gesture_click_new(), *secondary = gtk_gesture_click_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(secondary), GDK_BUTTON_SECONDARY);
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(hover), self);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_left), self);
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begun), self);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_dragged), self);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_ended), self);
  g_signal_connect_swapped(drag, "cancel", G_CALLBACK(hs_pointer_cancel), self);
  g_signal_connect_swapped(primary, "released", G_CALLBACK(on_clicked), self);
  g_signal_connect_swapped(secondary, "pressed", G_CALLBACK(on_context_clicked), self);
  g_signal_connect_swapped(self->canvas, "query-tooltip", G_CALLBACK(on_tooltip), self);
  gpointer controllers[] = {motion, primary, secondary, drag};
  for (guint i = 0; i < G_N_ELEMENTS(controllers); i++)
    gtk_widget_add_controller(GTK_WIDGET(self->canvas), controllers[i]);
}

void hs_pointer_free(HsDiagram *self) {
  g_free(self->pointer);
}
