/* One run of a search: from a fresh state, to whatever ends it. */
#pragma once

#include "compiler-core/runtime/debug/failure.h"
#include "compiler-core/runtime/explore/steering.h"

/* A list that outlives each run. Empty when zeroed. */
typedef struct {
  RtDeparture *items;
  size_t count, capacity;
} RtDepartures;

void rt_departures_add(RtDepartures *list, RtDeparture departure);
void rt_departures_copy(RtDepartures *to, const RtDepartures *from);

typedef struct {
  RtRunSummary run;
  uint64_t cost; /* In steps, with the work on memory. */
  bool failed;
  RtFailure failure;
} RtTrial;

/* Once. It reads the input, and whatever is allocated after it belongs to a run. */
void rt_trials_prepare(size_t arena_size);
RtTrial rt_trial_run(RtGuide guide, uint64_t most_steps);
/* A run that makes just these departures. It is cut short if one of them is no option. */
RtTrial rt_trial_follow(const RtDepartures *departures, uint64_t most_steps);
/* Writes the records that tell of the run that fails with these departures. */
void rt_trial_report(const RtDepartures *departures);
