/* The pane for a traced run: where each process stands, beside the sequence chart.
 *
 * Signals:
 *   "reveal" (const HsSpan *span)  the user chose a process or an event */
#pragma once

#include <adwaita.h>

#include "compiler-core/languages/language.h"
#include "compiler-core/trace/trace.h"

#define HS_TYPE_TRACE_PANE (hs_trace_pane_get_type())
G_DECLARE_FINAL_TYPE(HsTracePane, hs_trace_pane, HS, TRACE_PANE, AdwBin)

/* Keeps references to the trace and to the analysis that was compiled for it; both may be NULL. */
void hs_trace_pane_follow(HsTracePane *self, HsTrace *trace, HsResult *analysis);
