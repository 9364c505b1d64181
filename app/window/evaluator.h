/* The Evaluate pane: an expression is typed, and its value joins a transcript.
 *
 * Signals:
 *   "asked" ()  it wants hs_evaluator_answer() */
#pragma once

#include <adwaita.h>

#include "compiler-core/workspace/request.h"

#define HS_TYPE_EVALUATOR (hs_evaluator_get_type())
G_DECLARE_FINAL_TYPE(HsEvaluator, hs_evaluator, HS, EVALUATOR, AdwBin)

/* Works out the present question on another thread, with the names that are in sight on `line` of
 * `program`, which it frees. Stop and the next question cancel it. */
void hs_evaluator_answer(HsEvaluator *self, HsFrozenRequest *program, guint line);
void hs_evaluator_stop(HsEvaluator *self);
