/* How the time of `hplc check` grows with a design. Each figure is the best of several runs of the
 * whole command, so it includes starting the process and reading the file. */
#include "tests/support/support.h"

#include <stdio.h>

enum { RUNS = 5, SMALL = 10000, LARGE = 100000, GOAL = 15, LEVELS = 40 };

typedef void (*Shape)(GString *text, guint services);

static void chain(GString *text, guint services) {
  for (guint i = 1; i < services; i++)
    g_string_append_printf(text, "  S%u > S%u\n", i, i + 1);
}

static void tree(GString *text, guint services) {
  for (guint i = 1; i <= services / 2; i++)
    g_string_append_printf(text, "  S%u > S%u, S%u\n", i, 2 * i, 2 * i + 1);
}

static void spine(GString *text, guint services) {
  for (guint i = 1; i <= services / 2; i++)
    g_string_append_printf(text, "  S%u > S%u, Leaf%u\n", i, i + 1, i);
}

static void clients(GString *text, guint services) {
  for (guint i = 1; i < services; i++)
    g_string_append_printf(text, "  S%u > Server\n", i);
}

static void ladder(GString *text, guint services) {
  for (guint i = 1; i < services / 2; i++)
    g_string_append_printf(text, "  alternate\n    High%u > High%u\n    Low%u > Low%u\n", i, i + 1,
                           i, i + 1);
}

static void replication(GString *text, guint services) {
  g_string_append_printf(text, "  repeat for %u\n    S > S\n", services);
}

/* In milliseconds. `error` is the family that the design must be refused with, or NULL. */
static double time_text(const char *text, const char *error) {
  const char *path = hs_test_write("design.hdl", text, -1);
  gint64 best = G_MAXINT64;
  for (guint run = 0; run < RUNS; run++) {
    gint64 start = g_get_monotonic_time();
    g_auto(HsOutcome) checked = HS_TEST_HPLC(NULL, "check", path);
    gint64 taken = g_get_monotonic_time() - start;
    best = MIN(best, taken);
    g_assert_cmpint(checked.status, ==, error != NULL);
    g_assert_true(error == NULL || strstr(checked.err, error) != NULL);
  }
  return (double)best / 1000;
}

static double time_shape(Shape shape, guint services, const char *error) {
  g_autoptr(GString) text = g_string_new("network\n");
  shape(text, services);
  return time_text(text->str, error);
}

/* Each process has two of the one before. */
static double time_doubling(void) {
  g_autoptr(GString) text = g_string_new("collection Doubling\nprocess p0 is\n  {\n    network\n"
                                         "      S\n  }\n");
  for (guint i = 1; i <= LEVELS; i++)
    g_string_append_printf(text, "process p%u is\n  parallel\n    p%u\n    p%u\n", i, i - 1, i - 1);
  return time_text(text->str, "[limit");
}

int main(void) {
  static const struct {
    const char *name;
    Shape shape;
  } shapes[] = {{"chain", chain},
                {"tree", tree},
                {"spine with leaves", spine},
                {"clients of one service", clients},
                {"ladder of alternations", ladder}};
  double least = G_MAXDOUBLE;
  printf("%-24s %10s %10s %7s (goal: at most %d)\n", "services", "10,000", "100,000", "ratio",
         GOAL);
  for (guint i = 0; i < G_N_ELEMENTS(shapes); i++) {
    double small = time_shape(shapes[i].shape, SMALL, NULL);
    double large = time_shape(shapes[i].shape, LARGE, NULL);
    least = MIN(least, large);
    printf("%-24s %7.1f ms %7.1f ms %7.1f\n", shapes[i].name, small, large, large / small);
  }
  double million = time_shape(replication, 1000000, NULL);
  printf("a chain replicated a million times: %.1f ms, %.2f of the quickest 100,000 (goal: at most "
         "1)\n",
         million, million / least);
  printf("limit error for a replication of four thousand million: %.1f ms\n",
         time_shape(replication, 4000000000U, "[limit"));
  printf("limit error for %d levels that each double: %.1f ms\n", LEVELS, time_doubling());
  return 0;
}
