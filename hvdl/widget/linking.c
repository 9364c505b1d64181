/* A drag from the head of a service. To judge a target costs an analysis, so they are judged a few
 * at a time on another thread, those nearest the pointer first, and light up as answers come. */
#include <math.h>

#include "hvdl/widget/diagram-private.h"

#define BATCH 6

/* A drop in the open makes a new service only this far from where the drag began. */
#define LEAST_LENGTH 28.0

typedef struct HsLinking {
  const HsSceneElement *from, *over;
  HsPoint point;
  GHashTable *verdicts; /* From an element to "" or a few words. */
  GCancellable *cancellable;
  gboolean asking;
} HsLinking;

typedef struct {
  HsScene *scene;
  const HsNetService *from;
  const HsSceneElement *elements[BATCH];
  const HsNetService *targets[BATCH];
  guint count;
} Question;

const HsNetService *hs_linking_resolve(const HsNetwork *network, const HsSceneElement *element) {
  const HsNetService *service = element->row->service;
  if (service->network == network)
    return service;
  const HsNetService *same = hs_network_find_service(network, service->name);
  gboolean crosses =
      same != NULL && (service->provided_port != NULL || same->consumed_port != NULL);
  return crosses ? same : NULL;
}

const char *hs_linking_get_verdict(HsDiagram *self, const HsSceneElement *target) {
  return self->linking != NULL ? g_hash_table_lookup(self->linking->verdicts, target) : NULL;
}

static void free_question(gpointer data) {
  hs_scene_unref(((Question *)data)->scene);
  g_free(data);
}

static void judge(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                  GCancellable *cancellable) {
  Question *question = data;
  GArray *answers = hs_gesture_link_targets(question->scene->analysis, question->from,
                                            question->targets, question->count, cancellable);
  g_task_return_pointer(task, answers, answers != NULL ? (GDestroyNotify)g_array_unref : NULL);
}

static void ask(HsDiagram *self);

static void on_judged(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(GArray) answers = g_task_propagate_pointer(G_TASK(result), NULL);
  if (answers == NULL)
    return;
  HsDiagram *self = data;
  const Question *question = g_task_get_task_data(G_TASK(result));
  for (guint i = 0; i < question->count; i++) {
    const HsGestureTarget *answer = &g_array_index(answers, HsGestureTarget, i);
    char *verdict = answer->rule != 0 ? g_strdup_printf(_("Rule %u"), answer->rule)
                                      : g_strdup(answer->legal ? "" : _("Not allowed"));
    g_hash_table_insert(self->linking->verdicts, (gpointer)question->elements[i], verdict);
  }
  self->linking->asking = FALSE;
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
  ask(self);
}

static double distance(HsPoint one, HsPoint other) {
  return hypot(one.x - other.x, one.y - other.y);
}

static int compare_distances(gconstpointer one, gconstpointer other, gpointer point) {
  double a = distance((*(HsSceneElement *const *)one)->head, *(HsPoint *)point);
  double b = distance((*(HsSceneElement *const *)other)->head, *(HsPoint *)point);
  return (a > b) - (a < b);
}

static GPtrArray *list_unjudged(HsDiagram *self) {
  HsLinking *linking = self->linking;
  GPtrArray *elements = g_ptr_array_new();
  HsRect seen = hs_canvas_get_visible(self->canvas);
  HS_FOREACH (HsSceneElement, element, self->scene->elements) {
    if (element->kind != HS_SCENE_SERVICE || element == linking->from ||
        !hs_rect_meets(element->bounds, seen) || g_hash_table_contains(linking->verdicts, element))
      continue;
    if (hs_linking_resolve(linking->from->row->service->network, element) == NULL)
      g_hash_table_insert(linking->verdicts, element, g_strdup(_("Another level")));
    else
      g_ptr_array_add(elements, element);
  }
  g_ptr_array_sort_with_data(elements, compare_distances, &linking->point);
  return elements;
}

static void ask(HsDiagram *self) {
  HsLinking *linking = self->linking;
  if (linking->asking)
    return;
  g_autoptr(GPtrArray) elements = list_unjudged(self);
  if (elements->len == 0)
    return;
  Question *question = g_new0(Question, 1);
  question->scene = hs_scene_ref(self->scene);
  question->from = linking->from->row->service;
  question->count = MIN(BATCH, elements->len);
  for (guint i = 0; i < question->count; i++) {
    question->elements[i] = elements->pdata[i];
    question->targets[i] = hs_linking_resolve(question->from->network, elements->pdata[i]);
  }
  linking->asking = TRUE;
  g_autoptr(GTask) task = g_task_new(NULL, linking->cancellable, on_judged, self);
  g_task_set_task_data(task, question, free_question);
  g_task_run_in_thread(task, judge);
}

void hs_linking_begin(HsDiagram *self, const HsSceneElement *from) {
  hs_card_dismiss(self);
  self->linking = g_new(HsLinking, 1);
  *self->linking = (HsLinking){.from = from,
                               .point = from->head,
                               .verdicts = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                               .cancellable = g_cancellable_new()};
}

/* The service that is pointed at, or the one that a wire leads to, or the nearest on a line. */
static const HsSceneElement *service_at(HsDiagram *self, HsPoint point) {
  const HsSceneElement *element = hs_pointer_element_at(self, point);
  if (element == NULL || element->kind == HS_SCENE_SERVICE)
    return element;
  if (element->kind == HS_SCENE_LINK)
    return element->wire->to != NULL ? hs_scene_find_service(self->scene, element->wire->to->key)
                                     : NULL;
  const HsSceneElement *nearest = NULL;
  for (guint i = 0; element->block != NULL && i < element->block->rows.length; i++) {
    const HsServiceRow *row = element->block->rows.items[i];
    const HsSceneElement *other = hs_scene_find_service(self->scene, row->key);
    if (nearest == NULL || distance(other->head, point) < distance(nearest->head, point))
      nearest = other;
  }
  return nearest;
}

void hs_linking_move(HsDiagram *self, HsPoint point) {
  self->linking->point = point;
  self->linking->over = service_at(self, point);
  ask(self);
}

static gboolean would_add_service(HsDiagram *self) {
  const HsLinking *linking = self->linking;
  return linking->over == NULL && distance(linking->point, linking->from->head) > LEAST_LENGTH &&
         hs_rect_contains(hs_canvas_get_visible(self->canvas), linking->point);
}

void hs_linking_drop(HsDiagram *self, GdkModifierType modifiers) {
  const HsLinking *linking = self->linking;
  HsGesture gesture = {.kind = HS_GESTURE_ADD_LINK,
                       .together = (modifiers & GDK_SHIFT_MASK) != 0,
                       .interleaved = (modifiers & GDK_CONTROL_MASK) != 0};
  if (linking->over != NULL ? linking->over != linking->from : would_add_service(self))
    hs_drawing_make_on(self, gesture, linking->from, linking->over);
}

void hs_linking_end(HsDiagram *self) {
  HsLinking *linking = g_steal_pointer(&self->linking);
  if (linking == NULL)
    return;
  g_cancellable_cancel(linking->cancellable);
  g_object_unref(linking->cancellable);
  g_hash_table_unref(linking->verdicts);
  g_free(linking);
}

static void paint_verdicts(HsDiagram *self, cairo_t *cr, gboolean dark) {
  g_autoptr(GPtrArray) legal = g_ptr_array_new();
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, self->linking->verdicts);
  for (gpointer key, value; g_hash_table_iter_next(&iter, &key, &value);) {
    const HsSceneElement *element = key;
    const char *verdict = value;
    if (verdict[0] == '\0')
      g_ptr_array_add(legal, key);
    else
      hs_paint_pill(cr, verdict, (HsPoint){hs_scene_element_anchor(element).x, element->head.y + 6},
                    HS_INK_BADGE, dark);
  }
  hs_diagram_paint_halo(self, cr, legal, HS_INK_SHARED);
}

void hs_linking_paint(HsDiagram *self, cairo_t *cr) {
  const HsLinking *linking = self->linking;
  gboolean dark = hs_canvas_get_look(self->canvas)->dark;
  const HsSceneElement *over = linking->over != linking->from ? linking->over : NULL;
  const char *verdict = hs_linking_get_verdict(self, over);
  gboolean refused = verdict != NULL && verdict[0] != '\0';
  hs_paint_proposal(cr, linking->from->head, over != NULL ? over->tail : linking->point,
                    refused ? HS_INK_BREACH : HS_INK_SELECTION, dark);
  paint_verdicts(self, cr, dark);
  if (would_add_service(self))
    hs_paint_pill(cr, _("New service"), (HsPoint){linking->point.x, linking->point.y - 16},
                  HS_INK_SELECTION, dark);
}
