/* The strict walk.
 *
 * The *first* walk of a process gives its errors, and the annotations by which it is compiled. It
 * leaves out some rare paths, because a program that only seems to go wrong on one of them must
 * still be accepted: a lower clause that runs while an inner `when` is idle, say, or a response
 * that a Watchman abandons. Wherever it does so it asks hs_is_strict(), and then the process is
 * walked again, *strictly*, with those paths. So a walk that never asks is a strict walk already.
 *
 * The process is proved only if the strict walk succeeds, and finds nothing that the first did not:
 * the compiled code and the verified graph both come from the first. Otherwise it is suspected. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/walker.h"

/* Reports to the analysis, once the annotations of all the first walks have been merged. */
void hs_report_strict_walk(const HsWalker *first, const HsWalker *strict);
