/* A failing run, kept so that it can be shown forward and backward with hs_trace_show().
 *
 * The program follows a schedule under the tracer, and is paused after each communication. What it
 * reports at each pause is a "moment". The first is before any communication that is kept, and the
 * last is the failure. */
#pragma once

#include "compiler-core/backend/driver/search.h"

enum { HS_RECORDING_MOST_COMMUNICATIONS = 200 };

typedef struct {
  GString *events; /* The records of what has happened since the moment before. */
  GString *state;  /* Those of the processes, and of the pause or the fault. */
  HsRunNote step;  /* The communication that led to it. Its strings are NULL if there was none. */
} HsMoment;

typedef struct {
  GPtrArray *moments; /* HsMoment */
  guint64 omitted;    /* How many communications came before the first. */
} HsRecording;

/* Blocks, and may be called on any thread. `executable` is built with HsBuildOptions.trace and
 * .scheduled. It fails if it is cancelled, or if the run does not; no process is left. */
HsRecording *hs_recording_new(const HsExecutable *executable, const char *schedule,
                              GCancellable *cancellable, GError **error);
void hs_recording_free(HsRecording *recording);

static inline const HsMoment *hs_recording_moment(const HsRecording *recording, guint index) {
  return recording->moments->pdata[index];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsRecording, hs_recording_free)
