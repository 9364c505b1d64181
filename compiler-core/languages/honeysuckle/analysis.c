#include "compiler-core/languages/honeysuckle/analysis.h"

#include "compiler-core/base/encoding.h"
#include "compiler-core/base/limits.h"
#include "compiler-core/languages/honeysuckle/syntax/format.h"
#include "compiler-core/languages/honeysuckle/syntax/lines.h"
#include "compiler-core/languages/honeysuckle/syntax/lookalike.h"
#include "compiler-core/languages/honeysuckle/syntax/parser.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef struct {
  HsAnalysis analysis;
  GHashTable *by_path; /* Canonical path → HsFileSyntax */
  guint token_count;   /* Of all the files. */
} Private;

static const char *const *copy_strings(HsArena *arena, const char *const *strings) {
  return hs_arena_adopt(arena, g_strdupv((char **)strings), (GDestroyNotify)g_strfreev);
}

static GHashTable *new_table(HsArena *arena) {
  return hs_arena_adopt(arena, g_hash_table_new(g_str_hash, g_str_equal),
                        (GDestroyNotify)g_hash_table_unref);
}

static GHashTable *copy_texts(HsArena *arena, GHashTable *texts) {
  GHashTable *copy = new_table(arena);
  GHashTableIter iterator;
  gpointer path, text;
  if (!texts)
    return copy;
  for (g_hash_table_iter_init(&iterator, texts); g_hash_table_iter_next(&iterator, &path, &text);)
    g_hash_table_insert(copy, hs_arena_strdup(arena, path), hs_arena_strdup(arena, text));
  return copy;
}

static HsAnalysis *analysis_new(const HsRequest *request, GCancellable *cancellable) {
  Private *private = g_atomic_rc_box_new0(Private);
  HsAnalysis *analysis = &private->analysis;
  HsArena *arena = analysis->arena = analysis->diagnostics.arena = hs_arena_new();
  private->by_path = new_table(arena);
  analysis->cancellable = cancellable ? g_object_ref(cancellable) : NULL;
  analysis->request = *request;
  analysis->request.path = hs_arena_strdup(arena, request->path);
  analysis->request.text = hs_arena_strdup(arena, request->text);
  analysis->request.unsaved = copy_texts(arena, request->unsaved);
  analysis->request.include_dirs = copy_strings(arena, request->include_dirs);
  analysis->request.process = hs_arena_strdup(arena, request->process);
  analysis->request.word = request->word ? request->word : 64;
  return analysis;
}

static void analysis_clear(gpointer data) {
  HsAnalysis *analysis = data;
  g_clear_object(&analysis->cancellable);
  hs_arena_free(analysis->arena);
}

HsAnalysis *hs_analysis_ref(HsAnalysis *analysis) {
  return g_atomic_rc_box_acquire(analysis);
}

void hs_analysis_unref(HsAnalysis *analysis) {
  g_atomic_rc_box_release_full(analysis, analysis_clear);
}

gboolean hs_analysis_cancelled(const HsAnalysis *analysis) {
  return g_cancellable_is_cancelled(analysis->cancellable);
}

HsFileSyntax *hs_analysis_find_file(const HsAnalysis *analysis, const char *path) {
  g_autofree char *canonical = g_canonicalize_filename(path, NULL);
  return g_hash_table_lookup(((const Private *)analysis)->by_path, canonical);
}

static HsFileSyntax *add_file(HsAnalysis *analysis, const HsSource *source) {
  HsFileSyntax *file = hs_parse(source, &analysis->diagnostics);
  char *canonical =
      hs_arena_adopt(analysis->arena, g_canonicalize_filename(source->path, NULL), g_free);
  g_hash_table_insert(((Private *)analysis)->by_path, canonical, file);
  ((Private *)analysis)->token_count += file->token_count;
  hs_list_append(analysis->arena, &analysis->files, file);
  return file;
}

/* Stands for a file that could not be read. */
static HsFileSyntax *add_broken_file(HsAnalysis *analysis, const char *path) {
  HsFileSyntax *file = add_file(analysis, hs_source_new(analysis->arena, path, "", 0));
  file->broken = TRUE;
  return file;
}

static void warn_of_code_page(HsAnalysis *analysis, const HsSource *source) {
  const char *first = source->text;
  while (*first && (guchar)*first < 0x80)
    first++;
  HsSpan span = {source, first - source->text,
                 MIN(g_utf8_next_char(first) - source->text, source->length)};
  hs_warning(&analysis->diagnostics, span, "encoding.code-page",
             _("this file is neither UTF-8 nor UTF-16, so it is read as Windows-1252"));
}

/* `text` is NULL for a file that is to be read from the disk. */
static HsFileSyntax *load(HsAnalysis *analysis, const char *path, const char *text,
                          GError **error) {
  HsEncoding encoding = {0};
  gsize length = text ? strlen(text) : 0;
  g_autofree char *read = NULL;
  if (!text && !(text = read = hs_text_read(path, &encoding, &length, error)))
    return NULL;
  if (!read && !hs_text_check_size(length, error))
    return NULL;
  HsSource *source = hs_source_new(analysis->arena, path, text, length);
  if (encoding.charset == HS_CHARSET_WINDOWS_1252)
    warn_of_code_page(analysis, source);
  return add_file(analysis, source);
}

static gboolean is_too_large(const GError *error) {
  return g_error_matches(error, HS_TEXT_ERROR, HS_TEXT_ERROR_TOO_LARGE);
}

static gboolean has_too_many_tokens(const HsAnalysis *analysis) {
  return ((const Private *)analysis)->token_count > HS_LIMIT_TOKENS;
}

/* The file that takes a program past the limit is left empty, and so is each after it. */
static HsFileSyntax *admit(HsAnalysis *analysis, HsFileSyntax *file, const HsName *name) {
  if (has_too_many_tokens(analysis)) {
    hs_report_too_many_tokens(&analysis->diagnostics, name->span);
    *file = (HsFileSyntax){.source = file->source, .broken = TRUE};
  }
  return file;
}

static HsFileSyntax *import_path(HsAnalysis *analysis, const char *path, const HsName *name) {
  HsFileSyntax *file = hs_analysis_find_file(analysis, path);
  g_autofree char *canonical = g_canonicalize_filename(path, NULL);
  const char *unsaved = g_hash_table_lookup(analysis->request.unsaved, canonical);
  if (file || (!unsaved && !g_file_test(path, G_FILE_TEST_EXISTS)))
    return file;
  if (has_too_many_tokens(analysis))
    return add_broken_file(analysis, path);
  g_autoptr(GError) error = NULL;
  if ((file = load(analysis, path, unsaved, &error)))
    return admit(analysis, file, name);
  g_autofree char *shown = g_filename_display_name(path);
  hs_error(&analysis->diagnostics, name->span,
           is_too_large(error) ? "limit.file-size" : "import.unreadable", _("cannot read %s: %s"),
           shown, error->message);
  return add_broken_file(analysis, path);
}

/* Some systems store the name of a file in decomposed form. */
static HsFileSyntax *import_from(HsAnalysis *analysis, const char *folder, const HsName *name,
                                 const char *extension) {
  g_autofree char *decomposed = strlen(name->text) > HS_LIMIT_COMPOSED_BYTES
                                    ? g_strdup(name->text)
                                    : g_utf8_normalize(name->text, -1, G_NORMALIZE_NFD);
  const char *spellings[] = {name->text, decomposed};
  HsFileSyntax *file = NULL;
  for (guint i = 0; i < G_N_ELEMENTS(spellings) && !file; i++) {
    g_autofree char *base = g_strconcat(spellings[i], extension, NULL);
    g_autofree char *path = g_build_filename(g_str_equal(folder, ".") ? "" : folder, base, NULL);
    file = import_path(analysis, path, name);
  }
  return file;
}

HsFileSyntax *hs_analysis_import(HsAnalysis *analysis, const HsFileSyntax *importer,
                                 const HsName *name) {
  g_autofree char *beside = g_path_get_dirname(importer->source->path);
  const char *const *next = analysis->request.include_dirs;
  HsFileSyntax *file = NULL;
  for (const char *folder = beside; folder && !file; folder = next ? *next++ : NULL) {
    file = import_from(analysis, folder, name, ".hpl");
    if (!file && importer->is_design)
      file = import_from(analysis, folder, name, ".hdl");
  }
  return file;
}

static gboolean load_entry(HsAnalysis *analysis, GError **error) {
  g_autoptr(GError) failure = NULL;
  analysis->entry = load(analysis, analysis->request.path, analysis->request.text, &failure);
  if (analysis->entry)
    return TRUE;
  if (!is_too_large(failure)) {
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
  }
  analysis->entry = add_broken_file(analysis, analysis->request.path);
  hs_error(&analysis->diagnostics, (HsSpan){analysis->entry->source, 0, 0}, "limit.file-size", "%s",
           failure->message);
  return TRUE;
}

static void conclude(HsAnalysis *analysis) {
  if (analysis->diagnostics.errors > 0 && analysis->verdict != HS_VERDICT_BREACH)
    analysis->verdict = HS_VERDICT_UNKNOWN;
  if (analysis->request.strict && !analysis->entry->broken)
    hs_format_check(analysis->entry->source, &analysis->diagnostics);
  hs_lookalike_explain_joins(&analysis->diagnostics);
  hs_diagnostics_sort(&analysis->diagnostics);
}

static gboolean run(HsAnalysis *analysis, GError **error) {
  void (*const stages[])(HsAnalysis *) = {hs_check, hs_design_build, hs_refine, hs_design_verify,
                                          conclude};
  if (!load_entry(analysis, error))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS(stages) && !hs_analysis_cancelled(analysis); i++)
    stages[i](analysis);
  gboolean cancelled = g_cancellable_set_error_if_cancelled(analysis->cancellable, error);
  g_clear_object(&analysis->cancellable);
  return !cancelled;
}

HsAnalysis *hs_analyse(const HsRequest *request, GCancellable *cancellable, GError **error) {
  g_autoptr(HsAnalysis) analysis = analysis_new(request, cancellable);
  return run(analysis, error) ? g_steal_pointer(&analysis) : NULL;
}

static void run_in_thread(GTask *task, gpointer source G_GNUC_UNUSED, gpointer analysis,
                          GCancellable *cancellable G_GNUC_UNUSED) {
  GError *error = NULL;
  if (run(analysis, &error)) {
    g_task_return_pointer(task, analysis, (GDestroyNotify)hs_analysis_unref);
  } else {
    hs_analysis_unref(analysis);
    g_task_return_error(task, error);
  }
}

/* The worker owns the analysis, so that a cancelled one is not freed on the caller's thread. */
void hs_analyse_async(const HsRequest *request, GCancellable *cancellable,
                      GAsyncReadyCallback callback, gpointer user_data) {
  g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, user_data);
  g_task_set_task_data(task, analysis_new(request, cancellable), NULL);
  g_task_run_in_thread(task, run_in_thread);
}

HsAnalysis *hs_analyse_finish(GAsyncResult *result, GError **error) {
  return g_task_propagate_pointer(G_TASK(result), error);
}
