/* Each construct has a shape of its own, so that colour is never needed. */
#include "tests/hvdl/pictures.h"

static HsScene *level_of_forms(const char *process, HsDetail detail) {
  g_autofree char *text = hs_test_forms();
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("forms.hdl", text);
  hs_test_assert_diagnosed(&analysis->diagnostics, analysis->diagnostics.errors == 0, "no error");
  HsDiagramView view = {hs_design_find_network(analysis->design, process), detail, NULL};
  return hs_scene_new(analysis, &view, NULL, HS_FOLLOW_ORDER);
}

static gboolean says(const HsScene *scene, const char *key, const char *words) {
  HS_FOREACH (HsShape, shape, hs_test_element(scene, key)->shapes) {
    if (g_strcmp0(shape->text, words) == 0)
      return TRUE;
  }
  return FALSE;
}

static const HsShape *wire_of(const HsScene *scene, const char *key) {
  const HsShape *shape = hs_test_element(scene, key)->shapes.items[0];
  g_assert_cmpint(shape->kind, ==, HS_SHAPE_WIRE);
  return shape;
}

static HsPoint end_of(const HsShape *shape) {
  return shape->points[shape->n_points - 1];
}

static void test_links(void) {
  g_autoptr(HsScene) scene = hs_test_scene("network\n  z > b\n  c > |d\n  e > f, g\n  h > i; j\n",
                                           HS_DETAIL_NETWORK, NULL);
  g_assert_cmpuint(hs_test_element(scene, "l:z>b")->shapes.length, ==, 1);
  g_assert_cmpuint(hs_test_element(scene, "l:c>d")->shapes.length, ==, 2);
  g_assert_cmpuint(hs_test_element(scene, "l:e>g")->shapes.length, ==, 2);
  g_assert_false(says(scene, "l:e>g", "2"));
  g_assert_true(says(scene, "l:h>i", "1"));
  g_assert_true(says(scene, "l:h>j", "2"));
  g_assert_cmpfloat(hs_test_element(scene, "s:z")->head.x, <,
                    hs_test_element(scene, "s:b")->tail.x);
  g_assert_cmpfloat(hs_test_element(scene, "s:z")->head.y, ==,
                    hs_test_element(scene, "s:b")->head.y);
}

static void test_constructs(void) {
  g_autoptr(HsScene) scene = level_of_forms("constructs", HS_DETAIL_NETWORK);
  const HsShape *feedback = wire_of(scene, "l:Low>High");
  g_assert_cmpfloat(end_of(feedback).x, <, feedback->points[0].x);
  HsPoint one = end_of(wire_of(scene, "l:First>Log")),
          other = end_of(wire_of(scene, "l:Audit>Log"));
  g_assert_cmpmem(&one, sizeof one, &other, sizeof other);
  g_assert_true(says(scene, "s:Barrier", "3"));
  g_assert_true(says(scene, "s:Pool", "Pool [2]"));
  g_assert_true(says(scene, "c:×Stage", "×1000"));
  g_assert_cmpint(wire_of(scene, "l:Stage>Stage")->dash, ==, HS_DOTTED);
  g_assert_true(hs_test_element(scene, "s:Entry")->row->exported);
  g_assert_true(hs_test_element(scene, "s:Outside")->row->imported);
}

static void test_breach(void) {
  g_autoptr(HsScene) scene =
      hs_test_scene("network\n  z > b\n  b > z; c\n", HS_DETAIL_NETWORK, NULL);
  g_assert_cmpint(wire_of(scene, "l:z>b")->dash, ==, HS_DASHED);
  g_assert_cmpint(wire_of(scene, "l:b>z")->stroke, ==, HS_INK_BREACH);
  g_assert_cmpint(wire_of(scene, "l:b>c")->dash, ==, HS_SOLID);
  g_assert_true(says(scene, "b:1", "Rule 1"));
}

static void test_hierarchy(void) {
  g_autoptr(HsScene) boxes = level_of_forms("main", HS_DETAIL_COMPONENTS);
  g_assert_true(says(boxes, "p:shop#0", "shop +"));
  g_assert_true(says(boxes, "p:bank#0", "bank"));
  g_autofree char *hint = hs_scene_element_describe(hs_test_element(boxes, "p:shop#0"));
  g_assert_cmpstr(hint, ==, "Process shop\nprovider of Sale\nclient of Bank");

  g_autoptr(HsScene) nested = level_of_forms("main", HS_DETAIL_NESTED);
  hs_test_element(nested, "l:shop#0/Sale>Bank");
  g_assert_null(hs_scene_find(nested, "s:shop#0/store#0/Shelf"));

  g_autoptr(HsScene) all = level_of_forms("main", HS_DETAIL_ALL);
  g_assert_true(hs_rect_contains(hs_test_element(all, "p:shop#0/store#0")->bounds,
                                 hs_test_element(all, "s:shop#0/store#0/Shelf")->head));
  hs_test_element(all, "l:shop#0/till#0/Sale>shop#0/store#0/Stock");
}

static void test_pure_client(void) {
  g_autofree char *text = hs_test_read(HS_SOURCE_ROOT "/tests/cases/core/adder.hpl");
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("adder.hpl", text);
  HsDiagramView view = {hs_design_main_network(analysis->design), HS_DETAIL_NETWORK, NULL};
  g_autoptr(HsScene) scene = hs_scene_new(analysis, &view, NULL, HS_FOLLOW_ORDER);
  const HsWire *wire = hs_test_element(scene, "s:Adder")->row->clients.items[0];
  g_assert_true(wire->faint);
  g_assert_cmpint(wire->from->kind, ==, HS_BLOCK_CLIENT);
}

static void test_pointing(void) {
  g_autoptr(HsScene) scene = hs_test_scene("network\n  z > b; c\n", HS_DETAIL_NETWORK, NULL);
  HS_FOREACH (HsSceneElement, element, scene->elements)
    g_assert_true(hs_scene_element_at(scene, hs_scene_element_anchor(element), 4) == element);
  g_assert_null(hs_scene_element_at(scene, (HsPoint){scene->bounds.x - 10, 0}, 4));
}

void hs_test_add_notation(void) {
  g_test_add_func("/notation/links", test_links);
  g_test_add_func("/notation/constructs", test_constructs);
  g_test_add_func("/notation/breach", test_breach);
  g_test_add_func("/notation/hierarchy", test_hierarchy);
  g_test_add_func("/notation/pure-client", test_pure_client);
  g_test_add_func("/notation/pointing", test_pointing);
}
