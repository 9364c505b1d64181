/* libFuzzer's entry point. FUZZ_TARGET in the environment names the target. */
#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const char *data, gsize size) {
  hs_fuzz_target(g_getenv("FUZZ_TARGET"))(data, size);
  return 0;
}
