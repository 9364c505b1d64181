/* Find a Deadlock. A search belongs to the texts that were analysed for it, and is dropped when one
 * of them changes or its page closes. */
#include <glib/gi18n-lib.h>

#include "app/window/saving.h"
#include "app/window/window-private.h"
#include "compiler-core/base/replace.h"
#include "compiler-core/languages/honeysuckle/design/search.h"
#include "compiler-core/languages/program.h"
#include "compiler-core/workspace/output.h"

enum { FURTHER = 10 };

static void drop(HsWindow *self, const char *heading, const char *detail) {
  if (self->replay)
    hs_window_end_trace(self);
  g_autoptr(HsDeadlockSearch) search = g_steal_pointer(&self->search);
  if (search)
    g_cancellable_cancel(search->stopped);
  if (self->searching)
    hs_window_enable(self, "stop", FALSE);
  self->searching = FALSE;
  hs_window_enable(self, "search-further", FALSE);
  hs_window_enable(self, "save-schedule", FALSE);
  hs_search_pane_drop(self->search_pane, heading, detail);
}

void hs_window_end_search(HsWindow *self) {
  drop(self, "", "");
  gtk_stack_page_set_visible(gtk_stack_get_page(self->panes, GTK_WIDGET(self->search_pane)), FALSE);
}

gboolean hs_window_stop_search(HsWindow *self) {
  if (!self->searching)
    return FALSE;
  drop(self, _("Search Stopped"),
       _("No deadlock had been found, but the search was not complete."));
  return TRUE;
}

static void play_breach(HsWindow *self) {
  const HsDeadlockSearch *search = self->search;
  if (!self->page || hs_page_get_analysis(self->page) != search->analysis)
    return;
  hs_window_show_diagram(self);
  if (hs_diagram_play_breach(hs_page_get_diagram(self->page), search->breach))
    gtk_widget_grab_focus(GTK_WIDGET(hs_page_get_diagram(self->page)));
}

static void on_searched(HsWindow *self, gpointer data) {
  HsDeadlockSearch *search = data;
  if (search != self->search)
    return;
  self->searching = FALSE;
  hs_window_enable(self, "stop", FALSE);
  hs_window_enable(self, "search-further", search->found == HS_FOUND_NONE_YET);
  hs_window_enable(self, "save-schedule", search->schedule != NULL);
  hs_search_pane_show(self->search_pane, search);
  hs_window_show_pane(self, self->search_pane);
  if (search->breach)
    play_breach(self);
  else if (search->recording && search->found == HS_FOUND_FAILURE)
    hs_window_play_replay(self);
}

/* Takes the search. */
static void start(HsWindow *self, HsDeadlockSearch *search) {
  hs_window_end_run(self);
  hs_window_end_trace(self);
  drop(self, "", "");
  self->search = search;
  self->searching = TRUE;
  hs_window_enable(self, "stop", TRUE);
  hs_search_pane_follow(self->search_pane, search);
  hs_window_show_pane(self, self->search_pane);
  hs_window_work(self, (HsWorkFunc)hs_deadlock_search_run, on_searched,
                 hs_deadlock_search_ref(search), (GDestroyNotify)hs_deadlock_search_unref);
}

static void search_page(HsWindow *self, HsPage *page, HsResult *analysis) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsEntryPoint entry = {0};
  const HsAnalysis *design = hs_result_design(analysis);
  gboolean has_meaning = hs_result_has_meaning(analysis);
  gboolean of_code = has_meaning && analysis->language->entry_point(
                                        analysis, &entry, &(HsDiagnostics){.arena = arena});
  if (!of_code && (design ? !hs_design_breaks_only_rules(design) : !has_meaning)) {
    hs_window_select(self, page);
    hs_window_offer(self, _("Mend the errors before searching"), _("_Show"), "win.next-problem");
  } else if (!of_code && (!design || !hs_design_main_network(design->design))) {
    hs_window_tell(self, _("There is no network and no process to search"));
  } else {
    g_autoptr(GBytes) input =
        of_code && entry.reads_input ? hs_search_pane_get_input(self->search_pane) : NULL;
    start(self, hs_deadlock_search_new(analysis, of_code, input, 0));
  }
}

HS_ACTION(find_deadlock) {
  hs_window_when_analysed(hs_window_find_program(self), search_page);
}

HS_ACTION(search_further) {
  const HsDeadlockSearch *last = self->search;
  start(self,
        hs_deadlock_search_new(last->analysis, last->of_code, last->input, last->limit * FURTHER));
}

static void on_line_chosen(HsWindow *self, const HsStoryLine *line) {
  g_autoptr(HsDeadlockSearch) search = hs_deadlock_search_ref(self->search);
  if (search->recording)
    hs_window_seek_replay(self, line->moment);
  if (line->span.source)
    hs_window_reveal(self, &(HsSpan){line->span.source, line->span.start, line->span.start});
}

/* ---- Saving the schedule ---- */

typedef struct {
  HsDeadlockSearch *search;
  char *path;
  GError *error;
} Saving;

static void saving_free(gpointer data) {
  Saving *job = data;
  hs_deadlock_search_unref(job->search);
  g_free(job->path);
  g_clear_error(&job->error);
  g_free(job);
}

static void write_schedule(gpointer data) {
  Saving *job = data;
  const char *text = job->search->schedule;
  if (hs_output_check(job->search->analysis, job->path, &job->error))
    hs_replace_file(job->path, text, strlen(text), HS_REPLACE_SENTENCE, &job->error);
}

static void on_schedule_written(HsWindow *self, gpointer data) {
  const Saving *job = data;
  g_autofree char *name = g_filename_display_basename(job->path);
  if (job->error)
    hs_show_error(GTK_WIDGET(self), _("Could Not Save the Schedule"), job->error->message);
  else
    hs_window_tell(self, _("Saved “%s”, for “hplc run --schedule”"), name);
}

static void on_file_chosen(GObject *window, GAsyncResult *result, gpointer data) {
  Saving *job = data;
  g_autoptr(GListModel) files = hs_choose_files_finish(result);
  g_autoptr(GFile) target = files ? g_list_model_get_item(files, 0) : NULL;
  job->path = target ? g_file_get_path(target) : NULL;
  if (job->path)
    hs_window_work(HS_WINDOW(window), write_schedule, on_schedule_written, job, saving_free);
  else
    saving_free(job);
}

HS_ACTION(save_schedule) {
  const HsResult *analysis = self->search->analysis;
  HsPage *page = hs_window_find_page(self, analysis->request.path);
  g_autoptr(GFile) folder = page ? hs_save_find_folder(page) : NULL;
  g_autofree char *stem = hs_window_name_product(analysis);
  g_autofree char *name = g_strconcat(stem, ".schedule", NULL);
  Saving *job = g_new0(Saving, 1);
  job->search = hs_deadlock_search_ref(self->search);
  hs_choose_files_async(GTK_WIDGET(self), _("Save Schedule"), folder, name, on_file_chosen, job);
}

/* ---- Going out of date ---- */

/* Whether the page's latest analysis read another text of one of the files that were searched. */
static gboolean has_read_otherwise(HsPage *page, const HsResult *searched) {
  const HsResult *latest = hs_page_get_analysis(page);
  if (!latest || latest == searched)
    return FALSE;
  HS_FOREACH (const HsSource, source, searched->sources) {
    const HsSource *now = hs_result_find_source(latest, source->path);
    if (!now || !g_str_equal(now->text, source->text))
      return TRUE;
  }
  return FALSE;
}

static void check_texts(HsWindow *self, HsPage *page) {
  const HsResult *searched = self->search ? self->search->analysis : NULL;
  const HsSource *source =
      searched ? hs_result_find_source(searched, hs_page_get_path(page)) : NULL;
  if (source && (!hs_page_matches(page, source) ||
                 (source == searched->entry && has_read_otherwise(page, searched))))
    drop(self, _("The Text Has Changed"), _("The search no longer applies to it."));
}

/* The page that was searched has closed, or has moved to another path. */
static void check_pages(HsWindow *self) {
  if (self->search && !hs_window_find_page(self, self->search->analysis->request.path))
    hs_window_end_search(self);
}

void hs_window_search_page(HsWindow *self, HsPage *page) {
  HS_LISTEN(self, page, "analysed", check_texts);
  HS_LISTEN(self, page, "moved", check_pages);
}

void hs_window_init_search(HsWindow *self) {
  static const GActionEntry actions[] = {
      {.name = "find-deadlock", .activate = find_deadlock},
      {.name = "search-further", .activate = search_further},
      {.name = "save-schedule", .activate = save_schedule},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
  HS_LISTEN(self, self->search_pane, "chosen", on_line_chosen);
  g_signal_connect_object(self->tabs, "page-detached", G_CALLBACK(check_pages), self,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  hs_window_end_search(self);
}
