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

HsIntervals *hs_intervals_copy(HsIntervals *set, const HsIntervals *from) {
  set->count = from->count;
  for (gsize i = 0; i < from->count; i++)
    set->parts[i] = from->parts[i];
  return set;
}

gsize hs_intervals_size(const HsIntervals *set) {
  return offsetof(HsIntervals, parts) + set->count * sizeof *set->parts;
}

/* Moves the members of `set` to `to`, and returns that. */
static const HsIntervals *take(HsIntervals *to, HsIntervals *set) {
  hs_intervals_copy(to, set);
  set->count = 0;
  return to;
}

void hs_intervals_unite(HsIntervals *set, const HsIntervals *other) {
  HsIntervals old;
  const HsIntervals *a = take(&old, set), *b = other;
  for (gsize i = 0, j = 0; i < a->count || j < b->count;) {
    gboolean first = j == b->count || (i < a->count && a->parts[i].low < b->parts[j].low);
    HsWholeInterval next = first ? a->parts[i++] : b->parts[j++];
    append(set, next.low, next.high);
  }
}

void hs_intervals_intersect(HsIntervals *set, const HsIntervals *other) {
  if (set->count == 1 && other->count == 1) {
    hs_intervals_set(set, MAX(set->parts[0].low, other->parts[0].low),
                     MIN(set->parts[0].high, other->parts[0].high));
    return;
  }
  HsIntervals old;
  const HsIntervals *a = take(&old, set), *b = other;
  for (gsize i = 0, j = 0; i < a->count && j < b->count;) {
    append(set, MAX(a->parts[i].low, b->parts[j].low), MIN(a->parts[i].high, b->parts[j].high));
    if (a->parts[i].high < b->parts[j].high)
      i++;
    else
      j++;
  }
}

void hs_intervals_complement(HsIntervals *set) {
  HsIntervals old;
  take(&old, set);
  HsWhole low = -HS_WHOLE_LIMIT;
  for (gsize i = 0; i < old.count; i++) {
    append(set, low, old.parts[i].low - 1);
    low = old.parts[i].high + 1;
  }
  append(set, low, HS_WHOLE_LIMIT);
}

/* An infinite bound stays infinite. */
static HsWhole move(HsWhole bound, HsWhole offset) {
  return bound == HS_WHOLE_LIMIT || bound == -HS_WHOLE_LIMIT ? bound : bound + offset;
}

void hs_intervals_shift(HsIntervals *set, HsWhole offset) {
  gsize count = set->count;
  set->count = 0;
  for (gsize i = 0; i < count; i++)
    append(set, move(set->parts[i].low, offset), move(set->parts[i].high, offset));
}

/* A product that saturates at HS_WHOLE_LIMIT. */
static HsWhole times(HsWhole a, HsWhole b) {
  HsWhole size = b < 0 ? -b : b;
  if (b != 0 && (a > HS_WHOLE_LIMIT / size || a < -HS_WHOLE_LIMIT / size))
    return (a < 0) == (b < 0) ? HS_WHOLE_LIMIT : -HS_WHOLE_LIMIT;
  return a * b;
}

static HsWholeInterval multiply(HsWholeInterval a, HsWholeInterval b) {
  HsWhole corners[] = {times(a.low, b.low), times(a.low, b.high), times(a.high, b.low),
                       times(a.high, b.high)};
  HsWholeInterval hull = {corners[0], corners[0]};
  for (gsize i = 1; i < G_N_ELEMENTS(corners); i++)
    hull = (HsWholeInterval){MIN(hull.low, corners[i]), MAX(hull.high, corners[i])};
  return hull;
}

static HsWholeInterval compute(HsOperator op, HsWholeInterval x, HsWholeInterval y) {
  gboolean positive = x.low >= 0 && y.low > 0;
  if (op == HS_OP_ADD)
    return (HsWholeInterval){x.low + y.low, x.high + y.high};
  if (op == HS_OP_SUBTRACT)
    return (HsWholeInterval){x.low - y.high, x.high - y.low};
  if (op == HS_OP_MULTIPLY)
    return multiply(x, y);
  gboolean exact = x.low == x.high && y.low == y.high && y.low != 0;
  if (op == HS_OP_DIVIDE && (positive || exact))
    return (HsWholeInterval){x.low / y.high, x.high / y.low};
  if (op == HS_OP_REMAINDER && exact)
    return (HsWholeInterval){x.low % y.low, x.low % y.low};
  if (op == HS_OP_REMAINDER && positive)
    return (HsWholeInterval){0, MIN(x.high, y.high - 1)};
  return (HsWholeInterval){op == HS_OP_POWER && x.low > 0 ? 1 : -HS_WHOLE_LIMIT, HS_WHOLE_LIMIT};
}

static HsWholeInterval hull_of(const HsIntervals *set) {
  return (HsWholeInterval){hs_intervals_least(set), hs_intervals_greatest(set)};
}

void hs_intervals_compute(HsIntervals *set, HsOperator op, const HsIntervals *other) {
  HsWholeInterval result = compute(op, hull_of(set), hull_of(other));
  hs_intervals_set(set, result.low, result.high);
}

void hs_intervals_widen(HsIntervals *grown, const HsIntervals *before,
                        const HsIntervals *thresholds) {
  HsWholeInterval old = hull_of(before), new = hull_of(grown);
  HsIntervals wide, part;
  hs_intervals_copy(&wide, before);
  if (new.low < old.low)
    hs_intervals_unite(&wide, hs_intervals_set(&part, -HS_WHOLE_LIMIT, old.low));
  if (new.high > old.high) {
    if (thresholds)
      hs_intervals_intersect(hs_intervals_set(&part, new.high, HS_WHOLE_LIMIT), thresholds);
    HsWhole top = thresholds && part.count > 0 ? hs_intervals_least(&part) : HS_WHOLE_LIMIT;
    hs_intervals_unite(&wide, hs_intervals_set(&part, old.high, top));
  }
  if (!hs_intervals_subset(grown, &wide))
    hs_intervals_unite(&wide, hs_intervals_set(&part, old.low, old.high));
  hs_intervals_copy(grown, &wide);
}

gboolean hs_intervals_equal(const HsIntervals *a, const HsIntervals *b) {
  return a->count == b->count && memcmp(a->parts, b->parts, a->count * sizeof *a->parts) == 0;
}

gboolean hs_intervals_subset(const HsIntervals *inner, const HsIntervals *outer) {
  gsize j = 0;
  for (gsize i = 0; i < inner->count; i++) {
    while (j < outer->count && outer->parts[j].high < inner->parts[i].high)
      j++;
    if (j == outer->count || outer->parts[j].low > inner->parts[i].low)
      return FALSE;
  }
  return TRUE;
}
