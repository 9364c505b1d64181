/* Running a program: it is analysed, compiled on another thread, and started in the Output pane. */
#include <glib/gi18n-lib.h>

#include "app/window/window-private.h"
#include "compiler-core/languages/program.h"

struct HsRun {
  HsResult *analysis;
  GCancellable *stopped;
};

HsPage *hs_window_find_program(HsWindow *self) {
  return hs_page_find_entry(self->page);
}

gboolean hs_window_check_runnable(HsWindow *self, HsPage *page, const HsResult *analysis) {
  if (analysis->diagnostics.errors > 0) {
    hs_window_select(self, page);
    hs_window_show_pane(self, self->problems);
    if (analysis->verdict == HS_VERDICT_BREACH)
      hs_window_offer(self, _("A program that breaks a design rule cannot run"),
                      _("Find a _Deadlock"), "win.find-deadlock");
    else
      hs_window_offer(self, _("Mend the errors before running"), _("_Show"), "win.next-problem");
    return FALSE;
  }
  HsDiagnostics sink = {.arena = hs_arena_new()};
  HsEntryPoint entry = {0};
  gboolean runnable = analysis->language->entry_point(analysis, &entry, &sink);
  if (!runnable && entry.is_design) {
    hs_window_offer(self, _("A design needs an implementation before it can run"), _("_Generate"),
                    "win.generate");
  } else if (!runnable) {
    const HsDiagnostic *reason = sink.list.items[0];
    hs_window_tell(self, _("This cannot run: %s"), reason->message);
  }
  hs_arena_free(sink.arena);
  return runnable;
}

void hs_window_end_run(HsWindow *self) {
  struct HsRun *run = g_steal_pointer(&self->run);
  hs_window_enable(self, "stop", FALSE);
  if (!run)
    return;
  g_cancellable_cancel(run->stopped);
  hs_output_stop(self->output);
  hs_result_unref(run->analysis);
  g_object_unref(run->stopped);
  g_free(run);
  hs_window_show_trace_state(self);
}

static void report_failure(HsWindow *self, const GError *error) {
  hs_console_say(hs_output_get_console(self->output), HS_VOICE_ERROR, error->message);
  hs_window_end_run(self);
  hs_window_end_trace(self);
  hs_window_show_pane(self, self->output);
}

static gboolean reads_input(const HsResult *analysis) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsEntryPoint entry = {0};
  analysis->language->entry_point(analysis, &entry, &(HsDiagnostics){.arena = arena});
  return entry.reads_input;
}

static void launch(HsWindow *self, const HsExecutable *executable) {
  const HsResult *analysis = self->run->analysis;
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                                G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_autoptr(GError) error = NULL;
  g_autoptr(GSubprocess) program = NULL;
  if (!self->trace || hs_trace_attach(self->trace, launcher, &error))
    program = hs_executable_spawn(executable, launcher, &error);
  if (!program) {
    report_failure(self, error);
    return;
  }
  g_autofree char *folder = g_path_get_dirname(analysis->request.path);
  gboolean interactive = reads_input(analysis);
  if (interactive)
    hs_window_show_pane(self, self->output);
  hs_output_attach(self->output, program, folder, interactive);
}

typedef struct {
  HsResult *analysis;
  HsBuildOptions options;
  GCancellable *stopped;
  HsExecutable *executable;
  GError *error;
} Compilation;

static void compilation_free(gpointer data) {
  Compilation *job = data;
  hs_result_unref(job->analysis);
  g_object_unref(job->stopped);
  g_clear_pointer(&job->executable, hs_executable_free);
  g_clear_error(&job->error);
  g_free(job);
}

static void compile(gpointer data) {
  Compilation *job = data;
  job->executable = hs_result_compile(job->analysis, &job->options, job->stopped, &job->error);
}

static void on_compiled(HsWindow *self, gpointer data) {
  const Compilation *job = data;
  if (g_cancellable_is_cancelled(job->stopped))
    return;
  if (job->executable)
    launch(self, job->executable);
  else
    report_failure(self, job->error);
}

static gboolean start(HsWindow *self, HsPage *page, HsResult *analysis, gboolean traced) {
  if (!hs_window_check_runnable(self, page, analysis))
    return FALSE;
  hs_window_stop_search(self);
  hs_window_end_run(self);
  hs_window_end_trace(self);
  self->run = g_new(struct HsRun, 1);
  *self->run = (struct HsRun){hs_result_ref(analysis), g_cancellable_new()};
  hs_window_enable(self, "stop", TRUE);
  hs_console_clear(hs_output_get_console(self->output));
  hs_window_show_pane(self, self->output);
  if (traced)
    hs_window_begin_trace(self, analysis);
  Compilation *job = g_new(Compilation, 1);
  *job = (Compilation){.analysis = hs_result_ref(analysis),
                       .options.trace = traced,
                       .stopped = g_object_ref(self->run->stopped)};
  hs_window_work(self, compile, on_compiled, job, compilation_free);
  return TRUE;
}

static void start_freely(HsWindow *self, HsPage *page, HsResult *analysis) {
  start(self, page, analysis, FALSE);
}

static void start_traced(HsWindow *self, HsPage *page, HsResult *analysis) {
  start(self, page, analysis, TRUE);
}

static void start_paused(HsWindow *self, HsPage *page, HsResult *analysis) {
  if (start(self, page, analysis, TRUE))
    hs_trace_step(self->trace);
}

void hs_window_run_paused(HsWindow *self) {
  hs_window_when_analysed(hs_window_find_program(self), start_paused);
}

HS_ACTION(run) {
  hs_window_when_analysed(hs_window_find_program(self), start_freely);
}

HS_ACTION(trace) {
  hs_window_when_analysed(hs_window_find_program(self), start_traced);
}

HS_ACTION(stop) {
  if (hs_window_stop_search(self))
    return;
  hs_window_end_run(self);
  hs_console_say(hs_output_get_console(self->output), HS_VOICE_REMARK,
                 _("The program has been stopped."));
}

/* A fault or a stall names its place as FILE:LINE:COLUMN. */
static void go_to_complaint(HsWindow *self, const HsResult *analysis, const char *complaint) {
  g_autoptr(GRegex) place = g_regex_new("^\\s*(.+?):(\\d+):(\\d+):", G_REGEX_MULTILINE, 0, NULL);
  g_autofree char *text = g_utf8_make_valid(complaint, -1);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(place, text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    HsPosition position = {g_ascii_strtoull(parts[2], NULL, 10),
                           g_ascii_strtoull(parts[3], NULL, 10)};
    if (hs_result_find_source(analysis, parts[1])) {
      hs_window_reveal_position(self, parts[1], position, "");
      return;
    }
  }
}

static void on_ended(HsWindow *self, const char *complaint) {
  g_autoptr(HsResult) analysis = hs_result_ref(self->run->analysis);
  hs_window_end_run(self);
  if (*complaint && !self->trace)
    hs_window_show_pane(self, self->output);
  go_to_complaint(self, analysis, complaint);
}

void hs_window_init_run(HsWindow *self) {
  static const GActionEntry actions[] = {
      {.name = "run", .activate = run},
      {.name = "trace", .activate = trace},
      {.name = "stop", .activate = stop},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
  HS_LISTEN(self, self->output, "ended", on_ended);
  hs_window_end_run(self);
}
