#include "compiler-core/base/arena.h"

static void test_list_keeps_order(void) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsList list = {0};
  for (int i = 0; i < 10000; i++)
    hs_list_append(arena, &list, hs_arena_copy(arena, &i, sizeof i));
  int expected = 0;
  HS_FOREACH (const int, item, list)
    g_assert_cmpint(*item, ==, expected++);
  g_assert_cmpint(expected, ==, 10000);
}

static void count(gpointer counter) {
  ++*(int *)counter;
}

static void test_adopted_is_destroyed(void) {
  int destroyed = 0;
  HsArena *arena = hs_arena_new();
  hs_arena_adopt(arena, &destroyed, count);
  g_assert_cmpint(destroyed, ==, 0);
  hs_arena_free(arena);
  g_assert_cmpint(destroyed, ==, 1);
}

static void halve(gpointer number) {
  *(int *)number /= 2;
}

static void test_latest_is_destroyed_first(void) {
  int number = 10;
  HsArena *arena = hs_arena_new();
  hs_arena_adopt(arena, &number, count);
  hs_arena_adopt(arena, &number, halve);
  hs_arena_free(arena);
  g_assert_cmpint(number, ==, 10 / 2 + 1);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/arena/list-keeps-order", test_list_keeps_order);
  g_test_add_func("/arena/adopted-is-destroyed", test_adopted_is_destroyed);
  g_test_add_func("/arena/latest-is-destroyed-first", test_latest_is_destroyed_first);
  return g_test_run();
}
