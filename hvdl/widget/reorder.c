/* What it means to move an element up or down. A link moves along its line. A service moves within
 * its bunch; past the end of that, the whole bunch changes its priority. */
#include <math.h>

#include "hvdl/widget/diagram-private.h"

static int index_in(const HsList *list, gconstpointer item) {
  int index = 0;
  while (list->items[index] != item)
    index++;
  return index;
}

static gboolean move_to(HsGesture *gesture, HsGestureKind kind, int position, const HsList *among) {
  *gesture = (HsGesture){.kind = kind, .position = position};
  return position >= 0 && position < (int)among->length;
}

static const HsNetLink *link_of(const HsSceneElement *element) {
  return element->kind == HS_SCENE_LINK && element->wire->row != NULL ? element->wire->link : NULL;
}

static const HsNetService *service_of(const HsSceneElement *element) {
  return element->kind == HS_SCENE_SERVICE && element->block->kind != HS_BLOCK_BOX
             ? element->row->service
             : NULL;
}

gboolean hs_reorder_step(const HsSceneElement *element, int direction, HsGesture *gesture) {
  const HsNetLink *link = link_of(element);
  if (link != NULL)
    return move_to(gesture, HS_GESTURE_MOVE_LINK, index_in(&link->line->links, link) + direction,
                   &link->line->links);
  const HsNetService *service = service_of(element);
  if (service == NULL)
    return FALSE;
  const HsNetBunch *bunch = service->bunch;
  return move_to(gesture, HS_GESTURE_MOVE_IN_BUNCH, index_in(&bunch->services, service) + direction,
                 &bunch->services) ||
         move_to(gesture, HS_GESTURE_SET_PRIORITY, (int)bunch->level + direction,
                 &bunch->component->bunches);
}

static gboolean drop_link(const HsWire *own, double y, HsGesture *gesture, double *line) {
  const HsWire *nearest = own;
  HS_FOREACH (HsWire, wire, own->row->wires) {
    if (wire->link->line == own->link->line && fabs(wire->y - y) < fabs(nearest->y - y))
      nearest = wire;
  }
  const HsList *links = &own->link->line->links;
  *line = nearest->y + copysign(HS_PITCH / 2, nearest->y - own->y);
  return nearest != own &&
         move_to(gesture, HS_GESTURE_MOVE_LINK, index_in(links, nearest->link), links);
}

static gboolean drop_service(const HsServiceRow *own, double y, HsGesture *gesture, double *line) {
  const HsServiceRow *nearest = own;
  HS_FOREACH (HsServiceRow, row, own->block->rows) {
    if (fabs(row->y - y) < fabs(nearest->y - y))
      nearest = row;
  }
  const HsNetBunch *bunch = nearest->service->bunch;
  gboolean within = bunch == own->service->bunch;
  const HsServiceRow *last = nearest;
  HS_FOREACH (HsServiceRow, row, own->block->rows) {
    if (!within && row->service->bunch == bunch && fabs(row->y - own->y) > fabs(last->y - own->y))
      last = row;
  }
  *line = last->y + (last->y > own->y ? 11 : -25);
  if (!within)
    return move_to(gesture, HS_GESTURE_SET_PRIORITY, bunch->level, &bunch->component->bunches);
  return nearest != own && move_to(gesture, HS_GESTURE_MOVE_IN_BUNCH,
                                   index_in(&bunch->services, nearest->service), &bunch->services);
}

gboolean hs_reorder_drop(const HsScene *scene, const HsSceneElement *element, double y,
                         HsGesture *gesture, double *line) {
  double top = scene->layout->rects[element->block->index].y;
  gboolean moves = link_of(element) != NULL ? drop_link(element->wire, y - top, gesture, line)
                                            : drop_service(element->row, y - top, gesture, line);
  *line += top;
  return moves;
}
