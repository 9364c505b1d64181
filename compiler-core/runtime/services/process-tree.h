/* A list of all processes and their ports. Only a thread that is solo may take one. */
#pragma once

#include "compiler-core/runtime/services/service.h"
#include "compiler-core/runtime/values/text.h"

typedef struct {
  RtProcess *process;
  size_t parent; /* An index of `members`; the entry process is its own. */
  size_t copy;   /* Which of several components of one name, from 1; else 0. A callee has its
                    caller's. */
  size_t within, n_within; /* The members whose parent it is, which stand together. */
  bool leaf;               /* It is running or waiting itself. A `when` always is. */
} RtMember;

typedef struct {
  RtPort *port;
  size_t owner;
} RtEnd;

typedef struct {
  RT_VECTOR(RtMember) members; /* Each after its parent, and in the order written. */
  RT_VECTOR(RtEnd) ends;       /* Those of one service together. */
  RtEnd *waits; /* The ports that are waited at, by process; `owner` is the waiter. */
  size_t wait_count;
} RtCensus;

void rt_census_take(RtCensus *census);
/* Adds to `members` the components that have not ended. */
void rt_census_add_components(RtCensus *census, size_t parent, const RtParallel *parallel);
void rt_census_clear(RtCensus *census);
/* The index of the first end of a service. */
size_t rt_census_ends_of(const RtCensus *census, const RtService *service);
/* The index of the first wait of a member, or of a later one if it has none. */
size_t rt_census_waits_of(const RtCensus *census, size_t member);

/* The `copy` of the component that the process belongs to. */
size_t rt_copy_of(RtProcess *process);
/* These add a name as messages give it, such as `relay 3` and `Stream:3`. */
void rt_add_process_name(RtBytes *bytes, const RtProcess *process, size_t copy);
void rt_add_service_name(RtBytes *bytes, const RtService *service);
