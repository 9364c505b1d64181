/* A debugger's session with one run of a program that was built with HsBuildOptions.trace.
 *
 *   trace = hs_trace_new();             then any breakpoints, a delay, or hs_trace_pause()
 *   hs_trace_attach(trace, launcher, &error);
 *   child = hs_executable_spawn(executable, launcher, &error);
 *   g_object_unref(launcher);           which holds the program's end of the connection
 *
 * The caller keeps the child, its pipes and its exit status; to stop the run, kill the child. The
 * session reads in the main context of the thread that attached it, at low priority and a little at
 * a time. A program that outruns it has to wait, and memory is bounded however long it runs.
 *
 * Signals, neither with arguments:
 *
 *   "changed"        The model has changed. At most 30 times a second while the program runs
 *                    freely, and always just before "state-changed".
 *   "state-changed"  It has started, paused, gone on or ended. Each step gives two.
 *
 * All that is returned is borrowed, and valid until the main context next runs. */
#pragma once

#include "compiler-core/trace/model.h"
#include "compiler-core/trace/recording.h"

#include <gio/gio.h>

#define HS_TYPE_TRACE (hs_trace_get_type())
G_DECLARE_FINAL_TYPE(HsTrace, hs_trace, HS, TRACE, GObject)

HsTrace *hs_trace_new(void);
/* Once only, before the program is spawned. It takes the child's descriptor 100. */
gboolean hs_trace_attach(HsTrace *self, GSubprocessLauncher *launcher, GError **error);

/* Instead of attaching it: makes the model that of a moment of a recorded run, in any order. */
void hs_trace_show(HsTrace *self, const HsRecording *recording, guint moment);

/* The same one for the life of the session. */
const HsTraceModel *hs_trace_get_model(HsTrace *self);

/* These may be called in any state. Time stands still for a program that is paused or delayed. */
void hs_trace_pause(HsTrace *self);
void hs_trace_resume(HsTrace *self);
/* Runs until just after the next communication; or until just before any process's next command. */
void hs_trace_step(HsTrace *self);
void hs_trace_step_command(HsTrace *self);
/* Waits so long after each communication; 0 for full speed. */
void hs_trace_set_delay(HsTrace *self, guint milliseconds);

/* Pauses just after the first communication of each conduct of any service of this name. */
void hs_trace_break_at_service(HsTrace *self, const char *name, gboolean set);
/* Pauses before each command on a line, from 1. `path` is the file's HsSource.path. */
void hs_trace_break_at_line(HsTrace *self, const char *path, guint line, gboolean set);
