/* Sets of whole numbers, each a union of a few intervals, such as {0..3, 7..7}. A result that
 * would need more intervals is over-approximated: its last interval grows to cover the rest. */
#pragma once

#include "compiler-core/languages/honeysuckle/term/class.h"

/* Beyond any value of any class, and safe to add to itself. Stands for infinity. */
#define HS_WHOLE_LIMIT ((HsWhole)1 << 100)
#define HS_MAX_INTERVALS 10

typedef struct {
  HsWhole low;
  HsWhole high;
} HsWholeInterval;

typedef struct {
  gsize count;
  HsWholeInterval
      parts[HS_MAX_INTERVALS]; /* Rising, with a gap after each. The rest are not set. */
} HsIntervals;

/* Empty if `high` is below `low`. */
static inline HsIntervals hs_intervals(HsWhole low, HsWhole high) {
  HsIntervals set;
  set.parts[0] = (HsWholeInterval){MAX(low, -HS_WHOLE_LIMIT), MIN(high, HS_WHOLE_LIMIT)};
  set.count = set.parts[0].low <= set.parts[0].high;
  return set;
}

HsIntervals hs_intervals_union(HsIntervals a, HsIntervals b);
HsIntervals hs_intervals_intersect(HsIntervals a, HsIntervals b);
HsIntervals hs_intervals_complement(HsIntervals set);
HsIntervals hs_intervals_shift(HsIntervals set, HsWhole offset);
/* Of two sets that are not empty: a set with every result of an arithmetic operator. */
HsIntervals hs_intervals_compute(HsOperator op, HsIntervals a, HsIntervals b);
/* Widening: `grown` is a superset of `before`. Each side on which it has grown jumps to
 * infinity, so that a loop soon reaches a fixed point; but the top jumps only to the next of the
 * `thresholds`, if there is one. So 0..1 that has grown to 0..2 becomes 0..9, given the
 * threshold 9. */
HsIntervals hs_intervals_widen(HsIntervals before, HsIntervals grown, HsIntervals thresholds);

gboolean hs_intervals_equal(const HsIntervals *a, const HsIntervals *b);
gboolean hs_intervals_subset(HsIntervals inner, HsIntervals outer);

static inline gboolean hs_intervals_has(HsIntervals set, HsWhole value) {
  for (gsize i = 0; i < set.count; i++)
    if (set.parts[i].low <= value && value <= set.parts[i].high)
      return TRUE;
  return FALSE;
}

/* Of an empty set, these two are 0. */
static inline HsWhole hs_intervals_least(HsIntervals set) {
  return set.count > 0 ? set.parts[0].low : 0;
}

static inline HsWhole hs_intervals_greatest(HsIntervals set) {
  return set.count > 0 ? set.parts[set.count - 1].high : 0;
}

/* Whether the set has just one member. `*value` is set to its least. */
static inline gboolean hs_intervals_single(HsIntervals set, HsWhole *value) {
  *value = hs_intervals_least(set);
  return set.count == 1 && set.parts[0].low == set.parts[0].high;
}
