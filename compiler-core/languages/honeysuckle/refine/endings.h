/* Where a provider can find that its clients have all ended, for check/existence.h. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/existence.h"

/* It reads the design, and the flags of the communications. */
extern const HsEndings hs_endings;
