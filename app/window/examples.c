#include "app/window/examples.h"

#include "compiler-core/base/replace.h"

#include <glib/gi18n-lib.h>

#define EXAMPLES "/honeysuckle/examples/"

static char *copy_path(const char *name) {
  g_autofree char *path =
      g_build_filename(g_get_user_data_dir(), "honeysuckle", "examples", name, NULL);
  return g_canonicalize_filename(path, NULL);
}

/* Resources are followed by a NUL. */
static char *read_resource(const char *name) {
  g_autofree char *path = g_strconcat(EXAMPLES, name, NULL);
  g_autoptr(GBytes) bytes = g_resources_lookup_data(path, 0, NULL);
  return g_strdup(bytes ? g_bytes_get_data(bytes, NULL) : "");
}

GKeyFile *hs_examples_load_index(void) {
  GKeyFile *index = g_key_file_new();
  g_autofree char *text = read_resource("index.ini");
  g_key_file_load_from_data(index, text, -1, G_KEY_FILE_NONE, NULL);
  return index;
}

char *hs_examples_describe(GKeyFile *index, const char *name, const char *key) {
  g_autofree char *words = g_key_file_get_locale_string(index, name, key, NULL, NULL);
  return g_strdup(words && *words ? _(words) : name);
}

/* From the path of each of the example's copies to its text. */
static GHashTable *gather(GKeyFile *index, const char *name) {
  GHashTable *texts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_auto(GStrv) imports = g_key_file_get_string_list(index, name, "Imports", NULL, NULL);
  g_hash_table_insert(texts, copy_path(name), read_resource(name));
  for (char **import = imports; import && *import; import++)
    g_hash_table_insert(texts, copy_path(*import), read_resource(*import));
  return texts;
}

static gboolean write_copy(const char *path, const char *text, GError **error) {
  g_autofree char *present = NULL;
  if (g_file_get_contents(path, &present, NULL, NULL) && g_str_equal(present, text))
    return TRUE;
  g_autofree char *folder = g_path_get_dirname(path);
  g_mkdir_with_parents(folder, 0700);
  return hs_replace_file(path, text, strlen(text), HS_REPLACE_SENTENCE, error);
}

GFile *hs_examples_unpack(const char *name, GError **error) {
  g_autoptr(GKeyFile) index = hs_examples_load_index();
  if (!g_key_file_has_group(index, name)) {
    g_auto(GStrv) names = g_key_file_get_groups(index, NULL);
    g_autofree char *list = g_strjoinv(", ", names);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                _("There is no example “%s”. The examples are: %s"), name, list);
    return NULL;
  }
  g_autoptr(GHashTable) texts = gather(index, name);
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, texts);
  for (gpointer path, text; g_hash_table_iter_next(&iter, &path, &text);)
    if (!write_copy(path, text, error))
      return NULL;
  g_autofree char *entry = copy_path(name);
  return g_file_new_for_path(entry);
}

gboolean hs_examples_contain(GFile *file) {
  g_autofree char *path = copy_path(".");
  g_autoptr(GFile) folder = g_file_new_for_path(path);
  return g_file_has_prefix(file, folder);
}

void hs_examples_analyse_async(const char *name, GCancellable *cancellable,
                               GAsyncReadyCallback callback, gpointer data) {
  g_autoptr(GKeyFile) index = hs_examples_load_index();
  g_autoptr(GHashTable) texts = gather(index, name);
  g_autofree char *path = copy_path(name);
  HsRequest request = {.path = path, .text = g_hash_table_lookup(texts, path), .unsaved = texts};
  hs_analyse_async(hs_request_freeze(&request), cancellable, callback, data);
}
