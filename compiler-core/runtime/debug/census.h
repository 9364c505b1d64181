/* A list of all processes and their ports. Only a thread that is solo may take one. */
#pragma once

#include "compiler-core/runtime/services/service.h"
#include "compiler-core/runtime/values/text.h"

typedef struct {
  HsProcess *process;
  size_t parent; /* An index of `members`; the entry process is its own. */
  size_t copy;   /* Which of several components of one name, from 1; else 0. A callee has its
                    caller's. */
  size_t within, n_within; /* The members whose parent it is, which stand together. */
  bool leaf;               /* It is running or waiting itself. A `when` always is. */
} HsMember;

typedef struct {
  HsPort *port;
  size_t owner;
} HsEnd;

typedef struct {
  HS_VECTOR(HsMember) members; /* Each after its parent, and in the order written. */
  HS_VECTOR(HsEnd) ends;       /* Those of one service together. */
  HsEnd *waits; /* The ports that are waited at, by process; `owner` is the waiter. */
  size_t wait_count;
} HsCensus;

void hs_census_take(HsCensus *census);
/* Adds to `members` the components that have not ended. */
void hs_census_add_components(HsCensus *census, size_t parent, const HsParallel *parallel);
void hs_census_clear(HsCensus *census);
/* The index of the first end of a service. */
size_t hs_census_ends_of(const HsCensus *census, const HsService *service);
/* The index of the first wait of a member, or of a later one if it has none. */
size_t hs_census_waits_of(const HsCensus *census, size_t member);

/* The `copy` of the component that the process belongs to. */
size_t hs_copy_of(HsProcess *process);
/* These add a name as messages give it, such as `relay 3` and `Stream:3`. */
void hs_add_process_name(HsBytes *bytes, const HsProcess *process, size_t copy);
void hs_add_service_name(HsBytes *bytes, const HsService *service);
