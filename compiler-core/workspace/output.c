#include "compiler-core/workspace/output.h"

#include "compiler-core/base/path.h"
#include "compiler-core/languages/registry.h"

#include <glib/gi18n-lib.h>
#include <string.h>
#include <sys/stat.h>

static gboolean starts_with(GBytes *content, const char *start) {
  gsize size;
  const char *bytes = g_bytes_get_data(content, &size);
  return size >= strlen(start) && memcmp(bytes, start, strlen(start)) == 0;
}

static gboolean contains(GBytes *content, const char *part) {
  gsize size;
  const char *bytes = g_bytes_get_data(content, &size);
  return size > 0 && memmem(bytes, size, part, strlen(part));
}

/* The marks are in the output of every release: the run time's domain of messages, a line of the
 * generated main(), and the start of the IR. */
static gboolean was_built(GBytes *content) {
  return (starts_with(content, "\177ELF") && contains(content, GETTEXT_PACKAGE)) ||
         (starts_with(content, "/*") && contains(content, "Program program = {&k")) ||
         starts_with(content, "module, ");
}

static gboolean is_picture(GBytes *content) {
  return starts_with(content, "\211PNG") || starts_with(content, "%PDF") ||
         starts_with(content, "digraph ") ||
         (starts_with(content, "<?xml") && contains(content, "<svg "));
}

static gboolean have_one_suffix(const char *first, const char *second) {
  const char *one = strrchr(first, '.'), *other = strrchr(second, '.');
  return one && other && g_ascii_strcasecmp(one, other) == 0;
}

static gboolean is_of_kind(const char *path, const char *target, mode_t mode, HsOutputKind kind) {
  if (kind == HS_OUTPUT_PICTURE && have_one_suffix(path, target))
    return TRUE;
  g_autoptr(GMappedFile) file = g_mapped_file_new(target, FALSE, NULL);
  g_autoptr(GBytes) content = file ? g_mapped_file_get_bytes(file) : g_bytes_new(NULL, 0);
  if (kind == HS_OUTPUT_PICTURE)
    return is_picture(content);
  if (kind == HS_OUTPUT_SCHEDULE)
    return starts_with(content, "honeysuckle-schedule ");
  return was_built(content) ||
         (kind == HS_OUTPUT_EXECUTABLE && mode & S_IXUSR && starts_with(content, "\177ELF"));
}

static gboolean has_source_suffix(const char *path) {
  for (const char *const *suffix = hs_language_for_path(path)->suffixes; *suffix; suffix++)
    if (have_one_suffix(path, *suffix))
      return TRUE;
  return FALSE;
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

gboolean hs_output_check(const HsResult *analysis, const char *path, HsOutputKind kind,
                         GError **error) {
  struct stat status;
  if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
    return TRUE;
  g_autofree char *target = hs_path_resolve(path), *name = g_utf8_make_valid(path, -1);
  /* Standard output is written to, and not replaced, even if it is a file. */
  if (!is_part_of(analysis, path) && hs_path_same_file(path, "/proc/self/fd/1") &&
      g_file_test(path, G_FILE_TEST_IS_SYMLINK))
    return TRUE;
  if (is_part_of(analysis, path))
    return refuse(error, _("%s is part of the program; choose another name"), name);
  if (has_source_suffix(target))
    return refuse(error, _("%s is a source file; choose another name"), name);
  if (status.st_size > 0 && !is_of_kind(path, target, status.st_mode, kind))
    return refuse(error, _("%s is a file of another kind; choose another name, or remove it first"),
                  name);
  return TRUE;
}
