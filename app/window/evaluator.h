/* The Evaluate pane: an expression is typed, and its value joins a transcript.
 *
 * Signals:
 *   "asked" ()  it wants hs_evaluator_answer(), with an analysis that nothing else sees */
#pragma once

#include <adwaita.h>

#include "compiler-core/languages/honeysuckle/analysis.h"

#define HS_TYPE_EVALUATOR (hs_evaluator_get_type())
G_DECLARE_FINAL_TYPE(HsEvaluator, hs_evaluator, HS, EVALUATOR, AdwBin)

/* For the analysis of the present question. It is cancelled by Stop, and by the next question. */
GCancellable *hs_evaluator_get_cancellable(HsEvaluator *self);

/* A GAsyncReadyCallback for that analysis, whose data is a reference to the pane. */
void hs_evaluator_answer(GObject *source, GAsyncResult *result, gpointer data);

/* The names in sight at this place in the file may be used. */
void hs_evaluator_set_place(HsEvaluator *self, guint line);
void hs_evaluator_stop(HsEvaluator *self);
