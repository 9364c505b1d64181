/* The places at which the runs of a search were cut short because their services had closed. That
 * is how a server ends, so it is no failure; but the code that was still to come has not run. */
#pragma once

#include "compiler-core/runtime/scheduler/scheduler.h"

/* Once, before rt_memory_remember(). */
void rt_cuts_prepare(void);
void rt_cuts_note(const RtProcess *process);
/* Those of a run that has failed are dropped, since the failure may be why no client came. */
void rt_cuts_end_run(bool has_failed);
/* Writes a `cut` record for each different one, followed by a `caller` for each call around it. */
void rt_cuts_report(void);
