#include "tests/hvdl/pictures.h"

HsScene *hs_test_scene(const char *text, HsDetail detail, const HsScene *earlier) {
  g_autoptr(HsAnalysis) analysis =
      hs_analyse(&(HsRequest){.path = "test.hdl", .text = text, .brief = TRUE}, NULL, NULL);
  hs_test_assert_diagnosed(&analysis->diagnostics, !analysis->entry->broken, "no syntax error");
  HsDiagramView view = {hs_design_main_network(analysis->design), detail, NULL};
  return hs_scene_new(analysis, &view, earlier, HS_FOLLOW_PLACES);
}

const HsSceneElement *hs_test_element(const HsScene *scene, const char *key) {
  const HsSceneElement *element = hs_scene_find(scene, key);
  if (element == NULL)
    g_error("the picture has no element %s", key);
  return element;
}

static void append_line(GString *text, GRand *random, guint service, guint n_services) {
  static const char *const endings[] = {"", "", "x", "WithAVeryLongName"};
  g_string_append_printf(text, "s%u%s", service, endings[service % 4]);
  guint target = service;
  for (int i = 0, count = g_rand_int_range(random, 0, 4); i < count; i++) {
    target += g_rand_int_range(random, 1, MAX(2, n_services / 3));
    if (target >= n_services && g_rand_int_range(random, 0, 4) != 0)
      break;
    g_string_append(text, i == 0 ? " > " : g_rand_boolean(random) ? ", " : "; ");
    g_string_append_printf(text, "%ss%u%s", g_rand_int_range(random, 0, 4) == 0 ? "|" : "",
                           target % n_services, endings[target % n_services % 4]);
  }
  g_string_append_c(text, '\n');
}

char *hs_test_random_design(GRand *random, guint n_services) {
  static const char *const headings[] = {"select", "alternate", "alternate for 3", "repeat for N"};
  static const char *const qualifiers[] = {"shared ", "synchronized [4] ", "distributed [3] "};
  GString *text = g_string_new("network\n  received Natural N\n");
  for (guint service = 0; service < n_services;) {
    guint form = g_rand_int_range(random, 0, 14), size = g_rand_int_range(random, 2, 4);
    gboolean grouped = form < 6 && service + size <= n_services;
    if (grouped)
      g_string_append_printf(text, "  %s\n", headings[form % 4]);
    for (guint i = 0; i < (grouped ? size : 1); i++) {
      g_string_append(text, grouped ? "    " : "  ");
      g_string_append(text, form >= 11 ? qualifiers[form - 11] : "");
      append_line(text, random, service++, n_services);
    }
  }
  return g_string_free(text, FALSE);
}

char *hs_test_forms(void) {
  return hs_test_read(HS_SOURCE_ROOT "/tests/hvdl/forms.hdl");
}
