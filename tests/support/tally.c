#include "tests/support/tally.h"

#include "compiler-core/backend/ir/builder.h"
#include "compiler-core/base/fold.h"

typedef struct {
  HsResult result;
  HsList exports; /* HsExport, whose definition is its number. */
} Tally;

static const HsDataType NUMBER = {.kind = HS_DATA_WHOLE, .name = "number", .range = {0, G_MAXUINT}};

static guint analyses;
static GMutex lock;
static GCond stalled;
static guint stalls;

guint hs_tally_count_analyses(void) {
  return g_atomic_int_get(&analyses);
}

void hs_tally_await_stall(void) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
  while (stalls == 0)
    g_cond_wait(&stalled, &lock);
  stalls--;
}

static void stall(GCancellable *cancellable) {
  GPollFD cancellation;
  g_assert_true(g_cancellable_make_pollfd(cancellable, &cancellation));
  g_mutex_lock(&lock);
  stalls++;
  g_cond_signal(&stalled);
  g_mutex_unlock(&lock);
  while (!g_cancellable_is_cancelled(cancellable))
    g_poll(&cancellation, 1, -1);
  g_cancellable_release_fd(cancellable);
}

static void use(HsResult *result, HsSpan line, const char *name) {
  g_autofree char *folder = g_path_get_dirname(result->request.path);
  g_autofree char *path = g_build_filename(folder, name, NULL);
  if (!hs_result_seek(result, path) || !hs_result_read(result, path, &result->diagnostics, NULL))
    hs_error(&result->diagnostics, line, "import.missing", "there is no %s", name);
}

static void read_line(Tally *tally, HsSpan line, GCancellable *cancellable) {
  HsArena *arena = tally->result.arena;
  char *text = hs_span_text(arena, line);
  char *equals = strstr(text, " = ");
  guint64 number;
  if (!*text || *text == '#' || hs_line_start(text, strlen(text), "#").mark != HS_MARK_NONE)
    return;
  if (g_str_equal(text, "stall")) {
    stall(cancellable);
  } else if (g_str_has_prefix(text, "use ")) {
    use(&tally->result, line, text + strlen("use "));
  } else if (equals &&
             g_ascii_string_to_unsigned(equals + strlen(" = "), 10, 0, G_MAXUINT, &number, NULL)) {
    *equals = '\0';
    HsExport function = {text, line, {0}, &NUMBER, GSIZE_TO_POINTER(number)};
    hs_list_append(arena, &tally->exports, hs_arena_copy(arena, &function, sizeof function));
  } else {
    hs_error(&tally->result.diagnostics, line, "syntax", "this is no tally");
  }
}

static gboolean is_commented_out(const GArray *folds, guint line) {
  for (guint i = 0; i < folds->len; i++) {
    HsFold fold = g_array_index(folds, HsFold, i);
    if (fold.comment && fold.first_line <= line && line <= fold.last_line)
      return TRUE;
  }
  return FALSE;
}

static void read_lines(Tally *tally, const HsSource *source, GCancellable *cancellable) {
  g_autoptr(GArray) folds = hs_folds_scan(source, "#", "", &tally->result.diagnostics);
  for (guint line = 1; line <= source->line_count; line++)
    if (!is_commented_out(folds, line))
      read_line(tally, hs_source_line(source, line), cancellable);
}

static HsResult *analyse(const HsRequest *request, GCancellable *cancellable, GError **error) {
  g_atomic_int_inc(&analyses);
  g_autoptr(HsResult) result = hs_result_new(&hs_tally, sizeof(Tally), request);
  const HsSource *source = hs_result_read(result, request->path, &result->diagnostics, error);
  if (source)
    read_lines((Tally *)result, source, cancellable);
  if (!source || g_cancellable_set_error_if_cancelled(cancellable, error))
    return NULL;
  result->verdict = result->diagnostics.errors > 0 ? HS_VERDICT_UNKNOWN : HS_VERDICT_EMPTY;
  return g_steal_pointer(&result);
}

static HsList exports(const HsResult *result, G_GNUC_UNUSED HsArena *arena) {
  return ((const Tally *)result)->exports;
}

static gboolean entry_point(G_GNUC_UNUSED const HsResult *result, HsEntryPoint *entry,
                            G_GNUC_UNUSED HsDiagnostics *sink) {
  *entry = (HsEntryPoint){0};
  return TRUE;
}

static HsIrRoutine *lower(const HsResult *result, const HsExport *function,
                          G_GNUC_UNUSED gboolean trace, HsIrModule *module) {
  HsIrRoutine *routine =
      function ? hs_ir_routine_new(module, function->name, function->place, HS_IR_UNSIGNED)
               : hs_ir_routine_new(module, "main", (HsSpan){result->entry, 0, 0}, HS_IR_VOID);
  HsIrBuilder builder = hs_ir_begin(module, routine);
  if (function) {
    HsIrOperand number = hs_ir_unsigned(GPOINTER_TO_SIZE(function->definition));
    hs_ir_return(&builder, &number);
  } else {
    routine->suspends = TRUE;
    module->entry = routine;
    hs_ir_return(&builder, NULL);
  }
  return routine;
}

const HsLanguage hs_tally = {
    .id = "tally",
    .suffixes = (const char *const[]){".tally", NULL},
    .notation = {.comment = "#", .name = "[a-z']+", .opens_block = "->$"},
    .analyse = analyse,
    .exports = exports,
    .entry_point = entry_point,
    .lower = lower,
};
