/* SPIN judges the exported model. HS_DESIGNS in the environment sets the number of random ones. */
#include "tests/support/seed.h"
#include "tests/verifier/designs.h"

#include <glib/gstdio.h>
#include <string.h>

static char *run(const char *folder, const char *command) {
  g_auto(GStrv) argv = g_strsplit(command, " ", -1);
  char *output = NULL;
  int status = 0;
  g_autoptr(GError) error = NULL;
  if (g_spawn_sync(folder, argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output, NULL, &status,
                   &error))
    g_spawn_check_wait_status(status, &error);
  g_assert_no_error(error);
  return output;
}

static void remove_folder(const char *folder) {
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *name; (name = g_dir_read_name(listing));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_assert_no_errno(g_remove(path));
  }
  g_assert_no_errno(g_rmdir(folder));
}

static char *awkward_name(HsNodeId node G_GNUC_UNUSED, gpointer data G_GNUC_UNUSED) {
  return g_strdup("Größe */ \"\\\n#error");
}

static gboolean spin_finds_deadlock(const HsDigraph *graph) {
  g_autofree char *folder = g_dir_make_tmp("honeysuckle-spin-XXXXXX", NULL);
  g_autofree char *path = g_build_filename(folder, "design.pml", NULL);
  g_autofree char *model = hs_promela(graph, awkward_name, NULL);
  g_assert_true(g_file_set_contents(path, model, -1, NULL));
  g_free(run(folder, "spin -a design.pml"));
  g_free(run(folder, "cc -w -DSAFETY -o pan pan.c"));
  g_autofree char *report = run(folder, "./pan -m400000 -w19 -n");
  remove_folder(folder);
  g_assert_null(strstr(report, "depth too small"));
  gboolean deadlock = strstr(report, "assertion violated") != NULL;
  g_assert_nonnull(strstr(report, deadlock ? "errors: 1" : "errors: 0"));
  return deadlock;
}

static gboolean compare(const HsDigraph *graph) {
  g_autoptr(HsSearch) search = hs_explore(graph, NULL);
  gboolean deadlock = spin_finds_deadlock(graph);
  if (search->outcome != (deadlock ? HS_SEARCH_DEADLOCK : HS_SEARCH_FREE))
    g_error("SPIN disagrees about%s", design_describe(graph));
  return deadlock;
}

static void test_chosen_designs(void) {
  static const char *const pairs[][2] = {
      {"p2>f,g", "p2>f,g f!"},
      {"h/l>x x>|h", "h/l>|x x>h"},
      {"h>|f/l>h,s f/s", "h>|f/l>h;s f/s"},
      {"g!= a>l,g b>l;g", "g!= a>l;g b>l;g"},
      {"g!= a#>g b#>g u>a;b", "g!= a>g b>g u>a;b"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(pairs); i++) {
    g_autoptr(HsDigraph) unsafe = design_parse(pairs[i][0]);
    g_autoptr(HsDigraph) safe = design_parse(pairs[i][1]);
    g_assert_true(compare(unsafe));
    g_assert_false(compare(safe));
  }
}

static void test_random_designs(void) {
  g_autoptr(GRand) rand = hs_test_random(1);
  for (guint64 i = hs_test_setting("HS_DESIGNS", 4); i > 0; i--) {
    g_autoptr(HsDigraph) graph = design_random(rand, 4, 4);
    if (i % 2)
      design_add_turns(graph, rand, FALSE);
    compare(graph);
  }
}

static void test_too_large(void) {
  g_autoptr(HsDigraph) ring = design_ring(5000, TRUE);
  g_assert_null(hs_promela(ring, NULL, NULL));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/spin/chosen-designs", test_chosen_designs);
  g_test_add_func("/spin/random-designs", test_random_designs);
  g_test_add_func("/spin/too-large", test_too_large);
  return g_test_run();
}
