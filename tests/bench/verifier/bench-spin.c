/* `hplc check` against SPIN, on the largest ring of philosophers that SPIN finishes in a minute.
 * The last philosopher takes one fork at a time, so there is no deadlock to end SPIN's search. */
#include "tests/support/support.h"

#include <string.h>

enum { RUNS = 9, GOAL = 1000 };

static const char *write_ring(guint size) {
  g_autoptr(GString) text = g_string_new("network\n");
  for (guint i = 0; i < size; i++)
    g_string_append_printf(text, "  Dine%u > Fork%u%s Fork%u\n", i, i, i + 1 < size ? "," : ";",
                           (i + 1) % size);
  return hs_test_write("ring.hdl", text->str, -1);
}

static HsOutcome run_in_scratch(const char *command) {
  g_autofree char *script = g_strconcat("cd \"$0\" && ", command, NULL);
  return hs_test_run(NULL, (const char *const[]){"sh", "-c", script, hs_test_path("."), NULL});
}

/* Seconds for the search alone, without compiling it; or 0 if it does not finish. */
static double time_spin(const char *ring) {
  g_auto(HsOutcome) model = HS_TEST_HPLC(NULL, "explore", "--promela", ring);
  hs_test_write("ring.pml", model.out, -1);
  g_auto(HsOutcome) built =
      run_in_scratch("spin -a ring.pml && cc -w -O2 -DSAFETY -DMEMLIM=12000 -o pan pan.c");
  g_assert_cmpint(built.status, ==, 0);
  gint64 start = g_get_monotonic_time();
  g_auto(HsOutcome) searched = run_in_scratch("timeout 60 ./pan -m20000000 -w26 -n");
  if (searched.status != 0 || strstr(searched.out, "not completed") ||
      strstr(searched.out, "too small"))
    return 0;
  g_assert_nonnull(strstr(searched.out, "errors: 0"));
  return (g_get_monotonic_time() - start) / 1e6;
}

static double time_check(const char *ring) {
  gint64 best = G_MAXINT64;
  for (guint run = 0; run < RUNS; run++) {
    gint64 start = g_get_monotonic_time();
    g_auto(HsOutcome) checked = HS_TEST_HPLC(NULL, "check", ring);
    best = MIN(best, g_get_monotonic_time() - start);
    g_assert_cmpint(checked.status, ==, 0);
  }
  return best / 1e6;
}

int main(void) {
  double ratio = 0;
  for (guint size = 3;; size++) {
    const char *ring = write_ring(size);
    double theirs = time_spin(ring), ours = time_check(ring);
    if (theirs == 0)
      break;
    ratio = theirs / ours;
    g_print("%2u philosophers: SPIN %6.2f s, hplc check %.1f ms\n", size, theirs, ours * 1000);
  }
  g_print("at the largest, %.0f times faster (goal: at least %d)\n", ratio, GOAL);
  return ratio < GOAL;
}
