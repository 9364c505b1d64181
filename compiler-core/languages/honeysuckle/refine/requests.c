/* The arithmetic of requests: see requests.h. */
#include "compiler-core/languages/honeysuckle/refine/requests.h"

void hs_marks_add(GHashTable *marks, gconstpointer key, guint flags) {
  if (key && flags)
    g_hash_table_insert(marks, (gpointer)key, GUINT_TO_POINTER(hs_marks_of(marks, key) | flags));
}

guint hs_marks_of(GHashTable *marks, gconstpointer key) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(marks, key));
}

static guint64 sum(guint64 one, guint64 other) {
  return g_uint64_checked_add(&one, one, other) ? one : HS_UNBOUNDED;
}

static guint64 product(guint64 one, guint64 other) {
  return g_uint64_checked_mul(&one, one, other) ? one : HS_UNBOUNDED;
}

static gboolean asks(HsRequests requests) {
  return requests.most > 0 || requests.has_guards;
}

/* Gives two counts one factor. If they have different ones, nothing is known of their sizes. */
static void share_factor(HsRequests *one, HsRequests *other) {
  if (one->most == 0)
    one->factor = other->factor;
  else if (other->most == 0)
    other->factor = one->factor;
  if (one->factor == other->factor)
    return;
  one->least = other->least = 0;
  one->most = other->most = HS_UNBOUNDED;
  one->factor = other->factor = NULL;
}

static HsRequests added(HsRequests first, HsRequests second) {
  share_factor(&first, &second);
  return (HsRequests){sum(first.least, second.least),
                      sum(first.most, second.most),
                      first.may_finish || second.may_finish,
                      first.must_finish || second.must_finish,
                      first.goes_on || second.goes_on || (first.may_finish && asks(second)),
                      first.has_guards || second.has_guards,
                      first.factor,
                      first.drains || second.drains,
                      first.may_end || second.may_end};
}

HsRequests hs_requests_in_sequence(HsRequests first, HsRequests second) {
  if (first.may_end) {
    second.least = 0;
    second.must_finish = second.drains = FALSE;
  }
  return added(first, second);
}

HsRequests hs_requests_together(HsRequests one, HsRequests other) {
  HsRequests both = added(one, other);
  both.goes_on |= other.may_finish && asks(one);
  return both;
}

HsRequests hs_requests_either(HsRequests one, HsRequests other) {
  share_factor(&one, &other);
  return (HsRequests){MIN(one.least, other.least),
                      MAX(one.most, other.most),
                      one.may_finish || other.may_finish,
                      one.must_finish && other.must_finish,
                      one.goes_on || other.goes_on,
                      one.has_guards || other.has_guards,
                      one.factor,
                      one.drains && other.drains,
                      one.may_end || other.may_end};
}

HsRequests hs_requests_repeated(HsRequests once, guint64 times) {
  if (times <= 1)
    return times == 1 ? once : (HsRequests){0};
  once.goes_on |= once.may_finish && asks(once);
  once.must_finish &= times != HS_UNBOUNDED;
  once.drains &= times != HS_UNBOUNDED;
  once.least = times == HS_UNBOUNDED ? 0 : product(once.least, once.may_end ? 1 : times);
  once.most = product(once.most, times);
  return once;
}
