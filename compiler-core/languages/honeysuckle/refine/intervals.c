#include "compiler-core/languages/honeysuckle/refine/intervals.h"

#include <string.h>

/* Stretches come in order of their low ends. When there is no room, the last one grows. */
static void append(HsWholes *set, HsWhole low, HsWhole high) {
  low = MAX(low, -HS_WHOLE_LIMIT);
  high = MIN(high, HS_WHOLE_LIMIT);
  if (low > high)
    return;
  HsStretch *last = set->count > 0 ? &set->parts[set->count - 1] : NULL;
  if (last && (low <= last->high + 1 || set->count == HS_WHOLES_PARTS))
    last->high = MAX(last->high, high);
  else
    set->parts[set->count++] = (HsStretch){low, high};
}

HsWholes hs_wholes_union(HsWholes a, HsWholes b) {
  HsWholes set;
  set.count = 0;
  for (gsize i = 0, j = 0; i < a.count || j < b.count;) {
    gboolean first = j == b.count || (i < a.count && a.parts[i].low < b.parts[j].low);
    HsStretch next = first ? a.parts[i++] : b.parts[j++];
    append(&set, next.low, next.high);
  }
  return set;
}

HsWholes hs_wholes_intersect(HsWholes a, HsWholes b) {
  HsWholes set;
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

HsWholes hs_wholes_complement(HsWholes set) {
  HsWholes rest;
  rest.count = 0;
  HsWhole low = -HS_WHOLE_LIMIT;
  for (gsize i = 0; i < set.count; i++) {
    append(&rest, low, set.parts[i].low - 1);
    low = set.parts[i].high + 1;
  }
  append(&rest, low, HS_WHOLE_LIMIT);
  return rest;
}

/* An open end stays open. */
static HsWhole move(HsWhole bound, HsWhole offset) {
  return bound == HS_WHOLE_LIMIT || bound == -HS_WHOLE_LIMIT ? bound : bound + offset;
}

HsWholes hs_wholes_shift(HsWholes set, HsWhole offset) {
  HsWholes shifted;
  shifted.count = 0;
  for (gsize i = 0; i < set.count; i++)
    append(&shifted, move(set.parts[i].low, offset), move(set.parts[i].high, offset));
  return shifted;
}

static HsWhole times(HsWhole a, HsWhole b) {
  HsWhole size = b < 0 ? -b : b;
  if (b != 0 && (a > HS_WHOLE_LIMIT / size || a < -HS_WHOLE_LIMIT / size))
    return (a < 0) == (b < 0) ? HS_WHOLE_LIMIT : -HS_WHOLE_LIMIT;
  return a * b;
}

static HsWholes multiply(HsStretch a, HsStretch b) {
  HsWhole corners[] = {times(a.low, b.low), times(a.low, b.high), times(a.high, b.low),
                       times(a.high, b.high)};
  HsStretch hull = {corners[0], corners[0]};
  for (gsize i = 1; i < G_N_ELEMENTS(corners); i++)
    hull = (HsStretch){MIN(hull.low, corners[i]), MAX(hull.high, corners[i])};
  return hs_wholes(hull.low, hull.high);
}

HsWholes hs_wholes_compute(HsOperator op, HsWholes a, HsWholes b) {
  HsStretch x = {hs_wholes_least(a), hs_wholes_greatest(a)};
  HsStretch y = {hs_wholes_least(b), hs_wholes_greatest(b)};
  gboolean positive = x.low >= 0 && y.low > 0;
  if (op == HS_OP_ADD)
    return hs_wholes(x.low + y.low, x.high + y.high);
  if (op == HS_OP_SUBTRACT)
    return hs_wholes(x.low - y.high, x.high - y.low);
  if (op == HS_OP_MULTIPLY)
    return multiply(x, y);
  gboolean exact = x.low == x.high && y.low == y.high && y.low != 0;
  if (op == HS_OP_DIVIDE && (positive || exact))
    return hs_wholes(x.low / y.high, x.high / y.low);
  if (op == HS_OP_REMAINDER && exact)
    return hs_wholes(x.low % y.low, x.low % y.low);
  if (op == HS_OP_REMAINDER && positive)
    return hs_wholes(0, MIN(x.high, y.high - 1));
  return hs_wholes(op == HS_OP_POWER && x.low > 0 ? 1 : -HS_WHOLE_LIMIT, HS_WHOLE_LIMIT);
}

HsWholes hs_wholes_widen(HsWholes before, HsWholes grown, HsWholes landmarks) {
  HsWhole low = hs_wholes_least(before);
  HsWhole high = hs_wholes_greatest(before);
  HsWholes wide = before;
  if (hs_wholes_least(grown) < low)
    wide = hs_wholes_union(wide, hs_wholes(-HS_WHOLE_LIMIT, low));
  landmarks = hs_wholes_intersect(landmarks, hs_wholes(hs_wholes_greatest(grown), HS_WHOLE_LIMIT));
  if (hs_wholes_greatest(grown) > high)
    wide = hs_wholes_union(
        wide, hs_wholes(high, landmarks.count > 0 ? hs_wholes_least(landmarks) : HS_WHOLE_LIMIT));
  return hs_wholes_within(grown, wide) ? wide : hs_wholes_union(wide, hs_wholes(low, high));
}

gboolean hs_wholes_equal(const HsWholes *a, const HsWholes *b) {
  return a->count == b->count && memcmp(a->parts, b->parts, a->count * sizeof *a->parts) == 0;
}

gboolean hs_wholes_within(HsWholes inner, HsWholes outer) {
  gsize j = 0;
  for (gsize i = 0; i < inner.count; i++) {
    while (j < outer.count && outer.parts[j].high < inner.parts[i].high)
      j++;
    if (j == outer.count || outer.parts[j].low > inner.parts[i].low)
      return FALSE;
  }
  return TRUE;
}
