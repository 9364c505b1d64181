/* Sets of whole numbers, as a few intervals. Where a result needs more, it holds too much. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/class.h"

/* Beyond any value of any class, and safe to add to itself. */
#define HS_WHOLE_LIMIT ((HsWhole)1 << 100)
#define HS_WHOLES_PARTS 10

typedef struct {
  HsWhole low;
  HsWhole high;
} HsStretch;

typedef struct {
  gsize count;
  HsStretch parts[HS_WHOLES_PARTS]; /* Rising, with a gap after each. The rest are not set. */
} HsWholes;

/* Empty if `high` is below `low`. */
static inline HsWholes hs_wholes(HsWhole low, HsWhole high) {
  HsWholes set;
  set.parts[0] = (HsStretch){MAX(low, -HS_WHOLE_LIMIT), MIN(high, HS_WHOLE_LIMIT)};
  set.count = set.parts[0].low <= set.parts[0].high;
  return set;
}

HsWholes hs_wholes_union(HsWholes a, HsWholes b);
HsWholes hs_wholes_intersect(HsWholes a, HsWholes b);
HsWholes hs_wholes_complement(HsWholes set);
HsWholes hs_wholes_shift(HsWholes set, HsWhole offset);
/* Of two sets that are not empty: a set with every result of an arithmetic operator. */
HsWholes hs_wholes_compute(HsOperator op, HsWholes a, HsWholes b);
/* `grown` holds `before`. Opens each side on which it has grown, so that growth soon stops; the top
 * only as far as the next of the `landmarks`, if there is one. */
HsWholes hs_wholes_widen(HsWholes before, HsWholes grown, HsWholes landmarks);

gboolean hs_wholes_equal(const HsWholes *a, const HsWholes *b);
gboolean hs_wholes_within(HsWholes inner, HsWholes outer);

static inline gboolean hs_wholes_has(HsWholes set, HsWhole value) {
  for (gsize i = 0; i < set.count; i++)
    if (set.parts[i].low <= value && value <= set.parts[i].high)
      return TRUE;
  return FALSE;
}

/* Of an empty set, these two are 0. */
static inline HsWhole hs_wholes_least(HsWholes set) {
  return set.count > 0 ? set.parts[0].low : 0;
}

static inline HsWhole hs_wholes_greatest(HsWholes set) {
  return set.count > 0 ? set.parts[set.count - 1].high : 0;
}

/* Whether it has just one member. */
static inline gboolean hs_wholes_only(HsWholes set, HsWhole *value) {
  *value = hs_wholes_least(set);
  return set.count == 1 && set.parts[0].low == set.parts[0].high;
}
