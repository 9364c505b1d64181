/* Starts a program so that it searches its own schedules, and reads the records that it writes:
 * see runtime/explore/search.h. */
#include "compiler-core/backend/driver/search.h"

#include "compiler-core/backend/driver/compiler.h"
#include "compiler-core/runtime/devices/table.h"

#include <glib/gi18n-lib.h>
#include <string.h>
#include <unistd.h>

enum {
  STEPS_A_SCHEDULE = 250,
  LEAST_STEPS = 4000000,
  SCHEDULE_DESCRIPTOR = 9, /* In the child, clear of a debugger's. */
};

static void note_clear(gpointer data) {
  HsRunNote *note = data;
  g_free(note->file);
  g_free(note->message);
}

static GArray *notes_new(void) {
  GArray *notes = g_array_new(FALSE, FALSE, sizeof(HsRunNote));
  g_array_set_clear_func(notes, note_clear);
  return notes;
}

static HsFailedRun *failed_run_new(void) {
  HsFailedRun *run = g_new0(HsFailedRun, 1);
  run->steps = notes_new();
  run->waits = notes_new();
  return run;
}

static void failed_run_free(HsFailedRun *run) {
  if (!run)
    return;
  g_free(run->kind);
  note_clear(&run->cause);
  g_array_unref(run->steps);
  g_array_unref(run->waits);
  g_free(run->schedule);
  g_free(run);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsFailedRun, failed_run_free)

void hs_code_search_free(HsCodeSearch *search) {
  if (!search)
    return;
  failed_run_free(search->failure);
  failed_run_free(search->excused);
  g_clear_pointer(&search->cuts, g_ptr_array_unref);
  g_free(search);
}

/* ---- Starting ---- */

/* Gives the child a file with these bytes, as its descriptor `target`. */
static gboolean give_file(GSubprocessLauncher *launcher, const char *bytes, gsize length,
                          int target, GError **error) {
  g_auto(HsMemoryFile) file = {0};
  if (!hs_memory_file_open(&file, bytes, length, error))
    return FALSE;
  if (lseek(file.descriptor, 0, SEEK_SET) < 0)
    return hs_driver_fail_from_errno(error);
  if (target == STDIN_FILENO)
    g_subprocess_launcher_take_stdin_fd(launcher, file.descriptor);
  else
    g_subprocess_launcher_take_fd(launcher, file.descriptor, target);
  file.descriptor = 0;
  return TRUE;
}

gboolean hs_launcher_set_schedule(GSubprocessLauncher *launcher, const char *schedule,
                                  GError **error) {
  g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", SCHEDULE_DESCRIPTOR);
  g_subprocess_launcher_setenv(launcher, "HONEYSUCKLE_SCHEDULE", path, TRUE);
  return give_file(launcher, schedule, strlen(schedule), SCHEDULE_DESCRIPTOR, error);
}

static void set_number(GSubprocessLauncher *launcher, const char *name, guint64 number) {
  g_autofree char *text = g_strdup_printf("%" G_GUINT64_FORMAT, number);
  g_subprocess_launcher_setenv(launcher, name, number ? text : "", TRUE);
}

static GSubprocess *start(const HsExecutable *executable, const HsCodeSearchOptions *options,
                          GError **error) {
  static const char *const IGNORED[] = {"HONEYSUCKLE_SEED", "HONEYSUCKLE_SPREAD",
                                        "HONEYSUCKLE_THREADS", "HONEYSUCKLE_TRACE"};
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  for (guint i = 0; i < G_N_ELEMENTS(IGNORED); i++)
    g_subprocess_launcher_unsetenv(launcher, IGNORED[i]);
  /* Each run restores the executable's variables, which would undo the loader's lazy binding. */
  g_subprocess_launcher_setenv(launcher, "LD_BIND_NOW", "1", TRUE);
  guint64 schedules =
      options->most_schedules ? options->most_schedules : HS_CODE_SEARCH_DEFAULT_SCHEDULES;
  guint64 steps = MIN(schedules, G_MAXUINT64 / STEPS_A_SCHEDULE) * STEPS_A_SCHEDULE;
  set_number(launcher, "HONEYSUCKLE_SEARCH", schedules);
  set_number(launcher, "HONEYSUCKLE_SEARCH_STEPS",
             options->most_steps ? options->most_steps : MAX(steps, LEAST_STEPS));
  set_number(launcher, "HONEYSUCKLE_SEARCH_MEGABYTES", options->most_megabytes);
  gsize length = 0;
  const char *input = options->input ? g_bytes_get_data(options->input, &length) : NULL;
  if (!give_file(launcher, input ? input : "", length, STDIN_FILENO, error))
    return NULL;
  return hs_executable_spawn(executable, launcher, error);
}

/* ---- Reading ---- */

static guint64 number_in(const char *field) {
  return g_ascii_strtoull(field, NULL, 10);
}

static HsRunNote note_in(char **fields) {
  g_autofree char *message = g_strcompress(fields[4]);
  return (HsRunNote){g_strcompress(fields[1]), (guint)number_in(fields[2]),
                     (guint)number_in(fields[3]), g_utf8_make_valid(message, -1)};
}

static gboolean is_record(char **fields, const char *word, guint count) {
  return g_strv_length(fields) > count && g_str_equal(fields[0], word);
}

/* `*run` gathers the records of a failed run, and is taken by the last of them. */
static void take_run_record(HsCodeSearch *search, HsFailedRun **run, char **fields) {
  if (!*run)
    return;
  if (is_record(fields, "step", 4) || is_record(fields, "wait", 4)) {
    HsRunNote note = note_in(fields);
    g_array_append_val(g_str_equal(fields[0], "step") ? (*run)->steps : (*run)->waits, note);
  } else if (is_record(fields, "cause", 4)) {
    note_clear(&(*run)->cause);
    (*run)->cause = note_in(fields);
  } else if (is_record(fields, "failure", 5) && (*run)->cause.message) {
    (*run)->kind = g_strdup(fields[1]);
    (*run)->omitted = number_in(fields[3]);
    (*run)->departures = (guint)number_in(fields[4]);
    (*run)->schedule = g_strcompress(fields[5]);
    *(number_in(fields[2]) ? &search->failure : &search->excused) = g_steal_pointer(run);
  }
}

static void take_cut_record(GPtrArray *cuts, char **fields) {
  if (is_record(fields, "cut", 4))
    g_ptr_array_add(cuts, notes_new());
  else if (!is_record(fields, "caller", 4) || cuts->len == 0)
    return;
  HsRunNote note = note_in(fields);
  g_array_append_val(cuts->pdata[cuts->len - 1], note);
}

static HsCodeSearch *read_records(GInputStream *stream, const HsCodeSearchOptions *options,
                                  GCancellable *cancellable, GError **error) {
  g_autoptr(GDataInputStream) lines = g_data_input_stream_new(stream);
  g_autoptr(HsCodeSearch) search = g_new0(HsCodeSearch, 1);
  g_autoptr(HsFailedRun) run = failed_run_new();
  search->cuts = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  for (;;) {
    GError *cause = NULL;
    g_autofree char *line = g_data_input_stream_read_line(lines, NULL, cancellable, &cause);
    if (!line) {
      g_propagate_error(error, cause ? cause
                                     : g_error_new_literal(G_IO_ERROR, G_IO_ERROR_FAILED,
                                                           _("the search has ended abnormally")));
      return NULL;
    }
    g_auto(GStrv) fields = g_strsplit(line, "\t", 0);
    if (is_record(fields, "progress", 2) && options->progress)
      options->progress(number_in(fields[1]), number_in(fields[2]), options->progress_data);
    if (is_record(fields, "done", 3)) {
      search->outcome = search->failure        ? HS_CODE_SEARCH_FAILURE
                        : number_in(fields[1]) ? HS_CODE_SEARCH_COMPLETE
                                               : HS_CODE_SEARCH_LIMIT;
      search->schedules = number_in(fields[2]);
      search->steps = number_in(fields[3]);
      return g_steal_pointer(&search);
    }
    take_run_record(search, &run, fields);
    take_cut_record(search->cuts, fields);
  }
}

HsCodeSearch *hs_code_search(const HsExecutable *executable, const HsCodeSearchOptions *options,
                             GCancellable *cancellable, GError **error) {
  g_autoptr(GSubprocess) child = start(executable, options, error);
  if (!child)
    return NULL;
  HsCodeSearch *search =
      read_records(g_subprocess_get_stdout_pipe(child), options, cancellable, error);
  if (!search)
    g_subprocess_force_exit(child);
  g_subprocess_wait(child, NULL, NULL);
  return search;
}

gboolean hs_code_search_simulates(const HsIrModule *module) {
#define TRAITS(id, name, driver, traits) traits,
  static const RtDeviceTraits DEVICES[] = {RT_DEVICES(TRAITS)};
  HS_FOREACH (HsIrRoutine, routine, module->routines) {
    HS_FOREACH (HsIrBlock, block, routine->blocks) {
      HS_FOREACH (HsIrInstruction, instruction, block->instructions) {
        if (instruction->op == HS_IR_DEVICE &&
            !(DEVICES[instruction->operands[0].whole] & RT_DEVICE_SIMULATED))
          return FALSE;
      }
    }
  }
  return TRUE;
}
