/* What was found at a path, so that it can be asked later whether that is still so. */
#pragma once

#include "compiler-core/base/source.h"

#include <sys/stat.h>

typedef struct {
  const char *path; /* As it was given. */
  const char *resolved;
  gboolean from_disk;  /* FALSE if an unsaved text stood for the file. */
  gboolean exists;     /* On the disk. */
  gboolean settled;    /* Its last change was so long before that another must show in `status`. */
  struct stat status;  /* From before it was read. */
  gboolean unreadable; /* Reading it failed. */
  const HsSource *source; /* NULL unless it was read. */
} HsReading;

typedef enum {
  HS_COMPARE_STATUS,  /* Trust an unchanged inode, size and change time, which is cheap. */
  HS_COMPARE_CONTENT, /* Read the file again. */
} HsComparison;

/* Notes what is at `path`. Call it before reading the file, and fill in the last two members. */
HsReading *hs_reading_new(HsArena *arena, const char *path);

/* Whether the path leads where it did, to the same text or to none. It may run on any thread. */
gboolean hs_reading_holds(const HsReading *reading, HsComparison comparison);
