#include "app/window/settings.h"

#include "compiler-core/base/replace.h"

#include <glib/gstdio.h>

#define MAX_RECENT 12

/* GIO reads schemas only from a folder. It maps the file, which can then be removed. */
static GSettingsSchemaSource *unpack_schemas(const char *parent) {
  g_autoptr(GBytes) bytes =
      g_resources_lookup_data("/honeysuckle/window/gschemas.compiled", 0, NULL);
  g_autofree char *folder = g_build_filename(parent, "honeysuckle-XXXXXX", NULL);
  if (!g_mkdtemp(folder))
    return NULL;
  g_autofree char *path = g_build_filename(folder, "gschemas.compiled", NULL);
  GSettingsSchemaSource *source = NULL;
  if (hs_replace_file(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                      HS_REPLACE_SCRATCH, NULL))
    source = g_settings_schema_source_new_from_directory(folder, NULL, TRUE, NULL);
  g_unlink(path);
  g_rmdir(folder);
  return source;
}

static GSettings *load(void) {
  const char *parents[] = {g_get_tmp_dir(), g_get_user_runtime_dir(), "/dev/shm"};
  for (gsize i = 0; i < G_N_ELEMENTS(parents); i++) {
    g_autoptr(GSettingsSchemaSource) source = unpack_schemas(parents[i]);
    if (!source)
      continue;
    g_autoptr(GSettingsSchema) schema =
        g_settings_schema_source_lookup(source, HS_APPLICATION_ID, FALSE);
    return g_settings_new_full(schema, NULL, NULL);
  }
  return g_settings_new(HS_APPLICATION_ID);
}

GSettings *hs_settings(void) {
  static GSettings *settings;
  if (!settings)
    settings = load();
  return settings;
}

static void rewrite_recent(GFile *file, gboolean keep) {
  g_autofree char *uri = g_file_get_uri(file);
  g_auto(GStrv) old = g_settings_get_strv(hs_settings(), "recent-files");
  const char *recent[MAX_RECENT + 1] = {keep ? uri : NULL};
  guint count = keep ? 1 : 0;
  for (char **other = old; *other && count < MAX_RECENT; other++)
    if (!g_str_equal(*other, uri))
      recent[count++] = *other;
  if (!g_strv_equal(recent, (const char *const *)old))
    g_settings_set_strv(hs_settings(), "recent-files", recent);
}

void hs_settings_add_recent(GFile *file) {
  rewrite_recent(file, TRUE);
}

void hs_settings_remove_recent(GFile *file) {
  rewrite_recent(file, FALSE);
}
