/* Honeysuckle's conductor, which runs the stages over a context:
 *
 *   read and parse → hs_check → hs_design_build → hs_refine → hs_design_verify
 *
 * Every stage runs whatever errors came before, and is silent about what they broke. There is no
 * global state, so analyses may run on several threads at once.
 */
#pragma once

#include "compiler-core/languages/honeysuckle/context.h"

/* Returns NULL only if the entry file cannot be read (G_FILE_ERROR, HS_TEXT_ERROR_BINARY), or on
 * cancellation. A file past the size limit gives an analysis with a `limit` error. */
HsAnalysis *hs_analyse(const HsRequest *request, GCancellable *cancellable, GError **error);
