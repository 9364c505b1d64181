/* An edit disturbs the picture as little as it can, and the view stays where it is put. */
#include "hvdl/paint/viewport.h"
#include "tests/hvdl/pictures.h"

static void assert_unmoved(const HsScene *scene, const HsScene *earlier) {
  g_assert_cmpuint(scene->elements.length, ==, earlier->elements.length);
  HS_FOREACH (HsSceneElement, element, scene->elements) {
    const HsSceneElement *was = earlier->elements.items[element->index];
    g_assert_cmpmem(&element->head, sizeof(HsPoint), &was->head, sizeof(HsPoint));
    g_assert_cmpmem(&element->tail, sizeof(HsPoint), &was->tail, sizeof(HsPoint));
  }
}

static void test_rename_and_comment(void) {
  g_autoptr(HsScene) first =
      hs_test_scene("network\n  z > b; c\n  b > d\n  c > d\n", HS_DETAIL_NETWORK, NULL);
  g_autoptr(HsScene) commented = hs_test_scene(
      "// Why.\nnetwork\n  z > b; c // How.\n  b > d\n  c > d\n", HS_DETAIL_NETWORK, first);
  assert_unmoved(commented, first);
  g_assert_false(commented->cramped);
  g_autoptr(HsScene) renamed =
      hs_test_scene("network\n  z > MuchLongerThanBefore; c\n  MuchLongerThanBefore > d\n  c > d\n",
                    HS_DETAIL_NETWORK, commented);
  assert_unmoved(renamed, first);
  g_assert_true(renamed->cramped);
  g_autoptr(HsScene) roomy = hs_scene_new_roomy(renamed);
  g_assert_cmpfloat(roomy->bounds.width, >, renamed->bounds.width);
}

static void assert_same_order(const HsScene *scene, const HsScene *earlier) {
  HS_FOREACH (HsSceneElement, one, earlier->elements) {
    HS_FOREACH (HsSceneElement, other, earlier->elements) {
      if (one->kind != HS_SCENE_SERVICE || other->kind != HS_SCENE_SERVICE ||
          one->head.x != other->head.x || one->head.y >= other->head.y)
        continue;
      HsPoint upper = hs_test_element(scene, one->key)->head;
      HsPoint lower = hs_test_element(scene, other->key)->head;
      if (upper.x == lower.x && upper.y >= lower.y)
        g_error("%s has passed %s in\n%s", one->key, other->key,
                scene->analysis->entry->source->text);
    }
  }
}

static void test_order_is_kept(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  for (guint i = 0; i < (g_test_thorough() ? 3000U : 40U); i++) {
    g_autofree char *text = hs_test_random_design(random, 12);
    g_autofree char *edited =
        g_strdup_printf("%s  added > s%d; s%d\n", text, 4 * g_rand_int_range(random, 0, 3),
                        4 * g_rand_int_range(random, 0, 3) + 1);
    g_autoptr(HsScene) earlier = hs_test_scene(text, HS_DETAIL_NETWORK, NULL);
    g_autoptr(HsScene) scene = hs_test_scene(edited, HS_DETAIL_NETWORK, earlier);
    assert_same_order(scene, earlier);
  }
}

static void test_moves_from_where_it_was(void) {
  g_autoptr(HsScene) earlier = hs_test_scene("network\n  b > c\n", HS_DETAIL_NETWORK, NULL);
  g_autoptr(HsScene) scene =
      hs_test_scene("network\n  z > b\n  b > c\n", HS_DETAIL_NETWORK, earlier);
  g_autofree HsPoint *displacements = hs_scene_displacements(scene, earlier);
  const HsSceneElement *moved = hs_test_element(scene, "s:b");
  g_assert_cmpfloat(displacements[moved->block->index].x, <, 0);
  g_assert_cmpfloat(moved->head.x + displacements[moved->block->index].x, ==,
                    hs_test_element(earlier, "s:b")->head.x);
}

static void test_viewport(void) {
  HsPoint size = {400, 300}, pointer = {120, 80};
  HsRect picture = {-10, 20, 2000, 500}, far = {5000, -900, 50, 20};
  HsViewport fitted = hs_viewport_fitted(picture, size, 0);
  g_assert_true(hs_viewport_holds(fitted, picture, size));
  HsViewport zoomed = hs_viewport_zoomed(fitted, 3, pointer);
  g_assert_false(hs_viewport_holds(zoomed, picture, size));
  g_assert_cmpfloat_with_epsilon(hs_viewport_to_scene(zoomed, pointer).x,
                                 hs_viewport_to_scene(fitted, pointer).x, 1e-6);
  HsViewport moved = hs_viewport_revealing(zoomed, far, size);
  g_assert_true(hs_viewport_holds(moved, far, size));
  g_assert_cmpfloat(moved.zoom, ==, zoomed.zoom);
}

void hs_test_add_calm(void) {
  g_test_add_func("/calm/rename-and-comment", test_rename_and_comment);
  g_test_add_func("/calm/order-is-kept", test_order_is_kept);
  g_test_add_func("/calm/moves-from-where-it-was", test_moves_from_where_it_was);
  g_test_add_func("/calm/viewport", test_viewport);
}
