/* The pane itself: it keeps the picture in step with the analysis and the caret. */
#include "hvdl/widget/diagram-private.h"
#include "hvdl/widget/diagram-resources.h"

#define RESOURCES "/org/honeysuckle/diagram"

/* One picture is made at a time, and is dropped if another is wanted by the time it is ready. */
typedef struct HsPicture {
  guint idle;
  gboolean wanted, working;
  HsFollow follow;
  char *level; /* Of the scene on show. */
  HsDetail detail;
  guint caret;
  gboolean caret_pending; /* Its element is to be selected in the next scene. */
  gboolean edited;        /* The text has changed since the caret was last given. */
} HsPicture;

typedef struct {
  HsAnalysis *analysis;
  HsDiagramView view;
  HsScene *earlier;
  HsFollow follow;
} Job;

G_DEFINE_FINAL_TYPE(HsDiagram, hs_diagram, GTK_TYPE_WIDGET)

GtkWidget *hs_diagram_new(void) {
  return g_object_new(HS_TYPE_DIAGRAM, NULL);
}

const HsSceneElement *hs_diagram_find(HsDiagram *self, const char *key) {
  return self->scene != NULL && key != NULL ? hs_scene_find(self->scene, key) : NULL;
}

static gboolean shows_analysis(HsDiagram *self) {
  return self->scene != NULL && !self->picture->wanted && !self->picture->working;
}

gboolean hs_diagram_is_current(HsDiagram *self) {
  return shows_analysis(self) && !self->outdated;
}

gboolean hs_diagram_is_settled(HsDiagram *self) {
  return !self->picture->wanted && !self->picture->working && !hs_drawing_is_busy(self) &&
         (self->broken || !self->outdated) && !hs_canvas_is_moving(self->canvas);
}

gboolean hs_diagram_owns_span(HsDiagram *self, HsSpan span) {
  return self->scene != NULL && span.source == self->scene->analysis->entry->source;
}

void hs_diagram_emit_span(HsDiagram *self, const char *signal, HsSpan span) {
  if (!self->outdated && hs_diagram_owns_span(self, span) &&
      self->scene->analysis == self->analysis)
    g_signal_emit_by_name(self, signal, span.start, span.end);
}

void hs_diagram_collect(HsDiagram *self, const HsList *origins, GPtrArray *elements) {
  for (guint i = 0; i < origins->length; i++) {
    HS_FOREACH (HsSceneElement, element, *hs_scene_elements_of(self->scene, origins->items[i]))
      g_ptr_array_add(elements, element);
  }
}

void hs_diagram_paint_halo(HsDiagram *self, cairo_t *cr, const GPtrArray *elements, HsInk ink) {
  hs_paint_halo(cr, elements, hs_canvas_get_look(self->canvas), ink,
                ink == HS_INK_ACTIVE ? 0.45 : 0.28);
}

static void show_state(HsDiagram *self) {
  gboolean empty = self->scene == NULL || self->scene->shapes.length == 0;
  gtk_widget_set_visible(self->placeholder, empty && self->scene != NULL && !self->broken);
  gtk_widget_set_visible(self->stale_note, self->broken);
  gtk_label_set_text(GTK_LABEL(self->stale_note),
                     empty ? _("The text has a syntax error, so it cannot be drawn yet.")
                           : _("The text has a syntax error. This is the last good picture."));
  hs_actions_update(self);
}

static void select_at_caret(HsDiagram *self) {
  HsPicture *picture = self->picture;
  const HsSceneElement *element = hs_selection_follow_caret(self, picture->caret);
  if (element != NULL && !picture->edited)
    hs_canvas_reveal(self->canvas, hs_scene_element_core(element));
  picture->caret_pending = picture->edited = FALSE;
}

static void show_scene(HsDiagram *self, HsScene *scene, HsDetail detail) {
  HsPicture *picture = self->picture;
  gboolean continues = g_strcmp0(picture->level, self->level) == 0 && picture->detail == detail;
  g_free(picture->level);
  picture->level = g_strdup(self->level);
  picture->detail = detail;
  picture->follow = HS_FOLLOW_PLACES;
  hs_pointer_cancel(self);
  hs_drawing_forget_refusal(self);
  self->scene = scene;
  hs_canvas_show(self->canvas, scene, continues);
  hs_levels_scene_changed(self);
  hs_selection_scene_changed(self);
  if (picture->caret_pending)
    select_at_caret(self);
  hs_player_scene_changed(self);
  hs_drawing_scene_changed(self);
  show_state(self);
}

static void free_job(gpointer data) {
  Job *job = data;
  hs_analysis_unref(job->analysis);
  g_hash_table_unref(job->view.looks);
  g_clear_pointer(&job->earlier, hs_scene_unref);
  g_free(job);
}

static void make_scene(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                       G_GNUC_UNUSED GCancellable *cancellable) {
  Job *job = data;
  g_task_return_pointer(task, hs_scene_new(job->analysis, &job->view, job->earlier, job->follow),
                        (GDestroyNotify)hs_scene_unref);
}

static void on_scene_made(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(HsScene) scene = g_task_propagate_pointer(G_TASK(result), NULL);
  if (scene == NULL)
    return;
  HsDiagram *self = data;
  self->picture->working = FALSE;
  if (self->picture->wanted)
    hs_diagram_refresh(self, HS_FOLLOW_PLACES);
  else
    show_scene(self, scene, ((Job *)g_task_get_task_data(G_TASK(result)))->view.detail);
}

static GHashTable *copy_looks(GHashTable *looks) {
  GHashTable *copy = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, looks);
  for (gpointer key, look; g_hash_table_iter_next(&iter, &key, &look);)
    g_hash_table_insert(copy, g_strdup(key), look);
  return copy;
}

static gboolean start_job(gpointer data) {
  HsDiagram *self = data;
  HsPicture *picture = self->picture;
  picture->idle = 0;
  picture->wanted = FALSE;
  picture->working = TRUE;
  Job *job = g_new(Job, 1);
  *job = (Job){hs_analysis_ref(self->analysis), hs_levels_get_view(self), NULL, picture->follow};
  job->view.looks = copy_looks(job->view.looks);
  if (self->scene != NULL && g_strcmp0(picture->level, self->level) == 0)
    job->earlier = hs_scene_ref(self->scene);
  g_autoptr(GTask) task = g_task_new(NULL, self->closed, on_scene_made, self);
  g_task_set_task_data(task, job, free_job);
  g_task_run_in_thread(task, make_scene);
  return G_SOURCE_REMOVE;
}

void hs_diagram_refresh(HsDiagram *self, HsFollow follow) {
  HsPicture *picture = self->picture;
  if (self->analysis == NULL)
    return;
  picture->wanted = TRUE;
  if (follow == HS_FOLLOW_ORDER)
    picture->follow = follow;
  if (!picture->working && picture->idle == 0)
    picture->idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, start_job, self, NULL);
}

void hs_diagram_set_analysis(HsDiagram *self, HsAnalysis *analysis) {
  self->outdated = self->broken = analysis->entry->broken || analysis->design == NULL;
  if (self->broken) {
    hs_drawing_abandon(self);
  } else {
    g_autoptr(HsAnalysis) earlier = self->analysis;
    self->analysis = hs_analysis_ref(analysis);
    hs_diagram_refresh(self, HS_FOLLOW_PLACES);
  }
  show_state(self);
}

void hs_diagram_text_changed(HsDiagram *self) {
  self->outdated = self->picture->edited = TRUE;
  self->picture->caret_pending = FALSE;
  hs_drawing_forget_refusal(self);
}

void hs_diagram_set_caret(HsDiagram *self, guint offset) {
  HsPicture *picture = self->picture;
  gboolean idle = offset == picture->caret && !picture->edited && !shows_analysis(self);
  if (self->outdated || self->analysis == NULL || (idle && self->scene != NULL))
    return;
  picture->caret = offset;
  picture->caret_pending = TRUE;
  hs_levels_follow_caret(self, offset);
  if (shows_analysis(self))
    select_at_caret(self);
}

gboolean hs_diagram_isolate_breach(HsDiagram *self, guint offset) {
  if (self->outdated || self->analysis == NULL)
    return FALSE;
  HS_FOREACH (HsDesignBreach, breach, self->analysis->design->breaches) {
    if (breach->span.source == self->analysis->entry->source && breach->span.start == offset) {
      hs_player_isolate(self, breach, FALSE);
      return TRUE;
    }
  }
  return FALSE;
}

gboolean hs_diagram_play_breach(HsDiagram *self, const HsDesignBreach *breach) {
  if (self->outdated || self->analysis == NULL)
    return FALSE;
  HS_FOREACH (HsDesignBreach, known, self->analysis->design->breaches) {
    if (known == breach) {
      hs_player_isolate(self, breach, TRUE);
      return TRUE;
    }
  }
  return FALSE;
}

GActionGroup *hs_diagram_get_actions(HsDiagram *self) {
  return G_ACTION_GROUP(self->actions);
}

static void decorate(HsDiagram *self, cairo_t *cr) {
  hs_selection_paint(self, cr);
  hs_live_paint(self, cr);
  hs_player_paint(self, cr);
  hs_drawing_paint(self, cr);
  hs_pointer_paint(self, cr);
}

static gboolean hs_diagram_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(HS_DIAGRAM(widget)->canvas));
}

static void hs_diagram_dispose(GObject *object) {
  HsDiagram *self = HS_DIAGRAM(object);
  if (!g_cancellable_is_cancelled(self->closed)) {
    g_cancellable_cancel(self->closed);
    g_clear_handle_id(&self->picture->idle, g_source_remove);
    self->prompted = NULL;
    hs_player_end(self);
    hs_linking_end(self);
    g_signal_handlers_disconnect_by_data(self->canvas, self);
    g_signal_handlers_disconnect_by_data(self->search_entry, self);
    g_auto(GStrv) names = g_action_group_list_actions(G_ACTION_GROUP(self->actions));
    for (char **name = names; *name != NULL; name++)
      hs_actions_enable(self, *name, FALSE);
    self->scene = NULL;
    gtk_widget_dispose_template(GTK_WIDGET(self), HS_TYPE_DIAGRAM);
  }
  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self))) != NULL;)
    gtk_widget_unparent(child);
  G_OBJECT_CLASS(hs_diagram_parent_class)->dispose(object);
}

static void hs_diagram_finalize(GObject *object) {
  HsDiagram *self = HS_DIAGRAM(object);
  hs_pointer_free(self);
  hs_drawing_free(self);
  hs_levels_clear(self);
  g_hash_table_unref(self->selection);
  g_hash_table_unref(self->breakpoints);
  g_free(self->cursor);
  g_free(self->picture->level);
  g_free(self->picture);
  g_clear_pointer(&self->analysis, hs_analysis_unref);
  g_object_unref(self->actions);
  g_object_unref(self->closed);
  G_OBJECT_CLASS(hs_diagram_parent_class)->finalize(object);
}

static void load_resources(void) {
  hs_diagram_register_resource();
  GdkDisplay *display = gdk_display_get_default();
  g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
  gtk_css_provider_load_from_resource(style, RESOURCES "/diagram.css");
  gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(style),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  gtk_icon_theme_add_resource_path(gtk_icon_theme_get_for_display(display), RESOURCES "/icons");
}

static void add_signals(void) {
  g_signal_new("edit", HS_TYPE_DIAGRAM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 3,
               G_TYPE_POINTER, G_TYPE_UINT, G_TYPE_STRING);
  g_signal_new("select", HS_TYPE_DIAGRAM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_UINT, G_TYPE_UINT);
  g_signal_new("reveal", HS_TYPE_DIAGRAM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_UINT, G_TYPE_UINT);
  g_signal_new("breakpoint", HS_TYPE_DIAGRAM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               2, G_TYPE_STRING, G_TYPE_BOOLEAN);
}

static void hs_diagram_class_init(HsDiagramClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hs_diagram_dispose;
  G_OBJECT_CLASS(class)->finalize = hs_diagram_finalize;
  widget_class->grab_focus = hs_diagram_grab_focus;
  add_signals();
  load_resources();
  g_type_ensure(HS_TYPE_CANVAS);
  gtk_widget_class_set_css_name(widget_class, "diagram");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_template_from_resource(widget_class, RESOURCES "/diagram.ui");
#define BIND(name) gtk_widget_class_bind_template_child(widget_class, HsDiagram, name)
  BIND(canvas);
  BIND(placeholder);
  BIND(stale_note);
  BIND(trail);
  BIND(palette);
  BIND(detail_chooser);
  BIND(menu_button);
  BIND(search_bar);
  BIND(search_entry);
  BIND(search_count);
  BIND(prompt);
  BIND(prompt_label);
  BIND(prompt_entry);
  BIND(card);
  BIND(card_offer);
  BIND(card_offer_label);
  BIND(card_player);
  BIND(card_title);
  BIND(card_text);
  BIND(card_step);
  BIND(card_play);
#undef BIND
}

static void hs_diagram_init(HsDiagram *self) {
  self->closed = g_cancellable_new();
  self->picture = g_new0(HsPicture, 1);
  self->selection = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  self->breakpoints = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect_swapped(self->canvas, "decorate", G_CALLBACK(decorate), self);
  hs_levels_init(self);
  hs_drawing_init(self);
  hs_actions_init(self);
  hs_commands_init(self);
  hs_keys_init(self);
  hs_pointer_init(self);
  hs_prompt_init(self);
  hs_search_init(self);
  show_state(self);
}
