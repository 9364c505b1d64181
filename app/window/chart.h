/* A sequence chart: a column for each process, and a row for each event of a traced run. It is a
 * copy of part of the trace, so it can be painted and saved on any thread. */
#pragma once

#include <pango/pangocairo.h>

#include "compiler-core/trace/model.h"
#include "hvdl/paint/export.h"

enum { HS_CHART_HEAD = 36, HS_CHART_ROW = 26, HS_CHART_COLUMN = 170, HS_CHART_MARGIN = 44 };

typedef struct HsChart HsChart;

/* Copies the events from number `first`: `count` of them, or as many as there are. */
HsChart *hs_chart_new(const HsTraceModel *model, guint64 first, guint count);
void hs_chart_free(gpointer subject);

/* Each paints from the origin of `cr`, in the font of `layout`, and only what the clip can show. */
void hs_chart_paint_head(const HsChart *chart, cairo_t *cr, PangoLayout *layout, gboolean dark);
void hs_chart_paint_rows(const HsChart *chart, cairo_t *cr, PangoLayout *layout, gboolean dark);

GBytes *hs_chart_export(gconstpointer subject, HsFormat format, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsChart, hs_chart_free)
