/* Checking a file, its items and its imports: environment.c, item.c and import.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

void hs_load_environment(HsChecker *checker);
void hs_check_file(HsChecker *checker, HsFileSyntax *file);
/* Makes a symbol that has a `scope` and a `detail` of its own. */
HsSymbol *hs_declare_definition(HsChecker *checker, HsDefinition *definition);
void hs_import_all(HsChecker *checker, HsUnit *unit);
void hs_check_imports_used(HsChecker *checker, const HsUnit *unit);
