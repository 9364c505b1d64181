/* GTK tells a screen reader only of widgets. So each element of a scene has an empty widget over
 * it, which bears its description and can take the focus. */
#pragma once

#include <gtk/gtk.h>

#include "hvdl/paint/tiles.h"

typedef struct HsProxies HsProxies;

/* The widgets are children of `parent`, until they are freed. */
HsProxies *hs_proxies_new(GtkWidget *parent);
void hs_proxies_free(HsProxies *proxies);

/* Borrows the scene, which may be NULL. */
void hs_proxies_show(HsProxies *proxies, const HsScene *scene);
void hs_proxies_allocate(HsProxies *proxies, HsViewport viewport);
void hs_proxies_focus(HsProxies *proxies, const HsSceneElement *element);
