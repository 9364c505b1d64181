#include "compiler-core/base/path.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_LINKS = 40 }; /* As in Linux. */

char *hs_path_read_link(const char *path) {
  g_autofree char *link = g_file_read_link(path, NULL);
  if (!link || g_path_is_absolute(link))
    return g_steal_pointer(&link);
  g_autofree char *folder = g_path_get_dirname(path);
  return g_build_filename(folder, link, NULL);
}

static char *resolve(const char *path, guint *links) {
  g_autofree char *real = realpath(path, NULL);
  if (real)
    return g_steal_pointer(&real);
  g_autofree char *target = *links < MOST_LINKS ? hs_path_read_link(path) : NULL;
  if (target) {
    ++*links;
    return resolve(target, links);
  }
  g_autofree char *folder = g_path_get_dirname(path), *name = g_path_get_basename(path);
  if (g_str_equal(folder, path) || strlen(path) >= PATH_MAX)
    return g_canonicalize_filename(path, NULL);
  g_autofree char *real_folder = resolve(folder, links);
  return g_canonicalize_filename(g_str_has_suffix(path, "/") ? "." : name, real_folder);
}

char *hs_path_resolve(const char *path) {
  return resolve(path, &(guint){0});
}

char *hs_path_make_absolute(const char *path) {
  g_autofree char *plain = g_canonicalize_filename(path, NULL);
  if (!strstr(path, ".."))
    return g_steal_pointer(&plain);
  g_autofree char *real = hs_path_resolve(path), *real_of_plain = hs_path_resolve(plain);
  return g_str_equal(real, real_of_plain) ? g_steal_pointer(&plain) : g_steal_pointer(&real);
}

char *hs_path_identify(const char *path) {
  struct stat status;
  if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_nlink < 2)
    return hs_path_resolve(path);
  return g_strdup_printf("%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
}

gboolean hs_path_same_file(const char *first, const char *second) {
  struct stat one, other;
  return stat(first, &one) == 0 && stat(second, &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

char *hs_path_in_state(const char *folder, const char *name) {
  const char *base = g_get_user_state_dir();
  g_autofree char *usual = g_build_filename(g_get_home_dir(), ".local", "state", NULL);
  g_autofree char *path =
      g_build_filename(g_path_is_absolute(base) ? base : usual, "honeysuckle", folder, NULL);
  g_mkdir_with_parents(path, 0700);
  return g_build_filename(path, name, NULL);
}

void hs_path_ignore_relative_bases(void) {
  static const char *const NAMES[] = {"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME",
                                      "XDG_RUNTIME_DIR", "XDG_STATE_HOME"};
  for (guint i = 0; i < G_N_ELEMENTS(NAMES); i++)
    if (g_getenv(NAMES[i]) && !g_path_is_absolute(g_getenv(NAMES[i])))
      g_unsetenv(NAMES[i]);
}
