/* Holds the operations on sets of whole numbers against their members, one by one. */
#include "compiler-core/languages/honeysuckle/refine/intervals.h"

enum { REACH = 24, ROUNDS = 500 };

/* Sparse, dense, or too broken up to be held exactly. */
static HsIntervals random_set(GRand *random) {
  HsIntervals set, part;
  hs_intervals_set(&set, 1, 0);
  int widest = g_rand_int_range(random, 1, 6);
  for (int left = g_rand_int_range(random, 1, 20); left > 0; left--) {
    int low = g_rand_int_range(random, -REACH, REACH);
    hs_intervals_unite(&set,
                       hs_intervals_set(&part, low, low + g_rand_int_range(random, 0, widest)));
  }
  return set;
}

/* Only a set that has run out of room may have a member too many. */
static void assert_member(const HsIntervals *set, int value, gboolean expected) {
  if (expected || set->count < HS_MAX_INTERVALS)
    g_assert_cmpint(hs_intervals_has(set, value), ==, expected);
}

static void test_sets(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < ROUNDS; round++) {
    HsIntervals a = random_set(random), b = random_set(random);
    HsIntervals either = a, both = a, rest = a, shifted = a;
    hs_intervals_unite(&either, &b);
    hs_intervals_intersect(&both, &b);
    hs_intervals_complement(&rest);
    hs_intervals_shift(&shifted, 3);
    HsIntervals wide = either;
    hs_intervals_widen(&wide, &a, round % 2 ? &b : NULL);
    gboolean is_subset = TRUE;
    for (int value = -2 * REACH; value <= 2 * REACH; value++) {
      gboolean in_a = hs_intervals_has(&a, value), in_b = hs_intervals_has(&b, value);
      assert_member(&either, value, in_a || in_b);
      assert_member(&both, value, in_a && in_b);
      assert_member(&rest, value, !in_a);
      assert_member(&shifted, value + 3, in_a);
      g_assert_true(hs_intervals_has(&wide, value) || !(in_a || in_b));
      is_subset &= in_b || !in_a;
    }
    g_assert_cmpint(hs_intervals_subset(&a, &b), ==, is_subset);
    g_assert_true(hs_intervals_subset(&a, &either));
  }
}

static void assert_results(HsOperator op, HsWholeInterval x, HsWholeInterval y) {
  HsIntervals result, other;
  hs_intervals_compute(hs_intervals_set(&result, x.low, x.high), op,
                       hs_intervals_set(&other, y.low, y.high));
  for (HsWhole a = x.low; a <= x.high; a++)
    for (HsWhole b = y.low; b <= y.high; b++)
      if (b != 0 || (op != HS_OP_DIVIDE && op != HS_OP_REMAINDER))
        g_assert_true(hs_intervals_has(&result, op == HS_OP_ADD        ? a + b
                                                : op == HS_OP_SUBTRACT ? a - b
                                                : op == HS_OP_MULTIPLY ? a * b
                                                : op == HS_OP_DIVIDE   ? a / b
                                                                       : a % b));
}

static void test_arithmetic(void) {
  const HsOperator ops[] = {HS_OP_ADD, HS_OP_SUBTRACT, HS_OP_MULTIPLY, HS_OP_DIVIDE,
                            HS_OP_REMAINDER};
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < ROUNDS; round++) {
    int x = g_rand_int_range(random, -9, 10), y = g_rand_int_range(random, -9, 10);
    HsWholeInterval left = {x, x + g_rand_int_range(random, 0, 5)};
    HsWholeInterval right = {y, y + g_rand_int_range(random, 0, 5)};
    for (guint i = 0; i < G_N_ELEMENTS(ops); i++)
      assert_results(ops[i], left, right);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/intervals/sets", test_sets);
  g_test_add_func("/intervals/arithmetic", test_arithmetic);
  return g_test_run();
}
