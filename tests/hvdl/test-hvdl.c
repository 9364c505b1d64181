#include "tests/hvdl/pictures.h"

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  hs_test_add_notation();
  hs_test_add_legible();
  hs_test_add_calm();
  hs_test_add_export();
  return g_test_run();
}
