/* Telling what happens in a run that a search has found, as records for the compiler's driver.
 * Each record is a word, a place (file, line and column) and a sentence. */
#pragma once

#include "compiler-core/runtime/services/alternation.h"

/* Sets `rt.narrated`. The first `omitted` steps are only counted. */
void rt_story_begin(uint64_t omitted);
uint64_t rt_story_length(void);

/* Each of these is a `step`. They are called only if `rt.narrated`. */
void rt_story_communication(const RtPort *client, const RtPort *provider, bool begins);
void rt_story_device(RtProcess *process, const char *device, bool sends);
void rt_story_response(const RtClause *clause, bool preempts);
void rt_story_end(RtProcess *component);
void rt_story_deadline(RtProcess *process);
void rt_story_late_input(RtProcess *process);
void rt_story_overtaking(RtProcess *process, RtProcess *overtaken);
void rt_story_delay(RtProcess *process);

/* The `cause` of the failure. `place` may be null. */
void rt_story_cause(const RtPlace *place, const char *message);
/* A `wait` for each process that is waiting. */
void rt_story_waits(void);
