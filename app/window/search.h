/* One search for a deadlock, of a program's code or else of a design, and what it has found, in
 * words. It has no widgets. */
#pragma once

#include "compiler-core/languages/honeysuckle/design/design.h"
#include "compiler-core/trace/recording.h"

typedef enum {
  HS_FOUND_FAILURE,
  HS_FOUND_NONE,     /* Every schedule has been covered. */
  HS_FOUND_NONE_YET, /* The search has reached its limit. */
  HS_FOUND_ERROR,    /* It could not be made, or was stopped. */
} HsFound;

typedef struct {
  const char *sentence;
  HsSpan span;    /* May be absent. */
  guint64 number; /* Of a step; 0 for none. */
  guint moment;   /* Of the recording, if there is one. */
} HsStoryLine;

typedef struct {
  HsResult *analysis;
  gboolean of_code;
  GBytes *input; /* NULL if the program reads none. */
  guint64 limit; /* In schedules of code, or states of a design. */
  GCancellable *stopped;
  gsize progress; /* Likewise; it is read and written atomically. */

  /* The rest may be read once hs_deadlock_search_run() has returned. */
  HsFound found;
  const char *heading;
  const char *detail;     /* Exactly what was searched; or NULL. */
  HsList steps, waits;    /* HsStoryLine: a run that ends badly, and who then waits for whom. */
  const char *schedule;   /* The text of that run's schedule file, if it is of code. */
  HsRecording *recording; /* Of that run; or NULL. */
  const HsDesignBreach *breach; /* If the steps are those of its counterexample. */
  HsArena *arena;
} HsDeadlockSearch;

/* It keeps references to its arguments. A `limit` of 0 is the default of `hplc explore`. */
HsDeadlockSearch *hs_deadlock_search_new(HsResult *analysis, gboolean of_code, GBytes *input,
                                         guint64 limit);
HsDeadlockSearch *hs_deadlock_search_ref(HsDeadlockSearch *search);
void hs_deadlock_search_unref(HsDeadlockSearch *search);

/* Blocks, and may be called on any thread. */
void hs_deadlock_search_run(HsDeadlockSearch *search);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsDeadlockSearch, hs_deadlock_search_unref)
