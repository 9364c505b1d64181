/* Going to what an analysis points at, and making the changes that it proposes. */
#include <glib/gi18n-lib.h>

#include "app/window/explanation.h"
#include "app/window/window-private.h"

/* A place that can outlive its analysis, and still means something after an edit. */
typedef struct {
  HsPosition position;
  char *text;
} Place;

static void show_place(HsWindow *self, HsPage *page, gpointer data) {
  g_autofree Place *place = data;
  g_autofree char *text = place->text;
  if (!page)
    return;
  HsEditor *editor = hs_page_get_editor(page);
  hs_window_select(self, page);
  hs_editor_go_to_line(editor, place->position.line, place->position.column);
  HsSpan span = {.start = hs_editor_get_caret(editor)};
  span.end = span.start + strlen(text);
  g_autoptr(GBytes) now = hs_document_snapshot(hs_page_get_document(page));
  if (*text && span.end <= g_bytes_get_size(now) &&
      g_str_has_prefix((const char *)g_bytes_get_data(now, NULL) + span.start, text))
    hs_editor_select(editor, span);
}

void hs_window_reveal_position(HsWindow *self, const char *path, HsPosition position,
                               const char *text) {
  Place *place = g_new(Place, 1);
  *place = (Place){position, g_strdup(text)};
  g_autoptr(GFile) location = g_file_new_for_path(path);
  hs_window_with_page(self, location, show_place, place);
}

void hs_window_reveal(HsWindow *self, const HsSpan *span) {
  const HsSource *source = span->source;
  if (!g_path_is_absolute(source->path)) {
    hs_window_tell(self, _("That is part of the Environment, which is built in"));
    return;
  }
  const char *start = source->text + span->start;
  g_autofree char *text = g_strndup(start, MIN(span->end - span->start, strcspn(start, "\n")));
  hs_window_reveal_position(self, source->path, hs_source_position(source, span->start), text);
}

/* Edits to several files, which are made all together or not at all. Each file is opened and
 * follows the disk; then the basis is compared with the disk, and the texts with the pages. */
typedef struct {
  HsArena *arena;
  HsWindow *window;
  HsList fixes;
  HsResult *basis; /* the analysis from which they were made */
  gboolean basis_holds;
  guint waiting; /* for files to open and follow the disk */
} Change;

static void change_free(gpointer data) {
  Change *change = data;
  g_object_unref(change->window);
  hs_result_unref(change->basis);
  hs_arena_free(change->arena);
  g_free(change);
}

static gboolean change_applies(HsWindow *self, const Change *change) {
  HS_FOREACH (HsFix, fix, change->fixes) {
    HsPage *page = hs_window_find_page(self, fix->source->path);
    if (!page)
      return FALSE;
    if (!hs_page_matches(page, fix->source)) {
      hs_window_tell(self, _("“%s” has changed meanwhile. Try again."), hs_page_get_name(page));
      return FALSE;
    }
  }
  if (!change->basis_holds)
    hs_window_tell(self, _("A file has changed meanwhile. Try again."));
  return change->basis_holds;
}

static void make_change(HsWindow *self, gpointer data) {
  const Change *change = data;
  if (!change_applies(self, change))
    return;
  HS_FOREACH (HsFix, fix, change->fixes) {
    HsPage *page = hs_window_find_page(self, fix->source->path);
    hs_document_apply(hs_page_get_document(page), fix->edits, fix->edit_count);
  }
  if (change->fixes.length > 1)
    hs_window_offer(self, _("Renamed in several files, which are not saved yet"), _("Save A_ll"),
                    "win.save-all");
}

static void compare_basis(gpointer data) {
  Change *change = data;
  change->basis_holds = hs_result_holds(change->basis, HS_COMPARE_CONTENT);
}

static void count_ready(G_GNUC_UNUSED GObject *file, G_GNUC_UNUSED GAsyncResult *result,
                        gpointer data) {
  Change *change = data;
  if (--change->waiting == 0)
    hs_window_work(change->window, compare_basis, make_change, change, change_free);
}

static void follow_disk(G_GNUC_UNUSED HsWindow *self, HsPage *page, gpointer change) {
  if (page)
    hs_file_follow_disk_async(hs_page_get_file(page), count_ready, change);
  else
    count_ready(NULL, NULL, change);
}

static HsFix *copy_fix(HsArena *arena, const HsFix *fix) {
  const HsSource *source = fix->source;
  HsFix copy = {NULL, hs_source_new(arena, source->path, source->text, source->length),
                hs_edits_copy(arena, fix->edits, fix->edit_count), fix->edit_count};
  return hs_arena_copy(arena, &copy, sizeof copy);
}

void hs_window_change(HsWindow *self, const HsResult *basis, const HsFix *fixes, guint count) {
  Change *change = g_new(Change, 1);
  *change = (Change){hs_arena_new(), g_object_ref(self), .basis = hs_result_ref(basis),
                     .waiting = count + 1};
  for (guint i = 0; i < count; i++)
    hs_list_append(change->arena, &change->fixes, copy_fix(change->arena, &fixes[i]));
  HS_FOREACH (HsFix, fix, change->fixes) {
    g_autoptr(GFile) location = g_file_new_for_path(fix->source->path);
    hs_window_with_page(self, location, follow_disk, change);
  }
  count_ready(NULL, NULL, change);
}

static void apply_fix(HsWindow *self, const HsFix *fix) {
  if (fix->edit_count == 0)
    return;
  g_autoptr(HsResult) basis = hs_result_ref(hs_page_get_analysis(self->page));
  hs_window_reveal(self, &(HsSpan){fix->source, fix->edits[0].start, fix->edits[0].start});
  hs_window_change(self, basis, fix, 1);
}

static void isolate_breach(HsWindow *self, const HsSpan *span) {
  HsDiagram *diagram = hs_page_get_diagram(self->page);
  gboolean here = span->source == hs_page_get_analysis(self->page)->entry;
  hs_window_show_diagram(self);
  if (span->source)
    hs_window_reveal(self, span);
  if (here && diagram && hs_diagram_isolate_breach(diagram, span->start))
    gtk_widget_grab_focus(GTK_WIDGET(diagram));
}

static void explain(HsWindow *self, const char *code) {
  if (!hs_explanation_present(GTK_WINDOW(self), code))
    hs_window_tell(self, _("There is no fuller explanation of “%s”"), code);
}

static void go_to_next_problem(HsWindow *self, HsPage *page, HsResult *analysis) {
  guint here = hs_editor_get_selection(hs_page_get_editor(page)).start;
  const HsDiagnostic *next = NULL;
  hs_window_show_pane(self, self->problems);
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list) {
    if (!next && diagnostic->span.source)
      next = diagnostic;
    if (diagnostic->span.source == analysis->entry && diagnostic->span.start > here) {
      next = diagnostic;
      break;
    }
  }
  if (next)
    hs_window_reveal(self, &next->span);
}

HS_ACTION(next_problem) {
  hs_window_when_analysed(self->page, go_to_next_problem);
}

static void go_to_reason(HsWindow *self, HsPage *page, HsResult *analysis) {
  const HsDiagnostic *reason = hs_find_first_reason(analysis);
  if (!reason || page != self->page) {
    go_to_next_problem(self, page, analysis);
    return;
  }
  hs_window_show_pane(self, self->problems);
  hs_problems_open(self->problems, reason);
  if (reason->span.source)
    hs_window_reveal(self, &reason->span);
}

HS_ACTION(explain_verdict) {
  hs_window_when_analysed(self->page, go_to_reason);
}

static void fix_nearest_problem(HsWindow *self, HsPage *page, HsResult *analysis) {
  gint64 caret = hs_editor_get_caret(hs_page_get_editor(page));
  HsFix *nearest = NULL;
  gint64 least = G_MAXINT64;
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list) {
    HsSpan span = diagnostic->span;
    gint64 distance = span.source == analysis->entry
                          ? MAX(MAX(span.start - caret, caret - span.end), 0)
                          : G_MAXUINT32;
    if (diagnostic->fixes.length > 0 && distance < least) {
      nearest = diagnostic->fixes.items[0];
      least = distance;
    }
  }
  if (!nearest)
    hs_window_tell(self, _("No problem here has a fix"));
  else if (page == self->page)
    apply_fix(self, nearest);
}

HS_ACTION(fix_problem) {
  hs_window_when_analysed(self->page, fix_nearest_problem);
}

typedef struct {
  HsResult *analysis;
  HsDiagnostics sink;
  HsEdit *edits;
  guint count;
  gboolean parses;
} Formatting;

static void formatting_free(gpointer data) {
  Formatting *job = data;
  hs_result_unref(job->analysis);
  hs_arena_free(job->sink.arena);
  g_free(job);
}

static void find_layout(gpointer data) {
  Formatting *job = data;
  job->parses =
      job->analysis->language->format(job->analysis->entry, &job->sink, &job->edits, &job->count);
}

static void on_formatted(HsWindow *self, gpointer data) {
  const Formatting *job = data;
  if (!job->parses)
    hs_window_offer(self, _("Mend the syntax errors before formatting"), _("_Show"),
                    "win.next-problem");
  else if (job->count == 0)
    hs_window_tell(self, _("The layout is strict already"));
  else
    hs_window_change(self, job->analysis,
                     &(HsFix){NULL, job->analysis->entry, job->edits, job->count}, 1);
}

static void start_formatting(HsWindow *self, G_GNUC_UNUSED HsPage *page, HsResult *analysis) {
  Formatting *job = g_new(Formatting, 1);
  *job = (Formatting){.analysis = hs_result_ref(analysis), .sink.arena = hs_arena_new()};
  hs_window_work(self, find_layout, on_formatted, job, formatting_free);
}

HS_ACTION(format) {
  hs_window_when_analysed(self->page, start_formatting);
}

void hs_window_init_changes(HsWindow *self) {
  static const GActionEntry actions[] = {
      {.name = "next-problem", .activate = next_problem},
      {.name = "explain-verdict", .activate = explain_verdict},
      {.name = "fix-problem", .activate = fix_problem},
      {.name = "format", .activate = format},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
  HS_LISTEN(self, self->problems, "reveal", hs_window_reveal);
  HS_LISTEN(self, self->problems, "fix", apply_fix);
  HS_LISTEN(self, self->problems, "isolate", isolate_breach);
  HS_LISTEN(self, self->problems, "explain", explain);
  HS_LISTEN(self, self->sidebar, "reveal", hs_window_reveal);
  HS_LISTEN(self, self->uses, "reveal", hs_window_reveal);
}
