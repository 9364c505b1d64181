/* What is where in a scene, and what it stands for. */
#include "hvdl/scene/scene.h"

static gboolean touches(const HsShape *shape, HsPoint point, double reach) {
  if (!hs_rect_contains(hs_rect_grow(shape->bounds, reach), point))
    return FALSE;
  if (shape->text != NULL || (shape->fill != HS_INK_NONE && shape->kind != HS_SHAPE_GROUND))
    return TRUE;
  return hs_points_near(shape->points, shape->n_points, point, reach + shape->width / 2);
}

static const HsSceneElement *topmost(const HsScene *scene, HsPoint point, double reach) {
  for (guint i = scene->shapes.length; i-- > 0;) {
    const HsShape *shape = scene->shapes.items[i];
    if (touches(shape, point, reach))
      return shape->element;
  }
  return NULL;
}

const HsSceneElement *hs_scene_element_at(const HsScene *scene, HsPoint point, double reach) {
  const HsSceneElement *element = topmost(scene, point, 0.5);
  return element != NULL ? element : topmost(scene, point, reach);
}

HsPoint hs_scene_element_anchor(const HsSceneElement *element) {
  if (element->kind == HS_SCENE_LINK)
    return element->head;
  return hs_rect_centre(element->label.width > 0 ? element->label : element->bounds);
}

gboolean hs_scene_element_meets(const HsSceneElement *element, HsRect rect) {
  if (!hs_rect_meets(element->bounds, rect))
    return FALSE;
  HS_FOREACH (HsShape, shape, element->shapes) {
    gboolean sprawls = shape->kind == HS_SHAPE_GROUND || shape->kind == HS_SHAPE_WIRE;
    if (!sprawls && hs_rect_meets(shape->bounds, rect))
      return TRUE;
  }
  return hs_rect_contains(rect, hs_scene_element_anchor(element));
}

HsRect hs_scene_element_core(const HsSceneElement *element) {
  HsPoint anchor = hs_scene_element_anchor(element);
  return hs_rect_grow(element->label.width > 0 ? element->label : hs_rect_between(anchor, anchor),
                      12);
}

const char *hs_scene_element_name(const HsSceneElement *element) {
  if (element->kind == HS_SCENE_SERVICE)
    return element->row->service->name;
  const HsPart *part = element->kind == HS_SCENE_PART ? element->block->part : NULL;
  return part != NULL ? part->name : NULL;
}

static void add_rows(const HsBlock *block, GPtrArray *services) {
  HS_FOREACH (HsServiceRow, row, block->rows)
    g_ptr_array_add(services, (gpointer)row->service);
}

GPtrArray *hs_scene_element_services(const HsScene *scene, const HsSceneElement *element) {
  GPtrArray *services = g_ptr_array_new();
  const HsBlock *own = element->block;
  if (element->kind == HS_SCENE_SERVICE) {
    g_ptr_array_add(services, (gpointer)element->row->service);
  } else if (element->kind == HS_SCENE_PART && own->part != NULL) {
    HS_FOREACH (HsBinding, binding, own->part->bindings) {
      if (binding->port->provider && binding->service != NULL)
        g_ptr_array_add(services, binding->service);
    }
  } else if (element->kind == HS_SCENE_COMPONENT && own->replication == NULL) {
    add_rows(own, services);
  } else if (element->kind == HS_SCENE_COMPONENT) {
    HS_FOREACH (HsBlock, block, scene->figure->blocks) {
      if (block->component != NULL && block->component->replication == own->replication)
        add_rows(block, services);
    }
  }
  return services;
}
