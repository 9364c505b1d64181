/* Checking compositions, and references to processes and services: composition.c, reference.c and
 * recursion.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

/* Declares its context in a new scope, and enters that. */
void hs_open_composition(HsChecker *checker, HsComposition *composition);
/* Checks the rest, in that scope. */
void hs_finish_composition(HsChecker *checker, HsComposition *composition);
void hs_check_in_line(HsChecker *checker, HsProcess *process, gboolean is_component);
void hs_open_behaviour(HsChecker *checker, HsSymbol *item);
void hs_check_behaviour(HsChecker *checker, HsSymbol *item);
void hs_check_reference(HsChecker *checker, HsProcess *process, gboolean is_component);
/* The argument for a parameter, from a value or an object of the present context. */
HsTerm *hs_check_argument(HsChecker *checker, HsExpr *value, const HsSymbol *parameter);
void hs_check_loans(HsChecker *checker, HsList parameters, HsList arguments);
/* recursion.c: sets `recursive` on all that the file defines, and checks what that rules out. */
void hs_check_recursion(HsChecker *checker);
