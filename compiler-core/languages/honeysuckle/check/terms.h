/* Making terms, and working out those that are constant: term.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

HsTerm *hs_term_new(HsChecker *checker, HsTermKind kind, HsClass *class, HsSpan span, guint count,
                    HsTerm *const *operands);
#define HS_TERM(checker, kind, class, span, ...)                                                   \
  hs_term_new(checker, kind, class, span, G_N_ELEMENTS(((HsTerm *[]){__VA_ARGS__})),               \
              (HsTerm *[]){__VA_ARGS__})
HsTerm *hs_term_error(HsChecker *checker, HsSpan span);
HsTerm *hs_term_constant(HsChecker *checker, HsClass *class, HsWhole whole, HsSpan span);
HsTerm *hs_term_read(HsChecker *checker, HsSymbol *variable, HsSpan span);
HsTerm *hs_term_field(HsChecker *checker, HsTerm *whole, HsVariant *variant, guint index);
HsTerm *hs_term_is_variant(HsChecker *checker, HsTerm *subject, HsVariant *variant);
/* These two work out a result that is constant. */
HsTerm *hs_term_operate(HsChecker *checker, HsOperator op, HsClass *class, HsTerm *left,
                        HsTerm *right);
HsTerm *hs_term_convert(HsChecker *checker, HsTerm *term, HsClass *class, HsWhole offset);
HsTerm *hs_term_fold(HsChecker *checker, HsTerm *term);
/* AND or OR of one or more Booleans. */
HsTerm *hs_term_connect(HsChecker *checker, HsOperator op, HsList terms);
/* If the term is costly to repeat, replaces it by a temporary and returns the BIND that sets it. */
HsTerm *hs_term_hold(HsChecker *checker, HsTerm **term);
/* The first variable in it of one of `kinds`, or NULL. */
const HsTerm *hs_term_find_variable(const HsTerm *term, guint kinds);
gboolean hs_term_static(HsChecker *checker, const HsTerm *term, HsWhole *result);
