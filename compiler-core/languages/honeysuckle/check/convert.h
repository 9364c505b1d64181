/* Fitting a term to a class, with nothing reported: convert.c and list.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

/* The name under which a literal is a constant of a class; NULL for any other term. */
const char *hs_literal_key(HsChecker *checker, const HsTerm *term);
/* NULL, with nothing reported, if it does not fit. */
HsTerm *hs_convert(HsChecker *checker, HsTerm *term, HsClass *class);
HsTerm *hs_convert_part(HsChecker *checker, HsTerm *term, HsClass *class);
HsTerm *hs_convert_open(HsChecker *checker, HsTerm *open, HsClass *class);
HsTerm *hs_convert_literals(HsChecker *checker, HsTerm *term, HsClass *class);
/* Converts for a place, which becomes its own element if only that takes the value. */
HsTerm *hs_convert_for(HsChecker *checker, HsTerm *term, HsTerm **target);
HsTerm *hs_null_of(HsChecker *checker, HsClass *class, HsSpan span);
HsTerm *hs_construct(HsChecker *checker, HsClass *class, HsVariant *variant, const HsTerm *list);
/* Gives `value` the length that the field `target` must have, if that is a dynamic array. */
HsTerm *hs_size_for(HsChecker *checker, HsTerm *value, const HsTerm *target);
gboolean hs_spend_effort(HsChecker *checker);
/* The class that both can take, without its bounds; or NULL. */
HsClass *hs_common_class(HsChecker *checker, HsClass *left, HsClass *right);
