#include "compiler-core/languages/honeysuckle/context.h"

#include "compiler-core/base/encoding.h"
#include "compiler-core/languages/honeysuckle/syntax/limits.h"
#include "compiler-core/languages/honeysuckle/syntax/lines.h"
#include "compiler-core/languages/honeysuckle/syntax/parser.h"

#include <glib/gi18n-lib.h>
#include <string.h>

HsAnalysis *hs_analysis_ref(HsAnalysis *analysis) {
  return (HsAnalysis *)hs_result_ref(&analysis->result);
}

void hs_analysis_unref(HsAnalysis *analysis) {
  hs_result_unref(&analysis->result);
}

gboolean hs_analysis_cancelled(const HsAnalysis *analysis) {
  return g_cancellable_is_cancelled(analysis->cancellable);
}

HsFileSyntax *hs_analysis_find_file(const HsAnalysis *analysis, const char *path) {
  return g_hash_table_lookup(analysis->by_source, hs_result_find_source(&analysis->result, path));
}

static HsFileSyntax *add_file(HsAnalysis *analysis, const HsSource *source) {
  HsFileSyntax *file = hs_parse(source, &analysis->diagnostics);
  g_hash_table_insert(analysis->by_source, (gpointer)source, file);
  analysis->token_count += file->token_count;
  hs_list_append(analysis->arena, &analysis->files, file);
  return file;
}

/* Stands for a file that could not be read. */
static HsFileSyntax *add_broken_file(HsAnalysis *analysis, const char *path) {
  HsFileSyntax *file = add_file(analysis, hs_result_add_unread(&analysis->result, path));
  file->broken = TRUE;
  return file;
}

static HsFileSyntax *load(HsAnalysis *analysis, const char *path, GError **error) {
  const HsSource *source = hs_result_read(&analysis->result, path, &analysis->diagnostics, error);
  return source ? add_file(analysis, source) : NULL;
}

static gboolean is_too_large(const GError *error) {
  return g_error_matches(error, HS_TEXT_ERROR, HS_TEXT_ERROR_TOO_LARGE);
}

static gboolean has_too_many_tokens(const HsAnalysis *analysis) {
  return analysis->token_count > HS_LIMIT_TOKENS;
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
  HsFileSyntax *file =
      g_hash_table_lookup(analysis->by_source, hs_result_find_read(&analysis->result, path));
  if (file || !hs_result_seek(&analysis->result, path))
    return file;
  if (has_too_many_tokens(analysis))
    return add_broken_file(analysis, path);
  g_autoptr(GError) error = NULL;
  if ((file = load(analysis, path, &error)))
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
  analysis->entry = load(analysis, analysis->request.path, &failure);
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

HsAnalysis *hs_analysis_new(const HsLanguage *language, const HsRequest *request, GError **error) {
  g_autoptr(HsAnalysis) analysis = hs_result_new(language, sizeof(HsAnalysis), request);
  analysis->arena = analysis->diagnostics.arena = analysis->result.arena;
  analysis->request = analysis->result.request;
  analysis->by_source = hs_arena_adopt(analysis->arena, g_hash_table_new(NULL, NULL),
                                       (GDestroyNotify)g_hash_table_unref);
  return load_entry(analysis, error) ? g_steal_pointer(&analysis) : NULL;
}
