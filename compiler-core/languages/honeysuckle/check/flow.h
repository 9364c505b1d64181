/* Checking who may use an object, and when it exists: sharing.c and flow.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

/* Notes the variables that the process uses, of those numbered below `first_symbol`. */
void hs_find_captures(HsChecker *checker, HsProcess *process, guint first_symbol);
void hs_check_sharing(HsChecker *checker, const HsProcess *parallel);
/* What is lent to `name`, if that is still in sight and is no scalar; otherwise `name`. To change
 * such an object under two names at once would corrupt memory. */
const HsSymbol *hs_object_behind(const HsSymbol *name);
/* Of a composition in line whose process is a `parallel`, and which therefore hides no object. */
void hs_check_outer_names(HsChecker *checker, const HsProcess *process);
void hs_check_keepers(HsChecker *checker, const HsProcess *when);
void hs_check_flow(HsChecker *checker, const HsSymbol *item);
