#include "app/window/page.h"

#include <glib/gi18n-lib.h>

#include "app/window/divider.h"
#include "app/window/settings.h"
#include "app/window/widgets.h"
#include "compiler-core/languages/registry.h"

struct _HsPage {
  AdwBin parent_instance;
  GtkInfoBar *banner;
  GtkLabel *banner_label;
  GtkWidget *reload_button;
  GtkPaned *split;
  HsFile *file;
  HsEditor *editor;
  HsDiagram *diagram; /* NULL if the language has no design */
  HsOpenFile *open;   /* NULL unless it is in a workspace */
  char *path;
  char *name;
  HsResult *analysis;
  GHashTable *service_breakpoints;
  gboolean analysed;
  gboolean following_diagram; /* the editor is being changed on the diagram's behalf */
};

G_DEFINE_FINAL_TYPE(HsPage, hs_page, ADW_TYPE_BIN)

const HsLanguage *hs_page_get_language(HsPage *self) {
  return hs_language_for_path(self->path);
}

HsFile *hs_page_get_file(HsPage *self) {
  return self->file;
}

HsDocument *hs_page_get_document(HsPage *self) {
  return hs_file_get_document(self->file);
}

HsEditor *hs_page_get_editor(HsPage *self) {
  return self->editor;
}

HsDiagram *hs_page_get_diagram(HsPage *self) {
  return self->diagram;
}

const char *hs_page_get_name(HsPage *self) {
  return self->name;
}

const char *hs_page_get_path(HsPage *self) {
  return self->path;
}

HsResult *hs_page_get_analysis(HsPage *self) {
  return self->analysis;
}

gboolean hs_page_is_analysed(HsPage *self) {
  return self->analysed;
}

gboolean hs_page_has_unsaved_work(HsPage *self) {
  return hs_document_is_modified(hs_page_get_document(self)) ||
         hs_file_get_disk_state(self->file) == HS_DISK_GONE;
}

gboolean hs_page_matches(HsPage *self, const HsSource *source) {
  g_autoptr(GBytes) text = hs_document_snapshot(hs_page_get_document(self));
  return g_bytes_get_size(text) == source->length &&
         (source->length == 0 ||
          memcmp(g_bytes_get_data(text, NULL), source->text, source->length) == 0);
}

static void tell(HsPage *self, const char *sentence) {
  g_signal_emit_by_name(self, "notice", sentence);
}

static void compare_in_thread(GTask *task, G_GNUC_UNUSED gpointer source, gpointer analysis,
                              G_GNUC_UNUSED GCancellable *cancellable) {
  g_task_return_boolean(task, analysis && hs_result_holds(analysis, HS_COMPARE_CONTENT));
}

static void on_compared(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(GTask) check = data;
  HsPage *self = g_task_get_source_object(check);
  const HsResult *analysis = g_task_get_task_data(check);
  gboolean holds = g_task_propagate_boolean(G_TASK(result), NULL);
  if (!holds && self->open)
    hs_open_file_distrust(self->open, analysis);
  g_task_return_boolean(check, holds && self->open && hs_page_matches(self, analysis->entry));
}

/* The worker's task holds no object, so the page cannot be finalized off the main thread. */
static void compare_imports(G_GNUC_UNUSED GObject *file, G_GNUC_UNUSED GAsyncResult *result,
                            gpointer check) {
  g_autoptr(GTask) worker = g_task_new(NULL, NULL, on_compared, check);
  g_task_set_task_data(worker, g_task_get_task_data(check), NULL);
  g_task_run_in_thread(worker, compare_in_thread);
}

void hs_page_check_disk_async(HsPage *self, GAsyncReadyCallback callback, gpointer data) {
  GTask *check = g_task_new(self, NULL, callback, data);
  if (self->analysis)
    g_task_set_task_data(check, hs_result_ref(self->analysis), (GDestroyNotify)hs_result_unref);
  hs_file_follow_disk_async(self->file, compare_imports, check);
}

gboolean hs_page_check_disk_finish(GAsyncResult *result) {
  return g_task_propagate_boolean(G_TASK(result), NULL);
}

static void emit_state_changed(HsPage *self) {
  g_signal_emit_by_name(self, "state-changed");
}

static void underline_problems(HsPage *self) {
  g_autoptr(GArray) problems = g_array_new(FALSE, FALSE, sizeof(HsProblem));
  HS_FOREACH (HsDiagnostic, diagnostic, self->analysis->diagnostics.list) {
    HsProblem problem = {diagnostic->span, diagnostic->severity, diagnostic->message};
    if (diagnostic->span.source == self->analysis->entry)
      g_array_append_val(problems, problem);
  }
  hs_document_set_problems(hs_page_get_document(self), (HsProblem *)problems->data, problems->len);
}

static void show_design(HsPage *self) {
  hs_diagram_set_analysis(self->diagram, hs_result_design(self->analysis));
  if (!self->following_diagram)
    hs_diagram_set_caret(self->diagram, hs_editor_get_caret(self->editor));
}

/* NULL marks the last analysis as stale. */
static void on_analysed(gpointer page, HsResult *analysis) {
  HsPage *self = page;
  if (!analysis && !self->analysed)
    return;
  g_autoptr(HsResult) old = analysis ? g_steal_pointer(&self->analysis) : NULL;
  self->analysed = analysis != NULL;
  if (analysis) {
    self->analysis = hs_result_ref(analysis);
    underline_problems(self);
    if (self->diagram)
      show_design(self);
    self->following_diagram = FALSE;
  }
  g_signal_emit_by_name(self, "analysed");
}

static GBytes *get_text(gpointer page) {
  return hs_document_snapshot(hs_page_get_document(page));
}

static gboolean is_saved(gpointer page) {
  return !hs_page_has_unsaved_work(page);
}

void hs_page_join(HsPage *self, HsWorkspace *workspace) {
  static const HsFileOwner owner = {get_text, is_saved, on_analysed};
  self->open = hs_workspace_open(workspace, self->path, &owner, self);
}

void hs_page_leave(HsPage *self) {
  g_clear_pointer(&self->open, hs_open_file_close);
}

void hs_page_analyse_async(HsPage *self, GAsyncReadyCallback callback, gpointer data) {
  if (self->open) {
    hs_open_file_wait_async(self->open, self, callback, data);
    return;
  }
  g_autoptr(GTask) task = g_task_new(self, NULL, callback, data);
  g_task_return_boolean(task, FALSE);
}

HsResult *hs_page_analyse_finish(GAsyncResult *result) {
  HsPage *self = g_task_get_source_object(G_TASK(result));
  return self->open && hs_open_file_wait_finish(result) ? hs_result_ref(self->analysis) : NULL;
}

HsFrozenRequest *hs_page_freeze(HsPage *self) {
  return hs_open_file_freeze(self->open);
}

HsPage *hs_page_find_entry(HsPage *self) {
  return self->open ? hs_open_file_get_data(hs_open_file_find_entry(self->open)) : self;
}

static void on_text_changed(HsPage *self) {
  if (self->diagram)
    hs_diagram_text_changed(self->diagram);
  if (self->open)
    hs_open_file_edited(self->open);
}

static void on_caret_moved(HsPage *self) {
  if (self->diagram && self->analysed && !self->following_diagram)
    hs_diagram_set_caret(self->diagram, hs_editor_get_caret(self->editor));
}

/* The edits of a gesture, while the disk is being checked. */
typedef struct {
  HsArena *arena; /* It holds this too. */
  const HsEdit *edits;
  guint count;
} Gesture;

/* The diagram keeps its own selection and level until the gesture's analysis has come. */
static void finish_gesture(GObject *page, GAsyncResult *result, gpointer data) {
  HsPage *self = HS_PAGE(page);
  const Gesture *gesture = data;
  g_autoptr(HsArena) arena = gesture->arena;
  if (!self->open || !self->diagram)
    return;
  if (hs_page_check_disk_finish(result)) {
    self->following_diagram = TRUE;
    hs_document_apply(hs_page_get_document(self), gesture->edits, gesture->count);
    hs_open_file_hurry(self->open);
  } else {
    tell(self, _("A file has changed meanwhile. Try again."));
  }
  hs_diagram_hold_gestures(self->diagram, FALSE);
}

static void on_diagram_edit(HsPage *self, const HsEdit *edits, guint count) {
  if (count == 0)
    return;
  HsArena *arena = hs_arena_new();
  Gesture *gesture = HS_NEW(arena, Gesture);
  *gesture = (Gesture){arena, hs_edits_copy(arena, edits, count), count};
  hs_diagram_hold_gestures(self->diagram, TRUE);
  hs_page_check_disk_async(self, finish_gesture, gesture);
}

static void on_diagram_select(HsPage *self, guint start, guint end) {
  gboolean was_following = self->following_diagram;
  self->following_diagram = TRUE;
  if (end <= hs_document_get_length(hs_page_get_document(self)))
    hs_editor_point_at(self->editor, (HsSpan){.start = start, .end = end});
  self->following_diagram = was_following;
}

static void on_diagram_reveal(HsPage *self, guint start, guint end) {
  if (end <= hs_document_get_length(hs_page_get_document(self)))
    hs_editor_select(self->editor, (HsSpan){.start = start, .end = end});
  gtk_widget_grab_focus(GTK_WIDGET(self->editor));
}

GList *hs_page_list_service_breakpoints(HsPage *self) {
  return g_hash_table_get_keys(self->service_breakpoints);
}

static void emit_breakpoints_changed(HsPage *self) {
  g_signal_emit_by_name(self, "breakpoints-changed");
}

static void on_service_breakpoint(HsPage *self, const char *service, gboolean set) {
  if (set)
    g_hash_table_add(self->service_breakpoints, g_strdup(service));
  else
    g_hash_table_remove(self->service_breakpoints, service);
  emit_breakpoints_changed(self);
}

static void show_banner(HsPage *self, const char *sentence, gboolean offer_reload) {
  gtk_label_set_text(self->banner_label, sentence);
  gtk_widget_set_visible(self->reload_button, offer_reload);
  gtk_info_bar_set_revealed(self->banner, TRUE);
}

static void on_disk_changed(HsPage *self) {
  HsDiskState state = hs_file_get_disk_state(self->file);
  if (state == HS_DISK_CHANGED)
    show_banner(self, _("Another program has changed this file on disk."), TRUE);
  else if (state == HS_DISK_GONE)
    show_banner(self, _("This file has been deleted or moved. Save it to keep it."), FALSE);
  else
    gtk_info_bar_set_revealed(self->banner, FALSE);
  emit_state_changed(self);
}

void hs_page_announce_recovery(HsPage *self) {
  show_banner(self, _("Unsaved work has been recovered from the last run."),
              hs_file_get_location(self->file) != NULL);
}

static void on_followed_disk(HsPage *self) {
  g_autofree char *sentence =
      g_strdup_printf(_("“%s” changed on disk, and has been loaded again"), self->name);
  tell(self, sentence);
}

static void on_reloaded(GObject *file, GAsyncResult *result, gpointer data) {
  g_autoptr(HsPage) self = data;
  g_autoptr(GError) error = NULL;
  if (!hs_file_reload_finish(HS_FILE(file), result, &error))
    tell(self, error->message);
  else if (gtk_widget_get_root(GTK_WIDGET(self)))
    on_disk_changed(self);
}

static void on_banner_response(HsPage *self, int response) {
  if (response == GTK_RESPONSE_APPLY)
    hs_file_reload_async(self->file, on_reloaded, g_object_ref(self));
  else if (response == GTK_RESPONSE_CLOSE)
    gtk_info_bar_set_revealed(self->banner, FALSE);
}

static void set_path(HsPage *self, const char *path) {
  g_free(self->path);
  g_free(self->name);
  self->path = g_canonicalize_filename(path, NULL);
  self->name = g_filename_display_basename(path);
}

/* A file with no path is analysed in a folder that does not exist, so it imports nothing by chance.
 */
static char *choose_path(HsFile *file, const char *name) {
  GFile *location = hs_file_get_location(file);
  if (location && g_file_peek_path(location))
    return g_file_get_path(location);
  g_autofree char *remote_name = location ? g_file_get_basename(location) : NULL;
  return g_build_filename(g_get_user_cache_dir(), "honeysuckle", "unsaved",
                          remote_name ? remote_name : name, NULL);
}

static void follow_setting(const char *key, gpointer object, const char *property) {
  g_settings_bind(hs_settings(), key, object, property,
                  G_SETTINGS_BIND_GET | G_SETTINGS_BIND_NO_SENSITIVITY);
}

static void add_diagram(HsPage *self) {
  self->diagram = HS_DIAGRAM(hs_diagram_new());
  gtk_paned_set_end_child(self->split, GTK_WIDGET(self->diagram));
  follow_setting("show-diagram", self->diagram, "visible");
  HS_LISTEN(self, self->diagram, "edit", on_diagram_edit);
  HS_LISTEN(self, self->diagram, "select", on_diagram_select);
  HS_LISTEN(self, self->diagram, "reveal", on_diagram_reveal);
  HS_LISTEN(self, self->diagram, "breakpoint", on_service_breakpoint);
}

static void follow_language(HsPage *self) {
  const HsLanguage *language = hs_page_get_language(self);
  hs_document_set_notation(hs_page_get_document(self), &language->notation);
  if (language->design && !self->diagram) {
    add_diagram(self);
  } else if (!language->design && self->diagram) {
    g_signal_handlers_disconnect_by_data(g_steal_pointer(&self->diagram), self);
    gtk_paned_set_end_child(self->split, NULL);
  }
}

void hs_page_saved(HsPage *self) {
  g_autofree char *path = choose_path(self->file, self->name);
  if (!g_str_equal(path, self->path)) {
    set_path(self, path);
    follow_language(self);
    if (self->open)
      hs_open_file_move(self->open, path);
    g_signal_emit_by_name(self, "moved");
  }
  on_disk_changed(self);
}

HsPage *hs_page_new(HsFile *file, const char *name) {
  HsPage *self = g_object_new(HS_TYPE_PAGE, NULL);
  HsDocument *document = hs_file_get_document(file);
  g_autofree char *path = choose_path(file, name);
  self->file = g_object_ref(file);
  self->editor = hs_editor_new(document);
  set_path(self, path);
  gtk_widget_set_size_request(GTK_WIDGET(self->editor), 200, -1);
  gtk_paned_set_start_child(self->split, GTK_WIDGET(self->editor));
  follow_language(self);
  hs_divider_remember(self->split, "editor-share", HS_DIVIDER_SHARE);

  follow_setting("font", self->editor, "font");
  follow_setting("replace-symbols", self->editor, "replace-symbols");

  HS_LISTEN(self, document, "changed", on_text_changed);
  HS_LISTEN(self, document, "state-changed", emit_state_changed);
  HS_LISTEN(self, file, "disk-changed", on_disk_changed);
  HS_LISTEN(self, file, "reloaded", on_followed_disk);
  HS_LISTEN(self, file, "draft-failed", tell);
  HS_LISTEN(self, self->editor, "notice", tell);
  HS_LISTEN(self, self->editor, "caret-moved", on_caret_moved);
  HS_LISTEN(self, document, "breakpoints-changed", emit_breakpoints_changed);
  return self;
}

static gboolean hs_page_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(HS_PAGE(widget)->editor));
}

static void hs_page_dispose(GObject *object) {
  hs_page_leave(HS_PAGE(object));
  G_OBJECT_CLASS(hs_page_parent_class)->dispose(object);
}

static void hs_page_finalize(GObject *object) {
  HsPage *self = HS_PAGE(object);
  g_clear_pointer(&self->analysis, hs_result_unref);
  g_clear_object(&self->file);
  g_hash_table_unref(self->service_breakpoints);
  g_free(self->path);
  g_free(self->name);
  G_OBJECT_CLASS(hs_page_parent_class)->finalize(object);
}

static void hs_page_class_init(HsPageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = hs_page_dispose;
  G_OBJECT_CLASS(klass)->finalize = hs_page_finalize;
  widget_class->grab_focus = hs_page_grab_focus;
  HS_SIGNAL(klass, "state-changed", 0);
  HS_SIGNAL(klass, "moved", 0);
  HS_SIGNAL(klass, "analysed", 0);
  HS_SIGNAL(klass, "breakpoints-changed", 0);
  HS_SIGNAL(klass, "notice", 1, G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource(widget_class, HS_RESOURCES "/page.ui");
  gtk_widget_class_bind_template_child(widget_class, HsPage, banner);
  gtk_widget_class_bind_template_child(widget_class, HsPage, banner_label);
  gtk_widget_class_bind_template_child(widget_class, HsPage, reload_button);
  gtk_widget_class_bind_template_child(widget_class, HsPage, split);
  gtk_widget_class_bind_template_callback(widget_class, on_banner_response);
}

static void hs_page_init(HsPage *self) {
  self->service_breakpoints = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  gtk_widget_init_template(GTK_WIDGET(self));
}
