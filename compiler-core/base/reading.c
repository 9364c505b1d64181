#include "compiler-core/base/reading.h"

#include "compiler-core/base/encoding.h"
#include "compiler-core/base/path.h"

#include <string.h>

/* Two changes this close may get the same time from a file system. */
enum { COARSEST_TICK_SECONDS = 2 };

HsReading *hs_reading_new(HsArena *arena, const char *path) {
  HsReading *reading = HS_NEW(arena, HsReading);
  reading->path = hs_arena_strdup(arena, path);
  reading->resolved = hs_arena_adopt(arena, hs_path_resolve(path), g_free);
  reading->from_disk = TRUE;
  reading->exists = stat(path, &reading->status) == 0;
  reading->settled =
      reading->status.st_ctime + COARSEST_TICK_SECONDS < g_get_real_time() / G_USEC_PER_SEC;
  return reading;
}

static gboolean is_untouched(const struct stat *before, const struct stat *now) {
  return before->st_dev == now->st_dev && before->st_ino == now->st_ino &&
         before->st_size == now->st_size && before->st_ctim.tv_sec == now->st_ctim.tv_sec &&
         before->st_ctim.tv_nsec == now->st_ctim.tv_nsec;
}

static gboolean has_same_text(const HsReading *reading) {
  gsize length;
  g_autofree char *text = hs_text_read(reading->path, &(HsEncoding){0}, &length, NULL);
  if (!text || reading->unreadable)
    return !text && reading->unreadable;
  g_autoptr(HsArena) arena = hs_arena_new();
  return g_str_equal(hs_source_new(arena, reading->path, text, length)->text,
                     reading->source->text);
}

gboolean hs_reading_holds(const HsReading *reading, HsComparison comparison) {
  g_autofree char *resolved = hs_path_resolve(reading->path);
  if (!g_str_equal(resolved, reading->resolved))
    return FALSE;
  if (!reading->from_disk)
    return TRUE;
  struct stat now;
  gboolean exists = stat(reading->path, &now) == 0;
  if (!exists || !reading->exists)
    return exists == reading->exists;
  /* A pipe cannot be read twice. */
  if (!S_ISREG(now.st_mode))
    return (now.st_mode & S_IFMT) == (reading->status.st_mode & S_IFMT);
  if (!reading->source && !reading->unreadable)
    return TRUE;
  return (comparison == HS_COMPARE_STATUS && reading->settled &&
          is_untouched(&reading->status, &now)) ||
         has_same_text(reading);
}
