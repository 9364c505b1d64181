/* `hplc check` against SPIN, on the largest ring of philosophers that SPIN finishes in a minute.
 * The last philosopher takes one fork at a time, so there is no deadlock to end SPIN's search. */
#include "tests/support/support.h"

#include <string.h>

#define ELAPSED "pan: elapsed time "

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

/* Seconds for the search alone, as SPIN reports them; or 0 if it does not finish. */
static double time_spin(const char *ring) {
  g_auto(HsOutcome) model = HS_TEST_HPLC(NULL, "explore", "--promela", ring);
  hs_test_write("ring.pml", model.out, -1);
  g_auto(HsOutcome) built = run_in_scratch(
      "spin -a ring.pml && cc -w -O2 -DSAFETY -DNOBOUNDCHECK -DNOFAIR -DMEMLIM=12000 -o pan pan.c");
  g_assert_cmpint(built.status, ==, 0);
  g_auto(HsOutcome) searched =
      run_in_scratch("unset MALLOC_PERTURB_; timeout 60 ./pan -m16000000 -w26 -n");
  if (searched.status != 0 || strstr(searched.out, "not completed") ||
      strstr(searched.out, "too small"))
    return 0;
  g_assert_nonnull(strstr(searched.out, "errors: 0"));
  return g_ascii_strtod(strstr(searched.out, ELAPSED) + strlen(ELAPSED), NULL);
}

static void run_command(const char *ring) {
  g_auto(HsOutcome) checked = HS_TEST_HPLC(NULL, "check", ring);
  g_assert_cmpint(checked.status, ==, 0);
}

static void run_analysis(const char *ring) {
  g_autoptr(HsAnalysis) analysis = hs_test_analyse(ring, NULL);
  g_assert_cmpint(analysis->verdict, ==, HS_VERDICT_FREE);
}

static double time_best(void (*run)(const char *), const char *ring) {
  gint64 best = G_MAXINT64;
  for (guint i = 0; i < RUNS; i++) {
    gint64 start = g_get_monotonic_time();
    run(ring);
    best = MIN(best, g_get_monotonic_time() - start);
  }
  return best / 1e6;
}

int main(void) {
  double ratio = 0;
  for (guint size = 3;; size++) {
    const char *ring = write_ring(size);
    double theirs = time_spin(ring);
    if (theirs == 0)
      break;
    double command = time_best(run_command, ring), analysis = time_best(run_analysis, ring);
    ratio = theirs / analysis;
    g_print("%u philosophers: SPIN's search %.2f s; checking %.2f ms, ratio %.0f; with the start "
            "of hplc %.1f ms, ratio %.0f\n",
            size, theirs, analysis * 1000, ratio, command * 1000, theirs / command);
  }
  g_print("at the largest, checking is %.0f times faster (goal: at least %d)\n", ratio, GOAL);
  return ratio < GOAL;
}
