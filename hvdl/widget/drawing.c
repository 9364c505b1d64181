/* Makes gestures. Each waits its turn as an intent, which names elements by key. When the picture
 * is current it is resolved, tried on another thread, and then either applied or refused. */
#include "hvdl/widget/diagram-private.h"

typedef struct {
  HsArena *arena; /* It holds the intent itself. */
  HsGesture gesture;
  HsList keys;
  const char *target_key;
  HsScene *scene; /* Against which it was resolved. */
} Intent;

typedef struct HsDrawings {
  GQueue waiting;
  gboolean working;
  gboolean held;
  char *made; /* The name of what the last gesture made, to select in the next scene. */
  HsGestureResult *refusal;
  const HsNetwork *refused_in;
} HsDrawings;

static void free_intent(gpointer data) {
  Intent *intent = data;
  g_clear_pointer(&intent->scene, hs_scene_unref);
  hs_arena_free(intent->arena);
}

static const char *copy(HsArena *arena, const char *text) {
  return text != NULL ? hs_arena_strdup(arena, text) : NULL;
}

static Intent *new_intent(HsGesture gesture) {
  HsArena *arena = hs_arena_new();
  Intent *intent = HS_NEW(arena, Intent);
  *intent = (Intent){.arena = arena, .gesture = gesture};
  intent->gesture.name = copy(arena, gesture.name);
  intent->gesture.count = copy(arena, gesture.count);
  return intent;
}

static void add_key(Intent *intent, const HsSceneElement *element) {
  hs_list_append(intent->arena, &intent->keys, hs_arena_strdup(intent->arena, element->key));
}

static gboolean resolve_elements(HsDiagram *self, Intent *intent) {
  HsList services = {0}, links = {0};
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  HS_FOREACH (char, key, intent->keys) {
    const HsSceneElement *element = hs_diagram_find(self, key);
    if (element == NULL)
      return FALSE;
    g_autoptr(GPtrArray) own = hs_scene_element_services(self->scene, element);
    for (guint i = 0; i < own->len; i++) {
      if (g_hash_table_add(seen, own->pdata[i]))
        hs_list_append(intent->arena, &services, own->pdata[i]);
    }
    if (element->kind == HS_SCENE_LINK && element->wire->link != NULL)
      hs_list_append(intent->arena, &links, (gpointer)element->wire->link);
  }
  intent->gesture.services = (const HsNetService *const *)services.items;
  intent->gesture.n_services = services.length;
  intent->gesture.links = (const HsNetLink *const *)links.items;
  intent->gesture.n_links = links.length;
  return TRUE;
}

/* FALSE if its services and links are of more than one level. */
static gboolean resolve_network(HsDiagram *self, HsGesture *gesture) {
  const HsNetwork *network = NULL;
  for (guint i = 0; i < gesture->n_services + gesture->n_links; i++) {
    const HsNetService *service = i < gesture->n_services
                                      ? gesture->services[i]
                                      : gesture->links[i - gesture->n_services]->from;
    if (network != NULL && network != service->network)
      return FALSE;
    network = service->network;
  }
  gesture->network = network != NULL ? network : self->scene->network;
  return TRUE;
}

/* Returns why it cannot be done, or NULL. */
static const char *resolve(HsDiagram *self, Intent *intent) {
  HsGesture *gesture = &intent->gesture;
  const HsSceneElement *target = hs_diagram_find(self, intent->target_key);
  if (!resolve_elements(self, intent) || (intent->target_key != NULL && target == NULL))
    return _("What you chose is no longer in the design.");
  if (!resolve_network(self, gesture) ||
      (target != NULL && (gesture->target = hs_linking_resolve(gesture->network, target)) == NULL))
    return _("These services belong to different levels of the design.");
  if (gesture->kind == HS_GESTURE_ADD_LINK && gesture->name != NULL)
    gesture->target = hs_network_find_service(gesture->network, gesture->name);
  g_clear_pointer(&intent->scene, hs_scene_unref);
  intent->scene = hs_scene_ref(self->scene);
  return NULL;
}

static void apply(HsDiagram *self, const HsGestureResult *result) {
  if (result->n_edits == 0)
    return;
  g_free(self->drawings->made);
  self->drawings->made = g_strdup(result->name);
  g_signal_emit_by_name(self, "edit", result->edits, result->n_edits, result->description);
}

static void light_cycle(HsDiagram *self) {
  const HsGestureResult *refusal = self->drawings->refusal;
  const HsNetwork *network = self->drawings->refused_in;
  if (network == NULL || refusal->cycle[0] == NULL)
    return;
  g_autoptr(GPtrArray) origins = g_ptr_array_new(), lit = g_ptr_array_new();
  for (char **name = refusal->cycle; *name != NULL; name++)
    g_ptr_array_add(origins, hs_network_find_service(network, *name));
  for (char **ends = refusal->cycle_links; ends != NULL && *ends != NULL; ends += 2)
    g_ptr_array_add(origins, hs_network_find_link(network, ends[0], ends[1]));
  hs_diagram_collect(self, &(HsList){origins->pdata, origins->len}, lit);
  hs_canvas_light(self->canvas, lit);
}

static void refuse(HsDiagram *self, HsGestureResult *result, const HsNetwork *network) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (char **words = result->sentences; *words != NULL; words++) {
    g_autofree char *sentence = hs_card_sentence(self, *words);
    g_string_append_printf(text, text->len > 0 ? "\n%s" : "%s", sentence);
  }
  g_autofree char *reason = hs_card_sentence(self, result->reason);
  hs_card_dismiss(self);
  hs_card_show(self, reason, text->str);
  self->drawings->refusal = result;
  self->drawings->refused_in = network;
  light_cycle(self);
  hs_actions_enable(self, "accept-offer", result->legal_form != NULL);
  if (result->legal_form != NULL) {
    gtk_label_set_text(self->card_offer_label, result->legal_form->description);
    gtk_widget_show(self->card_offer);
  }
}

static void try_gesture(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                        GCancellable *cancellable) {
  Intent *intent = data;
  g_task_return_pointer(task,
                        hs_gesture_make(intent->scene->analysis, &intent->gesture, cancellable),
                        (GDestroyNotify)hs_gesture_result_free);
}

static void proceed(HsDiagram *self);

static void on_tried(G_GNUC_UNUSED GObject *source, GAsyncResult *outcome, gpointer data) {
  g_autoptr(HsGestureResult) result = g_task_propagate_pointer(G_TASK(outcome), NULL);
  Intent *intent = g_task_get_task_data(G_TASK(outcome));
  if (result == NULL) {
    free_intent(intent);
    return;
  }
  HsDiagram *self = data;
  self->drawings->working = FALSE;
  if (!self->broken && (!hs_diagram_is_current(self) || intent->scene != self->scene)) {
    g_queue_push_head(&self->drawings->waiting, intent);
  } else {
    if (!self->broken && result->accepted)
      apply(self, result);
    else if (!self->broken)
      refuse(self, g_steal_pointer(&result), intent->gesture.network);
    free_intent(intent);
  }
  proceed(self);
}

static void proceed(HsDiagram *self) {
  HsDrawings *drawings = self->drawings;
  while (!drawings->working && !drawings->held && hs_diagram_is_current(self) &&
         drawings->waiting.length > 0) {
    Intent *intent = g_queue_pop_head(&drawings->waiting);
    const char *obstacle = resolve(self, intent);
    if (obstacle != NULL) {
      hs_card_show(self, obstacle, NULL);
      free_intent(intent);
      continue;
    }
    drawings->working = TRUE;
    g_autoptr(GTask) task = g_task_new(NULL, self->closed, on_tried, self);
    g_task_set_task_data(task, intent, NULL);
    g_task_run_in_thread(task, try_gesture);
  }
}

void hs_diagram_hold_gestures(HsDiagram *self, gboolean held) {
  self->drawings->held = held;
  proceed(self);
}

static void submit(HsDiagram *self, Intent *intent) {
  hs_card_dismiss(self);
  if (self->broken) {
    hs_card_show(self, _("Mend the syntax error in the text before you draw."), NULL);
    free_intent(intent);
    return;
  }
  g_queue_push_tail(&self->drawings->waiting, intent);
  proceed(self);
}

void hs_drawing_make(HsDiagram *self, HsGesture gesture) {
  Intent *intent = new_intent(gesture);
  g_autoptr(GPtrArray) elements = hs_selection_list(self);
  for (guint i = 0; i < elements->len; i++)
    add_key(intent, elements->pdata[i]);
  submit(self, intent);
}

void hs_drawing_make_on(HsDiagram *self, HsGesture gesture, const HsSceneElement *element,
                        const HsSceneElement *target) {
  Intent *intent = new_intent(gesture);
  if (element != NULL)
    add_key(intent, element);
  if (target != NULL)
    intent->target_key = copy(intent->arena, target->key);
  submit(self, intent);
}

void hs_drawing_abandon(HsDiagram *self) {
  g_queue_clear_full(&self->drawings->waiting, free_intent);
  g_clear_pointer(&self->drawings->made, g_free);
}

static const HsSceneElement *find_named(const HsScene *scene, const char *name) {
  const HsSceneElement *found = hs_scene_find_service(scene, name);
  for (guint i = 0; found == NULL && i < scene->elements.length; i++) {
    const HsSceneElement *element = scene->elements.items[i];
    if (g_strcmp0(hs_scene_element_name(element), name) == 0)
      found = element;
  }
  return found;
}

void hs_drawing_scene_changed(HsDiagram *self) {
  if (!hs_diagram_is_current(self))
    return;
  g_autofree char *made = g_steal_pointer(&self->drawings->made);
  const HsSceneElement *element = made != NULL ? find_named(self->scene, made) : NULL;
  if (element != NULL) {
    hs_selection_choose(self, element, HS_SELECT_ONLY);
    hs_canvas_reveal(self->canvas, hs_scene_element_core(element));
  }
  proceed(self);
}

gboolean hs_drawing_is_busy(HsDiagram *self) {
  return self->drawings->working || self->drawings->held || self->drawings->waiting.length > 0;
}

void hs_drawing_accept_offer(HsDiagram *self) {
  g_autoptr(HsGestureResult) refusal = g_steal_pointer(&self->drawings->refusal);
  hs_card_dismiss(self);
  apply(self, refusal->legal_form);
}

void hs_drawing_forget_refusal(HsDiagram *self) {
  if (self->drawings->refusal == NULL)
    return;
  g_clear_pointer(&self->drawings->refusal, hs_gesture_result_free);
  hs_card_dismiss(self);
}

static const HsSceneElement *refused_service(HsDiagram *self, const char *name) {
  const HsList *elements =
      hs_scene_elements_of(self->scene, hs_network_find_service(self->drawings->refused_in, name));
  return elements->length > 0 ? elements->items[0] : NULL;
}

/* The links of the cycle that the gesture would have added. */
void hs_drawing_paint(HsDiagram *self, cairo_t *cr) {
  const HsGestureResult *refusal = self->drawings->refusal;
  if (refusal == NULL || self->drawings->refused_in == NULL)
    return;
  for (char **ends = refusal->cycle_links; ends != NULL && *ends != NULL; ends += 2) {
    const HsSceneElement *from = refused_service(self, ends[0]);
    const HsSceneElement *to = refused_service(self, ends[1]);
    if (from != NULL && to != NULL &&
        hs_network_find_link(self->drawings->refused_in, ends[0], ends[1]) == NULL)
      hs_paint_proposal(cr, from->head, to->tail, HS_INK_BREACH,
                        hs_canvas_get_look(self->canvas)->dark);
  }
}

void hs_drawing_init(HsDiagram *self) {
  self->drawings = g_new0(HsDrawings, 1);
}

void hs_drawing_free(HsDiagram *self) {
  hs_drawing_abandon(self);
  g_clear_pointer(&self->drawings->refusal, hs_gesture_result_free);
  g_free(self->drawings);
}
