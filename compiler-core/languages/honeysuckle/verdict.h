/* The verdict, from what the stages have found. docs/proof.md says what each one promises. */
#pragma once

#include "compiler-core/languages/honeysuckle/context.h"

/* After the last stage. It also reports what the request's `require_proof` makes an error. */
void hs_settle_verdict(HsAnalysis *analysis);
