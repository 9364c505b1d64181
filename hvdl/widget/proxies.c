#include "hvdl/widget/proxies.h"

#include <adwaita.h>

/* In a larger scene, the other elements share the widgets, and get one when they take the focus. */
#define MOST_PROXIES 200

struct HsProxies {
  GtkWidget *parent;
  guint count;
  GtkWidget *widgets[MOST_PROXIES];
  const HsSceneElement *elements[MOST_PROXIES];
};

HsProxies *hs_proxies_new(GtkWidget *parent) {
  HsProxies *proxies = g_new0(HsProxies, 1);
  proxies->parent = parent;
  return proxies;
}

void hs_proxies_free(HsProxies *proxies) {
  while (proxies->count > 0)
    gtk_widget_unparent(proxies->widgets[--proxies->count]);
  g_free(proxies);
}

static GtkWidget *assign(HsProxies *proxies, const HsSceneElement *element) {
  guint slot = element->index % MOST_PROXIES;
  g_autofree char *description = hs_scene_element_describe(element);
  proxies->elements[slot] = element;
  gtk_accessible_update_property(GTK_ACCESSIBLE(proxies->widgets[slot]),
                                 GTK_ACCESSIBLE_PROPERTY_LABEL, description, -1);
  return proxies->widgets[slot];
}

void hs_proxies_show(HsProxies *proxies, const HsScene *scene) {
  guint count = scene != NULL ? MIN(MOST_PROXIES, scene->elements.length) : 0;
  if (gtk_widget_get_focus_child(proxies->parent) != NULL)
    gtk_widget_grab_focus(proxies->parent);
  while (proxies->count > count)
    gtk_widget_unparent(proxies->widgets[--proxies->count]);
  while (proxies->count < count) {
    GtkWidget *widget = g_object_new(ADW_TYPE_BIN, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
                                     "focusable", TRUE, "can-target", FALSE, NULL);
    gtk_widget_set_parent(widget, proxies->parent);
    proxies->widgets[proxies->count++] = widget;
  }
  for (guint i = 0; i < count; i++)
    assign(proxies, scene->elements.items[i]);
  gtk_widget_queue_allocate(proxies->parent);
}

void hs_proxies_allocate(HsProxies *proxies, HsViewport viewport) {
  for (guint i = 0; i < proxies->count; i++) {
    HsRect bounds = proxies->elements[i]->bounds;
    HsPoint corner = hs_viewport_to_view(viewport, (HsPoint){bounds.x, bounds.y});
    GtkAllocation place = {corner.x, corner.y, bounds.width * viewport.zoom,
                           bounds.height * viewport.zoom};
    gtk_widget_measure(proxies->widgets[i], GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_size_allocate(proxies->widgets[i], &place, -1);
  }
}

void hs_proxies_focus(HsProxies *proxies, const HsSceneElement *element) {
  gtk_widget_grab_focus(assign(proxies, element));
  gtk_widget_queue_allocate(proxies->parent);
}
