/* Checking the bounds of subranges and replications. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

typedef enum { HS_BOUNDS_STATIC, HS_BOUNDS_STEADY, HS_BOUNDS_FREE } HsBounds;

/* Checks `from`, and `to` or `count`, for a discrete class. FALSE after an error. */
gboolean hs_check_bounds(HsChecker *checker, HsRange *range, HsClass *class, HsCheckedRange *out);
/* The ordinals of bounds that must be static, and lie in the class. FALSE after an error. */
gboolean hs_static_bounds(HsChecker *checker, const HsRange *range, const HsClass *class,
                          const HsCheckedRange *bounds, HsWhole *low, HsWhole *high);
gboolean hs_require_discrete(HsChecker *checker, const HsRange *range, const HsClass *class);
/* Reports if the term may change while the process runs. */
void hs_require_steady(HsChecker *checker, const HsTerm *term);
/* Enters a scope that holds the index. */
void hs_enter_range(HsChecker *checker, HsRange *range, HsSpan extent, HsBounds bounds);
/* How many, as a Natural. */
HsTerm *hs_bounds_count(HsChecker *checker, const HsCheckedRange *bounds);
/* The position of the index, from 1, within `outer`, which may be NULL. */
HsTerm *hs_range_position(HsChecker *checker, const HsCheckedRange *range, HsTerm *outer);
