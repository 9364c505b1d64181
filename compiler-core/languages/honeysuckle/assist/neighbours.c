#include "compiler-core/languages/honeysuckle/assist/neighbours.h"

#include "compiler-core/base/encoding.h"
#include "compiler-core/base/path.h"

#include <string.h>

static int compare_paths(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

static gboolean is_source(const char *name) {
  return g_str_has_suffix(name, ".hpl") || g_str_has_suffix(name, ".hdl");
}

static void add_saved(const char *folder, GPtrArray *found) {
  g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
  for (const char *name; dir && (name = g_dir_read_name(dir));) {
    g_autofree char *path = is_source(name) ? g_build_filename(folder, name, NULL) : NULL;
    if (path && g_file_test(path, G_FILE_TEST_IS_REGULAR))
      g_ptr_array_add(found, g_steal_pointer(&path));
  }
}

static void add_unsaved(const HsAnalysis *analysis, const char *folder, GPtrArray *found) {
  GHashTableIter iterator;
  gpointer path;
  g_autofree char *resolved = hs_path_resolve(folder);
  g_hash_table_iter_init(&iterator, analysis->request.unsaved);
  while (g_hash_table_iter_next(&iterator, &path, NULL)) {
    g_autofree char *parent = g_path_get_dirname(path), *name = g_path_get_basename(path);
    if (is_source(path) && g_str_equal(parent, resolved))
      g_ptr_array_add(found, g_build_filename(folder, name, NULL));
  }
}

void hs_neighbours_list(const HsAnalysis *analysis, const char *folder, GPtrArray *paths) {
  g_autofree char *canonical = hs_path_make_absolute(folder);
  g_autoptr(GPtrArray) found = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < paths->len; i++)
    g_hash_table_add(known, paths->pdata[i]);
  add_saved(canonical, found);
  add_unsaved(analysis, canonical, found);
  g_ptr_array_sort(found, compare_paths);
  for (guint i = 0; i < found->len; i++)
    if (g_hash_table_add(known, found->pdata[i]))
      g_ptr_array_add(paths, g_strdup(found->pdata[i]));
}

const HsSource *hs_neighbour_read(const HsAnalysis *analysis, HsArena *arena, const char *path) {
  const char *unsaved = hs_request_find_unsaved(&analysis->request, path);
  if (unsaved)
    return hs_source_new(arena, path, unsaved, strlen(unsaved));
  HsEncoding encoding;
  gsize length;
  g_autofree char *text = hs_text_read(path, &encoding, &length, NULL);
  return text ? hs_source_new(arena, path, text, length) : NULL;
}
