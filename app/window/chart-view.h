/* The sequence chart of a traced run. It follows the latest event unless it is scrolled back.
 *
 * Signals:
 *   "reveal" (const HsTracePlace *place)  the user chose the event that happened there */
#pragma once

#include <gtk/gtk.h>

#include "compiler-core/trace/trace.h"

#define HS_TYPE_CHART_VIEW (hs_chart_view_get_type())
G_DECLARE_FINAL_TYPE(HsChartView, hs_chart_view, HS, CHART_VIEW, GtkWidget)

/* Keeps a reference to `trace`, which may be NULL. */
void hs_chart_view_set_trace(HsChartView *self, HsTrace *trace);
