#include <glib/gi18n-lib.h>

#include "app/window/clicks.h"
#include "app/window/divider.h"
#include "app/window/examples.h"
#include "app/window/outline.h"
#include "app/window/settings.h"
#include "app/window/welcome.h"
#include "app/window/window-private.h"

G_DEFINE_FINAL_TYPE(HsWindow, hs_window, ADW_TYPE_APPLICATION_WINDOW)

/* Those that need a page, in any language. */
static const char *const page_actions[] = {
    "save",        "save-as", "save-all",     "close-page",      "run",
    "trace",       "build",   "next-problem", "fix-problem",     "panel",
    "switch-view", "step",    "step-command", "explain-verdict", "find-deadlock"};

HsPage *hs_window_get_page(HsWindow *self) {
  return self->page;
}

/* libadwaita 1.2 uses freed memory if a toast has faded out before it has finished sliding in, as
 * one that is dismissed at once can. So a toast appears without sliding. */
static void add_toast_at_once(AdwToastOverlay *overlay, AdwToast *toast) {
  GtkSettings *settings = gtk_widget_get_settings(GTK_WIDGET(overlay));
  gboolean animated = adw_get_enable_animations(GTK_WIDGET(overlay));
  if (animated)
    g_object_set(settings, "gtk-enable-animations", FALSE, NULL);
  adw_toast_overlay_add_toast(overlay, toast);
  if (!animated)
    return;
  /* A reset lets the setting follow the desktop again, but may not bring back the value. */
  gtk_settings_reset_property(settings, "gtk-enable-animations");
  if (!adw_get_enable_animations(GTK_WIDGET(overlay)))
    g_object_set(settings, "gtk-enable-animations", TRUE, NULL);
}

void hs_window_offer(HsWindow *self, const char *sentence, const char *label, const char *action) {
  if (!self->workspace)
    return;
  if (self->toast)
    adw_toast_dismiss(self->toast);
  AdwToast *toast = adw_toast_new("");
  GtkWidget *words = hs_label_new(sentence, TRUE, "heading");
  gtk_label_set_max_width_chars(GTK_LABEL(words), 80);
  adw_toast_set_custom_title(toast, words);
  adw_toast_set_button_label(toast, label);
  adw_toast_set_detailed_action_name(toast, action);
  self->toast = toast;
  g_signal_connect_swapped(toast, "dismissed", G_CALLBACK(g_nullify_pointer), &self->toast);
  add_toast_at_once(self->toasts, toast);
}

void hs_window_tell(HsWindow *self, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *sentence = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  hs_window_offer(self, sentence, NULL, NULL);
}

static void on_notice(HsWindow *self, const char *sentence) {
  hs_window_tell(self, "%s", sentence);
}

void hs_window_enable(HsWindow *self, const char *action, gboolean enabled) {
  GAction *found = g_action_map_lookup_action(G_ACTION_MAP(self), action);
  if (found)
    g_simple_action_set_enabled(G_SIMPLE_ACTION(found), enabled);
}

void hs_window_show_pane(HsWindow *self, gpointer pane) {
  gtk_widget_show(self->panel);
  gtk_stack_page_set_visible(gtk_stack_get_page(self->panes, pane), TRUE);
  gtk_stack_set_visible_child(self->panes, pane);
}

GPtrArray *hs_window_list_pages(HsWindow *self) {
  GPtrArray *pages = g_ptr_array_new();
  for (int i = 0; i < adw_tab_view_get_n_pages(self->tabs); i++)
    g_ptr_array_add(pages, adw_tab_page_get_child(adw_tab_view_get_nth_page(self->tabs, i)));
  return pages;
}

HsPage *hs_window_find_page(HsWindow *self, const char *path) {
  const HsOpenFile *file = hs_workspace_find(self->workspace, path);
  return file ? hs_open_file_get_data(file) : NULL;
}

static void on_ready(GObject *page, GAsyncResult *result, gpointer data) {
  g_autofree HsAnalysedFunc *then = data;
  g_autoptr(HsResult) analysis = hs_page_analyse_finish(result);
  HsWindow *self = analysis ? HS_WINDOW(gtk_widget_get_root(GTK_WIDGET(page))) : NULL;
  if (self && self->workspace && hs_page_is_analysed(HS_PAGE(page)))
    (*then)(self, HS_PAGE(page), analysis);
  else if (self && self->workspace)
    hs_window_when_analysed(HS_PAGE(page), *then);
}

static void on_disk_checked(GObject *page, G_GNUC_UNUSED GAsyncResult *result, gpointer then) {
  hs_page_analyse_async(HS_PAGE(page), on_ready, then);
}

void hs_window_when_analysed(HsPage *page, HsAnalysedFunc then) {
  hs_page_check_disk_async(page, on_disk_checked, g_memdup2(&then, sizeof then));
}

typedef struct {
  HsWindow *window;
  HsWorkFunc work;
  HsDoneFunc done;
  gpointer job;
  GDestroyNotify release;
} Errand;

static void run_errand(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                       G_GNUC_UNUSED GCancellable *cancellable) {
  const Errand *errand = data;
  errand->work(errand->job);
  g_task_return_boolean(task, TRUE);
}

static void on_errand_run(G_GNUC_UNUSED GObject *source, G_GNUC_UNUSED GAsyncResult *result,
                          gpointer data) {
  g_autofree Errand *errand = data;
  if (errand->window->workspace)
    errand->done(errand->window, errand->job);
  errand->release(errand->job);
  g_object_unref(errand->window);
}

/* The window is not the task's source, since a task may be freed on the other thread. */
void hs_window_work(HsWindow *self, HsWorkFunc work, HsDoneFunc done, gpointer job,
                    GDestroyNotify release) {
  Errand *errand = g_new(Errand, 1);
  *errand = (Errand){g_object_ref(self), work, done, job, release};
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_errand_run, errand);
  g_task_set_task_data(task, errand, NULL);
  g_task_run_in_thread(task, run_errand);
}

static void show_outline(HsWindow *self) {
  if (self->page && gtk_widget_get_visible(GTK_WIDGET(self->sidebar)))
    hs_outline_fill(self->sidebar, hs_page_get_analysis(hs_page_find_entry(self->page)));
}

static void show_analysis(HsWindow *self) {
  HsResult *analysis = self->page ? hs_page_get_analysis(self->page) : NULL;
  guint count = analysis ? analysis->diagnostics.errors + analysis->diagnostics.warnings : 0;
  g_autofree char *counted = g_strdup_printf(_("Problems (%u)"), count);
  gtk_stack_page_set_title(gtk_stack_get_page(self->panes, GTK_WIDGET(self->problems)),
                           count > 0 ? counted : _("Problems"));
  hs_problems_show(self->problems, analysis);
  hs_verdict_button_show(self->verdict, analysis, self->page && hs_page_is_analysed(self->page));
}

static void on_analysed(HsWindow *self, HsPage *page) {
  if (page == self->page)
    show_analysis(self);
  if (hs_page_is_analysed(page))
    show_outline(self);
}

static char *title_of(HsPage *page) {
  return g_strconcat(hs_page_has_unsaved_work(page) ? "• " : "", hs_page_get_name(page), NULL);
}

static char *subtitle_of(HsPage *page) {
  GFile *location = hs_file_get_location(hs_page_get_file(page));
  if (location && !hs_examples_contain(location))
    return hs_describe_folder(location);
  return g_strdup(location ? _("Example") : _("Not saved yet"));
}

static void show_title(HsWindow *self) {
  g_autofree char *title = self->page ? title_of(self->page) : g_strdup("Honeysuckle");
  g_autofree char *subtitle = self->page ? subtitle_of(self->page) : g_strdup("");
  g_autofree char *whole = g_strconcat(title, self->page ? " – Honeysuckle" : NULL, NULL);
  adw_window_title_set_title(self->title, title);
  adw_window_title_set_subtitle(self->title, subtitle);
  gtk_window_set_title(GTK_WINDOW(self), whole);
}

static void on_state_changed(HsWindow *self, HsPage *page) {
  AdwTabPage *tab = adw_tab_view_get_page(self->tabs, GTK_WIDGET(page));
  g_autofree char *title = title_of(page);
  g_autofree char *subtitle = subtitle_of(page);
  g_autofree char *tooltip = g_markup_printf_escaped("%s\n%s", hs_page_get_name(page), subtitle);
  adw_tab_page_set_title(tab, title);
  adw_tab_page_set_tooltip(tab, tooltip);
  if (page == self->page)
    show_title(self);
}

/* The welcome page is made only when it is needed, since it analyses every example. */
static void show_welcome(HsWindow *self) {
  if (!self->page && !adw_bin_get_child(self->welcome) && !self->recovering &&
      g_queue_is_empty(&self->openings))
    adw_bin_set_child(self->welcome, g_object_new(HS_TYPE_WELCOME, NULL));
}

static void offer_actions(HsWindow *self) {
  static const HsLanguage no_language;
  HsPage *page = self->page;
  const HsLanguage *language = page ? hs_page_get_language(page) : &no_language;
  HsDiagram *diagram = page ? hs_page_get_diagram(page) : NULL;
  gtk_widget_insert_action_group(GTK_WIDGET(self), "editor",
                                 page ? hs_editor_get_actions(hs_page_get_editor(page)) : NULL);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "diagram",
                                 diagram ? hs_diagram_get_actions(diagram) : NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(page_actions); i++)
    hs_window_enable(self, page_actions[i], page != NULL);
  hs_window_enable(self, "format", language->format != NULL);
  hs_window_enable(self, "go-to-definition", language->definition != NULL);
  hs_window_enable(self, "find-uses", language->uses != NULL);
  hs_window_enable(self, "rename", language->rename != NULL);
  hs_window_enable(self, "generate", diagram != NULL);
  if (page)
    hs_window_offer_toggle(self, "show-diagram", diagram != NULL);
}

static void on_page_selected(HsWindow *self) {
  AdwTabPage *tab = adw_tab_view_get_selected_page(self->tabs);
  HsPage *page = tab ? HS_PAGE(adw_tab_page_get_child(tab)) : NULL;
  self->page = page;
  offer_actions(self);
  gtk_widget_set_visible(GTK_WIDGET(self->verdict), page != NULL);
  gtk_stack_set_visible_child(self->views, page ? self->work : GTK_WIDGET(self->welcome));
  hs_status_bar_set_page(self->status_bar, page);
  show_title(self);
  show_analysis(self);
  show_outline(self);
  hs_window_changed_pages(self);
}

static void on_moved(HsWindow *self) {
  offer_actions(self);
  hs_window_changed_pages(self);
}

void hs_window_changed_pages(HsWindow *self) {
  show_welcome(self);
  hs_window_store_session(self);
}

void hs_window_select(HsWindow *self, HsPage *page) {
  adw_tab_view_set_selected_page(self->tabs, adw_tab_view_get_page(self->tabs, GTK_WIDGET(page)));
  gtk_widget_grab_focus(GTK_WIDGET(page));
}

HsPage *hs_window_add_page(HsWindow *self, HsFile *file, const char *name) {
  HsPage *page = hs_page_new(file, name);
  hs_page_join(page, self->workspace);
  adw_tab_view_append(self->tabs, GTK_WIDGET(page));
  hs_editor_add_context_menu(hs_page_get_editor(page), self->context_menu);
  hs_window_assist_page(self, page);
  hs_window_trace_page(self, page);
  hs_window_search_page(self, page);
  HS_LISTEN(self, page, "state-changed", on_state_changed);
  HS_LISTEN(self, page, "moved", on_moved);
  HS_LISTEN(self, page, "analysed", on_analysed);
  HS_LISTEN(self, page, "notice", on_notice);
  on_state_changed(self, page);
  hs_window_changed_pages(self);
  return page;
}

static void release_page(HsWindow *self, HsPage *page) {
  g_signal_handlers_disconnect_by_data(page, self);
  g_signal_handlers_disconnect_by_data(hs_page_get_editor(page), self);
  if (hs_page_get_diagram(page))
    g_signal_handlers_disconnect_by_data(hs_page_get_diagram(page), self);
  g_signal_handlers_disconnect_by_data(hs_page_get_document(page), self);
  hs_editor_set_assistant(hs_page_get_editor(page), NULL, NULL);
  hs_file_close(hs_page_get_file(page));
}

static void on_page_detached(HsWindow *self, AdwTabPage *tab) {
  HsPage *page = HS_PAGE(adw_tab_page_get_child(tab));
  release_page(self, page);
  hs_page_leave(page);
  show_outline(self);
  hs_window_changed_pages(self);
}

static void on_active_changed(HsWindow *self) {
  if (self->workspace && gtk_window_is_active(GTK_WINDOW(self)))
    hs_workspace_disk_changed(self->workspace, NULL);
}

void hs_window_shut(HsWindow *self) {
  if (!self->workspace)
    return;
  hs_window_end_run(self);
  hs_window_end_trace(self);
  hs_window_end_search(self);
  hs_evaluator_stop(self->evaluator);
  g_signal_handlers_disconnect_by_data(self->tabs, self);
  g_autoptr(GPtrArray) pages = hs_window_list_pages(self);
  for (guint i = 0; i < pages->len; i++)
    release_page(self, pages->pdata[i]);
  self->page = NULL;
  hs_status_bar_set_page(self->status_bar, NULL);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "editor", NULL);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "diagram", NULL);
  for (guint i = 0; i < pages->len; i++)
    hs_page_leave(pages->pdata[i]);
  g_clear_pointer(&self->workspace, hs_workspace_free);
  hs_window_end_menus(self);
  if (self->toast)
    adw_toast_dismiss(self->toast);
}

HsWindow *hs_window_new(GtkApplication *application) {
  HsWindow *self = g_object_new(HS_TYPE_WINDOW, "application", application, NULL);
  hs_window_recover(self);
  on_page_selected(self);
  return self;
}

static void hs_window_dispose(GObject *object) {
  hs_window_shut(HS_WINDOW(object));
  G_OBJECT_CLASS(hs_window_parent_class)->dispose(object);
}

#define BIND(child) gtk_widget_class_bind_template_child(GTK_WIDGET_CLASS(klass), HsWindow, child)

static void hs_window_class_init(HsWindowClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = hs_window_dispose;
  g_type_ensure(HS_TYPE_EVALUATOR);
  g_type_ensure(HS_TYPE_OUTPUT);
  g_type_ensure(HS_TYPE_PLACES);
  g_type_ensure(HS_TYPE_PROBLEMS);
  g_type_ensure(HS_TYPE_SEARCH_PANE);
  g_type_ensure(HS_TYPE_STATUS_BAR);
  g_type_ensure(HS_TYPE_TRACE_PANE);
  g_type_ensure(HS_TYPE_VERDICT_BUTTON);
  gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(klass), HS_RESOURCES "/window.ui");
  BIND(title);
  BIND(open_button);
  BIND(new_button);
  BIND(menu_button);
  BIND(verdict);
  BIND(toasts);
  BIND(views);
  BIND(welcome);
  BIND(work);
  BIND(sidebar_split);
  BIND(panel_split);
  BIND(sidebar);
  BIND(tabs);
  BIND(panel);
  BIND(panes);
  BIND(problems);
  BIND(output);
  BIND(trace_pane);
  BIND(search_pane);
  BIND(uses);
  BIND(evaluator);
  BIND(back_button);
  BIND(pause_button);
  BIND(command_button);
  BIND(speed);
  BIND(status_bar);
}

static void remember_layout(HsWindow *self) {
  GSettings *settings = hs_settings();
  GSettingsBindFlags both_ways = G_SETTINGS_BIND_DEFAULT | G_SETTINGS_BIND_NO_SENSITIVITY;
  gtk_window_set_default_size(GTK_WINDOW(self),
                              MAX(g_settings_get_int(settings, "window-width"), 1),
                              MAX(g_settings_get_int(settings, "window-height"), 1));
  if (g_settings_get_boolean(settings, "window-maximized"))
    gtk_window_maximize(GTK_WINDOW(self));
  g_settings_bind(settings, "show-sidebar", self->sidebar, "visible", both_ways);
  g_settings_bind(settings, "show-panel", self->panel, "visible", both_ways);
  hs_divider_remember(self->sidebar_split, "sidebar-width", HS_DIVIDER_START);
  hs_divider_remember(self->panel_split, "panel-height", HS_DIVIDER_END);
}

static void hs_window_init(HsWindow *self) {
  self->workspace = hs_workspace_new(NULL);
  hs_workspace_watch_disk(self->workspace);
  gtk_widget_init_template(GTK_WIDGET(self));
  remember_layout(self);
  hs_window_init_menus(self);
  hs_window_init_files(self);
  hs_window_init_changes(self);
  hs_window_init_assist(self);
  hs_window_init_run(self);
  hs_window_init_trace(self);
  hs_window_init_search(self);
  hs_window_init_products(self);
  /* The text has its own use for Ctrl+Home and Ctrl+End. */
  adw_tab_view_remove_shortcuts(
      self->tabs, ADW_TAB_VIEW_SHORTCUT_CONTROL_HOME | ADW_TAB_VIEW_SHORTCUT_CONTROL_END |
                      ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_HOME |
                      ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_END | ADW_TAB_VIEW_SHORTCUT_ALT_ZERO);
  HS_LISTEN(self, self->tabs, "notify::selected-page", on_page_selected);
  HS_LISTEN(self, self->tabs, "page-detached", on_page_detached);
  HS_LISTEN(self, self->tabs, "page-reordered", hs_window_changed_pages);
  HS_LISTEN(self, self->sidebar, "notify::visible", show_outline);
  g_signal_connect(self, "notify::is-active", G_CALLBACK(on_active_changed), NULL);
  hs_window_keep_clicks(GTK_WINDOW(self));
}
