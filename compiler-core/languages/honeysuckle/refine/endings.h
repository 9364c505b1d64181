/* Where a provider can find that its clients have all ended. These read the design, and the flags
 * of the communications. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/existence.h"
#include "compiler-core/languages/honeysuckle/design/design.h"

extern const HsEndings hs_endings;

HsOffering hs_offering_of(const HsAnalysis *analysis, const HsProcess *process);
/* Whether the level, which may be NULL, has a port that it provides. */
gboolean hs_level_provides(const HsNetwork *level);
/* Whether the binding provides its service, and every request to that service comes to it. */
gboolean hs_is_sole_provider(const HsBinding *binding);
