/* The inside of a workspace. Private to this folder. */
#pragma once

#include "compiler-core/workspace/workspace.h"

struct HsWorkspace {
  HsArena *arena;
  HsRequest options;
  GPtrArray *files; /* HsOpenFile */
  guint watch_timer;
  GCancellable *lifetime; /* It is cancelled as the workspace is freed. */
};

struct HsOpenFile {
  HsWorkspace *workspace;
  char *path;
  HsFileOwner owner;
  gpointer data;

  HsResult *result;      /* The latest, or NULL before the first. */
  gboolean fresh;        /* It is of the texts as they stand. */
  guint timer;           /* It runs during the pause before a background analysis. */
  guint pause;           /* In milliseconds. */
  GCancellable *running; /* NULL unless a background analysis is under way. */
  GQueue waiters;        /* GTask */
};

/* The text of a file that it depends on has been edited. */
void hs_open_file_outdate(HsOpenFile *file);
/* Its result is not to be trusted: if the file is analysed in the background, that starts now. */
void hs_open_file_refresh(HsOpenFile *file);
/* Ends its background work, and disappoints those who wait. */
void hs_open_file_abandon(HsOpenFile *file);
