/* Searching a program's schedules for a run that breaks the promise. */
#pragma once

#include "compiler-core/runtime/base.h"

/* Reads the input of the runs from standard input, and writes records to standard output:
 *
 *   progress  schedules steps
 *   step, cause, wait  file line column sentence             (see story.h)
 *   failure   kind breaks-promise omitted departures schedule  (of the run just told)
 *   cut, caller  file line column (empty)                    (see cuts.h)
 *   done      complete schedules steps */
void rt_search(uint64_t most_schedules, uint64_t most_steps, size_t arena_size);
