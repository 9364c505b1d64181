#include "compiler-core/languages/honeysuckle/refine/intervals.h"

#include <string.h>

/* Intervals must come in order of their low ends. When there is no room, the last one grows. */
static void append(HsIntervals *set, HsWhole low, HsWhole high) {
  low = MAX(low, -HS_WHOLE_LIMIT);
  high = MIN(high, HS_WHOLE_LIMIT);
  if (low > high)
    return;
  HsWholeInterval *last = set->count > 0 ? &set->parts[set->count - 1] : NULL;
  if (last && (low <= last->high + 1 || set->count == HS_MAX_INTERVALS))
    last->high = MAX(last->high, high);
  else
    set->parts[set->count++] = (HsWholeInterval){low, high};
}

HsIntervals hs_intervals_union(HsIntervals a, HsIntervals b) {
  HsIntervals set;
  set.count = 0;
  for (gsize i = 0, j = 0; i < a.count || j < b.count;) {
    gboolean first = j == b.count || (i < a.count && a.parts[i].low < b.parts[j].low);
    HsWholeInterval next = first ? a.parts[i++] : b.parts[j++];
    append(&set, next.low, next.high);
  }
  return set;
}

HsIntervals hs_intervals_intersect(HsIntervals a, HsIntervals b) {
  HsIntervals set;
  set.count = 0;
  for (gsize i = 0, j = 0; i < a.count && j < b.count;) {
    append(&set, MAX(a.parts[i].low, b.parts[j].low), MIN(a.parts[i].high, b.parts[j].high));
    if (a.parts[i].high < b.parts[j].high)
      i++;
    else
      j++;
  }
  return set;
}

HsIntervals hs_intervals_complement(HsIntervals set) {
  HsIntervals rest;
  rest.count = 0;
  HsWhole low = -HS_WHOLE_LIMIT;
  for (gsize i = 0; i < set.count; i++) {
    append(&rest, low, set.parts[i].low - 1);
    low = set.parts[i].high + 1;
  }
  append(&rest, low, HS_WHOLE_LIMIT);
  return rest;
}

/* An infinite bound stays infinite. */
static HsWhole move(HsWhole bound, HsWhole offset) {
  return bound == HS_WHOLE_LIMIT || bound == -HS_WHOLE_LIMIT ? bound : bound + offset;
}

HsIntervals hs_intervals_shift(HsIntervals set, HsWhole offset) {
  HsIntervals shifted;
  shifted.count = 0;
  for (gsize i = 0; i < set.count; i++)
    append(&shifted, move(set.parts[i].low, offset), move(set.parts[i].high, offset));
  return shifted;
}

/* A product that saturates at HS_WHOLE_LIMIT. */
static HsWhole times(HsWhole a, HsWhole b) {
  HsWhole size = b < 0 ? -b : b;
  if (b != 0 && (a > HS_WHOLE_LIMIT / size || a < -HS_WHOLE_LIMIT / size))
    return (a < 0) == (b < 0) ? HS_WHOLE_LIMIT : -HS_WHOLE_LIMIT;
  return a * b;
}

static HsIntervals multiply(HsWholeInterval a, HsWholeInterval b) {
  HsWhole corners[] = {times(a.low, b.low), times(a.low, b.high), times(a.high, b.low),
                       times(a.high, b.high)};
  HsWholeInterval hull = {corners[0], corners[0]};
  for (gsize i = 1; i < G_N_ELEMENTS(corners); i++)
    hull = (HsWholeInterval){MIN(hull.low, corners[i]), MAX(hull.high, corners[i])};
  return hs_intervals(hull.low, hull.high);
}

HsIntervals hs_intervals_compute(HsOperator op, HsIntervals a, HsIntervals b) {
  HsWholeInterval x = {hs_intervals_least(a), hs_intervals_greatest(a)};
  HsWholeInterval y = {hs_intervals_least(b), hs_intervals_greatest(b)};
  gboolean positive = x.low >= 0 && y.low > 0;
  if (op == HS_OP_ADD)
    return hs_intervals(x.low + y.low, x.high + y.high);
  if (op == HS_OP_SUBTRACT)
    return hs_intervals(x.low - y.high, x.high - y.low);
  if (op == HS_OP_MULTIPLY)
    return multiply(x, y);
  gboolean exact = x.low == x.high && y.low == y.high && y.low != 0;
  if (op == HS_OP_DIVIDE && (positive || exact))
    return hs_intervals(x.low / y.high, x.high / y.low);
  if (op == HS_OP_REMAINDER && exact)
    return hs_intervals(x.low % y.low, x.low % y.low);
  if (op == HS_OP_REMAINDER && positive)
    return hs_intervals(0, MIN(x.high, y.high - 1));
  return hs_intervals(op == HS_OP_POWER && x.low > 0 ? 1 : -HS_WHOLE_LIMIT, HS_WHOLE_LIMIT);
}

HsIntervals hs_intervals_widen(HsIntervals before, HsIntervals grown, HsIntervals thresholds) {
  HsWhole low = hs_intervals_least(before);
  HsWhole high = hs_intervals_greatest(before);
  HsIntervals wide = before;
  if (hs_intervals_least(grown) < low)
    wide = hs_intervals_union(wide, hs_intervals(-HS_WHOLE_LIMIT, low));
  thresholds = hs_intervals_intersect(thresholds,
                                      hs_intervals(hs_intervals_greatest(grown), HS_WHOLE_LIMIT));
  if (hs_intervals_greatest(grown) > high)
    wide = hs_intervals_union(
        wide,
        hs_intervals(high, thresholds.count > 0 ? hs_intervals_least(thresholds) : HS_WHOLE_LIMIT));
  return hs_intervals_subset(grown, wide) ? wide
                                          : hs_intervals_union(wide, hs_intervals(low, high));
}

gboolean hs_intervals_equal(const HsIntervals *a, const HsIntervals *b) {
  return a->count == b->count && memcmp(a->parts, b->parts, a->count * sizeof *a->parts) == 0;
}

gboolean hs_intervals_subset(HsIntervals inner, HsIntervals outer) {
  gsize j = 0;
  for (gsize i = 0; i < inner.count; i++) {
    while (j < outer.count && outer.parts[j].high < inner.parts[i].high)
      j++;
    if (j == outer.count || outer.parts[j].low > inner.parts[i].low)
      return FALSE;
  }
  return TRUE;
}
