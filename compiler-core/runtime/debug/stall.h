/* Telling a deadlock from a stall that `stop` has caused. */
#pragma once

#include "compiler-core/runtime/debug/failure.h"
#include "compiler-core/runtime/services/process-tree.h"

/* For a program in which no process can proceed: RT_FAILURE_STALL or RT_FAILURE_STOPPED. */
RtFailure rt_classify_stall(const RtProcessTree *tree);
