/* Sets of whole numbers, each a union of a few intervals, such as {0..3, 7..7}. A result that
 * would need more intervals is over-approximated: its last interval grows to cover the rest.
 *
 * A set has room for many intervals but mostly holds one, so it is passed by address and changed in
 * place: copying the whole of it would cost more than any operation. */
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

/* Empty if `high` is below `low`. Returns `set`. */
static inline HsIntervals *hs_intervals_set(HsIntervals *set, HsWhole low, HsWhole high) {
  set->parts[0] = (HsWholeInterval){MAX(low, -HS_WHOLE_LIMIT), MIN(high, HS_WHOLE_LIMIT)};
  set->count = set->parts[0].low <= set->parts[0].high;
  return set;
}

/* Returns `set`. */
HsIntervals *hs_intervals_copy(HsIntervals *set, const HsIntervals *from);
/* The bytes of a set that are in use. */
gsize hs_intervals_size(const HsIntervals *set);

/* Each of these leaves its result in its first argument. */
void hs_intervals_unite(HsIntervals *set, const HsIntervals *other);
void hs_intervals_intersect(HsIntervals *set, const HsIntervals *other);
void hs_intervals_complement(HsIntervals *set);
void hs_intervals_shift(HsIntervals *set, HsWhole offset);
/* Of two sets that are not empty: a set with every result of an arithmetic operator. */
void hs_intervals_compute(HsIntervals *set, HsOperator op, const HsIntervals *other);
/* Widening: `grown` is a superset of `before`. Each side on which it has grown jumps to
 * infinity, so that a loop soon reaches a fixed point; but the top jumps only to the next of the
 * `thresholds`, if there is one. So 0..1 that has grown to 0..2 becomes 0..9, given the
 * threshold 9. `thresholds` may be NULL. */
void hs_intervals_widen(HsIntervals *grown, const HsIntervals *before,
                        const HsIntervals *thresholds);

gboolean hs_intervals_equal(const HsIntervals *a, const HsIntervals *b);
gboolean hs_intervals_subset(const HsIntervals *inner, const HsIntervals *outer);

static inline gboolean hs_intervals_has(const HsIntervals *set, HsWhole value) {
  for (gsize i = 0; i < set->count; i++)
    if (set->parts[i].low <= value && value <= set->parts[i].high)
      return TRUE;
  return FALSE;
}

/* Of an empty set, these two are 0. */
static inline HsWhole hs_intervals_least(const HsIntervals *set) {
  return set->count > 0 ? set->parts[0].low : 0;
}

static inline HsWhole hs_intervals_greatest(const HsIntervals *set) {
  return set->count > 0 ? set->parts[set->count - 1].high : 0;
}

/* Whether the set has just one member. `*value` is set to its least. */
static inline gboolean hs_intervals_single(const HsIntervals *set, HsWhole *value) {
  *value = hs_intervals_least(set);
  return set->count == 1 && set->parts[0].low == set->parts[0].high;
}
