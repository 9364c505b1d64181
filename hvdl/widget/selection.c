/* The selection, which is kept in step with the text's. */
#include "hvdl/widget/diagram-private.h"

gboolean hs_selection_has(HsDiagram *self, const HsSceneElement *element) {
  return g_hash_table_contains(self->selection, element->key);
}

static int compare_places(gconstpointer one, gconstpointer other) {
  const HsSceneElement *a = *(HsSceneElement *const *)one, *b = *(HsSceneElement *const *)other;
  double rise = hs_scene_element_anchor(a).y - hs_scene_element_anchor(b).y;
  return rise != 0 ? (rise > 0) - (rise < 0) : (int)a->index - (int)b->index;
}

static GPtrArray *list_unordered(HsDiagram *self) {
  GPtrArray *elements = g_ptr_array_new();
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, self->selection);
  for (gpointer key; g_hash_table_iter_next(&iter, &key, NULL);)
    g_ptr_array_add(elements, (gpointer)hs_diagram_find(self, key));
  return elements;
}

GPtrArray *hs_selection_list(HsDiagram *self) {
  GPtrArray *elements = list_unordered(self);
  g_ptr_array_sort(elements, compare_places);
  return elements;
}

const HsSceneElement *hs_selection_sole(HsDiagram *self) {
  if (g_hash_table_size(self->selection) != 1)
    return NULL;
  g_autoptr(GPtrArray) elements = list_unordered(self);
  return elements->pdata[0];
}

static void changed(HsDiagram *self) {
  hs_actions_update(self);
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void select_quietly(HsDiagram *self, const HsSceneElement *element, HsSelectMode mode) {
  if (mode == HS_SELECT_ONLY)
    g_hash_table_remove_all(self->selection);
  g_free(self->cursor);
  self->cursor = element != NULL ? g_strdup(element->key) : NULL;
  if (element != NULL &&
      (mode != HS_SELECT_TOGGLE || !g_hash_table_remove(self->selection, element->key)))
    g_hash_table_add(self->selection, g_strdup(element->key));
  changed(self);
}

void hs_selection_choose(HsDiagram *self, const HsSceneElement *element, HsSelectMode mode) {
  select_quietly(self, element, mode);
  if (element != NULL && hs_selection_has(self, element))
    hs_diagram_emit_span(self, "select", element->span);
}

void hs_selection_add_within(HsDiagram *self, HsRect rect) {
  HS_FOREACH (HsSceneElement, element, self->scene->elements) {
    gboolean drawable = element->kind == HS_SCENE_SERVICE || element->kind == HS_SCENE_LINK;
    if (drawable && hs_scene_element_meets(element, rect))
      g_hash_table_add(self->selection, g_strdup(element->key));
  }
  g_autoptr(GPtrArray) elements = hs_selection_list(self);
  if (elements->len > 0)
    hs_selection_choose(self, elements->pdata[0], HS_SELECT_ALSO);
}

void hs_selection_all(HsDiagram *self) {
  hs_selection_add_within(self, self->scene->bounds);
}

static const HsSceneElement *first_of(const HsScene *scene, gconstpointer origin) {
  const HsList *elements = hs_scene_elements_of(scene, origin);
  return elements->length > 0 ? elements->items[0] : NULL;
}

static const HsSceneElement *written_at(const HsScene *scene, guint offset) {
  const HsSource *source = scene->analysis->entry->source;
  const HsNetwork *network = hs_design_network_at(scene->analysis->design, offset);
  HsNetService *service = NULL;
  HsNetLink *link = NULL;
  const HsSceneElement *best = NULL;
  if (network != NULL && hs_network_element_at(network, offset, &service, &link))
    best = link != NULL ? first_of(scene, link) : first_of(scene, service);
  if (best != NULL)
    return best;
  HS_FOREACH (HsSceneElement, element, scene->elements) {
    HsSpan span = element->span;
    if (element->kind == HS_SCENE_LINK || span.source == NULL)
      continue;
    const HsPart *part = element->kind == HS_SCENE_PART ? element->block->part : NULL;
    if (part != NULL && part->process != NULL && !hs_span_touches(span, source, offset))
      span = part->process->span;
    if (hs_span_touches(span, source, offset) && (part == NULL || part->process != network) &&
        (best == NULL || element->span.start > best->span.start))
      best = element;
  }
  return best;
}

const HsSceneElement *hs_selection_follow_caret(HsDiagram *self, guint offset) {
  const HsSceneElement *element = written_at(self->scene, offset);
  select_quietly(self, element, HS_SELECT_ONLY);
  return element;
}

static gboolean is_gone(gpointer key, G_GNUC_UNUSED gpointer value, gpointer self) {
  return hs_diagram_find(self, key) == NULL;
}

void hs_selection_scene_changed(HsDiagram *self) {
  g_hash_table_foreach_remove(self->selection, is_gone, self);
}

void hs_selection_paint(HsDiagram *self, cairo_t *cr) {
  g_autoptr(GPtrArray) elements = list_unordered(self);
  hs_diagram_paint_halo(self, cr, elements, HS_INK_SELECTION);
  const HsSceneElement *cursor = hs_diagram_find(self, self->cursor);
  if (cursor == NULL || gtk_widget_get_focus_child(GTK_WIDGET(self->canvas)) == NULL ||
      hs_selection_sole(self) == cursor)
    return;
  hs_paint_outline(cr, hs_rect_grow(hs_scene_element_core(cursor), -6), HS_INK_SELECTION,
                   hs_canvas_get_look(self->canvas)->dark, 0);
}
