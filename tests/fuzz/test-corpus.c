/* Replays corpus/TARGET/NAME.input: the fuzzers' own seeds, and each input that once broke one. */
#include "tests/fuzz/targets.h"
#include "tests/support/support.h"

#include <string.h>

static void test_input(gconstpointer path) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *data = NULL;
  gsize size;
  g_assert_true(g_file_get_contents(path, &data, &size, NULL));
  hs_fuzz_target(strrchr(folder, '/') + 1)(data, size);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_auto(GStrv) paths = hs_test_find("tests/fuzz/corpus", (const char *const[]){".input", NULL});
  for (char **path = paths; *path; path++)
    g_test_add_data_func(*path + strlen(HS_SOURCE_ROOT), *path, test_input);
  return g_test_run();
}
