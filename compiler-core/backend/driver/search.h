/* Searching the schedules of a compiled program for a run that fails, and replaying one.
 *
 * The program does the search itself, in a child process, on its own run time: see
 * runtime/explore/search.c. Nothing here knows a language or a proof. */
#pragma once

#include "compiler-core/backend/driver/driver.h"

enum { HS_CODE_SEARCH_DEFAULT_SCHEDULES = 100000 };

typedef struct {
  /* The search stops at whichever of these comes first. A step is a communication, a loop turn, a
   * call or the like. Neither depends on time, so the same options give the same result. */
  guint64 most_schedules; /* 0 for the default. */
  guint64 most_steps;     /* Of all the runs together; 0 for a number to suit `most_schedules`. */
  guint most_megabytes;   /* That one run may allocate; 0 for the default. */
  GBytes *input;          /* The standard input of each run; NULL for none. */
  /* Called now and then, on the thread that searches. May be NULL. */
  void (*progress)(guint64 schedules, guint64 steps, gpointer data);
  gpointer progress_data;
} HsCodeSearchOptions;

/* A sentence about a place in the source. */
typedef struct {
  char *file; /* The path of the HsSource; empty if there is no place. */
  guint line, column;
  char *message;
} HsRunNote;

/* A run that does not end well. */
typedef struct {
  char *kind;       /* A word of runtime/debug/failure.h, such as "stall"; never translated. */
  HsRunNote cause;  /* What went wrong, as the program itself would report it. */
  GArray *steps;    /* HsRunNote: what happened, in order. */
  guint64 omitted;  /* How many steps came before those. */
  GArray *waits;    /* HsRunNote: who waits for whom at the end. */
  guint departures; /* How often the run departs from the default schedule. */
  char *schedule;   /* The text of a schedule file, which holds the run's input too. */
} HsFailedRun;

typedef enum {
  HS_CODE_SEARCH_COMPLETE, /* Every schedule has been covered, and none breaks the promise. */
  HS_CODE_SEARCH_FAILURE,
  HS_CODE_SEARCH_LIMIT, /* None of those that were tried breaks it. */
} HsCodeSearchOutcome;

typedef struct {
  HsCodeSearchOutcome outcome;
  guint64 schedules, steps;
  HsFailedRun *failure; /* With HS_CODE_SEARCH_FAILURE: the run that breaks the promise. */
  /* Otherwise, the first run that ended in a way that the promise does not cover, such as `stop` or
   * a division by zero; or NULL. */
  HsFailedRun *excused;
  /* For each way in which some run cut a process short, because its services had closed: a GArray
   * of HsRunNotes with no message. The first is where it stood, and the rest are the calls around
   * that, as far as its component or its clause of a `when`. */
  GPtrArray *cuts;
} HsCodeSearch;

/* Blocks, and may be called on any thread. `executable` is not optimised. Returns NULL if the
 * search is cancelled or cannot be made; either way no process is left. */
HsCodeSearch *hs_code_search(const HsExecutable *executable, const HsCodeSearchOptions *options,
                             GCancellable *cancellable, GError **error);
void hs_code_search_free(HsCodeSearch *search);

/* Whether a search stands in for every device that the module uses, so that its runs cannot touch
 * the world outside. */
gboolean hs_code_search_simulates(const HsIrModule *module);

/* Makes the program that `launcher` starts follow `schedule`, the text of a schedule file. Build
 * the program with HsBuildOptions.scheduled; it may be traced too. */
gboolean hs_launcher_set_schedule(GSubprocessLauncher *launcher, const char *schedule,
                                  GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCodeSearch, hs_code_search_free)
