/* The actions, and when each is enabled. An action may rely on what enables it. */
#include "hvdl/widget/diagram-private.h"
#include "hvdl/widget/saving.h"

#define ZOOM_STEP 1.25

static const char *const sharings[] = {"plain", "shared", "synchronized", "distributed", NULL};
static const char *const roles[] = {"internal", "provided", "consumed", NULL};

static GPtrArray *selected_services(HsDiagram *self) {
  g_autoptr(GPtrArray) elements = hs_selection_list(self);
  GPtrArray *services = g_ptr_array_new();
  for (guint i = 0; i < elements->len; i++)
    g_ptr_array_extend_and_steal(services,
                                 hs_scene_element_services(self->scene, elements->pdata[i]));
  return services;
}

static const HsNetService *first_service(HsDiagram *self) {
  g_autoptr(GPtrArray) services = selected_services(self);
  return services->len > 0 ? services->pdata[0] : NULL;
}

static const HsNetLink *sole_link(HsDiagram *self) {
  const HsSceneElement *sole = hs_selection_sole(self);
  return sole != NULL && sole->kind == HS_SCENE_LINK ? sole->wire->link : NULL;
}

/* With the link before it, or after it if it is the first. */
static gboolean is_together(const HsNetLink *link) {
  const HsList *links = &link->line->links;
  for (guint i = 1; i < links->length; i++) {
    const HsNetLink *before = links->items[i - 1], *after = links->items[i];
    if (after == link || before == link)
      return before->group == after->group;
  }
  return FALSE;
}

static void make(HsDiagram *self, HsGestureKind kind) {
  hs_drawing_make(self, (HsGesture){.kind = kind});
}

static void add_service(HsDiagram *self) {
  hs_drawing_make_on(self, (HsGesture){.kind = HS_GESTURE_ADD_SERVICE}, NULL, NULL);
}

static void on_renamed(HsDiagram *self, const char *name) {
  if (name != NULL && first_service(self) != NULL)
    hs_drawing_make(self, (HsGesture){.kind = HS_GESTURE_RENAME, .name = name});
}

static void rename_service(HsDiagram *self) {
  hs_diagram_ask(self, NULL, first_service(self)->name, on_renamed);
}

static void on_target_named(HsDiagram *self, const char *name) {
  if (first_service(self) != NULL)
    hs_drawing_make(self, (HsGesture){.kind = HS_GESTURE_ADD_LINK, .name = name});
}

static void depend(HsDiagram *self) {
  hs_diagram_ask(self, _("Depend on this service, old or new"), "", on_target_named);
}

static void on_added_named(HsDiagram *self, const char *name) {
  hs_drawing_make(self, (HsGesture){.kind = HS_GESTURE_ADD_COMPONENT, .name = name});
}

static void add_component(HsDiagram *self) {
  hs_diagram_ask(self, _("Name of the component"), "", on_added_named);
}

static void on_made_named(HsDiagram *self, const char *name) {
  if (first_service(self) != NULL)
    hs_drawing_make(self, (HsGesture){.kind = HS_GESTURE_MAKE_COMPONENT, .name = name});
}

static void make_component(HsDiagram *self) {
  hs_diagram_ask(self, _("Name of the component"), "", on_made_named);
}

static void on_counted(HsDiagram *self, const char *count) {
  if (first_service(self) != NULL)
    hs_drawing_make(self, (HsGesture){.kind = HS_GESTURE_REPLICATE, .count = count});
}

static void replicate(HsDiagram *self) {
  const HsNetReplication *replication = first_service(self)->bunch->component->replication;
  hs_diagram_ask(self, _("Number of instances (empty for one)"),
                 replication != NULL ? replication->count.text : "2", on_counted);
}

static void on_degree(HsDiagram *self, const char *text) {
  const HsNetService *service = first_service(self);
  HsGesture gesture = {.kind = HS_GESTURE_SET_SHARING};
  if (text != NULL &&
      !g_ascii_string_to_unsigned(text, 10, 2, G_MAXUINT64, &gesture.degree, NULL)) {
    hs_card_dismiss(self);
    hs_card_show(self, _("A degree is a whole number, 2 or more."), NULL);
  } else if (service != NULL) {
    gesture.sharing = service->sharing;
    hs_drawing_make(self, gesture);
  }
}

static void set_degree(HsDiagram *self) {
  guint64 degree = first_service(self)->degree;
  g_autofree char *text = g_strdup_printf("%" G_GUINT64_FORMAT, MAX(2, degree));
  hs_diagram_ask(self, _("Degree (empty for none)"), text, on_degree);
}

static void delete_selection(HsDiagram *self) {
  make(self, HS_GESTURE_DELETE);
}

static void bunch(HsDiagram *self) {
  make(self, HS_GESTURE_GROUP_BUNCH);
}

static void alternate(HsDiagram *self) {
  make(self, HS_GESTURE_GROUP_ALTERNATION);
}

static void ungroup(HsDiagram *self) {
  make(self, HS_GESTURE_UNGROUP);
}

static void move(HsDiagram *self, int direction) {
  HsGesture gesture;
  if (hs_reorder_step(hs_selection_sole(self), direction, &gesture))
    hs_drawing_make(self, gesture);
}

static void move_up(HsDiagram *self) {
  move(self, -1);
}

static void move_down(HsDiagram *self) {
  move(self, 1);
}

static void interleave(HsDiagram *self) {
  hs_drawing_make(self, (HsGesture){.kind = HS_GESTURE_SET_INTERLEAVED,
                                    .interleaved = !sole_link(self)->interleaved});
}

static void join(HsDiagram *self) {
  hs_drawing_make(self, (HsGesture){.kind = HS_GESTURE_SET_TOGETHER,
                                    .together = !is_together(sole_link(self))});
}

static guint index_of(const char *const *words, GVariant *word) {
  guint index = 0;
  while (words[index + 1] != NULL && strcmp(words[index], g_variant_get_string(word, NULL)) != 0)
    index++;
  return index;
}

static void on_sharing(HsDiagram *self, GVariant *word) {
  HsGesture gesture = {.kind = HS_GESTURE_SET_SHARING, .sharing = index_of(sharings, word)};
  gesture.degree = gesture.sharing > HS_NET_SHARED ? first_service(self)->degree : 0;
  hs_drawing_make(self, gesture);
}

static void on_role(HsDiagram *self, GVariant *word) {
  hs_drawing_make(self,
                  (HsGesture){.kind = HS_GESTURE_SET_INTERFACE, .role = index_of(roles, word)});
}

static void reveal(HsDiagram *self) {
  hs_diagram_emit_span(self, "reveal", hs_selection_sole(self)->span);
}

static void open_element(HsDiagram *self) {
  const HsSceneElement *sole = hs_selection_sole(self);
  const HsPart *part = sole->kind == HS_SCENE_PART ? sole->block->part : NULL;
  if (sole->kind == HS_SCENE_BADGE)
    hs_player_isolate_next(self, sole->rule);
  else if (part != NULL && hs_part_can_expand(part))
    hs_levels_enter(self);
  else
    reveal(self);
}

static void isolate(HsDiagram *self) {
  hs_player_isolate_next(self, 0);
}

static void dismiss(HsDiagram *self) {
  if (!hs_pointer_cancel(self) && !hs_card_dismiss(self))
    hs_selection_choose(self, NULL, HS_SELECT_ONLY);
}

static HsPoint middle(HsDiagram *self) {
  return hs_canvas_to_view(self->canvas, hs_rect_centre(hs_canvas_get_visible(self->canvas)));
}

static void show_menu(HsDiagram *self) {
  const HsSceneElement *cursor = hs_diagram_find(self, self->cursor);
  gboolean seen = cursor != NULL && hs_rect_contains(hs_canvas_get_visible(self->canvas),
                                                     hs_scene_element_anchor(cursor));
  hs_commands_show_menu(
      self, seen ? hs_canvas_to_view(self->canvas, hs_scene_element_anchor(cursor)) : middle(self));
}

static void zoom_in(HsDiagram *self) {
  hs_canvas_zoom(self->canvas, ZOOM_STEP, middle(self));
}

static void zoom_out(HsDiagram *self) {
  hs_canvas_zoom(self->canvas, 1 / ZOOM_STEP, middle(self));
}

/* It also makes room for names that have grown. */
static void zoom_fit(HsDiagram *self) {
  hs_canvas_fit(self->canvas);
  if (self->scene->cramped)
    hs_diagram_refresh(self, HS_FOLLOW_ORDER);
}

static GBytes *render(gconstpointer subject, HsFormat format, GError **error) {
  g_autoptr(HsScene) scene = hs_scene_new_roomy((HsScene *)subject);
  return hs_export_scene(scene, format, FALSE, error);
}

static HsSaveable saveable_of(HsDiagram *self) {
  return (HsSaveable){render, hs_scene_ref(self->scene), (GDestroyNotify)hs_scene_unref};
}

static void export_picture(HsDiagram *self) {
  hs_saving_export(GTK_WIDGET(self), saveable_of(self), hs_level_title(self->scene->network), TRUE);
}

static void copy_picture(HsDiagram *self) {
  hs_saving_copy(GTK_WIDGET(self), saveable_of(self));
}

static GSimpleAction *find_action(HsDiagram *self, const char *name) {
  return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), name));
}

void hs_actions_enable(HsDiagram *self, const char *name, gboolean enabled) {
  g_simple_action_set_enabled(find_action(self, name), enabled);
}

static void offer(HsDiagram *self, const char *name, gboolean enabled, GVariant *state) {
  hs_actions_enable(self, name, enabled);
  g_simple_action_set_state(find_action(self, name), state);
}

static guint role_of(const HsNetService *service) {
  return service->provided_port != NULL   ? HS_GESTURE_PROVIDED
         : service->consumed_port != NULL ? HS_GESTURE_CONSUMED
                                          : HS_GESTURE_INTERNAL;
}

static void update_services(HsDiagram *self, gboolean drawable) {
  g_autoptr(GPtrArray) services = selected_services(self);
  const HsNetService *first = drawable && services->len > 0 ? services->pdata[0] : NULL;
  const HsSceneElement *sole = hs_selection_sole(self);
  gboolean one = first != NULL && sole != NULL && sole->kind == HS_SCENE_SERVICE;
  gboolean grouped = FALSE, bunches = FALSE, components = FALSE;
  for (guint i = 0; first != NULL && i < services->len; i++) {
    const HsNetBunch *own = ((const HsNetService *)services->pdata[i])->bunch;
    grouped |= own->component->kind != HS_NET_LONE;
    bunches |= own != first->bunch;
    components |= own->component != first->bunch->component;
  }
  hs_actions_enable(self, "rename", one);
  hs_actions_enable(self, "depend", one);
  gboolean stoppable = sole != NULL && sole->kind == HS_SCENE_SERVICE;
  offer(self, "breakpoint", stoppable,
        g_variant_new_boolean(stoppable && hs_live_has_breakpoint(self, sole->row->service)));
  hs_actions_enable(self, "bunch", bunches);
  hs_actions_enable(self, "alternate", components);
  hs_actions_enable(self, "ungroup", grouped);
  hs_actions_enable(self, "replicate", first != NULL);
  hs_actions_enable(self, "make-component", first != NULL);
  hs_actions_enable(self, "degree", first != NULL && first->sharing > HS_NET_SHARED);
  offer(self, "sharing", first != NULL,
        g_variant_new_string(first != NULL ? sharings[first->sharing] : ""));
  offer(self, "role", first != NULL,
        g_variant_new_string(first != NULL ? roles[role_of(first)] : ""));
}

static void update_links(HsDiagram *self, gboolean drawable) {
  const HsNetLink *link = drawable ? sole_link(self) : NULL;
  const HsSceneElement *sole = drawable ? hs_selection_sole(self) : NULL;
  HsGesture gesture;
  offer(self, "interleaved", link != NULL,
        g_variant_new_boolean(link != NULL && link->interleaved));
  offer(self, "together", link != NULL && link->line->links.length > 1,
        g_variant_new_boolean(link != NULL && is_together(link)));
  hs_actions_enable(self, "move-up", sole != NULL && hs_reorder_step(sole, -1, &gesture));
  hs_actions_enable(self, "move-down", sole != NULL && hs_reorder_step(sole, 1, &gesture));
}

static void update_parts(HsDiagram *self) {
  const HsSceneElement *sole = hs_selection_sole(self);
  const HsBlock *block = sole != NULL && sole->kind != HS_SCENE_LINK ? sole->block : NULL;
  const HsPart *part = block != NULL ? block->part : NULL;
  gboolean boxed = block != NULL && block->kind == HS_BLOCK_BOX;
  gboolean deep = part != NULL && hs_part_can_expand(part);
  gboolean whole = boxed && part == NULL &&
                   gtk_drop_down_get_selected(self->detail_chooser) == HS_DETAIL_INTERFACE;
  hs_actions_enable(self, "enter", part != NULL && part->process != NULL);
  hs_actions_enable(self, "expand",
                    whole || (part != NULL && (boxed || (deep && block->kind != HS_BLOCK_FRAME))));
  hs_actions_enable(self, "collapse", part != NULL && !boxed);
  hs_actions_enable(self, "leave", hs_levels_get_outer(self) != NULL);
  hs_actions_enable(self, "open", sole != NULL);
  hs_actions_enable(self, "reveal", sole != NULL && hs_diagram_owns_span(self, sole->span));
}

void hs_actions_update(HsDiagram *self) {
  static const char *const viewing[] = {"zoom-in", "zoom-out",   "zoom-fit",  "find",
                                        "export",  "copy-image", "select-all"};
  const HsScene *scene = self->scene;
  const HsNetwork *network = scene != NULL ? scene->network : NULL;
  gboolean drawable = scene != NULL && !self->broken && (network == NULL || !network->imported);
  for (guint i = 0; i < G_N_ELEMENTS(viewing); i++)
    hs_actions_enable(self, viewing[i], scene != NULL && scene->shapes.length > 0);
  hs_actions_enable(self, "add-service", drawable);
  hs_actions_enable(self, "add-component", drawable);
  hs_actions_enable(self, "delete", drawable && g_hash_table_size(self->selection) > 0);
  hs_actions_enable(self, "isolate", network != NULL && network->breaches.length > 0);
  update_services(self, drawable);
  update_links(self, drawable);
  update_parts(self);
}

static void add_action(HsDiagram *self, GSimpleAction *action, GCallback activate) {
  g_simple_action_set_enabled(action, FALSE);
  g_signal_connect_object(action, "activate", activate, self, G_CONNECT_SWAPPED);
  g_action_map_add_action(G_ACTION_MAP(self->actions), G_ACTION(action));
  g_object_unref(action);
}

static void add_switch(HsDiagram *self, const char *name, void (*activate)(HsDiagram *)) {
  add_action(self, g_simple_action_new_stateful(name, NULL, g_variant_new_boolean(FALSE)),
             G_CALLBACK(activate));
}

static void add_choice(HsDiagram *self, const char *name,
                       void (*activate)(HsDiagram *, GVariant *)) {
  add_action(self,
             g_simple_action_new_stateful(name, G_VARIANT_TYPE_STRING, g_variant_new_string("")),
             G_CALLBACK(activate));
}

void hs_actions_init(HsDiagram *self) {
  static const struct {
    const char *name;
    void (*activate)(HsDiagram *self);
  } plain[] = {
      {"add-service", add_service},
      {"add-component", add_component},
      {"rename", rename_service},
      {"delete", delete_selection},
      {"depend", depend},
      {"move-up", move_up},
      {"move-down", move_down},
      {"bunch", bunch},
      {"alternate", alternate},
      {"ungroup", ungroup},
      {"degree", set_degree},
      {"replicate", replicate},
      {"make-component", make_component},
      {"accept-offer", hs_drawing_accept_offer},
      {"expand", hs_levels_expand},
      {"collapse", hs_levels_collapse},
      {"enter", hs_levels_enter},
      {"leave", hs_levels_leave},
      {"open", open_element},
      {"reveal", reveal},
      {"isolate", isolate},
      {"step-back", hs_player_back},
      {"step-forward", hs_player_forward},
      {"play", hs_player_toggle},
      {"dismiss", dismiss},
      {"menu", show_menu},
      {"select-all", hs_selection_all},
      {"find", hs_search_begin},
      {"zoom-in", zoom_in},
      {"zoom-out", zoom_out},
      {"zoom-fit", zoom_fit},
      {"export", export_picture},
      {"copy-image", copy_picture},
  };
  self->actions = g_simple_action_group_new();
  for (guint i = 0; i < G_N_ELEMENTS(plain); i++)
    add_action(self, g_simple_action_new(plain[i].name, NULL), G_CALLBACK(plain[i].activate));
  add_switch(self, "interleaved", interleave);
  add_switch(self, "together", join);
  add_switch(self, "breakpoint", hs_live_toggle_breakpoint);
  add_choice(self, "sharing", on_sharing);
  add_choice(self, "role", on_role);
  hs_actions_enable(self, "dismiss", TRUE);
  hs_actions_enable(self, "menu", TRUE);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "diagram", G_ACTION_GROUP(self->actions));
}
