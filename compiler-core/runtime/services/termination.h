/* Ending idle providers that are only each other's clients. The thread must be single-threaded. */
#pragma once

#include "compiler-core/runtime/scheduler/scheduler.h"

/* Returns whether there were any to end. */
bool rt_end_idle_groups(RtThread *t);
/* The same search, unless it was made lately. Then it returns when it will be due; else RT_NEVER.
 */
uint64_t rt_end_idle_groups_if_due(RtThread *t);
