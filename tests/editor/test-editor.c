#include "tests/editor/sheet.h"
#include "tests/support/support.h"

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_setenv("XDG_STATE_HOME", hs_test_path("state"), TRUE);
  add_command_tests();
  add_file_tests();
  add_random_tests();
  return g_test_run();
}
