/* How fast the schedules of some examples are searched, and what it costs to begin a search. */
#include "compiler-core/languages/program.h"
#include "tests/support/support.h"

enum { RUNS = 3, SCHEDULES = 20000 };

/* The best time in seconds, with compiling and starting the program. */
static double time_search(const char *name, guint64 schedules, HsCodeSearch *counts) {
  g_autofree char *path = g_strconcat(HS_SOURCE_ROOT "/data/examples/", name, ".hpl", NULL);
  g_autoptr(HsAnalysis) analysis = hs_test_analyse(path, NULL);
  gint64 best = G_MAXINT64;
  for (guint i = 0; i < RUNS; i++) {
    gint64 start = g_get_monotonic_time();
    g_autoptr(HsCodeSearch) search = hs_result_search(
        &analysis->result, &(HsCodeSearchOptions){.most_schedules = schedules}, NULL, NULL);
    best = MIN(best, g_get_monotonic_time() - start);
    g_assert_true(search && !search->failure);
    *counts = (HsCodeSearch){.schedules = search->schedules, .steps = search->steps};
  }
  return (double)best / G_USEC_PER_SEC;
}

int main(void) {
  static const char *const EXAMPLES[] = {"crossing", "bank", "philosophers"};
  HsCodeSearch counts;
  g_print("to compile and start a search: %.1f ms\n", time_search("bank", 1, &counts) * 1000);
  for (guint i = 0; i < G_N_ELEMENTS(EXAMPLES); i++) {
    double seconds = time_search(EXAMPLES[i], SCHEDULES, &counts);
    g_print("%s: %.0f schedules a second, %.1f million steps a second\n", EXAMPLES[i],
            (double)counts.schedules / seconds, (double)counts.steps / seconds / 1e6);
  }
  return 0;
}
