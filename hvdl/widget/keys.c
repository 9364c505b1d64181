/* Going from element to element by keyboard. The arrows go by place, and Page Up and Page Down go
 * through them all in turn. Shift adds to the selection, and Ctrl leaves it as it is. */
#include <math.h>

#include "hvdl/widget/diagram-private.h"

#define PAN_STEP 60.0

/* How much worse it is to be off to the side than to be further on. */
#define SIDEWAYS_COST 3.0

static const HsSceneElement *in_turn(const HsScene *scene, const HsSceneElement *from, int step) {
  guint count = scene->elements.length;
  if (from == NULL)
    return scene->elements.items[step > 0 ? 0 : count - 1];
  return scene->elements.items[(from->index + count + step) % count];
}

static const HsSceneElement *toward(const HsScene *scene, const HsSceneElement *from, HsPoint way) {
  if (from == NULL)
    return scene->elements.items[0];
  const HsSceneElement *best = from;
  double least = INFINITY;
  HsPoint start = hs_scene_element_anchor(from);
  HS_FOREACH (HsSceneElement, element, scene->elements) {
    HsPoint end = hs_scene_element_anchor(element);
    double along = (end.x - start.x) * way.x + (end.y - start.y) * way.y;
    double aside = fabs((end.x - start.x) * way.y + (end.y - start.y) * way.x);
    if (along > HS_PITCH / 2 && along + SIDEWAYS_COST * aside < least) {
      least = along + SIDEWAYS_COST * aside;
      best = element;
    }
  }
  return best;
}

static HsPoint way_of(guint key) {
  return (HsPoint){(key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                   (key == GDK_KEY_Down) - (key == GDK_KEY_Up)};
}

static const HsSceneElement *destination(HsDiagram *self, guint key, GdkModifierType modifiers) {
  const HsSceneElement *from = hs_diagram_find(self, self->cursor);
  HsPoint way = way_of(key);
  if (way.x != 0 || way.y != 0)
    return toward(self->scene, from, way);
  if ((modifiers & GDK_CONTROL_MASK) != 0)
    return NULL;
  if (key == GDK_KEY_Page_Down || key == GDK_KEY_Page_Up)
    return in_turn(self->scene, from, key == GDK_KEY_Page_Down ? 1 : -1);
  if (key == GDK_KEY_Home || key == GDK_KEY_End)
    return in_turn(self->scene, NULL, key == GDK_KEY_Home ? 1 : -1);
  return NULL;
}

static gboolean on_key(HsDiagram *self, guint key, G_GNUC_UNUSED guint code,
                       GdkModifierType modifiers) {
  gboolean control = (modifiers & GDK_CONTROL_MASK) != 0, shift = (modifiers & GDK_SHIFT_MASK) != 0;
  if (self->scene == NULL || self->scene->elements.length == 0 || (modifiers & GDK_ALT_MASK) != 0)
    return FALSE;
  if (key == GDK_KEY_space) {
    hs_selection_choose(self, hs_diagram_find(self, self->cursor), HS_SELECT_TOGGLE);
    return TRUE;
  }
  const HsSceneElement *element = destination(self, key, modifiers);
  if (element == NULL)
    return FALSE;
  if (control && shift) {
    hs_canvas_pan(self->canvas, -PAN_STEP * way_of(key).x, -PAN_STEP * way_of(key).y);
    return TRUE;
  }
  if (control) {
    g_free(self->cursor);
    self->cursor = g_strdup(element->key);
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
  } else {
    hs_selection_choose(self, element, shift ? HS_SELECT_ALSO : HS_SELECT_ONLY);
  }
  hs_canvas_focus_element(self->canvas, element);
  hs_canvas_reveal(self->canvas, hs_scene_element_core(element));
  return TRUE;
}

void hs_keys_init(HsDiagram *self) {
  GtkEventController *keys = gtk_event_controller_key_new();
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  gtk_widget_add_controller(GTK_WIDGET(self->canvas), keys);
}
