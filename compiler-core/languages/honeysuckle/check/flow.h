/* Checking who may use an object, and when it exists: sharing.c and flow.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

/* Notes the variables that the process uses, of those numbered below `first_symbol`. */
void hs_find_captures(HsChecker *checker, HsProcess *process, guint first_symbol);
void hs_check_sharing(HsChecker *checker, const HsProcess *parallel);
void hs_check_keepers(HsChecker *checker, const HsProcess *when);
void hs_check_flow(HsChecker *checker, const HsSymbol *item);
