/* Confirming a suspicion by a run that fails. */
#pragma once

#include "compiler-core/languages/honeysuckle/context.h"

/* If nothing but suspicions stands in a program's way, searches its schedules for a short while.
 * A run that breaks the promise turns the suspicions that explain it into errors. */
void hs_confirm_suspicions(HsAnalysis *analysis);
