#include "compiler-core/workspace/output.h"

#include "compiler-core/base/path.h"
#include "compiler-core/languages/registry.h"

#include <glib/gi18n-lib.h>
#include <string.h>
#include <sys/stat.h>

static gboolean has_source_suffix(const char *path) {
  const char *own = strrchr(path, '.');
  for (const char *const *suffix = hs_language_for_path(path)->suffixes; own && *suffix; suffix++)
    if (g_ascii_strcasecmp(own, *suffix) == 0)
      return TRUE;
  return FALSE;
}

/* `path` leads to a file, so its links make no loop. */
static gboolean is_named_as_source(const char *path) {
  if (has_source_suffix(path))
    return TRUE;
  g_autofree char *target = hs_path_read_link(path);
  return target && is_named_as_source(target);
}

static gboolean has_source_name_beside(const char *path, const char *neighbour) {
  g_autofree char *folder = g_path_get_dirname(neighbour);
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *name; listing && (name = g_dir_read_name(listing));) {
    g_autofree char *other = g_build_filename(folder, name, NULL);
    if (has_source_suffix(name) && hs_path_same_file(other, path))
      return TRUE;
  }
  return FALSE;
}

/* A file with hard links is written in place, under all its names. Nothing lists those names, so
 * they are sought where a source is likely to be. */
static gboolean is_hard_link_to_source(const HsResult *analysis, const char *path) {
  g_autofree char *target = hs_path_resolve(path);
  HS_FOREACH (const HsSource, source, analysis->sources) {
    if (has_source_name_beside(path, source->path))
      return TRUE;
  }
  return has_source_name_beside(path, target);
}

static gboolean is_part_of(const HsResult *analysis, const char *path) {
  HS_FOREACH (const HsSource, source, analysis->sources) {
    if (hs_path_same_file(source->path, path))
      return TRUE;
  }
  return FALSE;
}

G_GNUC_PRINTF(2, 3) static gboolean refuse(GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error, g_error_new_valist(G_IO_ERROR, G_IO_ERROR_EXISTS, format, arguments));
  va_end(arguments);
  return FALSE;
}

gboolean hs_output_check(const HsResult *analysis, const char *path, GError **error) {
  struct stat status;
  if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
    return TRUE;
  g_autofree char *name = g_utf8_make_valid(path, -1);
  if (is_part_of(analysis, path))
    return refuse(error, _("%s is part of the program; choose another name"), name);
  if (is_named_as_source(path) || (status.st_nlink > 1 && is_hard_link_to_source(analysis, path)))
    return refuse(error, _("%s is a source file; choose another name"), name);
  return TRUE;
}
