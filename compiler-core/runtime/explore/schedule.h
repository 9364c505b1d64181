/* Schedule files, whose format is in docs/runtime.md. */
#pragma once

#include "compiler-core/runtime/explore/steering.h"
#include "compiler-core/runtime/values/text.h"

typedef struct {
  RtDeparture *departures; /* In order. */
  size_t count;
  uint64_t questions; /* How many the run asks before it fails. */
  const char *input;  /* As much as the run reads. */
  size_t input_length;
} RtSchedule;

void rt_schedule_write(const RtSchedule *schedule, RtBytes *text);
/* Runs the program as the file says, to the failure that ends it. */
RT_NORETURN void rt_schedule_replay(const char *path);
