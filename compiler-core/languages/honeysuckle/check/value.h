/* Checking expressions and named values: value.c, operation.c, index.c and equation.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

HsTerm *hs_check_value(HsChecker *checker, HsExpr *expr);
/* Also converts expr->checked, which may be NULL. */
HsTerm *hs_check_natural(HsChecker *checker, HsExpr *expr);
HsTerm *hs_check_arguments(HsChecker *checker, HsList values, HsSpan span);
HsTerm *hs_check_prefix(HsChecker *checker, HsExpr *expr);
HsTerm *hs_check_infix(HsChecker *checker, HsExpr *expr);
HsTerm *hs_compare(HsChecker *checker, HsOperator op, HsTerm *left, HsTerm *right, HsSpan span);
HsTerm *hs_check_index(HsChecker *checker, HsExpr *expr);
HsTerm *hs_check_slice(HsChecker *checker, HsExpr *expr);
/* Sets what the term may stand for here. */
HsTerm *hs_offer_parts(HsChecker *checker, HsTerm *term);
/* Notes the variants that unions are at, wherever `test` holds. */
void hs_assume(HsChecker *checker, const HsTerm *test);
void hs_check_equation(HsChecker *checker, HsSymbol *value);
/* The values of one `define`, with what they depend on. */
void hs_check_equations(HsChecker *checker, HsList definitions);
HsTerm *hs_call_value(HsChecker *checker, HsSymbol *value, HsTerm *arguments, HsSpan span);
