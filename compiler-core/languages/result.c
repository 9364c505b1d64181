#include "compiler-core/languages/result.h"

#include "compiler-core/base/encoding.h"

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
    g_hash_table_insert(copy, hs_arena_strdup(arena, path), hs_arena_strdup(arena, text));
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

const HsSource *hs_result_find_source(const HsResult *result, const char *path) {
  g_autofree char *canonical = g_canonicalize_filename(path, NULL);
  return g_hash_table_lookup(result->by_path, canonical);
}

gboolean hs_result_depends_on(const HsResult *result, const char *path) {
  g_autofree char *canonical = g_canonicalize_filename(path, NULL);
  return g_hash_table_contains(result->by_path, canonical);
}

GList *hs_result_list_dependencies(const HsResult *result) {
  return g_hash_table_get_keys(result->by_path);
}

static void record(HsResult *result, const char *path, HsSource *source) {
  char *canonical = hs_arena_adopt(result->arena, g_canonicalize_filename(path, NULL), g_free);
  g_hash_table_insert(result->by_path, canonical, source);
}

static const char *unsaved_text(const HsResult *result, const char *path) {
  g_autofree char *canonical = g_canonicalize_filename(path, NULL);
  return g_hash_table_lookup(result->request.unsaved, canonical);
}

gboolean hs_result_seek(HsResult *result, const char *path) {
  if (!hs_result_depends_on(result, path))
    record(result, path, NULL);
  return unsaved_text(result, path) || g_file_test(path, G_FILE_TEST_EXISTS);
}

static const HsSource *add_source(HsResult *result, const char *path, const char *text,
                                  gsize length) {
  HsSource *source = hs_source_new(result->arena, path, text, length);
  record(result, path, source);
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
  const char *text = result->entry ? unsaved_text(result, path) : result->request.text;
  HsEncoding encoding = {0};
  gsize length = text ? strlen(text) : 0;
  g_autofree char *read = NULL;
  if (!text && !(text = read = hs_text_read(path, &encoding, &length, error)))
    return NULL;
  if (!read && !hs_text_check_size(length, error))
    return NULL;
  const HsSource *source = add_source(result, path, text, length);
  if (encoding.charset == HS_CHARSET_WINDOWS_1252)
    warn_of_code_page(sink, source);
  return source;
}
