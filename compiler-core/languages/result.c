#include "compiler-core/languages/result.h"

#include "compiler-core/base/encoding.h"
#include "compiler-core/base/path.h"

#include <glib/gi18n-lib.h>
#include <string.h>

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
    g_hash_table_insert(copy, hs_arena_adopt(arena, hs_path_resolve(path), g_free),
                        hs_arena_strdup(arena, text));
  return copy;
}

HsRequest hs_request_copy(const HsRequest *request, HsArena *arena) {
  HsRequest copy = *request;
  copy.path = hs_arena_strdup(arena, request->path);
  copy.text = hs_arena_strdup(arena, request->text);
  copy.unsaved = copy_texts(arena, request->unsaved);
  copy.include_dirs = copy_strings(arena, request->include_dirs);
  copy.process = hs_arena_strdup(arena, request->process);
  copy.word = request->word ? request->word : 64;
  return copy;
}

const char *hs_request_find_unsaved(const HsRequest *request, const char *path) {
  if (g_hash_table_size(request->unsaved) == 0)
    return NULL;
  g_autofree char *resolved = hs_path_resolve(path);
  gpointer other, text = g_hash_table_lookup(request->unsaved, resolved);
  struct stat status;
  if (text || stat(path, &status) != 0 || status.st_nlink < 2)
    return text;
  GHashTableIter iterator;
  for (g_hash_table_iter_init(&iterator, request->unsaved);
       g_hash_table_iter_next(&iterator, &other, &text);)
    if (hs_path_same_file(path, other))
      return text;
  return NULL;
}

gpointer hs_result_new(const HsLanguage *language, gsize size, const HsRequest *request) {
  HsResult *result = g_atomic_rc_box_alloc0(size);
  result->language = language;
  result->arena = result->diagnostics.arena = hs_arena_new();
  result->request = hs_request_copy(request, result->arena);
  result->by_path = new_table(result->arena);
  return result;
}

HsResult *hs_result_ref(const HsResult *result) {
  return g_atomic_rc_box_acquire((HsResult *)result);
}

static void result_clear(gpointer result) {
  hs_arena_free(((HsResult *)result)->arena);
}

void hs_result_unref(HsResult *result) {
  g_atomic_rc_box_release_full(result, result_clear);
}

static char *resolve_folder(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path), *name = g_path_get_basename(path);
  g_autofree char *resolved = hs_path_resolve(folder);
  return g_build_filename(resolved, name, NULL);
}

const HsSource *hs_result_find_read(const HsResult *result, const char *path) {
  const HsSource *source = g_hash_table_lookup(result->by_path, path);
  g_autofree char *other_spelling = source ? NULL : resolve_folder(path);
  return source ? source : g_hash_table_lookup(result->by_path, other_spelling);
}

static const HsReading *find_reading(const HsResult *result, const char *path, gboolean read) {
  g_autofree char *resolved = hs_path_resolve(path);
  struct stat status;
  gboolean linked = stat(path, &status) == 0 && status.st_nlink > 1;
  HS_FOREACH (const HsReading, reading, result->readings) {
    if ((reading->source || !read) && (g_str_equal(reading->resolved, resolved) ||
                                       (linked && hs_path_same_file(reading->path, path))))
      return reading;
  }
  return NULL;
}

const HsSource *hs_result_find_source(const HsResult *result, const char *path) {
  const HsSource *source = hs_result_find_read(result, path);
  const HsReading *reading = source ? NULL : find_reading(result, path, TRUE);
  return reading ? reading->source : source;
}

gboolean hs_result_depends_on(const HsResult *result, const char *path) {
  return find_reading(result, path, FALSE) != NULL;
}

gboolean hs_result_holds(const HsResult *result, HsComparison comparison) {
  HS_FOREACH (const HsReading, reading, result->readings) {
    if (!hs_reading_holds(reading, comparison))
      return FALSE;
  }
  return TRUE;
}

static HsReading *add_reading(HsResult *result, const char *path, const char *unsaved) {
  HsReading *reading = hs_reading_new(result->arena, path);
  reading->from_disk = !unsaved;
  hs_list_append(result->arena, &result->readings, reading);
  return reading;
}

gboolean hs_result_seek(HsResult *result, const char *path) {
  const char *unsaved = hs_request_find_unsaved(&result->request, path);
  return add_reading(result, path, unsaved)->exists || unsaved;
}

static const HsSource *add_source(HsResult *result, const char *path, const char *text,
                                  gsize length) {
  HsSource *source = hs_source_new(result->arena, path, text, length);
  g_hash_table_insert(result->by_path, (char *)source->path, source);
  g_hash_table_insert(result->by_path, hs_arena_adopt(result->arena, resolve_folder(path), g_free),
                      source);
  hs_list_append(result->arena, &result->sources, source);
  result->entry = result->sources.items[0];
  return source;
}

const HsSource *hs_result_add_unread(HsResult *result, const char *path) {
  return add_source(result, path, "", 0);
}

static void warn_of_code_page(HsDiagnostics *sink, const HsSource *source) {
  const char *first = source->text;
  while (*first && (guchar)*first < 0x80)
    first++;
  HsSpan span = {source, first - source->text,
                 MIN(g_utf8_next_char(first) - source->text, source->length)};
  hs_warning(sink, span, "encoding.code-page",
             _("this file is neither UTF-8 nor UTF-16, so it is read as Windows-1252"));
}

const HsSource *hs_result_read(HsResult *result, const char *path, HsDiagnostics *sink,
                               GError **error) {
  const char *text =
      result->entry ? hs_request_find_unsaved(&result->request, path) : result->request.text;
  HsReading *reading = add_reading(result, path, text);
  HsEncoding encoding = {0};
  gsize length = text ? strlen(text) : 0;
  g_autofree char *read = NULL;
  if (!text && !(text = read = hs_text_read(path, &encoding, &length, error))) {
    reading->unreadable = TRUE;
    return NULL;
  }
  if (!read && !hs_text_check_size(length, error))
    return NULL;
  const HsSource *source = reading->source = add_source(result, path, text, length);
  if (encoding.charset == HS_CHARSET_WINDOWS_1252)
    warn_of_code_page(sink, source);
  return source;
}
