/* hplc explore --code: searches the schedules of the compiled program for a run that fails. */
#include "app/hplc/command.h"
#include "compiler-core/base/path.h"
#include "compiler-core/base/replace.h"
#include "compiler-core/languages/program.h"
#include "compiler-core/languages/report.h"
#include "compiler-core/workspace/output.h"

#include <gio/gunixinputstream.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

enum { MOST_INPUT = 16 << 20 };

static GBytes *read_all(GInputStream *stream, GError **error) {
  g_autofree char *bytes = g_malloc(MOST_INPUT + 1);
  gsize length = 0;
  if (!g_input_stream_read_all(stream, bytes, MOST_INPUT + 1, &length, NULL, error))
    return NULL;
  if (length <= MOST_INPUT)
    return g_bytes_new(bytes, length);
  g_set_error(error, G_IO_ERROR, G_IO_ERROR_NO_SPACE, _("it is longer than %d MB"),
              MOST_INPUT >> 20);
  return NULL;
}

/* Standard input is left alone if it is a terminal, or if the program would not read it. */
static GBytes *read_input(const HsResult *program, const char *path, GError **error) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsEntryPoint entry = {0};
  program->language->entry_point(program, &entry, &(HsDiagnostics){.arena = arena});
  if (!path && (!entry.reads_input || isatty(STDIN_FILENO)))
    return g_bytes_new(NULL, 0);
  g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;
  g_autoptr(GInputStream) stream = file ? G_INPUT_STREAM(g_file_read(file, NULL, error))
                                        : g_unix_input_stream_new(STDIN_FILENO, FALSE);
  return stream ? read_all(stream, error) : NULL;
}

static gboolean is_input(const char *output, const char *input_path) {
  return g_file_test(output, G_FILE_TEST_IS_REGULAR) &&
         hs_path_same_file(output, input_path ? input_path : "/dev/stdin");
}

static void show_progress(guint64 schedules, G_GNUC_UNUSED guint64 steps,
                          G_GNUC_UNUSED gpointer data) {
  fputs(CLEAR_LINE, stderr);
  fprintf(stderr, _("Schedules tried: %lu"), (gulong)schedules);
}

/* ---- As text ---- */

/* Step 0 has no number. */
static void print_note(const HsRunNote *note, guint64 step) {
  if (*note->file)
    printf("%s:%u:%u: ", note->file, note->line, note->column);
  if (step > 0)
    printf("%lu. ", (gulong)step);
  puts(note->message);
}

static void print_run(const HsFailedRun *run) {
  gulong omitted = run->omitted;
  if (omitted > 0)
    printf(ngettext("(%lu earlier step is not shown)\n", "(%lu earlier steps are not shown)\n",
                    omitted),
           omitted);
  for (guint i = 0; i < run->steps->len; i++)
    print_note(&g_array_index(run->steps, HsRunNote, i), run->omitted + i + 1);
  print_note(&run->cause, 0);
  for (guint i = 0; i < run->waits->len; i++)
    print_note(&g_array_index(run->waits, HsRunNote, i), 0);
}

static void print_search(const HsResult *program, const HsCodeSearch *search) {
  const char *path = program->request.path;
  gulong count = search->schedules;
  if (search->failure) {
    printf(_("%s: it can fail; this is one schedule:\n"), path);
    print_run(search->failure);
    return;
  }
  if (search->outcome == HS_CODE_SEARCH_COMPLETE)
    printf(ngettext("%s: no schedule deadlocks with this input (%lu run covers them all)\n",
                    "%s: no schedule deadlocks with this input (%lu runs cover them all)\n", count),
           path, count);
  else
    printf(
        ngettext("%s: undecided; no deadlock in %lu schedule, and there are more (see --limit)\n",
                 "%s: undecided; no deadlock in %lu schedules, and there are more (see "
                 "--limit)\n",
                 count),
        path, count);
  if (program->diagnostics.errors > 0)
    puts(_("The design rules refuse it all the same; “hplc check” says why."));
  if (search->excused) {
    puts(_("This run ends badly, but in a way that is outside the promise “cannot deadlock”:"));
    print_run(search->excused);
  }
}

/* ---- As JSON ---- */

static void add_note(JsonBuilder *builder, const HsResult *program, const HsRunNote *note) {
  hs_json_add_string(builder, "message", note->message);
  hs_report_add_place(builder, hs_result_locate(program, note));
}

static void add_notes(JsonBuilder *builder, const char *key, const HsResult *program,
                      const GArray *notes) {
  hs_json_begin_array(builder, key);
  for (guint i = 0; notes && i < notes->len; i++) {
    add_note(json_builder_begin_object(builder), program, &g_array_index(notes, HsRunNote, i));
    json_builder_end_object(builder);
  }
  json_builder_end_array(builder);
}

/* `run` may be NULL. */
static void add_run(JsonBuilder *builder, const HsResult *program, const HsFailedRun *run) {
  add_notes(builder, "schedule", program, run ? run->steps : NULL);
  add_notes(builder, "stuck", program, run ? run->waits : NULL);
  if (!run)
    return;
  hs_json_add_int(builder, "omitted", (gint64)run->omitted);
  hs_json_begin_object(builder, "failure");
  hs_json_add_string(builder, "kind", run->kind);
  add_note(builder, program, &run->cause);
  json_builder_end_object(builder);
}

static void print_json(const HsResult *program, const HsCodeSearch *search) {
  static const char *const OUTCOMES[] = {[HS_CODE_SEARCH_COMPLETE] = "free",
                                         [HS_CODE_SEARCH_FAILURE] = "deadlock",
                                         [HS_CODE_SEARCH_LIMIT] = "undecided"};
  g_autoptr(JsonBuilder) builder = json_builder_new();
  hs_json_add_string(json_builder_begin_object(builder), "outcome", OUTCOMES[search->outcome]);
  hs_json_add_int(builder, "schedules", (gint64)search->schedules);
  hs_json_add_int(builder, "steps", (gint64)search->steps);
  add_run(builder, program, search->failure);
  if (search->excused) {
    hs_json_begin_object(builder, "outside_promise");
    add_run(builder, program, search->excused);
    json_builder_end_object(builder);
  }
  g_autofree char *text = hs_json_finish(json_builder_end_object(builder), TRUE);
  puts(text);
}

/* ---- The command ---- */

static HsExit conclude(const HsCodeSearch *search, const char *output) {
  const HsFailedRun *run = search->failure ? search->failure : search->excused;
  g_autoptr(GError) error = NULL;
  fflush(stdout);
  if (output && run &&
      !hs_replace_file(output, run->schedule, strlen(run->schedule), HS_REPLACE_OUTPUT, &error))
    return hs_complain("%s", error->message);
  return search->failure                              ? HS_EXIT_ERRORS
         : search->outcome == HS_CODE_SEARCH_COMPLETE ? HS_EXIT_SUCCESS
                                                      : HS_EXIT_UNDECIDED;
}

HsExit hs_explore_code(HsInvocation *invocation, guint64 limit, const char *input_path,
                       const char *output) {
  g_autoptr(HsResult) program = NULL;
  HsExit status = hs_invocation_analyse_scheduled(invocation, &program);
  if (status != HS_EXIT_SUCCESS)
    return status;
  g_autoptr(GError) error = NULL;
  if (output && !hs_output_check(program, output, &error))
    return hs_complain("%s", error->message);
  if (output && is_input(output, input_path))
    return hs_complain(_("%s is the input; choose another name"), output);
  g_autoptr(GBytes) input = read_input(program, input_path, &error);
  if (!input)
    return hs_complain(_("cannot read the input: %s"), error->message);
  HsCodeSearchOptions options = {.most_schedules = limit, .input = input};
  options.progress = isatty(STDERR_FILENO) ? show_progress : NULL;
  g_autoptr(HsCodeSearch) search = hs_result_search(program, &options, NULL, &error);
  if (options.progress)
    fputs(CLEAR_LINE, stderr);
  if (!search)
    return hs_complain(_("cannot search %s: %s"), program->request.path, error->message);
  (invocation->json ? print_json : print_search)(program, search);
  return conclude(search, output);
}
