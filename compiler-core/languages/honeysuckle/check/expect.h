/* Fitting a term to its place. Unlike those of convert.h, these report a failure, and return an
 * ERROR term. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

HsTerm *hs_expect_class(HsChecker *checker, HsTerm *term, HsClass *class);
/* The one value in a list of one, however deep; else the term itself. */
HsTerm *hs_without_brackets(HsTerm *term);
/* Gives a term the class that it has on its own. */
HsTerm *hs_close(HsChecker *checker, HsTerm *term);
/* The same, and then the element or member that it stands for, if any. */
HsTerm *hs_reduce(HsChecker *checker, HsTerm *term);
HsTerm *hs_truth(HsChecker *checker, HsTerm *term);
void hs_refuse_count(HsChecker *checker, HsSpan span, const char *name, guint64 wanted,
                     guint given);
HsTerm *hs_explain_selection(HsChecker *checker, const HsTerm *term);
