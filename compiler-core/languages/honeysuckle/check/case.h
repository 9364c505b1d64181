/* Checking conditions and cases, and that those of an `if` cover it: case.c and cover.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

HsTerm *hs_check_cases(HsChecker *checker, HsTerm *subject, HsList cases);
HsTerm *hs_check_subject(HsChecker *checker, HsExpr *subject);
HsTerm *hs_check_membership(HsChecker *checker, HsExpr *expr);
/* Checks the guard of a CONDITION, a WHILE, or a CASES and each of its CASEs. */
void hs_check_test(HsChecker *checker, HsClause *clause);
/* Checks that the guards of an `if` are distinct, and that one is sure to succeed. */
void hs_check_cover(HsChecker *checker, HsList clauses, HsSpan span, gboolean broken);
